//! Free-format fields, laid out on the lines of one section.

use super::real::{self, LONGEST};
use crate::error::{Error, Result, quoted};
use crate::record::{Delimiters, Value};
use crate::text::read::hollerith;
use crate::text::{DATA, FIELD, LINE, PAYLOAD};

/// A line's section letter and sequence number, as columns 73 to 80 hold them.
#[derive(Clone, Copy)]
pub(super) struct Sequence(pub [u8; FIELD]);

impl Sequence {
    /// The columns of line `number`.
    pub fn new(letter: u8, number: usize) -> Self {
        let mut columns = justified(number.min(9_999_999) as i32);
        columns[0] = letter;
        Self(columns)
    }

    /// Counting in place is much quicker than formatting each number.
    #[inline(always)]
    pub fn advance(&mut self) -> [u8; FIELD] {
        // The last column is the lowest byte, so one addition steps it.
        let mut columns = u64::from_be_bytes(self.0);
        for shift in (0..56).step_by(8) {
            if (columns >> shift) as u8 != b'9' {
                columns = (columns | 0x10 << shift) + (1 << shift);
                break;
            }
            columns -= 9 << shift;
        }
        self.0 = columns.to_be_bytes();
        self.0
    }
}

/// `number`, which must fit, right-justified in eight columns.
#[inline(always)]
pub(super) fn justified(number: i32) -> [u8; FIELD] {
    let blanks = u64::from_be_bytes([b' '; FIELD]);
    if let Ok(digit @ 0..=9) = u8::try_from(number) {
        return (blanks << 8 | u64::from(b'0' + digit)).to_be_bytes();
    }
    itoa::Buffer::new()
        .format(number)
        .bytes()
        .fold(blanks, |columns, byte| columns << 8 | u64::from(byte))
        .to_be_bytes()
}

/// What a line holds besides its fields.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Frame {
    /// 72 columns of fields, then the sequence number.
    Header,
    /// 64 columns of fields, the back-pointer, then the sequence number.
    Parameter,
    /// Up to 64 columns of fields, and nothing else.
    Bare,
}

pub(super) struct Lines<'a> {
    pub out: &'a mut Vec<u8>,
    /// The open line. A number is formatted in place, and may overshoot before it is moved on.
    line: [u8; PAYLOAD + 2 * LONGEST],
    column: usize,
    width: usize,
    frame: Frame,
    terminator: &'static [u8],
    sequence: Sequence,
    pub back_pointer: [u8; FIELD],
    /// The lines closed so far.
    pub count: usize,
    /// A line break fell inside a UTF-8 character, because no place for a string avoided that.
    pub split_character: bool,
}

impl<'a> Lines<'a> {
    pub fn new(
        out: &'a mut Vec<u8>,
        frame: Frame,
        last: Sequence,
        terminator: &'static [u8],
    ) -> Self {
        let width = if frame == Frame::Header { PAYLOAD } else { DATA };
        let (line, back_pointer) = ([b' '; PAYLOAD + 2 * LONGEST], [b' '; FIELD]);
        Self {
            out,
            line,
            column: 0,
            width,
            frame,
            terminator,
            sequence: last,
            back_pointer,
            count: 0,
            split_character: false,
        }
    }

    /// Closes the open line, even if it is empty.
    #[inline]
    pub fn close(&mut self) {
        let (start, used) = (self.out.len(), self.column.min(PAYLOAD));
        self.column = 0;
        self.count += 1;
        if self.frame == Frame::Bare {
            self.out.extend_from_slice(&self.line[..used]);
            self.out.extend_from_slice(self.terminator);
            return;
        }
        // Copies of a fixed size need no call, so each part is written whole and may overlap the next.
        const ROOM: usize = 2 * PAYLOAD;
        self.out.extend_from_slice(&[b' '; ROOM]);
        let line = &mut self.out[start..start + ROOM];
        line[..PAYLOAD].copy_from_slice(&self.line[..PAYLOAD]);
        line[used..used + PAYLOAD].fill(b' ');
        if self.frame == Frame::Parameter {
            line[DATA..PAYLOAD].copy_from_slice(&self.back_pointer);
        }
        line[PAYLOAD..LINE].copy_from_slice(&self.sequence.advance());
        line[LINE..LINE + 2].copy_from_slice(&[self.terminator[0], b'\n']);
        self.out.truncate(start + LINE + self.terminator.len());
    }

