//! Writes a face as a trimmed surface (144), with a curve on a surface (142) for each loop.

use super::Exporter;
use super::base_surface::{SurfaceChoice, SurfaceRef};
use super::curves::CurveRef;
use super::structure::Context;
use crate::entities::{CurveCreation, CurveOnSurface, CurvePreference, NurbsCurve, TrimmedSurface};
use crate::error::{EntityId, Result};
use crate::record::Ref;
use crate::shape::{Body, EdgeUse, Face};

/// The two curve entities of one loop.
struct LoopCurves {
    parameter_curve: CurveRef,
    model_curve: CurveRef,
}

/// A corner of a loop that is a polygon both in parameter space and in model space.
struct Corner {
    uv: [f64; 3],
    point: [f64; 3],
}

impl Exporter<'_> {
    pub(super) fn write_trimmed_surface(
        &mut self,
        body: &Body,
        face: &Face,
        context: &Context,
    ) -> Result<EntityId> {
        // Open CASCADE rejects a loop of one edge that starts where it touches another loop.
        let halved = body.split_touching_loops(face);
        let (body, face) = match &halved {
            Some(halved) => (halved, &halved.faces()[0]),
            None => (body, face),
        };

        let base = self.write_base_surface(face, SurfaceChoice::General, body.tolerance())?;
        let surface = base.entity;

        let mut outer = None;
        if !base.omits_outer_loop {
            outer = Some(self.write_boundary(surface, body, &base.loops[0])?);
        }
        let mut holes = Vec::new();
        for edge_uses in &base.loops[1..] {
            holes.push(self.write_boundary(surface, body, edge_uses)?);
        }

        let id = self.model.add(&TrimmedSurface { surface, outer, holes, transform: None })?.id();
        self.set_attributes(id, &context.resolve(&face.attributes))?;
        Ok(id)
    }

    fn write_boundary(
        &mut self,
        surface: SurfaceRef,
        body: &Body,
        edge_uses: &[EdgeUse],
    ) -> Result<Ref<CurveOnSurface>> {
        let curves = match polygon_corners(body, edge_uses) {
            Some(corners) => self.write_polygon_loop(&corners)?,
            None => self.write_composite_loop(body, edge_uses)?,
        };
        self.model.add(&CurveOnSurface {
            creation: CurveCreation::Unspecified,
            surface,
            parameter_curve: Some(curves.parameter_curve),
            model_curve: Some(curves.model_curve),
            preference: CurvePreference::Equal,
            transform: None,
        })
    }

    /// Writes one curve for the whole polygon in each space. That halves the file of a mesh, and
    /// leaves a reader no joints to repair.
    fn write_polygon_loop(&mut self, corners: &[Corner]) -> Result<LoopCurves> {
        let closed = || corners.iter().chain(&corners[..1]);
        let parameter_curve = linear_nurbs(closed().map(|corner| corner.uv).collect())?;
        let parameter_curve = self.model.add(&parameter_curve)?.into();
        let model_curve = linear_nurbs(closed().map(|corner| corner.point).collect())?;
        let model_curve = self.model.add(&model_curve)?.into();
        Ok(LoopCurves { parameter_curve, model_curve })
    }

    /// Writes a curve for each edge use in each space. A pole has one only in parameter space.
    fn write_composite_loop(&mut self, body: &Body, edge_uses: &[EdgeUse]) -> Result<LoopCurves> {
        let tolerance = body.tolerance();
        let mut parameter_segments = Vec::new();
        let mut model_segments = Vec::new();

        for edge_use in edge_uses {
            let segment = self.write_line_or_nurbs(&edge_use.parameter_curve, tolerance)?;
            parameter_segments.push(segment);

            if let Some(edge) = edge_use.edge {
                let curve = &body[edge].curve;
                let curve = if edge_use.forward { curve.clone() } else { curve.reversed() };
                model_segments.push(self.write_line_arc_or_nurbs(&curve, tolerance)?);
            }
        }

        Ok(LoopCurves {
            parameter_curve: self.write_composite(parameter_segments)?,
            model_curve: self.write_composite(model_segments)?,
        })
    }
}

/// The corners of a loop, if it passes no pole and every edge is a line in both spaces.
fn polygon_corners(body: &Body, edge_uses: &[EdgeUse]) -> Option<Vec<Corner>> {
    let corner = |edge_use: &EdgeUse| {
        body[edge_use.edge?].curve.as_line()?;
        let [start, _] = edge_use.parameter_curve.as_line()?;
        Some(Corner { uv: start.into(), point: body[edge_use.vertex] })
    };
    edge_uses.iter().map(corner).collect()
}

/// The B-spline of degree 1 that passes through `points` at the parameters 0, 1, 2 and so on.
fn linear_nurbs(points: Vec<[f64; 3]>) -> Result<NurbsCurve> {
    // The first and the last knot are double: 0, 0, 1, ..., n, n.
    let count = points.len();
    let knots = (0..count + 2).map(|index| index.clamp(1, count) as f64 - 1.0).collect();
    NurbsCurve::new(1, knots, points)
}
