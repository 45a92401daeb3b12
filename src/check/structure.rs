//! Subfigures, instances and groups.

use super::Rule;
use super::checker::Checker;
use super::facts::{Fact, Facts};
use crate::entities::{CircularArray, NetworkInstance, RectangularArray, SubfigureInstance};
use crate::error::EntityId;
use crate::math::Placement;

/// The depth that a subfigure has for holding an entity.
#[derive(Clone, Copy, Default)]
pub(super) struct Nesting {
    least: i32,
    /// With the instances inside groups, which the standard leaves open.
    most: i32,
}

pub(super) fn check(checker: &mut Checker<'_>, facts: &Facts) -> Option<Fact> {
    let type_and_form = checker.graph.type_and_form(checker.index);
    if checker.is_unfit[checker.index] {
        return None;
    }
    match type_and_form {
        (308 | 320, _) | (402, 1 | 7 | 14 | 15) if !checker.has_members() => {
            checker.warn(
                Rule::EmptyList,
                "members",
                "it is empty, which importers refuse; remove it",
            );
        }
        (408..=420, _) => instance(checker).unwrap_or_default(),
        _ => {}
    }
    let inner = deepest(checker, facts)?;
    Some(Fact::Nesting(match type_and_form.0 {
        308 | 320 => depth(checker, inner),
        402 => Nesting { least: 0, ..inner },
        _ => inner,
    }))
}

/// `None` if a member is in a cycle, unsound, or in another file.
fn deepest(checker: &Checker<'_>, facts: &Facts) -> Option<Nesting> {
    let (graph, mut deepest) = (checker.graph, Nesting::default());
    for member in graph.held(checker.index) {
        let step = match graph.type_and_form(member).0 {
            308 | 320 if graph.is_instance(checker.index) => 1,
            402 | 408 | 412 | 414 | 420 => 0,
            416 => return None,
            _ => continue,
        };
        let Fact::Nesting(own) = facts.of(EntityId::from_index(member))? else { return None };
        deepest.least = deepest.least.max(own.least + step);
        deepest.most = deepest.most.max(own.most + step);
    }
    Some(deepest)
}

fn depth(checker: &mut Checker<'_>, nesting: Nesting) -> Nesting {
    let stated =
        checker.position("depth").and_then(|at| checker.record().params.get(at).as_integer());
    let allowed = i64::from(nesting.least)..=i64::from(nesting.most);
    if let Some(stated) = stated.filter(|stated| !allowed.contains(stated)) {
        let message =
            format!("it is {stated}, but instances nest {} deep in it; use that", nesting.most);
        checker.formality(Rule::SubfigureDepth, "depth", message);
        checker.offer_integer("depth", nesting.most);
    }
    nesting
}

fn instance(checker: &mut Checker<'_>) -> Option<()> {
    match checker.record().directory.entity_type {
        408 => {
            let it: SubfigureInstance = checker.read()?;
            if checker.size(it.scale != 0.0, "scale", "other than 0")
                && (it.scale - 1.0).abs() > Placement::ROUNDING
            {
                let message = format!(
                    "it is {}, which not all assemblies can hold; scale a copy of the subfigure",
                    it.scale
                );
                checker.warn(Rule::InstancePlacement, "scale", message);
            }
            let matrix = it.transform?;
            let next = checker.model.directory(matrix)?.transform()?;
            let message = format!("{matrix} leads on to {next}; multiply them into one matrix");
            checker.warn(Rule::InstancePlacement, "transform", message);
        }
        412 => {
            let it: RectangularArray = checker.read()?;
            checker.size(it.scale != 0.0, "scale", "other than 0");
            positions(
                checker,
                u64::from(it.columns) * u64::from(it.rows),
                "columns",
                &it.positions,
            );
        }
        414 => {
            let it: CircularArray = checker.read()?;
            positions(checker, it.count.into(), "count", &it.positions);
        }
        _ => {
            let it: NetworkInstance = checker.read()?;
            let scales = [it.scale_x, it.scale_y, it.scale_z];
            checker.size(!scales.contains(&0.0), "scale_x", "other than 0, along each axis");
        }
    }
    Some(())
}

fn positions(checker: &mut Checker<'_>, count: u64, field: &'static str, listed: &[u32]) {
    if checker.size(count > 0, field, "1 or more")
        && let Some(stray) = listed.iter().find(|&&it| !(1..=count).contains(&it.into()))
    {
        let message = format!("the array has no position {stray}; use one from 1 to {count}");
        checker.error(Rule::Index, "positions", message);
    }
}
