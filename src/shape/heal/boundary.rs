//! Choosing between a loop's curves in space and its curves in parameter space.
//!
//! A file may give either or both, and where it gives both, one is often wrong. Parameter space
//! says which side of a seam is meant, so it is preferred where both are right.

use super::Tolerances;
use crate::math::{Bounds, Placement, Vec3};
use crate::shape::build::pieces::{Alignment, image_at};
use crate::shape::surface::{Projector, affine};
use crate::shape::{Curve, Surface, SurfaceKind, Trim};

/// The most curves or ends of one loop that are tested. It keeps the work linear.
const MAX_PROBES: usize = 12;

/// The fractions of each curve at which the size of a loop is sampled.
const SIZE_SAMPLES: [f64; 4] = [0.0, 0.25, 0.5, 0.75];

/// The fractions at which a curve is sampled to see whether it is more than a point.
const EXTENT_SAMPLES: [f64; 4] = [0.0, 0.3, 0.7, 1.0];

/// The fractions of a curve that are looked for on another, apart from its ends.
const DISAGREEMENT_SAMPLES: [f64; 2] = [0.3, 0.7];

/// The fractions of a curve that are looked for on a whole loop.
const COVERAGE_SAMPLES: [f64; 3] = [0.1, 0.45, 0.8];

/// The fraction of a curve that is looked for on the surface.
const ON_SURFACE_SAMPLE: f64 = 0.45;

/// Which curve to use where a file gives a trim both in model space and in parameter space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TrimPreference {
    /// Both, where they agree. Otherwise the curve in model space if it is closed and on the
    /// surface, and the curve in parameter space if it is not.
    #[default]
    Consistent,
    /// The curve in model space, wherever there is one.
    Model,
    /// The curve in parameter space, wherever there is one.
    Parameter,
}

/// One loop as a file gives it. Either list may be empty, and they need not match one to one.
#[derive(Clone, Default)]
pub(in crate::shape) struct BoundaryCurves {
    pub in_space: Vec<Curve>,
    pub in_parameters: Vec<Curve>,
}

/// The trims that were chosen for a loop.
pub(super) struct ChosenTrims {
    pub trims: Vec<Trim>,
    /// The farthest that the two curves of any trim are apart. It is zero if each has only one.
    pub gap: f64,
}

impl BoundaryCurves {
    pub fn is_empty(&self) -> bool {
        self.in_space.is_empty() && self.in_parameters.is_empty()
    }

    pub(super) fn has_both_kinds(&self) -> bool {
        !self.in_space.is_empty() && !self.in_parameters.is_empty()
    }

    /// A rough box round the loop in space.
    pub(super) fn bounds(&self, surface: &Surface) -> Bounds {
        if self.in_space.is_empty() {
            let samples = |curve| SIZE_SAMPLES.map(|fraction| image_at(surface, curve, fraction));
            self.in_parameters.iter().flat_map(samples).collect()
        } else {
            let samples = |curve: &Curve| SIZE_SAMPLES.map(|fraction| curve.at_fraction(fraction));
            self.in_space.iter().flat_map(samples).collect()
        }
    }

    /// The trims for this loop. `preference` matters only if it has both kinds of curve.
    pub(super) fn choose_trims(
        &self,
        surface: &Surface,
        preference: TrimPreference,
        tolerances: Tolerances,
    ) -> ChosenTrims {
        if self.in_parameters.is_empty() {
            return self.trims_in_space();
        }
        if self.in_space.is_empty() {
            return self.trims_in_parameters();
        }
        match preference {
            TrimPreference::Model => self.trims_in_space(),
            TrimPreference::Parameter => self.trims_in_parameters(),
            TrimPreference::Consistent => self.consistent_trims(surface, tolerances),
        }
    }

    /// Takes the first of these that applies:
    ///
    /// 1. The parameter curves, if they agree with the curves in space.
    /// 2. The parameter curves, if they agree when they are read by another writer's convention.
    /// 3. The curves in space, if they are closed and on the surface.
    /// 4. The parameter curves after all.
    fn consistent_trims(&self, surface: &Surface, tolerances: Tolerances) -> ChosenTrims {
        let comparison = Comparison {
            surface,
            tolerance: tolerances.tolerance,
            max_distance: tolerances.max_disagreement(self.bounds(surface).diagonal()),
        };
        if let Some(trims) = comparison.agreeing_trims(self) {
            return trims;
        }

        for map in other_conventions(surface) {
            let in_parameters = self.in_parameters.iter().map(|curve| curve.transformed(&map));
            let remapped =
                Self { in_space: self.in_space.clone(), in_parameters: in_parameters.collect() };
            if let Some(trims) = comparison.agreeing_trims(&remapped) {
                return trims;
            }
        }

        if comparison.is_closed_on_surface(&self.in_space) {
            self.trims_in_space()
        } else {
            self.trims_in_parameters()
        }
    }

    fn trims_in_space(&self) -> ChosenTrims {
        ChosenTrims { trims: self.in_space.iter().cloned().map(Trim::from).collect(), gap: 0.0 }
    }

    fn trims_in_parameters(&self) -> ChosenTrims {
        let trims = self.in_parameters.iter().cloned().map(Trim::in_parameters).collect();
        ChosenTrims { trims, gap: 0.0 }
    }
}

/// The tests of one loop's curves against each other and against the surface.
struct Comparison<'a> {
    surface: &'a Surface,
    tolerance: f64,
    /// The widest gap at which two things still agree.
    max_distance: f64,
}

