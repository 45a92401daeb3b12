//! Pictures of shapes, annotation and drawings.
#![cfg(feature = "shape")]

#[path = "common/records.rs"]
mod records;
#[path = "common/svg.rs"]
mod svg;

use iges::shape::{
    Curve, DrawOptions, ImportNoteKind, ImportOptions, Part, Profile, Shape, Viewpoint,
};
use iges::{CodeOrEntity, Color, ErrorKind, Header, Model, Placement, Unit};
use records::{file, id, plain};
use svg::{Pixel, lines, pens, texts};

/// With it in the picture, a point (x, y) is at the pixel (10 + 10 x, 190 - 10 y).
const FRAME: &str = "110,0.,0.,0.,18.,18.,0.;";
const DIAGONAL: [Pixel; 2] = [[10.0, 190.0], [190.0, 10.0]];

fn page() -> DrawOptions {
    DrawOptions::new().size(200, 200)
}

fn drawn(model: &Model) -> String {
    let picture = page().draw(model).unwrap();
    assert!(picture.notes.iter().all(|note| !note.kind().is_loss()), "{:?}", picture.notes);
    picture.svg
}

/// The pixels of these points, in a picture that has the frame.
fn at<const N: usize>(points: [[f64; 2]; N]) -> [Pixel; N] {
    points.map(|[x, y]| [10.0 + 10.0 * x, 190.0 - 10.0 * y])
}

fn line(end: [f64; 3]) -> Shape {
    Curve::line([0.0; 3], end).unwrap().into()
}

/// A note whose box is 4 by 1, at (5, 5). `style` is its font, slant, rotation, mirror and stack.
fn note(style: &str, text: &str) -> String {
    format!("212,1,{0},4.,1.,{style},5.,5.,0.,{0}H{text};", text.len())
}

#[test]
fn a_picture_is_centered_and_fills_the_page_to_its_margin() {
    let edges = |end| {
        lines(&DrawOptions::new().size(400, 200).draw_shape(&line(end)).unwrap().svg, "edges")
    };
    assert_eq!(edges([3.0, 3.0, 0.0]), [[[110.0, 190.0], [290.0, 10.0]]]);
    assert_eq!(edges([1e-9, 0.0, 0.0]), [[[10.0, 100.0], [390.0, 100.0]]]);
    let dot = page().draw_shape(&Shape::point([7.0, 8.0, 9.0])).unwrap();
    assert_eq!(lines(&dot.svg, "points"), [[[100.0, 100.0]; 2]]);
}

#[test]
fn each_view_projects_its_own_axes() {
    let seen = |options: DrawOptions| {
        lines(&options.draw_shape(&line([1.0, 2.0, 4.0])).unwrap().svg, "edges").concat()
    };
    assert_eq!(seen(page().view(Viewpoint::Top)), [[55.0, 190.0], [145.0, 10.0]]);
    assert_eq!(seen(page().view(Viewpoint::Front)), [[77.5, 190.0], [122.5, 10.0]]);
    assert_eq!(seen(page().view(Viewpoint::Right)), [[55.0, 190.0], [145.0, 10.0]]);
    // It is 3 / √2 to the right, and 9 / √6 up.
    assert_eq!(seen(page().view(Viewpoint::Iso)), [[48.0, 190.0], [152.0, 10.0]]);
    assert_eq!(seen(page()), seen(page().view(Viewpoint::Iso)));
    let sideways = page().view(Viewpoint::Right).draw_shape(&line([9.0, -2.0, 1.0])).unwrap();
    assert_eq!(lines(&sideways.svg, "edges"), [[[190.0, 145.0], [10.0, 55.0]]]);
}

#[test]
fn a_dome_is_not_flat_though_its_edges_are() {
    let dome = plain(&["128,2,2,2,2,0,0,1,0,0,0.,0.,0.,1.,1.,1.,0.,0.,0.,1.,1.,1.,\
        1.,1.,1.,1.,1.,1.,1.,1.,1.,0.,0.,0.,1.,0.,0.,2.,0.,0.,0.,1.,0.,1.,1.,5.,2.,1.,0.,\
        0.,2.,0.,1.,2.,0.,2.,2.,0.,0.,1.,0.,1.;"]);
    assert_eq!(drawn(&dome), page().view(Viewpoint::Iso).draw(&dome).unwrap().svg);
}

