//! The plane in which a face is triangulated.
//!
//! A flat face is triangulated in its own plane, whatever its parameters are. For any other, each
//! parameter is measured in steps. A unit square of the chart is then as much of the surface as two
//! triangles may span, and a Delaunay triangulation there is stretched as the surface allows: along
//! a cylinder, for instance, but not round it.

use crate::math::{Vec2, Vec3};
use crate::shape::body::{loop_area, loop_bounds};
use crate::shape::mesh::fineness::Fineness;
use crate::shape::mesh::ruler::Ruler;
use crate::shape::mesh::survey::{Probe, Survey};
use crate::shape::numeric::{lerp, width};
use crate::shape::surface::uv_with;
use crate::shape::{Face, Surface, SurfaceKind};

/// A parameter is surveyed along this many lines, and one more for every two spans of the other.
/// A control point of a cubic moves four spans, so no bump lies between the lines.
const MIN_LINES: usize = 3;

/// But all the lines of one parameter have about so many spans at most.
const MAX_SURVEYED_SPANS: usize = 100_000;

/// The outermost lines lie this fraction of a span inside the range, where no pole is.
const LINE_INSET: f64 = 0.01;

/// A face is flat if its normals are within this many radians of one another, and its points within
/// `MAX_FLAT_HEIGHT` deflections of one plane. The first is above the noise of six digits.
const MAX_FLAT_ANGLE: f64 = 1e-3;
const MAX_FLAT_HEIGHT: f64 = 0.05;

/// The sags along the two parameters add up in the middle of a cell. So if both have at least this
/// many steps by sag, each gets only half the deflection.
const MIN_STEPS_IF_CURVED: f64 = 0.5;

/// A cell sags along one parameter by at most this fraction of its width along the other. In a
/// narrow fillet, a triangle whose corners are not in line would otherwise stand on edge. But the
/// sag need not be under `MIN_SAG` deflections.
const MAX_SAG_BY_WIDTH: f64 = 0.25;
const MIN_SAG: f64 = 1.0 / 16.0;

/// A face that is straight along a parameter is at most this many steps long in it. The less it is,
/// the more the triangles keep to the straight lines.
const STRAIGHT_STEPS: f64 = 0.5;

/// A jump of the normal by more than this many radians is a crease, which shading should show.
const MIN_CREASE: f64 = 0.02;

/// The surface is evaluated at least this fraction of the face's range inside it. So the normal is
/// the face's own, even if the surface has a crease or a pole along the border.
const NORMAL_INSET: f64 = 1e-7;

pub(in crate::shape::mesh) enum Chart {
    Flat(Plane),
    Curved {
        /// For u and for v.
        rulers: [Ruler; 2],
        has_creases: bool,
    },
}

pub(in crate::shape::mesh) struct Plane {
    origin: Vec3,
    pub normal: Vec3,
    /// Two axes that make a right-handed frame with the normal.
    axes: [Vec3; 2],
}

impl Chart {
    pub fn new(face: &Face, fineness: Fineness) -> Self {
        let surface = &face.surface;
        if let SurfaceKind::Plane { .. } = surface.kind() {
            let uv = face.loops[0][0].start_uv();
            return Self::Flat(Plane::new(surface.at(uv), surface.normal_at(uv)));
        }

        let bounds = loop_bounds(&face.loops[0]);
        let breaks = [0, 1].map(|axis| surface.breaks(axis, bounds.range(axis)));
        let mut flatness = Flatness::new(fineness);
        let surveys = [0, 1].map(|axis| survey(surface, &breaks, axis, &mut flatness, fineness));
        if let Some(plane) = flatness.plane() {
            return Self::Flat(plane);
        }

        let rulers = rulers(&surveys, fineness);
        let has_creases = surveys.iter().any(|survey| survey.sharpest_crease > MIN_CREASE);
        Self::Curved { rulers, has_creases }
    }

    pub fn is_flat(&self) -> bool {
        matches!(self, Self::Flat(_))
    }

    pub fn has_creases(&self) -> bool {
        matches!(self, Self::Curved { has_creases: true, .. })
    }

    /// The fewest sides that the boundary has once it is cut, since it spans the chart and returns.
    pub fn min_side_estimate(&self) -> f64 {
        let Self::Curved { rulers, .. } = self else { return 0.0 };
        rulers[0].length().max(rulers[1].length())
    }

    /// About how many points of the lattice lie on the face.
    pub fn inner_point_estimate(&self, face: &Face) -> f64 {
        let Self::Curved { rulers, .. } = self else { return 0.0 };
        let lines = rulers.each_ref().map(|ruler| (ruler.length() - 1.0).max(0.0));
        let area: f64 = face.loops.iter().map(|edge_uses| loop_area(edge_uses)).sum();
        let covered = area / width(rulers[0].range()) / width(rulers[1].range());
        // `min` passes over NaN.
        lines[0] * lines[1] * covered.min(1.0)
    }

