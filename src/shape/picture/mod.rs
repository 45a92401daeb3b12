//! Wireframes and drawings as SVG, and shaded pictures as pixels.
//!
//! `shading` describes the latter. An SVG is made in five steps.
//!
//! 1. A model is imported as a shape, in which each annotation and drawing is a group of its
//!    children. Before that, `junk` replaces the style codes that would make a record unreadable.
//!    A picture of a shape skips the import. Either is then sewn, if the options ask for that.
//! 2. `item` flattens the shape's tree into *items*: points, curves, bodies and annotations, each
//!    with the placement and style that it inherits. The `scene` holds them.
//! 3. Each item is turned into *marks*: polylines and strings in the item's own space. `wire` does
//!    that for a body, and `annotation` for a note, leader, flag, dimension or sectioned area.
//! 4. The marks are painted on a `canvas`, one *panel* at a time. A panel is a set of items and the
//!    `camera` that projects and clips them. Hidden lines are not removed.
//! 5. The canvas is fitted to the `page`, and `svg` writes it.
//!
//! A picture of model space has one panel, seen from a [`Viewpoint`]. A drawing (404) has several,
//! which `drawing` lays out. One holds the drawing's own annotation, such as its frame and title,
//! which lies in the drawing's 2D space. Each of the others is a view (410) of model space, in
//! which `visibility` may hide or restyle an item.
//!
//! Steps 3 and 4 run at least twice. Curves are flattened to within a fraction of a pixel, but the
//! size of a pixel depends on the picture's extent, so a rough pass measures that first.
//!
//! An invalid entity is left out with a note. Work is bounded by a budget of points, since a few
//! instances and views can multiply a small file into a huge picture.

mod annotation;
mod camera;
mod canvas;
mod drawing;
mod flag;
mod fonts;
mod hatch;
mod item;
mod junk;
mod leader;
mod lettering;
mod marks;
mod page;
mod scene;
#[cfg(feature = "mesh")]
mod shading;
mod style;
mod svg;
mod visibility;
mod wire;

pub use camera::Viewpoint;
#[cfg(feature = "mesh")]
pub use shading::ShadedPicture;

use std::ops::RangeInclusive;

use super::{ImportNote, ImportOptions, OpenEdge, RemovedFace, SewOptions, Shape, require};
use crate::error::{Error, Result};
use crate::math::Vec3;
use crate::model::Model;
use camera::Camera;
use canvas::{Canvas, Panel};
use junk::Cleaned;
use marks::Detail;
use page::Page;
use scene::{Scene, SourceModel};
use style::Palette;

/// The allowed width and height of a page, in pixels. The largest page takes 256 MiB as a bitmap.
const PAGE_SIDES: RangeInclusive<u32> = 16..=8192;

/// How far a polyline may stray from its curve, in pixels. It must be well below a pixel for a
/// curve to look smooth, and nothing is gained below the tenth of a pixel that the SVG records.
const FINE_TOLERANCE: f64 = 0.2;

/// The tolerance, in pixels, for a picture that has too many points at the fine one. The error of
/// a chord grows with the square of its length, so this takes about half as many.
const COARSE_TOLERANCE: f64 = 4.0 * FINE_TOLERANCE;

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
    /// The direction from the model to the viewer.
    view: Option<[f64; 3]>,
    size: [u32; 2],
    import: ImportOptions,
    sew: Option<SewOptions>,
    #[cfg(feature = "mesh")]
    progress: shading::Callback,
}

/// What [`DrawOptions`] drew.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Picture {
    /// A whole SVG document.
    pub svg: String,
    /// The entities that were skipped or may be drawn wrongly, as in an [`Import`](super::Import).
    pub notes: Vec<ImportNote>,
    /// With [`DrawOptions::sew`], the edges that stayed open, as in a [`Sewing`](super::Sewing).
    pub open_edges: Vec<OpenEdge>,
    /// With [`DrawOptions::sew`], the faces that sewing left out.
    pub removed_faces: Vec<RemovedFace>,
}

// The numbers of an open edge are never NaN, so every picture equals itself.
impl Eq for Picture {}

impl Default for DrawOptions {
    fn default() -> Self {
        Self {
            view: None,
            size: [1200, 900],
            import: ImportOptions::new(),
            sew: None,
            #[cfg(feature = "mesh")]
            progress: shading::Callback::default(),
        }
    }
}

