//! Attributes to plain data. Each mistake is reported at the attribute that makes it.

mod container;
mod field;
mod list;
mod serde;
mod variant;

pub use container::{Container, Form};
pub use field::{Field, FieldDefault, Length, Role};
pub use list::FieldList;
use proc_macro2::{Span, TokenTree};
pub use serde::SerdeContainer;
use syn::meta::ParseNestedMeta;
use syn::spanned::Spanned;
use syn::{Attribute, Error, Expr, ExprLit, ExprUnary, Lit, Result, Token, UnOp};
pub use variant::{Payload, choice_variants, code_variants};

#[derive(Clone, Copy, PartialEq)]
pub enum Derive {
    Entity,
    Params,
    Model,
}

/// An attribute's value, and the place of its name.
#[derive(Clone)]
pub struct At<T> {
    pub value: T,
    pub span: Span,
}

/// One `name` or `name = value` inside `#[iges(...)]`.
pub struct Key<'a> {
    pub name: String,
    pub span: Span,
    pub meta: ParseNestedMeta<'a>,
}

impl Key<'_> {
    pub fn error(&self, message: impl std::fmt::Display) -> Error {
        Error::new(self.span, message)
    }

    pub fn at<T>(&self, value: T) -> At<T> {
        At { value, span: self.span }
    }

    pub fn has_value(&self) -> bool {
        self.meta.input.peek(Token![=])
    }

    pub fn flag(&self) -> Result<Span> {
        if self.meta.input.is_empty() || self.meta.input.peek(Token![,]) {
            return Ok(self.span);
        }
        Err(self.error(format!(
            "`{0}` takes no value here; write `#[iges({0})]` on the field that holds it",
            self.name
        )))
    }

    /// The value after `=`. `example` is one that would do.
    pub fn expr(&self, example: &str) -> Result<Expr> {
        let missing =
            || self.error(format!("`{0}` needs a value, as in `{0} = {example}`", self.name));
        self.meta.value().and_then(|value| value.parse()).map_err(|_| missing())
    }

    pub fn integer(&self, example: &str, range: std::ops::RangeInclusive<i32>) -> Result<i32> {
        let value = self.expr(example)?;
        integer(&value).filter(|number| range.contains(number)).ok_or_else(|| {
            let (name, first, last) = (&self.name, range.start(), range.end());
            Error::new_spanned(
                &value,
                format!(
                    "`{name}` must be an integer from {first} to {last}, as in `{name} = {example}`"
                ),
            )
        })
    }

    /// The value, which must be one of these words.
    pub fn word(&self, words: &[&str]) -> Result<syn::Ident> {
        let value = self.expr(words[0])?;
        let word = if let Expr::Path(path) = &value { path.path.get_ident() } else { None };
        word.filter(|word| words.iter().any(|known| word == known)).cloned().ok_or_else(|| {
            Error::new_spanned(
                &value,
                format!("`{}` must be one of {}", self.name, words.join(", ")),
            )
        })
    }
}

/// Calls `read` with each key of each `#[iges(...)]`. Only `count` may come twice.
pub fn each_key(attrs: &[Attribute], mut read: impl FnMut(&Key<'_>) -> Result<()>) -> Result<()> {
    let mut seen: Vec<String> = Vec::new();
    attrs.iter().filter(|attr| attr.path().is_ident("iges")).try_for_each(|attr| {
        let first = attr.meta.require_list()?.tokens.clone().into_iter().next();
        if let Some(TokenTree::Literal(value)) = first {
            let message = "this value needs the name of its attribute, as in `entity = 110`";
            return Err(Error::new(value.span(), message));
        }
        attr.parse_nested_meta(|meta| {
            let name = meta.path.get_ident().map(ToString::to_string).unwrap_or_default();
            let key = Key { name, span: meta.path.span(), meta };
            if key.name != "count" && seen.contains(&key.name) {
                return Err(key.error(format!("`{}` is given twice; remove one", key.name)));
            }
            seen.push(key.name.clone());
            read(&key)
        })
    })
}

/// The value of an integer literal, which may be negative.
pub fn integer(expr: &Expr) -> Option<i32> {
    match expr {
        Expr::Lit(ExprLit { lit: Lit::Int(literal), .. }) => literal.base10_parse().ok(),
        Expr::Unary(ExprUnary { op: UnOp::Neg(_), expr, .. }) => integer(expr)?.checked_neg(),
        Expr::Group(group) => integer(&group.expr),
        _ => None,
    }
}

/// The values that a directory field can hold.
pub const DIRECTORY_RANGE: std::ops::RangeInclusive<i32> = -9_999_999..=99_999_999;

pub const USAGES: [&str; 7] = [
    "Geometry",
    "Annotation",
    "Definition",
    "Structure",
    "Positional",
    "Parametric",
    "Construction",
];
