//! Groups, parts and instances, and their names, colors and levels.

use super::{Exporter, Mode};
use crate::entities::{
    DefinitionLevels, Entity, Group, GroupForm, HierarchyControl, Point, Subfigure,
    SubfigureInstance, Transform,
};
use crate::error::{EntityId, Error, Result};
use crate::math::Placement;
use crate::record::{CodeOrEntity, Color, Hierarchy, MAX_SECTION_LINES, Ref, too_many_lines};
use crate::shape::{Attributes, Content, Part, Shape};

pub(super) type PartKey = (*const Shape, Color, Vec<u32>);

/// What the shapes around one do to it.
#[derive(Clone, Default)]
pub(super) struct Context {
    /// What flattened instances do.
    placement: Placement,
    inherited: Attributes,
    forced: Attributes,
    /// A subfigure moves only its own members, so there it lists what a group would.
    in_part: bool,
}

impl Context {
    pub fn resolve(&self, own: &Attributes) -> Attributes {
        own.under(&self.inherited).overridden(&self.forced)
    }
}

/// Entities that were written, and the depth that a subfigure of them would have.
#[derive(Default)]
struct Written {
    ids: Vec<EntityId>,
    depth: u32,
}

impl Exporter<'_> {
    pub(super) fn root(&mut self, shape: &Shape) -> Result<EntityId> {
        let mut written = Written::default();
        self.shape(shape, &Context::default(), &mut written)?;
        written.ids.pop().ok_or_else(|| {
            Error::invalid("the shape is empty, and importers refuse an empty group")
        })
    }

    fn shape(&mut self, shape: &Shape, outer: &Context, out: &mut Written) -> Result<()> {
        let context = Context { inherited: outer.resolve(shape.attributes()), ..outer.clone() };
        let (attributes, mut inner) = (&context.inherited, Written::default());
        if let Content::Instance { part, placement } = shape.content() {
            let placement = placement.then(&outer.placement);
            if !self.options.flatten && placement.is_rigid() && placement.determinant() > 0.0 {
                return self.instance(part, placement, shape.attributes(), &context, out);
            }
        }
        let is_single = self.content(shape, &context, &mut inner)?;
        match inner.ids[..] {
            [] => {}
            [id] if is_single => {
                self.dress(id, attributes)?;
                out.ids.push(id);
            }
            _ if !outer.in_part => {
                let members = inner.ids.into_iter().map(Ref::<Entity>::new);
                let group = self
                    .model
                    .add(&Group::new(GroupForm::UnorderedWithoutBackPointers, members)?)?;
                self.dress(group.id(), attributes)?;
                out.ids.push(group.id());
            }
            _ if attributes.name.is_some() && attributes.name != outer.inherited.name => {
                let (definition, depth) = self.define(inner, attributes)?;
                let instance = self.place(definition, Placement::IDENTITY)?;
                self.dress(
                    instance,
                    &Attributes { name: attributes.name.clone(), ..Attributes::default() },
                )?;
                self.let_children_show(instance)?;
                out.ids.push(instance);
                out.depth = out.depth.max(depth + 1);
            }
            _ => {
                out.ids.append(&mut inner.ids);
                out.depth = out.depth.max(inner.depth);
            }
        }
        Ok(())
    }

    /// Writes what a shape holds, and says whether one entity of it may stand for the whole.
    fn content(&mut self, shape: &Shape, context: &Context, out: &mut Written) -> Result<bool> {
        match shape.content() {
            Content::Point(point) => {
                out.ids.push(self.model.add(&Point::new(context.placement.apply(*point)))?.id())
            }
            Content::Curve(curve) => {
                let written = self.free_curve(&curve.transformed(&context.placement));
                out.ids.push(written.map_err(in_shape("curve", shape.attributes()))?.id());
            }
            Content::Body(body) => {
                let moved = (context.placement != Placement::IDENTITY)
                    .then(|| body.transformed(&context.placement));
                let body = moved.as_ref().unwrap_or(body);
                self.tolerances.push(body.tolerance());
                if self.options.mode == Mode::BRep && !body.solids().is_empty() {
                    for solid in body.solids() {
                        let written = self.solid(body, solid, context);
                        out.ids.push(written.map_err(in_shape("solid", shape.attributes()))?);
                    }
                    return Ok(true);
                }
                for face in body.faces() {
                    let written = self.trimmed_surface(body, face, context);
                    out.ids.push(written.map_err(in_shape("face", shape.attributes()))?);
                }
                // A lone face may take the body's attributes, unless they would replace its own.
                let is_plain = |own: &Attributes| {
                    Attributes { source: own.source, ..Attributes::default() } == *own
                };
                return Ok(is_plain(&body.faces()[0].attributes) || is_plain(&context.inherited));
            }
            Content::Group(members) => {
                members.iter().try_for_each(|member| self.shape(member, context, out))?;
                return Ok(false);
            }
            Content::Instance { part, placement } => {
                if shape.size() > MAX_SECTION_LINES / 2 {
                    return Err(too_many_lines("Directory"));
                }
                let (placement, forced) =
                    (placement.then(&context.placement), context.forced.under(shape.attributes()));
                self.shape(part.shape(), &Context { placement, forced, ..context.clone() }, out)?;
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn instance(
        &mut self,
        part: &Part,
        placement: Placement,
        own: &Attributes,
        context: &Context,
        out: &mut Written,
    ) -> Result<()> {
        let forced = context.forced.under(own);
        // What the instance imposes is on the instance. Only the rest must be put on the part's faces.
        let color = if forced.color == Color::Unspecified {
            context.inherited.color
        } else {
            Color::Unspecified
        };
        let levels =
            if forced.levels.is_empty() { context.inherited.levels.clone() } else { Vec::new() };
        let inherited = Attributes { color, levels, ..Attributes::default() };
        let whole = part.shape().attributes().under(&inherited);
        let key = (std::ptr::from_ref(part.shape()), whole.color, whole.levels.clone());
        if !self.parts.contains_key(&key) {
            let (inside, mut members) = (
                Context { inherited: whole.clone(), in_part: true, ..Context::default() },
                Written::default(),
            );
            let is_single = self.content_or_instance(part.shape(), &inside, &mut members)?;
            if let (true, [only]) = (is_single, &members.ids[..]) {
                self.dress(*only, &whole)?;
            }
            let definition =
                (!members.ids.is_empty()).then(|| self.define(members, &whole)).transpose()?;
            self.parts.insert(key.clone(), definition);
        }
        let Some((definition, depth)) = self.parts[&key] else { return Ok(()) };
        let id = self.place(definition, placement)?;
        self.dress(id, &Attributes { name: own.name.clone(), ..forced.clone() })?;
        match [forced.color == Color::Unspecified, forced.levels.is_empty()] {
            [true, true] => self.let_children_show(id)?,
            [false, false] => {
                self.model.edit_directory(id, |entry| entry.set_hierarchy(Hierarchy::Parent))?
            }
            [color, level] => {
                let control = self.model.add(&HierarchyControl {
                    line_font: true,
                    view: true,
                    level,
                    blanked: true,
                    line_weight: true,
                    color,
                })?;
                self.model.attach_property(id, control.id())?;
                self.model
                    .edit_directory(id, |entry| entry.set_hierarchy(Hierarchy::ByProperty))?;
            }
        }
        out.ids.push(id);
        out.depth = out.depth.max(depth + 1);
        Ok(())
    }

    /// Even the identity is written, since importers expect one matrix for each instance.
    fn place(&mut self, definition: Ref<Subfigure>, placement: Placement) -> Result<EntityId> {
        let matrix = self.model.add(&Transform::new(placement.with_exact_quarter_turns())?)?;
        Ok(self.model.add(&SubfigureInstance::new(definition, Some(matrix)))?.id())
    }

    /// As [`Exporter::content`], but a part that is just an instance stays one.
    fn content_or_instance(
        &mut self,
        shape: &Shape,
        context: &Context,
        out: &mut Written,
    ) -> Result<bool> {
        match shape.content() {
            Content::Instance { .. } => self.shape(shape, context, out).map(|()| false),
            _ => self.content(shape, context, out),
        }
    }

    /// Writes a subfigure with a name that no other has, since importers tell parts apart by it.
    fn define(
        &mut self,
        members: Written,
        attributes: &Attributes,
    ) -> Result<(Ref<Subfigure>, u32)> {
        let wanted = attributes.name.as_deref().filter(|name| !name.is_empty()).unwrap_or("part");
        let numbered = (self.names.len() + 1..).map(|number| format!("{wanted} {number}"));
        let name = [wanted.to_owned()]
            .into_iter()
            .chain(numbered)
            .find(|name| !self.names.contains(name))
            .unwrap_or_default();
        let definition = self.model.add(&Subfigure::new(
            &name,
            members.depth,
            members.ids.into_iter().map(Ref::<Entity>::new),
        )?)?;
        self.dress(
            definition.id(),
            &Attributes { name: Some(name.clone()), ..attributes.clone() },
        )?;
        self.let_children_show(definition.id())?;
        self.names.insert(name);
        Ok((definition, members.depth))
    }

    pub(super) fn let_children_show(&mut self, id: EntityId) -> Result<()> {
        self.model.edit_directory(id, |entry| entry.set_hierarchy(Hierarchy::Children))
    }

    /// Gives an entity the attributes that are specified.
    pub(super) fn dress(&mut self, id: EntityId, attributes: &Attributes) -> Result<()> {
        if attributes.color != Color::Unspecified {
            self.model.set_own_color(id, attributes.color)?;
        }
        match &attributes.levels[..] {
            [] => {}
            [level] => self.model.set_own_level(id, *level)?,
            levels => {
                let list = self.model.add(&DefinitionLevels { levels: levels.to_vec() })?.id();
                self.model
                    .edit_directory(id, |entry| entry.set_level(CodeOrEntity::Entity(list)))?;
            }
        }
        attributes.name.iter().try_for_each(|name| self.model.set_name(id, name))
    }
}

/// Says in an error which shape it is about, by its name or by the entity that it came from.
fn in_shape<'a>(noun: &'a str, attributes: &'a Attributes) -> impl FnOnce(Error) -> Error + 'a {
    move |error| match (&attributes.name, attributes.source) {
        (_, Some(source)) => error.reworded(|fault| format!("a {noun} from {source}: {fault}")),
        (Some(name), None) => error.reworded(|fault| format!("a {noun} of {name:?}: {fault}")),
        (None, None) => error,
    }
}
