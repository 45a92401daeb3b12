//! From a file's loops to one face, with as many of them as can be used.

use super::{BoundaryCurves, HealingBuilder, StrayHoles, Tolerances};
use crate::error::{Error, Result};
use crate::math::Bounds;
use crate::shape::build::OuterLoop;
use crate::shape::surface::Projector;
use crate::shape::{Body, Curve, FaceBuilder, Surface, TrimPreference};

/// In the search for bad holes, each loop of a face may be built about this often. That finds every
/// one among a hundred holes, or a handful among thousands, and keeps the work linear.
const BUILDS_PER_LOOP: usize = 64;

/// A hole floats if it is farther from its surface than this fraction of its own size, and than the
/// widest ordinary gap.
const FLOATING: f64 = 0.1;

/// The fractions of each curve of a hole at which its distance from the surface is sampled.
const FLOATING_SAMPLES: [f64; 2] = [0.0, 0.5];

/// Something about a face that was lost or guessed, and should be reported.
pub(in crate::shape) enum FaceDefect {
    /// This many holes were left out, since they are far from the surface.
    FloatingHoles(usize),
    /// Some holes were left out, since the face could not be built with them.
    UnusableHoles {
        count: usize,
        cause: Error,
    },
    /// The builder warned of a wide gap or a guess.
    Warning(String),
    StrayHoles(StrayHoles),
}

/// The size of the face that `loops` would trim, from which its tolerances are derived.
pub(in crate::shape) fn trimmed_face_size(
    surface: &Surface,
    outer: OuterLoop,
    loops: &[BoundaryCurves],
) -> f64 {
    let boxes = loops.iter().map(|boundary| boundary.bounds(surface));
    let size_of_loops = boxes.fold(Bounds::default(), Bounds::union).diagonal();
    if outer == OuterLoop::Natural || size_of_loops == 0.0 {
        surface.bounds_over(surface.finite_range()).diagonal()
    } else {
        size_of_loops
    }
}

/// Makes a body of one face from a surface and its loops. A hole that cannot be used is left out.
/// What there is to report is added to `defects`, even if the face then fails.
///
/// # Errors
/// If the face cannot be built even without its holes.
pub(in crate::shape) fn heal_trimmed_face(
    surface: &Surface,
    outer: OuterLoop,
    mut loops: Vec<BoundaryCurves>,
    preference: TrimPreference,
    tolerances: Tolerances,
    defects: &mut Vec<FaceDefect>,
) -> Result<Body> {
    let salvage = Salvage { surface, outer, preference, tolerances };
    let mut outcome = salvage.build_with_any_curves(&loops);

    // A floating hole is projected without an error, and shows only as a wide gap.
    if outcome.as_ref().is_ok_and(|built| built.warning.is_some()) {
        let count = salvage.remove_floating_holes(&mut loops);
        if count > 0 {
            defects.push(FaceDefect::FloatingHoles(count));
            outcome = salvage.build_with_any_curves(&loops);
        }
    }

    let built = match outcome {
        Ok(built) => salvage.choose_side_with_holes(built, &loops),
        Err(cause) => {
            let Some(built) = salvage.build_with_usable_holes(&loops) else { return Err(cause) };
            let count = loops.len() - built.loop_count;
            defects.push(FaceDefect::UnusableHoles { count, cause });
            built
        }
    };
    defects.extend(built.warning.map(FaceDefect::Warning));
    if built.stray_holes != StrayHoles::default() {
        defects.push(FaceDefect::StrayHoles(built.stray_holes));
    }
    Ok(built.body)
}

/// What stays the same while a face is tried with one set of loops after another.
struct Salvage<'a> {
    surface: &'a Surface,
    outer: OuterLoop,
    preference: TrimPreference,
    tolerances: Tolerances,
}

/// The result of a try that worked.
struct BuiltFace {
    body: Body,
    /// The number of loops that it was given.
    loop_count: usize,
    warning: Option<String>,
    stray_holes: StrayHoles,
}

