//! Compiles the Rust expressions in attributes to rules: trees that the library can evaluate.
//!
//! This is where names are resolved to indexes, and where a rule is refused if it names something
//! that is not known yet when it is evaluated.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::spanned::Spanned;
use syn::{BinOp, Error, Expr, ExprLit, ExprMethodCall, Lit, Result, UnOp};

use super::Context;
use super::source_text::source_text;
use super::types::FieldTrait;
use crate::parse::{FieldList, Role, bare_name, integer_literal};

/// When a rule is evaluated, which decides what it may name. `field` is the index of its field.
#[derive(Clone, Copy)]
pub enum Stage {
    /// On reaching a field while reading, as `when` is. It may name what comes earlier in the file.
    BeforeCounts { field: usize },
    /// Once the field's counts have been read, as `len` is. It may name those as well.
    AfterCounts { field: usize },
    /// Once all fields have been written, for the field's count at `offset`. It may name any
    /// parameter field, and the counts that come earlier in the file.
    Count { field: usize, offset: usize },
    /// Once all fields have been written, for the form. It may name any parameter field, but no
    /// count, since those may depend on the form.
    Form,
}

/// Compiles the rules of one stage, among the fields of `list`.
pub struct RuleCompiler<'a> {
    context: &'a Context<'a>,
    list: &'a FieldList<'a>,
    stage: Stage,
}

/// Where a count is declared.
struct CountLocation {
    /// The index of its field.
    field: usize,
    /// Its index among that field's counts.
    offset: usize,
    /// Its index among all the group's counts.
    index: usize,
}

impl<'a> RuleCompiler<'a> {
    pub fn new(context: &'a Context<'_>, list: &'a FieldList<'a>, stage: Stage) -> Self {
        Self { context, list, stage }
    }

