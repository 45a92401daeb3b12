//! Paths of lines and circular arcs, from corners and a bend radius or from vertices and bulges.

use std::f64::consts::PI;

use super::{Curve, CurveKind};
use crate::error::{Error, Result};
use crate::math::{Bounds, Placement, Vec3};
use crate::shape::require::{self, positive, require};

/// A length under this fraction of the points' extent is no length. It is well above the rounding
/// of a bend's setback, and well below the default tolerance of a solid.
const MIN_RELATIVE_LENGTH: f64 = 1e-9;

/// Nor is a length under this fraction of the largest coordinate, which is a few roundings of it.
const COORDINATE_ROUNDING: f64 = 1e-15;

/// Nor is a length under this, in any unit. The fourth power of a shorter one underflows.
const MIN_LENGTH: f64 = 1e-75;

/// A path that turns by less than this many radians runs straight on. It lets through points of one
/// line that were rounded to about seven digits, whose bends would be too short for a face.
const MIN_TURN: f64 = 1e-6;

/// A segment with a smaller bulge is a line. The arc would leave its chord by less than the
/// rounding of its distant center moves its ends.
const MIN_BULGE: f64 = 1e-8;

/// A segment with a larger bulge is refused, since its chord is lost in the rounding of its radius.
const MAX_BULGE: f64 = 1e8;

impl Curve {
    /// Straight legs from each point to the next, with a tangent circular bend of `radius` at each
    /// corner. The points may lie anywhere in space.
    ///
    /// Repeated points are merged, and a point at which the path turns by less than 1e-6 radians is
    /// left out. A leg that its bends use up leaves no line.
    ///
    /// If the last point repeats the first, the path is closed, and that corner is rounded too. The
    /// path then starts where that bend ends. If the first point is on the straight part of a leg,
    /// the path starts there.
    ///
    /// ```
    /// use iges::shape::Curve;
    ///
    /// let path = Curve::rounded([[0.0, 0.0, 0.0], [9.0, 0.0, 0.0], [9.0, 0.0, 5.0]], 2.0)?;
    /// assert_eq!(path.smooth_pieces().len(), 3);
    /// assert!((path.length() - (7.0 + std::f64::consts::PI + 3.0)).abs() < 1e-9);
    /// # Ok::<(), iges::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the radius is not positive, there are not two different points, the path turns back on
    /// itself, or a leg is too short for its bends. The error names the corner by its position in
    /// `points`.
    pub fn rounded(points: impl IntoIterator<Item = [f64; 3]>, radius: f64) -> Result<Self> {
        let radius = positive(radius, "radius")?;
        let points: Vec<Vec3> = points.into_iter().map(Vec3::from).collect();
        let min_length = min_length(&points, "points", "point")?;

        let mut corners = find_corners(&points, min_length);
        require(corners.len() >= 2, "points", || "a path needs two different points".to_owned())?;
        let bends = Bends { radius, min_length };

        let last = corners.len() - 1;
        if corners[0].point.distance(corners[last].point) > min_length {
            return bends.open_path(&corners);
        }

        if turn_angle(corners[last - 1].point, corners[0].point, corners[1].point) < MIN_TURN {
            // The start is no corner. It stays the start, unless a bend reaches over it.
            corners[last].point = corners[0].point;
            return bends.open_path(&corners).or_else(|_| bends.closed_path(&corners[1..last]));
        }
        bends.closed_path(&corners[..last])
    }

