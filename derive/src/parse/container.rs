//! The `#[iges(...)]` attributes on a struct or enum as a whole.

use std::ops::RangeInclusive;

use proc_macro2::Span;
use syn::{Data, DeriveInput, Error, Expr, ExprLit, Ident, Lit, RangeLimits, Result};

use super::key::{Key, for_each_key};
use super::{DIRECTORY_RANGE, Derive, Located, USAGES, integer_literal};

/// The type numbers that the standard has room for, up to the last of its macro instances.
const ENTITY_TYPES: RangeInclusive<i32> = 0..=99_999;

/// The standard's line patterns, from solid to dotted.
const LINE_FONTS: RangeInclusive<i32> = 1..=5;

/// The keys that an entity's struct takes.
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

/// Each member is the attribute of that name, as `docs/derive.md` describes it.
#[derive(Default)]
pub struct Container {
    pub entity: Option<i32>,
    pub form: Option<Located<Form>>,
    /// Inclusive ranges.
    pub forms: Option<Located<Vec<(i32, i32)>>>,
    pub title: String,
    pub subordinate: Option<Ident>,
    pub usage: Option<Ident>,
    pub hierarchy: Option<Ident>,
    pub line_font: i32,
    pub ignore_transform: Option<Span>,
    /// The counts of enclosing structs that this type's rules may name.
    pub outer: Vec<Ident>,
}

/// The value of `form = ...`.
pub enum Form {
    Fixed(i32),
    /// A rule that works the form out from the fields.
    Derived(Box<Expr>),
}

impl Container {
    pub fn parse(input: &DeriveInput, derive: Derive) -> Result<Self> {
        let is_entity_struct = derive == Derive::Entity && matches!(input.data, Data::Struct(_));

        let mut container = Self::default();
        for_each_key(&input.attrs, |key| {
            if is_entity_struct {
                container.read_entity_key(key)
            } else if derive == Derive::Params && key.name == "outer" {
                container.read_outer(key)
            } else {
                Err(misplaced(key, derive))
            }
        })?;

        if is_entity_struct && container.entity.is_none() {
            return Err(Error::new_spanned(
                &input.ident,
                "an entity needs its type number; add `#[iges(entity = ...)]`, such as 110 for a line",
            ));
        }
        container.check_form()?;
        Ok(container)
    }

    fn read_entity_key(&mut self, key: &Key<'_>) -> Result<()> {
        match key.name.as_str() {
            "entity" => self.entity = Some(key.integer("110", ENTITY_TYPES)?),
            "form" => self.form = Some(key.locate(parse_form(key)?)),
            "forms" => self.forms = Some(key.locate(parse_forms(key)?)),
            "title" => self.title = parse_title(key)?,
            "subordinate" => {
                self.subordinate = Some(key.one_of(&["Independent", "Physical", "Logical"])?);
            }
            "usage" => self.usage = Some(key.one_of(&USAGES)?),
            "hierarchy" => self.hierarchy = Some(key.one_of(&["Parent", "Children"])?),
            "line_font" => self.line_font = key.integer("1", LINE_FONTS)?,
            "ignore_transform" => {
                key.require_no_value()?;
                self.ignore_transform = Some(key.span);
            }
            name => {
                return Err(key.error(format!(
                    "unknown attribute `{name}` on an entity; expected one of {}",
                    ENTITY_KEYS.join(", ")
                )));
            }
        }
        Ok(())
    }

    fn read_outer(&mut self, key: &Key<'_>) -> Result<()> {
        let outcome = key.meta.parse_nested_meta(|name| {
            self.outer.push(name.path.require_ident()?.clone());
            Ok(())
        });
        outcome.map_err(|_| {
            key.error("`outer` needs the names of an enclosing struct's counts, as in `outer(n)`")
        })
    }

    /// Checks that `forms` is given with a derived `form`, and not with a fixed one.
    fn check_form(&self) -> Result<()> {
        let Some(form) = &self.form else { return Ok(()) };
        let message = match (&form.value, &self.forms) {
            (Form::Fixed(_), Some(_)) => {
                "`form` fixes the form, and `forms` lets it vary; keep one of them"
            }
            (Form::Derived(_), None) => {
                "`form` must be an integer, as in `form = 1`; to work it out from the fields, add \
                 `forms = ...`"
            }
            _ => return Ok(()),
        };
        Err(Error::new(form.span, message))
    }
}

/// The error for a key on a type that is not an entity's struct.
fn misplaced(key: &Key<'_>, derive: Derive) -> Error {
    let name = key.name.as_str();
    key.error(match derive {
        Derive::Entity => {
            format!("an enum is a choice of entities, so `{name}` belongs on each variant's struct")
        }
        _ if ENTITY_KEYS.contains(&name) => {
            format!("`{name}` describes an entity; derive `IgesEntity` instead, or remove it")
        }
        Derive::Params => format!("unknown attribute `{name}`; this type takes only `outer(...)`"),
        Derive::Model => {
            format!("unknown attribute `{name}`; a model takes attributes only on its fields")
        }
    })
}

fn parse_title(key: &Key<'_>) -> Result<String> {
    match key.expr("\"Line\"")? {
        Expr::Lit(ExprLit { lit: Lit::Str(title), .. }) => Ok(title.value()),
        other => {
            Err(Error::new_spanned(other, "`title` must be a string, as in `title = \"Line\"`"))
        }
    }
}

fn parse_form(key: &Key<'_>) -> Result<Form> {
    let value = key.expr("1")?;
    match integer_literal(&value) {
        Some(form) if DIRECTORY_RANGE.contains(&form) => Ok(Form::Fixed(form)),
        Some(_) => {
            Err(Error::new_spanned(value, "the form must fit a directory field of 8 columns"))
        }
        None => Ok(Form::Derived(value.into())),
    }
}

fn parse_forms(key: &Key<'_>) -> Result<Vec<(i32, i32)>> {
    match key.expr("0..=5")? {
        Expr::Array(list) if !list.elems.is_empty() => list.elems.iter().map(form_range).collect(),
        single => Ok(vec![form_range(&single)?]),
    }
}

/// The first and last form of one item in `forms`.
fn form_range(expr: &Expr) -> Result<(i32, i32)> {
    if let Some((first, last)) = inclusive_bounds(expr)
        && first <= last
        && DIRECTORY_RANGE.contains(&first)
        && DIRECTORY_RANGE.contains(&last)
    {
        return Ok((first, last));
    }

    Err(Error::new_spanned(
        expr,
        "`forms` must be a range or a list that is not empty, as in `forms = 0..=5` or \
         `forms = [1, 7, 14..=15]`",
    ))
}

/// The first and last integer of `a..b`, `a..=b` or a single literal.
fn inclusive_bounds(expr: &Expr) -> Option<(i32, i32)> {
    let Expr::Range(range) = expr else {
        let only = integer_literal(expr)?;
        return Some((only, only));
    };

    let start = integer_literal(range.start.as_deref()?)?;
    let end = integer_literal(range.end.as_deref()?)?;
    match range.limits {
        RangeLimits::HalfOpen(_) => Some((start, end - 1)),
        RangeLimits::Closed(_) => Some((start, end)),
    }
}
