//! From a file's loops to one face, with as many of them as can be used.

use super::trims::Given;
use super::{ImportNoteKind, Importer, TrimPreference};
use crate::error::{EntityId, Result};
use crate::math::Bounds;
use crate::shape::body::{Outer, StrayHoles};
use crate::shape::surface::Projector;
use crate::shape::{Body, Curve, FaceBuilder, Surface};

/// In the search for bad holes, each loop of a face may be fitted about this often. That finds
/// every one among a hundred holes, or a handful among thousands, and keeps the work linear.
const FITS_PER_LOOP: usize = 64;

/// A hole is not on its surface if it is farther away than this fraction of its own size, and than
/// the widest ordinary gap.
const FLOATING: f64 = 0.1;

/// What stays the same while a face is tried with one set of loops after another.
struct Base<'a> {
    surface: &'a Surface,
    outer: Outer,
    size: f64,
}

/// A face, and what had to be done to it.
struct Built {
    body: Body,
    wide_gaps: Vec<String>,
    strays: Vec<StrayHoles>,
}

impl Built {
    fn removed_holes(&self) -> usize {
        self.strays.iter().map(|strays| strays.removed).sum()
    }
}

impl Importer<'_> {
    /// The face of these loops, in their own space. One that cannot be used costs only itself.
    pub(super) fn face(
        &mut self,
        id: EntityId,
        surface: &Surface,
        outer: Outer,
        mut loops: Vec<Given>,
    ) -> Result<Body> {
        let bounds =
            loops.iter().map(|given| given.bounds(surface)).fold(Bounds::default(), Bounds::union);
        let is_whole = outer == Outer::Natural || bounds.diagonal() == 0.0;
        let size = if is_whole { surface.bounds_over(surface.window()) } else { bounds }.diagonal();
        let base = Base { surface, outer, size };

        let mut outcome = self.build_with_any_curves(&base, &loops);
        let is_sloppy = outcome.as_ref().is_ok_and(|built| !built.wide_gaps.is_empty());
        if is_sloppy && self.remove_floating_holes(id, &base, &mut loops) {
            outcome = self.build_with_any_curves(&base, &loops);
        }
        let built = match outcome {
            Ok(built) => self.on_side_of_holes(built, &base, &loops),
            Err(error) => {
                let Some((built, kept)) = self.build_with_usable_holes(&base, &loops) else {
                    return Err(error);
                };
                let lost = loops.len() - kept;
                let message = format!("{lost} of its loops could not be used: {}", error.message());
                self.note(id, ImportNoteKind::LostTrim, message);
                built
            }
        };

        if let Some(first) = built.wide_gaps.into_iter().next() {
            self.note(id, ImportNoteKind::WideGap, first);
        }
        built.strays.iter().for_each(|strays| self.note_stray_holes(id, strays));
        Ok(built.body)
    }

    pub(super) fn note_stray_holes(&mut self, face: EntityId, strays: &StrayHoles) {
        if strays.removed > 0 {
            let message = format!(
                "{} of its holes could not be used: each is outside the face, or inside another hole",
                strays.removed
            );
            self.note(face, ImportNoteKind::LostTrim, message);
        }
        if strays.overstepping > 0 {
            let message = format!(
                "{} of its holes cross another loop, so its area is too small",
                strays.overstepping
            );
            self.note(face, ImportNoteKind::WideGap, message);
        }
    }

    /// Removes each hole that is far from the surface all round, and says whether there was one.
    /// Its projection may well fall on the face, but it belongs to some other.
    fn remove_floating_holes(
        &mut self,
        id: EntityId,
        base: &Base<'_>,
        loops: &mut Vec<Given>,
    ) -> bool {
        let (tolerance, max_gap) = self.tolerances(base.size);
        let projector = Projector::new(base.surface, tolerance);
        let is_floating = |hole: &Given| {
            let is_projected = !hole.in_space.is_empty()
                && (hole.in_parameters.is_empty() || self.options.trims == TrimPreference::Model);
            let limit = max_gap.max(FLOATING * hole.bounds(base.surface).diagonal());
            let mut points =
                hole.in_space.iter().flat_map(|curve| [0.0, 0.5].map(|at| curve.at_share(at)));
            is_projected && points.all(|point| projector.project_point(point).distance > limit)
        };

        let first_hole = if base.outer == Outer::Natural { 0 } else { 1 };
        let removed =
            loops.extract_if(first_hole.min(loops.len()).., |hole| is_floating(hole)).count();
        if removed > 0 {
            let message =
                format!("{removed} of its holes could not be used: each is far from its surface");
            self.note(id, ImportNoteKind::LostTrim, message);
        }
        removed > 0
    }

    /// A loop in space that cuts a sphere in two could bound either part, and writers often run it
    /// the wrong way. If the holes are on the other part, that one was meant.
    fn on_side_of_holes(&self, built: Built, base: &Base<'_>, loops: &[Given]) -> Built {
        let is_closed = base.surface.period(0).or(base.surface.period(1)).is_some();
        if built.removed_holes() == 0 || !is_closed || base.outer != Outer::First {
            return built;
        }
        let mut turned = loops.to_vec();
        turned[0].in_space = loops[0].in_space.iter().rev().map(Curve::reversed).collect();
        match self.build_with_any_curves(base, &turned) {
            Ok(other) if other.removed_holes() < built.removed_holes() => other,
            _ => built,
        }
    }

    /// Builds the face without holes, and adds them back by bisection: a batch that fails is tried
    /// again in halves. Returns the face and how many loops it has, or `None` if it fails alone.
    fn build_with_usable_holes(&self, base: &Base<'_>, loops: &[Given]) -> Option<(Built, usize)> {
        let (outer_loop, holes) = match loops {
            [_, holes @ ..] if base.outer != Outer::Natural => (&loops[..1], holes),
            _ => (&loops[..0], loops),
        };
        let mut kept = outer_loop.to_vec();
        let mut built = self.build_with_any_curves(base, &kept).ok()?;

        let mut fits_left = FITS_PER_LOOP * loops.len();
        let mut untried: Vec<&[Given]> = halves(holes).collect();
        while let Some(batch) = untried.pop() {
            let trial = [&kept, batch].concat();
            let Some(left) = fits_left.checked_sub(trial.len()) else { break };
            fits_left = left;
            match self.build_with_any_curves(base, &trial) {
                Ok(better) => {
                    built = better;
                    kept = trial;
                }
                Err(_) => untried.extend(halves(batch)),
            }
        }
        Some((built, kept.len()))
    }

    /// Tries the preferred curves, and then each kind alone. The error is that of the first try.
    fn build_with_any_curves(&self, base: &Base<'_>, loops: &[Given]) -> Result<Built> {
        let error = match self.build(base, loops, self.options.trims) {
            Ok(built) => return Ok(built),
            Err(error) => error,
        };
        let has_choice = loops.iter().any(Given::has_both_curves);
        [TrimPreference::Model, TrimPreference::Parameter]
            .into_iter()
            .filter(|&preference| has_choice && preference != self.options.trims)
            .find_map(|preference| self.build(base, loops, preference).ok())
            .ok_or(error)
    }

    fn build(&self, base: &Base<'_>, loops: &[Given], preference: TrimPreference) -> Result<Built> {
        let mut builder = self.builder(base.size)?;
        let (tolerance, max_gap) = self.tolerances(base.size);
        let mut face = FaceBuilder { outer: base.outer, ..FaceBuilder::new(base.surface.clone()) };
        for given in loops {
            let (trims, gap) = given.trims(base.surface, preference, tolerance, max_gap);
            builder.admit(gap);
            face.loops.push(trims);
        }
        builder.fit_face(face)?;

        let wide_gaps = builder.take_notes();
        let mut mended = builder.finish_mended(None);
        if let Some((_, error)) = mended.lost_faces.pop() {
            return Err(error);
        }
        let strays = mended.stray_holes.into_iter().map(|(_, strays)| strays).collect();
        Ok(Built { body: mended.body, wide_gaps, strays })
    }
}

/// The second half of a batch and then the first, to be taken from a stack. One hole has no halves.
fn halves(batch: &[Given]) -> impl Iterator<Item = &[Given]> {
    let (first, second) = batch.split_at(batch.len() / 2);
    [second, first].into_iter().filter(|_| batch.len() > 1)
}
