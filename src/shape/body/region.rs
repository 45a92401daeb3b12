//! A face in parameter space as polygons, for asking what is inside it.

use std::cell::OnceCell;

use super::{EdgeUse, Face, loop_bounds};
use crate::math::{Bounds, Placement, Vec2};
use crate::shape::numeric::BoxTree;

/// A side crosses another only if its ends are this far to either side of it, as a fraction of the
/// region's extent. It must be well above rounding, so that sides which share a corner do not
/// cross.
const CROSSING_MARGIN: f64 = 1e-9;

/// A side is compared with up to this many others directly, which is about as quick as a search of
/// a tree. So an ordinary face needs no tree.
const MAX_SIDES_SCANNED: usize = 32;

/// The most points of a hole that are tested for being on the face.
const MAX_HOLE_SAMPLES: usize = 8;

/// Polygons that follow the loops of a face in parameter space.
///
/// A point is inside by the even-odd rule: if a ray from it crosses an odd number of sides. So the
/// direction of the loops does not matter. The repeats of a closed surface are not considered.
pub(in crate::shape) struct Region {
    /// The corners of each loop, with the outer loop first. The first corner is not repeated.
    polygons: Vec<Vec<Vec2>>,
    /// The box of the outer polygon, with u for x and v for y.
    pub bounds: Bounds,
}

/// A hole that is not on its face.
pub(super) struct StrayHole {
    /// Its position among the holes.
    pub index: usize,
    /// A point of it that is off the face.
    pub uv: Vec2,
}

impl Region {
    /// The region of `face`. The polygons stay within `flatness` of the loops, as a fraction of the
    /// face's extent along each parameter.
    pub fn of(face: &Face, flatness: f64) -> Self {
        Self::of_loops(&face.loops, flatness)
    }

    /// As [`Region::of`], where the first loop is the outer one.
    pub(super) fn of_loops(loops: &[Vec<EdgeUse>], flatness: f64) -> Self {
        let size = nonzero_size(&loop_bounds(&loops[0]));
        let polygons: Vec<Vec<Vec2>> =
            loops.iter().map(|edge_uses| flatten_loop(edge_uses, size, flatness)).collect();
        Self { bounds: polygon_bounds(&polygons[0]), polygons }
    }

    pub(super) fn into_polygons(self) -> Vec<Vec<Vec2>> {
        self.polygons
    }

    /// Whether `uv` is on the face. A point of a loop may count either way.
    pub fn contains(&self, uv: Vec2) -> bool {
        self.polygons.iter().filter(|polygon| encloses(polygon, uv)).count() % 2 == 1
    }

    /// Clips to the face the line on which the parameter `axis` has this value. Returns the ranges
    /// of the other parameter that are left, in increasing order.
    pub fn spans(&self, axis: usize, value: f64) -> Vec<[f64; 2]> {
        let mut ends: Vec<f64> =
            self.polygons.iter().flat_map(|polygon| intercepts(polygon, axis, value)).collect();
        ends.sort_by(f64::total_cmp);
        let (spans, _) = ends.as_chunks();
        spans.to_vec()
    }

    /// Finds a point where two sides cross. Sides that only touch or overlap do not count, so a
    /// crossing exactly at a corner is missed.
    ///
    /// This is sweep and prune along u: only sides whose ranges of u overlap are compared. Where
    /// those are many, as in a column of holes, a tree finds the ones whose boxes overlap. It takes
    /// quadratic time if most boxes do, as in a star of long, thin rays.
    pub(super) fn find_crossing(&self) -> Option<Vec2> {
        // The two parameters may have very different scales, so the work is done in a unit square.
        let size = (self.bounds.max - self.bounds.min).xy();
        let mut sides: Vec<[Vec2; 2]> = Vec::new();
        for side in self.polygons.iter().flat_map(|polygon| polygon_sides(polygon)) {
            let mut ends = side.map(|uv| uv / size);
            ends.sort_by(|a, b| a.x.total_cmp(&b.x));
            sides.push(ends);
        }
        sides.sort_by(|a, b| a[0].x.total_cmp(&b[0].x));

        let tree = OnceCell::new();
        let build_tree = || BoxTree::new(sides.iter().map(|side| polygon_bounds(side)));
        for (index, &side) in sides.iter().enumerate() {
            let later = &sides[index + 1..];
            let is_in_reach = |other: &&[Vec2; 2]| other[0].x <= side[1].x;
            let is_crowded = later.get(MAX_SIDES_SCANNED).filter(is_in_reach).is_some();

            let crossing = if is_crowded {
                let neighbors = tree.get_or_init(build_tree).overlapping(&polygon_bounds(&side));
                let mut later_neighbors = neighbors.into_iter().filter(|&other| other > index);
                later_neighbors.find_map(|other| crossing_point(side, sides[other]))
            } else {
                later.iter().take_while(is_in_reach).find_map(|&other| crossing_point(side, other))
            };
            if let Some(point) = crossing {
                return Some(point * size);
            }
        }
        None
    }

