//! Where a point of one loop lies in relation to the other loops of its face.
//!
//! Unlike a [`Region`], this allows for loops that touch and for the repeats of a closed surface,
//! and it stays quick on a face with thousands of holes.

use super::region::nonzero_size;
use super::{EdgeUse, Region, loop_bounds, polygon_sides};
use crate::math::Vec2;
use crate::shape::Surface;

/// The loops become polygons to this fraction of the outer loop's extent along each parameter.
const FLATNESS: f64 = 5e-4;

/// A point this near to another loop, in the same measure, is taken to touch it. Real holes are
/// often tangent to their outline, and overstep it by the error of a fit.
const TOUCHING: f64 = 4.0 * FLATNESS;

/// The sides are sorted into about as many slabs as each then holds, up to this many.
const MAX_SLABS: usize = 256;

/// Where a point of one loop is, going by all the other loops.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::shape) enum Containment {
    OnFace,
    OffFace,
    /// It is too near to another loop to tell.
    Touching,
}

/// A face's loops as polygons, scaled so that the outer one spans the unit square.
///
/// The square is cut into slabs along u. A ray along v stays in one slab, so a query looks only at
/// the sides that reach into that slab.
pub(in crate::shape) struct Outlines {
    polygons: Vec<Vec<Vec2>>,
    /// The sides that come within [`TOUCHING`] of each slab.
    slabs: Vec<Vec<Side>>,
    /// The shifts from a point to itself and to its nearest repeats on a closed surface.
    repeats: Vec<Vec2>,
}

#[derive(Clone, Copy)]
struct Side {
    ends: [Vec2; 2],
    loop_index: usize,
}

impl Outlines {
    /// The first of `loops` is the outer one.
    pub fn new(surface: &Surface, loops: &[Vec<EdgeUse>]) -> Self {
        let extent = loop_bounds(&loops[0]);
        let origin = extent.min.xy();
        let size = nonzero_size(&extent);

        let mut polygons = Region::of_loops(loops, FLATNESS).into_polygons();
        for uv in polygons.iter_mut().flatten() {
            *uv = (*uv - origin) / size;
        }
        Self { slabs: sort_into_slabs(&polygons), repeats: repeats(surface, size), polygons }
    }

    /// The scaled corners of one loop.
    pub fn polygon(&self, loop_index: usize) -> &[Vec2] {
        &self.polygons[loop_index]
    }

    /// Locates a scaled point of the loop at `loop_index`. It is on the face if the other loops
    /// have a positive winding number about it, or about one of its repeats. So the outer loop must
    /// run counter-clockwise, and the other holes clockwise.
    pub fn locate(&self, uv: Vec2, loop_index: usize) -> Containment {
        let copies = || self.repeats.iter().map(|&shift| uv + shift);
        if copies().any(|copy| self.touches_other_loop(copy, loop_index)) {
            Containment::Touching
        } else if copies().any(|copy| self.winding_number(copy, loop_index) > 0) {
            Containment::OnFace
        } else {
            Containment::OffFace
        }
    }

    pub fn starts_on_other_loop(&self, loop_index: usize) -> bool {
        let start = self.polygons[loop_index].first();
        start.is_some_and(|&start| self.touches_other_loop(start, loop_index))
    }

    fn touches_other_loop(&self, uv: Vec2, loop_index: usize) -> bool {
        self.other_sides(uv, loop_index).any(|[start, end]| {
            let side = end - start;
            let fraction = (uv - start).dot(side) / side.length_squared().max(f64::MIN_POSITIVE);
            let nearest = start + side * fraction.clamp(0.0, 1.0);
            uv.distance_squared(nearest) <= TOUCHING * TOUCHING
        })
    }

    /// The winding number of the other loops about `uv`. Of the sides that pass below the point, it
    /// counts those that run towards greater u, less those that run back.
    fn winding_number(&self, uv: Vec2, loop_index: usize) -> i64 {
        let contribution = |[start, end]: [Vec2; 2]| {
            let is_on_left = (end - start).perp_dot(uv - start) > 0.0;
            match (start.x <= uv.x, end.x <= uv.x) {
                (true, false) if is_on_left => 1,
                (false, true) if !is_on_left => -1,
                _ => 0,
            }
        };
        self.other_sides(uv, loop_index).map(contribution).sum()
    }

    /// The sides in the slab of `uv`, but for those of the loop at `loop_index`.
    fn other_sides(&self, uv: Vec2, loop_index: usize) -> impl Iterator<Item = [Vec2; 2]> {
        let slab = &self.slabs[slab_index(uv.x, self.slabs.len())];
        slab.iter().filter(move |side| side.loop_index != loop_index).map(|side| side.ends)
    }
}

fn sort_into_slabs(polygons: &[Vec<Vec2>]) -> Vec<Vec<Side>> {
    let side_count: usize = polygons.iter().map(Vec::len).sum();
    let mut slabs = vec![Vec::new(); side_count.isqrt().clamp(1, MAX_SLABS)];
    for (loop_index, polygon) in polygons.iter().enumerate() {
        for ends @ [start, end] in polygon_sides(polygon) {
            let first = slab_index(start.x.min(end.x) - TOUCHING, slabs.len());
            let last = slab_index(start.x.max(end.x) + TOUCHING, slabs.len());
            for slab in slabs.iter_mut().take(last + 1).skip(first) {
                slab.push(Side { ends, loop_index });
            }
        }
    }
    slabs
}

/// Anything beyond the unit square is in the first or the last slab.
fn slab_index(u: f64, slab_count: usize) -> usize {
    ((u * slab_count as f64) as usize).min(slab_count - 1)
}

/// Every shift by at most one period along each parameter, in units of `size`.
fn repeats(surface: &Surface, size: Vec2) -> Vec<Vec2> {
    let [along_u, along_v] = [0, 1].map(|axis| match surface.period(axis) {
        Some(period) => vec![0.0, period / size[axis], -period / size[axis]],
        None => vec![0.0],
    });
    along_u.iter().flat_map(|&u| along_v.iter().map(move |&v| Vec2::new(u, v))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Placement;
    use crate::shape::body::fixtures::{rectangle, round_hole};

    /// Where the last of `holes` starts, on a face whose u runs from 0 to 100.
    fn start_of_last(surface: &Surface, holes: &[Vec<EdgeUse>]) -> Containment {
        let loops = [&[rectangle([0.0, 0.0], [100.0, 100.0])], holes].concat();
        let outlines = Outlines::new(surface, &loops);
        outlines.locate(outlines.polygon(holes.len())[0], holes.len())
    }

    #[test]
    fn a_hole_is_located_by_the_other_loops() {
        let plane = Surface::plane(Placement::IDENTITY).unwrap();
        let locate = |u: f64| {
            start_of_last(&plane, &[round_hole([30.0, 50.0], 20.0), round_hole([u, 50.0], 5.0)])
        };
        assert_eq!(locate(70.0), Containment::OnFace);
        assert_eq!(locate(30.0), Containment::OffFace);
        assert_eq!(locate(95.1), Containment::Touching);
        assert_eq!(locate(95.3), Containment::OffFace);
    }

    #[test]
    fn a_hole_may_be_one_period_away() {
        let cylinder = Surface::cylinder(Placement::IDENTITY, 1.0).unwrap();
        let locate = |u: f64| start_of_last(&cylinder, &[round_hole([u, 50.0], 5.0)]);
        assert_eq!(locate(50.0 + 360.0), Containment::OnFace);
        assert_eq!(locate(50.0 + 180.0), Containment::OffFace);
    }
}
