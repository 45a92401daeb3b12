//! Directory attributes in the types that users hold them in.

use iges::entities::{LevelFunction, Transform};
use iges::{Color, Directory, Model, Placement};

use crate::placed::raised;
use crate::records::{file, id};
use crate::support::*;

derived! { IgesEntity:
    #[iges(entity = 116)]
    struct Pin {
        position: [f64; 3],
        #[iges(transform)] at: Placement,
        #[iges(color)] paint: [u8; 3],
        #[iges(name)] number: u32,
        #[iges(level)] layer: String,
    }

    #[iges(shape = point)]
    struct Mark {
        #[iges(transform)] at: Option<Placement>,
        #[iges(color)] paint: Option<[u8; 3]>,
        position: [f64; 2],
        #[iges(name)] number: Option<i64>,
        #[iges(level)] layer: Option<String>,
    }
}

fn pin(layer: &str) -> Pin {
    Pin {
        position: [1.0; 3],
        at: raised(2.0),
        paint: [255, 128, 0],
        number: 1234567890,
        layer: layer.into(),
    }
}

fn layers(model: &Model) -> Vec<(String, Vec<u32>)> {
    let layers = model.iter::<LevelFunction>().map(Result::unwrap);
    layers.map(|(id, layer)| (layer.description, model.levels(id))).collect()
}

#[test]
fn each_is_written_as_the_standard_has_it() {
    let model = round_trip(&pin("steel"));
    let (id, _) = model.iter::<Pin>().next().unwrap().unwrap();
    assert_eq!(model.placement(id).unwrap(), raised(2.0));
    assert_eq!(model.color(id), Color::rgb(255, 128, 0));
    assert_eq!(model.name(id).unwrap(), "1234567890");
    assert_eq!((model.levels(id), layers(&model)), (vec![1], vec![("steel".to_owned(), vec![1])]));
}

#[test]
fn an_option_tells_nothing_from_zero() {
    let none = Mark { at: None, paint: None, position: [1.0, 2.0], number: None, layer: None };
    assert_eq!(round_trip(&none).len(), 1);
    round_trip(&Mark {
        at: Some(Placement::IDENTITY),
        paint: Some([0; 3]),
        number: Some(0),
        layer: Some("0".into()),
        ..none
    });
    assert_eq!(count(&round_trip(&Pin { at: Placement::IDENTITY, ..pin("") }), 124), 0);
}

#[test]
fn a_layer_is_written_once_and_avoids_every_numbered_level() {
    derived! { IgesModel:
        struct Plan { pins: Vec<Pin>, #[iges(level = 1)] beams: Vec<Beam> }
    }
    let pins = ["steel", "wood", "steel", "3"].map(pin).to_vec();
    let mut model = round_trip(&Plan { pins, beams: vec![beam(1.0)] });
    assert_eq!(layers(&model), [("steel".to_owned(), vec![2]), ("wood".to_owned(), vec![4])]);

    let [wood, glass] = ["wood", "glass"].map(|layer| model.add(&pin(layer)).unwrap());
    assert_eq!([model.levels(wood), model.levels(glass)], [[4], [5]]);
    assert_eq!(model.get(glass).unwrap().layer, "glass");
}

#[test]
fn a_layer_of_a_failed_add_is_forgotten() {
    let mut model = Model::default();
    let mark = |x| Mark {
        at: None,
        paint: None,
        position: [x, 0.0],
        number: None,
        layer: Some("a".into()),
    };
    derived! { IgesEntity:
        #[iges(shape = group)]
        struct Marks(Vec<Mark>);
    }
    assert!(model.add(&Marks(vec![mark(1.0), mark(f64::NAN)])).is_err());
    assert!(model.is_empty());

    let id = model.add(&mark(1.0)).unwrap();
    assert_eq!((model.get(id).unwrap(), layers(&model).len()), (mark(1.0), 1));
}

#[test]
fn a_placement_is_the_whole_chain_and_a_standard_color_has_bytes() {
    let mut model = file(&[
        (0, 0, "124,0.,-1.,0.,0.,1.,0.,0.,0.,0.,0.,1.,0.;"),
        (0, 1, "124,1.,0.,0.,5.,0.,1.,0.,0.,0.,0.,1.,0.;"),
        (0, 3, "116,1.,1.,1.,0;"),
    ]);
    model.set_color(id(5), Color::Yellow).unwrap();
    let pin: Pin = iges::from_model(&model).unwrap();
    assert_eq!((pin.at.apply([1.0, 0.0, 0.0]), pin.paint), ([0.0, 6.0, 0.0], [255, 255, 0]));
}

#[test]
fn a_name_that_is_no_number_is_an_error() {
    let mut model = written(&pin(""));
    let (id, _) = model.iter::<Pin>().next().unwrap().unwrap();
    model.set_name(id, "P7").unwrap();
    let error = model.get(id).unwrap_err();
    assert_eq!(error.field(), Some("number"));
    assert!(error.message().contains("make it a `String`"), "{error}");
}

#[test]
fn the_frame_of_a_circle_stays_apart_from_its_transform() {
    derived! { IgesEntity:
        #[iges(shape = circle)]
        struct Ring<T> { center: [f64; 3], normal: [f64; 3], radius: f64, #[iges(transform)] at: T }
    }
    fn ring<T>(at: T) -> Ring<T> {
        Ring { center: [1.0, 2.0, 3.0], normal: [0.0, 1.0, 0.0], radius: 2.0, at }
    }
    round_trip(&ring(None::<Placement>));
    round_trip(&ring(None::<Transform>));
    round_trip(&ring(Transform::new(raised(1.0)).unwrap()));

    let hole: Hole = iges::from_model(&round_trip(&ring(raised(4.0)))).unwrap();
    assert_eq!((hole.center, hole.axis), ([1.0, 2.0, 7.0], [0.0, 1.0, 0.0]));
}

#[test]
fn a_shape_takes_properties_and_the_whole_directory() {
    derived! { IgesEntity:
        #[iges(entity = 406, form = 5001)]
        struct Thread { #[iges(count(values = 1))] pitch: f64 }
        #[iges(shape = circle)]
        struct Tapped {
            #[iges(directory)] entry: Directory,
            center: [f64; 3],
            #[iges(property)] thread: Option<Thread>,
            normal: [f64; 3],
            radius: f64,
        }
        #[iges(shape = group)]
        struct Holes { #[iges(property)] usual: Thread, holes: Vec<Tapped>, #[iges(label)] label: String }
    }
    let mut entry = Directory::default();
    entry.set_visible(false);
    let tapped = Tapped {
        entry,
        center: [1.0; 3],
        thread: Some(Thread { pitch: 1.25 }),
        normal: [1.0, 0.0, 0.0],
        radius: 4.0,
    };
    let holes =
        Holes { usual: Thread { pitch: 1.0 }, holes: vec![tapped.clone()], label: "H".into() };

    // The second pass writes an entry that was read, and its matrix must not act twice.
    let mut back = holes.clone();
    for _ in 0..2 {
        back = iges::from_model(&written(&back)).unwrap();
        assert!(!back.holes[0].entry.is_visible());
        assert_eq!(Tapped { entry, ..back.holes[0].clone() }, tapped);
        assert_eq!((&back.usual, back.label.as_str()), (&holes.usual, "H"));
    }
}
