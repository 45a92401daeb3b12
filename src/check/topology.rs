//! B-rep solids (186), and their vertices, edges, loops, faces and shells (502 to 514).

use super::checker::{Checker, Location, rounded};
use super::curve_summary::{Chain, CurveSummary, Gap, count_loose_ends};
use super::summary::{Summary, SummaryCache};
use super::{Rule, Severity};
use crate::entities::{
    BRepSolid, Edge, EdgeIndex, EdgeList, Face, Loop, LoopItem, OrientedFace, Shell, ShellForm,
    VertexIndex, VertexList,
};
use crate::error::EntityId;
use crate::math::Vec3;

#[derive(Clone, Copy)]
pub(super) struct EdgeSummary {
    /// The positions of the start vertex and the end vertex.
    ends: [Vec3; 2],
    /// Whether the curve has no length, as at a pole. Such an edge has a face on one side only.
    is_degenerate: bool,
}

/// One use of an edge by a loop. The order of the fields makes the uses of an edge sort together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct EdgeUse {
    list: EntityId,
    /// The edge's index in its list, from 1.
    index: u32,
    is_forward: bool,
}

pub(super) fn check(checker: &mut Checker<'_>, summaries: &SummaryCache) -> Option<Summary> {
    match checker.entity_type() {
        502 => return check_vertex_list(checker),
        504 => return check_edge_list(checker, summaries),
        508 => return check_loop(checker, summaries),
        510 => return check_face(checker),
        514 => check_shell(checker, summaries),
        186 => check_solid(checker),
        _ => {}
    }
    None
}

fn require_items<T>(
    checker: &mut Checker<'_>,
    items: &[T],
    field: &'static str,
    severity: Severity,
) {
    if items.is_empty() {
        let message = format!("the list of {field} is empty; fill it, or remove the entity");
        checker.report(Rule::EmptyList, severity, field, message);
    }
}

/// The item of the entity `list` with this index, from 1. If there is none, that is reported.
fn look_up<'a, T>(
    checker: &mut Checker<'_>,
    items: &'a [T],
    list: EntityId,
    index: u32,
) -> Option<&'a T> {
    let item = (index as usize).checked_sub(1).and_then(|offset| items.get(offset));
    if item.is_none() {
        let message = format!("{list} has no item {index}; use an index from 1 to {}", items.len());
        checker.error(Rule::Index, Location::Whole, message);
    }
    item
}

fn look_up_vertex(
    checker: &mut Checker<'_>,
    summaries: &SummaryCache,
    vertex: &VertexIndex,
) -> Option<Vec3> {
    let Summary::Vertices(vertices) = summaries.get(vertex.list)? else { return None };
    look_up(checker, vertices, vertex.list.id(), vertex.index).copied()
}

fn look_up_edge(
    checker: &mut Checker<'_>,
    summaries: &SummaryCache,
    edge: &EdgeIndex,
) -> Option<EdgeSummary> {
    let Summary::Edges(edges) = summaries.get(edge.list)? else { return None };
    *look_up(checker, edges, edge.list.id(), edge.index)?
}

fn check_vertex_list(checker: &mut Checker<'_>) -> Option<Summary> {
    let VertexList { vertices } = checker.read()?;
    require_items(checker, &vertices, "vertices", Severity::Warning);
    Some(Summary::Vertices(vertices.into_iter().map(Vec3::from).collect()))
}

fn check_edge_list(checker: &mut Checker<'_>, summaries: &SummaryCache) -> Option<Summary> {
    let EdgeList { edges } = checker.read()?;
    require_items(checker, &edges, "edges", Severity::Warning);

    let mut edge_summaries = Vec::with_capacity(edges.len());
    for (index, edge) in edges.iter().enumerate() {
        edge_summaries.push(check_edge(checker, summaries, edge, index + 1));
    }
    Some(Summary::Edges(edge_summaries))
}

/// Checks that the curve of the edge with this `number` runs between its vertices.
fn check_edge(
    checker: &mut Checker<'_>,
    summaries: &SummaryCache,
    edge: &Edge,
    number: usize,
) -> Option<EdgeSummary> {
    // Both are looked up before either is unwrapped, so that each bad index is reported.
    let start = look_up_vertex(checker, summaries, &edge.start);
    let end = look_up_vertex(checker, summaries, &edge.end);
    let start = start?;
    let end = end?;

    let Some(curve) = summaries.curve(edge.curve) else {
        return Some(EdgeSummary { ends: [start, end], is_degenerate: false });
    };
    let distance_to =
        |curve: CurveSummary| start.distance(curve.start).max(end.distance(curve.end));
    let distance = distance_to(curve);

    if let Some(severity) = checker.distance_severity(distance, start, curve.size()) {
        // A curve that only runs the other way has the right shape, which makes it a warning.
        let if_reversed =
            checker.distance_severity(distance_to(curve.reversed()), start, curve.size());
        let severity = severity.min(if_reversed.unwrap_or(Severity::Warning));
        let message = format!(
            "edge {number}: an end of {} is {} from its vertex; make the curve run from the start vertex to the end vertex",
            edge.curve,
            rounded(distance)
        );
        checker.report(Rule::EdgeEnds, severity, Location::Whole, message);
    }

    let is_degenerate = curve.size() <= checker.tolerance(start);
    Some(EdgeSummary { ends: [start, end], is_degenerate })
}

