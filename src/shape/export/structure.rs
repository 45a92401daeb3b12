//! Walks the tree of shapes, and groups the entities that each shape becomes.

use super::{Exporter, Holder, Mode, is_rigid_motion};
use crate::entities::{Entity, Group, GroupForm, Point};
use crate::error::{EntityId, Error, Result};
use crate::math::Placement;
use crate::record::{MAX_SECTION_LINES, Ref, too_many_lines};
use crate::shape::{Attributes, Body, Content, Shape};

/// The most entities that a file can hold, since each takes two lines of the Directory section.
const MAX_ENTITIES: usize = MAX_SECTION_LINES / 2;

/// The combined effect of the groups and instances above a place in the tree.
#[derive(Clone, Default)]
pub(super) struct Context {
    /// The placement of the instances that are written as copies. It is applied to the geometry.
    pub placement: Placement,
    /// The attributes of the nearest shape. Its color and levels fill in what a child lacks.
    pub inherited: Attributes,
    /// The color and levels that the copied instances impose, whatever a child has.
    pub forced: Attributes,
    /// Whether this is inside a subfigure. A subfigure moves only its own members, so there it
    /// must list the entities that a group would list elsewhere.
    pub in_part: bool,
}

impl Context {
    /// The attributes to write for a shape or a face that has `own`.
    pub fn resolve(&self, own: &Attributes) -> Attributes {
        own.inheriting(&self.inherited).overridden_by(&self.forced)
    }
}

/// Entities that have been written, and are to be members of a group or a subfigure.
#[derive(Default)]
pub(super) struct Members {
    pub ids: Vec<EntityId>,
    /// How deeply subfigures are nested in them. A subfigure (308) has to state that.
    pub depth: u32,
}

/// When the entities of a shape's content need a container to stand for the shape.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grouping {
    /// A single entity can stand for the shape, and take its attributes.
    IfSeveral,
    /// Even a single entity needs one, because it stands for a member or a face of the shape.
    Always,
}

