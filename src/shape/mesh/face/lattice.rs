//! The first inner points of a curved face: those of its chart that have whole coordinates.

use std::collections::HashSet;

use super::boundary::Side;
use super::{Chart, FaceJob, Failure, Node};
use crate::math::Vec2;
use crate::shape::numeric::nearest_on_segment;

/// A point of the lattice is left out if it is within this many steps of the boundary, where it
/// would make a sliver.
const CLEARANCE: f64 = 0.35;

/// Where a side crosses a row of the lattice.
struct Crossing {
    row: i64,
    x: f64,
    /// What it adds to the winding number of the points to its right.
    winding: i32,
}

/// The points of the lattice that are well inside the face. They are found row by row, as a scanline
/// fills a polygon, so a thin face costs little however large its box is.
pub(super) fn points(
    job: &FaceJob<'_>,
    nodes: &[Node],
    sides: &[Side],
) -> Result<Vec<Vec2>, Failure> {
    let Chart::Curved { rulers, .. } = job.chart else { return Ok(Vec::new()) };
    let last = Vec2::from(rulers.each_ref().map(|ruler| ruler.length().round() - 1.0));
    if last.min_element() < 1.0 {
        return Ok(Vec::new());
    }

    let mut crossings = Vec::new();
    let mut too_near = HashSet::new();
    for side in sides {
        let ends = side.ends.map(|node| nodes[node].place);
        add_crossings(ends, last, &mut crossings);
        add_points_near(ends, last, &mut too_near);
        if crossings.len() > 2 * job.max_triangles + sides.len() {
            return Err(Failure::TooLarge);
        }
    }
    crossings.sort_by(|a, b| a.row.cmp(&b.row).then(a.x.total_cmp(&b.x)));

    let mut points = Vec::new();
    let mut winding = 0;
    for pair in crossings.windows(2) {
        // The loops are closed, so the winding number is back at 0 after each row.
        winding += pair[0].winding;
        if winding > 0 {
            let row = pair[0].row;
            let columns = whole_numbers([pair[0].x, pair[1].x], last.x);
            let free = columns.filter(|&column| !too_near.contains(&[column, row]));
            points.extend(free.map(|column| Vec2::new(column as f64, row as f64)));
        }
        if 2 * points.len() > job.max_triangles {
            return Err(Failure::TooLarge);
        }
    }
    Ok(points)
}

/// A side has its lower end and not its upper one, so a row through a corner crosses once.
fn add_crossings([start, end]: [Vec2; 2], last: Vec2, crossings: &mut Vec<Crossing>) {
    let heights @ [_, top] = [start.y.min(end.y), start.y.max(end.y)];
    let winding = if end.y < start.y { 1 } else { -1 };
    for row in whole_numbers(heights, last.y).filter(|&row| (row as f64) < top) {
        let fraction = (row as f64 - start.y) / (end.y - start.y);
        crossings.push(Crossing { row, x: start.lerp(end, fraction).x, winding });
    }
}

fn add_points_near([start, end]: [Vec2; 2], last: Vec2, near: &mut HashSet<[i64; 2]>) {
    let heights = [start.y.min(end.y) - CLEARANCE, start.y.max(end.y) + CLEARANCE];
    for row in whole_numbers(heights, last.y) {
        // Only the part of the side that is within the clearance of the row matters.
        let fractions = if start.y == end.y {
            [0.0, 1.0]
        } else {
            [-CLEARANCE, CLEARANCE].map(|rise| (row as f64 + rise - start.y) / (end.y - start.y))
        };
        let [a, b] = fractions.map(|fraction| start.lerp(end, fraction.clamp(0.0, 1.0)).x);

        for column in whole_numbers([a.min(b) - CLEARANCE, a.max(b) + CLEARANCE], last.x) {
            let point = Vec2::new(column as f64, row as f64).extend(0.0);
            let foot = nearest_on_segment(start.extend(0.0), end.extend(0.0), point);
            if foot.distance(point) < CLEARANCE {
                near.insert([column, row]);
            }
        }
    }
}

/// The whole numbers in a range that are also from 1 to `last`.
fn whole_numbers([low, high]: [f64; 2], last: f64) -> impl Iterator<Item = i64> {
    low.ceil().max(1.0) as i64..=high.floor().min(last) as i64
}
