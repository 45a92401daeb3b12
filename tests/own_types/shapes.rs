//! Shapes, bodies and curves as entities, and as the targets of conversions.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use iges::shape::{Body, Content, Curve, ImportOptions, Part, Profile, Shape};
use iges::{Header, IgesEntity, Model, Placement, Shared, Writer};
use serde::{Deserialize, Serialize};

use crate::placed::{Placed, floors, raised};
use crate::support::*;

fn cylinder(radius: f64) -> iges::Result<Body> {
    Profile::new(Curve::circle([0.0; 3], [0.0, 0.0, 1.0], radius)?).extrude([0.0, 0.0, 1.0])
}

fn wire(length: f64) -> Shape {
    Curve::line([0.0; 3], [length, 0.0, 0.0]).unwrap().into()
}

fn lengths(shapes: &[Shape]) -> Vec<f64> {
    shapes.iter().map(|shape| shape.measure().length).collect()
}

#[track_caller]
fn assert_near(found: f64, wanted: f64) {
    assert!((found - wanted).abs() < 1e-6, "{found} is not {wanted}");
}

#[derive(Debug, Serialize, Deserialize, IgesEntity)]
#[iges(into = Shape, from = Shape)]
struct Disc {
    name: String,
    radius: f64,
    /// A placeholder must do without a real one.
    outline: Option<Curve>,
    solid: Shape,
}

fn disc(radius: f64) -> Disc {
    Disc { name: format!("r{radius}"), radius, outline: None, solid: wire(1.0) }
}

impl TryFrom<&Disc> for Shape {
    type Error = iges::Error;

    fn try_from(disc: &Disc) -> iges::Result<Shape> {
        Ok(Shape::from(cylinder(disc.radius)?).with_name(&disc.name))
    }
}

impl From<Shape> for Disc {
    fn from(solid: Shape) -> Self {
        let name = solid.attributes().name.clone().unwrap_or_default();
        Self { name, radius: (solid.measure().volume / PI).sqrt(), outline: None, solid }
    }
}

#[test]
fn a_body_or_a_curve_is_a_whole_file() {
    let model = written(&cylinder(2.0).unwrap());
    assert_near(Shape::from(iges::from_model::<Body>(&model).unwrap()).measure().volume, 4.0 * PI);
    assert!(
        iges::from_model::<Curve>(&model).unwrap_err().message().contains("not just one curve")
    );

    let ring = Curve::circle([1.0; 3], [1.0, 0.0, 0.0], 3.0).unwrap();
    assert_near(iges::from_model::<Curve>(&written(&ring)).unwrap().length(), 6.0 * PI);
}

#[test]
fn a_list_of_shapes_reads_back_item_by_item() {
    let group = Shape::group([wire(2.0), wire(3.0)]).with_name("pair");
    let shapes = vec![wire(1.0), group, Shape::group([] as [Shape; 0]), wire(4.0)];
    let back: Vec<Shape> = iges::from_model(&written(&shapes)).unwrap();
    assert_eq!(lengths(&back), [1.0, 5.0, 0.0, 4.0]);
    assert_eq!(back[1].attributes().name.as_deref(), Some("pair"));
}

#[test]
fn instances_in_a_list_share_their_part() {
    let part = Part::new(wire(1.0).with_name("pin"));
    let model = written(&Shape::group([1.0, 2.0].map(|z| part.instance(raised(z)))));
    derived! { IgesEntity:
        #[iges(shape = group)]
        struct Pins(Vec<Shape>);
    }
    let Pins(pins) = iges::from_model(&model).unwrap();
    let part_of = |shape: &Shape| match shape.content() {
        Content::Instance { part, .. } => std::ptr::from_ref(part.shape()),
        other => panic!("{other:?}"),
    };
    assert_eq!(part_of(&pins[0]), part_of(&pins[1]));
}

