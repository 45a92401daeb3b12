//! `iges tree` prints groups, subfigures and assemblies, with their members indented below them.

use std::borrow::Cow;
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

/// Deeper lines are indented no further, and give their depth as a number. Otherwise the output
/// could grow with the square of the file.
const MAX_INDENT: usize = 24;

#[derive(Args)]
#[command(after_help = select::HELP)]
pub struct Tree {
    /// The entities to start from. The default is those that no other entity uses.
    #[arg(long, value_name = "EXPR")]
    select: Option<Selection>,
    /// Print JSON instead of text.
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

impl Tree {
    pub fn run(self) -> Result<(), Failure> {
        let model = self.input.source().load()?;

        let mut walk = Walk::new(&model);
        match &self.select {
            Some(selection) => walk.add_selection(selection),
            None => {
                walk.add_selection(&Selection::Roots);
                walk.add_unreached();
            }
        }

        if self.json {
            return output::print_entities(walk.lines);
        }
        let text: String = walk.lines.iter().map(Line::to_string).collect();
        output::print(text.as_bytes())
    }
}

/// One entity, or the first of several siblings that are alike. Its fields are keys of the JSON
/// output.
#[derive(Serialize)]
struct Line<'m> {
    depth: usize,
    /// The number of siblings that the line stands for.
    count: usize,
    #[serde(flatten)]
    row: Row<'m>,
    /// Whether its members are listed under another line, and so not under this one.
    repeated: bool,
}

/// What siblings must have in common to share a line.
#[derive(PartialEq, Eq, Hash)]
struct Likeness<'m> {
    entity_type: i32,
    title: Option<&'static str>,
    name: Option<Cow<'m, str>>,
    visible: bool,
    members: Vec<EntityId>,
}

/// A depth-first walk that lists the members of each entity only once. So it ends on a cycle, and
/// a part with many instances does not multiply the output.
struct Walk<'m> {
    model: &'m Model,
    graph: Graph<'m>,
    /// The entities that have members, and a line to list them under.
    expanded: HashSet<EntityId>,
    lines: Vec<Line<'m>>,
}

impl<'m> Walk<'m> {
    fn new(model: &'m Model) -> Self {
        Self { model, graph: model.graph(), expanded: HashSet::new(), lines: Vec::new() }
    }

    fn add_selection(&mut self, selection: &Selection) {
        self.add_trees(self.graph.select(selection));
    }

    /// Adds the entities with members that the roots do not lead to, such as a cycle that nothing
    /// else uses, or the subfigure that is a point's symbol.
    fn add_unreached(&mut self) {
        for (id, _) in self.model.entries() {
            if !self.expanded.contains(&id) && !self.graph.members(id).is_empty() {
                self.add_trees(vec![id]);
            }
        }
    }

    /// Adds lines for `roots` and for all that is below them.
    fn add_trees(&mut self, roots: Vec<EntityId>) {
        // The next line is on top of the stack, so siblings are pushed in reverse.
        let mut pending = self.sibling_lines(roots, 0);
        pending.reverse();

        while let Some(line) = pending.pop() {
            if !line.repeated {
                let members = self.graph.members(line.row.entity);
                pending.extend(self.sibling_lines(members, line.depth + 1).into_iter().rev());
            }
            self.lines.push(line);
        }
    }

    /// Makes the lines for some siblings. Those that are alike share a line.
    fn sibling_lines(&mut self, ids: Vec<EntityId>, depth: usize) -> Vec<Line<'m>> {
        let mut lines: Vec<Line<'m>> = Vec::new();
        let mut line_of_id: HashMap<EntityId, usize> = HashMap::new();
        let mut line_of_likeness: HashMap<Likeness<'m>, usize> = HashMap::new();

        for id in ids {
            if let Some(&index) = line_of_id.get(&id) {
                lines[index].count += 1;
                continue;
            }

            let (line, likeness) = self.visit(id, depth);
            let index = *line_of_likeness.entry(likeness).or_insert(lines.len());
            line_of_id.insert(id, index);

            match lines.get_mut(index) {
                Some(shared) => shared.count += 1,
                None => lines.push(line),
            }
        }
        lines
    }

    /// Makes the line of one entity, and marks it as expanded if it has members.
    fn visit(&mut self, id: EntityId, depth: usize) -> (Line<'m>, Likeness<'m>) {
        let row = Row::of(self.model, id);
        let repeated = self.expanded.contains(&id);

        // A repeated entity is compared by its id, which spares looking up its members again.
        let members = if repeated { vec![id] } else { self.graph.members(id) };
        if !members.is_empty() {
            self.expanded.insert(id);
        }

        let likeness = Likeness {
            entity_type: row.entity_type,
            title: row.title,
            name: row.name.clone(),
            visible: row.visible,
            members,
        };
        (Line { depth, count: 1, row, repeated }, likeness)
    }
}

impl Display for Line<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:indent$}", "", indent = 2 * self.depth.min(MAX_INDENT))?;
        if self.depth > MAX_INDENT {
            write!(f, "[{}] ", self.depth)?;
        }

        if self.count > 1 {
            write!(f, "{} x ", self.count)?;
        }
        if let Some(name) = &self.row.name {
            write!(f, "\"{}\" ", printable(name))?;
        }
        let other_ids = if self.count > 1 { ", ..." } else { "" };
        write!(f, "{} ({}{other_ids})", self.row.title(), self.row.entity)?;

        if !self.row.visible {
            f.write_str(", hidden")?;
        }
        if self.repeated {
            f.write_str(", whose members are shown elsewhere")?;
        }
        writeln!(f)
    }
}
