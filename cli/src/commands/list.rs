//! `iges list` prints a row for each selected entity.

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
    /// Print JSON instead of text.
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

impl List {
    pub fn run(self) -> Result<(), Failure> {
        let model = self.input.source().load()?;
        let ids = model.graph().select(&self.select);
        let rows = ids.into_iter().map(|id| Row::of(&model, id));

        if self.json {
            return output::print_entities(rows.collect());
        }

        // The table may have millions of rows, so it is written as it is made.
        let mut out = BufWriter::new(io::stdout().lock());
        write_columns(&mut out, ["Entity", "Type", "Title", "Level", "Color", "Status", "Name"])?;
        for row in rows {
            write_row(&mut out, &row)?;
        }
        Ok(out.flush()?)
    }
}

fn write_row(out: &mut impl Write, row: &Row<'_>) -> io::Result<()> {
    let status = match (row.independent, row.visible) {
        (true, true) => "",
        (true, false) => "blanked",
        (false, true) => "dependent",
        (false, false) => "dependent,blanked",
    };

    write_columns(
        out,
        [
            &row.entity.to_string(),
            &format!("{}.{}", row.entity_type, row.form),
            row.title(),
            &row.level_list(),
            row.color.as_deref().unwrap_or_default(),
            status,
            &printable(row.name.as_deref().unwrap_or_default()),
        ],
    )
}

fn write_columns(out: &mut impl Write, columns: [&str; 7]) -> io::Result<()> {
    let [entity, number, title, level, color, status, name] = columns;
    let line =
        format!("{entity:<8} {number:<8} {title:<34} {level:<6} {color:<8} {status:<16} {name}");
    writeln!(out, "{}", line.trim_end())
}
