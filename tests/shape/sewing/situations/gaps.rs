//! T-junctions, slivers, thin walls, and gaps that must and must not be closed.

use crate::sewing::support::*;

/// A cube of 10, whose top is these faces.
fn cube_under(top: impl IntoIterator<Item = Body>) -> Vec<Body> {
    open_cube().into_iter().chain(top).collect()
}

/// Three courses of bricks on top of a cube. No two joints are in line, and each brick ends
/// `joint` short of the next.
fn brick_faces(joint: f64) -> Vec<Body> {
    let courses: [([f64; 2], &[f64]); 3] = [
        ([0.0, 3.0], &[0.0, 4.0, 8.0, 10.0]),
        ([3.0, 7.0], &[0.0, 2.0, 6.0, 10.0]),
        ([7.0, 10.0], &[0.0, 3.0, 5.0, 9.0, 10.0]),
    ];
    let mut bricks = Vec::new();
    for ([front, back], joints) in courses {
        for ends in joints.windows(2) {
            bricks.push(tile([ends[0], front], [ends[1] - joint, back - joint], 10.0));
        }
    }
    cube_under(bricks)
}

pub fn brickwork() -> LooseSolid {
    LooseSolid::new("brickwork", brick_faces(0.0), 600.0, 1000.0)
}

/// A plate that is a tenth as thick as the tolerance of 0.01.
fn thin_plate() -> Vec<Body> {
    box_faces(O, [10.0, 10.0, 1e-3])
}

#[test]
fn one_edge_is_split_to_meet_two() {
    let top = [tile([0.0, 0.0], [3.0, 10.0], 10.0), tile([3.0, 0.0], [10.0, 10.0], 10.0)];
    LooseSolid::new("split top", cube_under(top), 600.0, 1000.0).assert_closes(1e-3);
}

#[test]
fn staggered_t_junctions_close() {
    brickwork().assert_closes(1e-3);
}

#[test]
fn staggered_t_junctions_close_across_gaps() {
    let shape = Shape::group(brick_faces(2e-3));
    for sewing in [sew(&shape), sew_within(&shape, 5e-3)] {
        assert_solids("bricks with joints", &sewing, &[1000.0], 1e-3);
        assert!((1.9e-3..=5e-3).contains(&sewing.widest_gap), "{}", sewing.widest_gap);
    }
}

#[test]
fn a_sliver_narrower_than_the_gaps_around_it_is_left_out() {
    let shape = Shape::group(cube_under([
        tile([0.0, 0.0], [4.999, 10.0], 10.0),
        named(tile([4.99999, 0.0], [5.00001, 10.0], 10.0), "sliver"),
        tile([5.001, 0.0], [10.0, 10.0], 10.0),
    ]));

    for sewing in [sew(&shape), sew_within(&shape, 0.01)] {
        assert_solids("sliver", &sewing, &[1000.0], 1e-3);
        assert_eq!(count_faces(&sewing.shape), 7);

        let [removed] = &sewing.removed_faces[..] else { panic!("{}", report(&sewing)) };
        assert_eq!(removed.face.name.as_deref(), Some("sliver"));
        assert_eq!(removed.reason, RemovalReason::Sliver);
    }
}

#[test]
fn a_tiny_edge_that_only_one_side_has_does_not_leak() {
    let corners = [[1e-4, 0.0], [10.0, 0.0], [10.0, 10.0], [0.0, 10.0], [0.0, 1e-4]];
    let top = polygon(corners.map(|[x, y]| [x, y, 10.0]));
    LooseSolid::new("clipped corner", cube_under([top]), 600.0, 1000.0).assert_closes(1e-3);
}

#[test]
fn a_plate_thinner_than_the_tolerance_keeps_its_volume() {
    for noise in [0.0, 1e-6] {
        let shape = Shape::group(Random::new(3).disorder(&thin_plate(), noise));
        for sewing in [sew(&shape), sew_within(&shape, 0.01)] {
            assert_solids("thin plate", &sewing, &[0.1], 1e-6 + 2e3 * noise);
            assert_eq!(count_faces(&sewing.shape), 6);
        }
    }
}

#[test]
fn a_thin_plate_without_one_narrow_side_stays_open() {
    let mut faces = thin_plate();
    faces.remove(1);

    let sewing = sew_within(&Shape::group(faces), 0.01);
    assert_eq!(count_solids(&sewing.shape), 0);
    assert_eq!(count_faces(&sewing.shape), 5);
    assert_near(open_length(&sewing), 20.0, 1e-3);
}

