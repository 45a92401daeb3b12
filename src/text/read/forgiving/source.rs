//! Splits the input into lines, whatever ends them and whatever an editor did to the file.
//!
//! A line ends with a line feed, with carriage returns, or with both. A file may also have no
//! terminators at all, and then each line is 80 bytes.

use std::io::{self, BufRead, Read};

use crate::error::{Place, Report, Result, WarningKind};
use crate::text::bytes::{has_terminator, is_terminator};
use crate::text::columns::{FIELD_WIDTH, LETTER_OFFSET, LINE_WIDTH};
use crate::text::read::too_large;

/// How many bytes are examined to tell what the input is. They must hold at least two lines.
const HEAD_BYTES: usize = 512;

/// No IGES line has more bytes than this, even if each column is a UTF-8 character of four. Of a
/// longer line, one more byte is kept to show that it is longer, and the rest is dropped.
pub(super) const MAX_LINE_BYTES: usize = 4 * LINE_WIDTH;

/// A run of this many bytes without a terminator counts as a line. A caller that gives up after so
/// many lines then also gives up on an endless input without any.
const FORCED_BREAK_BYTES: usize = 1 << 16;

const BYTE_ORDER_MARK: &str = "\u{feff}";

pub(super) struct Source<R> {
    head: Vec<u8>,
    /// Bytes that were taken from `reader` to be looked at. Those from `lookahead_start` on have
    /// not been consumed, and come before what `reader` still has.
    lookahead: Vec<u8>,
    lookahead_start: usize,
    reader: R,
    /// A line that has not met a terminator ends after this many bytes.
    break_after: usize,
    max_bytes: u64,
    pub bytes_consumed: u64,
    /// The number of the line that was read last, from 1.
    pub line_number: usize,
    /// Whether that line had a terminator.
    pub line_was_terminated: bool,
}

impl<R: BufRead> Source<R> {
    /// Reads the first bytes, to find the input's encoding and whether its lines have terminators.
    pub fn open(mut reader: R, max_bytes: u64, report: &mut Report) -> Result<Self> {
        let mut bytes = Vec::new();
        reader.by_ref().take(HEAD_BYTES as u64).read_to_end(&mut bytes)?;

        if let Some(byte_order) = ByteOrder::of_utf16(&bytes) {
            reader.by_ref().take(max_bytes).read_to_end(&mut bytes)?;
            if bytes.len() as u64 > max_bytes {
                return Err(too_large(max_bytes));
            }
            bytes = byte_order.utf16_to_utf8(&bytes);
            report.warn(WarningKind::Utf16, Place::line(1));
        } else if let Some(rest) = bytes.strip_prefix(BYTE_ORDER_MARK.as_bytes()) {
            bytes = rest.to_vec();
            report.warn(WarningKind::ByteOrderMark, Place::line(1));
        }

        Ok(Self {
            head: bytes[..bytes.len().min(HEAD_BYTES)].to_vec(),
            break_after: if lacks_terminators(&bytes) { LINE_WIDTH } else { FORCED_BREAK_BYTES },
            lookahead: bytes,
            lookahead_start: 0,
            reader,
            max_bytes,
            bytes_consumed: 0,
            line_number: 0,
            line_was_terminated: false,
        })
    }

    /// The first bytes of the input.
    pub fn head(&self) -> &[u8] {
        &self.head
    }

    pub fn at_end(&mut self) -> Result<bool> {
        Ok(self.fill_buffer()?.is_empty())
    }

    /// Reads the next line into `line`, without its terminator. Returns false at the end.
    pub fn read_line(&mut self, line: &mut Vec<u8>, report: &mut Report) -> Result<bool> {
        line.clear();
        if self.at_end()? {
            return Ok(false);
        }
        self.line_number += 1;

        self.read_to_terminator(line)?;
        if line.len() < LINE_WIDTH && self.read_past_carriage_returns(line)? {
            report.warn(WarningKind::CarriageReturn, Place::line(self.line_number));
        }

        self.line_was_terminated = self.fill_buffer()?.first().copied().is_some_and(is_terminator);
        while self.fill_buffer()?.first() == Some(&b'\r') {
            self.consume(1)?;
        }
        if self.fill_buffer()?.first() == Some(&b'\n') {
            self.consume(1)?;
        }
        Ok(true)
    }

    /// Consumes the bytes before the next terminator or forced break, and puts them in `line`.
    #[inline]
    fn read_to_terminator(&mut self, line: &mut Vec<u8>) -> Result<()> {
        let break_after = self.break_after;
        let mut length = 0;
        loop {
            let buffer = self.fill_buffer()?;
            let window = &buffer[..buffer.len().min(break_after - length)];
            let taken = length_before_terminator(window);
            let room = (MAX_LINE_BYTES + 1).saturating_sub(length);
            line.extend_from_slice(&window[..taken.min(room)]);

            let has_ended = taken < window.len() || window.is_empty();
            length += taken;
            self.consume(taken)?;
            if has_ended || length == break_after {
                return Ok(());
            }
        }
    }

