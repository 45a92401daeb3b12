//! The facts about an entity that `list`, `show` and `tree` all give.

use std::borrow::Cow;

use iges::{Color, Directory, Entity, EntityId, Model, Subordinate};
use serde::Serialize;

/// What is shown in place of the title of a type that the standard does not define.
pub const UNKNOWN_TITLE: &str = "(not in the standard)";

/// Its fields are keys of the JSON output.
#[derive(Serialize)]
pub struct Row<'m> {
    pub entity: EntityId,
    #[serde(rename = "type")]
    pub entity_type: i32,
    pub form: i32,
    /// The standard's name for the type and form, such as `Circular Arc`.
    pub title: Option<&'static str>,
    pub name: Option<Cow<'m, str>>,
    pub levels: Vec<u32>,
    pub color: Option<String>,
    pub visible: bool,
    pub independent: bool,
}

impl<'m> Row<'m> {
    pub fn of(model: &'m Model, entity: EntityId) -> Self {
        let directory: Directory = model.directory(entity).copied().unwrap_or_default();
        let entity_type = directory.entity_type();
        let form = directory.form();
        let color = match model.color(entity) {
            Color::Unspecified => None,
            color => Some(color.to_string()),
        };

        Self {
            entity,
            entity_type,
            form,
            title: Entity::title(entity_type, form),
            name: model.name(entity),
            levels: model.levels(entity),
            color,
            visible: directory.is_visible(),
            independent: directory.subordinate() == Subordinate::Independent,
        }
    }

    pub fn title(&self) -> &'static str {
        self.title.unwrap_or(UNKNOWN_TITLE)
    }

    /// The levels, with commas between them.
    pub fn level_list(&self) -> String {
        self.levels.iter().map(u32::to_string).collect::<Vec<String>>().join(",")
    }
}
