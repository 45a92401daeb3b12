//! The solids that are found in meshes as they really come.

use glam::{DQuat, DVec3};
use iges::shape::MeshNoteKind::{Degenerate, OpenEdge, Repeated, Warped};
use iges::shape::{MeshImport, MeshNoteKind};

use super::support::*;

fn cube() -> Vec<Triangle> {
    box_triangles([0.0; 3], [1.0; 3])
}

fn reversed(triangles: &[Triangle]) -> Vec<Triangle> {
    triangles.iter().map(|&[a, b, c]| [a, c, b]).collect()
}

fn tilted(triangles: &[Triangle]) -> Vec<Triangle> {
    let turn = DQuat::from_axis_angle(DVec3::new(1.0, 2.0, 3.0).normalize(), 0.7);
    triangles.iter().map(|triangle| triangle.map(|corner| turn * corner)).collect()
}

fn read(triangles: &[Triangle]) -> MeshImport {
    MeshImport::from_stl(&binary_stl("", triangles)).unwrap()
}

#[track_caller]
fn assert_holds(
    import: &MeshImport,
    [solids, faces]: [usize; 2],
    volume: f64,
    notes: &[(MeshNoteKind, usize)],
) {
    let measures = import.shape.measure();
    let found: Vec<_> = import.notes.iter().map(|note| (note.kind(), note.count())).collect();
    assert_eq!((measures.solids, measures.faces, &found[..]), (solids, faces, notes));
    assert_near(measures.volume, volume, 1e-5);
}

#[test]
fn tilted_planes_are_merged_in_every_format() {
    let triangles = tilted(&box_triangles([3.0; 3], [4.0, 5.0, 6.0]));
    assert_holds(&read(&triangles), [1, 6], 6.0, &[]);

    let text = MeshImport::from_stl(text_stl("", &triangles).as_bytes()).unwrap();
    assert_holds(&text, [1, 6], 6.0, &[]);

    let mut obj = Vec::new();
    mesh(text.shape).write_obj(&mut obj).unwrap();
    assert_holds(&MeshImport::from_obj(&obj).unwrap(), [1, 6], 6.0, &[]);
}

#[test]
fn winding_does_not_matter() {
    assert_holds(&read(&reversed(&cube())), [1, 6], 1.0, &[]);
    assert_holds(&read(&[&cube()[..5], &reversed(&cube()[5..])].concat()), [1, 6], 1.0, &[]);
}

#[test]
fn degenerate_and_repeated_triangles_are_counted_and_left_out() {
    let [a, b, c] = cube()[0];
    for (extra, kind) in [([a, a, b], Degenerate), ([b, c, a], Repeated), ([c, b, a], Repeated)] {
        assert_holds(&read(&[cube(), vec![extra]].concat()), [1, 6], 1.0, &[(kind, 1)]);
    }
}

