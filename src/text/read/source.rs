//! Physical lines from any reader, whatever ends them and whatever an editor did to the file.

use std::io::{self, BufRead, Read};

use super::too_large;
use crate::error::{Place, Report, Result, WarningKind};
use crate::text::{FIELD, LINE, PAYLOAD};

/// Enough to tell what the input is.
const HEAD: u64 = 512;
/// The rest of a longer line is dropped, since it cannot be IGES.
pub(super) const LONGEST_LINE: usize = 4 * LINE;

pub(super) struct Source<R> {
    head: Vec<u8>,
    /// Bytes that were taken from `reader` to be looked at, from `ahead_start` on. They come first.
    ahead: Vec<u8>,
    ahead_start: usize,
    reader: R,
    /// The lines have no terminators.
    bare: bool,
    limit: u64,
    pub consumed: u64,
    /// The number of the line that was read last.
    pub number: usize,
    /// That line had a terminator.
    pub was_ended: bool,
}

impl<R: BufRead> Source<R> {
    pub fn open(mut reader: R, limit: u64, report: &mut Report) -> Result<Self> {
        let mut head = Vec::new();
        reader.by_ref().take(HEAD).read_to_end(&mut head)?;
        if let Some(unit) = utf16_order(&head) {
            reader.by_ref().take(limit).read_to_end(&mut head)?;
            if head.len() as u64 > limit {
                return Err(too_large(limit));
            }
            let units = head.as_chunks().0.iter().map(|pair| unit(*pair));
            let text: String = char::decode_utf16(units)
                .map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER))
                .collect();
            head = text.trim_start_matches('\u{feff}').into();
            report.warn(WarningKind::Utf16, Place::line(1));
        } else if let Some(rest) = head.strip_prefix("\u{feff}".as_bytes()) {
            head = rest.to_vec();
            report.warn(WarningKind::ByteOrderMark, Place::line(1));
        }
        let bare = head.get(..2 * LINE).is_some_and(|lines| {
            !lines.iter().copied().any(is_terminator)
                && [PAYLOAD, LINE + PAYLOAD].iter().all(|&at| b"CSGD".contains(&lines[at]))
        });
        Ok(Self {
            head: head[..head.len().min(HEAD as usize)].to_vec(),
            ahead: head,
            ahead_start: 0,
            reader,
            bare,
            limit,
            consumed: 0,
            number: 0,
            was_ended: false,
        })
    }

    /// The first bytes of the input.
    pub fn head(&self) -> &[u8] {
        &self.head
    }

    fn buffer(&mut self) -> io::Result<&[u8]> {
        if self.ahead_start < self.ahead.len() {
            return Ok(&self.ahead[self.ahead_start..]);
        }
        while matches!(self.reader.fill_buf(), Err(error) if error.kind() == io::ErrorKind::Interrupted)
        {
        }
        self.reader.fill_buf()
    }

    /// The next `count` bytes, or as many as are left, without consuming them.
    fn look_ahead(&mut self, count: usize) -> io::Result<&[u8]> {
        let missing = count.saturating_sub(self.ahead.len() - self.ahead_start);
        if missing > 0 {
            self.ahead.drain(..std::mem::take(&mut self.ahead_start));
            self.reader.by_ref().take(missing as u64).read_to_end(&mut self.ahead)?;
        }
        let ahead = &self.ahead[self.ahead_start..];
        Ok(&ahead[..ahead.len().min(count)])
    }

    fn consume(&mut self, count: usize) -> Result<()> {
        if self.ahead_start < self.ahead.len() {
            self.ahead_start += count;
        } else {
            self.reader.consume(count);
        }
        self.consumed += count as u64;
        if self.consumed > self.limit { Err(too_large(self.limit)) } else { Ok(()) }
    }

    pub fn at_end(&mut self) -> Result<bool> {
        Ok(self.buffer()?.is_empty())
    }

    /// Reads the next line into `line`. False at the end of the input.
    pub fn read(&mut self, line: &mut Vec<u8>, report: &mut Report) -> Result<bool> {
        line.clear();
        if self.at_end()? {
            return Ok(false);
        }
        self.number += 1;
        // An endless line ends in pieces, so that whoever counts lines can give up.
        let longest = if self.bare { LINE } else { 1 << 16 };
        let mut length = 0;
        loop {
            let buffer = self.buffer()?;
            let window = &buffer[..buffer.len().min(longest - length)];
            let taken = until_terminator(window);
            line.extend_from_slice(&window[..taken.min((LONGEST_LINE + 1).saturating_sub(length))]);
            let is_done = taken < window.len() || window.is_empty();
            length += taken;
            self.consume(taken)?;
            if is_done || length == longest {
                break;
            }
        }
        if length < LINE && self.read_past_carriage_returns(line)? {
            report.warn(WarningKind::CarriageReturn, Place::line(self.number));
        }
        self.was_ended = self.buffer()?.first().copied().is_some_and(is_terminator);
        while self.buffer()?.first() == Some(&b'\r') {
            self.consume(1)?;
        }
        if self.buffer()?.first() == Some(&b'\n') {
            self.consume(1)?;
        }
        Ok(true)
    }

    /// Completes a short line if the carriage return that seems to end it is inside a whole one.
    ///
    /// Some writers copy text into their columns with its line end still on. The line is whole if
    /// it ends in a section letter and a number, after 80 columns with or without those returns.
    fn read_past_carriage_returns(&mut self, line: &mut Vec<u8>) -> Result<bool> {
        let buffer = self.buffer()?;
        if buffer.first() != Some(&b'\r') || buffer.get(1) == Some(&b'\n') {
            return Ok(false);
        }
        let columns_left = LINE - line.len();
        let ahead = self.look_ahead(2 * LINE)?;
        let Some(beyond) = ahead.get(columns_left..) else { return Ok(false) };
        let rest = &ahead[..columns_left + until_terminator(beyond)];

        let returns = rest.iter().filter(|&&byte| byte == b'\r').count();
        // An empty line before a whole one is just that.
        let surplus_allowed = if line.is_empty() { 0 } else { returns };
        if rest.len() > columns_left + surplus_allowed
            || rest.contains(&b'\n')
            || !is_numbered(rest)
        {
            return Ok(false);
        }

        // Returns that made the line too long are dropped, and the others become blanks.
        let length = rest.len();
        let mut surplus = length - columns_left;
        for &byte in rest {
            match byte {
                b'\r' if surplus > 0 => surplus -= 1,
                b'\r' => line.push(b' '),
                byte => line.push(byte),
            }
        }
        self.consume(length)?;
        Ok(true)
    }
}

