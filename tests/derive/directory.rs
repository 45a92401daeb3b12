//! Fields that go to the directory entry or to a Name property.

use iges::entities::Transform;
use iges::{CodeOrEntity, Color, Directory, Shared};

use crate::support::*;

const SHIFT: &str = "124,1.,0.,0.,5.,0.,1.,0.,0.,0.,0.,1.,0.;";

derived! { IgesEntity:
    #[iges(entity = 116)]
    struct Tagged {
        #[iges(label)] label: String,
        #[iges(subscript)] number: u16,
        at: [f64; 3],
        #[iges(level)] level: u32,
        #[iges(color)] color: Color,
    }
    #[iges(entity = 116)]
    struct Placed { at: [f64; 3], #[iges(transform)] transform: Option<Transform> }
}

#[test]
fn label_subscript_level_and_color() {
    let tagged =
        Tagged { label: "NODE".into(), number: 12, at: [1.0; 3], level: 7, color: Color::Cyan };
    let text = round_trip(&tagged, &["116,1.,1.,1.,0;"]);
    let fields = [LABEL, SUBSCRIPT, LEVEL, COLOR].map(|field| column(&text, field)[0]);
    assert_eq!(fields, ["NODE", "12", "7", "7"]);
}

#[test]
fn optional_directory_fields_are_none_when_blank() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Sparse {
            #[iges(name)] name: Option<String>,
            #[iges(label)] label: Option<String>,
            #[iges(level)] level: Option<u32>,
            #[iges(color)] color: Option<Color>,
        }
    }
    round_trip(&Sparse { name: None, label: None, level: None, color: None }, &["5001;"]);
    let (name, label) = (Some("n".into()), Some("L".into()));
    let full = Sparse { name, label, level: Some(2), color: Some(Color::Red) };
    assert_eq!(column(&round_trip(&full, &["406,1,1Hn;", "5001,0,1,1;"]), LABEL), ["", "L"]);
}

#[test]
fn the_standard_colors_are_codes() {
    use Color::*;
    let colors = [Unspecified, Black, Red, Green, Blue, Yellow, Magenta, Cyan, White];
    let text = round_trip(&colors.map(|color| beam("", color)).to_vec(), &[LINE_1; 9]);
    assert_eq!(column(&text, COLOR), ["0", "1", "2", "3", "4", "5", "6", "7", "8"]);
}

#[test]
fn each_other_color_is_defined_once() {
    let (orange, teal) = (Color::rgb(255, 102, 0), Color::rgb(0, 153, 153));
    let beams = [orange, teal, orange].map(|color| beam("", color)).to_vec();
    let text = round_trip(&beams, &["314,100.,40.,0.;", LINE_1, "314,0.,60.,60.;", LINE_1, LINE_1]);
    assert_eq!(column(&text, COLOR), ["2", "-1", "7", "-5", "-1"]);
    assert_eq!(column(&text, STATUS)[0], "00000200");
}

#[test]
fn a_name_is_a_property_and_a_label_where_it_fits() {
    let beams = ["EIGHT_CH", "nine char", ""].map(|name| beam(name, Color::Red)).to_vec();
    let text = round_trip(
        &beams,
        &[
            "406,1,8HEIGHT_CH;",
            "110,0.,0.,0.,1.,0.,0.,0,1,1;",
            "406,1,9Hnine char;",
            "110,0.,0.,0.,1.,0.,0.,0,1,5;",
            LINE_1,
        ],
    );
    assert_eq!(column(&text, LABEL), ["", "EIGHT_CH", "", "", ""]);
    assert_eq!((column(&text, FORM)[0], column(&text, STATUS)[0]), ("15", "00010000"));
}

#[test]
fn a_name_falls_back_to_the_label() {
    assert_eq!(read::<Beam>(&[&format!("{LINE_1} @18=B7")]).mark, "B7");
}

