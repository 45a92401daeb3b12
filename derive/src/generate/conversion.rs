//! The items of an `IgesEntity` impl for a type with `into` or `from`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Error, Result, Type};

use super::visit::Visits;
use super::{Context, EntityItems, some};

pub fn items(context: &mut Context<'_>, input: &DeriveInput) -> Result<EntityItems> {
    refuse_inner_attributes(&input.data)?;

    let none = quote!(::core::option::Option::None);
    let mut visits = Visits::default();
    let mut into = none.clone();
    let mut from = none;

    if let Some(target) = context.container.into.clone() {
        into = some(quote_spanned!(target.span()=> __iges::writes_as::<#target>()));
        visits.convert = convert_statement(&target);
        require_target(context, &target, &quote!(__iges::Serialize));
        context.bounds.require_if_generic(quote! {
            #target: for<'__a> ::core::convert::TryFrom<&'__a Self, Error: __iges::UserError>
        });
    }
    if let Some(source) = context.container.from.clone() {
        // A type that can be serialized can be its own placeholder.
        let flatten = quote!(|value| (&__iges::Probe::<Self>::NEW).iges_flatten(value));
        from = some(quote_spanned!(source.span()=> __iges::reads_from::<#source, Self>(#flatten)));
        visits.fill = quote!(__values.fill(self););
        require_target(context, &source, &quote!(__iges::DeserializeOwned));
        context.bounds.require_if_generic(quote! {
            Self: ::core::convert::TryFrom<#source, Error: __iges::UserError>
                + __iges::DeserializeOwned + ::core::marker::Send + ::core::marker::Sync + 'static
        });
    }

    let conversion = quote!(const { &__iges::Conversion { into: #into, from: #from } });
    let makeup = quote!(__iges::Makeup::Converted(#conversion));
    let kind = context.kind(&makeup, &visits);
    Ok(EntityItems { kind, accepts: None, visits })
}

fn convert_statement(target: &Type) -> TokenStream {
    // An error is shown at the target, but these two names must resolve as the method's own.
    let span = Span::call_site().located_at(target.span());
    let [this, values] = ["self", "__values"].map(|name| Ident::new(name, span));
    quote_spanned! {target.span()=>
        #values.push(<#target as ::core::convert::TryFrom<&Self>>::try_from(#this));
    }
}

/// Adds the bounds of the entity that a generic type is converted to or from.
fn require_target(context: &mut Context<'_>, target: &Type, serde_trait: &TokenStream) {
    let bound = quote! {
        ::iges::IgesEntity + #serde_trait + ::core::marker::Send + ::core::marker::Sync + 'static
    };
    context.bounds.require(target, &bound);
}

/// The conversion alone decides what is written, so an attribute inside the type would do nothing.
fn refuse_inner_attributes(data: &Data) -> Result<()> {
    let mut attributes: Vec<&Attribute> = Vec::new();
    match data {
        Data::Struct(data) => attributes.extend(data.fields.iter().flat_map(|field| &field.attrs)),
        Data::Enum(data) => {
            for variant in &data.variants {
                attributes.extend(&variant.attrs);
                attributes.extend(variant.fields.iter().flat_map(|field| &field.attrs));
            }
        }
        Data::Union(_) => {}
    }

    match attributes.iter().find(|attribute| attribute.path().is_ident("iges")) {
        Some(attribute) => Err(Error::new_spanned(
            &attribute.meta,
            "with `into` or `from`, only your conversion sees the fields; use this field there, \
             and remove the attribute",
        )),
        None => Ok(()),
    }
}