fn check_loop(checker: &mut Checker<'_>, summaries: &SummaryCache) -> Option<Summary> {
    let Loop { uses, .. } = checker.read()?;
    require_items(checker, &uses, "uses", Severity::Error);

    // The edges' curves are checked already, so the chord between its vertices stands in for each.
    let mut chords = Vec::with_capacity(uses.len());
    let mut edge_uses = Vec::new();
    for loop_use in &uses {
        let chord = match &loop_use.item {
            LoopItem::Vertex(vertex) => {
                look_up_vertex(checker, summaries, vertex).map(CurveSummary::of_point)
            }
            LoopItem::Edge(edge) => look_up_edge(checker, summaries, edge).and_then(|summary| {
                let is_forward = loop_use.forward;
                if !summary.is_degenerate {
                    edge_uses.push(EdgeUse { list: edge.list.id(), index: edge.index, is_forward });
                }
                let chord = CurveSummary::through(&summary.ends)?;
                Some(if is_forward { chord } else { chord.reversed() })
            }),
        };
        chords.push(chord);
    }

    let chain = CurveSummary::chain(chords.iter().copied());
    if let Some((severity, gap)) = worst_gap(checker, &chain) {
        report_open_loop(checker, &chords, severity, &gap);
        if severity == Severity::Error {
            return None;
        }
    }
    chain.whole.is_some().then_some(Summary::Loop(edge_uses))
}

/// The more severe of a loop's widest gap and its closing gap. Of equals, it is the closing gap.
fn worst_gap(checker: &Checker<'_>, chain: &Chain) -> Option<(Severity, Gap)> {
    let closing_gap = chain.whole.map(|whole| whole.closing_gap());
    [chain.widest_gap, closing_gap]
        .into_iter()
        .flatten()
        .filter_map(|gap| Some((checker.gap_severity(&gap)?, gap)))
        .max_by_key(|&(severity, _)| severity)
}

fn report_open_loop(
    checker: &mut Checker<'_>,
    chords: &[Option<CurveSummary>],
    severity: Severity,
    gap: &Gap,
) {
    // Edges that meet in some other order still bound the face.
    let is_only_shuffled = count_loose_ends(chords.iter().flatten().copied(), gap.size) == 0;
    let severity = if is_only_shuffled { Severity::Warning } else { severity };

    let message = format!(
        "edge {} of the loop starts {} from the end of the one before; put the edges in order, each in the right direction",
        gap.next_index + 1,
        rounded(gap.width())
    );
    checker.report(Rule::OpenLoop, severity, "uses", message);
}

fn check_face(checker: &mut Checker<'_>) -> Option<Summary> {
    let Face { loops, .. } = checker.read()?;
    require_items(checker, &loops, "loops", Severity::Warning);
    Some(Summary::Face(loops.into_iter().map(EntityId::from).collect()))
}

/// Checks that the shell is an oriented manifold: it uses each edge twice, once in each direction.
/// An open shell may also use an edge once.
fn check_shell(checker: &mut Checker<'_>, summaries: &SummaryCache) {
    let Some(Shell { form, faces }) = checker.read() else { return };
    require_items(checker, &faces, "faces", Severity::Error);

    let Some(mut edge_uses) = collect_edge_uses(checker, summaries, &faces) else { return };
    edge_uses.sort_unstable();

    let bounds_solid = checker.is_used_by(186);
    for uses in edge_uses.chunk_by(|a, b| a.list == b.list && a.index == b.index) {
        let problem = match uses {
            [_] if form == ShellForm::Open => continue,
            [_] => "once; add the missing face, or use form 2 for an open shell".to_owned(),
            [first, second] if first.is_forward != second.is_forward => continue,
            [_, _] => "twice in the same direction; reverse one of its faces".to_owned(),
            _ => format!("{} times; give it two faces", uses.len()),
        };

        // Importers orient faces anew, and only a solid is lost with a shell that is not closed.
        let loses_solid = bounds_solid && uses.len() != 2;
        let severity = if loses_solid { Severity::Error } else { Severity::Warning };
        let message = format!("edge {} of {} is used {problem}", uses[0].index, uses[0].list);
        checker.report(Rule::EdgeUse, severity, Location::Whole, message);
    }
}

/// Every use of an edge by `faces`, in the direction that the shell gives it. It is `None` if a
/// face or a loop has no summary, or if the budget runs out.
///
/// A hostile file can share one long loop among many shells, which would take quadratic time.
fn collect_edge_uses(
    checker: &mut Checker<'_>,
    summaries: &SummaryCache,
    faces: &[OrientedFace],
) -> Option<Vec<EdgeUse>> {
    let mut edge_uses = Vec::new();
    for face in faces {
        let Summary::Face(loops) = summaries.get(face.face)? else { return None };
        for &id in loops {
            let loop_uses = match summaries.get(id) {
                Some(Summary::Loop(loop_uses)) => Some(loop_uses),
                _ => None,
            };
            if !summaries.try_spend(1 + loop_uses.map_or(0, Vec::len)) {
                let message = "the shell's loops are shared too widely to count their edges; give each face its own";
                checker.warn(Rule::NotChecked, Location::Whole, message);
                return None;
            }

            // A face that is reversed in the shell runs along all its edges the other way.
            for &edge_use in loop_uses? {
                let is_forward = edge_use.is_forward == face.forward;
                edge_uses.push(EdgeUse { is_forward, ..edge_use });
            }
        }
    }
    Some(edge_uses)
}

/// Checks that no shell of the solid is of the open form.
fn check_solid(checker: &mut Checker<'_>) {
    let Some(BRepSolid { outer, voids, .. }) = checker.read() else { return };

    for oriented in std::iter::once(&outer).chain(&voids) {
        let shell = oriented.shell;
        let Some(directory) = checker.model.directory(shell) else { return };
        if directory.type_and_form() == (514, ShellForm::Open as i32) {
            let message = format!("{shell} is an open shell, so there is no solid; close it");
            checker.error(Rule::WrongTarget, Location::Whole, message);
        }
    }
}
