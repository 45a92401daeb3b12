//! Lays out drawings (404): the camera of each view, and the place of each drawing on the canvas.

use super::camera::{Camera, view_matrix};
use super::canvas::{Canvas, Panel};
use super::marks::{Budget, Detail};
use super::scene::{Scene, SourceModel};
use crate::entities::{Drawing, OrthographicView, PlacedView, Plane, View};
use crate::error::{EntityId, Result};
use crate::math::{Bounds, Placement, Vec2, Vec3};
use crate::model::Model;
use crate::record::Ref;

/// The gap between a drawing and the next, as a fraction of its width.
const GAP: f64 = 0.1;

/// Returns the panels of all the scene's drawings. Several drawings stand in a row from left to
/// right, with their bottoms aligned. An invalid drawing or view is left out, with a note.
pub(super) fn lay_out(scene: &mut Scene<'_>) -> Result<Vec<Panel>> {
    let Some(source) = scene.source else { return Ok(Vec::new()) };
    let drawings = scene.drawings.clone();
    if let [only] = drawings[..] {
        return panels_of(scene, source, only);
    }

    let mut row = Vec::new();
    let mut next_left = 0.0;
    let mut budget = Budget::default();

    for drawing in drawings {
        let panels = panels_of(scene, source, drawing)?;

        // A drawing need not state its size, so it is measured by painting it roughly.
        let canvas = Canvas::paint(scene, &panels, Detail::ROUGH)?;
        budget.spend(canvas.cost())?;
        if canvas.is_empty() {
            continue;
        }

        let Bounds { min, max } = canvas.bounds();
        let shift = Placement::translation([next_left - min.x, -min.y, 0.0]);
        for mut panel in panels {
            panel.camera.to_canvas = panel.camera.to_canvas.then(&shift);
            row.push(panel);
        }
        next_left += (1.0 + GAP) * (max.x - min.x);
    }
    Ok(row)
}

/// Returns a panel for a drawing's own annotation, and one for each view that is not blanked.
fn panels_of(scene: &mut Scene<'_>, source: SourceModel<'_>, id: EntityId) -> Result<Vec<Panel>> {
    let drawing = source.model.get(Ref::<Drawing>::new(id));
    let Some(drawing) = scene.ok_or_report(id, drawing)? else { return Ok(Vec::new()) };

    let mut panels = vec![Panel { camera: Camera::default(), drawing: Some(id), view: None }];
    for placed in &drawing.views {
        let view = placed.view.id();
        if source.model.directory(view).is_some_and(|entry| !entry.is_visible()) {
            continue;
        }
        if let Some(camera) = scene.ok_or_report(view, view_camera(source, placed))? {
            panels.push(Panel { camera, drawing: None, view: Some(view) });
        }
    }
    Ok(panels)
}

/// Makes the camera of a view (410) on a drawing. A perspective view is drawn as an orthographic
/// one from the same direction, and is not clipped.
fn view_camera(source: SourceModel<'_>, placed: &PlacedView) -> Result<Camera> {
    let model = source.model;

    let camera = match model.get(placed.view)? {
        View::OrthographicView(view) => {
            let to_view = model.placement(placed.view)?;
            let clip_box = clip_box(model, &view, &to_view)?;
            Camera { to_view, clip_box, to_canvas: view_to_drawing(placed, view.scale) }
        }
        View::PerspectiveView(view) => {
            let normal = Vec3::from(view.normal);
            let right = Vec3::from(view.up).cross(normal);
            let to_view = view_matrix(view.reference.into(), normal, right);
            Camera { to_view, clip_box: None, to_canvas: view_to_drawing(placed, view.scale) }
        }
    };

    // That camera works in the file's unit, but the shapes and the canvas are in the import's.
    Ok(Camera {
        to_view: Placement::scaling(1.0 / source.scale).then(&camera.to_view),
        clip_box: camera.clip_box,
        to_canvas: camera.to_canvas.then(&Placement::scaling(source.scale)),
    })
}

/// The map that scales a view, rotates it, and moves its origin to its place on the drawing.
fn view_to_drawing(placed: &PlacedView, view_scale: f64) -> Placement {
    // Some writers give 0 for the default.
    let scale = if view_scale == 0.0 { 1.0 } else { view_scale };
    let x_axis = Vec2::from_angle(placed.rotation.unwrap_or(0.0)) * scale;

    Placement::from_axes([
        x_axis.extend(0.0),
        x_axis.perp().extend(0.0),
        Vec3::Z * scale,
        Vec2::from(placed.origin).extend(0.0),
    ])
}

/// Returns the box in view space that a view's clipping planes enclose, or `None` if it has none.
/// The box is open on each side that lacks a plane, and opposite planes may come in either order.
fn clip_box(model: &Model, view: &OrthographicView, to_view: &Placement) -> Result<Option<Bounds>> {
    let planes = [[view.left, view.right], [view.bottom, view.top], [view.back, view.front]];
    if planes.as_flattened().iter().all(Option::is_none) {
        return Ok(None);
    }

    let mut clip_box = Bounds { min: Vec3::NEG_INFINITY, max: Vec3::INFINITY };
    for (axis, [low_plane, high_plane]) in planes.into_iter().enumerate() {
        let low = intercept(model, low_plane, to_view, axis)?.unwrap_or(f64::NEG_INFINITY);
        let high = intercept(model, high_plane, to_view, axis)?.unwrap_or(f64::INFINITY);

        let min = low.min(high);
        let max = low.max(high);
        clip_box.min[axis] = min - rounding_margin(min);
        clip_box.max[axis] = max + rounding_margin(max);
    }
    Ok(Some(clip_box))
}

/// Returns the coordinate at which a clipping plane crosses an axis of view space, or `None` if
/// there is no plane or it does not cross. The plane is then treated as square to that axis.
fn intercept(
    model: &Model,
    plane: Option<Ref<Plane>>,
    to_view: &Placement,
    axis: usize,
) -> Result<Option<f64>> {
    let Some(id) = plane else { return Ok(None) };
    let plane = model.get(id)?;
    let plane_to_view = model.placement(id)?.then(to_view);

    // The plane is `normal · point = distance`, and its normal may have any length.
    let normal = Vec3::from(plane.normal);
    let point_in_view = plane_to_view.point(normal * plane.distance / normal.length_squared());
    let normal_in_view = plane_to_view.vector(normal);

    let coordinate = normal_in_view.dot(point_in_view) / normal_in_view[axis];
    Ok(coordinate.is_finite().then_some(coordinate))
}

/// How far to move a side of the clip box outwards, so that geometry which lies on a clipping plane
/// stays visible however the file rounded it.
fn rounding_margin(coordinate: f64) -> f64 {
    Placement::ROUNDING * coordinate.abs().max(1.0)
}
