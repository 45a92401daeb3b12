//! Meshes whose flat regions are merged, against closed forms and counts of cubes.

use std::collections::BTreeSet;

use glam::DVec3;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::open_cascade::assert_accepted;
use crate::receivers::assert_received;
use crate::support::*;

type Cell = [i32; 3];

/// Triangles that each have their own three points, as in an STL file.
#[derive(Clone, Default)]
struct Soup(Vec<[[f64; 3]; 3]>);

impl Soup {
    fn add_quad(&mut self, [a, b, c, d]: [[f64; 3]; 4]) {
        self.0.extend([[a, b, c], [a, c, d]]);
    }

    fn map(&self, change: impl Fn([f64; 3]) -> [f64; 3]) -> Self {
        Self(self.0.iter().map(|triangle| triangle.map(&change)).collect())
    }

    fn tilted(&self) -> Self {
        let placement = askew();
        self.map(|point| placement.apply(point))
    }

    fn rounded(&self) -> Self {
        self.map(|point| point.map(|value| f64::from(value as f32)))
    }

    /// Splits the first side of a triangle, and fills the crack with a triangle of no area.
    fn add_cap(&mut self, triangle: usize, fraction: f64) {
        let [a, b, c] = self.0[triangle];
        let middle = DVec3::from(a).lerp(b.into(), fraction).into();
        self.0[triangle] = [a, middle, c];
        self.0.extend([[middle, b, c], [a, b, middle]]);
    }

    /// Splits a side in both the triangles that have it.
    fn split_side(&mut self, [a, b]: [[f64; 3]; 2], fraction: f64) {
        let middle: [f64; 3] = DVec3::from(a).lerp(b.into(), fraction).into();
        for index in 0..self.0.len() {
            let triangle = self.0[index];
            if triangle.contains(&a) && triangle.contains(&b) {
                let without = |end| triangle.map(|point| if point == end { middle } else { point });
                self.0[index] = without(a);
                self.0.push(without(b));
            }
        }
    }

    fn indices(&self) -> impl Iterator<Item = [usize; 3]> {
        (0..self.0.len()).map(|triangle| [0, 1, 2].map(|corner| 3 * triangle + corner))
    }

    fn merged(&self) -> Result<Body> {
        Body::from_mesh_merged(self.0.as_flattened(), self.indices())
    }

    fn area(&self) -> f64 {
        let triangles = self.0.iter().map(|triangle| triangle.map(DVec3::from));
        triangles.map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum()
    }
}

fn step(mut cell: Cell, axis: usize, by: i32) -> Cell {
    cell[axis % 3] += by;
    cell
}

/// The surface of a set of unit cubes. Opposite walls are wound alike, so half are inside out.
fn cubes(cells: &BTreeSet<Cell>) -> Soup {
    let mut soup = Soup::default();
    for (&cell, axis) in cells.iter().flat_map(|cell| [0, 1, 2].map(|axis| (cell, axis))) {
        for (direction, first) in [(-1, cell), (1, step(cell, axis, 1))] {
            if !cells.contains(&step(cell, axis, direction)) {
                let second = step(first, axis + 1, 1);
                let quad = [first, second, step(second, axis + 2, 1), step(first, axis + 2, 1)];
                soup.add_quad(quad.map(|corner| corner.map(f64::from)));
            }
        }
    }
    soup
}

fn block([x, y, z]: Cell) -> BTreeSet<Cell> {
    (0..x * y * z).map(|at| [at % x, at / x % y, at / (x * y)]).collect()
}

/// Columns of cubes, whose heights are the digits.
fn terrain(rows: &[&str]) -> BTreeSet<Cell> {
    let mut cells = BTreeSet::new();
    for (row, y) in rows.iter().zip(0..) {
        for (digit, x) in row.bytes().zip(0..) {
            cells.extend((0..i32::from(digit - b'0')).map(|z| [x, y, z]));
        }
    }
    cells
}

