//! `iges draw` writes a picture of a file, as SVG or PNG.

use std::ffi::OsStr;
use std::path::PathBuf;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, Args, Command, ValueEnum};
use iges::Model;
use iges::shape::{DrawOptions, Shape, SkippedFace, Viewpoint};

use crate::failure::Failure;
use crate::geometry::{self, ImportFlags};
use crate::input::{Input, Source};
use crate::progress::Bar;
use crate::sewing::{self, SewFlags};
use crate::{destination, raster, select};

/// The views that have names.
const SIDES: [(&str, Viewpoint); 7] = [
    ("iso", Viewpoint::Iso),
    ("top", Viewpoint::Top),
    ("front", Viewpoint::Front),
    ("right", Viewpoint::Right),
    ("left", Viewpoint::Left),
    ("back", Viewpoint::Back),
    ("bottom", Viewpoint::Bottom),
];

#[derive(Clone, Copy)]
enum View {
    Side(Viewpoint),
    Direction([f64; 3]),
}

/// Parses a [`View`]. Unlike a plain function, it tells the help and the shell's completion the names.
#[derive(Clone)]
struct ViewParser;

impl TypedValueParser for ViewParser {
    type Value = View;

    fn parse_ref(
        &self,
        command: &Command,
        argument: Option<&Arg>,
        value: &OsStr,
    ) -> Result<View, clap::Error> {
        parse_view.parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(SIDES.iter().map(|&(name, _)| PossibleValue::new(name))))
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Svg,
    Png,
}

#[derive(Args)]
#[command(after_help = select::HELP)]
pub struct Draw {
    /// Draw lit faces in their colors, with the visible edges and no annotation. It needs PNG.
    #[arg(long)]
    shaded: bool,
    /// The side to look from, or any direction X,Y,Z towards the viewer. Top is from +Z, front
    /// from -Y, right from +X and iso from 1,-1,1. By default a wireframe shows a file's drawing
    /// sheets if it has any; otherwise it is top for a flat model, and iso for the rest.
    #[arg(long, value_name = "SIDE", value_parser = ViewParser, allow_hyphen_values = true)]
    view: Option<View>,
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

fn parse_view(text: &str) -> Result<View, String> {
    if let Some(&(_, side)) = SIDES.iter().find(|(name, _)| *name == text) {
        return Ok(View::Side(side));
    }

    let numbers: Option<Vec<f64>> = text.split(',').map(|part| part.trim().parse().ok()).collect();
    let Some(&[x, y, z]) = numbers.as_deref() else {
        let names = SIDES.map(|(name, _)| name).join(", ");
        return Err(format!("the possible values are {names}, or a direction such as 1,-2,0.5"));
    };

    check(&DrawOptions::new().view_from([x, y, z]))?;
    Ok(View::Direction([x, y, z]))
}

fn parse_size(text: &str) -> Result<(u32, u32), String> {
    const EXPECTED: &str = "expected a width and a height, such as 800x600";

    let (width, height) = text.split_once('x').ok_or(EXPECTED)?;
    let width = width.parse().map_err(|_| EXPECTED)?;
    let height = height.parse().map_err(|_| EXPECTED)?;

    check(&DrawOptions::new().size(width, height))?;
    Ok((width, height))
}

/// The library checks its options only when it draws, so this has it draw a point.
fn check(options: &DrawOptions) -> Result<(), String> {
    options.draw_shape(&Shape::point([0.0; 3])).map_err(|error| error.message().to_owned())?;
    Ok(())
}

impl Draw {
    pub fn run(self) -> Result<(), Failure> {
        let format = self.format()?;
        if self.shaded && format == Format::Svg {
            let message = "a shaded picture cannot be SVG; write a .png, or leave out --shaded";
            return Err(Failure::Usage(message.to_owned()));
        }

        let source = self.input.source();
        let model = source.load()?;

        let options = self.options().import_options(self.geometry.options(&model, &source)?);
        let bytes = if self.shaded {
            draw_shaded(&model, options, &source)?
        } else {
            draw_wireframe(&model, &options, format, &source)?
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
            Some(View::Side(side)) => options.view(side),
            Some(View::Direction(direction)) => options.view_from(direction),
        }
    }
}

fn draw_wireframe(
    model: &Model,
    options: &DrawOptions,
    format: Format,
    source: &Source<'_>,
) -> Result<Vec<u8>, Failure> {
    let picture = options.draw(model).map_err(source.failure())?;
    geometry::report_notes(&picture.notes, source)?;
    sewing::report(&picture.open_edges, &picture.removed_faces, source);

    match format {
        Format::Svg => Ok(picture.svg.into_bytes()),
        Format::Png => render_png(&picture.svg, source),
    }
}

fn draw_shaded(
    model: &Model,
    options: DrawOptions,
    source: &Source<'_>,
) -> Result<Vec<u8>, Failure> {
    let bar = Bar::new("shading");
    let picture = options.progress(bar.callback()).draw_shaded(model).map_err(source.failure())?;
    drop(bar);

    geometry::report_notes(&picture.notes, source)?;
    sewing::report(&picture.open_edges, &picture.removed_faces, source);
    report_skipped_faces(&picture.skipped_faces, source)?;
    raster::encode(&picture)
}

/// Names the faces that could not be meshed. With `--strict`, the first is a failure.
fn report_skipped_faces(faces: &[SkippedFace], source: &Source<'_>) -> Result<(), Failure> {
    if source.is_strict()
        && let Some(first) = faces.first()
    {
        return Err(source.refusal(format!("{first} (refused in strict mode)")));
    }

    for face in faces {
        source.note("skipped", face);
    }
    Ok(())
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
