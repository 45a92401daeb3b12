//! The state that every rule works with: the current entity, and the findings so far.

use std::collections::HashMap;

use serde::de::DeserializeOwned;

use super::fix::{Fix, PendingFix};
use super::{Finding, Rule, Severity};
use crate::error::{EntityId, Error, Place};
use crate::layout::{EntityLayout, FieldContext, IgesEntity, Layout, Origin, Scope, Visit, Walker};
use crate::model::{Graph, Model};
use crate::record::{RecordView, Ref};

/// The most findings of one rule and severity that are listed for one entity. The rest are only
/// counted, so that one long, faulty list does not flood the report.
const MAX_LISTED: usize = 8;

/// The part of an entity that a finding is about.
#[derive(Clone, Copy)]
pub(super) enum Location {
    Whole,
    /// A field of the entity's layout. A plain string converts to this.
    Field(&'static str),
    /// A parameter's position, from 0, and the name of its field, which may be empty.
    Parameter(usize, &'static str),
    /// A field of the directory entry.
    Directory(&'static str),
}

impl From<&'static str> for Location {
    fn from(field: &'static str) -> Self {
        Self::Field(field)
    }
}

/// The findings of one rule and severity at one entity.
#[derive(Default)]
struct Tally {
    count: usize,
    /// The index in `findings` of the last one that is listed.
    last_listed: usize,
}

/// One run of the rules over a model. `tolerance.rs` and `require.rs` give it more methods.
pub(super) struct Checker<'m> {
    pub model: &'m Model,
    pub graph: &'m Graph<'m>,
    /// The index of the entity that is being checked. Findings are reported at this entity.
    pub current: usize,
    /// For each entity, whether it cannot be decoded, for a reason that has been reported.
    pub is_undecodable: Vec<bool>,
    /// For each entity, whether it is a curve in a surface's parameter space.
    pub is_parametric: Vec<bool>,
    /// Whether an entity was lost or a pointer is broken. Any entity may then have had another
    /// parent, so none is reported as unused.
    pub may_lack_parents: bool,
    /// The header's resolution, or 0 if that is negative.
    pub resolution: f64,
    /// The fixes that rules have suggested. It is `None` unless they are to be applied.
    pub fixes: Option<Vec<PendingFix>>,
    pub findings: Vec<Finding>,
    tallies: HashMap<(usize, Rule, Severity), Tally>,
    /// The index in `findings` of the finding that was reported last. If that one was only
    /// counted, it is the index of the listed finding that stands in for it.
    latest: usize,
}

impl<'m> Checker<'m> {
    pub fn new(graph: &'m Graph<'m>) -> Self {
        let model = graph.model;
        Self {
            model,
            graph,
            current: 0,
            is_undecodable: vec![false; model.len()],
            is_parametric: vec![false; model.len()],
            may_lack_parents: false,
            resolution: model.header().resolution().max(0.0),
            fixes: None,
            findings: Vec::new(),
            tallies: HashMap::new(),
            latest: 0,
        }
    }

    /// The findings: first those of the file as a whole, then by entity.
    pub fn into_findings(mut self) -> Vec<Finding> {
        for tally in self.tallies.values().filter(|tally| tally.count > MAX_LISTED) {
            self.findings[tally.last_listed].message += &and_more(tally.count - MAX_LISTED);
        }
        self.findings.sort_by_key(Finding::entity);
        self.findings
    }
}

/// The current entity.
impl<'m> Checker<'m> {
    pub fn record(&self) -> RecordView<'m> {
        self.model.store().at(self.current)
    }

    pub fn type_and_form(&self) -> (i32, i32) {
        self.graph.type_and_form(self.current)
    }

    pub fn entity_type(&self) -> i32 {
        self.type_and_form().0
    }

    /// The layout, which may be the standard's or one that the user has registered.
    pub fn layout(&self) -> Option<&'static EntityLayout> {
        self.model.catalog().layout(self.type_and_form())
    }

    /// The type of any entity, or `None` if the model has no entity `id`.
    pub fn type_of(&self, id: impl Into<EntityId>) -> Option<i32> {
        self.model.directory(id).map(|directory| directory.entity_type)
    }

    /// The type of the source of each pointer to the current entity.
    pub fn user_types(&self) -> impl Iterator<Item = i32> + use<'m> {
        let graph = self.graph;
        graph.inward(self.current).map(move |(user, _)| graph.type_and_form(user).0)
    }

    /// Whether an entity of this type points to the current one.
    pub fn is_used_by(&self, entity_type: i32) -> bool {
        self.user_types().any(|user_type| user_type == entity_type)
    }

    /// Whether the current entity has a pointer among its own parameters.
    pub fn has_members(&self) -> bool {
        let edges = self.graph.edges(self.current);
        edges.iter().any(|edge| matches!(edge.origin, Origin::Parameter(_)))
    }

    /// Whether no fault has been found that keeps the current entity from being decoded.
    pub fn is_decodable(&self) -> bool {
        !self.is_undecodable[self.current]
    }

    /// Keeps later rules from decoding the current entity. The caller reports the reason.
    pub fn mark_undecodable(&mut self) {
        self.is_undecodable[self.current] = true;
    }

    /// Decodes the current entity. If that cannot be done, the reason is reported, now or earlier.
    pub fn read<T: IgesEntity + DeserializeOwned>(&mut self) -> Option<T> {
        if !self.is_decodable() {
            return None;
        }
        let outcome = self.model.get(Ref::new(EntityId::from_index(self.current)));
        outcome.inspect_err(|error| self.report_decoding_error(error)).ok()
    }

    /// The position, from 0, of the parameter at which a field starts. It walks the record.
    pub fn position_of(&self, field: &'static str) -> Option<usize> {
        let record = self.record();
        let form = record.directory.form;
        let mut search = FieldSearch { field, position: None };
        Walker::entity(self.layout()?, form, record.params, &mut Scope::default(), &mut search)
            .ok()?;
        search.position
    }

    /// The integer in a field, as the record holds it.
    pub fn integer_in(&self, field: &'static str) -> Option<i64> {
        self.record().params.get(self.position_of(field)?).as_integer()
    }

    /// Runs `action` with another entity as the current one, to report there or to use its
    /// tolerance.
    pub fn with_current<T>(&mut self, entity: usize, action: impl FnOnce(&mut Self) -> T) -> T {
        let previous = std::mem::replace(&mut self.current, entity);
        let result = action(self);
        self.current = previous;
        result
    }
}