/// The numbers of faces, edges, vertices and holes.
fn counts(body: &Body) -> [usize; 4] {
    body.validate().unwrap();
    let holes = body.faces().iter().map(|face| face.loops.len() - 1).sum();
    [body.faces().len(), body.edges().len(), body.vertices().len(), holes]
}

fn part(name: &str, soup: &Soup, volume: f64) -> Known {
    known(name, soup.merged().unwrap(), soup.area(), volume)
}

/// Checks the counts and the measures: as it is, tilted, and then rounded too.
#[track_caller]
fn assert_merges(soup: &Soup, expected: [usize; 4], volume: f64) {
    for soup in [soup.clone(), soup.tilted(), soup.tilted().rounded()] {
        assert_eq!(counts(&soup.merged().unwrap()), expected);
        part("merged", &soup, volume).assert_sound();
    }
}

#[test]
fn a_plate_has_one_face_for_each_side_and_keeps_its_holes() {
    assert_merges(&cubes(&block([4, 3, 2])), [6, 12, 8, 0], 24.0);
    assert_merges(&cubes(&terrain(&["11111", "10101", "11111"])), [14, 36, 24, 4], 13.0);
}

#[test]
fn ten_thousand_rounded_triangles_write_a_small_file() {
    let soup = cubes(&block([52, 42, 4])).tilted().rounded();
    let body = soup.merged().unwrap();
    assert_eq!(counts(&body), [6, 12, 8, 0]);
    assert!(iges::to_string(&export(&body.into(), ExportOptions::new())).unwrap().len() < 30_000);
}

#[test]
fn a_narrow_frame_is_one_face_though_no_triangle_gives_its_plane() {
    let widen = |value: f64| [0.0, 0.05, 99.95, 100.0][value as usize];
    let frame = cubes(&terrain(&["111", "101", "111"])).map(|[x, y, z]| [widen(x), widen(y), z]);
    assert_eq!(counts(&frame.tilted().rounded().merged().unwrap()), [10, 24, 16, 2]);
}

/// A boss touches a pocket at a corner, and a boss touches a notch in the outline.
fn touching_loops() -> [BTreeSet<Cell>; 2] {
    [terrain(&["2222", "2322", "2212", "2222"]), terrain(&["122", "232", "222"])]
}

#[test]
fn loops_that_touch_stay_separate_and_share_a_vertex() {
    let [holes, outline] = touching_loops();
    assert_merges(&cubes(&holes), [16, 36, 23, 2], 32.0);
    assert_merges(&cubes(&outline), [14, 33, 21, 1], 18.0);
}

#[test]
fn needles_and_caps_leave_no_crack() {
    let cube = cubes(&block([1, 1, 1]));

    let mut needles = cube.clone();
    needles.0.extend([[O, O, X], [Y, Y, Y], [O, X, [2.0, 0.0, 0.0]]]);
    assert_eq!(counts(&needles.merged().unwrap()), [6, 12, 8, 0]);

    // Every side is split from both its triangles, at different places, and then split again.
    let mut caps = cube;
    for (triangle, at) in (0..12).flat_map(|triangle| [0, 1].map(|at| (triangle, at))) {
        caps.add_cap(triangle, 0.2 + 0.05 * triangle as f64 + 0.01 * f64::from(at));
    }
    assert!(fault(Body::from_mesh(caps.0.as_flattened(), caps.indices())).contains("degenerate"));
    assert_merges(&caps, [6, 12, 8, 0], 1.0);
}

#[test]
fn a_cap_between_three_planes_gives_its_corner_to_the_long_side() {
    // Two walls stand on one side of the floor, and meet at the top of a fifth triangle.
    let middle = [0.5, 0.0, 0.0];
    let walls = [[O, middle, Z], [middle, X, [1.0, -1.0, 1.0]], [middle, Z, [1.0, -1.0, 1.0]]];
    let others = [[O, X, Y], [O, Y, Z], [X, Y, [1.0, -1.0, 1.0]], [Y, Z, [1.0, -1.0, 1.0]]];
    let soup = Soup([&walls[..], &others, &[[O, middle, X]]].concat());
    let body = soup.merged().unwrap();
    assert!(body.vertices().contains(&middle));
    // The tetrahedra from Y to the three walls.
    part("three planes", &soup, (0.5 + 0.5 + 0.5) / 6.0).assert_sound();
}

