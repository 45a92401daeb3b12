//! The polylines and texts that an item is drawn with, and the budget that bounds their number.

use crate::error::{Error, ErrorKind, Result};
use crate::math::{Placement, Vec3};
use crate::record::Color;
use crate::shape::Curve;
use crate::shape::numeric::{nearest_on_segment, subdivide};

/// The most points in a picture. At about a dozen bytes each, they make an SVG of some 25 MB.
const MAX_POINTS: usize = 2_000_000;

/// The number of points that a character counts as, since a renderer draws it as an outline.
const CHARACTER_COST: usize = 10;

/// A path starts out with up to this many extra samples, shared among its smooth spans. Without
/// them, an S-shaped span whose middle lies on its chord would pass for straight.
const EXTRA_SAMPLES: usize = 8;

/// How often a segment of a path may be halved. Each halving quarters the error on a smooth path,
/// so ten reduce it a millionfold, which is more than the largest page can show.
const MAX_HALVINGS: usize = 10;

pub(super) type Polyline = Vec<Vec3>;

/// What a figure depicts, which decides how it is drawn. Later roles are painted over earlier ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    /// A line of constant parameter across a face, or a seam.
    IsoLine,
    /// An arrowhead or a solid area. By the even-odd rule, an inner outline is a hole.
    Fill,
    /// Leaders, witness lines, hatching and the like.
    Annotation,
    /// An edge of a body, or a free curve.
    Edge,
    /// A dot, whose polyline has one point.
    Point,
    /// An edge that only one face uses, in a picture of a sewn shape.
    OpenEdge,
}

/// Polylines that are drawn in one style.
pub(super) struct Figure {
    pub role: Role,
    /// The color of the figure's face. If it is unspecified, the item's color is used.
    pub color: Color,
    pub lines: Vec<Polyline>,
}

/// A line of text, stretched to fill a parallelogram.
pub(super) struct Text {
    /// The start and the end of its baseline, and the top of a capital at the start.
    pub corners: [Vec3; 3],
    pub characters: String,
}

/// All that one item is drawn with.
#[derive(Default)]
pub(super) struct Marks {
    pub figures: Vec<Figure>,
    pub texts: Vec<Text>,
}

impl Marks {
    /// Marks that are a single polyline in the item's color.
    pub fn polyline(role: Role, points: Polyline) -> Self {
        let mut marks = Self::default();
        marks.add(role, vec![points]);
        marks
    }

    /// Adds a figure in the item's color.
    pub fn add(&mut self, role: Role, lines: Vec<Polyline>) {
        self.figures.push(Figure { role, color: Color::Unspecified, lines });
    }

    pub fn placed(mut self, placement: &Placement) -> Self {
        for figure in &mut self.figures {
            for point in figure.lines.iter_mut().flatten() {
                *point = placement.point(*point);
            }
        }
        for text in &mut self.texts {
            text.corners = text.corners.map(|corner| placement.point(corner));
        }
        self
    }

    /// The number of points that the marks count as in a [`Budget`].
    pub fn cost(&self) -> usize {
        let points: usize =
            self.figures.iter().flat_map(|figure| &figure.lines).map(Vec::len).sum();
        let characters: usize = self.texts.iter().map(|text| text.characters.chars().count()).sum();
        points + CHARACTER_COST * characters
    }
}

/// How finely to draw.
#[derive(Clone, Copy)]
pub(super) struct Detail {
    /// How far a polyline may stray from its curve, in the unit of the space that it is drawn in.
    pub tolerance: f64,
    pub has_iso_lines: bool,
}

impl Detail {
    /// Just enough to measure a picture: a few points on each curve, and no iso-lines.
    pub const ROUGH: Self = Self { tolerance: f64::INFINITY, has_iso_lines: false };
}

/// A count of points, which fails once it passes [`MAX_POINTS`].
#[derive(Default)]
pub(super) struct Budget {
    spent: usize,
}

/// A point of a path, at the end of a segment that may yet be halved.
#[derive(Clone, Copy)]
struct Sample {
    parameter: f64,
    point: Vec3,
    /// How many halvings led to the segment that ends here.
    halvings: usize,
}

