//! Transformation matrices.

use super::checker::{Checker, LARGE, Spot, rounded};
use super::facts::{Fact, Facts};
use super::fix::Remedy;
use super::pointers::is_matrix_field;
use super::{Rule, Severity};
use crate::entities::{Transform, TransformForm};
use crate::error::EntityId;
use crate::math::Placement;

/// Products of numbers that were rounded to six digits may be this far off.
pub(super) const SLACK: f64 = 10.0 * Placement::ROUNDING;

pub(super) fn check(checker: &mut Checker<'_>, facts: &Facts) -> Option<Fact> {
    let matrix: Transform = checker.read()?;
    let placement = matrix.placement();
    let (distortion, determinant) = (placement.distortion(1.0), placement.determinant());
    if distortion > SLACK || distortion.is_nan() {
        let severity = if distortion <= LARGE { Severity::Warning } else { Severity::Error };
        let message = format!(
            "its axes are {} off unit length or right angles, and importers may take it as rigid; make it orthonormal, and scale the geometry instead",
            rounded(distortion)
        );
        checker.flag(Rule::MatrixNotRigid, severity, "rows".into(), message);
    }
    let is_near =
        |row: usize, column: usize, wanted: f64| (matrix.rows[row][column] - wanted).abs() <= SLACK;
    let is_unit_row = |row: usize| (0..3).all(|at| is_near(row, at, f64::from(at == row)));
    let form = Spot::Directory("form");
    match matrix.form {
        TransformForm::Rotation if determinant < 0.0 => {
            checker.warn(Rule::WrongForm, form, "the matrix reflects; make the form 1");
            checker.offer(Remedy::Form(TransformForm::Reflection as i32));
        }
        TransformForm::Reflection if determinant > 0.0 => {
            checker.warn(Rule::WrongForm, form, "the matrix does not reflect; make the form 0");
            checker.offer(Remedy::Form(TransformForm::Rotation as i32));
        }
        TransformForm::Cartesian if !(0..3).all(is_unit_row) => {
            checker.warn(Rule::WrongForm, form, "form 10 may only translate; remove the rotation");
        }
        _ => {}
    }
    // A mirrored parameter curve turns its plane over, which leaves it in that plane.
    let is_planar =
        [(0, 2), (1, 2), (2, 0), (2, 1), (2, 3)].iter().all(|&(a, b)| is_near(a, b, 0.0));
    let (graph, own) = (checker.graph, checker.index);
    for (user, _) in graph.inward(own).filter(|(_, edge)| is_matrix_field(edge)) {
        let fault = match graph.type_and_form(user).0 {
            410 if determinant < 0.0 => "reflects the view; use a rotation",
            _ if checker.is_parametric[user] && !is_planar => {
                "takes this parameter curve out of its plane; use a planar matrix"
            }
            _ => continue,
        };
        checker.index = user;
        let message = format!("{} {fault}", EntityId::from_index(own));
        checker.warn(Rule::MatrixUse, Spot::Directory("transform"), message);
    }
    checker.index = own;
    Some(Fact::Matrix(placement.then(&facts.placement(matrix.transform)?)))
}
