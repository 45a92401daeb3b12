//! How a face is described to the builder.

use super::EdgeId;
use crate::record::Color;
use crate::shape::{Attributes, Curve, Surface};

/// One part of a face's boundary: an edge or a curve in space, a curve in the surface's parameter
/// space, or both. Whichever is missing is computed, to the builder's tolerance.
///
/// An [`EdgeId`] or a [`Curve`] in space converts into one.
#[derive(Clone, Debug)]
#[must_use]
pub struct Trim {
    pub(in crate::shape) edge: Option<EdgeId>,
    pub(in crate::shape) curve: Option<Curve>,
    pub(in crate::shape) parameter_curve: Option<Curve>,
    pub(in crate::shape) forward: bool,
}

impl Trim {
    /// The trim along a curve in parameter space.
    pub fn in_parameters(curve: Curve) -> Self {
        Self { edge: None, curve: None, parameter_curve: Some(curve), forward: true }
    }

    /// Gives its curve in parameter space too. That one then decides which way the loop runs.
    pub fn with_parameter_curve(self, curve: Curve) -> Self {
        Self { parameter_curve: Some(curve), ..self }
    }

    /// Runs it the other way.
    ///
    /// Direction is worked out wherever only one answer makes sense. It must be given only where a
    /// loop divides a sphere or torus in two, and then the face is on the left, as seen from the
    /// side of the surface's normal.
    pub fn reversed(self) -> Self {
        Self {
            forward: !self.forward,
            parameter_curve: self.parameter_curve.map(|curve| curve.reversed()),
            ..self
        }
    }
}

impl From<EdgeId> for Trim {
    fn from(edge: EdgeId) -> Self {
        Self { edge: Some(edge), curve: None, parameter_curve: None, forward: true }
    }
}

impl From<Curve> for Trim {
    fn from(curve: Curve) -> Self {
        Self { edge: None, curve: Some(curve), parameter_curve: None, forward: true }
    }
}

/// What is known of a face's outer loop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::shape) enum Outer {
    /// It is the edge of the surface's range, and each loop is a hole.
    Natural,
    First,
    /// It is one of the loops, unless the surface is closed all round and they are all holes.
    Unknown,
}

/// A face as you describe it: a surface, and the loops that trim it.
///
/// Without an outer loop, the face reaches to the ends of the surface's range. Seams and poles may
/// be left out: give a tube its two circles, one as the outer loop and one as a hole.
///
/// ```
/// use iges::Placement;
/// use iges::shape::{Body, Curve, FaceBuilder, Surface};
///
/// let ring = |z: f64| Curve::circle([0.0, 0.0, z], [0.0, 0.0, 1.0], 2.0);
/// let tube = FaceBuilder::new(Surface::cylinder(Placement::IDENTITY, 2.0)?)
///     .outer([ring(0.0)?])
///     .hole([ring(5.0)?]);
/// assert_eq!(Body::from_face(tube, 1e-6)?.edges().len(), 3);
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct FaceBuilder {
    pub(in crate::shape) surface: Surface,
    pub(in crate::shape) loops: Vec<Vec<Trim>>,
    pub(in crate::shape) outer: Outer,
    pub(in crate::shape) reversed: bool,
    pub(in crate::shape) attributes: Attributes,
}

impl FaceBuilder {
    /// The whole of `surface`.
    pub fn new(surface: Surface) -> Self {
        Self {
            surface,
            loops: Vec::new(),
            outer: Outer::Natural,
            reversed: false,
            attributes: Attributes::default(),
        }
    }

    /// Sets the outer loop. Its trims come in order, and each may run either way.
    pub fn outer(mut self, trims: impl IntoIterator<Item = impl Into<Trim>>) -> Self {
        let replaced = usize::from(self.outer == Outer::First);
        self.loops.splice(..replaced, [trims.into_iter().map(Into::into).collect()]);
        Self { outer: Outer::First, ..self }
    }

    /// Adds a hole.
    pub fn hole(mut self, trims: impl IntoIterator<Item = impl Into<Trim>>) -> Self {
        self.loops.push(trims.into_iter().map(Into::into).collect());
        self
    }

    /// Makes its front face away from the surface's normal. A solid's faces are turned for you.
    pub fn reversed(self) -> Self {
        Self { reversed: !self.reversed, ..self }
    }

    /// Names it. Errors give the name too.
    pub fn with_name(mut self, name: impl Into<String>) -> Self {
        self.attributes.name = Some(name.into());
        self
    }

    /// Colors it.
    pub fn with_color(mut self, color: Color) -> Self {
        self.attributes.color = color;
        self
    }

    /// Puts it on one level.
    pub fn with_level(mut self, level: u32) -> Self {
        self.attributes.levels = vec![level];
        self
    }
}
