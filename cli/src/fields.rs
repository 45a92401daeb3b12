//! An entity's fields as text. They come from `Debug`, which prints a pointer as `D41`, where
//! serde gives a bare number.

use iges::{Entity, Param};

/// A longer list of points, rows or structs gets a line for each item.
const WIDTH: usize = 80;

/// Each `name: value` of the struct inside an entity.
pub fn lines(entity: &Entity) -> Vec<String> {
    if let Entity::Raw(record) = entity {
        return (1..).zip(&record.params).map(|(at, it)| format!("{at}: {}", param(it))).collect();
    }
    let (text, mut lines) = (format!("{entity:?}"), Vec::new());
    for field in parts(&text).into_iter().flat_map(parts) {
        let (name, value) = field.split_once(": ").unwrap_or_default();
        expand(name, value, &mut lines);
    }
    lines
}

fn param(param: &Param) -> String {
    match param {
        Param::Integer(number) => number.to_string(),
        Param::Real(number) => format!("{number:?}"),
        Param::Text(text) => format!("{text:?}"),
        Param::Verbatim(text) => format!("{text} (neither a number nor a string)"),
        _ => "(empty)".to_owned(),
    }
}

fn expand(name: &str, value: &str, lines: &mut Vec<String>) {
    let items =
        if value.len() > WIDTH && value.starts_with('[') { parts(value) } else { Vec::new() };
    if !items.iter().any(|item| item.ends_with([']', '}'])) {
        return lines.push(format!("{name}: {value}"));
    }
    for (at, item) in items.into_iter().enumerate() {
        expand(&format!("{name}[{at}]"), item, lines);
    }
}

/// What stands between the commas inside the outermost brackets.
fn parts(text: &str) -> Vec<&str> {
    let (mut parts, mut start, mut depth, mut in_text, mut escaped) =
        (Vec::new(), 0, 0, false, false);
    for (at, c) in text.char_indices() {
        let was_outermost = depth == 1;
        match c {
            _ if std::mem::take(&mut escaped) => continue,
            '\\' if in_text => escaped = true,
            '"' => in_text = !in_text,
            _ if in_text => continue,
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            _ => {}
        }
        if was_outermost && (depth == 0 || c == ',') {
            parts.push(text[start..at].trim());
        }
        if depth == 1 && (c == ',' || matches!(c, '(' | '[' | '{')) {
            start = at + 1;
        }
    }
    parts
}