impl DrawOptions {
    /// Options that draw all that is visible, on a page of 1200 by 900 pixels.
    ///
    /// If a model has drawings (404), they are laid out side by side with their views. Otherwise
    /// geometry that is flat in Z is seen from the top, and any other in isometric view.
    pub fn new() -> Self {
        Self::default()
    }

    /// Shows model space from this side, and ignores any drawings.
    pub fn view(self, view: Viewpoint) -> Self {
        self.view_from(view.direction().into())
    }

    /// As [`DrawOptions::view`], from any direction. It points from the model to the viewer, and
    /// may have any length but zero. Z is up, unless the direction is along Z: then X points right.
    pub fn view_from(self, direction: [f64; 3]) -> Self {
        Self { view: Some(direction), ..self }
    }

    /// Sets the size of the page, in pixels. Each side is from 16 to 8192.
    pub fn size(self, width: u32, height: u32) -> Self {
        Self { size: [width, height], ..self }
    }

    /// Sets which entities of a model are drawn, and how they become shapes.
    pub fn import_options(self, import: ImportOptions) -> Self {
        Self { import, ..self }
    }

    /// Sews the faces first, and shows where they leak. Each edge that only one face uses is a
    /// thick red line, on top of the rest and in every instance of its part. All else is gray.
    ///
    /// ```
    /// use iges::shape::{BodyBuilder, DrawOptions, SewOptions, Shape};
    ///
    /// let mut builder = BodyBuilder::new(1e-6)?;
    /// let a = builder.add_vertex([0.0, 0.0, 0.0])?;
    /// let b = builder.add_vertex([4.0, 0.0, 0.0])?;
    /// let c = builder.add_vertex([0.0, 3.0, 0.0])?;
    /// builder.add_polygon(&[a, b, c])?;
    /// let triangle = Shape::from(builder.into_sheet()?);
    ///
    /// let picture = DrawOptions::new().sew(SewOptions::new()).draw_shape(&triangle)?;
    /// assert_eq!(picture.open_edges.len(), 3);
    /// assert!(picture.svg.contains(r#"class="open-edges""#));
    /// # Ok::<(), iges::Error>(())
    /// ```
    pub fn sew(self, sew: SewOptions) -> Self {
        Self { sew: Some(sew), ..self }
    }

    /// Draws a model's geometry and annotation.
    ///
    /// An invalid entity is left out, and the rest is drawn. An invalid code that only styles
    /// annotation, such as a font number, is replaced by its default. Both are reported in
    /// [`Picture::notes`].
    ///
    /// # Errors
    /// As [`ImportOptions::import`] and [`DrawOptions::draw_shape`].
    pub fn draw(&self, model: &Model) -> Result<Picture> {
        let Cleaned { model, notes: junk_notes } = Cleaned::of(model);
        let (import, scale) = self.import.import_annotated(&model)?;
        let source = SourceModel { model: &model, scale };

        self.draw_sewn_if_asked(&import.shape, |shape, palette| {
            let mut scene = Scene::new(shape, Some(source), palette, import.notes)?;

            // Junk is reported only for the entities that are drawn.
            if !junk_notes.is_empty() {
                let drawn = scene.entities();
                let relevant = junk_notes.into_iter().filter(|note| drawn.contains(&note.entity()));
                scene.notes.extend(relevant);
            }

            self.draw_scene(scene)
        })
    }

    /// Draws a shape.
    ///
    /// # Errors
    /// If the size is out of range, the view's direction is zero or not finite, there is nothing to
    /// draw, the extent overflows, or even the coarsest picture has more than two million points.
    /// With sewing, also as [`SewOptions::sew`].
    pub fn draw_shape(&self, shape: &Shape) -> Result<Picture> {
        self.draw_sewn_if_asked(shape, |shape, palette| {
            self.draw_scene(Scene::new(shape, None, palette, Vec::new())?)
        })
    }

    /// Calls `draw` with the shape to show, and adds the report of any sewing to its picture.
    fn draw_sewn_if_asked(
        &self,
        shape: &Shape,
        draw: impl FnOnce(&Shape, Palette) -> Result<Picture>,
    ) -> Result<Picture> {
        let Some(options) = &self.sew else { return draw(shape, Palette::Own) };

        let sewing = options.sew(shape)?;
        let picture = draw(&sewing.shape, Palette::OpenEdges)?;
        Ok(Picture {
            open_edges: sewing.open_edges,
            removed_faces: sewing.removed_faces,
            ..picture
        })
    }

