//! Printing. A file's text is not trusted with the terminal.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, Write};

use iges::EntityId;

use crate::failure::Failure;

/// `text` with each control character spelled out.
pub fn printable(text: &str) -> String {
    text.chars().fold(String::new(), |mut shown, c| {
        if c.is_control() {
            shown.extend(c.escape_default())
        } else {
            shown.push(c)
        }
        shown
    })
}

/// Prints a line such as `warning: ...` to standard error.
pub fn note(severity: &str, message: &dyn Display) {
    // There is nowhere left to report a failure to report.
    let _ = writeln!(io::stderr(), "{severity}: {}", printable(&message.to_string()));
}

pub fn print(bytes: &[u8]) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes)?;
    Ok(stdout.flush()?)
}

/// Prints `{"entities": [...]}`, with one item to a line.
pub fn print_entities<T: serde::Serialize>(entities: Vec<T>) -> Result<(), Failure> {
    print(&json(&BTreeMap::from([("entities", entities)]))?)
}

/// A list of ids, in which a run is given by its ends, as `--select` takes it.
pub fn ids(ids: &[EntityId]) -> String {
    let run = |run: &[EntityId]| match run {
        [first, .., last] => format!("{first}..{last}"),
        _ => run[0].to_string(),
    };
    let runs = ids.chunk_by(|a, b| a.number() + 2 == b.number());
    runs.map(run).collect::<Vec<String>>().join(", ")
}

/// JSON with one key to a line, and a final line feed.
pub fn json(value: &impl serde::Serialize) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let mut serializer = serde_json::Serializer::with_formatter(&mut bytes, Compact::default());
    value.serialize(&mut serializer).map_err(|error| Failure::File(error.to_string()))?;
    bytes.push(b'\n');
    Ok(bytes)
}

/// Breaks lines only in the two outer levels, so that each entity has one line to itself.
#[derive(Default)]
struct Compact {
    depth: usize,
    has_items: bool,
}

impl Compact {
    const BROKEN_LEVELS: usize = 2;

    fn open(&mut self, out: &mut (impl Write + ?Sized), bracket: &[u8]) -> io::Result<()> {
        (self.depth, self.has_items) = (self.depth + 1, false);
        out.write_all(bracket)
    }

    fn item(&mut self, out: &mut (impl Write + ?Sized), is_first: bool) -> io::Result<()> {
        self.has_items = true;
        out.write_all(if is_first { b"" } else { b"," })?;
        match self.depth {
            depth @ ..=Self::BROKEN_LEVELS => write!(out, "\n{:1$}", "", 2 * depth),
            _ => out.write_all(if is_first { b"" } else { b" " }),
        }
    }

    fn close(&mut self, out: &mut (impl Write + ?Sized), bracket: &[u8]) -> io::Result<()> {
        self.depth -= 1;
        if std::mem::replace(&mut self.has_items, true) && self.depth < Self::BROKEN_LEVELS {
            write!(out, "\n{:1$}", "", 2 * self.depth)?;
        }
        out.write_all(bracket)
    }
}

impl serde_json::ser::Formatter for Compact {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"[")
    }

    fn begin_array_value<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        is_first: bool,
    ) -> io::Result<()> {
        self.item(out, is_first)
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"{")
    }

    fn begin_object_key<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        is_first: bool,
    ) -> io::Result<()> {
        self.item(out, is_first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"}")
    }
}
