//! Solids that a flat profile sweeps.

use std::f64::consts::TAU;

use super::builder::describe_point;
use super::contact::{Contact, find_contact};
use super::face::rectangle;
use super::mesh::{polygon_normal, tolerance_for};
use super::{Body, BodyBuilder, FaceBuilder, Trim};
use crate::error::{Error, Result};
use crate::math::{Placement, Vec3};
use crate::shape::require::{self, direction, finite, require};
use crate::shape::{Curve, CurveKind, Surface};

/// A flat region with holes, anywhere in space, to be extruded or revolved into a solid.
///
/// ```
/// use iges::shape::{Curve, Profile};
///
/// let outline = Curve::polygon([[0.0, 0.0, 0.0], [9.0, 0.0, 0.0], [9.0, 6.0, 0.0], [0.0, 6.0, 0.0]])?;
/// let bore = Curve::circle([3.0, 3.0, 0.0], [0.0, 0.0, 1.0], 1.0)?;
/// let plate = Profile::new(outline).hole(bore).extrude([0.0, 0.0, 2.0])?;
/// assert_eq!(plate.faces().len(), 7);
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Profile {
    loops: Vec<Curve>,
    tolerance: Option<f64>,
}

impl Profile {
    /// The region inside a closed curve, which may run either way.
    pub fn new(outer: Curve) -> Self {
        Self { loops: vec![outer], tolerance: None }
    }

    /// Adds a hole.
    pub fn hole(mut self, curve: Curve) -> Self {
        self.loops.push(curve);
        self
    }

    /// Sets how closely the curves meet and keep to their plane. The default is a ten-millionth of
    /// the profile's size.
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// The solid that it sweeps as it moves by `vector`. Its faces are the two ends, and then a
    /// side for each smooth piece of each curve.
    ///
    /// # Errors
    /// If the profile is not closed and flat, its curves touch or cross, or `vector` lies in its plane.
    pub fn extrude(&self, vector: [f64; 3]) -> Result<Body> {
        let (mut builder, (_, normal)) = (self.builder()?, self.plane());
        self.require_apart(builder.tolerance)?;
        self.add_end(&mut builder, &Placement::IDENTITY)?;
        require(finite(vector, "vector")?.dot(normal).abs() > builder.tolerance, "vector", || {
            format!("{vector:?} lies in the profile's plane, so it sweeps no volume")
        })?;
        self.add_end(&mut builder, &Placement::translation(vector))?;
        for piece in self.pieces(builder.tolerance) {
            builder.add_face(simplest_face(Surface::extruded(&piece, vector)?))?;
        }
        builder.into_solid()
    }

    /// The solid that it sweeps in a right-handed turn of `angle` radians about the axis through
    /// `origin`. Its faces are the two ends, unless the turn is full, and then the sides. In a full
    /// turn, a hole becomes a void.
    ///
    /// # Errors
    /// If the profile is not closed and flat, or its curves touch or cross; if the axis is not in
    /// its plane, or passes through it; or if the angle is not over 0 and at most 2π.
    pub fn revolve(&self, origin: [f64; 3], axis: [f64; 3], angle: f64) -> Result<Body> {
        let (center, along) = (finite(origin, "origin")?, direction(axis, "axis")?);
        let is_full = require::turn([0.0, angle])?[1] >= TAU - 1e-9;
        let (mut builder, angles) = (self.builder()?, [0.0, if is_full { TAU } else { angle }]);
        self.require_apart(builder.tolerance)?;
        self.add_end(&mut builder, &Placement::IDENTITY)?;
        let (tolerance, outward) =
            (builder.tolerance, self.side_of(center, along, builder.tolerance)?);
        if is_full {
            builder = self.builder()?;
        } else {
            let to_origin = Placement::translation((-center).into());
            self.add_end(
                &mut builder,
                &to_origin
                    .then(&Placement::rotation(axis, angle)?)
                    .then(&Placement::translation(origin)),
            )?;
        }
        for mut piece in self.pieces(tolerance) {
            if let CurveKind::Circle { frame, radius } = piece.kind()
                && is_full
                && piece.range()[1] - piece.range()[0] >= TAU
            {
                // A torus has its seam on its outside.
                let [_, _, normal, middle] = frame.axes();
                piece = Curve::arc(Placement::about(middle, normal, outward), *radius, [0.0, TAU])?;
            }
            let line = piece
                .as_line()
                .map(|ends| ends.map(|end| [along, outward].map(|way| way.dot(end - center))));
            let surface = Surface::revolved(&piece, origin, axis, angles)?;
            match line {
                Some([[_, a], [_, b]]) if a.max(b) <= tolerance => continue,
                Some([[a, _], [b, _]]) if (a - b).abs() <= tolerance => {
                    let plane = FaceBuilder::new(Surface::plane_through(
                        center + along * a.midpoint(b),
                        along,
                        outward,
                    ));
                    builder.add_face(flat_face(plane, &surface, is_full, tolerance))?
                }
                _ => builder.add_face(simplest_face(surface))?,
            };
        }
        builder.into_solid()
    }

