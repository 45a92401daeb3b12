//! `iges draw` writes a picture of a file, as SVG or PNG.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use iges::shape::{DrawOptions, Shape, Viewpoint};

use crate::failure::Failure;
use crate::geometry::{self, ImportFlags};
use crate::input::{Input, Source};
use crate::sewing::{self, SewFlags};
use crate::{destination, raster, select};

#[derive(Clone, Copy, ValueEnum)]
enum Side {
    /// Isometric, showing the front, the right and the top.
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
    /// The side to look from. By default a file's drawing sheets are shown if it has any;
    /// otherwise it is top for a flat model, and iso for the rest.
    #[arg(long, value_name = "SIDE")]
    view: Option<Side>,
    /// The size of the page in pixels [default: 1200x900].
    #[arg(long, value_name = "WIDTHxHEIGHT", value_parser = parse_size)]
    size: Option<(u32, u32)>,
    /// The picture's format. It is needed only if OUT does not end in .svg or .png.
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    #[command(flatten)]
    geometry: ImportFlags,
    #[command(flatten)]
    sewing: SewFlags,
    #[command(flatten)]
    input: Input,
    /// The .svg or .png file to write, or - for standard output.
    #[arg(value_name = "OUT", help_heading = None)]
    output: PathBuf,
}

fn parse_size(text: &str) -> Result<(u32, u32), String> {
    const EXPECTED: &str = "expected a width and a height, such as 800x600";

    let (width, height) = text.split_once('x').ok_or(EXPECTED)?;
    let width = width.parse().map_err(|_| EXPECTED)?;
    let height = height.parse().map_err(|_| EXPECTED)?;

    // The library checks the size only when it draws, so have it draw a point.
    let options = DrawOptions::new().size(width, height);
    options.draw_shape(&Shape::point([0.0; 3])).map_err(|error| error.message().to_owned())?;
    Ok((width, height))
}

impl Draw {
    pub fn run(self) -> Result<(), Failure> {
        let format = self.format()?;
        let source = self.input.source();
        let model = source.load()?;

        let options = self.options().import_options(self.geometry.options(&model, &source)?);
        let picture = options.draw(&model).map_err(source.failure())?;
        geometry::report_notes(&picture.notes, &source)?;
        sewing::report(&picture.open_edges, &picture.removed_faces, &source);

        let bytes = match format {
            Format::Svg => picture.svg.into_bytes(),
            Format::Png => render_png(&picture.svg, &source)?,
        };
        destination::save(&self.output, &bytes)
    }

    /// The format that `--to` gives, or else the one that the output's name does.
    fn format(&self) -> Result<Format, Failure> {
        if let Some(format) = self.to {
            return Ok(format);
        }

        let extension = self.output.extension().unwrap_or_default().to_string_lossy();
        let ignore_case = true;
        Format::from_str(&extension, ignore_case).map_err(|_| {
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
        if let Some(sew_options) = self.sewing.requested() {
            options = options.sew(sew_options);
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

/// Renders a picture, and warns of any characters that the built-in fonts lack.
fn render_png(svg: &str, source: &Source<'_>) -> Result<Vec<u8>, Failure> {
    let raster = raster::render(svg)?;

    if !raster.missing.is_empty() {
        let missing = String::from_iter(&raster.missing);
        source.note("warning", format!("the PNG's font lacks {missing}; an SVG keeps all text"));
    }
    Ok(raster.png)
}
