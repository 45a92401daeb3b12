//! Finds the entities that have a unit of their own, from a Units Data entity (316, §4.77).
//!
//! Such a unit applies to the real values of the entity that it is attached to. That is clear for a
//! curve, surface or primitive that points to no other geometry. The standard does not say what
//! becomes of an entity's children, so any other owner is imported in the file's unit, with a note.

use super::{ImportNoteKind, Importer};
use crate::entities::UnitsData;
use crate::error::{EntityId, Result};
use crate::layout::{Link, Origin};
use crate::record::Usage;

/// Two units are the same if their ratio is this near to 1, which is the rounding of a conversion.
const SAME_UNIT: f64 = 1e-12;

impl Importer<'_> {
    /// Records the factor to the file's unit for each entity whose lengths are in another.
    pub(super) fn find_own_units(&mut self) -> Result<()> {
        let graph = self.graph;
        for index in (0..graph.len()).filter(|&index| graph.type_and_form(index) == (316, 0)) {
            let units = EntityId::from_index(index);
            let ratio = match self.get(units) {
                Ok(data) => self.ratio_to_file_unit(&data),
                Err(error) => {
                    self.recoverable(error)?;
                    None
                }
            };
            if ratio.is_some_and(|ratio| (ratio - 1.0).abs() <= SAME_UNIT) {
                continue;
            }

            for (owner, edge) in graph.inward(index) {
                if matches!(edge.origin, Origin::Property(_)) && self.holds_lengths(owner) {
                    self.apply_own_unit(owner, units, ratio);
                }
            }
        }
        Ok(())
    }

    /// Records the ratio for the entity at the index `owner`, or adds a note if it cannot be used.
    fn apply_own_unit(&mut self, owner: usize, units: EntityId, ratio: Option<f64>) {
        let owner_id = EntityId::from_index(owner);
        if let Some(ratio) = ratio
            && self.is_self_contained(owner)
        {
            self.own_units.insert(owner_id, ratio);
            return;
        }

        let message = format!(
            "{units} gives it a unit of its own, which could not be applied, so its size may be wrong"
        );
        self.note(owner_id, ImportNoteKind::Defaulted, message);
    }

    /// The length of the entity's unit in the file's unit, which is 1 if it states no unit of
    /// length. Returns `None` if either length is unknown, or the ratio is not a positive number.
    fn ratio_to_file_unit(&self, data: &UnitsData) -> Option<f64> {
        let Some(length) = data.length_unit() else { return Some(1.0) };
        let own_millimeters = millimeters(&length.unit)? * length.factor;
        let ratio = own_millimeters / self.model.header().unit_millimeters()?;
        (ratio.is_normal() && ratio > 0.0).then_some(ratio)
    }

    /// Whether the entity affects the size of a shape. A curve in parameter space does not.
    fn holds_lengths(&self, index: usize) -> bool {
        let directory = &self.model.store().entries[index].directory;
        let affects_shapes = match directory.entity_type {
            // A direction, and finite elements with their results.
            123 | 134..=138 | 146 | 148 => false,
            // Geometry, and the topology of a B-rep.
            100..=199 | 502..=514 => true,
            // Definitions, groups, instances and arrays.
            308 | 320 | 402 | 408 | 412 | 414 | 420 | 430 => true,
            _ => false,
        };
        affects_shapes && directory.usage() != Usage::Parametric
    }

    /// Whether the entity is a point, curve, surface or primitive with no physical children. All of
    /// its lengths are then its own parameters, so scaling its placement converts them.
    fn is_self_contained(&self, index: usize) -> bool {
        matches!(self.graph.type_and_form(index).0, 100..=122 | 126..=132 | 150..=168)
            && self.graph.edges(index).iter().all(|edge| edge.link != Link::Physical)
    }
}

/// The length of a unit, by its name in a Units Data entity. Three of those names are used nowhere
/// else: `A` for the angstrom, `KN` for the nautical mile, and `Y` for the yard.
fn millimeters(name: &str) -> Option<f64> {
    let usual_name = match name.trim().to_ascii_uppercase().as_str() {
        "A" => "angstrom",
        "KN" => "nmi",
        "Y" => "yd",
        _ => name,
    };
    crate::record::millimeters_of(usual_name)
}
