//! The link to healing: its tolerances come from the header and the options, and its reports
//! become notes.

use super::{ImportNoteKind, Importer};
use crate::error::{EntityId, Result};
use crate::shape::build::OuterLoop;
use crate::shape::heal::{
    BoundaryCurves, FaceDefect, StrayHoles, Tolerances, heal_trimmed_face, trimmed_face_size,
};
use crate::shape::{Body, Surface};

/// Headers often state a resolution that makes no sense, so it is held between these fractions of a
/// body's size. The docs of `ImportOptions::tolerance` promise these values.
const MIN_TOLERANCE_BY_SIZE: f64 = 1e-6;
const MAX_TOLERANCE_BY_SIZE: f64 = 1e-4;

impl Importer<'_> {
    /// The tolerance and the widest ordinary gap for a body of this size, all in the file's unit.
    pub(super) fn tolerances(&self, size: f64) -> Tolerances {
        let header = self.model.header();
        let millimeter = header.effective_scale() / header.unit_millimeters().unwrap_or(1.0);
        let max_gap = self.options.max_tolerance.map_or(millimeter, |given| given / self.scale);

        let from_header =
            header.resolution().max(MIN_TOLERANCE_BY_SIZE * size).min(MAX_TOLERANCE_BY_SIZE * size);
        let tolerance = self.options.tolerance.map_or(from_header, |given| given / self.scale);
        Tolerances { tolerance: tolerance.min(max_gap), max_gap }
    }

    /// Makes a body of one face, in the space of `surface` and `loops`. Whatever had to be left out
    /// or guessed is noted on the entity `id`.
    pub(super) fn heal_face(
        &mut self,
        id: EntityId,
        surface: &Surface,
        outer: OuterLoop,
        loops: Vec<BoundaryCurves>,
    ) -> Result<Body> {
        let tolerances = self.tolerances(trimmed_face_size(surface, outer, &loops));
        let mut defects = Vec::new();
        let outcome =
            heal_trimmed_face(surface, outer, loops, self.options.trims, tolerances, &mut defects);
        for defect in defects {
            self.note_defect(id, defect);
        }
        outcome
    }

    fn note_defect(&mut self, face: EntityId, defect: FaceDefect) {
        match defect {
            FaceDefect::FloatingHoles(count) => {
                let message =
                    format!("{count} of its holes could not be used: each is far from its surface");
                self.note(face, ImportNoteKind::LostTrim, message);
            }
            FaceDefect::UnusableHoles { count, cause } => {
                let message =
                    format!("{count} of its loops could not be used: {}", cause.message());
                self.note(face, ImportNoteKind::LostTrim, message);
            }
            FaceDefect::Warning(message) => self.note(face, ImportNoteKind::WideGap, message),
            FaceDefect::StrayHoles(strays) => self.note_stray_holes(face, &strays),
        }
    }

    pub(super) fn note_stray_holes(&mut self, face: EntityId, strays: &StrayHoles) {
        let StrayHoles { removed, overstepping } = *strays;
        if removed > 0 {
            let message = format!(
                "{removed} of its holes could not be used: each is outside the face, or inside another hole"
            );
            self.note(face, ImportNoteKind::LostTrim, message);
        }
        if overstepping > 0 {
            let message =
                format!("{overstepping} of its holes cross another loop, so its area is too small");
            self.note(face, ImportNoteKind::WideGap, message);
        }
    }
}
