//! What reading a mesh file left out or changed.

use std::fmt::{self, Display};

use super::soup::Location;
use crate::math::Vec3;
use crate::shape::RemovalReason;
use crate::shape::body::describe_point;

/// All the cases of one kind of remark on a mesh file. It prints as one line for a user, with the
/// place of one case.
#[derive(Clone, Debug, PartialEq)]
pub struct MeshNote {
    kind: MeshNoteKind,
    count: usize,
    example: String,
}

/// What a [`MeshNote`] counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MeshNoteKind {
    /// Polygons of no area and lines of no length, which are left out.
    Degenerate,
    /// Polygons that repeat another, and are left out.
    Repeated,
    /// Polygons that are not flat or that cross themselves, and are cut into triangles.
    Warped,
    /// Edges that have a face on one side only. Their shells are sheets, not solids.
    OpenEdge,
    /// Colors and materials, which are not read.
    Appearance,
    /// Statements that are not read, such as those of free-form surfaces.
    Unsupported,
}

impl MeshNote {
    /// What it counts.
    pub fn kind(&self) -> MeshNoteKind {
        self.kind
    }

    /// How many cases there are.
    pub fn count(&self) -> usize {
        self.count
    }
}

impl Display for MeshNote {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let subject = match self.kind {
            MeshNoteKind::Degenerate => "polygons or lines left out because they have no extent",
            MeshNoteKind::Repeated => "polygons left out because they repeat another",
            MeshNoteKind::Warped => "polygons cut into triangles because they are warped",
            MeshNoteKind::OpenEdge => "a shell is not closed, so it is a sheet; open edges",
            MeshNoteKind::Appearance => "colors or materials that are not read",
            MeshNoteKind::Unsupported => "statements that are not read",
        };
        write!(f, "{subject}: {} (see {})", self.count, self.example)
    }
}

#[derive(Default)]
pub(super) struct Notes(Vec<MeshNote>);

impl Notes {
    pub fn add(&mut self, kind: MeshNoteKind, location: Location) {
        self.count(kind, || location.to_string());
    }

    pub fn add_open_edge(&mut self, point: Vec3) {
        self.count(MeshNoteKind::OpenEdge, || describe_point(point));
    }

    /// Counts a polygon that sewing left out.
    pub fn add_removed_face(&mut self, reason: RemovalReason) {
        let kind = match reason {
            RemovalReason::Duplicate => MeshNoteKind::Repeated,
            RemovalReason::Sliver => MeshNoteKind::Degenerate,
        };
        self.count(kind, || "the open shells".to_owned());
    }

    pub fn finish(self) -> Vec<MeshNote> {
        self.0
    }

    fn count(&mut self, kind: MeshNoteKind, example: impl FnOnce() -> String) {
        match self.0.iter_mut().find(|note| note.kind == kind) {
            Some(note) => note.count += 1,
            None => self.0.push(MeshNote { kind, count: 1, example: example() }),
        }
    }
}
