//! The gallery's solids, taken apart at random and sewn together again.

use glam::DVec3;
use iges::Color;

use super::support::*;
use crate::gallery::{self, example};

/// The tolerances that are tried, as fractions of the diagonal. The last leaves room under the
/// default limit, since the diagonal may shrink when a face is left out.
const TOLERANCES: [f64; 3] = [1e-6, 3e-5, 4e-4];

/// Each face moves by up to this fraction of the tolerance, so each gap is within the tolerance.
const NOISE: f64 = 0.45;

/// The steps in which a parameter curve is searched for the places where it crosses a cut.
const SEARCH_STEPS: usize = 16;

/// A line of constant parameter, along which a face is split.
#[derive(Clone, Copy)]
struct Cut {
    axis: usize,
    value: f64,
}

impl Cut {
    /// A cut somewhere through the middle of `face`.
    fn through(face: &Face, random: &mut Random) -> Self {
        let outline = face.loops[0].iter().map(|edge_use| edge_use.parameter_curve.clone());
        let [low, high] = Shape::group(outline).bounds().unwrap();
        let axis = random.pick(0..2_usize);
        Self { axis, value: low[axis] + random.pick(0.3..0.7) * (high[axis] - low[axis]) }
    }

    fn is_beyond(self, curve: &Curve, parameter: f64) -> bool {
        curve.point(parameter)[self.axis] > self.value
    }

    /// The parameters at which `curve` crosses the cut, by bisection.
    fn crossings(self, curve: &Curve) -> Vec<f64> {
        let [start, end] = curve.range();
        let at_step = |step: usize| start + (end - start) * step as f64 / SEARCH_STEPS as f64;

        let mut crossings = Vec::new();
        for step in 0..SEARCH_STEPS {
            let [mut before, mut after] = [step, step + 1].map(at_step);
            let side = self.is_beyond(curve, before);
            if self.is_beyond(curve, after) == side {
                continue;
            }
            for _ in 0..50 {
                let middle = before.midpoint(after);
                if self.is_beyond(curve, middle) == side {
                    before = middle;
                } else {
                    after = middle;
                }
            }
            crossings.push(before);
        }
        crossings
    }

    /// The two outer loops that the cut makes of one, if it crosses that exactly twice.
    fn split_loop(self, edge_uses: &[EdgeUse]) -> Option<[Vec<Curve>; 2]> {
        let mut runs = vec![Vec::new()];
        for EdgeUse { parameter_curve: curve, .. } in edge_uses {
            let [mut start, end] = curve.range();
            for crossing in self.crossings(curve) {
                runs.last_mut()?.push(curve.trimmed([start, crossing]).unwrap());
                runs.push(Vec::new());
                start = crossing;
            }
            runs.last_mut()?.push(curve.trimmed([start, end]).unwrap());
        }

        let [first, middle, last] = <[Vec<Curve>; 3]>::try_from(runs).ok()?;
        Some([middle, [last, first].concat()].map(close_with_line))
    }

    /// The two parts of `face`, unless the cut meets a hole or would make more than two.
    fn split_face(self, face: &Face) -> Option<Vec<FaceBuilder>> {
        let holes = &face.loops[1..];
        let is_crossed = |edge_use: &EdgeUse| !self.crossings(&edge_use.parameter_curve).is_empty();
        if holes.iter().flatten().any(is_crossed) {
            return None;
        }

        let side_of = |curve: &Curve| {
            let [start, end] = curve.range();
            self.is_beyond(curve, start.midpoint(end))
        };
        let trim = |edge_use: &EdgeUse| Trim::in_parameters(edge_use.parameter_curve.clone());
        let part = |outer: Vec<Curve>| {
            let side = side_of(&outer[0]);
            let mut loops = vec![outer.into_iter().map(Trim::in_parameters).collect()];
            for hole in holes.iter().filter(|hole| side_of(&hole[0].parameter_curve) == side) {
                loops.push(hole.iter().map(trim).collect());
            }
            bounded(&face.surface, loops)
        };
        Some(self.split_loop(&face.loops[0])?.map(part).into())
    }
}

