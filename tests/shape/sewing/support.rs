//! Loose faces to sew, ways to disorder them, and checks of what sewing returns.

use glam::DVec3;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{RngSeed, TestRunner};

pub use crate::support::*;

/// The tolerance to which each loose face is built. Every gap in the tests is wider.
pub const FACE_TOLERANCE: f64 = 1e-7;

pub fn loose(face: FaceBuilder) -> Body {
    Body::from_face(face, FACE_TOLERANCE).unwrap()
}

pub fn untrimmed(surface: Result<Surface>) -> Body {
    loose(FaceBuilder::new(surface.unwrap()))
}

pub fn polygon(corners: impl IntoIterator<Item = [f64; 3]>) -> Body {
    let mut builder = BodyBuilder::new(FACE_TOLERANCE).unwrap();
    let vertices: Vec<_> =
        corners.into_iter().map(|corner| builder.add_vertex(corner).unwrap()).collect();
    builder.add_polygon(&vertices).unwrap();
    builder.into_sheet().unwrap()
}

/// A rectangle at `height`, which faces up.
pub fn tile([left, front]: [f64; 2], [right, back]: [f64; 2], height: f64) -> Body {
    let corners = [[left, front], [right, front], [right, back], [left, back]];
    polygon(corners.map(|[x, y]| [x, y, height]))
}

/// The corners of each side of a box, counter-clockwise from outside. The top comes last.
pub fn box_sides(low: [f64; 3], high: [f64; 3]) -> [[[f64; 3]; 4]; 6] {
    let corner = |number: usize| [0, 1, 2].map(|axis| [low, high][(number >> axis) & 1][axis]);
    [[0, 2, 3, 1], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5], [4, 5, 7, 6]]
        .map(|side| side.map(corner))
}

/// The bottom, the four walls and the top of a box.
pub fn box_faces(low: [f64; 3], high: [f64; 3]) -> Vec<Body> {
    box_sides(low, high).map(polygon).into()
}

pub fn cube_faces(low: [f64; 3], size: f64) -> Vec<Body> {
    box_faces(low, low.map(|coordinate| coordinate + size))
}

/// A cube of 10 at the origin, without its top.
pub fn open_cube() -> Vec<Body> {
    let mut faces = cube_faces(O, 10.0);
    faces.pop();
    faces
}

pub fn moved(body: &Body, shift: [f64; 3]) -> Body {
    body.transformed(&Placement::translation(shift))
}

pub fn named(mut body: Body, name: &str) -> Body {
    for attributes in body.face_attributes_mut() {
        attributes.name = Some(name.to_owned());
    }
    body
}

/// The loops of a face of `body`, each trim with its curve in space and its parameter curve.
pub fn trims(body: &Body, face: &Face) -> Vec<Vec<Trim>> {
    let trim = |edge_use: &EdgeUse| {
        let parameter_curve = edge_use.parameter_curve.clone();
        match edge_use.edge {
            Some(edge) => {
                let curve = &body[edge].curve;
                let curve = if edge_use.forward { curve.clone() } else { curve.reversed() };
                Trim::from(curve).with_parameter_curve(parameter_curve)
            }
            None => Trim::in_parameters(parameter_curve),
        }
    };
    face.loops.iter().map(|edge_uses| edge_uses.iter().map(trim).collect()).collect()
}

/// The face that has the first of `loops` as its outer loop, and the others as holes.
pub fn bounded(surface: &Surface, loops: Vec<Vec<Trim>>) -> FaceBuilder {
    let mut loops = loops.into_iter();
    let face = FaceBuilder::new(surface.clone()).outer(loops.next().unwrap());
    loops.fold(face, FaceBuilder::hole)
}

/// A body of one face, with the other side as its front. It has no attributes.
pub fn flipped(body: &Body) -> Body {
    let face = &body.faces()[0];
    let copy = bounded(&face.surface, trims(body, face));
    loose(if face.reversed { copy } else { copy.reversed() })
}

/// Seeded random choices.
pub struct Random(TestRunner);

impl Random {
    pub fn new(seed: u64) -> Self {
        let config = ProptestConfig { rng_seed: RngSeed::Fixed(seed), ..ProptestConfig::default() };
        Self(TestRunner::new(config))
    }

    pub fn pick<S: Strategy>(&mut self, strategy: S) -> S::Value {
        strategy.new_tree(&mut self.0).unwrap().current()
    }

    pub fn coin(&mut self) -> bool {
        self.pick(any::<bool>())
    }

