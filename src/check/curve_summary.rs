//! A summary of a curve, and the gaps between curves.
//!
//! A summary has a fixed size, so a long curve costs the entities that use it no more than a short
//! one does. Its ends are exact. Its box and area are rough, since they come from a polygon.

use std::collections::HashSet;

use super::checker::rounded;
use super::tolerance::LARGE_FRACTION;
use crate::math::{Bounds, Placement, Vec3};

/// The number of chords that stand in for a curve which is sampled. Sixteen miss 3% of a circle's
/// area and at most 2% of its width, which is well within what the rules allow for.
const CHORDS: usize = 16;

/// The grid on which [`count_loose_ends`] pairs ends has this many cells across the curves' size.
/// A cell must be well above rounding, and well below [`LARGE_FRACTION`].
const CELLS_ACROSS: f64 = 1e3;

#[derive(Clone, Copy, Debug)]
pub(super) struct CurveSummary {
    pub start: Vec3,
    pub end: Vec3,
    /// Some other point of the curve, or one of its ends if no other is known.
    pub inner: Vec3,
    /// Roughly the curve's box. It may be too small or too large.
    pub bounds: Bounds,
    /// Roughly twice the vector area that the curve and its chord enclose. Seen from its tip, the
    /// curve runs counter-clockwise. It is the shoelace sum, over triangles that fan from `start`.
    pub area: Vec3,
    /// The number of curves that it is joined from. A point counts as none.
    pub pieces: usize,
}

/// Curves that are listed end to end.
pub(super) struct Chain {
    /// The summary of them all, or `None` if there are none or any is unknown.
    pub whole: Option<CurveSummary>,
    /// The widest gap between two neighbors that are both known. Of equals, it is the first.
    pub widest_gap: Option<Gap>,
}

/// The step from the end of one curve to the start of the next. Its width may be zero.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gap {
    /// The index of the second curve in its list.
    pub next_index: usize,
    pub from: Vec3,
    pub to: Vec3,
    /// The size of all the curves together, against which the gap is judged.
    pub size: f64,
}

impl Gap {
    pub fn width(&self) -> f64 {
        self.from.distance(self.to)
    }

    /// Whether the gap is wide enough to change the shape, whatever the tolerance.
    pub fn is_large(&self) -> bool {
        self.width() > LARGE_FRACTION * self.size
    }

    /// Describes a gap between two segments.
    pub fn segment_message(&self) -> String {
        let number = self.next_index + 1;
        let width = rounded(self.width());
        format!("segment {number} starts {width} from the end of the one before; make them meet")
    }

    /// Describes a [closing gap](CurveSummary::closing_gap) of the curve that `subject` names.
    pub fn open_curve_message(&self, subject: &str) -> String {
        format!("{subject} ends {} from its start; close it", rounded(self.width()))
    }
}

impl CurveSummary {
    pub fn of_point(point: Vec3) -> Self {
        let bounds = Bounds::of_point(point);
        Self { start: point, end: point, inner: point, bounds, area: Vec3::ZERO, pieces: 0 }
    }

    /// The summary of the polyline through `points`, or `None` if there are none.
    pub fn through(points: &[impl Into<Vec3> + Copy]) -> Option<Self> {
        let (&first, rest) = points.split_first()?;
        let inner = points[points.len() / 2].into();

        let mut summary = Self { inner, pieces: 1, ..Self::of_point(first.into()) };
        for &point in rest {
            summary.extend_to(point.into());
        }
        Some(summary)
    }

    /// The summary of a curve from its points at [`CHORDS`] equal steps of its parameter.
    pub fn sampled([first, last]: [f64; 2], point_at: impl Fn(f64) -> Vec3) -> Self {
        let points: [Vec3; CHORDS + 1] = std::array::from_fn(|step| {
            point_at(first + (last - first) * step as f64 / CHORDS as f64)
        });
        Self::through(&points).expect("the array is not empty")
    }

