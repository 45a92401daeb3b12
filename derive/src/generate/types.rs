//! The `Layout` of a field's type, and the checks that the type suits the field's attributes.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{GenericArgument, PathArguments, Type};

use super::Context;
use crate::parse::{Derive, Field, Length, Role};

/// An expression of type `&'static Layout`. It also adds the bounds that a generic type needs for
/// it.
pub fn field_layout(context: &mut Context<'_>, field: &Field<'_>) -> TokenStream {
    let ty = field.ty;
    if field.has_role(Role::Skip) {
        return quote!(&__iges::Layout::Unit);
    }
    if field.is_plain {
        return if field.serde.with { opaque_layout() } else { plain_layout(ty) };
    }

    if let Some(role) = &field.role
        && let Some(field_trait) = FieldTrait::for_role(role.value)
    {
        field_trait.add_bound(context, ty);
        return field_trait.item("LAYOUT", ty, role.span);
    }
    if matches!(context.derive, Derive::Model | Derive::Group) {
        context.bounds.require(ty, &quote!(::iges::IgesModel));
        return quote_spanned!(ty.span()=> <#ty as ::iges::IgesModel>::IGES_FILE);
    }

    context.bounds.require(ty, &quote!(::iges::IgesParams));
    let layout = quote_spanned!(ty.span()=> <#ty as ::iges::IgesParams>::IGES_LAYOUT);
    let Some(length) = &field.length else { return layout };

    let field_trait = FieldTrait::for_length(&length.value);
    field_trait.add_bound(context, ty);
    let check = field_trait.check(ty, length.span);
    quote!({ #check #layout })
}

/// The name of a trait in `__private::fields`, which the types that suit some attribute implement.
#[derive(Clone, Copy)]
pub struct FieldTrait(&'static str);

impl FieldTrait {
    pub const INTEGER: Self = Self("IntegerField");
    /// The types that have a `.len()` in a rule.
    pub const SIZED: Self = Self("SizedField");

    /// Returns `None` for a skipped field, which may have any type.
    fn for_role(role: Role) -> Option<Self> {
        Some(match role {
            Role::Skip => return None,
            Role::Form | Role::Subscript => Self::INTEGER,
            Role::Level => Self("LevelField"),
            Role::Color => Self("ColorField"),
            Role::Label => Self("StringField"),
            Role::Name => Self("NameField"),
            Role::Transform => Self("TransformField"),
            Role::Structure => Self("EntityField"),
            Role::Property => Self("PropertyField"),
            Role::Directory => Self("DirectoryField"),
        })
    }

    /// The trait for a role whose field may hold an entity. It has the two typed walks.
    pub fn for_entity_role(role: Role) -> Option<Self> {
        Self::for_role(role)
            .filter(|_| matches!(role, Role::Transform | Role::Structure | Role::Property))
    }

    fn for_length(length: &Length) -> Self {
        match length {
            Length::Given(_) | Length::Rest => Self("ListField"),
            Length::Grid { .. } | Length::Jagged(_) => Self("RowsField"),
        }
    }

    fn add_bound(self, context: &mut Context<'_>, ty: &Type) {
        let name = Ident::new(self.0, Span::call_site());
        context.bounds.require(ty, &quote!(__iges::fields::#name));
    }

    /// A statement that does nothing, but is a compile error at `span` if `ty` lacks this trait.
    pub fn check(self, ty: &Type, span: Span) -> TokenStream {
        let constant = self.item("CHECK", ty, span);
        quote!(let () = #constant;)
    }

    /// `<ty as Trait>::item`. The compiler would report a missing impl at the type, so every
    /// token is moved to `span`, the attribute that asks for the trait.
    pub fn item(self, item: &str, ty: &Type, span: Span) -> TokenStream {
        let name = Ident::new(self.0, span);
        let item = Ident::new(item, span);
        let ty = relocate(ty.to_token_stream(), span);
        quote_spanned!(span=> <#ty as ::iges::__private::fields::#name>::#item)
    }
}

/// Makes `tokens` appear at `span` in messages, while their names resolve as before.
fn relocate(tokens: TokenStream, span: Span) -> TokenStream {
    let relocate_token = |mut token: TokenTree| {
        let new_span = token.span().located_at(span);
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), relocate(group.stream(), span)).into();
        }
        token.set_span(new_span);
        token
    };
    tokens.into_iter().map(relocate_token).collect()
}

/// The layout of whatever serde visits, where the field's type does not say what that is.
pub fn opaque_layout() -> TokenStream {
    quote!(&__iges::Layout::Plain(__iges::Plain::With))
}

/// The layout of a field that is marked `plain`. The usual containers keep their usual layouts, so
/// that `len` and `None` work on them, and only what they hold is `plain`.
fn plain_layout(ty: &Type) -> TokenStream {
    match ty {
        Type::Reference(reference) => return plain_layout(&reference.elem),
        Type::Group(group) => return plain_layout(&group.elem),
        Type::Slice(slice) => return plain_container(quote!(List), &slice.elem),
        Type::Array(array) => {
            let item = plain_layout(&array.elem);
            let count = &array.len;
            return quote!(const { &__iges::Layout::Array(#item, #count) });
        }
        _ => {}
    }

    match split_wrapper(ty) {
        Some((name, inner)) if name == "Vec" => plain_container(quote!(List), inner),
        Some((name, inner)) if name == "Option" => plain_container(quote!(Option), inner),
        Some((name, inner)) if name == "Box" => plain_layout(inner),
        _ => plain_leaf(ty),
    }
}

/// `Layout::variant` around the `plain` layout of `inner`.
fn plain_container(variant: TokenStream, inner: &Type) -> TokenStream {
    let inner = plain_layout(inner);
    quote!(const { &__iges::Layout::#variant(#inner) })
}

/// The layout of a `plain` type that is not one of the usual containers.
fn plain_leaf(ty: &Type) -> TokenStream {
    let default = default_fn(ty);
    let round_trip = quote!(|request| (&__iges::Probe::<#ty>::NEW).iges_round_trip(request));
    let plain = quote!(__iges::Plain::Type { default: #default, round_trip: #round_trip });
    quote!(const { &__iges::Layout::Plain(#plain) })
}

/// The name and the one argument of a type such as `Vec<T>`.
fn split_wrapper(ty: &Type) -> Option<(&Ident, &Type)> {
    let Type::Path(path) = ty else { return None };
    let last = path.path.segments.last()?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };

    match arguments.args.first()? {
        GenericArgument::Type(inner) if arguments.args.len() == 1 => Some((&last.ident, inner)),
        _ => None,
    }
}

/// This goes by the name, so it does not see through a type alias.
pub fn is_option_or_vec(ty: &Type) -> bool {
    split_wrapper(ty).is_some_and(|(name, _)| name == "Option" || name == "Vec")
}

/// A closure that returns the `Default` of `ty`, if it has one.
pub fn default_fn(ty: &Type) -> TokenStream {
    quote!(|| (&__iges::Probe::<#ty>::NEW).iges_default())
}

/// A closure that returns the parameters which that `Default` is written as.
pub fn written_default_fn(ty: &Type) -> TokenStream {
    quote!(|layout| (&__iges::Probe::<#ty>::NEW).iges_written_default(layout))
}