    fn builder(&self) -> Result<BodyBuilder> {
        BodyBuilder::new(self.tolerance.unwrap_or_else(|| tolerance_for(self.loops[0].bounds())))
    }

    fn require_apart(&self, tolerance: f64) -> Result<()> {
        let Some(Contact { loops, point }) = find_contact(&self.loops, tolerance) else {
            return Ok(());
        };
        let [first, second] = loops.map(|at| match at.checked_sub(1) {
            Some(hole) => format!("hole {hole}"),
            None => "the outline".to_owned(),
        });
        Err(Error::invalid(format!(
            "the profile: {first} and {second} touch or cross at {}, which leaves no wall between them; move them apart, or make one curve of them",
            describe_point(point)
        )))
    }

    fn pieces(&self, tolerance: f64) -> impl Iterator<Item = Curve> {
        self.loops
            .iter()
            .flat_map(Curve::smooth_pieces)
            .filter(move |piece| piece.bounds().diagonal() > tolerance)
    }

    /// A point of its plane, and the unit normal.
    fn plane(&self) -> (Vec3, Vec3) {
        let outer = &self.loops[0];
        let points: Vec<Vec3> = outer.stations().into_iter().map(|at| outer.at(at)).collect();
        // The triangles' own directions are dropped, so that those of a curve that crosses itself do not cancel.
        let triangles =
            points.windows(2).map(|pair| polygon_normal(&[points[0], pair[0], pair[1]]));
        let normal =
            triangles.fold(
                Vec3::ZERO,
                |sum, next| if sum.dot(next) < 0.0 { sum - next } else { sum + next },
            );
        (points[0], normal.normalize_or(Vec3::Z))
    }

    fn add_end(&self, builder: &mut BodyBuilder, placement: &Placement) -> Result<()> {
        let (origin, normal) = self.plane();
        let face = FaceBuilder::new(
            Surface::plane_through(origin, normal, Vec3::X).transformed(placement),
        );
        let mut loops = self.loops.iter().map(|curve| [curve.transformed(placement)]);
        let face = loops.next().into_iter().fold(face, FaceBuilder::outer);
        let outcome = builder.fit_face(loops.fold(face, FaceBuilder::hole));
        outcome.map(drop).map_err(|error| {
            error.reworded(|fault| {
                format!("the profile: {}", fault.replace("the surface", "its plane"))
            })
        })
    }

    /// The unit vector from the axis towards the profile.
    fn side_of(&self, center: Vec3, along: Vec3, tolerance: f64) -> Result<Vec3> {
        let ((origin, normal), size) = (self.plane(), self.loops[0].bounds().diagonal());
        let off =
            (center - origin).across(along).dot(normal).abs() + along.dot(normal).abs() * size;
        let refusal = |fault: String| Error::invalid(fault).in_field("axis");
        if off > tolerance {
            return Err(refusal(format!("it is off the profile's plane by {off:.3e}")));
        }
        let across = normal.cross(along).normalize();
        let reach = self.loops[0]
            .flatten(tolerance * 100.0)
            .into_iter()
            .map(|(_, point)| (point - center).dot(across));
        let [back, ahead] =
            reach.fold([0.0, 0.0], |[back, ahead]: [f64; 2], at| [back.max(-at), ahead.max(at)]);
        if back.min(ahead) > tolerance {
            return Err(refusal(format!("the profile crosses it by {:.3e}", back.min(ahead))));
        }
        Ok(if ahead > back { across } else { -across })
    }
}

/// The whole of a swept surface, on a plane, cylinder, cone, sphere or torus if it is one.
fn simplest_face(surface: Surface) -> FaceBuilder {
    match surface.analytic(surface.range()) {
        Some((analytic, map)) => FaceBuilder::new(analytic).outer(
            rectangle(surface.range()).map(|side| Trim::in_parameters(side.transformed(&map))),
        ),
        None => FaceBuilder::new(surface),
    }
}

/// What a line at right angles to the axis sweeps.
fn flat_face(plane: FaceBuilder, swept: &Surface, is_full: bool, tolerance: f64) -> FaceBuilder {
    let sides = rectangle(swept.range()).map(|side| swept.image_of(&side));
    if !is_full {
        return plane.outer(sides);
    }
    let [_, mut outer, _, mut inner] = sides;
    if inner.bounds().diagonal() > outer.bounds().diagonal() {
        std::mem::swap(&mut inner, &mut outer);
    }
    if inner.bounds().diagonal() > tolerance {
        plane.outer([outer]).hole([inner])
    } else {
        plane.outer([outer])
    }
}
