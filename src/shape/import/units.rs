//! Entities that have a unit of their own, by an attached Units Data entity (316, §4.77).

use super::{ImportNoteKind, Importer};
use crate::entities::UnitsData;
use crate::error::{EntityId, Result};
use crate::layout::{Link, Origin};
use crate::record::Usage;

/// Units whose ratio is this near to 1 are the same.
const SAME_UNIT: f64 = 1e-12;

impl Importer<'_> {
    /// Finds the factor for each entity whose lengths are not in the file's unit.
    ///
    /// The unit is that of its owner's own reals. That is plain for a curve, surface or primitive
    /// which has no parts. The standard does not say what becomes of parts, so any other owner is
    /// imported in the file's unit, with a note.
    pub(super) fn find_own_units(&mut self) -> Result<()> {
        let graph = self.graph;
        for units in (0..graph.len()).filter(|&index| graph.type_and_form(index) == (316, 0)) {
            let units_id = EntityId::from_index(units);
            let ratio = match self.get(units_id) {
                Ok(data) => self.ratio_to_file_unit(&data),
                Err(error) => self.unless_limit(error).map(|_| None)?,
            };
            if ratio.is_some_and(|ratio| (ratio - 1.0).abs() <= SAME_UNIT) {
                continue;
            }

            let attached =
                graph.inward(units).filter(|(_, edge)| matches!(edge.origin, Origin::Property(_)));
            for (owner, _) in attached {
                let owner_id = EntityId::from_index(owner);
                match ratio {
                    _ if !self.holds_lengths(owner) => {}
                    Some(ratio) if self.is_self_contained(owner) => {
                        self.own_units.insert(owner_id, ratio);
                    }
                    _ => {
                        let message = format!(
                            "{units_id} gives it a unit of its own, which could not be applied, so its size may be wrong"
                        );
                        self.note(owner_id, ImportNoteKind::Defaulted, message);
                    }
                }
            }
        }
        Ok(())
    }

    /// `None` if the length of either unit is not known.
    fn ratio_to_file_unit(&self, data: &UnitsData) -> Option<f64> {
        let Some(length) = data.length_unit() else { return Some(1.0) };
        let own = millimeters(&length.unit)? * length.factor;
        let ratio = own / self.model.header().unit_millimeters()?;
        (ratio.is_normal() && ratio > 0.0).then_some(ratio)
    }

    /// Whether the entity bears on the shapes, and is not in a surface's parameter space.
    fn holds_lengths(&self, index: usize) -> bool {
        let directory = &self.model.store().entries[index].directory;
        let is_geometry = match directory.entity_type {
            123 | 134..=138 | 146 | 148 => false,
            number => {
                matches!(number, 100..=199 | 308 | 320 | 402 | 408 | 412 | 414 | 420 | 430 | 502..=514)
            }
        };
        is_geometry && directory.usage() != Usage::Parametric
    }

    /// Whether all of the entity's lengths are among its own parameters, and its placement reaches them.
    fn is_self_contained(&self, index: usize) -> bool {
        matches!(self.graph.type_and_form(index).0, 100..=122 | 126..=132 | 150..=168)
            && self.graph.edges(index).iter().all(|edge| edge.link != Link::Physical)
    }
}

/// The length of a unit by its name in a Units Data entity, which has three names of its own.
fn millimeters(name: &str) -> Option<f64> {
    let usual_name = match name.trim().to_ascii_uppercase().as_str() {
        "A" => "angstrom",
        "KN" => "nmi",
        "Y" => "yd",
        _ => name,
    };
    crate::record::millimeters_of(usual_name)
}
