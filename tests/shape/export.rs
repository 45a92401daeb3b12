//! The entities that structure, attributes and options turn into.

use iges::entities::{Point, Subfigure, Transform};
use iges::{Hierarchy, IgesModel, Unit};
use serde::Serialize;

use crate::gallery;
use crate::support::*;

fn block(tolerance: f64) -> Body {
    Profile::new(rectangle([0.0; 2], [1.0, 2.0]))
        .with_tolerance(tolerance)
        .extrude([0.0, 0.0, 3.0])
        .unwrap()
}

fn colors(model: &Model, entity_type: i32) -> Vec<String> {
    let ids = model.entries().filter(|(_, entry)| entry.entity_type() == entity_type);
    ids.map(|(id, _)| model.color(id).to_string()).collect()
}

#[test]
fn a_part_is_written_once_unless_it_is_flattened() {
    let assembly = gallery::parts().remove(7).shape;
    let nested = export(&assembly, ExportOptions::new());
    assert_eq!([186, 308, 408].map(|number| count(&nested, number)), [1, 2, 4]);
    let definitions = nested
        .iter::<Subfigure>()
        .map(|item| item.map(|(_, part)| (part.name, part.depth)).unwrap());
    assert!(definitions.eq([("block".into(), 0), ("pair".into(), 1)]));
    let lintel = nested.graph().select(&"name=lintel".parse().unwrap())[0];
    assert_eq!(nested.directory(lintel).unwrap().hierarchy(), Hierarchy::ByProperty);

    let flat = export(&assembly, ExportOptions::new().flatten(true));
    assert_eq!([308, 408].map(|number| count(&flat, number)), [0, 0]);
    assert_eq!(colors(&flat, 186), ["blue", "blue", "#ff8000"]);
    assert_eq!(colors(&flat, 510)[12..], ["#ff8000"; 6]);
    assert!(iges::check(&flat).findings().is_empty());
}

#[test]
fn a_mirrored_or_scaled_instance_becomes_a_copy() {
    let part = Part::new(block(1e-6));
    let shape = Shape::group([askew(), Placement::scaling(-2.0)].map(|place| part.instance(place)));
    let model = export(&shape, ExportOptions::new());
    assert_eq!([186, 408].map(|number| count(&model, number)), [2, 1]);
    assert!(model.iter::<Transform>().all(|item| item.unwrap().1.placement().is_rigid()));
    known("both", shape, 22.0 * 5.0, 6.0 * 9.0).assert_sound();
}

#[test]
fn subfigures_have_unique_names_and_hold_no_group() {
    let parts = [(); 2].map(|()| {
        Part::new(Shape::group([Shape::group([Shape::point(O)]).with_name("tip")]).with_name("pin"))
    });
    let model =
        export(&Shape::group(parts.map(|part| part.instance(askew()))), ExportOptions::new());
    let mut names: Vec<String> =
        model.iter::<Subfigure>().map(|item| item.unwrap().1.name).collect();
    names.sort();
    names.dedup();
    assert_eq!((names.len(), count(&model, 402)), (4, 1));
    assert!(iges::check(&model).findings().is_empty());
}

#[test]
fn each_mode_uses_its_own_surfaces() {
    let cone = gallery::parts().remove(3).shape;
    let counts = modes().map(|(_, options)| {
        [144, 186, 120, 128, 190, 194].map(|number| count(&export(&cone, options), number))
    });
    assert_eq!(counts, [[2, 0, 1, 1, 0, 0], [0, 1, 1, 1, 0, 0], [0, 1, 0, 0, 1, 1]]);
}

#[test]
fn the_header_states_the_tolerance_and_the_reach() {
    let shape = Shape::group([
        Shape::from(block(1e-5)),
        Part::new(block(3e-5)).instance(Placement::translation([0.0, -9.0, 0.0])),
    ]);
    for (resolution, expected) in [
        (Resolution::Least, 1e-5),
        (Resolution::Average, 2e-5),
        (Resolution::Greatest, 3e-5),
        (Resolution::Given(0.5), 0.5),
    ] {
        let model = export(&shape, ExportOptions::new().resolution(resolution));
        assert_near(model.header().resolution(), expected, 1e-12);
        assert_eq!(model.header().max_coordinate(), 9.0);
    }
    let mut model = Model::default();
    model.add(&Point::new([100.0; 3])).unwrap();
    ExportOptions::new().add_to(&mut model, &shape).unwrap();
    assert_eq!((model.header().resolution(), model.header().max_coordinate()), (3e-5, 0.0));
}

