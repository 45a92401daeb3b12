//! The number that identifies an entity in its file.

use std::fmt;
use std::num::NonZeroU32;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::Error;

/// An entity's DE number: the odd number by which every pointer in a file names it.
///
/// DE stands for Directory Entry, and the number is that of the entry's first line.
/// It prints as `D41`. [`Ref`](crate::Ref) is the same number with a Rust type.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct EntityId(NonZeroU32);

impl EntityId {
    /// The id with this DE number, or `None` for 0, which is the null pointer.
    pub const fn new(number: u32) -> Option<Self> {
        match NonZeroU32::new(number) {
            Some(number) => Some(Self(number)),
            None => None,
        }
    }

    /// The DE number.
    pub const fn number(self) -> u32 {
        self.0.get()
    }

    /// The id of the entity at `index` in the directory, which is `2 * index + 1`. It saturates.
    pub(crate) fn from_index(index: usize) -> Self {
        let even = u32::try_from(index).unwrap_or(u32::MAX).saturating_mul(2);
        Self(NonZeroU32::MIN.saturating_add(even))
    }

    /// The id that a parameter points to. `None` if that is 0, negative or beyond a `u32`.
    pub(crate) fn from_pointer(pointer: i64) -> Option<Self> {
        Self::new(u32::try_from(pointer).ok()?)
    }

    /// The index in the directory. An even number, which a bad pointer may hold, has none.
    pub(crate) fn index(self) -> Option<usize> {
        (self.number() % 2 == 1).then_some(self.number() as usize / 2)
    }

    /// The number as a parameter or a directory field holds it. It saturates.
    pub(crate) fn pointer(self) -> i32 {
        i32::try_from(self.number()).unwrap_or(i32::MAX)
    }
}

impl fmt::Display for EntityId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("D{}", self.0))
    }
}

/// Takes `D41`, or just `41`.
impl FromStr for EntityId {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let number = text.strip_prefix(['D', 'd']).unwrap_or(text).parse();
        number.map(Self).map_err(|_| {
            Error::invalid(format!("expected a DE number such as D41, found {text:?}"))
        })
    }
}

impl fmt::Debug for EntityId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
