//! Which findings a receiver will not notice.

use iges::check::Rule::{self, *};

use crate::support::{file, model, read};

fn is_formality(model: &iges::Model, rule: Rule) -> bool {
    let report = iges::check(model);
    let finding = report.findings().iter().find(|finding| finding.rule() == rule);
    finding.unwrap_or_else(|| panic!("no {rule} in {report}")).is_formality()
}

#[test]
fn a_flag_is_a_formality_unless_it_may_change_what_is_imported() {
    let line = "110,0.,0.,0.,9.,0.,0.";
    let spline = |flags: &str, weight: &str| {
        format!("126,1,1,{flags},0.,0.,1.,1.,1.,{weight},0.,0.,0.,9.,0.,0.,0.,1.,0.,0.,0.")
    };
    for (records, rule, expected) in [
        (format!("{line} / 402,1,1 @form=7"), SubordinateSwitch, true),
        (format!("{line} @status=10000"), SubordinateSwitch, false),
        (format!("{line} / 102,1,1"), SubordinateSwitch, false),
        ("314,1.,2.,3.".to_owned(), UseFlag, true),
        (format!("{line} @status=10500 / 102,1,1"), UseFlag, false),
        (format!("{line} / 402,1,1 @form=1"), MissingBackPointer, true),
        (spline("0,0,0,0", "1."), SplineFlag, true),
        (spline("0,0,1,0", "1.001"), SplineFlag, false),
        (format!("{line},0,0,0"), Reading(iges::WarningKind::ExtraValues), true),
        (format!("{line},0,0,2.5"), Reading(iges::WarningKind::ExtraValues), false),
    ] {
        assert_eq!(is_formality(&model(&records), rule), expected, "{records}");
    }
}

#[test]
fn a_fault_of_the_text_is_a_formality_unless_another_reader_may_stumble() {
    use iges::WarningKind::*;
    let sound = file("116,1.5E0,2.5,3.5,0");
    for (text, kind, expected) in [
        (sound.replace("1.5E0", "1.5e0"), LowerCase, true),
        (sound.replace("15H2024", "  13H24"), TwoDigitYear, true),
        (sound.replace("3Hsys", "     "), GlobalMissing, true),
        (sound.replace("1.E-6", "     "), GlobalMissing, false),
        (format!("\u{feff}{sound}"), ByteOrderMark, false),
        (sound.replace("2HMM", "2HIN"), UnitConflict, false),
    ] {
        assert_eq!(is_formality(&read(text), Reading(kind)), expected, "{kind}");
    }
}
