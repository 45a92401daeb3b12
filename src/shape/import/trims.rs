//! Reading the curves of one loop, from a boundary (141) or a curve on a surface (142).

use super::surfaces::ImportedSurface;
use super::{ImportNoteKind, Importer};
use crate::entities::{Boundary, CurveOnSurface};
use crate::error::{EntityId, Error, Result};
use crate::math::Placement;
use crate::shape::Curve;
use crate::shape::heal::BoundaryCurves;

impl Importer<'_> {
    /// Reads the loop `id` of `face`. Its curves in space come out in the space of the face, and
    /// its parameter curves in the parameters of `mapped.surface`. At least one kind is there.
    pub(super) fn read_loop(
        &mut self,
        face: EntityId,
        id: EntityId,
        mapped: &ImportedSurface,
    ) -> Result<BoundaryCurves> {
        let BoundaryCurves { in_space, mut in_parameters } = self.read_loop_curves(face, id)?;

        // Where the standard defines no parameters, the writer's are a guess and a last resort.
        if !mapped.is_parametric && !in_parameters.is_empty() {
            if in_space.is_empty() {
                let message = "a loop is given only in parameter space, and the standard gives its surface no parameters";
                self.note(face, ImportNoteKind::WideGap, message);
            } else {
                in_parameters.clear();
            }
        }

        let curves = BoundaryCurves {
            in_parameters: self.placed_segments(&in_parameters, &mapped.parameter_map),
            in_space: self.placed_segments(&in_space, &self.placement(id)?),
        };
        if curves.is_empty() {
            return Err(Error::mismatch("it has no curve"));
        }
        Ok(curves)
    }

    /// Reads both kinds of curve as the file has them. If one kind cannot be read, the other will
    /// do. If that leaves nothing, the members of a composite curve that can be read will do.
    fn read_loop_curves(&mut self, face: EntityId, id: EntityId) -> Result<BoundaryCurves> {
        let LoopEntity { in_space, model_curve, parameter_curves } = self.read_loop_entity(id)?;
        let in_parameters = parameter_curves.iter().map(|&curve| self.curve(curve)).collect();

        let mut curves = BoundaryCurves::default();
        let mut last_error = None;
        match in_parameters {
            Ok(read) => curves.in_parameters = read,
            Err(error) => last_error = Some(self.recoverable(error)?),
        }
        match in_space {
            Ok(read) => curves.in_space = read,
            Err(error) => last_error = Some(self.recoverable(error)?),
        }

        if let Some(error) = last_error
            && curves.is_empty()
        {
            match (model_curve, &parameter_curves[..]) {
                (Some(curve), _) => curves.in_space = self.usable_segments(face, curve)?,
                (None, &[curve]) => curves.in_parameters = self.usable_segments(face, curve)?,
                _ => return Err(error),
            }
        }
        Ok(curves)
    }

    fn read_loop_entity(&mut self, id: EntityId) -> Result<LoopEntity> {
        let (type_number, _) = self.type_and_form(id)?;
        if type_number == 141 {
            let boundary: Boundary = self.get(id)?;
            let listed = boundary.segments.iter().flat_map(|segment| &segment.parameter_curves);
            Ok(LoopEntity {
                in_space: self.model_segments(&boundary),
                model_curve: None,
                parameter_curves: listed.map(|curve| curve.id()).collect(),
            })
        } else {
            let on_surface: CurveOnSurface = self.get(id)?;
            let model_curve = on_surface.model_curve.map(|curve| curve.id());
            let in_space = match model_curve {
                Some(curve) => self.curve(curve).map(|curve| vec![curve]),
                None => Ok(Vec::new()),
            };
            let parameter_curves = on_surface.parameter_curve.iter().map(|curve| curve.id());
            Ok(LoopEntity { in_space, model_curve, parameter_curves: parameter_curves.collect() })
        }
    }

    /// Moves curves by `placement`, and cuts them into their segments. If the options ask for it,
    /// they are cut at every corner.
    fn placed_segments(&self, curves: &[Curve], placement: &Placement) -> Vec<Curve> {
        let cut = if self.options.split { Curve::smooth_pieces } else { Curve::segments };
        curves.iter().flat_map(|curve| cut(&curve.transformed(placement))).collect()
    }
}

/// What a boundary (141) and a curve on a surface (142) have in common.
struct LoopEntity {
    /// The curves in space, or why they cannot be read.
    in_space: Result<Vec<Curve>>,
    /// The one entity that holds all the curves in space. A boundary (141) has none.
    model_curve: Option<EntityId>,
    parameter_curves: Vec<EntityId>,
}