#[test]
fn iso_lines_stop_at_a_hole_and_are_lighter_than_edges() {
    let corners = [[0.0, 0.0, 0.0], [18.0, 0.0, 0.0], [18.0, 18.0, 0.0], [0.0, 18.0, 0.0]];
    let hole = Curve::circle([9.0, 9.0, 0.0], [0.0, 0.0, 1.0], 3.0).unwrap();
    let plate = Profile::new(Curve::polygon(corners).unwrap()).hole(hole).extrude([0.0, 0.0, 1.0]);
    let plate = Shape::from(plate.unwrap()).with_color(Color::Blue);
    let svg = page().view(Viewpoint::Top).draw_shape(&plate).unwrap().svg;
    let on_the_middle =
        |line: &Vec<Pixel>| line.iter().all(|at| at[1] == 100.0) && line[0] != line[1];
    let mut spans: Vec<[f64; 2]> = (lines(&svg, "iso-lines").into_iter().filter(on_the_middle))
        .map(|line| [line[0][0].min(line[1][0]).round(), line[0][0].max(line[1][0]).round()])
        .collect();
    spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
    spans.dedup();
    assert_eq!(spans, [[10.0, 70.0], [130.0, 190.0]]);
    assert_eq!(pens(&svg, "edges", "stroke"), ["#0000ff"]);
    assert_eq!(pens(&svg, "iso-lines", "stroke"), ["#5555ff"]);
}

#[test]
fn a_curve_is_followed_to_a_fraction_of_a_pixel() {
    let circle = &lines(&drawn(&plain(&["100,0.,0.,0.,5.,0.,5.,0.;"])), "edges")[0];
    for pair in circle.windows(2) {
        let [x, y] = [0, 1].map(|axis| pair[0][axis].midpoint(pair[1][axis]) - 100.0);
        assert!((x.hypot(y) - 90.0).abs() < 0.4, "{pair:?}");
    }
    assert!((16..200).contains(&circle.len()));
}

#[test]
fn colors_are_kept_unless_they_would_vanish() {
    let stroke =
        |shape: Shape| pens(&page().draw_shape(&shape).unwrap().svg, "edges", "stroke").concat();
    let painted = |color| line([1.0, 0.0, 0.0]).with_color(color);
    assert_eq!(stroke(painted(Color::rgb(200, 0, 50))), "#c80032");
    assert_eq!(stroke(painted(Color::White)), "#202020");
    assert_eq!(stroke(painted(Color::Yellow)), "#8c8c00");
    assert_eq!(stroke(painted(Color::rgb(220, 220, 220))), "#888888");
    let instance = Part::new(painted(Color::Red)).instance(Placement::IDENTITY);
    assert_eq!(stroke(instance.with_color(Color::Blue)), "#0000ff");
}

#[test]
fn line_fonts_are_dashes() {
    let mut model = plain(&[FRAME, FRAME]);
    model.edit_directory(id(3), |entry| entry.set_line_font(CodeOrEntity::Code(4))).unwrap();
    assert_eq!(pens(&drawn(&model), "edges", "stroke-dasharray"), ["", "16 4 3 4"]);
}

#[test]
fn text_fills_its_box() {
    let corners = |style| texts(&drawn(&plain(&[FRAME, &note(style, "AB")])))[0].1;
    assert_eq!(corners("1,,0.,0,0"), at([[5.0, 5.0], [9.0, 5.0], [5.0, 6.0]]));
    assert_eq!(corners("1,,1.570796,0,0"), at([[5.0, 5.0], [5.0, 9.0], [4.0, 5.0]]));
    assert_eq!(corners("1,0.785398,0.,0,0"), at([[5.0, 5.0], [9.0, 5.0], [6.0, 6.0]]));
    assert_eq!(corners("1,,0.,1,0"), at([[5.0, 5.0], [1.0, 5.0], [5.0, 6.0]]));
    assert_eq!(corners("1,,0.,2,0"), at([[5.0, 5.0], [9.0, 5.0], [5.0, 4.0]]));
    let stack = drawn(&plain(&[FRAME, &note("1,,0.,0,1", "AB")]));
    assert_eq!(texts(&stack)[1], ("B", at([[5.0, 3.5], [7.0, 3.5], [5.0, 4.5]])));
    let new = "213,4.,1.,0,5.,5.,0.,0.,5.,5.,0.,1.,1,0,1.,1.,0.,1.,1,0.,,2,4.,1.,1,,0.,0,0,5.,5.,0.,2HAB;";
    assert_eq!(texts(&drawn(&plain(&[FRAME, new])))[0].1, corners("1,,0.,0,0"));
}

