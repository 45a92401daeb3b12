//! The `#[iges(...)]` attributes on one field.

use proc_macro2::Span;
use syn::meta::ParseNestedMeta;
use syn::spanned::Spanned;
use syn::{Error, Expr, ExprLit, Ident, Lit, Member, Result, Token, Type};

use super::key::{Key, for_each_key};
use super::serde::SerdeField;
use super::{DIRECTORY_RANGE, Derive, Located, USAGES, bare_name, integer_literal};

/// The largest `index` that is parsed. `FieldList` checks it against the number of fields, so this
/// only has to be more than any struct has.
const MAX_INDEX: i32 = 9999;

/// The keys that only a parameter takes, as an error message lists them.
const PARAMETER_KEYS: &str = "index, count, len, lengths_first, rest, when, pad, default, \
    default_from, plain, length, link, child_usage, back_pointer";

/// Where a field goes, if it is not a parameter. Each variant has the name of the library's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Skip,
    Form,
    Color,
    Level,
    Label,
    Subscript,
    Transform,
    Structure,
    Directory,
    Name,
    Property,
}

/// The key that gives each role.
const ROLES: [(&str, Role); 11] = [
    ("skip", Role::Skip),
    ("form", Role::Form),
    ("color", Role::Color),
    ("level", Role::Level),
    ("label", Role::Label),
    ("subscript", Role::Subscript),
    ("transform", Role::Transform),
    ("structure", Role::Structure),
    ("directory", Role::Directory),
    ("name", Role::Name),
    ("property", Role::Property),
];

impl Role {
    fn from_key(name: &str) -> Option<Self> {
        ROLES.iter().find(|(key, _)| *key == name).map(|(_, role)| *role)
    }

    pub fn key(self) -> &'static str {
        ROLES.iter().find(|(_, role)| *role == self).map_or("", |(key, _)| key)
    }
}

/// One `name = formula` in a `count(...)`.
pub struct Count {
    pub name: Ident,
    pub formula: Option<Expr>,
    pub default: i32,
}

/// Where the length of a list comes from, if it has no count of its own.
pub enum Length {
    /// `len = n`
    Given(Box<Expr>),
    /// `len = (rows, columns)`
    Grid { rows: Box<Expr>, columns: Box<Expr> },
    /// `len = rows, lengths_first`
    Jagged(Box<Expr>),
    /// `rest`
    Rest,
}

pub enum FieldDefault {
    /// `default = value`
    Value(Expr),
    /// `default_from = earlier_field`
    Copied(Expr),
}

pub enum BackPointer {
    /// `back_pointer`
    Always,
    /// `back_pointer = condition`, which is ordinary Rust and may use `form`.
    When(Box<Expr>),
}

/// A field and its attributes, which `docs/derive.md` describes.
pub struct Field<'a> {
    /// The name, or `None` in a tuple struct or tuple variant.
    pub ident: Option<&'a Ident>,
    /// The name, or the position among all the declared fields.
    pub member: Member,
    pub ty: &'a Type,
    pub serde: SerdeField,
    /// `None` for a parameter.
    pub role: Option<Located<Role>>,
    /// The value of `role = ...`.
    pub given_role: Option<Ident>,
    /// Whether the field is marked `plain`, or is made so by `#[serde(with = ...)]`.
    pub is_plain: bool,
    /// The field's place among the parameter fields, from 1.
    pub index: Option<Located<usize>>,
    pub counts: Vec<Count>,
    pub length: Option<Located<Length>>,
    pub when: Option<Expr>,
    pub pad: Option<Expr>,
    pub default: Option<FieldDefault>,
    pub link: Option<Ident>,
    pub child_usage: Option<Ident>,
    pub back_pointer: Option<BackPointer>,
    /// The powers in `length`, which marks reals as lengths and has nothing to do with `len`.
    pub length_powers: Vec<i32>,
    /// The `level = ...` of a field of a model or a group.
    pub level: Option<i32>,
    /// The name of the first attribute that only a parameter can have.
    pub first_parameter_key: Option<Located<String>>,
    /// This is kept until all keys are read, since `len` may come after it.
    lengths_first: Option<Span>,
}

