//! The order in which the rules run.

use super::checker::Checker;
use super::facts::{Fact, Facts};
use super::fix::Mend;
use super::{
    Report, annotation, curves, cycles, definitions, directory, elements, fit, header, importers,
    matrices, nurbs, pointers, reading, solids, status, structure, surfaces, topology, trims,
};
use crate::error::{Error, ErrorKind, Result};
use crate::layout::Scope;
use crate::model::Model;

/// Holds a model to the rules of IGES 5.3, and to what importers need.
///
/// The reader's [warnings](Model::warnings) and [losses](Model::losses) are among the findings.
/// The work grows with the size of the model, however it nests or loops. The
/// [module](mod@crate::check) has an example.
pub fn check(model: &Model) -> Report {
    let graph = model.graph();
    let mut checker = Checker::new(&graph);
    contents(&mut checker, &reading::lost(model));
    reading::check(&mut checker);
    Report { findings: checker.into_findings() }
}

/// Refuses a model that would make a file with an error.
pub(crate) fn require_no_error(model: &Model) -> Result<()> {
    let graph = model.graph();
    let mut checker = Checker::new(&graph);
    contents(&mut checker, &[]);
    let report = Report { findings: checker.into_findings() };
    let Some(first) = report.errors().next() else { return Ok(()) };
    let more = match report.errors().count() - 1 {
        0 => String::new(),
        more => format!(", and {more} more that `iges::check` lists"),
    };
    let message = format!("{} (refused for `{}`{more})", first.message, first.rule);
    Err(Error::new(ErrorKind::Check, message).at(first.place.clone()))
}

pub(super) fn mends(model: &Model) -> Vec<Mend> {
    let graph = model.graph();
    let mut checker = Checker::new(&graph);
    checker.mends = Some(Vec::new());
    contents(&mut checker, &reading::lost(model));
    checker.mends.unwrap_or_default()
}

/// The rules of the model itself. `lost` are the entities whose loss is reported elsewhere, sorted.
fn contents(checker: &mut Checker<'_>, lost: &[usize]) {
    checker.may_lack_parents = !lost.is_empty();
    header::check(checker);
    let mut scope = Scope::default();
    each(checker, 0..checker.model.len(), |checker| {
        directory::check(checker);
        fit::check(checker, &mut scope);
        pointers::check(checker, lost);
    });
    let order = cycles::children_first(checker);
    status::check(checker, &order);

    let mut facts = Facts::new(checker.model);
    each(checker, order, |checker| {
        let fact = own_rules(checker, &facts);
        facts.keep(checker.index, fact);
    });
    let mut names = importers::Names::new();
    each(checker, 0..checker.model.len(), |checker| {
        trims::check(checker, &facts);
        importers::check(checker, &mut names);
    });
}

/// Runs `rules` on each entity but the Null ones.
fn each<'m>(
    checker: &mut Checker<'m>,
    indexes: impl IntoIterator<Item = usize>,
    mut rules: impl FnMut(&mut Checker<'m>),
) {
    for index in indexes {
        checker.index = index;
        if checker.graph.type_and_form(index).0 != 0 {
            rules(checker);
        }
    }
}

/// Checks the entity at hand, whose children are done, and returns what its parents need to know.
fn own_rules(checker: &mut Checker<'_>, facts: &Facts) -> Option<Fact> {
    let type_and_form = checker.graph.type_and_form(checker.index);
    checker.model.catalog().standard(type_and_form)?;
    match type_and_form {
        (124, _) => return matrices::check(checker, facts),
        (126, _) => return nurbs::curve(checker, facts),
        (128, _) => return nurbs::surface(checker, facts),
        (142, _) => return trims::curve_on_surface(checker, facts),
        (106, 20..=40) | (200..=299 | 410, _) => annotation::check(checker, facts),
        (100..=106 | 110 | 112 | 116 | 123 | 130, _) => return curves::check(checker, facts),
        (108 | 114 | 120 | 122 | 140 | 190..=198, _) => surfaces::check(checker, facts),
        (136 | 138 | 146 | 148, _) => elements::check(checker),
        (150..=184 | 430, _) => solids::check(checker, facts),
        (186 | 502..=514, _) => return topology::check(checker, facts),
        (308 | 320 | 402 | 408 | 412 | 414 | 420, _) => return structure::check(checker, facts),
        (125 | 304 | 310 | 314 | 406, _) => definitions::check(checker),
        _ => {}
    }
    None
}
