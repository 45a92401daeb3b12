//! Converting every length to another unit.

use std::collections::HashMap;

use super::draft::Draft;
use super::own_unit::OwnUnits;
use crate::entities::{ConicArc, DrawingUnits, Node, OffsetArgument, OffsetCurve, OffsetKind};
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, Edge, Link, Origin};
use crate::math::Placement;
use crate::model::{Graph, Model};
use crate::record::{Global, Header, Param, Ref, Store, Unit, Usage, Value};

/// A factor as a fraction, because 0.001 is not exact and 1000 is.
#[derive(Clone, Copy)]
pub(super) struct Ratio {
    times: f64,
    over: f64,
}

impl Ratio {
    /// What turns a length of one file into the same real length in another, unless it is 1.
    pub fn between(from: &Header, to: &Header) -> Result<Option<Self>> {
        let millimeters = |header: &Header| {
            if from.unit_name() == to.unit_name() {
                return Ok(1.0);
            }
            header.unit_millimeters().ok_or_else(|| {
                Error::invalid(format!(
                    "the length of the unit {:?} is not known, so it cannot be converted; declare a known unit first",
                    header.unit_name()
                ))
            })
        };
        let (times, over) =
            (millimeters(from)? * to.real_scale(), millimeters(to)? * from.real_scale());
        let (times, over) = if times > over { (times / over, 1.0) } else { (1.0, over / times) };
        Ok((times != over).then_some(Self { times, over }))
    }

    pub fn apply(self, value: f64, power: i32) -> f64 {
        value * self.times.powi(power) / self.over.powi(power)
    }
}

