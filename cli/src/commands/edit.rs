//! `iges edit` changes, moves or removes the selected entities.

use clap::Args;
use iges::{Color, EntityId, Model, Placement, Selection};

use crate::failure::Failure;
use crate::opaque::OpaqueFlag;
use crate::rewrite::Rewrite;
use crate::{output, select};

#[derive(Args)]
#[command(after_help = select::HELP)]
pub struct Edit {
    /// The entities to change.
    #[arg(long, value_name = "EXPR")]
    select: Selection,
    #[command(flatten)]
    opaque: OpaqueFlag,
    #[command(flatten)]
    changes: Changes,
    #[command(flatten)]
    files: Rewrite,
}

#[derive(Args)]
#[group(required = true, multiple = true)]
#[command(next_help_heading = "Changes")]
struct Changes {
    /// Set their name. An empty name removes it.
    #[arg(long)]
    name: Option<String>,
    /// Set their color: a name such as red, or #ff8000, or none.
    #[arg(long)]
    color: Option<Color>,
    /// Move them to this level (layer).
    #[arg(long)]
    level: Option<u32>,
    /// Make them visible.
    #[arg(long, conflicts_with = "hide")]
    show: bool,
    /// Hide them, which IGES calls blanking.
    #[arg(long)]
    hide: bool,
    /// Rotate them about the axis from the origin towards X,Y,Z. It applies before --translate.
    #[arg(long, value_name = "X,Y,Z,DEGREES", allow_hyphen_values = true)]
    #[arg(value_parser = parse_rotation)]
    rotate: Option<Placement>,
    /// Move them by this offset, in the file's unit.
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true)]
    #[arg(value_parser = parse_translation)]
    translate: Option<Placement>,
    /// Remove them, and the parts of them that nothing else uses. The other entities get new ids.
    #[arg(long, conflicts_with_all = ["name", "color", "level", "show", "hide", "rotate", "translate"])]
    remove: bool,
}

/// Parses exactly `N` finite numbers, with commas between them.
fn parse_numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let expected = || format!("expected {N} numbers with commas between them");

    let mut numbers = Vec::new();
    for word in text.split(',') {
        match word.trim().parse::<f64>() {
            Ok(number) if number.is_finite() => numbers.push(number),
            _ => return Err(expected()),
        }
    }
    numbers.try_into().map_err(|_| expected())
}

fn parse_translation(text: &str) -> Result<Placement, String> {
    parse_numbers(text).map(Placement::translation)
}

fn parse_rotation(text: &str) -> Result<Placement, String> {
    let [x, y, z, degrees] = parse_numbers(text)?;
    Placement::rotation([x, y, z], degrees.to_radians()).map_err(|error| error.message().to_owned())
}

impl Edit {
    pub fn run(self) -> Result<(), Failure> {
        self.files.run(&self.opaque, |mut model, source| {
            let ids = select::require(&model.graph(), &self.select, source)?;
            self.changes.apply(&mut model, &ids).map_err(source.failure())?;
            Ok(model)
        })
    }
}

impl Changes {
    fn apply(&self, model: &mut Model, ids: &[EntityId]) -> iges::Result<()> {
        if self.remove {
            let removed = model.remove(ids.iter().copied())?;
            model.compact()?;
            output::note("removed", output::id_ranges(&removed));
            return Ok(());
        }

        for &id in ids {
            self.set_attributes(model, id)?;
        }

        if self.rotate.is_some() || self.translate.is_some() {
            let rotation = self.rotate.unwrap_or(Placement::IDENTITY);
            let translation = self.translate.unwrap_or(Placement::IDENTITY);
            model.move_by(ids.iter().copied(), rotation.then(&translation))?;
        }
        Ok(())
    }

    fn set_attributes(&self, model: &mut Model, id: EntityId) -> iges::Result<()> {
        if let Some(name) = &self.name {
            model.set_name(id, name)?;
        }
        if let Some(color) = self.color {
            model.set_color(id, color)?;
        }
        if let Some(level) = self.level {
            model.set_level(id, level)?;
        }
        if self.show || self.hide {
            model.set_visible(id, self.show)?;
        }
        Ok(())
    }
}
