//! The spellings of numbers and strings.

use iges::WarningKind::*;
use iges::entities::{Line, NurbsCurve};
use iges::{ErrorKind, Param};

use crate::support::*;

fn line_of(parameters: &str) -> String {
    with_data(14, &format!("110,{parameters},0,1,7;"))
}

#[test]
fn legal_spellings_of_reals() {
    assert_clear(line_of("1.5D0,2.D+1,.5,1E5,+3.,   240.E-1"), &[]);
    assert_clear(with_data(14, "110,1.5,20.,0.5,100000.,3.,24.,0,+1,007;"), &[]);
}

#[test]
fn a_whole_real_that_needs_all_64_bits() {
    let model = read(file(&[entry("5001,9999999999999999991.,9.223372036854775808E18;")]));
    assert_eq!(record(&model, 1).params, [1e19, 2f64.powi(63)].map(Param::Real));
}

#[test]
fn lower_case_exponents() {
    assert_clear(line_of("1.5,2.d1,0.5,1e5,3.,24."), &[(LowerCase, 14)]);
}

#[test]
fn an_integer_for_a_real() {
    let text = line_of("1.5,20.,0.5,100000.,+3,24");
    assert_clear(&text, &[(NumberKind, 14)]);
    assert_eq!(read(text).get(id::<Line>(1)).unwrap().end, [1e5, 3.0, 24.0]);
}

#[test]
fn a_real_for_an_integer() {
    let first = "126,2.0,2.,1,0,1,0,0.,0.,0.,1.,1.,1.,1.,1.,1.,,,,12.25,8.125,";
    let model = read_warned(with_data(16, first), &[(NumberKind, 16)]);
    assert_eq!(model.get(id::<NurbsCurve>(5)).unwrap(), read(CLEAN).get(id(5)).unwrap());
}

#[test]
fn a_fraction_for_an_integer_is_not_rounded() {
    let first = "126,2,1.5,1,0,1,0,0.,0.,0.,1.,1.,1.,1.,1.,1.,,,,12.25,8.125,";
    let error = read(with_data(16, first)).get(id::<NurbsCurve>(5)).unwrap_err();
    assert_eq!((error.kind(), error.parameter()), (ErrorKind::Mismatch, Some(2)));
}

#[test]
fn blanks_after_or_inside_a_number() {
    assert_clear(line_of("1.5 ,20.,0.5,100000.,3.,24."), &[(NumberBlanks, 14)]);
    assert_clear(line_of("1.5,+ 2.E 1,0.5,100 000.,3.,24."), &[(NumberBlanks, 14)]);
}

#[test]
fn a_number_split_over_lines() {
    let start = format!("110,1.,2.,3.,4.,5.,{:>45}", "-12.3");
    for record in [&format!("{start}75E1;"), "110,1.,2.,3.,4.,5.,-12.375E\n1;"] {
        let model = read_warned(file(&[entry(record)]), &[(NumberSplit, 6)]);
        assert_eq!(model.get(id::<Line>(1)).unwrap().end, [4.0, 5.0, -123.75]);
    }
}

#[test]
fn what_is_no_number_is_kept_and_never_read_as_one() {
    for word in ["NaN", "1.#INF", "1.E999", "********", "1.5E"] {
        let model = read_warned(line_of(&format!("1.5,{word},0.5,1.,3.,24.")), &[(Unreadable, 14)]);
        assert_eq!(record(&model, 1).params[1], Param::Verbatim(word.into()));
        assert_eq!(
            model.get(id::<Line>(1)).unwrap_err().to_string(),
            format!(
                "line 14, entity D1 (110 Line), parameter 2 (start): expected a real, found {word:?}"
            )
        );
    }
}

#[track_caller]
fn name_in(record_text: &str, warnings: &[(iges::WarningKind, usize)]) -> Param {
    record(&read_warned(file(&[name_entry(record_text)]), warnings), 1).params.remove(1)
}

#[test]
fn a_string_holds_delimiters_and_blanks() {
    assert_eq!(name_in("406,1,9H ,;3Ha;, ;", &[]), text(" ,;3Ha;, "));
}

#[test]
fn a_string_over_several_lines() {
    for length in 50..200 {
        let name: String = "one, two; ".chars().cycle().take(length).collect();
        assert_eq!(name_in(&format!("406,1,{length}H{name};"), &[]), text(&name));
    }
}

#[test]
fn a_count_of_zero() {
    let model = read_warned(file(&[name_entry("406,1,0H;")]), &[(EmptyHollerith, 6)]);
    assert_eq!(model.get(id::<iges::entities::Name>(1)).unwrap().name, "");
    assert_eq!(read(iges::to_vec(&model).unwrap()), model);
}

#[test]
fn a_count_split_from_its_text() {
    assert_eq!(name_in(&format!("406,1,{:>58}name;", "4H"), &[]), text("name"));
    assert_eq!(name_in("406,1,4\nHname;", &[(HollerithSplit, 6)]), text("name"));
    let in_digits = format!("406,1,{:>58}0Hten--bytes;", "1");
    assert_eq!(name_in(&in_digits, &[(HollerithSplit, 6)]), text("ten--bytes"));
}

#[test]
fn a_count_in_characters() {
    let warnings = [(HollerithCount, 6), (NonAscii, 6)];
    assert_eq!(name_in("406,1,7HGehäuse,0,0;", &warnings), text("Gehäuse"));
    assert_eq!(name_in("406,1,4H支架,左;", &warnings), text("支架,左"));
}

#[test]
fn columns_counted_in_characters() {
    let model = read_warned(
        replaced(CLEAN, "left, upper", "Träger, süd"),
        &[(LineLength, 18), (HollerithCount, 18), (NonAscii, 18)],
    );
    assert_eq!(model.name(id::<Line>(1)).unwrap(), "Träger, süd");
}

#[test]
fn a_wrong_count_on_the_last_string_is_clear() {
    for count in [2, 5, 30, 900] {
        assert_eq!(name_in(&format!("406,1,{count}Hname;"), &[(HollerithCount, 6)]), text("name"));
    }
}

#[test]
fn a_wrong_count_before_more_delimiters_is_ambiguous() {
    let model = recovered_from(
        replaced(CLEAN, "11Hleft", "10Hleft"),
        "line 18, entity D7 (406 Name), parameter 2: the string \"left, upper;\" has the Hollerith count 10, which does not end at a delimiter",
    );
    assert_eq!(survivors(&model), [1, 3, 5, 9]);
}

#[test]
fn a_control_character_is_kept() {
    let model = read_warned(file(&[name_entry("406,1,3Ha\x07b;")]), &[(ControlCharacter, 6)]);
    assert!(iges::to_string(&model).unwrap().contains("406,1,3Ha\x07b;"));
}
