//! Faces as trimmed surfaces.

use super::Exporter;
use super::curves::CurveRef;
use super::structure::Context;
use crate::entities::{CurveCreation, CurveOnSurface, CurvePreference, NurbsCurve, TrimmedSurface};
use crate::error::{EntityId, Result};
use crate::shape::{Body, EdgeUse, Face};

impl Exporter<'_> {
    pub(super) fn trimmed_surface(
        &mut self,
        body: &Body,
        face: &Face,
        context: &Context,
    ) -> Result<EntityId> {
        let halved = body.face_with_touching_loops_halved(face);
        let (body, face) = halved.as_ref().map_or((body, face), |own| (own, &own.faces()[0]));
        let carrier = self.carrier(face, false, body.tolerance())?;
        let (surface, mut boundaries) = (carrier.surface, Vec::new());
        for steps in carrier.loops.iter().skip(carrier.is_whole.into()) {
            let [in_parameters, in_space] = self.boundary_curves(body, steps)?;
            let boundary = CurveOnSurface {
                creation: CurveCreation::Unspecified,
                surface,
                parameter_curve: Some(in_parameters),
                model_curve: Some(in_space),
                preference: CurvePreference::Equal,
                transform: None,
            };
            boundaries.push(self.model.add(&boundary)?);
        }
        let mut boundaries = boundaries.into_iter();
        let (outer, holes) =
            (if carrier.is_whole { None } else { boundaries.next() }, boundaries.collect());
        let id = self.model.add(&TrimmedSurface { surface, outer, holes, transform: None })?.id();
        self.dress(id, &context.resolve(&face.attributes))?;
        Ok(id)
    }

    /// A loop in parameter space, and in model space.
    fn boundary_curves(&mut self, body: &Body, steps: &[EdgeUse]) -> Result<[CurveRef; 2]> {
        let corner = |step: &EdgeUse| {
            body[step.edge?].curve.as_line()?;
            Some([step.parameter_curve.as_line()?[0].into(), body[step.vertex]])
        };
        // One curve for a whole polygon halves the file of a mesh, and leaves a reader no joints to mend.
        if let Some(corners) = steps.iter().map(corner).collect::<Option<Vec<[[f64; 3]; 2]>>>() {
            let mut polygon = |space: usize| {
                let points =
                    corners.iter().chain(&corners[..1]).map(|corner| corner[space]).collect();
                let knots = (0..corners.len() + 3)
                    .map(|at| at.clamp(1, corners.len() + 1) as f64 - 1.0)
                    .collect();
                self.model.add(&NurbsCurve::new(1, knots, points)?).map(Into::into)
            };
            return Ok([polygon(0)?, polygon(1)?]);
        }
        let (mut in_parameters, mut in_space, tolerance) =
            (Vec::new(), Vec::new(), body.tolerance());
        for step in steps {
            in_parameters.push(self.line_or_nurbs(&step.parameter_curve, tolerance)?);
            if let Some(curve) = step.edge.map(|edge| &body[edge].curve) {
                in_space.push(self.model_curve(
                    &if step.forward { curve.clone() } else { curve.reversed() },
                    tolerance,
                )?);
            }
        }
        Ok([self.composite(in_parameters)?, self.composite(in_space)?])
    }
}
