//! Turns attributes into plain data. Each mistake is reported at the attribute that makes it.

mod container;
mod field;
mod geometry;
mod key;
mod list;
mod serde;
mod variant;

use std::ops::RangeInclusive;

pub use container::{Container, Form};
pub use field::{BackPointer, Field, FieldDefault, Length, Role};
pub use geometry::KINDS;
pub use list::FieldList;
use proc_macro2::Span;
pub use serde::SerdeContainer;
use syn::{Expr, ExprLit, ExprUnary, Ident, Lit, UnOp};
pub use variant::{Payload, choice_variants, code_variants};

/// The values that fit the eight columns of a directory field.
const DIRECTORY_RANGE: RangeInclusive<i32> = -9_999_999..=99_999_999;

/// The variants of `iges::Usage` that an attribute may name.
const USAGES: [&str; 7] = [
    "Geometry",
    "Annotation",
    "Definition",
    "Structure",
    "Positional",
    "Parametric",
    "Construction",
];

/// Which of the three derives is running, and so what the fields mean.
#[derive(Clone, Copy, PartialEq)]
pub enum Derive {
    Entity,
    Params,
    Model,
    /// `IgesEntity` with a `shape` whose fields play roles.
    Geometry,
    /// `IgesEntity` with `shape = group`, whose fields are members.
    Group,
}

/// An attribute's value, with the span of the attribute's name for later errors.
pub struct Located<T> {
    pub value: T,
    pub span: Span,
}

/// The value of an integer literal, which may be negative.
pub fn integer_literal(expr: &Expr) -> Option<i32> {
    match expr {
        Expr::Lit(ExprLit { lit: Lit::Int(literal), .. }) => literal.base10_parse().ok(),
        Expr::Unary(ExprUnary { op: UnOp::Neg(_), expr, .. }) => {
            integer_literal(expr)?.checked_neg()
        }
        // A `macro_rules!` macro passes an expression on in invisible brackets.
        Expr::Group(group) => integer_literal(&group.expr),
        _ => None,
    }
}

/// The identifier, if `expr` is nothing else.
pub fn bare_name(expr: &Expr) -> Option<&Ident> {
    let Expr::Path(path) = expr else { return None };
    path.path.get_ident()
}
