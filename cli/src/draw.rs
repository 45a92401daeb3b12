//! `iges draw`

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use iges::shape::{DrawOptions, Viewpoint};

use crate::failure::Failure;
use crate::geometry::{self, ImportFlags};
use crate::input::Input;
use crate::{destination, output, raster, select};

#[derive(Clone, Copy, ValueEnum)]
enum Side {
    /// From the front, the right and the top alike.
    Iso,
    /// From +Z.
    Top,
    /// From -Y.
    Front,
    /// From +X.
    Right,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Svg,
    Png,
}

#[derive(Args)]
#[command(after_help = select::HELP)]
pub struct Draw {
    /// The side to look from. By default a drawing is laid out with its own views, a flat file is
    /// seen from the top, and any other in iso.
    #[arg(long, value_name = "SIDE")]
    view: Option<Side>,
    /// The size of the page in pixels [default: 1200x900].
    #[arg(long, value_name = "WIDTHxHEIGHT", value_parser = size)]
    size: Option<(u32, u32)>,
    /// The picture's format, where its name does not end in .svg or .png.
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    #[command(flatten)]
    geometry: ImportFlags,
    #[command(flatten)]
    input: Input,
    /// The .svg or .png file to write, or - for standard output.
    #[arg(value_name = "OUT", help_heading = None)]
    output: PathBuf,
}

fn size(text: &str) -> Result<(u32, u32), String> {
    let sides = text.split_once('x').and_then(|(a, b)| a.parse().ok().zip(b.parse().ok()));
    let (width, height) = sides.ok_or("expected a width and a height, such as 800x600")?;
    // The library owns the rule, and applies it when it draws.
    let dot = iges::shape::Shape::point([0.0; 3]);
    let trial = DrawOptions::new().size(width, height).draw_shape(&dot);
    trial.map(|_| (width, height)).map_err(|error| error.message().to_owned())
}

impl Draw {
    pub fn run(self) -> Result<(), Failure> {
        let (format, source) = (self.format()?, self.input.source());
        let model = source.load()?;
        let options = self.options().import_options(self.geometry.options(&model, &source)?);
        let picture = options.draw(&model).map_err(source.fault())?;
        geometry::report(&picture.notes, &source)?;
        let bytes = match format {
            Format::Svg => picture.svg.into_bytes(),
            Format::Png => {
                let raster = raster::png(&picture.svg)?;
                if !raster.missing.is_empty() {
                    let (name, missing) = (source.name(), String::from_iter(&raster.missing));
                    let warning =
                        format!("{name}: the PNG's font lacks {missing}; an SVG keeps all text");
                    output::note("warning", &warning);
                }
                raster.png
            }
        };
        destination::save(&self.output, &bytes)
    }

    fn format(&self) -> Result<Format, Failure> {
        let named = || Format::from_str(self.output.extension()?.to_str()?, true).ok();
        self.to.or_else(named).ok_or_else(|| {
            let name = self.output.display();
            Failure::Usage(format!(
                "{name} ends in neither .svg nor .png; give --to svg or --to png"
            ))
        })
    }

    fn options(&self) -> DrawOptions {
        let mut options = DrawOptions::new();
        if let Some((width, height)) = self.size {
            options = options.size(width, height);
        }
        match self.view {
            None => options,
            Some(Side::Iso) => options.view(Viewpoint::Iso),
            Some(Side::Top) => options.view(Viewpoint::Top),
            Some(Side::Front) => options.view(Viewpoint::Front),
            Some(Side::Right) => options.view(Viewpoint::Right),
        }
    }
}