    /// The closed outline of lines and arcs in the xy plane through `vertices`, each of which is
    /// `([x, y], bulge)`.
    ///
    /// As in DXF, a bulge shapes the segment that starts at its vertex, and is the tangent of a
    /// quarter of the arc's angle. So 0 is a line, 1 is a counter-clockwise half circle, and -1 is
    /// a clockwise one. A bulge under 1e-8 gives a line. Repeated points are merged, and the last
    /// vertex may repeat the first.
    ///
    /// ```
    /// use iges::shape::Curve;
    ///
    /// let slot = [([0.0, 0.0], 0.0), ([5.0, 0.0], 1.0), ([5.0, 2.0], 0.0), ([0.0, 2.0], 1.0)];
    /// let slot = Curve::from_bulges(slot)?;
    /// assert!((slot.length() - (10.0 + std::f64::consts::TAU)).abs() < 1e-9);
    /// # Ok::<(), iges::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a value is not finite, a bulge is over 1e8, there are not two different points, or there
    /// are only two and the way back is the way there.
    pub fn from_bulges(vertices: impl IntoIterator<Item = ([f64; 2], f64)>) -> Result<Self> {
        let (points, bulges): (Vec<Vec3>, Vec<f64>) =
            vertices.into_iter().map(|([x, y], bulge)| (Vec3::new(x, y, 0.0), bulge)).unzip();
        let min_length = min_length(&points, "vertices", "vertex")?;

        let mut distinct: Vec<(Vec3, f64)> = Vec::new();
        for (index, (point, bulge)) in points.into_iter().zip(bulges).enumerate() {
            require(bulge.abs() <= MAX_BULGE, "vertices", || {
                format!(
                    "the bulge of vertex {index} is {bulge:e}, and must be within ±{MAX_BULGE:e}"
                )
            })?;
            match distinct.last_mut() {
                // The earlier bulge shapes a segment of no length, so the later one counts.
                Some(last) if last.0.distance(point) <= min_length => last.1 = bulge,
                _ => distinct.push((point, bulge)),
            }
        }
        while let [(first, _), .., (last, _)] = distinct[..]
            && first.distance(last) <= min_length
        {
            distinct.pop();
        }

        require(distinct.len() >= 2, "vertices", || {
            "an outline needs two different points".to_owned()
        })?;
        if let [(_, there), (_, back)] = distinct[..] {
            require((there + back).abs() >= 2.0 * MIN_BULGE, "vertices", || {
                "its two segments take the same path, so they enclose no area".to_owned()
            })?;
        }

        let mut segments = Vec::with_capacity(distinct.len());
        for (index, &(start, bulge)) in distinct.iter().enumerate() {
            let (end, _) = distinct[(index + 1) % distinct.len()];
            segments.push(bulged_segment(start, end, bulge)?);
        }
        Ok(Self::composite_unchecked(segments))
    }
}

/// Checks the coordinates of `points`, and returns the distance within which two are the same.
/// Errors call the list `field`, and one of its items `noun`.
fn min_length(points: &[Vec3], field: &str, noun: &str) -> Result<f64> {
    let mut largest: f64 = 0.0;
    for (index, &point) in points.iter().enumerate() {
        require(require::coordinates_in_range([point].into_iter()).is_ok(), field, || {
            format!("{noun} {index} is not finite, or is too large to work with")
        })?;
        largest = largest.max(point.length());
    }
    let extent = points.iter().copied().collect::<Bounds>().diagonal();
    Ok((MIN_RELATIVE_LENGTH * extent).max(COORDINATE_ROUNDING * largest).max(MIN_LENGTH))
}

/// The line or the arc in the xy plane from `start` to `end`.
fn bulged_segment(start: Vec3, end: Vec3, bulge: f64) -> Result<Curve> {
    if bulge.abs() < MIN_BULGE {
        return Ok(Curve::line_unchecked(start, end));
    }
    let chord = end - start;
    let to_center = chord / 2.0 + Vec3::Z.cross(chord) * ((1.0 / bulge - bulge) / 4.0);
    let normal = Vec3::Z * bulge.signum();
    let frame = Placement::frame_or_default(start + to_center, normal, -to_center.normalize());
    Curve::arc(frame, to_center.length(), [0.0, 4.0 * bulge.abs().atan()])
}

/// An end of a path, or a point at which it turns.
#[derive(Clone, Copy)]
struct Corner {
    /// Its position among the caller's points.
    index: usize,
    point: Vec3,
}

/// The points, less those that repeat the one before and those at which the path runs straight on.
fn find_corners(points: &[Vec3], min_length: f64) -> Vec<Corner> {
    let mut corners: Vec<Corner> = Vec::new();
    for (index, &point) in points.iter().enumerate() {
        if corners.last().is_some_and(|last| last.point.distance(point) <= min_length) {
            continue;
        }
        if let [.., before, last] = corners[..]
            && turn_angle(before.point, last.point, point) < MIN_TURN
        {
            corners.pop();
        }
        corners.push(Corner { index, point });
    }
    corners
}

