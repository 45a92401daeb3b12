//! The entry points, and the order in which the rules run. The design note in `mod.rs` gives the
//! reasons for that order.

use super::checker::Checker;
use super::fix::PendingFix;
use super::summary::{Summary, SummaryCache};
use super::{
    Report, annotation, composites, curves, cycles, definitions, directory, elements, faces,
    header, importers, matrices, nurbs, parameters, pointers, reading, solids, status, structure,
    surfaces, topology, trims,
};
use crate::error::{Error, ErrorKind, Result};
use crate::layout::Scope;
use crate::model::Model;

/// Tests a model against the rules of IGES 5.3, and against what importers need.
///
/// The reader's [warnings](Model::warnings) and [losses](Model::losses) are among the findings.
/// The work grows with the size of the model, however it nests or loops. The
/// [module](mod@crate::check) has an example.
pub fn check(model: &Model) -> Report {
    let graph = model.graph();
    let mut checker = Checker::new(&graph);
    check_contents(&mut checker, &reading::lost_entities(model));
    reading::check(&mut checker);
    Report { findings: checker.into_findings() }
}

/// Refuses a model that would make a file with an error. What the reader met does not count,
/// since it will not be in the new file.
pub(crate) fn require_no_error(model: &Model) -> Result<()> {
    let graph = model.graph();
    let mut checker = Checker::new(&graph);
    check_contents(&mut checker, &[]);
    let report = Report { findings: checker.into_findings() };

    let mut errors = report.errors();
    let Some(first) = errors.next() else { return Ok(()) };
    let more = match errors.count() {
        0 => String::new(),
        count => format!(", and {count} more that `iges::check` lists"),
    };
    let message = format!("{} (refused for `{}`{more})", first.message, first.rule);
    Err(Error::new(ErrorKind::Check, message).at(first.place.clone()))
}

/// Runs the rules, and returns the fixes that they suggest in place of their findings.
pub(super) fn suggested_fixes(model: &Model) -> Vec<PendingFix> {
    let graph = model.graph();
    let mut checker = Checker::new(&graph);
    checker.fixes = Some(Vec::new());
    check_contents(&mut checker, &reading::lost_entities(model));
    checker.fixes.unwrap_or_default()
}

/// Runs every pass but the last, which is about the text that the model was read from. `lost`
/// holds the sorted indexes of the entities whose loss that pass reports.
fn check_contents(checker: &mut Checker<'_>, lost: &[usize]) {
    let file_order = 0..checker.model.len();
    checker.may_lack_parents = !lost.is_empty();
    header::check(checker);

    let mut scope = Scope::default();
    for_each_entity(checker, file_order.clone(), |checker| {
        directory::check(checker);
        parameters::check(checker, &mut scope);
        pointers::check(checker, lost);
    });

    let children_first = cycles::children_first(checker);

    let mut status = status::StatusPass::new(checker);
    for_each_entity(checker, children_first.iter().rev().copied(), |checker| status.check(checker));
    drop(status);

    let mut summaries = SummaryCache::new(checker.model);
    for_each_entity(checker, children_first, |checker| {
        if let Some(summary) = check_entity(checker, &summaries) {
            summaries.insert(checker.current, summary);
        }
    });

    let mut subfigure_names = importers::SubfigureNames::new();
    for_each_entity(checker, file_order, |checker| {
        check_in_context(checker, &summaries);
        importers::check(checker, &mut subfigure_names);
    });
}

/// Makes each entity the current one in turn, and runs `rules`. Null entities are skipped.
fn for_each_entity<'m>(
    checker: &mut Checker<'m>,
    indexes: impl IntoIterator<Item = usize>,
    mut rules: impl FnMut(&mut Checker<'m>),
) {
    for index in indexes {
        checker.current = index;
        if checker.entity_type() != 0 {
            rules(checker);
        }
    }
}

/// Runs the rules of the current entity's type, once its children are checked. Returns what other
/// entities need to know about it.
fn check_entity(checker: &mut Checker<'_>, summaries: &SummaryCache) -> Option<Summary> {
    // A type or form that is not in the standard has no rules.
    let type_and_form = checker.type_and_form();
    checker.model.catalog().standard(type_and_form)?;

    match type_and_form {
        // Forms 20 to 40 of copious data (106) are annotation, and the other forms are curves.
        (106, 20..=40) | (200..=299 | 410, _) => annotation::check(checker, summaries),
        (108 | 114 | 120 | 122 | 140 | 190..=198, _) => surfaces::check(checker, summaries),
        (136 | 138 | 146 | 148, _) => elements::check(checker),
        (150..=184 | 430, _) => solids::check(checker, summaries),
        (125 | 304 | 310 | 314 | 406, _) => definitions::check(checker),

        // The remaining families have summaries.
        (102, _) => return composites::check(checker, summaries),
        (100..=106 | 110 | 112 | 116 | 123 | 130, _) => return curves::check(checker, summaries),
        (124, _) => return matrices::check(checker, summaries),
        (126, _) => return nurbs::check_curve(checker, summaries),
        (128, _) => return nurbs::check_surface(checker, summaries),
        (142, _) => return trims::check(checker, summaries),
        (186 | 502..=514, _) => return topology::check(checker, summaries),
        (308 | 320 | 402 | 408 | 412 | 414 | 420, _) => {
            return structure::check(checker, summaries);
        }
        _ => {}
    }
    None
}

/// Runs the rules of the current entity that must wait until every summary is known.
fn check_in_context(checker: &mut Checker<'_>, summaries: &SummaryCache) {
    match summaries.get(checker.record().id) {
        Some(Summary::Composite(composite)) => composites::check_gap(checker, summaries, composite),
        Some(Summary::Trim(trim)) => trims::check_on_surface(checker, summaries, trim),
        _ => faces::check(checker, summaries),
    }
}
