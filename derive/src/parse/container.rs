//! The attributes on a struct or enum.

use proc_macro2::Span;
use syn::{Data, DeriveInput, Error, Expr, ExprLit, Ident, Lit, RangeLimits, Result};

use super::{At, DIRECTORY_RANGE, Derive, Key, USAGES, each_key, integer};

#[derive(Default)]
pub struct Container {
    pub entity: Option<i32>,
    pub form: Option<At<Form>>,
    pub forms: Option<At<Vec<(i32, i32)>>>,
    pub title: String,
    pub subordinate: Option<Ident>,
    pub usage: Option<Ident>,
    pub hierarchy: Option<Ident>,
    pub line_font: i32,
    pub ignore_transform: Option<Span>,
    /// The counts of enclosing structs that its rules use.
    pub outer: Vec<Ident>,
}

#[derive(Clone)]
pub enum Form {
    Fixed(i32),
    Derived(Box<Expr>),
}

const ENTITY_KEYS: [&str; 9] = [
    "entity",
    "form",
    "forms",
    "title",
    "subordinate",
    "usage",
    "hierarchy",
    "line_font",
    "ignore_transform",
];

impl Container {
    pub fn parse(input: &DeriveInput, derive: Derive) -> Result<Self> {
        let mut container = Self::default();
        let is_struct = matches!(input.data, Data::Struct(_));
        each_key(&input.attrs, |key| match (derive, key.name.as_str()) {
            (Derive::Params, "outer") => key
                .meta
                .parse_nested_meta(|name| {
                    container.outer.push(name.path.require_ident()?.clone());
                    Ok(())
                })
                .map_err(|_| {
                    key.error(
                        "`outer` needs the names of an enclosing struct's counts, as in `outer(n)`",
                    )
                }),
            (Derive::Entity, _) if is_struct => container.entity_key(key),
            (Derive::Entity, name) => Err(key.error(format!(
                "an enum is a choice of entities, so `{name}` belongs on each variant's struct"
            ))),
            (_, name) if ENTITY_KEYS.contains(&name) => Err(key.error(format!(
                "`{name}` describes an entity; derive `IgesEntity` instead, or remove it"
            ))),
            (Derive::Params, name) => Err(
                key.error(format!("unknown attribute `{name}`; this type takes only `outer(...)`"))
            ),
            (Derive::Model, name) => Err(key.error(format!(
                "unknown attribute `{name}`; a model takes attributes only on its fields"
            ))),
        })?;
        if derive == Derive::Entity && is_struct && container.entity.is_none() {
            return Err(Error::new_spanned(
                &input.ident,
                "an entity needs its type number; add `#[iges(entity = ...)]`, such as 110 for a line",
            ));
        }
        match (&container.form, &container.forms) {
            (Some(At { value: Form::Fixed(_), span }), Some(_)) => Err(Error::new(
                *span,
                "`form` fixes the form, and `forms` lets it vary; keep one of them",
            )),
            (Some(At { value: Form::Derived(_), span }), None) => Err(Error::new(
                *span,
                "`form` must be an integer, as in `form = 1`; to work it out from the fields, add `forms = ...`",
            )),
            _ => Ok(container),
        }
    }

    fn entity_key(&mut self, key: &Key<'_>) -> Result<()> {
        match key.name.as_str() {
            "entity" => self.entity = Some(key.integer("110", 0..=99_999)?),
            "form" => {
                let value = key.expr("1")?;
                let form = match integer(&value) {
                    Some(form) if DIRECTORY_RANGE.contains(&form) => Form::Fixed(form),
                    Some(_) => {
                        return Err(Error::new_spanned(
                            value,
                            "the form must fit a directory field of 8 columns",
                        ));
                    }
                    None => Form::Derived(value.into()),
                };
                self.form = Some(key.at(form));
            }
            "forms" => {
                let ranges = match key.expr("0..=5")? {
                    Expr::Array(list) if !list.elems.is_empty() => {
                        list.elems.iter().map(form_range).collect::<Result<_>>()?
                    }
                    single => vec![form_range(&single)?],
                };
                self.forms = Some(key.at(ranges));
            }
            "title" => match key.expr("\"Line\"")? {
                Expr::Lit(ExprLit { lit: Lit::Str(title), .. }) => self.title = title.value(),
                other => {
                    return Err(Error::new_spanned(
                        other,
                        "`title` must be a string, as in `title = \"Line\"`",
                    ));
                }
            },
            "subordinate" => {
                self.subordinate = Some(key.word(&["Independent", "Physical", "Logical"])?)
            }
            "usage" => self.usage = Some(key.word(&USAGES)?),
            "hierarchy" => self.hierarchy = Some(key.word(&["Parent", "Children"])?),
            "line_font" => self.line_font = key.integer("1", 1..=5)?,
            "ignore_transform" => self.ignore_transform = Some(key.flag()?),
            name => {
                return Err(key.error(format!(
                    "unknown attribute `{name}` on an entity; expected one of {}",
                    ENTITY_KEYS.join(", ")
                )));
            }
        }
        Ok(())
    }
}

fn form_range(expr: &Expr) -> Result<(i32, i32)> {
    let bounds = match expr {
        Expr::Range(range) => {
            let bound = |bound: &Option<Box<Expr>>| integer(bound.as_deref()?);
            let excess = i32::from(matches!(range.limits, RangeLimits::HalfOpen(_)));
            bound(&range.start).zip(bound(&range.end).map(|end| end - excess))
        }
        single => integer(single).map(|form| (form, form)),
    };
    bounds
        .filter(|(first, last)| first <= last && DIRECTORY_RANGE.contains(first) && DIRECTORY_RANGE.contains(last))
        .ok_or_else(|| Error::new_spanned(expr, "`forms` must be a range or a list that is not empty, as in `forms = 0..=5` or `forms = [1, 7, 14..=15]`"))
}
