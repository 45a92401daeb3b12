use std::borrow::Cow;

/// How the bytes of a file's strings become text.
///
/// The default reads a string as UTF-8 where that is valid, and otherwise as Latin-1, which gives
/// every byte a character of its own. Whatever the encoding, a string that is not touched is
/// written back as the same bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Encoding {
    #[cfg(feature = "encoding")]
    named: Option<&'static encoding_rs::Encoding>,
}

impl Encoding {
    /// The encoding with this label, such as `gbk`, `shift_jis` or `windows-1251`.
    ///
    /// The labels are those of the WHATWG Encoding Standard, less the encodings that do not
    /// extend ASCII. A string that is not valid in the encoding is read in the default way.
    #[cfg(feature = "encoding")]
    pub fn for_label(label: &str) -> Option<Self> {
        let named = encoding_rs::Encoding::for_label(label.as_bytes())?;
        named.is_ascii_compatible().then_some(Self { named: Some(named) })
    }

    pub(crate) fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        #[cfg(feature = "encoding")]
        if let Some(text) = self
            .named
            .and_then(|named| named.decode_without_bom_handling_and_without_replacement(bytes))
        {
            return text;
        }
        match std::str::from_utf8(bytes) {
            Ok(text) => Cow::Borrowed(text),
            Err(_) => bytes.iter().copied().map(char::from).collect(),
        }
    }
}
