//! The checks that a face is a proper region, and that faces form a manifold shell.

use super::region::StrayHole;
use super::{Adjacency, Body, EdgeUse, Face, Region, describe_point, loop_area, loop_bounds};
use crate::error::{Error, Result};
use crate::math::{Bounds, Vec3};

/// Loops are searched for crossings as polygons that follow them to this fraction of the face's
/// extent. A coarser value would let the polygons of two loops cross at a thin wall, and a finer
/// one makes more sides to compare.
const FLATNESS: f64 = 1e-5;

impl Body {
    /// Refuses a face whose loops cross, whose holes are not on it, or which is no wider than
    /// `tolerance`. The loops must run the right way, and lie in one period of the surface. The
    /// face need not be in the body yet, but its vertices must.
    pub(in crate::shape) fn validate_face(&self, face: &Face, tolerance: f64) -> Result<()> {
        // A triangle cannot cross itself, and a mesh has very many of them.
        if !is_triangle(face) {
            require_simple_loops(face)?;
        }
        if self.is_wider_than(face, tolerance) { Ok(()) } else { Err(degenerate_face()) }
    }

    /// Compares a rough area of the outer loop with that of a triangle which is as long as the
    /// face, and `width` high.
    fn is_wider_than(&self, face: &Face, width: f64) -> bool {
        let outer_loop = &face.loops[0];
        let [_, du, dv] = face.surface.evaluate(loop_bounds(outer_loop).center().xy());
        let area = loop_area(outer_loop) * du.cross(dv).length();

        let corners = outer_loop.iter().map(|edge_use| Vec3::from(self[edge_use.vertex]));
        let length = corners.collect::<Bounds>().diagonal();
        area > width * length / 2.0
    }

    /// Refuses a body in which an edge is used more than twice.
    pub(in crate::shape) fn require_manifold(&self, adjacency: &Adjacency) -> Result<()> {
        let Some(edge) = adjacency.non_manifold_edges().next() else { return Ok(()) };
        let name = self.describe_edge(edge, adjacency);
        let count = adjacency.users(edge).len();
        Err(Error::invalid(format!(
            "{name} is not manifold: {count} faces meet there, and two may"
        )))
    }

    /// Refuses a body that has an open edge. The error also names the open edge that is nearest to
    /// it, since the two were probably meant to be one.
    pub(in crate::shape) fn require_closed(&self, adjacency: &Adjacency) -> Result<()> {
        let Some(edge) = adjacency.open_edges().next() else { return Ok(()) };

        let name = self.describe_edge(edge, adjacency);
        let mut message = format!("the shell is not closed: {name} has no other face");
        if let Some(leak) = self.describe_leak(edge, adjacency) {
            message += &format!("; the nearest other open one is {leak}");
        }
        Err(Error::invalid(message))
    }
}

/// The error for a face that has no area.
pub(in crate::shape) fn degenerate_face() -> Error {
    Error::invalid("it is degenerate: a loop encloses no area, to within the tolerance")
}

fn is_triangle(face: &Face) -> bool {
    let [sides] = &face.loops[..] else { return false };
    sides.len() == 3 && sides.iter().all(EdgeUse::is_straight)
}

fn require_simple_loops(face: &Face) -> Result<()> {
    let region = Region::of(face, FLATNESS);
    if let Some(uv) = region.find_crossing() {
        let point = describe_point(face.surface.at(uv));
        return Err(Error::invalid(format!("a loop crosses itself or another at {point}")));
    }
    if let Some(StrayHole { index, uv }) = region.find_stray_hole() {
        let point = describe_point(face.surface.at(uv));
        return Err(Error::invalid(format!("hole {index}, at {point}, is not on the face")));
    }
    Ok(())
}
