//! Hands out the lines of a file section by section, each with its true sequence number.
//!
//! Pointers to parameters and to entities are sequence numbers, so the numbers must be right even
//! where the file's are not. One line of lookahead tells a line that is only misnumbered from one
//! that follows a gap.

use std::io::BufRead;

use super::line::{Line, Section};
use super::sniff;
use super::source::Source;
use crate::error::{Error, ErrorKind, Place, Report, Result, WarningKind, quoted};
use crate::record::MAX_SECTION_LINES;
use crate::text::bytes::is_filler;
use crate::text::columns::SectionLengths;
use crate::text::read::ReadSettings;
use crate::text::read::terminate::stated_lengths;

/// The first IGES line must be among this many. That leaves room for a title or a mail header, and
/// still refuses a large file of another format at once.
const MAX_LEADING_LINES: usize = 500;

/// The most directory lines that may be missing from a file, in all. Each lost entity takes memory
/// as a placeholder, so without a limit a tiny file could claim hundreds of megabytes.
const MAX_LOST_DIRECTORY_LINES: usize = 200_000;

pub(super) struct Sections<R> {
    pub source: Source<R>,
    pub report: Report,
    /// The line that was taken last.
    pub current: Line,
    /// The line after it, if `has_peeked`. The two swap places, so their buffers are reused.
    peeked: Line,
    has_peeked: bool,
    /// For each section, the sequence number of the last line that was taken from it.
    counts: [usize; Section::COUNT],
    lost_directory_lines: usize,
    /// Whether the present run of lines without a section letter has been reported.
    has_reported_unlettered: bool,
    /// Whether the file is in the compressed form, whose data lines have no section letter.
    pub is_compressed: bool,
    /// Whether the input ended inside a line other than the Terminate line.
    pub ends_in_partial_line: bool,
}

impl<R: BufRead> Sections<R> {
    /// Finds the first line of the file. If there is none, the error says what the input is.
    pub fn open(reader: R, settings: &ReadSettings) -> Result<Self> {
        let mut report = Report::new(settings.recover);
        let mut source = Source::open(reader, settings.max_input_bytes, &mut report)?;
        sniff::refuse_container(source.head())?;

        let first = find_first_line(&mut source, &mut report)?;
        let is_compressed = first.section == Some(Section::Flag);
        Ok(Self {
            source,
            report,
            current: Line::default(),
            peeked: first,
            // The Flag line has nothing more to say, so it is dropped.
            has_peeked: !is_compressed,
            counts: [0; Section::COUNT],
            lost_directory_lines: 0,
            has_reported_unlettered: false,
            is_compressed,
            ends_in_partial_line: false,
        })
    }

    /// The number of lines in `section` so far, with those that are missing.
    pub fn count(&self, section: Section) -> usize {
        self.counts[section as usize]
    }

    /// The place of the last line that was read from the input, which may be only peeked at.
    pub fn end_place(&self) -> Place {
        Place::line(self.source.line_number)
    }

    /// Looks at the next line, whatever it holds.
    pub fn peek_line(&mut self) -> Result<Option<&Line>> {
        if !self.has_peeked && self.source.read_line(&mut self.peeked.bytes, &mut self.report)? {
            self.has_peeked = true;
            self.peeked.number = self.source.line_number;
            if !self.is_compressed {
                self.peeked.expand_tabs();
            }
            self.peeked.classify();
            if self.peeked.is_short() && self.has_letter_by_chance()? {
                self.peeked.section = None;
            }
        }
        Ok(self.has_peeked.then_some(&self.peeked))
    }

    /// Whether the short line that was peeked at only seems to end in a letter and a number.
    /// Compressed data can, and so can the last line of a cut file, such as `S      1G      2`.
    fn has_letter_by_chance(&mut self) -> Result<bool> {
        if self.is_compressed && self.peeked.can_start_compressed_data() {
            return Ok(true);
        }
        let may_be_cut = self.peeked.section != Some(Section::Terminate)
            && (!self.source.line_was_terminated || looks_like_terminate(&self.peeked.bytes));
        Ok(may_be_cut && self.source.at_end()?)
    }

    /// Whether nothing is left but, at most, a piece of a line.
    pub fn is_exhausted(&mut self) -> Result<bool> {
        let Some(line) = self.peek_line()? else { return Ok(true) };
        Ok(line.section.is_none() && !self.source.line_was_terminated && self.source.at_end()?)
    }