impl<'a> Field<'a> {
    pub fn parse(source: &'a syn::Field, position: usize, derive: Derive) -> Result<Self> {
        let serde = SerdeField::parse(&source.attrs)?;
        let mut field = Self {
            ident: source.ident.as_ref(),
            member: source.ident.clone().map_or_else(|| position.into(), Member::Named),
            ty: &source.ty,
            given_role: None,
            is_plain: serde.with && !matches!(derive, Derive::Model | Derive::Group),
            serde,
            role: None,
            index: None,
            counts: Vec::new(),
            length: None,
            when: None,
            pad: None,
            default: None,
            link: None,
            child_usage: None,
            back_pointer: None,
            length_powers: Vec::new(),
            level: None,
            first_parameter_key: None,
            lengths_first: None,
        };
        for_each_key(&source.attrs, |key| field.read_key(key, derive))?;

        if let Some(role) = &field.role
            && let Some(key) = &field.first_parameter_key
        {
            let message = format!(
                "`{}` is for parameters, and a field marked `{}` is not one; remove one of the two",
                key.value,
                role.value.key()
            );
            return Err(Error::new(key.span, message));
        }
        field.apply_lengths_first()?;

        // The functions of a `with` stand in for the type of a parameter, but never for members.
        field.is_plain |= field.serde.with && field.role.is_some();
        Ok(field)
    }

    /// Where an error about the whole field is shown.
    pub fn span(&self) -> Span {
        self.ident.map_or_else(|| self.ty.span(), Ident::span)
    }

    /// Whether serde neither writes nor reads the field, so that it has no place in a layout.
    pub fn is_skipped_by_serde(&self) -> bool {
        self.serde.skip_serializing && self.serde.skip_deserializing
    }

    pub fn has_role(&self, role: Role) -> bool {
        self.role.as_ref().is_some_and(|located| located.value == role)
    }

    /// Whether the library must evaluate something to read or write the field.
    pub fn has_rules(&self) -> bool {
        !self.counts.is_empty()
            || self.length.is_some()
            || self.when.is_some()
            || self.pad.is_some()
            || matches!(self.default, Some(FieldDefault::Copied(_)))
    }

    /// The span of the field's `rest`, if it has one.
    pub fn rest_span(&self) -> Option<Span> {
        match self.length {
            Some(Located { value: Length::Rest, span }) => Some(span),
            _ => None,
        }
    }

    fn read_key(&mut self, key: &Key<'_>, derive: Derive) -> Result<()> {
        let name = &key.name;
        match (derive, Role::from_key(name)) {
            // On a field that holds members, `level` has a value and is not a role.
            (Derive::Model, Some(Role::Level)) => self.read_members_level(key),
            (Derive::Group, Some(Role::Level)) if key.has_value() => self.read_members_level(key),
            (_, Some(role @ Role::Skip))
            | (Derive::Entity | Derive::Geometry | Derive::Group, Some(role)) => {
                self.set_role(key, role)
            }
            (Derive::Geometry, None) => self.read_geometry_key(key),
            (Derive::Group, None) => Err(key.error(format!(
                "a group's field holds members, so it takes no `{name}`; expected `level = ...`, \
                 or one of {}",
                shape_role_keys()
            ))),
            (Derive::Model, _) => Err(key.error(format!(
                "a model's field takes only `level = ...` and `skip`, not `{name}`"
            ))),
            (Derive::Params, Some(_)) => Err(key.error(format!(
                "`{name}` belongs to an entity, not to a group of parameters; move the field to \
                 the struct that derives `IgesEntity`"
            ))),
            (_, None) => {
                self.first_parameter_key.get_or_insert(key.locate(name.clone()));
                self.read_parameter_key(key)
            }
        }
    }

