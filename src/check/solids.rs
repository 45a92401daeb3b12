//! Constructive solids: the primitives, Boolean trees, solid assemblies and solid instances.

use super::checker::{Checker, Location, rounded};
use super::fix::Fix;
use super::summary::SummaryCache;
use super::tolerance::{AXIS_TOLERANCE, LARGE_FRACTION};
use super::{Rule, Severity};
use crate::entities::{
    Block, BooleanItem, BooleanTree, Cone, Cylinder, Ellipsoid, ExtrudedSolid, RevolvedSolid,
    SolidForm, Sphere, Torus, Wedge,
};
use crate::layout::Origin;

pub(super) fn check(checker: &mut Checker<'_>, summaries: &SummaryCache) {
    match checker.entity_type() {
        150 => check_block(checker),
        152 => check_wedge(checker),
        154 => check_cylinder(checker),
        156 => check_cone(checker),
        158 => check_sphere(checker),
        160 => check_torus(checker),
        162 => check_revolved_solid(checker),
        164 => check_extruded_solid(checker, summaries),
        168 => check_ellipsoid(checker),
        180 => check_boolean_tree(checker),
        // A solid assembly and a solid instance.
        184 | 430 => check_members(checker),
        _ => {}
    }
}

fn check_block(checker: &mut Checker<'_>) {
    let Some(block) = checker.read::<Block>() else { return };
    require_all_positive(checker, block.size, "size");
    check_axes(checker, block.x_axis, block.z_axis);
}

fn check_wedge(checker: &mut Checker<'_>) {
    let Some(wedge) = checker.read::<Wedge>() else { return };
    if require_all_positive(checker, wedge.size, "size") {
        let tapers = (0.0..wedge.size[0]).contains(&wedge.top_length);
        checker.require_size(tapers, "top_length", "0 or more, and less than the length in x");
    }
    check_axes(checker, wedge.x_axis, wedge.z_axis);
}

fn check_cylinder(checker: &mut Checker<'_>) {
    let Some(cylinder) = checker.read::<Cylinder>() else { return };
    checker.require_positive(cylinder.height, "height");
    checker.require_positive(cylinder.radius, "radius");
    checker.require_unit_vector(cylinder.axis, "axis");
}

fn check_cone(checker: &mut Checker<'_>) {
    let Some(cone) = checker.read::<Cone>() else { return };
    checker.require_positive(cone.height, "height");
    let tapers = (0.0..cone.base_radius).contains(&cone.top_radius);
    checker.require_size(tapers, "top_radius", "0 or more, and less than the base radius");
    checker.require_unit_vector(cone.axis, "axis");
}

fn check_sphere(checker: &mut Checker<'_>) {
    let Some(sphere) = checker.read::<Sphere>() else { return };
    checker.require_positive(sphere.radius, "radius");
}

fn check_torus(checker: &mut Checker<'_>) {
    let Some(torus) = checker.read::<Torus>() else { return };
    let is_ring = torus.minor_radius > 0.0 && torus.minor_radius < torus.major_radius;
    checker.require_size(is_ring, "minor_radius", "positive, and less than the major radius");
    checker.require_unit_vector(torus.axis, "axis");
}

fn check_revolved_solid(checker: &mut Checker<'_>) {
    let Some(solid) = checker.read::<RevolvedSolid>() else { return };
    let is_fraction = solid.fraction > 0.0 && solid.fraction <= 1.0;
    checker.require_size(is_fraction, "fraction", "more than 0, and at most 1");
    checker.require_unit_vector(solid.axis, "axis");
}

fn check_extruded_solid(checker: &mut Checker<'_>, summaries: &SummaryCache) {
    let Some(solid) = checker.read::<ExtrudedSolid>() else { return };
    checker.require_positive(solid.length, "length");
    checker.require_closed_curve(summaries, solid.curve.id(), "curve");
    let Some(direction) = checker.require_unit_vector(solid.direction, "direction") else { return };

    if let Some(curve) = summaries.curve(solid.curve)
        && let Some(normal) = curve.area.robust_normalize()
        && direction.dot(normal).abs() <= AXIS_TOLERANCE
    {
        let message =
            "the direction of extrusion lies in the curve's plane; turn it out of the plane";
        checker.error(Rule::Axis, "direction", message);
    }
}

