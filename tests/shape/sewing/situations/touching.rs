//! Faces that are given twice, solids that touch, and solids inside one another.

use crate::sewing::support::*;

/// How far each face is moved in the noisy cases. The cubes are 10 across.
const NOISES: [f64; 2] = [0.0, 1e-4];

/// How often each case is tried, in another order and with other noise.
const SHUFFLES: usize = 8;

/// Cubes of 10 at `corners` stay apart, whether or not groups tell which faces belong together.
#[track_caller]
fn assert_stay_apart(corners: &[[f64; 3]]) {
    let cubes: Vec<_> = corners.iter().map(|&corner| cube_faces(corner, 10.0)).collect();
    let mut random = Random::new(5);

    for noise in NOISES.repeat(SHUFFLES) {
        let groups = cubes.iter().map(|faces| Shape::group(random.disorder(faces, noise)));
        let grouped = Shape::group(groups);
        let flat = Shape::group(random.disorder(&cubes.concat(), noise));

        for (layout, shape) in [("in groups", grouped), ("in one list", flat)] {
            let name = format!("{layout}, with noise {noise}");
            let sewing = sew(&shape);
            assert_solids(&name, &sewing, &vec![1000.0; cubes.len()], 1e-4);
            assert!(bodies(&sewing.shape).all(|body| body.faces().len() == 6), "{name}");
        }
    }
}

/// One cube of 10 is left of `faces`, and the others are reported as duplicates.
#[track_caller]
fn assert_one_cube_is_left(faces: &[Body]) {
    let noisy = Random::new(6).disorder(faces, NOISES[1]);
    for (name, faces) in [("exact", faces.to_vec()), ("noisy", noisy)] {
        let duplicates = vec![RemovalReason::Duplicate; faces.len() - 6];
        let sewing = sew(&Shape::group(faces));

        assert_solids(name, &sewing, &[1000.0], 1e-4);
        let reasons: Vec<_> = sewing.removed_faces.iter().map(|face| face.reason).collect();
        assert_eq!(reasons, duplicates, "{name}");
    }
}

/// Concentric cubes of these sizes, disordered and sewn.
fn sew_nested(sizes: &[f64], noise: f64) -> Sewing {
    let faces: Vec<_> = sizes.iter().flat_map(|&size| cube_faces([-size / 2.0; 3], size)).collect();
    sew(&Shape::group(Random::new(7).disorder(&faces, noise)))
}

#[test]
fn a_face_given_twice_is_left_out_once() {
    let mut faces = cube_faces(O, 10.0);
    faces.push(faces[2].clone());
    assert_one_cube_is_left(&faces);
}

#[test]
fn a_face_given_again_flipped_is_left_out_once() {
    let mut faces = cube_faces(O, 10.0);
    faces.insert(0, flipped(&faces[2]));
    assert_one_cube_is_left(&faces);
}

#[test]
fn a_solid_given_twice_is_one_solid() {
    assert_one_cube_is_left(&[cube_faces(O, 10.0), cube_faces(O, 10.0)].concat());
}

#[test]
fn cubes_that_touch_along_a_whole_face_stay_apart() {
    assert_stay_apart(&[O, [10.0, 0.0, 0.0]]);
}

#[test]
fn cubes_that_touch_along_part_of_a_face_stay_apart() {
    assert_stay_apart(&[O, [10.0, 4.0, 3.0]]);
}

#[test]
fn cubes_that_share_part_of_a_face_and_of_two_edges_stay_apart() {
    assert_stay_apart(&[O, [10.0, 4.0, 0.0]]);
}

#[test]
fn cubes_that_touch_along_one_edge_stay_apart() {
    assert_stay_apart(&[O, [10.0, 10.0, 0.0]]);
}

#[test]
fn a_stack_of_eight_cubes_stays_apart() {
    let corner = |number: u32| [0, 1, 2].map(|axis| 10.0 * f64::from((number >> axis) & 1));
    assert_stay_apart(&(0..8).map(corner).collect::<Vec<_>>());
}

#[test]
fn a_shell_inside_another_is_a_void() {
    for noise in NOISES {
        let sewing = sew_nested(&[10.0, 6.0], noise);
        assert_solids("hollow cube", &sewing, &[1000.0 - 216.0], 1e-3);
        assert_eq!(count_voids(&sewing.shape), 1);
    }
}

#[test]
fn a_shell_inside_a_void_is_a_solid() {
    for noise in NOISES {
        let sewing = sew_nested(&[10.0, 6.0, 2.0], noise);
        assert_solids("cube in a hollow cube", &sewing, &[8.0, 1000.0 - 216.0], 1e-3);
        assert_eq!(count_voids(&sewing.shape), 1);
    }
}