    fn read_members_level(&mut self, key: &Key<'_>) -> Result<()> {
        self.level = Some(key.integer("3", 0..=*DIRECTORY_RANGE.end())?);
        Ok(())
    }

    fn read_geometry_key(&mut self, key: &Key<'_>) -> Result<()> {
        self.first_parameter_key.get_or_insert(key.locate(key.name.clone()));
        match key.name.as_str() {
            "plain" => self.read_parameter_key(key),
            "role" => {
                let value = key.expr("normal")?;
                let role = bare_name(&value).ok_or_else(|| {
                    Error::new_spanned(
                        &value,
                        "a role is a name without quotes, as in `role = normal`",
                    )
                })?;
                self.given_role = Some(role.clone());
                Ok(())
            }
            name => Err(key.error(format!(
                "a field of a `shape` takes no `{name}`; expected one of role, plain, {}",
                shape_role_keys()
            ))),
        }
    }

    fn set_role(&mut self, key: &Key<'_>, role: Role) -> Result<()> {
        key.require_no_value()?;
        if let Some(earlier) = &self.role {
            return Err(key.error(format!(
                "a field goes to one place, and this one is marked `{}` already; remove one",
                earlier.value.key()
            )));
        }
        self.role = Some(key.locate(role));
        Ok(())
    }

    fn read_parameter_key(&mut self, key: &Key<'_>) -> Result<()> {
        match key.name.as_str() {
            "len" | "rest" if self.length.is_some() => {
                return Err(key.error("`len` and `rest` both give the length; keep one"));
            }
            "default" | "default_from" if self.default.is_some() => {
                let message = "`default` and `default_from` both give the default; keep one";
                return Err(key.error(message));
            }
            "plain" => {
                key.require_no_value()?;
                self.is_plain = true;
            }
            "index" => self.index = Some(key.locate(key.integer("1", 1..=MAX_INDEX)? as usize)),
            "count" => self.counts.extend(parse_counts(key)?),
            "len" => self.length = Some(key.locate(parse_len(key)?)),
            "rest" => {
                key.require_no_value()?;
                self.length = Some(key.locate(Length::Rest));
            }
            "lengths_first" => {
                key.require_no_value()?;
                self.lengths_first = Some(key.span);
            }
            "when" => self.when = Some(key.expr("form == 1")?),
            "pad" => self.pad = Some(key.expr("48")?),
            "default" => {
                let value = key.expr("1.0")?;
                check_default_literal(&value, self.ty)?;
                self.default = Some(FieldDefault::Value(value));
            }
            "default_from" => self.default = Some(FieldDefault::Copied(key.expr("x_scale")?)),
            "link" => self.link = Some(key.one_of(&["Logical", "Physical", "None"])?),
            "child_usage" => self.child_usage = Some(key.one_of(&USAGES)?),
            "back_pointer" if !key.has_value() => self.back_pointer = Some(BackPointer::Always),
            "back_pointer" => {
                self.back_pointer = Some(BackPointer::When(key.expr("form == 1")?.into()));
            }
            "length" if !key.has_value() => self.length_powers = vec![1],
            "length" => self.length_powers = parse_length_powers(key)?,
            _ => return Err(unknown_key(key)),
        }
        Ok(())
    }

    /// Turns `len = n` into the number of rows, if the field has `lengths_first`.
    fn apply_lengths_first(&mut self) -> Result<()> {
        let Some(lengths_first) = self.lengths_first else { return Ok(()) };
        let Some(Located { value: Length::Given(rows), span }) = self.length.take() else {
            let message = "`lengths_first` needs the number of rows; add `len = ...`";
            return Err(Error::new(lengths_first, message));
        };
        self.length = Some(Located { value: Length::Jagged(rows), span });
        Ok(())
    }
}

