//! Entities that are rounded, faulty or unusual, and what the standard makes of them.

use iges::{CodeOrEntity, Color, Hierarchy, Unit};

use crate::records::{file, id, plain};
use crate::support::*;

/// A square of side 8.
const SQUARE: &str = "128,1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,0.,0.,0.,8.,0.,0.,0.,8.,0.,8.,8.,0.,0.,1.,0.,1.;";

fn lenient(model: &Model) -> Import {
    import_with(ImportOptions::new(), model)
}

/// The DE number and the kind of each note, but for those on what is no geometry.
fn notes(import: &Import) -> Vec<(u32, &'static str)> {
    let notes = import.notes.iter().filter(|note| note.kind() != ImportNoteKind::NotGeometry);
    notes.map(|note| (note.entity().number(), note.kind().name())).collect()
}

#[track_caller]
fn assert_bounds(shape: &Shape, low: [f64; 3], high: [f64; 3]) {
    let [min, max] = shape.bounds().unwrap();
    assert_at(min, low);
    assert_at(max, high);
}

fn round(x: f64, y: f64, radius: f64) -> String {
    format!("100,0.,{x:?},{y:?},{0:?},{y:?},{0:?},{y:?};", x + radius)
}

/// A face on `surface`, whose loops are these curves in model space. It is the last entity.
fn face(surface: &[&str], loops: &[String]) -> Model {
    let mut records: Vec<String> = surface.iter().map(|&record| record.to_owned()).collect();
    let base = 2 * records.len() - 1;
    let mut trims = Vec::new();
    for curve in loops {
        records.push(curve.clone());
        records.push(format!("142,0,{base},0,{},2;", 2 * records.len() - 1));
        trims.push((2 * records.len() - 1).to_string());
    }
    records.push(format!("144,{base},1,{},{};", trims.len() - 1, trims.join(",")));
    let form = |record: &str| if record.starts_with("106") { 12 } else { 0 };
    file(&records.iter().map(|record| (form(record), 0, record)).collect::<Vec<_>>())
}

#[test]
fn an_offset_runs_along_the_normal_wherever_its_indicator_was_taken() {
    // A quarter of a cylinder of radius 6 and height 2, whose normal points outwards.
    let quarter = ["100,0.,0.,0.,6.,0.,0.,6.;", "122,1,6.,0.,2.;"];
    for (indicator, radius) in [
        ("0.7,0.7,0.", 7.0),
        ("1.,0.,0.", 7.0),
        ("-1.,0.,0.", 7.0),
        ("0.,0.,0.", 7.0),
        ("-0.7,-0.7,0.", 5.0),
    ] {
        let model = plain(&[quarter[0], quarter[1], &format!("140,{indicator},1.,3;")]);
        assert_near(import(&model).shape.measure().area, radius * PI, 1e-6);
    }
}

#[test]
fn an_offsets_indicator_is_for_the_middle_of_the_stated_range() {
    // Three sides of a square tube, of which only the first is stated. Its normal is -y.
    let tube = "128,3,1,1,1,0,0,1,0,0,0.,0.,1.,1.1,9.,9.,0.,0.,1.,1.,1.,1.,1.,1.,1.,1.,1.,1.,\
                0.,0.,0.,4.,0.,0.,4.,4.,0.,0.,4.,0.,0.,0.,3.,4.,0.,3.,4.,4.,3.,0.,4.,3.,0.,1.,0.,1.;";
    let model = file(&[
        (0, 0, tube),
        (0, 0, "140,0.,-1.,0.,0.5,1;"),
        (11, 0, "106,1,5,0.,0.25,0.,0.75,0.,0.75,1.,0.25,1.,0.25,0.;"),
        (0, 0, "142,0,3,5,0,1;"),
        (0, 0, "144,3,1,0,7;"),
    ]);
    assert_bounds(&import(&model).shape, [1.0, -0.5, 0.0], [3.0, -0.5, 3.0]);
}

#[test]
fn a_faces_edges_say_which_side_its_offset_is_on() {
    for (indicator, height) in [("1.", 2.0), ("-1.", 2.0), ("1.", -2.0)] {
        let rim = format!("100,{height:?},4.,4.,5.,4.,5.,4.;");
        let import = import(&face(&[SQUARE, &format!("140,0.,0.,{indicator},2.,1;")], &[rim]));
        assert_eq!(notes(&import), []);
        assert!((import.shape.bounds().unwrap()[0][2] - height).abs() < 1e-9);
    }
}

