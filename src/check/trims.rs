//! Boundaries and the faces that they trim. These rules run once every fact is known.

use super::checker::{Checker, LARGE, Spot, rounded};
use super::curves::gap_message;
use super::facts::{Fact, Facts};
use super::trace::{Gap, Trace, distance};
use super::{Rule, Severity, unbounded};
use crate::entities::{Boundary, BoundedSurface, Curve, CurveOnSurface, Sense, TrimmedSurface};
use crate::error::EntityId;
use crate::layout::Link;
use crate::math::Vector;
use crate::record::Ref;

/// A trace's bounds and area are rough, so only a miss of this share of them is sure.
const ROUGH: f64 = 0.1;

/// A Curve on a Parametric Surface, in its own space.
pub(super) struct Trim {
    surface: EntityId,
    parameter: Option<Trace>,
    model: Option<Trace>,
    /// The model curve may leave out a seam that the parameter curve runs along.
    skips_seam: bool,
}

pub(super) fn curve_on_surface(checker: &mut Checker<'_>, facts: &Facts) -> Option<Fact> {
    let it: CurveOnSurface = checker.read()?;
    let advice = "give both, since importers differ in which they use";
    match (it.parameter_curve, it.model_curve) {
        (None, None) => {
            checker.error(Rule::TrimCurves, "model_curve", format!("there is no curve; {advice}"))
        }
        (None, _) => {
            checker.warn(Rule::TrimCurves, "parameter_curve", format!("it is missing; {advice}"))
        }
        (_, None) => {
            checker.warn(Rule::TrimCurves, "model_curve", format!("it is missing; {advice}"))
        }
        _ => {}
    }
    let [parameter, model] = [it.parameter_curve, it.model_curve].map(|id| facts.trace(id?));
    let may_have_seam = match facts.patch(it.surface) {
        Some(patch) => patch.is_closed.contains(&true),
        None => !matches!(checker.type_of(it.surface), Some(108 | 190)),
    };
    let has_more = parameter.zip(model).is_some_and(|(own, other)| own.pieces > other.pieces);
    let skips_seam = may_have_seam && has_more;
    // The ends of a shuffled curve mean nothing, and it has a finding of its own.
    let ordered = |id: Option<Ref<Curve>>| facts.trace(id.filter(|&id| !facts.is_shuffled(id))?);
    let [parameter, model] = [it.parameter_curve, it.model_curve].map(ordered);
    Some(Fact::Trim(Box::new(Trim { surface: it.surface.id(), parameter, model, skips_seam })))
}

pub(super) fn check(checker: &mut Checker<'_>, facts: &Facts) {
    let record = checker.record();
    match (record.directory.type_and_form(), facts.of(record.id)) {
        (_, Some(Fact::Composite { widest: Some(gap), loose_ends, .. })) => {
            composite_gap(checker, facts, gap, *loose_ends)
        }
        // A boundary that is open in one space only would disagree too.
        (_, Some(Fact::Trim(trim))) => {
            closure(checker, facts, trim).or_else(|| agreement(checker, facts, trim))
        }
        ((141, 0), _) => boundary(checker, facts),
        ((143, 0), _) => bounded(checker),
        ((144, 0), _) => trimmed(checker, facts),
        _ => None,
    };
}

/// How bad a gap in a parameter curve is. One along a pole or across a seam is none in space.
fn grade_on_surface(
    checker: &Checker<'_>,
    facts: &Facts,
    trim: &Trim,
    gap: &Gap,
) -> Option<Severity> {
    let in_plane = Gap { ends: gap.ends.map(|[u, v, _]| [u, v, 0.0]), ..*gap };
    if in_plane.width() <= LARGE * LARGE * gap.size {
        return None;
    }
    let Some(patch) = facts.patch(trim.surface) else {
        // Only the model curve could tell a pole from a fault, and it has rules of its own.
        return (trim.model.is_none() && in_plane.width() > LARGE * gap.size)
            .then_some(Severity::Warning);
    };
    let [from, to] = [patch.point(gap.ends[0])?, patch.point(gap.ends[1])?];
    let curve = trim.parameter?;
    let reach = |at: Vector| patch.point(at).map_or(0.0, |point| distance(point, from));
    let size =
        [curve.inner, curve.bounds[0], curve.bounds[1]].map(reach).into_iter().fold(0.0, f64::max);
    checker.grade(distance(from, to), from, trim.model.map_or(size, |model| model.size()))
}

