//! The variants of an enum, which is either an integer code or a choice of entities.

use syn::{DataEnum, Error, Expr, Fields, Ident, Result, Type, Variant};

use super::key::{Key, for_each_key};
use super::{Derive, FieldList, serde};

/// A variant of an enum that is written as an integer code.
pub struct CodeVariant<'a> {
    pub ident: &'a Ident,
    pub payload: Payload<'a>,
}

/// What a variant is written as. Each expression is its discriminant.
pub enum Payload<'a> {
    /// The code alone.
    Unit(&'a Expr),
    /// The code, and then these fields.
    Fields(&'a Expr, FieldList<'a>),
    /// Any code that no other variant has, held in the one field.
    Other(FieldList<'a>),
    /// A negated pointer, held in the one field.
    Negated(FieldList<'a>),
}

/// An attribute that a variant may have in place of a code.
#[derive(Clone, Copy, PartialEq)]
enum Marker {
    Other,
    Negated,
}

/// Parses the variants of an enum that derives `IgesParams`.
pub fn code_variants(data: &DataEnum) -> Result<Vec<CodeVariant<'_>>> {
    let mut used_markers = Vec::new();
    let mut variants = Vec::new();

    for variant in &data.variants {
        serde::check_variant(&variant.attrs)?;
        let marker = parse_marker(variant, &used_markers)?;
        used_markers.extend(marker);

        let fields = FieldList::parse(&variant.fields, Derive::Params)?;
        let payload = match (marker, &variant.discriminant) {
            (Some(Marker::Other), _) => Payload::Other(fields),
            (Some(Marker::Negated), _) => Payload::Negated(fields),
            (None, Some((_, code))) if matches!(variant.fields, Fields::Unit) => {
                Payload::Unit(code)
            }
            (None, Some((_, code))) => Payload::Fields(code, fields),
            (None, None) => {
                let message = format!(
                    "each variant needs its code, so that reordering them cannot change a file; \
                     write `{} = 1`",
                    variant.ident
                );
                return Err(Error::new_spanned(&variant.ident, message));
            }
        };
        variants.push(CodeVariant { ident: &variant.ident, payload });
    }
    Ok(variants)
}

/// The variant's marker, if it has one. `used` are those of the earlier variants.
fn parse_marker(variant: &Variant, used: &[Marker]) -> Result<Option<Marker>> {
    let mut found = None;
    for_each_key(&variant.attrs, |key| {
        let marker = read_marker(key, variant)?;
        if found.is_some() || used.contains(&marker) {
            return Err(key.error(
                "an enum has at most one `other` variant and one `negated` variant; remove this",
            ));
        }
        found = Some(marker);
        Ok(())
    })?;
    Ok(found)
}

fn read_marker(key: &Key<'_>, variant: &Variant) -> Result<Marker> {
    let name = key.name.as_str();
    let (marker, example) = match name {
        "other" => (Marker::Other, "Other(i32)"),
        "negated" => (Marker::Negated, "Defined(Ref<T>)"),
        _ => {
            return Err(key.error(format!(
                "unknown attribute `{name}` on a variant; expected `other` or `negated`, and give \
                 a code as `= 1`"
            )));
        }
    };

    key.require_no_value()?;
    if newtype_field(variant).is_none() {
        let message = format!("`{name}` needs a variant with one unnamed field, as in `{example}`");
        return Err(key.error(message));
    }
    Ok(marker)
}

/// Parses the variants of an enum that derives `IgesEntity`, and returns the entity in each.
pub fn choice_variants(data: &DataEnum) -> Result<Vec<&Type>> {
    let mut entities = Vec::new();
    for variant in &data.variants {
        serde::check_variant(&variant.attrs)?;
        for_each_key(&variant.attrs, refuse_on_choice)?;

        let Some(field) = newtype_field(variant) else {
            let message = format!(
                "each variant must hold one entity, as in `{0}({0})`; for integer codes, derive \
                 `IgesParams` instead",
                variant.ident
            );
            return Err(Error::new_spanned(&variant.ident, message));
        };
        for_each_key(&field.attrs, refuse_on_choice)?;
        entities.push(&field.ty);
    }
    Ok(entities)
}

fn refuse_on_choice(key: &Key<'_>) -> Result<()> {
    Err(key.error(format!("`{}` belongs on the variant's struct, not on the variant", key.name)))
}

/// The variant's field, if it has just one and that has no name.
fn newtype_field(variant: &Variant) -> Option<&syn::Field> {
    match &variant.fields {
        Fields::Unnamed(fields) if fields.unnamed.len() == 1 => fields.unnamed.first(),
        _ => None,
    }
}