impl Exporter<'_> {
    /// Writes a whole shape, and returns the entity that stands for it.
    pub(super) fn write_root(&mut self, shape: &Shape, holder: Holder) -> Result<EntityId> {
        let mut written = Members::default();
        let context = Context { in_part: holder == Holder::Subfigure, ..Context::default() };
        self.write_shape(shape, &context, &mut written)?;

        // In a subfigure, an unnamed group has added all of its members.
        if written.ids.len() > 1 {
            let members = std::mem::take(&mut written);
            self.write_group_as_subfigure(members, shape.attributes(), &mut written)?;
        }
        written.ids.pop().ok_or_else(|| {
            Error::invalid("the shape is empty, and importers refuse an empty group")
        })
    }

    /// Writes a shape, and adds the entity that stands for it to `out`. An empty shape adds none,
    /// and an unnamed group in a part adds all of its members.
    pub(super) fn write_shape(
        &mut self,
        shape: &Shape,
        outer: &Context,
        out: &mut Members,
    ) -> Result<()> {
        let context = Context { inherited: outer.resolve(shape.attributes()), ..outer.clone() };
        if let Content::Instance { part, placement } = shape.content() {
            let placement = placement.then(&outer.placement);
            if !self.options.flatten && is_rigid_motion(&placement) {
                return self.write_instance(part, placement, shape.attributes(), &context, out);
            }
        }

        let mut members = Members::default();
        let grouping = self.write_content(shape, &context, &mut members)?;

        let attributes = &context.inherited;
        let has_new_name = attributes.name.is_some() && attributes.name != outer.inherited.name;
        match members.ids[..] {
            [] => {}
            [only] if grouping == Grouping::IfSeveral => {
                self.set_attributes(only, attributes)?;
                out.ids.push(only);
            }
            _ if !outer.in_part => out.ids.push(self.write_group(members, attributes)?),
            _ if has_new_name => self.write_group_as_subfigure(members, attributes, out)?,
            _ => {
                out.ids.append(&mut members.ids);
                out.depth = out.depth.max(members.depth);
            }
        }
        Ok(())
    }

    fn write_group(&mut self, members: Members, attributes: &Attributes) -> Result<EntityId> {
        let members = members.ids.into_iter().map(Ref::<Entity>::new);
        let group = Group::new(GroupForm::UnorderedWithoutBackPointers, members)?;
        let id = self.model.add(&group)?.id();
        self.set_attributes(id, attributes)?;
        Ok(id)
    }

    /// Writes what a shape holds, and adds those entities to `out`. An instance is written as a
    /// copy of its part.
    pub(super) fn write_content(
        &mut self,
        shape: &Shape,
        context: &Context,
        out: &mut Members,
    ) -> Result<Grouping> {
        match shape.content() {
            Content::Point(position) => {
                let point = Point::new(context.placement.apply(*position));
                out.ids.push(self.model.add(&point)?.id());
                Ok(Grouping::IfSeveral)
            }
            Content::Curve(curve) => {
                let written = self.write_free_curve(&curve.transformed(&context.placement));
                out.ids.push(written.map_err(|error| with_shape(error, "curve", shape))?.id());
                Ok(Grouping::IfSeveral)
            }
            Content::Body(body) if context.placement == Placement::IDENTITY => {
                self.write_body(shape, body, context, out)
            }
            Content::Body(body) => {
                self.write_body(shape, &body.transformed(&context.placement), context, out)
            }
            Content::Group(members) => {
                for member in members {
                    self.write_shape(member, context, out)?;
                }
                Ok(Grouping::Always)
            }
            Content::Instance { part, placement } => {
                // Nested copies multiply, so refuse early what no file could hold.
                if shape.size() > MAX_ENTITIES {
                    return Err(too_many_lines("Directory"));
                }
                let copy_context = Context {
                    placement: placement.then(&context.placement),
                    forced: context.forced.inheriting(shape.attributes()),
                    ..context.clone()
                };
                self.write_shape(part.shape(), &copy_context, out)?;
                Ok(Grouping::Always)
            }
        }
    }

    /// Writes the body of `shape`, which has been placed already, as solids, a shell or faces.
    fn write_body(
        &mut self,
        shape: &Shape,
        body: &Body,
        context: &Context,
        out: &mut Members,
    ) -> Result<Grouping> {
        let Some(first_face) = body.faces().first() else { return Ok(Grouping::IfSeveral) };
        self.tolerances.push(body.tolerance());

        if self.options.mode == Mode::BRep && !body.solids().is_empty() {
            for solid in body.solids() {
                let written = self.write_solid(body, solid, context);
                out.ids.push(written.map_err(|error| with_shape(error, "solid", shape))?);
            }
            return Ok(Grouping::IfSeveral);
        }

        if self.options.mode == Mode::BRep && body.is_sewn && body.faces().len() > 1 {
            let written = self.write_open_shell(body, context);
            out.ids.push(written.map_err(|error| with_shape(error, "shell", shape))?);
            return Ok(Grouping::IfSeveral);
        }

        for face in body.faces() {
            let written = self.write_trimmed_surface(body, face, context);
            out.ids.push(written.map_err(|error| with_shape(error, "face", shape))?);
        }
        // A single face may take the body's attributes, unless they could replace its own.
        if is_unspecified(&first_face.attributes) || is_unspecified(&context.inherited) {
            Ok(Grouping::IfSeveral)
        } else {
            Ok(Grouping::Always)
        }
    }
}

/// Whether there is no name, color or level to write.
fn is_unspecified(attributes: &Attributes) -> bool {
    *attributes == Attributes { source: attributes.source, ..Attributes::default() }
}

/// Makes an error say which shape it is about, by the entity that the shape came from or else by
/// its name. `noun` is the piece of the shape that failed.
fn with_shape(error: Error, noun: &str, shape: &Shape) -> Error {
    let attributes = shape.attributes();
    if let Some(source) = attributes.source {
        error.reworded(|cause| format!("a {noun} from {source}: {cause}"))
    } else if let Some(name) = &attributes.name {
        error.reworded(|cause| format!("a {noun} of {name:?}: {cause}"))
    } else {
        error
    }
}
