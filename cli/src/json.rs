//! Formats JSON with a line for each entity, so that it suits `grep` and `diff`.

use std::io::{self, Write};

use serde::Serialize;

use crate::failure::Failure;

/// Arrays and objects that nest no deeper than this have a line for each item. That covers the
/// document and its lists, so whatever is in a list stays on one line.
const MULTILINE_DEPTH: usize = 2;

/// The spaces of indentation for each level.
const INDENT: usize = 2;

/// Formats a value as JSON, with a final line feed.
pub fn to_vec(value: &impl Serialize) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let mut serializer = serde_json::Serializer::with_formatter(&mut bytes, Formatter::default());
    value.serialize(&mut serializer).map_err(|error| Failure::File(error.to_string()))?;

    bytes.push(b'\n');
    Ok(bytes)
}

#[derive(Default)]
struct Formatter {
    /// The number of arrays and objects that are open.
    depth: usize,
    /// Whether the innermost of them has an item yet. An empty one closes on the same line.
    has_items: bool,
}

impl Formatter {
    fn is_multiline(&self) -> bool {
        self.depth <= MULTILINE_DEPTH
    }

    fn new_line(&self, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
        write!(out, "\n{:width$}", "", width = INDENT * self.depth)
    }

    fn open(&mut self, out: &mut (impl Write + ?Sized), bracket: &[u8]) -> io::Result<()> {
        self.depth += 1;
        self.has_items = false;
        out.write_all(bracket)
    }

    fn begin_item(&mut self, out: &mut (impl Write + ?Sized), is_first: bool) -> io::Result<()> {
        self.has_items = true;

        if !is_first {
            out.write_all(b",")?;
        }
        if self.is_multiline() {
            self.new_line(out)?;
        } else if !is_first {
            out.write_all(b" ")?;
        }
        Ok(())
    }

    fn close(&mut self, out: &mut (impl Write + ?Sized), bracket: &[u8]) -> io::Result<()> {
        let needs_new_line = self.has_items && self.is_multiline();

        // What closes here is an item of the array or object around it.
        self.depth -= 1;
        self.has_items = true;

        if needs_new_line {
            self.new_line(out)?;
        }
        out.write_all(bracket)
    }
}

impl serde_json::ser::Formatter for Formatter {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"[")
    }

    fn begin_array_value<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        is_first: bool,
    ) -> io::Result<()> {
        self.begin_item(out, is_first)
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
        self.begin_item(out, is_first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"}")
    }
}
