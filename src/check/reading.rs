//! Turns the reader's losses and warnings into findings.

use super::checker::{Checker, and_more};
use super::{Rule, Severity};
use crate::error::{Warning, WarningKind, Weight};
use crate::model::Model;

/// The sorted indexes of the entities that could not be read, and were left as Null entities.
pub(super) fn lost_entities(model: &Model) -> Vec<usize> {
    let ids = model.losses().iter().filter_map(|loss| loss.entity());
    let mut indexes: Vec<usize> = ids.filter_map(|id| model.store().index_of(id)).collect();
    indexes.sort_unstable();
    indexes
}

/// This must run after the other rules, so that it can leave out what they have reported.
pub(super) fn check(checker: &mut Checker<'_>) {
    // A file that is cut short loses many entities for one reason, and that is one finding.
    let losses = checker.model.losses();
    for alike in losses.chunk_by(|a, b| a.line() == b.line() && a.message() == b.message()) {
        let first = &alike[0];
        let more = and_more(alike.len() - 1);
        let message = format!("{}; get a whole copy of the file{more}", first.message());
        checker.report_at(Rule::Damaged, Severity::Error, first.place().clone(), message);
    }

    for warning in checker.model.warnings() {
        let kind = warning.kind();
        let Some(advice) = advice(kind) else { continue };
        if is_reported_already(checker, warning) {
            continue;
        }

        let more = and_more(warning.count().saturating_sub(1));
        let message = format!("{}; {advice}{more}", kind.message());
        checker.report_at(Rule::Reading(kind), Severity::Warning, warning.place().clone(), message);
        checker.set_formality(kind.weight() == Weight::Formal && !warning.is_doubtful());
    }
}

/// Whether `warning` is only a symptom of a fault that has a finding under another rule.
fn is_reported_already(checker: &Checker<'_>, warning: &Warning) -> bool {
    let place = warning.place();
    match warning.kind() {
        WarningKind::Unreadable => checker.findings.iter().any(|finding| {
            matches!(finding.rule, Rule::Mismatch | Rule::Reading(WarningKind::GlobalKind))
                && finding.entity() == place.entity
                && finding.place.parameter == place.parameter
        }),
        // A damaged line is often too short, and has lost its sequence number.
        WarningKind::LineLength | WarningKind::SequenceNumber => {
            warning.count() == 1
                && checker.model.losses().iter().any(|loss| loss.line() == place.line)
        }
        _ => false,
    }
}

/// What to do about a warning. It is `None` for the faults that stay in the model. Other rules find
/// those afresh, since the model may have been edited after it was read.
fn advice(kind: WarningKind) -> Option<&'static str> {
    use WarningKind::*;

    match kind {
        GlobalMissing | GlobalKind | Date | TwoDigitYear | UnitConflict | UnitFlag
        | UnitUnknown | ExtraValues | DanglingPointer => None,
        NonAscii => Some("use ASCII, since some importers cut a name at any other character"),
        ControlCharacter => Some("remove it"),
        NumberKind => Some("write reals with a decimal point, and integers without one"),
        Unreadable => Some("correct it, or export the file again"),
        _ => Some("rewrite the file"),
    }
}
