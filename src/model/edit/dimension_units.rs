//! Keeping a dimension's value in the unit of its text, when the header's unit changes.
//!
//! A dimension's text is never rewritten. Its tolerance (406 form 29) and its initial value (form
//! 30) are in the unit of that text, which Dimension Units (form 28) states. Where that is missing
//! or has the code 0, it is the header's. So the old unit is stated outright, and no value changes.

use super::scale::unconvertible;
use crate::entities::{DimensionTolerance, DimensionUnits, Font, Notation, TextPosition};
use crate::error::{EntityId, Result};
use crate::model::Model;
use crate::record::{Cell, Ref, Unit};

const UNITS_FORM: i32 = 28;
const TOLERANCE_FORM: i32 = 29;
const DISPLAY_FORM: i32 = 30;

// Positions among the parameters of Dimension Units, and of Dimension Display Data. These are not
// read as structs, so that junk in their other codes does no harm.
const TEXT_POSITION_PARAMETER: usize = 1;
const UNIT_PARAMETER: usize = 2;
const INITIAL_VALUE_PARAMETER: usize = 11;

/// The decimal places stated for a dimension that gives none. Drawings in inches show up to four.
const USUAL_PRECISION: u32 = 4;

impl Model {
    /// States `old`, the header's former unit, for each dimension that relied on the header.
    pub(super) fn keep_dimension_units(&mut self, old: Unit) -> Result<()> {
        for index in 0..self.len() {
            let id = EntityId::from_index(index);
            let outcome = match self.store().at(index).directory.type_and_form() {
                (406, UNITS_FORM) => self.state_unit(index, old),
                // Any annotation may hold a tolerance, but that of an angle (202) is no length.
                (204..=230, _) => self.add_missing_units(id, old),
                _ => Ok(()),
            };
            outcome.map_err(|error| self.with_entity(id, error))?;
        }
        Ok(())
    }

    /// Makes Dimension Units that refer to the header name `old` instead.
    fn state_unit(&mut self, index: usize, old: Unit) -> Result<()> {
        let record = self.store().at(index);
        let code = record.params.get(UNIT_PARAMETER).as_integer();

        // The flag of `Unit::Other` leaves the unit to the header's name for it.
        if code == Some(0) || code == Some(Unit::Other.flag()) {
            let directory = *record.directory;
            let cell = Cell::from_i32(unit_code(old)?.into());
            self.encoder().amend(index, directory, &[(UNIT_PARAMETER, cell)]);
        }
        Ok(())
    }

    /// Attaches Dimension Units to a dimension that has values, and states no unit for them.
    fn add_missing_units(&mut self, dimension: EntityId, old: Unit) -> Result<()> {
        let tolerances = self.properties(dimension, TOLERANCE_FORM);
        let has_values = !tolerances.is_empty() || self.has_initial_value(dimension);
        if !has_values || self.has_main_unit(dimension) {
            return Ok(());
        }

        let mut units = DimensionUnits {
            position: TextPosition::None,
            unit: unit_code(old)?.into(),
            character_set: Font::Standard,
            suffix: String::new(),
            fraction: false,
            precision: USUAL_PRECISION,
        };

        // A value is written to the precision of its tolerance.
        if let Some(&first) = tolerances.first()
            && let Ok(tolerance) = self.get(Ref::<DimensionTolerance>::new(first))
        {
            units.fraction = tolerance.notation != Notation::Decimal;
            units.precision = tolerance.precision;
        }

        let property = self.add(&units)?;
        self.attach_property(dimension, property.id())
    }

    fn has_initial_value(&self, dimension: EntityId) -> bool {
        let displays = self.properties(dimension, DISPLAY_FORM);
        displays.into_iter().any(|id| self.real_parameter(id, INITIAL_VALUE_PARAMETER) != 0.0)
    }

    /// Whether the dimension has Dimension Units other than those of a secondary value.
    fn has_main_unit(&self, dimension: EntityId) -> bool {
        let units = self.properties(dimension, UNITS_FORM);
        units.into_iter().any(|id| self.real_parameter(id, TEXT_POSITION_PARAMETER) == 0.0)
    }

    /// The number at one position of a property, or 0 if there is none.
    fn real_parameter(&self, property: EntityId, position: usize) -> f64 {
        let record = self.store().get(property);
        record.and_then(|record| record.params.get(position).as_real()).unwrap_or(0.0)
    }
}

fn unit_code(unit: Unit) -> Result<u8> {
    if unit == Unit::Other {
        return Err(unconvertible("only the header can name the unit of its value"));
    }
    Ok(unit.flag() as u8)
}
