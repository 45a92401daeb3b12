//! The Rust types that may play a role, and the forms that a struct may take.

use glam::{DVec2, DVec3};
use iges::IgesParams;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::random::Random;
use super::types::{Geometry, Mark, Patch, Ring, Route, Spline, assert_reads_as, read};
use crate::support::{Beam, written};

/// A patch of degree 1, with three points in each of two rows.
fn sheet(z: f64) -> Patch {
    Patch {
        degree_u: 1,
        degree_v: 1,
        knots_u: vec![0.0, 0.0, 1.0, 2.0, 2.0],
        knots_v: vec![0.0, 0.0, 1.0, 1.0],
        control_points: [1.0, 5.0].map(|y| [2.0, 3.0, 4.0].map(|x| [x, y, z]).into()).into(),
        weights: vec![vec![1.0; 3]; 2],
    }
}

/// Each value must read as itself, and as the other.
#[track_caller]
fn assert_same<T: Geometry, U: Geometry>(own: T, usual: U) {
    assert_reads_as(&own, &usual);
    assert_reads_as(&usual, &own);
    assert_reads_as(&own, &own);
}

/// Tries a type as a point, in a list and in a grid. The points that it is made from are at `$z`.
macro_rules! point_type {
    ($name:ident, $(#[$attribute:meta])? $type:ty, $z:expr, $make:expr) => {
        #[test]
        fn $name() {
            derived! { IgesEntity:
                #[iges(shape = line)]
                struct Rod { $(#[$attribute])? start: $type, $(#[$attribute])? end: $type }

                #[iges(shape = polyline)]
                struct Wire { $(#[$attribute])? points: Vec<$type> }

                #[iges(shape = polyline)]
                struct Corner { $(#[$attribute])? points: [$type; 3] }

                #[iges(shape = nurbs_surface)]
                struct Skin {
                    degree_u: u8,
                    degree_v: i64,
                    $(#[$attribute])? control_points: Vec<Vec<$type>>,
                    knots_u: Vec<f32>,
                    knots_v: [f64; 4],
                }
            }
            let make: fn([f64; 3]) -> $type = $make;
            let corners @ [start, end, _] = [[1.0, 2.0, $z], [4.0, -5.0, $z], [7.0, 8.0, $z]];
            assert_same(Rod { start: make(start), end: make(end) }, Beam { start, end });

            let route = Route { points: corners.into(), closed: false };
            assert_same(Wire { points: corners.map(make).into() }, route.clone());
            assert_same(Corner { points: corners.map(make) }, route);

            let patch = sheet($z);
            let rows = patch.control_points.iter();
            let skin = Skin {
                degree_u: 1,
                degree_v: 1,
                control_points: rows.map(|row| row.iter().copied().map(make).collect()).collect(),
                knots_u: vec![0.0, 0.0, 1.0, 2.0, 2.0],
                knots_v: [0.0, 0.0, 1.0, 1.0],
            };
            assert_same(skin, patch);
        }
    };
}

derived! { IgesParams:
    struct Xyz { x: f64, y: f64, z: f64 }
    struct Yx { #[iges(index = 2)] y: f64, #[iges(index = 1)] x: f64 }
}

/// Types from another crate, which have no `Default`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Foreign2 {
    x: f64,
    y: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Foreign3(f64, f64, f64);

point_type!(two_reals, [f64; 2], 0.0, |[x, y, _]| [x, y]);
point_type!(single_precision, [f32; 3], 3.0, |point| point.map(|part| part as f32));
point_type!(integers, [i32; 3], 3.0, |point| point.map(|part| part as i32));
point_type!(pairs, (f64, f64), 0.0, |[x, y, _]| (x, y));
point_type!(mixed_triples, (f64, i64, f32), 3.0, |[x, y, z]| (x, y as i64, z as f32));
point_type!(parameter_structs, Xyz, 3.0, |[x, y, z]| Xyz { x, y, z });
point_type!(indexed_structs, Yx, 0.0, |[x, y, _]| Yx { x, y });
point_type!(lists, Vec<f64>, 3.0, Vec::from);
point_type!(boxes, Box<[f64; 3]>, 3.0, Box::new);
point_type!(
    glam_2d,
    #[iges(plain)]
    DVec2,
    0.0,
    |[x, y, _]| DVec2::new(x, y)
);
point_type!(
    glam_3d,
    #[iges(plain)]
    DVec3,
    3.0,
    DVec3::from
);
point_type!(
    no_default_2d,
    #[iges(plain)]
    Foreign2,
    0.0,
    |[x, y, _]| Foreign2 { x, y }
);
point_type!(
    no_default_3d,
    #[iges(plain)]
    Foreign3,
    3.0,
    |[x, y, z]| Foreign3(x, y, z)
);

/// Serializes a value through another type.
macro_rules! serde_through {
    ($module:ident, $type:ty, $wire:ty, $to:expr, $from:expr) => {
        mod $module {
            use serde::{Deserialize, Deserializer, Serialize, Serializer};

            pub fn serialize<S: Serializer>(value: &$type, to: S) -> Result<S::Ok, S::Error> {
                let convert: fn(&$type) -> $wire = $to;
                convert(value).serialize(to)
            }

            pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<$type, D::Error> {
                <$wire>::deserialize(from).map($from)
            }
        }
    };
}

serde_through!(doubled, f64, f64, |half| half * 2.0, |whole| whole / 2.0);
serde_through!(swapped_2d, [f64; 2], (f64, f64), |&[y, x]| (x, y), |(x, y)| [y, x]);
serde_through!(swapped_3d, [f64; 3], [f64; 3], |&[z, y, x]| [x, y, z], |[x, y, z]| [z, y, x]);
serde_through!(listed_2d, Box<[[f64; 2]]>, Vec<[f64; 2]>, |points| points.to_vec(), Box::from);
serde_through!(listed_3d, Box<[[f64; 3]]>, Vec<[f64; 3]>, |points| points.to_vec(), Box::from);

#[test]
fn serde_with_in_three_dimensions() {
    derived! { IgesEntity:
        #[iges(shape = circle)]
        struct Disc {
            #[serde(with = "swapped_3d")] center: [f64; 3],
            #[serde(with = "doubled")] radius: f64,
        }

        #[iges(shape = polyline)]
        struct Wire { #[serde(with = "listed_3d")] points: Box<[[f64; 3]]> }
    }
    let ring = Ring { center: [1.0, 2.0, 3.0], normal: [0.0, 0.0, 1.0], radius: 4.0 };
    assert_same(Disc { center: [3.0, 2.0, 1.0], radius: 2.0 }, ring);

    let points = vec![[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]];
    assert_same(Wire { points: points.clone().into() }, Route { points, closed: false });
}

#[test]
fn serde_with_in_two_dimensions() {
    derived! { IgesEntity:
        #[iges(shape = point)]
        struct Pin { #[serde(with = "swapped_2d")] position: [f64; 2] }

        #[iges(shape = polyline)]
        struct Wire { #[serde(with = "listed_2d")] points: Box<[[f64; 2]]> }
    }
    assert_reads_as(&Pin { position: [2.0, 1.0] }, &Mark { position: [1.0, 2.0, 0.0] });
    let wire = Wire { points: [[1.0, 2.0], [3.0, 4.0], [5.0, 7.0]].into() };
    let points = vec![[1.0, 2.0, 0.0], [3.0, 4.0, 0.0], [5.0, 7.0, 0.0]];
    let route = Route { points, closed: false };
    assert_reads_as(&wire, &route);

    assert_reads_as(&Mark { position: [1.0, 2.0, 0.0] }, &Pin { position: [2.0, 1.0] });
    let raised = written(&vec![Mark { position: [1.0; 3] }]);
    assert!(read::<Pin>(&raised).unwrap_err().message().contains("not in the xy plane"));

    // Nothing shows how wide the points of such a list are, so it must not be read out of step.
    let error = read::<Wire>(&written(&vec![route])).unwrap_err();
    assert_eq!(error.field(), Some("points"));
}

derived! { IgesEntity:
    #[iges(shape = point)]
    struct At<P: IgesParams> { position: P }
}

#[test]
fn generic_structs() {
    fn assert_at<P>(position: P, expected: [f64; 3])
    where
        P: IgesParams + Serialize + DeserializeOwned + Clone + std::fmt::Debug + 'static,
    {
        assert_same(At { position }, Mark { position: expected });
    }
    assert_at([1.0_f32, 2.0], [1.0, 2.0, 0.0]);
    assert_at(Xyz { x: 1.0, y: 2.0, z: 3.0 }, [1.0, 2.0, 3.0]);
}

#[test]
fn a_list_of_two_coordinates_reads_back_with_three() {
    assert_reads_as(&At { position: vec![1.0, 2.0] }, &At { position: vec![1.0, 2.0, 0.0] });
}

#[test]
fn a_type_that_cannot_hold_the_point_is_an_error() {
    let model = written(&vec![Mark { position: [1.5, 1e60, 1e59] }]);
    let errors = [
        read::<At<[f64; 2]>>(&model).unwrap_err(),
        read::<At<[f64; 4]>>(&model).unwrap_err(),
        read::<At<f64>>(&model).unwrap_err(),
        read::<At<[i32; 3]>>(&model).unwrap_err(),
        read::<At<[f32; 3]>>(&model).unwrap_err(),
    ];
    for error in errors {
        assert!(error.field().unwrap().contains("position"), "{error}");
    }
}

#[test]
fn an_optional_role_is_none_when_it_has_its_default() {
    derived! { IgesEntity:
        #[iges(shape = arc)]
        struct Turn {
            center: [f64; 3],
            normal: Option<[f64; 3]>,
            #[iges(plain)] x_axis: Option<DVec3>,
            radius: f64,
            start_angle: f64,
            end_angle: f64,
        }

        #[iges(shape = polyline)]
        struct Wire { closed: Option<bool>, points: [[f64; 2]; 3] }

        #[iges(shape = nurbs_curve)]
        struct Stroke {
            weights: Option<Vec<f64>>, degree: u32, knots: [f64; 4], control_points: [[f64; 2]; 2],
        }
    }
    for normal in [None, Some([0.6, 0.0, 0.8]), Some([0.0, 0.0, -1.0])] {
        for x_axis in [None, Some(DVec3::Y)] {
            let center = [1.0; 3];
            let turn =
                Turn { center, normal, x_axis, radius: 2.0, start_angle: 1.0, end_angle: 2.0 };
            assert_reads_as(&turn, &turn);
        }
    }
    for closed in [None, Some(true)] {
        let wire = Wire { closed, points: [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]] };
        assert_reads_as(&wire, &wire);
    }
    for weights in [None, Some(vec![1.0, 2.0])] {
        let knots = [0.0, 0.0, 1.0, 1.0];
        let stroke = Stroke { weights, degree: 1, knots, control_points: [[0.0; 2], [1.0; 2]] };
        assert_reads_as(&stroke, &stroke);
    }
}

#[test]
fn empty_weights_are_all_one() {
    let spline = Random(1).spline();
    let ones = Spline { weights: vec![1.0; spline.weights.len()], ..spline.clone() };
    assert_reads_as(&Spline { weights: Vec::new(), ..spline }, &ones);
    assert_reads_as(&Patch { weights: Vec::new(), ..sheet(1.0) }, &sheet(1.0));
}

#[test]
fn fields_in_any_order_with_roles_and_skips() {
    derived! { IgesEntity:
        #[iges(shape = circle)]
        struct Bore {
            #[iges(skip)] cost: u32,
            #[iges(role = diameter)] size: u16,
            #[iges(level)] level: i32,
            #[iges(role = center)] normal: [f64; 3],
            #[serde(skip)] #[iges(skip)] note: String,
            #[iges(role = normal)] center: [i8; 3],
        }

        #[iges(shape = line)]
        struct Span(#[iges(role = end)] [f64; 2], #[iges(role = start)] [f64; 3]);

        #[iges(shape = point)]
        struct Spot(#[iges(role = position)] [f64; 2]);
    }
    let note = String::new();
    let bore = Bore { cost: 0, size: 8, level: 0, normal: [1.0; 3], note, center: [0, -1, 0] };
    assert_reads_as(
        &Bore { cost: 7, level: 3, ..bore.clone() },
        &Bore { level: 3, ..bore.clone() },
    );
    assert_same(bore, Ring { center: [1.0; 3], normal: [0.0, -1.0, 0.0], radius: 4.0 });

    assert_same(Span([1.0, 2.0], [3.0; 3]), Beam { start: [3.0; 3], end: [1.0, 2.0, 0.0] });
    assert_same(Spot([1.0, 2.0]), Mark { position: [1.0, 2.0, 0.0] });
}
