//! Whether a pointer names an entity of the type that its place calls for.

use super::Graph;
use crate::entities::{ColorDefinition, DefinitionLevels, LabelDisplay, LineFont, Transform};
use crate::layout::{Catalog, GraphEdge, IgesEntity, Kind, Layout, Origin, Role, TrailingGroup};
use crate::record::{Directory, Subordinate};

/// What a pointer may name.
#[derive(Clone, Copy)]
enum Wanted {
    Kind(&'static Kind),
    InGroup(TrailingGroup),
    View,
}

impl Wanted {
    fn accepts(self, target: &Directory) -> bool {
        let (entity_type, form) = target.type_and_form();
        match self {
            Self::Kind(kind) => {
                kind.accepts(entity_type, form) || Catalog::is_external_reference_for(target, kind)
            }
            // A Null entity may stand in either group.
            Self::InGroup(group) => entity_type == 0 || group.takes(entity_type),
            Self::View => matches!((entity_type, form), (410, _) | (402, 3 | 4 | 19)),
        }
    }

    fn describe(self) -> String {
        match self {
            Self::Kind(kind) => format!("an entity of the kind {}", kind.describe()),
            Self::InGroup(TrailingGroup::Associativities) => {
                "an associativity (402), a note (212) or a text template (312)".to_owned()
            }
            Self::InGroup(TrailingGroup::Properties) => {
                "a property (406), an attribute table (322, 422) or units (316)".to_owned()
            }
            Self::View => "a view (410), or a list of views (402 form 3, 4 or 19)".to_owned(),
        }
    }
}

impl Graph<'_> {
    /// If a pointer of `source` names the wrong type of entity, describes what it should name.
    pub(crate) fn describe_wanted_target(&self, source: usize, edge: &GraphEdge) -> Option<String> {
        let target = self.model.directory(edge.target)?;
        let wanted = match edge.origin {
            Origin::Parameter(_) => Wanted::Kind(edge.wanted?),
            Origin::Associativity(_) => Wanted::InGroup(TrailingGroup::Associativities),
            Origin::Property(_) => Wanted::InGroup(TrailingGroup::Properties),
            Origin::Directory => match edge.name {
                "view" => Wanted::View,
                // If a matrix has a form that the standard lacks, that is no error of its user.
                "transform" if target.entity_type == Catalog::MATRIX_TYPE => return None,
                "transform" => Wanted::Kind(Transform::iges_kind()),
                "line_font" => Wanted::Kind(LineFont::iges_kind()),
                "level" => Wanted::Kind(DefinitionLevels::iges_kind()),
                "label_display" => Wanted::Kind(LabelDisplay::iges_kind()),
                "color" => Wanted::Kind(ColorDefinition::iges_kind()),
                _ => Wanted::Kind(self.structure_kind(source)?),
            },
        };
        if wanted.accepts(target) { None } else { Some(wanted.describe()) }
    }

    /// Whether a pointer names its target only by mistake, so that the target is still independent.
    ///
    /// That is not so if the target says that it is a part of another entity, or if it is of a
    /// private type, which may well be meant as a property.
    pub(super) fn is_misdirected(&self, source: usize, edge: &GraphEdge) -> bool {
        let Some(target) = self.model.directory(edge.target) else { return false };
        if matches!(target.subordinate(), Subordinate::Physical | Subordinate::Both) {
            return false;
        }

        let is_wrong = match edge.origin {
            // A parent may cope with another form of the right type, as with a ray for an axis.
            Origin::Parameter(_) => {
                self.describe_wanted_target(source, edge).is_some()
                    && edge.wanted.is_some_and(|kind| !has_type(kind, target.entity_type))
            }
            // Most types have no use for this field. It could only mean the definition of an
            // associativity (302), a macro (306) or a table (322), or an external reference (416).
            Origin::Directory if edge.name == "structure" => {
                !matches!(target.entity_type, 302 | 306 | 322 | 416)
            }
            _ => self.describe_wanted_target(source, edge).is_some(),
        };
        is_wrong && self.model.catalog().standard(target.type_and_form()).is_some()
    }

    /// What the structure field of `source` must name, if its layout has that field.
    fn structure_kind(&self, source: usize) -> Option<&'static Kind> {
        let layout = self.model.catalog().layout(self.type_and_form(source))?;
        let field = layout.group.fields.iter().find(|field| field.role == Role::Structure)?;
        match field.layout {
            Layout::Option(inner) => inner.target(),
            layout => layout.target(),
        }
    }
}

/// Whether `kind` takes some form of this type.
pub(crate) fn has_type(kind: &Kind, entity_type: i32) -> bool {
    kind.layouts().iter().any(|layout| layout.entity_type == Some(entity_type))
}
