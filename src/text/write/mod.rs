//! Turns a header and records into the bytes of a file.
//!
//! # The path of one record
//!
//! The serializer has already turned a value into a record in a `Store`: a `Directory`, and one
//! `Cell` for each parameter. Take a point (116) at (1.5, 0, 2) that is the first entity of a file.
//!
//! 1. [`write_file`] writes the header, and calls [`write_fixed`]. That leaves a gap for the
//!    Directory section, whose size is known, and then takes the records in order.
//! 2. [`parameters::write_parameters`] sets the back-pointer, and goes through the type number and
//!    the cells. Each is followed by `,`, and the last by `;`.
//! 3. [`number::write_real`] or [`number::write_integer`] spells one number: `1.5`, `0.` or `116`.
//! 4. [`LineWriter::push_number`] puts it on the open line. If it would pass column 64 with its
//!    delimiter, it starts the next line instead. A string goes through
//!    [`LineWriter::push_field`], and may run over several lines.
//! 5. [`LineWriter::end_line`] pads the line with blanks, and adds the back-pointer, the letter and
//!    number from [`Sequence::advance`], and the terminator.
//! 6. Now that the record's first line and line count are known, [`directory::write_entry`] fills
//!    its two lines in the gap, with each number from [`justify::right_justified`].
//!
//! ```text
//!      116       1       0       0       0       0       0       000000000D      1
//!      116       0       0       1       0                                D      2
//! 116,1.5,0.,2.,0;                                                       1P      1
//! ```
//!
//! Three other routes use the same steps 2 to 5. `parallel` formats a large model on all cores, and
//! [`Incremental`] formats entities as they come; both give the same bytes as [`write_fixed`].
//! [`compressed`] writes the compressed form, which has no columns beyond 64.
//!
//! Whatever is written must read back as the same records. What would not is refused, with an error
//! that names the record and the parameter.

mod compressed;
mod directory;
mod header;
mod incremental;
mod justify;
mod lines;
mod number;
#[cfg(feature = "parallel")]
mod parallel;
mod parameters;
mod style;

pub(crate) use incremental::Incremental;
use justify::Sequence;
use lines::{LineKind, LineWriter};
use style::{Output, Style, split_character_error};

use super::columns::SectionLengths;
use super::{Meter, Observer};
use crate::error::Result;
use crate::record::{Header, MAX_SECTION_LINES, Store, too_many_lines};

/// Entities between two reports of progress: enough that the callback costs nothing, and few enough
/// that a progress bar moves smoothly.
const PROGRESS_INTERVAL: usize = 256;

/// What ends each line of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LineEnding {
    /// A line feed.
    #[default]
    Lf,
    /// A carriage return and a line feed.
    CrLf,
}

/// The options of `WriteOptions` that concern this layer.
#[derive(Clone, Debug, Default)]
pub(crate) struct WriteSettings {
    pub line_ending: LineEnding,
    /// The parameter and record delimiters, in place of the header's. They are checked only when a
    /// file is written, so that the builder method need not return a `Result`.
    pub delimiters: Option<(char, char)>,
    pub compressed: bool,
    pub ascii_only: bool,
    pub progress: Observer,
}

pub(crate) fn to_vec(header: &Header, store: &Store, settings: &WriteSettings) -> Result<Vec<u8>> {
    write_file(header, store, settings, Output::Bytes)
}

/// As [`to_vec`], but fails if the file would not be valid UTF-8.
pub(crate) fn to_string(
    header: &Header,
    store: &Store,
    settings: &WriteSettings,
) -> Result<String> {
    let bytes = write_file(header, store, settings, Output::String)?;
    String::from_utf8(bytes).map_err(|_| split_character_error())
}

fn write_file(
    header: &Header,
    store: &Store,
    settings: &WriteSettings,
    output: Output,
) -> Result<Vec<u8>> {
    let style = &Style::new(header, settings, output)?;
    let directory = 2 * store.len();
    check_section_length("Directory", directory)?;

    let mut out = Vec::with_capacity(estimate_line_count(store) * style.line_bytes());
    if settings.compressed {
        // The Flag section is one blank line.
        LineWriter::new(&mut out, LineKind::Header, Sequence::new(b'C', 0), style).end_line();
    }
    let header_lengths = header::write_header(header, store, style, &mut out)?;

    let meter = Meter::new(&settings.progress, store.len());
    let parameter = if settings.compressed {
        compressed::write_data(store, style, &meter, &mut out)?
    } else {
        write_fixed(store, style, &meter, &mut out)?
    };

    write_terminate(SectionLengths { directory, parameter, ..header_lengths }, style, &mut out)?;
    meter.finish();
    Ok(out)
}

