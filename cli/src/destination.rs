//! The flags that say how a command writes its model.

use std::path::Path;

use clap::Args;
use iges::{LineEnding, Model, WriteOptions};

use crate::failure::Failure;
use crate::input::{Format, is_standard_stream};
use crate::output;
use crate::progress::Bar;

/// Formats that a name may promise and these commands do not write, each with its extensions. Any
/// other extension is taken for IGES, since its files go by many.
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
    /// The output's format, where its name does not end in .json or .igs.
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    /// End lines with a carriage return and a line feed.
    #[arg(long)]
    crlf: bool,
    /// Write the Compressed ASCII form.
    #[arg(long)]
    compressed: bool,
    /// The parameter and record delimiters, such as ',;'.
    #[arg(long, value_name = "PAIR", value_parser = delimiters)]
    delimiters: Option<(char, char)>,
    /// Refuse text that is not ASCII.
    #[arg(long)]
    ascii_only: bool,
}

fn delimiters(pair: &str) -> Result<(char, char), String> {
    let [parameter, record] = pair.chars().collect::<Vec<char>>()[..] else {
        return Err("expected two characters, such as ',;'".to_owned());
    };
    // The library owns the rule, and applies it when it writes.
    let trial = WriteOptions::new().delimiters(parameter, record).to_vec(&Model::default());
    trial.map(|_| (parameter, record)).map_err(|error| error.to_string())
}

pub struct Destination<'a> {
    path: &'a Path,
    /// `None` for JSON.
    options: Option<WriteOptions>,
}

impl WriteFlags {
    /// Refuses flags that do not suit the format, before any work is done.
    pub fn destination<'a>(&self, path: &'a Path) -> Result<Destination<'a>, Failure> {
        if self.format(path)? == Format::Json {
            if self.crlf || self.compressed || self.ascii_only || self.delimiters.is_some() {
                return Err(Failure::Usage(
                    "--crlf, --compressed, --delimiters and --ascii-only apply only to IGES output"
                        .to_owned(),
                ));
            }
            return Ok(Destination { path, options: None });
        }
        let mut options = WriteOptions::new()
            .line_ending(if self.crlf { LineEnding::CrLf } else { LineEnding::Lf })
            .compressed(self.compressed)
            .ascii_only(self.ascii_only);
        if let Some((parameter, record)) = self.delimiters {
            options = options.delimiters(parameter, record);
        }
        Ok(Destination { path, options: Some(options) })
    }

    /// The format that `--to` gives, or else the one that the name does.
    fn format(&self, path: &Path) -> Result<Format, Failure> {
        if let Some(format) = self.to {
            return Ok(format);
        }
        let Some(foreign) = foreign_format(path) else { return Ok(Format::of(path)) };

        Err(Failure::Usage(format!(
            "{}: the name asks for {foreign}, but the formats that this command writes are IGES \
             (.igs, .iges) and JSON (.json); use such a name, or give --to iges or --to json",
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
    /// `source` names the input, which is at fault if the model is refused.
    pub fn write(self, model: &Model, source: &str) -> Result<(), Failure> {
        let bytes = match self.options {
            None => output::json(model)?,
            Some(options) => {
                let bar = Bar::new("writing");
                let bytes = options.progress(bar.callback()).to_vec(model);
                bytes.map_err(|error| Failure::about(source, &error))?
            }
        };
        save(self.path, &bytes)
    }
}

/// Writes a file whole or not at all, or else to standard output.
pub fn save(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    if is_standard_stream(path) {
        return output::print(bytes);
    }
    iges::__private::replace_file(path, bytes).map_err(|error| Failure::about("", &error))
}
