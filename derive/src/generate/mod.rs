//! Turns a type and its parsed attributes into trait impls that hold its static layout.
//!
//! In the generated code, `__iges` is `::iges::__private`.

mod bounds;
mod entity;
mod group;
mod rule;
mod source_text;
mod types;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::{Data, DataEnum, DataStruct, DeriveInput, Error, Generics, Result};

use crate::parse::{Container, Derive, Field, FieldList, Payload, SerdeContainer, code_variants};
use bounds::Bounds;

/// What is known of the type as a whole, while the layouts of its fields are generated.
struct Context<'a> {
    derive: Derive,
    /// The type's name, without any `r#`.
    name: String,
    container: Container,
    serde: SerdeContainer,
    bounds: Bounds<'a>,
}

/// The traits to implement for a type, with their contents.
enum Impls {
    /// An entity, with the items of its `IgesEntity` impl. It can also be a field or a whole file.
    Entity(TokenStream),
    /// A struct of parameters, with its layout.
    Group(TokenStream),
    /// An enum of codes, with its layout. It can also be wherever an attribute needs an integer.
    Code(TokenStream),
    /// A whole file, with its layout.
    Model(TokenStream),
}

/// The whole output of a derive.
pub fn impls(input: &DeriveInput, derive: Derive) -> Result<TokenStream> {
    let mut context = Context {
        derive,
        name: input.ident.unraw().to_string(),
        container: Container::parse(input, derive)?,
        serde: SerdeContainer::parse(&input.attrs)?,
        bounds: Bounds::new(input),
    };

    let refuse = |message: &str| Err(Error::new_spanned(&input.ident, message));
    let impls = match (derive, &input.data) {
        (Derive::Entity, Data::Struct(data)) => {
            Impls::Entity(entity::struct_items(&mut context, data)?)
        }
        (Derive::Entity, Data::Enum(data)) => {
            Impls::Entity(entity::enum_items(&mut context, data)?)
        }
        (Derive::Params, Data::Struct(data)) => Impls::Group(struct_layout(&mut context, data)?),
        (Derive::Params, Data::Enum(data)) => Impls::Code(code_layout(&mut context, data)?),
        (Derive::Model, Data::Struct(data)) => Impls::Model(struct_layout(&mut context, data)?),
        (Derive::Model, Data::Enum(_)) => {
            return refuse(
                "a model must be a struct; for a choice of entities, derive `IgesEntity` on the enum",
            );
        }
        (_, Data::Union(_)) => {
            return refuse("a union cannot be written as IGES; use a struct or an enum");
        }
    };

    Ok(Target { name: &input.ident, generics: &context.bounds.generics() }.implement(impls))
}

/// The output after an error: that error, and stub impls so that no use of the type adds another.
pub fn error_with_stubs(input: &DeriveInput, derive: Derive, error: &Error) -> TokenStream {
    let unit = quote!(&__iges::Layout::Unit);
    let stubs = match derive {
        Derive::Entity => Impls::Entity(entity::choice_items(&input.ident.to_string(), &[])),
        // A code can be used wherever a group can, so this serves for both.
        Derive::Params => Impls::Code(unit),
        Derive::Model => Impls::Model(unit),
    };

    let error = error.to_compile_error();
    let stubs = Target { name: &input.ident, generics: &input.generics }.implement(stubs);
    quote!(#error #stubs)
}

/// The type that the impls are for.
struct Target<'a> {
    name: &'a Ident,
    generics: &'a Generics,
}

