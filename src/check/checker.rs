//! What every rule works with: the entity at hand, tolerances, and a place for findings.

use std::collections::HashMap;

use serde::de::DeserializeOwned;

use super::fix::{Mend, Remedy};
use super::{Finding, Rule, Severity};
use crate::error::{EntityId, Place};
use crate::layout::{EntityLayout, IgesEntity, Layout, Origin, Scope, Site, Visit, Walker};
use crate::math::{Placement, Vector};
use crate::model::{Graph, Model};
use crate::record::{RecordView, Ref};

/// Findings of one rule and severity at one entity beyond this many are only counted.
const MOST_LISTED: usize = 8;
/// A miss by more than this share of a shape's size changes the shape.
pub(super) const LARGE: f64 = 0.01;

/// The part of an entity that a finding is about.
#[derive(Clone, Copy)]
pub(super) enum Spot {
    Whole,
    /// A field of the entity's layout.
    Field(&'static str),
    /// A position, from 0, and its field.
    Parameter(usize, &'static str),
    Directory(&'static str),
}

impl From<&'static str> for Spot {
    fn from(field: &'static str) -> Self {
        Self::Field(field)
    }
}

pub(super) struct Checker<'m> {
    pub model: &'m Model,
    pub graph: &'m Graph<'m>,
    /// The entity at hand.
    pub index: usize,
    /// The entities that cannot be decoded, for a reason that has been reported.
    pub is_unfit: Vec<bool>,
    /// The curves that are used in a surface's parameter space.
    pub is_parametric: Vec<bool>,
    /// An entity was lost or a pointer is broken, so any entity may have had another parent.
    pub may_lack_parents: bool,
    /// `None` unless the remedies are wanted.
    pub mends: Option<Vec<Mend>>,
    pub findings: Vec<Finding>,
    resolution: f64,
    /// How often each was found, and the last one that is listed.
    tallies: HashMap<(usize, Rule, Severity), (usize, usize)>,
    latest: usize,
}

impl<'m> Checker<'m> {
    pub fn new(graph: &'m Graph<'m>) -> Self {
        let model = graph.model;
        Self {
            model,
            graph,
            index: 0,
            may_lack_parents: false,
            is_unfit: vec![false; model.len()],
            is_parametric: vec![false; model.len()],
            mends: None,
            findings: Vec::new(),
            resolution: model.header().resolution().max(0.0),
            tallies: HashMap::new(),
            latest: 0,
        }
    }

    pub fn record(&self) -> RecordView<'m> {
        self.model.store().at(self.index)
    }

