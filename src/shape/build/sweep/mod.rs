//! Solids that a flat profile sweeps along a path.
//!
//! A *section* is the profile at one place on the path, and its *pose* is the placement that puts
//! it there. A *leg* is a smooth piece of the path.
//!
//! | Step | Module |
//! |---|---|
//! | Describe the profile in its own plane | [`quarters`], [`section`] |
//! | Cut the path into legs, each with a rotation-minimizing frame | [`leg`] |
//! | Carry the section from leg to leg, round corners, and back to the start | [`motion`] |
//! | Refuse a section that moves backwards | [`bends`] |
//! | Refuse a solid that runs into itself | [`overlap`], [`slab`] |
//! | Make the sides | [`exact`], [`fitted`] |

mod bends;
mod exact;
mod fitted;
mod leg;
mod motion;
mod overlap;
mod quarters;
mod section;
mod slab;

use self::leg::LegKind;
use self::motion::Sweep;
use self::section::Section;
use super::Profile;
use crate::error::{Error, Result};
use crate::math::Placement;
use crate::shape::{Body, Curve};

impl Profile {
    /// The solid that the profile sweeps as it is carried along `path` without twist. Its faces
    /// are the two ends, unless the path is closed, and then the sides in the order of the path.
    ///
    /// The profile starts where it is, and moves rigidly with the path's rotation-minimizing frame.
    /// It need not be centered on the path, nor at right angles to it.
    ///
    /// - Along lines and arcs the sides are exact: planes, cylinders, cones and tori, or else
    ///   extrusions and revolutions. A corner between two lines is mitered.
    /// - Along any other curve they are NURBS surfaces within the profile's tolerance. A wider one,
    ///   from [`Profile::with_tolerance`], makes them smaller.
    /// - Unless the path is one line, a curved piece of the profile gives a side for each quarter
    ///   turn, up to four. Meshers need those edges on a slender solid.
    /// - Along a closed path, a hole becomes a void. If such a path is not flat, the frame may come
    ///   back turned. That turn is then undone gradually along the path, so that all sides are
    ///   fitted, unless the profile is round about the path.
    ///
    /// ```
    /// use iges::shape::{Curve, Profile};
    ///
    /// let circle = |radius: f64| Curve::circle([0.0; 3], [1.0, 0.0, 0.0], radius);
    /// let path = Curve::bezier([[0.0; 3], [20.0, 0.0, 0.0], [20.0, 20.0, 0.0]])?;
    /// let hose = Profile::new(circle(2.0)?).hole(circle(1.5)?).sweep(&path)?;
    /// assert_eq!(hose.solids().len(), 1);
    /// # Ok::<(), iges::Error>(())
    /// ```
    ///
    /// # Errors
    /// - If the profile is not closed and flat, its curves touch or cross, or the path starts along
    ///   its plane.
    /// - If the path has no length, a cusp, a corner that is not between two lines, or a bend that
    ///   is too tight for the profile.
    /// - If the solid runs into itself. Curved parts that clear each other by less than about half
    ///   a percent of the profile's thickness count as touching.
    /// - If a closed path has corners, and brings back turned a profile that is not round.
    /// - If a side cannot be fitted within the tolerance. The error gives the distance reached.
    pub fn sweep(&self, path: &Curve) -> Result<Body> {
        let mut builder = self.builder()?;
        let tolerance = builder.tolerance;
        self.require_loops_apart(tolerance)?;
        // This cap serves only to check the profile, before anything is made of it.
        self.add_cap(&mut builder.clone(), &Placement::IDENTITY)?;

        let pieces = leg::path_pieces(path, tolerance)?;
        let is_extrusion = matches!(&pieces[..], [only] if only.as_line().is_some());
        let profile = if is_extrusion { self.clone() } else { quarters::in_quarters(self) };

        let section = Section::new(&profile, &pieces[0], tolerance)?;
        let sweep = Sweep::new(pieces, &section)?;
        bends::require_gentle_bends(&sweep, &section)?;
        overlap::require_no_overlap(&sweep, &section)?;

        if !sweep.is_closed {
            profile.add_cap(&mut builder, &Placement::IDENTITY)?;
            profile.add_cap(&mut builder, &section.pose_inverse.then(&sweep.end_pose))?;
        }
        for motion in &sweep.motions {
            let faces = match motion.leg.kind {
                LegKind::Line if motion.is_exact() => exact::along_line(motion, &section)?,
                LegKind::Arc { center, axis } if motion.is_exact() => {
                    exact::along_arc(motion, &section, center, axis)?
                }
                _ => fitted::along_curve(motion, &section)?,
            };
            for face in faces {
                builder.add_face(face)?;
            }
        }
        builder.into_solid()
    }
}

/// An error about the argument `path`.
fn path_error(message: impl Into<String>) -> Error {
    Error::invalid(message.into()).in_field("path")
}