#[test]
fn solids_that_touch_stay_apart() {
    // They share a face, an edge and a corner in turn.
    for min in [[1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [1.0, 1.0, 1.0]] {
        let pair = [cube(), box_triangles(min, min.map(|it| it + 1.0))].concat();
        assert_holds(&read(&pair), [2, 12], 2.0, &[]);
        assert_holds(&read(&tilted(&pair)), [2, 12], 2.0, &[]);
    }
}

#[test]
fn solids_that_overlap_may_share_triangles() {
    let import = read(&[cube(), box_triangles([0.0; 3], [1.0, 1.0, 2.0])].concat());
    assert_near(import.shape.measure().volume, 3.0, 1e-9);
    assert_eq!(import.notes, []);

    assert_holds(&read(&[cube(), cube()].concat()), [1, 6], 1.0, &[(Repeated, 12)]);
}

#[test]
fn only_a_shell_that_faces_inward_is_a_void() {
    let outer = box_triangles([-1.0; 3], [2.0; 3]);
    let hollow = [reversed(&cube()), outer.clone()].concat();
    assert_holds(&read(&hollow), [1, 12], 26.0, &[]);
    assert_holds(&read(&reversed(&hollow)), [1, 12], 26.0, &[]);
    assert_holds(&read(&[cube(), outer].concat()), [2, 12], 28.0, &[]);
}

#[test]
fn the_solids_of_text_stl_keep_their_names_even_in_one_place() {
    let text = text_stl("left", &cube()) + &text_stl("right one", &cube());
    let import = MeshImport::from_stl(text.as_bytes()).unwrap();

    assert_holds(&import, [2, 12], 2.0, &[]);
    let names: Vec<_> =
        import.shape.leaves().map(|it| it.attributes().name.clone().unwrap()).collect();
    assert_eq!(names, ["left", "right one"]);
}

#[test]
fn an_open_mesh_is_a_sheet() {
    let import = read(&cube()[2..]);
    assert_holds(&import, [0, 10], 0.0, &[(OpenEdge, 4)]);
    assert_near(import.shape.measure().area, 5.0, 1e-9);
    assert_eq!(import.shape.leaves().count(), 1);
}

#[test]
fn a_fin_does_not_open_the_solid_that_it_stands_on() {
    for tip in [DVec3::new(0.5, -1.0, -1.0), DVec3::splat(0.5)] {
        for fin in [[DVec3::ZERO, DVec3::X, tip], [DVec3::X, DVec3::ZERO, tip]] {
            assert_holds(&read(&[cube(), vec![fin]].concat()), [1, 7], 1.0, &[(OpenEdge, 3)]);
        }
    }
}

#[test]
fn cracks_of_rounding_and_t_junctions_are_closed() {
    let mut cracked = cube();
    cracked[0][0] += 1e-7;
    assert_holds(&read(&cracked), [1, 6], 1.0, &[]);

    let mut split = cube();
    let [a, b, c] = split.remove(0);
    split.extend([[a, a.midpoint(b), c], [a.midpoint(b), b, c]]);
    assert_holds(&read(&split), [1, 13], 1.0, &[]);
}

#[test]
fn a_warped_polygon_is_cut_into_triangles() {
    let obj = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nv 0 0 1\nv 1 0 1\nv 0 1 1\nv 1 1 1.3\n\
               f 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6\n";
    let import = MeshImport::from_obj(obj.as_bytes()).unwrap();

    // The volume depends on the diagonal that is chosen.
    let volume = if import.shape.measure().volume < 1.075 { 1.05 } else { 1.1 };
    assert_holds(&import, [1, 7], volume, &[(Warped, 1)]);
}

#[test]
fn concave_polygons_keep_their_area() {
    let points = "v 0 0 0\nv 4 0 0\nv 4 4 0\nv 0 4 0\nv 1 1 0\nv 1 3 0\nv 3 3 0\nv 3 1 0\n";
    // The second reaches round a hole.
    for (face, area) in [("f 2 3 8 4 1", 10.0), ("f 1 2 3 4 1 5 6 7 8 5", 12.0)] {
        let import = MeshImport::from_obj(format!("{points}{face}").as_bytes()).unwrap();
        assert_near(import.shape.measure().area, area, 1e-9);
        assert!(import.notes.iter().all(|note| note.kind() == OpenEdge));
    }
}

#[test]
fn voxels_keep_their_volume_where_they_meet_along_edges() {
    for seed in 1..=8_u64 {
        let mut state = seed;
        let mut triangles: Vec<Triangle> = Vec::new();
        let mut cells = 0.0;
        for cell in 0..64 {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            if state >> 60 < 10 {
                let min = [cell % 4, cell / 4 % 4, cell / 16].map(f64::from);
                triangles.extend(box_triangles(min, min.map(|it| it + 1.0)));
                cells += 1.0;
            }
        }

        // A wall between two cells is there twice, and is no part of the surface.
        let center = |triangle: &Triangle| triangle.iter().sum::<DVec3>();
        let centers: Vec<DVec3> = triangles.iter().map(center).collect();
        triangles.retain(|it| centers.iter().filter(|&&other| other == center(it)).count() == 1);

        let import = read(&triangles);
        assert_near(import.shape.measure().volume, cells, 1e-9);
        assert_eq!(import.notes, []);
    }
}
