//! The layout of a list of fields.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{Error, Result};

use super::expr::{Names, Stage, source};
use super::{Context, types};
use crate::parse::{At, Field, FieldDefault, FieldList, Form, Length, Role};

pub fn group(context: &mut Context<'_>, list: &FieldList<'_>) -> Result<TokenStream> {
    let mut fields = Vec::new();
    let mut counts_before = 0;
    for (index, field) in list.fields.iter().enumerate() {
        let rules = rules(context, list, index, counts_before)?;
        let plain_parts = plain_parts(context, field);
        fields.push(quote!(__iges::Field { #(#plain_parts,)* #(#rules,)* ..__iges::Field::BASE }));
        counts_before += field.counts.len();
    }
    let has_rules = |field: &Field<'_>| {
        let copies_default = matches!(field.default, Some(FieldDefault::From(_)));
        !field.counts.is_empty()
            || field.length.is_some()
            || field.when.is_some()
            || field.pad.is_some()
            || copies_default
    };
    let is_scoped = list.fields.iter().any(has_rules)
        || matches!(context.container.form, Some(At { value: Form::Derived(_), .. }));
    let order = &list.order;
    Ok(quote!(const { &__iges::Group::new(const { &[#(#fields),*] }, &[#(#order),*], #is_scoped) }))
}

fn some(value: &impl quote::ToTokens) -> TokenStream {
    quote!(::core::option::Option::Some(#value))
}

/// The parts of a field's layout that need no other field.
fn plain_parts(context: &mut Context<'_>, field: &Field<'_>) -> Vec<TokenStream> {
    let name = field.ident.map(|ident| ident.unraw().to_string()).unwrap_or_default();
    let (layout, type_name, powers) =
        (types::layout(context, field), source(field.ty), &field.length_powers);
    let mut parts =
        vec![quote!(name: #name), quote!(type_name: #type_name), quote!(layout: #layout)];
    let role = field.role.as_ref().map(|role| format_ident!("{}", format!("{:?}", role.value)));
    let needs_fallback =
        field.has_role(Role::Skip) || field.when.is_some() && !types::can_be_empty(field.ty);
    let fallback = needs_fallback.then(|| {
        context.bounds.require(field.ty, &quote!(::core::default::Default + __iges::Serialize));
        types::fallback(field.ty)
    });
    let written_default = (needs_fallback && field.when.is_some() && !field.serde.with)
        .then(|| types::written_default(field.ty));
    let is_omissible = field.serde.skip_serializing || field.serde.skip_serializing_if.is_some();
    let back_pointer = field.back_pointer.as_ref().map(|condition| match condition {
        Some(condition) => {
            let form = syn::Ident::new("form", syn::spanned::Spanned::span(condition));
            quote!(|#form| #condition)
        }
        None => quote!(|_| true),
    });
    let optional = [
        role.map(|role| quote!(role: __iges::Role::#role)),
        fallback.map(|fallback| quote!(fallback: #fallback)),
        written_default.map(|default| quote!(written_default: #default)),
        is_omissible.then(|| quote!(is_omissible: true)),
        back_pointer.map(|test| quote!(back_pointer: #test)),
        field.serde.skip_serializing.then(|| quote!(serialized: false)),
        field.serde.skip_deserializing.then(|| quote!(deserialized: false)),
        (field.serde.default || context.serde.default).then(|| quote!(serde_default: true)),
        field.link.as_ref().map(|link| quote!(link: __iges::Link::#link)),
        field
            .child_usage
            .as_ref()
            .map(|usage| some(&quote!(::iges::Usage::#usage)))
            .map(|usage| quote!(child_usage: #usage)),
        field.level.as_ref().map(some).map(|level| quote!(level: #level)),
        (!powers.is_empty()).then(|| quote!(length_powers: &[#(#powers),*])),
    ];
    parts.extend(optional.into_iter().flatten());
    parts
}

/// The parts of a field's layout that refer to other fields.
fn rules(
    context: &Context<'_>,
    list: &FieldList<'_>,
    index: usize,
    counts_before: usize,
) -> Result<Vec<TokenStream>> {
    let field = &list.fields[index];
    let mut parts = Vec::new();
    let mut counts = Vec::new();
    for (at, count) in field.counts.iter().enumerate() {
        if list.fields.iter().any(|field| field.ident == Some(&count.name)) {
            return Err(Error::new_spanned(
                &count.name,
                format!("a field is named `{}` too; give this count another name", count.name),
            ));
        }
        let formula = match &count.formula {
            Some(formula) => some(
                &Names::new(context, list, Stage::Count { field: index, count: at })
                    .rule(formula)?,
            ),
            None => quote!(::core::option::Option::None),
        };
        let (name, place, default) =
            (count.name.to_string(), counts_before + at, i64::from(count.default));
        counts.push(quote!(__iges::Count { name: #name, index: #place, formula: #formula, default: #default }));
    }
    if !counts.is_empty() {
        parts.push(quote!(counts: &[#(#counts),*]));
    }
    if let Some(when) = &field.when {
        let rule = some(
            &Names::new(context, list, Stage::Read { field: index, own_counts: false })
                .rule(when)?,
        );
        parts.push(quote!(when: #rule));
    }
    let names = Names::new(context, list, Stage::Read { field: index, own_counts: true });
    if let Some(pad) = &field.pad {
        let rule = some(&names.rule(pad)?);
        parts.push(quote!(pad: #rule));
    }
    if let Some(length) = &field.length {
        let length = match &length.value {
            Length::Given(rule) => names.rule(rule).map(|rule| quote!(Given(#rule)))?,
            Length::Jagged(rule) => names.rule(rule).map(|rule| quote!(Jagged(#rule)))?,
            Length::Grid(both) => {
                let (rows, columns) = (names.rule(&both[0])?, names.rule(&both[1])?);
                quote!(Grid(#rows, #columns))
            }
            Length::Rest => quote!(Rest),
        };
        parts.push(quote!(length: __iges::Length::#length));
    }
    match &field.default {
        Some(FieldDefault::Value(value)) => {
            let text = source(value);
            let params = if field.plain {
                let layout = types::unknown();
                quote!(__iges::params_by(&(#value), #layout))
            } else {
                quote!(__iges::params_of(&(#value)))
            };
            let values = quote!(|| {
                static VALUES: ::std::sync::OnceLock<::std::vec::Vec<::iges::Param>> = ::std::sync::OnceLock::new();
                VALUES.get_or_init(|| #params)
            });
            parts.push(quote!(default: __iges::FieldDefault::Values(#values, #text)));
        }
        Some(FieldDefault::From(from)) => {
            let (sources, text) = (names.sources(from)?, source(from));
            parts.push(quote!(default: __iges::FieldDefault::Copied(&[#(#sources),*], #text)));
        }
        None => {}
    }
    Ok(parts)
}
