//! Turns a type and its parsed attributes into trait impls that hold its static layout.
//!
//! In the generated code, `__iges` is `::iges::__private`.

mod bounds;
mod conversion;
mod entity;
mod group;
mod rule;
mod shape;
mod source_text;
mod types;
mod visit;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Data, DataEnum, DataStruct, DeriveInput, Error, Generics, Result};

use crate::parse::{Container, Derive, Field, FieldList, Payload, SerdeContainer, code_variants};
use bounds::Bounds;
use visit::{Owner, Visits};

/// What is known of the type as a whole, while the layouts of its fields are generated.
struct Context<'a> {
    derive: Derive,
    /// The type's name, without any `r#`.
    name: String,
    container: Container,
    serde: SerdeContainer,
    bounds: Bounds<'a>,
    /// Whether the struct is `repr(packed)`, so that its fields cannot be borrowed.
    is_packed: bool,
}

impl Context<'_> {
    /// The typed walks over the fields of this struct.
    fn visits_of(&self, list: &FieldList<'_>) -> Visits {
        if self.is_packed { Visits::default() } else { Visits::of_struct(list, self.derive) }
    }

    /// The `Kind` of this entity.
    fn kind(&self, makeup: &TokenStream, visits: &Visits) -> TokenStream {
        // Only a type without generics is known to be `'static`, and so to be `Any`.
        let fill = if visits.fill.is_empty() || self.bounds.has_generics() {
            quote!(::core::option::Option::None)
        } else {
            some(quote!(__iges::fill_any::<Self>))
        };
        let name = &self.name;
        quote!(__iges::Kind { name: #name, makeup: #makeup, fill: #fill })
    }
}

/// The traits to implement for a type, with their contents.
enum Impls {
    /// An entity. It can also be a field or a whole file.
    Entity(EntityItems),
    /// A struct of parameters.
    Group(Described),
    /// An enum of codes. It can also be wherever an attribute needs an integer.
    Code(Described),
    /// A whole file.
    Model(Described),
}

/// What the impls of an entity are made from.
struct EntityItems {
    /// An expression of type `Kind`.
    kind: TokenStream,
    /// A quick test of `entity_type` and `form`, if there is one that need not ask the kind.
    accepts: Option<TokenStream>,
    visits: Visits,
}

/// What the impl of `IgesParams` or `IgesModel` is made from.
struct Described {
    layout: TokenStream,
    visits: Visits,
}

/// The whole output of a derive.
pub fn impls(input: &DeriveInput, derive: Derive) -> Result<TokenStream> {
    let container = Container::parse(input, derive)?;
    // serde never shows a converted type to our format, so it may have any of serde's attributes.
    let serde = if container.is_converted() {
        SerdeContainer::default()
    } else {
        SerdeContainer::parse(&input.attrs)?
    };
    let mut context = Context {
        derive,
        name: input.ident.unraw().to_string(),
        container,
        serde,
        bounds: Bounds::new(input),
        is_packed: is_packed(input),
    };

    let refuse = |message: &str| Err(Error::new_spanned(&input.ident, message));
    let impls = match (derive, &input.data) {
        (_, Data::Union(_)) => {
            return refuse("a union cannot be written as IGES; use a struct or an enum");
        }
        (Derive::Params, Data::Struct(data)) => Impls::Group(describe_struct(&mut context, data)?),
        (Derive::Params, Data::Enum(data)) => Impls::Code(describe_code(&mut context, data)?),
        (Derive::Model, Data::Struct(data)) => Impls::Model(describe_struct(&mut context, data)?),
        (Derive::Model, Data::Enum(_)) => {
            return refuse(
                "a model must be a struct; for a choice of entities, derive `IgesEntity` on the enum",
            );
        }
        _ if context.container.is_converted() => {
            Impls::Entity(conversion::items(&mut context, input)?)
        }
        (_, Data::Struct(data)) => Impls::Entity(struct_items(&mut context, data, &input.ident)?),
        (_, Data::Enum(data)) => Impls::Entity(entity::enum_items(&mut context, data)?),
    };

    Ok(Target { name: &input.ident, generics: &context.bounds.generics() }.implement(impls))
}

fn is_packed(input: &DeriveInput) -> bool {
    let mut reprs = input.attrs.iter().filter(|attr| attr.path().is_ident("repr"));
    reprs.any(|attr| attr.to_token_stream().to_string().contains("packed"))
}

/// The items for a struct with `entity = ...` or `shape = ...`.
fn struct_items(context: &mut Context<'_>, data: &DataStruct, name: &Ident) -> Result<EntityItems> {
    if let Some(span) = context.serde.transparent {
        return Err(Error::new(
            span,
            "an entity is a record of its own, so it cannot be transparent; remove `transparent`",
        ));
    }

    match context.container.shape.clone() {
        Some(shape) => shape::items(context, data, &shape, name),
        None => entity::struct_items(context, data),
    }
}

/// The output after an error: that error, and stub impls so that no use of the type adds another.
pub fn error_with_stubs(input: &DeriveInput, derive: Derive, error: &Error) -> TokenStream {
    let unit = Described { layout: quote!(&__iges::Layout::Unit), visits: Visits::default() };
    let stubs = match derive {
        // A code can be used wherever a group can, so this serves for both.
        Derive::Params => Impls::Code(unit),
        Derive::Model => Impls::Model(unit),
        Derive::Entity | Derive::Geometry | Derive::Group => {
            let makeup = entity::choice(&[]);
            let kind = quote! {
                __iges::Kind { name: "", makeup: #makeup, fill: ::core::option::Option::None }
            };
            Impls::Entity(EntityItems { kind, accepts: None, visits: Visits::default() })
        }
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
            Impls::Entity(items) => self.entity_impls(items),
            Impls::Group(group) => vec![self.params_impl(&group)],
            Impls::Code(code) => vec![
                self.params_impl(&code),
                self.field_trait_impl(quote!(__iges::fields::IntegerField)),
                self.field_trait_impl(quote!(__iges::fields::LevelField)),
            ],
            Impls::Model(model) => vec![self.model_impl(&model)],
        };

        // The traits are imported for the method calls on `Probe`.
        quote! {
            #[allow(unused_imports, unused_qualifications, irrefutable_let_patterns, clippy::all)]
            const _: () = {
                use ::iges::__private as __iges;
                use __iges::{HasDefault as _, HasWrittenDefault as _, NoDefault as _, NoWrittenDefault as _};
                use __iges::{HasRoundTrip as _, HasSerialize as _, NoRoundTrip as _, NoSerialize as _};
                #(#impls)*
            };
        }
    }

    fn entity_impls(&self, EntityItems { kind, accepts, visits }: EntityItems) -> Vec<TokenStream> {
        let accepts = accepts.unwrap_or_else(|| {
            quote!(<Self as ::iges::IgesEntity>::iges_kind().accepts(entity_type, form))
        });
        let items = quote! {
            fn iges_kind() -> &'static __iges::Kind {
                const { &#kind }
            }

            #[inline]
            fn iges_accepts(entity_type: i32, form: i32) -> bool {
                #accepts
            }
        };

        let layout = quote!(&__iges::Layout::Owned(<Self as ::iges::IgesEntity>::iges_kind));
        let as_file = Described { layout: layout.clone(), visits: visits.forwarded() };
        vec![
            self.params_impl(&Described { layout, visits }),
            self.trait_impl(quote!(::iges::IgesEntity), items),
            self.model_impl(&as_file),
            self.field_trait_impl(quote!(__iges::fields::EntityField)),
        ]
    }

    fn params_impl(&self, Described { layout, visits }: &Described) -> TokenStream {
        let methods = visits.methods(Owner::Params);
        let items = quote!(const IGES_LAYOUT: &'static __iges::Layout = #layout; #methods);
        self.trait_impl(quote!(::iges::IgesParams), items)
    }

    fn model_impl(&self, Described { layout, visits }: &Described) -> TokenStream {
        let methods = visits.methods(Owner::Model);
        let items = quote!(const IGES_FILE: &'static __iges::Layout = #layout; #methods);
        self.trait_impl(quote!(::iges::IgesModel), items)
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

/// Describes a struct that is not an entity.
fn describe_struct(context: &mut Context<'_>, data: &DataStruct) -> Result<Described> {
    let list = FieldList::parse(&data.fields, context.derive)?;
    let visits = context.visits_of(&list);

    // serde visits only the field of a transparent struct, so the struct has that field's layout.
    if let Some(span) = context.serde.transparent {
        return match &list.fields[..] {
            [field] if can_be_transparent(field) => {
                Ok(Described { layout: types::field_layout(context, field), visits })
            }
            _ => Err(Error::new(
                span,
                "a transparent struct is only its field, which then takes no attribute but \
                 `plain`; remove `transparent`",
            )),
        };
    }

    let group = group::group(context, &list)?;
    Ok(Described { layout: quote!(&__iges::Layout::Group(#group)), visits })
}

fn can_be_transparent(field: &Field<'_>) -> bool {
    field.role.is_none()
        && field.level.is_none()
        && field.first_parameter_key.as_ref().is_none_or(|key| key.value == "plain")
}

/// Describes an enum that is written as an integer code.
fn describe_code(context: &mut Context<'_>, data: &DataEnum) -> Result<Described> {
    let mut variants = Vec::new();
    let mut visits = Visits::default();
    for variant in code_variants(data)? {
        if let Payload::Fields(_, list) | Payload::Other(list) | Payload::Negated(list) =
            &variant.payload
        {
            let ident = variant.ident;
            visits.add_fields(&quote!(Self::#ident), list, Derive::Params);
        }

        let name = variant.ident.unraw().to_string();
        let payload = variant_payload(context, &variant.payload)?;
        variants.push(quote!(__iges::Variant { name: #name, payload: __iges::Payload::#payload }));
    }

    let name = &context.name;
    let layout = quote! {
        &__iges::Layout::Code(const { &__iges::Code { name: #name, variants: &[#(#variants),*] } })
    };
    Ok(Described { layout, visits })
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
