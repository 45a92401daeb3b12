//! The fields of a struct or variant, taken together.

use syn::{Error, Fields, Result};

use super::{At, Derive, Field, Length, Role};

pub struct FieldList<'a> {
    /// Those that serde visits, in declared order.
    pub fields: Vec<Field<'a>>,
    /// The indexes of the parameters, in the order of the file.
    pub order: Vec<usize>,
}

impl<'a> FieldList<'a> {
    pub fn parse(source: &'a Fields, derive: Derive) -> Result<Self> {
        let mut fields = Vec::new();
        for field in source {
            let field = Field::parse(field, derive)?;
            check_field(&field, &fields)?;
            if !field.is_invisible() {
                fields.push(field);
            }
        }
        let order = file_order(&fields)?;
        for &index in order.iter().rev().skip(1) {
            if let Some(length) =
                fields[index].length.as_ref().filter(|length| matches!(length.value, Length::Rest))
            {
                return Err(Error::new(
                    length.span,
                    "`rest` takes all that is left, so it must be on the last parameter",
                ));
            }
        }
        let list = Self { fields, order };
        let takes_rest =
            |field: &Field<'_>| matches!(field.length, Some(At { value: Length::Rest, .. }));
        let attached = list.with_role(Role::Name).or(list.with_role(Role::Property));
        match attached.and_then(|field| field.role.as_ref()) {
            Some(role) if list.fields.iter().any(takes_rest) => Err(Error::new(
                role.span,
                format!(
                    "the pointer to a {} follows the parameters, so the `rest` field would take it; give that list a `len`",
                    role.value.name()
                ),
            )),
            _ => Ok(list),
        }
    }

    pub fn with_role(&self, role: Role) -> Option<&Field<'a>> {
        self.fields.iter().find(|field| field.has_role(role))
    }
}

fn check_field(field: &Field<'_>, earlier: &[Field<'_>]) -> Result<()> {
    let role = field.role.as_ref().filter(|role| role.value != Role::Skip);
    if let Some(span) = role
        .map(|role| role.span)
        .or(field.parameter_key.as_ref().map(|key| key.span))
        .filter(|_| field.is_invisible())
    {
        return Err(Error::new(
            span,
            "serde skips this field, so it cannot be in the file; remove `#[serde(skip)]` or this attribute",
        ));
    }
    if let Some(role) = role.filter(|role| {
        role.value != Role::Property && earlier.iter().any(|earlier| earlier.has_role(role.value))
    }) {
        return Err(Error::new(
            role.span,
            format!(
                "an entity has one `{}`, and an earlier field is marked so; remove one",
                role.value.name()
            ),
        ));
    }
    if let Some(span) = field.serde.skip_serializing_if.filter(|_| field.ident.is_none()) {
        return Err(Error::new(
            span,
            "serde does not say which unnamed field it skipped; name the fields, or remove this",
        ));
    }
    for (at, count) in field.counts.iter().enumerate() {
        let mut before = earlier.iter().flat_map(|field| &field.counts).chain(&field.counts[..at]);
        if count.name == "form" || before.any(|other| other.name == count.name) {
            return Err(Error::new_spanned(
                &count.name,
                format!("the name `{}` is taken; give this count another", count.name),
            ));
        }
    }
    Ok(())
}

fn file_order(fields: &[Field<'_>]) -> Result<Vec<usize>> {
    let declared: Vec<usize> =
        (0..fields.len()).filter(|&index| fields[index].role.is_none()).collect();
    let Some(first) = fields.iter().find_map(|field| field.index.as_ref()) else {
        return Ok(declared);
    };
    let mut order = vec![None; declared.len()];
    for &at in &declared {
        let Some(index) = &fields[at].index else {
            let name = fields[at].ident.map_or_else(|| at.to_string(), ToString::to_string);
            return Err(Error::new(
                first.span,
                format!("all parameter fields have an `index`, or none; add one to `{name}`"),
            ));
        };
        let fault = match order.get_mut(index.value - 1).map(|place| place.replace(at)) {
            Some(None) => continue,
            Some(Some(_)) => "is used twice",
            None => "is too large",
        };
        return Err(Error::new(
            index.span,
            format!(
                "index {} {fault}; number the parameter fields from 1 to {}",
                index.value,
                declared.len()
            ),
        ));
    }
    Ok(order.into_iter().flatten().collect())
}
