//! The little of JSON that glTF needs.

use std::fmt::{Display, Write};

/// An object, whose members are added one by one.
#[derive(Default)]
pub(super) struct Object(String);

impl Object {
    /// Adds a member. `value` must print as JSON.
    pub fn with(mut self, key: &str, value: impl Display) -> Self {
        let separator = if self.0.is_empty() { "" } else { "," };
        // Writing to a string cannot fail.
        let _ = write!(self.0, r#"{separator}"{key}":{value}"#);
        self
    }

    pub fn with_some(self, key: &str, value: Option<impl Display>) -> Self {
        match value {
            Some(value) => self.with(key, value),
            None => self,
        }
    }

    pub fn finish(self) -> String {
        format!("{{{}}}", self.0)
    }
}

/// A list of items that print as JSON.
pub(super) fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let mut text = String::from("[");
    for (index, item) in items.into_iter().enumerate() {
        let separator = if index == 0 { "" } else { "," };
        let _ = write!(text, "{separator}{item}");
    }
    text + "]"
}

/// A list of finite numbers, each in the shortest form that reads back exactly.
pub(super) fn numbers<const N: usize>(numbers: [f64; N]) -> String {
    list(numbers.map(|number| ryu::Buffer::new().format(number + 0.0).to_owned()))
}

/// A string, with the escapes of RFC 8259, section 7.
pub(super) fn string(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            '\0'..' ' => quoted += &format!("\\u{:04x}", u32::from(character)),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}
