//! Gives a visitor the items of a list, an array or a tuple.

use std::marker::PhantomData;
use std::mem;

use serde::de::{Deserialize, DeserializeSeed, SeqAccess};

use super::roles::PropertyFilter;
use super::value::{PLAIN_PART, layout_mismatch};
use super::{Decoder, ValueDeserializer};
use crate::error::{Error, Result};
use crate::layout::{Layout, ResolvedLength, count_at, list_length, require_item};

/// A list, array or tuple that is being read.
pub(super) struct Items<'a, 'm> {
    pub decoder: &'a mut Decoder<'m>,
    /// The layout of the current item.
    item: &'static Layout,
    remaining: usize,
    setup: ItemSetup,
}

/// What must be done before each item. All but `Nothing` also check an item that is `plain`.
#[derive(Clone, Copy)]
enum ItemSetup {
    /// The fast path, for items of a fixed width.
    Nothing,
    /// Do only that check.
    CheckPlain,
    /// Run the conversion of an item that has `from`.
    Convert,
    /// Check that the record has not ended, for items of varying width.
    RequireItem,
    /// Give the row of a grid this length.
    GridRow(usize),
    /// Give the row of a jagged list the length that is at this position.
    JaggedRow(usize),
    /// Take the item's layout from the first of these, which are what is left of a tuple.
    Tuple(&'static [&'static Layout]),
    /// Step over the properties that belong to other fields.
    Property(PropertyFilter),
}

impl<'a, 'm> Items<'a, 'm> {
    /// Starts on a list or a map, and reads its count if it has one.
    pub fn list(decoder: &'a mut Decoder<'m>, layout: &'static Layout) -> Result<Self> {
        let item = match layout {
            Layout::List(item) => item,
            Layout::Plain(_) => PLAIN_PART,
            _ => return Err(layout_mismatch()),
        };

        // These two counts are our own and not the file's, so they need no check.
        if decoder.supplied.is_some() {
            let remaining = next_count(decoder)?;
            return Ok(Self { decoder, item, remaining, setup: ItemSetup::usual(item) });
        }
        if let Some(properties) = decoder.next_properties.take() {
            let remaining = next_count(decoder)?;
            decoder.cursor.position = properties.start;
            let setup = ItemSetup::Property(properties.filter);
            return Ok(Self { decoder, item, remaining, setup });
        }

        let lengths = mem::take(&mut decoder.next_lengths);
        let cursor = &mut decoder.cursor;
        let start = cursor.position;
        let remaining = list_length(item, lengths, cursor.params, &mut cursor.position)?;
        let setup = match lengths {
            ResolvedLength::Grid(_, columns) => ItemSetup::GridRow(columns),
            ResolvedLength::Jagged(_) => {
                // The first row comes after the lengths of all the rows.
                cursor.position += remaining;
                ItemSetup::JaggedRow(start)
            }
            _ if item.width().is_none() => ItemSetup::RequireItem,
            _ => ItemSetup::usual(item),
        };
        Ok(Self { decoder, item, remaining, setup })
    }

    /// Starts on an array or a tuple, whose `length` is known from its type. Returns `None` if
    /// `layout` is neither.
    #[inline(always)]
    pub fn tuple(
        decoder: &'a mut Decoder<'m>,
        layout: &'static Layout,
        length: usize,
    ) -> Option<Self> {
        let (item, setup) = match layout {
            Layout::Array(item @ Layout::Plain(_), _) => (*item, ItemSetup::CheckPlain),
            Layout::Array(item, _) => (*item, ItemSetup::usual(item)),
            Layout::Tuple(items) => (PLAIN_PART, ItemSetup::Tuple(items)),
            Layout::Plain(_) => (PLAIN_PART, ItemSetup::Nothing),
            _ => return None,
        };
        Some(Self { decoder, item, remaining: length, setup })
    }
}

fn next_count(decoder: &mut Decoder<'_>) -> Result<usize> {
    decoder.next("a count", |count| usize::try_from(count.as_integer()?).ok())
}

impl ItemSetup {
    /// The setup for an item of a fixed width.
    #[inline(always)]
    fn usual(item: &Layout) -> Self {
        if item.conversion().is_some() { Self::Convert } else { Self::Nothing }
    }

    /// Prepares for an item. Returns its layout, and the setup for the item after it.
    ///
    /// This takes and returns values instead of borrowing the [`Items`], so that the compiler is
    /// free to keep those in registers on the fast path.
    fn run(
        self,
        decoder: &mut Decoder<'_>,
        item: &'static Layout,
    ) -> Result<(&'static Layout, Self)> {
        match self {
            Self::Nothing | Self::CheckPlain | Self::Convert | Self::Tuple([]) => {}
            Self::RequireItem => {
                require_item(item, decoder.cursor.params, decoder.cursor.position)?;
            }
            Self::Property(filter) => filter.seek_next(decoder)?,
            Self::GridRow(length) => decoder.next_lengths = ResolvedLength::Given(length),
            Self::JaggedRow(position) => {
                // A row is a list, which checks its own items.
                decoder.next_lengths =
                    ResolvedLength::Given(count_at(decoder.cursor.params, position)?);
                return Ok((item, Self::JaggedRow(position + 1)));
            }
            Self::Tuple([next, rest @ ..]) => {
                decoder.check_if_plain(next)?;
                return Ok((next, Self::Tuple(rest)));
            }
        }

        decoder.check_if_plain(item)?;
        Ok((item, self))
    }
}

impl<'de> SeqAccess<'de> for Items<'_, '_> {
    type Error = Error;

    #[inline(always)]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if self.remaining == 0 {
            return Ok(None);
        }
        self.remaining -= 1;

        let mut layout = self.item;
        let mut is_converted = false;
        if !matches!(self.setup, ItemSetup::Nothing) {
            (self.item, self.setup) = self.setup.run(self.decoder, self.item)?;
            layout = self.item;
            if let Some(conversion) = layout.conversion() {
                layout = self.decoder.begin_placeholder(conversion)?;
                is_converted = true;
            }
        }

        let item = seed.deserialize(ValueDeserializer { decoder: self.decoder, layout });
        if is_converted {
            self.decoder.end_placeholder();
        }
        item.map(Some)
    }

    // This is serde's own default, repeated to force it inline.
    #[inline(always)]
    fn next_element<T: Deserialize<'de>>(&mut self) -> Result<Option<T>> {
        self.next_element_seed(PhantomData)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some(self.remaining)
    }
}
