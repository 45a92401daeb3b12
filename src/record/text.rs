use std::fmt;

use serde::de::value::MapAccessDeserializer;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Encoding;
use super::handoff::{Portable, serde_by_handoff};
use crate::error::{Error, Result, quoted};

/// A string that remembers its bytes in the file, where those are not its UTF-8.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Text {
    decoded: String,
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

    pub(crate) fn is_utf8(&self) -> bool {
        self.original.is_none()
    }

    pub(super) fn with_bytes(decoded: String, original: Box<[u8]>) -> Self {
        Self { decoded, original: Some(original) }
    }

    pub(crate) fn decode(bytes: &[u8], encoding: Encoding) -> Self {
        let decoded = encoding.decode(bytes).into_owned();
        // Keeping the bytes of a control character marks it as the file's, which may be rewritten.
        let plain = decoded.as_bytes() == bytes && !bytes.iter().any(u8::is_ascii_control);
        Self { decoded, original: (!plain).then(|| bytes.into()) }
    }

    /// Refuses a control character in new text. Text from a file goes back as it came.
    pub(crate) fn check(&self) -> Result<()> {
        if self.is_utf8() || self.as_bytes().contains(&b'\n') {
            refuse_controls(self.as_bytes())
        } else {
            Ok(())
        }
    }
}

pub(crate) fn refuse_controls(bytes: &[u8]) -> Result<()> {
    bytes.iter().find(|byte| byte.is_ascii_control()).map_or(Ok(()), |&control| {
        Err(Error::invalid(format!(
            "IGES text cannot hold the control character {:?}; remove it from {}",
            char::from(control),
            quoted(bytes)
        )))
    })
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

/// Text that is not its UTF-8, in a human-readable format.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct WithBytes {
    text: String,
    bytes: Box<[u8]>,
}

/// Takes a string or a [`WithBytes`]. Unlike an untagged enum it buffers nothing, so the bytes are
/// asked for as integers, whatever precision the format keeps.
struct Readable;

impl<'de> Visitor<'de> for Readable {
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
        match &self.original {
            _ if !serializer.is_human_readable() => {
                (&self.decoded, &self.original).serialize(serializer)
            }
            None => serializer.serialize_str(&self.decoded),
            Some(bytes) => {
                WithBytes { text: self.decoded.clone(), bytes: bytes.clone() }.serialize(serializer)
            }
        }
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            return deserializer.deserialize_any(Readable);
        }
        let (decoded, original) = Deserialize::deserialize(deserializer)?;
        Ok(Self { decoded, original })
    }
}

serde_by_handoff!(Text);
