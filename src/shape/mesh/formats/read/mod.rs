//! Reading STL and OBJ into solids.
//!
//! [`Body::from_mesh_merged`](crate::shape::Body::from_mesh_merged) wants a closed, manifold mesh
//! of flat polygons. Real files promise none of that, so most of the work is to find such meshes in
//! them.
//!
//! | Step | File |
//! |---|---|
//! | Parse the file into a *soup* of polygons | [`stl`], [`obj`], [`text`], [`soup`] |
//! | Weld the points, and drop the polygons that are degenerate or repeated | [`clean`] |
//! | Cut the polygons that are not flat into triangles | [`warped`] |
//! | Part the polygons into shells, even where solids touch | [`shells`] |
//! | Find the shells that are voids in others | [`voids`] |
//! | Make solids of the closed shells, and sheets of the rest | [`bodies`] |
//! | Say what was dropped or changed | [`notes`] |

mod bodies;
mod clean;
mod notes;
mod obj;
mod shells;
mod soup;
mod stl;
mod text;
mod voids;
mod warped;

pub use notes::{MeshNote, MeshNoteKind};

use crate::error::{Error, Result};
use crate::shape::Shape;
use notes::Notes;
use soup::Soup;

/// The solids of an STL or OBJ file. Neither format has a unit, so the numbers stay as they are.
///
/// Each closed shell becomes a solid, with one face for each flat region. A shell that faces inward
/// and lies inside another is a void. An open shell becomes a sheet, with a face for each polygon.
///
/// ```
/// let obj = "v 0 0 0\nv 2 0 0\nv 2 2 0\nv 0 2 0\nv 1 1 3\n\
///            f 1 3 2\nf 1 4 3\nf 1 2 5\nf 2 3 5\nf 3 4 5\nf 4 1 5\n";
/// let import = iges::shape::MeshImport::from_obj(obj.as_bytes())?;
///
/// let pyramid = import.shape.measure();
/// assert_eq!((pyramid.solids, pyramid.faces), (1, 5));
/// assert!(import.notes.is_empty());
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MeshImport {
    /// A group of the solids, the sheets, and an OBJ's lines and points, with their names.
    pub shape: Shape,
    /// What was left out or changed, and whether the mesh is open.
    pub notes: Vec<MeshNote>,
}

impl MeshImport {
    /// Reads STL, text or binary.
    ///
    /// # Errors
    /// If the file is cut off, its count of triangles does not fit its size, a coordinate is not a
    /// finite number, or no triangle has any area. The error names the line or the triangle.
    pub fn from_stl(bytes: &[u8]) -> Result<Self> {
        let mut notes = Notes::default();
        let soup = stl::parse(bytes, &mut notes)?;
        Self::from_soup(soup, notes)
    }

    /// Reads the polygons, lines and points of Wavefront OBJ. It reads no material library.
    ///
    /// # Errors
    /// If a statement is malformed or names a vertex that is not there, or the file has no
    /// geometry. The error names the line.
    pub fn from_obj(bytes: &[u8]) -> Result<Self> {
        let mut notes = Notes::default();
        let soup = obj::parse(bytes, &mut notes)?;
        Self::from_soup(soup, notes)
    }

    fn from_soup(mut soup: Soup, mut notes: Notes) -> Result<Self> {
        clean::weld(&mut soup)?;
        clean::drop_degenerate_polygons(&mut soup, &mut notes);
        clean::drop_repeated_polygons(&mut soup, &mut notes);
        warped::triangulate(&mut soup, &mut notes);

        let (shells, pairing) = shells::find(&soup, &mut notes);
        let mut shapes = bodies::build(&soup, shells, &pairing, &mut notes)?;
        shapes.append(&mut soup.wires);
        if shapes.is_empty() {
            return Err(Error::invalid("the file has no polygon with any area"));
        }
        Ok(Self { shape: Shape::group(shapes), notes: notes.finish() })
    }
}
