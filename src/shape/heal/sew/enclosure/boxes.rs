//! Cheap boxes that hold the edges and faces of a shell, with little to spare.

use crate::math::{Bounds, Vec2, Vec3};
use crate::shape::body::loop_bounds;
use crate::shape::extent::is_made_of_lines;
use crate::shape::numeric::subdivide;
use crate::shape::{Body, Curve, Face, NurbsSurface, SurfaceKind};

/// A curve is taken to leave the box of its samples by at most this fraction of its diagonal. A
/// circle that is sampled every 45 degrees leaves it by 0.03.
const CURVE_BULGE: f64 = 0.03;

/// A surface is taken to leave the box of a grid by at most this fraction of the grid's longest
/// step. An arc of 45 degrees rises by 0.1 of its chord, and there is one along each parameter.
const SURFACE_BULGE: f64 = 0.2;

/// The least and the greatest number of lines of that grid along each parameter.
const MIN_GRID_LINES: usize = 5;
const MAX_GRID_LINES: usize = 64;

/// A box that holds `curve`, given the box of its samples.
pub(super) fn curve_box(curve: &Curve, samples: Bounds) -> Bounds {
    if curve.as_line().is_some() {
        samples
    } else {
        samples.padded(CURVE_BULGE * samples.diagonal())
    }
}

/// A box that holds a face of `body`, given one for each of the body's edges.
pub(super) fn face_box(body: &Body, face: &Face, edge_boxes: &[Bounds]) -> Bounds {
    // The vertices bring in the apex of a cone, which is on no edge.
    let corners = face.loops.iter().flatten().map(|edge_use| Vec3::from(body[edge_use.vertex]));
    let of_edges = face.edge_ids().map(|edge| edge_boxes[edge.index()]);
    let outline = of_edges.fold(corners.collect(), Bounds::union);

    match face.surface.kind() {
        SurfaceKind::Nurbs(nurbs) if is_ruled(nurbs) => outline,
        // With positive weights, a surface lies in the convex hull of its control points.
        SurfaceKind::Nurbs(nurbs) => {
            nurbs.control_points().into_iter().flatten().map(Vec3::from).fold(outline, Bounds::with)
        }
        kind if is_made_of_lines(kind) => outline,
        _ => outline.union(grid_box(face)),
    }
}

/// Whether it has only two control points along some parameter.
fn is_ruled(nurbs: &NurbsSurface) -> bool {
    (0..2).any(|axis| nurbs.basis(axis).len() == 2)
}

/// The padded box of a grid over the face's extent in parameter space.
fn grid_box(face: &Face) -> Bounds {
    let extent = loop_bounds(&face.loops[0]);
    let [u_values, v_values] = [0, 1].map(|axis| grid_lines(face, axis, extent.range(axis)));

    let mut bounds = Bounds::default();
    let mut longest_step: f64 = 0.0;
    let mut previous_row: Vec<Vec3> = Vec::new();
    for v in v_values {
        let row: Vec<Vec3> = u_values.iter().map(|&u| face.surface.at(Vec2::new(u, v))).collect();
        let steps = row.iter().zip(&row[1..]).chain(row.iter().zip(&previous_row));
        longest_step = steps.map(|(from, to)| from.distance(*to)).fold(longest_step, f64::max);
        bounds = row.iter().copied().fold(bounds, Bounds::with);
        previous_row = row;
    }
    bounds.padded(SURFACE_BULGE * longest_step)
}

/// Values of one parameter from one end of `range` to the other, which follow the surface's breaks.
pub(super) fn grid_lines(face: &Face, axis: usize, range: [f64; 2]) -> Vec<f64> {
    let breaks = face.surface.breaks(axis, range);
    let span_count = breaks.len() - 1;
    if breaks.len() <= MAX_GRID_LINES {
        return subdivide(&breaks, (MIN_GRID_LINES - 1).div_ceil(span_count));
    }
    (0..MAX_GRID_LINES).map(|line| breaks[line * span_count / (MAX_GRID_LINES - 1)]).collect()
}
