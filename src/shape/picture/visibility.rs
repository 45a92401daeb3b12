//! Decides whether a view shows an item, and in what style.
//!
//! An entity's directory entry may limit it to one view (410), or to a list of views (402 forms 3,
//! 4 and 19). Form 4 also gives it a color and a line font in each.

use std::collections::HashMap;

use super::scene::Scene;
use super::style::LineFont;
use crate::entities::{ColorCode, Entity, ViewStyle};
use crate::error::EntityId;
use crate::model::Model;
use crate::record::{Color, Ref, Rgb};

/// What a view changes in the style of an item. The default changes nothing.
#[derive(Clone, Copy, Default)]
pub(super) struct StyleOverride {
    pub color: Color,
    pub line_font: Option<LineFont>,
}

/// The views that show an item, each with the style that it gives the item.
type ViewList = HashMap<EntityId, StyleOverride>;

/// A cache of the lists of views, since many items share each one.
#[derive(Default)]
pub(super) struct Visibility {
    /// An entity that is invalid, or is no list of views, has `None`.
    lists: HashMap<EntityId, Option<ViewList>>,
}

impl Visibility {
    /// Returns the style in which `view` shows an item that is limited to `item_views`, or `None`
    /// if it hides the item. An invalid list hides nothing.
    pub fn style_in(
        &mut self,
        scene: &Scene<'_>,
        item_views: Option<EntityId>,
        view: Option<EntityId>,
    ) -> Option<StyleOverride> {
        let (Some(source), Some(list_id), Some(view)) = (scene.source, item_views, view) else {
            return Some(StyleOverride::default());
        };

        match self.lists.entry(list_id).or_insert_with(|| read_view_list(source.model, list_id)) {
            Some(list) => list.get(&view).copied(),
            None => Some(StyleOverride::default()),
        }
    }
}

fn read_view_list(model: &Model, id: EntityId) -> Option<ViewList> {
    let unstyled = |view: EntityId| (view, StyleOverride::default());

    let list = match model.get(Ref::<Entity>::new(id)).ok()? {
        Entity::OrthographicView(_) | Entity::PerspectiveView(_) => ViewList::from([unstyled(id)]),
        Entity::ViewsVisible(list) => list.views.iter().map(|view| unstyled(view.id())).collect(),
        // A curve is not cut into its segments. A view that shows any of them shows it all.
        Entity::SegmentedViewsVisible(list) => {
            let shown = list.segments.iter().filter(|segment| !segment.blanked);
            shown.map(|segment| unstyled(segment.view.id())).collect()
        }
        Entity::StyledViewsVisible(list) => {
            list.views.iter().map(|style| (style.view.id(), style_override(model, style))).collect()
        }
        _ => return None,
    };
    Some(list)
}

fn style_override(model: &Model, style: &ViewStyle) -> StyleOverride {
    let defined_font = || LineFont::of(model, style.line_font_definition?.id());

    StyleOverride {
        color: color_from_code(model, style.color),
        line_font: LineFont::from_code(model, style.line_font).or_else(defined_font),
    }
}

fn color_from_code(model: &Model, code: ColorCode) -> Color {
    match code {
        ColorCode::Black => Color::Black,
        ColorCode::Red => Color::Red,
        ColorCode::Green => Color::Green,
        ColorCode::Blue => Color::Blue,
        ColorCode::Yellow => Color::Yellow,
        ColorCode::Magenta => Color::Magenta,
        ColorCode::Cyan => Color::Cyan,
        ColorCode::White => Color::White,
        ColorCode::Defined(id) => match model.get(id) {
            Ok(definition) => Color::Rgb(Rgb::from_percent(definition.percent)),
            Err(_) => Color::Unspecified,
        },
        _ => Color::Unspecified,
    }
}
