//! The slots of a container, and which of them need a wrapper.

use std::ptr;

use crate::layout::{EntityLayout, Field, Group, Kind, Layout, Makeup, Nature, Role};

/// The name of the wrapper of a slot that has no field, such as a list that is a whole file.
const UNNAMED_SLOT: &str = "items";

/// A value whose entities are listed together.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Container {
    /// A whole file. Only here does the `level` of a field keep it apart from the others.
    File(&'static Layout),
    /// The value of a map, or an item of a list that is not an entity.
    Value(&'static Layout),
    /// A struct with `shape = group`.
    Group(&'static EntityLayout),
}

/// Tells containers apart by the address of their layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum ContainerKey {
    File(usize),
    Value(usize),
    Group(usize),
}

impl Container {
    pub(super) fn key(self) -> ContainerKey {
        match self {
            Self::File(layout) => ContainerKey::File(ptr::from_ref(layout).addr()),
            Self::Value(layout) => ContainerKey::Value(ptr::from_ref(layout).addr()),
            Self::Group(layout) => ContainerKey::Group(ptr::from_ref(layout).addr()),
        }
    }
}

/// How the members of a container correspond to its value.
#[derive(Debug)]
pub(crate) struct Plan {
    pub slots: Vec<Slot>,
    /// The parts of the value, as serde visits them. A group has a step for each of its fields.
    pub steps: Vec<Step>,
    /// Whether the container is a group with a `transform`, and holds only one `Shared` group. It
    /// is then an instance of that group's subfigure, and needs none of its own.
    pub places_shared_group: bool,
}

/// One part of a container's value.
#[derive(Debug)]
pub(crate) enum Step {
    /// The slot with this index.
    Slot(usize),
    /// The fields of a struct or tuple. It is empty for what holds no members.
    Sequence(Vec<Step>),
    Option(Box<Step>),
    /// A field that serde writes and never reads.
    Unread(Box<Step>),
    Header,
}

/// A field that holds members.
#[derive(Debug)]
pub(crate) struct Slot {
    /// The field's path from the container. It is the name of the slot's wrapper.
    pub path: String,
    /// The innermost field on that path, if there is one.
    pub field: Option<&'static Field>,
    pub item: Item,
    pub arity: Arity,
    /// The level that the slot is written on.
    pub level: Option<i32>,
    pub is_wrapped: bool,
    /// Whether its entities are `Shared`, so that other entities may hold them too.
    is_shared: bool,
}

/// What one member of a slot is.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Item {
    Entity(&'static Kind),
    /// An unnamed group, which holds a value of this layout.
    Bundle(&'static Layout),
    /// A group that has a key as its name, and holds a value of this layout.
    Keyed(&'static Layout),
}

/// How many members a slot takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Arity {
    Exactly(usize),
    /// Any number. Its value starts with a count.
    Any,
    /// Any number, which are read as one `Shape`.
    AllAsOne,
}

/// Whether a file of this layout needs the rules of this module. Any other is only lists of structs
/// of parameters and perhaps one `Shape`, and is read by `de/file.rs`.
pub(crate) fn is_tree(layout: &'static Layout) -> bool {
    match layout {
        Layout::Map(..) => true,
        Layout::List(item) | Layout::Array(item, _) => item.target().is_none() || is_tree(item),
        Layout::Option(inner) => is_tree(inner),
        Layout::Tuple(items) => items.iter().any(|item| is_tree(item)),
        Layout::Group(group) => group.parameters().any(|(_, field)| is_tree(field.layout)),
        _ => layout.target().is_some_and(|kind| !kind.is_positional()),
    }
}

/// Where a part of a container's value is.
#[derive(Clone)]
struct Place {
    path: String,
    field: Option<&'static Field>,
    level: Option<i32>,
}

impl Plan {
    pub(super) fn new(container: Container) -> Self {
        let mut plan = Self { slots: Vec::new(), steps: Vec::new(), places_shared_group: false };
        let top = Place { path: String::new(), field: None, level: None };
        plan.steps = match container {
            Container::File(layout) | Container::Value(layout) => vec![plan.add(layout, top)],
            Container::Group(layout) => plan.add_fields(layout.group, Role::Member, &top),
        };

        if let Container::Group(layout) = container {
            plan.places_shared_group = layout.is_placed_group() && plan.is_one_shared_group();
        }
        plan.choose_wrappers(container);
        plan
    }

    /// Whether the container's value has a `Header`.
    pub fn has_header(&self) -> bool {
        self.steps.iter().any(Step::has_header)
    }

    /// Adds the slots in a value of `layout`, and returns its step.
    fn add(&mut self, layout: &'static Layout, place: Place) -> Step {
        let (item, arity) = match layout {
            Layout::Header => return Step::Header,
            Layout::Option(inner) => return Step::Option(Box::new(self.add(inner, place))),
            Layout::Group(group) => {
                return Step::Sequence(self.add_fields(group, Role::Parameter, &place));
            }
            Layout::Tuple(items) => {
                let steps = items.iter().enumerate().map(|(index, item)| {
                    self.add(item, Place { path: format!("{}[{index}]", place.path), ..place })
                });
                return Step::Sequence(steps.collect());
            }
            Layout::Map(value, _) => (Item::Keyed(value), Arity::Any),
            Layout::List(item) => (Item::of(item), Arity::Any),
            Layout::Array(item, count) => (Item::of(item), Arity::Exactly(*count)),
            _ => match Item::of(layout) {
                item @ Item::Entity(kind) if is_read_as_shape(kind) => (item, Arity::AllAsOne),
                item @ Item::Entity(_) => (item, Arity::Exactly(1)),
                // This is a `Model`, which serde's own calls refuse.
                _ => return Step::Sequence(Vec::new()),
            },
        };

        let Place { path, field, level } = place;
        let path = if path.is_empty() { UNNAMED_SLOT.to_owned() } else { path };
        let is_shared = holds_shared(layout.item().unwrap_or(layout));
        self.slots.push(Slot { path, field, item, arity, level, is_wrapped: false, is_shared });
        Step::Slot(self.slots.len() - 1)
    }

    /// Adds the fields of `group` that have `role`, and returns a step for every field.
    fn add_fields(&mut self, group: &'static Group, role: Role, outer: &Place) -> Vec<Step> {
        let mut steps = Vec::new();
        for (index, field) in group.fields.iter().enumerate() {
            if field.role != role {
                steps.push(Step::Sequence(Vec::new()));
                continue;
            }

            let path = match (outer.path.as_str(), field.name) {
                (path, "") => format!("{path}[{index}]"),
                ("", name) => name.to_owned(),
                (path, name) => format!("{path}.{name}"),
            };
            let place = Place { path, field: Some(field), level: field.level.or(outer.level) };
            let step = self.add(field.layout, place);
            steps.push(if field.deserialized { step } else { Step::Unread(Box::new(step)) });
        }
        steps
    }

    /// Whether the only member is a `Shared` group with no `transform`, which is always there.
    fn is_one_shared_group(&self) -> bool {
        let [slot] = self.slots.as_slice() else { return false };
        let Some(Field { layout: Layout::Shared(Layout::Owned(kind)), .. }) = slot.field else {
            return false;
        };

        let is_required = self.steps.iter().any(|step| matches!(step, Step::Slot(_)));
        let is_unplaced_group =
            |layout: &EntityLayout| layout.is_group() && !layout.is_placed_group();
        is_required && matches!(kind().makeup, Makeup::One(layout) if is_unplaced_group(layout))
    }

    fn choose_wrappers(&mut self, container: Container) {
        let is_file = matches!(container, Container::File(_));
        let layouts: Vec<Vec<&EntityLayout>> =
            self.slots.iter().map(|slot| slot.item.layouts()).collect();

        for index in 0..self.slots.len() {
            let slot = &self.slots[index];
            let competes_with = |other: usize| {
                let is_apart = is_file && slot.is_on_other_level(&self.slots[other]);
                other != index && !is_apart && overlap(&layouts[index], &layouts[other])
            };
            // A file lists only what nothing else holds, so it could miss a shared entity.
            let may_be_held =
                slot.is_shared && (self.slots.len() > 1 || slot.arity != Arity::Exactly(1));

            self.slots[index].is_wrapped =
                (is_file && may_be_held) || (0..self.slots.len()).any(competes_with);
        }

        // A wrapper is a group too, so it competes with each slot that takes groups.
        if self.slots.iter().any(|slot| slot.is_wrapped) {
            for (slot, layouts) in self.slots.iter_mut().zip(&layouts) {
                slot.is_wrapped |= layouts.iter().any(|layout| takes_groups(layout));
            }
        }
    }
}

impl Step {
    /// Calls `visit` with the index of each slot in it.
    pub fn for_each_slot(&self, visit: &mut dyn FnMut(usize)) {
        match self {
            Self::Slot(index) => visit(*index),
            Self::Sequence(steps) => steps.iter().for_each(|step| step.for_each_slot(visit)),
            Self::Option(inner) | Self::Unread(inner) => inner.for_each_slot(visit),
            Self::Header => {}
        }
    }

    fn has_header(&self) -> bool {
        match self {
            Self::Slot(_) => false,
            Self::Sequence(steps) => steps.iter().any(Self::has_header),
            Self::Option(inner) | Self::Unread(inner) => inner.has_header(),
            Self::Header => true,
        }
    }
}

impl Slot {
    fn is_on_other_level(&self, other: &Self) -> bool {
        matches!((self.level, other.level), (Some(ours), Some(theirs)) if ours != theirs)
    }
}

impl Item {
    /// What an item of a list with this layout is.
    fn of(layout: &'static Layout) -> Self {
        match layout {
            Layout::Shape(kind) => Self::Entity(kind()),
            _ => layout.target().map_or(Self::Bundle(layout), Self::Entity),
        }
    }

    /// The structs that a member may be.
    fn layouts(self) -> Vec<&'static EntityLayout> {
        const ANY_GROUP: &EntityLayout =
            &EntityLayout { nature: Nature::Group, ..EntityLayout::BASE };
        match self {
            Self::Entity(kind) => kind.layouts(),
            Self::Bundle(_) | Self::Keyed(_) => vec![ANY_GROUP],
        }
    }
}

/// Whether a type is a `Shape`, or is converted from one.
fn is_read_as_shape(kind: &Kind) -> bool {
    match kind.makeup {
        Makeup::One(layout) => matches!(layout.nature, Nature::Shape(_)),
        Makeup::Choice { .. } => false,
        Makeup::Converted(conversion) => conversion.kinds().next().is_some_and(is_read_as_shape),
    }
}

/// Whether a value of this layout is `Shared`, or is an enum that may be.
fn holds_shared(layout: &Layout) -> bool {
    match layout {
        Layout::Shared(_) => true,
        Layout::Owned(kind) => match kind().makeup {
            Makeup::Choice { variants, .. } => variants.iter().any(|variant| holds_shared(variant)),
            Makeup::One(_) | Makeup::Converted(_) => false,
        },
        _ => false,
    }
}

/// Whether some entity could be read as one of `ours`, and as one of `theirs`.
fn overlap(ours: &[&EntityLayout], theirs: &[&EntityLayout]) -> bool {
    let overlaps = |a: &EntityLayout, b: &EntityLayout| match (&a.nature, &b.nature) {
        (Nature::Shape(_), _) | (_, Nature::Shape(_)) => true,
        (Nature::Group, _) | (_, Nature::Group) => takes_groups(a) && takes_groups(b),
        _ => a.overlaps(b),
    };
    ours.iter().any(|a| theirs.iter().any(|b| overlaps(a, b)))
}

fn takes_groups(layout: &EntityLayout) -> bool {
    layout.is_group() || matches!(layout.entity_type, None | Some(308 | 402 | 408))
}
