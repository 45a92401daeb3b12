//! Paints a scene through its cameras, into one plane that is not yet fitted to a page.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap};

use super::camera::Camera;
use super::item::{Context, Item};
use super::marks::{Budget, Detail, Figure, Marks, Polyline, Role, Text};
use super::scene::{FLATNESS, Scene};
use super::style::{LineFont, Palette, color_or};
use super::visibility::{StyleOverride, Visibility};
use crate::error::{EntityId, Error, Result};
use crate::math::{Bounds, Placement, Vec3};
use crate::record::Color;
use crate::shape::Content;

/// A part of a picture: the items of model space or of one drawing, seen by one camera.
#[derive(Clone, Copy)]
pub(super) struct Panel {
    pub camera: Camera,
    /// The drawing (404) whose own annotation the panel shows, or `None` for model space.
    pub drawing: Option<EntityId>,
    /// The view (410) that decides which items are visible. With `None`, all are.
    pub view: Option<EntityId>,
}

/// The style of a figure. Pens sort by their role first, which gives the order of painting.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pen {
    pub role: Role,
    pub rgb: [u8; 3],
    pub line_font: LineFont,
}

pub(super) struct ColoredText {
    pub rgb: [u8; 3],
    pub text: Text,
}

/// Projected and clipped marks, all finite. The page shows their X and Y. Z is the depth, which is
/// kept to tell whether the scene is flat.
#[derive(Default)]
pub(super) struct Canvas {
    /// For each pen, the polylines of each figure that it draws.
    pub figures: BTreeMap<Pen, Vec<Vec<Polyline>>>,
    pub texts: Vec<ColoredText>,
    palette: Palette,
    bounds: Bounds,
    budget: Budget,
}

impl Canvas {
    /// Paints each item of each panel. The tolerance of `detail` is in the canvas's unit.
    ///
    /// # Errors
    /// If there are too many points, or the coordinates overflow in a shape that came from no
    /// entity. For one that did, the scene gets a note.
    pub fn paint(scene: &mut Scene<'_>, panels: &[Panel], detail: Detail) -> Result<Self> {
        let mut canvas = Self { palette: scene.palette, ..Self::default() };
        let mut visibility = Visibility::default();
        let mut cache = MarksCache::default();

        for panel in panels {
            let projection = panel.camera.to_view.then(&panel.camera.to_canvas);

            for index in scene.indexes_on(panel.drawing) {
                // Even an item that draws nothing costs a point, so that the time is bounded too.
                let item = scene.item(index);
                let Some(style) = visibility.style_in(scene, item.context.views, panel.view) else {
                    canvas.budget.spend(1)?;
                    continue;
                };

                let to_canvas = item.context.placement.then(&projection);
                let tolerance = local_tolerance(detail.tolerance, &to_canvas);
                let marks = cache.marks(scene, &item, Detail { tolerance, ..detail })?;
                canvas.budget.spend(marks.cost().max(1))?;

                let mut painter = Painter::new(&mut canvas, &panel.camera, &item.context, style);
                painter.paint(marks);
                if painter.has_overflowed {
                    report_overflow(scene, &item)?;
                }
            }
        }
        Ok(canvas)
    }

    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    pub fn is_empty(&self) -> bool {
        self.bounds.is_empty()
    }

    /// Whether its depth is negligible beside its width or height.
    pub fn is_flat(&self) -> bool {
        let size = self.bounds.max - self.bounds.min;
        size.z <= FLATNESS * size.x.max(size.y)
    }

    /// The number of points that painting it took from the budget.
    pub fn cost(&self) -> usize {
        self.budget.spent()
    }
}

/// Converts a tolerance on the canvas to one in an item's own space. It is rounded to a power of
/// two, so that instances of about the same size can share their marks.
fn local_tolerance(tolerance: f64, to_canvas: &Placement) -> f64 {
    let magnification = to_canvas.largest_scale();
    (tolerance / magnification).log2().round().exp2()
}

fn report_overflow(scene: &mut Scene<'_>, item: &Item<'_>) -> Result<()> {
    let error = Error::mismatch("its coordinates overflow");
    match item.shape.attributes().source {
        Some(id) if scene.source.is_some() => {
            scene.report(id, error);
            Ok(())
        }
        _ => Err(error),
    }
}

/// The marks that have been made, for reuse by the other instances and views of a shape.
#[derive(Default)]
struct MarksCache {
    marks: HashMap<MarksKey, Marks>,
    /// It counts each shape's points once, as they are made, where the canvas counts every use.
    budget: Budget,
}