    /// The Fisher-Yates shuffle.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.pick(0..=last));
        }
    }

    /// A copy of `body`, moved by up to `noise` in any direction.
    pub fn nudge(&mut self, body: &Body, noise: f64) -> Body {
        let direction = DVec3::from([(); 3].map(|()| self.pick(-1.0..1.0))).normalize();
        moved(body, (direction * noise * self.pick(0.0..1.0_f64)).into())
    }

    /// Flips about half of the faces, moves each by up to `noise`, and shuffles them.
    pub fn disorder(&mut self, faces: &[Body], noise: f64) -> Vec<Body> {
        let mut disordered = Vec::new();
        for face in faces {
            let face = if self.coin() { flipped(face) } else { face.clone() };
            disordered.push(self.nudge(&face, noise));
        }
        self.shuffle(&mut disordered);
        disordered
    }
}

#[track_caller]
pub fn sew(shape: &Shape) -> Sewing {
    SewOptions::new().sew(shape).unwrap()
}

#[track_caller]
pub fn sew_within(shape: &Shape, tolerance: f64) -> Sewing {
    SewOptions::new().tolerance(tolerance).sew(shape).unwrap()
}

/// The bodies of a shape, once for each instance, in the coordinates of their parts.
pub fn bodies(shape: &Shape) -> impl Iterator<Item = &Body> {
    shape.leaves().filter_map(|leaf| match leaf.content() {
        Content::Body(body) => Some(body),
        _ => None,
    })
}

pub fn count_faces(shape: &Shape) -> usize {
    bodies(shape).map(|body| body.faces().len()).sum()
}

pub fn count_solids(shape: &Shape) -> usize {
    bodies(shape).map(|body| body.solids().len()).sum()
}

pub fn count_voids(shape: &Shape) -> usize {
    bodies(shape).flat_map(Body::solids).map(|solid| solid.voids.len()).sum()
}

pub fn open_length(sewing: &Sewing) -> f64 {
    sewing.open_edges.iter().map(|edge| edge.curve.length()).sum()
}

/// The report, as the lines that a user would read.
pub fn report(sewing: &Sewing) -> String {
    let open = sewing.open_edges.iter().map(|edge| format!("\n{edge}"));
    let removed = sewing.removed_faces.iter().map(|face| format!("\n{face}"));
    open.chain(removed).collect()
}

/// No edge is open, and each body is one solid. Their volumes, from the least up, are `volumes` to
/// within `fraction`.
#[track_caller]
pub fn assert_solids(name: &str, sewing: &Sewing, volumes: &[f64], fraction: f64) {
    let report = report(sewing);
    let solids: Vec<_> = bodies(&sewing.shape).map(|body| body.solids().len()).collect();
    assert_eq!(solids, vec![1; volumes.len()], "{name}: the solids of each body{report}");
    assert!(sewing.open_edges.is_empty(), "{name}:{report}");

    let volume = |body: &Body| Shape::from(body.clone()).measure().volume;
    let mut found: Vec<_> = bodies(&sewing.shape).map(volume).collect();
    found.sort_by(f64::total_cmp);
    let agree = found.iter().zip(volumes).all(|(&found, &volume)| is_near(found, volume, fraction));
    assert!(agree, "{name}: the volumes are {found:?}, not {volumes:?}");
}

/// The loose faces of one solid, with its area and volume as worked out by hand.
pub struct LooseSolid {
    name: &'static str,
    pub faces: Vec<Body>,
    area: f64,
    volume: f64,
}

impl LooseSolid {
    /// Checks that the faces have the solid's area.
    #[track_caller]
    pub fn new(name: &'static str, faces: Vec<Body>, area: f64, volume: f64) -> Self {
        assert_near(Shape::group(faces.clone()).measure().area, area, 1e-6);
        Self { name, faces, area, volume }
    }

    /// Every face goes into one solid: as they are, and when they are disordered and each is moved
    /// by up to `noise`.
    #[track_caller]
    pub fn assert_closes(&self, noise: f64) {
        let noisy = Random::new(1).disorder(&self.faces, noise);
        let noisy_fraction = 1e-6 + noise * self.area / self.volume;

        for (state, faces, fraction) in
            [("exact", self.faces.clone(), 1e-6), ("noisy", noisy, noisy_fraction)]
        {
            let name = format!("{}, {state}", self.name);
            let sewing = sew(&Shape::group(faces));
            assert_solids(&name, &sewing, &[self.volume], fraction);
            assert_eq!(count_faces(&sewing.shape), self.faces.len(), "{name}");
        }
    }

    /// What sewing makes of the faces when they are disordered and each is moved by up to `noise`.
    pub fn sewn(&self, noise: f64) -> Known {
        let faces = Random::new(2).disorder(&self.faces, noise);
        known(self.name, sew(&Shape::group(faces)).shape, self.area, self.volume)
    }
}
