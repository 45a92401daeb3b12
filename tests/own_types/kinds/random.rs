//! Seeded random geometry.

use std::f64::consts::TAU;

use glam::DVec3;

use super::types::{Bend, Bow, Mark, Patch, Ring, Route, Spline};
use crate::support::Beam;

/// Knuth's MMIX linear congruential generator. The field is its seed.
pub struct Random(pub u64);

impl Random {
    pub fn real(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        low + (high - low) * (self.0 >> 11) as f64 / (1u64 << 53) as f64
    }

    fn below(&mut self, limit: usize) -> usize {
        self.real(0.0, limit as f64) as usize
    }

    fn point(&mut self) -> [f64; 3] {
        [(); 3].map(|()| self.real(-20.0, 20.0))
    }

    /// A unit vector. Half lie along an axis, as the writer has special cases for those.
    fn direction(&mut self) -> DVec3 {
        let axes = [DVec3::X, DVec3::Y, DVec3::Z, DVec3::NEG_X, DVec3::NEG_Y, DVec3::NEG_Z];
        let any = DVec3::from(self.point()).normalize();
        axes.get(self.below(2 * axes.len())).copied().unwrap_or(any)
    }

    /// The knots of `count` control points.
    fn knots(&mut self, degree: usize, count: usize, is_clamped: bool) -> Vec<f64> {
        let mut knots = vec![self.real(-2.0, 2.0)];
        for index in 1..=count + degree {
            let repeats = is_clamped && (index <= degree || index > count);
            knots.push(knots[index - 1] + if repeats { 0.0 } else { self.real(0.5, 1.5) });
        }
        knots
    }

    fn weights(&mut self, count: usize, is_rational: bool) -> Vec<f64> {
        (0..count).map(|_| if is_rational { self.real(0.5, 2.0) } else { 1.0 }).collect()
    }

    pub fn mark(&mut self) -> Mark {
        Mark { position: self.point() }
    }

    pub fn beam(&mut self) -> Beam {
        Beam { start: self.point(), end: self.point() }
    }

    pub fn route(&mut self) -> Route {
        let points: Vec<_> = (0..2 + self.below(6)).map(|_| self.point()).collect();
        Route { closed: points.len() > 2 && self.below(2) == 0, points }
    }

    pub fn ring(&mut self) -> Ring {
        Ring { center: self.point(), normal: self.direction().into(), radius: self.real(0.5, 20.0) }
    }

    pub fn bend(&mut self) -> Bend {
        let Ring { center, normal, radius } = self.ring();
        let across = DVec3::from(normal).cross(self.direction());
        let x_axis = across.normalize_or(DVec3::from(normal).any_orthonormal_vector()).into();

        let quarter_turns = self.below(4) as f64 * TAU / 4.0;
        let start_angle = if self.below(3) == 0 { quarter_turns } else { self.real(0.0, TAU) };
        let end_angle = start_angle + self.real(0.1, TAU - 0.1);
        Bend { center, normal, x_axis, radius, start_angle, end_angle }
    }

    /// Three points of `bend`.
    pub fn bow_on(&mut self, bend: &Bend) -> Bow {
        let [start, middle, end] = [0.0, self.real(0.2, 0.8), 1.0].map(|at| bend.at(at).into());
        Bow { start, middle, end }
    }

    /// A curve that may not be clamped.
    pub fn spline(&mut self) -> Spline {
        let is_clamped = self.below(2) == 0;
        self.spline_with(is_clamped)
    }

    pub fn spline_with(&mut self, is_clamped: bool) -> Spline {
        let degree = 1 + self.below(4);
        let count = degree + 1 + self.below(4);
        let is_rational = self.below(2) == 0;
        Spline {
            degree,
            knots: self.knots(degree, count, is_clamped),
            control_points: (0..count).map(|_| self.point()).collect(),
            weights: self.weights(count, is_rational),
        }
    }

    /// A surface that may not be clamped.
    pub fn patch(&mut self) -> Patch {
        let is_clamped = self.below(2) == 0;
        self.patch_with(is_clamped)
    }

    /// A gently rolling sheet, which does not cross itself.
    pub fn patch_with(&mut self, is_clamped: bool) -> Patch {
        let [degree_u, degree_v] = [(); 2].map(|()| 1 + self.below(3));
        let [columns, rows] = [degree_u, degree_v].map(|degree| degree + 1 + self.below(3));
        let is_rational = self.below(2) == 0;
        let mut point = |column: usize, row: usize| {
            let on_grid = DVec3::new(column as f64, row as f64, 0.0) * 10.0;
            (on_grid + DVec3::from(self.point()) / 10.0).into()
        };
        Patch {
            degree_u,
            degree_v,
            control_points: (0..rows)
                .map(|row| (0..columns).map(|column| point(column, row)).collect())
                .collect(),
            knots_u: self.knots(degree_u, columns, is_clamped),
            knots_v: self.knots(degree_v, rows, is_clamped),
            weights: (0..rows).map(|_| self.weights(columns, is_rational)).collect(),
        }
    }
}
