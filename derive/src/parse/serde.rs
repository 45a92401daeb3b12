//! The `#[serde(...)]` attributes that matter to a format which goes by position.
//!
//! A layout must describe what serde's derived code visits. So the attributes that change that are
//! noted here, or refused if no layout could follow them. The others, such as `rename`, are
//! ignored.

use proc_macro2::{Span, TokenTree};
use syn::spanned::Spanned;
use syn::{Attribute, Error, ExprPath, LitStr, Result, Token};

// What an error suggests in place of an attribute that is refused.
const USE_PLAIN: &str = "remove the IGES derive, and mark the fields of this type `#[iges(plain)]`";
const USE_ENUM: &str = "remove it: an `IgesEntity` enum is told apart by type and form, and an \
    `IgesParams` enum by its codes";
const USE_GROUP: &str =
    "remove it, and derive `IgesParams` on the field's type, which is written in place";
const MOVE_VARIANT: &str = "remove it from this variant, or move the variant to another enum";

/// serde's attributes on a struct or enum.
#[derive(Default)]
pub struct SerdeContainer {
    pub default: bool,
    pub transparent: Option<Span>,
}

impl SerdeContainer {
    pub fn parse(attrs: &[Attribute]) -> Result<Self> {
        let mut container = Self::default();
        for SerdeKey { name, span, .. } in keys(attrs) {
            match name.as_str() {
                "default" => container.default = true,
                "transparent" => container.transparent = Some(span),
                "tag" | "content" | "untagged" => return Err(unsupported(&name, span, USE_ENUM)),
                "from" | "try_from" | "into" | "remote" => {
                    return Err(unsupported(&name, span, USE_PLAIN));
                }
                _ => {}
            }
        }
        Ok(container)
    }
}

/// Refuses the attributes that would change a variant's number, or what it holds.
pub fn check_variant(attrs: &[Attribute]) -> Result<()> {
    for SerdeKey { name, span, .. } in keys(attrs) {
        match name.as_str() {
            "untagged" => return Err(unsupported(&name, span, USE_ENUM)),
            "skip" | "skip_deserializing" | "with" | "serialize_with" | "deserialize_with" => {
                return Err(unsupported(&name, span, MOVE_VARIANT));
            }
            _ => {}
        }
    }
    Ok(())
}

/// serde's attributes on a field.
#[derive(Default)]
pub struct SerdeField {
    pub skip_serializing: bool,
    pub skip_deserializing: bool,
    pub skip_serializing_if: Option<Span>,
    /// The function that `skip_serializing_if` names.
    pub skip_predicate: Option<ExprPath>,
    pub default: bool,
    /// Whether a function stands in for the type's own impls, so that the type says nothing about
    /// the data.
    pub with: bool,
}

impl SerdeField {
    pub fn parse(attrs: &[Attribute]) -> Result<Self> {
        let mut field = Self::default();
        for SerdeKey { name, span, value } in keys(attrs) {
            match name.as_str() {
                "skip" => {
                    field.skip_serializing = true;
                    field.skip_deserializing = true;
                }
                "skip_serializing" => field.skip_serializing = true,
                "skip_deserializing" => field.skip_deserializing = true,
                "skip_serializing_if" => {
                    field.skip_serializing_if = Some(span);
                    field.skip_predicate = value.and_then(|path| path.parse().ok());
                }
                "default" => field.default = true,
                "with" | "serialize_with" | "deserialize_with" => field.with = true,
                "flatten" => return Err(unsupported(&name, span, USE_GROUP)),
                _ => {}
            }
        }
        Ok(field)
    }
}

/// One key in a `#[serde(...)]`.
struct SerdeKey {
    name: String,
    span: Span,
    /// The value, if it is a string.
    value: Option<LitStr>,
}

fn keys(attrs: &[Attribute]) -> Vec<SerdeKey> {
    let mut keys = Vec::new();
    for attr in attrs.iter().filter(|attr| attr.path().is_ident("serde")) {
        // A syntax error is left for serde's own derive to report.
        let _ = attr.parse_nested_meta(|meta| {
            let has_string = meta.input.peek(Token![=]) && meta.input.peek2(LitStr);
            let value = if has_string { Some(meta.value()?.parse()?) } else { None };
            if let Some(name) = meta.path.get_ident() {
                keys.push(SerdeKey { name: name.to_string(), span: meta.path.span(), value });
            }

            // Skip a value of any other form.
            while !meta.input.is_empty() && !meta.input.peek(Token![,]) {
                meta.input.parse::<TokenTree>()?;
            }
            Ok(())
        });
    }
    keys
}

fn unsupported(name: &str, span: Span, advice: &str) -> Error {
    let message =
        format!("`#[serde({name})]` cannot work in IGES, which goes by position; {advice}");
    Error::new(span, message)
}