fn check_ellipsoid(checker: &mut Checker<'_>) {
    let Some(ellipsoid) = checker.read::<Ellipsoid>() else { return };
    let [x, y, z] = ellipsoid.semi_axes;
    if require_all_positive(checker, ellipsoid.semi_axes, "semi_axes") && (x < y || y < z) {
        let message = "the semi-axes are out of order; put the longest first";
        checker.warn(Rule::Size, "semi_axes", message);
    }
    check_axes(checker, ellipsoid.x_axis, ellipsoid.z_axis);
}

fn require_all_positive(checker: &mut Checker<'_>, sizes: [f64; 3], field: &'static str) -> bool {
    let least = sizes.into_iter().fold(f64::INFINITY, f64::min);
    checker.require_positive(least, field)
}

/// Checks that a primitive's x and z axes are unit vectors at right angles.
fn check_axes(checker: &mut Checker<'_>, x_axis: [f64; 3], z_axis: [f64; 3]) {
    let x_axis = checker.require_unit_vector(x_axis, "x_axis");
    let z_axis = checker.require_unit_vector(z_axis, "z_axis");
    let (Some(x_axis), Some(z_axis)) = (x_axis, z_axis) else { return };

    // The cosine of their angle is the sine of its difference from a right angle.
    let cosine = x_axis.dot(z_axis).abs();
    if cosine > AXIS_TOLERANCE {
        let severity = if cosine > LARGE_FRACTION { Severity::Error } else { Severity::Warning };
        let degrees = rounded(cosine.min(1.0).asin().to_degrees());
        let message =
            format!("the z axis is {degrees} degrees off a right angle with the x axis; turn it");
        checker.report(Rule::Axis, severity, "z_axis", message);
    }
}

fn check_boolean_tree(checker: &mut Checker<'_>) {
    let Some(BooleanTree { items, .. }) = checker.read() else { return };

    match count_results(checker, &items) {
        Err(message) => return checker.error(Rule::BooleanTree, "items", message),
        Ok(1) if items.len() == 1 => {
            let message = "the tree has no operator; use the operand itself";
            checker.warn(Rule::BooleanTree, "items", message);
        }
        Ok(1) => {}
        Ok(results) => {
            let message = format!(
                "the tree leaves {results} results; add operators or operands to leave one"
            );
            checker.error(Rule::BooleanTree, "items", message);
        }
    }
    check_members(checker);
}

/// Runs a tree's postfix expression on a stack, and returns how many solids are left on it. The
/// error is the message for the first item that is wrong.
fn count_results(checker: &Checker<'_>, items: &[BooleanItem]) -> Result<usize, String> {
    let mut depth = 0;
    for (item, number) in items.iter().zip(1..) {
        match item {
            BooleanItem::Operand(id) if checker.type_of(*id) == Some(184) => {
                return Err(format!("item {number} is the assembly {id}; use one of its solids"));
            }
            BooleanItem::Operand(_) => depth += 1,
            BooleanItem::Other(code) => {
                return Err(format!("item {number} is {code}; use 1, 2, 3 or a negated pointer"));
            }
            // The rest are operators, each of which takes two solids and leaves one.
            _ if depth < 2 => {
                return Err(format!(
                    "item {number} lacks an operand; put both before the operator"
                ));
            }
            _ => depth -= 1,
        }
    }
    Ok(depth)
}

/// Checks that a tree, an assembly or an instance holds a solid, and that its form says whether any
/// is a B-rep solid (186).
fn check_members(checker: &mut Checker<'_>) {
    if !checker.is_decodable() {
        return;
    }
    if !checker.has_members() {
        checker.warn(Rule::EmptyList, "items", "the entity holds no solid; remove it");
    }

    let graph = checker.graph;
    let has_brep = graph.outward(checker.current).any(|(member, edge)| {
        matches!(edge.origin, Origin::Parameter(_)) && graph.type_and_form(member).0 == 186
    });
    let wanted = if has_brep { SolidForm::BRep as i32 } else { SolidForm::Csg as i32 };

    let (_, form) = checker.type_and_form();
    if form != wanted {
        let contents = if has_brep { "a B-rep solid" } else { "no B-rep solid" };
        let message = format!("the entity holds {contents}; make the form {wanted}");
        checker.warn(Rule::WrongForm, Location::Directory("form"), message);
        checker.suggest_fix(Fix::Form(wanted));
    }
}
