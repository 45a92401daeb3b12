//! Shaded pictures, from a software rasterizer.
//!
//! | Step | File |
//! |---|---|
//! | Sew, choose the view as a wireframe does, and mesh to within a fraction of a pixel | Here |
//! | Find the edges, creases and silhouettes of each body | [`lines`] |
//! | Put the triangles, lines and points of every instance on the page | [`display_list`] |
//! | Choose the number of samples in a pixel, and paint the page in bands | [`render`] |
//! | Find the nearest triangle at each sample of a band | [`depth`] |
//! | Light that triangle | [`light`] |
//! | Draw the lines that no triangle hides | [`ink`] |
//!
//! A position on the page is in pixels, with X to the right, Y down and Z at the viewer. The
//! normals that light a triangle stay in view space, where Y is up.

mod depth;
mod display_list;
mod ink;
mod light;
mod lines;
mod progress;
mod render;

pub(super) use progress::Callback;

use super::page::Page;
use super::scene::Scene;
use super::style::Palette;
use super::{DrawOptions, nothing_to_draw};
use crate::error::{ErrorKind, Result};
use crate::math::Placement;
use crate::model::Model;
use crate::shape::{
    ImportNote, Mesh, MeshOptions, OpenEdge, RemovedFace, SewOptions, Shape, SkippedFace,
};
use crate::text::Progress;
use display_list::DisplayList;
use progress::Stage;

/// The most triangles in a picture. With the largest page, they stay well within 1 GiB.
const MAX_TRIANGLES: usize = 2_000_000;

/// How closely a mesh follows the faces.
#[derive(Clone, Copy)]
struct Quality {
    /// In pixels.
    deflection: f64,
    /// In radians.
    angle: f64,
}

/// At this quality outlines look round, and highlights smooth. It was found by looking at pictures.
const BEST_QUALITY: Quality = Quality { deflection: 0.2, angle: 0.35 };

/// These are tried in turn while the mesh is too large. Each about halves the points of a curve.
const LOWER_QUALITIES: [Quality; 3] = [
    Quality { deflection: 0.8, angle: 0.7 },
    Quality { deflection: 3.2, angle: 1.4 },
    Quality { deflection: 12.8, angle: 2.0 },
];

/// What [`DrawOptions::draw_shaded`] drew.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ShadedPicture {
    /// The number of pixels in a row.
    pub width: u32,
    /// The number of rows.
    pub height: u32,
    /// The red, green and blue bytes of each pixel, in sRGB, row by row from the top left.
    pub rgb: Vec<u8>,
    /// The entities that were skipped or may be drawn wrongly, as in an
    /// [`Import`](crate::shape::Import).
    pub notes: Vec<ImportNote>,
    /// The faces that could not be meshed. Only their edges are drawn.
    pub skipped_faces: Vec<SkippedFace>,
    /// With [`DrawOptions::sew`], the edges that stayed open.
    pub open_edges: Vec<OpenEdge>,
    /// With [`DrawOptions::sew`], the faces that sewing left out.
    pub removed_faces: Vec<RemovedFace>,
}

impl DrawOptions {
    /// Calls `callback` now and then while a shaded picture is made, perhaps from several threads.
    pub fn progress(self, callback: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { progress: Callback::new(callback), ..self }
    }

    /// Draws a model's geometry as [`DrawOptions::draw_shape_shaded`] does. Annotation and drawings
    /// are not shown. An invalid entity is left out, and is reported in [`ShadedPicture::notes`].
    ///
    /// # Errors
    /// As [`ImportOptions::import`](crate::shape::ImportOptions::import) and
    /// [`DrawOptions::draw_shape_shaded`].
    pub fn draw_shaded(&self, model: &Model) -> Result<ShadedPicture> {
        // A picture is fitted to its page, so it can do without a unit.
        let mut options = self.import.clone();
        if model.header().unit_millimeters().is_none() {
            options = options.unit(None);
        }

        let import = options.import(model)?;
        self.sew_and_shade(&import.shape, import.notes)
    }

