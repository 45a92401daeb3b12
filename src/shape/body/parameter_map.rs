//! The map from an edge's parameter to that of one of its parameter curves.

use super::EdgeUse;
use crate::shape::curve::CurveFoot;
use crate::shape::{Curve, CurveKind, Surface};

/// Finds where an edge use passes the points of its edge.
pub(in crate::shape) struct ParameterMap<'a> {
    edge_curve: &'a Curve,
    /// The path of the parameter curve in space.
    image: Curve,
}

impl<'a> ParameterMap<'a> {
    pub fn new(edge_curve: &'a Curve, surface: &'a Surface, edge_use: &'a EdgeUse) -> Self {
        let parameter_curve = edge_use.parameter_curve.clone();
        let range = parameter_curve.range();
        let kind = CurveKind::OnSurface { surface: surface.clone(), parameter_curve };
        Self { edge_curve, image: Curve::new(kind, range) }
    }

    /// The parameter of the parameter curve whose point on the surface is nearest to the edge's
    /// point at `edge_parameter`, and the distance between the two.
    pub fn at(&self, edge_parameter: f64) -> CurveFoot {
        self.image.project_point(self.edge_curve.at(edge_parameter))
    }
}