#[test]
fn the_copies_of_a_point_stay_together_between_two_near_ones() {
    // Each stray point is within the tolerance of the origin, and not of the other.
    let mut soup = cubes(&block([1, 1, 1]));
    soup.0.insert(0, [[-1.4e-7, 0.0, 0.0]; 3]);
    soup.0.insert(3, [[1.4e-7, 0.0, 0.0]; 3]);
    soup.add_cap(1, 0.5);
    assert_eq!(counts(&soup.merged().unwrap()), [6, 12, 8, 0]);
}

#[test]
fn slivers_from_splitting_sides_near_their_ends_vanish() {
    let mut runner = TestRunner::deterministic();
    let split = (any::<prop::sample::Index>(), 0..3_usize, -4.0..-0.3);
    let strategy = prop::collection::vec(split, 80);
    for case in 0..12 {
        let mut soup = cubes(&terrain(&["12", "11"]));
        for (triangle, corner, exponent) in strategy.new_tree(&mut runner).unwrap().current() {
            let triangle = *triangle.get(&soup.0);
            soup.split_side([triangle[corner], triangle[(corner + 1) % 3]], 10f64.powf(exponent));
        }
        let body = soup.tilted().rounded().merged().unwrap();
        assert_eq!(body.faces().len(), 9, "case {case}");
        assert_near(Shape::from(body).measure().volume, 5.0, 1e-5);
    }
}

/// A prism of height 1 on a convex polygon, whose ends are fans from its first corner.
fn prism(outline: &[[f64; 2]]) -> Soup {
    let at = |index: usize, z: f64| {
        let [x, y] = outline[index % outline.len()];
        [x, y, z]
    };
    let mut soup = Soup::default();
    for index in 0..outline.len() {
        soup.add_quad([at(index, 0.0), at(index + 1, 0.0), at(index + 1, 1.0), at(index, 1.0)]);
        soup.0.extend([0.0, 1.0].map(|z| [at(0, z), at(index, z), at(index + 1, z)]));
    }
    soup
}

/// A block whose side `y = -sag * x * (1 - x)` is too gently curved for neighbors to tell.
fn bowed_block(sag: f64) -> Soup {
    let bow = (0..=200).map(|at| f64::from(at) / 200.0).map(|x| [x, -sag * x * (1.0 - x)]);
    prism(&[[0.0, 1.0]].into_iter().chain(bow).chain([[1.0, 1.0]]).collect::<Vec<_>>())
}

#[test]
fn a_gentle_curve_is_not_flattened_beyond_the_tolerance() {
    let soup = bowed_block(1e-3);
    let body = soup.merged().unwrap();
    assert!((15..100).contains(&body.faces().len()), "{:?}", counts(&body));

    // The bow is within the tolerance of the polyline through the vertices that are left.
    let mut bow: Vec<[f64; 3]> =
        body.vertices().iter().copied().filter(|&[_, y, z]| y <= 0.0 && z == 0.0).collect();
    bow.sort_by(|a, b| a[0].total_cmp(&b[0]));
    for pair in bow.windows(2) {
        let sag = 1e-3 * (pair[1][0] - pair[0][0]).powi(2) / 4.0;
        assert!(sag <= 2.0 * body.tolerance(), "{pair:?}");
    }
    part("bow", &soup, 1.0 + 1e-3 / 6.0).assert_sound();
}

