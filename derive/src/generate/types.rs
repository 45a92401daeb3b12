//! The layout of a field's type, and the bounds that a generic type needs for it.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{DeriveInput, GenericArgument, Generics, PathArguments, Type, parse_quote};

use super::Context;
use crate::parse::{Derive, Field, Length, Role};

pub struct Bounds<'a> {
    input: &'a DeriveInput,
    predicates: Vec<TokenStream>,
}

impl<'a> Bounds<'a> {
    pub fn new(input: &'a DeriveInput) -> Self {
        Self { input, predicates: Vec::new() }
    }

    pub fn is_generic(&self, ty: &Type) -> bool {
        self.input
            .generics
            .type_params()
            .any(|parameter| mentions(ty.to_token_stream(), &parameter.ident))
    }

    /// A type that holds the deriving type itself gets no bound, which would never resolve.
    pub fn require(&mut self, ty: &Type, bound: &TokenStream) {
        if self.is_generic(ty) && !mentions(ty.to_token_stream(), &self.input.ident) {
            self.predicates.push(quote!(#ty: #bound));
        }
    }

    pub fn generics(&self) -> Generics {
        let mut generics = self.input.generics.clone();
        for predicate in &self.predicates {
            generics.make_where_clause().predicates.push(parse_quote!(#predicate));
        }
        generics
    }
}

fn mentions(tokens: TokenStream, name: &Ident) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == *name,
        TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}

/// An expression of type `&'static Layout`.
pub fn layout(context: &mut Context<'_>, field: &Field<'_>) -> TokenStream {
    let ty = field.ty;
    let by_role = field.role.as_ref().map(|role| {
        let suits = match role.value {
            Role::Skip => None,
            Role::Form | Role::Level | Role::Subscript => Some("IntegerField"),
            Role::Color => Some("ColorField"),
            Role::Label | Role::Name => Some("StringField"),
            Role::Transform | Role::Structure => Some("EntityField"),
            Role::Property => Some("PropertyField"),
            Role::Directory => Some("DirectoryField"),
        };
        suits.map(|suits| (suits, role.span))
    });
    let by_length = field.length.as_ref().map(|length| match length.value {
        Length::Given(_) | Length::Rest => ("ListField", length.span),
        Length::Grid(_) | Length::Jagged(_) => ("RowsField", length.span),
    });
    match by_role {
        Some(None) => quote!(&__iges::Layout::Unit),
        _ if field.serde.with && field.plain => unknown(),
        _ if field.plain => plain(ty),
        Some(Some((suits, span))) => required(context, ty, suits, "LAYOUT", span),
        None if context.derive == Derive::Model => {
            context.bounds.require(ty, &quote!(::iges::IgesModel));
            quote_spanned!(ty.span()=> <#ty as ::iges::IgesModel>::IGES_FILE)
        }
        None => {
            context.bounds.require(ty, &quote!(::iges::IgesParams));
            let layout = quote_spanned!(ty.span()=> <#ty as ::iges::IgesParams>::IGES_LAYOUT);
            match by_length.map(|(suits, span)| required(context, ty, suits, "CHECK", span)) {
                Some(check) => quote!({ let () = #check; #layout }),
                None => layout,
            }
        }
    }
}

/// The layout of whatever serde visits, where the field's type does not say what that is.
pub fn unknown() -> TokenStream {
    quote!(&__iges::Layout::Plain(__iges::Plain::With))
}

/// As [`suited`], with the bound that a generic type needs for it.
fn required(
    context: &mut Context<'_>,
    ty: &Type,
    suits: &str,
    item: &str,
    span: Span,
) -> TokenStream {
    let name = Ident::new(suits, Span::call_site());
    context.bounds.require(ty, &quote!(__iges::fields::#name));
    suited(ty, suits, item, span)
}

/// The constant `item` of the trait `suits`. If `ty` lacks that trait, the error is at `span`.
pub fn suited(ty: &Type, suits: &str, item: &str, span: Span) -> TokenStream {
    let (suits, item) = (Ident::new(suits, span), Ident::new(item, span));
    let ty = relocated(ty.to_token_stream(), span);
    quote_spanned!(span=> <#ty as ::iges::__private::fields::#suits>::#item)
}

fn relocated(tokens: TokenStream, span: Span) -> TokenStream {
    let moved = |mut token: TokenTree| {
        let place = token.span().located_at(span);
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), relocated(group.stream(), span)).into();
        }
        token.set_span(place);
        token
    };
    tokens.into_iter().map(moved).collect()
}

/// The name and the one argument of a type such as `Vec<T>`.
fn wrapper(ty: &Type) -> Option<(String, &Type)> {
    let Type::Path(path) = ty else { return None };
    let last = path.path.segments.last()?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    match arguments.args.first()? {
        GenericArgument::Type(inner) if arguments.args.len() == 1 => {
            Some((last.ident.to_string(), inner))
        }
        _ => None,
    }
}

pub fn can_be_empty(ty: &Type) -> bool {
    wrapper(ty).is_some_and(|(name, _)| name == "Option" || name == "Vec")
}

/// The containers around a `plain` type are seen through, so that `len` and `None` work on them.
fn plain(ty: &Type) -> TokenStream {
    let around = |variant: TokenStream, inner: &Type| {
        let inner = plain(inner);
        quote!(const { &__iges::Layout::#variant(#inner) })
    };
    match (ty, wrapper(ty)) {
        (Type::Reference(reference), _) => plain(&reference.elem),
        (Type::Group(group), _) => plain(&group.elem),
        (Type::Slice(slice), _) => around(quote!(List), &slice.elem),
        (Type::Array(array), _) => {
            let (inner, count) = (plain(&array.elem), &array.len);
            quote!(const { &__iges::Layout::Array(#inner, #count) })
        }
        (_, Some((name, inner))) if name == "Vec" => around(quote!(List), inner),
        (_, Some((name, inner))) if name == "Option" => around(quote!(Option), inner),
        (_, Some((name, inner))) if name == "Box" => plain(inner),
        _ => {
            let fallback = fallback(ty);
            let try_reading = quote!(|trial| (&__iges::Probe::<#ty>::NEW).iges_try_reading(trial));
            let plain =
                quote!(__iges::Plain::Type { default: #fallback, try_reading: #try_reading });
            quote!(const { &__iges::Layout::Plain(#plain) })
        }
    }
}

/// A function that gives the default of `ty`, if it has one.
pub fn fallback(ty: &Type) -> TokenStream {
    quote!(|| (&__iges::Probe::<#ty>::NEW).iges_default())
}

/// A function that gives the parameters of that default.
pub fn written_default(ty: &Type) -> TokenStream {
    quote!(|layout| (&__iges::Probe::<#ty>::NEW).iges_written_default(layout))
}
