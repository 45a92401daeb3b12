//! Records that are shorter, longer or stranger than their layout.

use iges::WarningKind::*;
use iges::entities::{Line, NurbsCurve, NurbsSurface};
use iges::{Model, Param};

use crate::support::*;

#[track_caller]
fn rewritten(model: &Model) -> String {
    let text = iges::to_string(model).unwrap();
    assert_eq!(&read(&text), model);
    text
}

#[test]
fn a_spline_without_its_normal() {
    let model = read_warned(with_data(17, "0.,25.,0.,0.,0.,1.;"), &[]);
    let clean: NurbsCurve = read(CLEAN).get(id(5)).unwrap();
    assert_eq!(model.get(id::<NurbsCurve>(5)).unwrap(), NurbsCurve { normal: [0.0; 3], ..clean });
}

#[test]
fn a_surface_without_its_ranges_spans_its_knots() {
    let patch = "128,1,1,1,1,0,0,1,0,0,2.,2.,3.,3.,5.,5.,8.,8.,1.,1.,1.,1.,\n\
                 0.,0.,0.,1.,0.,0.,0.,1.,0.,1.,1.,0.;";
    let surface: NurbsSurface = read_warned(file(&[entry(patch)]), &[]).get(id(1)).unwrap();
    assert_eq!((surface.range_u, surface.range_v), ([2.0, 3.0], [5.0, 8.0]));
}

#[test]
fn extra_values_are_kept() {
    let model = read_warned(file(&[entry("110,1.,2.,3.,4.,5.,6.,7.5,1Hx;")]), &[(ExtraValues, 6)]);
    assert_eq!(model.get(id::<Line>(1)).unwrap().end, [4.0, 5.0, 6.0]);
    assert!(rewritten(&model).contains("6.,7.5,1Hx;"));
}

#[test]
fn whole_numbers_with_padding_are_no_decimal_commas() {
    for record in ["110,1,2,3,4,5,6,0,0;", "110,1,2,3,4,5,6,0,0,0;"] {
        assert_eq!(read(file(&[entry(record)])).get(id::<Line>(1)).unwrap().end, [4.0, 5.0, 6.0]);
    }
}

#[test]
fn comments_are_kept() {
    let entries = [entry("116,1.,2.,3.; 1,2;3H\nand a second line"), entry("116,4.,5.,6.;note")];
    let model = read_warned(file(&entries), &[]);
    assert_eq!(record(&model, 1).params, [1.0, 2.0, 3.0].map(Param::Real));
    let comment = record(&model, 1).comment;
    assert!(comment.as_str().starts_with("1,2;3H ") && comment.as_str().ends_with("second line"));
    assert!(rewritten(&model).contains("6.;note"));
}

#[test]
fn private_types_and_forms_are_kept() {
    let property = Entry { form: 5555, ..entry("406,2,1.5,1Hx;") };
    let model = read_warned(file(&[entry("5001,7,,2.5,2Hab;"), property]), &[]);
    assert_eq!(
        record(&model, 1).params,
        [Param::Integer(7), Param::Empty, Param::Real(2.5), text("ab")]
    );
    assert_eq!(record(&model, 3).directory.form(), 5555);
    assert!(rewritten(&model).contains("5001,7,,2.5,2Hab;"));
}

#[test]
fn a_macro_ends_at_its_last_statement() {
    let program = "306,MACRO,621,X;LET Z=3Ha;b;ENDM;";
    let model = read_warned(file(&[entry(program)]), &[]);
    let statements = ["MACRO,621,X", "LET Z=3Ha;b", "ENDM"];
    assert_eq!(record(&model, 1).params, statements.map(|text| Param::Verbatim(text.into())));
    assert!(rewritten(&model).contains(program));
}
