//! A point, array or group may cover whole fields of the standard or lie inside one, and no more.

use glam::{DVec2, DVec3};
use iges::entities::Sphere;
use iges::{Header, Model, Writer};
use serde::{Deserialize, Serialize};

use crate::support::*;

derived! { IgesEntity:
    #[iges(entity = 158)]
    struct Ball<P> { center: P, radius: f64 }

    #[iges(entity = 158)]
    struct PlainBall<P> { #[iges(plain)] center: P, radius: f64 }
}

derived! { IgesParams:
    struct Xyz { x: f64, y: f64, z: f64 }
}

/// A point of another crate, with no `Default` to show its width.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Foreign {
    x: f64,
    y: f64,
    z: f64,
}

const BALL: Ball<[f64; 3]> = Ball { center: [1.0, 2.0, 3.0], radius: 4.0 };
const CENTER_STRADDLES: &str =
    "`center` (parameters 1 to 3) straddles the standard's `center` (parameters 2 to 4)";

#[track_caller]
fn assert_refused<T: iges::IgesModel + Serialize>(value: &T, cause: &str) {
    let error = refusal(value);
    assert!(error.contains(cause), "{error}");
}

#[test]
fn the_refusal_gives_the_standards_order() {
    derived! { IgesEntity:
        #[iges(entity = 100)]
        struct Hole { center: [f64; 3], axis: [f64; 3], radius: f64 }

        #[iges(entity = 154)]
        struct Rod { base: [f64; 3], axis: [f64; 3], radius: f64, height: f64 }
    }
    assert_eq!(
        refusal(&BALL),
        "entity Ball (158 Sphere): `center` (parameters 1 to 3) straddles the standard's `center` \
         (parameters 2 to 4), so other programs would read other values; match the parameters of \
         `entities::Sphere` (radius, center), and mark other fields `property` or `skip`"
    );

    let axis = [0.0, 0.0, 1.0];
    assert_refused(&Hole { center: [0.0; 3], axis, radius: 1.0 }, "(z, center, start, end)");
    let rod = Rod { base: [0.0; 3], axis, radius: 1.0, height: 2.0 };
    assert_refused(&rod, "(height, radius, base_center, axis)");
}

#[test]
fn a_point_of_any_type_is_refused() {
    let radius = 4.0;
    assert_refused(&Ball { center: [1, 2, 3], radius }, CENTER_STRADDLES);
    assert_refused(&Ball { center: (1.0, 2.0, 3.0), radius }, CENTER_STRADDLES);
    assert_refused(&Ball { center: Xyz { x: 1.0, y: 2.0, z: 3.0 }, radius }, CENTER_STRADDLES);
    assert_refused(&Ball { center: None::<[f64; 3]>, radius }, CENTER_STRADDLES);
    assert_refused(&PlainBall { center: DVec3::X, radius }, CENTER_STRADDLES);

    let center = Foreign { x: 1.0, y: 2.0, z: 3.0 };
    assert_refused(&PlainBall { center, radius }, CENTER_STRADDLES);
}

