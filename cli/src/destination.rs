//! The file that a command writes, and the flags that say how.

use std::path::Path;

use clap::Args;
use iges::{LineEnding, Model, WriteOptions};

use crate::failure::Failure;
use crate::format::{Format, MeshFormat};
use crate::input::is_standard_stream;
use crate::progress::Bar;
use crate::{json, output};

/// Formats that a model cannot be written in, each with its extensions. An output with such a name
/// is refused, rather than filled with IGES. An unknown extension is allowed, since IGES has many.
const FOREIGN_FORMATS: &[(&str, &[&str])] = &[
    ("STEP", &["step", "stp", "stpz", "stpx", "p21"]),
    ("DXF", &["dxf"]),
    ("DWG", &["dwg"]),
    ("IFC", &["ifc"]),
    ("JT", &["jt"]),
    ("ACIS", &["sat", "sab"]),
    ("Parasolid", &["x_t", "x_b", "xmt_txt", "xmt_bin"]),
    ("Open CASCADE", &["brep", "brp"]),
    ("Rhino", &["3dm"]),
    ("SolidWorks", &["sldprt", "sldasm", "slddrw"]),
    ("CATIA", &["catpart", "catproduct", "catdrawing"]),
    ("Inventor", &["ipt", "iam"]),
    ("Creo or NX", &["prt"]),
    ("Fusion", &["f3d"]),
    ("FreeCAD", &["fcstd"]),
    ("SketchUp", &["skp"]),
    ("STL", &["stl"]),
    ("OBJ", &["obj"]),
    ("glTF", &["gltf", "glb"]),
    ("PLY", &["ply"]),
    ("OFF", &["off"]),
    ("3MF", &["3mf"]),
    ("AMF", &["amf"]),
    ("3DS", &["3ds"]),
    ("FBX", &["fbx"]),
    ("COLLADA", &["dae"]),
    ("VRML", &["wrl", "vrml"]),
    ("X3D", &["x3d"]),
    ("USD", &["usd", "usda", "usdc", "usdz"]),
    ("Gmsh", &["msh"]),
    ("VTK", &["vtk", "vtp", "vtu"]),
    ("SVG", &["svg"]),
    ("PNG", &["png"]),
    ("JPEG", &["jpg", "jpeg"]),
    ("PDF", &["pdf"]),
    ("gzip", &["gz"]),
    ("ZIP", &["zip"]),
];

#[derive(Args)]
#[command(next_help_heading = "Writing")]
pub struct WriteFlags {
    /// The output's format. By default it is JSON if the name ends in .json, and otherwise IGES.
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    /// End lines with a carriage return and a line feed, as Windows does.
    #[arg(long)]
    crlf: bool,
    /// Write IGES in its Compressed ASCII form, which is smaller, but which few programs read.
    #[arg(long)]
    compressed: bool,
    /// The two characters that separate values and end an entity, such as ',;'.
    #[arg(long, value_name = "PAIR", value_parser = parse_delimiters)]
    delimiters: Option<(char, char)>,
    /// Fail if a name, a note or any other text is not ASCII.
    #[arg(long)]
    ascii_only: bool,
}

fn parse_delimiters(pair: &str) -> Result<(char, char), String> {
    let [parameter, record] = pair.chars().collect::<Vec<char>>()[..] else {
        return Err("expected two characters, such as ',;'".to_owned());
    };

    // The library checks the delimiters only when it writes, so have it write an empty model.
    let options = WriteOptions::new().delimiters(parameter, record);
    options.to_vec(&Model::default()).map_err(|error| error.to_string())?;
    Ok((parameter, record))
}

/// Where and how to write a model.
pub struct Destination<'a> {
    path: &'a Path,
    writer: Writer,
}

enum Writer {
    Iges(WriteOptions),
    Json,
}

impl WriteFlags {
    /// Checks the flags against the output's name. Call it first, so that wrong usage is refused
    /// before any work is done.
    pub fn destination<'a>(&self, path: &'a Path) -> Result<Destination<'a>, Failure> {
        let writer = match self.format(path)? {
            Format::Iges => Writer::Iges(self.iges_options()),
            Format::Json => {
                self.refuse_iges_flags()?;
                Writer::Json
            }
            Format::Stl | Format::Obj | Format::Glb => {
                return Err(Failure::Usage("only `iges convert` writes meshes".to_owned()));
            }
        };
        Ok(Destination { path, writer })
    }

    /// The mesh format that `--to` or the output's name asks for, if either does.
    pub fn mesh_format(&self, path: &Path) -> Result<Option<MeshFormat>, Failure> {
        let format = self.to.unwrap_or(Format::of(path)).mesh();
        if format.is_some() {
            self.refuse_iges_flags()?;
        }
        Ok(format)
    }

    fn refuse_iges_flags(&self) -> Result<(), Failure> {
        if self.crlf || self.compressed || self.ascii_only || self.delimiters.is_some() {
            return Err(Failure::Usage(
                "--crlf, --compressed, --delimiters and --ascii-only apply only to IGES output"
                    .to_owned(),
            ));
        }
        Ok(())
    }

    fn iges_options(&self) -> WriteOptions {
        let mut options = WriteOptions::new()
            .line_ending(if self.crlf { LineEnding::CrLf } else { LineEnding::Lf })
            .compressed(self.compressed)
            .ascii_only(self.ascii_only);

        if let Some((parameter, record)) = self.delimiters {
            options = options.delimiters(parameter, record);
        }
        options
    }

    /// The format that `--to` gives, or else the one that the name does.
    fn format(&self, path: &Path) -> Result<Format, Failure> {
        if let Some(format) = self.to {
            return Ok(format);
        }
        let Some(foreign) = foreign_format(path) else { return Ok(Format::of(path)) };

        Err(Failure::Usage(format!(
            "{}: the name asks for {foreign}, but the formats of a model are IGES (.igs, .iges) \
             and JSON (.json); use such a name, or give --to iges or --to json. For a mesh, \
             `iges convert` writes .stl, .obj and .glb",
            path.display()
        )))
    }
}

fn foreign_format(path: &Path) -> Option<&'static str> {
    let extension = path.extension()?.to_str()?.to_ascii_lowercase();
    let (name, _) =
        FOREIGN_FORMATS.iter().find(|(_, extensions)| extensions.contains(&extension.as_str()))?;
    Some(name)
}

impl Destination<'_> {
    /// Writes the model. If it holds what cannot be written, the error cites `input_name`.
    pub fn write(self, model: &Model, input_name: &str) -> Result<(), Failure> {
        let bytes = match self.writer {
            Writer::Json => json::to_vec(model)?,
            Writer::Iges(options) => {
                let bar = Bar::new("writing");
                let bytes = options.progress(bar.callback()).to_vec(model);
                bytes.map_err(|error| Failure::from_library(input_name, &error))?
            }
        };
        save(self.path, &bytes)
    }
}

/// Writes a file, or standard output for `-`. A failure leaves an existing file as it was.
pub fn save(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    if is_standard_stream(path) {
        return output::print(bytes);
    }
    iges::__private::replace_file(path, bytes).map_err(|error| Failure::from_library("", &error))
}
