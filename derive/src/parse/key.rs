//! Reads the keys inside `#[iges(...)]`, and the values of the common shapes.

use std::fmt::Display;
use std::ops::RangeInclusive;

use proc_macro2::{Span, TokenTree};
use syn::meta::ParseNestedMeta;
use syn::spanned::Spanned;
use syn::{Attribute, Error, Expr, Ident, Result, Token, Type};

use super::{Located, bare_name, integer_literal};

/// One `name`, `name = value` or `name(...)`. Only the name has been parsed so far.
pub struct Key<'a> {
    pub name: String,
    pub span: Span,
    /// The parser, which stands just after the name.
    pub meta: ParseNestedMeta<'a>,
}

/// Calls `read` with each key of each `#[iges(...)]`. Only `count` may be given twice.
pub fn for_each_key(
    attrs: &[Attribute],
    mut read: impl FnMut(&Key<'_>) -> Result<()>,
) -> Result<()> {
    let mut seen: Vec<String> = Vec::new();
    for attr in attrs.iter().filter(|attr| attr.path().is_ident("iges")) {
        // `#[iges(110)]` is a likely mistake, for which syn's own message would not name the fix.
        let first_token = attr.meta.require_list()?.tokens.clone().into_iter().next();
        if let Some(TokenTree::Literal(value)) = first_token {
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
        })?;
    }
    Ok(())
}

impl Key<'_> {
    /// An error at the key's name.
    pub fn error(&self, message: impl Display) -> Error {
        Error::new(self.span, message)
    }

    pub fn locate<T>(&self, value: T) -> Located<T> {
        Located { value, span: self.span }
    }

    pub fn has_value(&self) -> bool {
        self.meta.input.peek(Token![=])
    }

    /// Checks that the key is just a name.
    pub fn require_no_value(&self) -> Result<()> {
        if self.meta.input.is_empty() || self.meta.input.peek(Token![,]) {
            return Ok(());
        }
        Err(self.error(format!(
            "`{0}` takes no value here; write `#[iges({0})]` on the field that holds it",
            self.name
        )))
    }

    /// Parses the value after `=`. `example` is a valid one, for the error message.
    pub fn expr(&self, example: &str) -> Result<Expr> {
        let value = self.meta.value().and_then(|value| value.parse());
        value.map_err(|_| {
            self.error(format!("`{0}` needs a value, as in `{0} = {example}`", self.name))
        })
    }

    /// Parses a value that must be a type.
    pub fn ty(&self, example: &str) -> Result<Type> {
        let value = self.meta.value().and_then(|value| value.parse());
        value.map_err(|_| {
            self.error(format!(
                "`{0}` needs a type, without quotes, as in `{0} = {example}`",
                self.name
            ))
        })
    }

    /// Parses a value that must be an integer literal in `range`.
    pub fn integer(&self, example: &str, range: RangeInclusive<i32>) -> Result<i32> {
        let value = self.expr(example)?;
        if let Some(number) = integer_literal(&value)
            && range.contains(&number)
        {
            return Ok(number);
        }

        let name = &self.name;
        let (first, last) = range.into_inner();
        let message = format!(
            "`{name}` must be an integer from {first} to {last}, as in `{name} = {example}`"
        );
        Err(Error::new_spanned(&value, message))
    }

    /// Parses a value that must be one of these words.
    pub fn one_of(&self, words: &[&str]) -> Result<Ident> {
        let value = self.expr(words[0])?;
        if let Some(word) = bare_name(&value)
            && words.iter().any(|known| word == known)
        {
            return Ok(word.clone());
        }

        let message = format!("`{}` must be one of {}", self.name, words.join(", "));
        Err(Error::new_spanned(&value, message))
    }
}
