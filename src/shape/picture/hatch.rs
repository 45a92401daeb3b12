//! Fills sectioned areas (230), with solid color or with parallel lines.

use super::marks::{Budget, Detail, Marks, Polyline, Role};
use crate::entities::SectionedArea;
use crate::error::Result;
use crate::math::{Bounds, Placement, Vec2, Vec3};
use crate::shape::{Content, Shape};

/// The two pattern codes that are not drawn as parallel lines.
const NO_FILL: u32 = 0;
const SOLID_FILL: u32 = 19;

/// The spacing is widened so that about this many lines at most cross an area. On the default page
/// they are then no more than two or three pixels apart, so more would merge into a solid.
const MAX_LINES: u32 = 500;

/// The number of lines across an area whose spacing is not positive. It must be enough to read as
/// hatching, and few enough to stay apart in a small area.
const DEFAULT_LINES: f64 = 20.0;

/// Testing this many edges against a line costs one point of the budget. Each line is tested
/// against every edge, so without a charge an outline could take long and yet draw little.
const EDGE_TESTS_PER_POINT: usize = 32;

/// Makes the fill of an area, in the space of `shape`, which holds the area's imported curves.
/// `to_shape` maps the area's definition space to that space.
pub(super) fn marks(
    area: &SectionedArea,
    shape: &Shape,
    to_shape: &Placement,
    detail: Detail,
    budget: &mut Budget,
) -> Result<Marks> {
    let outlines = outlines(area, shape, detail, budget)?;

    let mut marks = Marks::default();
    match area.pattern {
        NO_FILL => {}
        SOLID_FILL => marks.add(Role::Fill, outlines),
        _ => marks.add(Role::Annotation, hatch_lines(area, &outlines, to_shape, budget)?),
    }
    Ok(marks)
}

/// Flattens the curves that enclose the fill. An inverted area fills just its islands, so its
/// boundary is left out.
fn outlines(
    area: &SectionedArea,
    shape: &Shape,
    detail: Detail,
    budget: &mut Budget,
) -> Result<Vec<Polyline>> {
    let left_out = if area.inverted { area.boundary.map(|curve| curve.id()) } else { None };

    let mut outlines = Vec::new();
    for leaf in shape.leaves() {
        if leaf.attributes().source != left_out
            && let Content::Curve(curve) = leaf.content()
        {
            let curve = curve.transformed(&leaf.placement());
            outlines.push(budget.flatten_curve(&curve, detail.tolerance)?);
        }
    }
    Ok(outlines)
}

/// Returns the segments of parallel lines that are inside `outlines`.
///
/// This is a scan-line fill by the even-odd rule, so an island is a hole whichever way it runs. It
/// works in a frame where the lines are horizontal, and one passes through the origin. An area
/// with no height gets no lines.
fn hatch_lines(
    area: &SectionedArea,
    outlines: &[Polyline],
    to_shape: &Placement,
    budget: &mut Budget,
) -> Result<Vec<Polyline>> {
    let Some(first_outline) = outlines.first().filter(|outline| !outline.is_empty()) else {
        return Ok(Vec::new());
    };
    let from_frame = hatch_frame(area, first_outline, to_shape);
    let Some(to_frame) = from_frame.inverse() else { return Ok(Vec::new()) };

    let edges: Vec<[Vec3; 2]> = outlines
        .iter()
        .flat_map(|outline| polygon_edges(outline))
        .map(|edge| edge.map(|point| to_frame.point(point)))
        .collect();
    let bounds: Bounds = edges.iter().map(|&[start, _]| start).collect();
    let stated_spacing = area.spacing * to_shape.vector(Vec3::X).length();

    let mut lines = Vec::new();
    for y in line_heights(bounds.min.y, bounds.max.y, stated_spacing) {
        let mut crossings = crossings(&edges, y);
        budget.spend(crossings.len() + edges.len() / EDGE_TESTS_PER_POINT)?;

        // From left to right, the line enters and leaves the area by turns.
        crossings.sort_by(|a, b| a.x.total_cmp(&b.x));
        for pair in crossings.chunks_exact(2) {
            lines.push(vec![from_frame.point(pair[0]), from_frame.point(pair[1])]);
        }
    }
    Ok(lines)
}

/// Returns the frame whose X axis is a line of the pattern, and whose Z is normal to `outline`.
///
/// The curves may have a matrix that the area lacks, so the plane is taken from them. The outline
/// must not be empty.
fn hatch_frame(area: &SectionedArea, outline: &[Vec3], to_shape: &Placement) -> Placement {
    // This is Newell's method, about the first point: the sum is twice the polygon's vector area.
    let corner = outline[0];
    let mut normal: Vec3 =
        polygon_edges(outline).map(|[start, end]| (start - corner).cross(end - corner)).sum();
    if normal.dot(to_shape.vector(Vec3::Z)) < 0.0 {
        normal = -normal;
    }

    let direction = to_shape.vector(Vec2::from_angle(area.angle).extend(0.0));
    Placement::frame_or_default(to_shape.point(area.through.into()), normal, direction)
}

