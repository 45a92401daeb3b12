//! B-rep solids: vertices, edges, loops, faces and shells.

use super::checker::{Checker, Spot, rounded};
use super::facts::{Fact, Facts};
use super::trace::{Trace, distance, loose_ends};
use super::{Rule, Severity};
use crate::entities::{
    BRepSolid, EdgeList, Face, Loop, LoopItem, Shell, ShellForm, VertexIndex, VertexList,
};
use crate::error::EntityId;
use crate::math::Vector;

#[derive(Clone, Copy)]
pub(super) struct EdgeEnds {
    ends: [Vector; 2],
    /// The curve has no length, as at a pole, so it has a face on one side only.
    is_point: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct EdgeUse {
    list: EntityId,
    index: u32,
    is_forward: bool,
}

pub(super) fn check(checker: &mut Checker<'_>, facts: &Facts) -> Option<Fact> {
    match checker.record().directory.entity_type {
        186 => solid(checker).and(None),
        502 => {
            let VertexList { vertices } = checker.read()?;
            require_some(checker, vertices.len(), "vertices", Severity::Warning);
            Some(Fact::Vertices(vertices))
        }
        504 => edges(checker, facts),
        508 => edge_loop(checker, facts),
        510 => {
            let Face { loops, .. } = checker.read()?;
            require_some(checker, loops.len(), "loops", Severity::Warning);
            Some(Fact::Face(loops.into_iter().map(EntityId::from).collect()))
        }
        _ => shell(checker, facts).and(None),
    }
}

fn require_some(checker: &mut Checker<'_>, count: usize, field: &'static str, severity: Severity) {
    if count == 0 {
        let message = "the list is empty; fill it, or remove the entity".to_owned();
        checker.flag(Rule::EmptyList, severity, field.into(), message);
    }
}

/// The item with this index, from 1, or else a finding.
fn item<'a, T>(
    checker: &mut Checker<'_>,
    items: &'a [T],
    list: EntityId,
    index: u32,
) -> Option<&'a T> {
    let found = (index as usize).checked_sub(1).and_then(|at| items.get(at));
    if found.is_none() {
        let message = format!("{list} has no item {index}; use an index from 1 to {}", items.len());
        checker.error(Rule::Index, Spot::Whole, message);
    }
    found
}

fn vertex(checker: &mut Checker<'_>, facts: &Facts, at: &VertexIndex) -> Option<Vector> {
    let Fact::Vertices(vertices) = facts.of(at.list)? else { return None };
    item(checker, vertices, at.list.id(), at.index).copied()
}

fn edges(checker: &mut Checker<'_>, facts: &Facts) -> Option<Fact> {
    let EdgeList { edges } = checker.read()?;
    require_some(checker, edges.len(), "edges", Severity::Warning);
    let known = edges.iter().zip(1..).map(|(edge, number)| {
        let [start, end] = [&edge.start, &edge.end].map(|at| vertex(checker, facts, at));
        let (start, end, trace) = (start?, end?, facts.trace(edge.curve));
        if let Some(trace) = trace {
            let miss = distance(start, trace.start).max(distance(end, trace.end));
            let reversed_miss = distance(start, trace.end).max(distance(end, trace.start));
 if let Some(severity) = checker.grade(miss, start, trace.size()) {
 // A curve that only runs the other way has the right shape.
 let if_reversed = checker.grade(reversed_miss, start, trace.size());
 let severity = severity.min(if_reversed.unwrap_or(Severity::Warning));
                let message = format!(
                    "edge {number}: an end of {} is {} from its vertex; make the curve run from the start vertex to the end vertex",
                    edge.curve,
                    rounded(miss)
                );
                checker.flag(Rule::EdgeEnds, severity, Spot::Whole, message);
            }
        }
        let is_point = trace.is_some_and(|trace| trace.size() <= checker.tolerance(start));
        Some(EdgeEnds { ends: [start, end], is_point })
    });
    Some(Fact::Edges(known.collect()))
}

