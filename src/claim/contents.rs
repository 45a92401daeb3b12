//! What a group, a subfigure or an instance holds, and what it is called.

use std::borrow::Cow;

use super::Claimer;
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, Occurrence, Origin, Scope};
use crate::math::Placement;
use crate::record::{Directory, Hierarchy, Label, RecordView, Store, Value};

/// Importers refuse an empty group. So ours lists one Name property with this text, which they pass
/// over.
pub(crate) const EMPTY_MARKER: &str = "empty";

/// A subfigure must have a name. One that stands for an unnamed group has this, perhaps with a
/// number after it.
pub(crate) const UNNAMED: &str = "unnamed";

/// The label of a wrapper, which keeps it from being read as a group of the user's.
pub(crate) const WRAPPER_LABEL: Label = Label(*b"   FIELD");

/// The position of the name in a subfigure (308), after its depth.
const SUBFIGURE_NAME_POSITION: usize = 1;

/// An entity as its parent lists it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub occurrence: Occurrence,
    /// Whether it is blanked, and no parent overrides that.
    pub is_hidden: bool,
    /// The helper instance through which it is listed, if any.
    pub helper: Option<EntityId>,
}

impl Member {
    /// An entity that no group lists.
    pub(super) fn unlisted(occurrence: Occurrence, is_hidden: bool) -> Self {
        Self { occurrence, is_hidden, helper: None }
    }
}

/// Whether the entity can stand for a user's group: a group, a subfigure or an instance of one.
pub(crate) fn is_group(directory: &Directory) -> bool {
    matches!(directory.type_and_form(), (402, 1 | 7 | 14 | 15) | (308 | 408, 0))
}

/// Whether the entity shows just the one that its first parameter names.
fn is_instance(directory: &Directory) -> bool {
    matches!(directory.entity_type, 408 | 412 | 414 | 420)
}

/// The name in the parameters of a subfigure, or of the subfigure that an instance shows. It is
/// empty for any other entity.
pub(crate) fn definition_name<'m>(record: RecordView<'m>, store: &'m Store) -> Value<'m> {
    let definition = match record.directory.entity_type {
        408 => first_target(record, store),
        _ => Some(record),
    };
    let Some(definition) = definition.filter(|found| found.directory.entity_type == 308) else {
        return Value::Empty;
    };

    let name = definition.text(SUBFIGURE_NAME_POSITION).unwrap_or_default();
    if name.trim_end_matches(|letter: char| letter.is_ascii_digit()).trim_end() == UNNAMED {
        return Value::Empty;
    }
    definition.params.get(SUBFIGURE_NAME_POSITION)
}

fn first_target<'m>(record: RecordView<'_>, store: &'m Store) -> Option<RecordView<'m>> {
    store.get(EntityId::from_pointer(record.params.get(0).as_integer()?)?)
}