    /// Completes a short `line` if the carriage return that seems to end it is inside a whole line.
    /// Returns whether it did.
    ///
    /// Some writers copy text into their columns with its line end still on. The line is whole if
    /// it ends in a section letter and a number, after 80 columns with or without those returns.
    fn read_past_carriage_returns(&mut self, line: &mut Vec<u8>) -> Result<bool> {
        let buffer = self.fill_buffer()?;
        if buffer.first() != Some(&b'\r') || buffer.get(1) == Some(&b'\n') {
            return Ok(false);
        }

        // The rest of the line would end at the first terminator after column 80.
        let columns_left = LINE_WIDTH - line.len();
        let upcoming = self.peek_bytes(2 * LINE_WIDTH)?;
        let Some(beyond) = upcoming.get(columns_left..) else { return Ok(false) };
        let mut surplus = length_before_terminator(beyond);
        let length = columns_left + surplus;
        let rest = &upcoming[..length];

        // A return before a whole line ends an empty line, and is no part of the whole one.
        let returns = rest.iter().filter(|&&byte| byte == b'\r').count();
        let max_surplus = if line.is_empty() { 0 } else { returns };
        if surplus > max_surplus || rest.contains(&b'\n') || !ends_in_sequence_number(rest) {
            return Ok(false);
        }

        // Returns that made the line too long are dropped, and the others become blanks.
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

    /// As `BufRead::fill_buf`: some of the next bytes, and none only at the end of the input.
    fn fill_buffer(&mut self) -> io::Result<&[u8]> {
        if self.lookahead_start < self.lookahead.len() {
            return Ok(&self.lookahead[self.lookahead_start..]);
        }

        // The borrow checker does not let a loop return the buffer, so it is asked for once more.
        while let Err(error) = self.reader.fill_buf() {
            if error.kind() != io::ErrorKind::Interrupted {
                break;
            }
        }
        self.reader.fill_buf()
    }

    /// The next `count` bytes, or as many as are left, without consuming them.
    fn peek_bytes(&mut self, count: usize) -> io::Result<&[u8]> {
        let missing = count.saturating_sub(self.lookahead.len() - self.lookahead_start);
        if missing > 0 {
            self.lookahead.drain(..self.lookahead_start);
            self.lookahead_start = 0;
            self.reader.by_ref().take(missing as u64).read_to_end(&mut self.lookahead)?;
        }
        let upcoming = &self.lookahead[self.lookahead_start..];
        Ok(&upcoming[..upcoming.len().min(count)])
    }

    /// Consumes `count` of the bytes that were last looked at, and enforces the size limit.
    fn consume(&mut self, count: usize) -> Result<()> {
        if self.lookahead_start < self.lookahead.len() {
            self.lookahead_start += count;
        } else {
            self.reader.consume(count);
        }

        self.bytes_consumed += count as u64;
        if self.bytes_consumed > self.max_bytes {
            return Err(too_large(self.max_bytes));
        }
        Ok(())
    }
}

/// Whether `head` starts with two IGES lines that have no terminator between them.
fn lacks_terminators(head: &[u8]) -> bool {
    let Some(two_lines) = head.get(..2 * LINE_WIDTH) else { return false };
    let has_early_letter = |line: &[u8]| b"CSGD".contains(&line[LETTER_OFFSET]);
    !has_terminator(two_lines) && two_lines.chunks(LINE_WIDTH).all(has_early_letter)
}

/// Whether `text` ends in a section letter and a sequence number of seven columns.
fn ends_in_sequence_number(text: &[u8]) -> bool {
    let Some([letter, number @ .., last]) = text.last_chunk::<FIELD_WIDTH>() else { return false };
    b"SGDP".contains(letter)
        && number.iter().all(|&byte| byte == b' ' || byte.is_ascii_digit())
        && last.is_ascii_digit()
}

/// The offset of the first terminator in `text`, or else its length.
fn length_before_terminator(text: &[u8]) -> usize {
    // Most lines have 80 columns, which can be ruled out all at once.
    let start = match text.first_chunk::<LINE_WIDTH>() {
        Some(line) if !has_terminator(line) => LINE_WIDTH,
        _ => 0,
    };
    let distance = text[start..].iter().copied().position(is_terminator);
    distance.map_or(text.len(), |distance| start + distance)
}

#[derive(Clone, Copy)]
enum ByteOrder {
    LittleEndian,
    BigEndian,
}

impl ByteOrder {
    /// The byte order of `head`, if it is UTF-16. It is if it starts with a byte-order mark, or if
    /// every other one of its first 80 bytes is zero, as in ASCII text.
    fn of_utf16(head: &[u8]) -> Option<Self> {
        let units = head.first_chunk::<LINE_WIDTH>().map(|start| start.as_chunks::<2>().0);
        let all_units = |test: fn(&[u8; 2]) -> bool| units.is_some_and(|all| all.iter().all(test));

        if head.starts_with(b"\xff\xfe") || all_units(|unit| matches!(unit, [1..=255, 0])) {
            Some(Self::LittleEndian)
        } else if head.starts_with(b"\xfe\xff") || all_units(|unit| matches!(unit, [0, 1..=255])) {
            Some(Self::BigEndian)
        } else {
            None
        }
    }

    /// Converts `bytes`, and drops their byte-order mark. An unpaired surrogate becomes U+FFFD.
    fn utf16_to_utf8(self, bytes: &[u8]) -> Vec<u8> {
        let (pairs, _) = bytes.as_chunks();
        let units = pairs.iter().map(|&pair| match self {
            Self::LittleEndian => u16::from_le_bytes(pair),
            Self::BigEndian => u16::from_be_bytes(pair),
        });
        let text: String = char::decode_utf16(units)
            .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER))
            .collect();
        text.trim_start_matches(BYTE_ORDER_MARK).into()
    }
}