#[test]
fn text_is_decoded_and_escaped() {
    let shown = |font: u32, text| {
        texts(&drawn(&plain(&[note(&format!("{font},,0.,0,0"), text)])))[0].0.to_owned()
    };
    assert_eq!(shown(1, "</text>&\"\u{1}\u{7f}n$"), "&lt;/text&gt;&amp;&quot;n$");
    assert_eq!(shown(1001, "n12"), "⌀12");
    assert_eq!(shown(1002, "45$#1"), "45°±1");
    assert_eq!(shown(3001, " d.i"), "dé");
}

#[test]
fn each_symbol_font_has_its_own_table() {
    let shown = |font: u32| {
        let codes = "#$^`abcdefghijklmnopqrstuvwxyz{|}~A1";
        texts(&drawn(&plain(&[note(&format!("{font},,0.,0,0"), codes)])))[0].0.to_owned()
    };
    assert_eq!(shown(1001), "#$^`∠◫▱⌓○∥⌭↗⌯⌖⌒⊥Ⓜ⌀○Ⓟ℄◎Ⓢ□○△◇↑⧖Y{|}~A1");
    assert_eq!(shown(1002), "±°^`⧖÷≤≥△√×≡≠∫⊃∨∧≈Σ↑↓→←ΦΘγψωλαδμπ~A1");
    assert_eq!(shown(1003), "#$⌒±∠⊥▱⌓○∥⌭↗⌯⌖⌒ⓁⓂ⌀□Ⓟ℄◎Ⓢ⌰⏤⌴⌵↧⌲⌳{|}°A1");
}

/// Draws the frame and a record with junk, which must look as `sound` does. Returns the note.
fn junk_note(junk: (i32, u32, &str), sound: (i32, u32, &str)) -> String {
    let picture = page().draw(&file(&[(0, 0, FRAME), junk])).unwrap();
    assert_eq!(picture.svg, drawn(&file(&[(0, 0, FRAME), sound])), "{junk:?}");

    let [note] = &picture.notes[..] else { panic!("{junk:?}: {:?}", picture.notes) };
    assert_eq!((note.kind(), note.entity()), (ImportNoteKind::Defaulted, id(3)));
    note.message().to_owned()
}

#[test]
fn junk_in_the_style_of_text_is_drawn_as_the_default() {
    let sound = note("1,,0.,0,0", "AB");

    for (style, effect) in [
        ("1,,0.,0,6553601", "drawn horizontal"),
        ("1,,0.,0,-1", "drawn horizontal"),
        ("1,,0.,0,0.5", "drawn horizontal"),
        ("1,,0.,99999999999,0", "not mirrored"),
        ("1,,0.,1HX,0", "not mirrored"),
        ("-999,,0.,0,0", "default font"),
        ("-1,,0.,0,0", "default font"),
        ("-4,,0.,0,0", "default font"),
    ] {
        let message = junk_note((0, 0, &note(style, "AB")), (0, 0, &sound));
        assert!(message.contains(effect), "{message}");
    }

    let new = "213,4.,1.,77,5.,5.,0.,0.,5.,5.,0.,1.,1,\
        8,1.,1.,0.,1.,-2,0.,,2,4.,1.,1,,0.,0,8,5.,5.,0.,2HAB;";
    let message = junk_note((0, 0, new), (0, 0, &sound));
    assert_eq!(message.matches("means nothing").count(), 4, "{message}");
}

#[test]
fn an_unknown_form_of_annotation_is_drawn_as_the_plain_one() {
    let text = note("1,,0.,0,0", "AB");
    assert!(junk_note((55, 0, &text), (0, 0, &text)).contains("as form 0"));

    let leader = "214,1,1.,0.5,0.,2.,3.,9.,3.;";
    assert!(junk_note((0, 0, leader), (1, 0, leader)).contains("as form 1"));
}

#[test]
fn junk_in_what_is_not_drawn_has_no_note() {
    let mut model = plain(&[FRAME, &note("1,,0.,0,7", "AB")]);
    model.set_visible(id(3), false).unwrap();

    let notes = page().draw(&model).unwrap().notes;
    assert!(notes.iter().all(|note| note.kind() == ImportNoteKind::Blanked), "{notes:?}");
}

