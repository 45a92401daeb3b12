//! What is read although it is not as the standard has it, and what fails.

use std::f64::consts::FRAC_PI_2;

use iges::entities::*;
use iges::{Entity, Model, Param, Record, Ref};

use crate::notation::{add, read};

#[test]
fn an_early_record_delimiter_gives_the_defaults() {
    let block: Block = read(150, 0, "1.,2.,3.").unwrap();
    assert_eq!(
        (block.corner, block.x_axis, block.z_axis),
        ([0.0; 3], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0])
    );
    assert_eq!(read::<SubfigureInstance>(408, 0, "$figure").unwrap().scale, 1.0);
}

#[test]
fn defaults_apply_to_each_component_and_not_to_an_explicit_zero() {
    assert_eq!(read::<Cylinder>(154, 0, "1.,2.,,,,1.,,").unwrap().axis, [1.0, 0.0, 1.0]);
    assert_eq!(read::<Cylinder>(154, 0, "1.,2.,,,,1.,,0.").unwrap().axis, [1.0, 0.0, 0.0]);
    let style = &read::<GeneralNote>(212, 0, "1,1,1.,1.,,,,,,,,,'x").unwrap().strings[0].style;
    assert_eq!((style.font, style.slant), (Font::Standard, FRAC_PI_2));
}

#[test]
fn a_network_instance_scales_alike_unless_told_otherwise() {
    let instance: NetworkInstance = read(420, 0, "$component,0.,0.,0.,2.,,3.").unwrap();
    assert_eq!([instance.scale_x, instance.scale_y, instance.scale_z], [2.0, 2.0, 3.0]);
}

#[test]
fn an_integer_may_stand_for_a_real_and_a_whole_real_for_an_integer() {
    assert_eq!(read::<Point>(116, 0, "1,-2,3").unwrap().position, [1.0, -2.0, 3.0]);
    assert_eq!(read::<DefinitionLevels>(406, 1, "2.,5.,7").unwrap().levels, [5, 7]);
}

#[test]
fn a_curve_may_lack_its_normal() {
    let curve: NurbsCurve =
        read(126, 0, "1,1,0,0,1,0,0.,0.,2.,2.,1.,1.,0.,0.,0.,1.,1.,1.,0.,2.").unwrap();
    assert_eq!((curve.range, curve.normal), ([0.0, 2.0], [0.0; 3]));
}

#[test]
fn a_surface_without_ranges_takes_those_of_its_knots() {
    let text =
        "1,1,1,1,0,0,1,0,0,1.,2.,3.,4.,5.,6.,7.,8.,1.,1.,1.,1.,0.,0.,0.,1.,0.,0.,0.,1.,0.,1.,1.,0.";
    let surface: NurbsSurface = read(128, 0, text).unwrap();
    assert_eq!((surface.range_u, surface.range_v), ([2.0, 3.0], [6.0, 7.0]));
}

#[test]
fn extra_values_at_the_end_are_passed_over() {
    assert_eq!(read::<Line>(110, 0, "0.,0.,0.,1.,2.,3.,9.5,'more").unwrap().end, [1.0, 2.0, 3.0]);
}

#[test]
fn an_unknown_code_is_held() {
    assert_eq!(
        read::<CurveOnSurface>(142, 0, "9,$patch,0,$arc,1").unwrap().creation,
        CurveCreation::Other(9)
    );
}

#[test]
fn an_unknown_type_or_form_is_raw() {
    for (entity_type, form) in [(5123, 0), (110, 9), (621, 0)] {
        let Entity::Raw(record) = read(entity_type, form, "1,2.5,'x").unwrap() else {
            panic!("typed")
        };
        assert_eq!(record.params, [Param::Integer(1), Param::Real(2.5), Param::Text("x".into())]);
    }
}

#[test]
fn a_misfit_fails_alone_and_is_written_back_unchanged() {
    let mut model = Model::default();
    let misfit = add(&mut model, 126, 0, "1,1,0,0,1,0,0.,0.,'one,1.,1.,1.,0.,0.,0.,1.,1.,1.,0.,1.");
    add(&mut model, 116, 0, "1.,2.,3.,0");
    let back: Model = iges::from_str(&iges::to_string(&model).unwrap()).unwrap();

    let results: Vec<_> = back.iter::<Entity>().collect();
    let error = results[0].as_ref().unwrap_err();
    assert_eq!(
        (error.entity(), error.parameter(), error.field()),
        (Some(misfit), Some(9), Some("knots"))
    );
    assert!(error.to_string().ends_with("entity D1 (126 Rational B-Spline Curve), parameter 9 (knots): expected a real, found the string \"one\""), "{error}");
    assert!(matches!(results[1], Ok((_, Entity::Point(_)))));
    let raw = Ref::<Record>::new(misfit);
    assert_eq!(back.get(raw).unwrap(), model.get(raw).unwrap());
}

#[test]
fn a_list_that_the_record_cuts_short_is_an_error() {
    let error = read::<VertexList>(502, 1, "2,1.,2.,3.,4.,5.").unwrap_err();
    assert_eq!((error.parameter(), error.field()), (Some(1), Some("vertices")));
}
