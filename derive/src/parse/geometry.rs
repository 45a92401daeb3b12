//! The kinds of `shape = ...`, and the roles that the fields of each must play.

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::{Error, Ident, Result};

use super::{Field, FieldList};

/// The value of `shape` that holds entities instead of geometry.
pub const GROUP: &str = "group";

/// One kind of geometry.
pub struct GeometryKind {
    /// The value of `shape`.
    pub name: &'static str,
    /// Each way to state the geometry. A struct must have the roles of just one.
    forms: &'static [Form],
    /// The roles, as an error message lists them.
    roles_in_words: &'static str,
}

struct Form {
    required: &'static [&'static str],
    optional: &'static [&'static str],
}

impl Form {
    fn has(&self, role: &str) -> bool {
        self.required.contains(&role) || self.optional.contains(&role)
    }
}

pub const KINDS: [GeometryKind; 7] = [
    GeometryKind {
        name: "point",
        forms: &[Form { required: &["position"], optional: &[] }],
        roles_in_words: "`position`",
    },
    GeometryKind {
        name: "line",
        forms: &[Form { required: &["start", "end"], optional: &[] }],
        roles_in_words: "`start` and `end`",
    },
    GeometryKind {
        name: "polyline",
        forms: &[Form { required: &["points"], optional: &["closed"] }],
        roles_in_words: "`points`, and optionally `closed`",
    },
    GeometryKind {
        name: "circle",
        forms: &[
            Form { required: &["center", "radius"], optional: &["normal"] },
            Form { required: &["center", "diameter"], optional: &["normal"] },
        ],
        roles_in_words: "`center`, `radius` or `diameter`, and optionally `normal`",
    },
    GeometryKind {
        name: "arc",
        forms: &[
            Form {
                required: &["center", "radius", "start_angle", "end_angle"],
                optional: &["normal", "x_axis"],
            },
            Form {
                required: &["center", "diameter", "start_angle", "end_angle"],
                optional: &["normal", "x_axis"],
            },
            Form { required: &["start", "middle", "end"], optional: &[] },
        ],
        roles_in_words: "`center`, `radius` or `diameter`, `start_angle`, `end_angle`, and \
            optionally `normal` and `x_axis`; or else `start`, `middle` and `end`",
    },
    GeometryKind {
        name: "nurbs_curve",
        forms: &[Form { required: &["degree", "knots", "control_points"], optional: &["weights"] }],
        roles_in_words: "`degree`, `knots`, `control_points`, and optionally `weights`",
    },
    GeometryKind {
        name: "nurbs_surface",
        forms: &[Form {
            required: &["degree_u", "degree_v", "knots_u", "knots_v", "control_points"],
            optional: &["weights"],
        }],
        roles_in_words: "`degree_u`, `degree_v`, `knots_u`, `knots_v`, `control_points`, and \
            optionally `weights`",
    },
];

impl Field<'_> {
    /// The role that the field plays in a kind of geometry: the one it is given, or else its name.
    pub fn geometry_role(&self) -> Option<Ident> {
        self.given_role.as_ref().or(self.ident).map(IdentExt::unraw)
    }
}

impl GeometryKind {
    /// Checks that the fields which have no other attribute play just the roles of one form.
    /// `struct_name` takes the error for a missing role, which has no field.
    pub fn check_roles(&self, list: &FieldList<'_>, struct_name: &Ident) -> Result<()> {
        let mut forms: Vec<&Form> = self.forms.iter().collect();
        let mut played: Vec<String> = Vec::new();

        for field in list.fields.iter().filter(|field| field.role.is_none()) {
            let role = self.known_role(field)?;
            let name = role.to_string();
            if played.contains(&name) {
                let problem = format!("an earlier field plays the role `{name}`; remove one");
                return Err(self.error(role.span(), &problem));
            }

            forms.retain(|form| form.has(&name));
            if forms.is_empty() {
                let problem = format!(
                    "the role `{name}` does not go with the earlier fields; mark one \
                     `#[iges(skip)]`"
                );
                return Err(self.error(role.span(), &problem));
            }
            played.push(name);
        }

        let first_missing = |form: &&Form| {
            form.required.iter().find(|&role| !played.iter().any(|name| name == role))
        };
        let missing: Option<Vec<_>> = forms.iter().map(first_missing).collect();
        let Some([role, ..]) = missing.as_deref() else { return Ok(()) };

        let problem = format!(
            "no field plays the role `{role}`; add one of that name, or mark one \
             `#[iges(role = {role})]`"
        );
        Err(self.error(struct_name.span(), &problem))
    }

    /// The field's role. It is an error if this kind has no such role.
    fn known_role(&self, field: &Field<'_>) -> Result<Ident> {
        if let Some(role) = field.geometry_role()
            && self.forms.iter().any(|form| form.has(&role.to_string()))
        {
            return Ok(role);
        }

        Err(match &field.given_role {
            Some(role) => self.error(role.span(), &format!("there is no role `{role}`")),
            None => self.error(
                field.span(),
                "this field has no role; mark it `#[iges(role = ...)]` or `#[iges(skip)]`",
            ),
        })
    }

    fn error(&self, span: Span, problem: &str) -> Error {
        let Self { name, roles_in_words, .. } = self;
        Error::new(span, format!("{problem}. The roles of `shape = {name}` are {roles_in_words}"))
    }
}
