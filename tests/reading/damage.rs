//! Data that is lost or ambiguous: an error, or with recovery the rest under its own numbers.

use iges::WarningKind::*;
use iges::entities::{CompositeCurve, NurbsCurve, Point};
use iges::{ErrorKind, Model, ReadOptions, WriteOptions};

use crate::support::*;

#[test]
fn cut_off_in_the_parameters() {
    let model = recovered_from(
        with_lines(|lines| lines.truncate(16)),
        "line 16, entity D5 (126 Rational B-Spline Curve): the file is cut off before the end of this entity's parameters",
    );
    assert_eq!(survivors(&model), [1, 3]);
    let lost: Vec<_> = model.losses().iter().map(|loss| loss.entity().unwrap().number()).collect();
    assert_eq!(lost, [5, 7, 9]);
    assert_eq!(model.warnings(), []);
}

#[test]
fn cut_off_in_the_directory() {
    let bytes = with_lines(|lines| lines.truncate(7));
    assert_eq!(
        ReadOptions::new().from_slice::<Model>(bytes.as_ref()).unwrap_err().to_string(),
        "line 7: the file is cut off before its first parameter, so there is nothing to recover"
    );
    let model: Model = ReadOptions::new().recover(true).from_slice(bytes.as_ref()).unwrap();
    assert_eq!(model.losses()[0].entity(), iges::EntityId::new(1));
    assert_eq!(survivors(&model), []);
}

#[test]
fn cut_off_in_the_header() {
    let options = ReadOptions::new().recover(true);
    assert_eq!(
        options.from_str::<Model>(&CLEAN[..162]).unwrap_err().to_string(),
        "line 2: the file is cut off before its first entity, so there is nothing to recover"
    );
}

#[test]
fn cut_off_and_filled_with_nuls() {
    let text = format!("{}{}", &CLEAN[..81 * 18 + 9], "\0".repeat(4096));
    assert!(refusal(&text).message().starts_with("the file is cut off"));
    assert_eq!(survivors(&recovered(text)), [1, 3, 5, 7]);
}

#[test]
fn any_one_lost_line_loses_just_its_entity() {
    let owners = [1, 1, 3, 3, 5, 5, 7, 7, 9, 9, 1, 3, 5, 5, 7, 9];
    for (at, owner) in (3..).zip(owners) {
        let text = with_lines(|lines| drop(lines.remove(at)));
        assert_eq!(refusal(&text).kind(), ErrorKind::Damaged, "line {}", at + 1);
        let others: Vec<u32> = [1, 3, 5, 7, 9].into_iter().filter(|&id| id != owner).collect();
        assert_eq!(survivors(&recovered(text)), others, "line {}", at + 1);
    }
}

#[test]
fn swapped_lines_are_never_misread() {
    for at in 1..19 {
        let text = with_lines(|lines| lines.swap(at, at + 1));
        assert_eq!(refusal(&text).kind(), ErrorKind::Damaged, "line {}", at + 1);
        let model = recovered(text);
        assert!(survivors(&model).len() >= 3, "line {}: {:?}", at + 1, model.losses());
    }
}

#[test]
fn a_run_of_foreign_lines_is_one_loss() {
    let text = with_lines(|lines| lines.insert(15, "[message clipped]\n".repeat(3).trim().into()));
    let model = recovered_from(
        text,
        "line 16: the line has no section letter in column 73: \"[message clipped]\"",
    );
    assert_eq!((survivors(&model), model.losses().len()), (vec![1, 3, 5, 7, 9], 1));
}

#[test]
fn lines_wrapped_by_a_mailer() {
    let text = with_lines(|lines| lines[18].insert(72, '\n'));
    assert_eq!(refusal(&text).kind(), ErrorKind::Damaged);
    assert_eq!(survivors(&recovered(text)), [1, 3, 5, 7]);
}

#[test]
fn a_line_break_in_the_terminate_line_means_the_same_to_both_readers() {
    let text = overtyped(20, 36, "x\n");
    assert_eq!(refusal(&text).message(), refusal(text.replace('\n', "\r")).message());
}

#[test]
fn two_files_in_one() {
    let model = recovered_from(
        CLEAN.repeat(2),
        "line 21: another IGES file follows the Terminate line; split the two",
    );
    assert_eq!(model, read(CLEAN));
}

#[test]
fn a_decimal_comma() {
    let model = recovered_from(
        with_data(14, "110,1,5,20,0,0,5,100000,0,3,0,24,0,0,1,7;"),
        "line 14, entity D1 (110 Line), parameter 1: the record has 9 values too many, and 1,5 looks like one number with a decimal comma; export the file again with a decimal point",
    );
    assert_eq!(survivors(&model), [3, 5, 7, 9]);
}

#[test]
fn decimal_commas_in_each_style_and_form() {
    for record in [
        "110,1,,2,,3,,4,,5,,6,;",
        "110,0,,0,,0,,10,5,0,,0,;",
        "110,0,000,0,000,0,000,0,000,0,000,0,000;",
        "110,1,5E+00,2,0E+01,5,0E-01,1,0E+05,3,0E+00,2,4E+01;",
        "110,-0,5,2,25,3,0,1,75,1,25,0,0;",
        "100,0,0,1,5,2,5,4,5,2,5,4,5,2,5;",
    ] {
        let compressed = replaced(COMPRESSED, "110,1.5,20.,0.5,100000.,3.,24.,0,1,7;", record)
            .replace("@1_110", &format!("@1_{}", &record[..3]));
        for text in [file(&[entry(record)]), compressed.into()] {
            let outcome = iges::from_slice::<Model>(&text);
            assert!(
                outcome.is_err_and(|error| error.message().contains("decimal comma")),
                "{record}"
            );
        }
    }
}

#[test]
fn a_decimal_comma_between_other_delimiters() {
    let text = WriteOptions::new().delimiters('/', ';').to_string(&read(CLEAN)).unwrap();
    assert_eq!(
        read(replaced(&text, "9.125", "9,125")).get(id::<Point>(9)).unwrap_err().message(),
        "expected a real, found \"9,125\""
    );
}

#[test]
fn a_pointer_to_nowhere_spoils_only_its_entity() {
    for pointer in [2, 5, 9_999_999] {
        let text = file(&[entry("116,1.,2.,3.;"), entry(format!("102,2,1,{pointer};"))]);
        let model = read_warned(text, &[(DanglingPointer, 9)]);
        assert_eq!(model.get(id::<Point>(1)).unwrap().position, [1.0, 2.0, 3.0]);
        assert_eq!(
            model.get(id::<CompositeCurve>(3)).unwrap_err().to_string(),
            format!(
                "line 9, entity D3 (102 Composite Curve), parameter 3 (segments): the pointer to D{pointer} leads to no entity"
            )
        );
    }
}

#[test]
fn a_matrix_pointer_to_nowhere() {
    for (text, line) in
        [(overtyped(8, 49, "      11"), 16), (replaced(COMPRESSED, "@7_3", "@7_11"), 11)]
    {
        let model = read_warned(text, &[(DanglingPointer, line)]);
        let error = model.get(id::<NurbsCurve>(5)).unwrap_err();
        assert_eq!(error.message(), "the pointer to D11 leads to no entity");
    }
}

#[test]
fn a_recovered_model_is_written_whole_with_the_same_numbers() {
    let model = recovered(with_lines(|lines| drop(lines.remove(15))));
    assert_eq!(survivors(&read_warned(iges::to_vec(&model).unwrap(), &[])), [1, 3, 7, 9]);
}