#[test]
fn an_offset_curves_arc_length_counts_from_its_own_start() {
    let model = plain(&["110,0.,0.,0.,8.,0.,0.;", "130,1,2,0,0,1,1.,0.,3.,2.,0.,0.,1.,0.75,1.;"]);
    assert_bounds(&import(&model).shape, [6.0, 1.0, 0.0], [8.0, 3.0, 0.0]);
}

#[test]
fn an_offset_of_a_corner_is_torn_and_a_fit_of_it_says_so() {
    let corner = (11, 0, "106,1,3,0.,0.,0.,4.,0.,4.,4.;");
    let constant = import(&file(&[corner, (0, 0, "130,1,1,0,0,0,-1.,0.,0.,0.,0.,0.,1.,0.,2.;")]));
    assert_near(constant.shape.measure().length, 8.0, 1e-9);
    assert_near(
        import(&export(&constant.shape, ExportOptions::new())).shape.measure().length,
        8.0,
        1e-6,
    );

    let widening = import(&file(&[corner, (0, 0, "130,1,2,0,0,2,-1.,0.,-2.,2.,0.,0.,1.,0.,2.;")]));
    assert_eq!(notes(&widening), [(3, "wide-gap")]);
    assert!(widening.notes[0].message().contains("was followed only to"));
}

#[test]
fn ends_within_the_resolution_make_a_full_turn() {
    for (resolution, end, length) in [
        (1e-6, "3.,1.E-8", 6.0 * PI),
        (1e-3, "3.,0.0005", 6.0 * PI),
        (1e-6, "3.,0.0005", 0.0005),
        // No resolution makes a plain arc whole.
        (1.0, "2.9998,0.03", 3.0 * (0.03f64 / 2.9998).atan()),
    ] {
        let circle = format!("100,0.,0.,0.,3.,0.,{end};");
        let ellipse = format!("104,1.,0.,1.,0.,0.,-9.,0.,3.,0.,{end};");
        for record in [(0, 0, circle), (1, 0, ellipse)] {
            let mut model = file(&[record]);
            model.set_header(Header::default().with_resolution(resolution));
            assert_near(import(&model).shape.measure().length, length, 1e-6);
        }
    }

    let loops = [round(4.0, 4.0, 3.0), "100,0.,4.,4.,5.,4.,5.,4.00000001;".to_owned()];
    assert_near(import(&face(&[SQUARE], &loops)).shape.measure().area, 8.0 * PI, 1e-5);
}

#[test]
fn a_hole_that_is_not_on_its_face_is_left_out_with_a_note() {
    let plane = ["108,0.,0.,1.,0.,0;"];
    let (outer, hole) = (round(0.0, 0.0, 5.0), round(1.0, 0.0, 2.0));
    let floating = round(-3.0, 0.0, 1.0).replace("100,0.,", "100,6.,");
    for stray in [
        round(9.0, 0.0, 1.0),
        round(20.0, 0.0, 9.0),
        round(1.0, 0.0, 1.0),
        floating,
        hole.clone(),
        outer.clone(),
    ] {
        let import = lenient(&face(&plane, &[outer.clone(), hole.clone(), stray]));
        assert_eq!(notes(&import), [(15, "lost-trim")]);
        assert_near(import.shape.measure().area, 21.0 * PI, 1e-6);
    }

    let edge = "106,2,5,0.,0.,0.,8.,0.,0.,8.,8.,0.,0.,8.,0.,0.,0.,0.;".to_owned();
    let beyond_the_edge = lenient(&face(&[SQUARE], &[edge, round(8.5, 4.0, 0.25)]));
    assert_eq!(notes(&beyond_the_edge), [(11, "lost-trim")]);

    let tangent = lenient(&face(&plane, &[outer.clone(), round(3.0, 0.0, 2.0)]));
    assert_eq!(notes(&tangent), []);
    let overstepping = lenient(&face(&plane, &[outer.clone(), round(3.5, 0.0, 2.0)]));
    assert_eq!(notes(&overstepping), [(11, "wide-gap")]);
    let swapped = lenient(&face(&plane, &[hole, outer]));
    assert_eq!(notes(&swapped), []);
    assert_near(swapped.shape.measure().area, 21.0 * PI, 1e-6);
}

