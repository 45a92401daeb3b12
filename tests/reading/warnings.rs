//! How warnings are summed up, and how strict mode refuses them.

use iges::{Model, ReadOptions, WarningKind};

use crate::support::*;

#[test]
fn repeats_are_summed_at_the_first_place() {
    let mut entries = vec![entry("116,1.,2.e0,3.e0;"); 5000];
    entries[0] = entry("116,1.,2.,3.;");
    let regular = String::from_utf8(file(&entries)).unwrap();
    // The quick reader takes the first, and the forgiving one the second.
    for text in [regular.clone(), regular.replace('\n', "\r")] {
        let model = read(text);
        let [warning] = model.warnings() else { panic!("{:?}", model.warnings()) };
        assert_eq!(
            warning.to_string(),
            "line 10005, entity D3, parameter 2: an exponent or Hollerith letter is in lower case (and 4998 more like it)"
        );
        assert_eq!((warning.kind(), warning.count()), (WarningKind::LowerCase, 4999));
        assert_eq!((warning.entity().unwrap().number(), warning.parameter()), (3, Some(2)));
    }
}

#[test]
fn strict_mode_names_the_rule_and_the_place() {
    let text = with_data(19, "116,7.,8,9.125,0;");
    assert_eq!(
        ReadOptions::new().strict(true).from_str::<Model>(&text).unwrap_err().to_string(),
        "line 19, entity D9 (116 Point), parameter 2: an integer is written where a real belongs, or a real where an integer belongs (refused in strict mode)"
    );
}

#[test]
fn many_oddities_at_once_are_each_named() {
    let model = read(include_bytes!("../fixtures/oddities.igs"));
    let mut names: Vec<_> = model.warnings().iter().map(|warning| warning.kind().name()).collect();
    names.sort_unstable();
    assert_eq!(
        names.join(" "),
        "blank-line empty-hollerith hollerith-count leading-text line-length lower-case non-ascii \
         number-kind number-split status-blanks two-digit-year unreadable"
    );
}

#[test]
fn a_warning_is_doubtful_only_where_the_meaning_may_have_changed() {
    use iges::WarningKind::*;
    let name = |text: &[u8]| name_entry([b"406,1,", &hollerith(text)[..], b";"].concat());
    for (entity, kind, is_doubtful) in [
        (entry("116,1.5e0,2.,3.;"), LowerCase, false),
        (entry("116,1,2.,3.,0;"), NumberKind, false),
        (entry("116,1,2,3,0;"), NumberKind, false),
        // It may be 1.5, 2 and 0, from a writer with a decimal comma.
        (entry("116,1,5,2,0,0;"), NumberKind, true),
        (entry("116,1.,2.,3.,0,0,0,0;"), ExtraValues, false),
        (entry("116,1.,2.,3.,0,0,0,4.;"), ExtraValues, true),
        (name("Maß".as_bytes()), NonAscii, false),
        (name(b"Ma\xdf"), NonAscii, true),
        (entry("116,1.,2.,3.,99;"), DanglingPointer, true),
    ] {
        let model = read(file(&[entity]));
        let [warning] = model.warnings() else { panic!("{:?}", model.warnings()) };
        assert_eq!((warning.kind(), warning.is_doubtful()), (kind, is_doubtful));
    }
}

#[test]
fn a_doubtful_case_is_not_hidden_behind_a_harmless_one() {
    let model = read(file(&[entry("116,1.,2.,3.,0,0,0,0;"), entry("116,1.,2.,3.,0,0,0,4.;")]));
    let [warning] = model.warnings() else { panic!() };
    assert_eq!((warning.is_doubtful(), warning.count()), (true, 2));
    assert_eq!(warning.entity().unwrap().number(), 3);
}
