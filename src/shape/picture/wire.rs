//! The wireframe of a body: its edges, and iso-lines that show the shape of each face.

use super::marks::{Budget, Detail, Figure, Marks, Role};
use super::style::Palette;
use crate::error::Result;
use crate::math::Vec3;
use crate::record::Color;
use crate::shape::body::{Adjacency, EdgeUser, Region};
use crate::shape::numeric::{divide, width};
use crate::shape::surface::uv_with;
use crate::shape::{Body, EdgeId, Face};

/// The number of strips that iso-lines cut a face into, along each parameter.
const STRIPS: usize = 4;

/// A face that covers more than this fraction of a period goes round its surface. Only half of it
/// faces the viewer, so it gets twice as many strips.
const NEARLY_ROUND: f64 = 0.9;
const STRIPS_IF_ROUND: usize = 2 * STRIPS;

/// A face smaller than this many of the drawing's tolerances would only be blotted by iso-lines.
const MIN_FACE_SIZE: f64 = 60.0;

/// Iso-lines end within this fraction of a face's extent from its edges, which is too near to see.
const ISO_LINE_FLATNESS: f64 = 1e-3;

/// The same for the points inside a face, which need be only roughly right.
const INNER_POINT_FLATNESS: f64 = 1e-2;

/// The iso-lines of each face if `detail` asks for them, and then each edge that a face uses.
pub(super) fn wireframe(
    body: &Body,
    palette: Palette,
    detail: Detail,
    budget: &mut Budget,
) -> Result<Marks> {
    let mut marks = Marks::default();
    if detail.has_iso_lines {
        for face in body.faces() {
            let lines = iso_lines(face, detail.tolerance, budget)?;
            marks.figures.push(Figure { role: Role::IsoLine, color: face.attributes.color, lines });
        }
    }

    let adjacency = Adjacency::new(body);
    for (index, edge) in body.edges().iter().enumerate() {
        let users = adjacency.users(EdgeId(index));
        if !users.is_empty() {
            let lines = vec![budget.flatten_curve(&edge.curve, detail.tolerance)?];
            let color = edge_color(body, users);
            marks.figures.push(Figure { role: edge_role(users, palette), color, lines });
        }
    }
    Ok(marks)
}

/// A seam has the same face on both sides and is no edge to the eye, so it is drawn as an iso-line.
pub(super) fn edge_role(users: &[EdgeUser], palette: Palette) -> Role {
    match users {
        [_] if palette == Palette::OpenEdges => Role::OpenEdge,
        [.., first, second] if first.face == second.face => Role::IsoLine,
        _ => Role::Edge,
    }
}

/// An edge takes the color of the last of its faces that has one.
fn edge_color(body: &Body, users: &[EdgeUser]) -> Color {
    let mut colors = users.iter().map(|user| body[user.face].attributes.color);
    colors.rfind(|&color| color != Color::Unspecified).unwrap_or(Color::Unspecified)
}

/// Some points of a face: the middle of each span that it has on a few lines of constant u.
pub(super) fn inner_points(face: &Face) -> Vec<Vec3> {
    let region = Region::of(face, INNER_POINT_FLATNESS);
    let mut points = Vec::new();
    for u in divide(region.bounds.range(0), STRIPS) {
        for [start, end] in region.spans(0, u) {
            points.push(face.surface.at(uv_with(0, u, start.midpoint(end))));
        }
    }
    points
}

/// Polylines along which one parameter is constant, clipped to the face.
fn iso_lines(face: &Face, tolerance: f64, budget: &mut Budget) -> Result<Vec<Vec<Vec3>>> {
    let surface = &face.surface;
    let region = Region::of(face, ISO_LINE_FLATNESS);
    let domain = [0, 1].map(|axis| region.bounds.range(axis));
    if surface.bounds_over(domain).diagonal() < MIN_FACE_SIZE * tolerance {
        return Ok(Vec::new());
    }

    let mut lines = Vec::new();
    for (axis, range) in domain.into_iter().enumerate() {
        let is_round =
            surface.period(axis).is_some_and(|period| width(range) > NEARLY_ROUND * period);
        let strips = if is_round { STRIPS_IF_ROUND } else { STRIPS };

        // The two ends of the range are left out, since the face's edges are there.
        for value in divide(range, strips).take(strips).skip(1) {
            for span in region.spans(axis, value).into_iter().filter(|&span| width(span) > 0.0) {
                let point_at = |across: f64| surface.at(uv_with(axis, value, across));
                lines.push(budget.flatten(&surface.breaks(1 - axis, span), tolerance, point_at)?);
            }
        }
    }
    Ok(lines)
}