    /// Draws a shape's faces lit and in their colors, on a white page. Its edges, silhouettes,
    /// curves and points are drawn where no face hides them.
    ///
    /// Loose faces are always sewn, so that no crack shows between them. Only with
    /// [`DrawOptions::sew`] are the open edges marked and reported.
    ///
    /// ```
    /// use iges::Color;
    /// use iges::shape::{Curve, DrawOptions, Profile, Shape};
    ///
    /// let circle = Curve::circle([0.0; 3], [0.0, 0.0, 1.0], 10.0)?;
    /// let rod = Shape::from(Profile::new(circle).extrude([0.0, 0.0, 30.0])?);
    /// let options = DrawOptions::new().view_from([1.0, -2.0, 1.0]).size(80, 60);
    /// let picture = options.draw_shape_shaded(&rod.with_color(Color::Red))?;
    ///
    /// let middle = &picture.rgb[3 * (30 * 80 + 40)..][..3];
    /// assert!(middle[0] > 150 && middle[1] < 100);
    /// # Ok::<(), iges::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`DrawOptions::draw_shape`]. Or, with the kind [`Limit`](crate::ErrorKind::Limit), if even
    /// the coarsest mesh has more than two million triangles, or so much overlaps on the page that
    /// painting it would take very long.
    pub fn draw_shape_shaded(&self, shape: &Shape) -> Result<ShadedPicture> {
        self.sew_and_shade(shape, Vec::new())
    }

    /// The `notes` are those of the shape's import.
    fn sew_and_shade(&self, shape: &Shape, notes: Vec<ImportNote>) -> Result<ShadedPicture> {
        self.check_size()?;

        let Some(options) = &self.sew else {
            // Nobody asked for this sewing, so a refusal only leaves the faces loose.
            let sewn = SewOptions::new().sew(shape).map(|sewing| sewing.shape);
            return self.shade(sewn.as_ref().unwrap_or(shape), Palette::Own, notes);
        };

        let sewing = options.sew(shape)?;
        let picture = self.shade(&sewing.shape, Palette::OpenEdges, notes)?;
        Ok(ShadedPicture {
            open_edges: sewing.open_edges,
            removed_faces: sewing.removed_faces,
            ..picture
        })
    }

    fn shade(
        &self,
        shape: &Shape,
        palette: Palette,
        notes: Vec<ImportNote>,
    ) -> Result<ShadedPicture> {
        let (to_view, pixel_size) = self.choose_view(shape, &notes)?;

        let mesh = self.finest_mesh(shape, pixel_size)?;
        let list = DisplayList::of(&mesh, &to_view, self.size, palette)?;
        let rgb = render::render(&list, self.size, &self.progress.observer(Stage::Painting))?;

        let [width, height] = self.size;
        Ok(ShadedPicture {
            width,
            height,
            rgb,
            notes,
            skipped_faces: mesh.skipped_faces().to_vec(),
            open_edges: Vec::new(),
            removed_faces: Vec::new(),
        })
    }

    /// Returns the map to view space, and about how large a pixel is there. The size comes from a
    /// rough wireframe. Faces may bulge beyond that, which only makes the mesh finer than it need be.
    fn choose_view(&self, shape: &Shape, notes: &[ImportNote]) -> Result<(Placement, f64)> {
        let mut scene = Scene::new(shape, None, Palette::Own, Vec::new())?;
        let draft = self.draft_model_space(&mut scene)?;
        if draft.canvas.is_empty() {
            return Err(nothing_to_draw(notes));
        }

        let page = Page::fit(self.size, draft.canvas.bounds())?;
        Ok((draft.panels[0].camera.to_view, page.pixel_size()))
    }

    /// Meshes the shape at the best quality that keeps within the limit of triangles.
    fn finest_mesh(&self, shape: &Shape, pixel_size: f64) -> Result<Mesh> {
        let mesh_at = |quality: Quality| {
            MeshOptions::new()
                .deflection(quality.deflection * pixel_size)
                .angle(quality.angle)
                .max_triangles(MAX_TRIANGLES)
                .progress(self.progress.during(Stage::Meshing))
                .mesh(shape)
        };

        let mut result = mesh_at(BEST_QUALITY);
        for quality in LOWER_QUALITIES {
            if result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit) {
                result = mesh_at(quality);
            }
        }

        // The mesher's own error advises options that a picture does not have.
        result.map_err(|error| match error.kind() {
            ErrorKind::Limit => error.reworded(|_| {
                format!("even at its coarsest, the picture has more than {MAX_TRIANGLES} triangles")
            }),
            _ => error,
        })
    }
}
