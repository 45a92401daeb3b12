//! What each entity becomes; groups, subfigures and instances.

use super::hierarchy::Imposed;
use super::{ImportNoteKind, Importer, require_sound};
use crate::entities::{self, ConnectPoint, Point, PointSet};
use crate::error::{EntityId, Error, Result};
use crate::layout::{Edge, IgesEntity, Link, Origin};
use crate::math::Placement;
use crate::record::Color;
use crate::shape::{Attributes, Body, Curve, Part, Shape};

pub(super) const NOT_STANDARD: &str = "its type and form are not in the standard";

type Skipped = (ImportNoteKind, &'static str);

impl<'m> Importer<'m> {
    pub(super) fn visible_shape(
        &mut self,
        id: EntityId,
        forced: &Attributes,
    ) -> Result<Option<Shape>> {
        if self.note_if_blanked(id) { Ok(None) } else { self.shape(id, forced) }
    }

    /// `forced` is what its parents impose. `None` comes with a note.
    pub(super) fn shape(&mut self, id: EntityId, forced: &Attributes) -> Result<Option<Shape>> {
        let outcome = self.inside(id, |importer| {
            let attributes = importer.attributes(id).overridden(forced);
            importer.spend(0)?;
            importer.dispatch(id, attributes, forced)?.map_or_else(
                |skipped| Ok(Err(skipped)),
                |shape| importer.within_limits(shape, 0).map(Ok),
            )
        });
        let Some(outcome) = self.or_note(id, ImportNoteKind::Faulty, outcome)? else {
            return Ok(None);
        };
        Ok(outcome.map_err(|(kind, reason)| self.note(id, kind, reason)).ok())
    }

    pub(super) fn attributes(&self, id: EntityId) -> Attributes {
        let (model, mut levels) = (self.model, self.model.levels(id));
        levels.retain(|&level| level != 0);
        let name = model.name(id).map(|name| name.replace(char::is_control, " "));
        let color = Some(model.color(id)).filter(|color| {
            color
                .to_rgb()
                .is_some_and(|rgb| rgb.percent().iter().all(|value| (0.0..=100.0).contains(value)))
        });
        Attributes { name, color: color.unwrap_or_default(), levels, source: Some(id) }
    }

    /// `slack` levels of the shape are no entity's.
    pub(super) fn within_limits(&self, shape: Shape, slack: usize) -> Result<Shape> {
        if shape.size() > self.model.placement_limit() {
            return Err(self.model.too_many_placements());
        }
        if shape.depth() > self.model.limits().depth + slack {
            return Err(self.model.too_deep("entities"));
        }
        Ok(shape)
    }

    fn dispatch(
        &mut self,
        id: EntityId,
        attributes: Attributes,
        forced: &Attributes,
    ) -> Result<Result<Shape, Skipped>> {
        const EMPTY: Skipped = (ImportNoteKind::NotGeometry, "nothing in it is imported");
        let (number, form) = self.type_and_form(id)?;
        let shape = match (number, form) {
            // A matrix that places nothing is no loss, whatever its form.
            _ if self.model.catalog().standard((number, form)).is_none() && number != 124 => {
                return Ok(Err((ImportNoteKind::Unsupported, NOT_STANDARD)));
            }
            (102, _) => return Ok(self.composite_shape(id, &attributes, forced)?.ok_or(EMPTY)),
            (110, 1 | 2) | (108, 0) | (190..=194, _) => {
                return Ok(Err((ImportNoteKind::Unbounded, "it is infinite")));
            }
            (180 | 182, _) => {
                return Ok(Err((ImportNoteKind::Unsupported, "a Boolean tree is not evaluated")));
            }
            (416, _) => {
                return Ok(Err((
                    ImportNoteKind::Unsupported,
                    "an external reference is not followed",
                )));
            }
            (125 | 134..=138, _) => {
                return Ok(Err((
                    ImportNoteKind::Unsupported,
                    "flashes and finite elements have no shape",
                )));
            }
            (402, 9) if self.is_plane_with_holes(id) => {
                let (body, parent) = self.plane_with_holes(id)?;
                return Ok(Ok(
                    Shape::from(body).with_attributes(attributes.under(&self.attributes(parent)))
                ));
            }
            (402, 1 | 7 | 9 | 14 | 15) => self.group(id, forced)?,
            (202..=230 | 404, _) if self.options.annotated => {
                Some(self.annotation(id, &attributes, forced)?)
            }
            (308 | 320, _) => match self.part(id)? {
                Some((part, placement)) if placement == Placement::IDENTITY => {
                    Some(part.shape().clone())
                }
                Some((part, placement)) => Some(self.instances(&part, &[placement])?),
                None => None,
            },
            (184 | 408 | 412 | 414 | 420 | 430, _) => {
                return Ok(self.instance(id, attributes, forced)?.ok_or(EMPTY));
            }
            _ => match self.geometry(id, &attributes, forced)? {
                Some(shape) => Some(shape),
                None => return Ok(Err((ImportNoteKind::NotGeometry, "it is no geometry"))),
            },
        };
        Ok(shape.map(|shape| shape.with_attributes(attributes)).ok_or(EMPTY))
    }

    /// Kept out of line, so that its locals are not on the stack at every level of an assembly.
    #[inline(never)]
    fn geometry(
        &mut self,
        id: EntityId,
        attributes: &Attributes,
        forced: &Attributes,
    ) -> Result<Option<Shape>> {
        let (number, form) = self.type_and_form(id)?;
        let points = |importer: &Self, points: Vec<[f64; 3]>| {
            let outward = importer.outward(id)?;
            Ok::<Vec<[f64; 3]>, Error>(
                points.into_iter().map(|point| outward.apply(point)).collect(),
            )
        };
        let body: Body = match (number, form) {
            (116, _) => {
                return self.get(id).and_then(|it: Point| {
                    Ok(Some(Shape::point(self.outward(id)?.apply(it.position))))
                });
            }
            (132, _) => {
                return self.get(id).and_then(|it: ConnectPoint| {
                    Ok(Some(Shape::point(self.outward(id)?.apply(it.position))))
                });
            }
            (106, 1..=3) => {
                let set: PointSet = self.get(id)?;
                return Ok(Some(Shape::group(
                    points(self, set.points.positions())?.into_iter().map(Shape::point),
                )));
            }
            (106, 20..=40) if self.options.annotated => {
                let ends = self.stroke_ends(id)?;
                let strokes = points(self, ends)?;
                let lines = strokes
                    .as_chunks()
                    .0
                    .iter()
                    .filter_map(|&[start, end]| Curve::line(start, end).ok());
                return Ok(Some(Shape::group(lines)));
            }
            _ if number == 141 || entities::Curve::iges_accepts(number, form) => {
                let curve = self.own_curve(id)?;
                return self.free_curve(curve).map(|curve| Some(curve.into()));
            }
            (108, _) => self.bounded_plane(id, &[])?,
            _ if entities::Surface::iges_accepts(number, form) => self.whole_surface(id)?,
            (143 | 144, _) => self.trimmed_face(id)?,
            (150..=168, _) => self.primitive(id)?,
            (186 | 510 | 514, _) => {
                // The standard gives these no color, so there is none for the hierarchy to impose.
                let imposed = Imposed { color: false, ..self.imposed(id) }.of(attributes);
                self.topology(id, &forced.under(&imposed))?
            }
            _ => return Ok(None),
        };
        body.require_finite().map(|()| Some(body.into()))
    }

    /// The pointers of an entity that lists others. One that does not fit its layout has lost them.
    pub(super) fn listed_edges(&mut self, id: EntityId) -> Result<&'m [Edge]> {
        if self.model.catalog().tail(self.model.record(id)?, self.graph.len()).is_none() {
            return Err(Error::mismatch("its list of members does not fit its record"));
        }
        let edges = self.graph.edges(self.model.index(id)?);
        self.spend(edges.len())?;
        Ok(edges)
    }

    /// The members of a group or subfigure.
    fn members(&mut self, id: EntityId) -> Result<Vec<EntityId>> {
        for edge in self.listed_edges(id)? {
            let is_listed = matches!(edge.origin, Origin::Parameter(_));
            if is_listed && self.model.directory(edge.target).is_none() {
                let message = format!("its member {} is missing", edge.target);
                self.note(id, ImportNoteKind::Faulty, message);
            }
        }
        Ok(self.graph.members(id))
    }

    fn group(&mut self, id: EntityId, forced: &Attributes) -> Result<Option<Shape>> {
        let mut shapes = Vec::new();
        for member in self.members(id)? {
            // A subfigure's member is only where the instances put it, whoever else lists it.
            let mut parents = self.graph.inward(self.model.index(member)?);
            let is_held = parents.any(|(parent, edge)| {
                edge.link == Link::Physical
                    && matches!(self.graph.type_and_form(parent).0, 184 | 308 | 320)
            });
            if !is_held && (self.open.contains(&member) || self.grouped.insert(member)) {
                shapes.extend(self.visible_shape(member, forced)?);
            }
        }
        Ok((!shapes.is_empty()).then(|| Shape::group(shapes)))
    }

    /// An entity as a part, and what is done to it before an instance places it.
    fn part(&mut self, id: EntityId) -> Result<Option<(Part, Placement)>> {
        let is_definition = matches!(self.type_and_form(id)?.0, 308 | 320);
        if !self.parts.contains_key(&id) {
            let outer = std::mem::take(&mut self.grouped);
            let shape = match is_definition {
                true if self.open.last() == Some(&id) => self.definition(id),
                true => self.inside(id, |importer| importer.definition(id)),
                false => self.shape(id, &Attributes::default()),
            };
            self.grouped = outer;
            self.parts.insert(id, shape?.map(Part::new));
        }
        let placement = if is_definition { self.placement(id)? } else { Placement::IDENTITY };
        Ok(self.parts[&id].clone().map(|part| (part, placement)))
    }

    fn definition(&mut self, id: EntityId) -> Result<Option<Shape>> {
        let (attributes, imposed, mut shapes) = (self.attributes(id), self.imposed(id), Vec::new());
        let forced = imposed.of(&attributes);
        for member in self.members(id)? {
            shapes.extend(if imposed.blank {
                self.shape(member, &forced)
            } else {
                self.visible_shape(member, &forced)
            }?);
        }
        Ok((!shapes.is_empty()).then(|| Shape::group(shapes).with_attributes(attributes)))
    }

    /// The part at each of `placements`, which are in the file's unit.
    pub(super) fn instances(&self, part: &Part, placements: &[Placement]) -> Result<Shape> {
        if placements.len().saturating_mul(part.shape().size()) > self.model.placement_limit() {
            return Err(self.model.too_many_placements());
        }
        let instance = |placement: &Placement| {
            let [x, y, z, offset] = require_sound(*placement)?.axes();
            Ok(part.instance(Placement::from_axes([x, y, z, offset * self.scale])))
        };
        match placements {
            [only] => instance(only),
            _ => placements.iter().map(instance).collect::<Result<Vec<Shape>>>().map(Shape::group),
        }
    }

    /// An instance, an array or a solid assembly.
    fn instance(
        &mut self,
        id: EntityId,
        own: Attributes,
        forced: &Attributes,
    ) -> Result<Option<Shape>> {
        let (graph, index) = (self.graph, self.model.index(id)?);
        let imposed = forced.under(&self.imposed(id).of(&own));
        let (mut shapes, mut fallback) = (Vec::new(), own.clone());
        let defers_blank_status = self.defers_blank_status(id);
        self.members(id)?;
        for edge in graph.edges(index).iter().filter(|edge| graph.is_membership(index, edge)) {
            let Origin::Parameter(at) = edge.origin else { continue };
            // Writers blank a subfigure so that only its instances show, whatever the hierarchy.
            let is_shown_anyway = self.model.is_visible(id)
                && matches!(self.type_and_form(edge.target)?.0, 308 | 320);
            if defers_blank_status && !is_shown_anyway && self.note_if_blanked(edge.target) {
                continue;
            }
            let Some((part, first)) = self.part(edge.target)? else { continue };
            let placements = self.model.child_placements(id, at)?;
            self.spend(placements.len())?;
            let placements: Vec<Placement> =
                placements.iter().map(|placement| first.then(placement)).collect();
            let instances = placements.chunks(1).map(|placement| self.instances(&part, placement));
            shapes.extend(instances.collect::<Result<Vec<Shape>>>()?);
            let shown = part.shape().attributes();
            fallback.color =
                if shown.color == Color::Unspecified { fallback.color } else { imposed.color };
            fallback.levels =
                if shown.levels.is_empty() { fallback.levels } else { imposed.levels.clone() };
        }
        // An instance's attributes override its part's. Those that only fill in need a group around it.
        let is_lone = shapes.len() == 1
            && (fallback.color, &fallback.levels) == (imposed.color, &imposed.levels);
        let imposed = Attributes { source: Some(id), ..imposed };
        if let (true, Some(shape)) = (is_lone, shapes.first()) {
            return Ok(Some(
                shape.clone().with_attributes(Attributes { name: own.name, ..imposed }),
            ));
        }
        let shapes = shapes.into_iter().map(|shape| shape.with_attributes(imposed.clone()));
        Ok((shapes.len() > 0).then(|| Shape::group(shapes).with_attributes(own)))
    }
}
