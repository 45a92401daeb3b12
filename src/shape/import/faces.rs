//! Single faces: whole surfaces, bounded planes, and trimmed and bounded surfaces.

use super::offset::offset_towards;
use super::surfaces::Mapped;
use super::trims::Given;
use super::{ImportNoteKind, Importer};
use crate::entities::{Boundary, BoundedSurface, CurveOnSurface, Plane, TrimmedSurface};
use crate::error::{EntityId, Error, Result};
use crate::math::Placement;
use crate::shape::body::{Mending, Outer};
use crate::shape::{Body, BodyBuilder, Curve};

/// The least and the most tolerance that is taken from a header, as fractions of a body's size.
const TOLERANCES: [f64; 2] = [1e-6, 1e-4];

impl Importer<'_> {
    /// The tolerance and the widest ordinary gap for a body of this size, in the file's unit.
    pub(super) fn tolerances(&self, size: f64) -> (f64, f64) {
        let header = self.model.header();
        let millimeter = header.real_scale() / header.unit_millimeters().unwrap_or(1.0);
        let max_gap = self.options.max_tolerance.map_or(millimeter, |most| most / self.scale);
        let from_file = header.resolution().max(TOLERANCES[0] * size).min(TOLERANCES[1] * size);
        (self.options.tolerance.map_or(from_file, |given| given / self.scale).min(max_gap), max_gap)
    }

    pub(super) fn builder(&self, size: f64) -> Result<BodyBuilder> {
        let (tolerance, max_gap) = self.tolerances(size);
        let mut builder = BodyBuilder::new(tolerance)
            .map_err(|_| Error::mismatch("it has no extent, or none that is finite"))?;
        builder.mending = Some(Mending { max_gap, notes: Vec::new() });
        Ok(builder)
    }

    /// Notes the first of the wide gaps that the builder has met since it was last asked.
    pub(super) fn note_gaps(&mut self, face: EntityId, builder: &mut BodyBuilder) {
        if let Some(first) = builder.take_notes().into_iter().next() {
            self.note(face, ImportNoteKind::WideGap, first);
        }
    }

    pub(super) fn whole_surface(&mut self, id: EntityId) -> Result<Body> {
        let surface = self.own_surface(id, false)?.surface;
        if !surface.is_bounded() {
            return Err(Error::mismatch("it is infinite"));
        }
        let body = self.face(id, &surface, Outer::Natural, Vec::new())?;
        Ok(placed(body, &Placement::scaling(self.scale)))
    }

    pub(super) fn is_plane_with_holes(&self, id: EntityId) -> bool {
        let members = self.graph.members(id);
        !members.is_empty()
            && members
                .into_iter()
                .all(|member| matches!(self.type_and_form(member), Ok((108, -1 | 1))))
    }

    /// The face of a Single Parent of planes, and the outer plane.
    pub(super) fn plane_with_holes(&mut self, id: EntityId) -> Result<(Body, EntityId)> {
        let members = self.graph.members(id);
        Ok((self.bounded_plane(members[0], &members[1..])?, members[0]))
    }

    pub(super) fn bounded_plane(&mut self, id: EntityId, holes: &[EntityId]) -> Result<Body> {
        let (surface, mut loops) =
            (self.own_surface(id, true)?.surface, vec![self.plane_boundary(id)?]);
        for &hole in holes {
            let outcome = self.plane_boundary(hole);
            loops.extend(self.or_note(id, ImportNoteKind::LostTrim, outcome)?);
        }
        let body = self.face(id, &surface, Outer::First, loops)?;
        Ok(placed(body, &Placement::scaling(self.scale)))
    }

    fn plane_boundary(&mut self, id: EntityId) -> Result<Given> {
        let boundary =
            self.get::<Plane>(id)?.boundary.ok_or_else(|| Error::mismatch("it has no boundary"))?;
        let curve = self.curve(boundary)?.transformed(&self.placement(id)?);
        Ok(Given { in_space: curve.segments(), ..Given::default() })
    }

    /// A 143 or a 144.
    pub(super) fn trimmed_face(&mut self, id: EntityId) -> Result<Body> {
        let (base, mut outer, boundaries): (EntityId, Outer, Vec<EntityId>) =
            if self.type_and_form(id)?.0 == 143 {
                let face: BoundedSurface = self.get(id)?;
                (
                    face.surface.id(),
                    Outer::Unknown,
                    face.boundaries.iter().map(|boundary| boundary.id()).collect(),
                )
            } else {
                let face: TrimmedSurface = self.get(id)?;
                let outer = if face.outer.is_some() { Outer::First } else { Outer::Natural };
                (
                    face.surface.id(),
                    outer,
                    face.outer.iter().chain(&face.holes).map(|boundary| boundary.id()).collect(),
                )
            };
        let (mut mapped, mut loops) = (self.surface(base, outer != Outer::Natural)?, Vec::new());
        if outer == Outer::Natural && matches!(self.type_and_form(base)?, (108, -1 | 1)) {
            loops.push(self.plane_boundary(base)?);
            outer = Outer::First;
        }
        for boundary in boundaries {
            let outcome = self.inside(boundary, |importer| importer.given(id, boundary, &mapped));
            match self.or_note(id, ImportNoteKind::LostTrim, outcome)? {
                Some(given) => loops.push(given),
                None if loops.is_empty() && outer == Outer::First => {
                    (mapped, outer) = (self.surface(base, false)?, Outer::Natural)
                }
                None => {}
            }
        }
        let edge = loops.iter().flat_map(|given| &given.in_space).next();
        let surface = offset_towards(mapped.surface, edge);
        let body = self.face(id, &surface, outer, loops)?;
        Ok(placed(body, &self.outward(id)?))
    }

    /// The curves of a 141 or a 142, in model space and in parameter space. If one of the two is
    /// at fault, the other will do. If neither is whole, the members that can be used will.
    fn boundary_curves(&mut self, face: EntityId, id: EntityId) -> Result<Given> {
        let mut model_curve = None;
        let parameter_curves: Vec<EntityId>;
        let in_space: Result<Vec<Curve>> = if self.type_and_form(id)?.0 == 141 {
            let boundary: Boundary = self.get(id)?;
            let listed = boundary.segments.iter().flat_map(|segment| &segment.parameter_curves);
            parameter_curves = listed.map(|curve| curve.id()).collect();
            self.model_segments(&boundary)
        } else {
            let boundary: CurveOnSurface = self.get(id)?;
            model_curve = boundary.model_curve.map(|curve| curve.id());
            parameter_curves = boundary.parameter_curve.iter().map(|curve| curve.id()).collect();
            model_curve.iter().map(|&curve| self.curve(curve)).collect()
        };
        let in_parameters = parameter_curves.iter().map(|&curve| self.curve(curve)).collect();

        let mut given = Given::default();
        let mut fault = None;
        for (outcome, curves) in
            [(in_parameters, &mut given.in_parameters), (in_space, &mut given.in_space)]
        {
            match outcome {
                Ok(whole) => *curves = whole,
                Err(error) => fault = Some(self.unless_limit(error)?),
            }
        }
        let Some(fault) = fault.filter(|_| given.is_empty()) else { return Ok(given) };

        match (model_curve, &parameter_curves[..]) {
            (Some(curve), _) => given.in_space = self.usable_segments(face, curve)?,
            (None, &[curve]) => given.in_parameters = self.usable_segments(face, curve)?,
            _ => return Err(fault),
        }
        Ok(given)
    }

    /// A 141 or a 142, in the space of its face and the parameters of `mapped`.
    fn given(&mut self, face: EntityId, id: EntityId, mapped: &Mapped) -> Result<Given> {
        let Given { in_space, in_parameters } = self.boundary_curves(face, id)?;
        if !mapped.is_parametric && in_space.is_empty() && !in_parameters.is_empty() {
            self.note(face, ImportNoteKind::WideGap, "a loop is given only in parameter space, and the standard gives its surface no parameters");
        }
        let is_split = self.options.split;
        let pieces = |curves: Vec<Curve>, placement: &Placement| {
            let cut =
                |curve: &Curve| if is_split { curve.smooth_pieces() } else { curve.segments() };
            curves
                .iter()
                .flat_map(|curve| cut(&curve.transformed(placement)))
                .collect::<Vec<Curve>>()
        };
        let in_parameters = if mapped.is_parametric || in_space.is_empty() {
            pieces(in_parameters, &mapped.map)
        } else {
            Vec::new()
        };
        let given = Given { in_space: pieces(in_space, &self.placement(id)?), in_parameters };
        if given.is_empty() {
            return Err(Error::mismatch("it has no curve"));
        }
        Ok(given)
    }
}

pub(super) fn placed(body: Body, placement: &Placement) -> Body {
    if *placement == Placement::IDENTITY { body } else { body.transformed(placement) }
}