/// Reporting.
impl Checker<'_> {
    /// Reports a fault of the current entity.
    pub fn report(
        &mut self,
        rule: Rule,
        severity: Severity,
        location: impl Into<Location>,
        message: impl Into<String>,
    ) {
        self.list_or_count(rule, severity, location.into(), message.into());
    }

    pub fn error(&mut self, rule: Rule, location: impl Into<Location>, message: impl Into<String>) {
        self.report(rule, Severity::Error, location, message);
    }

    pub fn warn(&mut self, rule: Rule, location: impl Into<Location>, message: impl Into<String>) {
        self.report(rule, Severity::Warning, location, message);
    }

    /// Reports a warning that no receiver is expected to notice.
    pub fn formality(
        &mut self,
        rule: Rule,
        location: impl Into<Location>,
        message: impl Into<String>,
    ) {
        self.warn(rule, location, message);
        self.set_formality(true);
    }

    /// Reports a fault at any place, with no limit on how many are listed.
    pub fn report_at(&mut self, rule: Rule, severity: Severity, place: Place, message: String) {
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

    /// Reports that the current entity's parameters are not those of its type, and marks it as
    /// undecodable. One wrong parameter may shift all the rest, so only the first is reported.
    pub fn report_mismatch(&mut self, location: Location, problem: &str) {
        if self.is_decodable() {
            self.mark_undecodable();
            let message = format!("{problem}; correct it, or export it again");
            self.report(Rule::Mismatch, self.default_severity(), location, message);
        }
    }

    /// As [`Checker::report_mismatch`], for an error from decoding or walking the record.
    pub fn report_decoding_error(&mut self, error: &Error) {
        let location = match error.parameter() {
            Some(number @ 1..) => Location::Parameter(number - 1, ""),
            _ => Location::Whole,
        };
        match error.field() {
            Some(field) => {
                self.report_mismatch(location, &format!("{} in {field}", error.message()))
            }
            None => self.report_mismatch(location, error.message()),
        }
    }

    /// Sets whether the finding that was just reported is a formality. An error must not be one.
    pub fn set_formality(&mut self, is_formality: bool) {
        self.findings[self.latest].is_formality = is_formality;
    }

    /// Attaches `fix` to the finding that was just reported.
    pub fn suggest_fix(&mut self, fix: Fix) {
        let finding = &mut self.findings[self.latest];
        finding.is_fixable = true;
        if let Some(fixes) = &mut self.fixes {
            fixes.push(PendingFix { rule: finding.rule, entity: self.current, fix });
        }
    }

    /// As [`Checker::suggest_fix`], for a new value of an integer field of the current entity.
    pub fn suggest_integer(&mut self, field: &'static str, value: i32) {
        if let Some(position) = self.position_of(field) {
            self.suggest_fix(Fix::Integer { position, field, value });
        }
    }

    fn list_or_count(
        &mut self,
        rule: Rule,
        severity: Severity,
        location: Location,
        message: String,
    ) {
        let tally = self.tallies.entry((self.current, rule, severity)).or_default();
        tally.count += 1;
        if tally.count > MAX_LISTED {
            self.latest = tally.last_listed;
            return;
        }

        tally.last_listed = self.findings.len();
        self.report_at(rule, severity, self.place_of(location), message);
    }

    fn place_of(&self, location: Location) -> Place {
        let (position, field) = match location {
            Location::Whole => (None, ""),
            Location::Field(field) => (self.position_of(field), field),
            Location::Parameter(position, field) => (Some(position), field),
            Location::Directory(field) => (None, field),
        };

        // A place numbers its parameters from 1.
        let mut place = self.record().place(position.map(|position| position.saturating_add(1)));
        place.field = field.to_owned();
        self.model.catalog().set_title(&mut place);
        place
    }
}

/// Finds the first parameter of a field, as a record is walked.
struct FieldSearch {
    field: &'static str,
    position: Option<usize>,
}

impl Visit for FieldSearch {
    const IS_DEEP: bool = false;

    fn value(&mut self, context: FieldContext, position: usize, _: &'static Layout) {
        if self.position.is_none() && context.name == self.field {
            self.position = Some(position);
        }
    }
}

/// The ending of a message that also stands for `count` findings which are not listed.
pub(super) fn and_more(count: usize) -> String {
    if count == 0 { String::new() } else { format!(" (and {count} more like it)") }
}

/// Formats a measured value for a message, to four significant digits.
pub(super) fn rounded(value: f64) -> String {
    // `Debug` prints the fewest digits, and uses an exponent only for a very large or small value.
    let short: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    format!("{short:?}").trim_end_matches(".0").to_owned()
}
