//! The facts about an entity that `list` and `show` both give.

use std::borrow::Cow;

use iges::{Color, Directory, Entity, EntityId, Model, Subordinate};
use serde::Serialize;

#[derive(Serialize)]
pub struct Row<'m> {
    pub entity: EntityId,
    #[serde(rename = "type")]
    pub entity_type: i32,
    pub form: i32,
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
        let (entity_type, form) = (directory.entity_type(), directory.form());
        Self {
            entity,
            entity_type,
            form,
            title: Entity::title(entity_type, form),
            name: model.name(entity),
            levels: model.levels(entity),
            color: Some(model.color(entity))
                .filter(|&color| color != Color::Unspecified)
                .map(|color| color.to_string()),
            visible: directory.is_visible(),
            independent: directory.subordinate() == Subordinate::Independent,
        }
    }

    pub fn title(&self) -> &'static str {
        self.title.unwrap_or("(not in the standard)")
    }

    pub fn levels(&self) -> String {
        self.levels.iter().map(u32::to_string).collect::<Vec<String>>().join(",")
    }
}
