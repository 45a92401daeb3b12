//! What happens before and after the value of each field of a struct.
//!
//! A group is *scoped* if a rule refers to its fields, or the file has them in another order. Each
//! of its parameter fields then gets a [`Slot`](crate::layout::Slot), which notes where the field
//! was written. `rules.rs` reads those once the group is complete.

use super::open::{ListStyle, OpenRecords};
use super::{Encoder, layout_mismatch};
use crate::error::Result;
use crate::layout::{Field, Group, Layout, Length, ResolvedLength, Role};
use crate::record::Cell;

impl OpenRecords {
    /// Prepares for the value of a field. Returns its layout, or `None` if the field is skipped.
    #[inline]
    pub fn begin_field(
        &mut self,
        group: &'static Group,
        index: usize,
    ) -> Result<Option<&'static Layout>> {
        let field = group.fields.get(index).ok_or_else(layout_mismatch)?;
        self.field = field;
        if let Some(level) = field.level {
            self.levels.push(level);
        }

        if group.is_scoped && field.role == Role::Parameter {
            self.begin_slot(index, field);
        } else if field.role == Role::Property {
            self.innermost()?.first_property_cell = self.page.cells.len();
        }
        Ok((field.role != Role::Skip).then_some(field.layout))
    }

    #[inline]
    fn begin_slot(&mut self, index: usize, field: &Field) {
        // The counts before the field are known only at the end of the group. Leave room for them.
        let cells = &mut self.page.cells;
        cells.resize(cells.len() + field.counts.len(), Cell::ZERO);
        self.scope.slot(index).start = cells.len();

        // A list that is missing never reports its lengths, so they start at zero.
        match field.length {
            Length::Counted => {
                self.next_list = ListStyle::Counted;
                self.last_lengths = ResolvedLength::Counted;
            }
            Length::Given(_) | Length::Jagged(_) | Length::Rest => {
                self.next_list = ListStyle::Uncounted;
                self.last_lengths = ResolvedLength::Given(0);
            }
            Length::Grid(..) => {
                self.next_list = ListStyle::Grid;
                self.last_lengths = ResolvedLength::Grid(0, 0);
            }
        }
    }

    #[inline]
    fn end_slot(&mut self, index: usize, field: &Field) {
        let slot = self.scope.slot(index);
        slot.end = self.page.cells.len();
        slot.is_known = true;
        slot.lengths = match field.length {
            Length::Counted => ResolvedLength::Counted,
            _ => self.last_lengths,
        };
        self.next_list = ListStyle::Counted;
    }
}

impl Encoder<'_> {
    /// Finishes a field whose value was just written.
    #[inline]
    pub(super) fn end_field(&mut self, group: &'static Group, index: usize) -> Result<()> {
        let field = &group.fields[index];
        if field.level.is_some() {
            self.state.open.levels.pop();
        }

        if field.role != Role::Parameter {
            return self.move_to_role(field.role);
        }
        if group.is_scoped {
            self.state.open.end_slot(index, field);
        }
        Ok(())
    }

    /// Writes a field that serde passed over as empty, so that the later ones keep their positions.
    pub(super) fn omit_field(&mut self, group: &'static Group, index: usize) -> Result<()> {
        let open = &mut self.state.open;
        let Some(layout) = open.begin_field(group, index)? else { return Ok(()) };

        if open.is_in_tree() {
            open.push_absent(layout);
        } else if matches!(layout, Layout::List(_)) && open.next_list == ListStyle::Counted {
            open.note_partial();
            open.page.cells.push(Cell::ZERO);
        } else {
            open.push_blank(layout)?;
        }
        self.end_field(group, index)
    }
}
