//! The smooth pieces of a path, and the rotation-minimizing frame along each.
//!
//! The frame is carried by the double reflection method of Wang, Jüttler, Zheng and Liu, which is
//! exact on lines and circles and of fourth order elsewhere. It is tabulated at *stations*, and one
//! more step from the station before gives it at any parameter.

use std::f64::consts::PI;

use super::path_error;
use crate::error::{Error, Result};
use crate::math::{Placement, Vec3};
use crate::shape::body::describe_point;
use crate::shape::numeric::{divide_by_step, lerp, spans, width};
use crate::shape::{Curve, CurveKind};

/// The tangent turns by at most this many radians from one station to the next. A step then twists
/// the frame by under 1e-9 radians.
const MAX_STEP_TURN: f64 = 0.04;

/// How often a step may be halved. A turn that is still sharp in 1e-12 of a span is a cusp.
const MAX_HALVINGS: usize = 40;

/// Where the derivative vanishes, the tangent is taken this fraction of the range away.
const STATIONARY_INSET: f64 = 1e-7;

/// A derivative vanishes if it is under this fraction of the one at `STATIONARY_INSET` from it.
/// What is left of it there may be only rounding.
const STATIONARY_RATIO: f64 = 1e-3;

/// The tolerance must be at least this fraction of the path's largest coordinate, which is some
/// tens of roundings.
const COORDINATE_ROUNDING: f64 = 1e-14;

/// A chord is only rounding if the cosine of its angle to the tangents is under this.
const MIN_CHORD_COSINE: f64 = 0.9;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum LegKind {
    Line,
    /// It makes a right-handed turn about the unit vector `axis`.
    Arc {
        center: Vec3,
        axis: Vec3,
    },
    /// Any other curve.
    Free,
}

/// A smooth piece of the path.
pub(super) struct Leg {
    pub curve: Curve,
    pub kind: LegKind,
    /// There are at least two, of which the first and the last are at the ends.
    pub stations: Vec<Station>,
}

/// The frame at one parameter.
#[derive(Clone, Copy)]
pub(super) struct Station {
    pub parameter: f64,
    pub point: Vec3,
    /// A unit vector.
    pub tangent: Vec3,
    /// The unit vector across the path that does not turn about it.
    normal: Vec3,
}

/// Cuts a path into smooth pieces, and leaves out those that are only a point. There is at least
/// one.
pub(super) fn path_pieces(path: &Curve, tolerance: f64) -> Result<Vec<Curve>> {
    path.require_finite().map_err(|error| error.in_field("path"))?;
    let largest = path.bounds().largest_coordinate();
    if COORDINATE_ROUNDING * largest > tolerance {
        return Err(path_error(format!(
            "its coordinates reach {largest:.3e}, too far for the profile's tolerance of {tolerance:.1e}; allow a wider tolerance"
        )));
    }

    let mut pieces = path.smooth_pieces();
    pieces.retain(|piece| piece.bounds().diagonal() > tolerance);
    match &pieces[..] {
        [] => {
            let point = describe_point(path.at_fraction(0.0));
            Err(path_error(format!("it has no length, since it stays at {point}")))
        }
        // A face that is closed along the path as well as across it troubles receivers.
        [only] if matches!(only.kind(), CurveKind::Circle { .. }) => {
            let breaks = divide_by_step(only.range(), 1.5 * PI, 2);
            Ok(spans(&breaks).map(|span| only.part(span)).collect())
        }
        _ => Ok(pieces),
    }
}

/// The unit tangent of a smooth piece. At the end, it is that of the piece and not of what was cut
/// off. It is zero only where the curve rests for a while.
pub(super) fn tangent_at(piece: &Curve, parameter: f64) -> Vec3 {
    let range @ [start, end] = piece.range();
    let (_, derivative) = piece.evaluate(parameter.min(end.next_down()));
    if start < parameter && parameter < end && derivative != Vec3::ZERO {
        return derivative.normalize_or_zero();
    }

    let inset = STATIONARY_INSET * width(range);
    let inside = if parameter + inset < end { parameter + inset } else { parameter - inset };
    let (_, nearby) = piece.evaluate(inside);
    let is_stationary = derivative.length() < STATIONARY_RATIO * nearby.length();
    if is_stationary { nearby } else { derivative }.normalize_or_zero()
}

pub(super) fn cusp_error(point: Vec3) -> Error {
    let point = describe_point(point);
    path_error(format!("it has a cusp at {point}, where it stops or turns back"))
}