/// Which of an entity's coordinates are lengths.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Axes {
    All,
    None,
    U,
    V,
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
    /// length; or in the rare cases that `docs/editing.md` lists. The model is then unchanged.
    pub fn convert_unit(&mut self, unit: Unit) -> Result<()> {
        let header = self.header.clone().with_unit(unit);
        match Ratio::between(&self.header, &header)? {
            Some(ratio) => *self = self.scaled(ratio, &header)?,
            None if unit == Unit::Other => {}
            None => self.header = header,
        }
        Ok(())
    }

    /// A copy with every length multiplied by `ratio`, which brings it to the unit of `target`.
    pub(super) fn scaled(&self, ratio: Ratio, target: &Header) -> Result<Self> {
        let graph = self.graph();
        let own_units = OwnUnits::of(&graph, target)?;
        let (plan, mut draft) = (Plan::of(&graph)?, Draft::default());
        let mut store = Store::new(self.store().encoding);
        store.wide_integers = self.store().wide_integers;
        for (slot, &(index, axes)) in plan.slots.iter().enumerate() {
            let record = self.store().at(index);
            draft.load(record, store.encoding);
            if axes == Axes::All && !own_units.has(index) {
                self.scale_record(record, ratio, &mut draft.page)?;
            }
            draft.repoint(self, record, graph.edges(index), |edge| {
                // No group lists a copy.
                let is_false = slot != index && graph.is_back_pointer(edge);
                (!is_false).then(|| plan.target(index, axes, edge))
            });
            draft.push_to(&mut store)?;
        }
        let mut header = match target.unit() {
            Unit::Other => self.header.clone().with_unit_name(target.unit_name()),
            unit => self.header.clone().with_unit(unit),
        };
        for global in [Global::MaxLineWidth, Global::Resolution, Global::MaxCoordinate] {
            if let Some(length) = header.given(global).and_then(Value::as_real) {
                header = header.with(global, Param::Real(ratio.apply(length, 1)));
            }
        }
        let mut model = self.with_records(header, store);
        let resolution = self.header.resolution();
        for (slot, &(index, axes)) in plan.slots.iter().enumerate() {
            let (old, new, factor) =
                (EntityId::from_index(index), EntityId::from_index(slot), ratio.apply(1.0, 1));
            match axes {
                Axes::All if own_units.has(index) => Ok(()),
                Axes::All => model.scale_unmarked(new, &graph, index, ratio),
                Axes::U => model.stretch(new, Placement::stretch([factor, 1.0, 1.0]), resolution),
                Axes::V => model.stretch(new, Placement::stretch([1.0, factor, 1.0]), resolution),
                Axes::None => Ok(()),
            }
            .map_err(|error| self.with_entity(old, error))?;
        }
        if self.header.unit_name() != target.unit_name() {
            model.keep_dimension_units(self.header.unit())?;
        }
        Ok(model)
    }

    /// Converts the few values that are lengths or not according to some other entity.
    fn scale_unmarked(
        &mut self,
        id: EntityId,
        old: &Graph<'_>,
        index: usize,
        ratio: Ratio,
    ) -> Result<()> {
        match old.type_and_form(index) {
            (130, _) => {
                let mut curve: OffsetCurve = self.get(Ref::new(id))?;
                let is_length = old.has_length_parameter(index)?;
                let by_length = curve.argument == OffsetArgument::ArcLength || is_length;
                if by_length && curve.kind == OffsetKind::Function {
                    return Err(unconvertible("its distance is a function of a length"));
                }
                let scaled = |value: f64, does: bool| ratio.apply(value, does.into());
                curve.start_argument = scaled(curve.start_argument, by_length);
                curve.end_argument = scaled(curve.end_argument, by_length);
                curve.range = curve.range.map(|end| scaled(end, is_length));
                if by_length { self.set(Ref::new(id), &curve) } else { Ok(()) }
            }
            (134, _) => {
                let before: Node = old.model.get(Ref::new(EntityId::from_index(index)))?;
                let system = before.transform.and_then(|matrix| self.directory(matrix));
                let angles = match system.map(|matrix| matrix.form) {
                    Some(11) => 1..2,
                    Some(12) => 1..3,
                    _ => return Ok(()),
                };
                let mut node: Node = self.get(Ref::new(id))?;
                node.coordinates[angles.clone()].copy_from_slice(&before.coordinates[angles]);
                self.set(Ref::new(id), &node)
            }
            (402, 19) => {
                for curve in old.user_indexes(index) {
                    if old.has_length_parameter(curve)? {
                        return Err(unconvertible("its breakpoints on a parabola are lengths"));
                    }
                }
                Ok(())
            }
            (406, 17) => {
                let units: DrawingUnits = self.get(Ref::new(id))?;
                // Else the drawing has a unit of its own, and the same factor would be wrong for it.
                if Unit::from_flag(units.flag.into()) != Some(old.model.header.unit()) {
                    return Err(unconvertible("its drawing is not in the model's unit"));
                }
                let flag = self.header.unit().flag() as _;
                let name = self.header.unit_name().to_owned();
                self.set(Ref::new(id), &DrawingUnits { flag, name })
            }
            _ => Ok(()),
        }
    }
}

pub(super) fn unconvertible(reason: &str) -> Error {
    Error::invalid(format!("{reason}, so it cannot be converted; remove it, or keep the unit"))
}

/// How each entity is to be scaled, and the copies of those that are needed in several ways.
struct Plan<'g> {
    graph: &'g Graph<'g>,
    /// The source of each new record. The first ones are the old records, in order.
    slots: Vec<(usize, Axes)>,
    copies: HashMap<(usize, Axes), usize>,
    /// For each entity that has curves in parameter space, the axes of its surface.
    trims: HashMap<usize, Axes>,
}

