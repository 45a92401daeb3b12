//! Healing: making the best body that can be made of the geometry in a file.
//!
//! Files have gaps, curves out of order, and holes that are not on their face. A user's own
//! geometry would be refused for those, but the reader of a file cannot mend it. So this module
//! repairs what it can, and reports whatever was lost or had to be guessed. It names no entity:
//! `import` reads the curves and surfaces, and turns the reports into notes.
//!
//! It has two layers.
//!
//! 1. A [`HealingBuilder`] calls the same steps as the strict drivers in `build`, with repairs
//!    between them. It is in [`builder`], [`edges`], [`loops`], [`face`] and [`holes`], and each of
//!    those says what it repairs.
//! 2. [`heal_trimmed_face`] tries a face again and again with such builders. [`boundary`] chooses
//!    between the two curves that a file may give for a loop, and [`salvage`] finds the loops that
//!    have to be left out.
//!
//! A gap is judged by two [`Tolerances`]. Up to `tolerance` it is no gap at all. Up to `max_gap` it
//! is ordinary, and the body's tolerance is widened to cover it. Beyond that, the gap stays in
//! the body, and one in a loop is reported.
//!
//! All that happens during import, to one face or one shell at a time. Joining the faces that a file
//! gives separately is a later pass over the whole shape, which [`sew`] describes.

mod boundary;
mod builder;
mod edges;
mod face;
mod holes;
mod loops;
mod salvage;
mod sew;

pub use boundary::TrimPreference;
pub(super) use boundary::{BoundaryCurves, curve_disagreement};
pub(super) use builder::{HealedBody, HealingBuilder};
pub(super) use holes::StrayHoles;
pub(super) use salvage::{FaceDefect, heal_trimmed_face, trimmed_face_size};
pub use sew::{OpenEdge, RemovalReason, RemovedFace, SewOptions, Sewing};

/// The two curves of a loop agree if they are within this fraction of its size. That is well above
/// the error of a sloppy fit, and well below that of a curve in the wrong parameters.
const AGREEMENT: f64 = 5e-3;

/// The distances by which the gaps of one body are judged, in the unit of its geometry.
#[derive(Clone, Copy)]
pub(super) struct Tolerances {
    /// Points within this distance are one, and missing curves are computed to it.
    pub tolerance: f64,
    /// The widest gap that is not reported, and the most that the body's tolerance may grow to.
    /// Users set it as `ImportOptions::max_tolerance`.
    pub max_gap: f64,
}

impl Tolerances {
    /// How far apart a curve in space and its parameter curve may be and still count as the same
    /// path, in a loop or a face of this size.
    pub fn max_disagreement(self, size: f64) -> f64 {
        self.gap_within_limits(AGREEMENT * size)
    }

    /// Brings `gap` down to `max_gap`, or up to `tolerance`.
    fn gap_within_limits(self, gap: f64) -> f64 {
        gap.min(self.max_gap).max(self.tolerance)
    }
}
