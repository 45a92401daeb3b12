//! STL and OBJ as the input of `iges convert`.

use iges::shape::{Content, Leaf, MeshImport, MeshNote, MeshNoteKind, Shape};
use iges::{Header, Placement, Unit};

use crate::failure::Failure;
use crate::format::MeshFormat;
use crate::input::Source;
use crate::progress::Bar;

/// Reads a mesh whose numbers are in `file_unit`, and returns its solids and sheets in `unit`.
pub fn read(
    source: &Source<'_>,
    format: MeshFormat,
    file_unit: Unit,
    unit: Unit,
) -> Result<Shape, Failure> {
    let parse = match format {
        MeshFormat::Stl => MeshImport::from_stl,
        MeshFormat::Obj => MeshImport::from_obj,
        MeshFormat::Glb => {
            let name = source.name();
            return Err(Failure::Usage(format!("{name}: glTF cannot be read; STL and OBJ can")));
        }
    };
    let bytes = source.read_bytes()?;

    let spinner = Bar::spinner("building solids");
    let import = parse(&bytes).map_err(source.failure())?;
    drop(spinner);
    report(&import.notes, source)?;

    if unit == file_unit {
        return Ok(import.shape);
    }
    let (Some(old), Some(new)) = (file_unit.millimeters(), unit.millimeters()) else {
        return Err(source.refusal("a unit of unknown size cannot be converted"));
    };
    // Merging relies on the file's own rounding, so the solids are scaled and not the points.
    let scaling = Placement::scaling(old / new);
    Ok(Shape::group(import.shape.leaves().filter_map(|leaf| scaled(&leaf, &scaling))))
}

/// The header of a model that is made from a mesh. The product is named after the file.
pub fn header(source: &Source<'_>, unit: Unit) -> Header {
    // IGES is ASCII, and the file's name should not be what makes the output otherwise.
    let stem = source.file_stem().unwrap_or_else(|| "mesh".to_owned());
    Header::new(stem.replace(|it: char| !it.is_ascii_graphic(), "_"), unit)
}

fn report(notes: &[MeshNote], source: &Source<'_>) -> Result<(), Failure> {
    for note in notes {
        match note.kind() {
            MeshNoteKind::Appearance => source.note("note", note),
            _ if source.is_strict() => {
                return Err(source.refusal(format!("{note} (refused in strict mode)")));
            }
            MeshNoteKind::OpenEdge => source.note("open", note),
            _ => source.note("warning", note),
        }
    }
    Ok(())
}

fn scaled(leaf: &Leaf<'_>, scaling: &Placement) -> Option<Shape> {
    let shape: Shape = match leaf.content() {
        Content::Body(body) => body.transformed(scaling).into(),
        Content::Curve(curve) => curve.transformed(scaling).into(),
        Content::Point(point) => Shape::point(scaling.apply(*point)),
        _ => return None,
    };
    Some(match &leaf.attributes().name {
        Some(name) => shape.with_name(name),
        None => shape,
    })
}
