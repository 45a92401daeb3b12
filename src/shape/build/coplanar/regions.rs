//! Grouping polygons into flat regions, by region growing.
//!
//! A region starts from the largest polygon that is left, and spreads breadth first. Each neighbor
//! is tested against the plane of the whole region, so small bends cannot add up. With rounded
//! coordinates the first polygon's plane is only good nearby. So where a neighbor misses the plane,
//! a new one is fitted, and is taken if it holds the neighbor and every point so far.
//!
//! Every point of a region is within the tolerance of its plane. The method is greedy: on a curved
//! surface it does not find the fewest regions.

use super::mesh::Mesh;
use super::plane::PlaneFit;
use crate::math::Vec3;
use crate::shape::build::plane::Plane;

/// The fraction of the tolerance by which a point may miss the plane. The rest is left for the
/// builder, which measures the same distance with other rounding.
const FLATNESS: f64 = 0.9;

/// The least cosine between the normals of a polygon and its region. It keeps out a polygon that
/// is folded back, and the wall of a low step. Rounding tilts a narrow polygon by far less.
const MIN_COSINE: f64 = 0.5;

/// New planes are tested against at most this many times as many points as a region has, which
/// keeps the work linear. A flat region needs few, since each reaches much farther than the last.
const REFIT_BUDGET: usize = 32;

/// Polygons that are joined by their sides, and are to be one face.
pub(super) struct FlatRegion {
    /// In the mesh's order.
    pub polygons: Vec<usize>,
    pub plane: Plane,
}

/// Parts the mesh into regions, in the order of their first polygons.
pub(super) fn grow_regions(mesh: &Mesh, tolerance: f64) -> Vec<FlatRegion> {
    let count = mesh.polygons.len();
    let mut seeds: Vec<usize> = (0..count).collect();
    seeds.sort_by(|&a, &b| mesh.polygons[b].area.total_cmp(&mesh.polygons[a].area));
    seeds.sort_by_key(|&seed| mesh.polygons[seed].is_sliver);

    let mut search = Search {
        mesh,
        flatness: FLATNESS * tolerance,
        is_taken: vec![false; count],
        tested_for: vec![None; count],
    };
    let mut regions = Vec::new();
    for seed in seeds {
        if !search.is_taken[seed] {
            regions.push(search.region_from(seed));
        }
    }
    regions.sort_by_key(|region| region.polygons[0]);
    regions
}

struct Search<'a> {
    mesh: &'a Mesh,
    flatness: f64,
    is_taken: Vec<bool>,
    /// For each polygon, the seed of the last region that tested it. One test is enough, and a
    /// large polygon may border on a region with very many sides.
    tested_for: Vec<Option<usize>>,
}

impl Search<'_> {
    fn region_from(&mut self, seed: usize) -> FlatRegion {
        let mesh = self.mesh;
        self.is_taken[seed] = true;
        let mut polygons = vec![seed];
        let plane = mesh.polygons[seed].plane;
        let Some(mut slab) = Slab::new(plane, mesh.outline(seed), self.flatness) else {
            // It is not flat. Left alone, it gets an error of its own from the builder.
            return FlatRegion { polygons, plane };
        };

        // The list of the region's polygons is also the queue of the search.
        let mut visited = 0;
        while let Some(&polygon) = polygons.get(visited) {
            for neighbor in mesh.sides_of(polygon).map(|side| mesh.neighbor(side)) {
                if self.try_take(neighbor, seed, &mut slab) {
                    polygons.push(neighbor);
                }
            }
            visited += 1;
        }
        polygons.sort_unstable();
        FlatRegion { polygons, plane: slab.best_plane() }
    }

    fn try_take(&mut self, index: usize, seed: usize, slab: &mut Slab) -> bool {
        if self.is_taken[index] || self.tested_for[index] == Some(seed) {
            return false;
        }
        self.tested_for[index] = Some(seed);

        let polygon = &self.mesh.polygons[index];
        let faces_alike =
            polygon.is_sliver || polygon.plane.normal.dot(slab.plane.normal) >= MIN_COSINE;
        self.is_taken[index] = faces_alike && slab.try_add(&self.mesh.outline(index));
        self.is_taken[index]
    }
}

/// Points that are all within `flatness` of `plane`.
struct Slab {
    points: Vec<Vec3>,
    plane: Plane,
    flatness: f64,
    fit: PlaneFit,
    /// How many points have been tested against new planes.
    retested: usize,
}

impl Slab {
    /// Returns `None` if the plane does not hold the points.
    fn new(plane: Plane, points: Vec<Vec3>, flatness: f64) -> Option<Self> {
        let fit = PlaneFit::new(plane, &points);
        let mut slab = Self { points: Vec::new(), plane, flatness, fit, retested: 0 };
        if !plane.holds(&points, flatness) && !slab.try_refit(&fit, &points) {
            return None;
        }
        slab.points = points;
        Some(slab)
    }

    /// Adds the points if some plane is found that holds them too.
    fn try_add(&mut self, points: &[Vec3]) -> bool {
        let fit = self.fit.with(points);
        if !self.plane.holds(points, self.flatness) && !self.try_refit(&fit, points) {
            return false;
        }
        self.fit = fit;
        self.points.extend(points);
        true
    }

    /// Moves to the plane of `fit`, if that holds both the old points and the new.
    fn try_refit(&mut self, fit: &PlaneFit, new_points: &[Vec3]) -> bool {
        let Some(plane) = fit.plane() else { return false };
        let is_affordable = self.retested <= REFIT_BUDGET * self.points.len();
        if !is_affordable || !plane.holds(new_points, self.flatness) {
            return false;
        }

        self.retested += self.points.len();
        if !plane.holds(&self.points, self.flatness) {
            return false;
        }
        self.plane = plane;
        true
    }

    /// The least-squares plane, unless some point is too far from it.
    fn best_plane(&self) -> Plane {
        let fitted = self.fit.plane();
        fitted.filter(|plane| plane.holds(&self.points, self.flatness)).unwrap_or(self.plane)
    }
}
