//! The attributes on one field.

use proc_macro2::Span;
use syn::{Error, Expr, ExprLit, Ident, Lit, Result, Token, Type};

use super::serde::SerdeField;
use super::{At, DIRECTORY_RANGE, Derive, Key, USAGES, each_key, integer};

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

const PARAMETER_KEYS: &str = "index, count, len, lengths_first, rest, when, pad, default, default_from, plain, length, link, child_usage, back_pointer";

impl Role {
    pub fn name(self) -> &'static str {
        ROLES.iter().find(|(_, role)| *role == self).map_or("", |(name, _)| name)
    }
}

pub struct Count {
    pub name: Ident,
    pub formula: Option<Expr>,
    pub default: i32,
}

pub enum Length {
    Given(Box<Expr>),
    Grid(Box<[Expr; 2]>),
    Jagged(Box<Expr>),
    Rest,
}

pub enum FieldDefault {
    Value(Expr),
    From(Expr),
}

pub struct Field<'a> {
    pub ident: Option<&'a Ident>,
    pub ty: &'a Type,
    pub serde: SerdeField,
    /// `None` for a parameter.
    pub role: Option<At<Role>>,
    pub plain: bool,
    pub index: Option<At<usize>>,
    pub counts: Vec<Count>,
    pub length: Option<At<Length>>,
    pub when: Option<Expr>,
    pub pad: Option<Expr>,
    pub default: Option<FieldDefault>,
    pub link: Option<Ident>,
    pub child_usage: Option<Ident>,
    /// With the condition on `form`, if it has one.
    pub back_pointer: Option<Option<Expr>>,
    pub length_powers: Vec<i32>,
    pub level: Option<i32>,
    /// The first attribute that only a parameter can have.
    pub parameter_key: Option<At<String>>,
    lengths_first: Option<Span>,
}

impl<'a> Field<'a> {
    pub fn parse(source: &'a syn::Field, derive: Derive) -> Result<Self> {
        let serde = SerdeField::parse(&source.attrs)?;
        let mut field = Self {
            ident: source.ident.as_ref(),
            ty: &source.ty,
            plain: serde.with && derive != Derive::Model,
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
            parameter_key: None,
            lengths_first: None,
        };
        each_key(&source.attrs, |key| field.key(key, derive))?;
        if let (Some(role), Some(key)) = (&field.role, &field.parameter_key) {
            let message = format!(
                "`{}` is for parameters, and a field marked `{}` is not one; remove one of the two",
                key.value,
                role.value.name()
            );
            return Err(Error::new(key.span, message));
        }
        field.length = match (field.length, field.lengths_first) {
            (Some(At { value: Length::Given(rows), span }), Some(_)) => {
                Some(At { value: Length::Jagged(rows), span })
            }
            (_, Some(span)) => {
                return Err(Error::new(
                    span,
                    "`lengths_first` needs the number of rows; add `len = ...`",
                ));
            }
            (length, None) => length,
        };
        Ok(field)
    }

    /// serde neither writes nor reads it.
    pub fn is_invisible(&self) -> bool {
        self.serde.skip_serializing && self.serde.skip_deserializing
    }

    pub fn has_role(&self, role: Role) -> bool {
        self.role.as_ref().is_some_and(|own| own.value == role)
    }

    fn key(&mut self, key: &Key<'_>, derive: Derive) -> Result<()> {
        let role = ROLES.iter().find(|(name, _)| *name == key.name).map(|(_, role)| *role);
        match (derive, role, key.name.as_str()) {
            (Derive::Model, Some(Role::Level), _) => {
                self.level = Some(key.integer("3", 0..=*DIRECTORY_RANGE.end())?)
            }
            (_, Some(Role::Skip), _) | (Derive::Entity, Some(_), _) => {
                let span = key.flag()?;
                if let Some(earlier) =
                    std::mem::replace(&mut self.role, role.map(|value| At { value, span }))
                {
                    return Err(key.error(format!("a field goes to one place, and this one is marked `{}` already; remove one", earlier.value.name())));
                }
            }
            (Derive::Model, _, name) => {
                return Err(key.error(format!(
                    "a model's field takes only `level = ...` and `skip`, not `{name}`"
                )));
            }
            (Derive::Params, Some(_), name) => {
                return Err(key.error(format!("`{name}` belongs to an entity, not to a group of parameters; move the field to the struct that derives `IgesEntity`")));
            }
            (_, None, _) => {
                self.parameter_key(key)?;
                self.parameter_key.get_or_insert(key.at(key.name.clone()));
            }
        }
        Ok(())
    }

