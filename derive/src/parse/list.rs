//! The fields of a struct or variant, and the checks that concern more than one attribute or field.

use proc_macro2::Span;
use syn::{Error, Fields, Ident, Result};

use super::{Derive, Field, Role};

pub struct FieldList<'a> {
    /// The fields that serde visits, in declared order.
    pub fields: Vec<Field<'a>>,
    /// The indexes of the fields that are parameters, in the order of the file.
    pub order: Vec<usize>,
}

impl<'a> FieldList<'a> {
    pub fn parse(source: &'a Fields, derive: Derive) -> Result<Self> {
        let mut fields = Vec::new();
        for (position, field) in source.iter().enumerate() {
            let field = Field::parse(field, position, derive)?;
            check_serde_skip(&field)?;
            check_role_is_unique(&field, &fields)?;
            check_skip_serializing_if(&field)?;
            check_count_names(&field, &fields)?;

            if !field.is_skipped_by_serde() {
                fields.push(field);
            }
        }

        // The library works out the parameters of a `shape`, so no field is one.
        let is_shape = matches!(derive, Derive::Geometry | Derive::Group);
        let order = if is_shape { Vec::new() } else { file_order(&fields)? };
        let list = Self { fields, order };
        list.check_rest()?;
        Ok(list)
    }

    pub fn field_named(&self, name: &Ident) -> Option<&Field<'a>> {
        self.fields.iter().find(|field| field.ident == Some(name))
    }

    /// The span of the attribute that gives the first field this role, if any has it.
    pub fn role_span(&self, role: Role) -> Option<Span> {
        let mut roles = self.fields.iter().filter_map(|field| field.role.as_ref());
        roles.find(|located| located.value == role).map(|located| located.span)
    }

    /// Whether one parameter field comes before another in the file. Both are indexes into
    /// `fields`.
    pub fn is_before(&self, first: usize, second: usize) -> bool {
        let rank = |field: usize| self.order.iter().position(|&index| index == field);
        rank(first) < rank(second)
    }

    /// Checks that nothing in the record would come after a `rest` list.
    fn check_rest(&self) -> Result<()> {
        for &index in self.order.iter().rev().skip(1) {
            if let Some(span) = self.fields[index].rest_span() {
                let message = "`rest` takes all that is left, so it must be on the last parameter";
                return Err(Error::new(span, message));
            }
        }

        if self.fields.iter().all(|field| field.rest_span().is_none()) {
            return Ok(());
        }
        for role in [Role::Name, Role::Property] {
            if let Some(span) = self.role_span(role) {
                let message = format!(
                    "the pointer to a {} follows the parameters, so the `rest` field would take \
                     it; give that list a `len`",
                    role.key()
                );
                return Err(Error::new(span, message));
            }
        }
        Ok(())
    }
}

/// Refuses an attribute that would put a field in the file, if serde never visits that field.
fn check_serde_skip(field: &Field<'_>) -> Result<()> {
    if !field.is_skipped_by_serde() {
        return Ok(());
    }

    let span = match (&field.role, &field.first_parameter_key) {
        (Some(role), _) if role.value != Role::Skip => role.span,
        (_, Some(key)) => key.span,
        _ => return Ok(()),
    };
    Err(Error::new(
        span,
        "serde skips this field, so it cannot be in the file; remove `#[serde(skip)]` or this \
         attribute",
    ))
}

/// Only `skip` and `property` may be on several fields.
fn check_role_is_unique(field: &Field<'_>, earlier: &[Field<'_>]) -> Result<()> {
    if let Some(role) = &field.role
        && !matches!(role.value, Role::Skip | Role::Property)
        && earlier.iter().any(|other| other.has_role(role.value))
    {
        let message = format!(
            "an entity has one `{}`, and an earlier field is marked so; remove one",
            role.value.key()
        );
        return Err(Error::new(role.span, message));
    }
    Ok(())
}

fn check_skip_serializing_if(field: &Field<'_>) -> Result<()> {
    if let Some(span) = field.serde.skip_serializing_if
        && field.ident.is_none()
    {
        return Err(Error::new(
            span,
            "serde does not say which unnamed field it skipped; name the fields, or remove this",
        ));
    }
    Ok(())
}

/// Refuses a count that has the name of an earlier one, or is called `form`.
fn check_count_names(field: &Field<'_>, earlier: &[Field<'_>]) -> Result<()> {
    for (offset, count) in field.counts.iter().enumerate() {
        let mut earlier_counts =
            earlier.iter().flat_map(|other| &other.counts).chain(&field.counts[..offset]);
        if count.name == "form" || earlier_counts.any(|other| other.name == count.name) {
            let message = format!("the name `{}` is taken; give this count another", count.name);
            return Err(Error::new_spanned(&count.name, message));
        }
    }
    Ok(())
}

/// The indexes of the parameter fields, in declared order or else as their `index` attributes say.
/// Those must number all the parameter fields from 1, each once.
fn file_order(fields: &[Field<'_>]) -> Result<Vec<usize>> {
    let declared: Vec<usize> =
        (0..fields.len()).filter(|&index| fields[index].role.is_none()).collect();
    let Some(first_attribute) = fields.iter().find_map(|field| field.index.as_ref()) else {
        return Ok(declared);
    };

    let mut order = vec![None; declared.len()];
    for &field_index in &declared {
        let field = &fields[field_index];
        let Some(attribute) = &field.index else {
            let name = field.ident.map_or_else(|| field_index.to_string(), ToString::to_string);
            let message =
                format!("all parameter fields have an `index`, or none; add one to `{name}`");
            return Err(Error::new(first_attribute.span, message));
        };

        let refuse = |problem: &str| {
            let message = format!(
                "index {} {problem}; number the parameter fields from 1 to {}",
                attribute.value,
                declared.len()
            );
            Err(Error::new(attribute.span, message))
        };
        match order.get_mut(attribute.value - 1) {
            None => return refuse("is too large"),
            Some(Some(_)) => return refuse("is used twice"),
            Some(vacant) => *vacant = Some(field_index),
        }
    }
    Ok(order.into_iter().flatten().collect())
}
