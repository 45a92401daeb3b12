//! `iges edit`

use clap::Args;
use iges::{Color, EntityId, Model, Placement, Selection};

use crate::failure::Failure;
use crate::opaque::Opaque;
use crate::rewrite::Rewrite;
use crate::{output, select};

#[derive(Args)]
#[command(after_help = select::HELP)]
pub struct Edit {
    /// The entities to change.
    #[arg(long, value_name = "EXPR")]
    select: Selection,
    #[command(flatten)]
    opaque: Opaque,
    #[command(flatten)]
    changes: Changes,
    #[command(flatten)]
    files: Rewrite,
}

#[derive(Args)]
#[group(required = true, multiple = true)]
#[command(next_help_heading = "Changes")]
struct Changes {
    /// Set the name. An empty one removes it.
    #[arg(long)]
    name: Option<String>,
    /// Set the color: a name such as red, or #ff8000, or none.
    #[arg(long)]
    color: Option<Color>,
    /// Set the level.
    #[arg(long)]
    level: Option<u32>,
    /// Make them visible.
    #[arg(long, conflicts_with = "hide")]
    show: bool,
    /// Blank them.
    #[arg(long)]
    hide: bool,
    /// Turn them by so many degrees about an axis through the origin, before any move.
    #[arg(long, value_name = "X,Y,Z,DEGREES", value_parser = rotation, allow_hyphen_values = true)]
    rotate: Option<Placement>,
    /// Move them, in the file's unit.
    #[arg(long, value_name = "X,Y,Z", value_parser = translation, allow_hyphen_values = true)]
    translate: Option<Placement>,
    /// Remove them with what only they own, and number the rest afresh.
    #[arg(long, conflicts_with_all = ["name", "color", "level", "show", "hide", "rotate", "translate"])]
    remove: bool,
}

fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let finite = |word: &str| word.trim().parse().ok().filter(|number: &f64| number.is_finite());
    let numbers: Option<Vec<f64>> = text.split(',').map(finite).collect();
    let numbers = numbers.and_then(|numbers| numbers.try_into().ok());
    numbers.ok_or_else(|| format!("expected {N} numbers with commas between them"))
}

fn translation(text: &str) -> Result<Placement, String> {
    numbers(text).map(Placement::translation)
}

fn rotation(text: &str) -> Result<Placement, String> {
    let [x, y, z, degrees] = numbers(text)?;
    Placement::rotation([x, y, z], degrees.to_radians()).map_err(|error| error.message().to_owned())
}

impl Edit {
    pub fn run(self) -> Result<(), Failure> {
        self.files.run(&self.opaque, |mut model, source| {
            let ids = select::require(&model.graph(), &self.select, source)?;
            self.changes.apply(&mut model, &ids).map_err(source.fault())?;
            Ok(model)
        })
    }
}

impl Changes {
    fn apply(&self, model: &mut Model, ids: &[EntityId]) -> iges::Result<()> {
        if self.remove {
            let removed = model.remove(ids.iter().copied())?;
            model.compact()?;
            output::note("removed", &output::ids(&removed));
            return Ok(());
        }
        for &id in ids {
            self.name.iter().try_for_each(|name| model.set_name(id, name))?;
            self.color.iter().try_for_each(|&color| model.set_color(id, color))?;
            self.level.iter().try_for_each(|&level| model.set_level(id, level))?;
            if self.show || self.hide {
                model.set_visible(id, self.show)?;
            }
        }
        if self.rotate.or(self.translate).is_some() {
            let motion = self.rotate.unwrap_or_default().then(&self.translate.unwrap_or_default());
            model.move_by(ids.iter().copied(), motion)?;
        }
        Ok(())
    }
}