    /// Makes the line that was peeked at the current one.
    pub fn advance(&mut self) {
        std::mem::swap(&mut self.current, &mut self.peeked);
        self.has_peeked = false;
    }

    /// Skips to the next line that has a section letter, and returns its section without taking it.
    /// Returns `None` at the end of the input, and at a data line of the compressed form.
    pub fn peek_section(&mut self) -> Result<Option<Section>> {
        while self.peek_line()?.is_some() {
            if self.peeked.section.is_some() {
                self.has_reported_unlettered = false;
                return Ok(self.peeked.section);
            }
            if self.is_at_compressed_data() {
                break;
            }
            self.report_unlettered()?;
            self.has_peeked = false;
        }
        Ok(None)
    }

    fn is_at_compressed_data(&self) -> bool {
        self.is_compressed
            && !self.peeked.is_blank()
            && (self.count(Section::Global) > 0 || self.peeked.can_start_compressed_data())
    }

    /// Accounts for the line that was peeked at, which has no section letter and will be skipped.
    fn report_unlettered(&mut self) -> Result<()> {
        let place = Place::line(self.peeked.number);
        let is_last = self.source.at_end()?;

        if self.peeked.is_blank() {
            if !is_last {
                self.report.warn(WarningKind::BlankLine, place);
            }
        } else if is_last {
            // A piece of the Terminate line holds no data, so nothing was lost with the rest of it.
            let is_terminate =
                self.count(Section::Global) > 0 && looks_like_terminate(&self.peeked.bytes);
            if !is_terminate {
                self.ends_in_partial_line = true;
            }
        } else if !self.has_reported_unlettered {
            self.has_reported_unlettered = true;
            let found = quoted(self.peeked.bytes.trim_ascii());
            let message = format!("the line has no section letter in column 73: {found}");
            self.report.damage(Error::damaged(place, message))?;
        }
        Ok(())
    }

    /// Makes the next line of `section` the current one, and returns its true sequence number.
    /// Returns `None` once the section is over.
    ///
    /// The numbers always rise, and jump where lines are missing. A line that is repeated, out of
    /// order or of an earlier section is reported and skipped.
    pub fn take(&mut self, section: Section) -> Result<Option<usize>> {
        while let Some(found) = self.peek_section()?
            && found <= section
        {
            let is_repeat = self.peeked.sequence == Some(self.count(section))
                && self.peeked.bytes == self.current.bytes;
            self.advance();

            if found < section {
                let message = format!("a {found:?} line stands in the {section:?} section");
                self.report.damage(Error::damaged(self.current_place(), message))?;
            } else if is_repeat && section >= Section::Global {
                self.report.warn(WarningKind::SequenceNumber, self.current_place());
            } else if let Some(sequence) = self.true_sequence(section)? {
                self.accept(section, sequence)?;
                return Ok(Some(sequence));
            }
        }
        Ok(None)
    }

    fn current_place(&self) -> Place {
        Place::line(self.current.number)
    }

    /// Counts the current line as line `sequence` of `section`.
    #[inline]
    fn accept(&mut self, section: Section, sequence: usize) -> Result<()> {
        if sequence > MAX_SECTION_LINES {
            let message = format!(
                "the {section:?} section has more than the 9,999,999 lines that IGES can number"
            );
            return Err(Error::new(ErrorKind::Limit, message).at(self.current_place()));
        }
        if !self.current.has_standard_length() {
            self.report.warn(WarningKind::LineLength, self.current_place());
        }
        self.counts[section as usize] = sequence;
        Ok(())
    }

    /// The sequence number that the current line ought to have, or `None` if it is out of order.
    fn true_sequence(&mut self, section: Section) -> Result<Option<usize>> {
        let expected = self.count(section) + 1;
        if self.current.sequence == Some(expected) {
            return Ok(Some(expected));
        }

        // The Start section is only prose, so a gap in it does not matter.
        if let Some(stated) = self.current.sequence
            && section >= Section::Global
            && !self.is_misnumbered(section, stated, expected)?
        {
            return self.report_jump(section, stated, expected);
        }

        self.report.warn(WarningKind::SequenceNumber, self.current_place());
        Ok(Some(expected))
    }

