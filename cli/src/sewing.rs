//! The flags that ask for sewing, and the report of what it left open or left out.

use std::collections::HashSet;

use clap::Args;
use iges::shape::{Content, OpenEdge, RemovedFace, SewOptions, Sewing, Shape};

use crate::failure::Failure;
use crate::geometry::{self, parse_length};
use crate::input::Source;
use crate::progress::Bar;

#[derive(Args)]
#[group(id = "sewing")]
#[command(next_help_heading = "Geometry")]
pub struct SewFlags {
    /// Join loose faces where their edges meet, into solids if they close. List the open edges.
    #[arg(long)]
    sew: bool,
    /// The widest gap between faces that sewing closes, in the unit of --tolerance. It implies
    /// --sew. The default is a thousandth of the size of the faces that are sewn together.
    #[arg(long, value_name = "LENGTH", value_parser = parse_length)]
    sew_tolerance: Option<f64>,
}

impl SewFlags {
    /// The options to sew with, if a flag asks for sewing.
    pub fn requested(&self) -> Option<SewOptions> {
        match self.sew_tolerance {
            Some(tolerance) => Some(SewOptions::new().tolerance(tolerance)),
            None if self.sew => Some(SewOptions::new()),
            None => None,
        }
    }
}

/// Sews `shape`, and reports on it.
pub fn sew(shape: &Shape, options: &SewOptions, source: &Source<'_>) -> Result<Sewing, Failure> {
    let spinner = Bar::spinner("sewing");
    let sewing = options.sew(shape).map_err(source.failure())?;
    drop(spinner);

    report(&sewing.open_edges, &sewing.removed_faces, source);
    Ok(sewing)
}

/// Sews `shape`, and sums up its open edges in one line. It is for a command that sews unasked.
pub fn sew_briefly(
    shape: &Shape,
    options: &SewOptions,
    source: &Source<'_>,
) -> Result<Sewing, Failure> {
    let spinner = Bar::spinner("sewing");
    let sewing = options.sew(shape).map_err(|error| {
        source.refusal(format!(
            "{error}; --sew-tolerance sets the tolerance, and --no-sew skips sewing"
        ))
    })?;
    drop(spinner);
    report(&[], &sewing.removed_faces, source);

    let count = sewing.open_edges.len();
    if count > 0 {
        let message =
            format!("the mesh may not be watertight; open edges, which --sew lists: {count}");
        source.note("open", message);
    }
    Ok(sewing)
}

/// Tells the user where the sewn shape leaks, and which faces it lacks. Neither is a fault of the
/// file, so `--strict` refuses neither.
pub fn report(open_edges: &[OpenEdge], removed_faces: &[RemovedFace], source: &Source<'_>) {
    const LISTED_BY: &str = "iges measure --sew --json";

    geometry::list_notes(removed_faces, |_| "removed", LISTED_BY, source);
    geometry::list_notes(open_edges, |_| "open", LISTED_BY, source);
}

/// Whether several faces are in no solid, so that sewing may help. The faces of a part count once,
/// however many instances it has.
pub fn has_loose_faces(shape: &Shape) -> bool {
    let mut loose_faces = 0;
    let mut visited_parts = HashSet::new();
    let mut pending = vec![shape];

    while let Some(shape) = pending.pop() {
        match shape.content() {
            Content::Body(body) if body.solids().is_empty() => loose_faces += body.faces().len(),
            Content::Group(members) => pending.extend(members),
            Content::Instance { part, .. } => {
                let is_new = visited_parts.insert(std::ptr::from_ref(part.shape().content()));
                if is_new {
                    pending.push(part.shape());
                }
            }
            _ => {}
        }
    }
    loose_faces > 1
}
