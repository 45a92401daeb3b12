//! Composite curves, member by member, so that one member costs only itself.

use super::{ImportNoteKind, Importer};
use crate::error::{EntityId, Error, Result};
use crate::layout::Origin;
use crate::math::Placement;
use crate::shape::{Attributes, Curve, Shape};

/// Members in a row that are all there, and are shown alike.
struct Run {
    segments: Vec<Curve>,
    attributes: Attributes,
}

impl Importer<'_> {
    /// A composite curve that stands on its own. It is one curve, or a group of several where a
    /// member is missing or the members differ in color or level. `None` if no member is left.
    pub(super) fn composite_shape(
        &mut self,
        id: EntityId,
        own: &Attributes,
        forced: &Attributes,
    ) -> Result<Option<Shape>> {
        let imposed = self.imposed(id);
        let mut runs: Vec<Run> = Vec::new();
        let mut is_interrupted = true;

        for member in self.curve_members(id)? {
            let is_shown = imposed.blank || !self.note_if_blanked(member);
            let curve = if is_shown { self.member_curve(id, member)? } else { None };
            let Some(curve) = curve else {
                is_interrupted = true;
                continue;
            };
            let shown = imposed.leaves_to(self.attributes(member)).under(own).overridden(forced);
            match runs.last_mut() {
                Some(run) if !is_interrupted && run.attributes.look_alike(&shown) => {
                    run.segments.push(curve);
                }
                _ => runs.push(Run { segments: vec![curve], attributes: shown }),
            }
            is_interrupted = false;
        }

        let placement = self.placement(id)?;
        let mut shapes = Vec::new();
        for Run { segments, attributes } in runs {
            let curve = self.free_curve(Curve::chain(segments).transformed(&placement))?;
            let attributes = Attributes { name: None, source: Some(id), ..attributes };
            shapes.push(Shape::from(curve).with_attributes(attributes));
        }
        if let [only] = &mut shapes[..] {
            only.attributes_mut().name.clone_from(&own.name);
            return Ok(shapes.pop());
        }
        Ok((!shapes.is_empty()).then(|| Shape::group(shapes).with_attributes(own.clone())))
    }

    /// The usable members of a boundary's curve, with a note on `face` for each of the others.
    /// The builder closes the gaps that they leave.
    pub(super) fn usable_segments(&mut self, face: EntityId, id: EntityId) -> Result<Vec<Curve>> {
        if self.type_and_form(id)?.0 != 102 {
            return self.curve(id).map(|curve| vec![curve]);
        }
        let placement = self.placement(id)?;
        let mut segments = Vec::new();
        let mut faults = Vec::new();
        for member in self.curve_members(id)? {
            match self.curve(member) {
                Ok(curve) => segments.push(curve.transformed(&placement)),
                Err(error) => faults.push(self.unless_limit(error)?),
            }
        }

        let Some(fault) = faults.into_iter().next() else { return Ok(segments) };
        if segments.is_empty() {
            return Err(fault);
        }
        let message = format!("a part of its boundary was replaced by a straight line: {fault}");
        self.note(face, ImportNoteKind::WideGap, message);
        Ok(segments)
    }

    /// A curve in the file's unit, as it stands among the shapes.
    pub(super) fn free_curve(&self, curve: Curve) -> Result<Curve> {
        let curve = curve.transformed(&Placement::scaling(self.scale));
        let pieces = if self.options.split { curve.smooth_pieces() } else { Vec::new() };
        let curve = if pieces.len() > 1 { Curve::chain(pieces) } else { curve };
        curve.require_finite().map(|()| curve)
    }

    /// What a composite lists, whatever each is, but for points and Null entities.
    fn curve_members(&mut self, id: EntityId) -> Result<Vec<EntityId>> {
        let edges = self.listed_edges(id)?;
        let listed = edges.iter().filter(|edge| matches!(edge.origin, Origin::Parameter(_)));
        let is_point =
            |member: EntityId| matches!(self.type_and_form(member), Ok((0 | 116 | 132, _)));
        let members: Vec<EntityId> =
            listed.map(|edge| edge.target).filter(|&member| !is_point(member)).collect();
        if members.is_empty() { Err(Error::mismatch("it has no segment")) } else { Ok(members) }
    }

    /// `None` comes with a note.
    fn member_curve(&mut self, composite: EntityId, member: EntityId) -> Result<Option<Curve>> {
        let Ok(type_and_form) = self.type_and_form(member) else {
            self.note(composite, ImportNoteKind::Faulty, format!("its member {member} is missing"));
            return Ok(None);
        };
        if self.model.catalog().standard(type_and_form).is_none() {
            self.note(member, ImportNoteKind::Unsupported, super::structure::NOT_STANDARD);
            return Ok(None);
        }
        let outcome = self.curve(member);
        self.or_note(member, ImportNoteKind::Faulty, outcome)
    }
}
