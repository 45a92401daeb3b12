//! The Global section, which holds the unit.

use iges::WarningKind::{self, *};
use iges::{Header, Unit};

use crate::support::*;

fn file_of(global: &str) -> Vec<u8> {
    file_with(global, &[entry("116,1.,2.,3.;")])
}

/// One change to the usual Global record. Its first line is then short enough to grow.
#[track_caller]
fn changed(from: &str, to: &str) -> Vec<u8> {
    file_of(&replaced(&GLOBAL["1H,,1H;".len()..], from, to).replacen(',', ",,", 1))
}

#[track_caller]
fn header(from: &str, to: &str, warnings: &[(WarningKind, usize)]) -> Header {
    read_warned(changed(from, to), warnings).header().clone()
}

#[test]
fn twenty_four_parameters_or_fewer() {
    assert_eq!(header("11,0,,;", "11,0;", &[]), header("11,0,,;", "11,0,,;", &[]));
    let short = header(",100.,3HAda,4HAcme,11,0,,;", ";", &[]);
    assert_eq!((short.unit(), short.resolution(), short.author()), (Unit::Millimeter, 1e-6, ""));
    let shorter =
        read_warned(file_of(",,1Ha,1Hb,1Hc,1Hd,32,38,6,308,15,,1.,6,1HM;"), &[(GlobalMissing, 2)]);
    assert_eq!(shorter.header().unit(), Unit::Meter);
}

#[test]
fn more_than_twenty_six_parameters() {
    let usual = header("11,0,,;", "11,0;", &[]);
    assert_eq!(header("11,0,,;", "11,0,,,,,;", &[]), usual);
    assert_eq!(header("11,0,,;", "11,0,,,1Hx;", &[(GlobalExtra, 3)]), usual);
}

#[test]
fn required_parameters_that_are_empty() {
    let model = read_warned(changed("7Hbracket,11Hbracket.igs", ","), &[(GlobalMissing, 2)]);
    assert_eq!((model.header().product(), model.header().unit()), ("", Unit::Millimeter));
    assert_eq!(
        model.warnings()[0].to_string(),
        "line 2, parameter 3 (Global product): a required Global parameter is empty (and 1 more like it)"
    );
}

#[test]
fn two_digit_years() {
    let year = |date, warnings| header("15H20240102", date, warnings).date().unwrap().ymd();
    assert_eq!(year("13H970102", &[]), (1997, 1, 2));
    assert_eq!(year("13H240102", &[(TwoDigitYear, 3)]), (2024, 1, 2));
}

#[test]
fn a_malformed_date() {
    assert_eq!(header("15H20240102.030405", "10H02/01/2024", &[(Date, 3)]).date(), None);
}

#[test]
fn the_flag_rules_over_the_unit_name() {
    assert_eq!(header("2,2HMM", "1,2HMM", &[(UnitConflict, 2)]).unit(), Unit::Inch);
    assert_eq!(header("2,2HMM", "2,4HINCH", &[(UnitConflict, 2)]).unit(), Unit::Millimeter);
}

#[test]
fn the_name_rules_where_the_flag_names_no_unit() {
    assert_eq!(header("2,2HMM", "3,2HMM", &[]).unit(), Unit::Millimeter);
    assert_eq!(header("2,2HMM", ",2HMM", &[(UnitFlag, 2)]).unit(), Unit::Millimeter);
    assert_eq!(header("2,2HMM", ",", &[]).unit(), Unit::Inch);
    assert_eq!(header("2,2HMM", "3,3HELL", &[(UnitUnknown, 2)]).unit_name(), "ELL");
}

#[test]
fn a_unit_that_is_left_to_a_missing_name_can_be_written() {
    let model = read_warned(changed("2,2HMM", "3,"), &[(UnitUnknown, 2)]);
    assert_eq!(read(iges::to_vec(&model).unwrap()).header().unit(), Unit::Other);
}

#[test]
fn a_wrong_count_is_clear_if_the_unit_is_still_in_place() {
    let usual = header("11,0,,;", "11,0;", &[]);
    for count in ["8", "12", "14", "400"] {
        assert_eq!(
            header("11Hbracket", &format!("{count}Hbracket"), &[(HollerithCount, 2)]),
            usual
        );
    }
}

#[test]
fn a_string_with_no_count() {
    assert_eq!(header("4HDemo", "Demo", &[(Unreadable, 2), (GlobalKind, 2)]).system(), "Demo");
}

#[test]
fn a_missing_parameter_puts_the_unit_in_doubt() {
    let model = recovered_from(
        changed("3H1.0,", ""),
        "line 2: the Global parameters are out of position, so the unit is in doubt: parameter 12 (receiver_product) should be a string, but is 1.0",
    );
    assert_eq!((model.header().unit(), model.header().product()), (Unit::Millimeter, "bracket"));
    assert!(
        model.losses()[0]
            .message()
            .ends_with("a unit flag and name that agree were used, with a scale of 1")
    );
    assert_eq!(model.len(), 1);
}

#[test]
fn a_decimal_comma_in_the_scale() {
    recovered_from(
        changed(",1.,2,", ",1,0,2,"),
        "line 2: the Global parameters are out of position, so the unit is in doubt: parameter 15 (unit_name) should be a string, but is 2 (the scale may have a decimal comma)",
    );
}

#[test]
fn recovery_does_not_guess_a_unit() {
    let model = recovered_from(
        changed("3H1.0,", "3H1.0;"),
        "line 2: the Global parameters are out of position, so the unit is in doubt: the record ends at parameter 6, before the unit",
    );
    assert_eq!(model.header().unit().millimeters(), None);
}

#[test]
fn a_recovered_header_reads_back_the_same() {
    let model = recovered(changed("3H1.0,", "0H;"));
    let header = model.header().clone().with_date(iges::Date::new(2024, 1, 2, 3, 4, 5).unwrap());
    assert_eq!(read(iges::to_vec(&iges::Model::new(header.clone())).unwrap()).header(), &header);
}

#[test]
fn no_global_section() {
    let model = recovered_from(
        with_lines(|lines| drop(lines.drain(1..3))),
        "line 2: the Global section is missing, so the unit is unknown",
    );
    assert_eq!(model.header().unit().millimeters(), None);
    assert_eq!(survivors(&model), [1, 3, 5, 7, 9]);
}