    /// Finds a hole that lies outside the outer loop, or inside another hole.
    pub(super) fn find_stray_hole(&self) -> Option<StrayHole> {
        let (outer, holes) = self.polygons.split_first()?;
        if holes.is_empty() {
            return None;
        }
        let boxes: Vec<Bounds> = holes.iter().map(|hole| polygon_bounds(hole)).collect();
        let tree = BoxTree::new(boxes.iter().copied());
        let outer = IndexedPolygon::new(outer);
        let indexed_holes: Vec<_> = holes.iter().map(|hole| IndexedPolygon::new(hole)).collect();

        for (index, hole) in holes.iter().enumerate() {
            let mut around = tree.search(|bounds| bounds.contains(&boxes[index]));
            around.retain(|&other| other != index);

            // One point is not enough: a hole may leave the face just where one of its corners lies
            // on another loop, and `find_crossing` misses that.
            let stride = hole.len().div_ceil(MAX_HOLE_SAMPLES);
            for [start, end] in polygon_sides(hole).step_by(stride) {
                let uv = start.midpoint(end);
                let is_inside_hole = |&other: &usize| indexed_holes[other].encloses(uv);
                if !outer.encloses(uv) || around.iter().any(is_inside_hole) {
                    return Some(StrayHole { index, uv });
                }
            }
        }
        None
    }
}

/// A polygon that many points are tested against.
struct IndexedPolygon<'a> {
    corners: &'a [Vec2],
    /// The ranges of u of its sides. Most holes are never tested, so it is built on demand.
    sides: OnceCell<BoxTree>,
}

impl<'a> IndexedPolygon<'a> {
    fn new(corners: &'a [Vec2]) -> Self {
        Self { corners, sides: OnceCell::new() }
    }

    /// As [`encloses`], but it looks only at the sides that reach the line of the ray.
    fn encloses(&self, uv: Vec2) -> bool {
        let u_range = |side: [Vec2; 2]| polygon_bounds(&side.map(|end| Vec2::new(end.x, 0.0)));
        let tree =
            self.sides.get_or_init(|| BoxTree::new(polygon_sides(self.corners).map(u_range)));

        let side =
            |index: usize| [self.corners[index], self.corners[(index + 1) % self.corners.len()]];
        let sides = tree.overlapping(&u_range([uv; 2])).into_iter().map(side);
        sides.filter_map(|side| intercept(side, 0, uv.x)).filter(|&v| v < uv.y).count() % 2 == 1
    }
}

/// The two ends of each side of a closed polygon.
pub(in crate::shape) fn polygon_sides(polygon: &[Vec2]) -> impl Iterator<Item = [Vec2; 2]> {
    polygon.iter().zip(polygon.iter().cycle().skip(1)).map(|(start, end)| [*start, *end])
}

/// The extent of a box along u and v, which is safe to divide by.
pub(super) fn nonzero_size(bounds: &Bounds) -> Vec2 {
    (bounds.max - bounds.min).xy().max(Vec2::splat(f64::MIN_POSITIVE))
}

/// The corners of a polygon that is within `flatness * size` of a loop along each parameter.
fn flatten_loop(edge_uses: &[EdgeUse], size: Vec2, flatness: f64) -> Vec<Vec2> {
    let to_unit_size = Placement::stretch([1.0 / size.x, 1.0 / size.y, 0.0]);
    let mut corners = Vec::new();
    // Each curve leaves out its end, which is the start of the next.
    for EdgeUse { parameter_curve: curve, .. } in edge_uses {
        if let Some([start, _]) = curve.as_line() {
            corners.push(start.xy());
        } else {
            let mut nodes = curve.transformed(&to_unit_size).flatten(flatness);
            nodes.pop();
            corners.extend(nodes.iter().map(|(_, point)| point.xy() * size));
        }
    }
    corners
}

fn polygon_bounds(polygon: &[Vec2]) -> Bounds {
    polygon.iter().map(|uv| uv.extend(0.0)).collect()
}

