//! The label in a directory entry.

use std::borrow::Cow;
use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Encoding, Text};
use crate::error::{Error, quoted};

/// Columns in the label field.
const WIDTH: usize = 8;

/// A label as its eight columns hold it: right-justified.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Label(pub [u8; WIDTH]);

impl Label {
    pub const BLANK: Self = Self([b' '; WIDTH]);

    /// Fails if `bytes` are too many, or have outer blanks, which could not be told from padding.
    pub fn new(bytes: &[u8]) -> Result<Self, Error> {
        let length = bytes.len();
        if length > WIDTH {
            let label = quoted(bytes);
            return Err(Error::invalid(format!(
                "the label {label} has {length} bytes, and 8 fit; use `#[iges(name)]` for longer text"
            )));
        }
        if bytes.starts_with(b" ") || bytes.ends_with(b" ") {
            return Err(Error::invalid(format!(
                "the label {} would lose its outer blanks; trim it",
                quoted(bytes)
            )));
        }

        let mut columns = [b' '; WIDTH];
        columns[WIDTH - length..].copy_from_slice(bytes);
        Ok(Self(columns))
    }

    /// The label for an entity called `name`. It is the name itself if that is short, printable
    /// ASCII without the `@` and `;` that the compressed form cannot hold, and is blank otherwise.
    pub fn for_name(name: &str) -> Self {
        let is_plain =
            name.bytes().all(|byte| (b' '..=b'~').contains(&byte) && !b"@;".contains(&byte));
        if is_plain && name.len() <= WIDTH {
            Self::new(name.as_bytes()).unwrap_or_default()
        } else {
            Self::BLANK
        }
    }

    /// The label without its padding.
    pub fn bytes(&self) -> &[u8] {
        let padding = self.0.iter().take_while(|&&byte| byte == b' ').count();
        &self.0[padding..]
    }

    /// The label as text. A label does not record whether it came from the file, so `encoding`
    /// applies only if it is not valid UTF-8.
    pub fn decode(&self, encoding: Encoding) -> Cow<'_, str> {
        match std::str::from_utf8(self.bytes()) {
            Ok(text) => Cow::Borrowed(text),
            Err(_) => encoding.decode(self.bytes()),
        }
    }
}

impl Default for Label {
    fn default() -> Self {
        Self::BLANK
    }
}

impl fmt::Debug for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.decode(Encoding::default()).fmt(f)
    }
}

impl Serialize for Label {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Text::decode(self.bytes(), Encoding::default()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Label {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = Text::deserialize(deserializer)?;
        text.check().and_then(|()| Self::new(text.as_bytes())).map_err(serde::de::Error::custom)
    }
}
