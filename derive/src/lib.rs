//! The derive macros of the `iges` crate, which re-exports and documents them.
//!
//! They do not serialize anything. Each emits a static layout that the `iges` serializer and
//! deserializer follow while serde's own derived code visits the fields.

mod generate;
mod parse;

use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

use parse::Derive;

/// Use it through the `iges` crate.
#[proc_macro_derive(IgesEntity, attributes(iges, serde))]
pub fn iges_entity(input: TokenStream) -> TokenStream {
    expand(input, Derive::Entity)
}

/// Use it through the `iges` crate.
#[proc_macro_derive(IgesParams, attributes(iges, serde))]
pub fn iges_params(input: TokenStream) -> TokenStream {
    expand(input, Derive::Params)
}

/// Use it through the `iges` crate.
#[proc_macro_derive(IgesModel, attributes(iges, serde))]
pub fn iges_model(input: TokenStream) -> TokenStream {
    expand(input, Derive::Model)
}

fn expand(input: TokenStream, derive: Derive) -> TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    generate::impls(&input, derive)
        .unwrap_or_else(|error| generate::failure(&input, derive, &error))
        .into()
}
