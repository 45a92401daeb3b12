//! `iges show`

use std::fmt::{self, Display};

use clap::Args;
use iges::{
    CodeOrEntity, Directory, Entity, EntityId, Graph, Model, Placement, Record, Ref, Selection,
};
use serde::Serialize;

use crate::failure::Failure;
use crate::input::Input;
use crate::output::{self, printable};
use crate::row::Row;
use crate::{fields, select};

/// Users, children and places beyond this many are counted rather than listed.
const LISTED: usize = 20;

#[derive(Args)]
#[command(after_help = select::HELP)]
pub struct Show {
    /// The entities to show, in place of a list of them.
    #[arg(long, value_name = "EXPR", conflicts_with = "entities")]
    select: Option<Selection>,
    /// Print JSON, for scripts.
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
    /// The entities to show, such as D41.
    #[arg(value_name = "ENTITY", required_unless_present = "select", help_heading = None)]
    entities: Vec<EntityId>,
}

impl Show {
    pub fn run(self) -> Result<(), Failure> {
        let source = self.input.source();
        let model = source.load()?;
        let graph = model.graph();
        let ids = match &self.select {
            Some(selection) => select::require(&graph, selection, &source)?,
            None => self.entities.clone(),
        };
        let mut details = ids.into_iter().map(|id| Details::of(&model, &graph, id));
        if self.json {
            return output::print_entities(
                details.collect::<iges::Result<_>>().map_err(source.fault())?,
            );
        }
        let mut gap = "";
        details.try_for_each(|details| {
            let text = format!(
                "{}{}",
                std::mem::replace(&mut gap, "\n"),
                details.map_err(source.fault())?
            );
            output::print(text.as_bytes())
        })
    }
}

#[derive(Serialize)]
struct Details<'m> {
    #[serde(flatten)]
    row: Row<'m>,
    directory: Directory,
    fields: Entity,
    /// Why the fields are raw, and why there are no placements.
    faults: Vec<String>,
    users: Vec<EntityId>,
    uses: Vec<EntityId>,
    placements: Vec<Placement>,
    #[serde(skip)]
    model: &'m Model,
}

impl<'m> Details<'m> {
    fn of(model: &'m Model, graph: &Graph<'_>, id: EntityId) -> iges::Result<Self> {
        let (record, typed) =
            (model.get(Ref::<Record>::new(id))?, model.get(Ref::<Entity>::new(id)));
        let placements = graph.placements(id);
        let faults = [typed.as_ref().err(), placements.as_ref().err()];
        let mut faults: Vec<String> =
            faults.into_iter().flatten().map(ToString::to_string).collect();
        faults.dedup();
        Ok(Self {
            row: Row::of(model, id),
            directory: record.directory,
            fields: typed.unwrap_or(Entity::Raw(record)),
            faults,
            users: graph.users(id),
            uses: graph.uses(id),
            placements: placements.unwrap_or_default(),
            model,
        })
    }

    fn directory_lines(&self) -> Vec<String> {
        let entry = &self.directory;
        let pointer = |id: Option<EntityId>| id.map(|id| id.to_string()).unwrap_or_default();
        let defined = |value: Option<String>, field: CodeOrEntity| match (value, field) {
            (Some(value), CodeOrEntity::Entity(id)) => format!("{value} (by {id})"),
            (None, CodeOrEntity::Entity(id)) => id.to_string(),
            (value, CodeOrEntity::Code(code)) => value.unwrap_or(code.to_string()),
        };
        let rows = [
            ("visible", self.row.visible.to_string()),
            ("subordinate", format!("{:?}", entry.subordinate())),
            ("usage", format!("{:?}", entry.usage())),
            ("hierarchy", format!("{:?}", entry.hierarchy())),
            ("level", defined(Some(self.row.levels()), entry.level())),
            ("color", defined(self.row.color.clone(), entry.color())),
            ("line_font", defined(None, entry.line_font())),
            ("line_weight", entry.line_weight().to_string()),
            ("transform", pointer(entry.transform())),
            ("view", pointer(entry.view())),
            ("structure", pointer(entry.structure())),
            ("label_display", pointer(entry.label_display())),
            ("label", entry.label().into_owned()),
            ("subscript", entry.subscript().to_string()),
        ];
        let given = rows.into_iter().filter(|(_, value)| !["", "0"].contains(&value.as_str()));
        given.map(|(name, value)| format!("{name}: {value}")).collect()
    }

    fn neighbors(&self, ids: &[EntityId]) -> Vec<String> {
        first_few(ids, |&id| heading(&Row::of(self.model, id)))
    }
}

fn heading(row: &Row<'_>) -> String {
    let name = row.name.as_ref().map(|name| format!(" {name:?}")).unwrap_or_default();
    format!("{} {}.{} {}{name}", row.entity, row.entity_type, row.form, row.title())
}

fn first_few<T>(items: &[T], line: impl Fn(&T) -> String) -> Vec<String> {
    let more = items.len().checked_sub(LISTED).filter(|&more| more > 0);
    let more = more.map(|more| format!("and {more} more, which --json lists"));
    items.iter().take(LISTED).map(line).chain(more).collect()
}

impl Display for Details<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", printable(&heading(&self.row)))?;
        let is_moved = self.placements != [Placement::IDENTITY];
        let places = first_few(&self.placements, |place| format!("{:?}", place.rows()));
        let sections = [
            ("Fields", fields::lines(&self.fields)),
            ("Directory entry", self.directory_lines()),
            ("Used by", self.neighbors(&self.users)),
            ("Uses", self.neighbors(&self.uses)),
            ("Placed by", if is_moved { places } else { Vec::new() }),
            ("Faults", self.faults.clone()),
        ];
        for (title, lines) in sections.iter().filter(|(_, lines)| !lines.is_empty()) {
            writeln!(f, "\n{title}")?;
            lines.iter().try_for_each(|line| writeln!(f, "  {}", printable(line.trim())))?;
        }
        Ok(())
    }
}
