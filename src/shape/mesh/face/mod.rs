//! Meshing one face, inside the points that its edges have.
//!
//! | Step | File |
//! |---|---|
//! | Choose the plane in which to triangulate: the face's *chart* | [`chart`] |
//! | Bring the points of its edges into the chart, as closed chains of *sides* | [`boundary`] |
//! | Put a lattice of points inside a curved face | [`lattice`] |
//! | Triangulate, with the sides as constraints, and tell inside from outside | [`triangulation`] |
//! | Add points where a triangle is too far from the surface | [`refine`] |
//! | Ask for cuts where the boundary is too coarse | [`cuts`] |
//! | Where the triangles could not follow the boundary, fill the slits between them | [`slits`] |
//! | Drop the triangles that collapse at poles, and work out the normals | [`finish`] |
//!
//! Whatever the loops look like in the chart, the border of the result is exactly the sides. That is
//! what makes a solid watertight.

mod boundary;
mod chart;
mod cuts;
mod finish;
mod lattice;
mod refine;
mod slits;
mod triangulation;

use std::fmt::{self, Display};

pub(super) use chart::Chart;
pub(super) use cuts::Cut;

use super::fineness::Fineness;
use super::polyline::Polyline;
use crate::math::{Vec2, Vec3};
use crate::shape::{Body, Face};
use boundary::Boundary;
use triangulation::Triangulation;

/// The triangles of one face, in the coordinates of its body.
#[derive(Clone, Debug, Default)]
pub(in crate::shape) struct FaceMesh {
    pub positions: Vec<Vec3>,
    /// The unit normal at each position, on the front of the face.
    pub normals: Vec<Vec3>,
    /// They run counter-clockwise as seen from the front. None has two corners in one place.
    pub triangles: Vec<[u32; 3]>,
}

pub(super) enum Outcome {
    Meshed(FaceMesh),
    /// There is at least one.
    NeedsCuts(Vec<Cut>),
    Failed(Failure),
}

/// Why a face has no triangles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Failure {
    NotFinite,
    NoArea,
    CrossingLoops,
    TooLarge,
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotFinite => "its geometry is not finite, or is too large to work with",
            Self::NoArea => "its edges enclose no area",
            Self::CrossingLoops => "its loops cross, so that its inside is not clear",
            Self::TooLarge => "it would have too many triangles",
        })
    }
}

/// A vertex of the face's mesh.
#[derive(Clone, Copy)]
struct Node {
    /// Where it is in the chart.
    place: Vec2,
    position: Vec3,
    /// The point of the surface at `place`. On an edge, it may be a gap away from `position`.
    on_surface: Vec3,
    /// The unit normal of the surface, or zero if that has none there.
    normal: Vec3,
}

/// The positions of three nodes, which run counter-clockwise in the chart.
type Triangle = [usize; 3];

/// One attempt to mesh a face.
pub(super) struct FaceJob<'a> {
    pub body: &'a Body,
    pub face: &'a Face,
    pub chart: &'a Chart,
    /// The points of each edge of the body.
    pub edges: &'a [Polyline],
    pub fineness: Fineness,
    /// If it may not ask for cuts, it makes the best of the edges as they are.
    pub may_cut: bool,
    pub max_triangles: usize,
}

impl FaceJob<'_> {
    pub fn run(&self) -> Outcome {
        match self.try_mesh() {
            Ok(mesh) => Outcome::Meshed(mesh),
            Err(outcome) => outcome,
        }
    }

    fn try_mesh(&self) -> Result<FaceMesh, Outcome> {
        let Boundary { mut nodes, sides } = Boundary::of(self).map_err(Outcome::Failed)?;
        cuts::check_length(self, &nodes, &sides).map_err(Outcome::Failed)?;
        self.ask_for(|| cuts::for_long_sides(self, &nodes, &sides))?;

        let lattice = lattice::points(self, &nodes, &sides).map_err(Outcome::Failed)?;
        nodes.reserve_exact(lattice.len());
        nodes.extend(lattice.into_iter().map(|place| self.node_at(place)));
        let mut triangulation = Triangulation::new(&nodes, &sides).map_err(Outcome::Failed)?;
        self.ask_for(|| cuts::for_crossings(self, &nodes, &sides, &triangulation))?;

        let mut inside = triangulation.inside();
        if !self.chart.is_flat() {
            refine::refine(self, &mut nodes, &mut triangulation, inside.triangles)
                .map_err(Outcome::Failed)?;
            inside = triangulation.inside();
            self.ask_for(|| cuts::for_tilted_triangles(self, &nodes, &sides, &inside.triangles))?;
        }

        // On a large face this is most of the memory, and the mesh is still to come.
        drop(triangulation);

        let mut triangles = inside.triangles;
        if !inside.follows_sides {
            slits::fill(&mut triangles, &nodes, &sides, self.fineness).map_err(Outcome::Failed)?;
        }
        finish::finish(self, &nodes, &triangles).map_err(Outcome::Failed)
    }

    /// Ends the attempt if it may ask for cuts, and `find` finds some.
    fn ask_for(&self, find: impl FnOnce() -> Vec<Cut>) -> Result<(), Outcome> {
        let cuts = if self.may_cut { find() } else { Vec::new() };
        if cuts.is_empty() { Ok(()) } else { Err(Outcome::NeedsCuts(cuts)) }
    }

    /// The node on the surface at a place of the chart.
    fn node_at(&self, place: Vec2) -> Node {
        let (position, normal) = self.chart.evaluate(&self.face.surface, place);
        Node { place, position, on_surface: position, normal }
    }
}

/// The normal of a triangle, which is twice as long as its area.
fn area_normal([a, b, c]: [Vec3; 3]) -> Vec3 {
    (b - a).cross(c - a)
}

/// Whether a triangle is too narrow to be seen, so that its normal does not matter.
fn is_hairline(corners @ [a, b, c]: [Vec3; 3], fineness: Fineness) -> bool {
    let longest_side = a.distance(b).max(b.distance(c)).max(c.distance(a));
    area_normal(corners).length() <= fineness.min_length() * longest_side
}

fn has_equal_corners([a, b, c]: [Vec3; 3]) -> bool {
    a == b || b == c || c == a
}

/// The three sides of a triangle, each from its start to its end.
fn sides_of([a, b, c]: Triangle) -> [[usize; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}
