//! Sectioned areas (230).

use super::marks::{Budget, Detail, Marks, Role};
use crate::entities::SectionedArea;
use crate::error::Result;
use crate::math::{Bounds, Placement, Vec2, Vec3};
use crate::shape::{Content, Shape};

const NO_FILL: u32 = 0;
const SOLID_FILL: u32 = 19;

/// The most lines across an area, and their number where the file gives no spacing.
const MAX_LINES: f64 = 500.0;
const USUAL_LINES: f64 = 20.0;

/// So many sides are tried against a line for the price of a point.
const SIDES_PER_POINT: usize = 32;

/// `shape` holds the area's curves, and `outward` leads from its own space to theirs.
pub(super) fn hatch(
    area: &SectionedArea,
    shape: &Shape,
    outward: &Placement,
    detail: Detail,
    budget: &mut Budget,
) -> Result<Marks> {
    let (mut marks, mut outlines) = (Marks::default(), Vec::<Vec<Vec3>>::new());
    // Inside its boundary, an inverted area fills just the islands.
    let unfilled = area.boundary.filter(|_| area.inverted).map(|curve| curve.id());
    for leaf in shape.leaves().filter(|leaf| leaf.attributes().source != unfilled) {
        if let Content::Curve(curve) = leaf.content() {
            let curve = curve.transformed(&leaf.placement());
            outlines.push(budget.follow_curve(&curve, detail.tolerance)?);
        }
    }
    match area.pattern {
        NO_FILL => {}
        SOLID_FILL => marks.add(Role::Fill, outlines),
        _ => marks.add(Role::Annotation, lines(area, &outlines, outward, budget)?),
    }
    Ok(marks)
}

fn sides(outline: &[Vec3]) -> impl Iterator<Item = (Vec3, Vec3)> {
    outline.iter().copied().zip(outline.iter().copied().cycle().skip(1))
}

fn lines(
    area: &SectionedArea,
    outlines: &[Vec<Vec3>],
    outward: &Placement,
    budget: &mut Budget,
) -> Result<Vec<Vec<Vec3>>> {
    let Some(&corner) = outlines.first().and_then(|it| it.first()) else { return Ok(Vec::new()) };
    // The curves may have a matrix that the area lacks, so they give the plane.
    let normal: Vec3 = sides(&outlines[0]).map(|(a, b)| (a - corner).cross(b - corner)).sum();
    let normal = if normal.dot(outward.vector(Vec3::Z)) < 0.0 { -normal } else { normal };
    let along = outward.vector(Vec2::from_angle(area.angle).extend(0.0));
    let frame = Placement::about(outward.point(area.through.into()), normal, along);
    let Some(inward) = frame.inverse() else { return Ok(Vec::new()) };
    let flat: Vec<(Vec3, Vec3)> = outlines
        .iter()
        .flat_map(|outline| sides(outline))
        .map(|(start, end)| (inward.point(start), inward.point(end)))
        .collect();
    let [low, high] = flat.iter().map(|side| side.0).collect::<Bounds>().range(1);
    let stated = area.spacing * outward.vector(Vec3::X).length();
    let spacing = if stated > 0.0 { stated } else { (high - low) / USUAL_LINES };
    let spacing = spacing.max((high - low) / MAX_LINES);
    let first = (low / spacing).ceil();
    let heights = (0..=MAX_LINES as u32).map(|line| (first + f64::from(line)) * spacing);
    let mut lines = Vec::new();
    for y in heights.take_while(|&y| y < high) {
        let crossing = flat.iter().filter(|(start, end)| (start.y <= y) != (end.y <= y));
        let mut ends: Vec<Vec3> = crossing
            .map(|&(start, end)| start.lerp(end, (y - start.y) / (end.y - start.y)))
            .collect();
        budget.spend(ends.len() + flat.len() / SIDES_PER_POINT)?;
        ends.sort_by(|a, b| a.x.total_cmp(&b.x));
        let pairs = ends.as_chunks::<2>().0.iter();
        lines.extend(pairs.map(|pair| pair.map(|end| frame.point(end)).to_vec()));
    }
    Ok(lines)
}
