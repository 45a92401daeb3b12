//! How a face is described to the builder.

use crate::record::Color;
use crate::shape::{Attributes, Curve, EdgeId, Surface};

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
    /// Whether the loop runs the way the edge or the curve in space does. It is only a hint; see
    /// [`Trim::reversed`].
    pub(in crate::shape) forward: bool,
}

impl Trim {
    /// The trim along a curve in parameter space.
    pub fn in_parameters(curve: Curve) -> Self {
        Self { edge: None, curve: None, parameter_curve: Some(curve), forward: true }
    }

    /// Adds its curve in parameter space, which then decides which way the loop runs.
    pub fn with_parameter_curve(self, curve: Curve) -> Self {
        Self { parameter_curve: Some(curve), ..self }
    }

    /// Runs it the other way.
    ///
    /// The builder works out the direction wherever only one makes sense. You need to give it only
    /// where a loop divides a sphere or torus in two. The face is then the part on the left of the
    /// loop, as seen from the side of the surface's normal.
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
pub(in crate::shape) enum OuterLoop {
    /// It is the natural boundary, which is the border of the surface's range. Each loop that is
    /// given is a hole.
    Natural,
    /// It is the first of the loops.
    First,
    /// It is one of the loops, unless the surface is closed all round and they are all holes.
    Unknown,
}

impl OuterLoop {
    /// The number of loops that are named as the outer one, and so come before the holes.
    pub fn named_loops(self) -> usize {
        if self == Self::First { 1 } else { 0 }
    }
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
/// let circle = |z: f64| Curve::circle([0.0, 0.0, z], [0.0, 0.0, 1.0], 2.0);
/// let tube = FaceBuilder::new(Surface::cylinder(Placement::IDENTITY, 2.0)?)
///     .outer([circle(0.0)?])
///     .hole([circle(5.0)?]);
/// assert_eq!(Body::from_face(tube, 1e-6)?.edges().len(), 3);
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct FaceBuilder {
    pub(in crate::shape) surface: Surface,
    pub(in crate::shape) loops: Vec<Vec<Trim>>,
    pub(in crate::shape) outer: OuterLoop,
    pub(in crate::shape) reversed: bool,
    pub(in crate::shape) attributes: Attributes,
}

impl FaceBuilder {
    /// The whole of `surface`.
    pub fn new(surface: Surface) -> Self {
        Self {
            surface,
            loops: Vec::new(),
            outer: OuterLoop::Natural,
            reversed: false,
            attributes: Attributes::default(),
        }
    }

    /// Sets the outer loop. Its trims come in order, and each may run either way.
    pub fn outer(mut self, trims: impl IntoIterator<Item = impl Into<Trim>>) -> Self {
        let trims = trims.into_iter().map(Into::into).collect();
        if self.outer == OuterLoop::First {
            self.loops[0] = trims;
        } else {
            self.loops.insert(0, trims);
        }
        Self { outer: OuterLoop::First, ..self }
    }

    /// Adds a hole.
    pub fn hole(mut self, trims: impl IntoIterator<Item = impl Into<Trim>>) -> Self {
        self.loops.push(trims.into_iter().map(Into::into).collect());
        self
    }

    /// Makes its front the side that is opposite to the surface's normal. The faces of a solid are
    /// oriented for you.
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
