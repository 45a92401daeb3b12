//! The lines of a file, section by section, each under the number that it ought to have.

use std::io::BufRead;

use super::line::{Line, Section, is_filler, terminate_counts};
use super::source::Source;
use super::{ReadSettings, sniff};
use crate::error::{Error, ErrorKind, Place, Report, Result, WarningKind, quoted};
use crate::record::MAX_SECTION_LINES;

/// How much of a title or mail header may stand above the file.
const MAX_LEADING_LINES: usize = 500;
/// A lost directory line leaves a placeholder, so a small file must not claim to have lost many.
const MAX_LOST_DIRECTORY_LINES: usize = 200_000;

pub(super) struct Sections<R> {
    pub source: Source<R>,
    pub report: Report,
    /// The line that was taken last.
    pub line: Line,
    /// The line after it, once it has been looked at.
    ahead: Line,
    has_ahead: bool,
    /// The number of the last line taken from each section.
    counts: [usize; 6],
    lost_directory_lines: usize,
    /// Lines with no section letter have been reported since the last one that had one.
    in_foreign_lines: bool,
    /// Data lines have no letter.
    pub compressed: bool,
    /// The input ended inside a line that was not the Terminate line.
    pub cut_line: Option<usize>,
}

impl<R: BufRead> Sections<R> {
    pub fn open(reader: R, settings: &ReadSettings) -> Result<Self> {
        let mut report = Report::new(settings.recover);
        let mut source = Source::open(reader, settings.max_input_bytes, &mut report)?;
        sniff::refuse_container(source.head())?;
        let mut ahead = Line::default();
        loop {
            if source.number >= MAX_LEADING_LINES || !source.read(&mut ahead.bytes, &mut report)? {
                return Err(sniff::identify(source.head()));
            }
            ahead.number = source.number;
            ahead.classify(true);
            if ahead.opens_file() {
                break;
            }
            let kind =
                if ahead.is_blank() { WarningKind::BlankLine } else { WarningKind::LeadingText };
            report.warn(kind, Place::line(ahead.number));
        }
        let compressed = ahead.section == Some(Section::Flag);
        let line = Line::default();
        Ok(Self {
            source,
            report,
            line,
            ahead,
            has_ahead: !compressed,
            counts: [0; 6],
            lost_directory_lines: 0,
            in_foreign_lines: false,
            compressed,
            cut_line: None,
        })
    }

    pub fn count(&self, section: Section) -> usize {
        self.counts[section as usize]
    }

    /// The next line as it stands, blank or not.
    pub fn peek_raw(&mut self) -> Result<Option<&Line>> {
        if !self.has_ahead && self.source.read(&mut self.ahead.bytes, &mut self.report)? {
            self.ahead.number = self.source.number;
            self.ahead.classify(!self.compressed);
            self.has_ahead = true;
            if self.ahead.is_short() && self.is_lettered_by_chance()? {
                self.ahead.section = None;
            }
        }
        Ok(self.has_ahead.then_some(&self.ahead))
    }

    /// A cut line or compressed data may end in a letter and digits, as `S      1G      2` does.
    fn is_lettered_by_chance(&mut self) -> Result<bool> {
        let may_be_cut = self.ahead.section != Some(Section::Terminate)
            && (!self.source.was_ended || is_terminate_stub(&self.ahead.bytes));
        Ok(self.compressed && self.ahead.opens_data() || may_be_cut && self.source.at_end()?)
    }

    /// Whether nothing is left but, at most, a piece of a line.
    pub fn is_exhausted(&mut self) -> Result<bool> {
        let Some(line) = self.peek_raw()? else { return Ok(true) };
        Ok(line.section.is_none() && !self.source.was_ended && self.source.at_end()?)
    }

    /// Makes the line that was looked at the current one.
    pub fn advance(&mut self) {
        std::mem::swap(&mut self.line, &mut self.ahead);
        self.has_ahead = false;
    }

    /// The section of the next line that has one. In the compressed form, data has none.
    pub fn peek(&mut self) -> Result<Option<Section>> {
        while self.peek_raw()?.is_some() {
            let place = Place::line(self.ahead.number);
            if self.ahead.section.is_some() {
                self.in_foreign_lines = false;
                return Ok(self.ahead.section);
            } else if self.ahead.is_blank() {
                if !self.source.at_end()? {
                    self.report.warn(WarningKind::BlankLine, place);
                }
            } else if self.compressed
                && (self.count(Section::Global) > 0 || self.ahead.opens_data())
            {
                break;
            } else if is_terminate_stub(&self.ahead.bytes)
                && self.count(Section::Global) > 0
                && self.source.at_end()?
            {
                // What is left of the Terminate line holds no data.
            } else if self.source.at_end()? {
                self.cut_line = place.line;
            } else if !std::mem::replace(&mut self.in_foreign_lines, true) {
                let found = quoted(self.ahead.bytes.trim_ascii());
                self.report.damage(Error::damaged(
                    place,
                    format!("the line has no section letter in column 73: {found}"),
                ))?;
            }
            self.has_ahead = false;
        }
        Ok(None)
    }

