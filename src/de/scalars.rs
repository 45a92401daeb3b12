//! Reads single parameters: numbers, truth values and strings.

use super::supplied::Purpose;
use super::{Decoder, OUTSIDE_RECORD};
use crate::error::Result;
use crate::record::{Cell, Encoding, Param, Text};

impl Decoder<'_> {
    /// The fast path: takes the next parameter if the record has it, and `convert` accepts it as it
    /// is stored. Defaults, substitutes, conversions and errors are left to [`Decoder::next`].
    #[inline(always)]
    fn next_cell<R>(&mut self, convert: impl FnOnce(Cell) -> Option<R>) -> Option<R> {
        let cell = *self.cursor.params.cells.get(self.cursor.position)?;
        let value = convert(cell)?;
        self.cursor.position += 1;
        Some(value)
    }

    #[inline(always)]
    pub(super) fn next_real(&mut self) -> Result<f64> {
        match self.next_cell(Cell::as_real) {
            Some(real) => Ok(real),
            None => self.next_real_slow(),
        }
    }

    #[inline(never)]
    fn next_real_slow(&mut self) -> Result<f64> {
        self.next("a real", |value| value.as_real())
    }

    /// Refuses a real that would overflow to infinity. One that is not finite to begin with is let
    /// through, and can only come from a type's `Default`.
    pub(super) fn next_f32(&mut self) -> Result<f32> {
        self.next("a real that fits an f32", |value| {
            let real = value.as_real()?;
            let narrowed = real as f32;
            (narrowed.is_finite() == real.is_finite()).then_some(narrowed)
        })
    }

    #[inline(always)]
    pub(super) fn next_integer(&mut self) -> Result<i64> {
        match self.next_cell(Cell::as_integer) {
            Some(integer) => Ok(integer),
            None => self.next_integer_slow(),
        }
    }

    #[inline(never)]
    fn next_integer_slow(&mut self) -> Result<i64> {
        let supplied = self.supplied_integer().and_then(|number| number.try_into().ok());
        self.next("an integer", |value| supplied.or_else(|| value.as_integer()))
    }

    #[inline]
    pub(super) fn next_bool(&mut self) -> Result<bool> {
        match self.next_cell(|cell| to_bool(cell.as_integer()?)) {
            Some(flag) => Ok(flag),
            None => self.next_bool_slow(),
        }
    }

    #[inline(never)]
    fn next_bool_slow(&mut self) -> Result<bool> {
        let supplied = self.supplied_integer().and_then(|number| number.try_into().ok());
        self.next("0 or 1", |value| to_bool(supplied.or_else(|| value.as_integer())?))
    }

    /// Takes a supplied `u64`, which may be beyond what a parameter can hold.
    pub(super) fn next_supplied_u64(&mut self) -> Result<u64> {
        // A flattened value stores a `u64` as the `i64` of the same bits.
        if self.is_supplied(Purpose::Flattened) {
            return Ok(self.next_integer()?.cast_unsigned());
        }
        let supplied = self.supplied_integer();
        self.next("an integer that is not negative", |value| {
            supplied.or_else(|| value.as_integer().map(i128::from))?.try_into().ok()
        })
    }

    pub(super) fn next_string(&mut self) -> Result<String> {
        // One digit is also a `char`, and the text of a number.
        if self.is_supplied(Purpose::Blank) {
            return Ok("1".to_owned());
        }

        let encoding = self.encoding();
        let text = self.next("a string", |value| value.as_str(encoding).map(String::from))?;

        // Many owners may share one child, and many entities one Name property, so those strings
        // count against the budget.
        let is_in_child = !self.owners.is_empty();
        let was_substitute = self.cursor.position > OUTSIDE_RECORD;
        if is_in_child || was_substitute {
            self.spend(text.len() / size_of::<Cell>())?;
        }
        Ok(text)
    }

    pub(super) fn next_text(&mut self) -> Result<Text> {
        let encoding = self.encoding();
        self.next("a string", |value| match value.to_param(encoding) {
            Param::Text(text) => Some(text),
            Param::Empty => Some(Text::default()),
            _ => None,
        })
    }

    pub(super) fn next_param(&mut self) -> Result<Param> {
        let encoding = self.encoding();
        self.next("a parameter", |value| Some(value.to_param(encoding)))
    }

    /// Steps over an empty field that `deserialize_any` gives as a unit.
    ///
    /// A unit is written as nothing, so a round trip does not count one after the end of the
    /// record.
    pub(super) fn skip_empty_field(&mut self) {
        if self.round_trip.is_none() || self.cursor.has_parameter() {
            self.cursor.position += 1;
        }
    }

    fn encoding(&self) -> Encoding {
        self.cursor.record.map_or_else(Encoding::default, |record| record.encoding)
    }
}

#[inline]
fn to_bool(integer: i64) -> Option<bool> {
    match integer {
        0 => Some(false),
        1 => Some(true),
        _ => None,
    }
}