    /// Writes a number and its delimiter on one line.
    #[inline(always)]
    pub fn number(&mut self, delimiter: u8, write: impl FnOnce(&mut [u8; LONGEST]) -> usize) {
        let start = self.column.min(PAYLOAD);
        let Some(room) = self.line[start..].first_chunk_mut() else { return };
        let length = write(room).min(LONGEST - 1);
        room[length] = delimiter;
        if start + length < self.width {
            self.column = start + length + 1;
        } else {
            let moved = *room;
            self.close();
            self.line[..LONGEST].copy_from_slice(&moved);
            self.column = length + 1;
        }
    }

    /// Writes any field and its delimiter.
    pub fn field(&mut self, value: Value<'_>, delimiter: u8) {
        match value {
            Value::Real(value) => self.number(delimiter, |out| real::write(value, out)),
            Value::Integer(value) => self.number(delimiter, |out| real::integer(value, out)),
            Value::Empty | Value::FileText([]) | Value::NewText([]) => {
                self.number(delimiter, |_| 0)
            }
            Value::FileText(text) | Value::NewText(text) => {
                let mut count = [0; LONGEST];
                let length = real::integer(text.len() as i64, &mut count);
                count[length] = b'H';
                self.spanning(&count[..=length], text, &[delimiter]);
            }
            Value::Verbatim(text) => self.spanning(&[], text, &[delimiter]),
        }
    }

    /// Writes text that may run over several lines. `head` is not broken.
    pub fn spanning(&mut self, head: &[u8], text: &[u8], tail: &[u8]) {
        let start = self.best_start(head.len(), text, tail.len());
        if start < self.column {
            self.close();
        }
        self.line[self.column..start].fill(b' ');
        self.column = start;
        for mut part in [head, text, tail] {
            while !part.is_empty() {
                if self.column == self.width {
                    self.close();
                }
                let (now, later) = part.split_at(part.len().min(self.width - self.column));
                self.line[self.column..self.column + now.len()].copy_from_slice(now);
                self.column += now.len();
                part = later;
            }
        }
    }

    /// The column to start in; one before the current column is on the next line. Leading blanks
    /// are free, so they are used to keep line breaks out of characters and away from the end.
    fn best_start(&mut self, head: usize, text: &[u8], tail: usize) -> usize {
        let (width, length) = (self.width, head + text.len() + tail);
        if length <= width {
            return if self.column + length <= width { self.column } else { 0 };
        }
        let utf8 = std::str::from_utf8(text).ok().filter(|text| !text.is_ascii());
        let starts =
            (self.column..width).chain(0..self.column).filter(|start| start + head < width);
        let is_whole = |start: &usize| {
            utf8.is_none_or(|text| {
                (width - start - head..text.len())
                    .step_by(width)
                    .all(|at| text.is_char_boundary(at))
            })
        };
        let keeps_tail =
            |start: &usize| tail == 0 || !(start + head + text.len()).is_multiple_of(width);
        let best = starts
            .clone()
            .filter(is_whole)
            .find(keeps_tail)
            .or_else(|| starts.clone().find(is_whole));
        self.split_character |= best.is_none();
        best.unwrap_or(0)
    }
}

/// Refuses text that would not be read back as the one field that it is.
pub(super) fn check_verbatim(text: &[u8], delimiters: Delimiters) -> Result<()> {
    let text = &text[text.iter().take_while(|&&byte| byte == b' ').count()..];
    if hollerith(text, 0).is_some() || text.iter().any(|&byte| delimiters.contains(byte)) {
        return Err(Error::invalid(format!(
            "the verbatim text {} holds a delimiter or starts like a string; write it as a string",
            quoted(text)
        )));
    }
    Ok(())
}
