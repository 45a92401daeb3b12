//! Drawings (404): where their views are, and what each view shows.

use std::collections::HashMap;

use super::camera::{Camera, looking_from};
use super::canvas::{Canvas, Panel};
use super::marks::{Budget, Detail};
use super::scene::{Scene, Source};
use super::style::Dashes;
use crate::entities::{self, ColorCode, Drawing, Entity, OrthographicView, PlacedView, Plane};
use crate::error::{EntityId, Result};
use crate::math::{Bounds, Placement, Vec2, Vec3};
use crate::model::Model;
use crate::record::{Color, Ref, Rgb};

/// The gap after a sheet, as a fraction of its width.
const GAP: f64 = 0.1;

/// The panels of all the drawings, which stand in a row.
pub(super) fn panels(scene: &mut Scene<'_>) -> Result<Vec<Panel>> {
    let Some(source) = scene.source else { return Ok(Vec::new()) };
    let (sheets, mut all, mut left) = (scene.sheets.clone(), Vec::new(), 0.0);
    let mut budget = Budget::default();
    for &sheet in &sheets {
        let drawing = source.model.get(Ref::<Drawing>::new(sheet));
        let Some(drawing) = scene.or_note(sheet, drawing)? else { continue };
        let mut panels = vec![Panel { sheet: Some(sheet), ..Panel::default() }];
        for placed in &drawing.views {
            let view = placed.view.id();
            if source.model.directory(view).is_none_or(|entry| entry.is_visible()) {
                let camera = scene.or_note(view, camera(source, placed))?;
                panels.extend(camera.map(|camera| Panel { camera, sheet: None, view: Some(view) }));
            }
        }
        if sheets.len() > 1 {
            let canvas = Canvas::paint(scene, &panels, Detail::ROUGH)?;
            budget.spend(canvas.cost())?;
            let Bounds { min, max } = canvas.bounds();
            if canvas.bounds().is_empty() {
                continue;
            }
            let shift = Placement::translation([left - min.x, -min.y, 0.0]);
            panels.iter_mut().for_each(|it| it.camera.to_canvas = it.camera.to_canvas.then(&shift));
            left += (1.0 + GAP) * (max.x - min.x);
        }
        all.extend(panels);
    }
    Ok(all)
}

fn camera(Source { model, scale }: Source<'_>, placed: &PlacedView) -> Result<Camera> {
    let (to_view, window, zoom) = match model.get(placed.view)? {
        entities::View::OrthographicView(view) => {
            let to_view = model.placement(placed.view)?;
            (to_view, window(model, &view, &to_view)?, view.scale)
        }
        entities::View::PerspectiveView(view) => {
            let normal = Vec3::from(view.normal);
            let right = Vec3::from(view.up).cross(normal);
            (looking_from(view.reference.into(), normal, right), None, view.scale)
        }
    };
    // Some writers give 0 for the default.
    let zoom = if zoom == 0.0 { 1.0 } else { zoom };
    let across = Vec2::from_angle(placed.rotation.unwrap_or(0.0)) * zoom;
    let to_sheet = Placement::from_axes([
        across.extend(0.0),
        across.perp().extend(0.0),
        Vec3::Z * zoom,
        Vec2::from(placed.origin).extend(0.0),
    ]);
    Ok(Camera {
        to_view: Placement::scaling(1.0 / scale).then(&to_view),
        window,
        to_canvas: to_sheet.then(&Placement::scaling(scale)),
    })
}

fn window(model: &Model, view: &OrthographicView, to_view: &Placement) -> Result<Option<Bounds>> {
    let sides = [[view.left, view.right], [view.bottom, view.top], [view.back, view.front]];
    if sides.as_flattened().iter().all(Option::is_none) {
        return Ok(None);
    }
    let mut window = Bounds { min: Vec3::NEG_INFINITY, max: Vec3::INFINITY };
    for (axis, [low, high]) in sides.into_iter().enumerate() {
        let position = |side: Ref<Plane>| -> Result<f64> {
            let (plane, placement) = (model.get(side)?, model.placement(side)?.then(to_view));
            let normal = Vec3::from(plane.normal);
            let point = placement.point(normal * plane.distance / normal.length_squared());
            let normal = placement.vector(normal);
            Ok(normal.dot(point) / normal[axis])
        };
        let [low, high] = [low, high].map(|side| side.map(position).transpose());
        let low = low?.filter(|at| at.is_finite()).unwrap_or(f64::NEG_INFINITY);
        let high = high?.filter(|at| at.is_finite()).unwrap_or(f64::INFINITY);
        // What lies on a plane is inside it, however it was rounded.
        let slack = |at: f64| Placement::ROUNDING * at.abs().max(1.0);
        window.min[axis] = low.min(high) - slack(low.min(high));
        window.max[axis] = low.max(high) + slack(low.max(high));
    }
    Ok(Some(window))
}

/// What a view changes in the look of an item.
#[derive(Clone, Copy, Default)]
pub(super) struct Look {
    pub color: Color,
    pub dashes: Option<Dashes>,
}

/// The lists of views that have been read. One that is unsound hides nothing.
#[derive(Default)]
pub(super) struct Visibility(HashMap<EntityId, Option<HashMap<EntityId, Look>>>);

impl Visibility {
    /// How `view` shows an item whose directory entry names `views`, if it does.
    pub fn look(
        &mut self,
        scene: &Scene<'_>,
        views: Option<EntityId>,
        view: Option<EntityId>,
    ) -> Option<Look> {
        let (Some(source), Some(views), Some(view)) = (scene.source, views, view) else {
            return Some(Look::default());
        };
        match self.0.entry(views).or_insert_with(|| listed(source.model, views)) {
            Some(looks) => looks.get(&view).copied(),
            None => Some(Look::default()),
        }
    }
}

fn listed(model: &Model, views: EntityId) -> Option<HashMap<EntityId, Look>> {
    let plain = |view: Ref<entities::View>| (view.id(), Look::default());
    Some(match model.get(Ref::<Entity>::new(views)).ok()? {
        Entity::OrthographicView(_) | Entity::PerspectiveView(_) => [plain(Ref::new(views))].into(),
        Entity::ViewsVisible(list) => list.views.into_iter().map(plain).collect(),
        Entity::SegmentedViewsVisible(list) => {
            list.segments.iter().filter(|it| !it.blanked).map(|it| plain(it.view)).collect()
        }
        Entity::StyledViewsVisible(list) => {
            let styled = |style: &entities::ViewStyle| {
                let defined = || Dashes::of(model, style.line_font_definition?.id());
                let dashes = Dashes::from_code(model, style.line_font).or_else(defined);
                (style.view.id(), Look { color: color(model, style.color), dashes })
            };
            list.views.iter().map(styled).collect()
        }
        _ => return None,
    })
}

fn color(model: &Model, code: ColorCode) -> Color {
    match code {
        ColorCode::Black => Color::Black,
        ColorCode::Red => Color::Red,
        ColorCode::Green => Color::Green,
        ColorCode::Blue => Color::Blue,
        ColorCode::Yellow => Color::Yellow,
        ColorCode::Magenta => Color::Magenta,
        ColorCode::Cyan => Color::Cyan,
        ColorCode::White => Color::White,
        ColorCode::Defined(definition) => model
            .get(definition)
            .map_or(Color::Unspecified, |it| Color::Rgb(Rgb::from_percent(it.percent))),
        _ => Color::Unspecified,
    }
}
