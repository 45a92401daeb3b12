//! Trees that are read from files which this crate did not write, sound or not.

use std::collections::BTreeMap;

use iges::entities::Line;
use iges::{ErrorKind, Model, Placement};

use crate::records::{file, id};
use crate::support::*;
use crate::trees::Storey;

const LINE: &str = "110,0.,0.,0.,1.,0.,0.;";
const CIRCLE: &str = "100,0.,0.,0.,1.,0.,1.,0.;";

derived! { IgesEntity:
    #[iges(shape = group)]
    struct Node { beams: Vec<Beam>, children: Vec<Node> }

    #[iges(shape = group)]
    struct Instance { #[iges(name)] name: String, #[iges(transform)] at: Placement, beams: Vec<Beam> }
}

fn records(records: &[(i32, String)]) -> Model {
    file(&records.iter().map(|(form, params)| (*form, 0, params)).collect::<Vec<_>>())
}

#[test]
fn members_go_to_the_field_of_their_kind_and_the_rest_are_passed_over() {
    derived! { IgesEntity:
        #[iges(shape = group)]
        struct Plate { edges: Vec<Beam>, holes: Vec<Hole> }
    }
    let model =
        file(&[(0, 0, CIRCLE), (0, 0, LINE), (0, 0, "116,0.,0.,0.,0;"), (15, 0, "402,3,1,3,5;")]);
    let plate: Plate = iges::from_model(&model).unwrap();
    assert_eq!((plate.edges, plate.holes.len()), (vec![beam(1.0)], 1));
}

#[test]
fn a_member_that_two_fields_could_take_is_an_error() {
    let model = file(&[(0, 0, LINE), (7, 0, "402,1,1;")]);
    let error = iges::from_model::<Vec<Storey>>(&model).unwrap_err();
    assert!(error.message().contains("both `beams` and `columns`"), "{error}");
    assert_eq!(error.entity(), Some(id(1)));

    let error = iges::from_model::<(Vec<Beam>, Vec<Beam>)>(&model).unwrap_err();
    assert!(error.message().contains("both `[0]` and `[1]`"), "{error}");
}

#[test]
fn an_entity_that_two_groups_list_is_found_once() {
    let model = file(&[(0, 0, LINE), (7, 0, "402,1,1;"), (7, 0, "402,2,1,1;")]);
    assert_eq!(iges::from_model::<Vec<Beam>>(&model).unwrap(), [beam(1.0)]);
}

#[test]
fn an_instance_gives_its_translation_its_scale_and_the_name_of_its_subfigure() {
    let model = file(&[(0, 0, LINE), (0, 0, "308,0,3Hrod,1,1;"), (0, 0, "408,3,0.,0.,5.,2.;")]);
    let instance: Instance = iges::from_model(&model).unwrap();
    assert_eq!((instance.name.as_str(), instance.beams), ("rod", vec![beam(1.0)]));
    assert_eq!(instance.at.apply([1.0, 0.0, 0.0]), [2.0, 0.0, 5.0]);

    let placed = Beam { start: [0.0, 0.0, 5.0], end: [2.0, 0.0, 5.0] };
    assert_eq!(iges::from_model::<Node>(&model).unwrap().beams, [placed]);
}

#[test]
fn a_struct_of_parameters_is_not_read_in_the_wrong_place() {
    derived! { IgesEntity:
        #[iges(shape = group)]
        struct Lines(Vec<Line>);
        #[iges(entity = 110)]
        struct Rod([f64; 6], #[iges(transform)] Placement);
        #[iges(shape = group)]
        struct Rods(Vec<Rod>);
    }
    let model = file(&[(0, 0, LINE), (0, 0, "308,0,3Hrod,1,1;"), (0, 0, "408,3,0.,0.,5.,1.;")]);
    let error = iges::from_model::<Lines>(&model).unwrap_err();
    assert!(error.message().contains("an instance moves this entity"), "{error}");
    assert_eq!(
        iges::from_model::<Rods>(&model).unwrap().0[0].1,
        Placement::translation([0.0, 0.0, 5.0])
    );
}

#[test]
fn a_blanked_entity_is_passed_over() {
    let mut model = written(&vec![beam(1.0), beam(2.0)]);
    model.set_visible(id(1), false).unwrap();
    assert_eq!(iges::from_model::<Vec<Beam>>(&model).unwrap(), [beam(2.0)]);
    assert_eq!(model.iter::<Beam>().count(), 2);
}

#[test]
fn a_cycle_or_a_missing_member_is_an_error() {
    let no_root = file(&[(7, 0, "402,1,3;"), (7, 0, "402,1,1;")]);
    assert!(iges::from_model::<Vec<Node>>(&no_root).unwrap_err().message().contains("cycle"));

    let with_root = file(&[(7, 0, "402,1,3;"), (7, 0, "402,1,1;"), (7, 0, "402,1,1;")]);
    assert!(iges::from_model::<Vec<Node>>(&with_root).unwrap_err().message().contains("cycle"));

    let own_instance =
        file(&[(0, 0, "308,0,1Ha,1,3;"), (0, 0, "408,1,1.,0.,0.,1.;"), (0, 0, "408,1;")]);
    assert_eq!(iges::from_model::<Vec<Beam>>(&own_instance).unwrap_err().kind(), ErrorKind::Limit);

    let dangling = file(&[(7, 0, "402,1,99;")]);
    let error = iges::from_model::<Vec<Beam>>(&dangling).unwrap_err();
    assert!(error.message().contains("D99 is missing"), "{error}");
}

#[test]
fn deep_nesting_is_refused() {
    let mut chain = vec![(0, LINE.to_owned())];
    chain.extend((0..3000).map(|index| (7, format!("402,1,{};", 2 * index + 1))));
    let model = records(&chain);
    assert_eq!(iges::from_model::<Vec<Node>>(&model).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(iges::from_model::<Vec<Beam>>(&model).unwrap_err().kind(), ErrorKind::Limit);
    assert!(iges::from_model::<BTreeMap<String, Vec<Vec<Node>>>>(&model).is_err());
}

#[test]
fn groups_that_multiply_are_refused() {
    // Each group lists the one before it a thousand times, so the last shows 10^12 lines.
    let mut levels = vec![(0, LINE.to_owned())];
    for index in 0..4 {
        levels.push((7, format!("402,1000{};", format!(",{}", 2 * index + 1).repeat(1000))));
    }
    let model = records(&levels);
    assert_eq!(iges::from_model::<Node>(&model).unwrap_err().kind(), ErrorKind::Limit);
    let error = iges::from_model::<Vec<Vec<Vec<Vec<Vec<Beam>>>>>>(&model).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}
