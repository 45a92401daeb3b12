//! The derive macros of the `iges` crate, which re-exports and documents them.
//!
//! They do not serialize anything. Each emits a static layout that the `iges` serializer and
//! deserializer follow while serde's own derived code visits the fields.

// How the derives work. The types that they emit are explained in `iges`, in `src/layout/mod.rs`.
//
// `parse` turns the `#[iges(...)]` and `#[serde(...)]` attributes into plain data, and refuses
// those that are malformed or contradict each other. `generate` resolves the names in rules, and
// emits the trait impls. Neither knows any entity of the standard.
//
// - The output is constant data and a few small functions, because every user compiles it. A field
//   states only what differs from `Field::BASE`. Logic belongs in the library, which is compiled
//   once.
// - A macro sees tokens, not types. So whatever depends on a type is left to the compiler: a layout
//   is the constant `<T as IgesParams>::IGES_LAYOUT`, a check of a field's type is a trait in
//   `__private::fields`, and an optional trait such as `Default` is found through
//   `__private::Probe`. Only `Vec`, `Option`, `Box` and the scalars are ever recognized by name.
// - The output wraps borrowed values in `const { ... }`, which makes the references `'static`.
//   Unlike a `const` item, such a block may use the type's generic parameters.
// - One mistake gives one error, at the attribute that makes it, and the message names the fix.
//   After an error the traits are still implemented, with stubs, so that uses of the type add no
//   more. `tests/ui` in `iges` pins the wording and the spans.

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
        .unwrap_or_else(|error| generate::error_with_stubs(&input, derive, &error))
        .into()
}
