//! Dividing open edges at T-junctions, where the faces across them have a vertex.

use super::budget::Budget;
use super::stretch::Stretch;
use crate::error::Result;
use crate::shape::curve::CurveFoot;
use crate::shape::numeric::{PointTree, spans};

/// Divides each stretch where the end of another lies within `tolerance` of it. No part is shorter
/// than `min_length`: two vertices that are so near were probably meant to be one.
///
/// # Errors
/// If very many stretches overlap.
pub(super) fn divide_at_junctions(
    stretches: Vec<Stretch>,
    tolerance: f64,
    min_length: f64,
) -> Result<Vec<Stretch>> {
    let ends = PointTree::new(stretches.iter().flat_map(|stretch| stretch.ends));
    let mut budget = Budget::for_items(stretches.len());

    let mut parts = Vec::with_capacity(stretches.len());
    for stretch in stretches {
        let junctions = stretch.curve.points_on(&ends, tolerance);
        budget.spend(junctions.len(), stretch.inner_point)?;

        let feet = junctions.iter().map(|junction| junction.foot).collect();
        let breaks = spaced_breaks(&stretch, feet, min_length);
        if breaks.len() > 2 {
            parts.extend(spans(&breaks).map(|range| stretch.with_range(range)));
        } else {
            parts.push(stretch);
        }
    }
    Ok(parts)
}

/// The ends of a stretch's range, and between them those feet that keep `min_length` apart.
fn spaced_breaks(stretch: &Stretch, mut feet: Vec<CurveFoot>, min_length: f64) -> Vec<f64> {
    feet.sort_by(|a, b| a.parameter.total_cmp(&b.parameter));
    let [start, end] = stretch.curve.range();

    let mut breaks = vec![start];
    let mut previous = stretch.ends[0];
    for CurveFoot { parameter, .. } in feet {
        let point = stretch.curve.at(parameter);
        let neighbors = [previous, stretch.ends[0], stretch.ends[1]];
        if neighbors.iter().all(|neighbor| neighbor.distance(point) > min_length) {
            breaks.push(parameter);
            previous = point;
        }
    }
    breaks.push(end);
    breaks
}

/// Undoes the divisions between neighbors in the list that are parts of one edge.
pub(super) fn rejoin(stretches: Vec<Stretch>) -> Vec<Stretch> {
    let follows =
        |a: &Stretch, b: &Stretch| a.border == b.border && a.curve.range()[1] == b.curve.range()[0];
    let join_run = |run: &[Stretch]| match run {
        [first, .., last] => first.with_range([first.curve.range()[0], last.curve.range()[1]]),
        _ => run[0].clone(),
    };
    stretches.chunk_by(follows).map(join_run).collect()
}
