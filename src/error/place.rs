//! The place that an error or a warning refers to, and how it is printed.

use std::fmt;

use super::EntityId;

/// Where something went wrong. The parts are filled in as an error is returned from call to call.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Place {
    /// The line of the input, from 1.
    pub line: Option<usize>,
    pub entity: Option<EntityId>,
    /// The Rust type being written, which has no DE number yet.
    pub rust_type: Option<&'static str>,
    pub type_and_form: Option<(i32, i32)>,
    /// The standard's name for the entity's type, such as `Point`.
    pub title: Option<&'static str>,
    /// The parameter, from 1, as the standard numbers them.
    pub parameter: Option<usize>,
    /// The path of the Rust field, such as `beams[3].start`. It is empty if there is none.
    pub field: String,
}

impl Place {
    pub fn line(line: usize) -> Self {
        Self { line: Some(line), ..Self::default() }
    }

    pub fn entity(line: usize, entity: EntityId) -> Self {
        Self { entity: Some(entity), ..Self::line(line) }
    }

    pub fn with_parameter(self, parameter: usize) -> Self {
        Self { parameter: Some(parameter), ..self }
    }

    /// Text such as `entity D9 (116 Point)`.
    fn describe_entity(&self) -> Option<String> {
        let name = match self.entity {
            Some(id) => id.to_string(),
            None => self.rust_type?.to_owned(),
        };
        Some(match (self.type_and_form, self.title) {
            (Some((number, _)), Some(title)) => format!("entity {name} ({number} {title})"),
            (Some((number, _)), None) => format!("entity {name} (type {number})"),
            (None, _) => format!("entity {name}"),
        })
    }

    /// Text such as `parameter 2 (position)`.
    fn describe_parameter(&self) -> Option<String> {
        match (self.parameter, self.field.as_str()) {
            (Some(number), "") => Some(format!("parameter {number}")),
            (Some(number), field) => Some(format!("parameter {number} ({field})")),
            (None, "") => None,
            (None, field) => Some(format!("field {field}")),
        }
    }
}

/// Prints as the prefix of a message, such as `line 3, entity D1: `. An empty place prints nothing.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line.map(|line| format!("line {line}"));
        let parts = [line, self.describe_entity(), self.describe_parameter()];
        let parts: Vec<String> = parts.into_iter().flatten().collect();
        if parts.is_empty() { Ok(()) } else { write!(f, "{}: ", parts.join(", ")) }
    }
}