#[test]
fn a_faceted_cylinder_keeps_every_facet() {
    let corner = |at: u32| f64::from(at) * TAU / 48.0;
    let outline: Vec<_> = (0..48).map(|at| [corner(at).cos(), corner(at).sin()]).collect();
    assert_merges(&prism(&outline), [50, 144, 96, 0], 24.0 * corner(1).sin());
}

#[test]
fn voids_and_separate_solids_are_found() {
    let mut cells = block([3, 3, 3]);
    cells.remove(&[1, 1, 1]);
    cells.insert([5, 0, 0]);
    let soup = cubes(&cells);
    assert_merges(&soup, [18, 36, 24, 0], 27.0);
    let body = soup.merged().unwrap();
    assert!(body.solids().iter().map(|solid| solid.voids.len()).eq([1, 0]));
}

#[test]
fn any_size_and_place_gives_the_solid_or_an_error() {
    let cube = cubes(&block([2, 2, 2]));
    for scale in [1e-30, 1e30] {
        let body = cube.tilted().map(|point| point.map(|value| value * scale)).merged().unwrap();
        assert_eq!(counts(&body), [6, 12, 8, 0]);
    }
    let far = cube.map(|point| point.map(|value| value + 8e6));
    assert_eq!(counts(&far.merged().unwrap()), [6, 12, 8, 0]);

    let scaled = |scale: f64| fault(cube.map(|point| point.map(|value| value * scale)).merged());
    assert!(scaled(1e300).contains("point 1: its coordinates are too large"));
    assert!(scaled(1e-300).contains("no polygon has any area"));
    assert!(scaled(f64::NAN).contains("point 0: NaN"));
    assert!(fault(Soup::default().merged()).contains("a body needs a face"));
}

#[test]
fn errors_name_the_callers_polygon() {
    let points = [O, X, Y, Z, [0.0, 0.0, 1.01], [0.0, -1.0, -1.0], [1.0, 1.0, 0.0]];
    // The two polygons in front are dropped, and still count.
    let refusal = |polygons: &[&[usize]]| {
        fault(Body::from_mesh_merged(&points, [&[&[0, 0, 1][..], &[]], polygons].concat()))
    };
    assert_eq!(
        refusal(&[&[0, 1, 2], &[0, 1, 3], &[0, 2, 3], &[1, 2, 4]]),
        "the shell is not closed: the side of face 3, from [1.0, 0.0, 0.0] to [0.0, 0.0, 1.0], has no other face; \
         the nearest other open one is the side of face 5, from [0.0, 0.0, 1.01] to [1.0, 0.0, 0.0], with a gap of 1.000e-2"
    );
    assert_eq!(
        refusal(&[&[0, 1, 2], &[0, 1, 3], &[0, 2, 3], &[1, 2, 3], &[0, 1, 5]]),
        "the side of face 2, from [0.0, 0.0, 0.0] to [1.0, 0.0, 0.0], is not manifold: 3 faces meet there, and two may"
    );
    assert_eq!(refusal(&[&[0, 1, 2], &[2, 1, 0]]), "face 2: its shell encloses no volume");
    assert_eq!(refusal(&[&[0, 1, 9]]), "face 2: it names point 9, and there are 7");

    let warped = refusal(&[&[0, 1, 2], &[0, 2, 3], &[0, 1, 2, 3]]);
    assert!(warped.starts_with("face 4: ") && warped.contains("off the surface"), "{warped}");
    let crossed = refusal(&[&[0, 1, 3], &[1, 2, 3], &[2, 6, 3], &[6, 0, 3], &[0, 1, 2, 6]]);
    assert!(crossed.starts_with("face 6: a loop crosses itself"), "{crossed}");

    let points = [O, X, Y, Z, [1.0, 2.0, 3.0], [3.0, 1.0, 1.5]];
    let fan = (1..6).map(|at| [0, at, at % 5 + 1]);
    let strip = (1..6).map(|at| [at, at % 5 + 1, (at + 2) % 5 + 1]);
    assert!(fault(Body::from_mesh_merged(&points, fan.chain(strip))).contains("its own back"));
}

