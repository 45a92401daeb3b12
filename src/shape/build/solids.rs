//! From closed shells to solids: which side of each is outside, and which shells are voids.

use std::f64::consts::PI;

use super::nesting::{ShellIndex, void_owners};
use super::shell::reverse_face;
use crate::error::{Error, Result};
use crate::math::{Bounds, Vec3};
use crate::shape::body::{AreaAndVolume, loop_bounds, with_face};
use crate::shape::{Body, FaceId, Solid};

/// The relative precision of volumes and solid angles here, where only a sign or an order matters.
const PRECISION: f64 = 1e-2;

/// The box of a shell comes from a coarse grid, so it is padded by this fraction of its diagonal.
const BOX_PADDING: f64 = 0.25;

/// One shell is looked at from up to this many faces of another, and so many vertices of each.
const MAX_EYE_FACES: usize = 8;
const EYES_PER_FACE: usize = 2;

/// A solid angle is trusted if it is within this many steradians of 0 or of 4π. It must be well
/// above the error at [`PRECISION`], and well under 2π.
const ANGLE_SLACK: f64 = 0.5;

/// A closed shell whose faces look outward.
pub(in crate::shape) struct ClosedShell {
    faces: Vec<FaceId>,
    volume: f64,
    /// One of its vertices.
    point: Vec3,
    /// A box round it, with room to spare. It is empty if there is no other shell to compare with.
    bounds: Bounds,
}

impl ClosedShell {
    /// A quick test by its box. If this is false, `other` is not inside it.
    pub fn may_contain(&self, other: &Self) -> bool {
        self.bounds.contains(&Bounds::default().with(other.point))
    }
}

/// Measures shells, turns each to face outward, and returns them with the largest first. The faces
/// of each must be oriented alike already.
///
/// # Errors
/// If a shell has no volume. The shells before it have been turned by then.
pub(in crate::shape) fn measure_shells(
    body: &mut Body,
    face_lists: Vec<Vec<FaceId>>,
) -> Result<Vec<ClosedShell>> {
    let mut shells = Vec::new();
    for faces in face_lists {
        shells.push(measure_shell(body, faces)?);
    }
    shells.sort_by(|a, b| b.volume.total_cmp(&a.volume));

    if shells.len() > 1 {
        for shell in &mut shells {
            shell.bounds = padded_bounds(body, &shell.faces);
        }
    }
    Ok(shells)
}

fn measure_shell(body: &mut Body, faces: Vec<FaceId>) -> Result<ClosedShell> {
    let first_face = &body[faces[0]];
    let point = Vec3::from(body[first_face.loops[0][0].vertex]);
    let size: AreaAndVolume = if faces.len() == body.faces.len() {
        // A shell that is alone is not put in order, so only the sign of its volume matters.
        body.rough_area_and_volume()
    } else {
        faces.iter().map(|&face| body[face].area_and_volume(point, PRECISION)).sum()
    };
    if !size.encloses_volume() {
        let error = Error::invalid("its shell encloses no volume");
        return Err(with_face(error, faces[0], &first_face.attributes));
    }

    if size.volume < 0.0 {
        for &face in &faces {
            reverse_face(body, face);
        }
    }
    Ok(ClosedShell { faces, volume: size.volume.abs(), point, bounds: Bounds::default() })
}

fn padded_bounds(body: &Body, faces: &[FaceId]) -> Bounds {
    let mut bounds = Bounds::default();
    for &face in faces {
        let extent = loop_bounds(&body[face].loops[0]);
        bounds = bounds.union(body[face].surface.bounds_over([extent.range(0), extent.range(1)]));
    }
    bounds.padded(BOX_PADDING * bounds.diagonal())
}

/// Gives the body its solids, and turns the shells of voids to face inward.
///
/// `shells` come from [`measure_shells`], and `parents` are as for [`void_owners`].
pub(in crate::shape) fn assemble_solids(
    body: &mut Body,
    shells: &[ClosedShell],
    parents: &[Option<usize>],
) {
    let mut solids: Vec<Solid> = Vec::new();
    // For each shell so far, the solid that it bounds.
    let mut solid_of_shell: Vec<usize> = Vec::new();
    for (shell, owner) in shells.iter().zip(void_owners(parents)) {
        if let Some(owner) = owner {
            let solid = solid_of_shell[owner];
            solids[solid].voids.push(shell.faces.clone());
            solid_of_shell.push(solid);
        } else {
            solid_of_shell.push(solids.len());
            solids.push(Solid { outer: shell.faces.clone(), voids: Vec::new() });
        }
    }

    for &face in solids.iter().flat_map(|solid| &solid.voids).flatten() {
        reverse_face(body, face);
    }
    body.solids = solids;
}

/// For each of `shells`, which come from [`measure_shells`], the position of the smallest of the
/// larger ones that it lies inside.
pub(super) fn innermost_around(body: &Body, shells: &[ClosedShell]) -> Vec<Option<usize>> {
    let index = ShellIndex::new(shells.iter().map(|shell| shell.bounds));
    let parent_of = |(position, shell): (usize, &ClosedShell)| {
        let candidates = index.larger_around(position, &Bounds::of_point(shell.point));
        candidates.into_iter().find(|&outer| is_inside(body, shell, &shells[outer]))
    };
    shells.iter().enumerate().map(parent_of).collect()
}

/// Whether one shell is inside another, given that they do not cross.
///
/// This is the generalized winding number: a closed shell fills a solid angle of 4π from inside,
/// and of 0 from outside. From very near a curved face the quadrature gives neither, and another
/// vertex of `inner` is tried. If none gives a clear answer, the first decides.
fn is_inside(body: &Body, inner: &ClosedShell, outer: &ClosedShell) -> bool {
    let eye_faces = inner.faces.iter().step_by(inner.faces.len().div_ceil(MAX_EYE_FACES));
    let corners = eye_faces.flat_map(|&face| body[face].loops[0].iter().take(EYES_PER_FACE));
    let halfway = 2.0 * PI;

    let mut first_answer = None;
    for corner in corners {
        let eye = Vec3::from(body[corner.vertex]);
        let angles = outer.faces.iter().map(|&face| body.solid_angle(&body[face], eye, PRECISION));
        let angle: f64 = angles.sum();

        let answer = angle > halfway;
        let error = ((angle - halfway).abs() - halfway).abs();
        if error < ANGLE_SLACK {
            return answer;
        }
        first_answer.get_or_insert(answer);
    }
    first_answer.unwrap_or(false)
}
