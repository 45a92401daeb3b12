//! Converts every length to another unit.
//!
//! `scale_plan.rs` decides which coordinates of each entity are lengths. The records are then
//! copied to a new store, and `lengths.rs` scales the parameters that their layouts mark as
//! lengths. A second pass handles what a layout cannot say, and `stretch.rs` the curves in
//! parameter space.

use super::draft::Draft;
use super::own_unit::OwnUnits;
use super::scale_plan::{LengthAxes, PlannedRecord, ScalePlan};
use crate::entities::{DrawingUnits, Node, OffsetArgument, OffsetCurve, OffsetKind};
use crate::error::{EntityId, Error, Result};
use crate::math::Placement;
use crate::model::{Graph, Model};
use crate::record::{Global, Header, Param, Ref, Store, Unit, Value};

/// A scale factor as a fraction, because 0.001 is not exact and 1000 is. One of its parts is 1.
#[derive(Clone, Copy)]
pub(super) struct Ratio {
    numerator: f64,
    denominator: f64,
}

impl Ratio {
    /// What turns a length of one file into the same real length in another, unless it is 1.
    pub fn between(from: &Header, to: &Header) -> Result<Option<Self>> {
        // A unit that both files have need not be known.
        let (from_unit, to_unit) = if from.unit_name() == to.unit_name() {
            (1.0, 1.0)
        } else {
            (unit_millimeters(from)?, unit_millimeters(to)?)
        };
        let numerator = from_unit * to.effective_scale();
        let denominator = to_unit * from.effective_scale();

        let ratio = if numerator > denominator {
            Self { numerator: numerator / denominator, denominator: 1.0 }
        } else {
            Self { numerator: 1.0, denominator: denominator / numerator }
        };
        Ok((ratio.numerator != ratio.denominator).then_some(ratio))
    }

    /// Converts a value whose dimension is length to this power: 2 for an area, for example.
    pub fn apply(self, value: f64, power: i32) -> f64 {
        value * self.numerator.powi(power) / self.denominator.powi(power)
    }
}

fn unit_millimeters(header: &Header) -> Result<f64> {
    header.unit_millimeters().ok_or_else(|| {
        Error::invalid(format!(
            "the length of the unit {:?} is not known, so it cannot be converted; declare a known unit first",
            header.unit_name()
        ))
    })
}

impl Model {
    /// Converts every length to `unit`, so that the model keeps its real size. To declare another
    /// unit and scale nothing, [set the header](Model::set_header).
    ///
    /// Knots, angles, directions and weights stay, as do the values of attribute tables and
    /// private properties, and an entity that has a unit of its own (316). A dimension keeps its
    /// text and its tolerance, and states the old unit as theirs. A curve in parameter space is
    /// scaled only along a parameter that is a length. An entity that is used in two such ways is
    /// copied.
    ///
    /// # Errors
    /// If either unit's length is not known; if an [opaque](Model::is_opaque) entity may hold a
    /// length; or in the rare cases that [the guide](crate::guide::editing#units) lists. The
    /// model is then unchanged.
    pub fn convert_unit(&mut self, unit: Unit) -> Result<()> {
        let header = self.header.clone().with_unit(unit);
        match Ratio::between(&self.header, &header)? {
            Some(ratio) => *self = self.scaled(ratio, &header)?,
            // `Unit::Other` has no name to give the header.
            None if unit == Unit::Other => {}
            None => self.header = header,
        }
        Ok(())
    }

    /// A copy with every length multiplied by `ratio`, which brings it to the unit of `target`.
    pub(super) fn scaled(&self, ratio: Ratio, target: &Header) -> Result<Self> {
        let graph = self.graph();
        let own_units = OwnUnits::of(&graph, target)?;
        let plan = ScalePlan::of(&graph)?;

        let store = self.scaled_store(&graph, &plan, &own_units, ratio)?;
        let mut model = self.with_records(self.scaled_header(ratio, target), store);

        let factor = ratio.apply(1.0, 1);
        let resolution = self.header.resolution();
        for (index, &PlannedRecord { source, axes }) in plan.records.iter().enumerate() {
            let id = EntityId::from_index(index);
            let outcome = match axes {
                LengthAxes::None => Ok(()),
                LengthAxes::All if own_units.has(source) => Ok(()),
                LengthAxes::All => model.scale_special_case(id, &graph, source, ratio),
                LengthAxes::U => {
                    model.stretch(id, Placement::stretch([factor, 1.0, 1.0]), resolution)
                }
                LengthAxes::V => {
                    model.stretch(id, Placement::stretch([1.0, factor, 1.0]), resolution)
                }
            };
            outcome.map_err(|error| self.with_entity(EntityId::from_index(source), error))?;
        }

        if self.header.unit_name() != target.unit_name() {
            model.keep_dimension_units(self.header.unit())?;
        }
        Ok(model)
    }

    /// The records of `plan`, with the lengths that their layouts mark scaled.
    fn scaled_store(
        &self,
        graph: &Graph<'_>,
        plan: &ScalePlan<'_>,
        own_units: &OwnUnits,
        ratio: Ratio,
    ) -> Result<Store> {
        let mut store = Store::new(self.store.encoding);
        store.wide_integers = self.store.wide_integers;
        let mut draft = Draft::default();

        for (index, &planned) in plan.records.iter().enumerate() {
            let record = self.store.at(planned.source);
            draft.load(record, store.encoding);
            if planned.axes == LengthAxes::All && !own_units.has(planned.source) {
                self.scale_record(record, ratio, &mut draft.page)?;
            }

            // No group lists a copy, so a copy loses its back-pointers.
            let is_copy = index != planned.source;
            draft.repoint(self, record, graph.edges(planned.source), |edge| {
                if is_copy && graph.is_back_pointer(edge) {
                    return None;
                }
                Some(plan.new_target(planned, edge))
            });
            draft.push_to(&mut store)?;
        }
        Ok(store)
    }

