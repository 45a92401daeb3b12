//! The `#[iges(...)]` attributes on a struct or enum as a whole.

use std::ops::RangeInclusive;

use proc_macro2::Span;
use syn::{Data, DeriveInput, Error, Expr, ExprLit, Ident, Lit, RangeLimits, Result, Type};

use super::geometry::{GROUP, KINDS};
use super::key::{Key, for_each_key};
use super::{DIRECTORY_RANGE, Derive, Located, USAGES, integer_literal};

/// The type numbers that the standard has room for, up to the last of its macro instances.
const ENTITY_TYPES: RangeInclusive<i32> = 0..=99_999;

/// The standard's line patterns, from solid to dotted.
const LINE_FONTS: RangeInclusive<i32> = 1..=5;

/// The keys that an entity's struct takes.
const ENTITY_KEYS: [&str; 12] = [
    "shape",
    "into",
    "from",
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
    pub shape: Option<Ident>,
    pub into: Option<Type>,
    pub from: Option<Type>,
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
        let mut first_key = None;
        for_each_key(&input.attrs, |key| {
            if derive == Derive::Entity {
                check_same_approach(key, &mut first_key)?;
            }

            if is_entity_struct || (derive == Derive::Entity && is_conversion(&key.name)) {
                container.read_entity_key(key)
            } else if derive == Derive::Params && key.name == "outer" {
                container.read_outer(key)
            } else {
                Err(misplaced(key, derive))
            }
        })?;

        let is_described =
            container.entity.is_some() || container.shape.is_some() || container.is_converted();
        if is_entity_struct && !is_described {
            return Err(Error::new_spanned(
                &input.ident,
                "an entity must say what it is; add `#[iges(shape = ...)]`, such as `line`; a \
                 conversion, as in `#[iges(into = Shape)]`; or a type number, as in \
                 `#[iges(entity = 110)]`",
            ));
        }
        container.check_form()?;
        Ok(container)
    }

    /// Whether the user's conversions write and read the type.
    pub fn is_converted(&self) -> bool {
        self.into.is_some() || self.from.is_some()
    }

    fn read_entity_key(&mut self, key: &Key<'_>) -> Result<()> {
        match key.name.as_str() {
            "shape" => {
                let mut shapes = KINDS.map(|kind| kind.name).to_vec();
                shapes.push(GROUP);
                self.shape = Some(key.one_of(&shapes)?);
            }
            "into" => self.into = Some(key.ty("Shape")?),
            "from" => self.from = Some(key.ty("Shape")?),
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

fn is_conversion(key: &str) -> bool {
    matches!(key, "into" | "from")
}

/// A type has a `shape`, conversions, or an entity's layout. This refuses a key of another of those
/// three than `first_key` is, and sets that if it is `None`.
fn check_same_approach(key: &Key<'_>, first_key: &mut Option<String>) -> Result<()> {
    let name = key.name.as_str();
    if !ENTITY_KEYS.contains(&name) {
        return Ok(());
    }

    let first = first_key.get_or_insert_with(|| name.to_owned()).as_str();
    if (first == "shape") == (name == "shape") && is_conversion(first) == is_conversion(name) {
        return Ok(());
    }
    Err(key.error(format!("`{name}` does not go with `{first}`; keep one of them")))
}

/// The error for a key on a type that is not an entity's struct.
fn misplaced(key: &Key<'_>, derive: Derive) -> Error {
    let name = key.name.as_str();
    key.error(match derive {
        Derive::Entity | Derive::Geometry | Derive::Group => {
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
