//! `iges tree`

use std::collections::{HashMap, HashSet};
use std::fmt::{self, Display};

use clap::Args;
use iges::{EntityId, Graph, Model, Selection};
use serde::Serialize;

use crate::failure::Failure;
use crate::input::Input;
use crate::output::{self, printable};
use crate::row::Row;
use crate::select;

/// Deeper lines give their depth as a number, so that the output grows only with the file.
const MAX_INDENT: usize = 24;

#[derive(Args)]
#[command(after_help = select::HELP)]
pub struct Tree {
    /// The entities to start from. The default is the roots.
    #[arg(long, value_name = "EXPR")]
    select: Option<Selection>,
    /// Print JSON, for scripts.
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

impl Tree {
    pub fn run(self) -> Result<(), Failure> {
        let model = self.input.source().load()?;
        let mut walk =
            Walk { model: &model, graph: model.graph(), seen: HashSet::new(), lines: Vec::new() };
        walk.descend(walk.graph.select(self.select.as_ref().unwrap_or(&Selection::Roots)));
        if self.select.is_none() {
            // No root leads to a cycle that nothing else uses, nor to a point's symbol.
            for (id, _) in model.entries() {
                if !walk.seen.contains(&id) && !walk.graph.members(id).is_empty() {
                    walk.descend(vec![id]);
                }
            }
        }
        if self.json {
            return output::print_entities(walk.lines);
        }
        output::print(walk.lines.iter().map(Line::to_string).collect::<String>().as_bytes())
    }
}

/// One entity, or the first of several that are alike.
#[derive(Serialize)]
struct Line<'m> {
    depth: usize,
    count: usize,
    #[serde(flatten)]
    row: Row<'m>,
    /// Its members stand under another line.
    repeated: bool,
}

struct Walk<'m> {
    model: &'m Model,
    graph: Graph<'m>,
    seen: HashSet<EntityId>,
    lines: Vec<Line<'m>>,
}

impl<'m> Walk<'m> {
    fn descend(&mut self, tops: Vec<EntityId>) {
        let mut pending = self.siblings(tops, 0);
        while let Some(line) = pending.pop() {
            if !line.repeated {
                pending.extend(self.siblings(self.graph.members(line.row.entity), line.depth + 1));
            }
            self.lines.push(line);
        }
    }

    /// The lines for `ids`, last first. Those of one type and name, with the same members, share one.
    fn siblings(&mut self, ids: Vec<EntityId>, depth: usize) -> Vec<Line<'m>> {
        let (mut lines, mut places) = (Vec::<Line<'m>>::new(), HashMap::new());
        let mut known: HashMap<EntityId, usize> = HashMap::new();
        for id in ids {
            let place = *known.entry(id).or_insert_with(|| {
                let (row, repeated) = (Row::of(self.model, id), self.seen.contains(&id));
                let members = if repeated { vec![id] } else { self.graph.members(id) };
                if !members.is_empty() {
                    self.seen.insert(id);
                }
                let key = (row.entity_type, row.title, row.name.clone(), row.visible, members);
                *places.entry(key).or_insert_with(|| {
                    lines.push(Line { depth, count: 0, row, repeated });
                    lines.len() - 1
                })
            });
            lines[place].count += 1;
        }
        lines.reverse();
        lines
    }
}

impl Display for Line<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { depth, count, row, repeated } = self;
        write!(f, "{:1$}", "", 2 * depth.min(&MAX_INDENT))?;
        if *depth > MAX_INDENT {
            write!(f, "[{depth}] ")?;
        }
        if *count > 1 {
            write!(f, "{count} x ")?;
        }
        if let Some(name) = &row.name {
            write!(f, "\"{}\" ", printable(name))?;
        }
        write!(f, "{} ({}{})", row.title(), row.entity, if *count > 1 { ", ..." } else { "" })?;
        let notes =
            [(!row.visible, ", hidden"), (*repeated, ", whose members are shown elsewhere")];
        notes.iter().filter(|(holds, _)| *holds).try_for_each(|(_, note)| f.write_str(note))?;
        writeln!(f)
    }
}