/// The angle in radians by which a path turns at `corner`, from 0 to π.
fn turn_angle(before: Vec3, corner: Vec3, after: Vec3) -> f64 {
    let arriving = corner - before;
    let leaving = after - corner;
    arriving.angle_to(leaving)
}

/// A corner with its bend. An end of an open path has none.
struct RoundedCorner {
    corner: Corner,
    arc: Option<Curve>,
    /// The length that the bend takes from each of its two legs.
    setback: f64,
}

/// How corners are rounded.
struct Bends {
    radius: f64,
    /// What is left of a leg must be longer than this to become a line.
    min_length: f64,
}

impl Bends {
    fn open_path(&self, corners: &[Corner]) -> Result<Curve> {
        let path_end = |corner: Corner| RoundedCorner { corner, arc: None, setback: 0.0 };
        let mut rounded = vec![path_end(corners[0])];
        for three in corners.windows(3) {
            rounded.push(self.round(three[0].point, three[1], three[2].point)?);
        }
        rounded.push(path_end(corners[corners.len() - 1]));
        self.join(&rounded)
    }

    /// The last of `corners` does not repeat the first.
    fn closed_path(&self, corners: &[Corner]) -> Result<Curve> {
        let count = corners.len();
        let mut rounded = Vec::with_capacity(count + 1);
        // The first corner comes twice: the first leg starts there, and the last leg ends there.
        for index in 0..=count {
            let before = corners[(index + count - 1) % count].point;
            let after = corners[(index + 1) % count].point;
            rounded.push(self.round(before, corners[index % count], after)?);
        }
        self.join(&rounded)
    }

    fn round(&self, before: Vec3, corner: Corner, after: Vec3) -> Result<RoundedCorner> {
        let angle = turn_angle(before, corner.point, after);
        require(angle <= PI - MIN_TURN, "points", || {
            format!("the path turns back on itself at corner {}", corner.index)
        })?;

        let setback = self.radius * (angle / 2.0).tan();
        let arriving = (corner.point - before).normalize();
        let normal = arriving.cross(after - corner.point).normalize_or_zero();
        let inward = normal.cross(arriving).normalize_or_zero();

        let center = corner.point - arriving * setback + inward * self.radius;
        let frame = Placement::frame_or_default(center, arriving.cross(inward), -inward);
        let arc = Curve::new(CurveKind::Circle { frame, radius: self.radius }, [0.0, angle]);
        Ok(RoundedCorner { corner, arc: (angle > 0.0).then_some(arc), setback })
    }

    /// The straight part of each leg, each followed by the bend at its end.
    fn join(&self, corners: &[RoundedCorner]) -> Result<Curve> {
        let mut segments = Vec::new();
        for (from, to) in corners.iter().zip(&corners[1..]) {
            let leg = to.corner.point - from.corner.point;
            let straight_length = leg.length() - from.setback - to.setback;
            if straight_length < -self.min_length {
                return Err(self.leg_too_short(from, to));
            }

            if straight_length > self.min_length {
                let direction = leg.normalize();
                let start = from.corner.point + direction * from.setback;
                let end = to.corner.point - direction * to.setback;
                segments.push(Curve::line_unchecked(start, end));
            }
            segments.extend(to.arc.clone());
        }

        Ok(match &segments[..] {
            [only] => only.clone(),
            _ => Curve::composite_unchecked(segments),
        })
    }

    fn leg_too_short(&self, from: &RoundedCorner, to: &RoundedCorner) -> Error {
        let [start, end] = [from.corner.index, to.corner.index];
        let subject = match (&from.arc, &to.arc) {
            (Some(_), Some(_)) => format!("the bends at corners {start} and {end} are"),
            (Some(_), None) => format!("the bend at corner {start} is"),
            (None, _) => format!("the bend at corner {end} is"),
        };
        let length = from.corner.point.distance(to.corner.point);
        let largest = self.radius * (length / (from.setback + to.setback));
        Error::invalid(format!(
            "{subject} too large for the leg from point {start} to point {end}, which has room for a radius of {largest:.3e}"
        ))
        .in_field("radius")
    }
}
