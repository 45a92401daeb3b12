//! Parsed attributes to static layouts.

mod entity;
mod expr;
mod group;
mod types;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::{Data, DataEnum, DataStruct, DeriveInput, Error, Result};

use crate::parse::{Container, Derive, FieldList, Payload, SerdeContainer, code_variants};
use types::Bounds;

/// What the generators of one type share.
struct Context<'a> {
    derive: Derive,
    name: String,
    container: Container,
    serde: SerdeContainer,
    bounds: Bounds<'a>,
}

/// The items of each trait that a derive implements.
#[derive(Default)]
struct Impls {
    layout: Option<TokenStream>,
    entity: Option<TokenStream>,
    file: Option<TokenStream>,
    is_integer: bool,
}

pub fn impls(input: &DeriveInput, derive: Derive) -> Result<TokenStream> {
    let (container, serde) =
        (Container::parse(input, derive)?, SerdeContainer::parse(&input.attrs)?);
    let mut context = Context {
        derive,
        name: input.ident.unraw().to_string(),
        container,
        serde,
        bounds: Bounds::new(input),
    };
    let impls = match (derive, &input.data) {
        (Derive::Entity, Data::Struct(data)) => as_entity(entity::one(&mut context, data)?),
        (Derive::Entity, Data::Enum(data)) => as_entity(entity::choice(&mut context, data)?),
        (Derive::Params, Data::Struct(data)) => {
            Impls { layout: Some(struct_layout(&mut context, data)?), ..Impls::default() }
        }
        (Derive::Params, Data::Enum(data)) => Impls {
            layout: Some(code_layout(&mut context, data)?),
            is_integer: true,
            ..Impls::default()
        },
        (Derive::Model, Data::Struct(data)) => {
            Impls { file: Some(struct_layout(&mut context, data)?), ..Impls::default() }
        }
        (Derive::Model, Data::Enum(_)) => {
            return Err(Error::new_spanned(
                &input.ident,
                "a model must be a struct; for a choice of entities, derive `IgesEntity` on the enum",
            ));
        }
        (_, Data::Union(_)) => {
            return Err(Error::new_spanned(
                &input.ident,
                "a union cannot be written as IGES; use a struct or an enum",
            ));
        }
    };
    Ok(assemble(&input.ident, &context.bounds.generics(), impls))
}

/// The error, with empty impls so that no use of the type adds errors of its own.
pub fn failure(input: &DeriveInput, derive: Derive, error: &Error) -> TokenStream {
    let empty = Some(quote!(&__iges::Layout::Unit));
    let impls = match derive {
        Derive::Entity => as_entity(entity::choice_of(&input.ident.to_string(), &[], &[])),
        Derive::Params => Impls { layout: empty, is_integer: true, ..Impls::default() },
        Derive::Model => Impls { file: empty, ..Impls::default() },
    };
    let (error, impls) = (error.to_compile_error(), assemble(&input.ident, &input.generics, impls));
    quote!(#error #impls)
}

fn as_entity(items: TokenStream) -> Impls {
    let layout = quote!(&__iges::Layout::Owned(<Self as ::iges::IgesEntity>::iges_kind));
    Impls {
        layout: Some(layout.clone()),
        entity: Some(items),
        file: Some(layout),
        is_integer: false,
    }
}

fn assemble(name: &Ident, generics: &syn::Generics, impls: Impls) -> TokenStream {
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let implement = |path: TokenStream, items: TokenStream| quote!(#[automatically_derived] impl #parameters #path for #name #arguments #bounds { #items });
    let layout_type = quote!(&'static __iges::Layout);
    let suits = |path: TokenStream| {
        let implemented = implement(
            path,
            quote!(const LAYOUT: #layout_type = <Self as ::iges::IgesParams>::IGES_LAYOUT;),
        );
        quote!(#[diagnostic::do_not_recommend] #implemented)
    };
    let integer = impls.is_integer.then(|| suits(quote!(__iges::fields::IntegerField)));
    let transform = impls.entity.is_some().then(|| suits(quote!(__iges::fields::EntityField)));
    let params = impls.layout.map(|layout| {
        implement(quote!(::iges::IgesParams), quote!(const IGES_LAYOUT: #layout_type = #layout;))
    });
    let entity = impls.entity.map(|items| implement(quote!(::iges::IgesEntity), items));
    let model = impls.file.map(|layout| {
        implement(quote!(::iges::IgesModel), quote!(const IGES_FILE: #layout_type = #layout;))
    });
    quote! {
        #[allow(unused_imports, unused_qualifications, clippy::all)]
        const _: () = {
            use ::iges::__private as __iges;
            use __iges::{HasDefault as _, HasWrittenDefault as _, NoDefault as _, NoWrittenDefault as _};
            use __iges::{HasTrial as _, NoTrial as _};
            #params #entity #model #integer #transform
        };
    }
}

fn struct_layout(context: &mut Context<'_>, data: &DataStruct) -> Result<TokenStream> {
    let list = FieldList::parse(&data.fields, context.derive)?;
    if let Some(span) = context.serde.transparent {
        return match &list.fields[..] {
            [field]
                if field.role.is_none()
                    && field.level.is_none()
                    && field.parameter_key.as_ref().is_none_or(|key| key.value == "plain") =>
            {
                Ok(types::layout(context, field))
            }
            _ => Err(Error::new(
                span,
                "a transparent struct is only its field, which then takes no attribute but `plain`; remove `transparent`",
            )),
        };
    }
    let group = group::group(context, &list)?;
    Ok(quote!(&__iges::Layout::Group(#group)))
}

fn code_layout(context: &mut Context<'_>, data: &DataEnum) -> Result<TokenStream> {
    let mut variants = Vec::new();
    for (ident, payload) in code_variants(data)? {
        let mut group = |list: &FieldList<'_>| group::group(context, list);
        let payload = match &payload {
            Payload::Unit(code) => quote!(Unit((#code) as i64)),
            Payload::Fields(code, list) => {
                group(list).map(|group| quote!(Fields((#code) as i64, #group)))?
            }
            Payload::Other(list) => group(list).map(|group| quote!(Other(#group)))?,
            Payload::Negated(list) => group(list).map(|group| quote!(Negated(#group)))?,
        };
        let name = ident.unraw().to_string();
        variants.push(quote!(__iges::Variant { name: #name, payload: __iges::Payload::#payload }));
    }
    let name = &context.name;
    Ok(
        quote!(&__iges::Layout::Code(const { &__iges::Code { name: #name, variants: &[#(#variants),*] } })),
    )
}