#[test]
fn one_hole_that_fails_costs_only_itself() {
    // On a tube, a loop that goes round twice cannot be used.
    let tube = ["100,0.,0.,0.,1.,0.,1.,0.;", "122,1,1.,0.,100.;"];
    let mut records: Vec<(i32, u32, String)> = tube.map(|record| (0, 0, record.to_owned())).into();
    let mut holes = Vec::new();
    for at in 0..50 {
        let [low, high] = [0.005, 0.015].map(|v| v + f64::from(at) / 50.0);
        let path = if at == 3 || at == 41 {
            format!("106,1,2,0.,0.,{low:?},2.,{low:?};")
        } else {
            format!("106,1,5,0.,0.2,{low:?},0.4,{low:?},0.4,{high:?},0.2,{high:?},0.2,{low:?};")
        };
        records.push((11, 0, path));
        records.push((0, 0, format!("142,0,3,{},0,1;", 2 * records.len() - 1)));
        holes.push((2 * records.len() - 1).to_string());
    }
    records.push((0, 0, format!("144,3,0,50,0,{};", holes.join(","))));

    let import = lenient(&file(&records));
    assert_eq!(notes(&import), [(205, "lost-trim")]);
    assert!(import.notes[0].message().starts_with("2 of its loops"));
    assert_near(import.shape.measure().area, TAU * (100.0 - 48.0 * 0.2), 1e-6);
}

#[test]
fn the_holes_say_which_half_of_a_sphere_is_meant() {
    let ball = ["116,0.,0.,0.;", "196,1,5.;"];
    for height in [3.0, -3.0] {
        let spot = format!("100,{height:?},0.,0.,4.,0.,4.,0.;");
        let import = import(&face(&ball, &[round(0.0, 0.0, 5.0), spot]));
        assert_near(import.shape.measure().area, 30.0 * PI, 1e-6);
    }

    let meridians = "124,1.,0.,0.,0.,0.,0.,-1.,0.,0.,1.,0.,0.;";
    for height in [3.0, -3.0] {
        let spot = format!("100,{height:?},0.,0.,4.,0.,4.,0.;");
        let model = file(&[
            (0, 0, ball[0]),
            (0, 0, ball[1]),
            (0, 0, meridians),
            (0, 5, &round(0.0, 0.0, 5.0)),
            (0, 5, &spot),
            (0, 0, "142,0,3,0,7,2;"),
            (0, 0, "142,0,3,0,9,2;"),
            (0, 0, "144,3,1,1,11,13;"),
        ]);
        assert_near(import(&model).shape.measure().area, 30.0 * PI, 1e-5);
    }
}

#[test]
fn a_pointer_to_the_wrong_type_hides_nothing() {
    let line = "110,0.,0.,0.,1.,0.,0.";
    let mut models: Vec<Model> =
        [";", ",1,1;", ",0,1,1;"].map(|groups| plain(&[SQUARE, &format!("{line}{groups}")])).into();
    models.push(plain(&[SQUARE, "116,0.,0.,0.,1;"]));
    let entity = CodeOrEntity::Entity(id(1));
    let edits: [&dyn Fn(&mut iges::Directory); 5] = [
        &|entry| entry.set_color(entity),
        &|entry| entry.set_level(entity),
        &|entry| entry.set_line_font(entity),
        &|entry| entry.set_view(Some(id(1))),
        &|entry| entry.set_structure(Some(id(1))),
    ];
    for edit in edits {
        let mut model = models[0].clone();
        model.edit_directory(id(3), edit).unwrap();
        models.push(model);
    }

    for model in models {
        assert_eq!(model.graph().roots(), [id(1), id(3)], "{model:?}");
        assert_near(lenient(&model).shape.measure().area, 64.0, 1e-9);
    }
}

#[test]
fn one_member_of_a_composite_costs_only_itself() {
    let (first, last) = ("110,0.,0.,0.,2.,0.,0.;", "110,5.,0.,0.,9.,0.,0.;");
    for (middle, list, note) in [
        ("7777,4.;", "102,3,1,3,5;", (3, "unsupported")),
        ("110,2.,0.,0.,1Hx,0.,0.;", "102,3,1,3,5;", (3, "faulty")),
        ("0,0;", "102,3,1,99,5;", (7, "faulty")),
    ] {
        let import = lenient(&plain(&[first, middle, last, list]));
        assert_eq!(notes(&import), [note]);
        let measures = import.shape.measure();
        assert_eq!((measures.curves, measures.length), (2, 6.0));
    }
}