    fn parameter_key(&mut self, key: &Key<'_>) -> Result<()> {
        match key.name.as_str() {
            "len" | "rest" if self.length.is_some() => {
                return Err(key.error("`len` and `rest` both give the length; keep one"));
            }
            "default" | "default_from" if self.default.is_some() => {
                return Err(
                    key.error("`default` and `default_from` both give the default; keep one")
                );
            }
            "plain" => self.plain = key.flag().map(|_| true)?,
            "index" => self.index = Some(key.at(key.integer("1", 1..=9999)? as usize)),
            "count" => self.read_counts(key)?,
            "len" => {
                let length = match key.expr("n + 1")? {
                    Expr::Tuple(both) if both.elems.len() == 2 => {
                        Length::Grid([both.elems[0].clone(), both.elems[1].clone()].into())
                    }
                    single => Length::Given(single.into()),
                };
                self.length = Some(key.at(length));
            }
            "rest" => self.length = Some(At { value: Length::Rest, span: key.flag()? }),
            "lengths_first" => self.lengths_first = Some(key.flag()?),
            "when" => self.when = Some(key.expr("form == 1")?),
            "pad" => self.pad = Some(key.expr("48")?),
            "default" => self.default = Some(FieldDefault::Value(self.suitable(key.expr("1.0")?)?)),
            "default_from" => self.default = Some(FieldDefault::From(key.expr("x_scale")?)),
            "link" => self.link = Some(key.word(&["Logical", "Physical", "None"])?),
            "child_usage" => self.child_usage = Some(key.word(&USAGES)?),
            "back_pointer" => {
                self.back_pointer =
                    Some(key.has_value().then(|| key.expr("form == 1")).transpose()?)
            }
            "length" if !key.has_value() => self.length_powers = vec![1],
            "length" => {
                let value = key.expr("[0, 0, 0, 1]")?;
                let powers = if let Expr::Array(list) = &value {
                    list.elems.iter().map(integer).collect()
                } else {
                    integer(&value).map(|power| vec![power])
                };
                let message = "`length` marks reals as lengths, with their powers as in `length = [0, 0, 0, 1]`; for the size of a list, write `len`";
                self.length_powers = powers.ok_or_else(|| key.error(message))?;
            }
            "flatten" => {
                return Err(key.error("an entity in a field is a child, and cannot be flattened; declare its parameters here, or add it to a `Model` and call `set_name` and `set_color`"));
            }
            name => {
                let roles = ROLES.map(|(name, _)| name).join(", ");
                return Err(key.error(format!("unknown attribute `{name}` on a field; expected one of {PARAMETER_KEYS}, {roles}")));
            }
        }
        Ok(())
    }

    fn read_counts(&mut self, key: &Key<'_>) -> Result<()> {
        let before = self.counts.len();
        let outcome = key.meta.parse_nested_meta(|meta| {
            let name = meta.path.require_ident()?.clone();
            let formula =
                meta.input.peek(Token![=]).then(|| meta.value()?.parse::<Expr>()).transpose()?;
            match self.counts[before..].last_mut().filter(|_| name == "default") {
                Some(count) => {
                    count.default = formula
                        .as_ref()
                        .and_then(integer)
                        .ok_or_else(|| meta.error("not an integer"))?
                }
                None => self.counts.push(Count { name, formula, default: 0 }),
            }
            Ok(())
        });
        outcome.map_err(|_| {
            key.error("`count` needs a name and a formula, as in `count(n = items.len())`")
        })
    }

    /// Refuses a literal that plainly cannot be the default of this field.
    fn suitable(&self, default: Expr) -> Result<Expr> {
        let (Expr::Lit(ExprLit { lit, .. }), Type::Path(path)) = (&default, self.ty) else {
            return Ok(default);
        };
        let name = path.path.get_ident().map(ToString::to_string).unwrap_or_default();
        let example = match (name.as_str(), lit) {
            ("f32" | "f64", Lit::Float(_) | Lit::Int(_))
            | ("String", Lit::Str(_))
            | ("bool", Lit::Bool(_)) => None,
            ("f32" | "f64", _) => Some("1.0"),
            ("String", _) => Some("\"text\""),
            ("bool", _) => Some("true"),
            (_, Lit::Int(_)) => None,
            (
                "i8" | "i16" | "i32" | "i64" | "isize" | "u8" | "u16" | "u32" | "u64" | "usize",
                _,
            ) => Some("1"),
            _ => None,
        };
        match example {
            Some(example) => Err(Error::new_spanned(
                default,
                format!("this is no value of `{name}`; write one such as `default = {example}`"),
            )),
            None => Ok(default),
        }
    }
}
