//! Choosing between a loop's curves in model space and in parameter space.

use super::TrimPreference;
use crate::math::{Bounds, Placement, Vec3};
use crate::shape::body::runs_along;
use crate::shape::surface::{Projector, affine};
use crate::shape::{Curve, Surface, SurfaceKind, Trim};

/// Two curves of a loop agree if they are within this fraction of its size.
const AGREEMENT: f64 = 5e-3;

/// The most points of one curve that are looked for on another.
const PROBES: usize = 12;

/// One loop as a file gives it. Either list may be empty.
#[derive(Clone, Default)]
pub(super) struct Given {
    pub in_space: Vec<Curve>,
    pub in_parameters: Vec<Curve>,
}

fn image(surface: &Surface, curve: &Curve, share: f64) -> Vec3 {
    surface.at(curve.at_share(share).xy())
}

/// How far `parameter_curve` strays from `curve`, whichever way it runs.
pub(super) fn disagreement(surface: &Surface, curve: &Curve, parameter_curve: &Curve) -> f64 {
    let found = curve.nearest([0.3, 0.7].map(|share| image(surface, parameter_curve, share)));
    runs_along(surface, curve, parameter_curve, 0.0).1.max(found[0].1).max(found[1].1)
}

/// The widest disagreement that is only sloppiness, in a loop or face of this size.
pub(super) fn allowance(size: f64, tolerance: f64, max_gap: f64) -> f64 {
    (AGREEMENT * size).min(max_gap).max(tolerance)
}

/// Maps to the standard's parameters from those that some writers use in their place.
fn other_conventions(surface: &Surface) -> Vec<Placement> {
    let along_u = |scale: f64, shift: f64| affine([[scale, 0.0, shift], [0.0, 1.0, 0.0]]);
    let degrees = 1f64.to_degrees();
    match surface.kind() {
        // From 0 at the curve's start, as a fraction of it, or as a length.
        SurfaceKind::Revolved { curve, .. } => {
            let ([start, end], length) = (curve.range(), curve.length());
            vec![
                along_u(1.0, start),
                along_u(end - start, start),
                along_u((end - start) / length, start),
            ]
        }
        SurfaceKind::Extruded { curve, .. } | SurfaceKind::Ruled { first: curve, .. } => {
            let [start, end] = curve.range();
            vec![along_u(1.0 / (end - start), start / (start - end))]
        }
        SurfaceKind::Cylinder { .. } | SurfaceKind::Cone { .. } => vec![along_u(degrees, 0.0)],
        SurfaceKind::Sphere { .. } | SurfaceKind::Torus { .. } => {
            vec![Placement::stretch([degrees, degrees, 1.0])]
        }
        _ => Vec::new(),
    }
}

fn probes<T>(items: &[T]) -> impl Iterator<Item = &T> {
    items.iter().step_by(items.len().div_ceil(PROBES).max(1))
}

impl Given {
    pub fn is_empty(&self) -> bool {
        self.in_space.is_empty() && self.in_parameters.is_empty()
    }

    pub fn has_both_curves(&self) -> bool {
        !self.in_space.is_empty() && !self.in_parameters.is_empty()
    }

    pub fn bounds(&self, surface: &Surface) -> Bounds {
        const SHARES: [f64; 4] = [0.0, 0.25, 0.5, 0.75];
        match self.in_space.is_empty() {
            true => self
                .in_parameters
                .iter()
                .flat_map(|curve| SHARES.map(|share| image(surface, curve, share)))
                .collect(),
            false => self
                .in_space
                .iter()
                .flat_map(|curve| SHARES.map(|share| curve.at_share(share)))
                .collect(),
        }
    }