fn composite_gap(
    checker: &mut Checker<'_>,
    facts: &Facts,
    gap: &Gap,
    loose_ends: Option<usize>,
) -> Option<()> {
    let (graph, is_parametric) = (checker.graph, checker.is_parametric[checker.index]);
    let alone = match is_parametric {
        true => (gap.width() > LARGE * gap.size).then_some(Severity::Warning),
        false => checker.grade_gap(gap),
    };
    let own = checker.index;
    let (mut worst, mut has_parent, mut is_boundary) = (None, false, false);
    for (parent, edge) in graph.inward(own).filter(|(_, edge)| edge.link == Link::Physical) {
        // The tolerance is that of the parent's space.
        (checker.index, has_parent) = (parent, true);
        let trim = facts.trim(EntityId::from_index(parent));
        is_boundary |= trim.is_some();
        worst = worst.max(match trim {
            Some(_) if edge.usage.is_some() && loose_ends == Some(0) => alone,
            Some(trim) if edge.usage.is_some() => grade_on_surface(checker, facts, trim, gap),
            Some(trim) if trim.skips_seam => None,
            _ => alone,
        });
    }
    checker.index = own;
    let severity = if has_parent { worst } else { alone }?;
    // The shape is whole if the segments meet in some other order.
    if loose_ends == Some(0) || loose_ends == Some(2) && !is_boundary {
        let message = format!(
            "segment {} is out of order, or reversed; list them end to start",
            gap.before + 1
        );
        checker.warn(Rule::CompositeGap, "segments", message);
    } else {
        checker.flag(Rule::CompositeGap, severity, "segments".into(), gap_message(gap));
    }
    Some(())
}

/// `Some` if the boundary is open.
fn closure(checker: &mut Checker<'_>, facts: &Facts, trim: &Trim) -> Option<()> {
    let graph = checker.graph;
    graph.inward(checker.index).find(|&(user, _)| graph.type_and_form(user).0 == 144)?;
    if let Some(model) = trim.model.filter(|_| !trim.skips_seam)
        && checker.grade_gap(&model.opening()).is_some()
    {
        checker.require_closed(model.opening(), "model_curve", "the boundary");
        return Some(());
    }
    let gap = trim.parameter?.opening();
    let severity = grade_on_surface(checker, facts, trim, &gap)?;
    let message = format!("the boundary ends {} from its start; close it", rounded(gap.width()));
    checker.flag(Rule::OpenCurve, severity, "parameter_curve".into(), message);
    Some(())
}

fn agreement(checker: &mut Checker<'_>, facts: &Facts, trim: &Trim) -> Option<()> {
    let (patch, curve) = (facts.patch(trim.surface)?, trim.parameter?);
    let points = [curve.start, curve.inner, curve.end].map(|at| patch.point(at));
    let [Some(start), Some(inner), Some(end)] = points else {
        // Many files run on past the seam of a closed surface.
        if !patch.is_closed.contains(&true) {
            let message = format!("it leaves the ranges of {}; keep it within them", trim.surface);
            checker.warn(Rule::TrimOutside, "parameter_curve", message);
        }
        return None;
    };
    let model = trim.model.filter(|_| !trim.skips_seam)?;
    let (size, tolerance) = (model.size(), 10.0 * checker.tolerance(start));
    let excess = [start, inner, end].map(|at| model.excess(at)).into_iter().fold(0.0, f64::max);
    // A closed boundary may start anywhere.
    let is_open = model.opening().width() > LARGE * size + tolerance;
    let ends = distance(start, model.start).max(distance(end, model.end));
    let miss = match () {
        _ if excess > ROUGH * size + tolerance => excess,
        _ if is_open && ends > LARGE * size + tolerance => ends,
        _ => return None,
    };
    let message = format!(
        "on the surface it is {} or more from the model curve; make the two trace one path, one way",
        rounded(miss)
    );
    checker.warn(Rule::TrimMismatch, "parameter_curve", message);
    Some(())
}