impl Target<'_> {
    /// All the impls, inside an unnamed constant that keeps their imports to themselves.
    fn implement(&self, impls: Impls) -> TokenStream {
        let impls = match impls {
            Impls::Entity(items) => {
                let layout =
                    quote!(&__iges::Layout::Owned(<Self as ::iges::IgesEntity>::iges_kind));
                vec![
                    self.params_impl(&layout),
                    self.trait_impl(quote!(::iges::IgesEntity), items),
                    self.model_impl(&layout),
                    self.field_trait_impl(quote!(__iges::fields::EntityField)),
                ]
            }
            Impls::Group(layout) => vec![self.params_impl(&layout)],
            Impls::Code(layout) => vec![
                self.params_impl(&layout),
                self.field_trait_impl(quote!(__iges::fields::IntegerField)),
            ],
            Impls::Model(layout) => vec![self.model_impl(&layout)],
        };

        // The traits are imported for the method calls on `Probe`.
        quote! {
            #[allow(unused_imports, unused_qualifications, clippy::all)]
            const _: () = {
                use ::iges::__private as __iges;
                use __iges::{HasDefault as _, HasWrittenDefault as _, NoDefault as _, NoWrittenDefault as _};
                use __iges::{HasRoundTrip as _, NoRoundTrip as _};
                #(#impls)*
            };
        }
    }

    fn params_impl(&self, layout: &TokenStream) -> TokenStream {
        let item = quote!(const IGES_LAYOUT: &'static __iges::Layout = #layout;);
        self.trait_impl(quote!(::iges::IgesParams), item)
    }

    fn model_impl(&self, layout: &TokenStream) -> TokenStream {
        let item = quote!(const IGES_FILE: &'static __iges::Layout = #layout;);
        self.trait_impl(quote!(::iges::IgesModel), item)
    }

    /// The impl of a trait in `__private::fields`, which lets a field of this type take an
    /// attribute.
    fn field_trait_impl(&self, path: TokenStream) -> TokenStream {
        let item = quote! {
            const LAYOUT: &'static __iges::Layout = <Self as ::iges::IgesParams>::IGES_LAYOUT;
        };
        let implemented = self.trait_impl(path, item);
        quote!(#[diagnostic::do_not_recommend] #implemented)
    }

    fn trait_impl(&self, path: TokenStream, items: TokenStream) -> TokenStream {
        let name = self.name;
        let (parameters, arguments, where_clause) = self.generics.split_for_impl();
        quote! {
            #[automatically_derived]
            impl #parameters #path for #name #arguments #where_clause { #items }
        }
    }
}

/// The `Layout` of a struct that is not an entity.
fn struct_layout(context: &mut Context<'_>, data: &DataStruct) -> Result<TokenStream> {
    let list = FieldList::parse(&data.fields, context.derive)?;

    // serde visits only the field of a transparent struct, so the struct has that field's layout.
    if let Some(span) = context.serde.transparent {
        return match &list.fields[..] {
            [field] if can_be_transparent(field) => Ok(types::field_layout(context, field)),
            _ => Err(Error::new(
                span,
                "a transparent struct is only its field, which then takes no attribute but \
                 `plain`; remove `transparent`",
            )),
        };
    }

    let group = group::group(context, &list)?;
    Ok(quote!(&__iges::Layout::Group(#group)))
}

fn can_be_transparent(field: &Field<'_>) -> bool {
    field.role.is_none()
        && field.level.is_none()
        && field.first_parameter_key.as_ref().is_none_or(|key| key.value == "plain")
}

/// The `Layout` of an enum that is written as an integer code.
fn code_layout(context: &mut Context<'_>, data: &DataEnum) -> Result<TokenStream> {
    let mut variants = Vec::new();
    for variant in code_variants(data)? {
        let name = variant.ident.unraw().to_string();
        let payload = variant_payload(context, &variant.payload)?;
        variants.push(quote!(__iges::Variant { name: #name, payload: __iges::Payload::#payload }));
    }

    let name = &context.name;
    Ok(quote! {
        &__iges::Layout::Code(const { &__iges::Code { name: #name, variants: &[#(#variants),*] } })
    })
}

/// A variant of the library's `Payload`, without the path before it.
fn variant_payload(context: &mut Context<'_>, payload: &Payload<'_>) -> Result<TokenStream> {
    Ok(match payload {
        Payload::Unit(code) => quote!(Unit((#code) as i64)),
        Payload::Fields(code, list) => {
            let group = group::group(context, list)?;
            quote!(Fields((#code) as i64, #group))
        }
        Payload::Other(list) => {
            let group = group::group(context, list)?;
            quote!(Other(#group))
        }
        Payload::Negated(list) => {
            let group = group::group(context, list)?;
            quote!(Negated(#group))
        }
    })
}

/// `Some(value)`, by a path that the user's names cannot shadow.
fn some(value: impl quote::ToTokens) -> TokenStream {
    quote!(::core::option::Option::Some(#value))
}
