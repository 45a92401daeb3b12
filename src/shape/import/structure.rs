//! Imports groups, subfigure definitions, and the entities that make instances of parts.

use super::{ImportNoteKind, Importer, require_invertible};
use crate::error::{EntityId, Error, Result};
use crate::layout::{GraphEdge, Origin};
use crate::math::Placement;
use crate::record::Color;
use crate::shape::{Attributes, Part, Shape};

/// A part, and the placement that acts on it before that of any instance.
struct PlacedPart {
    part: Part,
    placement: Placement,
}

impl<'m> Importer<'m> {
    /// The pointers of an entity that lists others. It is an error if the record does not fit its
    /// layout, because its members are then unknown.
    pub(super) fn listed_edges(&mut self, id: EntityId) -> Result<&'m [GraphEdge]> {
        let record = self.model.record(id)?;
        if self.model.catalog().tail(record, self.graph.len()).is_none() {
            return Err(Error::mismatch("its list of members does not fit its record"));
        }

        let edges = self.graph.edges(self.model.index(id)?);
        self.charge(edges.len())?;
        Ok(edges)
    }

    /// Adds a note for each entity that `id` lists and the file does not have.
    fn note_missing_members(&mut self, id: EntityId) -> Result<()> {
        for edge in self.listed_edges(id)? {
            let is_listed = matches!(edge.origin, Origin::Parameter(_));
            if is_listed && self.model.directory(edge.target).is_none() {
                let message = format!("its member {} is missing", edge.target);
                self.note(id, ImportNoteKind::Faulty, message);
            }
        }
        Ok(())
    }

    /// Imports a group (402), or returns `None` if no member is left. An entity that several groups
    /// list goes to the first.
    pub(super) fn group(&mut self, id: EntityId, forced: &Attributes) -> Result<Option<Shape>> {
        self.note_missing_members(id)?;

        let mut shapes = Vec::new();
        for member in self.graph.members(id) {
            // A part's member is only where the instances put it, whoever else lists it.
            if self.graph.belongs_to_part(self.model.index(member)?) {
                continue;
            }
            // A member that is in progress closes a cycle. Importing it gives the note for that.
            if self.in_progress.contains(&member) || self.claimed.insert(member) {
                shapes.extend(self.visible_shape(member, forced)?);
            }
        }
        Ok(group_unless_empty(shapes))
    }

    /// Whether the entity is the definition of a subfigure (308) or of a network subfigure (320).
    fn is_definition(&self, id: EntityId) -> Result<bool> {
        Ok(matches!(self.type_and_form(id)?.0, 308 | 320))
    }

    /// Imports a definition that is reached without an instance, such as one that is a root.
    pub(super) fn definition_in_place(&mut self, id: EntityId) -> Result<Option<Shape>> {
        let Some(PlacedPart { part, placement }) = self.part(id)? else { return Ok(None) };
        if placement == Placement::IDENTITY {
            return Ok(Some(part.shape().clone()));
        }
        self.place_part(&part, &[placement]).map(Some)
    }

    /// Any entity as a part, which is imported on first use. It is `None` if it has no geometry.
    fn part(&mut self, id: EntityId) -> Result<Option<PlacedPart>> {
        let is_definition = self.is_definition(id)?;
        if !self.parts.contains_key(&id) {
            // A part must be the same wherever it is used, so its groups start with no claims.
            let outer_claims = std::mem::take(&mut self.claimed);
            let shape = if !is_definition {
                self.shape(id, &Attributes::default())
            } else if self.in_progress.last() == Some(&id) {
                self.definition(id)
            } else {
                self.with_in_progress(id, |importer| importer.definition(id))
            };
            self.claimed = outer_claims;
            self.parts.insert(id, shape?.map(Part::new));
        }

        // Any other entity has applied its own matrix already.
        let placement = if is_definition { self.placement(id)? } else { Placement::IDENTITY };
        Ok(self.parts[&id].clone().map(|part| PlacedPart { part, placement }))
    }

    /// The group of a definition's members, without its matrix.
    fn definition(&mut self, id: EntityId) -> Result<Option<Shape>> {
        let own = self.attributes(id);
        let imposed = self.imposed(id);
        let forced = imposed.forced_by(&own);
        self.note_missing_members(id)?;

        let mut shapes = Vec::new();
        for member in self.graph.members(id) {
            let shape = if imposed.blank {
                self.shape(member, &forced)?
            } else {
                self.visible_shape(member, &forced)?
            };
            shapes.extend(shape);
        }
        Ok(group_unless_empty(shapes).map(|group| group.with_attributes(own)))
    }

    /// One instance of the part, or a group of them if there is not exactly one placement. The
    /// placements are in the file's unit.
    pub(super) fn place_part(&self, part: &Part, placements: &[Placement]) -> Result<Shape> {
        if placements.len().saturating_mul(part.shape().size()) > self.model.placement_limit() {
            return Err(self.model.too_many_placements_error());
        }

        // The part is in the unit of the shapes already, so only the translation is scaled.
        let instance = |placement: &Placement| {
            require_invertible(placement)?;
            let [x, y, z, translation] = placement.axes();
            Ok(part.instance(Placement::from_axes([x, y, z, translation * self.scale])))
        };
        match placements {
            [only] => instance(only),
            _ => Ok(Shape::group(placements.iter().map(instance).collect::<Result<Vec<_>>>()?)),
        }
    }

    /// Imports an instance (408, 420, 430), an array (412, 414) or a solid assembly (184). Returns
    /// `None` if it shows nothing.
    pub(super) fn instance(
        &mut self,
        id: EntityId,
        own: Attributes,
        forced: &Attributes,
    ) -> Result<Option<Shape>> {
        let graph = self.graph;
        let index = self.model.index(id)?;
        let forced = forced.inheriting(&self.imposed(id).forced_by(&own));
        let defers_blank_status = self.defers_blank_status(id);
        self.note_missing_members(id)?;

        let mut instances = Instances::default();
        for edge in graph.edges(index).iter().filter(|edge| graph.is_membership(index, edge)) {
            let Origin::Parameter(parameter) = edge.origin else { continue };
            // Writers blank a subfigure so that only its instances show, whatever the hierarchy.
            let is_shown_anyway = self.model.is_visible(id) && self.is_definition(edge.target)?;
            if defers_blank_status && !is_shown_anyway && self.note_if_blanked(edge.target) {
                continue;
            }
            let Some(child) = self.part(edge.target)? else { continue };

            let placements = self.model.child_placements(id, parameter)?;
            self.charge(placements.len())?;
            for placement in &placements {
                let placement = child.placement.then(placement);
                instances.shapes.push(self.place_part(&child.part, &[placement])?);
            }

            let part_attributes = child.part.shape().attributes();
            instances.has_part_with_color |= part_attributes.color != Color::Unspecified;
            instances.has_part_with_levels |= !part_attributes.levels.is_empty();
        }
        Ok(instances.into_shape(own, Attributes { source: Some(id), ..forced }))
    }
}