#[derive(PartialEq, Eq, Hash)]
struct MarksKey {
    /// The instances of a part share their content, so its address identifies the geometry.
    content: *const Content,
    tolerance_bits: u64,
}

impl MarksCache {
    fn marks(&mut self, scene: &mut Scene<'_>, item: &Item<'_>, detail: Detail) -> Result<&Marks> {
        let key = MarksKey {
            content: std::ptr::from_ref(item.shape.content()),
            tolerance_bits: detail.tolerance.to_bits(),
        };

        match self.marks.entry(key) {
            Entry::Occupied(entry) => Ok(entry.into_mut()),
            Entry::Vacant(entry) => {
                Ok(entry.insert(scene.marks(item, detail, &mut self.budget)?))
            }
        }
    }
}

/// Puts the marks of one item on the canvas, as one camera sees them.
struct Painter<'a> {
    canvas: &'a mut Canvas,
    camera: &'a Camera,
    context: &'a Context,
    style: StyleOverride,
    /// Maps the item's space to view space.
    to_view: Placement,
    /// Whether a polyline or a text was left out because a coordinate was not finite.
    has_overflowed: bool,
}

impl<'a> Painter<'a> {
    fn new(
        canvas: &'a mut Canvas,
        camera: &'a Camera,
        context: &'a Context,
        style: StyleOverride,
    ) -> Self {
        let to_view = context.placement.then(&camera.to_view);
        Self { canvas, camera, context, style, to_view, has_overflowed: false }
    }

    fn paint(&mut self, marks: &Marks) {
        for figure in &marks.figures {
            self.paint_figure(figure);
        }
        for text in &marks.texts {
            self.paint_text(text);
        }
    }

    fn paint_figure(&mut self, figure: &Figure) {
        let mut lines = self.clip(figure);
        lines.retain_mut(|line| !line.is_empty() && self.move_to_canvas(line));
        if lines.is_empty() {
            return;
        }

        let line_font = match figure.role {
            Role::Edge | Role::Annotation => self.style.line_font.unwrap_or(self.context.line_font),
            Role::IsoLine | Role::Fill | Role::Point | Role::OpenEdge => LineFont::Solid,
        };
        let pen = Pen { role: figure.role, rgb: self.rgb(figure.role, figure.color), line_font };

        self.canvas.bounds = self.canvas.bounds.union(lines.iter().flatten().copied().collect());
        self.canvas.figures.entry(pen).or_default().push(lines);
    }

    /// Returns the visible parts of a figure, in view space. The outline of a fill cannot be cut
    /// like a line, so it is kept only if all of it is visible.
    fn clip(&self, figure: &Figure) -> Vec<Polyline> {
        let is_kept_whole = matches!(figure.role, Role::Fill | Role::Point);

        let mut visible = Vec::new();
        for line in &figure.lines {
            let points: Polyline = line.iter().map(|&point| self.to_view.point(point)).collect();
            if !is_kept_whole {
                visible.extend(self.camera.clip(points));
            } else if points.iter().all(|&point| self.camera.sees(point)) {
                visible.push(points);
            }
        }
        visible
    }

    /// Paints the whole of a text if its start is visible, and otherwise none of it.
    fn paint_text(&mut self, text: &Text) {
        let mut corners = text.corners.map(|point| self.to_view.point(point));
        if !self.camera.sees(corners[0]) || !self.move_to_canvas(&mut corners) {
            return;
        }

        let [start, end, top] = corners;
        let outline = [start, end, top, end + (top - start)];
        self.canvas.bounds = self.canvas.bounds.union(outline.into_iter().collect());

        let rgb = self.rgb(Role::Annotation, Color::Unspecified);
        let text = Text { corners, characters: text.characters.clone() };
        self.canvas.texts.push(ColoredText { rgb, text });
    }

    /// Moves points from view space to the canvas, and returns whether they are all finite.
    fn move_to_canvas(&mut self, points: &mut [Vec3]) -> bool {
        for point in points.iter_mut() {
            *point = self.camera.to_canvas.point(*point);
        }

        let is_finite = points.iter().all(|point| point.is_finite());
        self.has_overflowed |= !is_finite;
        is_finite
    }

    fn rgb(&self, role: Role, face_color: Color) -> [u8; 3] {
        let color = color_or(self.style.color, self.context.resolve_color(face_color));
        self.canvas.palette.rgb(role, color)
    }
}