/// Whether `text` ends in a section letter and a sequence number of seven columns.
fn is_numbered(text: &[u8]) -> bool {
    let Some([letter, number @ .., last]) = text.last_chunk::<FIELD>() else { return false };
    b"SGDP".contains(letter)
        && number.iter().all(|&byte| byte == b' ' || byte.is_ascii_digit())
        && last.is_ascii_digit()
}

fn is_terminator(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

fn until_terminator(text: &[u8]) -> usize {
    // Without an early exit, the test of a whole line compiles to a few vector instructions.
    let is_whole =
        |line: &[u8; LINE]| !line.iter().fold(false, |seen, &byte| seen | is_terminator(byte));
    let from = if text.first_chunk().is_some_and(is_whole) { LINE } else { 0 };
    text[from..].iter().copied().position(is_terminator).map_or(text.len(), |at| from + at)
}

/// How to read the 16-bit units, if `head` is UTF-16.
fn utf16_order(head: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    let pairs = head.get(..LINE).map_or(&[][..], |line| line.as_chunks::<2>().0);
    let is_ascii = |low: usize| {
        !pairs.is_empty() && pairs.iter().all(|pair| pair[low] != 0 && pair[1 - low] == 0)
    };
    if head.starts_with(b"\xff\xfe") || is_ascii(0) {
        Some(u16::from_le_bytes)
    } else if head.starts_with(b"\xfe\xff") || is_ascii(1) {
        Some(u16::from_be_bytes)
    } else {
        None
    }
}