fn other_surface(checker: &mut Checker<'_>, boundary: EntityId, found: EntityId, wanted: EntityId) {
    if found != wanted {
        let message =
            format!("{boundary} lies on {found}, and the face on {wanted}; use one surface");
        checker.warn(Rule::TrimSurface, "surface", message);
    }
}

fn trimmed(checker: &mut Checker<'_>, facts: &Facts) -> Option<()> {
    let it: TrimmedSurface = checker.read()?;
    if it.outer.is_none() {
        unbounded::check(checker, it.surface.id(), !it.holes.is_empty());
    }
    let closed_curve = |id: Ref<CurveOnSurface>| {
        facts.trim(id)?.parameter.filter(|curve| curve.opening().width() <= LARGE * curve.size())
    };
    let outer = it.outer.and_then(closed_curve);
    let has_seam = facts.patch(it.surface).is_none_or(|patch| patch.is_closed.contains(&true));
    let holes = it.holes.iter().map(|&hole| (hole, true));
    for (id, is_hole) in it.outer.map(|id| (id, false)).into_iter().chain(holes) {
        let Some(trim) = facts.trim(id) else { continue };
        other_surface(checker, id.id(), trim.surface, it.surface.id());
        let Some(curve) = closed_curve(id) else { continue };
        let [low, high] = curve.bounds;
        let least = ROUGH * (high[0] - low[0]) * (high[1] - low[1]);
        let (turn, field, way) = match is_hole {
            true => (curve.area[2], "holes", "counter-clockwise"),
            false => (-curve.area[2], "outer", "clockwise"),
        };
        if turn > least && least > 0.0 {
            let message = format!("{id} runs {way} about the surface's normal; reverse it");
            checker.warn(Rule::TrimDirection, field, message);
        }
        if !has_seam && outer.is_some_and(|outer| outer.excess(curve.start) > ROUGH * outer.size())
        {
            let message = format!("{id} is outside the outer boundary; move it, or swap the two");
            checker.warn(Rule::TrimOutside, field, message);
        }
    }
    Some(())
}

fn boundary(checker: &mut Checker<'_>, facts: &Facts) -> Option<()> {
    let it: Boundary = checker.read()?;
    if it.segments.is_empty() {
        checker.error(Rule::EmptyList, "segments", "the boundary has no curve; add its curves");
    }
    let lacks = |curves: &[_]| curves.is_empty() == it.has_parameter_curves;
    if let Some(at) = it.segments.iter().position(|segment| lacks(&segment.parameter_curves)) {
        let message = format!(
            "segment {} is at odds with this flag; give parameter curves for all, or for none",
            at + 1
        );
        checker.warn(Rule::TrimCurves, "has_parameter_curves", message);
    }
    let (whole, gap) = Trace::joined(it.segments.iter().map(|segment| {
        let trace = facts.trace(segment.curve).filter(|_| !facts.is_shuffled(segment.curve))?;
        Some(if segment.sense == Sense::Reversed { trace.reversed() } else { trace })
    }));
    match gap.and_then(|gap| Some((gap, checker.grade_gap(&gap)?))) {
        Some((gap, severity)) => {
            checker.flag(Rule::OpenCurve, severity, "segments".into(), gap_message(&gap))
        }
        None => checker.require_closed(whole?.opening(), "segments", "the boundary"),
    }
    // Its faces are judged from here, so that it is decoded once however many there are.
    let (graph, own) = (checker.graph, checker.index);
    for (face, _) in graph.inward(own).filter(|&(it, _)| graph.type_and_form(it) == (143, 0)) {
        checker.index = face;
        if let Some(surface) = graph.edges(face).first() {
            other_surface(checker, EntityId::from_index(own), it.surface.id(), surface.target);
        }
    }
    checker.index = own;
    Some(())
}

fn bounded(checker: &mut Checker<'_>) -> Option<()> {
    let it: BoundedSurface = checker.read()?;
    if it.boundaries.is_empty() {
        checker.warn(Rule::EmptyList, "boundaries", "there is no boundary; use the surface itself");
        unbounded::check(checker, it.surface.id(), false);
    }
    let message = "some importers do not read it; export a Trimmed Surface (144) instead";
    checker.warn(Rule::BoundedSurface, Spot::Whole, message);
    Some(())
}
