//! Whether a pointer names an entity of the type that its place calls for.

use super::Graph;
use crate::entities::{ColorDefinition, DefinitionLevels, LabelDisplay, LineFont, Transform};
use crate::layout::{Catalog, Edge, IgesEntity, Kind, Layout, Origin, Role, TrailingGroup};
use crate::record::Subordinate;

impl Graph<'_> {
    /// What the target of a pointer of `source` should be, if it is something else.
    pub(crate) fn unmet_target(&self, source: usize, edge: &Edge) -> Option<String> {
        let target = self.model.directory(edge.target)?;
        let (number, form) = target.type_and_form();
        let unless = |fits: bool, wanted: &str| (!fits).then(|| wanted.to_owned());
        let kind = match (edge.origin, edge.name) {
            (Origin::Parameter(_), _) => edge.wanted?,
            (Origin::Associativity(_), _) => {
                let wanted = "an associativity (402), a note (212) or a text template (312)";
                return unless(number == 0 || TrailingGroup::Associativities.takes(number), wanted);
            }
            (Origin::Property(_), _) => {
                let wanted = "a property (406), an attribute table (322, 422) or units (316)";
                return unless(number == 0 || TrailingGroup::Properties.takes(number), wanted);
            }
            (_, "view") => {
                let fits = matches!((number, form), (410, _) | (402, 3 | 4 | 19));
                return unless(fits, "a view (410), or a list of views (402 form 3, 4 or 19)");
            }
            // A matrix of a form that the standard lacks is at fault itself, and its user is not.
            (_, "transform") if number == Catalog::MATRIX_TYPE => return None,
            (_, "transform") => Transform::iges_kind(),
            (_, "line_font") => LineFont::iges_kind(),
            (_, "level") => DefinitionLevels::iges_kind(),
            (_, "label_display") => LabelDisplay::iges_kind(),
            (_, "color") => ColorDefinition::iges_kind(),
            _ => self.structure_kind(source)?,
        };
        let fits = kind.accepts(number, form) || Catalog::stands_in_for(target, kind);
        (!fits).then(|| format!("an entity of the kind {}", kind.describe()))
    }

    /// Whether a pointer names its target only by mistake, so that the target still stands on its own.
    ///
    /// That is not so if the target says that it is a part of another entity, or if it is of a
    /// private type, which may well be meant as a property.
    pub(crate) fn is_misdirected(&self, source: usize, edge: &Edge) -> bool {
        let Some(target) = self.model.directory(edge.target) else { return false };
        if matches!(target.subordinate(), Subordinate::Physical | Subordinate::Both) {
            return false;
        }
        let is_unmet = || self.unmet_target(source, edge).is_some();
        let is_wrong = match edge.origin {
            // A parent may cope with another form of the right type, as with a ray for an axis.
            Origin::Parameter(_) => {
                is_unmet() && edge.wanted.is_some_and(|kind| !has_type(kind, target.entity_type))
            }
            // Most types have no use for this field, and only a definition could be meant by it.
            Origin::Directory if edge.name == "structure" => {
                !matches!(target.entity_type, 302 | 306 | 322 | 416)
            }
            _ => is_unmet(),
        };
        is_wrong && self.model.catalog().standard(target.type_and_form()).is_some()
    }

    /// What the structure field of `source` must name, if its layout has that field.
    fn structure_kind(&self, source: usize) -> Option<&'static Kind> {
        let layout = self.model.catalog().layout(self.type_and_form(source))?;
        match layout.group.fields.iter().find(|field| field.role == Role::Structure)?.layout {
            Layout::Option(inner) => inner.target(),
            layout => layout.target(),
        }
    }
}

/// Whether `kind` takes some form of this type.
pub(crate) fn has_type(kind: &Kind, number: i32) -> bool {
    kind.layouts().iter().any(|layout| layout.entity_type == Some(number))
}
