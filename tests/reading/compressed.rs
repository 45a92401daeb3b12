//! The Compressed ASCII form.

use iges::WarningKind::*;
use iges::{ErrorKind, Model, WriteOptions};

use crate::support::*;

fn compress(model: &Model) -> iges::Result<String> {
    WriteOptions::new().compressed(true).to_string(model)
}

#[test]
fn reads_as_the_fixed_file() {
    assert_clear(COMPRESSED, &[]);
    assert_clear(COMPRESSED.replace('\n', "\r\n"), &[]);
    assert_clear(replaced(COMPRESSED, "D5@", "\nD5@"), &[(BlankLine, 10)]);
}

#[test]
fn is_written_with_only_the_fields_that_change() {
    let text = compress(&read(CLEAN)).unwrap();
    assert!(text.starts_with(&format!("{:72}C      1\n", "")));
    let from_second = |text: &str| text[text.find("D3@").unwrap()..].to_owned();
    assert_eq!(from_second(&text), from_second(COMPRESSED));
    assert_clear(text, &[]);
}

#[test]
fn expands_to_the_same_bytes() {
    assert_eq!(iges::to_string(&read(COMPRESSED)).unwrap(), iges::to_string(&read(CLEAN)).unwrap());
}

#[test]
fn a_string_may_look_like_a_directory_part_or_lose_its_blanks() {
    let name = format!("{:55}{:64}{:64}end", "start", "D3@1_110;", "");
    let model = read(file(&[name_entry(format!("406,1,186H{name};")), entry("116,1.,2.,3.;")]));
    let text = compress(&model).unwrap();
    let trimmed: String = text.lines().flat_map(|line| [line.trim_end(), "\n"]).collect();
    assert_eq!(read_warned(text, &[]), model);
    assert_eq!(read_warned(trimmed, &[]), model);
}

#[test]
fn tabs_in_a_string_stay_tabs() {
    // Between them, these lines reach 80 columns with tab stops of eight.
    for tabs in 1..12 {
        let model =
            read(file(&[name_entry(format!("406,1,{}H{}1234567;", tabs + 7, "\t".repeat(tabs)))]));
        assert_eq!(read(compress(&model).unwrap()), model);
    }
}

#[test]
fn a_model_with_no_entities() {
    let empty = Model::new(read(CLEAN).header().clone());
    assert_eq!(read_warned(compress(&empty).unwrap(), &[]), empty);
    assert_eq!(read_warned(iges::to_vec(&empty).unwrap(), &[]), empty);
}

#[test]
fn a_directory_line_that_ends_like_a_global_line() {
    let moved = replaced(COMPRESSED, "@18_EDGE", "");
    let model =
        read_warned(replaced(&moved, "@9_00000000\n", "@9_00000000@16_@17_@19_@18_G3\n"), &[]);
    assert_eq!(record(&model, 1).directory.label(), "G3");
}

#[test]
fn a_spoiled_start_line_loses_no_entity() {
    let model = recovered_from(
        replaced(COMPRESSED, "S      1\n", "\n"),
        "line 2: the line has no section letter in column 73: \"A line with a name, a placed spline and \"...",
    );
    assert_eq!(survivors(&model), [1, 3, 5, 7, 9]);
}

#[test]
fn a_label_that_it_cannot_hold() {
    let error = compress(&read(replaced(CLEAN, "EDGE", "A@B;"))).unwrap_err();
    assert_eq!((error.kind(), error.entity().unwrap().number()), (ErrorKind::Invalid, 1));
}

#[test]
fn nothing_after_a_damaged_directory_part_is_trusted() {
    let model = recovered_from(
        replaced(COMPRESSED, "@7_3", "@2_3"),
        "line 10, entity D5: \"2_3\" is not a directory field and its value",
    );
    assert_eq!(survivors(&model), [1, 3]);
}

#[test]
fn a_cut_between_entities_cannot_be_told_from_a_missing_terminate_line() {
    let model = recovered_from(
        &COMPRESSED[..COMPRESSED.find("D7@").unwrap()],
        "line 12: the file is cut off before its Terminate line",
    );
    assert_eq!(survivors(&model), [1, 3, 5]);
}
