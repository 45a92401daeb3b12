//! `iges draw`

use std::collections::BTreeSet;
use std::io::{Seek, Write};
use std::process::{Command, Output};

use iges::entities::{Font, GeneralNote, Line, Mirror, NoteForm, NoteString, TextStyle};
use iges::shape::{Body, Curve, ExportOptions, FaceBuilder, Shape, Surface};
use iges::{Color, Header, Model, Param, Record};
use resvg::tiny_skia::Pixmap;

fn draw(arguments: &[&str], model: &Model) -> Output {
    let mut input = tempfile::tempfile().unwrap();
    input.write_all(&iges::to_vec(model).unwrap()).unwrap();
    input.rewind().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_iges"));
    command.args(["draw", "-"]).args(arguments).stdin(input).output().unwrap()
}

/// A red diagonal, and a note under it. On a page of 200 pixels, a unit is 10 of them.
fn sketch(text: &str) -> Model {
    sketch_in(Font::Symbols1, text)
}

fn sketch_in(font: Font, text: &str) -> Model {
    let mut model = Model::default();
    let line = model.add(&Line::new([0.0; 3], [18.0, 18.0, 0.0]).unwrap()).unwrap();
    model.set_color(line.id(), Color::Red).unwrap();
    let style = TextStyle {
        font,
        slant: std::f64::consts::FRAC_PI_2,
        rotation: 0.0,
        mirror: Mirror::None,
        vertical: false,
    };
    let string =
        NoteString { width: 8.0, height: 3.0, style, start: [9.0, 1.0, 0.0], text: text.into() };
    let note = GeneralNote { form: NoteForm::Simple, strings: vec![string], transform: None };
    model.add(&note).unwrap();
    model
}

/// The wall of a cylinder, which is open at both ends.
fn blue_tube() -> Model {
    let circle = Curve::circle([0.0; 3], [0.0, 0.0, 1.0], 5.0).unwrap();
    let wall = Surface::extruded(&circle, [0.0, 0.0, 20.0]).unwrap();
    let tube = Shape::from(Body::from_face(FaceBuilder::new(wall), 1e-6).unwrap());
    ExportOptions::new().export(Header::default(), &tube.with_color(Color::Blue)).unwrap()
}

