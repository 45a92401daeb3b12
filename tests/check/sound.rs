//! What the writer makes of sound values has no finding at all.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, PI, TAU};

use iges::entities::*;
use iges::{Color, EntityId, Hierarchy, IgesEntity, Model, Placement, Ref};
use serde::Serialize;

use crate::support::{assert_sound, read};

/// Checks the model, and the file that it makes.
#[track_caller]
fn assert_sound_both_ways(model: &Model) {
    assert_sound(model);
    assert_sound(&read(iges::to_vec(model).unwrap()));
}

fn dress(model: &mut Model, id: impl Into<EntityId> + Copy, name: &str) {
    model.set_name(id, name).unwrap();
    model.set_color(id, Color::rgb(255, 128, 0)).unwrap();
    model.set_level(id, 4).unwrap();
    model.edit_directory(id, |entry| entry.set_hierarchy(Hierarchy::Children)).unwrap();
}

fn line(model: &mut Model, start: [f64; 3], end: [f64; 3]) -> Ref<Curve> {
    model.add(&Line::new(start, end).unwrap()).unwrap().into()
}

fn composite(model: &mut Model, curves: &[Ref<Curve>]) -> Ref<Curve> {
    model.add(&CompositeCurve::new(curves.iter().copied()).unwrap()).unwrap().into()
}

/// An arc about the origin, in the plane at this height along `normal`, from the x axis.
fn arc(model: &mut Model, normal: [f64; 3], height: f64, angles: [f64; 2]) -> Ref<Curve> {
    let arc = CircularArc::new([0.0, 0.0, height], 5.0, angles).unwrap();
    let id = model.add(&arc).unwrap();
    model.set_placement(id, Placement::frame([0.0; 3], normal, [1.0, 0.0, 0.0]).unwrap()).unwrap();
    id.into()
}

/// A face over the rectangle from (0, 0) to (u, v).
fn face(
    model: &mut Model,
    surface: Ref<Surface>,
    [u, v]: [f64; 2],
    rim: &[Ref<Curve>],
) -> Ref<TrimmedSurface> {
    let corners = [[0.0; 3], [u, 0.0, 0.0], [u, v, 0.0], [0.0, v, 0.0]];
    let sides = [0, 1, 2, 3].map(|at| line(model, corners[at], corners[(at + 1) % 4]));
    let boundary = CurveOnSurface {
        creation: CurveCreation::Unspecified,
        surface,
        parameter_curve: Some(composite(model, &sides)),
        model_curve: Some(composite(model, rim)),
        preference: CurvePreference::Parameter,
        transform: None,
    };
    let outer = Some(model.add(&boundary).unwrap());
    let id = model.add(&TrimmedSurface { surface, outer, holes: vec![], transform: None }).unwrap();
    dress(model, id, "face");
    id
}

#[test]
fn faces_with_poles_and_seams_in_groups() {
    let model = &mut Model::default();
    let (up, down) = ([0.0, 0.0, 1.0], [0.0, 0.0, -1.0]);

    // A cone, whose model curve has nothing for the apex.
    let (apex, foot) = ([0.0, 0.0, 9.0], [5.0, 0.0, 0.0]);
    let (axis, generatrix) = (line(model, [0.0; 3], up).cast(), line(model, apex, foot));
    let cone =
        RevolvedSurface { axis, generatrix, start_angle: 0.0, end_angle: TAU, transform: None };
    let cone = model.add(&cone).unwrap().into();
    let rim = [line(model, apex, foot), arc(model, up, 0.0, [0.0, TAU]), line(model, foot, apex)];
    let cone = face(model, cone, [1.0, TAU], &rim);

    // A cylinder, whose model curve has nothing for the seam.
    let square = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)];
    let ring = |z: f64| square.map(|(x, y)| [5.0 * f64::from(x), 5.0 * f64::from(y), z]).to_vec();
    let weights = (0..9).map(|at| if at % 2 == 1 { FRAC_1_SQRT_2 } else { 1.0 }).collect();
    let around = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4].map(f64::from).to_vec();
    let knots = [around, vec![0.0, 0.0, 1.0, 1.0]];
    let tube = NurbsSurface::rational([2, 1], knots, vec![ring(0.0), ring(7.0)], vec![weights; 2]);
    let tube = model.add(&tube.unwrap()).unwrap().into();
    let rim = [arc(model, up, 0.0, [0.0, TAU]), arc(model, down, -7.0, [0.0, TAU])];
    let tube = face(model, tube, [4.0, 1.0], &rim);

    // A triangle, which is a patch with one side drawn together.
    let rows = vec![vec![[0.0; 3], foot], vec![apex, apex]];
    let patch = NurbsSurface::new([1, 1], [0, 1].map(|_| vec![0.0, 0.0, 1.0, 1.0]), rows).unwrap();
    let patch = model.add(&patch).unwrap().into();
    let rim = [line(model, [0.0; 3], foot), line(model, foot, apex), line(model, apex, [0.0; 3])];
    let triangle = face(model, patch, [1.0, 1.0], &rim);

    for form in [GroupForm::Unordered, GroupForm::UnorderedWithoutBackPointers] {
        let group = model.add(&Group::new(form, [cone, tube, triangle]).unwrap()).unwrap();
        dress(model, group, "skin");
    }
    assert_sound_both_ways(model);
}