#[test]
fn a_conversion_to_a_shape_goes_at_any_depth() {
    let discs = BTreeMap::from([(1, vec![disc(1.0), disc(2.0)]), (2, vec![disc(3.0)])]);
    let model = written(&discs);
    assert_eq!(outline(&model), "1(186 186) 2(186)");

    let back: BTreeMap<u8, Vec<Disc>> = iges::from_model(&model).unwrap();
    assert_eq!(back[&1][1].name, "r2");
    assert_near(back[&2][0].radius, 3.0);
    assert_near(iges::from_model::<Disc>(&written(&disc(5.0))).unwrap().radius, 5.0);

    let error = refusal(&BTreeMap::from([("a", [disc(1.0), disc(-1.0)])]));
    assert_eq!(error.field(), Some(r#"["a"][1]"#));
}

#[test]
fn variants_that_are_only_written_may_all_be_shapes() {
    #[derive(Serialize, IgesEntity)]
    #[iges(into = Shape)]
    struct Wire(f64);
    impl From<&Wire> for Shape {
        fn from(Wire(length): &Wire) -> Self {
            wire(*length)
        }
    }
    #[derive(Serialize, IgesEntity)]
    enum Component {
        Disc(Disc),
        Wire(Wire),
        Beam(Beam),
    }

    let parts =
        vec![Component::Wire(Wire(1.0)), Component::Disc(disc(1.0)), Component::Beam(beam(1.0))];
    assert_eq!(outline(&written(&parts)), "110 186 110");
}

#[test]
fn a_shape_stays_apart_from_the_other_members() {
    derived! { IgesEntity:
        #[iges(shape = group)]
        struct Fixture { beams: Vec<Beam>, base: Shape, spare: Option<Shape>, clamps: Vec<Shape> }
    }
    let base = Shape::group([wire(2.0), wire(3.0)]);
    let fixture = Fixture { beams: vec![beam(1.0)], base, spare: None, clamps: vec![wire(4.0)] };
    let back: Fixture = iges::from_model(&written(&fixture)).unwrap();
    assert_eq!((back.beams, back.spare), (vec![beam(1.0)], None));
    assert_eq!(lengths(&[back.base, back.clamps[0].clone()]), [5.0, 4.0]);
}

#[test]
fn a_shape_takes_what_the_other_fields_leave_of_any_file() {
    let ring = Curve::circle([0.0; 3], [0.0, 0.0, 1.0], 1.0).unwrap();
    let part = Part::new(Shape::group([Shape::from(ring), wire(2.0)]));
    let plain = Shape::group([wire(3.0), wire(4.0)]).with_name("plain");
    let model = written(&Shape::group([part.instance(raised(5.0)), plain]));

    let (holes, rest): (Vec<Hole>, Shape) = iges::from_model(&model).unwrap();
    assert_eq!((holes.len(), holes[0].center), (1, [0.0, 0.0, 5.0]));
    assert_eq!((rest.measure().length, rest.bounds().unwrap()[1]), (9.0, [4.0, 0.0, 5.0]));
    let Content::Group(members) = rest.content() else { panic!("{rest:?}") };
    assert_eq!(members[1].attributes().name.as_deref(), Some("plain"));
}

#[test]
fn a_shape_in_a_placed_group_moves_with_it() {
    let part = Shared::new(Shape::group([Shape::from(cylinder(1.0).unwrap()), wire(3.0)]));
    let placed =
        [10.0, 20.0].map(|z| Placed { name: String::new(), at: raised(z), part: part.clone() });
    let model = written(&placed);
    assert_eq!([count(&model, 186), count(&model, 402)], [1, 0]);

    let shape = ImportOptions::new().import(&model).unwrap().shape;
    assert_near(shape.measure().volume, 2.0 * PI);
    assert_near(shape.bounds().unwrap()[1][2], 21.0);

    let back: [Placed<Shape>; 2] = iges::from_model(&model).unwrap();
    assert!(Shared::ptr_eq(&back[0].part, &back[1].part));
    assert_near(back[1].part.bounds().unwrap()[1][2], 1.0);
}

#[test]
fn import_finds_a_tree_where_it_is_placed() {
    let import = ImportOptions::new().import(&written(&floors())).unwrap();
    assert_eq!(import.losses().count(), 0);
    assert_near(import.shape.measure().length, 2.0 * (6.0 + 2.0 * PI) + 30.0);
    assert_eq!(import.shape.bounds().unwrap().map(|corner| corner[2]), [10.0, 20.0]);
}

#[test]
fn a_shape_is_added_set_and_streamed() {
    let mut model = Model::default();
    let id = model.add(&disc(1.0)).unwrap();
    assert_eq!(model.header().max_coordinate(), 1.0);

    model.set(id, &disc(2.0)).unwrap();
    assert_near(model.get(id).unwrap().radius, 2.0);
    assert_eq!(model.len() - count(&model, 0), iges::to_model(&disc(2.0)).unwrap().len());
    assert_sound(&model);

    let moved = Part::new(wire(3.0)).instance(Placement::translation([1.0; 3]));
    model.set(id.cast(), &Shape::group([wire(1.0), moved])).unwrap();
    model.set(id.cast(), &wire(2.0)).unwrap();
    assert_eq!((outline(&model).as_str(), model.len() - count(&model, 0)), ("110", 1));

    let mut writer = Writer::new(Vec::new(), Header::default()).unwrap();
    writer.add(&disc(1.0)).unwrap();
    writer.add(&disc(2.0)).unwrap();
    let model: Model = iges::from_slice(&writer.finish().unwrap()).unwrap();
    assert_sound(&model);
    assert_near(iges::from_model::<Shape>(&model).unwrap().measure().volume, 5.0 * PI);
}