#[test]
fn a_basic_dimension_has_its_box_whichever_entity_has_the_matrix() {
    for (on_dimension, on_children) in [(3, 0), (0, 3)] {
        let svg = drawn(&file(&[
            (0, 0, FRAME),
            (0, 0, "124,1.,0.,0.,2.,0.,1.,0.,0.,0.,0.,1.,0.;"),
            (0, on_children, &note("1,,0.,0,0", "12")),
            (4, on_children, "214,1,0.,0.,0.,0.,1.,3.,1.;"),
            (31, 0, "406,8,4.,4.,10.,4.,10.,7.,4.,7.;"),
            (0, on_dimension, "222,5,7,0.,0.,0,1,9;"),
        ]));

        let outline = at([[6.0, 4.0], [12.0, 4.0], [12.0, 7.0], [6.0, 7.0], [6.0, 4.0]]);
        assert_eq!(lines(&svg, "annotation")[0], outline);
    }
}

#[test]
fn a_dimension_has_its_note_arrows_and_witness_lines_wherever_it_is_instanced() {
    let svg = drawn(&file(&[
        (0, 0, FRAME),
        (0, 0, "212,1,1,1.,1.,1,,0.,0,0,2.,3.,0.,1H5;"),
        (3, 0, "214,1,1.,0.5,0.,0.,3.,1.5,3.;"),
        (1, 0, "214,1,1.,0.5,0.,5.,3.,3.5,3.;"),
        (40, 0, "106,1,3,0.,0.,0.,0.,1.,0.,4.;"),
        (0, 13, "216,3,5,7,9,0;"),
        (0, 0, "124,1.,0.,0.,1.,0.,1.,0.,0.,0.,0.,1.,0.;"),
        (0, 0, "308,0,1HA,1,11;"),
        (0, 0, "408,15,0.,2.,0.,2.;"),
    ]));
    assert_eq!(texts(&svg), [("5", at([[6.0, 8.0], [8.0, 8.0], [6.0, 10.0]]))]);
    assert_eq!(lines(&svg, "fills"), [at([[2.0, 8.0], [4.0, 8.5], [4.0, 7.5], [2.0, 8.0]])]);
    let expected: [&[Pixel]; 4] = [
        &at([[2.0, 8.0], [5.0, 8.0]]),
        &at([[12.0, 8.0], [9.0, 8.0]]),
        &at([[10.0, 7.5], [12.0, 8.0], [10.0, 8.5]]),
        &at([[2.0, 4.0], [2.0, 10.0]]),
    ];
    assert_eq!(lines(&svg, "annotation"), expected);
}

#[test]
fn the_leaders_of_an_angle_are_arcs() {
    let svg = drawn(&file(&[
        (0, 0, FRAME),
        (0, 0, &note("1,,0.,0,0", "90")),
        (4, 0, "214,1,0.,0.,0.,10.,0.,8.,6.;"),
        (4, 0, "214,1,0.,0.,0.,0.,10.,6.,8.;"),
        (0, 0, "202,3,0,0,0.,0.,10.,5,7;"),
    ]));
    let arcs = lines(&svg, "annotation");
    let ends: Vec<[Pixel; 2]> = arcs.iter().map(|arc| [arc[0], arc[arc.len() - 1]]).collect();
    assert_eq!(ends, [at([[10.0, 0.0], [8.0, 6.0]]), at([[0.0, 10.0], [6.0, 8.0]])]);
    assert!(arcs.iter().all(|arc| arc.len() > 8));
    assert!(arcs.concat().iter().all(|[x, y]| ((x - 10.0).hypot(y - 190.0) - 100.0).abs() < 0.1));
}

/// In inches, a flag round a note of 4 by 1 is well above its least size.
fn in_inches(records: &[&str]) -> Model {
    let mut model = plain(records);
    model.set_header(Header::new("flag", Unit::Inch));
    model
}

#[test]
fn a_flag_goes_round_its_note() {
    let svg = drawn(&in_inches(&[FRAME, &note("1,,0.,0,0", "A"), "208,4.8,4.5,0.,0.,3,0;"]));
    let outline =
        [[58., 145.], [102., 145.], [116.3, 135.], [102., 125.], [58., 125.], [58., 145.]];
    assert_eq!(lines(&svg, "annotation"), [outline]);
}