    /// Takes the next line if it is of `section`, and gives its number there. Where lines are
    /// missing, the numbers jump.
    pub fn take(&mut self, section: Section) -> Result<Option<usize>> {
        while let Some(found) = self.peek()?.filter(|&found| found <= section) {
            let expected = self.count(section) + 1;
            let is_repeat =
                self.ahead.sequence == Some(expected - 1) && self.ahead.bytes == self.line.bytes;
            self.advance();
            let place = Place::line(self.line.number);
            if found < section {
                self.report.damage(Error::damaged(
                    place,
                    format!("a {found:?} line stands in the {section:?} section"),
                ))?;
            } else if is_repeat && section >= Section::Global {
                self.report.warn(WarningKind::SequenceNumber, place);
            } else if let Some(number) = self.number_line(section, expected)? {
                if number > MAX_SECTION_LINES {
                    let message = format!(
                        "the {section:?} section has more than the 9,999,999 lines that IGES can number"
                    );
                    return Err(Error::new(ErrorKind::Limit, message).at(place));
                }
                if !self.line.has_standard_length() {
                    self.report.warn(WarningKind::LineLength, place);
                }
                self.counts[section as usize] = number;
                return Ok(Some(number));
            }
        }
        Ok(None)
    }

    /// Tells a slip in a sequence number from lines that are missing or out of order.
    fn number_line(&mut self, section: Section, expected: usize) -> Result<Option<usize>> {
        let place = Place::line(self.line.number);
        let stated = match self.line.sequence {
            Some(stated) if stated == expected => return Ok(Some(expected)),
            Some(stated) if section >= Section::Global => {
                let is_last = self.peek()? != Some(section);
                let is_slip = if is_last {
                    stated < expected
                } else {
                    self.ahead.sequence == Some(expected + 1)
                };
                (!is_slip).then_some(stated)
            }
            _ => None,
        };
        let Some(stated) = stated else {
            self.report.warn(WarningKind::SequenceNumber, place);
            return Ok(Some(expected));
        };
        let lost = stated.saturating_sub(expected);
        let room = if section == Section::Directory {
            MAX_LOST_DIRECTORY_LINES - self.lost_directory_lines
        } else {
            MAX_SECTION_LINES
        };
        let is_gap = (1..=room).contains(&lost) && stated <= MAX_SECTION_LINES;
        let cause = if is_gap { "lines are missing" } else { "the lines are out of order" };
        let message = format!(
            "the {section:?} section goes from line {} to line {stated}, so {cause}",
            expected - 1
        );
        self.report.damage(Error::damaged(place, message))?;
        if is_gap && section == Section::Directory {
            self.lost_directory_lines += lost;
        }
        Ok(is_gap.then_some(stated))
    }

    /// The place where the input ended, or has come to.
    pub fn end_place(&self) -> Place {
        Place::line(self.source.number)
    }

    /// Reads the Terminate line and what follows it. False if there is none.
    pub fn terminate(&mut self) -> Result<bool> {
        if self.peek()? != Some(Section::Terminate) {
            return Ok(false);
        }
        self.advance();
        let place = Place::line(self.line.number);
        let seen = [Section::Start, Section::Global, Section::Directory, Section::Parameter]
            .map(|section| self.count(section));
        let stated = terminate_counts(self.line.payload());
        if !self.compressed && stated.is_some_and(|[.., entries, _]| entries > 0) && seen[2] == 0 {
            self.report.damage(Error::damaged(
                place.clone(),
                "the Terminate line counts entities, but the Directory section is missing",
            ))?;
        } else if !self.compressed && stated != Some(seen) {
            self.report.warn(WarningKind::TerminateCounts, place.clone());
        }
        if self.line.sequence != Some(1) {
            self.report.warn(WarningKind::SequenceNumber, place);
        } else if !self.line.has_standard_length() {
            self.report.warn(WarningKind::LineLength, place);
        }
        while self.peek_raw()?.is_some() {
            self.advance();
            if self.line.opens_file() {
                let message = "another IGES file follows the Terminate line; split the two";
                self.report.damage(Error::damaged(Place::line(self.line.number), message))?;
                break;
            } else if !self.line.is_blank() {
                self.report.warn(WarningKind::TrailingText, Place::line(self.line.number));
            }
        }
        Ok(true)
    }
}

/// Whether `text` is a Terminate line that was cut before its letter.
pub(super) fn is_terminate_stub(text: &[u8]) -> bool {
    text.starts_with(b"S")
        && text
            .iter()
            .all(|&byte| b"SGDP".contains(&byte) || byte.is_ascii_digit() || is_filler(byte))
}
