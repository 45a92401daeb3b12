//! Transformation matrices (124).

use super::checker::{Checker, Location, rounded};
use super::fix::Fix;
use super::pointers::is_matrix_field;
use super::summary::{Summary, SummaryCache};
use super::tolerance::{ACCUMULATED_ROUNDING, LARGE_FRACTION};
use super::{Rule, Severity};
use crate::entities::{Transform, TransformForm};
use crate::error::EntityId;
use crate::math::Placement;

pub(super) fn check(checker: &mut Checker<'_>, summaries: &SummaryCache) -> Option<Summary> {
    let matrix: Transform = checker.read()?;
    let placement = matrix.placement();

    check_rigid(checker, &placement);
    check_form(checker, matrix.form, &placement);
    check_users(checker, &placement);

    let rest_of_chain = summaries.placement(matrix.transform)?;
    Some(Summary::Matrix(placement.then(&rest_of_chain)))
}

fn check_rigid(checker: &mut Checker<'_>, placement: &Placement) {
    // A distortion that has overflowed to NaN fails both tests, and is an error.
    let distortion = placement.distortion(1.0);
    if distortion <= ACCUMULATED_ROUNDING {
        return;
    }
    let severity = if distortion <= LARGE_FRACTION { Severity::Warning } else { Severity::Error };

    let message = format!(
        "the matrix's axes are off unit length or right angles by {}, and importers may take it as rigid; make it orthonormal, and scale the geometry instead",
        rounded(distortion)
    );
    checker.report(Rule::MatrixNotRigid, severity, "rows", message);
}

fn check_form(checker: &mut Checker<'_>, form: TransformForm, placement: &Placement) {
    let determinant = placement.determinant();
    let location = Location::Directory("form");

    match form {
        TransformForm::Rotation if determinant < 0.0 => {
            checker.warn(Rule::WrongForm, location, "the matrix reflects; make the form 1");
            checker.suggest_fix(Fix::Form(TransformForm::Reflection as i32));
        }
        TransformForm::Reflection if determinant > 0.0 => {
            checker.warn(Rule::WrongForm, location, "the matrix does not reflect; make the form 0");
            checker.suggest_fix(Fix::Form(TransformForm::Rotation as i32));
        }
        TransformForm::Cartesian if !is_translation(placement) => {
            checker.warn(
                Rule::WrongForm,
                location,
                "form 10 may only translate; remove the rotation",
            );
        }
        _ => {}
    }
}

/// Checks that the current matrix suits each entity that it places. The findings are reported at
/// those entities, but made from here so that the matrix is decoded once.
fn check_users(checker: &mut Checker<'_>, placement: &Placement) {
    let graph = checker.graph;
    let matrix = EntityId::from_index(checker.current);
    let reflects = placement.determinant() < 0.0;
    let is_planar = keeps_xy_plane(placement);

    for (user, _) in graph.inward(checker.current).filter(|(_, edge)| is_matrix_field(edge)) {
        let is_view = graph.type_and_form(user).0 == 410;
        let message = if is_view && reflects {
            format!("the matrix {matrix} reflects the view; use a rotation")
        } else if checker.is_parametric[user] && !is_planar {
            format!(
                "the matrix {matrix} takes this parameter curve out of its plane; use a planar matrix"
            )
        } else {
            continue;
        };
        checker.with_current(user, |checker| {
            checker.warn(Rule::MatrixUse, Location::Directory("transform"), message);
        });
    }
}

fn is_near(entry: f64, wanted: f64) -> bool {
    (entry - wanted).abs() <= ACCUMULATED_ROUNDING
}

fn is_translation(placement: &Placement) -> bool {
    let [x, y, z, _] = placement.columns();
    let identity = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
    [x, y, z].into_iter().flatten().zip(identity).all(|(entry, wanted)| is_near(entry, wanted))
}

/// Whether the matrix maps the xy plane to itself, and the z axis to its normal. It may turn the
/// plane over, as for a mirrored parameter curve.
fn keeps_xy_plane(placement: &Placement) -> bool {
    let [[_, _, xz, _], [_, _, yz, _], [zx, zy, _, z_offset]] = placement.rows();
    [xz, yz, zx, zy, z_offset].into_iter().all(|entry| is_near(entry, 0.0))
}
