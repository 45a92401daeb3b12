//! Imports a composite curve (102) member by member, so that a bad member does not lose the rest.

use super::curves::{is_point_or_null, no_segment};
use super::dispatch::NOT_STANDARD;
use super::{ImportNoteKind, Importer};
use crate::error::{EntityId, Result};
use crate::layout::Origin;
use crate::shape::{Attributes, Curve, Shape};

/// Consecutive members that were all imported, and have the same color and levels.
struct Run {
    segments: Vec<Curve>,
    attributes: Attributes,
}

impl Importer<'_> {
    /// Imports a composite curve as a shape of its own. That is one curve, or a group of several if
    /// a member is left out or the members differ in color or level. Returns `None` if no member is
    /// left.
    pub(super) fn composite_shape(
        &mut self,
        id: EntityId,
        own: &Attributes,
        forced: &Attributes,
    ) -> Result<Option<Shape>> {
        let runs = self.runs(id, own, forced)?;

        let placement = self.placement(id)?;
        let mut shapes = Vec::new();
        for Run { segments, attributes } in runs {
            let curve =
                self.free_curve(Curve::composite_unchecked(segments).transformed(&placement))?;
            let attributes = Attributes { name: None, source: Some(id), ..attributes };
            shapes.push(Shape::from(curve).with_attributes(attributes));
        }

        Ok(match &mut shapes[..] {
            [] => None,
            [only] => {
                only.attributes_mut().name.clone_from(&own.name);
                shapes.pop()
            }
            _ => Some(Shape::group(shapes).with_attributes(own.clone())),
        })
    }

    fn runs(&mut self, id: EntityId, own: &Attributes, forced: &Attributes) -> Result<Vec<Run>> {
        let imposed = self.imposed(id);
        let mut runs: Vec<Run> = Vec::new();
        let mut follows_gap = false;

        for member in self.curve_members(id)? {
            let is_shown = imposed.blank || !self.note_if_blanked(member);
            let curve = if is_shown { self.member_curve(id, member)? } else { None };
            let Some(curve) = curve else {
                follows_gap = true;
                continue;
            };

            let attributes =
                imposed.kept_by(self.attributes(member)).inheriting(own).overridden_by(forced);
            match runs.last_mut() {
                Some(run)
                    if !follows_gap && run.attributes.has_same_color_and_levels(&attributes) =>
                {
                    run.segments.push(curve);
                }
                _ => runs.push(Run { segments: vec![curve], attributes }),
            }
            follows_gap = false;
        }
        Ok(runs)
    }

    /// Imports the curve `id` of a face's boundary. If it is a composite, invalid members are left
    /// out, with one note on `face` for the first of them. The builder closes the gaps that they
    /// leave. It is an error if no member is valid.
    pub(super) fn usable_segments(&mut self, face: EntityId, id: EntityId) -> Result<Vec<Curve>> {
        if self.type_and_form(id)?.0 != 102 {
            return Ok(vec![self.curve(id)?]);
        }

        let placement = self.placement(id)?;
        let mut segments = Vec::new();
        let mut first_error = None;
        for member in self.curve_members(id)? {
            match self.curve(member) {
                Ok(curve) => segments.push(curve.transformed(&placement)),
                Err(error) => {
                    let error = self.recoverable(error)?;
                    first_error.get_or_insert(error);
                }
            }
        }

        if let Some(error) = first_error {
            if segments.is_empty() {
                return Err(error);
            }
            let message =
                format!("a part of its boundary was replaced by a straight line: {error}");
            self.note(face, ImportNoteKind::WideGap, message);
        }
        Ok(segments)
    }

    /// The entities that a composite lists, except points and Null entities. They may be missing
    /// from the file, or not be curves. It is an error if there are none.
    fn curve_members(&mut self, id: EntityId) -> Result<Vec<EntityId>> {
        let mut members = Vec::new();
        for edge in self.listed_edges(id)? {
            if !matches!(edge.origin, Origin::Parameter(_)) {
                continue;
            }
            let target_type = self.type_and_form(edge.target);
            if !target_type.is_ok_and(|(entity_type, _)| is_point_or_null(entity_type)) {
                members.push(edge.target);
            }
        }
        if members.is_empty() { Err(no_segment()) } else { Ok(members) }
    }

    /// Imports one member. If it is missing or invalid, this adds a note and returns `None`.
    fn member_curve(&mut self, composite: EntityId, member: EntityId) -> Result<Option<Curve>> {
        let Ok(type_and_form) = self.type_and_form(member) else {
            self.note(composite, ImportNoteKind::Faulty, format!("its member {member} is missing"));
            return Ok(None);
        };
        if self.model.catalog().standard(type_and_form).is_none() {
            self.note(member, ImportNoteKind::Unsupported, NOT_STANDARD);
            return Ok(None);
        }

        let result = self.curve(member);
        self.or_note(member, ImportNoteKind::Faulty, result)
    }
}