/// Returns the ends of each edge of a polygon, with the edge that closes it.
fn polygon_edges(corners: &[Vec3]) -> impl Iterator<Item = [Vec3; 2]> {
    (0..corners.len()).map(|index| [corners[index], corners[(index + 1) % corners.len()]])
}

/// Returns the multiples of the spacing from `bottom` up to, but not including, `top`.
fn line_heights(bottom: f64, top: f64, stated_spacing: f64) -> impl Iterator<Item = f64> {
    let height = top - bottom;
    let spacing = if stated_spacing > 0.0 { stated_spacing } else { height / DEFAULT_LINES };
    let spacing = spacing.max(height / f64::from(MAX_LINES));

    // The count is bounded too, since far from the origin a step may be lost to rounding.
    let first_multiple = (bottom / spacing).ceil();
    (0..=MAX_LINES)
        .map(move |index| (first_multiple + f64::from(index)) * spacing)
        .take_while(move |&y| y < top)
}

/// Returns the points at which the horizontal line at `y` crosses the edges.
///
/// A corner on the line counts as below it. So each polygon is crossed an even number of times,
/// and a horizontal edge is never crossed.
fn crossings(edges: &[[Vec3; 2]], y: f64) -> Vec<Vec3> {
    let mut crossings = Vec::new();
    for &[start, end] in edges {
        if (start.y <= y) != (end.y <= y) {
            crossings.push(start.lerp(end, (y - start.y) / (end.y - start.y)));
        }
    }
    crossings
}

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_PI_6;

    use super::*;

    fn polygon(corners: &[[f64; 2]]) -> Polyline {
        corners.iter().map(|&[x, y]| Vec3::new(x, y, 0.0)).collect()
    }

    fn square(low: f64, high: f64) -> Polyline {
        polygon(&[[low, low], [high, low], [high, high], [low, high]])
    }

    /// Hatches with lines of which one passes through the origin.
    fn hatch(outlines: &[Polyline], spacing: f64, angle: f64) -> Vec<Polyline> {
        let area = SectionedArea {
            inverted: false,
            boundary: None,
            pattern: 1,
            through: [0.0; 3],
            spacing,
            angle,
            islands: Vec::new(),
            transform: None,
        };
        hatch_lines(&area, outlines, &Placement::IDENTITY, &mut Budget::default()).unwrap()
    }

    #[test]
    fn lines_skip_an_island_whichever_way_the_outlines_run() {
        let expected = [
            polygon(&[[1.0, 4.0], [3.0, 4.0]]),
            polygon(&[[5.0, 4.0], [9.0, 4.0]]),
            polygon(&[[1.0, 8.0], [9.0, 8.0]]),
        ];

        let mut outlines = [square(1.0, 9.0), square(3.0, 5.0)];
        assert_eq!(hatch(&outlines, 4.0, 0.0), expected);

        outlines[0].reverse();
        assert_eq!(hatch(&outlines, 4.0, 0.0), expected);
    }

    #[test]
    fn slanted_lines_have_their_angle_and_cover_the_area() {
        let spacing = 0.05;
        let lines = hatch(&[square(0.0, 10.0), square(2.0, 6.0)], spacing, FRAC_PI_6);

        let mut covered = 0.0;
        for line in lines {
            let along = (line[1] - line[0]).xy();
            assert!(along.perp_dot(Vec2::from_angle(FRAC_PI_6)).abs() < 1e-12);
            covered += along.length() * spacing;
        }
        assert!((covered - (100.0 - 16.0)).abs() < 0.01, "{covered}");
    }

    #[test]
    fn a_line_through_two_corners_is_drawn_once() {
        let diamond = polygon(&[[0.0, -1.0], [1.0, 0.0], [0.0, 1.0], [-1.0, 0.0]]);

        assert_eq!(hatch(&[diamond], 5.0, 0.0), [polygon(&[[-1.0, 0.0], [1.0, 0.0]])]);
    }

    #[test]
    fn lines_are_spaced_in_the_plane_of_a_tilted_outline() {
        // The rectangle is 5 long up its slope, but only 3 when seen from above.
        let tilted = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [1.0, 3.0, 4.0], [0.0, 3.0, 4.0]];
        let lines = hatch(&[tilted.map(Vec3::from).into()], 2.0, 0.0);

        assert_eq!(lines.len(), 3);
        assert!(lines[2][0].distance(Vec3::new(0.0, 2.4, 3.2)) < 1e-12);
    }

    #[test]
    fn a_spacing_that_is_missing_or_tiny_is_replaced() {
        let count = |spacing| hatch(&[square(0.0, 1000.0)], spacing, 0.0).len();

        assert_eq!([0.0, -1.0, f64::NAN].map(count), [20; 3]);
        assert_eq!(count(1e-300), 500);
    }

    #[test]
    fn an_area_without_height_gets_no_lines() {
        let segment = polygon(&[[0.0, 0.0], [5.0, 0.0]]);

        assert!(hatch(&[segment], 0.0, 0.0).is_empty());
        assert!(hatch(&[Vec::new()], 1.0, 0.0).is_empty());
        assert!(hatch(&[], 1.0, 0.0).is_empty());
    }
}
