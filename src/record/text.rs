//! Text that is written back as the bytes that it was read from, whatever their encoding.

use std::fmt;

use serde::de::value::MapAccessDeserializer;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Encoding;
use super::handoff::{Portable, serde_by_handoff};
use crate::error::{Error, Result, quoted};

/// A string from a file, or for one.
///
/// If the file did not hold it as UTF-8, it keeps the original bytes, and is written back as those.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Text {
    decoded: String,
    /// The bytes in the file, if they are not those of `decoded`, or hold a control character.
    original: Option<Box<[u8]>>,
}

impl Text {
    /// The text.
    pub fn as_str(&self) -> &str {
        &self.decoded
    }

    /// The bytes that stand for it in a file.
    pub fn as_bytes(&self) -> &[u8] {
        self.original.as_deref().unwrap_or(self.decoded.as_bytes())
    }

    /// Whether there is no text.
    pub fn is_empty(&self) -> bool {
        self.as_bytes().is_empty()
    }

    /// Whether it keeps no bytes from a file, and so is written as its UTF-8.
    pub(crate) fn is_utf8(&self) -> bool {
        self.original.is_none()
    }

    pub(super) fn with_bytes(decoded: String, original: Box<[u8]>) -> Self {
        Self { decoded, original: Some(original) }
    }

    /// The text that a file holds as `bytes`.
    pub(crate) fn decode(bytes: &[u8], encoding: Encoding) -> Self {
        let decoded = encoding.decode(bytes).into_owned();
        // Text with a control character keeps its bytes too, so that `check` lets it be written.
        let needs_original = decoded.as_bytes() != bytes || bytes.iter().any(u8::is_ascii_control);
        Self { decoded, original: needs_original.then(|| bytes.into()) }
    }

    /// Refuses a control character in new text. Text from a file may go back as it came, unless it
    /// holds a line feed, which would break its line.
    pub(crate) fn check(&self) -> Result<()> {
        if self.is_utf8() || self.as_bytes().contains(&b'\n') {
            refuse_controls(self.as_bytes())
        } else {
            Ok(())
        }
    }
}

/// Fails if `bytes` hold a control character, which the standard bars from all text.
pub(crate) fn refuse_controls(bytes: &[u8]) -> Result<()> {
    let Some(&control) = bytes.iter().find(|byte| byte.is_ascii_control()) else { return Ok(()) };
    Err(Error::invalid(format!(
        "IGES text cannot hold the control character {:?}; remove it from {}",
        char::from(control),
        quoted(bytes)
    )))
}

impl From<String> for Text {
    fn from(decoded: String) -> Self {
        Self { decoded, original: None }
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<Text> for String {
    fn from(text: Text) -> Self {
        text.decoded
    }
}

impl AsRef<str> for Text {
    fn as_ref(&self) -> &str {
        &self.decoded
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.decoded)
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.decoded.fmt(f)
    }
}

/// The form, in a human-readable format, of text that keeps its original bytes.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct WithBytes {
    text: String,
    bytes: Box<[u8]>,
}

/// Takes a string or a [`WithBytes`]. Unlike an untagged enum it buffers nothing, so the bytes are
/// asked for as integers, whatever precision the format keeps.
struct StringOrBytes;

impl<'de> Visitor<'de> for StringOrBytes {
    type Value = Text;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string, or an object with `text` and `bytes`")
    }

    fn visit_str<E>(self, text: &str) -> Result<Text, E> {
        Ok(text.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Text, A::Error> {
        let WithBytes { text, bytes } = WithBytes::deserialize(MapAccessDeserializer::new(map))?;
        Ok(Text::with_bytes(text, bytes))
    }
}

impl Portable for Text {
    const NAME: &'static str = "Text";

    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !serializer.is_human_readable() {
            return (&self.decoded, &self.original).serialize(serializer);
        }
        match &self.original {
            None => serializer.serialize_str(&self.decoded),
            Some(bytes) => {
                WithBytes { text: self.decoded.clone(), bytes: bytes.clone() }.serialize(serializer)
            }
        }
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            return deserializer.deserialize_any(StringOrBytes);
        }
        let (decoded, original) = Deserialize::deserialize(deserializer)?;
        Ok(Self { decoded, original })
    }
}

serde_by_handoff!(Text);
