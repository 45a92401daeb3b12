//! What an item is drawn with, and the bound on how much of it there may be.

use crate::error::{Error, ErrorKind, Result};
use crate::math::{Placement, Vec3};
use crate::record::Color;
use crate::shape::Curve;
use crate::shape::numeric::{nearest_on_segment, subdivide};

const MAX_POINTS: usize = 2_000_000;

/// The points that a character counts as.
const CHARACTER_COST: usize = 10;

/// How often a span of a curve may be halved.
const MAX_HALVINGS: usize = 10;

/// In the order of painting.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    IsoLine,
    /// An arrowhead or a solid area. Where its outlines overlap, there is a hole.
    Fill,
    /// Leaders, witness lines, hatching and the like.
    Annotation,
    Edge,
    Point,
}

pub(super) struct Figure {
    pub role: Role,
    /// That of its face. Anything else takes its item's.
    pub color: Color,
    pub lines: Vec<Vec<Vec3>>,
}

pub(super) struct Text {
    /// The start and the end of its baseline, and the top of a capital at the start.
    pub corners: [Vec3; 3],
    pub characters: String,
}

#[derive(Default)]
pub(super) struct Marks {
    pub figures: Vec<Figure>,
    pub texts: Vec<Text>,
}

impl Marks {
    pub fn add(&mut self, role: Role, lines: Vec<Vec<Vec3>>) {
        self.figures.push(Figure { role, color: Color::Unspecified, lines });
    }

    pub fn placed(mut self, placement: &Placement) -> Self {
        let lines = self.figures.iter_mut().flat_map(|figure| figure.lines.iter_mut().flatten());
        let corners = self.texts.iter_mut().flat_map(|text| &mut text.corners);
        lines.chain(corners).for_each(|point| *point = placement.point(*point));
        self
    }

    /// The points that it counts as.
    pub fn cost(&self) -> usize {
        let lines = self.figures.iter().flat_map(|figure| &figure.lines).map(Vec::len);
        let texts = self.texts.iter().map(|text| CHARACTER_COST * text.characters.chars().count());
        lines.chain(texts).sum()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Detail {
    pub tolerance: f64,
    pub has_iso_lines: bool,
}

impl Detail {
    pub const ROUGH: Self = Self { tolerance: f64::INFINITY, has_iso_lines: false };
}

/// A count of points, which fails when there are too many.
#[derive(Default)]
pub(super) struct Budget(usize);

impl Budget {
    pub fn spent(&self) -> usize {
        self.0
    }

    pub fn spend(&mut self, points: usize) -> Result<()> {
        self.0 = self.0.saturating_add(points);
        if self.0 <= MAX_POINTS {
            return Ok(());
        }
        let message = format!(
            "even the coarsest picture has more than {MAX_POINTS} points; select a part to draw"
        );
        Err(Error::new(ErrorKind::Limit, message))
    }

    pub fn follow_curve(&mut self, curve: &Curve, tolerance: f64) -> Result<Vec<Vec3>> {
        match curve.as_line() {
            Some(ends) => self.spend(2).map(|()| ends.into()),
            None => self.follow(&curve.breaks(), tolerance, |at| curve.at(at)),
        }
    }

    /// A polyline along a path that is smooth between `breaks`. Unlike [`Curve::to_polyline`], it
    /// stops as soon as it has too many points.
    pub fn follow(
        &mut self,
        breaks: &[f64],
        tolerance: f64,
        path: impl Fn(f64) -> Vec3,
    ) -> Result<Vec<Vec3>> {
        // The middle of a long span may lie on its chord by chance.
        let stations = subdivide(breaks, 8 / breaks.len().max(1) + 1);
        let mut pending: Vec<(f64, Vec3, usize)> =
            stations.iter().rev().map(|&at| (at, path(at), 0)).collect();
        let Some((mut last_at, mut last, _)) = pending.pop() else { return Ok(Vec::new()) };
        let mut points = vec![last];
        while let Some((at, next, halvings)) = pending.pop() {
            if tolerance.is_finite() && halvings < MAX_HALVINGS {
                let middle_at = last_at.midpoint(at);
                let middle = path(middle_at);
                if middle.distance(nearest_on_segment(last, next, middle)) > tolerance {
                    pending.extend([(at, next, halvings + 1), (middle_at, middle, halvings + 1)]);
                    continue;
                }
            }
            self.spend(1)?;
            points.push(next);
            (last_at, last) = (at, next);
        }
        Ok(points)
    }
}