/// Whether no two cubes of a block meet only along an edge.
fn has_manifold_edges(cells: &BTreeSet<Cell>) -> bool {
    let is_pinched = |cell: Cell, axis: usize| {
        let beside = step(cell, axis, 1);
        let square = [cell, beside, step(beside, axis + 1, 1), step(cell, axis + 1, 1)];
        let [a, b, c, d] = square.map(|cell| cells.contains(&cell));
        a == c && b == d && a != b
    };
    !block([4, 4, 3]).into_iter().any(|cell| (0..3).any(|axis| is_pinched(cell, axis)))
}

/// The number of sets of walls that look the same way and are joined in one plane, by flood fill.
fn count_flat_regions(cells: &BTreeSet<Cell>) -> usize {
    let mut count = 0;
    for (axis, direction) in (0..3).flat_map(|axis| [(axis, -1), (axis, 1)]) {
        let is_bare = |cell: &Cell| !cells.contains(&step(*cell, axis, direction));
        let mut walls: BTreeSet<Cell> = cells.iter().copied().filter(is_bare).collect();
        while let Some(first) = walls.pop_first() {
            count += 1;
            let mut pending = vec![first];
            while let Some(wall) = pending.pop() {
                let moves = [(1, -1), (1, 1), (2, -1), (2, 1)];
                let neighbors = moves.map(|(turn, by)| step(wall, axis + turn, by));
                pending.extend(neighbors.into_iter().filter(|next| walls.remove(next)));
            }
        }
    }
    count
}

/// Terrains with caps and needles, turned at random. Every other one is rounded.
fn random(count: usize) -> Vec<Known> {
    let mut runner = TestRunner::deterministic();
    let cuts = prop::collection::vec((0..4, 0..4, 0..3), 0..14);
    let caps = prop::collection::vec((any::<prop::sample::Index>(), 0.2..0.8), 0..30);
    let strategy = (cuts, caps, [0.1..1.0, -1.0..1.0, -1.0..1.0], 0.0..TAU);
    let case = |at: usize| {
        let (cuts, caps, axis, angle) = strategy.new_tree(&mut runner).unwrap().current();
        let mut cells = block([4, 4, 3]);
        for (x, y, height) in cuts {
            let mut cut = cells.clone();
            cut.retain(|cell| cell[..2] != [x, y] || cell[2] < height);
            if has_manifold_edges(&cut) {
                cells = cut;
            }
        }

        let mut soup = cubes(&cells);
        let wall_count = soup.0.len();
        for (triangle, fraction) in caps {
            let triangle = triangle.index(wall_count);
            soup.add_cap(triangle, fraction);
            let [a, b, _] = soup.0[triangle];
            soup.0.push([a, b, a]);
        }
        let placement = Placement::rotation(axis, angle).unwrap();
        soup = soup.map(|point| placement.apply(point));
        if at % 2 == 1 {
            soup = soup.rounded();
        }

        let body = soup.merged().unwrap();
        assert_eq!(body.faces().len(), count_flat_regions(&cells), "terrain {at}");
        known(&format!("terrain-{at}"), body, wall_count as f64 / 2.0, cells.len() as f64)
    };
    (0..count).map(case).collect()
}

#[test]
fn random_terrains_have_their_faces_and_measures() {
    random(12).iter().for_each(Known::assert_sound);
}

#[test]
#[ignore = "needs the shared folder"]
fn merged_faces_are_valid_exact_and_meshed() {
    let [holes, outline] = touching_loops();
    let mut parts = vec![
        part("holes", &cubes(&holes).tilted(), 32.0),
        part("outline", &cubes(&outline).tilted().rounded(), 18.0),
        part("bow", &bowed_block(1e-4), 1.0 + 1e-4 / 6.0),
    ];
    parts.extend(random(2).pop());
    assert_accepted(&parts, 1e-5);
    assert_received(&parts);
}