#[test]
fn a_flag_places_and_turns_its_note() {
    let tilted = note("1,,0.7,0,0", "A");
    let svg = drawn(&in_inches(&[FRAME, &tilted, "208,12.,2.,0.,1.5707963,3,0;"]));
    assert_eq!(texts(&svg), [("A", at([[11.5, 2.2], [11.5, 6.2], [10.5, 2.2]]))]);
}

#[test]
fn the_strings_of_a_flag_keep_their_order_or_stand_in_a_row() {
    let starts = |second: &str| {
        let style = "1,2.,1.,1,,0.,0,0";
        let note = format!("212,2,{style},50.,50.,0.,1HA,{style},{second},0.,1HB;");
        let svg = drawn(&in_inches(&[FRAME, &note, "208,2.,2.,0.,0.,3,0;"]));
        texts(&svg).iter().map(|(_, corners)| corners[0]).collect::<Vec<Pixel>>()
    };
    assert_eq!(starts("50.,48."), at([[2.2, 4.5], [2.2, 2.5]]));
    assert_eq!(starts("50.,50."), at([[2.2, 2.5], [4.2, 2.5]]));
}

#[test]
fn a_flag_has_a_least_size_in_the_unit_of_its_model_or_sheet() {
    let small = "212,1,1,0.2,0.2,1,,0.,0,0,0.,0.,0.,1H7;";
    let records = [(0, 0, FRAME), (0, 0, small), (0, 0, "208,0.,0.,0.,0.,3,0;")];
    let mut in_model = file(&records);
    in_model.set_header(Header::new("flag", Unit::Centimeter));
    let sheet = [(17, 0, "406,2,10,2HCM;"), (0, 0, "404,0,2,1,5,0,1,7;")];
    let on_sheet = file(&[&records[..], &sheet].concat());

    for model in [in_model, on_sheet] {
        let svg = drawn(&model);
        // It is 1.524 by 0.762, and the text starts at (0.662, 0.281).
        assert_eq!(lines(&svg, "annotation")[0][3], [25.2, 182.4]);
        assert_eq!(texts(&svg)[0].1[0], [17.0, 187.0]);
    }
}

#[test]
fn hatching_leaves_out_islands() {
    let mut model = file(&[
        (63, 0, "106,1,5,0.,0.,0.,18.,0.,18.,18.,0.,18.,0.,0.;"),
        (63, 0, "106,1,5,0.,6.,6.,12.,6.,12.,12.,6.,12.,6.,6.;"),
        (0, 0, "230,1,1,0.,1.,0.,9.,0.,1,3;"),
    ]);
    [1, 3].into_iter().for_each(|curve| model.set_visible(id(curve), false).unwrap());
    model.add(&iges::entities::Line::new([0.0; 3], [18.0, 18.0, 0.0]).unwrap()).unwrap();
    let expected = [[[0., 1.], [18., 1.]], [[0., 10.], [6., 10.]], [[12., 10.], [18., 10.]]];
    assert_eq!(lines(&drawn(&model), "annotation"), expected.map(at));
}

/// A sheet with a plan at twice the size, and a front view that is cut off where x is 2.
fn drawing() -> Model {
    let mut model = file(&[
        (0, 0, FRAME),
        (0, 0, "110,0.,0.,0.,4.,1.,2.;"),
        (0, 0, "116,1.,1.,1.;"),
        (0, 0, "410,1,2.;"),
        (0, 11, "410,2,1.,0,0,13;"),
        (0, 0, "124,1.,0.,0.,0.,0.,0.,1.,0.,0.,-1.,0.,0.;"),
        (0, 0, "108,1.,0.,0.,2.;"),
        (0, 0, "404,2,7,1.,10.,9,10.,2.,1,1;"),
        (7, 0, "402,1,1;"),
    ]);
    model.edit_directory(id(5), |entry| entry.set_view(Some(id(9)))).unwrap();
    model
}

#[test]
fn a_drawing_lays_out_its_views() {
    let mut model = drawing();
    let expected = [DIAGONAL, at([[1.0, 10.0], [9.0, 12.0]]), at([[10.0, 2.0], [12.0, 3.0]])];
    for unit in [Unit::Millimeter, Unit::Inch] {
        model.set_header(Header::new("sheet", unit));
        assert_eq!(lines(&drawn(&model), "edges"), expected);
        assert_eq!(lines(&drawn(&model), "points"), [at([[11.0, 3.0]; 2])]);
    }
    model.set_visible(id(9), false).unwrap();
    assert_eq!(lines(&drawn(&model), "edges"), expected[..2]);
}

