//! Constructive solids.

use super::checker::{Checker, LARGE, Spot, rounded};
use super::curves::AXIS_SLACK;
use super::facts::Facts;
use super::fix::Remedy;
use super::{Rule, Severity};
use crate::entities::{
    Block, BooleanItem, BooleanTree, Cone, Cylinder, Ellipsoid, ExtrudedSolid, RevolvedSolid,
    SolidForm, Sphere, Torus, Wedge,
};
use crate::layout::Origin;
use crate::math::{Vector, dot, unit};

pub(super) fn check(checker: &mut Checker<'_>, facts: &Facts) {
    match checker.record().directory.entity_type {
        180 => tree(checker).and_then(|()| form(checker)),
        184 | 430 => form(checker),
        _ => primitive(checker, facts),
    };
}

fn primitive(checker: &mut Checker<'_>, facts: &Facts) -> Option<()> {
    let least = |sizes: Vector| sizes.into_iter().fold(f64::INFINITY, f64::min);
    match checker.record().directory.entity_type {
        150 => {
            let it: Block = checker.read()?;
            checker.positive(least(it.size), "size");
            axes(checker, it.x_axis, it.z_axis)?;
        }
        152 => {
            let it: Wedge = checker.read()?;
            if checker.positive(least(it.size), "size") {
                let holds = (0.0..it.size[0]).contains(&it.top_length);
                checker.size(holds, "top_length", "0 or more, and less than the length in x");
            }
            axes(checker, it.x_axis, it.z_axis)?;
        }
        154 => {
            let it: Cylinder = checker.read()?;
            checker.positive(it.height, "height");
            checker.positive(it.radius, "radius");
            checker.axis(it.axis, "axis")?;
        }
        156 => {
            let it: Cone = checker.read()?;
            checker.positive(it.height, "height");
            let holds = (0.0..it.base_radius).contains(&it.top_radius);
            checker.size(holds, "top_radius", "0 or more, and less than the base radius");
            checker.axis(it.axis, "axis")?;
        }
        158 => {
            let it: Sphere = checker.read()?;
            checker.positive(it.radius, "radius");
        }
        160 => {
            let it: Torus = checker.read()?;
            let holds = it.minor_radius > 0.0 && it.minor_radius < it.major_radius;
            checker.size(holds, "minor_radius", "positive, and less than the major radius");
            checker.axis(it.axis, "axis")?;
        }
        162 => {
            let it: RevolvedSolid = checker.read()?;
            let holds = it.fraction > 0.0 && it.fraction <= 1.0;
            checker.size(holds, "fraction", "more than 0, and at most 1");
            checker.axis(it.axis, "axis")?;
        }
        164 => {
            let it: ExtrudedSolid = checker.read()?;
            checker.positive(it.length, "length");
            checker.require_closed_curve(facts, it.curve.id(), "curve");
            let direction = checker.axis(it.direction, "direction")?;
            if dot(direction, unit(facts.trace(it.curve)?.area)?).abs() <= AXIS_SLACK {
                checker.error(Rule::Axis, "direction", "it is in the curve's plane; turn it out");
            }
        }
        168 => {
            let it: Ellipsoid = checker.read()?;
            let [x, y, z] = it.semi_axes;
            if checker.positive(least(it.semi_axes), "semi_axes") && (x < y || y < z) {
                checker.warn(
                    Rule::Size,
                    "semi_axes",
                    "they are out of order; put the longest first",
                );
            }
            axes(checker, it.x_axis, it.z_axis)?;
        }
        _ => {}
    }
    Some(())
}

fn axes(checker: &mut Checker<'_>, x_axis: Vector, z_axis: Vector) -> Option<()> {
    let (x, z) = (checker.axis(x_axis, "x_axis"), checker.axis(z_axis, "z_axis"));
    let cosine = dot(x?, z?).abs();
    if cosine > AXIS_SLACK {
        let severity = if cosine > LARGE { Severity::Error } else { Severity::Warning };
        let degrees = rounded(cosine.min(1.0).asin().to_degrees());
        let message = format!("it is {degrees} degrees off a right angle with the x axis; turn it");
        checker.flag(Rule::Axis, severity, "z_axis".into(), message);
    }
    Some(())
}

fn tree(checker: &mut Checker<'_>) -> Option<()> {
    let BooleanTree { items, .. } = checker.read()?;
    let mut results = 0;
    for (item, number) in items.iter().zip(1..) {
        let fault = match item {
            BooleanItem::Operand(id) if checker.type_of(*id) == Some(184) => {
                format!("item {number} is the assembly {id}; use one of its solids")
            }
            BooleanItem::Operand(_) => {
                results += 1;
                continue;
            }
            BooleanItem::Other(code) => {
                format!("item {number} is {code}; use 1, 2, 3 or a negated pointer")
            }
            _ if results < 2 => {
                format!("item {number} lacks an operand; put both before the operator")
            }
            _ => {
                results -= 1;
                continue;
            }
        };
        checker.error(Rule::BooleanTree, "items", fault);
        return None;
    }
    if results != 1 {
        let message =
            format!("it leaves {results} results; add operators or operands to leave one");
        checker.error(Rule::BooleanTree, "items", message);
    } else if items.len() == 1 {
        checker.warn(Rule::BooleanTree, "items", "it has no operator; use the operand itself");
    }
    Some(())
}

/// The form of a tree, assembly or instance says whether it holds a B-rep solid.
fn form(checker: &mut Checker<'_>) -> Option<()> {
    let (graph, index) = (checker.graph, checker.index);
    if checker.is_unfit[index] {
        return None;
    }
    if !checker.has_members() {
        checker.warn(Rule::EmptyList, "items", "it holds no solid; remove it");
    }
    let parts =
        graph.outward(index).filter(|(_, edge)| matches!(edge.origin, Origin::Parameter(_)));
    let has_brep = parts.into_iter().any(|(part, _)| graph.type_and_form(part).0 == 186);
    let (wanted, holds) = if has_brep { (SolidForm::BRep, "a") } else { (SolidForm::Csg, "no") };
    if graph.type_and_form(index).1 != wanted as i32 {
        let message = format!("it holds {holds} B-rep solid; make the form {}", wanted as i32);
        checker.warn(Rule::WrongForm, Spot::Directory("form"), message);
        checker.offer(Remedy::Form(wanted as i32));
    }
    Some(())
}
