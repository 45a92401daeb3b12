//! Decides by an entity's type what shape it becomes, or why it is skipped.
//!
//! Throughout, `own` is the entity's attributes, and `forced` is the color and levels that its
//! ancestors impose on it and on everything in it. `own` has been overridden by `forced` already.

use super::attributes::Imposed;
use super::{ImportNoteKind, Importer};
use crate::entities::{self, Centerline, ConnectPoint, Point, PointSet, SectionLines, WitnessLine};
use crate::error::{EntityId, Result};
use crate::layout::IgesEntity;
use crate::shape::{Attributes, Body, Curve, Shape};

pub(super) const NOT_STANDARD: &str = "its type and form are not in the standard";

/// What became of an entity that has no error in it.
enum Outcome {
    Imported(Shape),
    Skipped(ImportNoteKind, &'static str),
}

impl Importer<'_> {
    /// Like [`Importer::shape`], but skips a blanked entity with a note.
    pub(super) fn visible_shape(
        &mut self,
        id: EntityId,
        forced: &Attributes,
    ) -> Result<Option<Shape>> {
        if self.note_if_blanked(id) { Ok(None) } else { self.shape(id, forced) }
    }

    /// Imports any entity. If it is skipped or invalid, this adds a note and returns `None`. The
    /// only errors are exceeded limits.
    pub(super) fn shape(&mut self, id: EntityId, forced: &Attributes) -> Result<Option<Shape>> {
        let result = self.with_in_progress(id, |importer| {
            let own = importer.attributes(id).overridden_by(forced);
            importer.charge(0)?;
            let outcome = importer.dispatch(id, own, forced)?;
            if let Outcome::Imported(shape) = &outcome {
                importer.check_limits(shape, 0)?;
            }
            Ok(outcome)
        });

        match self.or_note(id, ImportNoteKind::Faulty, result)? {
            Some(Outcome::Imported(shape)) => Ok(Some(shape)),
            Some(Outcome::Skipped(kind, reason)) => {
                self.note(id, kind, reason);
                Ok(None)
            }
            None => Ok(None),
        }
    }

    /// Handles the entities that hold others, and passes the rest to [`Importer::geometry`].
    fn dispatch(&mut self, id: EntityId, own: Attributes, forced: &Attributes) -> Result<Outcome> {
        let type_and_form = self.type_and_form(id)?;
        if let Some(skipped) = self.skip_by_type(type_and_form) {
            return Ok(skipped);
        }

        let shape = match type_and_form {
            (102, _) => self.composite_shape(id, &own, forced)?,
            // A single parent associativity of planes is one face with holes.
            (402, 9) if self.is_plane_with_holes(id) => {
                let (body, outer_plane) = self.plane_with_holes(id)?;
                Some(
                    Shape::from(body)
                        .with_attributes(own.inheriting(&self.attributes(outer_plane))),
                )
            }
            (402, 1 | 7 | 9 | 14 | 15) => {
                self.group(id, forced)?.map(|group| group.with_attributes(own))
            }
            (202..=230 | 404, _) if self.options.annotated => {
                Some(self.annotation(id, &own, forced)?.with_attributes(own))
            }
            (308 | 320, _) => self.definition_in_place(id)?.map(|shape| shape.with_attributes(own)),
            (184 | 408 | 412 | 414 | 420 | 430, _) => self.instance(id, own, forced)?,
            _ => match self.geometry(id, &own, forced)? {
                Some(shape) => Some(shape.with_attributes(own)),
                None => {
                    return Ok(Outcome::Skipped(ImportNoteKind::NotGeometry, "it is no geometry"));
                }
            },
        };

        Ok(match shape {
            Some(shape) => Outcome::Imported(shape),
            None => Outcome::Skipped(ImportNoteKind::NotGeometry, "nothing in it is imported"),
        })
    }

