//! The variants of an enum.

use syn::{DataEnum, Error, Expr, Fields, Ident, Result, Type};

use super::serde::check_variant;
use super::{Derive, FieldList, each_key};

pub enum Payload<'a> {
    Unit(&'a Expr),
    Fields(&'a Expr, FieldList<'a>),
    Other(FieldList<'a>),
    Negated(FieldList<'a>),
}

/// The variants of an enum that is written as an integer code.
pub fn code_variants(data: &DataEnum) -> Result<Vec<(&Ident, Payload<'_>)>> {
    let mut marks: Vec<String> = Vec::new();
    let mut variants = Vec::new();
    for variant in &data.variants {
        check_variant(&variant.attrs)?;
        let mut mark = None;
        each_key(&variant.attrs, |key| {
            let example = match key.name.as_str() {
                "other" => "Other(i32)",
                "negated" => "Defined(Ref<T>)",
                name => return Err(key.error(format!("unknown attribute `{name}` on a variant; expected `other` or `negated`, and give a code as `= 1`"))),
            };
            key.flag()?;
            if !matches!(&variant.fields, Fields::Unnamed(fields) if fields.unnamed.len() == 1) {
                return Err(key.error(format!(
                    "`{}` needs a variant with one unnamed field, as in `{example}`",
                    key.name
                )));
            }
            if mark.replace(key.name == "other").is_some() || marks.contains(&key.name) {
                return Err(key.error("an enum has at most one `other` variant and one `negated` variant; remove this"));
            }
            marks.push(key.name.clone());
            Ok(())
        })?;
        let fields = FieldList::parse(&variant.fields, Derive::Params)?;
        let payload = match (mark, &variant.discriminant) {
            (Some(true), _) => Payload::Other(fields),
            (Some(false), _) => Payload::Negated(fields),
            (None, Some((_, code))) if matches!(variant.fields, Fields::Unit) => {
                Payload::Unit(code)
            }
            (None, Some((_, code))) => Payload::Fields(code, fields),
            (None, None) => {
                let message = format!(
                    "each variant needs its code, so that reordering them cannot change a file; write `{} = 1`",
                    variant.ident
                );
                return Err(Error::new_spanned(&variant.ident, message));
            }
        };
        variants.push((&variant.ident, payload));
    }
    Ok(variants)
}

/// The entity in each variant of an enum that is a choice of entities.
pub fn choice_variants(data: &DataEnum) -> Result<Vec<&Type>> {
    let misplaced = |key: &super::Key<'_>| {
        Err(key
            .error(format!("`{}` belongs on the variant's struct, not on the variant", key.name)))
    };
    let entities = data.variants.iter().map(|variant| {
        check_variant(&variant.attrs)?;
        each_key(&variant.attrs, misplaced)?;
        match &variant.fields {
            Fields::Unnamed(fields) if fields.unnamed.len() == 1 => each_key(&fields.unnamed[0].attrs, misplaced).map(|()| &fields.unnamed[0].ty),
            _ => {
                let message = format!("each variant must hold one entity, as in `{0}({0})`; for integer codes, derive `IgesParams` instead", variant.ident);
                Err(Error::new_spanned(&variant.ident, message))
            }
        }
    });
    entities.collect()
}