    fn draw_scene(&self, mut scene: Scene<'_>) -> Result<Picture> {
        self.check_size()?;

        let draft = self.choose_panels(&mut scene)?;
        if draft.canvas.is_empty() {
            return Err(nothing_to_draw(&scene.notes));
        }

        let page = Page::fit(self.size, draft.canvas.bounds())?;
        let canvas = draft.refine(&mut scene, page.pixel_size());
        Ok(Picture {
            svg: svg::document(&canvas, self.size)?,
            notes: scene.notes,
            open_edges: Vec::new(),
            removed_faces: Vec::new(),
        })
    }

    fn check_size(&self) -> Result<()> {
        for side in self.size {
            if !PAGE_SIDES.contains(&side) {
                let (min, max) = PAGE_SIDES.into_inner();
                let message = format!("{side} is not from {min} to {max}");
                return Err(Error::invalid(message).in_field("size"));
            }
        }
        Ok(())
    }

    /// Decides what the page shows: the viewpoint that was asked for, or else the drawings, or else
    /// model space from the side that suits it.
    fn choose_panels(&self, scene: &mut Scene<'_>) -> Result<Draft> {
        if self.view.is_none() {
            let panels = drawing::lay_out(scene)?;
            let drawings = Draft::paint(scene, panels)?;
            if !drawings.canvas.is_empty() {
                return Ok(drawings);
            }
        }
        self.draft_model_space(scene)
    }

    /// Drafts model space from the viewpoint that was asked for, or else from the one that suits it.
    fn draft_model_space(&self, scene: &mut Scene<'_>) -> Result<Draft> {
        if let Some(direction) = self.view {
            return Draft::of_model_space(scene, require::direction(direction, "view")?);
        }

        // A draft has only the edges of a body, so the insides of faces are tested apart.
        let top_view = Draft::of_model_space(scene, Viewpoint::Top.direction())?;
        if top_view.canvas.is_flat() && !scene.has_bulging_face() {
            return Ok(top_view);
        }
        Draft::of_model_space(scene, Viewpoint::Iso.direction())
    }
}

/// The panels of a picture, and a rough painting of them that gives its extent.
struct Draft {
    panels: Vec<Panel>,
    canvas: Canvas,
}

impl Draft {
    fn paint(scene: &mut Scene<'_>, panels: Vec<Panel>) -> Result<Self> {
        let canvas = Canvas::paint(scene, &panels, Detail::ROUGH)?;
        Ok(Self { panels, canvas })
    }

    fn of_model_space(scene: &mut Scene<'_>, to_eye: Vec3) -> Result<Self> {
        let panel = Panel { camera: Camera::looking_from(to_eye), drawing: None, view: None };
        Self::paint(scene, vec![panel])
    }

    /// Paints the panels again, in the finest detail that fits the budget of points. If none fits,
    /// the rough canvas is the picture. `pixel_size` is in the canvas's unit.
    fn refine(self, scene: &mut Scene<'_>, pixel_size: f64) -> Canvas {
        let details = [
            Detail { tolerance: FINE_TOLERANCE * pixel_size, has_iso_lines: true },
            Detail { tolerance: COARSE_TOLERANCE * pixel_size, has_iso_lines: true },
            Detail { tolerance: COARSE_TOLERANCE * pixel_size, has_iso_lines: false },
        ];

        for detail in details {
            if let Ok(canvas) = Canvas::paint(scene, &self.panels, detail) {
                // Clipping may remove a fine polyline where it kept a chord of the rough one.
                return if canvas.is_empty() { self.canvas } else { canvas };
            }
        }
        self.canvas
    }
}

/// The error for an empty picture. It cites the first geometry that was lost, as the likely cause.
fn nothing_to_draw(notes: &[ImportNote]) -> Error {
    match notes.iter().find(|note| note.kind().is_loss()) {
        Some(loss) => Error::mismatch(format!("there is nothing to draw; {loss}")),
        None => Error::mismatch("there is nothing to draw"),
    }
}