    /// Joins curves end to end, bridging each gap with a line. An unknown curve is `None`.
    pub fn chain(curves: impl Iterator<Item = Option<Self>>) -> Chain {
        let mut joined: Option<Self> = None;
        let mut widest_gap: Option<Gap> = None;
        let mut previous_end = None;
        let mut are_all_known = true;

        for (index, curve) in curves.enumerate() {
            let Some(curve) = curve else {
                are_all_known = false;
                previous_end = None;
                continue;
            };

            if let Some(from) = previous_end {
                let gap = Gap { next_index: index, from, to: curve.start, size: 0.0 };
                match widest_gap {
                    Some(widest) if widest.width() >= gap.width() => {}
                    _ => widest_gap = Some(gap),
                }
            }
            previous_end = Some(curve.end);

            match &mut joined {
                Some(joined) => joined.append(&curve),
                None => joined = Some(curve),
            }
        }

        if let (Some(gap), Some(joined)) = (&mut widest_gap, &joined) {
            gap.size = joined.size();
        }
        Chain { whole: joined.filter(|_| are_all_known), widest_gap }
    }

    pub fn reversed(self) -> Self {
        Self { start: self.end, end: self.start, area: -self.area, ..self }
    }

    /// The summary of the curve after `placement`. A rotation makes the box looser.
    pub fn placed(self, placement: &Placement) -> Self {
        let place = |point: Vec3| Vec3::from(placement.apply(point.into()));
        let start = place(self.start);

        let mut bounds = Bounds::of_point(start);
        for corner in self.bounds.corners() {
            bounds = bounds.with_ignoring_nan(place(corner));
        }

        // An area is a cross product, so it is transformed by the cofactor matrix. That is right
        // for a scaling and a reflection too.
        let [x, y, z, _] = placement.axes();
        let area = y.cross(z) * self.area.x + z.cross(x) * self.area.y + x.cross(y) * self.area.z;

        Self { start, end: place(self.end), inner: place(self.inner), bounds, area, ..self }
    }

    /// The length of the box's diagonal.
    pub fn size(&self) -> f64 {
        self.bounds.diagonal()
    }

    /// The gap from the curve's end back to its start.
    pub fn closing_gap(&self) -> Gap {
        Gap { next_index: 0, from: self.end, to: self.start, size: self.size() }
    }

    /// Adds a line from the end to `point`.
    fn extend_to(&mut self, point: Vec3) {
        self.area += (self.end - self.start).cross(point - self.start);
        self.bounds = self.bounds.with_ignoring_nan(point);
        self.end = point;
    }

    /// Adds `next`, after a line that bridges any gap.
    fn append(&mut self, next: &Self) {
        // The area is that of the polygon of chords, plus what each curve encloses with its chord.
        self.extend_to(next.start);
        self.extend_to(next.end);
        self.area += next.area;

        self.bounds =
            self.bounds.with_ignoring_nan(next.bounds.min).with_ignoring_nan(next.bounds.max);
        // The second piece gives the inner point, so that it is not always close to the start.
        if self.pieces == 1 {
            self.inner = next.inner;
        }
        self.pieces = self.pieces.saturating_add(next.pieces);
    }
}

/// Counts the ends of `curves` that meet no other end. Curves that are only out of order, or
/// reversed, leave none if they make a loop, and two if they make an open path.
///
/// This is spatial hashing, and takes linear time. An end cancels a loose one in its own cell of a
/// grid, or in a neighboring cell. So two ends always meet within a thousandth of `size`, and never
/// if they are two thousandths apart along an axis.
pub(super) fn count_loose_ends(curves: impl Iterator<Item = CurveSummary>, size: f64) -> usize {
    let mut loose_cells: HashSet<[i64; 3]> = HashSet::new();
    for end in curves.flat_map(|curve| [curve.start, curve.end]) {
        let cell = end.to_array().map(|value| (value / size * CELLS_ACROSS).round() as i64);
        let has_partner =
            loose_cells.remove(&cell) || cells_around(cell).any(|near| loose_cells.remove(&near));
        if !has_partner {
            loose_cells.insert(cell);
        }
    }
    loose_cells.len()
}

