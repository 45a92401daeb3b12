//! Cuts rings into parts that correspond, so that no part has a corner.
//!
//! A *rail* is a line that runs along the loft through one point of each ring. It is known by its
//! *phase*, which is its position on the first ring. There is a rail through every corner, and a
//! *strip* is what lies between two rails. Corners of different rings share a rail where they can.

use super::Ring;
use super::align::find_shift;
use super::skin::{MAX_CONTROL_POINTS, too_large};
use crate::error::Result;
use crate::shape::Curve;
use crate::shape::numeric::{fraction_of, lerp, spans};

/// Between unlike numbers of corners, a corner joins a rail that is within this much of a phase.
const MAX_CORNER_SHIFT: f64 = 1.0 / 16.0;

/// It also moves by no more than this fraction of the way to a neighboring corner. Anything under a
/// half keeps the corners in order, and on different rails.
const MAX_SIDE_CHANGE: f64 = 0.25;

/// Between equal numbers of corners, this many pairings are tried to each side of the likeliest.
const PAIRINGS_TRIED: usize = 8;

/// The most parts of all rings. With what is built on it, each takes the room of several control
/// points.
const MAX_PARTS: usize = MAX_CONTROL_POINTS / 8;

/// The parts of the rings between two neighboring rails.
pub(in crate::shape) struct Strip {
    /// The phases of the two rails.
    pub phases: [f64; 2],
    /// One part of each ring.
    pub parts: Vec<Curve>,
}

/// A piecewise linear map between phases and the positions on one ring. Both lists increase, by
/// less than 1 in all, and repeat with a period of 1.
#[derive(Clone)]
struct Phasing {
    phases: Vec<f64>,
    positions: Vec<f64>,
}

/// Cuts `rings`, which must run the same way, into strips. They are in order round the loft.
pub(in crate::shape) fn cut_into_strips(rings: &[&Ring]) -> Result<Vec<Strip>> {
    let mut rails = rings[0].corners.clone();
    // The phases of the corners of the latest ring that has any.
    let mut latest_corners = rails.clone();
    let mut phasings = vec![Phasing { phases: vec![0.0], positions: vec![0.0] }];

    for (index, pair) in rings.windows(2).enumerate() {
        let shift = find_shift(pair[0], pair[1]);
        let mut phasing = phasings[index].clone();
        for position in &mut phasing.positions {
            *position += shift;
        }

        let corners = &pair[1].corners;
        if !corners.is_empty() {
            let phase_of = |&corner: &f64| map_cyclic(&phasing.positions, &phasing.phases, corner);
            let wanted: Vec<f64> = corners.iter().map(phase_of).collect();
            latest_corners = if wanted.len() == latest_corners.len() {
                pair_corners(&wanted, &latest_corners)
            } else {
                join_rails(&wanted, &mut rails)
            };
            phasing = Phasing { phases: latest_corners.clone(), positions: corners.clone() };
        }
        if rails.len() * rings.len() > MAX_PARTS {
            return Err(too_large());
        }
        phasings.push(phasing);
    }

    if rails.is_empty() {
        rails.push(0.0);
    }
    rails.push(rails[0] + 1.0);
    let strip = |phases: [f64; 2]| {
        let part = |(ring, phasing): (&&Ring, &Phasing)| {
            ring.part(phases.map(|phase| map_cyclic(&phasing.phases, &phasing.positions, phase)))
        };
        Strip { phases, parts: rings.iter().zip(&phasings).map(part).collect() }
    };
    Ok(spans(&rails).map(strip).collect())
}

/// Gives each corner one of as many `rails`, in order. Returns the phases that are nearest to those
/// `wanted`, by least squares.
fn pair_corners(wanted: &[f64], rails: &[f64]) -> Vec<f64> {
    let pairing = |first: isize| (first..).map(|index| cyclic(rails, index)).take(wanted.len());
    let cost = |first: isize| -> f64 {
        pairing(first).zip(wanted).map(|(phase, wanted)| (phase - wanted).powi(2)).sum()
    };

    let likeliest = index_before(rails, wanted[0]);
    let reach = PAIRINGS_TRIED as isize;
    let best = (likeliest - reach..=likeliest + reach).min_by(|&a, &b| cost(a).total_cmp(&cost(b)));
    pairing(best.unwrap_or(likeliest)).collect()
}

/// Moves each corner onto a rail that is near its `wanted` phase, or else adds a rail for it.
/// Returns the phases of the corners.
fn join_rails(wanted: &[f64], rails: &mut Vec<f64>) -> Vec<f64> {
    let mut phases = Vec::with_capacity(wanted.len());
    let mut new_rails = Vec::new();
    for (index, &phase) in (0..).zip(wanted) {
        let shorter_side =
            (phase - cyclic(wanted, index - 1)).min(cyclic(wanted, index + 1) - phase);
        let reach = MAX_CORNER_SHIFT.min(MAX_SIDE_CHANGE * shorter_side);
        match nearest_cyclic(rails, phase) {
            Some(rail) if (rail - phase).abs() <= reach => phases.push(rail),
            _ => {
                phases.push(phase);
                new_rails.push(phase.rem_euclid(1.0));
            }
        }
    }

    rails.extend(new_rails);
    rails.sort_by(f64::total_cmp);
    phases
}

/// An item of the endless list that repeats `values` with a period of 1.
fn cyclic(values: &[f64], index: isize) -> f64 {
    let count = values.len() as isize;
    values[index.rem_euclid(count) as usize] + index.div_euclid(count) as f64
}

/// The index in that endless list of the last item that is not above `value`.
fn index_before(values: &[f64], value: f64) -> isize {
    let turns = (value - values[0]).floor();
    let within_turn = values.partition_point(|&item| item <= value - turns);
    turns as isize * values.len() as isize + within_turn as isize - 1
}

fn nearest_cyclic(values: &[f64], value: f64) -> Option<f64> {
    if values.is_empty() {
        return None;
    }
    let index = index_before(values, value);
    let [before, after] = [index, index + 1].map(|index| cyclic(values, index));
    Some(if value - before <= after - value { before } else { after })
}

/// Interpolates linearly in a table whose two columns both repeat with a period of 1.
fn map_cyclic(from: &[f64], to: &[f64], value: f64) -> f64 {
    let index = index_before(from, value);
    let span_of = |values: &[f64]| [cyclic(values, index), cyclic(values, index + 1)];
    lerp(span_of(to), fraction_of(span_of(from), value))
}
