//! `fix`, and the check before writing. The planted cases run `fix` too.

use iges::check::fix;
use iges::{ErrorKind, Header, Model, WriteOptions};

use crate::support::{assert_sound, file, model, read};

fn changes(model: &mut Model) -> Vec<String> {
    fix(model).iter().map(|change| format!("{}: {}", change.rule(), change.message())).collect()
}

#[test]
fn each_change_is_listed_and_the_rest_of_the_record_stays() {
    let curve = |flags: &str, tail: &str| {
        format!("126,1,1,0,{flags},0,0.,0.,1.,1.,1.,1.,0.,,0.,9.,0.,0.,0.,1.,0.,0.,0.,{tail},1,7")
    };
    let rest = "402,1,1 @form=1 / 402,2,1,1 @form=14 / 406,1,1Ha @form=15";
    let mut mended = model(&format!("{} @color=3 / {rest}", curve("1,0", "0")));
    assert_eq!(
        changes(&mut mended),
        [
            "subordinate-switch: changed the subordinate switch from 0 to 2",
            "missing-back-pointer: added a back-pointer to D3",
            "missing-back-pointer: added a back-pointer to D5",
            "spline-flag: changed polynomial from 0 to 1",
            "spline-flag: changed closed from 1 to 0",
        ]
    );
    assert_eq!(mended, model(&format!("{} @color=3 status=20000 / {rest}", curve("0,1", "2,3,5"))));
}

#[test]
fn dates_keep_their_meaning_where_they_have_one() {
    for date in ["  13H240102.030405", "15H20240102:030405", "  13H240102:030405"] {
        let mut model = read(file("116,0.,0.,0.,0").replace("15H20240102.030405", date));
        assert_eq!(fix(&mut model).len(), 1);
        assert_eq!(model.header().date().unwrap().to_string(), "2024-01-02 03:04:05");
        assert_sound(&model);
    }
    let mut model = read(file("116,0.,0.,0.,0").replace("20240102.030405", "01/02/03 040506"));
    assert_eq!(fix(&mut model).len(), 1);
    assert!(model.header().date().unwrap().ymd().0 > 2003);
}

#[test]
fn what_has_two_answers_is_left() {
    let unit_conflict = file("116,0.,0.,0.,0").replace("2HMM", "2HIN");
    let arc_off_its_circle = file("100,0.,0.,0.,10.,0.,0.,12.");
    let perhaps_owned = file("116,0.,0.,0.,0 @status=10000 / 5001,1");
    for text in [unit_conflict, arc_off_its_circle, perhaps_owned] {
        let mut model = read(&text);
        assert_eq!(fix(&mut model), []);
        assert_eq!(model, read(&text));
    }
}

#[test]
fn writing_refuses_an_error_with_its_place() {
    let faulty = model("116,0.,0.,0.,0 / 100,0.,0.,0.,10.,0.,0.,12. / 158,0.,0.,0.,0.");
    let mut out = Vec::new();
    let error = WriteOptions::new().check(true).to_writer(&mut out, &faulty).unwrap_err();
    assert_eq!((error.kind(), error.line()), (ErrorKind::Check, Some(11)));
    assert_eq!(error.entity().unwrap().number(), 3);
    let ending = "(refused for `arc-radius`, and 1 more that `iges::check` lists)";
    assert!(error.message().ends_with(ending), "{error}");
    assert!(out.is_empty());
    assert!(WriteOptions::new().to_vec(&faulty).is_ok());
}

#[test]
fn writing_checks_typed_values_and_lets_warnings_and_old_losses_pass() {
    let options = WriteOptions::new().check(true);
    let sphere = |radius: f64| iges::entities::Sphere { radius, center: [0.0; 3], transform: None };
    assert_eq!(options.to_string(&sphere(-1.0)).unwrap_err().kind(), ErrorKind::Check);
    assert!(options.to_string(&sphere(1.0)).is_ok());

    let recovered = read(file("116,0.,0.,0.,0 / 116,7.,0.,0.").replace("7.,0.,0.;", "7.,      "));
    assert!(iges::check(&recovered).has_errors());
    assert!(options.to_string(&recovered).is_ok());
}

#[test]
fn a_streaming_writer_refuses_the_option() {
    let outcome = WriteOptions::new().check(true).writer(Vec::new(), Header::default());
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn the_child_of_a_broken_pointer_keeps_its_status() {
    let line = "110,0.,0.,0.,1.,0.,0. @status=10000";
    assert_eq!(changes(&mut model(&format!("{line} / 102,1,9"))), [""; 0]);
    assert_eq!(changes(&mut model(line)).len(), 1);
}