#[test]
fn a_view_or_a_selection_leaves_the_sheet_out() {
    let front = page().view(Viewpoint::Front).draw(&drawing()).unwrap().svg;
    assert_eq!(lines(&front, "edges"), [[[10.0, 145.0], [190.0, 55.0]]]);
    let chosen = page().import_options(ImportOptions::new().select("D1".parse().unwrap()));
    assert_eq!(lines(&chosen.draw(&drawing()).unwrap().svg, "edges"), [DIAGONAL]);
}

#[test]
fn drawings_stand_side_by_side() {
    let svg = drawn(&plain(&[FRAME, "410,1,1.;", "404,1,3,0.,0.,0;", "404,1,3,0.,0.,0;"]));
    let expected = [[[10.0, 142.9], [95.7, 57.1]], [[104.3, 142.9], [190.0, 57.1]]];
    assert_eq!(lines(&svg, "edges"), expected);
}

#[test]
fn a_faulty_entity_costs_only_itself() {
    let overflow = "212,1,1,1.E308,1.,1,,0.,0,0,1.E308,0.,0.,1HA;";
    for faulty in [&["212,5,1;"][..], &[overflow], &["228,0,1,3,0;", "308,0,1HA,1,3;"]] {
        let picture = page().draw(&plain(&[&[FRAME], faulty].concat())).unwrap();
        assert_eq!(lines(&picture.svg, "edges"), [DIAGONAL]);
        let is_fault = |note: &iges::shape::ImportNote| {
            note.kind() == ImportNoteKind::Faulty && note.entity() == id(3)
        };
        assert!(picture.notes.iter().any(is_fault), "{faulty:?}: {:?}", picture.notes);
    }
}

#[test]
fn what_cannot_be_drawn_is_an_error() {
    let error = |options: DrawOptions, model| options.draw(&model).unwrap_err().to_string();
    assert_eq!(error(page(), Model::default()), "there is nothing to draw");
    let far = plain(&["116,1.E308,0.,0.;", "116,-1.E308,0.,0.;"]);
    assert_eq!(error(page(), far), "the picture's extent overflows");
    assert!(error(page().size(0, 100), plain(&[FRAME])).contains("0 is not from 16 to 8192"));
    assert!(page().draw_shape(&Shape::point([f64::NAN; 3])).is_err());
}

#[test]
fn annotation_that_multiplies_or_nests_meets_the_limits() {
    let nested = |levels: usize, copies: usize| {
        let mut records = vec![note("1,,0.,0,0", "A")];
        for level in 0..levels {
            let members = format!(",{}", 4 * level + 1).repeat(copies);
            records.push(format!("308,{level},1HA,{copies}{members};"));
            records.push(format!("408,{},0.,0.,0.,1.;", 4 * level + 3));
        }
        page().draw(&plain(&records)).unwrap_err()
    };
    assert!(nested(40, 2).to_string().contains("max_expansion"));
    assert!(nested(200, 1).to_string().contains("max_depth"));
}

#[test]
fn too_many_points_are_an_error() {
    let long = note("1,,0.,0,0", &"A".repeat(50));
    let model = plain(&[long.as_str(), "308,0,1HA,1,1;", "412,3,1.,0.,0.,0.,100,50,5.,2.,0.,0,0;"]);
    let error = page().draw(&model).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.to_string().contains("more than 2000000 points"), "{error}");
}

#[test]
fn detail_is_given_up_before_the_picture_is() {
    let circle = Part::new(Curve::circle([0.0; 3], [0.0, 0.0, 1.0], 1.0).unwrap());
    let hidden = Part::new(Curve::polyline((0..1001).map(|at| [0.0, 0.0, at.into()])).unwrap());
    // The ballast leaves room for about 1,000 points, which four fine circles exceed.
    let points = |copies| {
        let ballast = (0..copies).map(|_| hidden.instance(Placement::IDENTITY));
        let all = Shape::group((0..4).map(|_| circle.instance(Placement::IDENTITY)).chain(ballast));
        let picture = page().size(8000, 8000).view(Viewpoint::Top).draw_shape(&all).unwrap();
        lines(&picture.svg, "edges")[0].len()
    };
    assert!(points(0) > 200);
    assert!(points(1997) < points(0));
}
