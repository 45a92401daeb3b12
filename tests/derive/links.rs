//! What the writer works out from pointers: status flags and back-pointers.

use iges::{Color, Model, Ref, Shared};

use crate::support::*;

derived! { IgesEntity:
    #[iges(entity = 402, forms = [1, 7, 14, 15])]
    struct Set<T> { members: Vec<T>, #[iges(form)] form: u8 }
}

#[test]
fn only_group_forms_1_and_14_get_back_pointers() {
    let pointing_back = "110,0.,0.,0.,1.,0.,0.,1,3;";
    for (form, member) in [(1, pointing_back), (7, LINE_1), (14, pointing_back), (15, LINE_1)] {
        let text = round_trip(&Set { members: vec![segment(1.0)], form }, &[member, "402,1,1;"]);
        assert_eq!(column(&text, STATUS)[0], "00020000", "form {form}");
    }
}

#[test]
fn a_member_lists_each_of_its_groups_before_its_name() {
    let member = Shared::new(beam("member one", Color::Red));
    let sets = vec![Set { members: vec![member.clone(), member], form: 1 }; 2];
    round_trip(
        &sets,
        &["406,1,10Hmember one;", "110,0.,0.,0.,1.,0.,0.,2,5,7,1,1;", "402,2,3,3;", "402,2,3,3;"],
    );
}

#[test]
fn a_back_pointer_follows_parameters_that_the_struct_leaves_out() {
    round_trip(
        &Set { members: vec![Dot([1.0; 3])], form: 1 },
        &["116,1.,1.,1.,0,1,3;", "402,1,1;"],
    );
}

#[test]
fn a_member_of_a_group_is_still_claimed_by_the_model() {
    let member = Shared::new(segment(1.0));
    let value = (vec![member.clone()], Set { members: vec![member], form: 7 });
    let text = round_trip(&value, &[LINE_1, "402,1,1;"]);
    let (lines, set): (Vec<Shared<Segment>>, Set<Shared<Segment>>) = iges::from_str(&text).unwrap();
    assert!(Shared::ptr_eq(&lines[0], &set.members[0]));
}

#[test]
fn an_entity_with_both_kinds_of_parent_says_so() {
    let mut model = Model::default();
    model.add(&path(&[1.0])).unwrap();
    model.add(&Set::<Ref<Segment>> { members: vec![id(1)], form: 1 }).unwrap();
    let text = write(&model);
    assert_eq!(records(&text)[0], "110,0.,0.,0.,1.,0.,0.,1,5;");
    assert_eq!(column(&text, STATUS)[..2], ["00030000", "00000000"]);
}

#[test]
fn a_curve_in_parameter_space_is_flagged_with_its_parts() {
    derived! { IgesEntity:
        #[iges(entity = 108)]
        struct Plane([f64; 4]);
        #[iges(entity = 142)]
        struct OnSurface { creation: u8, surface: Plane, uv: Path, xyz: Segment, preference: u8 }
    }
    let surface = Plane([0.0, 0.0, 1.0, 0.0]);
    let curve =
        OnSurface { creation: 0, surface, uv: path(&[1.0]), xyz: segment(2.0), preference: 1 };
    let text = round_trip(
        &curve,
        &["108,0.,0.,1.,0.,0,0.,0.,0.,0.;", LINE_1, "102,1,3;", LINE_2, "142,0,1,5,7,1;"],
    );
    assert_eq!(column(&text, STATUS), ["00010000", "00010500", "00010500", "00010000", "00000000"]);
}

#[test]
fn the_standard_fixes_flags_whatever_struct_is_written() {
    derived! { IgesEntity:
        #[iges(entity = 123)]
        struct Direction([f64; 3]);
    }
    assert_eq!(column(&write(&Direction([0.0, 0.0, 1.0])), STATUS), ["00010200"]);
}

#[test]
fn a_private_type_says_what_its_pointers_do() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Private {
            #[iges(link = None)] mentioned: Segment,
            #[iges(link = Logical, back_pointer)] member: Segment,
            #[iges(child_usage = Construction)] helper: Segment,
        }
    }
    let value = Private { mentioned: segment(1.0), member: segment(2.0), helper: segment(3.0) };
    let text = round_trip(&value, &[LINE_1, "110,0.,0.,0.,2.,0.,0.,1,7;", LINE_3, "5001,1,3,5;"]);
    assert_eq!(column(&text, STATUS), ["00000000", "00020000", "00010600", "00000000"]);
}

#[test]
fn a_parent_lets_its_childrens_colors_show() {
    derived! { IgesEntity:
        #[iges(entity = 102)]
        struct Truss(Vec<Beam>);
    }
    let status = |color| column(&write(&Truss(vec![beam("", color)])), STATUS)[1].to_owned();
    assert_eq!([status(Color::Unspecified), status(Color::Red)], ["00000000", "00000001"]);
}