/// The other parameter at each point where a polygon crosses the line on which `axis` has this
/// value. A corner on the line counts as below it, so the number of crossings is always even.
fn intercepts(polygon: &[Vec2], axis: usize, value: f64) -> impl Iterator<Item = f64> {
    polygon_sides(polygon).filter_map(move |side| intercept(side, axis, value))
}

/// As [`intercepts`], for one side.
fn intercept([start, end]: [Vec2; 2], axis: usize, value: f64) -> Option<f64> {
    let crosses = (start[axis] <= value) != (end[axis] <= value);
    crosses.then(|| {
        let fraction = (value - start[axis]) / (end[axis] - start[axis]);
        start.lerp(end, fraction)[1 - axis]
    })
}

/// Whether `uv` is inside one polygon, by a ray towards lesser v.
fn encloses(polygon: &[Vec2], uv: Vec2) -> bool {
    intercepts(polygon, 0, uv.x).filter(|&v| v < uv.y).count() % 2 == 1
}

/// The point at which two sides clearly cross, if they do.
fn crossing_point(side: [Vec2; 2], other: [Vec2; 2]) -> Option<Vec2> {
    crossing_fraction(other, side)?;
    crossing_fraction(side, other).map(|fraction| side[0].lerp(side[1], fraction))
}

/// The fraction of `side` at which it crosses the infinite line through two points, if it clearly
/// does.
fn crossing_fraction(side: [Vec2; 2], [start, end]: [Vec2; 2]) -> Option<f64> {
    let direction = (end - start).normalize_or_zero();
    let [first, last] = side.map(|point| direction.perp_dot(point - start));
    let straddles = first.min(last) < -CROSSING_MARGIN && first.max(last) > CROSSING_MARGIN;
    straddles.then(|| first / (first - last))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shape::body::fixtures::{assert_near, polygon, rectangle, round_hole};

    fn plate_with(holes: &[Vec<EdgeUse>]) -> Region {
        let loops = [&[rectangle([0.0, 0.0], [10.0, 10.0])], holes].concat();
        Region::of_loops(&loops, 1e-5)
    }

    #[test]
    fn a_hole_is_not_part_of_the_region() {
        let region = plate_with(&[round_hole([5.0, 5.0], 2.0)]);
        assert!(region.contains(Vec2::new(5.0, 2.99)));
        assert!(!region.contains(Vec2::new(5.0, 3.01)));
        assert!(!region.contains(Vec2::new(5.0, 10.01)));

        let half_chord = 3f64.sqrt();
        let expected = [0.0, 5.0 - half_chord, 5.0 + half_chord, 10.0];
        for axis in [0, 1] {
            let spans = region.spans(axis, 6.0);
            assert_eq!(spans.len(), 2);
            for (&found, expected) in spans.as_flattened().iter().zip(expected) {
                assert_near(found, expected, 2e-4);
            }
        }
    }

    #[test]
    fn a_line_through_corners_crosses_once_at_each() {
        let diamond = polygon(&[[0.0, -1.0], [1.0, 0.0], [0.0, 1.0], [-1.0, 0.0]]);
        assert_eq!(Region::of_loops(&[diamond], 1e-5).spans(0, 0.0), [[-1.0, 1.0]]);
    }

    #[test]
    fn a_crossing_is_found_whatever_the_scales_of_the_parameters() {
        let bow_tie = polygon(&[[0.0, 0.0], [400.0, 3e-12], [400.0, 0.0], [0.0, 1e-12]]);
        let crossing = Region::of_loops(&[bow_tie], 1e-5).find_crossing().unwrap();
        assert_near(crossing.x, 100.0, 1e-9);
        assert_near(crossing.y, 0.75e-12, 1e-24);
    }

    #[test]
    fn sides_that_only_touch_do_not_cross() {
        let wedge = |tip: f64| polygon(&[[tip, 5.0], [8.0, 4.0], [8.0, 6.0]]);
        assert_eq!(plate_with(&[wedge(10.0)]).find_crossing(), None);
        assert!(plate_with(&[wedge(10.0001)]).find_crossing().is_some());
    }

    #[test]
    fn a_hole_must_be_inside_the_outline_and_outside_the_other_holes() {
        let stray = |second: Vec<EdgeUse>| {
            let region = plate_with(&[round_hole([5.0, 5.0], 2.0), second]);
            region.find_stray_hole().map(|hole| hole.index)
        };
        assert_eq!(stray(round_hole([1.0, 1.0], 0.5)), None);
        assert_eq!(stray(round_hole([20.0, 5.0], 1.0)), Some(1));
        assert_eq!(stray(round_hole([5.0, 5.0], 3.0)), Some(0));
    }
}