impl Budget {
    pub fn spent(&self) -> usize {
        self.spent
    }

    pub fn spend(&mut self, points: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(points);
        if self.spent <= MAX_POINTS {
            return Ok(());
        }

        // A finer picture falls back on a coarser one, so only the coarsest shows this message.
        let message = format!(
            "even the coarsest picture has more than {MAX_POINTS} points; select a part to draw"
        );
        Err(Error::new(ErrorKind::Limit, message))
    }

    /// Flattens a curve to a polyline, as [`Budget::flatten`] does a path.
    pub fn flatten_curve(&mut self, curve: &Curve, tolerance: f64) -> Result<Polyline> {
        if let Some(ends) = curve.as_line() {
            self.spend(ends.len())?;
            return Ok(ends.into());
        }
        self.flatten(&curve.breaks(), tolerance, |parameter| curve.at(parameter))
    }

    /// Flattens a path that is smooth between `breaks` to a polyline, and spends its points.
    ///
    /// This is adaptive subdivision: a segment is halved until the path's point at its middle
    /// parameter is within `tolerance` of it, or [`MAX_HALVINGS`] times. Only that point is tested,
    /// so the tolerance is an estimate. Unlike [`Curve::to_polyline`], this fails as soon as the
    /// budget runs out.
    pub fn flatten(
        &mut self,
        breaks: &[f64],
        tolerance: f64,
        path: impl Fn(f64) -> Vec3,
    ) -> Result<Polyline> {
        let sample = |parameter, halvings| Sample { parameter, point: path(parameter), halvings };

        // The stack holds the ends of the segments that remain, with the next on top.
        let segments_per_span = EXTRA_SAMPLES / breaks.len().max(1) + 1;
        let parameters = subdivide(breaks, segments_per_span);
        let mut pending: Vec<Sample> =
            parameters.iter().rev().map(|&parameter| sample(parameter, 0)).collect();

        let Some(mut start) = pending.pop() else { return Ok(Vec::new()) };
        let mut points = vec![start.point];

        while let Some(end) = pending.pop() {
            if tolerance.is_finite() && end.halvings < MAX_HALVINGS {
                let halvings = end.halvings + 1;
                let middle = sample(start.parameter.midpoint(end.parameter), halvings);
                let on_chord = nearest_on_segment(start.point, end.point, middle.point);

                if middle.point.distance(on_chord) > tolerance {
                    pending.push(Sample { halvings, ..end });
                    pending.push(middle);
                    continue;
                }
            }

            self.spend(1)?;
            points.push(end.point);
            start = end;
        }
        Ok(points)
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::math::Vec2;

    fn unit_circle(angle: f64) -> Vec3 {
        Vec2::from_angle(angle).extend(0.0)
    }

    #[test]
    fn the_chords_of_a_circle_are_within_the_tolerance_and_not_needlessly_short() {
        let tolerance = 1e-3;
        let points = Budget::default().flatten(&[0.0, TAU], tolerance, unit_circle).unwrap();

        assert_eq!([points[0], points[points.len() - 1]], [0.0, TAU].map(unit_circle));
        for chord in points.windows(2) {
            let sagitta = 1.0 - chord[0].midpoint(chord[1]).length();
            assert!(tolerance / 4.0 < sagitta && sagitta <= tolerance, "{sagitta}");
        }
    }

    #[test]
    fn a_tolerance_of_zero_stops_at_the_limit_of_halvings() {
        let segments = |tolerance| {
            Budget::default().flatten(&[0.0, TAU], tolerance, unit_circle).unwrap().len() - 1
        };

        assert_eq!(segments(0.0), segments(f64::INFINITY) << MAX_HALVINGS);
    }

    #[test]
    fn flattening_stops_at_the_first_point_over_the_budget() {
        let mut budget = Budget { spent: MAX_POINTS - 10 };
        let error = budget.flatten(&[0.0, TAU], 0.0, unit_circle).unwrap_err();

        assert_eq!(error.kind(), ErrorKind::Limit);
        assert_eq!(budget.spent(), MAX_POINTS + 1);
    }
}