    /// The trims, and how far the two curves of any are apart.
    pub fn trims(
        &self,
        surface: &Surface,
        preference: TrimPreference,
        tolerance: f64,
        max_gap: f64,
    ) -> (Vec<Trim>, f64) {
        let in_space = || (self.in_space.iter().cloned().map(Trim::from).collect(), 0.0);
        let in_parameters =
            || (self.in_parameters.iter().cloned().map(Trim::in_parameters).collect(), 0.0);
        match preference {
            _ if self.in_parameters.is_empty() => return in_space(),
            _ if self.in_space.is_empty() => return in_parameters(),
            TrimPreference::Model => return in_space(),
            TrimPreference::Parameter => return in_parameters(),
            TrimPreference::Consistent => {}
        }
        let allowance = allowance(self.bounds(surface).diagonal(), tolerance, max_gap);
        if let Some(trims) = self.agreeing(surface, tolerance, allowance) {
            return trims;
        }
        let mut remapped = other_conventions(surface).into_iter().map(|map| Self {
            in_space: self.in_space.clone(),
            in_parameters: self.in_parameters.iter().map(|curve| curve.transformed(&map)).collect(),
        });
        let found = remapped.find_map(|given| given.agreeing(surface, tolerance, allowance));
        found.unwrap_or_else(|| {
            if self.is_sound_in_space(surface, tolerance, allowance) {
                in_space()
            } else {
                in_parameters()
            }
        })
    }

    /// Parameter space says which side of a seam is meant, so it is the better where both are right.
    fn agreeing(
        &self,
        surface: &Surface,
        tolerance: f64,
        allowance: f64,
    ) -> Option<(Vec<Trim>, f64)> {
        let in_parameters =
            || (self.in_parameters.iter().cloned().map(Trim::in_parameters).collect(), 0.0);
        self.paired(surface, tolerance, allowance)
            .or_else(|| self.covers(surface, allowance).then(in_parameters))
    }

    /// The curves two by two, if they match so. Those along a pole have no match.
    fn paired(
        &self,
        surface: &Surface,
        tolerance: f64,
        allowance: f64,
    ) -> Option<(Vec<Trim>, f64)> {
        let moves =
            |points: [Vec3; 4]| points.into_iter().collect::<Bounds>().diagonal() > tolerance;
        let shares = [0.0, 0.3, 0.7, 1.0];
        let in_space: Vec<&Curve> = self
            .in_space
            .iter()
            .filter(|curve| moves(shares.map(|share| curve.at_share(share))))
            .collect();
        let in_parameters = self
            .in_parameters
            .iter()
            .filter(|curve| moves(shares.map(|share| image(surface, curve, share))));
        let in_parameters: Vec<&Curve> = in_parameters.collect();
        let mut widest = 0.0;
        let pair = |(curve, parameter_curve): (&&Curve, &&Curve)| {
            let gap = disagreement(surface, curve, parameter_curve);
            widest = gap.max(widest);
            (gap <= allowance).then(|| {
                Trim::from((*curve).clone()).with_parameter_curve((*parameter_curve).clone())
            })
        };
        (in_space.len() == in_parameters.len()).then_some(())?;
        let trims = in_space.iter().zip(&in_parameters).map(pair).collect::<Option<Vec<Trim>>>()?;
        Some((trims, widest))
    }

    /// Whether the loop in parameter space passes through the one in model space. It may do more,
    /// since that one often lacks its seams.
    fn covers(&self, surface: &Surface, allowance: f64) -> bool {
        let images =
            Curve::chain(self.in_parameters.iter().map(|curve| surface.image_of(curve)).collect());
        probes(&self.in_space).all(|curve| {
            images
                .nearest([0.1, 0.45, 0.8].map(|share| curve.at_share(share)))
                .iter()
                .all(|found| found.1 <= allowance)
        })
    }

    fn is_sound_in_space(&self, surface: &Surface, tolerance: f64, allowance: f64) -> bool {
        let projector = Projector::new(surface, tolerance);
        let is_on =
            |curve: &Curve| projector.project_point(curve.at_share(0.45)).distance <= allowance;
        // Whatever their order and direction, each end of a closed loop meets another.
        let ends: Vec<Vec3> = self.in_space.iter().flat_map(Curve::ends).collect();
        let is_met =
            |end: &Vec3| ends.iter().filter(|other| other.distance(*end) <= allowance).count() >= 2;
        probes(&self.in_space).all(is_on) && probes(&ends).all(is_met)
    }
}