impl<'g> Plan<'g> {
    fn of(graph: &'g Graph<'g>) -> Result<Self> {
        let mut plan = Self {
            graph,
            slots: (0..graph.len()).map(|index| (index, Axes::All)).collect(),
            copies: HashMap::new(),
            trims: HashMap::new(),
        };
        for index in 0..graph.len() {
            if graph.edges(index).iter().any(|edge| edge.usage == Some(Usage::Parametric)) {
                plan.trims.insert(index, graph.surface_axes(index)?);
            }
        }
        let has_parent = |index: &usize| graph.inward(*index).any(|(_, edge)| plan.passes_on(edge));
        // What is left after the roots hangs from a cycle.
        let (rest, roots): (Vec<usize>, Vec<usize>) = (0..graph.len()).partition(has_parent);
        let (mut is_claimed, mut pending) = (vec![false; graph.len()], Vec::new());
        for seed in roots.into_iter().chain(rest) {
            let directory = &graph.model.store().entries[seed].directory;
            let is_parametric =
                directory.usage() == Usage::Parametric && directory.entity_type < 140;
            if !is_claimed[seed] {
                pending.push((seed, if is_parametric { Axes::None } else { Axes::All }));
            }
            while let Some((index, axes)) = pending.pop() {
                if !std::mem::replace(&mut is_claimed[index], true) {
                    plan.slots[index].1 = axes;
                } else if plan.slots[index].1 == axes || plan.copies.contains_key(&(index, axes)) {
                    continue;
                } else {
                    plan.copies.insert((index, axes), plan.slots.len());
                    plan.slots.push((index, axes));
                }
                let children = graph.outward(index).filter(|(_, edge)| plan.passes_on(edge));
                pending.extend(
                    children.map(|(child, edge)| (child, plan.child_axes(index, axes, edge))),
                );
            }
        }
        Ok(plan)
    }

    /// Whether a pointer's target lies in a space that its source decides.
    fn passes_on(&self, edge: &Edge) -> bool {
        edge.link == Link::Physical || edge.origin == Origin::Directory && self.is_matrix(edge)
    }

    fn is_matrix(&self, edge: &Edge) -> bool {
        let target = self.graph.model.directory(edge.target);
        target.is_some_and(|target| target.entity_type == Catalog::MATRIX_TYPE)
    }

    fn child_axes(&self, parent: usize, axes: Axes, edge: &Edge) -> Axes {
        match axes {
            _ if edge.usage == Some(Usage::Parametric) => self.trims[&parent],
            // A stretched curve takes its matrices into its coordinates first.
            Axes::U | Axes::V if self.is_matrix(edge) => Axes::None,
            _ => axes,
        }
    }

    fn target(&self, parent: usize, axes: Axes, edge: &Edge) -> EntityId {
        let child = edge.target.index().filter(|_| !self.copies.is_empty() && self.passes_on(edge));
        let copy =
            child.and_then(|child| self.copies.get(&(child, self.child_axes(parent, axes, edge))));
        copy.map_or(edge.target, |&slot| EntityId::from_index(slot))
    }
}

impl Graph<'_> {
    fn field(&self, index: usize, name: &str) -> Option<usize> {
        self.outward(index).find(|(_, edge)| edge.name == name).map(|(target, _)| target)
    }

    /// Which parameters are lengths on the surface that a curve, boundary or loop lies on.
    fn surface_axes(&self, trim: usize) -> Result<Axes> {
        let of_face = || self.inward(trim).find_map(|(face, _)| self.field(face, "surface"));
        let surface = self.field(trim, "surface").or_else(of_face);
        let bases = std::iter::successors(surface, |&offset| self.field(offset, "base"));
        let Some(base) = bases.take(self.model.limits.depth).last() else { return Ok(Axes::None) };
        Ok(match self.type_and_form(base).0 {
            108 | 190 => Axes::All,
            192 | 194 => Axes::V,
            120 => match self.field(base, "generatrix") {
                Some(curve) if self.has_length_parameter(curve)? => Axes::U,
                _ => Axes::None,
            },
            _ => Axes::None,
        })
    }

    /// Of all the curves, only a parabola has a length for its parameter.
    fn has_length_parameter(&self, curve: usize) -> Result<bool> {
        let is_parabola = |curve: usize| {
            let bases = std::iter::successors(Some(curve), |&offset| self.field(offset, "base"));
            let base = bases.take(self.model.limits.depth).last().unwrap_or(curve);
            let conic = || self.model.get(Ref::<ConicArc>::new(EntityId::from_index(base)));
            self.type_and_form(base).0 == 104 && conic().is_ok_and(|conic| conic.is_parabola())
        };
        if self.type_and_form(curve).0 == 102 && self.used(curve).any(is_parabola) {
            let error = unconvertible("only a part of its parameter range is a length");
            return Err(self.model.with_entity(EntityId::from_index(curve), error));
        }
        Ok(is_parabola(curve))
    }
}
