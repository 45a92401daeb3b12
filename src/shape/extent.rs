//! Tight bounds.

use std::collections::HashMap;

use super::body::Region;
use super::numeric::{bisect, least_by, subdivide};
use super::{Body, Content, Curve, Face, Shape, SurfaceKind};
use crate::math::{Bounds, Placement, Vec2, Vec3};

/// The most lines of a grid from which a face's extremes are looked for.
const GRID_LINES: usize = 24;

impl Shape {
    /// The least and greatest corner of the smallest box along the axes that holds it, unless it
    /// is empty.
    pub fn bounds(&self) -> Option<[[f64; 3]; 2]> {
        let (mut known, mut all) = (HashMap::new(), Bounds::default());
        for leaf in self.leaves() {
            let [x, y, z, offset] = leaf.placement().axes();
            let turn = Placement::from_axes([x, y, z, Vec3::ZERO]);
            let own = match leaf.content() {
                Content::Point(point) => Bounds::default().with(turn.point((*point).into())),
                Content::Curve(curve) => curve.transformed(&turn).tight_bounds(),
                Content::Body(body) => *known
                    .entry((std::ptr::from_ref(body), turn.bits()))
                    .or_insert_with(|| body_bounds(body, &turn)),
                _ => continue,
            };
            all = all.union(Bounds { min: own.min + offset, max: own.max + offset });
        }
        (!all.is_empty()).then(|| [all.min.into(), all.max.into()])
    }
}

impl Curve {
    pub(super) fn tight_bounds(&self) -> Bounds {
        if let Some(ends) = self.as_line() {
            return ends.into_iter().collect();
        }
        let nodes: Vec<(f64, (Vec3, Vec3))> =
            self.stations().into_iter().map(|at| (at, self.evaluate(at))).collect();
        let mut bounds: Bounds = nodes.iter().map(|(_, (point, _))| *point).collect();
        for pair in nodes.windows(2) {
            let [(start, (point, slope)), (end, (_, last_slope))] = [pair[0], pair[1]];
            let reach = point + slope * (2.0 * (end - start));
            let may_leave =
                |axis: usize| reach[axis] < bounds.min[axis] || reach[axis] > bounds.max[axis];
            let turns =
                (0..3).filter(|&axis| slope[axis] * last_slope[axis] < 0.0 && may_leave(axis));
            let extremes = turns.map(|axis| {
                self.at(bisect([start, end], |at| self.evaluate(at).1[axis] * slope[axis] > 0.0))
            });
            bounds = bounds.union(extremes.collect());
        }
        bounds
    }
}

fn body_bounds(body: &Body, turn: &Placement) -> Bounds {
    let edges = body.used_edges().map(|edge| edge.curve.transformed(turn).tight_bounds());
    let poles = body
        .faces()
        .iter()
        .flat_map(|face| face.loops.iter().flatten())
        .filter(|step| step.edge.is_none());
    let bounds =
        edges.fold(poles.map(|step| turn.point(body[step.vertex].into())).collect(), Bounds::union);
    body.faces().iter().fold(bounds, |bounds, face| with_bulges(face, turn, bounds))
}

/// Widens `bounds` to the places inside a face where it reaches furthest.
fn with_bulges(face: &Face, turn: &Placement, mut bounds: Bounds) -> Bounds {
    use SurfaceKind::{Cone, Cylinder, Extruded, Plane, Ruled};
    // A surface of straight lines reaches furthest at their ends.
    if let Plane { .. } | Cylinder { .. } | Cone { .. } | Extruded { .. } | Ruled { .. } =
        face.surface.kind()
    {
        return bounds;
    }
    let (region, at) = (Region::of(face, 1e-3), |uv: Vec2| turn.point(face.surface.at(uv)));
    let [along_u, along_v] = [0, 1].map(|axis| {
        let breaks = face.surface.breaks(axis, region.bounds.range(axis));
        let lines = subdivide(&breaks, 8 / breaks.len() + 2);
        lines.iter().copied().step_by(lines.len().div_ceil(GRID_LINES)).collect::<Vec<f64>>()
    });
    let inside = |&u: &f64| {
        let spans = region.spans(0, u);
        along_v
            .iter()
            .filter(move |&v| spans.iter().any(|span| (span[0]..=span[1]).contains(v)))
            .map(move |&v| Vec2::new(u, v))
    };
    let grid: Vec<(Vec2, Vec3)> = along_u.iter().flat_map(inside).map(|uv| (uv, at(uv))).collect();
    let own: Bounds = grid.iter().map(|(_, point)| *point).collect();
    let (low, high) = (region.bounds.min.xy(), region.bounds.max.xy());
    for way in [Vec3::X, Vec3::Y, Vec3::Z].into_iter().flat_map(|axis| [axis, -axis]) {
        let furthest = |bounds: &Bounds| way.dot(bounds.min).max(way.dot(bounds.max));
        if furthest(&own) + 0.1 * own.diagonal() < furthest(&bounds) {
            continue;
        }
        let Some(&(mut uv, mut point)) =
            least_by(&grid, |(_, point)| furthest(&own) - way.dot(*point))
        else {
            break;
        };
        let mut step = (high - low) / 16.0;
        for _ in 0..80 {
            let trials = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y]
                .map(|side| (uv + side * step).max(low).min(high));
            match trials
                .into_iter()
                .map(|uv| (uv, at(uv)))
                .find(|(_, there)| way.dot(*there) > way.dot(point))
            {
                Some(higher) => (uv, point) = higher,
                None if step.x > 1e-6 * (high - low).x => step /= 3.0,
                None => break,
            }
        }
        // A climb that left the face was heading for its edge, which is counted already.
        if region.contains(uv) {
            bounds = bounds.with(point);
        }
    }
    bounds
}