impl Salvage<'_> {
    /// Tries the preferred curves, and then each kind alone. The error is that of the first try.
    fn build_with_any_curves(&self, loops: &[BoundaryCurves]) -> Result<BuiltFace> {
        let first_try = self.build(loops, self.preference);
        if first_try.is_ok() || !loops.iter().any(BoundaryCurves::has_both_kinds) {
            return first_try;
        }
        for fallback in [TrimPreference::Model, TrimPreference::Parameter] {
            if fallback != self.preference
                && let Ok(built) = self.build(loops, fallback)
            {
                return Ok(built);
            }
        }
        first_try
    }

    /// Makes one try, with a builder of its own.
    fn build(&self, loops: &[BoundaryCurves], preference: TrimPreference) -> Result<BuiltFace> {
        let mut builder = HealingBuilder::new(self.tolerances)?;
        let mut face = FaceBuilder { outer: self.outer, ..FaceBuilder::new(self.surface.clone()) };
        for boundary in loops {
            let chosen = boundary.choose_trims(self.surface, preference, self.tolerances);
            builder.widen_tolerance(chosen.gap);
            face.loops.push(chosen.trims);
        }
        builder.add_face(face)?;

        let warning = builder.take_warning();
        let mut healed = builder.into_sheet();
        if let Some((_, error)) = healed.lost_faces.pop() {
            return Err(error);
        }
        let stray_holes = healed.stray_holes.pop().map(|(_, strays)| strays).unwrap_or_default();
        Ok(BuiltFace { body: healed.body, loop_count: loops.len(), warning, stray_holes })
    }

    /// Removes each hole that is far from the surface all round, and returns how many there were.
    /// The projection of such a hole may well fall on the face, but it belongs to another.
    fn remove_floating_holes(&self, loops: &mut Vec<BoundaryCurves>) -> usize {
        let projector = Projector::new(self.surface, self.tolerances.tolerance);
        let first_hole = self.first_hole(loops);
        loops.extract_if(first_hole.., |hole| self.is_floating(hole, &projector)).count()
    }

    fn is_floating(&self, hole: &BoundaryCurves, projector: &Projector<'_>) -> bool {
        let is_projected = !hole.in_space.is_empty()
            && (hole.in_parameters.is_empty() || self.preference == TrimPreference::Model);
        if !is_projected {
            return false;
        }
        let limit = self.tolerances.max_gap.max(FLOATING * hole.bounds(self.surface).diagonal());
        let samples = |curve: &Curve| FLOATING_SAMPLES.map(|fraction| curve.at_fraction(fraction));
        let mut points = hole.in_space.iter().flat_map(samples);
        points.all(|point| projector.project_point(point).distance > limit)
    }

    /// A loop in space that cuts a sphere in two could bound either part, and writers often run it
    /// the wrong way. If `built` has lost holes and the other part keeps more, that one was meant.
    fn choose_side_with_holes(&self, built: BuiltFace, loops: &[BoundaryCurves]) -> BuiltFace {
        let is_closed = self.surface.period(0).is_some() || self.surface.period(1).is_some();
        if built.stray_holes.removed == 0 || !is_closed || self.outer != OuterLoop::First {
            return built;
        }
        let mut other_side = loops.to_vec();
        other_side[0].in_space = loops[0].in_space.iter().rev().map(Curve::reversed).collect();
        match self.build_with_any_curves(&other_side) {
            Ok(other) if other.stray_holes.removed < built.stray_holes.removed => other,
            _ => built,
        }
    }

    /// For a face that has failed with all its `loops`: builds it without holes, and adds them back
    /// by bisection. A batch that fails is tried again in halves, until [`BUILDS_PER_LOOP`] is used
    /// up. Returns `None` if the face fails even without holes.
    fn build_with_usable_holes(&self, loops: &[BoundaryCurves]) -> Option<BuiltFace> {
        let (outer_loop, holes) = loops.split_at(self.first_hole(loops));
        let mut kept = outer_loop.to_vec();
        let mut best = self.build_with_any_curves(&kept).ok()?;

        let mut builds_left = BUILDS_PER_LOOP * loops.len();
        let mut batches = Vec::new();
        push_halves(&mut batches, holes);
        while let Some(batch) = batches.pop() {
            let trial = [&kept, batch].concat();
            if trial.len() > builds_left {
                break;
            }
            builds_left -= trial.len();

            match self.build_with_any_curves(&trial) {
                Ok(built) => {
                    best = built;
                    kept = trial;
                }
                Err(_) => push_halves(&mut batches, batch),
            }
        }
        Some(best)
    }

    /// The position of the first loop that may be left out. Where the outer loop is unknown, the
    /// first loop is taken for it.
    fn first_hole(&self, loops: &[BoundaryCurves]) -> usize {
        if self.outer == OuterLoop::Natural || loops.is_empty() { 0 } else { 1 }
    }
}

/// Puts the halves of a batch that has failed on a stack, with the first half on top. A batch of
/// one hole is given up.
fn push_halves<'a>(stack: &mut Vec<&'a [BoundaryCurves]>, batch: &'a [BoundaryCurves]) {
    if batch.len() > 1 {
        let (first, second) = batch.split_at(batch.len() / 2);
        stack.extend([second, first]);
    }
}