#[test]
fn a_shape_is_a_field_beside_derived_entities() {
    #[derive(Serialize, IgesModel)]
    struct Jig {
        #[iges(level = 4)]
        base: Shape,
        probes: Vec<Point>,
        clamp: Option<ShapeWithOptions>,
        spare: Shape,
        header: Header,
    }
    let clamp = Some(Shape::from(block(1e-3)).with_options(ExportOptions::new().mode(Mode::Faces)));
    let (base, spare) = (block(1e-4).into(), Shape::group([] as [Shape; 0]));
    let jig = Jig {
        base,
        probes: vec![Point::new(O)],
        clamp,
        spare,
        header: Header::new("jig", Unit::Inch),
    };
    let model: Model = iges::from_str(&iges::to_string(&jig).unwrap()).unwrap();
    assert_eq!([186, 116, 144].map(|number| count(&model, number)), [1, 1, 6]);
    assert_eq!(model.graph().select(&"level=4 and faces".parse().unwrap()).len(), 6);
    assert_eq!((model.header().unit(), model.header().resolution()), (Unit::Inch, 1e-3));
    assert!(iges::check(&model).findings().is_empty());
}

#[test]
fn a_refusal_leaves_the_model_as_it_was() {
    let mut model = export(&Shape::point(O), ExportOptions::new());
    let before = model.clone();
    let deep = (0..300).fold(Shape::point(O), |inner, _| Part::new(inner).instance(askew()));
    let vast = (0..60).fold(Part::new(Shape::point(O)), |part, _| {
        Part::new(Shape::group([(); 2].map(|()| part.instance(askew()))))
    });
    for (shape, message) in [
        (
            Shape::group([Shape::from(block(1e-6)), Shape::point(O).with_name("a\nb")]),
            "control character",
        ),
        (Shape::group([] as [Shape; 0]), "the shape is empty"),
        (Shape::point([f64::NAN; 3]), "NaN"),
        (deep, "more than 256 deep"),
        (vast.instance(askew()), "9,999,999 lines"),
    ] {
        let found = fault(ExportOptions::new().flatten(true).add_to(&mut model, &shape));
        assert!(found.contains(message) && model == before, "{found}");
    }
    assert_eq!(count(&export(vast.shape(), ExportOptions::new()), 408), 120);
}

#[test]
fn quarter_turns_are_exact() {
    let turn = |axis: [f64; 3], angle: f64| Placement::rotation(axis, angle).unwrap();
    let part = Part::new(Shape::group(gallery::parts().into_iter().map(|part| part.shape)));
    let turns = [
        turn(Z, TAU),
        turn(X, -3.0 * FRAC_PI_2).then(&turn(Y, PI)),
        turn([1.0; 3], TAU / 3.0),
        turn(Z, PI / 6.0).then(&turn(Z, PI / 3.0)),
    ];
    for (mode, options) in modes() {
        let model = export(&Shape::group(turns.map(|turn| part.instance(turn))), options);
        let matrices: Vec<_> =
            model.iter::<iges::entities::Transform>().map(Result::unwrap).collect();
        assert!(matrices.len() > turns.len());
        for (_, matrix) in matrices {
            let is_exact = |row: &[f64; 4]| row[..3].iter().all(|x| [0.0, 1.0, -1.0].contains(x));
            assert!(matrix.rows.iter().all(is_exact), "{mode}: {matrix:?}");
        }
    }

    let arc = iges::entities::CircularArc::new(O, 2.0, [FRAC_PI_2, PI]).unwrap();
    assert_eq!([arc.start, arc.end], [[0.0, 2.0], [-2.0, 0.0]]);
    assert_eq!(turn(Z, 1e-9).apply(X), [1.0, 1e-9, 0.0]);
}

#[test]
fn an_offset_is_fitted_across_a_jump_in_curvature() {
    let bend = Curve::arc(Placement::translation([0.0, 2.0, 0.0]), 2.0, [-FRAC_PI_2, 0.0]).unwrap();
    let path = Curve::composite([line([-30.0, 0.0, 0.0], O), bend]).unwrap();
    let shape = Shape::from(path.offset(Z, -1.5).unwrap());
    let length = import(&export(&shape, ExportOptions::new())).shape.measure().length;
    assert_near(length, 30.0 + 3.5 * FRAC_PI_2, 1e-6);
}
