//! Bands: faces that go all the way round a closed surface, such as the wall of a tube.
//!
//! A band lies between two *sides*, which are loops that go round the surface. If only one is
//! given, the other is an end of the surface or a pole. The two stay apart until the body is
//! finished, when a seam joins them into one outer loop.

use super::face::orient_holes;
use super::loops::Loop;
use super::poles::has_poles_along;
use super::seam::MissingSeam;
use super::winding::Winding;
use super::{BodyBuilder, Trim};
use crate::error::{Error, Result};
use crate::shape::body::{loop_bounds, reversed_loop, shift_loop};
use crate::shape::numeric::width;
use crate::shape::surface::uv_with;
use crate::shape::{Curve, EdgeUse, Face, FaceId, Surface};

/// What is wrong with a band that [is ambiguous](Band::is_ambiguous).
pub(in crate::shape) const SIDES_DISAGREE: &str =
    "its two loops go round the surface the same way, so they disagree on which side is the face";

/// Two sides on a torus that are within this fraction of a period of each other are taken to be a
/// whole period apart. It must be above rounding.
const SAME_LEVEL: f64 = 1e-9;

/// A loop that goes round its surface.
pub(in crate::shape) struct BandSide {
    pub edge_uses: Vec<EdgeUse>,
    pub winding: Winding,
}

impl BandSide {
    /// Its position across the band, which grows to the left of an increasing side.
    fn level(&self) -> f64 {
        let axis = self.winding.axis;
        loop_bounds(&self.edge_uses).center()[1 - axis] * leftward(axis)
    }

    fn into_increasing(self) -> Vec<EdgeUse> {
        if self.winding.is_increasing { self.edge_uses } else { reversed_loop(&self.edge_uses) }
    }

    fn into_decreasing(self) -> Vec<EdgeUse> {
        if self.winding.is_increasing { reversed_loop(&self.edge_uses) } else { self.edge_uses }
    }
}

/// The sign of a step to the left, for one who goes along `axis`. To the left of increasing u is
/// greater v, and to the left of increasing v is lesser u.
fn leftward(axis: usize) -> f64 {
    if axis == 0 { 1.0 } else { -1.0 }
}

/// The end of a surface that serves as the second side of a band.
pub(in crate::shape) struct SurfaceEnd {
    /// The line in parameter space that runs along it for one period.
    line: Curve,
    axis: usize,
    pub is_pole: bool,
}

impl SurfaceEnd {
    /// The end that a face reaches to if `side` is its only side. That is the end on the left of
    /// the side, except on an infinite cone, where only the apex can be meant.
    pub fn facing(side: &BandSide, surface: &Surface, tolerance: f64) -> Result<Self> {
        let Winding { axis, is_increasing } = side.winding;
        let across = 1 - axis;
        let has_pole = has_poles_along(surface, axis, tolerance);
        let end_index = match has_pole {
            [true, false] if !surface.is_bounded() => 0,
            [false, true] if !surface.is_bounded() => 1,
            _ if is_increasing == (leftward(axis) > 0.0) => 1,
            _ => 0,
        };

        let level = surface.range()[across][end_index];
        if !level.is_finite() || surface.period(across).is_some() {
            return Err(band_error("the face has no other side; add that as a hole"));
        }

        let start = side.edge_uses[0].start_uv()[axis];
        let end = start + width(surface.range()[axis]);
        let [from, to] = [start, end].map(|value| uv_with(axis, value, level).extend(0.0));
        Ok(Self { line: Curve::line_unchecked(from, to), axis, is_pole: has_pole[end_index] })
    }

    /// The trims of the loop along it.
    pub fn trims(&self) -> Vec<Trim> {
        vec![Trim::in_parameters(self.line.clone())]
    }
}

/// The two sides of a face that goes round its surface. Both go round the same parameter.
pub(in crate::shape) struct Band {
    sides: [BandSide; 2],
}

impl Band {
    pub fn new(sides: Vec<BandSide>) -> Result<Self> {
        match <[BandSide; 2]>::try_from(sides) {
            Ok(sides) if sides[0].winding.axis == sides[1].winding.axis => Ok(Self { sides }),
            _ => Err(unmatched_sides()),
        }
    }

    /// Whether it is unclear which part of the surface is meant. Two sides cut a torus into two
    /// bands, and if they run the same way, each has a different one on its left.
    pub fn is_ambiguous(&self, surface: &Surface) -> bool {
        let [first, second] = &self.sides;
        surface.period(1 - self.axis()).is_some() && first.winding == second.winding
    }

    fn axis(&self) -> usize {
        self.sides[0].winding.axis
    }

    /// Orders and directs the sides so that each has the face on its left. The parameter increases
    /// along the first. An ambiguous band is taken to lie between its sides, where they are now.
    fn into_loops(self, surface: &Surface) -> [Vec<EdgeUse>; 2] {
        let axis = self.axis();
        let across = 1 - axis;
        let mut sides = self.sides;
        match surface.period(across) {
            // On a torus the directions say which part is meant. The second side is moved to be
            // more than nothing and at most one period to the left of the first.
            Some(period) if sides[0].winding != sides[1].winding => {
                if !sides[0].winding.is_increasing {
                    sides.swap(0, 1);
                }
                let excess = ((sides[1].level() - sides[0].level()) / period - SAME_LEVEL).floor();
                let shift = excess * period * -leftward(axis);
                shift_loop(&mut sides[1].edge_uses, uv_with(across, shift, 0.0));
            }
            _ => sides.sort_by(|a, b| a.level().total_cmp(&b.level())),
        }

        let [first, second] = sides;
        [first.into_increasing(), second.into_decreasing()]
    }
}

impl BodyBuilder {
    /// The side at an end of the surface. `rim` is the loop that was built from the end's trims, or
    /// `None` if the end is only a point. The side is then a run along that pole.
    pub(in crate::shape) fn side_at_end(
        &mut self,
        surface: &Surface,
        end: SurfaceEnd,
        rim: Option<Loop>,
    ) -> Result<BandSide> {
        if let Some(Loop { edge_uses, winding }) = rim {
            return Ok(BandSide { edge_uses, winding: winding.ok_or_else(unmatched_sides)? });
        }
        let vertex = self.find_or_add_vertex(surface.at(end.line.at_fraction(0.0).xy()));
        let run = EdgeUse { edge: None, forward: true, vertex, parameter_curve: end.line };
        let winding = Winding { axis: end.axis, is_increasing: true };
        Ok(BandSide { edge_uses: vec![run], winding })
    }

    /// Adds a band to the body. `face` holds only its holes. The sides become its first two loops,
    /// until [`BodyBuilder::insert_missing_seams`] joins them and checks the face.
    pub(in crate::shape) fn push_band(&mut self, mut face: Face, band: Band) -> FaceId {
        let axis = band.axis();
        orient_holes(&mut face.loops);
        face.loops.splice(..0, band.into_loops(&face.surface));

        let id = self.push_face(face);
        self.missing_seams.push(MissingSeam { face: id, axis });
        id
    }
}

fn unmatched_sides() -> Error {
    band_error("the others do not match it; a face can have two such loops")
}

fn band_error(problem: &str) -> Error {
    Error::invalid(format!("a loop goes all the way round the surface, and {problem}"))
}
