//! `iges info` prints a file's header, and counts its entities.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use clap::Args;
use iges::{Entity, EntityId, Header, Model};
use serde::{Serialize, Serializer};

use crate::failure::Failure;
use crate::input::Input;
use crate::output::{self, printable};
use crate::row::UNKNOWN_TITLE;

#[derive(Args)]
pub struct Info {
    /// Print JSON instead of text.
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

impl Info {
    pub fn run(self) -> Result<(), Failure> {
        let source = self.input.source();
        let model = source.load_with_all_warnings()?;
        let summary = Summary::of(&model);

        if self.json {
            return output::print_json(&summary);
        }

        // The text only counts the mismatches, so show one as an example.
        if let Some(first) = summary.mismatches.first() {
            source.note("warning", &first.message);
        }
        output::print(summary.to_string().as_bytes())
    }
}

/// Its fields, and those of the structs in it, are keys of the JSON output.
#[derive(Serialize)]
struct Summary<'a> {
    header: HeaderSummary<'a>,
    entities: usize,
    types: BTreeMap<TypeAndForm, usize>,
    levels: BTreeMap<u32, usize>,
    /// The number of entities of a standard type and form that do not fit their struct.
    untyped: usize,
    /// Why each of those does not fit.
    mismatches: Vec<Finding>,
    warnings: Vec<Finding>,
    /// What `--recover` passed over.
    losses: Vec<Finding>,
}

/// It sorts as two numbers, and prints as in `126.1`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct TypeAndForm {
    entity_type: i32,
    form: i32,
}

impl Display for TypeAndForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}.{}", self.entity_type, self.form))
    }
}

impl Serialize for TypeAndForm {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// An error or a warning of the library.
#[derive(Serialize)]
struct Finding {
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<&'static str>,
    line: Option<usize>,
    entity: Option<EntityId>,
    count: usize,
    message: String,
}

impl From<&iges::Error> for Finding {
    fn from(error: &iges::Error) -> Self {
        Self {
            rule: None,
            line: error.line(),
            entity: error.entity(),
            count: 1,
            message: error.to_string(),
        }
    }
}

impl From<&iges::Warning> for Finding {
    fn from(warning: &iges::Warning) -> Self {
        Self {
            rule: Some(warning.kind().name()),
            line: warning.line(),
            entity: warning.entity(),
            count: warning.count(),
            message: warning.to_string(),
        }
    }
}

#[derive(Serialize)]
struct HeaderSummary<'a> {
    product: &'a str,
    file_name: &'a str,
    system: &'a str,
    writer_version: &'a str,
    author: &'a str,
    organization: &'a str,
    date: Option<String>,
    unit: &'a str,
    millimeters_per_unit: Option<f64>,
    scale: f64,
    resolution: f64,
    max_coordinate: f64,
    version: i64,
    description: String,
}

impl<'a> From<&'a Header> for HeaderSummary<'a> {
    fn from(header: &'a Header) -> Self {
        Self {
            product: header.product(),
            file_name: header.file_name(),
            system: header.system(),
            writer_version: header.writer_version(),
            author: header.author(),
            organization: header.organization(),
            date: header.date().map(|date| date.to_string()),
            unit: header.unit_name(),
            millimeters_per_unit: header.unit_millimeters(),
            scale: header.scale(),
            resolution: header.resolution(),
            max_coordinate: header.max_coordinate(),
            version: header.version().code(),
            description: header.description(),
        }
    }
}

impl<'a> Summary<'a> {
    fn of(model: &'a Model) -> Self {
        let mut types = BTreeMap::new();
        let mut levels = BTreeMap::new();
        for (id, directory) in model.entries() {
            let key = TypeAndForm { entity_type: directory.entity_type(), form: directory.form() };
            *types.entry(key).or_default() += 1;

            for level in model.levels(id) {
                *levels.entry(level).or_default() += 1;
            }
        }

        let errors = model.iter::<Entity>().filter_map(Result::err);
        let mismatches: Vec<Finding> = errors.map(|error| Finding::from(&error)).collect();

        Self {
            header: model.header().into(),
            entities: model.len(),
            types,
            levels,
            untyped: mismatches.len(),
            mismatches,
            warnings: model.warnings().iter().map(Finding::from).collect(),
            losses: model.losses().iter().map(Finding::from).collect(),
        }
    }
}

impl Display for Summary<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let header = &self.header;
        let rows = [
            ("Product", header.product.to_owned()),
            ("File name", header.file_name.to_owned()),
            ("System", header.system.to_owned()),
            ("Writer", header.writer_version.to_owned()),
            ("Author", header.author.to_owned()),
            ("Organization", header.organization.to_owned()),
            ("Date", header.date.clone().unwrap_or_default()),
            ("Unit", header.unit.to_owned()),
            ("Scale", header.scale.to_string()),
            ("Resolution", format!("{:e}", header.resolution)),
            ("Entities", self.entities.to_string()),
            ("Untyped", self.untyped.to_string()),
        ];
        for (name, value) in rows.iter().filter(|(_, value)| !value.trim().is_empty()) {
            writeln!(f, "{name:<13} {}", printable(value.trim()))?;
        }

        writeln!(f, "\n{:<9} {:>8}  Title", "Type", "Count")?;
        for (key, count) in &self.types {
            let title = Entity::title(key.entity_type, key.form).unwrap_or(UNKNOWN_TITLE);
            writeln!(f, "{key:<9} {count:>8}  {title}")?;
        }

        writeln!(f, "\n{:<9} {:>8}", "Level", "Count")?;
        for (level, count) in &self.levels {
            writeln!(f, "{level:<9} {count:>8}")?;
        }
        Ok(())
    }
}