fn close_with_line(mut curves: Vec<Curve>) -> Vec<Curve> {
    let first = &curves[0];
    let last = &curves[curves.len() - 1];
    curves.push(line(last.point(last.range()[1]), first.point(first.range()[0])));
    curves
}

/// The solids of a shape as loose faces: some split, some flipped, all moved, and in no order.
struct Heap {
    name: String,
    /// Each has a name, a color and a level of its own.
    faces: Vec<Body>,
    tolerance: f64,
    diagonal: f64,
}

impl Heap {
    fn new(solid: &Known, seed: u64) -> Self {
        let mut random = Random::new(seed);
        let [low, high] = solid.shape.bounds().unwrap();
        let diagonal = distance(low, high);
        let tolerance = diagonal * TOLERANCES[seed as usize % TOLERANCES.len()];

        let mut faces = Vec::new();
        for leaf in solid.shape.leaves() {
            let Content::Body(body) = leaf.content() else { continue };
            for face in take_apart(body, &mut random) {
                let number = faces.len() as u8;
                let face = if random.coin() { face.reversed() } else { face };
                let face = face
                    .with_name(format!("face {number}"))
                    .with_color(Color::rgb(number, 100, 200))
                    .with_level(u32::from(number) + 1);
                let face = Body::from_face(face, body.tolerance()).unwrap();
                faces.push(random.nudge(&face.transformed(&leaf.placement()), NOISE * tolerance));
            }
        }
        random.shuffle(&mut faces);

        Self { name: format!("{}, seed {seed}", solid.name), faces, tolerance, diagonal }
    }

    /// The faces as they are sewn with the tolerance, and with the default.
    fn sewings(&self) -> [(String, Sewing); 2] {
        let shape = Shape::group(self.faces.clone());
        [
            (format!("{}, given", self.name), sew_within(&shape, self.tolerance)),
            (format!("{}, default", self.name), sew(&shape)),
        ]
    }

    /// Whether `curve` follows the boundary of a loose face, to within the tolerance.
    fn follows_boundary(&self, curve: &Curve, face: &Body) -> bool {
        let flatness = 1e-4 * self.diagonal;
        let polylines: Vec<_> = boundary(face).map(|edge| edge.to_polyline(flatness)).collect();
        let is_on_boundary = |point: [f64; 3]| {
            let mut segments = polylines.iter().flat_map(|polyline| polyline.windows(2));
            segments.any(|ends| distance_to_segment(point, ends) <= self.tolerance + 2.0 * flatness)
        };

        let [start, end] = curve.range();
        (0..=4)
            .all(|step| is_on_boundary(curve.point(start + (end - start) * f64::from(step) / 4.0)))
    }
}

/// The faces of `body`, about half of them split in two. A body of one face is always split.
fn take_apart(body: &Body, random: &mut Random) -> Vec<FaceBuilder> {
    let mut faces = Vec::new();
    for face in body.faces() {
        let is_split = body.faces().len() == 1 || random.coin();
        let parts = if is_split { Cut::through(face, random).split_face(face) } else { None };
        faces.extend(parts.unwrap_or_else(|| vec![bounded(&face.surface, trims(body, face))]));
    }
    faces
}

/// The curves that bound a body of one face. A seam is not among them.
fn boundary(body: &Body) -> impl Iterator<Item = &Curve> {
    let edges = || body.faces()[0].loops.iter().flatten().filter_map(|edge_use| edge_use.edge);
    let is_used_once = move |edge: &EdgeId| edges().filter(|other| other == edge).count() == 1;
    edges().filter(is_used_once).map(|edge| &body[edge].curve)
}

fn distance_to_segment(point: [f64; 3], ends: &[[f64; 3]]) -> f64 {
    let [point, start, end] = [point, ends[0], ends[1]].map(DVec3::from);
    let fraction = (point - start).dot(end - start) / start.distance_squared(end);
    point.distance(start.lerp(end, fraction.clamp(0.0, 1.0)))
}

