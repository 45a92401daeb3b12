//! Formats an entity's fields as lines of text.
//!
//! The lines are cut from the entity's `Debug` output. That prints a pointer as `D41`, where serde
//! would give a bare number.

use std::str::CharIndices;

use iges::{Entity, Param};

/// A list of points, rows or structs that is longer than this, in bytes, gets a line for each item.
/// It is the width of a narrow terminal.
const MAX_LIST_WIDTH: usize = 80;

/// Returns `name: value` for each field. A raw record has no names, so its parameters are numbered.
pub fn lines(entity: &Entity) -> Vec<String> {
    let mut lines = Vec::new();

    if let Entity::Raw(record) = entity {
        for (index, param) in record.params.iter().enumerate() {
            lines.push(format!("{}: {}", index + 1, format_param(param)));
        }
        return lines;
    }

    // The text is `Variant(Struct { name: value, ... })`, so the fields are two brackets deep.
    let text = format!("{entity:?}");
    for field in bracketed_items(&text).into_iter().flat_map(bracketed_items) {
        let (name, value) = field.split_once(": ").unwrap_or_default();
        push_field(name, value, &mut lines);
    }
    lines
}

fn format_param(param: &Param) -> String {
    match param {
        Param::Integer(number) => number.to_string(),
        Param::Real(number) => format!("{number:?}"),
        Param::Text(text) => format!("{text:?}"),
        Param::Verbatim(text) => format!("{text} (neither a number nor a string)"),
        _ => "(empty)".to_owned(),
    }
}

/// Adds the line of a field, or a line for each item if it is a long list of lists or structs.
fn push_field(name: &str, value: &str, lines: &mut Vec<String>) {
    let is_long_list = value.len() > MAX_LIST_WIDTH && value.starts_with('[');
    let items = if is_long_list { bracketed_items(value) } else { Vec::new() };

    if items.iter().any(|item| item.ends_with([']', '}'])) {
        for (index, item) in items.into_iter().enumerate() {
            push_field(&format!("{name}[{index}]"), item, lines);
        }
    } else {
        lines.push(format!("{name}: {value}"));
    }
}

/// Splits what is inside the outermost brackets at its commas, so that `f(a, [b, c])` gives `a` and
/// `[b, c]`. Brackets and commas inside a string do not count.
fn bracketed_items(text: &str) -> Vec<&str> {
    let mut items = Vec::new();
    let mut item_start = 0;
    let mut depth = 0;

    let mut characters = text.char_indices();
    while let Some((offset, character)) = characters.next() {
        match character {
            '"' => skip_string(&mut characters),
            '(' | '[' | '{' => {
                depth += 1;
                if depth == 1 {
                    item_start = offset + 1;
                }
            }
            ',' if depth == 1 => {
                items.push(text[item_start..offset].trim());
                item_start = offset + 1;
            }
            ')' | ']' | '}' => {
                depth -= 1;
                if depth == 0 {
                    items.push(text[item_start..offset].trim());
                }
            }
            _ => {}
        }
    }
    items
}

/// Advances past the closing quote of a string whose opening quote has been read.
fn skip_string(characters: &mut CharIndices<'_>) {
    while let Some((_, character)) = characters.next() {
        match character {
            '"' => return,
            '\\' => {
                characters.next();
            }
            _ => {}
        }
    }
}
