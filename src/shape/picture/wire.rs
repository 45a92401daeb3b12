//! The edges and iso-lines of a body.

use super::marks::{Budget, Detail, Figure, Marks, Role};
use crate::error::Result;
use crate::math::Vec3;
use crate::record::Color;
use crate::shape::body::Region;
use crate::shape::numeric::{divide, width};
use crate::shape::surface::along;
use crate::shape::{Body, Face};

/// The strips that iso-lines cut a face into, and one that goes right round.
const STRIPS: usize = 4;
const STRIPS_ROUND: usize = 8;

/// A face smaller than so many tolerances would only be blotted by iso-lines.
const LEAST_FACE: f64 = 60.0;

pub(super) fn wireframe(body: &Body, detail: Detail, budget: &mut Budget) -> Result<Marks> {
    let mut marks = Marks::default();
    // For each edge, the face that used it last, and its look.
    let mut uses: Vec<Option<(usize, Role, Color)>> = vec![None; body.edges().len()];
    for (index, face) in body.faces().iter().enumerate() {
        let color = face.attributes.color;
        for edge in face.loops.iter().flatten().filter_map(|step| step.edge) {
            uses[edge.index()] = Some(match uses[edge.index()] {
                // A seam is no edge to the eye.
                Some((user, _, color)) if user == index => (index, Role::IsoLine, color),
                Some((_, _, other)) if color == Color::Unspecified => (index, Role::Edge, other),
                _ => (index, Role::Edge, color),
            });
        }
        if detail.has_iso_lines {
            let lines = iso_lines(face, detail.tolerance, budget)?;
            marks.figures.push(Figure { role: Role::IsoLine, color, lines });
        }
    }
    for (edge, look) in body.edges().iter().zip(uses) {
        if let Some((_, role, color)) = look {
            let lines = vec![budget.follow_curve(&edge.curve, detail.tolerance)?];
            marks.figures.push(Figure { role, color, lines });
        }
    }
    Ok(marks)
}

/// Some points inside a face.
pub(super) fn inner_points(face: &Face) -> Vec<Vec3> {
    let region = Region::of(face, 1e-2);
    let middles = |u: f64| {
        let spans = region.spans(0, u).into_iter();
        spans.map(move |[start, end]| face.surface.at(along(0, u, start.midpoint(end))))
    };
    divide(region.bounds.range(0), STRIPS).flat_map(middles).collect()
}

fn iso_lines(face: &Face, tolerance: f64, budget: &mut Budget) -> Result<Vec<Vec<Vec3>>> {
    let (surface, region, mut lines) = (&face.surface, Region::of(face, 1e-3), Vec::new());
    let domain = [0, 1].map(|axis| region.bounds.range(axis));
    if surface.bounds_over(domain).diagonal() < LEAST_FACE * tolerance {
        return Ok(lines);
    }
    for (axis, range) in domain.into_iter().enumerate() {
        let is_round = surface.period(axis).is_some_and(|period| width(range) > 0.9 * period);
        let strips = if is_round { STRIPS_ROUND } else { STRIPS };
        for value in divide(range, strips).take(strips).skip(1) {
            for span in region.spans(axis, value).into_iter().filter(|&span| width(span) > 0.0) {
                let path = |across: f64| surface.at(along(axis, value, across));
                lines.push(budget.follow(&surface.breaks(1 - axis, span), tolerance, path)?);
            }
        }
    }
    Ok(lines)
}