impl Comparison<'_> {
    /// The trims for a loop whose two kinds of curve agree. They have both curves if those can be
    /// paired, and otherwise only the parameter curves.
    fn agreeing_trims(&self, boundary: &BoundaryCurves) -> Option<ChosenTrims> {
        if let Some(trims) = self.paired_trims(boundary) {
            return Some(trims);
        }
        self.parameters_cover_space(boundary).then(|| boundary.trims_in_parameters())
    }

    /// Pairs the curves in order, if each pair agrees. A curve that is only a point in space, as
    /// along a pole, often has no partner, so those are left out.
    fn paired_trims(&self, boundary: &BoundaryCurves) -> Option<ChosenTrims> {
        let surface = self.surface;
        let BoundaryCurves { in_space, in_parameters } = boundary;
        let in_space: Vec<&Curve> = in_space
            .iter()
            .filter(|curve| self.has_extent(|fraction| curve.at_fraction(fraction)))
            .collect();
        let in_parameters: Vec<&Curve> = in_parameters
            .iter()
            .filter(|curve| self.has_extent(|fraction| image_at(surface, curve, fraction)))
            .collect();
        if in_space.len() != in_parameters.len() {
            return None;
        }

        let mut chosen = ChosenTrims { trims: Vec::new(), gap: 0.0 };
        for (curve, parameter_curve) in in_space.into_iter().zip(in_parameters) {
            let gap = curve_disagreement(surface, curve, parameter_curve);
            let agrees = gap <= self.max_distance;
            if !agrees {
                return None;
            }
            chosen.gap = gap.max(chosen.gap);
            let trim = Trim::from(curve.clone()).with_parameter_curve(parameter_curve.clone());
            chosen.trims.push(trim);
        }
        Some(chosen)
    }

    /// Whether a path in space is more than a point.
    fn has_extent(&self, point_at: impl Fn(f64) -> Vec3) -> bool {
        Bounds::from_iter(EXTENT_SAMPLES.map(point_at)).diagonal() > self.tolerance
    }

    /// Whether the loop in parameter space passes along all of the loop in space. It may do more,
    /// since the loop in space often lacks its seams.
    fn parameters_cover_space(&self, boundary: &BoundaryCurves) -> bool {
        let images = boundary.in_parameters.iter().map(|curve| self.surface.image_of(curve));
        let path = Curve::composite_unchecked(images.collect());
        probes(&boundary.in_space).all(|curve| {
            let samples = COVERAGE_SAMPLES.map(|fraction| curve.at_fraction(fraction));
            path.project_points(samples).iter().all(|foot| foot.distance <= self.max_distance)
        })
    }

    /// Whether curves in space lie on the surface and form a closed loop, in any order and
    /// direction.
    fn is_closed_on_surface(&self, curves: &[Curve]) -> bool {
        let projector = Projector::new(self.surface, self.tolerance);
        let is_on_surface = |curve: &Curve| {
            projector.project_point(curve.at_fraction(ON_SURFACE_SAMPLE)).distance
                <= self.max_distance
        };

        // Each end is near itself, and in a closed loop it is near at least one more.
        let ends: Vec<Vec3> = curves.iter().flat_map(Curve::ends).collect();
        let meets_another_end = |&end: &Vec3| {
            ends.iter().filter(|other| other.distance(end) <= self.max_distance).count() >= 2
        };
        probes(curves).all(is_on_surface) && probes(&ends).all(meets_another_end)
    }
}

/// How far the image of `parameter_curve` strays from `curve`, whichever way it runs. It is
/// measured at the ends and at two points between.
pub(in crate::shape) fn curve_disagreement(
    surface: &Surface,
    curve: &Curve,
    parameter_curve: &Curve,
) -> f64 {
    let samples = DISAGREEMENT_SAMPLES.map(|fraction| image_at(surface, parameter_curve, fraction));
    let [early_gap, late_gap] = curve.project_points(samples).map(|foot| foot.distance);
    let end_gap = Alignment::of(surface, curve, parameter_curve, 0.0).end_gap;
    end_gap.max(early_gap).max(late_gap)
}

/// Maps to the standard's parameters from those that some writers use in their place.
fn other_conventions(surface: &Surface) -> Vec<Placement> {
    let map_u = |scale: f64, shift: f64| affine([[scale, 0.0, shift], [0.0, 1.0, 0.0]]);
    let degrees_per_radian = 1f64.to_degrees();
    match surface.kind() {
        // u should be the curve's own parameter.
        SurfaceKind::Revolved { curve, .. } => {
            let [start, end] = curve.range();
            let from_parameter_since_start = map_u(1.0, start);
            let from_fraction = map_u(end - start, start);
            let from_length = map_u((end - start) / curve.length(), start);
            vec![from_parameter_since_start, from_fraction, from_length]
        }
        // u should be a fraction of the curve, but may be its own parameter.
        SurfaceKind::Extruded { curve, .. } | SurfaceKind::Ruled { first: curve, .. } => {
            let [start, end] = curve.range();
            vec![map_u(1.0 / (end - start), start / (start - end))]
        }
        // Angles should be in degrees, but may be in radians.
        SurfaceKind::Cylinder { .. } | SurfaceKind::Cone { .. } => {
            vec![map_u(degrees_per_radian, 0.0)]
        }
        SurfaceKind::Sphere { .. } | SurfaceKind::Torus { .. } => {
            vec![Placement::stretch([degrees_per_radian, degrees_per_radian, 1.0])]
        }
        _ => Vec::new(),
    }
}

/// Up to [`MAX_PROBES`] of `items`, evenly spread.
fn probes<T>(items: &[T]) -> impl Iterator<Item = &T> {
    items.iter().step_by(items.len().div_ceil(MAX_PROBES).max(1))
}