/// The block of 27 cells that has `cell` at its center.
fn cells_around([x, y, z]: [i64; 3]) -> impl Iterator<Item = [i64; 3]> {
    let around = |value: i64| (-1..=1).map(move |step| value.saturating_add(step));
    around(z).flat_map(move |z| around(y).flat_map(move |y| around(x).map(move |x| [x, y, z])))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{PI, TAU};

    use super::*;
    use crate::math::Vec2;

    fn path(points: &[[f64; 2]]) -> CurveSummary {
        let points: Vec<Vec3> = points.iter().map(|&[x, y]| Vec3::new(x, y, 0.0)).collect();
        CurveSummary::through(&points).unwrap()
    }

    /// Three sides of a rectangle of 4 by 3, counter-clockwise.
    fn rectangle() -> CurveSummary {
        path(&[[1.0, 1.0], [5.0, 1.0], [5.0, 4.0], [1.0, 4.0]])
    }

    #[test]
    fn a_polyline_has_its_exact_area_and_box() {
        assert_eq!(rectangle().area, Vec3::Z * 24.0);
        assert_eq!(rectangle().reversed().area, Vec3::Z * -24.0);
        assert_eq!(rectangle().size(), 5.0);
        assert_eq!(rectangle().closing_gap().width(), 3.0);
        assert!(CurveSummary::through(&[Vec3::ZERO; 0]).is_none());
    }

    #[test]
    fn a_sampled_circle_is_a_few_percent_too_small() {
        let start = PI / CHORDS as f64;
        let circle = CurveSummary::sampled([start, start + TAU], |angle| {
            Vec2::from_angle(angle).extend(0.0)
        });
        assert!((0.97..1.0).contains(&(circle.area.z / TAU)));
        assert!((0.98..1.0).contains(&circle.bounds.max.x));
    }

    #[test]
    fn a_chain_has_the_area_of_the_whole_and_its_first_widest_gap() {
        let parts = [
            path(&[[1.0, 1.0], [4.0, 1.0]]),
            path(&[[4.5, 1.0], [5.0, 1.0], [5.0, 2.0]]),
            path(&[[5.0, 3.0], [5.0, 4.0], [3.0, 4.0]]),
            path(&[[2.0, 4.0], [1.0, 4.0]]),
        ];
        let Chain { whole, widest_gap } = CurveSummary::chain(parts.into_iter().map(Some));

        let whole = whole.unwrap();
        assert_eq!((whole.area, whole.bounds), (rectangle().area, rectangle().bounds));
        assert_eq!(whole.pieces, 4);
        let gap = widest_gap.unwrap();
        assert_eq!((gap.next_index, gap.width(), gap.size), (2, 1.0, 5.0));
    }

    #[test]
    fn no_gap_is_measured_across_an_unknown_curve() {
        let chain = CurveSummary::chain([Some(rectangle()), None, Some(rectangle())].into_iter());
        assert!(chain.whole.is_none() && chain.widest_gap.is_none());
    }

    #[test]
    fn placing_a_summary_agrees_with_placing_its_points() {
        let points = [[1.0, 1.0, 0.0], [5.0, 1.0, 2.0], [5.0, 4.0, 1.0], [1.0, 4.0, 7.0]];
        let mirror_and_shear = Placement::from_rows([
            [0.0, 2.0, 1.0, 9.0],
            [3.0, 0.0, 0.0, 8.0],
            [0.0, 0.0, 1.0, 7.0],
        ]);

        let found = CurveSummary::through(&points).unwrap().placed(&mirror_and_shear);
        let expected = CurveSummary::through(&points.map(|p| mirror_and_shear.apply(p))).unwrap();
        assert_eq!(
            (found.start, found.end, found.area),
            (expected.start, expected.end, expected.area)
        );
        assert!(found.bounds.contains(&expected.bounds));
    }

    #[test]
    fn loose_ends_tell_a_shuffled_curve_from_a_broken_one() {
        let count = |miss: f64, sides: usize| {
            let triangle = [
                path(&[[0.0, 0.0], [1.0, 0.0]]),
                path(&[[0.0, 1.0], [1.0 + miss, 0.0]]),
                path(&[[0.0, 0.0], [0.0, 1.0]]),
            ];
            count_loose_ends(triangle.into_iter().take(sides), 1.0)
        };
        assert_eq!(count(0.0009, 3), 0);
        assert_eq!(count(0.0009, 2), 2);
        assert_eq!(count(0.002, 3), 2);
        assert_eq!(count(0.002, 2), 4);
    }

    #[test]
    fn extreme_values_do_not_panic_or_spoil_the_box() {
        assert_eq!(path(&[[0.0, 0.0], [f64::NAN, 4.0], [3.0, 0.0]]).size(), 5.0);
        assert_eq!(count_loose_ends([path(&[[1e308, 0.0], [-1e308, 0.0]])].into_iter(), 0.0), 2);
    }
}