/// A generous guess at the length of the file. Memory that is reserved but never touched costs
/// nothing, whereas growing the buffer may copy it.
fn estimate_line_count(store: &Store) -> usize {
    /// Two directory lines, and a last parameter line that is not full.
    const LINES_PER_ENTITY: usize = 3;
    /// Reals of full precision fit three to a line.
    const PARAMETERS_PER_LINE: usize = 3;
    /// Enough for the usual Start, Global and Terminate sections.
    const OTHER_LINES: usize = 16;

    let entity_lines = LINES_PER_ENTITY * store.len() + store.size() / PARAMETERS_PER_LINE;
    entity_lines.min(2 * MAX_SECTION_LINES) + OTHER_LINES
}

/// Appends the Directory and Parameter sections, and returns the number of parameter lines.
fn write_fixed(
    store: &Store,
    style: &Style,
    meter: &Meter<'_>,
    out: &mut Vec<u8>,
) -> Result<usize> {
    #[cfg(feature = "parallel")]
    if let Some(line_count) = parallel::write_fixed(store, style, meter, out) {
        return Ok(line_count);
    }

    let directory_start = out.len();
    let entry_bytes = style.entry_bytes();
    out.resize(directory_start + store.len() * entry_bytes, 0);

    let mut lines = LineWriter::new(out, LineKind::Parameter, Sequence::new(b'P', 0), style);
    let mut directory_sequence = Sequence::new(b'D', 0);
    for (index, record) in store.iter().enumerate() {
        let pointer = lines.line_count + 1;
        let line_count = parameters::write_parameters(record, style, &mut lines)?;
        check_section_length("Parameter", lines.line_count)
            .map_err(|error| record.with_record(error))?;

        let gap = &mut lines.out[directory_start + index * entry_bytes..][..entry_bytes];
        directory::write_entry(record.directory, pointer, line_count, &mut directory_sequence, gap);

        if (index + 1) % PROGRESS_INTERVAL == 0 {
            meter.advance(PROGRESS_INTERVAL);
        }
    }
    Ok(lines.line_count)
}

/// Appends the Terminate line, which repeats the letter and number of each section's last line.
fn write_terminate(lengths: SectionLengths, style: &Style, out: &mut Vec<u8>) -> Result<()> {
    let sections = [
        ("Start", b'S', lengths.start),
        ("Global", b'G', lengths.global),
        ("Directory", b'D', lengths.directory),
        ("Parameter", b'P', lengths.parameter),
    ];

    let mut lines = LineWriter::new(out, LineKind::Header, Sequence::new(b'T', 0), style);
    for (name, letter, length) in sections {
        check_section_length(name, length)?;
        lines.push_text(&Sequence::new(letter, length).columns());
    }
    lines.end_line();
    Ok(())
}

fn check_section_length(section: &str, line_count: usize) -> Result<()> {
    if line_count <= MAX_SECTION_LINES { Ok(()) } else { Err(too_many_lines(section)) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::ErrorKind;

    fn terminate([start, global, directory, parameter]: [usize; 4]) -> Result<String> {
        let style = Style::new(&Header::default(), &WriteSettings::default(), Output::String)?;
        let counts = SectionLengths { start, global, directory, parameter };
        let mut out = Vec::new();
        write_terminate(counts, &style, &mut out).map(|()| String::from_utf8(out).unwrap())
    }

    #[test]
    fn the_last_line_that_can_be_numbered_is_written() {
        assert_eq!(&Sequence::new(b'P', 999_999).advance(), b"P1000000");
        assert_eq!(&Sequence::new(b'P', 9_999_998).advance(), b"P9999999");
        let line = terminate([1, 2, 9_999_998, 9_999_999]).unwrap();
        assert_eq!(line, format!("{:72}T      1\n", "S      1G      2D9999998P9999999"));
    }

    #[test]
    fn one_more_line_is_refused_in_each_section() {
        for (at, section) in ["Start", "Global", "Directory", "Parameter"].into_iter().enumerate() {
            let mut counts = [2; 4];
            counts[at] = 10_000_000;
            let error = terminate(counts).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Limit);
            assert_eq!(
                error.to_string(),
                format!(
                    "the {section} section needs more than the 9,999,999 lines that IGES can \
                     number; split the model over several files"
                )
            );
        }
    }
}
