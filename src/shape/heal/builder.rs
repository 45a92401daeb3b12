//! The builder that repairs: its record of gaps, and how it finishes a body.

use super::face::require_area;
use super::holes::remove_stray_holes;
use super::{StrayHoles, Tolerances};
use crate::error::{Error, Result};
use crate::shape::body::Adjacency;
use crate::shape::build::gap::Gap;
use crate::shape::build::shell::orient_faces;
use crate::shape::build::solids::{ClosedShell, assemble_solids, measure_shells};
use crate::shape::{Attributes, Body, BodyBuilder, FaceId};

/// Builds a [`Body`] as [`BodyBuilder`] does, but repairs or reports the defects that it can,
/// instead of returning errors.
pub(in crate::shape) struct HealingBuilder {
    /// It holds the body and supplies the steps. Its strict drivers are never called.
    pub(super) inner: BodyBuilder,
    pub(super) tolerances: Tolerances,
    /// The first thing worth reporting since [`HealingBuilder::take_warning`] was last called.
    warning: Option<String>,
}

/// A finished body, and what could not be kept in it. Removing a face changes the ids of others, so
/// each face is named by its attributes.
pub(in crate::shape) struct HealedBody {
    pub body: Body,
    /// The faces that could not be given a seam, last first.
    pub lost_faces: Vec<(Attributes, Error)>,
    pub stray_holes: Vec<(Attributes, StrayHoles)>,
}

impl HealingBuilder {
    /// # Errors
    /// If the tolerance is not positive. It comes from the body's size, so that is what is named.
    pub fn new(tolerances: Tolerances) -> Result<Self> {
        let inner = BodyBuilder::new(tolerances.tolerance)
            .map_err(|_| Error::mismatch("it has no extent, or none that is finite"))?;
        Ok(Self { inner, tolerances, warning: None })
    }

    /// The body so far.
    pub fn body(&self) -> &Body {
        &self.inner.body
    }

    pub fn tolerances(&self) -> Tolerances {
        self.tolerances
    }

    /// The distance within which it merges points. Unlike the body's tolerance, it never grows.
    pub(super) fn tolerance(&self) -> f64 {
        self.tolerances.tolerance
    }

    /// Widens the body's tolerance to cover a gap, but not beyond the widest ordinary one.
    pub fn widen_tolerance(&mut self, gap: f64) {
        let body = &mut self.inner.body;
        body.tolerance = body.tolerance.max(gap.min(self.tolerances.max_gap));
    }

    /// Describes the first wide gap or guess since the last call, if there was one.
    pub fn take_warning(&mut self) -> Option<String> {
        self.warning.take()
    }

    /// Puts up with a gap, and warns of one that is wider than ordinary.
    pub(super) fn accept_gap(&mut self, gap: &Gap<'_>) {
        if gap.width > self.tolerances.max_gap {
            self.warn(gap);
        }
        self.widen_tolerance(gap.width);
    }

    pub(super) fn warn(&mut self, message: impl ToString) {
        self.warning.get_or_insert_with(|| message.to_string());
    }

    /// Finishes the body as a sheet. It drops the faces that cannot be given a seam and the holes
    /// that are off their face, closes the loops, and orients neighbors alike where it can.
    pub fn into_sheet(mut self) -> HealedBody {
        let failures = self.inner.insert_missing_seams(|_, face| require_area(face));
        let mut body = self.inner.body;

        // The last face goes first, so that the ids of the others stay valid.
        let mut lost_faces = Vec::new();
        for (id, error) in failures.into_iter().rev() {
            lost_faces.push((body.faces.remove(id.index()).attributes, error));
        }

        let mut stray_holes = Vec::new();
        for face in &mut body.faces {
            let strays = remove_stray_holes(face);
            if strays != StrayHoles::default() {
                stray_holes.push((face.attributes.clone(), strays));
            }
            face.close_loops();
        }

        if body.faces.len() > 1 {
            let adjacency = Adjacency::new(&body);
            orient_faces(&mut body, &adjacency);
        }
        HealedBody { body, lost_faces, stray_holes }
    }

    /// Finishes the body as a solid, given the shells that its file lists. None may be empty, and
    /// they are trusted to be closed. The body stays a sheet if a face or a hole is lost, or if a
    /// shell has no volume.
    pub fn into_solid(self, shells: Vec<Vec<FaceId>>) -> HealedBody {
        let mut healed = self.into_sheet();
        let is_complete = healed.lost_faces.is_empty()
            && healed.stray_holes.iter().all(|(_, strays)| strays.removed == 0);
        if is_complete && let Ok(shells) = measure_shells(&mut healed.body, shells) {
            assemble_solids(&mut healed.body, &shells, &largest_if_around(&shells));
        }
        healed
    }
}

/// A file lists the shells of one solid together. So each is a void of the largest, unless their
/// boxes rule that out.
fn largest_if_around(shells: &[ClosedShell]) -> Vec<Option<usize>> {
    let is_void = |position: usize| position > 0 && shells[0].may_contain(&shells[position]);
    (0..shells.len()).map(|position| is_void(position).then_some(0)).collect()
}
