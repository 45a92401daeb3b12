//! `iges list`

use std::io::{self, BufWriter, Write};

use clap::Args;
use iges::Selection;

use crate::failure::Failure;
use crate::input::Input;
use crate::output::{self, printable};
use crate::row::Row;
use crate::select;

#[derive(Args)]
#[command(after_help = select::HELP)]
pub struct List {
    /// The entities to list.
    #[arg(long, value_name = "EXPR", default_value = "all")]
    select: Selection,
    /// Print JSON, for scripts.
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

impl List {
    pub fn run(self) -> Result<(), Failure> {
        let model = self.input.source().load()?;
        let rows = model.graph().select(&self.select).into_iter().map(|id| Row::of(&model, id));
        if self.json {
            return output::print_entities(rows.collect());
        }
        let mut out = BufWriter::new(io::stdout().lock());
        let mut line = |[entity, number, title, level, color, status, name]: [&str; 7]| {
            let text = format!(
                "{entity:<8} {number:<8} {title:<34} {level:<6} {color:<8} {status:<16} {name}"
            );
            writeln!(out, "{}", text.trim_end())
        };
        line(["Entity", "Type", "Title", "Level", "Color", "Status", "Name"])?;
        for row in rows {
            let status = match (row.independent, row.visible) {
                (true, true) => "",
                (true, false) => "blanked",
                (false, true) => "dependent",
                (false, false) => "dependent,blanked",
            };
            line([
                &row.entity.to_string(),
                &format!("{}.{}", row.entity_type, row.form),
                row.title(),
                &row.levels(),
                row.color.as_deref().unwrap_or_default(),
                status,
                &printable(row.name.as_deref().unwrap_or_default()),
            ])?;
        }
        Ok(out.flush()?)
    }
}