/// The instances that one entity makes, and what their parts have of their own.
#[derive(Default)]
struct Instances {
    shapes: Vec<Shape>,
    has_part_with_color: bool,
    has_part_with_levels: bool,
}

impl Instances {
    /// Makes one shape for an entity that has the attributes `own`, and imposes `forced`.
    ///
    /// The attributes of an instance override those of its part, so an instance gets only `forced`.
    /// The rest of `own` may only fill in what the part lacks, and goes on a group around the
    /// instances. A single instance needs no group if there is nothing to fill in.
    fn into_shape(self, own: Attributes, forced: Attributes) -> Option<Shape> {
        let fills_in_color = own.color != forced.color && !self.has_part_with_color;
        let fills_in_levels = own.levels != forced.levels && !self.has_part_with_levels;

        match &self.shapes[..] {
            [] => None,
            [only] if !fills_in_color && !fills_in_levels => {
                Some(only.clone().with_attributes(Attributes { name: own.name, ..forced }))
            }
            _ => {
                let with_forced = |shape: Shape| shape.with_attributes(forced.clone());
                Some(Shape::group(self.shapes.into_iter().map(with_forced)).with_attributes(own))
            }
        }
    }
}

fn group_unless_empty(shapes: Vec<Shape>) -> Option<Shape> {
    if shapes.is_empty() { None } else { Some(Shape::group(shapes)) }
}