fn edge_loop(checker: &mut Checker<'_>, facts: &Facts) -> Option<Fact> {
    let Loop { uses, .. } = checker.read()?;
    require_some(checker, uses.len(), "uses", Severity::Error);
    let mut edges = Vec::new();
    let chords = uses.iter().map(|used| {
        let at = match &used.item {
            LoopItem::Vertex(at) => return vertex(checker, facts, at).map(Trace::point),
            LoopItem::Edge(at) => at,
        };
        let Fact::Edges(list) = facts.of(at.list)? else { return None };
        let EdgeEnds { ends, is_point } = (*item(checker, list, at.list.id(), at.index)?)?;
        if !is_point {
            edges.push(EdgeUse { list: at.list.id(), index: at.index, is_forward: used.forward });
        }
        Trace::through(&ends).map(|chord| if used.forward { chord } else { chord.reversed() })
    });
    let chords: Vec<Option<Trace>> = chords.collect();
    let (whole, gap) = Trace::joined(chords.iter().copied());
    let gaps = gap.into_iter().chain(whole.map(|whole| whole.opening()));
    let graded = gaps.filter_map(|gap| Some((checker.grade_gap(&gap)?, gap)));
    let worst = graded.max_by_key(|(severity, _)| *severity);
    if let Some((severity, gap)) = worst {
        let ends = chords.iter().flatten().flat_map(|chord| [chord.start, chord.end]);
        // Edges that meet in some other order still bound the face.
        let severity = if loose_ends(ends, gap.size) == 0 { Severity::Warning } else { severity };
        let message = format!(
            "use {} starts {} from the end of the one before; put the edges in order, each the right way",
            gap.before + 1,
            rounded(gap.width())
        );
        checker.flag(Rule::OpenLoop, severity, "uses".into(), message);
    }
    let is_broken = worst.is_some_and(|(severity, _)| severity == Severity::Error);
    whole.filter(|_| !is_broken).map(|_| Fact::Loop(edges))
}

fn shell(checker: &mut Checker<'_>, facts: &Facts) -> Option<()> {
    let Shell { form, faces } = checker.read()?;
    require_some(checker, faces.len(), "faces", Severity::Error);
    let mut uses = Vec::new();
    for face in &faces {
        let Fact::Face(loops) = facts.of(face.face)? else { return None };
        for &id in loops {
            let edges = if let Some(Fact::Loop(edges)) = facts.of(id) { Some(edges) } else { None };
            if !facts.afford(1 + edges.map_or(0, Vec::len)) {
                let message =
                    "its loops are shared too widely to count their edges; give each face its own";
                checker.warn(Rule::NotChecked, Spot::Whole, message);
                return None;
            }
            let turned =
                |it: &EdgeUse| EdgeUse { is_forward: it.is_forward == face.forward, ..*it };
            uses.extend(edges?.iter().map(turned));
        }
    }
    uses.sort_unstable();
    let graph = checker.graph;
    let is_solid = graph.inward(checker.index).any(|(user, _)| graph.type_and_form(user).0 == 186);
    for run in uses.chunk_by(|a, b| (a.list, a.index) == (b.list, b.index)) {
        let fault = match run {
            [_] if form == ShellForm::Open => continue,
            [_] => "once; add the missing face, or use form 2 for an open shell".to_owned(),
            [first, second] if first.is_forward != second.is_forward => continue,
            [_, _] => "twice the same way; reverse one of its faces".to_owned(),
            _ => format!("{} times; give it two faces", run.len()),
        };
        let message = format!("edge {} of {} is used {fault}", run[0].index, run[0].list);
        // Importers orient faces anew, and only a solid is lost with a shell that is not closed.
        let severity = if is_solid && run.len() != 2 { Severity::Error } else { Severity::Warning };
        checker.flag(Rule::EdgeUse, severity, Spot::Whole, message);
    }
    Some(())
}

fn solid(checker: &mut Checker<'_>) -> Option<()> {
    let BRepSolid { outer, voids, .. } = checker.read()?;
    for shell in [&outer].into_iter().chain(&voids).map(|it| it.shell) {
        if checker.model.directory(shell)?.type_and_form() == (514, ShellForm::Open as i32) {
            let message = format!("{shell} is an open shell, so there is no solid; close it");
            checker.error(Rule::WrongTarget, Spot::Whole, message);
        }
    }
    Some(())
}