#[test]
fn a_point_inside_a_group_or_a_plain_type_is_refused() {
    derived! { IgesEntity:
        #[iges(entity = 158)]
        struct Nested { sphere: (Xyz, f64) }

        #[iges(entity = 158)]
        struct Opaque { #[iges(plain)] sphere: (DVec3, f64) }

        #[iges(entity = 124)]
        struct Frame { rotation: [[f64; 3]; 3], translation: [f64; 3] }
    }
    let straddle = "`sphere` (parameters 1 to 3) straddles";
    assert_refused(&Nested { sphere: (Xyz { x: 1.0, y: 2.0, z: 3.0 }, 4.0) }, straddle);
    assert_refused(&Opaque { sphere: (DVec3::X, 4.0) }, straddle);
    assert_refused(
        &Frame { rotation: [[0.0; 3]; 3], translation: [0.0; 3] },
        "`rotation` (parameters 4 to 6) straddles the standard's `rows` (parameters 1 to 4)",
    );
}

#[test]
fn an_empty_list_does_not_vouch_for_a_full_one() {
    derived! { IgesEntity:
        #[iges(entity = 106, form = 11)]
        struct Contour {
            #[iges(count(ip = 1, n = points.len()), len = n)] points: Vec<[f64; 2]>,
            z: f64,
        }
    }
    let contours = [0, 2].map(|count| Contour { points: vec![[1.0, 2.0]; count], z: 5.0 });
    assert_refused(&contours, "field [1]: `points` (parameters 3 to 4) straddles");
}

#[test]
fn the_order_in_the_file_decides() {
    derived! { IgesEntity:
        #[iges(entity = 158)]
        struct Mended { #[iges(index = 2)] center: [f64; 3], #[iges(index = 1)] radius: f64 }

        #[iges(entity = 158)]
        struct Broken { #[iges(index = 2)] radius: f64, #[iges(index = 1)] center: [f64; 3] }
    }
    round_trip(&Mended { center: [1.0, 2.0, 3.0], radius: 4.0 }, &["158,4.,1.,2.,3.;"]);
    assert_refused(&Broken { radius: 4.0, center: [1.0, 2.0, 3.0] }, CENTER_STRADDLES);
}

#[test]
fn a_child_and_its_owner_are_judged_apart() {
    derived! { IgesEntity:
        #[iges(entity = 122)]
        struct Wall { foot: Segment, top: [f64; 3] }
    }
    round_trip(&Wall { foot: segment(1.0), top: [0.0, 0.0, 2.0] }, &[LINE_1, "122,1,0.,0.,2.;"]);
    assert_refused(&Holder { value: ([0.0; 2], BALL) }, CENTER_STRADDLES);
}

#[test]
fn whole_fields_and_parts_of_one_are_written() {
    derived! { IgesEntity:
        #[iges(entity = 110)]
        struct Raised { #[iges(plain)] start: DVec2, start_z: f64, end: ([f64; 2], f64) }

        #[iges(entity = 100)]
        struct Round { plane: (f64, [f64; 2]), ends: [f64; 4] }

        #[iges(entity = 106, form = 12)]
        struct Flattened { flag_and_count: [u32; 2], coordinates: [f64; 6] }

        #[iges(entity = 110)]
        struct Remainder { x: f64, #[iges(rest)] others: Vec<f64> }
    }
    let line = ["110,1.,0.,3.,4.,5.,6.;"];
    round_trip(&Raised { start: DVec2::X, start_z: 3.0, end: ([4.0, 5.0], 6.0) }, &line);
    round_trip(&Remainder { x: 1.0, others: vec![0.0, 3.0, 4.0, 5.0, 6.0] }, &line);

    let round = Round { plane: (9.0, [0.0; 2]), ends: [1.0, 0.0, 0.0, 1.0] };
    round_trip(&round, &["100,9.,0.,0.,1.,0.,0.,1.;"]);
    let flattened = Flattened { flag_and_count: [2, 2], coordinates: [1.0; 6] };
    round_trip(&flattened, &["106,2,2,1.,1.,1.,1.,1.,1.;"]);
}

#[test]
fn every_way_to_write_refuses_it_every_time() {
    let mut model = Model::default();
    let mut writer = Writer::new(Vec::new(), Header::default()).unwrap();
    let sphere = model.add(&Sphere { radius: 1.0, center: [0.0; 3], transform: None }).unwrap();

    for _ in 0..2 {
        let errors = [
            model.add(&BALL).err(),
            model.set(sphere.cast(), &BALL).err(),
            writer.add(&BALL).err(),
        ];
        for error in errors {
            assert!(error.unwrap().message().starts_with(CENTER_STRADDLES));
        }
    }
}

#[test]
fn what_it_once_wrote_is_still_read() {
    assert_eq!(read::<Ball<[f64; 3]>>(&["158,1.,2.,3.,4.;"]), BALL);
}
