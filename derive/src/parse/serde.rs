//! The serde attributes that bear on a format which goes by position.

use proc_macro2::{Span, TokenTree};
use syn::spanned::Spanned;
use syn::{Attribute, Error, Result, Token};

/// The name and place of each key of each `#[serde(...)]`. serde reports their syntax errors.
fn keys(attrs: &[Attribute]) -> Vec<(String, Span)> {
    let mut keys = Vec::new();
    for attr in attrs.iter().filter(|attr| attr.path().is_ident("serde")) {
        let _ = attr.parse_nested_meta(|meta| {
            keys.extend(meta.path.get_ident().map(|name| (name.to_string(), meta.path.span())));
            while !meta.input.is_empty() && !meta.input.peek(Token![,]) {
                meta.input.parse::<TokenTree>()?;
            }
            Ok(())
        });
    }
    keys
}

fn refusal(name: &str, span: Span, alternative: &str) -> Error {
    Error::new(
        span,
        format!("`#[serde({name})]` cannot work in IGES, which goes by position; {alternative}"),
    )
}

const USE_PLAIN: &str = "remove the IGES derive, and mark the fields of this type `#[iges(plain)]`";
const USE_ENUM: &str = "remove it: an `IgesEntity` enum is told apart by type and form, and an `IgesParams` enum by its codes";

#[derive(Default)]
pub struct SerdeContainer {
    pub default: bool,
    pub transparent: Option<Span>,
}

impl SerdeContainer {
    pub fn parse(attrs: &[Attribute]) -> Result<Self> {
        let mut container = Self::default();
        for (name, span) in keys(attrs) {
            match name.as_str() {
                "default" => container.default = true,
                "transparent" => container.transparent = Some(span),
                "tag" | "content" | "untagged" => return Err(refusal(&name, span, USE_ENUM)),
                "from" | "try_from" | "into" | "remote" => {
                    return Err(refusal(&name, span, USE_PLAIN));
                }
                _ => {}
            }
        }
        Ok(container)
    }
}

pub fn check_variant(attrs: &[Attribute]) -> Result<()> {
    keys(attrs).into_iter().try_for_each(|(name, span)| match name.as_str() {
        "untagged" => Err(refusal(&name, span, USE_ENUM)),
        "skip" | "skip_deserializing" | "with" | "serialize_with" | "deserialize_with" => {
            Err(refusal(
                &name,
                span,
                "remove it from this variant, or move the variant to another enum",
            ))
        }
        _ => Ok(()),
    })
}

#[derive(Default)]
pub struct SerdeField {
    pub skip_serializing: bool,
    pub skip_deserializing: bool,
    pub skip_serializing_if: Option<Span>,
    pub default: bool,
    /// A function stands in for the type's own impls, so the type says nothing about the data.
    pub with: bool,
}

impl SerdeField {
    pub fn parse(attrs: &[Attribute]) -> Result<Self> {
        let mut field = Self::default();
        for (name, span) in keys(attrs) {
            match name.as_str() {
                "skip" => (field.skip_serializing, field.skip_deserializing) = (true, true),
                "skip_serializing" => field.skip_serializing = true,
                "skip_deserializing" => field.skip_deserializing = true,
                "skip_serializing_if" => field.skip_serializing_if = Some(span),
                "default" => field.default = true,
                "with" | "serialize_with" | "deserialize_with" => field.with = true,
                "flatten" => {
                    return Err(refusal(
                        &name,
                        span,
                        "remove it, and derive `IgesParams` on the field's type, which is written in place",
                    ));
                }
                _ => {}
            }
        }
        Ok(field)
    }
}
