//! Rust expressions in attributes, turned into rules that the library can evaluate.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{BinOp, Error, Expr, ExprLit, ExprMethodCall, Lit, Result, UnOp};

use super::Context;
use super::types::suited;
use crate::parse::{FieldList, Role, integer};

/// When an expression is evaluated, which decides what it may name.
#[derive(Clone, Copy)]
pub enum Stage {
    /// While reading, on reaching this field: only what stands before it in the file.
    Read { field: usize, own_counts: bool },
    /// After writing: any field, and the counts before this one.
    Count { field: usize, count: usize },
    /// After writing, before the counts: any field.
    Form,
}

pub struct Names<'a> {
    context: &'a Context<'a>,
    list: &'a FieldList<'a>,
    stage: Stage,
}

const SYNTAX: &str = "this cannot stand in a rule; use integers, constants, counts, `form`, integer fields, `.len()`, `[0].len()`, \
    `.is_some()`, `.width()`, arithmetic and comparisons";

impl<'a> Names<'a> {
    pub fn new(context: &'a Context<'_>, list: &'a FieldList<'a>, stage: Stage) -> Self {
        Self { context, list, stage }
    }

    pub fn rule(&self, expr: &Expr) -> Result<TokenStream> {
        let (tree, text) = (self.tree(expr)?, source(expr));
        Ok(quote!(const { &__iges::Rule { expr: #tree, source: #text } }))
    }

    /// The fields and offsets of a `default_from`.
    pub fn sources(&self, expr: &Expr) -> Result<Vec<TokenStream>> {
        let one = |expr: &Expr| {
            let (field, offset) = match expr {
                Expr::Index(item) => (self.field(&item.expr)?, self.tree(&item.index)?),
                whole => (self.field(whole)?, constant(&0)),
            };
            Ok(quote!((#field, #offset)))
        };
        if let Expr::Array(list) = expr {
            list.elems.iter().map(one).collect()
        } else {
            Ok(vec![one(expr)?])
        }
    }

    fn tree(&self, expr: &Expr) -> Result<TokenStream> {
        match expr {
            Expr::Lit(ExprLit { lit: Lit::Int(_) | Lit::Bool(_), .. }) => Ok(constant(expr)),
            Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Err(Error::new_spanned(
                expr,
                format!("write the rule without quotes: {}", text.value()),
            )),
            Expr::Paren(inner) => self.tree(&inner.expr),
            Expr::Group(inner) => self.tree(&inner.expr),
            Expr::Cast(cast) => self.tree(&cast.expr),
            Expr::Unary(unary) => match unary.op {
                UnOp::Not(_) => Ok(is_zero(&self.tree(&unary.expr)?)),
                UnOp::Neg(_) => Ok(binary(&quote!(Sub), &constant(&0), &self.tree(&unary.expr)?)),
                _ => Err(Error::new_spanned(expr, SYNTAX)),
            },
            Expr::Binary(both) => {
                let operator =
                    operator(&both.op).ok_or_else(|| Error::new_spanned(both.op, SYNTAX))?;
                Ok(binary(&operator, &self.tree(&both.left)?, &self.tree(&both.right)?))
            }
            Expr::MethodCall(call) if call.args.is_empty() => self.method(call),
            Expr::Path(path) => match path.path.get_ident() {
                Some(name) if name.to_string().starts_with(|first: char| !first.is_uppercase()) => {
                    self.name(name, expr)
                }
                _ => Ok(constant(expr)),
            },
            _ => Err(Error::new_spanned(expr, SYNTAX)),
        }
    }

    fn name(&self, name: &Ident, expr: &Expr) -> Result<TokenStream> {
        let fields = &self.list.fields;
        let named = fields.iter().find(|field| field.ident == Some(name));
        if named.map_or(name == "form", |field| field.has_role(Role::Form)) {
            return match self.stage {
                Stage::Form => {
                    Err(Error::new_spanned(name, "the form cannot be worked out from itself"))
                }
                _ => Ok(quote!(__iges::Expr::Form)),
            };
        }
        let counts = fields.iter().enumerate().flat_map(|(owner, field)| {
            field.counts.iter().enumerate().map(move |(at, count)| (owner, at, count))
        });
        if let Some((index, (owner, at, _))) =
            counts.enumerate().find(|(_, (.., count))| count.name == *name)
        {
            let is_known = match self.stage {
                Stage::Read { field, own_counts } => {
                    self.is_before(owner, field) || own_counts && owner == field
                }
                Stage::Count { field, count } => {
                    self.is_before(owner, field) || owner == field && at < count
                }
                Stage::Form => false,
            };
            let too_late = || {
                Error::new_spanned(
                    name,
                    format!(
                        "`{name}` does not stand before this in the file; move its `count` to an earlier field"
                    ),
                )
            };
            return is_known.then(|| quote!(__iges::Expr::Count(#index))).ok_or_else(too_late);
        }
        if named.is_none() && self.context.container.outer.contains(name) {
            let name = name.to_string();
            return Ok(quote!(__iges::Expr::Outer(#name)));
        }
        self.checked(expr, "IntegerField", &quote!(Value))
    }

    fn method(&self, call: &ExprMethodCall) -> Result<TokenStream> {
        let plain = |variant: TokenStream| {
            self.field(&call.receiver).map(|index| quote!(__iges::Expr::#variant(#index)))
        };
        let length = || match &*call.receiver {
            Expr::Index(row) if integer(&row.index) == Some(0) => {
                self.checked(&row.expr, "SizedField", &quote!(RowLen))
            }
            list => self.checked(list, "SizedField", &quote!(Len)),
        };
        match call.method.to_string().as_str() {
            "len" => length(),
            "is_empty" => length().map(|length| is_zero(&length)),
            "is_some" => plain(quote!(IsSome)),
            "is_none" => plain(quote!(IsSome)).map(|is_some| is_zero(&is_some)),
            "width" => plain(quote!(Width)),
            _ => Err(Error::new_spanned(&call.method, SYNTAX)),
        }
    }

    /// A node for the field that `expr` names, which compiles only if its type has the trait `suits`.
    fn checked(&self, expr: &Expr, suits: &str, variant: &TokenStream) -> Result<TokenStream> {
        let index = self.field(expr)?;
        let field = &self.list.fields[index];
        // A generic type is left unchecked, since the check would need a bound of its own.
        let is_checked = !field.plain && !self.context.bounds.is_generic(field.ty);
        let check = is_checked
            .then(|| suited(field.ty, suits, "CHECK", syn::spanned::Spanned::span(expr)))
            .map(|check| quote!(let () = #check;));
        Ok(quote!(__iges::Expr::#variant({ #check #index })))
    }

    /// The index of the parameter field that `expr` names.
    fn field(&self, expr: &Expr) -> Result<usize> {
        let name = if let Expr::Path(path) = expr { path.path.get_ident() } else { None };
        let name = name.ok_or_else(|| {
            Error::new_spanned(expr, "expected the bare name of a field, as in `points.len()`")
        })?;
        let index = self.list.order.iter().copied().find(|&index| self.list.fields[index].ident == Some(name)).ok_or_else(|| {
            Error::new_spanned(name, format!("no parameter field or count is named `{name}`; declare it with `count({name} = ...)` on an earlier field, or name an enclosing struct's count with `outer({name})`"))
        })?;
        match self.stage {
            Stage::Read { field, .. } if !self.is_before(index, field) => Err(Error::new_spanned(
                name,
                format!(
                    "a reader has not reached `{name}` at this point; write a `count(n = ...)` on an earlier field, and use `n` here"
                ),
            )),
            _ => Ok(index),
        }
    }

    fn is_before(&self, first: usize, second: usize) -> bool {
        let place = |field: usize| self.list.order.iter().position(|&index| index == field);
        place(first) < place(second)
    }
}

fn constant(value: &impl ToTokens) -> TokenStream {
    quote!(__iges::Expr::Constant(#value as i64))
}

fn binary(operator: &TokenStream, left: &TokenStream, right: &TokenStream) -> TokenStream {
    quote!(__iges::Expr::Binary(__iges::Operator::#operator, const { &#left }, const { &#right }))
}

fn is_zero(value: &TokenStream) -> TokenStream {
    binary(&quote!(Eq), value, &constant(&0))
}

fn operator(operator: &BinOp) -> Option<TokenStream> {
    Some(match operator {
        BinOp::Add(_) => quote!(Add),
        BinOp::Sub(_) => quote!(Sub),
        BinOp::Mul(_) => quote!(Mul),
        BinOp::Div(_) => quote!(Div),
        BinOp::Rem(_) => quote!(Rem),
        BinOp::Eq(_) => quote!(Eq),
        BinOp::Ne(_) => quote!(Ne),
        BinOp::Lt(_) => quote!(Lt),
        BinOp::Le(_) => quote!(Le),
        BinOp::Gt(_) => quote!(Gt),
        BinOp::Ge(_) => quote!(Ge),
        BinOp::And(_) => quote!(And),
        BinOp::Or(_) => quote!(Or),
        _ => return None,
    })
}

/// An expression or type as a person would space it.
pub fn source(tokens: &impl ToTokens) -> String {
    let is_type = tokens
        .to_token_stream()
        .into_iter()
        .last()
        .is_some_and(|last| matches!(last, TokenTree::Punct(punct) if punct.as_char() == '>'));
    let tight = [
        (" .", "."),
        (". ", "."),
        (" ()", "()"),
        (" [", "["),
        (" ,", ","),
        (" ;", ";"),
        ("! ", "!"),
        (" :: ", "::"),
        (",[", ", ["),
        (";[", "; ["),
    ];
    let angles = [(" < ", "<"), (" <", "<"), (" >", ">")];
    let fixes = tight.iter().chain(angles.iter().filter(|_| is_type));
    fixes.fold(tokens.to_token_stream().to_string().replace('\n', " "), |text, (from, to)| {
        text.replace(from, to)
    })
}