#[test]
fn a_name_follows_the_standards_parameters_that_the_struct_leaves_out() {
    derived! { IgesEntity:
        #[iges(entity = 116)]
        struct Named { at: [f64; 3], #[iges(name)] name: String }
    }
    let named = Named { at: [1.0; 3], name: "a long name".into() };
    round_trip(&named, &["406,1,11Ha long name;", "116,1.,1.,1.,0,0,1,1;"]);
}

#[test]
fn a_transform_is_an_entity_of_its_own() {
    let placed: Placed = read(&[SHIFT, "116,1.,2.,3.; @7=1"]);
    assert_eq!(placed.transform.as_ref().unwrap().rows[0], [1.0, 0.0, 0.0, 5.0]);
    let text = round_trip(&placed, &[SHIFT, "116,1.,2.,3.,0;"]);
    assert_eq!(column(&text, MATRIX), ["0", "1"]);
    assert_eq!(column(&text, STATUS), ["00000000"; 2]);
    round_trip(&Placed { transform: None, ..placed }, &["116,1.,2.,3.,0;"]);
}

#[test]
fn a_users_own_matrix_may_be_shared() {
    derived! { IgesEntity:
        #[iges(entity = 124)]
        struct Matrix([[f64; 4]; 3]);
        #[iges(entity = 116)]
        struct Pin { #[iges(transform)] matrix: Shared<Matrix>, at: [f64; 3] }
    }
    let matrix = Shared::new(read::<Matrix>(&[SHIFT]));
    let pins = vec![Pin { matrix, at: [0.0; 3] }; 2];
    let text = round_trip(&pins, &[SHIFT, "116,0.,0.,0.,0;", "116,0.,0.,0.,0;"]);
    assert_eq!(column(&text, MATRIX), ["0", "1", "1"]);
}

#[test]
fn structure_is_a_negated_pointer() {
    derived! { IgesEntity:
        #[iges(entity = 5002)]
        struct Instance { #[iges(structure)] definition: Holder<i32> }
    }
    let text = round_trip(&Instance { definition: Holder { value: 4 } }, &["5001,4;", "5002;"]);
    assert_eq!(column(&text, STRUCTURE), ["0", "-1"]);
}

#[test]
fn directory_takes_the_whole_entry() {
    derived! { IgesEntity:
        #[iges(entity = 116)]
        struct Styled { at: [f64; 3], #[iges(directory)] entry: Directory }
    }
    let mut entry = Directory::new(116, 0);
    entry.set_line_font(CodeOrEntity::Code(2));
    entry.set_line_weight(3);
    entry.set_visible(false);
    entry.set_label("P").unwrap();
    let text = round_trip(&Styled { at: [0.0; 3], entry }, &["116,0.,0.,0.,0;"]);
    let fields = [LINE_FONT, WEIGHT, STATUS, LABEL].map(|field| column(&text, field)[0]);
    assert_eq!(fields, ["2", "3", "01000000", "P"]);

    let untyped = write(&Styled { at: [0.0; 3], entry: Directory::default() });
    assert_eq!(column(&untyped, 1), ["116"]);
}

#[test]
fn a_field_with_its_own_role_wins_over_the_whole_entry() {
    derived! { IgesEntity:
        #[iges(entity = 116)]
        struct Both {
            #[iges(color)] color: Color,
            #[iges(directory)] entry: Directory,
            #[iges(transform)] transform: Option<Transform>,
            at: [f64; 3],
        }
    }
    let both: Both = read(&[SHIFT, "314,100.,40.,0.;", "116,1.,2.,3.; @7=1 @13=-3 @12=4"]);
    let text = write(&both);
    assert_eq!(records(&text), ["314,100.,40.,0.;", SHIFT, "116,1.,2.,3.,0;"]);
    assert_eq!([COLOR, MATRIX, WEIGHT].map(|field| column(&text, field)[2]), ["-1", "3", "4"]);
}

#[test]
fn a_form_is_fixed_or_chosen_by_a_field() {
    derived! { IgesParams:
        enum Order { Loose = 7, Strict = 15 }
    }
    derived! { IgesEntity:
        #[iges(entity = 5001, form = -1)]
        struct Fixed;
        #[iges(entity = 5002, forms = [1, 7, 14..16])]
        struct Chosen { #[iges(form)] order: Order }
    }
    let value = (Fixed, vec![Chosen { order: Order::Strict }, Chosen { order: Order::Loose }]);
    assert_eq!(column(&round_trip(&value, &["5001;", "5002;", "5002;"]), FORM), ["-1", "15", "7"]);
}

#[test]
fn a_private_type_fixes_its_own_status_and_font() {
    derived! { IgesEntity:
        #[iges(entity = 5001, subordinate = Logical, usage = Definition, hierarchy = Children)]
        #[iges(line_font = 3)]
        struct Fixed;
    }
    let text = round_trip(&Fixed, &["5001;"]);
    assert_eq!([STATUS, LINE_FONT].map(|field| column(&text, field)[0]), ["00020201", "3"]);
}