    /// This model's header in the unit of `target`, with its own lengths scaled.
    fn scaled_header(&self, ratio: Ratio, target: &Header) -> Header {
        let mut header = match target.unit() {
            Unit::Other => self.header.clone().with_unit_name(target.unit_name()),
            unit => self.header.clone().with_unit(unit),
        };
        for global in [Global::MaxLineWidth, Global::Resolution, Global::MaxCoordinate] {
            if let Some(length) = header.given(global).and_then(Value::as_real) {
                header = header.with(global, Param::Real(ratio.apply(length, 1)));
            }
        }
        header
    }
}

/// The values that are lengths or not according to some other entity.
///
/// In each of these, `self` is the converted model and `id` an entity in it. `old` is the graph of
/// the model before the conversion, and `source` is that entity's index there.
impl Model {
    fn scale_special_case(
        &mut self,
        id: EntityId,
        old: &Graph<'_>,
        source: usize,
        ratio: Ratio,
    ) -> Result<()> {
        match old.type_and_form(source) {
            (130, _) => self.scale_offset_curve(id, old, source, ratio),
            (134, _) => self.restore_node_angles(id, old, source),
            (402, 19) => check_segmented_views(old, source),
            (406, 17) => self.convert_drawing_units(id, old),
            _ => Ok(()),
        }
    }

    /// Scales those arguments of an offset curve (130) that are arc lengths, or parameters of a
    /// parabola.
    fn scale_offset_curve(
        &mut self,
        id: EntityId,
        old: &Graph<'_>,
        source: usize,
        ratio: Ratio,
    ) -> Result<()> {
        let mut curve: OffsetCurve = self.get(Ref::new(id))?;
        let is_parameter_length = old.has_length_parameter(source)?;
        let is_argument_length = is_parameter_length || curve.argument == OffsetArgument::ArcLength;
        if !is_argument_length {
            return Ok(());
        }
        if curve.kind == OffsetKind::Function {
            return Err(unconvertible("its distance is a function of a length"));
        }

        curve.start_argument = ratio.apply(curve.start_argument, 1);
        curve.end_argument = ratio.apply(curve.end_argument, 1);
        if is_parameter_length {
            curve.range = curve.range.map(|end| ratio.apply(end, 1));
        }
        self.set(Ref::new(id), &curve)
    }

    /// Puts back those coordinates of a node (134) that are angles, since all three were scaled.
    fn restore_node_angles(&mut self, id: EntityId, old: &Graph<'_>, source: usize) -> Result<()> {
        let before: Node = old.model.get(Ref::new(EntityId::from_index(source)))?;
        let system = before.transform.and_then(|matrix| self.directory(matrix));
        let angles = match system.map(|matrix| matrix.form) {
            // Cylindrical coordinates are a radius, an angle and a height.
            Some(11) => 1..2,
            // Spherical ones are a radius and two angles.
            Some(12) => 1..3,
            _ => return Ok(()),
        };

        self.update(id, |node: &mut Node| {
            node.coordinates[angles.clone()].copy_from_slice(&before.coordinates[angles]);
            Ok(())
        })
    }

    /// Makes the unit of a drawing (406 form 17) follow the model's.
    fn convert_drawing_units(&mut self, id: EntityId, old: &Graph<'_>) -> Result<()> {
        let units: DrawingUnits = self.get(Ref::new(id))?;
        // The drawing was scaled by the model's factor, which would be wrong for any other unit.
        if Unit::from_flag(units.flag.into()) != Some(old.model.header.unit()) {
            return Err(unconvertible("its drawing is not in the model's unit"));
        }

        let flag = self.header.unit().flag() as _;
        let name = self.header.unit_name().to_owned();
        self.set(Ref::new(id), &DrawingUnits { flag, name })
    }
}

/// Refuses Segmented Views Visible (402 form 19) whose breakpoints, on one of its curves, are
/// lengths.
fn check_segmented_views(graph: &Graph<'_>, index: usize) -> Result<()> {
    for curve in graph.user_indexes(index) {
        if graph.has_length_parameter(curve)? {
            return Err(unconvertible("its breakpoints on a parabola are lengths"));
        }
    }
    Ok(())
}

pub(super) fn unconvertible(reason: &str) -> Error {
    Error::invalid(format!("{reason}, so it cannot be converted; remove it, or keep the unit"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ratio(from: Unit, to: Unit) -> Option<Ratio> {
        Ratio::between(&Header::new("from", from), &Header::new("to", to)).unwrap()
    }

    #[test]
    fn a_smaller_unit_is_divided_and_not_multiplied_by_an_inexact_factor() {
        // The product of 9 and 0.001 is 0.009000000000000001.
        assert_eq!(ratio(Unit::Millimeter, Unit::Meter).unwrap().apply(9.0, 1), 0.009);
    }

    #[test]
    fn areas_and_curvatures_take_their_powers() {
        let ratio = ratio(Unit::Meter, Unit::Millimeter).unwrap();
        assert_eq!(ratio.apply(2.0, 2), 2e6);
        assert_eq!(ratio.apply(1.0, -1), 1e-3);
    }

    #[test]
    fn one_unit_needs_no_ratio() {
        assert!(ratio(Unit::Inch, Unit::Inch).is_none());
    }
}
