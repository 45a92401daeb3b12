//! Checks each entity's subordinate switch, use flag and back-pointers against the pointers to it.

use std::collections::HashSet;

use super::checker::{Checker, Location};
use super::fix::Fix;
use super::{Rule, Severity};
use crate::error::EntityId;
use crate::layout::{Catalog, Link, Origin};
use crate::record::{Subordinate, Usage, Value};

// The subordinate switch is a set of two bits: 0 is independent, and 3 is dependent in both ways.
const INDEPENDENT: u8 = Subordinate::Independent.code();
const PHYSICAL: u8 = Subordinate::Physical.code();
const LOGICAL: u8 = Subordinate::Logical.code();

/// The state of this pass, which must visit parents before their children.
pub(super) struct StatusPass {
    /// For each entity, whether it may have a parent that the graph does not show.
    may_have_hidden_parent: Vec<bool>,
    /// The use flag that each entity will have once it is fixed. It is `None` until the entity is
    /// visited, so in a cycle a parent's flag may be unknown.
    fixed_usages: Vec<Option<Usage>>,
}

impl StatusPass {
    pub fn new(checker: &Checker<'_>) -> Self {
        Self {
            may_have_hidden_parent: find_possible_targets(checker),
            fixed_usages: vec![None; checker.model.len()],
        }
    }

    /// Checks the current entity, and records in the checker whether it is in parameter space.
    pub fn check(&mut self, checker: &mut Checker<'_>) {
        self.check_subordinate_switch(checker);
        self.fixed_usages[checker.current] = Some(self.check_use_flag(checker));
        check_back_pointers(checker);
    }

    /// Whether the graph surely shows every parent of the current entity.
    fn knows_all_parents(&self, checker: &Checker<'_>) -> bool {
        !checker.may_lack_parents && !self.may_have_hidden_parent[checker.current]
    }

    fn check_subordinate_switch(&self, checker: &mut Checker<'_>) {
        // The switch of a matrix or a finite element (136) is ignored.
        if matches!(checker.entity_type(), Catalog::MATRIX_TYPE | 136) {
            return;
        }

        let found = checker.record().directory.status.subordinate;
        let prescribed = checker.layout().and_then(|layout| layout.subordinate);
        let SwitchBits { mut required, mut optional } = SwitchBits::from_pointers(checker);
        if let Some(prescribed) = prescribed {
            required |= prescribed.code();
        }
        if !self.knows_all_parents(checker) {
            optional = PHYSICAL | LOGICAL;
        }

        let wanted = match prescribed {
            Some(Subordinate::Independent) => INDEPENDENT,
            // A child may be marked as instanced rather than owned.
            None if required == PHYSICAL && found == LOGICAL => return,
            _ => required | (found & optional),
        };
        if found == wanted {
            return;
        }

        let reason = match wanted {
            _ if prescribed.map(Subordinate::code) == Some(wanted) => "this type prescribes it",
            INDEPENDENT => "nothing owns or groups the entity",
            PHYSICAL => "the entity is a part of another, and in no group",
            LOGICAL => "the entity is in a group, and not a part of another",
            _ => "the entity is a part of another, and in a group",
        };
        let message =
            format!("the subordinate switch is {found:02}, but {reason}; make it {wanted:02}");
        checker.warn(Rule::SubordinateSwitch, Location::Directory("subordinate switch"), message);

        // A receiver that trusts the physical bit drops an entity that has it wrongly, and imports
        // twice one that lacks it. That matters only for geometry.
        let changes_roots = prescribed.is_none() && (found & PHYSICAL) != (wanted & PHYSICAL);
        let is_geometry = checker.default_severity() == Severity::Error;
        checker.set_formality(!(changes_roots && is_geometry));
        checker.suggest_fix(Fix::Subordinate(Subordinate::from_code(wanted)));
    }

    /// Returns the use flag that the current entity will have once it is fixed.
    fn check_use_flag(&self, checker: &mut Checker<'_>) -> Usage {
        let found = checker.record().directory.usage();
        let inherited = self.inherit_usage(checker);
        let Some(wanted) = self.wanted_usage(checker, found, &inherited) else { return found };
        if found == wanted.usage {
            return found;
        }

        let message = format!(
            "the use flag is {:02}, but {}; make it {:02}",
            found.code(),
            wanted.reason,
            wanted.usage.code()
        );
        checker.warn(Rule::UseFlag, Location::Directory("use flag"), message);

        // No unit applies to a curve that is marked as parametric, so that mark may change its
        // size.
        let is_prescribed = checker.layout().is_some_and(|layout| layout.usage.is_some());
        checker.set_formality(is_prescribed || found != Usage::Parametric);

        if !wanted.is_only_answer {
            return found;
        }
        checker.suggest_fix(Fix::Usage(wanted.usage));
        wanted.usage
    }

    /// Finds what the owners of the current entity use it as. If any uses it in parameter space,
    /// that is recorded in the checker.
    fn inherit_usage(&self, checker: &mut Checker<'_>) -> InheritedUsage {
        let mut inherited = InheritedUsage { usage: None, is_unanimous: true };
        for (parent, edge) in checker.graph.inward(checker.current) {
            if edge.link != Link::Physical {
                continue;
            }

            let usage = edge.usage.unwrap_or_else(|| self.usage_of_parts(checker, parent));
            if usage == Usage::Parametric {
                checker.is_parametric[checker.current] = true;
            }

            let first_usage = *inherited.usage.get_or_insert(usage);
            if usage != first_usage || self.fixed_usages[parent].is_none() {
                inherited.is_unanimous = false;
            }
        }
        inherited
    }