fn ball(model: &mut Model) -> Ref<BRepSolid> {
    let center = model.add(&Point::new([0.0; 3])).unwrap();
    let [axis, reference] =
        [[0.0, 0.0, 1.0], [1.0, 0.0, 0.0]].map(|vector| model.add(&Direction { vector }).unwrap());
    let frame = Some(SphereFrame { axis, reference });
    let surface = model.add(&SphericalSurface { center, radius: 5.0, frame, transform: None });
    let list =
        model.add(&VertexList { vertices: vec![[0.0, 0.0, -5.0], [0.0, 0.0, 5.0]] }).unwrap();
    let pole = |index: u32| VertexIndex { list, index };
    let curve = arc(model, [0.0, -1.0, 0.0], 0.0, [-FRAC_PI_2, FRAC_PI_2]);
    let list = model.add(&EdgeList { edges: vec![Edge { curve, start: pole(1), end: pole(2) }] });
    let seam = LoopItem::Edge(EdgeIndex { list: list.unwrap(), index: 1 });
    let items = [LoopItem::Vertex(pole(1)), seam.clone(), LoopItem::Vertex(pole(2)), seam];
    let corners = [[0.0, -90.0, 0.0], [360.0, -90.0, 0.0], [360.0, 90.0, 0.0], [0.0, 90.0, 0.0]];
    let uses = items.into_iter().enumerate().map(|(at, item)| {
        let curve = line(model, corners[at], corners[(at + 1) % 4]);
        let parameter_curves = vec![ParameterCurve { isoparametric: true, curve }];
        LoopUse { item, forward: at < 3, parameter_curves }
    });
    let bound = Loop { form: LoopForm::FaceBound, uses: uses.collect() };
    let loops = vec![model.add(&bound).unwrap()];
    let face =
        model.add(&Face { surface: surface.unwrap().into(), first_is_outer: true, loops }).unwrap();
    dress(model, face, "skin");
    let faces = vec![OrientedFace { face, forward: true }];
    let shell = model.add(&Shell { form: ShellForm::Closed, faces }).unwrap();
    let outer = OrientedShell { shell, forward: true };
    model.add(&BRepSolid { outer, voids: vec![], transform: None }).unwrap()
}

#[test]
fn a_solid_with_a_seam_and_poles_in_nested_subfigures() {
    let model = &mut Model::default();
    let mut member: Ref<Entity> = ball(model).into();
    dress(model, member, "ball");
    for (name, depth) in [("part", 0), ("assembly", 1)] {
        let figure = model.add(&Subfigure::new(name, depth, [member]).unwrap()).unwrap();
        let turn = Transform::new(Placement::rotation([1.0, 2.0, 3.0], PI / 7.0).unwrap()).unwrap();
        let turn = model.add(&turn).unwrap();
        member = model.add(&SubfigureInstance::new(figure, Some(turn))).unwrap().into();
        dress(model, figure, name);
        dress(model, member, "instance");
    }
    assert_sound_both_ways(model);
}

#[test]
fn types_of_ones_own_that_leave_out_what_is_optional() {
    #[derive(Serialize, IgesEntity)]
    #[iges(entity = 116)]
    struct Dot {
        at: [f64; 3],
        #[iges(color)]
        paint: Color,
    }

    #[derive(Serialize, IgesEntity)]
    #[iges(entity = 308)]
    struct Part {
        depth: u32,
        name: String,
        dots: Vec<Dot>,
    }

    let dots = vec![Dot { at: [1.0; 3], paint: Color::rgb(1, 2, 3) }];
    assert_sound_both_ways(&iges::to_model(&Part { depth: 0, name: "a".into(), dots }).unwrap());
}
