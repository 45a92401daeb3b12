//! Collects the `where` clause that the impls for a generic type need.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{DeriveInput, Generics, Type, parse_quote};

/// The bounds found so far. They are put on the types of the fields, not on the type parameters.
pub struct Bounds<'a> {
    input: &'a DeriveInput,
    predicates: Vec<TokenStream>,
}

impl<'a> Bounds<'a> {
    pub fn new(input: &'a DeriveInput) -> Self {
        Self { input, predicates: Vec::new() }
    }

    /// Whether `ty` mentions one of the deriving type's type parameters.
    pub fn is_generic(&self, ty: &Type) -> bool {
        let mut parameters = self.input.generics.type_params();
        parameters.any(|parameter| mentions(ty.to_token_stream(), &parameter.ident))
    }

    /// Adds `ty: bound` if `ty` is generic. A type that mentions the deriving type itself is left
    /// out, because the compiler could never resolve a bound that depends on its own impl.
    pub fn require(&mut self, ty: &Type, bound: &TokenStream) {
        if self.is_generic(ty) && !mentions(ty.to_token_stream(), &self.input.ident) {
            self.predicates.push(quote!(#ty: #bound));
        }
    }

    /// Adds a whole predicate, if the deriving type has generics. Without any, the compiler checks
    /// the same thing where it is used.
    pub fn require_if_generic(&mut self, predicate: TokenStream) {
        if self.has_generics() {
            self.predicates.push(predicate);
        }
    }

    pub fn has_generics(&self) -> bool {
        !self.input.generics.params.is_empty()
    }

    /// The deriving type's generics, with these bounds added.
    pub fn generics(&self) -> Generics {
        let mut generics = self.input.generics.clone();
        for predicate in &self.predicates {
            generics.make_where_clause().predicates.push(parse_quote!(#predicate));
        }
        generics
    }
}

fn mentions(tokens: TokenStream, name: &Ident) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == *name,
        TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}