fn gallery_solids() -> Vec<Known> {
    gallery::parts().into_iter().filter(|part| part.volume > 0.0).collect()
}

/// Their own tests check these measures against figures that are worked out without the crate.
fn solids_from_points() -> [Known; 2] {
    [("lens", example::lens::lens()), ("elbow", example::elbow::elbow())].map(|(name, body)| {
        let shape = Shape::from(body.unwrap());
        let measures = shape.measure();
        known(name, shape, measures.area, measures.volume)
    })
}

/// A heap for each solid and each seed, checked to have the solid's area.
fn heaps(solids: &[Known], seeds: std::ops::Range<u64>) -> Vec<(&Known, Heap)> {
    let mut heaps = Vec::new();
    for solid in solids {
        for seed in seeds.clone() {
            let heap = Heap::new(solid, seed);
            let area = Shape::group(heap.faces.clone()).measure().area;
            assert!(is_near(area, solid.area, 1e-5), "{}: the area is {area}", heap.name);
            heaps.push((solid, heap));
        }
    }
    heaps
}

fn assert_comes_back(solid: &Known, heap: &Heap) {
    for (name, sewing) in heap.sewings() {
        let report = report(&sewing);
        assert_eq!(count_solids(&sewing.shape), count_solids(&solid.shape), "{name}{report}");
        assert_eq!(count_voids(&sewing.shape), count_voids(&solid.shape), "{name}{report}");
        assert_eq!(report, "", "{name}");
        assert_eq!(count_faces(&sewing.shape), heap.faces.len(), "{name}");
        assert!(sewing.widest_gap <= heap.tolerance, "{name}: a gap of {}", sewing.widest_gap);

        // A face that moves sweeps out at most its area times the distance.
        let fraction = 1e-5 + NOISE * heap.tolerance * solid.area / solid.volume;
        let volume = sewing.shape.measure().volume;
        assert!(is_near(volume, solid.volume, fraction), "{name}: {volume}, not {}", solid.volume);
    }
}

fn assert_leaks_around_a_missing_face(solid: &Known, mut heap: Heap) {
    let missing = heap.faces.pop().unwrap();
    let perimeter: f64 = boundary(&missing).map(Curve::length).sum();
    let shells = count_solids(&solid.shape) + count_voids(&solid.shape);

    for (name, sewing) in heap.sewings() {
        // The other shells still close. A void whose outer shell is open is then a solid.
        let report = report(&sewing);
        assert_eq!(count_solids(&sewing.shape), shells - 1, "{name}{report}");
        assert_eq!(count_faces(&sewing.shape), heap.faces.len(), "{name}{report}");

        // Either end of an open edge may have moved by the tolerance.
        let slack = 2.0 * heap.tolerance * sewing.open_edges.len() as f64 + 1e-6 * perimeter;
        let length = open_length(&sewing);
        assert!((length - perimeter).abs() <= slack, "{name}: {length}, not {perimeter}{report}");

        for edge in &sewing.open_edges {
            assert!(heap.follows_boundary(&edge.curve, &missing), "{name}: {edge}");
            let owner = heap.faces.iter().find(|body| body.faces()[0].attributes == edge.face);
            let owner = owner.unwrap_or_else(|| panic!("{name}: no face is {:?}", edge.face));
            assert!(heap.follows_boundary(&edge.curve, owner), "{name}: {edge}");
        }
    }
}

#[test]
fn gallery_solids_come_back_from_their_loose_faces() {
    for (solid, heap) in heaps(&gallery_solids(), 0..6) {
        assert_comes_back(solid, &heap);
    }
}

#[test]
fn solids_from_points_come_back_from_their_loose_faces() {
    for (solid, heap) in heaps(&solids_from_points(), 1..2) {
        assert_comes_back(solid, &heap);
    }
}

#[test]
fn the_edges_of_a_face_that_is_left_out_are_open() {
    for (solid, heap) in heaps(&gallery_solids(), 6..12) {
        assert_leaks_around_a_missing_face(solid, heap);
    }
}