    pub fn layout(&self) -> Option<&'static EntityLayout> {
        self.model.catalog().layout(self.graph.type_and_form(self.index))
    }

    pub fn type_of(&self, id: impl Into<EntityId>) -> Option<i32> {
        self.model.directory(id).map(|directory| directory.entity_type)
    }

    /// Whether the entity at hand has a pointer among its own parameters.
    pub fn has_members(&self) -> bool {
        let edges = self.graph.edges(self.index);
        edges.iter().any(|edge| matches!(edge.origin, Origin::Parameter(_)))
    }

    /// The entity at hand, unless it does not fit.
    pub fn read<T: IgesEntity + DeserializeOwned>(&mut self) -> Option<T> {
        if self.is_unfit[self.index] {
            return None;
        }
        let outcome = self.model.get(Ref::new(EntityId::from_index(self.index)));
        outcome.map_err(|error| self.misfit(&error)).ok()
    }

    /// An error if the entity at hand is or holds geometry, and otherwise a warning.
    pub fn gravity(&self) -> Severity {
        match self.graph.type_and_form(self.index) {
            (106, 20..=40) => Severity::Warning,
            (100..=199 | 308 | 320 | 408 | 412 | 414 | 420 | 430 | 502..=514, _)
            | (402, 1 | 7 | 14 | 15) => Severity::Error,
            _ => Severity::Warning,
        }
    }

    /// The distance below which two points near `point` are one. Files are often rounded to six
    /// digits, and the resolution is a length, which parameters are not.
    pub fn tolerance(&self, point: Vector) -> f64 {
        let resolution = if self.is_parametric[self.index] { 0.0 } else { self.resolution };
        resolution + Placement::ROUNDING * point.iter().map(|value| value.abs()).sum::<f64>()
    }

    /// How bad it is to be `miss` away from `point`, on a shape of this size.
    pub fn grade(&self, miss: f64, point: Vector, size: f64) -> Option<Severity> {
        let tolerance = self.tolerance(point) + Placement::ROUNDING * size;
        let is_large = miss > LARGE * size && miss > 10.0 * tolerance;
        (miss > tolerance).then(|| if is_large { self.gravity() } else { Severity::Warning })
    }

    pub fn error(&mut self, rule: Rule, spot: impl Into<Spot>, message: impl Into<String>) {
        self.flag(rule, Severity::Error, spot.into(), message.into());
    }

    pub fn warn(&mut self, rule: Rule, spot: impl Into<Spot>, message: impl Into<String>) {
        self.flag(rule, Severity::Warning, spot.into(), message.into());
    }

    /// A warning that no receiver is expected to notice.
    pub fn formality(&mut self, rule: Rule, spot: impl Into<Spot>, message: impl Into<String>) {
        self.warn(rule, spot, message);
        self.call_formality(true);
    }

    /// Says whether the latest finding, which is a warning, is a formality.
    pub fn call_formality(&mut self, is_formality: bool) {
        self.findings[self.latest].is_formality = is_formality;
    }

    /// Reports a fault of the entity at hand.
    pub fn flag(&mut self, rule: Rule, severity: Severity, spot: Spot, message: String) {
        let (count, last) = self.tallies.entry((self.index, rule, severity)).or_default();
        *count += 1;
        if *count > MOST_LISTED {
            self.latest = *last;
            return;
        }
        *last = self.findings.len();
        let (at, field) = match spot {
            Spot::Whole => (None, ""),
            Spot::Field(field) => (self.position(field), field),
            Spot::Parameter(at, field) => (Some(at), field),
            Spot::Directory(field) => (None, field),
        };
        let mut place = self.record().place(at.map(|at| at.saturating_add(1)));
        place.field = field.to_owned();
        self.model.catalog().title(&mut place);
        self.push(rule, severity, place, message);
    }

    pub fn push(&mut self, rule: Rule, severity: Severity, place: Place, message: String) {
        self.latest = self.findings.len();
        self.findings.push(Finding {
            rule,
            severity,
            place,
            message,
            is_fixable: false,
            is_formality: false,
        });
    }

    /// Gives the latest finding its one right answer.
    pub fn offer(&mut self, remedy: Remedy) {
        let finding = &mut self.findings[self.latest];
        finding.is_fixable = true;
        if let Some(mends) = &mut self.mends {
            mends.push(Mend { rule: finding.rule, index: self.index, remedy });
        }
    }

    /// As [`Checker::offer`], for another integer in a field of the entity at hand.
    pub fn offer_integer(&mut self, field: &'static str, value: i32) {
        if let Some(at) = self.position(field) {
            self.offer(Remedy::Integer { at, field, value });
        }
    }

    /// Where a field of the entity at hand starts.
    pub fn position(&self, name: &'static str) -> Option<usize> {
        let (record, mut search) = (self.record(), Search { name, found: None });
        let (form, scope) = (record.directory.form, &mut Scope::default());
        Walker::entity(self.layout()?, form, record.params, scope, &mut search).ok()?;
        search.found
    }

    pub fn into_findings(mut self) -> Vec<Finding> {
        for &(count, last) in self.tallies.values().filter(|(count, _)| *count > MOST_LISTED) {
            self.findings[last].message += &format!(" (and {} more like it)", count - MOST_LISTED);
        }
        self.findings.sort_by_key(Finding::entity);
        self.findings
    }
}

struct Search {
    name: &'static str,
    found: Option<usize>,
}

impl Visit for Search {
    const IS_DEEP: bool = false;

    fn value(&mut self, site: Site, at: usize, _: &'static Layout) {
        if self.found.is_none() && site.name == self.name {
            self.found = Some(at);
        }
    }
}

/// A measure as a message shows it, to four digits.
pub(super) fn rounded(value: f64) -> String {
    let short: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    format!("{short:?}").trim_end_matches(".0").to_owned()
}
