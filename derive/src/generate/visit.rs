//! The typed walks that reach the values with `into` or `from` inside a value.
//!
//! serde shows a serializer only fields, never the value that has them. So each derive emits two
//! methods that pass over the same fields as serde, in the same order: one converts before writing,
//! and one fills in after reading. `src/layout/conversion.rs` in `iges` explains both.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Member, Type};

use super::types::FieldTrait;
use crate::parse::{Derive, Field, FieldList};

/// The names of the types that hold no entity, and of the containers that only pass a walk on.
const PLAIN_NAMES: [&str; 19] = [
    "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "isize", "u8", "u16", "u32", "u64",
    "usize", "str", "String", "Vec", "Option", "Box",
];

/// The bodies of the two walks. Either is empty if it has nothing to visit.
#[derive(Default)]
pub struct Visits {
    pub convert: TokenStream,
    pub fill: TokenStream,
}

/// Which trait the walks are methods of.
#[derive(Clone, Copy)]
pub enum Owner {
    Params,
    Model,
    /// It only forwards to those of `Params`.
    Entity,
}

impl Owner {
    fn method_names(self) -> [Ident; 2] {
        let suffix = match self {
            Self::Params => "",
            Self::Model => "_file",
            Self::Entity => "_entity",
        };
        [format_ident!("iges_convert{suffix}"), format_ident!("iges_fill{suffix}")]
    }

    /// The paths of the two methods for `ty`. They have the type's span, so that a type without the
    /// trait gets the same error as for its layout, which the compiler then shows once.
    fn method_paths(self, ty: &Type) -> [TokenStream; 2] {
        self.method_names().map(|mut method| {
            method.set_span(method.span().located_at(ty.span()));
            match self {
                Self::Params => quote_spanned!(ty.span()=> <#ty as ::iges::IgesParams>::#method),
                Self::Model => quote_spanned!(ty.span()=> <#ty as ::iges::IgesModel>::#method),
                Self::Entity => quote_spanned!(ty.span()=> <#ty as ::iges::IgesEntity>::#method),
            }
        })
    }
}

impl Visits {
    /// The walks over the fields of a struct.
    pub fn of_struct(list: &FieldList<'_>, derive: Derive) -> Self {
        let mut visits = Self::default();
        visits.add_fields(&quote!(Self), list, derive);
        visits
    }

    /// Adds the walks over the fields of the struct or variant at `path`.
    pub fn add_fields(&mut self, path: &TokenStream, list: &FieldList<'_>, derive: Derive) {
        for field in &list.fields {
            let Some([convert, fill]) = field_methods(field, derive) else { continue };

            if !field.serde.skip_serializing {
                let mut call = quote!(#convert(__field, __values););
                if let Some(is_skipped) = &field.serde.skip_predicate {
                    call = quote!(if !#is_skipped(__field) { #call });
                }
                self.convert.extend(with_field(path, &field.member, &call));
            }
            if !field.serde.skip_deserializing {
                let call = quote!(#fill(__field, __values););
                self.fill.extend(with_field(path, &field.member, &call));
            }
        }
    }

    /// The walks over an enum whose variants each hold one entity.
    pub fn of_choice<'a>(variants: impl Iterator<Item = (&'a Ident, &'a Type)>) -> Self {
        let mut visits = Self::default();
        let mut convert_arms = TokenStream::new();
        let mut fill_arms = TokenStream::new();

        for (variant, ty) in variants {
            let [convert, fill] = Owner::Entity.method_paths(ty);
            convert_arms.extend(quote!(Self::#variant(__field) => #convert(__field, __values),));
            fill_arms.extend(quote!(Self::#variant(__field) => #fill(__field, __values),));
        }
        if !convert_arms.is_empty() {
            visits.convert = quote!(match self { #convert_arms });
            visits.fill = quote!(match self { #fill_arms });
        }
        visits
    }

    /// Makes the first walk count as one level of nesting, which the library limits.
    pub fn nested(mut self) -> Self {
        if !self.convert.is_empty() {
            let body = self.convert;
            self.convert = quote!(__values.nested(|__values| { #body }););
        }
        self
    }

    /// The walks of `IgesModel` for an entity, which call those of `IgesParams`.
    pub fn forwarded(&self) -> Self {
        let mut forwarded = Self::default();
        if !self.convert.is_empty() {
            forwarded.convert = quote!(::iges::IgesParams::iges_convert(self, __values););
        }
        if !self.fill.is_empty() {
            forwarded.fill = quote!(::iges::IgesParams::iges_fill(self, __values););
        }
        forwarded
    }

    /// The methods. One with nothing to visit is left to the trait's default.
    pub fn methods(&self, owner: Owner) -> TokenStream {
        let Self { convert, fill } = self;
        let [convert_name, fill_name] = owner.method_names();

        let mut methods = TokenStream::new();
        if !convert.is_empty() {
            methods.extend(quote! {
                #[inline]
                fn #convert_name(&self, __values: &mut __iges::Outgoing) { #convert }
            });
        }
        if !fill.is_empty() {
            methods.extend(quote! {
                #[inline]
                fn #fill_name(&mut self, __values: &mut __iges::Incoming) { #fill }
            });
        }
        methods
    }
}

/// Runs `call` with `__field` bound to a field, if `self` is the struct or variant at `path`.
fn with_field(path: &TokenStream, member: &Member, call: &TokenStream) -> TokenStream {
    quote!(if let #path { #member: __field, .. } = self { #call })
}

/// The paths of the two methods for a field, unless it cannot hold an entity.
fn field_methods(field: &Field<'_>, derive: Derive) -> Option<[TokenStream; 2]> {
    // The functions of a `with` may visit other values, or in another order.
    if field.is_plain || field.serde.with || holds_no_entity(field.ty.to_token_stream()) {
        return None;
    }

    match (&field.role, derive) {
        (Some(role), _) => {
            let field_trait = FieldTrait::for_entity_role(role.value)?;
            Some(["convert", "fill"].map(|name| field_trait.item(name, field.ty, role.span)))
        }
        (None, Derive::Geometry) => None,
        (None, Derive::Model | Derive::Group) => Some(Owner::Model.method_paths(field.ty)),
        (None, Derive::Entity | Derive::Params) => Some(Owner::Params.method_paths(field.ty)),
    }
}

/// Whether a type is made only of numbers, strings and `Ref`s. This goes by names, and only saves
/// the compiler work: the walk of any other type without entities does nothing.
fn holds_no_entity(ty: TokenStream) -> bool {
    for token in ty {
        match token {
            // Outside a tuple, nothing but the target and closing brackets can follow a `Ref`.
            TokenTree::Ident(name) if name == "Ref" => return true,
            TokenTree::Ident(name) if !PLAIN_NAMES.iter().any(|plain| name == plain) => {
                return false;
            }
            TokenTree::Group(group) if !holds_no_entity_in_each_part(group.stream()) => {
                return false;
            }
            _ => {}
        }
    }
    true
}

/// As [`holds_no_entity`], for each part of a tuple or an array type.
fn holds_no_entity_in_each_part(tokens: TokenStream) -> bool {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let is_comma =
        |token: &TokenTree| matches!(token, TokenTree::Punct(mark) if mark.as_char() == ',');
    tokens.split(is_comma).all(|part| holds_no_entity(part.iter().cloned().collect()))
}
