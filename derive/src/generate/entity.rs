//! The items of an `IgesEntity` impl for a struct with `entity = ...`, or a choice of entities.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{DataEnum, DataStruct, Error, Result, Type};

use super::group::group;
use super::rule::{RuleCompiler, Stage};
use super::visit::Visits;
use super::{Context, EntityItems, some};
use crate::parse::{Container, FieldList, Form, Role, choice_variants};

/// The items for a struct that is laid out as one entity.
pub fn struct_items(context: &mut Context<'_>, data: &DataStruct) -> Result<EntityItems> {
    let list = FieldList::parse(&data.fields, context.derive)?;
    let Forms { ranges, rule: form_rule } = Forms::resolve(context, &list)?;
    if let Some(span) = context.container.ignore_transform
        && list.role_span(Role::Transform).is_some()
    {
        return Err(Error::new(
            span,
            "a field holds the transform, so it is not ignored; remove `ignore_transform`",
        ));
    }
    let group = group(context, &list)?;

    let name = &context.name;
    let Container { entity: entity_type, title, line_font, .. } = &context.container;
    let ignores_transform = context.container.ignore_transform.is_some();
    let status = status_members(&context.container);
    let (first_forms, last_forms): (Vec<i32>, Vec<i32>) = ranges.into_iter().unzip();

    let layout = quote! {
        __iges::EntityLayout {
            name: #name,
            title: #title,
            entity_type: ::core::option::Option::Some(#entity_type),
            forms: &[#((#first_forms, #last_forms)),*],
            form: __iges::FormRule::#form_rule,
            group: #group,
            line_font: #line_font,
            ignores_transform: #ignores_transform,
            #(#status,)*
            ..__iges::EntityLayout::BASE
        }
    };
    let accepts = quote! {
        entity_type == #entity_type && (#(form >= #first_forms && form <= #last_forms)||*)
    };

    let visits = context.visits_of(&list).nested();
    let kind = context.kind(&quote!(__iges::Makeup::One(const { &#layout })), &visits);
    Ok(EntityItems { kind, accepts: Some(accepts), visits })
}

/// The members of `EntityLayout` for the status values that the attributes fix.
fn status_members(container: &Container) -> Vec<TokenStream> {
    let mut members = Vec::new();
    if let Some(variant) = &container.subordinate {
        let value = some(quote!(::iges::Subordinate::#variant));
        members.push(quote!(subordinate: #value));
    }
    if let Some(variant) = &container.usage {
        let value = some(quote!(::iges::Usage::#variant));
        members.push(quote!(usage: #value));
    }
    if let Some(variant) = &container.hierarchy {
        let value = some(quote!(::iges::Hierarchy::#variant));
        members.push(quote!(hierarchy: #value));
    }
    members
}

/// The forms that an entity accepts, and how the one to write is chosen.
struct Forms {
    /// Inclusive ranges.
    ranges: Vec<(i32, i32)>,
    /// A variant of the library's `FormRule`, without the path before it.
    rule: TokenStream,
}

impl Forms {
    /// Combines the struct's `form` and `forms` with any field that is marked `form`.
    fn resolve(context: &Context<'_>, list: &FieldList<'_>) -> Result<Self> {
        let form_field = list.role_span(Role::Form);
        let form = context.container.form.as_ref();

        let Some(forms) = &context.container.forms else {
            if let Some(span) = form_field {
                return Err(Error::new(
                    span,
                    "a `form` field needs the forms that it may hold; put `forms = 0..=5` on the \
                     struct, in place of any `form`",
                ));
            }
            let number = match form.map(|form| &form.value) {
                Some(Form::Fixed(number)) => *number,
                _ => 0,
            };
            return Ok(Self { ranges: vec![(number, number)], rule: quote!(Fixed(#number)) });
        };

        let rule = match (form, form_field) {
            (None, Some(_)) => quote!(Field),
            (None, None) => {
                return Err(Error::new(
                    forms.span,
                    "`forms` needs a field to choose among them; mark an integer field \
                     `#[iges(form)]`",
                ));
            }
            (Some(form), _) => {
                // Parsing has refused a fixed `form` beside `forms`, so only a field can conflict.
                let (Form::Derived(formula), None) = (&form.value, form_field) else {
                    return Err(Error::new(
                        form.span,
                        "a field is marked `form`, so the form is not worked out; remove one of \
                         the two",
                    ));
                };
                let rule = RuleCompiler::new(context, list, Stage::Form).rule(formula)?;
                quote!(Derived(#rule))
            }
        };
        Ok(Self { ranges: forms.value.clone(), rule })
    }
}

/// The items for an enum, which is a choice of entities.
pub fn enum_items(context: &mut Context<'_>, data: &DataEnum) -> Result<EntityItems> {
    let entities = choice_variants(data)?;
    for entity in &entities {
        context.bounds.require(entity, &quote!(::iges::IgesEntity));
    }

    let variants = data.variants.iter().map(|variant| &variant.ident);
    let visits = Visits::of_choice(variants.zip(entities.iter().copied()));
    let kind = context.kind(&choice(&entities), &visits);
    Ok(EntityItems { kind, accepts: None, visits })
}

/// The `Makeup` of a choice between these entities, which are tried in order.
pub fn choice(entities: &[&Type]) -> TokenStream {
    let indexes = 0..entities.len();
    let layouts = entities
        .iter()
        .map(|ty| quote_spanned!(ty.span()=> <#ty as ::iges::IgesParams>::IGES_LAYOUT));

    // The closure's parameters have underscores because a choice with no variants does not use
    // them.
    quote! {
        __iges::Makeup::Choice {
            select: |_entity_type, _form| {
                #(if <#entities as ::iges::IgesEntity>::iges_accepts(_entity_type, _form) {
                    return ::core::option::Option::Some(#indexes);
                })*
                ::core::option::Option::None
            },
            variants: &[#(#layouts),*],
        }
    }
}
