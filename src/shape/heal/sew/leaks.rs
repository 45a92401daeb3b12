//! Where the sewn bodies leak: their open edges, and how far each is from the nearest other.

use std::cell::Cell;

use super::junctions::divide_at_corners;
use super::stretch::Stretch;
use crate::math::{Bounds, Placement, Vec3};
use crate::shape::numeric::{BoxTree, divide, lerp, nearest_on_segment, spans};
use crate::shape::{Body, Curve, FaceId};

/// The fractions of an open edge at which the gap is measured. The ends are left out, since the
/// next open edge meets it there.
const GAP_SAMPLES: [f64; 3] = [0.5, 0.25, 0.75];

/// The chords that stand for a curved edge while the nearest one is looked for.
const CHORDS_PER_CURVE: usize = 8;

/// The most chords that are looked at for one point. It bounds the work where thousands coincide,
/// and on a face with very many holes that is far from all others.
const MAX_CHORDS_VISITED: usize = 1024;

/// A search that finds nothing is repeated with a radius that is this many times as large.
const RADIUS_GROWTH: f64 = 4.0;

/// The first radius, as a fraction of the length of the edge.
const FIRST_RADIUS: f64 = 0.05;

/// An open edge of one of some bodies.
pub(super) struct Leak {
    /// The body's position in the list.
    pub body: usize,
    pub face: FaceId,
    pub curve: Curve,
    /// Where the gap is widest.
    pub point: Vec3,
    /// The distance from there to the nearest open edge of another face.
    pub gap: Option<f64>,
}

/// A short part of an open edge.
struct Chord {
    /// The position of its edge in the list of leaks.
    leak: usize,
    range: [f64; 2],
    ends: [Vec3; 2],
}

/// The open edges of bodies that lie in one space, moved by `placement`. One that has corners,
/// as the whole outline of a polygon may, gives a leak for each side.
pub(super) fn find_leaks(bodies: &[&Body], placement: &Placement) -> Vec<Leak> {
    let mut leaks = Vec::new();
    for (index, body) in bodies.iter().enumerate() {
        let sides = divide_at_corners(Stretch::of_open_edges(body), body.tolerance);
        for Stretch { border, mut curve, .. } in sides {
            if *placement != Placement::IDENTITY {
                curve = curve.transformed(placement);
            }
            let point = curve.at_fraction(GAP_SAMPLES[0]);
            leaks.push(Leak { body: index, face: border.face, curve, point, gap: None });
        }
    }

    let has_several_faces = leaks.iter().any(|leak| !leak.is_on_face_of(&leaks[0]));
    if has_several_faces {
        let search = Search::new(&leaks);
        let openings: Vec<_> = leaks.iter().map(|leak| search.widest_opening(leak)).collect();
        for (leak, opening) in leaks.iter_mut().zip(openings) {
            if let Some((point, gap)) = opening {
                leak.point = point;
                leak.gap = Some(gap);
            }
        }
    }
    leaks
}

impl Leak {
    fn is_on_face_of(&self, other: &Self) -> bool {
        self.body == other.body && self.face == other.face
    }
}

/// Finds the nearest open edge to a point.
struct Search<'a> {
    leaks: &'a [Leak],
    chords: Vec<Chord>,
    tree: BoxTree,
    /// The diagonal of all the chords.
    diagonal: f64,
}

impl<'a> Search<'a> {
    fn new(leaks: &'a [Leak]) -> Self {
        let mut chords = Vec::new();
        for (leak, Leak { curve, .. }) in leaks.iter().enumerate() {
            let count = if curve.as_line().is_some() { 1 } else { CHORDS_PER_CURVE };
            let breaks: Vec<f64> = divide(curve.range(), count).collect();
            let chord =
                |range: [f64; 2]| Chord { leak, range, ends: range.map(|end| curve.at(end)) };
            chords.extend(spans(&breaks).map(chord));
        }

        let tree = BoxTree::new(chords.iter().map(|chord| chord.ends.into_iter().collect()));
        let diagonal = chords.iter().flat_map(|chord| chord.ends).collect::<Bounds>().diagonal();
        Self { leaks, chords, tree, diagonal }
    }

    /// The sample of an open edge that is farthest from those of other faces, and its distance.
    fn widest_opening(&self, leak: &Leak) -> Option<(Vec3, f64)> {
        let points = GAP_SAMPLES.map(|fraction| leak.curve.at_fraction(fraction));
        let radius = FIRST_RADIUS * points[1].distance(points[2]) + f64::EPSILON * self.diagonal;
        let opening = |point: Vec3| Some((point, self.distance_to_others(leak, point, radius)?));
        points.into_iter().filter_map(opening).max_by(|a, b| a.1.total_cmp(&b.1))
    }

    fn distance_to_others(&self, leak: &Leak, point: Vec3, mut radius: f64) -> Option<f64> {
        while radius > 0.0 && radius.is_finite() {
            if let Some(chord) = self.nearest_chord(leak, point, radius) {
                let curve = &self.leaks[chord.leak].curve;
                return Some(curve.project_near(point, lerp(chord.range, 0.5)).distance);
            }
            if radius > self.diagonal {
                break;
            }
            radius *= RADIUS_GROWTH;
        }
        None
    }

    /// The nearest chord of another face within `radius`. This is branch and bound: the radius
    /// shrinks to the best distance so far.
    fn nearest_chord(&self, leak: &Leak, point: Vec3, radius: f64) -> Option<&Chord> {
        let radius = &Cell::new(radius);
        let in_reach = self.tree.passing(move |bounds| bounds.distance(point) < radius.get());

        let mut nearest = None;
        for chord in in_reach.take(MAX_CHORDS_VISITED).map(|index| &self.chords[index]) {
            let distance = nearest_on_segment(chord.ends[0], chord.ends[1], point).distance(point);
            if distance < radius.get() && !self.leaks[chord.leak].is_on_face_of(leak) {
                radius.set(distance);
                nearest = Some(chord);
            }
        }
        nearest
    }
}
