//! Polygons on welded points, and the half-edge structure that joins them.

use std::ops::Range;

use super::plane::are_collinear;
use crate::error::{Error, Result};
use crate::math::Vec3;
use crate::shape::VertexId;
use crate::shape::body::describe_point;
use crate::shape::build::gap::EndGaps;
use crate::shape::build::plane::Plane;
use crate::shape::build::polygons::{plane_normal, polygon_normal};
use crate::shape::numeric::nearest_zero_by;

pub(super) struct Polygon {
    /// Its position in the caller's list, by which errors name it.
    pub index: usize,
    /// Its vertices, counter-clockwise about the normal of `plane`. Neighbors differ.
    pub corners: Vec<usize>,
    pub plane: Plane,
    pub area: f64,
    /// Whether it is no wider than the tolerance, so that its plane means nothing.
    pub is_sliver: bool,
}

impl Polygon {
    /// Leaves out a corner that repeats the one before it. Returns `None` if fewer than three are
    /// left. The two sides of such a needle are one, so its neighbors meet without it.
    pub fn new(
        index: usize,
        corners: impl Iterator<Item = VertexId>,
        points: &[Vec3],
        tolerance: f64,
    ) -> Option<Self> {
        let mut corners: Vec<usize> = corners.map(VertexId::index).collect();
        corners.dedup();
        if corners.first() == corners.last() {
            corners.pop();
        }
        if corners.len() < 3 {
            return None;
        }

        let outline = positions(&corners, points);
        let normal = plane_normal(&outline).robust_normalize().unwrap_or(Vec3::Z);
        Some(Self {
            index,
            corners,
            plane: Plane { origin: outline[0], normal },
            area: polygon_normal(&outline).dot(normal) / 2.0,
            is_sliver: are_collinear(&outline, tolerance),
        })
    }

    /// The start and the end of each side.
    pub fn sides(&self) -> impl Iterator<Item = [usize; 2]> {
        let ends = self.corners.iter().cycle().skip(1);
        self.corners.iter().zip(ends).map(|(&start, &end)| [start, end])
    }

    fn reverse(&mut self) {
        self.corners.reverse();
        self.plane.normal = -self.plane.normal;
    }
}

/// A side of a polygon, also known as a half-edge.
pub(super) struct Side {
    pub start: usize,
    pub end: usize,
    pub polygon: usize,
    /// The side that follows it in its polygon.
    pub next: usize,
    /// The other side between the same vertices.
    pub twin: usize,
}

/// A closed mesh whose polygons are wound alike, so each side runs against its twin.
pub(super) struct Mesh {
    pub points: Vec<Vec3>,
    /// In the caller's order.
    pub polygons: Vec<Polygon>,
    pub sides: Vec<Side>,
    side_ranges: Vec<Range<usize>>,
}

impl Mesh {
    /// # Errors
    /// If a side is not between exactly two polygons, or a shell has only one side.
    pub fn new(points: Vec<Vec3>, polygons: Vec<Polygon>) -> Result<Self> {
        let mut mesh = Self { points, polygons, sides: Vec::new(), side_ranges: Vec::new() };
        mesh.list_sides();
        mesh.pair_sides()?;

        let opposed = mesh.find_opposed_polygons()?;
        if !opposed.is_empty() {
            for polygon in opposed {
                mesh.polygons[polygon].reverse();
            }
            mesh.list_sides();
            mesh.pair_sides()?;
        }
        Ok(mesh)
    }

    pub fn sides_of(&self, polygon: usize) -> Range<usize> {
        self.side_ranges[polygon].clone()
    }

    /// The polygon on the other side of `side`.
    pub fn neighbor(&self, side: usize) -> usize {
        self.sides[self.sides[side].twin].polygon
    }

    pub fn outline(&self, polygon: usize) -> Vec<Vec3> {
        positions(&self.polygons[polygon].corners, &self.points)
    }