    /// The use that `parent` passes on to a part, where its layout states none for the pointer.
    fn usage_of_parts(&self, checker: &Checker<'_>, parent: usize) -> Usage {
        let parent_usage = self.fixed_usages[parent];
        let is_parametric =
            checker.is_parametric[parent] || parent_usage == Some(Usage::Parametric);
        // The parts of a composite curve (102) or an offset curve (130) are in its own space.
        let is_made_of_curves = matches!(checker.graph.type_and_form(parent), (102 | 130, _));

        if is_made_of_curves && is_parametric {
            Usage::Parametric
        } else if parent_usage == Some(Usage::Annotation) {
            Usage::Annotation
        } else {
            Usage::Geometry
        }
    }

    /// The use flag that the current entity should have, or `None` if the one `found` will do.
    fn wanted_usage(
        &self,
        checker: &Checker<'_>,
        found: Usage,
        inherited: &InheritedUsage,
    ) -> Option<WantedUsage> {
        if let Some(usage) = checker.layout()?.usage {
            // A face that is marked as a definition or as construction would lose that meaning.
            let is_only_answer = usage != Usage::Geometry || found == Usage::Parametric;
            return Some(WantedUsage { usage, reason: "this type prescribes it", is_only_answer });
        }
        if checker.entity_type() == Catalog::MATRIX_TYPE {
            return None;
        }
        if checker.is_parametric[checker.current] {
            return Some(WantedUsage {
                usage: Usage::Parametric,
                reason: "the curve is used in a surface's parameter space",
                is_only_answer: inherited.is_unanimous,
            });
        }
        if !inherited.is_unanimous {
            return None;
        }

        let usage = inherited.usage?;
        let reason = match (found, usage) {
            (Usage::Geometry, Usage::Annotation) => "only annotation uses the entity",
            (Usage::Parametric, Usage::Geometry) if self.knows_all_parents(checker) => {
                "the entity is used in model space"
            }
            _ => return None,
        };
        Some(WantedUsage { usage, reason, is_only_answer: true })
    }
}

/// What an entity's owners use it as.
struct InheritedUsage {
    /// The first owner's use, or `None` if it has no owner.
    usage: Option<Usage>,
    /// Whether all the owners agree, and the flag of each is known.
    is_unanimous: bool,
}

struct WantedUsage {
    usage: Usage,
    /// Why, as a clause for the message.
    reason: &'static str,
    /// Whether the flag can be set without a loss of meaning, so that the finding is fixable.
    is_only_answer: bool,
}

/// The bits that an entity's subordinate switch must have, and those that it may have.
struct SwitchBits {
    required: u8,
    optional: u8,
}

impl SwitchBits {
    /// The bits that follow from the pointers to the current entity.
    fn from_pointers(checker: &Checker<'_>) -> Self {
        let entity_type = checker.entity_type();
        let mut bits = Self { required: INDEPENDENT, optional: INDEPENDENT };
        for (_, edge) in checker.graph.inward(checker.current) {
            match edge.link {
                Link::Physical => bits.required |= PHYSICAL,
                Link::Logical => bits.required |= LOGICAL,
                // What is attached to an entity may count as dependent on it, or not.
                Link::None if is_attachment(edge.origin, entity_type) => {
                    bits.optional = PHYSICAL | LOGICAL;
                }
                Link::None => {}
            }
        }
        bits
    }
}

/// Whether a pointer from `origin` attaches an entity of `target_type` to the pointer's source.
fn is_attachment(origin: Origin, target_type: i32) -> bool {
    match origin {
        // A pointer to an associativity (402) is only a member's back-pointer.
        Origin::Associativity(_) => target_type != 402,
        Origin::Property(_) => true,
        // A directory field may name a property (406) or an external reference (416).
        Origin::Directory => matches!(target_type, 406 | 416),
        Origin::Parameter(_) => false,
    }
}

/// Marks the entities that may be named by parameters which no layout explains. Any integer among
/// those parameters might be a pointer, or a negated one.
fn find_possible_targets(checker: &Checker<'_>) -> Vec<bool> {
    let store = checker.model.store();
    let mut is_possible_target = vec![false; store.len()];

    for (record, &is_undecodable) in store.iter().zip(&checker.is_undecodable) {
        if !is_undecodable && !checker.model.catalog().is_opaque(record) {
            continue;
        }
        for value in record.params.iter() {
            if let Value::Integer(number) = value
                && let Some(id) = EntityId::from_pointer(number.saturating_abs())
                && let Some(index) = store.index_of(id)
            {
                is_possible_target[index] = true;
            }
        }
    }
    is_possible_target
}

/// Checks that the current entity points back to each associativity that requires it to.
fn check_back_pointers(checker: &mut Checker<'_>) {
    let graph = checker.graph;
    let catalog = checker.model.catalog();
    let record = checker.record();

    let mut groups = graph
        .inward(checker.current)
        .filter(|(_, edge)| edge.needs_back_pointer)
        .map(|(group, _)| EntityId::from_index(group))
        .peekable();
    if groups.peek().is_none() || catalog.is_opaque(record) {
        return;
    }
    let Some(tail) = catalog.tail(record, graph.len()) else { return };

    // If the parameters are followed by values that are not a group of pointers, there is no sure
    // place to add one.
    let has_place = tail.end >= record.params.len() || tail.end > tail.start;

    let [back_pointers, _] = tail.ids(record.params);
    let mut seen: HashSet<EntityId> = back_pointers.into_iter().collect();
    for group in groups {
        if seen.insert(group) {
            let message = format!(
                "{group} lists this entity, which does not point back; add it to the entity's associativities"
            );
            checker.formality(Rule::MissingBackPointer, Location::Whole, message);
            if has_place {
                checker.suggest_fix(Fix::BackPointer(group));
            }
        }
    }
}