/// The keys that send a field of a `shape` elsewhere, as an error message lists them.
fn shape_role_keys() -> String {
    let roles = ROLES.iter().filter(|(_, role)| *role != Role::Form);
    roles.map(|(key, _)| *key).collect::<Vec<&str>>().join(", ")
}

fn unknown_key(key: &Key<'_>) -> Error {
    let name = &key.name;
    if name == "flatten" {
        return key.error(
            "an entity in a field is a child, and cannot be flattened; declare its parameters \
             here, or add it to a `Model` and call `set_name` and `set_color`",
        );
    }

    if name == "role" {
        return key.error("`role` needs a `shape` on the struct, as in `#[iges(shape = circle)]`");
    }

    let roles = ROLES.map(|(key, _)| key).join(", ");
    key.error(format!(
        "unknown attribute `{name}` on a field; expected one of {PARAMETER_KEYS}, {roles}"
    ))
}

fn parse_len(key: &Key<'_>) -> Result<Length> {
    Ok(match key.expr("n + 1")? {
        Expr::Tuple(pair) if pair.elems.len() == 2 => Length::Grid {
            rows: pair.elems[0].clone().into(),
            columns: pair.elems[1].clone().into(),
        },
        single => Length::Given(single.into()),
    })
}

fn parse_length_powers(key: &Key<'_>) -> Result<Vec<i32>> {
    let powers = match key.expr("[0, 0, 0, 1]")? {
        Expr::Array(list) => list.elems.iter().map(integer_literal).collect(),
        single => integer_literal(&single).map(|power| vec![power]),
    };
    powers.ok_or_else(|| {
        key.error(
            "`length` marks reals as lengths, with their powers as in `length = [0, 0, 0, 1]`; for \
             the size of a list, write `len`",
        )
    })
}

/// Parses the items of a `count(...)`.
fn parse_counts(key: &Key<'_>) -> Result<Vec<Count>> {
    let mut counts = Vec::new();
    key.meta.parse_nested_meta(|item| read_count_item(&item, &mut counts)).map_err(|_| {
        key.error("`count` needs a name and a formula, as in `count(n = items.len())`")
    })?;
    Ok(counts)
}

/// Reads a new count, or a `default = ...` for the one before it.
fn read_count_item(item: &ParseNestedMeta<'_>, counts: &mut Vec<Count>) -> Result<()> {
    let name = item.path.require_ident()?.clone();
    let value: Option<Expr> =
        if item.input.peek(Token![=]) { Some(item.value()?.parse()?) } else { None };

    if name == "default"
        && let Some(previous) = counts.last_mut()
    {
        let default = value.as_ref().and_then(integer_literal);
        previous.default = default.ok_or_else(|| item.error("not an integer"))?;
    } else {
        counts.push(Count { name, formula: value, default: 0 });
    }
    Ok(())
}

/// Refuses a literal of the wrong kind as the default of a scalar field.
///
/// The compiler would not, because a default need not have the field's type: `1.0` serves for a
/// whole array.
fn check_default_literal(default: &Expr, ty: &Type) -> Result<()> {
    let Expr::Lit(ExprLit { lit, .. }) = default else { return Ok(()) };
    let Type::Path(path) = ty else { return Ok(()) };
    let name = path.path.get_ident().map(ToString::to_string).unwrap_or_default();

    let (fits, example) = match name.as_str() {
        "f32" | "f64" => (matches!(lit, Lit::Float(_) | Lit::Int(_)), "1.0"),
        "String" => (matches!(lit, Lit::Str(_)), "\"text\""),
        "bool" => (matches!(lit, Lit::Bool(_)), "true"),
        "i8" | "i16" | "i32" | "i64" | "isize" | "u8" | "u16" | "u32" | "u64" | "usize" => {
            (matches!(lit, Lit::Int(_)), "1")
        }
        _ => return Ok(()),
    };
    if fits {
        return Ok(());
    }

    let message = format!("this is no value of `{name}`; write one such as `default = {example}`");
    Err(Error::new_spanned(default, message))
}
