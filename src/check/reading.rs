//! What the reader met, as findings.

use super::checker::Checker;
use super::{Finding, Rule, Severity};
use crate::error::WarningKind::{self, *};
use crate::error::Weight;
use crate::model::Model;

/// The entities that a recovery left as Null entities, sorted.
pub(super) fn lost(model: &Model) -> Vec<usize> {
    let ids = model.losses().iter().filter_map(|loss| loss.entity());
    let mut indexes: Vec<usize> = ids.filter_map(|id| model.store().index_of(id)).collect();
    indexes.sort_unstable();
    indexes
}

pub(super) fn check(checker: &mut Checker<'_>) {
    let losses = checker.model.losses();
    // One cut takes many entities.
    for same in losses.chunk_by(|a, b| (a.line(), a.message()) == (b.line(), b.message())) {
        let message =
            format!("{}; get a whole copy of the file{}", same[0].message(), others(same.len()));
        checker.push(Rule::Damaged, Severity::Error, same[0].place().clone(), message);
    }
    for warning in checker.model.warnings() {
        let (kind, place) = (warning.kind(), warning.place());
        let Some(advice) = advice(kind) else { continue };
        let is_same_fault = |found: &Finding| {
            matches!(found.rule, Rule::Mismatch | Rule::Reading(GlobalKind))
                && (found.entity(), found.place.parameter) == (place.entity, place.parameter)
        };
        if kind == Unreadable && checker.findings.iter().any(is_same_fault) {
            continue;
        }
        let is_damaged_line = || losses.iter().any(|loss| loss.line() == place.line);
        if matches!(kind, LineLength | SequenceNumber) && warning.count() == 1 && is_damaged_line()
        {
            continue;
        }
        let message = format!("{}; {advice}{}", kind.message(), others(warning.count()));
        checker.push(Rule::Reading(kind), Severity::Warning, place.clone(), message);
        checker.call_formality(kind.weight() == Weight::Formal && !warning.is_doubtful());
    }
}

fn others(count: usize) -> String {
    if count > 1 { format!(" (and {} more like it)", count - 1) } else { String::new() }
}

/// `None` for the faults that stay in the model, where each is found afresh.
fn advice(kind: WarningKind) -> Option<&'static str> {
    match kind {
        GlobalMissing | GlobalKind | Date | TwoDigitYear | UnitConflict | UnitFlag
        | UnitUnknown | ExtraValues | DanglingPointer => None,
        NonAscii => Some("use ASCII, since some importers cut a name at any other character"),
        ControlCharacter => Some("remove it"),
        NumberKind => Some("write each real with a point and no integer with one"),
        Unreadable => Some("correct it, or export the file again"),
        _ => Some("rewrite the file"),
    }
}
