//! Doubtful geometry is read as it stands: the reader mends nothing and rounds nothing.

use iges::Model;
use iges::entities::{
    CurveOnSurface, Line, NurbsCurve, RevolvedSurface, Transform, TrimmedSurface,
};

use crate::support::*;

const PLANE: &str = "108,0.,0.,1.,0.,0,0.,0.,0.,0.;";
const LINE: &str = "110,0.,0.,0.,1.,0.,0.;";

#[track_caller]
fn model(records: &[&str]) -> Model {
    read_warned(file(&records.iter().map(entry).collect::<Vec<_>>()), &[])
}

#[track_caller]
fn spline(knots: &str, range_and_normal: &str) -> NurbsCurve {
    let record = format!("126,1,1,1,0,1,0,{knots},1.,1.,\n0.,0.,0.,1.,0.,0.,{range_and_normal};");
    model(&[&record]).get(id(1)).unwrap()
}

#[test]
fn a_planar_spline_with_a_zero_normal() {
    let spline = spline("0.,0.,1.,1.", "0.,1.,0.,0.,0.");
    assert_eq!((spline.planar, spline.normal), (true, [0.0; 3]));
}

#[test]
fn unclamped_knots() {
    assert_eq!(spline("-1.,0.,1.,2.", "0.,1.,0.,0.,1.").knots, [-1.0, 0.0, 1.0, 2.0]);
}

#[test]
fn a_range_inside_the_knots() {
    assert_eq!(spline("0.,0.,1.,1.", "0.25,0.75,0.,0.,1.").range, [0.25, 0.75]);
}

#[test]
fn a_gap_in_a_loop() {
    let model = model(&[LINE, "110,1.000001,0.,0.,0.,1.E-6,0.;", "102,2,1,3;"]);
    let back: Line = model.get(id(3)).unwrap();
    assert_eq!((back.start, back.end), ([1.000001, 0.0, 0.0], [0.0, 1e-6, 0.0]));
}

#[test]
fn a_full_turn_a_hair_over_two_pi() {
    let model = model(&[LINE, LINE, "120,1,3,0.,6.28318530718059;"]);
    let surface: RevolvedSurface = model.get(id(5)).unwrap();
    assert_eq!(surface.end_angle, 6.283_185_307_180_59);
}

#[test]
fn a_trimmed_surface_with_no_outer_boundary() {
    let face: TrimmedSurface = model(&[PLANE, "144,1,0,0,0;"]).get(id(3)).unwrap();
    assert_eq!((face.surface, face.outer, face.holes), (id(1), None, vec![]));
}

#[test]
fn a_curve_on_a_surface_with_one_of_its_two_curves() {
    let model = model(&[PLANE, LINE, "142,0,1,3,0,1;", "142,0,1,0,3,2;"]);
    let curves = |number| {
        let curve: CurveOnSurface = model.get(id(number)).unwrap();
        (curve.parameter_curve, curve.model_curve)
    };
    assert_eq!([curves(5), curves(7)], [(Some(id(3)), None), (None, Some(id(3)))]);
}

#[test]
fn a_matrix_that_scales() {
    let model = model(&["124,25.4,0.,0.,1.,0.,2.,0.,2.,0.,0.,-3.,3.;"]);
    assert_eq!(
        model.get(id::<Transform>(1)).unwrap().rows,
        [[25.4, 0.0, 0.0, 1.0], [0.0, 2.0, 0.0, 2.0], [0.0, 0.0, -3.0, 3.0]]
    );
}