impl<'m> Claimer<'m, '_> {
    pub fn record(&self, id: EntityId) -> Result<RecordView<'m>> {
        self.store.get(id).ok_or_else(|| Error::mismatch(format!("the model has no entity {id}")))
    }

    /// Names the entity `id` in an error, unless another is named already.
    pub fn with_entity(&self, id: EntityId, error: Error) -> Error {
        match self.store.get(id) {
            Some(record) => record.with_record(error),
            None => error,
        }
    }

    /// The name of an entity that [is a group](is_group). It is empty if there is none.
    pub fn name(&self, record: RecordView<'m>) -> Cow<'m, str> {
        let tail = self.catalog.tail(record, self.store.len());
        if let Some(name) = tail.and_then(|tail| tail.name(record, self.store)) {
            return name;
        }

        let label = record.directory.label.decode(record.encoding);
        if !label.is_empty() {
            return label;
        }
        definition_name(record, self.store).as_str(record.encoding).unwrap_or_default()
    }

    /// The members of an entity that [is a group](is_group). Those of an instance are the members
    /// of its subfigure, at the instance's place.
    pub fn members(&mut self, group: Occurrence) -> Result<Vec<Member>> {
        let record = self.record(group.id)?;
        if record.directory.entity_type != 408 {
            return self.contents(group);
        }

        let definition = self.definition(group)?;
        self.contents(definition)
    }

    /// The subfigure that an instance (408) shows, with the instance's placement.
    pub fn definition(&mut self, instance: Occurrence) -> Result<Occurrence> {
        if let [definition] = self.contents(instance)?.as_slice()
            && self.record(definition.occurrence.id)?.directory.entity_type == 308
        {
            return Ok(definition.occurrence);
        }

        let error = Error::mismatch("what it shows is not a subfigure of this file");
        Err(self.record(instance.id)?.with_record(error))
    }

    /// The entities that the parameters of `parent` list, each at every place where it puts them. A
    /// helper instance is replaced by its subfigure. Null entities and the empty marker are left
    /// out.
    pub(super) fn contents(&mut self, parent: Occurrence) -> Result<Vec<Member>> {
        let record = self.record(parent.id)?;
        self.list_contents(record, &parent.placement).map_err(|error| record.with_record(error))
    }

    fn list_contents(&mut self, parent: RecordView<'m>, outer: &Placement) -> Result<Vec<Member>> {
        let mut edges = Vec::new();
        if self.catalog.parameter_edges(parent, &mut Scope::default(), &mut edges).is_none() {
            return Err(Error::mismatch("its list of members does not fit its record"));
        }
        let is_only_member = edges.len() == 1;

        let mut members = Vec::with_capacity(edges.len());
        for edge in edges {
            let Origin::Parameter(position) = edge.origin else { continue };
            if position > 0 && is_instance(parent.directory) {
                continue;
            }
            let Some(child) = self.store.get(edge.target) else {
                let message = format!("its member {} is missing", edge.target);
                return Err(Error::mismatch(message).at_parameter(position));
            };
            if child.directory.entity_type == 0 || (is_only_member && is_empty_marker(child)) {
                continue;
            }

            let child = self.see_through_helper(child);
            let helper = (child.id != edge.target).then_some(edge.target);
            let is_hidden = is_hidden(child.directory, Some(parent.directory));
            let earlier_count = members.len();
            let mut add = |placement: Placement| {
                members.push(Member {
                    occurrence: Occurrence { id: child.id, placement },
                    is_hidden,
                    helper,
                });
            };
            match self.surroundings {
                Some(model) if parent.directory.entity_type != 402 => {
                    for placement in model.child_placements(parent.id, position)? {
                        add(placement.then(outer));
                    }
                }
                _ => add(*outer),
            }
            self.count_listed(members.len() - earlier_count)?;
        }
        Ok(members)
    }

    fn count_listed(&mut self, count: usize) -> Result<()> {
        self.memo.listed = self.memo.listed.saturating_add(count);
        self.surroundings.map_or(Ok(()), |model| model.check_occurrences(self.memo.listed))
    }

    /// The subfigure of a helper instance, or else `record` itself.
    pub fn see_through_helper(&self, record: RecordView<'m>) -> RecordView<'m> {
        if record.directory.entity_type != 408 {
            return record;
        }

        // An edit may have moved the instance since it was written.
        let does_not_move = |model: &dyn super::Surroundings| {
            model.child_placements(record.id, 0).is_ok_and(|found| found == [Placement::IDENTITY])
        };
        let is_helper = Catalog::frame_of(record.directory, self.store).is_some()
            && self.surroundings.is_none_or(does_not_move);
        first_target(record, self.store).filter(|_| is_helper).unwrap_or(record)
    }
}

fn is_empty_marker(record: RecordView<'_>) -> bool {
    record.directory.type_and_form() == Catalog::NAME
        && record.text(Catalog::NAME_POSITION).is_some_and(|text| text == EMPTY_MARKER)
}

/// Whether an entity is blanked, by the rules of the hierarchy flag (§2.2.4.4.9.4).
pub(super) fn is_hidden(entity: &Directory, parent: Option<&Directory>) -> bool {
    let is_overridden = parent
        .is_some_and(|parent| parent.entity_type != 402 && parent.hierarchy() == Hierarchy::Parent);
    // Writers blank a definition so that only its instances show.
    let is_shown_by_instance = parent.is_some() && matches!(entity.entity_type, 308 | 320);
    let defers_to_children =
        matches!(entity.entity_type, 102 | 308 | 408) && entity.hierarchy() == Hierarchy::Children;

    !(entity.is_visible() || is_overridden || is_shown_by_instance || defers_to_children)
}
