//! Decodes the strings of a file, which does not say what their encoding is.

use std::borrow::Cow;

/// How the bytes of a file's strings become text.
///
/// The default reads a string as UTF-8 where that is valid, and otherwise as Latin-1, which gives
/// every byte a character of its own. Whatever the encoding, a string that is not touched is
/// written back as the same bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Encoding {
    #[cfg(feature = "encoding")]
    named: Option<&'static encoding_rs::Encoding>,
}

/// Takes a label such as `gbk`, `shift_jis` or `windows-1251`, with the feature `encoding`.
///
/// The labels are those of the WHATWG Encoding Standard, less the encodings that do not extend
/// ASCII. A string that is not valid in the encoding is read in the default way.
#[cfg(feature = "encoding")]
impl std::str::FromStr for Encoding {
    type Err = crate::error::Error;

    fn from_str(label: &str) -> Result<Self, Self::Err> {
        let named = encoding_rs::Encoding::for_label(label.as_bytes());
        let named = named.filter(|named| named.is_ascii_compatible()).ok_or_else(|| {
            Self::Err::invalid(format!(
                "expected an encoding that extends ASCII, such as gbk, shift_jis or windows-1251, found {label:?}"
            ))
        })?;
        Ok(Self { named: Some(named) })
    }
}

impl Encoding {
    /// Decodes by the named encoding, or else as UTF-8, or else as Latin-1, which cannot fail.
    pub(crate) fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        #[cfg(feature = "encoding")]
        if let Some(named) = self.named
            && let Some(text) = named.decode_without_bom_handling_and_without_replacement(bytes)
        {
            return text;
        }
        match std::str::from_utf8(bytes) {
            Ok(text) => Cow::Borrowed(text),
            // The first 256 code points of Unicode are Latin-1.
            Err(_) => bytes.iter().copied().map(char::from).collect(),
        }
    }
}
