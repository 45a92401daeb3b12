//! The matrices (124) that no entity of the user's stands for: a `Placement`, and a circle's frame.

use super::Encoder;
use super::old_tree::OldMatrix;
use super::open::OpenRecord;
use crate::error::{EntityId, Error, Result};
use crate::layout::Catalog;
use crate::math::Placement;
use crate::record::{Cell, Directory, Entry, Params, RecordView};

/// The number of reals in a matrix.
const MATRIX_SIZE: usize = 12;

/// The form of a matrix that reflects. One that does not has form 0.
const REFLECTION_FORM: i32 = 1;

impl Encoder<'_> {
    /// Takes the `Placement` that was just written off the parameters, and makes it the matrix of
    /// the innermost record. The identity needs none, unless it is the `Some` of an `Option`.
    pub(super) fn take_placement(&mut self, is_optional: bool) -> Result<()> {
        let open = &mut self.state.open;
        let first = open.page.cells.len().saturating_sub(MATRIX_SIZE);
        let mut rows = [[0.0; 4]; 3];
        let mut is_missing = false;
        for (entry, cell) in rows.as_flattened_mut().iter_mut().zip(open.page.cells.drain(first..))
        {
            is_missing |= cell == Cell::EMPTY;
            *entry = cell.as_real().unwrap_or(0.0);
        }

        let placement = Placement::from_rows(rows);
        let record = open.innermost()?;
        record.directory.transform = 0;
        if is_missing || (placement == Placement::IDENTITY && !is_optional) {
            return Ok(());
        }
        if !placement.is_rigid() {
            return Err(Error::invalid(format!(
                "{rows:?} changes lengths; a matrix may not scale or shear"
            )));
        }

        let old = record.old.as_ref().and_then(|old| old.matrix);
        let id = self.store_matrix(&placement, matrix_directory(&placement), old)?;
        self.state.open.innermost()?.directory.transform = id.pointer();
        Ok(())
    }

    /// Makes `frame` the first of the record's matrices. Any that the record has acts after it.
    pub(super) fn put_frame(&mut self, record: &mut OpenRecord, frame: Placement) -> Result<()> {
        let old = record.old.as_ref().and_then(|old| old.frame);
        let id = self.store_frame(&frame, record.directory.transform, old)?;
        record.directory.transform = id.pointer();
        Ok(())
    }

    /// Stores a matrix with the label of a frame. `next` is the pointer to the one after it, or 0.
    pub(super) fn store_frame(
        &mut self,
        frame: &Placement,
        next: i32,
        old: Option<OldMatrix>,
    ) -> Result<EntityId> {
        let directory =
            Directory { label: Catalog::FRAME_LABEL, transform: next, ..matrix_directory(frame) };
        self.store_matrix(frame, directory, old)
    }

    /// Stores a matrix that leaves everything where it is.
    pub(super) fn store_identity(&mut self) -> Result<EntityId> {
        let identity = Placement::IDENTITY;
        self.store_matrix(&identity, matrix_directory(&identity), None)
    }

    /// Keeps `old` if it is this matrix, or writes over it if it can, or else adds a new entity.
    fn store_matrix(
        &mut self,
        placement: &Placement,
        directory: Directory,
        old: Option<OldMatrix>,
    ) -> Result<EntityId> {
        let is_same = |record: RecordView<'_>| {
            Catalog::matrix_of(record) == Some(*placement)
                && record.directory.transform == directory.transform
        };
        if let Some(old) = old
            && self.store.get(old.id).is_some_and(is_same)
        {
            return Ok(old.id);
        }

        let entry = self.allocate_matrix(placement, directory);
        match old.filter(|old| old.is_rewritable).and_then(|old| old.id.index()) {
            Some(index) => {
                self.put_and_recount(index, entry);
                Ok(EntityId::from_index(index))
            }
            None => self.store.push(entry),
        }
    }

    fn allocate_matrix(&mut self, placement: &Placement, directory: Directory) -> Entry {
        let cells = placement.rows().map(|row| row.map(Cell::real));
        self.store.allocate(directory, Params { cells: cells.as_flattened(), bytes: &[] }, &[])
    }
}

fn matrix_directory(placement: &Placement) -> Directory {
    let form = if placement.determinant() < 0.0 { REFLECTION_FORM } else { 0 };
    Directory::new(Catalog::MATRIX_TYPE, form)
}