    /// The outcome for a type and form that may be geometry, but that no shape can stand for.
    fn skip_by_type(&self, type_and_form: (i32, i32)) -> Option<Outcome> {
        use ImportNoteKind::{Unbounded, Unsupported};
        let is_standard = self.model.catalog().standard(type_and_form).is_some();
        Some(match type_and_form {
            // A matrix that places nothing is no loss, whatever its form.
            (124, _) => return None,
            _ if !is_standard => Outcome::Skipped(Unsupported, NOT_STANDARD),
            // A ray or an endless line, a plane with no boundary, or an analytic plane, cylinder or
            // cone that is not under a face.
            (110, 1 | 2) | (108, 0) | (190..=194, _) => {
                Outcome::Skipped(Unbounded, "it is infinite")
            }
            (180 | 182, _) => Outcome::Skipped(Unsupported, "a Boolean tree is not evaluated"),
            (416, _) => Outcome::Skipped(Unsupported, "an external reference is not followed"),
            (125 | 134..=138, _) => {
                Outcome::Skipped(Unsupported, "flashes and finite elements have no shape")
            }
            _ => return None,
        })
    }

    /// Imports points, a curve or a body, with no attributes. Returns `None` for any other entity.
    ///
    /// It is kept out of line, so that its locals are not on the stack at every level of an
    /// assembly.
    #[inline(never)]
    fn geometry(
        &mut self,
        id: EntityId,
        own: &Attributes,
        forced: &Attributes,
    ) -> Result<Option<Shape>> {
        let (entity_type, form) = self.type_and_form(id)?;
        let shape = match (entity_type, form) {
            (116, _) => {
                let point: Point = self.get(id)?;
                Shape::point(self.final_placement(id)?.apply(point.position))
            }
            (132, _) => {
                let point: ConnectPoint = self.get(id)?;
                Shape::point(self.final_placement(id)?.apply(point.position))
            }
            (106, 1..=3) => self.point_set(id)?,
            (106, 20..=40) if self.options.annotated => self.strokes(id, form)?,
            // A boundary (141) that no face uses is a curve too.
            _ if entity_type == 141 || entities::Curve::iges_accepts(entity_type, form) => {
                let curve = self.curve_in_progress(id)?;
                self.free_curve(curve)?.into()
            }
            _ => {
                let Some(body) = self.body(id, own, forced)? else { return Ok(None) };
                body.require_finite()?;
                body.into()
            }
        };
        Ok(Some(shape))
    }

    /// Imports a face, a shell or a solid. Returns `None` for any other entity.
    fn body(
        &mut self,
        id: EntityId,
        own: &Attributes,
        forced: &Attributes,
    ) -> Result<Option<Body>> {
        let (entity_type, form) = self.type_and_form(id)?;
        let body = match entity_type {
            108 => self.bounded_plane(id, &[])?,
            _ if entities::Surface::iges_accepts(entity_type, form) => self.whole_surface(id)?,
            143 | 144 => self.trimmed_face(id)?,
            150..=168 => self.primitive(id)?,
            186 | 510 | 514 => {
                // The standard gives a B-rep solid, face or shell no color, so there is none for
                // the hierarchy to impose.
                let imposed = Imposed { color: false, ..self.imposed(id) };
                self.brep_body(id, &forced.inheriting(&imposed.forced_by(own)))?
            }
            _ => return Ok(None),
        };
        Ok(Some(body))
    }

    fn point_set(&mut self, id: EntityId) -> Result<Shape> {
        let set: PointSet = self.get(id)?;
        let placement = self.final_placement(id)?;
        let positions = set.points.positions().into_iter();
        Ok(Shape::group(positions.map(|position| Shape::point(placement.apply(position)))))
    }

    /// The lines that a centerline, a witness line or hatching (106, forms 20 to 40) draws. Each
    /// pair of points is one line, and a line of no length is left out.
    fn strokes(&mut self, id: EntityId, form: i32) -> Result<Shape> {
        let ends: Vec<[f64; 3]> = match form {
            20 | 21 => self.get::<Centerline>(id)?.points.positions(),
            // A witness line's first segment is the gap between it and the geometry.
            40 => self.get::<WitnessLine>(id)?.points.positions().into_iter().skip(1).collect(),
            _ => self.get::<SectionLines>(id)?.points.positions(),
        };

        let placement = self.final_placement(id)?;
        let (pairs, _) = ends.as_chunks();
        let lines = pairs.iter().filter_map(|&[start, end]| {
            Curve::line(placement.apply(start), placement.apply(end)).ok()
        });
        Ok(Shape::group(lines))
    }
}
