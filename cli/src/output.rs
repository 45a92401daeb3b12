//! Prints to standard output and standard error.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, Write};

use iges::EntityId;
use serde::Serialize;

use crate::failure::Failure;
use crate::json;

/// Escapes each control character, so that text from a file cannot send commands to the terminal.
pub fn printable(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if character.is_control() {
            escaped.extend(character.escape_default());
        } else {
            escaped.push(character);
        }
    }
    escaped
}

/// Prints a line such as `warning: ...` to standard error, with its control characters escaped.
pub fn note(label: &str, message: impl Display) {
    // If standard error fails, there is nowhere left to say so.
    let _ = writeln!(io::stderr(), "{label}: {}", printable(&message.to_string()));
}

/// Writes to standard output, and flushes it.
pub fn print(bytes: &[u8]) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes)?;
    Ok(stdout.flush()?)
}

pub fn print_json(value: &impl Serialize) -> Result<(), Failure> {
    print(&json::to_vec(value)?)
}

/// Prints `{"entities": [...]}`, with one item to a line.
pub fn print_entities<T: Serialize>(entities: Vec<T>) -> Result<(), Failure> {
    print_json(&BTreeMap::from([("entities", entities)]))
}

/// Formats ids as in `D1, D13..D17`. A run is given by its ends, as `--select` takes it.
pub fn id_ranges(ids: &[EntityId]) -> String {
    // An id is the line number of a directory entry, and each entry has two lines.
    let runs = ids.chunk_by(|id, next| id.number() + 2 == next.number());

    let format_run = |run: &[EntityId]| match run {
        [first, .., last] => format!("{first}..{last}"),
        _ => run[0].to_string(),
    };
    runs.map(format_run).collect::<Vec<String>>().join(", ")
}
