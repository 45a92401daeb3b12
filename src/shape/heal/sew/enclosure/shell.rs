//! Whether one closed shell holds another.

use std::cell::OnceCell;

use super::boxes::{curve_box, face_box};
use super::target::{Hit, Target};
use crate::math::{Bounds, Vec3};
use crate::shape::numeric::BoxTree;
use crate::shape::{Body, Face};

/// The directions of the rays. They are irregular, so that none runs along a face or into an edge
/// of a model that is square to its axes.
const RAY_DIRECTIONS: [[f64; 3]; 6] = [
    [0.431, 0.277, 0.859],
    [-0.823, 0.467, -0.323],
    [0.359, -0.887, -0.291],
    [-0.379, -0.541, 0.751],
    [0.773, 0.349, -0.529],
    [-0.257, 0.811, 0.526],
];

/// This many rays must say "inside". One that says "outside" is enough.
const RAYS_FOR_INSIDE: usize = 2;

/// Faces touch if they are within their shell's tolerance, but that is held between these fractions
/// of the shell's diagonal. The first is well above rounding. The second keeps a careless tolerance
/// from closing up a wall that is plain to see.
const MIN_CONTACT: f64 = 1e-8;
const MAX_CONTACT: f64 = 1e-4;

/// A closed shell whose faces look outward, with what the tests on it need.
pub(super) struct Shell<'a> {
    body: &'a Body,
    /// A box that holds it.
    pub bounds: Bounds,
    /// The box of some of its points, which any box that holds it must hold too.
    pub core: Bounds,
    /// The distance within which another shell touches it.
    tolerance: f64,
    edge_boxes: Vec<Bounds>,
    face_boxes: Vec<Bounds>,
    /// Most shells are never tested, so these are made on demand.
    faces: OnceCell<Faces<'a>>,
}

struct Faces<'a> {
    tree: BoxTree,
    targets: Vec<Target<'a>>,
}

/// What one ray says of the point that it starts from.
enum Verdict {
    Inside,
    /// The point is outside the shell, or on it.
    NotInside,
    /// The ray meets the shell too near to an edge.
    Unclear,
}

impl<'a> Shell<'a> {
    pub fn new(body: &'a Body) -> Self {
        let mut core = Bounds::default();
        let mut edge_boxes = vec![Bounds::default(); body.edges.len()];
        for face in &body.faces {
            core = core.with(body[face.loops[0][0].vertex].into());
            for edge in face.edge_ids() {
                if edge_boxes[edge.index()].is_empty() {
                    let samples = body[edge].curve.bounds();
                    core = core.union(samples);
                    edge_boxes[edge.index()] = curve_box(&body[edge].curve, samples);
                }
            }
        }

        let mut face_boxes: Vec<Bounds> =
            body.faces.iter().map(|face| face_box(body, face, &edge_boxes)).collect();
        let bounds = face_boxes.iter().copied().fold(Bounds::default(), Bounds::union);
        let size = bounds.diagonal();
        let tolerance = body.tolerance.max(MIN_CONTACT * size).min(MAX_CONTACT * size);
        for face_box in &mut face_boxes {
            *face_box = face_box.padded(tolerance);
        }
        Self { body, bounds, core, tolerance, edge_boxes, face_boxes, faces: OnceCell::new() }
    }

    /// Its volume, by adaptive quadrature.
    pub fn volume(&self, precision: f64) -> f64 {
        let apex = self.core.center();
        self.body.faces.iter().map(|face| face.area_and_volume(apex, precision).volume).sum()
    }

    /// A quick test by the boxes. If this is false, it does not hold `inner`.
    pub fn box_holds(&self, inner: &Shell) -> bool {
        self.bounds.contains(&inner.core)
    }

    /// Whether a few vertices of `inner` are inside it. If this is false, it does not hold `inner`.
    pub fn may_hold(&self, inner: &Shell) -> bool {
        let corner = |face: &Face| Vec3::from(inner.body[face.loops[0][0].vertex]);
        self.box_holds(inner) && self.encloses(inner.body.faces.iter().map(corner).cycle())
    }

