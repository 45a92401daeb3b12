//! Wireframes and drawings, as SVG.
//!
//! A scene lists what is shown and where. Each of its items is traced as marks in its own space,
//! which cameras put on a canvas, and that is fitted to the page.

mod annotation;
mod camera;
mod canvas;
mod flag;
mod fonts;
mod hatch;
mod junk;
mod leader;
mod lettering;
mod marks;
mod scene;
mod sheet;
mod style;
mod svg;
mod wire;

pub use camera::Viewpoint;

use super::{ImportNote, ImportOptions, Shape};
use crate::error::{Error, ErrorKind, Result};
use crate::model::Model;
use camera::Camera;
use canvas::{Canvas, Panel};
use junk::Cleaned;
use marks::Detail;
use scene::{Scene, Source};

/// The least and greatest side of a page, in pixels.
const SIDES: std::ops::RangeInclusive<u32> = 16..=8192;

/// How far a line may stray from its curve, in pixels.
const TOLERANCE: f64 = 0.2;

/// How to draw a model or a shape.
///
/// ```
/// use iges::shape::{Curve, DrawOptions, Profile, Shape, Viewpoint};
///
/// let circle = Curve::circle([0.0; 3], [0.0, 0.0, 1.0], 10.0)?;
/// let rod = Shape::from(Profile::new(circle).extrude([0.0, 0.0, 30.0])?);
/// let picture = DrawOptions::new().view(Viewpoint::Front).size(400, 300).draw_shape(&rod)?;
/// assert!(picture.svg.contains(r#"viewBox="0 0 400 300""#));
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct DrawOptions {
    view: Option<Viewpoint>,
    size: [u32; 2],
    import: ImportOptions,
}

/// What [`DrawOptions`] drew.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Picture {
    /// A whole SVG document.
    pub svg: String,
    /// What was skipped, lost or mended, as in an [`Import`](super::Import).
    pub notes: Vec<ImportNote>,
}

impl Default for DrawOptions {
    fn default() -> Self {
        Self { view: None, size: [1200, 900], import: ImportOptions::new() }
    }
}

impl DrawOptions {
    /// All that is visible, on a page of 1200 by 900 pixels. A model's drawings (404) are laid out
    /// with their views. Otherwise, what is flat in Z is seen from the top, and the rest in iso.
    pub fn new() -> Self {
        Self::default()
    }

    /// Shows model space from this side, whatever drawings there are.
    pub fn view(self, view: Viewpoint) -> Self {
        Self { view: Some(view), ..self }
    }

    /// Sets the size of the page, in pixels. Each side is from 16 to 8192.
    pub fn size(self, width: u32, height: u32) -> Self {
        Self { size: [width, height], ..self }
    }

    /// Sets which entities of a model are drawn, and how they become shapes.
    pub fn import_options(self, import: ImportOptions) -> Self {
        Self { import, ..self }
    }

    /// Draws a model's geometry and annotation. A faulty entity costs only itself. Junk in a code
    /// that only styles annotation is taken as that code's default, with a note.
    ///
    /// # Errors
    /// As [`ImportOptions::import`] and [`DrawOptions::draw_shape`].
    pub fn draw(&self, model: &Model) -> Result<Picture> {
        let Cleaned { model, notes } = Cleaned::of(model);
        let (import, scale) = self.import.import_annotated(&model)?;
        let source = Source { model: &model, scale };
        let mut scene = Scene::new(&import.shape, Some(source), import.notes)?;

        // Junk in what is not drawn does not matter.
        if !notes.is_empty() {
            let drawn = scene.entities();
            scene.notes.extend(notes.into_iter().filter(|note| drawn.contains(&note.entity())));
        }
        self.picture(scene)
    }

    /// Draws a shape.
    ///
    /// # Errors
    /// If the size is out of range, there is nothing to draw, the extent overflows, or even the
    /// coarsest picture has more than two million points.
    pub fn draw_shape(&self, shape: &Shape) -> Result<Picture> {
        self.picture(Scene::new(shape, None, Vec::new())?)
    }

    fn picture(&self, mut scene: Scene<'_>) -> Result<Picture> {
        if let Some(side) = self.size.iter().find(|side| !SIDES.contains(side)) {
            let message = format!("{side} is not from {} to {}", SIDES.start(), SIDES.end());
            return Err(Error::invalid(message).in_field("size"));
        }
        let (panels, rough) = self.compose(&mut scene)?;
        if rough.bounds().is_empty() {
            let loss = scene.notes.iter().find(|note| note.kind().is_loss());
            let cause = loss.map(|note| format!("; {note}")).unwrap_or_default();
            return Err(Error::mismatch(format!("there is nothing to draw{cause}")));
        }
        let pixel = 1.0 / svg::Page::fit(self.size, rough.bounds())?.scale;
        let details =
            [(1.0, true), (4.0, true), (4.0, false)].map(|(coarseness, has_iso_lines)| Detail {
                tolerance: coarseness * TOLERANCE * pixel,
                has_iso_lines,
            });
        // Painting fails only for want of points.
        let fine = details.into_iter().find_map(|it| Canvas::paint(&mut scene, &panels, it).ok());
        let canvas = fine.filter(|canvas| !canvas.bounds().is_empty()).unwrap_or(rough);
        Ok(Picture { svg: svg::document(&canvas, self.size)?, notes: scene.notes })
    }

    /// What the page shows, and a rough picture that gives its extent.
    fn compose(&self, scene: &mut Scene<'_>) -> Result<(Vec<Panel>, Canvas)> {
        let rough = |scene: &mut Scene<'_>, panels: Vec<Panel>| {
            Canvas::paint(scene, &panels, Detail::ROUGH).map(|canvas| (panels, canvas))
        };
        let from = |view: Viewpoint| vec![Panel { camera: Camera::of(view), ..Panel::default() }];
        if let Some(view) = self.view {
            return rough(scene, from(view));
        }
        let panels = sheet::panels(scene)?;
        let sheets = rough(scene, panels)?;
        if !sheets.1.bounds().is_empty() {
            return Ok(sheets);
        }
        let top = rough(scene, from(Viewpoint::Top))?;
        if top.1.is_flat() && !scene.has_bulges() {
            Ok(top)
        } else {
            rough(scene, from(Viewpoint::Iso))
        }
    }
}

fn is_limit(error: &Error) -> bool {
    error.kind() == ErrorKind::Limit
}