#[test]
fn parallel_sheets_closer_than_the_tolerance_stay_open() {
    let sheets = [0.0, 1e-3].map(|height| tile([0.0; 2], [10.0; 2], height));
    let sewing = sew_within(&Shape::group(sheets), 0.01);

    // One may be taken for a copy of the other. Each that is kept is open all round.
    let kept = count_faces(&sewing.shape);
    assert_eq!(count_solids(&sewing.shape), 0);
    assert_eq!(kept + sewing.removed_faces.len(), 2);
    assert!(kept > 0);
    assert_near(open_length(&sewing), 40.0 * kept as f64, 1e-6);
}

#[test]
fn a_mobius_strip_is_a_sheet_with_an_open_rim() {
    // The rim goes round twice, so the point across the strip is one turn further on.
    let segments = 12;
    let rim = |step: u32| {
        let angle = TAU * f64::from(step) / f64::from(segments);
        let radius = 10.0 + 2.0 * (angle / 2.0).cos();
        [radius * angle.cos(), radius * angle.sin(), 2.0 * (angle / 2.0).sin()]
    };
    let triangles = (0..segments).flat_map(|step| {
        let across = step + segments;
        [[step, step + 1, across + 1], [step, across + 1, across]]
    });
    let rim_length = (0..2 * segments).map(|step| distance(rim(step), rim(step + 1))).sum();

    let sewing = sew(&Shape::group(triangles.map(|corners| polygon(corners.map(rim)))));
    assert_eq!(count_solids(&sewing.shape), 0);
    assert_eq!(bodies(&sewing.shape).map(|body| body.faces().len()).collect::<Vec<_>>(), [24]);
    assert_near(open_length(&sewing), rim_length, 1e-6);
}

#[test]
fn gaps_of_very_different_sizes_all_close() {
    // The whole of the small cube is narrower than the gap under the top of the large one.
    let mut faces = cube_faces(O, 100.0);
    faces[5] = moved(&faces[5], [0.0, 0.0, 0.1]);
    faces.extend(Random::new(4).disorder(&cube_faces([101.0, 0.0, 0.0], 0.05), 1e-6));

    let sewing = sew(&Shape::group(faces));
    assert_solids("large and small", &sewing, &[1.25e-4, 1e6], 2e-3);
    assert_near(sewing.widest_gap, 0.1, 1e-3);
}

#[test]
fn the_default_tolerance_stops_at_a_thousandth_of_the_diagonal() {
    let lifted = |gap: f64| sew(&Shape::group(cube_under([tile([0.0; 2], [10.0; 2], 10.0 + gap)])));

    assert_solids("within the limit", &lifted(0.016), &[1000.0], 2e-3);
    assert_eq!(count_solids(&lifted(0.019).shape), 0);
}

#[test]
fn a_gap_beyond_the_tolerance_is_reported_with_its_face_place_and_distance() {
    let faces = Shape::group(cube_under([tile([0.0; 2], [10.0; 2], 10.5)]));
    let model = export(&faces, ExportOptions::new().mode(Mode::Faces));
    let entries = model.entries().filter(|(_, entry)| entry.entity_type() == 144);
    let sources: Vec<_> = entries.map(|(id, _)| id).collect();
    let shape = import(&model).shape;
    assert_eq!(sources.len(), 6);

    let sewing = sew_within(&shape, 0.4);
    assert_eq!(count_solids(&sewing.shape), 0);
    assert_eq!(sewing.open_edges.len(), 8, "{}", report(&sewing));

    // The faces are written in order: the bottom, the four walls, and the top.
    for (face, &source) in sources.iter().enumerate().skip(1) {
        let (count, height) = if face == 5 { (4, 10.5) } else { (1, 10.0) };
        let edges: Vec<_> =
            sewing.open_edges.iter().filter(|edge| edge.face.source == Some(source)).collect();
        assert_eq!(edges.len(), count, "{}", report(&sewing));

        for edge in edges {
            assert_near(edge.curve.length(), 10.0, 1e-6);
            assert_near(edge.point[2], height, 1e-6);
            assert_near(edge.gap.unwrap(), 0.5, 1e-3);

            let ends = edge.curve.range().map(|parameter| edge.curve.point(parameter));
            assert_near(distance(ends[0], edge.point) + distance(edge.point, ends[1]), 10.0, 1e-6);
            assert!(edge.to_string().contains(&source.to_string()), "{edge}");
        }
    }

    assert_solids("a wider tolerance", &sew_within(&shape, 0.6), &[1025.0], 0.03);
}

#[test]
fn a_lone_face_has_open_edges_with_no_partner() {
    let sewing = sew(&tile([0.0; 2], [3.0, 4.0], 0.0).into());

    assert_eq!(count_solids(&sewing.shape), 0);
    assert_near(open_length(&sewing), 14.0, 1e-9);
    assert!(sewing.open_edges.iter().all(|edge| edge.gap.is_none()), "{}", report(&sewing));
}