fn stderr(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

#[test]
fn svg_follows_the_flags() {
    let svg = |flags: &[&str]| {
        let output = draw(&[&["-", "--to", "svg"], flags].concat(), &sketch("A<B"));
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    let whole = svg(&["--size", "200x200"]);
    assert!(whole.contains("M10 190L190 10") && whole.contains(">A&lt;B</text>"), "{whole}");
    assert!(svg(&["--view", "front"]).contains("M45 450L1155 450"));
    assert!(!svg(&["--select", "type=110"]).contains("<text"));
}

#[test]
fn a_view_is_a_side_or_a_direction() {
    let svg = |view| draw(&["-", "--to", "svg", "--view", view], &sketch("A")).stdout;

    for (side, direction) in [("left", "-2,0,0"), ("back", "0,.5,0"), ("bottom", "0, 0, -1e-200")] {
        assert!(!svg(side).is_empty());
        assert_eq!(svg(side), svg(direction), "{side}");
    }
    assert!(String::from_utf8(svg("bottom")).unwrap().contains("M195 45L1005 855"));
}

#[test]
fn a_shaded_png_has_faces_and_curves_but_no_annotation() {
    let output = draw(&["-", "--to", "png", "--shaded", "--size", "200x200"], &sketch("HHH"));
    assert_eq!((output.status.code(), stderr(&output).as_str()), (Some(0), ""));
    let png = Pixmap::decode_png(&output.stdout).unwrap();
    assert!(png.pixel(100, 99).unwrap().green() < 100);
    assert!(png.pixels().iter().all(|pixel| pixel.red() > 240));

    let output = draw(&["-", "--to", "png", "--shaded", "--size", "60x40"], &blue_tube());
    assert_eq!((output.status.code(), stderr(&output).as_str()), (Some(0), ""));
    let png = Pixmap::decode_png(&output.stdout).unwrap();
    assert_eq!((png.width(), png.height()), (60, 40));
    let middle = png.pixel(30, 25).unwrap();
    assert!(middle.blue() > 150 && middle.red() < 100, "{middle:?}");
}

#[test]
fn a_shaded_png_marks_and_lists_open_edges_with_sew() {
    let output = draw(&["-", "--to", "png", "--shaded", "--sew", "--size", "60x40"], &blue_tube());

    assert_eq!(stderr(&output).matches("open:").count(), 2, "{output:?}");
    let png = Pixmap::decode_png(&output.stdout).unwrap();
    assert!(png.pixels().iter().any(|pixel| (pixel.red(), pixel.blue()) == (255, 0)));
}

#[test]
fn a_png_has_ink_on_its_lines_and_in_the_box_of_its_text() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sketch.PNG");
    let output = draw(&[path.to_str().unwrap(), "--size", "200x200"], &sketch("HHH"));
    assert_eq!((output.status.code(), stderr(&output).as_str()), (Some(0), ""));
    let png = Pixmap::load_png(&path).unwrap();
    assert_eq!((png.width(), png.height()), (200, 200));
    let pixel = |x, y| png.pixel(x, y).unwrap();
    assert!(pixel(100, 99).red() > 240 && pixel(100, 99).green() < 100);
    assert_eq!(pixel(50, 50).green(), 255);

    let all = (0..200).flat_map(|x| (0..200).map(move |y| (x, y)));
    let (xs, ys): (Vec<u32>, Vec<u32>) = all.filter(|&(x, y)| pixel(x, y).red() < 128).unzip();
    let range = |all: &[u32]| [*all.iter().min().unwrap(), *all.iter().max().unwrap()];
    assert_eq!(range(&ys), [150, 179]);
    assert!(matches!(range(&xs), [100..105, 175..180]), "{:?}", range(&xs));
}

#[test]
fn a_png_has_the_common_symbols_and_warns_of_other_characters() {
    let warning = |text| stderr(&draw(&["-", "--to", "png", "--size", "64x64"], &sketch(text)));
    assert_eq!(warning("acdefhijklnoqr"), "");
    assert!(warning("図").contains("the PNG's font lacks 図"));
}

#[test]
fn no_character_of_a_symbol_font_is_missing_from_a_png() {
    let codes: String = (' '..='~').collect();

    for font in [Font::Symbols1, Font::Symbols2, Font::Drafting] {
        let output = draw(&["-", "--to", "png", "--size", "64x64"], &sketch_in(font, &codes));
        assert_eq!((output.status.code(), stderr(&output).as_str()), (Some(0), ""), "{font:?}");
    }
}

#[test]
fn each_built_in_symbol_leaves_ink_of_its_own() {
    let mut pictures = BTreeSet::new();

    for symbol in " ℄∥⌖⌭⌯⌰⌲⌳⌴⏤ⓁⓂⓅⓈ⧖".chars() {
        let model = sketch_in(Font::Standard, &symbol.to_string());
        let png = draw(&["-", "--to", "png", "--size", "100x100"], &model).stdout;
        assert!(pictures.insert(png), "{symbol} looks like another, or like a blank");
    }
}

#[test]
fn junk_in_a_style_is_a_warning() {
    let mut model = sketch("RIB");
    let (note, _) = model.iter::<GeneralNote>().next().unwrap().unwrap();
    let mut record = model.get(note.cast::<Record>()).unwrap();
    let vertical_flag = 8;
    record.params[vertical_flag] = Param::Integer(4096);
    model.set(note.cast::<Record>(), &record).unwrap();

    let output = draw(&["-", "--to", "svg"], &model);
    assert!(String::from_utf8_lossy(&output.stdout).contains(">RIB</text>"), "{output:?}");
    assert!(stderr(&output).starts_with("warning:") && stderr(&output).contains("horizontal"));
}

#[test]
fn wrong_usage_is_status_2_and_an_empty_file_status_1() {
    for (arguments, message) in [
        (&["-"][..], "give --to svg or --to png"),
        (&["out.pdf"], "neither .svg nor .png"),
        (&["out.svg", "--view", "west"], "possible values"),
        (&["out.svg", "--view", "1,2"], "such as 1,-2,0.5"),
        (&["out.svg", "--view", "0,0,0"], "has no direction"),
        (&["out.svg", "--view", "nan,0,1"], "has no direction"),
        (&["out.svg", "--shaded"], "a shaded picture cannot be SVG"),
        (&["out.svg", "--size", "800"], "such as 800x600"),
        (&["out.png", "--size", "9000x600"], "9000 is not from 16 to 8192"),
    ] {
        let output = draw(arguments, &sketch("A"));
        assert_eq!(output.status.code(), Some(2), "{arguments:?}");
        assert!(stderr(&output).contains(message), "{output:?}");
    }
    let output = draw(&["-", "--to", "svg"], &Model::default());
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
    assert!(stderr(&output).contains("there is nothing to draw"));
}