    /// Whether the current line is in its right place, and only its `stated` number is wrong.
    fn is_misnumbered(&mut self, section: Section, stated: usize, expected: usize) -> Result<bool> {
        if self.peek_section()? == Some(section) {
            Ok(self.peeked.sequence == Some(expected + 1))
        } else {
            // No later line can show it, but a number that is too low cannot mean a gap.
            Ok(stated < expected)
        }
    }

    /// Reports that the numbers jump to `stated`. Returns that number if the jump is forward, over
    /// a believable gap, and `None` if the line is out of order.
    fn report_jump(
        &mut self,
        section: Section,
        stated: usize,
        expected: usize,
    ) -> Result<Option<usize>> {
        let missing = stated.saturating_sub(expected);
        let max_missing = if section == Section::Directory {
            MAX_LOST_DIRECTORY_LINES - self.lost_directory_lines
        } else {
            MAX_SECTION_LINES
        };
        let is_gap = (1..=max_missing).contains(&missing) && stated <= MAX_SECTION_LINES;

        let previous = expected - 1;
        let cause = if is_gap { "lines are missing" } else { "the lines are out of order" };
        let message = format!(
            "the {section:?} section goes from line {previous} to line {stated}, so {cause}"
        );
        self.report.damage(Error::damaged(self.current_place(), message))?;

        if is_gap && section == Section::Directory {
            self.lost_directory_lines += missing;
        }
        Ok(is_gap.then_some(stated))
    }

    /// Reads the Terminate line and what follows it. Returns false if there is no such line.
    pub fn read_terminate(&mut self) -> Result<bool> {
        if self.peek_section()? != Some(Section::Terminate) {
            return Ok(false);
        }
        self.advance();

        // The standard does not say what the counts mean in the compressed form.
        if !self.is_compressed {
            self.check_terminate_counts()?;
        }
        if self.current.sequence != Some(1) {
            self.report.warn(WarningKind::SequenceNumber, self.current_place());
        } else if !self.current.has_standard_length() {
            self.report.warn(WarningKind::LineLength, self.current_place());
        }

        self.skip_trailing_text()?;
        Ok(true)
    }

    fn check_terminate_counts(&mut self) -> Result<()> {
        let stated = stated_lengths(self.current.payload());
        let seen = SectionLengths {
            start: self.count(Section::Start),
            global: self.count(Section::Global),
            directory: self.count(Section::Directory),
            parameter: self.count(Section::Parameter),
        };

        if seen.directory == 0 && stated.is_some_and(|stated| stated.directory > 0) {
            let message =
                "the Terminate line counts entities, but the Directory section is missing";
            self.report.damage(Error::damaged(self.current_place(), message))?;
        } else if stated != Some(seen) {
            self.report.warn(WarningKind::TerminateCounts, self.current_place());
        }
        Ok(())
    }

    fn skip_trailing_text(&mut self) -> Result<()> {
        while self.peek_line()?.is_some() {
            self.advance();
            if self.current.can_start_file() {
                let message = "another IGES file follows the Terminate line; split the two";
                return self.report.damage(Error::damaged(self.current_place(), message));
            }
            if !self.current.is_blank() {
                self.report.warn(WarningKind::TrailingText, self.current_place());
            }
        }
        Ok(())
    }
}

/// Returns the first line that can start a file, and warns of those before it.
fn find_first_line<R: BufRead>(source: &mut Source<R>, report: &mut Report) -> Result<Line> {
    let mut line = Line::default();
    while source.line_number < MAX_LEADING_LINES && source.read_line(&mut line.bytes, report)? {
        line.number = source.line_number;
        line.expand_tabs();
        line.classify();
        if line.can_start_file() {
            return Ok(line);
        }

        let kind = if line.is_blank() { WarningKind::BlankLine } else { WarningKind::LeadingText };
        report.warn(kind, Place::line(line.number));
    }
    Err(sniff::identify(source.head()))
}

/// Whether `text` could be the payload of a Terminate line, or the start of one.
pub(super) fn looks_like_terminate(text: &[u8]) -> bool {
    let belongs = |byte: u8| b"SGDP".contains(&byte) || byte.is_ascii_digit() || is_filler(byte);
    text.starts_with(b"S") && text.iter().copied().all(belongs)
}