#[test]
fn a_boundary_does_without_a_member_that_it_cannot_use() {
    let triangle = |member: &str| {
        plain(&[
            SQUARE,
            "110,1.,1.,0.,5.,1.,0.;",
            member,
            "110,5.,1.,0.,1.,4.,0.;",
            "110,1.,4.,0.,1.,1.,0.;",
            "102,4,3,5,7,9;",
            "142,0,1,0,11,2;",
            "144,1,1,0,13;",
        ])
    };
    let null_spline = "126,1,1,0,0,1,0,2.,2.,2.,2.,1.,1.,5.,1.,0.,5.,1.,0.,2.,2.,0.,0.,0.;";
    let null_cubic = "112,3,1,3,1,0.,0.,5.,0.,0.,0.,1.,0.,0.,0.,0.,0.,0.,0.,5.,0.,0.,0.,1.,0.,0.,0.,0.,0.,0.,0.;";
    for (member, expected) in
        [(null_spline, &[][..]), (null_cubic, &[]), ("7777,4.;", &[(15, "wide-gap")])]
    {
        let import = import(&triangle(member));
        assert_eq!(notes(&import), expected);
        assert_near(import.shape.measure().area, 6.0, 1e-9);
    }
}

#[test]
fn a_composite_that_defers_shows_its_members_as_they_are() {
    let sides = ["110,0.,0.,0.,1.,0.,0.;", "110,1.,0.,0.,1.,2.,0.;", "110,1.,2.,0.,5.,2.,0.;"];
    let mut model = plain(&[&sides[..], &["102,3,1,3,5;"]].concat());
    for member in [1, 3, 5] {
        model.set_color(id(member), Color::Green).unwrap();
        model.set_level(id(member), 4).unwrap();
    }
    let shown = |model: &Model| -> Vec<(Color, Vec<u32>, f64)> {
        let import = lenient(model);
        let look = |leaf: Leaf<'_>| {
            let Content::Curve(curve) = leaf.content() else { panic!() };
            (leaf.attributes().color, leaf.attributes().levels.clone(), curve.length().round())
        };
        import.shape.leaves().map(look).collect()
    };
    assert_eq!(shown(&model), [(Color::Unspecified, vec![], 7.0)]);

    model.edit_directory(id(7), |entry| entry.set_hierarchy(Hierarchy::Children)).unwrap();
    assert_eq!(shown(&model), [(Color::Green, vec![4], 7.0)]);
    model.set_color(id(5), Color::Blue).unwrap();
    assert_eq!(shown(&model), [(Color::Green, vec![4], 3.0), (Color::Blue, vec![4], 4.0)]);
    model.set_visible(id(1), false).unwrap();
    assert_eq!(shown(&model), [(Color::Green, vec![4], 2.0), (Color::Blue, vec![4], 4.0)]);
}

#[test]
fn a_container_that_defers_has_no_blank_status_of_its_own() {
    let line = "110,0.,0.,0.,1.,0.,0.;";
    for records in [
        &[line, "102,1,1;"][..],
        &[line, "308,0,1Hp,1,1;", "408,3;"],
        &["158,1.;", "430,1;"],
        &["158,1.;", "184,1,1,0;"],
    ] {
        let container = id(2 * records.len() as u32 - 1);
        let is_shown = |hierarchy: Hierarchy, is_child_visible: bool| {
            let mut model = plain(records);
            let child = id(container.number() - 2);
            model.edit_directory(child, |entry| entry.set_visible(is_child_visible)).unwrap();
            let blank = |entry: &mut iges::Directory| {
                entry.set_visible(false);
                entry.set_hierarchy(hierarchy);
            };
            model.edit_directory(container, blank).unwrap();
            lenient(&model).shape.leaves().count() == 1
        };
        assert!(is_shown(Hierarchy::Children, true), "{records:?}");
        assert!(!is_shown(Hierarchy::Children, false), "{records:?}");
        assert!(!is_shown(Hierarchy::Parent, true), "{records:?}");
    }
}

