//! Single faces: whole surfaces, bounded planes, and trimmed and bounded surfaces.
//!
//! # How a trimmed surface (144) becomes a `Face`
//!
//! `ImportOptions::import` calls `Importer::run`, in `roots.rs`. For each root, that goes through
//! `visible_shape`, `dispatch`, `geometry` and `body`, all in `dispatch.rs`, and so reaches
//! [`Importer::trimmed_face`]. That runs the steps below. A bounded surface (143) takes the same
//! path, but does not say which of its loops is the outer one. The glossary in `docs/concepts.md`
//! has the terms.
//!
//! 1. `read_trimmed_face`, below, reads the entity's pointers to its surface and its loops.
//! 2. `Importer::surface`, in `import/surfaces.rs`, reads the surface. It comes with a map from the
//!    file's parameters to ours.
//! 3. `Importer::read_loop`, in `import/trims.rs`, reads each loop, which is a curve on a surface
//!    (142). The result is a [`BoundaryCurves`]: curves in space, in parameter space, or both.
//!    If the surface is an offset and those curves lie on the other side of its base,
//!    `on_side_of_edge` moves it there.
//! 4. `Importer::heal_face`, in `import/healing.rs`, works out the tolerances and calls
//!    `heal_trimmed_face`, in `heal/salvage.rs`. No entity is read from here on. That function runs
//!    steps 5 to 8 through `Salvage::build`. If they fail, it runs them again with the other kind
//!    of curve, and then with fewer holes. It also tries again after a doubtful success: without
//!    the holes that float far off the surface (`remove_floating_holes`), or with the other half of
//!    a closed surface, if that keeps more holes (`choose_side_with_holes`).
//! 5. `BoundaryCurves::choose_trims`, in `heal/boundary.rs`, decides which curves to believe, and
//!    makes a list of `Trim`s for each loop.
//! 6. `HealingBuilder::add_face`, in `heal/face.rs`, passes each list to `heal_loop`, in
//!    `heal/loops.rs`. That makes a loop, which is a list of `EdgeUse`s, mostly by steps of
//!    `build/`:
//!    - `pieces_of_trim` cuts the trims into *pieces*, one for each edge use to be, and gives
//!      each a curve in space;
//!    - `orient_first_piece` and `orient_next_piece` chain the pieces end to end, and
//!      `bring_successor_forward` reorders those that the file lists out of turn;
//!    - `cut_at_poles` and `project_pieces` compute the missing parameter curves;
//!    - `unwrap_loop` shifts those by whole periods of a closed surface, until they join;
//!    - `close_parameter_gaps` bridges wide gaps, and adds an edge use wherever the loop has to
//!      move along a pole, which is a line in parameter space but one point in space;
//!    - `finish_loop` finds or adds the vertices and the edges.
//! 7. `add_face` then makes the `Face`. Its outer loop comes from `put_largest_loop_first`, or from
//!    `natural_boundary`, the border of the surface, if the file gives none. `orient_loops` directs
//!    the loops. A *band*, which is a face that goes right round its surface as the wall of a tube
//!    does, takes `heal_band` and `push_band` instead.
//! 8. `HealingBuilder::into_sheet`, in `heal/builder.rs`, finishes the body. `insert_missing_seams`
//!    gives a band its seam, and `remove_stray_holes` drops the holes that are off the face.
//! 9. Back in import, `heal_face` turns what was lost or guessed into notes, and
//!    [`transformed_unless_identity`] applies the entity's matrix and the change of unit.

use super::offset::on_side_of_edge;
use super::surfaces::SurfaceRange;
use super::{ImportNoteKind, Importer};
use crate::entities::{BoundedSurface, Plane, TrimmedSurface};
use crate::error::{EntityId, Error, Result};
use crate::math::Placement;
use crate::shape::Body;
use crate::shape::build::OuterLoop;
use crate::shape::heal::BoundaryCurves;

/// What a bounded surface (143) and a trimmed surface (144) have in common.
struct TrimmedFace {
    surface: EntityId,
    outer: OuterLoop,
    loops: Vec<EntityId>,
}

