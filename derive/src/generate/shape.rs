//! The items of an `IgesEntity` impl for a struct with `shape = ...`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{DataStruct, Error, Ident, Result};

use super::group::group;

use super::{Context, EntityItems};
use crate::parse::{Derive, Field, FieldList, KINDS, Role};

/// `shape` is the attribute's value, and `struct_name` the struct's name.
pub fn items(
    context: &mut Context<'_>,
    data: &DataStruct,
    shape: &Ident,
    struct_name: &Ident,
) -> Result<EntityItems> {
    let geometry = KINDS.iter().find(|kind| shape == kind.name);
    context.derive = if geometry.is_some() { Derive::Geometry } else { Derive::Group };

    let list = FieldList::parse(&data.fields, context.derive)?;
    if let Some(span) = list.role_span(Role::Form) {
        return Err(Error::new(span, "`shape` decides the form; remove this attribute"));
    }
    if let Some(geometry) = geometry {
        geometry.check_roles(&list, struct_name)?;
    }

    // The library has a layout for each kind, which lacks only the name and the fields.
    let base = format_ident!("{}", shape.to_string().to_uppercase());
    let group = group(context, &list)?;
    let name = &context.name;
    let layout =
        quote!(__iges::EntityLayout { name: #name, group: #group, ..__iges::shapes::#base });

    let visits = context.visits_of(&list).nested();
    let kind = context.kind(&quote!(__iges::Makeup::One(const { &#layout })), &visits);
    Ok(EntityItems { kind, accepts: None, visits })
}

/// The library's `Role` for a field of a `shape` that has no attribute to give it another.
pub fn role(context: &Context<'_>, field: &Field<'_>) -> Option<TokenStream> {
    match context.derive {
        Derive::Group => Some(quote!(__iges::Role::Member)),
        Derive::Geometry => {
            let is_surface = context.container.shape.as_ref()? == "nurbs_surface";
            let variant = match field.geometry_role()?.to_string().as_str() {
                "control_points" if is_surface => format_ident!("ControlGrid"),
                "weights" if is_surface => format_ident!("WeightGrid"),
                role => format_ident!("{}", upper_camel_case(role)),
            };
            Some(quote!(__iges::Role::Geometry(__iges::GeometryRole::#variant)))
        }
        Derive::Entity | Derive::Params | Derive::Model => None,
    }
}

fn upper_camel_case(snake_case: &str) -> String {
    let capitalize = |word: &str| word[..1].to_uppercase() + &word[1..];
    snake_case.split('_').map(capitalize).collect()
}
