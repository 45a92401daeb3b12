//! Records to bytes.

mod header;
mod incremental;
mod lines;
#[cfg(feature = "parallel")]
mod parallel;
mod real;
mod record;

pub(crate) use incremental::Incremental;
use lines::{Frame, Lines, Sequence};

use super::{LINE, Meter, Observer};
use crate::error::{Error, Result, quoted};
use crate::record::{Delimiters, Header, MAX_SECTION_LINES, Store, too_many_lines};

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

#[derive(Clone, Debug, Default)]
pub(crate) struct WriteSettings {
    pub line_ending: LineEnding,
    /// Checked when they are used, so that a builder need not fail.
    pub delimiters: Option<(char, char)>,
    pub compressed: bool,
    pub ascii_only: bool,
    pub progress: Observer,
}

/// The settings for one file.
struct Style {
    terminator: &'static [u8],
    delimiters: Delimiters,
    header_delimiters: Delimiters,
    ascii_only: bool,
    /// The output must be valid UTF-8.
    utf8: bool,
}

impl Style {
    fn new(header: &Header, settings: &WriteSettings, utf8: bool) -> Result<Self> {
        let terminator: &[u8] = match settings.line_ending {
            LineEnding::Lf => b"\n",
            LineEnding::CrLf => b"\r\n",
        };
        let delimiters =
            settings.delimiters.map_or(Ok(header.delimiters), |(parameter, record)| {
                Delimiters::new(parameter, record)
            })?;
        Ok(Self {
            terminator,
            delimiters,
            header_delimiters: header.delimiters,
            ascii_only: settings.ascii_only,
            utf8,
        })
    }

    fn stride(&self) -> usize {
        LINE + self.terminator.len()
    }
}

fn check_text(text: &[u8], style: &Style) -> Result<()> {
    if style.ascii_only && !text.is_ascii() {
        Err(Error::invalid(format!(
            "{} is not ASCII, and `ascii_only` is on; change the text, or turn that off",
            quoted(text)
        )))
    } else if style.utf8 && std::str::from_utf8(text).is_err() {
        Err(Error::invalid(format!(
            "{} keeps its bytes from the file, which are not UTF-8; use `to_vec`",
            quoted(text)
        )))
    } else {
        Ok(())
    }
}

fn needs_bytes() -> Error {
    Error::invalid(
        "wherever this text starts, a line break falls inside one of its characters, so the output is not UTF-8; use `to_vec`",
    )
}

fn check_length(section: &str, lines: usize) -> Result<()> {
    if lines <= MAX_SECTION_LINES { Ok(()) } else { Err(too_many_lines(section)) }
}

pub(crate) fn to_vec(header: &Header, store: &Store, settings: &WriteSettings) -> Result<Vec<u8>> {
    write(header, store, settings, &Style::new(header, settings, false)?)
}

pub(crate) fn to_string(
    header: &Header,
    store: &Store,
    settings: &WriteSettings,
) -> Result<String> {
    String::from_utf8(write(header, store, settings, &Style::new(header, settings, true)?)?)
        .map_err(|_| needs_bytes())
}

fn write(
    header: &Header,
    store: &Store,
    settings: &WriteSettings,
    style: &Style,
) -> Result<Vec<u8>> {
    check_length("Directory", 2 * store.len())?;
    // Three long reals fill a line. Memory that is reserved but never touched costs nothing.
    let likely_lines = (3 * store.len() + store.size() / 3).min(2 * MAX_SECTION_LINES);
    let mut out = Vec::with_capacity((likely_lines + 16) * style.stride());
    if settings.compressed {
        Lines::new(&mut out, Frame::Header, Sequence::new(b'C', 0), style.terminator).close();
    }
    let [start, global] = header::write(header, store.wide_integers, style, &mut out)?;
    let meter = Meter::new(&settings.progress, store.len());
    let parameters = if settings.compressed {
        write_compressed(store, style, &meter, &mut out)
    } else {
        write_fixed(store, style, &meter, &mut out)
    }?;
    write_terminate([start, global, 2 * store.len(), parameters], style, &mut out)?;
    meter.finish();
    Ok(out)
}

/// Entities between two reports of progress.
const REPORT_EVERY: usize = 256;

/// Writes the Directory and Parameter sections, and returns the number of parameter lines.
fn write_fixed(
    store: &Store,
    style: &Style,
    meter: &Meter<'_>,
    out: &mut Vec<u8>,
) -> Result<usize> {
    #[cfg(feature = "parallel")]
    if let Some(lines) = parallel::write_fixed(store, style, meter, out) {
        return Ok(lines);
    }
    let (directory, entry_bytes) = (out.len(), 2 * style.stride());
    out.resize(directory + store.len() * entry_bytes, 0);
    let mut lines = Lines::new(out, Frame::Parameter, Sequence::new(b'P', 0), style.terminator);
    let mut sequence = Sequence::new(b'D', 0);
    for (index, record) in store.iter().enumerate() {
        let pointer = lines.count + 1;
        let count = record::write_parameters(record, style, &mut lines)?;
        check_length("Parameter", lines.count).map_err(|error| record.with_record(error))?;
        let entry = &mut lines.out[directory + index * entry_bytes..][..entry_bytes];
        record::write_entry(record.directory, pointer, count, &mut sequence, entry);
        if (index + 1) % REPORT_EVERY == 0 {
            meter.advance(REPORT_EVERY);
        }
    }
    Ok(lines.count)
}

/// Writes the Data section, and returns the number of parameter lines.
fn write_compressed(
    store: &Store,
    style: &Style,
    meter: &Meter<'_>,
    out: &mut Vec<u8>,
) -> Result<usize> {
    let unnumbered = Sequence::new(b' ', 0);
    let (mut changes, mut text, mut total) = (record::Changes::default(), Vec::new(), 0);
    for (index, record) in store.iter().enumerate() {
        let count = record::write_parameters(
            record,
            style,
            &mut Lines::new(&mut text, Frame::Bare, unnumbered, style.terminator),
        )?;
        total += count;
        changes.write(
            record,
            count,
            style,
            &mut Lines::new(out, Frame::Bare, unnumbered, style.terminator),
        )?;
        out.append(&mut text);
        if (index + 1) % REPORT_EVERY == 0 {
            meter.advance(REPORT_EVERY);
        }
    }
    Ok(total)
}

fn write_terminate(counts: [usize; 4], style: &Style, out: &mut Vec<u8>) -> Result<()> {
    let mut lines = Lines::new(out, Frame::Header, Sequence::new(b'T', 0), style.terminator);
    for (section, count) in ["Start", "Global", "Directory", "Parameter"].into_iter().zip(counts) {
        check_length(section, count)?;
        lines.spanning(&[], &Sequence::new(section.as_bytes()[0], count).0, &[]);
    }
    lines.close();
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::ErrorKind;

    fn terminate(counts: [usize; 4]) -> Result<String> {
        let style = Style::new(&Header::default(), &WriteSettings::default(), true)?;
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
