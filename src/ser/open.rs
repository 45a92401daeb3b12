//! The stack of records whose fields are being written, and the buffers that they share.

use std::sync::Arc;

use super::group::Form;
use super::layout_mismatch;
use super::old::OldRecord;
use super::outline::Outline;
use crate::claim::Plan;
use crate::error::{EntityId, Error, Result};
use crate::layout::{
    EntityLayout, Field, FieldContext, GraphEdge, Layout, ResolvedLength, Role, Scope, Suspended,
};
use crate::record::{Cell, Directory, Page, Param, Params};

/// Everything about the value that is being serialized.
#[derive(Clone, Debug)]
pub(super) struct OpenRecords {
    /// The open records, innermost last.
    pub records: Vec<OpenRecord>,
    /// Their parameters, in the same order.
    pub page: Page,
    /// The pointers among those parameters.
    pub edges: Vec<GraphEdge>,
    /// The counts and field positions that rules refer to. Walks over stored records borrow it too.
    pub scope: Scope,

    /// The innermost field.
    pub field: &'static Field,
    /// How the next list is to be written.
    pub next_list: ListStyle,
    /// The lengths of the last list that was written without a count.
    pub last_lengths: ResolvedLength,
    /// The levels that the enclosing fields of an `IgesModel` ask for, innermost last.
    pub levels: Vec<i32>,
    /// The entity that was last written or pointed to.
    pub last_entity: Option<EntityId>,
    /// Whether the innermost record has an outline. Every point asks, so the answer is cached.
    pub is_outlining: bool,
    /// Where in the page each field with a role of geometry ends, for all the open records.
    pub geometry_ends: Vec<usize>,
    /// The number of conversions that are being written, each inside the last.
    pub conversion_depth: usize,
    /// Whether a whole file is being written that is a tree; see [`crate::claim`].
    pub is_tree_file: bool,
    /// Set while a whole file is written that will need groups. Its cells then stay on the page.
    pub file_plan: Option<Arc<Plan>>,
}

/// Whether a list states its own length.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum ListStyle {
    /// A count precedes the items.
    #[default]
    Counted,
    /// The items stand alone, since a rule or the end of the record gives their number.
    Uncounted,
    /// The list holds rows of equal length, and neither it nor its rows have counts.
    Grid,
}

/// A record whose fields are being written.
#[derive(Clone, Debug)]
pub(super) struct OpenRecord {
    pub layout: &'static EntityLayout,
    pub directory: Directory,

    // Where its part of each shared buffer starts.
    pub first_cell: usize,
    pub first_byte: usize,
    pub first_edge: usize,

    // The values of the fields with these roles. The cells refer to the bytes of the shared page.
    pub name: Option<Cell>,
    pub comment: Option<Cell>,
    pub properties: Vec<EntityId>,
    /// Where the value of the present `property` field starts in the page.
    pub first_property_cell: usize,

    /// What [`Scope::resume`] needs to go back to the parent.
    pub parent_scope: Suspended,
    /// The stored record that it takes the place of.
    pub old: Option<Box<OldRecord>>,
    pub outline: Option<Box<Outline>>,
    /// What it is written as, if it is a struct with `shape = group`.
    pub group_form: Option<Form>,
}

impl OpenRecord {
    /// Whether it is a raw `Record`, which takes its type from its directory entry.
    #[inline]
    pub fn is_raw(&self) -> bool {
        self.layout.entity_type.is_none()
    }

    /// The record that it replaces, if that has the same type and form.
    #[inline]
    pub fn old_of_same_form(&self) -> Option<&OldRecord> {
        let old = self.old.as_deref();
        old.filter(|old| old.directory.type_and_form() == self.directory.type_and_form())
    }
}

impl Default for OpenRecords {
    fn default() -> Self {
        Self {
            records: Vec::new(),
            page: Page::default(),
            edges: Vec::new(),
            scope: Scope::default(),
            field: &Field::BASE,
            next_list: ListStyle::Counted,
            last_lengths: ResolvedLength::Counted,
            levels: Vec::new(),
            last_entity: None,
            is_outlining: false,
            geometry_ends: Vec::new(),
            conversion_depth: 0,
            is_tree_file: false,
            file_plan: None,
        }
    }
}

impl OpenRecords {
    /// Discards what the last value left, and keeps the allocations.
    #[inline]
    pub fn clear(&mut self) {
        self.records.clear();
        self.page.clear();
        self.edges.clear();
        self.scope.clear();
        self.levels.clear();
        self.geometry_ends.clear();
        self.conversion_depth = 0;
        self.field = &Field::BASE;
        self.next_list = ListStyle::Counted;
    }

    /// The innermost record. A value that needs one where none is open does not follow its layout.
    #[inline]
    pub fn innermost(&mut self) -> Result<&mut OpenRecord> {
        self.records.last_mut().ok_or_else(layout_mismatch)
    }

    /// Whether the next entity will be listed by a subfigure that stands for a user's group.
    #[inline]
    pub fn is_in_subfigure(&self) -> bool {
        let form = self.records.last().and_then(|record| record.group_form);
        form.is_some_and(|form| form != Form::Group) && self.is_in_tree()
    }

    /// The stored record that the innermost one replaces.
    pub fn innermost_old(&self) -> Option<&OldRecord> {
        self.records.last()?.old.as_deref()
    }

    /// The parameters of `record`, which must be the one that was opened last.
    #[inline]
    pub fn params_of(&self, record: &OpenRecord) -> Params<'_> {
        self.page.params().skip(record.first_cell)
    }

    /// Writes a pointer to `id` in the innermost record, or in a file whose cells are kept.
    #[inline]
    pub fn push_pointer(&mut self, id: EntityId) {
        self.last_entity = Some(id);
        let Some(record) = self.records.last() else {
            if self.file_plan.is_some() {
                self.page.cells.push(Cell::from_i32(id.pointer()));
            }
            return;
        };

        if self.field.role == Role::Parameter && record.group_form.is_none() {
            let context =
                FieldContext { field: self.field, name: self.field.name, is_negated: false };
            let position = self.page.cells.len() - record.first_cell;
            let form = self.scope.form.unwrap_or(0);
            self.edges.push(GraphEdge::in_parameter(context, position, id, form));
        }
        self.page.cells.push(Cell::from_i32(id.pointer()));
    }

    pub fn push_param(&mut self, param: &Param) -> Result<()> {
        param.check()?;
        self.page.push(param.into());
        Ok(())
    }

    /// Writes the parameters that stand for a missing value of `layout`.
    pub fn push_blank(&mut self, layout: &Layout) -> Result<()> {
        if layout.width() != Some(1) {
            self.note_partial();
        }
        // A missing list that has no count takes no parameters at all.
        if std::mem::take(&mut self.next_list) != ListStyle::Counted {
            return Ok(());
        }

        let start = self.page.cells.len();
        let is_width_known = layout.write_blank(&mut |cell| self.page.cells.push(cell));
        if !is_width_known {
            return Err(Error::invalid(
                "the number of empty fields for this missing `plain` value is unknown; give its type a `Default` of fixed size",
            ));
        }
        self.note_span(start);
        Ok(())
    }

    /// Takes back the integer that was just written.
    pub fn pop_integer(&mut self) -> Result<i64> {
        self.page.cells.pop().and_then(Cell::as_integer).ok_or_else(layout_mismatch)
    }
}
