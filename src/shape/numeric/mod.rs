//! Numerical methods that know no kind of curve or surface.
//!
//! A *range* is a `[start, end]` pair of parameters. A *fraction* of a range is 0 at its start and
//! 1 at its end. *Breaks* are sorted parameters that cut a range into *spans*, on each of which a
//! function is smooth. They include both ends of the range.

mod banded;
mod box_tree;
mod compatible;
mod cubic;
mod disjoint_sets;
mod fit;
mod fit_curve;
mod fit_surface;
mod follow;
mod frame;
mod least_squares;
mod point_tree;
mod points;
mod quadrature;
mod range;
mod reparameterization;
mod search;
mod spacing;
mod spline;
pub(super) mod tolerance;

pub(super) use box_tree::BoxTree;
pub(super) use compatible::make_compatible;
pub(super) use cubic::{End, Ends, Interpolant};
pub(super) use disjoint_sets::DisjointSets;
pub(super) use fit::Fit;
pub(super) use fit_curve::fit_curve;
pub(super) use fit_surface::{Bicubic, fit_surface};
pub(super) use follow::follow;
pub(super) use least_squares::{Target, fit_least_squares};
pub(super) use point_tree::PointTree;
pub(super) use points::{checked_point, checked_points, repeat_distance, without_repeats};
pub(super) use quadrature::{Summand, integrate};
pub(super) use range::{breaks_within, divide, divide_by_step, spans, subdivide};
pub(super) use reparameterization::Reparameterization;
pub(super) use search::{bisect, nearest_on_segment, nearest_zero_by};
pub(super) use spacing::{Spacing, chord_lengths, overshoot};
pub(super) use spline::MAX_DEGREE;

pub(super) use crate::math::{Spline, fraction_of, lerp, width};