    /// The point of the surface at a place of the chart, and its unit normal or zero.
    pub(super) fn evaluate(&self, surface: &Surface, place: Vec2) -> (Vec3, Vec3) {
        let rulers = match self {
            Self::Flat(plane) => return (plane.point_at(place), plane.normal),
            Self::Curved { rulers, .. } => rulers,
        };
        let uv = Vec2::from([0, 1].map(|axis| {
            let parameter = rulers[axis].parameter_at(place[axis]);
            let range = rulers[axis].range();
            let inset = NORMAL_INSET * width(range);
            let near_end = range.iter().position(|end| (parameter - end).abs() < inset);
            near_end.map_or(parameter, |end| [range[0] + inset, range[1] - inset][end])
        }));

        let [point, du, dv] = surface.evaluate(uv);
        (point, du.cross(dv).try_normalize().unwrap_or_else(|| surface.normal_at(uv)))
    }
}

impl Plane {
    fn new(origin: Vec3, normal: Vec3) -> Self {
        let x_axis = normal.any_perpendicular().normalize_or_zero();
        Self { origin, normal, axes: [x_axis, normal.cross(x_axis)] }
    }

    pub fn place_of(&self, point: Vec3) -> Vec2 {
        Vec2::from(self.axes.map(|axis| axis.dot(point - self.origin)))
    }

    fn point_at(&self, place: Vec2) -> Vec3 {
        self.origin + self.axes[0] * place.x + self.axes[1] * place.y
    }
}

/// Measures each parameter in steps, given how the surface bends along both.
fn rulers(surveys: &[Survey; 2], fineness: Fineness) -> [Ruler; 2] {
    let lengths = surveys.each_ref().map(|survey| survey.total(|it| it.length));
    let size = lengths[0].max(lengths[1]);
    let is_curved = |survey: &Survey| survey.total(|it| it.steps_by_sag) >= MIN_STEPS_IF_CURVED;
    let shared_sag = if surveys.iter().all(is_curved) { 0.5 } else { 1.0 };

    [0, 1].map(|axis| {
        let steps_across = surveys[1 - axis].total(|it| it.steps_by_angle).ceil();
        let cell_width = lengths[1 - axis] / steps_across;
        let sag_by_width = MAX_SAG_BY_WIDTH * cell_width / fineness.deflection;
        let sag =
            if steps_across > 1.0 { sag_by_width.max(MIN_SAG).min(shared_sag) } else { shared_sag };

        Ruler::new(&surveys[axis], fineness.min_length(), |interval| {
            let by_length = STRAIGHT_STEPS * interval.length / size;
            interval.steps_by_angle.max(interval.steps_by_sag / sag.sqrt()).max(by_length)
        })
    })
}

/// Surveys the lines along which only the parameter `axis` changes.
fn survey(
    surface: &Surface,
    breaks: &[Vec<f64>; 2],
    axis: usize,
    flatness: &mut Flatness,
    fineness: Fineness,
) -> Survey {
    let mut survey = Survey::new(&breaks[axis], fineness);
    let across = &breaks[1 - axis];
    let span_count = across.len() - 1;
    let line_count = MIN_LINES + (span_count / 2).min(MAX_SURVEYED_SPANS / breaks[axis].len());

    for line in 0..line_count {
        // The lines are spread evenly over the spans, so they crowd where the knots do.
        let all_spans = [LINE_INSET, span_count as f64 - LINE_INSET];
        let spans_before = lerp(all_spans, line as f64 / (line_count - 1) as f64);
        let span = spans_before as usize;
        let other = lerp([across[span], across[span + 1]], spans_before.fract());

        survey.add_line(|parameter| {
            let [point, du, dv] = surface.evaluate(uv_with(axis, parameter, other));
            let tangent = [du, dv][axis].normalize_or_zero();
            let probe = Probe { point, tangent, normal: du.cross(dv).normalize_or_zero() };
            flatness.add(&probe);
            probe
        });
    }
    survey
}

/// Whether all the probes so far lie in the tangent plane of the first.
struct Flatness {
    first: Option<Probe>,
    is_flat: bool,
    max_height: f64,
}

impl Flatness {
    fn new(fineness: Fineness) -> Self {
        Self { first: None, is_flat: true, max_height: MAX_FLAT_HEIGHT * fineness.deflection }
    }

    fn add(&mut self, probe: &Probe) {
        if !self.is_flat || probe.normal == Vec3::ZERO {
            return;
        }
        let first = self.first.get_or_insert(*probe);
        let height = (probe.point - first.point).dot(first.normal).abs();
        self.is_flat =
            height <= self.max_height && probe.normal.distance(first.normal) <= MAX_FLAT_ANGLE;
    }

    fn plane(&self) -> Option<Plane> {
        self.first.filter(|_| self.is_flat).map(|first| Plane::new(first.point, first.normal))
    }
}