#[test]
fn a_polynomial_spline_needs_no_weights() {
    let surface = SQUARE.replace("1.,1.,1.,1.,1.,1.,0.,0.,0.,8.", "1.,1.,0.,0.,0.,0.,0.,0.,0.,8.");
    let curve = "126,1,1,0,0,1,0,0.,0.,1.,1.,0.,0.,0.,0.,0.,3.,4.,0.,0.,1.;";
    let measures = import(&plain(&[surface.as_str(), curve])).shape.measure();
    assert_near(measures.area, 64.0, 1e-9);
    assert_near(measures.length, 5.0, 1e-9);

    let rational = curve.replace("126,1,1,0,0,1", "126,1,1,0,0,0");
    assert_eq!(notes(&lenient(&plain(&[rational]))), [(1, "faulty")]);
}

#[test]
fn a_matrix_of_a_private_form_is_used_if_it_has_the_usual_values() {
    let placed = |matrix: &str| file(&[(6001, 0, matrix), (0, 1, "110,0.,0.,0.,2.,0.,0.;")]);
    let mut model = placed("124,0.,0.,1.,7.,1.,0.,0.,0.,0.,1.,0.,0.;");
    assert_bounds(&import(&model).shape, [7.0, 0.0, 0.0], [7.0, 2.0, 0.0]);
    assert!(!iges::check(&model).has_errors());
    model.convert_unit(Unit::Meter).unwrap();
    assert_bounds(&import(&model).shape, [7.0, 0.0, 0.0], [7.0, 2.0, 0.0]);

    let mut four_by_four = placed("124,1.,0.,0.,0.,0.,1.,0.,0.,0.,0.,1.,0.,7.,0.,0.,1.;");
    assert_eq!(notes(&lenient(&four_by_four)), [(3, "faulty")]);
    assert!(four_by_four.convert_unit(Unit::Meter).is_err());
}

#[test]
fn a_primitives_x_axis_has_precedence() {
    let skew = "1.,0.,0.,0.6,0.,0.8;";
    for (record, low) in [
        (format!("150,9.,2.,3.,0.,0.,0.,{skew}"), O),
        (format!("152,9.,2.,3.,1.,0.,0.,0.,{skew}"), O),
        (format!("168,9.,2.,3.,0.,0.,0.,{skew}"), [-9.0, -2.0, -3.0]),
    ] {
        assert_bounds(&import(&plain(&[record])).shape, low, [9.0, 2.0, 3.0]);
    }
}

#[test]
fn an_attached_unit_holds_for_its_owner_or_has_a_note() {
    for (units, length) in [
        ("316,1,6HLENGTH,2HFT,2.;", 609.6),
        ("316,2,4HMASS,2HKG,1.,6HLENGTH,1HY,1.;", 914.4),
        ("316,1,4HMASS,2HKG,1.;", 1.0),
    ] {
        let model = file(&[
            (0, 0, units),
            (0, 0, "124,1.,0.,0.,5.,0.,1.,0.,0.,0.,0.,1.,0.;"),
            (0, 3, "110,0.,0.,0.,1.,0.,0.,0,1,1;"),
        ]);
        assert_bounds(&import(&model).shape, [5.0, 0.0, 0.0], [5.0 + length, 0.0, 0.0]);
    }

    let line = "110,0.,0.,0.,1.,0.,0.";
    let unknown = plain(&["316,1,6HLENGTH,3HELL,1.;", &format!("{line},0,1,1;")]);
    assert_eq!(notes(&import(&unknown)), [(3, "defaulted")]);
    let with_parts = plain(&["316,1,6HLENGTH,2HFT,1.;", &format!("{line};"), "102,1,3,0,1,1;"]);
    assert_eq!(notes(&import(&with_parts)), [(5, "defaulted")]);
    assert!(iges::from_model::<Shape>(&with_parts).is_err());
}

#[test]
fn a_unit_may_be_named_as_in_ieee_260() {
    for (name, millimeters) in [("YD", 914.4), ("nm", 1e-6), ("DM", 100.0), ("Yards", 914.4)] {
        let mut model = plain(&["110,0.,0.,0.,2.,0.,0.;"]);
        model.set_header(Header::default().with_unit_name(name));
        let mut model: Model = iges::from_str(&iges::to_string(&model).unwrap()).unwrap();
        assert_eq!(model.warnings(), []);
        assert_near(import(&model).shape.measure().length, 2.0 * millimeters, 1e-12);

        model.merge(&plain(&["110,0.,0.,0.,3.,0.,0.;"])).unwrap();
        model.convert_unit(Unit::Inch).unwrap();
        assert_near(import(&model).shape.measure().length, 2.0 * millimeters + 3.0, 1e-12);
    }
}
