//! A scene as its cameras see it, before it is fitted to a page.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap};

use super::camera::Camera;
use super::marks::{Budget, Detail, Marks, Role, Text};
use super::scene::{FLATNESS, Item, Scene, or};
use super::sheet::{Look, Visibility};
use super::style::{Dashes, legible};
use crate::error::{EntityId, Error, Result};
use crate::math::{Bounds, Vec3};

/// One space, seen by one camera.
#[derive(Clone, Copy, Default)]
pub(super) struct Panel {
    pub camera: Camera,
    /// The drawing whose own annotation it shows. Otherwise it shows model space.
    pub sheet: Option<EntityId>,
    /// The view (410) that it is. Without one, it shows what any view would.
    pub view: Option<EntityId>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pen {
    pub role: Role,
    pub rgb: [u8; 3],
    pub dashes: Dashes,
}

/// It is seen from +Z.
#[derive(Default)]
pub(super) struct Canvas {
    /// The polylines of each figure.
    pub figures: BTreeMap<Pen, Vec<Vec<Vec<Vec3>>>>,
    pub texts: Vec<([u8; 3], Text)>,
    bounds: Bounds,
    painted: Budget,
}

impl Canvas {
    pub fn paint(scene: &mut Scene<'_>, panels: &[Panel], detail: Detail) -> Result<Self> {
        let (mut canvas, mut visibility) = (Self::default(), Visibility::default());
        let (mut traced, mut known) = (Budget::default(), HashMap::new());
        for panel in panels {
            let projection = panel.camera.to_view.then(&panel.camera.to_canvas);
            for index in scene.on(panel.sheet) {
                let item = scene.item(index);
                let Some(look) = visibility.look(scene, item.setting.views, panel.view) else {
                    canvas.painted.spend(1)?;
                    continue;
                };
                // Instances of about one size share their marks.
                let axes = item.setting.placement.then(&projection).axes();
                let zoom = axes[..3].iter().map(|axis| axis.length()).fold(0.0, f64::max);
                let tolerance = (detail.tolerance / zoom).log2().round().exp2();
                let key = (std::ptr::from_ref(item.shape.content()), tolerance.to_bits());
                let marks = match known.entry(key) {
                    Entry::Occupied(entry) => entry.into_mut(),
                    Entry::Vacant(entry) => entry.insert(scene.trace(
                        &item,
                        Detail { tolerance, ..detail },
                        &mut traced,
                    )?),
                };
                canvas.painted.spend(marks.cost().max(1))?;
                if !canvas.add(marks, &item, look, &panel.camera) {
                    let error = Error::mismatch("its coordinates overflow");
                    match scene.source.and(item.shape.attributes().source) {
                        Some(id) => scene.note_fault(id, error),
                        None => return Err(error),
                    }
                }
            }
        }
        Ok(canvas)
    }

    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The points that it counts as.
    pub fn cost(&self) -> usize {
        self.painted.spent()
    }

    pub fn is_flat(&self) -> bool {
        let size = self.bounds.max - self.bounds.min;
        size.z <= FLATNESS * size.x.max(size.y)
    }

    /// Whether all of the marks are finite. Those that are not are left out.
    fn add(&mut self, marks: &Marks, item: &Item<'_>, look: Look, camera: &Camera) -> bool {
        let (setting, mut is_finite) = (&item.setting, true);
        let to_view = setting.placement.then(&camera.to_view);
        let mut keep = |points: &mut [Vec3]| {
            points.iter_mut().for_each(|point| *point = camera.to_canvas.point(*point));
            let is_sound = points.iter().all(|point| point.is_finite());
            is_finite &= is_sound;
            is_sound
        };
        for figure in &marks.figures {
            let mut lines = Vec::new();
            for line in &figure.lines {
                let points: Vec<Vec3> = line.iter().map(|&point| to_view.point(point)).collect();
                if !matches!(figure.role, Role::Fill | Role::Point) {
                    lines.extend(camera.clip(points));
                } else if points.iter().all(|&point| camera.sees(point)) {
                    lines.push(points);
                }
            }
            lines.retain_mut(|line| !line.is_empty() && keep(line));
            self.bounds = self.bounds.union(lines.iter().flatten().copied().collect());
            let dashes = match figure.role {
                Role::Edge | Role::Annotation => look.dashes.unwrap_or(setting.dashes),
                Role::IsoLine | Role::Fill | Role::Point => Dashes::Solid,
            };
            let rgb = legible(or(look.color, setting.color(figure.color)));
            if !lines.is_empty() {
                self.figures.entry(Pen { role: figure.role, rgb, dashes }).or_default().push(lines);
            }
        }
        for text in &marks.texts {
            let mut corners = text.corners.map(|point| to_view.point(point));
            if camera.sees(corners[0]) && keep(&mut corners) {
                let [start, end, top] = corners;
                let outline = corners.into_iter().chain([end + (top - start)]);
                self.bounds = self.bounds.union(outline.collect());
                let rgb = legible(or(look.color, setting.color(Default::default())));
                self.texts.push((rgb, Text { corners, characters: text.characters.clone() }));
            }
        }
        is_finite
    }
}
