//! Directory values in the types that users hold them in: a `Placement`, a color as three bytes,
//! the name of a layer, and a number as a name.

use std::collections::HashMap;

use super::Decoder;
use super::supplied::Supplied;
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, EntityLayout, Field, Layout};
use crate::math::Placement;
use crate::record::{Param, RecordView, Value};

/// The name of each level that has one, as far as the store has been searched.
#[derive(Default)]
pub(super) struct LayerNames {
    names: HashMap<i32, String>,
    searched: usize,
}

impl<'m> Decoder<'m> {
    /// Makes the value of a `transform` field the next thing to be read.
    pub(super) fn supply_transform(
        &mut self,
        record: RecordView<'m>,
        field: &Field,
        layout: &EntityLayout,
    ) -> Result<()> {
        // A frame is a part of the geometry, and only a struct of parameters sees it as a matrix.
        let store = self.source.store;
        let frame = Catalog::frame_of(record.directory, store).filter(|_| !layout.is_positional());
        let holder = frame.unwrap_or(record);
        let matrix = holder.directory.transform();
        let outer = self.context().map_or(Placement::IDENTITY, |context| context.outer);

        // The matrix of a subfigure has been applied to its members.
        let is_subfigure = layout.is_group() && record.directory.entity_type == 308;
        let own = if is_subfigure { Placement::IDENTITY } else { self.own_placement(holder)? };
        let placement = match self.source.model {
            Some(model) if layout.is_group() && record.directory.entity_type == 408 => {
                model.child_placements(record.id, 0)?.first().copied().unwrap_or(own)
            }
            _ => own,
        }
        .then(&outer);

        if !field.is_placement() {
            if placement != own {
                return Err(Error::mismatch(
                    "an instance moves this entity, which a matrix entity cannot show; make the \
                     field an `iges::Placement`",
                ));
            }
            self.cursor.set_substitute(pointer_or_empty(matrix));
            return Ok(());
        }

        // An instance has a matrix even if its group had none.
        let is_stated =
            placement != Placement::IDENTITY || (matrix.is_some() && !layout.is_group());
        if !is_stated && matches!(field.layout, Layout::Option(_)) {
            self.cursor.set_substitute(Value::Empty);
        } else if placement.is_finite() {
            self.supply(Supplied::from_file(
                placement.rows().into_iter().flatten().map(Param::Real),
            ));
        } else {
            return Err(Error::mismatch("its matrices multiply to more than a real can hold"));
        }
        Ok(())
    }

    /// Replaces the color that is the next value by its three bytes. No color is `None`, or black.
    pub(super) fn supply_color_bytes(&mut self) -> Result<()> {
        match self.next_color()?.to_rgb() {
            Some(rgb) => {
                self.supply(Supplied::from_file(
                    rgb.to_bytes().map(|byte| Param::Integer(byte.into())),
                ));
            }
            None => self.cursor.set_substitute(Value::Empty),
        }
        Ok(())
    }

    /// Supplies the name of a level. One that no layer names has its number, and level 0 nothing.
    pub(super) fn supply_layer(&mut self, level: i32) {
        let store = self.source.store;
        let layers = &mut self.tree().layers;
        while !layers.names.contains_key(&level) && layers.searched < store.len() {
            let record = store.at(layers.searched);
            if let Some(name) = Catalog::layer_name(record) {
                layers.names.entry(record.directory.level).or_insert_with(|| name.into_owned());
            }
            layers.searched += 1;
        }

        match layers.names.get(&level).cloned() {
            None if level == 0 => self.cursor.set_substitute(Value::Empty),
            name => {
                let name = name.unwrap_or_else(|| level.to_string());
                self.supply(Supplied::from_file([Param::Text(name.into())]));
            }
        }
    }
}

fn pointer_or_empty(id: Option<EntityId>) -> Value<'static> {
    id.map_or(Value::Empty, |id| Value::Integer(id.pointer().into()))
}

/// The integer that a name spells. An empty name stays empty.
pub(super) fn name_as_number(name: Value<'_>) -> Result<Value<'static>> {
    if name == Value::Empty {
        return Ok(Value::Empty);
    }

    let digits = name.as_bytes().and_then(|bytes| std::str::from_utf8(bytes).ok());
    digits.and_then(|digits| digits.trim().parse().ok()).map(Value::Integer).ok_or_else(|| {
        Error::mismatch(format!(
            "the name is {}, and the field is a number; make it a `String`",
            name.describe()
        ))
    })
}
