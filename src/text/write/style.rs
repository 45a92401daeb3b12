//! The choices that hold for a whole file, and the checks on text that follow from them.

use super::{LineEnding, WriteSettings};
use crate::error::{Error, Result, quoted};
use crate::record::{Delimiters, Header};
use crate::text::bytes::trim_start;
use crate::text::columns::LINE_WIDTH;
use crate::text::read::HollerithPrefix;

/// What the caller wants the file as.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Output {
    Bytes,
    /// The file must be valid UTF-8.
    String,
}

/// The settings for one file, checked and combined with its header.
pub(super) struct Style {
    pub terminator: &'static [u8],
    pub delimiters: Delimiters,
    /// Whether `delimiters` differ from those of the header, with which the records were read.
    pub changes_delimiters: bool,
    pub ascii_only: bool,
    pub requires_utf8: bool,
}

impl Style {
    pub fn new(header: &Header, settings: &WriteSettings, output: Output) -> Result<Self> {
        let terminator: &[u8] = match settings.line_ending {
            LineEnding::Lf => b"\n",
            LineEnding::CrLf => b"\r\n",
        };
        let delimiters = match settings.delimiters {
            Some((parameter, record)) => Delimiters::new(parameter, record)?,
            None => header.delimiters,
        };

        Ok(Self {
            terminator,
            delimiters,
            changes_delimiters: delimiters != header.delimiters,
            ascii_only: settings.ascii_only,
            requires_utf8: output == Output::String,
        })
    }

    /// The size of a line of the fixed form, with its terminator.
    #[inline]
    pub fn line_bytes(&self) -> usize {
        LINE_WIDTH + self.terminator.len()
    }

    /// The size of the two lines of a directory entry.
    #[inline]
    pub fn entry_bytes(&self) -> usize {
        2 * self.line_bytes()
    }

    /// Refuses text that is not ASCII or not UTF-8, if the file must be.
    pub fn check_encoding(&self, text: &[u8]) -> Result<()> {
        if self.ascii_only && !text.is_ascii() {
            return Err(Error::invalid(format!(
                "{} is not ASCII, and `ascii_only` is on; change the text, or turn that off",
                quoted(text)
            )));
        }
        if self.requires_utf8 && std::str::from_utf8(text).is_err() {
            return Err(Error::invalid(format!(
                "{} keeps its bytes from the file, which are not UTF-8; use `to_vec`",
                quoted(text)
            )));
        }
        Ok(())
    }

    /// Refuses verbatim text that would be read back as a string, or as several fields.
    pub fn check_verbatim(&self, text: &[u8]) -> Result<()> {
        let text = trim_start(text);
        let starts_like_string = HollerithPrefix::scan(text, 0).is_some();
        if starts_like_string || text.iter().any(|&byte| self.delimiters.contains(byte)) {
            return Err(Error::invalid(format!(
                "the verbatim text {} holds a delimiter or starts like a string; write it as a string",
                quoted(text)
            )));
        }
        Ok(())
    }
}

/// The error for text that is too long for a line, and has no layout that keeps it valid UTF-8.
pub(super) fn split_character_error() -> Error {
    Error::invalid(
        "wherever this text starts, a line break falls inside one of its characters, so the output is not UTF-8; use `to_vec`",
    )
}