    /// Lists the sides, each as its own twin.
    fn list_sides(&mut self) {
        self.sides.clear();
        self.side_ranges.clear();
        for (index, polygon) in self.polygons.iter().enumerate() {
            let first = self.sides.len();
            let count = polygon.corners.len();
            for (offset, [start, end]) in polygon.sides().enumerate() {
                let next = first + (offset + 1) % count;
                self.sides.push(Side { start, end, polygon: index, next, twin: first + offset });
            }
            self.side_ranges.push(first..first + count);
        }
    }

    /// Finds each side's twin, by sorting the sides by their vertices.
    fn pair_sides(&mut self) -> Result<()> {
        let keys = self.sides.iter().map(|side| side_key([side.start, side.end]));
        let mut sorted: Vec<([usize; 2], usize)> = keys.zip(0..).collect();
        sorted.sort_unstable();

        let mut open_sides = Vec::new();
        for group in sorted.chunk_by(|a, b| a.0 == b.0) {
            match *group {
                [(_, only)] => open_sides.push(only),
                [(_, first), (_, second)] => {
                    self.sides[first].twin = second;
                    self.sides[second].twin = first;
                }
                _ => {
                    let name = self.describe_side(group[0].1);
                    let count = group.len();
                    return Err(Error::invalid(format!(
                        "{name} is not manifold: {count} faces meet there, and two may"
                    )));
                }
            }
        }
        open_sides.sort_unstable();
        self.require_closed(&open_sides)
    }

    /// The error also names the nearest other open side, since the two were probably meant to be
    /// one.
    fn require_closed(&self, open_sides: &[usize]) -> Result<()> {
        let Some((&side, others)) = open_sides.split_first() else { return Ok(()) };

        let name = self.describe_side(side);
        let mut message = format!("the shell is not closed: {name} has no other face");
        let gap_to = |&other: &usize| EndGaps::between(self.ends(side), self.ends(other)).least();
        if let Some(nearest) = nearest_zero_by(others.iter().copied(), gap_to) {
            let name = self.describe_side(nearest);
            let gap = gap_to(&nearest);
            message += &format!("; the nearest other open one is {name} with a gap of {gap:.3e}");
        }
        Err(Error::invalid(message))
    }

    /// The polygons that are wound against the first of their shell, by depth-first search.
    fn find_opposed_polygons(&self) -> Result<Vec<usize>> {
        let mut is_opposed = vec![None; self.polygons.len()];
        let mut pending = Vec::new();
        for first in 0..self.polygons.len() {
            if is_opposed[first].is_none() {
                is_opposed[first] = Some(false);
                pending.extend(self.sides_of(first));
            }
            while let Some(side) = pending.pop() {
                let Side { start, polygon, twin, .. } = self.sides[side];
                let runs_with_twin = start == self.sides[twin].start;
                let expected = is_opposed[polygon].map(|opposed| opposed != runs_with_twin);

                let neighbor = self.neighbor(side);
                if is_opposed[neighbor].is_none() {
                    is_opposed[neighbor] = expected;
                    pending.extend(self.sides_of(neighbor));
                } else if is_opposed[neighbor] != expected {
                    let name = self.describe_side(side);
                    return Err(Error::invalid(format!(
                        "{name} joins a shell to its own back, so it has no inside"
                    )));
                }
            }
        }
        Ok((0..self.polygons.len()).filter(|&polygon| is_opposed[polygon] == Some(true)).collect())
    }

    fn ends(&self, side: usize) -> [Vec3; 2] {
        let Side { start, end, .. } = self.sides[side];
        [self.points[start], self.points[end]]
    }

    fn describe_side(&self, side: usize) -> String {
        let index = self.polygons[self.sides[side].polygon].index;
        let [start, end] = self.ends(side).map(describe_point);
        format!("the side of face {index}, from {start} to {end},")
    }
}

/// The same value for a side and its twin.
pub(super) fn side_key([start, end]: [usize; 2]) -> [usize; 2] {
    [start.min(end), start.max(end)]
}

pub(super) fn positions(vertices: &[usize], points: &[Vec3]) -> Vec<Vec3> {
    vertices.iter().map(|&vertex| points[vertex]).collect()
}
