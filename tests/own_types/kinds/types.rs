//! A struct for each kind of geometry, and the assertions that these tests share.

use std::fmt::Debug;

use iges::{Header, IgesEntity, Model};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::support::written;

derived! { IgesEntity:
    #[iges(shape = point)]
    pub struct Mark { pub position: [f64; 3] }

    #[iges(shape = polyline)]
    pub struct Route { pub points: Vec<[f64; 3]>, pub closed: bool }

    #[iges(shape = circle)]
    pub struct Ring { pub center: [f64; 3], pub normal: [f64; 3], pub radius: f64 }

    #[iges(shape = arc)]
    pub struct Bend {
        pub center: [f64; 3],
        pub normal: [f64; 3],
        pub x_axis: [f64; 3],
        pub radius: f64,
        pub start_angle: f64,
        pub end_angle: f64,
    }

    #[iges(shape = arc)]
    pub struct Bow { pub start: [f64; 3], pub middle: [f64; 3], pub end: [f64; 3] }

    #[iges(shape = nurbs_curve)]
    pub struct Spline {
        pub degree: usize,
        pub knots: Vec<f64>,
        pub control_points: Vec<[f64; 3]>,
        pub weights: Vec<f64>,
    }

    #[iges(shape = nurbs_surface)]
    pub struct Patch {
        pub degree_u: usize,
        pub degree_v: usize,
        pub knots_u: Vec<f64>,
        pub knots_v: Vec<f64>,
        pub control_points: Vec<Vec<[f64; 3]>>,
        pub weights: Vec<Vec<f64>>,
    }
}

/// What the tests need of a user's struct.
pub trait Geometry: IgesEntity + Serialize + DeserializeOwned + Clone + Debug {}

impl<T: IgesEntity + Serialize + DeserializeOwned + Clone + Debug> Geometry for T {}

/// Every `T` of the model, in the model's own unit.
pub fn read<T: Geometry>(model: &Model) -> iges::Result<Vec<T>> {
    iges::from_model::<(Header, Vec<T>)>(model).map(|(_, values)| values)
}

/// Writing `value` must give a sound file that reads as `expected`.
#[track_caller]
pub fn assert_reads_as<T: Geometry, U: Geometry>(value: &T, expected: &U) {
    assert_holds(&written(&vec![value.clone()]), std::slice::from_ref(expected));
}

#[track_caller]
pub fn assert_holds<T: Geometry>(model: &Model, expected: &[T]) {
    assert_close(&read::<T>(model).unwrap()[..], expected);
}

/// The values must be equal, but that each number may be off by 1e-12 of itself or of 1.
#[track_caller]
pub fn assert_close<T: Serialize + Debug + ?Sized>(found: &T, expected: &T) {
    let json = |value: &T| serde_json::to_value(value).unwrap();
    assert!(is_close(&json(found), &json(expected)), "{found:?}\nis not\n{expected:?}");
}

fn is_close(found: &Value, expected: &Value) -> bool {
    match (found, expected) {
        (Value::Number(found), Value::Number(expected)) => {
            let [found, expected] = [found, expected].map(|number| number.as_f64().unwrap());
            (found - expected).abs() <= 1e-12 * expected.abs().max(1.0)
        }
        (Value::Array(found), Value::Array(expected)) => {
            found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| is_close(a, b))
        }
        (Value::Object(found), Value::Object(expected)) => {
            expected.iter().all(|(name, value)| is_close(&found[name], value))
        }
        _ => found == expected,
    }
}
