//! The items of an `IgesEntity` impl.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{DataEnum, DataStruct, Error, Result, Type};

use super::Context;
use super::expr::{Names, Stage};
use super::group::group;
use crate::parse::{At, FieldList, Form, Role, choice_variants};

pub fn one(context: &mut Context<'_>, data: &DataStruct) -> Result<TokenStream> {
    if let Some(span) = context.serde.transparent {
        return Err(Error::new(
            span,
            "an entity is a record of its own, so it cannot be transparent; remove `transparent`",
        ));
    }
    let list = FieldList::parse(&data.fields, context.derive)?;
    let (forms, form) = form_rule(context, &list)?;
    if let Some(span) =
        context.container.ignore_transform.filter(|_| list.with_role(Role::Transform).is_some())
    {
        return Err(Error::new(
            span,
            "a field holds the transform, so it is not ignored; remove `ignore_transform`",
        ));
    }
    let group = group(context, &list)?;
    let (name, container) = (&context.name, &context.container);
    let (number, title, line_font, ignores) = (
        container.entity,
        &container.title,
        container.line_font,
        container.ignore_transform.is_some(),
    );
    let fixed = [
        ("subordinate", "Subordinate", &container.subordinate),
        ("usage", "Usage", &container.usage),
        ("hierarchy", "Hierarchy", &container.hierarchy),
    ];
    let fixed = fixed.into_iter().filter_map(|(key, ty, value)| {
        let (key, ty, value) =
            (quote::format_ident!("{key}"), quote::format_ident!("{ty}"), value.as_ref()?);
        Some(quote!(#key: ::core::option::Option::Some(::iges::#ty::#value),))
    });
    let (firsts, lasts): (Vec<i32>, Vec<i32>) = forms.into_iter().unzip();
    Ok(quote! {
        fn iges_kind() -> &'static __iges::Kind {
            const {
                &__iges::Kind {
                    name: #name,
                    makeup: __iges::Makeup::One(const {
                        &__iges::EntityLayout {
                            name: #name,
                            title: #title,
                            entity_type: ::core::option::Option::Some(#number),
                            forms: &[#((#firsts, #lasts)),*],
                            form: __iges::FormRule::#form,
                            group: #group,
                            line_font: #line_font,
                            ignores_transform: #ignores,
                            #(#fixed)*
                            ..__iges::EntityLayout::BASE
                        }
                    }),
                }
            }
        }

        #[inline]
        fn iges_accepts(entity_type: i32, form: i32) -> bool {
            entity_type == #number && (#(form >= #firsts && form <= #lasts)||*)
        }
    })
}

/// The forms that the entity takes, and where the one to write comes from.
fn form_rule(
    context: &Context<'_>,
    list: &FieldList<'_>,
) -> Result<(Vec<(i32, i32)>, TokenStream)> {
    let field = list.with_role(Role::Form).and_then(|field| field.role.as_ref());
    let fixed = |form: i32| Ok((vec![(form, form)], quote!(Fixed(#form))));
    match (&context.container.forms, &context.container.form, field) {
        (None, _, Some(field)) => Err(Error::new(
            field.span,
            "a `form` field needs the forms that it may hold; put `forms = 0..=5` on the struct, in place of any `form`",
        )),
        (None, Some(At { value: Form::Fixed(form), .. }), None) => fixed(*form),
        (None, _, None) => fixed(0),
        (Some(forms), None, Some(_)) => Ok((forms.value.clone(), quote!(Field))),
        (Some(forms), Some(At { value: Form::Derived(formula), .. }), None) => {
            let rule = Names::new(context, list, Stage::Form).rule(formula)?;
            Ok((forms.value.clone(), quote!(Derived(#rule))))
        }
        (Some(_), Some(form), _) => Err(Error::new(
            form.span,
            "a field is marked `form`, so the form is not worked out; remove one of the two",
        )),
        (Some(forms), None, None) => Err(Error::new(
            forms.span,
            "`forms` needs a field to choose among them; mark an integer field `#[iges(form)]`",
        )),
    }
}

pub fn choice(context: &mut Context<'_>, data: &DataEnum) -> Result<TokenStream> {
    let entities = choice_variants(data)?;
    for entity in &entities {
        context.bounds.require(entity, &quote!(::iges::IgesEntity));
    }
    let layouts: Vec<TokenStream> = entities
        .iter()
        .map(|ty| quote_spanned!(ty.span()=> <#ty as ::iges::IgesParams>::IGES_LAYOUT))
        .collect();
    Ok(choice_of(&context.name, &entities, &layouts))
}

pub fn choice_of(name: &str, entities: &[&Type], layouts: &[TokenStream]) -> TokenStream {
    let indexes = 0..entities.len();
    quote! {
        fn iges_kind() -> &'static __iges::Kind {
            const {
                &__iges::Kind {
                    name: #name,
                    makeup: __iges::Makeup::Choice {
                        select: |_entity_type, _form| {
                            #(if <#entities as ::iges::IgesEntity>::iges_accepts(_entity_type, _form) {
                                return ::core::option::Option::Some(#indexes);
                            })*
                            ::core::option::Option::None
                        },
                        variants: &[#(#layouts),*],
                    },
                }
            }
        }

        fn iges_accepts(entity_type: i32, form: i32) -> bool {
            <Self as ::iges::IgesEntity>::iges_kind().accepts(entity_type, form)
        }
    }
}