    /// An expression of type `&'static LayoutRule`.
    pub fn rule(&self, expr: &Expr) -> Result<TokenStream> {
        let tree = self.compile(expr)?;
        let text = source_text(expr);
        Ok(quote!(const { &__iges::LayoutRule { expr: #tree, source: #text } }))
    }

    /// A pair of a field's index and an offset into it, for each item of a `default_from`.
    pub fn default_sources(&self, expr: &Expr) -> Result<Vec<TokenStream>> {
        match expr {
            Expr::Array(list) => list.elems.iter().map(|item| self.default_source(item)).collect(),
            single => Ok(vec![self.default_source(single)?]),
        }
    }

    /// Compiles `field[offset]`, or `field` alone for an offset of 0.
    fn default_source(&self, expr: &Expr) -> Result<TokenStream> {
        let (field, offset) = match expr {
            Expr::Index(item) => (self.field_index(&item.expr)?, self.compile(&item.index)?),
            whole => (self.field_index(whole)?, constant(&0)),
        };
        Ok(quote!((#field, #offset)))
    }

    /// An expression of the library's type `Expr`.
    fn compile(&self, expr: &Expr) -> Result<TokenStream> {
        match expr {
            Expr::Lit(ExprLit { lit: Lit::Int(_) | Lit::Bool(_), .. }) => Ok(constant(expr)),
            Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Err(Error::new_spanned(
                expr,
                format!("write the rule without quotes: {}", text.value()),
            )),
            Expr::Paren(inner) => self.compile(&inner.expr),
            Expr::Group(inner) => self.compile(&inner.expr),
            // Every value in a rule is an `i64`, so a cast is ignored.
            Expr::Cast(cast) => self.compile(&cast.expr),
            Expr::Unary(unary) => match unary.op {
                UnOp::Not(_) => Ok(is_zero(&self.compile(&unary.expr)?)),
                UnOp::Neg(_) => {
                    Ok(binary(&quote!(Sub), &constant(&0), &self.compile(&unary.expr)?))
                }
                _ => Err(unsupported(expr)),
            },
            Expr::Binary(operation) => {
                let operator = operator(&operation.op)?;
                let left = self.compile(&operation.left)?;
                let right = self.compile(&operation.right)?;
                Ok(binary(&operator, &left, &right))
            }
            Expr::MethodCall(call) if call.args.is_empty() => self.compile_method(call),
            // A name with a capital, or a longer path, is a constant for the compiler to look up.
            Expr::Path(_) => match bare_name(expr) {
                Some(name) if !name.to_string().starts_with(char::is_uppercase) => {
                    self.compile_name(name, expr)
                }
                _ => Ok(constant(expr)),
            },
            _ => Err(unsupported(expr)),
        }
    }

    /// Compiles a name as the first of these that it is: the form, a count of this group, a count
    /// of an enclosing group, or an integer field.
    fn compile_name(&self, name: &Ident, expr: &Expr) -> Result<TokenStream> {
        let field = self.list.field_named(name);
        let is_form = match field {
            Some(field) => field.has_role(Role::Form),
            None => name == "form",
        };
        if is_form {
            if let Stage::Form = self.stage {
                return Err(Error::new_spanned(name, "the form cannot be worked out from itself"));
            }
            return Ok(quote!(__iges::Expr::Form));
        }

        if let Some(count) = self.find_count(name) {
            if !self.is_count_known(&count) {
                let message = format!(
                    "`{name}` does not stand before this in the file; move its `count` to an \
                     earlier field"
                );
                return Err(Error::new_spanned(name, message));
            }
            let index = count.index;
            return Ok(quote!(__iges::Expr::Count(#index)));
        }

        if field.is_none() && self.context.container.outer.contains(name) {
            let name = name.to_string();
            return Ok(quote!(__iges::Expr::Outer(#name)));
        }
        self.checked_field_node(quote!(Value), expr, FieldTrait::INTEGER)
    }

    fn find_count(&self, name: &Ident) -> Option<CountLocation> {
        let mut first_index = 0;
        for (field_index, field) in self.list.fields.iter().enumerate() {
            if let Some(offset) = field.counts.iter().position(|count| count.name == *name) {
                let index = first_index + offset;
                return Some(CountLocation { field: field_index, offset, index });
            }
            first_index += field.counts.len();
        }
        None
    }

    /// Whether the count has its value by this stage.
    fn is_count_known(&self, count: &CountLocation) -> bool {
        match self.stage {
            Stage::BeforeCounts { field } => self.list.is_before(count.field, field),
            Stage::AfterCounts { field } => {
                self.list.is_before(count.field, field) || count.field == field
            }
            Stage::Count { field, offset } => {
                self.list.is_before(count.field, field)
                    || (count.field == field && count.offset < offset)
            }
            Stage::Form => false,
        }
    }

    fn compile_method(&self, call: &ExprMethodCall) -> Result<TokenStream> {
        let receiver = &*call.receiver;
        match call.method.to_string().as_str() {
            "len" => self.compile_len(receiver),
            "is_empty" => Ok(is_zero(&self.compile_len(receiver)?)),
            "is_some" => self.field_node(quote!(IsSome), receiver),
            "is_none" => Ok(is_zero(&self.field_node(quote!(IsSome), receiver)?)),
            "width" => self.field_node(quote!(Width), receiver),
            _ => Err(unsupported(&call.method)),
        }
    }

    /// Compiles the length of `list`, or of `list[0]`.
    fn compile_len(&self, receiver: &Expr) -> Result<TokenStream> {
        match receiver {
            Expr::Index(row) if integer_literal(&row.index) == Some(0) => {
                self.checked_field_node(quote!(RowLen), &row.expr, FieldTrait::SIZED)
            }
            list => self.checked_field_node(quote!(Len), list, FieldTrait::SIZED),
        }
    }

    /// `Expr::variant(index)`, for the field that `expr` names.
    fn field_node(&self, variant: TokenStream, expr: &Expr) -> Result<TokenStream> {
        let index = self.field_index(expr)?;
        Ok(quote!(__iges::Expr::#variant(#index)))
    }

    /// As [`Self::field_node`], but the node compiles only if the field's type has `field_trait`.
    fn checked_field_node(
        &self,
        variant: TokenStream,
        expr: &Expr,
        field_trait: FieldTrait,
    ) -> Result<TokenStream> {
        let index = self.field_index(expr)?;
        let field = &self.list.fields[index];

        // A `plain` type has none of our traits, and a generic one would need a bound for the
        // check.
        let can_check = !field.is_plain && !self.context.bounds.is_generic(field.ty);
        let check = can_check.then(|| field_trait.check(field.ty, expr.span()));
        Ok(quote!(__iges::Expr::#variant({ #check #index })))
    }

    /// The index of the parameter field that `expr` names, which must be known by this stage.
    fn field_index(&self, expr: &Expr) -> Result<usize> {
        let Some(name) = bare_name(expr) else {
            let message = "expected the bare name of a field, as in `points.len()`";
            return Err(Error::new_spanned(expr, message));
        };

        let mut parameters = self.list.order.iter().copied();
        let Some(index) = parameters.find(|&index| self.list.fields[index].ident == Some(name))
        else {
            let message = format!(
                "no parameter field or count is named `{name}`; declare it with \
                 `count({name} = ...)` on an earlier field, or name an enclosing struct's count \
                 with `outer({name})`"
            );
            return Err(Error::new_spanned(name, message));
        };

        if let Stage::BeforeCounts { field } | Stage::AfterCounts { field } = self.stage
            && !self.list.is_before(index, field)
        {
            let message = format!(
                "a reader has not reached `{name}` at this point; write a `count(n = ...)` on an \
                 earlier field, and use `n` here"
            );
            return Err(Error::new_spanned(name, message));
        }
        Ok(index)
    }
}

fn unsupported(tokens: impl ToTokens) -> Error {
    Error::new_spanned(
        tokens,
        "this cannot stand in a rule; use integers, constants, counts, `form`, integer fields, \
         `.len()`, `[0].len()`, `.is_some()`, `.width()`, arithmetic and comparisons",
    )
}

fn constant(value: &impl ToTokens) -> TokenStream {
    quote!(__iges::Expr::Constant(#value as i64))
}

fn binary(operator: &TokenStream, left: &TokenStream, right: &TokenStream) -> TokenStream {
    quote!(__iges::Expr::Binary(__iges::Operator::#operator, const { &#left }, const { &#right }))
}

/// `value == 0`, which is also how `!value` is compiled.
fn is_zero(value: &TokenStream) -> TokenStream {
    binary(&quote!(Eq), value, &constant(&0))
}

/// A variant of the library's `Operator`, without the path before it.
fn operator(operator: &BinOp) -> Result<TokenStream> {
    Ok(match operator {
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
        _ => return Err(unsupported(operator)),
    })
}
