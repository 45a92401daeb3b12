//! Subfigures, their instances, and groups.

use super::Rule;
use super::checker::Checker;
use super::summary::{Summary, SummaryCache};
use crate::entities::{CircularArray, NetworkInstance, RectangularArray, SubfigureInstance};
use crate::error::EntityId;
use crate::math::Placement;

/// How deeply instances of subfigures nest in an entity.
///
/// The standard does not say whether an instance inside a group counts towards a subfigure's depth.
/// So both figures are kept, and a depth may be anything from one to the other.
#[derive(Clone, Copy, Default)]
pub(super) struct Nesting {
    without_groups: i32,
    with_groups: i32,
}

pub(super) fn check(checker: &mut Checker<'_>, summaries: &SummaryCache) -> Option<Summary> {
    if !checker.is_decodable() {
        return None;
    }
    match checker.type_and_form() {
        // Subfigures, network subfigures and groups.
        (308 | 320, _) | (402, 1 | 7 | 14 | 15) if !checker.has_members() => {
            let message = "the entity has no members, which importers refuse; remove it";
            checker.warn(Rule::EmptyList, "members", message);
        }
        (408, _) => check_subfigure_instance(checker),
        (412, _) => check_rectangular_array(checker),
        (414, _) => check_circular_array(checker),
        (420, _) => check_network_instance(checker),
        _ => {}
    }

    let mut nesting = deepest_nesting(checker, summaries)?;
    match checker.entity_type() {
        308 | 320 => check_depth(checker, nesting),
        402 => nesting.without_groups = 0,
        _ => {}
    }
    Some(Summary::Nesting(nesting))
}

/// The deepest nesting among the members of the current entity. It is `None` if a member is
/// invalid, in a cycle, or in another file.
fn deepest_nesting(checker: &Checker<'_>, summaries: &SummaryCache) -> Option<Nesting> {
    let graph = checker.graph;
    let mut deepest = Nesting::default();

    for member in graph.member_indexes(checker.current) {
        let added_depth = match graph.type_and_form(member).0 {
            // The step from an instance to its subfigure is one level.
            308 | 320 if graph.is_instance(checker.current) => 1,
            // Groups and instances pass on what is inside them.
            402 | 408 | 412 | 414 | 420 => 0,
            // An external reference.
            416 => return None,
            _ => continue,
        };
        let Summary::Nesting(inner) = summaries.get(EntityId::from_index(member))? else {
            return None;
        };
        deepest.without_groups = deepest.without_groups.max(inner.without_groups + added_depth);
        deepest.with_groups = deepest.with_groups.max(inner.with_groups + added_depth);
    }
    Some(deepest)
}

/// Checks the depth that the current subfigure states.
fn check_depth(checker: &mut Checker<'_>, nesting: Nesting) {
    let Some(stated) = checker.integer_in("depth") else { return };
    let allowed = i64::from(nesting.without_groups)..=i64::from(nesting.with_groups);

    if !allowed.contains(&stated) {
        let depth = nesting.with_groups;
        let message = format!(
            "the depth is {stated}, but instances nest {depth} deep in the subfigure; use that"
        );
        checker.formality(Rule::SubfigureDepth, "depth", message);
        checker.suggest_integer("depth", depth);
    }
}

fn check_subfigure_instance(checker: &mut Checker<'_>) {
    let Some(instance) = checker.read::<SubfigureInstance>() else { return };

    let scale = instance.scale;
    let has_scale = checker.require_size(scale != 0.0, "scale", "other than 0");
    if has_scale && (scale - 1.0).abs() > Placement::ROUNDING {
        let message = format!(
            "the scale is {scale}, and some importers cannot scale a part of an assembly; scale a copy of the subfigure"
        );
        checker.warn(Rule::InstancePlacement, "scale", message);
    }

    if let Some(matrix) = instance.transform
        && let Some(directory) = checker.model.directory(matrix)
        && let Some(next) = directory.transform()
    {
        let message = format!(
            "the matrix {matrix} has the matrix {next} in turn; multiply them into one matrix"
        );
        checker.warn(Rule::InstancePlacement, "transform", message);
    }
}

fn check_rectangular_array(checker: &mut Checker<'_>) {
    let Some(array) = checker.read::<RectangularArray>() else { return };
    checker.require_size(array.scale != 0.0, "scale", "other than 0");

    let count = u64::from(array.columns) * u64::from(array.rows);
    check_positions(checker, count, "columns", &array.positions);
}

fn check_circular_array(checker: &mut Checker<'_>) {
    let Some(array) = checker.read::<CircularArray>() else { return };
    check_positions(checker, array.count.into(), "count", &array.positions);
}

fn check_network_instance(checker: &mut Checker<'_>) {
    let Some(instance) = checker.read::<NetworkInstance>() else { return };
    let scales = [instance.scale_x, instance.scale_y, instance.scale_z];
    checker.require_size(!scales.contains(&0.0), "scale_x", "other than 0, along each axis");
}

/// Checks that an array has some positions, and that each one which it lists is among them.
fn check_positions(
    checker: &mut Checker<'_>,
    count: u64,
    count_field: &'static str,
    listed: &[u32],
) {
    if !checker.require_size(count > 0, count_field, "1 or more") {
        return;
    }
    if let Some(position) = listed.iter().find(|&&position| !(1..=count).contains(&position.into()))
    {
        let message = format!("the array has no position {position}; use one from 1 to {count}");
        checker.error(Rule::Index, "positions", message);
    }
}
