//! `iges show` prints all that is known about some entities.

mod fields;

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
use crate::select;

/// Related entities and placements beyond this many are counted rather than listed, so that they
/// fit on a screen.
const MAX_LISTED: usize = 20;

#[derive(Args)]
#[command(after_help = select::HELP)]
pub struct Show {
    /// Show the entities that this selects, instead of listing their ids.
    #[arg(long, value_name = "EXPR", conflicts_with = "entities")]
    select: Option<Selection>,
    /// Print JSON instead of text.
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
    /// The ids of the entities to show, such as D41. `iges list` shows the ids.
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
        let all_details = ids.into_iter().map(|id| Details::of(&model, &graph, id));

        if self.json {
            let all_details = all_details.collect::<iges::Result<_>>().map_err(source.failure())?;
            return output::print_entities(all_details);
        }

        for (index, details) in all_details.enumerate() {
            let details = details.map_err(source.failure())?;
            let separator = if index == 0 { "" } else { "\n" };
            output::print(format!("{separator}{details}").as_bytes())?;
        }
        Ok(())
    }
}

/// The fields that are not skipped are keys of the JSON output.
#[derive(Serialize)]
struct Details<'m> {
    #[serde(flatten)]
    row: Row<'m>,
    directory: Directory,
    fields: Entity,
    /// The errors that left `fields` as raw parameters, or `placements` empty.
    faults: Vec<String>,
    users: Vec<EntityId>,
    uses: Vec<EntityId>,
    placements: Vec<Placement>,
    #[serde(skip)]
    model: &'m Model,
}

impl<'m> Details<'m> {
    fn of(model: &'m Model, graph: &Graph<'_>, id: EntityId) -> iges::Result<Self> {
        let record = model.get(Ref::<Record>::new(id))?;
        let typed = model.get(Ref::<Entity>::new(id));
        let placements = graph.placements(id);

        let mut faults = Vec::new();
        if let Err(error) = &typed {
            faults.push(error.to_string());
        }
        if let Err(error) = &placements {
            faults.push(error.to_string());
        }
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

    /// A line for each field of the directory entry that is neither empty nor 0.
    fn directory_lines(&self) -> Vec<String> {
        let entry = &self.directory;
        let pointer = |id: Option<EntityId>| id.map(|id| id.to_string()).unwrap_or_default();

        let rows = [
            ("visible", self.row.visible.to_string()),
            ("subordinate", format!("{:?}", entry.subordinate())),
            ("usage", format!("{:?}", entry.usage())),
            ("hierarchy", format!("{:?}", entry.hierarchy())),
            ("level", describe(entry.level(), Some(self.row.level_list()))),
            ("color", describe(entry.color(), self.row.color.clone())),
            ("line_font", describe(entry.line_font(), None)),
            ("line_weight", entry.line_weight().to_string()),
            ("transform", pointer(entry.transform())),
            ("view", pointer(entry.view())),
            ("structure", pointer(entry.structure())),
            ("label_display", pointer(entry.label_display())),
            ("label", entry.label().into_owned()),
            ("subscript", entry.subscript().to_string()),
        ];

        let given = rows.into_iter().filter(|(_, value)| !value.is_empty() && value != "0");
        given.map(|(name, value)| format!("{name}: {value}")).collect()
    }

    fn entity_lines(&self, ids: &[EntityId]) -> Vec<String> {
        abridged(ids, |&id| heading(&Row::of(self.model, id)))
    }

    /// A line with the matrix of each placement, or none if the entity is not moved.
    fn placement_lines(&self) -> Vec<String> {
        if self.placements == [Placement::IDENTITY] {
            return Vec::new();
        }
        abridged(&self.placements, |placement| format!("{:?}", placement.rows()))
    }
}

/// Describes a directory field that holds a code or points to a definition. `meaning` is the value
/// that it stands for, where that is known.
fn describe(field: CodeOrEntity, meaning: Option<String>) -> String {
    match (field, meaning) {
        (CodeOrEntity::Entity(id), Some(meaning)) => format!("{meaning} (by {id})"),
        (CodeOrEntity::Entity(id), None) => id.to_string(),
        (CodeOrEntity::Code(_), Some(meaning)) => meaning,
        (CodeOrEntity::Code(code), None) => code.to_string(),
    }
}

/// Names an entity, as in `D41 110.0 Line "axis"`.
fn heading(row: &Row<'_>) -> String {
    let name = row.name.as_ref().map(|name| format!(" {name:?}")).unwrap_or_default();
    format!("{} {}.{} {}{name}", row.entity, row.entity_type, row.form, row.title())
}

/// Returns a line for each of the first [`MAX_LISTED`] items, and one that counts the rest.
fn abridged<T>(items: &[T], line: impl Fn(&T) -> String) -> Vec<String> {
    let mut lines: Vec<String> = items.iter().take(MAX_LISTED).map(line).collect();
    if items.len() > MAX_LISTED {
        lines.push(format!("and {} more, which --json lists", items.len() - MAX_LISTED));
    }
    lines
}

impl Display for Details<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", printable(&heading(&self.row)))?;
        write_section(f, "Fields", &fields::lines(&self.fields))?;
        write_section(f, "Directory entry", &self.directory_lines())?;
        write_section(f, "Used by", &self.entity_lines(&self.users))?;
        write_section(f, "Uses", &self.entity_lines(&self.uses))?;
        write_section(f, "Placed by", &self.placement_lines())?;
        write_section(f, "Faults", &self.faults)
    }
}

/// Writes a title with its lines indented below it, unless there are none.
fn write_section(f: &mut fmt::Formatter<'_>, title: &str, lines: &[String]) -> fmt::Result {
    if lines.is_empty() {
        return Ok(());
    }

    writeln!(f, "\n{title}")?;
    for line in lines {
        writeln!(f, "  {}", printable(line.trim()))?;
    }
    Ok(())
}
