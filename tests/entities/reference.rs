//! Generates `docs/entities.md` from the layouts.

use std::fmt::Write;

use iges::__private::{
    EntityLayout, Field, FieldDefault, FormRule, Group, Layout, Length, Payload, Role,
};
use iges::{Entity, IgesEntity};

const INTRODUCTION: &str = "# Entities

Each IGES 5.3 entity is a struct in `iges::entities`, and a variant of `iges::Entity`. The names here
are also the keys in [JSON](json.md). The API documentation says what each field means.

Fields are listed in the order of the file. A count is written just before its field, and is never
stored. A length is in the file's unit.

This page is generated from the layouts: `UPDATE_DOCS=1 cargo test --test entities reference`.
";

fn notes(field: &Field) -> String {
    let mut notes = Vec::new();
    if field.role != Role::Parameter {
        notes.push(format!("directory: {:?}", field.role).to_lowercase());
    }
    notes.extend(field.when.map(|rule| format!("only if `{}`", rule.source)));
    notes.extend(field.counts.iter().map(|count| match count.formula {
        Some(rule) => format!("preceded by the count `{} = {}`", count.name, rule.source),
        None => format!("preceded by the count `{}`", count.name),
    }));
    notes.extend(match field.length {
        Length::Counted => None,
        Length::Given(rule) | Length::Jagged(rule) => Some(format!("`{}` items", rule.source)),
        Length::Grid(rows, columns) => {
            Some(format!("`{}` rows of `{}`", rows.source, columns.source))
        }
        Length::Rest => Some("the rest of the record".to_owned()),
    });
    if let FieldDefault::Values(_, source) | FieldDefault::Copied(_, source) = field.default {
        notes.push(format!("default `{source}`"));
    }
    notes.extend(match field.length_powers {
        [] => None,
        [1] => Some("length".to_owned()),
        powers => Some(format!("length to the powers {powers:?}")),
    });
    notes.join("; ").replace('|', "\\|")
}

#[derive(Default)]
struct Page {
    text: String,
    /// The named types that fields hold, in the order met.
    parts: Vec<(String, &'static Layout)>,
}

impl Page {
    fn fields(&mut self, group: &'static Group) {
        self.text += "\n| Field | Type | Notes |\n|---|---|---|\n";
        for field in group.fields {
            writeln!(self.text, "| `{}` | `{}` | {} |", field.name, field.type_name, notes(field))
                .unwrap();
            self.meet(field);
        }
    }

    fn meet(&mut self, field: &Field) {
        let mut layout = field.layout;
        while let Layout::List(inner) | Layout::Option(inner) | Layout::Array(inner, _) = layout {
            layout = inner;
        }
        let mut words = field.type_name.split(|c: char| !c.is_alphanumeric());
        let name = words.find(|word| !["", "Vec", "Option"].contains(word)).unwrap();
        if matches!(layout, Layout::Group(_) | Layout::Code(_))
            && self.parts.iter().all(|(known, _)| known != name)
        {
            self.parts.push((name.to_owned(), layout));
        }
    }

    fn entity(&mut self, layout: &EntityLayout) {
        let (number, forms) = (layout.entity_type.unwrap(), forms(layout));
        write!(
            self.text,
            "\n### {}\n\nType {number} ({}), form {forms}.",
            layout.name, layout.title
        )
        .unwrap();
        if let FormRule::Derived(rule) = layout.form {
            write!(self.text, " The form written is `{}`.", rule.source).unwrap();
        }
        self.text += "\n";
        self.fields(layout.group);
    }

    fn part(&mut self, name: &str, layout: &'static Layout) {
        writeln!(self.text, "\n### {name}").unwrap();
        let code = match layout {
            Layout::Group(group) => return self.fields(group),
            Layout::Code(code) => code,
            other => panic!("{other:?} has no name"),
        };
        let mut variants = Vec::new();
        for variant in code.variants {
            let (code, fields) = match variant.payload {
                Payload::Unit(code) => (code.to_string(), &[][..]),
                Payload::Fields(code, group) => (code.to_string(), group.fields),
                Payload::Negated(group) => ("negative".to_owned(), group.fields),
                Payload::Other(group) => ("any other".to_owned(), group.fields),
            };
            fields.iter().for_each(|field| self.meet(field));
            let typed = |field: &Field| {
                format!(
                    "{}{}{}",
                    field.name,
                    if field.name.is_empty() { "" } else { ": " },
                    field.type_name
                )
            };
            let fields: Vec<String> = fields.iter().map(typed).collect();
            let payload =
                if fields.is_empty() { String::new() } else { format!("({})", fields.join(", ")) };
            variants.push(format!("{code} `{}{payload}`", variant.name));
        }
        writeln!(self.text, "\n{}.", variants.join(", ")).unwrap();
    }
}

fn forms(layout: &EntityLayout) -> String {
    if layout.entity_type == Some(0) { "any".to_owned() } else { layout.describe_forms() }
}

fn generate() -> String {
    let layouts: Vec<_> = Entity::iges_kind()
        .layouts()
        .into_iter()
        .filter(|layout| layout.entity_type.is_some())
        .collect();
    let mut page = Page {
        text: format!(
            "{INTRODUCTION}\n| Type | Forms | Struct | Name in the standard |\n|---|---|---|---|\n"
        ),
        ..Page::default()
    };
    for layout in &layouts {
        let (number, name) = (layout.entity_type.unwrap(), layout.name);
        writeln!(
            page.text,
            "| {number} | {} | [`{name}`](#{}) | {} |",
            forms(layout),
            name.to_lowercase(),
            layout.title
        )
        .unwrap();
    }
    page.text += "\n## Structs\n";
    layouts.iter().for_each(|layout| page.entity(layout));
    page.text += "\n## Parts and codes\n";
    let mut done = 0;
    while let Some((name, layout)) = page.parts.get(done).cloned() {
        page.part(&name, layout);
        done += 1;
    }
    page.text
}

#[test]
fn the_reference_page_is_current() {
    let (path, generated) = (concat!(env!("CARGO_MANIFEST_DIR"), "/docs/entities.md"), generate());
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, &generated).unwrap();
    }
    let page = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(
        page == generated,
        "docs/entities.md is stale; run `UPDATE_DOCS=1 cargo test --test entities reference`"
    );
}