    /// Whether `inner` is wholly inside it, and nowhere touches it.
    pub fn holds(&self, inner: &Shell) -> bool {
        self.may_hold(inner) && !self.meets(inner)
    }

    fn faces(&self) -> &Faces<'a> {
        self.faces.get_or_init(|| {
            let faces = self.body.faces.iter().zip(&self.face_boxes);
            Faces {
                tree: BoxTree::new(self.face_boxes.iter().copied()),
                targets: faces.map(|(face, &at)| Target::new(face, at, self.tolerance)).collect(),
            }
        })
    }

    /// Whether the first few of `points` are inside the shell, and not on it. Each gets one ray.
    ///
    /// This is ray casting: from inside, the first face that a ray meets shows its back. Unlike the
    /// builder's winding number, it looks only at the faces that are in the way, and stays sure
    /// very near to a curved face.
    fn encloses(&self, points: impl Iterator<Item = Vec3>) -> bool {
        let mut votes = 0;
        for (point, direction) in points.zip(RAY_DIRECTIONS) {
            match self.cast_ray(point, Vec3::from(direction).normalize()) {
                Verdict::NotInside => return false,
                Verdict::Inside => votes += 1,
                Verdict::Unclear => {}
            }
            if votes == RAYS_FOR_INSIDE {
                break;
            }
        }
        votes > 0
    }

    fn cast_ray(&self, origin: Vec3, direction: Vec3) -> Verdict {
        let Faces { tree, targets } = self.faces();
        let clip = |bounds: &Bounds| clip_ray(origin, direction, bounds);
        let mut in_the_way: Vec<([f64; 2], &Target)> = tree
            .passing(|bounds| clip(bounds).is_some())
            .filter_map(|face| Some((clip(&self.face_boxes[face])?, &targets[face])))
            .collect();
        in_the_way.sort_by(|(a, _), (b, _)| a[0].total_cmp(&b[0]));

        let mut nearest: Option<Hit> = None;
        for ([entry, exit], target) in in_the_way {
            let limit = nearest.map_or(f64::INFINITY, |hit| hit.parameter);
            if entry >= limit {
                break;
            }
            if let Some(hit) = target.first_hit_of_ray(origin, direction, [entry, exit.min(limit)])
            {
                nearest = Some(hit);
            }
        }

        match nearest {
            Some(hit) if hit.parameter == 0.0 => Verdict::NotInside,
            Some(hit) if hit.is_near_edge => Verdict::Unclear,
            Some(hit) if hit.normal.dot(direction) > 0.0 => Verdict::Inside,
            _ => Verdict::NotInside,
        }
    }

    /// Whether some face of `inner` touches or crosses one of its own.
    fn meets(&self, inner: &Shell) -> bool {
        let Faces { tree, targets } = self.faces();
        inner.face_boxes.iter().enumerate().any(|(inner_face, inner_box)| {
            let mut near = tree.passing(|bounds| bounds.overlaps(inner_box));
            near.any(|face| {
                let target = &targets[face];
                if target.is_clear_of(inner_box) {
                    return false;
                }
                let inner_target = &inner.faces().targets[inner_face];
                inner.face_reaches(inner_target, target) || self.face_reaches(target, inner_target)
            })
        })
    }

    /// Whether one of its own faces reaches `other`. Where two faces meet, either an edge of one is
    /// on the other, or a bulge of one dips into the other.
    fn face_reaches(&self, own: &Target, other: &Target) -> bool {
        let mut near_edges = own
            .face
            .edge_ids()
            .filter(|edge| self.edge_boxes[edge.index()].overlaps(&other.bounds));
        near_edges.any(|edge| other.is_met_by(&self.body[edge].curve)) || own.dips_into(other)
    }
}

/// The range of distances over which a ray is in a box, by the slab method. No part of `direction`
/// may be zero.
fn clip_ray(origin: Vec3, direction: Vec3, bounds: &Bounds) -> Option<[f64; 2]> {
    let to_min = (bounds.min - origin) / direction;
    let to_max = (bounds.max - origin) / direction;
    let entry = to_min.min(to_max).max_element().max(0.0);
    let exit = to_min.max(to_max).min_element();
    (entry <= exit).then_some([entry, exit])
}
