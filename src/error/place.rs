use std::fmt;

use super::EntityId;

/// Where something went wrong. The parts are filled in as an error travels outwards.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Place {
    pub line: Option<usize>,
    pub entity: Option<EntityId>,
    /// The Rust type being written, which has no DE number yet.
    pub rust_type: Option<&'static str>,
    pub type_and_form: Option<(i32, i32)>,
    pub title: Option<&'static str>,
    pub parameter: Option<usize>,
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

    fn subject(&self) -> Option<String> {
        let name = self.entity.map(|id| id.to_string()).or(self.rust_type.map(str::to_owned))?;
        Some(match (self.type_and_form, self.title) {
            (Some((number, _)), Some(title)) => format!("entity {name} ({number} {title})"),
            (Some((number, _)), None) => format!("entity {name} (type {number})"),
            (None, _) => format!("entity {name}"),
        })
    }
}

/// Prints as a prefix: `line 3, entity D1: `, or nothing.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = match (self.parameter, self.field.as_str()) {
            (Some(index), "") => Some(format!("parameter {index}")),
            (Some(index), field) => Some(format!("parameter {index} ({field})")),
            (None, "") => None,
            (None, field) => Some(format!("field {field}")),
        };
        let line = self.line.map(|line| format!("line {line}"));
        let parts: Vec<String> = [line, self.subject(), value].into_iter().flatten().collect();
        if parts.is_empty() { Ok(()) } else { write!(f, "{}: ", parts.join(", ")) }
    }
}
