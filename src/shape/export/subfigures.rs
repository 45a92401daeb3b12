//! Writes parts as subfigure definitions (308), and their instances as subfigure instances (408).

use super::Exporter;
use super::structure::{Context, Grouping, Members};
use crate::entities::{Entity, Subfigure, SubfigureInstance, Transform};
use crate::error::{EntityId, Result};
use crate::math::Placement;
use crate::record::{Color, Ref};
use crate::shape::{Attributes, Content, Part, Shape};

/// What instances must have in common to share a subfigure. The color and levels that a part
/// inherits are written on its members, so it needs a subfigure for each combination of them.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct PartKey {
    shape: *const Shape,
    color: Color,
    levels: Vec<u32>,
}

/// A subfigure that has been written.
#[derive(Clone, Copy)]
pub(super) struct Definition {
    subfigure: Ref<Subfigure>,
    /// How deeply other subfigures are nested in it.
    depth: u32,
}

impl Members {
    fn push_instance(&mut self, instance: EntityId, definition: Definition) {
        self.ids.push(instance);
        self.depth = self.depth.max(definition.depth + 1);
    }
}

impl Exporter<'_> {
    /// Writes an instance that has the attributes `own`, and adds it to `out`. An instance of an
    /// empty part is left out.
    pub(super) fn write_instance(
        &mut self,
        part: &Part,
        placement: Placement,
        own: &Attributes,
        context: &Context,
        out: &mut Members,
    ) -> Result<()> {
        // What the instance imposes is written on the instance. Only the rest of what it inherits
        // has to be written on the part's members.
        let forced = context.forced.inheriting(own);
        let inherited = not_forced(&context.inherited, &forced);
        let part_attributes = part.shape().attributes().inheriting(&inherited);
        let Some(definition) = self.definition_of(part, &part_attributes)? else { return Ok(()) };

        let instance = self.write_placed(definition, placement)?;
        self.set_attributes(instance, &Attributes { name: own.name.clone(), ..forced.clone() })?;
        self.impose_on_children(instance, &forced)?;
        out.push_instance(instance, definition);
        Ok(())
    }

    /// Writes a named group inside a part, where a group entity (402) cannot be used, as a
    /// subfigure with one instance. Adds that instance to `out`.
    pub(super) fn write_group_as_subfigure(
        &mut self,
        members: Members,
        attributes: &Attributes,
        out: &mut Members,
    ) -> Result<()> {
        let definition = self.write_definition(members, attributes)?;

        let instance = self.write_placed(definition, Placement::IDENTITY)?;
        let name_only = Attributes { name: attributes.name.clone(), ..Attributes::default() };
        self.set_attributes(instance, &name_only)?;
        self.defer_to_children(instance)?;
        out.push_instance(instance, definition);
        Ok(())
    }

    /// The subfigure of a part with these attributes, which is written on first use. It is `None`
    /// if the part is empty.
    fn definition_of(
        &mut self,
        part: &Part,
        attributes: &Attributes,
    ) -> Result<Option<Definition>> {
        let key = PartKey {
            shape: std::ptr::from_ref(part.shape()),
            color: attributes.color,
            levels: attributes.levels.clone(),
        };
        if let Some(&definition) = self.parts.get(&key) {
            return Ok(definition);
        }

        let members = self.write_members(part.shape(), attributes)?;
        let definition = if members.ids.is_empty() {
            None
        } else {
            Some(self.write_definition(members, attributes)?)
        };
        self.parts.insert(key, definition);
        Ok(definition)
    }

    /// Writes the entities that the subfigure of a part's `shape` will list.
    fn write_members(&mut self, shape: &Shape, attributes: &Attributes) -> Result<Members> {
        let context =
            Context { inherited: attributes.clone(), in_part: true, ..Context::default() };
        let mut members = Members::default();

        // A part that is just an instance stays one, where `write_content` would copy it.
        if let Content::Instance { .. } = shape.content() {
            self.write_shape(shape, &context, &mut members)?;
            return Ok(members);
        }

        let grouping = self.write_content(shape, &context, &mut members)?;
        if let [only] = members.ids[..]
            && grouping == Grouping::IfSeveral
        {
            self.set_attributes(only, attributes)?;
        }
        Ok(members)
    }

    fn write_definition(
        &mut self,
        Members { ids, depth }: Members,
        attributes: &Attributes,
    ) -> Result<Definition> {
        let wanted = attributes.name.as_deref().filter(|name| !name.is_empty());
        let name = self.model.unused_subfigure_name(wanted.unwrap_or("part"));
        let members = ids.into_iter().map(Ref::<Entity>::new);
        let subfigure = self.model.add(&Subfigure::new(&name, depth, members)?)?;

        let attributes = Attributes { name: Some(name), ..attributes.clone() };
        self.set_attributes(subfigure.id(), &attributes)?;
        self.defer_to_children(subfigure.id())?;

        Ok(Definition { subfigure, depth })
    }

    /// Writes a subfigure instance and its matrix. Even the identity is written, since importers
    /// expect one matrix for each instance.
    fn write_placed(&mut self, definition: Definition, placement: Placement) -> Result<EntityId> {
        let matrix = self.model.add(&Transform::new(placement.with_exact_quarter_turns())?)?;
        Ok(self.model.add(&SubfigureInstance::new(definition.subfigure, Some(matrix)))?.id())
    }
}

/// The color and the levels of `inherited`, except where `forced` has its own.
fn not_forced(inherited: &Attributes, forced: &Attributes) -> Attributes {
    let mut rest = Attributes::default();
    if forced.color == Color::Unspecified {
        rest.color = inherited.color;
    }
    if forced.levels.is_empty() {
        rest.levels.clone_from(&inherited.levels);
    }
    rest
}