impl Importer<'_> {
    /// The face of a bounded surface (143) or a trimmed surface (144). A loop that cannot be read
    /// is left out with a note. If that is the outer loop, the face reaches to the surface's
    /// border.
    pub(super) fn trimmed_face(&mut self, id: EntityId) -> Result<Body> {
        let entity = self.read_trimmed_face(id)?;
        let mut outer = entity.outer;
        let range =
            if outer == OuterLoop::Natural { SurfaceRange::Stated } else { SurfaceRange::Whole };
        let mut mapped = self.surface(entity.surface, range)?;

        let mut loops = Vec::new();
        if outer == OuterLoop::Natural && is_bounded_plane(self.type_and_form(entity.surface)?) {
            // The border of such a plane is a curve of its own, and not the end of a range.
            loops.push(self.plane_boundary(entity.surface)?);
            outer = OuterLoop::First;
        }
        for loop_id in entity.loops {
            let outcome =
                self.with_in_progress(loop_id, |importer| importer.read_loop(id, loop_id, &mapped));
            if let Some(curves) = self.or_note(id, ImportNoteKind::LostTrim, outcome)? {
                loops.push(curves);
            } else if loops.is_empty() && outer == OuterLoop::First {
                // The outer loop is lost, so the surface's stated range takes its place.
                mapped = self.surface(entity.surface, SurfaceRange::Stated)?;
                outer = OuterLoop::Natural;
            }
        }

        let first_curve = loops.iter().flat_map(|curves| &curves.in_space).next();
        let surface = on_side_of_edge(mapped.surface, first_curve);
        let body = self.heal_face(id, &surface, outer, loops)?;
        Ok(transformed_unless_identity(body, &self.final_placement(id)?))
    }

    fn read_trimmed_face(&mut self, id: EntityId) -> Result<TrimmedFace> {
        let (type_number, _) = self.type_and_form(id)?;
        if type_number == 143 {
            let face: BoundedSurface = self.get(id)?;
            let loops = face.boundaries.iter().map(|boundary| boundary.id()).collect();
            Ok(TrimmedFace { surface: face.surface.id(), outer: OuterLoop::Unknown, loops })
        } else {
            let face: TrimmedSurface = self.get(id)?;
            let outer = if face.outer.is_some() { OuterLoop::First } else { OuterLoop::Natural };
            let loops = face.outer.iter().chain(&face.holes).map(|curve| curve.id()).collect();
            Ok(TrimmedFace { surface: face.surface.id(), outer, loops })
        }
    }

    /// The face that covers all of a surface which stands on its own.
    pub(super) fn whole_surface(&mut self, id: EntityId) -> Result<Body> {
        let surface = self.surface_in_progress(id, SurfaceRange::Stated)?.surface;
        if !surface.is_bounded() {
            return Err(Error::mismatch("it is infinite"));
        }
        let body = self.heal_face(id, &surface, OuterLoop::Natural, Vec::new())?;
        Ok(transformed_unless_identity(body, &Placement::scaling(self.scale)))
    }

    /// Whether a single parent associativity (402, form 9) holds only bounded planes. The parent is
    /// then a face, and its children are the holes.
    pub(super) fn is_plane_with_holes(&self, id: EntityId) -> bool {
        let members = self.graph.members(id);
        let is_plane = |&member: &EntityId| self.type_and_form(member).is_ok_and(is_bounded_plane);
        !members.is_empty() && members.iter().all(is_plane)
    }

    /// The face of an entity that [is a plane with holes](Importer::is_plane_with_holes), and the
    /// parent plane.
    pub(super) fn plane_with_holes(&mut self, id: EntityId) -> Result<(Body, EntityId)> {
        let members = self.graph.members(id);
        let parent = members[0];
        Ok((self.bounded_plane(parent, &members[1..])?, parent))
    }

    /// The face of a bounded plane (108), with the boundaries of other planes as its holes.
    pub(super) fn bounded_plane(&mut self, id: EntityId, holes: &[EntityId]) -> Result<Body> {
        let surface = self.surface_in_progress(id, SurfaceRange::Whole)?.surface;
        let mut loops = vec![self.plane_boundary(id)?];
        for &hole in holes {
            let outcome = self.plane_boundary(hole);
            loops.extend(self.or_note(id, ImportNoteKind::LostTrim, outcome)?);
        }
        let body = self.heal_face(id, &surface, OuterLoop::First, loops)?;
        Ok(transformed_unless_identity(body, &Placement::scaling(self.scale)))
    }

    /// The boundary of a plane (108), with the plane's matrix applied.
    fn plane_boundary(&mut self, id: EntityId) -> Result<BoundaryCurves> {
        let plane: Plane = self.get(id)?;
        let boundary = plane.boundary.ok_or_else(|| Error::mismatch("it has no boundary"))?;
        let curve = self.curve(boundary)?.transformed(&self.placement(id)?);
        Ok(BoundaryCurves { in_space: curve.segments(), in_parameters: Vec::new() })
    }
}

/// A plane (108) has a boundary in form 1, and in form -1, which marks a hole.
fn is_bounded_plane(type_and_form: (i32, i32)) -> bool {
    matches!(type_and_form, (108, -1 | 1))
}

/// `body`, moved by `placement`. It is not copied if it would stay where it is.
pub(super) fn transformed_unless_identity(body: Body, placement: &Placement) -> Body {
    if *placement == Placement::IDENTITY { body } else { body.transformed(placement) }
}
