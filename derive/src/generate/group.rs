//! The `Group` for the fields of a struct or variant.
//!
//! Each field becomes a `Field { member: value, ..Field::BASE }`, with only the members that differ
//! from the base.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Error, Result};

use super::rule::{RuleCompiler, Stage};
use super::source_text::source_text;
use super::{Context, shape, some, types};
use crate::parse::{BackPointer, Field, FieldDefault, FieldList, Form, Length, Located, Role};

/// An expression of type `&'static Group`.
pub fn group(context: &mut Context<'_>, list: &FieldList<'_>) -> Result<TokenStream> {
    let mut fields = Vec::new();
    for (index, field) in list.fields.iter().enumerate() {
        let mut members = basic_members(context, field);
        members.extend(type_default_members(context, field));
        members.extend(serde_members(context, field));
        members.extend(meaning_members(field));
        members.extend(rule_members(context, list, index)?);
        fields.push(quote!(__iges::Field { #(#members,)* ..__iges::Field::BASE }));
    }

    let order = &list.order;
    let has_derived_form =
        matches!(context.container.form, Some(Located { value: Form::Derived(_), .. }));
    let has_rules = has_derived_form || list.fields.iter().any(Field::has_rules);
    Ok(quote!(const { &__iges::Group::new(const { &[#(#fields),*] }, &[#(#order),*], #has_rules) }))
}

/// The members that say what a field is, and where it goes.
fn basic_members(context: &mut Context<'_>, field: &Field<'_>) -> Vec<TokenStream> {
    let name = field.ident.map(|ident| ident.unraw().to_string()).unwrap_or_default();
    let type_name = source_text(field.ty);
    let layout = types::field_layout(context, field);
    let mut members =
        vec![quote!(name: #name), quote!(type_name: #type_name), quote!(layout: #layout)];

    if let Some(role) = &field.role {
        // The variants of our `Role` have the names of the library's.
        let variant = format_ident!("{}", format!("{:?}", role.value));
        members.push(quote!(role: __iges::Role::#variant));
    } else if let Some(role) = shape::role(context, field) {
        members.push(quote!(role: #role));
    }
    members
}

/// The members that give the `Default` of a field's type, if the file may lack that field.
fn type_default_members(context: &mut Context<'_>, field: &Field<'_>) -> Vec<TokenStream> {
    // An absent `Option` or `Vec` is just empty, so it needs no `Default`.
    let is_conditional = field.when.is_some() && !types::is_option_or_vec(field.ty);
    if !is_conditional && !field.has_role(Role::Skip) {
        return Vec::new();
    }

    context.bounds.require(field.ty, &quote!(::core::default::Default + __iges::Serialize));
    let default = types::default_fn(field.ty);
    let mut members = vec![quote!(fallback: #default)];

    // With `with`, the type's own `Serialize` does not show what would be written.
    if is_conditional && !field.serde.with {
        let written_default = types::written_default_fn(field.ty);
        members.push(quote!(written_default: #written_default));
    }
    members
}

/// The members that say how serde treats a field.
fn serde_members(context: &Context<'_>, field: &Field<'_>) -> Vec<TokenStream> {
    let serde = &field.serde;
    let mut members = Vec::new();
    if serde.skip_serializing || serde.skip_serializing_if.is_some() {
        members.push(quote!(is_omissible: true));
    }
    if serde.skip_serializing {
        members.push(quote!(serialized: false));
    }
    if serde.skip_deserializing {
        members.push(quote!(deserialized: false));
    }
    if serde.default || context.serde.default {
        members.push(quote!(serde_default: true));
    }
    members
}

/// The members that say what a field means for the entities that it points to, and for scaling.
fn meaning_members(field: &Field<'_>) -> Vec<TokenStream> {
    let mut members = Vec::new();
    match &field.back_pointer {
        Some(BackPointer::Always) => members.push(quote!(back_pointer: |_| true)),
        Some(BackPointer::When(condition)) => {
            // The parameter takes the condition's span, so that hygiene lets the condition name it.
            let form = Ident::new("form", condition.span());
            members.push(quote!(back_pointer: |#form| #condition));
        }
        None => {}
    }

    if let Some(link) = &field.link {
        members.push(quote!(link: __iges::Link::#link));
    }
    if let Some(usage) = &field.child_usage {
        let usage = some(quote!(::iges::Usage::#usage));
        members.push(quote!(child_usage: #usage));
    }
    if let Some(level) = field.level {
        let level = some(level);
        members.push(quote!(level: #level));
    }
    if !field.length_powers.is_empty() {
        let powers = &field.length_powers;
        members.push(quote!(length_powers: &[#(#powers),*]));
    }
    members
}

/// The members of the field at `index` that may refer to other fields.
fn rule_members(
    context: &Context<'_>,
    list: &FieldList<'_>,
    index: usize,
) -> Result<Vec<TokenStream>> {
    let field = &list.fields[index];
    let mut members = Vec::new();

    if !field.counts.is_empty() {
        let counts = counts(context, list, index)?;
        members.push(quote!(counts: &[#(#counts),*]));
    }
    if let Some(when) = &field.when {
        let compiler = RuleCompiler::new(context, list, Stage::BeforeCounts { field: index });
        let rule = some(compiler.rule(when)?);
        members.push(quote!(when: #rule));
    }

    let compiler = RuleCompiler::new(context, list, Stage::AfterCounts { field: index });
    if let Some(pad) = &field.pad {
        let rule = some(compiler.rule(pad)?);
        members.push(quote!(pad: #rule));
    }
    if let Some(length) = &field.length {
        let length = length_variant(&compiler, &length.value)?;
        members.push(quote!(length: __iges::Length::#length));
    }
    if let Some(default) = &field.default {
        let default = default_variant(&compiler, field, default)?;
        members.push(quote!(default: __iges::FieldDefault::#default));
    }
    Ok(members)
}

/// A `Count` for each count of the field at `field_index`.
fn counts(
    context: &Context<'_>,
    list: &FieldList<'_>,
    field_index: usize,
) -> Result<Vec<TokenStream>> {
    let first_index: usize =
        list.fields[..field_index].iter().map(|field| field.counts.len()).sum();
    let mut counts = Vec::new();

    for (offset, count) in list.fields[field_index].counts.iter().enumerate() {
        if list.field_named(&count.name).is_some() {
            return Err(Error::new_spanned(
                &count.name,
                format!("a field is named `{}` too; give this count another name", count.name),
            ));
        }

        let stage = Stage::Count { field: field_index, offset };
        let formula = match &count.formula {
            Some(formula) => some(RuleCompiler::new(context, list, stage).rule(formula)?),
            None => quote!(::core::option::Option::None),
        };
        let name = count.name.to_string();
        let index = first_index + offset;
        let default = i64::from(count.default);
        counts.push(quote! {
            __iges::Count { name: #name, index: #index, formula: #formula, default: #default }
        });
    }
    Ok(counts)
}

/// A variant of the library's `Length`, without the path before it.
fn length_variant(compiler: &RuleCompiler<'_>, length: &Length) -> Result<TokenStream> {
    Ok(match length {
        Length::Given(length) => {
            let length = compiler.rule(length)?;
            quote!(Given(#length))
        }
        Length::Grid { rows, columns } => {
            let rows = compiler.rule(rows)?;
            let columns = compiler.rule(columns)?;
            quote!(Grid(#rows, #columns))
        }
        Length::Jagged(rows) => {
            let rows = compiler.rule(rows)?;
            quote!(Jagged(#rows))
        }
        Length::Rest => quote!(Rest),
    })
}

/// A variant of the library's `FieldDefault`, without the path before it.
fn default_variant(
    compiler: &RuleCompiler<'_>,
    field: &Field<'_>,
    default: &FieldDefault,
) -> Result<TokenStream> {
    match default {
        FieldDefault::Value(value) => {
            let params = if field.is_plain {
                let layout = types::opaque_layout();
                quote!(__iges::params_by(&(#value), #layout))
            } else {
                quote!(__iges::params_of(&(#value)))
            };

            // Only serde can turn the value into parameters, so that is done on first use.
            let values = quote!(|| {
                static VALUES: ::std::sync::OnceLock<::std::vec::Vec<::iges::Param>> = ::std::sync::OnceLock::new();
                VALUES.get_or_init(|| #params)
            });
            let text = source_text(value);
            Ok(quote!(Values(#values, #text)))
        }
        FieldDefault::Copied(from) => {
            let sources = compiler.default_sources(from)?;
            let text = source_text(from);
            Ok(quote!(Copied(&[#(#sources),*], #text)))
        }
    }
}