impl Leg {
    /// # Errors
    /// If the curve has a cusp.
    pub fn new(curve: Curve) -> Result<Self> {
        let kind = match curve.kind() {
            CurveKind::Circle { frame, .. } => {
                let [x, y, _, center] = frame.axes();
                LegKind::Arc { center, axis: x.cross(y).normalize() }
            }
            _ if curve.as_line().is_some() => LegKind::Line,
            _ => LegKind::Free,
        };
        let stations = tabulate(&curve, kind)?;
        Ok(Self { curve, kind, stations })
    }

    pub fn start(&self) -> &Station {
        &self.stations[0]
    }

    pub fn end(&self) -> &Station {
        &self.stations[self.stations.len() - 1]
    }

    /// The length of the polyline through the stations.
    pub fn rough_length(&self) -> f64 {
        self.stations.windows(2).map(|pair| pair[0].point.distance(pair[1].point)).sum()
    }

    /// The frame at `parameter`, which has its origin on the path and its z axis along it.
    pub fn frame_at(&self, parameter: f64) -> Placement {
        let count_before = self.stations.partition_point(|station| station.parameter <= parameter);
        let before = &self.stations[count_before.saturating_sub(1)];
        if before.parameter == parameter {
            return before.frame();
        }
        before.step(&self.curve, parameter).frame()
    }
}

/// Places stations along a curve, and halves each step over which the tangent turns too far.
fn tabulate(curve: &Curve, kind: LegKind) -> Result<Vec<Station>> {
    let [start, end] = curve.range();
    let tangent = tangent_at(curve, start);
    if tangent == Vec3::ZERO {
        return Err(cusp_error(curve.at(start)));
    }
    let normal = tangent.any_perpendicular().normalize();
    let mut last = Station { parameter: start, point: curve.at(start), tangent, normal };
    let mut stations = vec![last];

    // The ends of the steps that are still to do, with their depths. The next is on top.
    let seeds = if kind == LegKind::Line { vec![start, end] } else { curve.sample_parameters() };
    let mut pending: Vec<(f64, usize)> = seeds[1..].iter().rev().map(|&seed| (seed, 0)).collect();
    while let Some((parameter, depth)) = pending.pop() {
        let next = last.step(curve, parameter);
        // An S-shaped step may end with the tangent that it began with, so its middle counts too.
        let middle = lerp([last.parameter, parameter], 0.5);
        let midway = tangent_at(curve, middle);
        let turn = last.tangent.distance(midway) + midway.distance(next.tangent);

        if turn <= MAX_STEP_TURN {
            stations.push(next);
            last = next;
        } else if depth < MAX_HALVINGS {
            pending.push((parameter, depth + 1));
            pending.push((middle, depth + 1));
        } else {
            return Err(cusp_error(next.point));
        }
    }
    Ok(stations)
}

impl Station {
    pub fn frame(&self) -> Placement {
        let Self { point, tangent, normal, .. } = *self;
        Placement::from_axes([normal, tangent.cross(normal), tangent, point])
    }

    /// One step of double reflection. The first mirror swaps the two points, and the second brings
    /// the mirrored tangent onto the new one.
    fn step(&self, curve: &Curve, parameter: f64) -> Self {
        let point = curve.at(parameter);
        let tangent = tangent_at(curve, parameter);

        let mean_tangent = (self.tangent + tangent).normalize_or(self.tangent);
        let chord = (point - self.point).normalize_or_zero();
        let first_mirror =
            if chord.dot(mean_tangent) > MIN_CHORD_COSINE { chord } else { mean_tangent };
        let second_mirror = (tangent - self.tangent.reflected(first_mirror)).normalize_or_zero();

        let normal = self.normal.reflected(first_mirror).reflected(second_mirror);
        Self { parameter, point, tangent, normal: normal.across(tangent).normalize_or(normal) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shape::Surface;

    #[test]
    fn on_a_helix_the_frame_lags_the_principal_normal_by_the_total_torsion() {
        let cylinder = Surface::cylinder(Placement::IDENTITY, 3.0).unwrap();
        let two_turns = Curve::line([0.0; 3], [720.0, 16.0 * PI, 0.0]).unwrap();
        let leg = Leg::new(Curve::on_surface(&cylinder, &two_turns).unwrap()).unwrap();

        // After whole turns, the Frenet frame is as it began. It has turned by 4/5 of their angle.
        let [start, end] = [leg.start(), leg.end()];
        let (sin, cos) = (-0.8 * 4.0 * PI).sin_cos();
        let expected = start.normal * cos + start.tangent.cross(start.normal) * sin;
        assert!(end.normal.distance(expected) < 1e-7, "{:e}", end.normal.distance(expected));
    }
}
