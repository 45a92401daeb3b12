//! What is worked out on entering an entity whose struct is not just its parameters: its geometry,
//! its members, or its place.

use super::Decoder;
use super::attributes::LayerNames;
use super::conversion::Conversions;
use crate::claim::{Assignment, Claimer, Container, Memo};
use crate::error::{Error, Result};
use crate::layout::{
    Catalog, Codec, EntityLayout, Fit, Geometry, ImportCache, Kind, Nature, Occurrence, Reading,
    Role,
};
use crate::math::Placement;
use crate::record::RecordView;

/// The state that only trees, geometry and conversions need. It is made on first use, so that other
/// reads do not pay for it.
#[derive(Default)]
pub(super) struct TreeState {
    pub claims: Memo,
    /// One for each open entity that has one, innermost last.
    pub contexts: Vec<EntityContext>,
    pub conversions: Conversions,
    pub import_cache: ImportCache,
    pub layers: LayerNames,
}

/// What the fields of one entity are read from.
pub(super) struct EntityContext {
    /// What its ancestors do to it.
    pub outer: Placement,
    pub content: Content,
}

pub(super) enum Content {
    Parameters,
    Geometry(Box<Geometry>),
    Members(Assignment),
}

impl<'m> Decoder<'m> {
    pub(super) fn tree(&mut self) -> &mut TreeState {
        self.tree.get_or_insert_default()
    }

    pub(crate) fn claimer(&mut self) -> Claimer<'m, '_> {
        let source = self.source;
        Claimer {
            store: source.store,
            catalog: source.catalog,
            surroundings: source.model,

            memo: &mut self.tree().claims,
        }
    }

    /// Whether an iteration over values of `kind` gives the record at `index`.
    pub(crate) fn is_iterated(&mut self, kind: &Kind, index: usize) -> bool {
        let record = self.source.store.at(index);
        self.claimer().is_iterated(kind, record)
    }

    /// The context of the current entity, if it has one.
    pub(super) fn context(&mut self) -> Option<&mut EntityContext> {
        if self.cursor.has_context { self.tree().contexts.last_mut() } else { None }
    }

    /// Works out the context of `record`, which the cursor has just entered.
    pub(super) fn open_context(
        &mut self,
        record: RecordView<'m>,
        layout: &'static EntityLayout,
        outer: Placement,
    ) -> Result<()> {
        // A struct with a `transform` has the placement there, and its own values as they are.
        let has_transform = layout.group.has_role(Role::Transform);
        let content = match layout.nature {
            Nature::Geometry(codec) => {
                Content::Geometry(Box::new(self.geometry(record, layout, codec, &outer)?))
            }
            Nature::Group => Content::Members(self.members(record, layout, outer)?),
            Nature::Parameters | Nature::Shape(_) if has_transform => Content::Parameters,
            Nature::Parameters | Nature::Shape(_) => {
                return Err(Error::mismatch(format!(
                    "an instance places this entity, and `{}` has no field for that; add \
                     `#[iges(transform)] placement: iges::Placement` to it or to its group",
                    layout.name
                )));
            }
        };

        self.tree().contexts.push(EntityContext { outer, content });
        self.cursor.has_context = true;
        Ok(())
    }

    fn geometry(
        &mut self,
        record: RecordView<'m>,
        layout: &EntityLayout,
        codec: &Codec,
        outer: &Placement,
    ) -> Result<Geometry> {
        let frame = Catalog::frame_of(record.directory, self.source.store);
        let placement = if layout.group.has_role(Role::Transform) {
            frame.and_then(Catalog::matrix_of).unwrap_or_default()
        } else {
            self.own_placement(record)?.then(outer)
        };

        let reading = self.claimer().reading(layout, record);
        (codec.read)(&Reading { placement, has_frame: frame.is_some(), ..reading })
    }

    fn members(
        &mut self,
        record: RecordView<'m>,
        layout: &'static EntityLayout,
        outer: Placement,
    ) -> Result<Assignment> {
        if self.source.standalone.is_some() {
            return Err(Error::mismatch("a lone record has no members; read a `Model`"));
        }

        let group = Occurrence { id: record.id, placement: outer };
        let mut claimer = self.claimer();
        let mut assignment = if layout.is_placed_group() {
            claimer.assign_in_own_space(layout, record.id)?
        } else {
            claimer.assign(Container::Group(layout), group)?
        };

        if let Some(error) = assignment.ambiguity.take() {
            return Err(error);
        }
        if assignment.fit() == Fit::No {
            let message = format!("none of its members suits a field of `{}`", layout.name);
            return Err(Error::mismatch(message));
        }
        Ok(assignment)
    }

    /// What the record's own chain of matrices does.
    pub(super) fn own_placement(&self, record: RecordView<'_>) -> Result<Placement> {
        match (record.directory.transform(), self.source.model) {
            (None, _) => Ok(Placement::IDENTITY),
            (Some(_), Some(model)) => model.placement(record.id),
            (Some(matrix), None) => Err(Error::mismatch(format!(
                "the matrix {matrix} places it, and a lone record has no other entities; read a `Model`"
            ))),
        }
    }
}
