//! Single faces: whole surfaces, bounded planes, and trimmed and bounded surfaces.

use super::surfaces::Mapped;
use super::trims::Given;
use super::{ImportNoteKind, Importer, TrimPreference};
use crate::entities::{Boundary, BoundedSurface, CurveOnSurface, Plane, TrimmedSurface};
use crate::error::{EntityId, Error, ErrorKind, Result};
use crate::math::Placement;
use crate::shape::body::{Mending, Outer};
use crate::shape::numeric::Bounds;
use crate::shape::{Body, BodyBuilder, Curve, FaceBuilder, Surface};

/// The least and the most tolerance that is taken from a header, as fractions of a body's size.
const TOLERANCES: [f64; 2] = [1e-6, 1e-4];

/// The most holes that are tried one by one, to find those that a face cannot take.
const HOLES_TRIED: usize = 32;

impl Importer<'_> {
    /// The tolerance and the widest ordinary gap for a body of this size, in the file's unit.
    pub(super) fn tolerances(&self, size: f64) -> (f64, f64) {
        let header = self.model.header();
        let millimeter = header.real_scale() / header.unit().millimeters().unwrap_or(1.0);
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
        if let Some(first) = builder
            .mending
            .as_mut()
            .and_then(|mending| std::mem::take(&mut mending.notes).into_iter().next())
        {
            self.note(face, ImportNoteKind::WideGap, first);
        }
    }

    pub(super) fn whole_surface(&mut self, id: EntityId) -> Result<Body> {
        let surface = self.own_surface(id, false)?.surface;
        if !surface.is_bounded() {
            return Err(Error::mismatch("it is infinite"));
        }
        self.face(id, &surface, Outer::Natural, Vec::new(), &Placement::scaling(self.scale))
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
        self.face(id, &surface, Outer::First, loops, &Placement::scaling(self.scale))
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
        self.face(id, &mapped.surface, outer, loops, &self.outward(id)?)
    }

    /// A 141 or a 142. If one of its two curves is at fault, the other will do.
    fn given(&mut self, face: EntityId, id: EntityId, mapped: &Mapped) -> Result<Given> {
        let (in_space, in_parameters): (Result<Vec<Curve>>, Vec<EntityId>) =
            if self.type_and_form(id)?.0 == 141 {
                let boundary: Boundary = self.get(id)?;
                let ids = boundary
                    .segments
                    .iter()
                    .flat_map(|segment| &segment.parameter_curves)
                    .map(|curve| curve.id())
                    .collect();
                (self.model_segments(&boundary), ids)
            } else {
                let boundary: CurveOnSurface = self.get(id)?;
                (
                    boundary.model_curve.iter().map(|&curve| self.curve(curve)).collect(),
                    boundary.parameter_curve.iter().map(|curve| curve.id()).collect(),
                )
            };
        let in_parameters: Result<Vec<Curve>> =
            in_parameters.into_iter().map(|curve| self.curve(curve)).collect();
        let (in_space, in_parameters) = match (in_space, in_parameters) {
            (Ok(in_space), Ok(in_parameters)) => (in_space, in_parameters),
            (Ok(curves), Err(error)) if !curves.is_empty() => {
                self.unless_limit(error).map(|()| (curves, Vec::new()))?
            }
            (Err(error), Ok(curves)) if !curves.is_empty() => {
                self.unless_limit(error).map(|()| (Vec::new(), curves))?
            }
            (Err(error), _) | (_, Err(error)) => return Err(error),
        };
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
        if given.in_space.is_empty() && given.in_parameters.is_empty() {
            return Err(Error::mismatch("it has no curve"));
        }
        Ok(given)
    }

    pub(super) fn unless_limit(&self, error: Error) -> Result<()> {
        if error.kind() == ErrorKind::Limit { Err(error) } else { Ok(()) }
    }

    /// Tries the preferred curves, then each kind alone, and then fewer loops.
    fn face(
        &mut self,
        id: EntityId,
        surface: &Surface,
        outer: Outer,
        loops: Vec<Given>,
        outward: &Placement,
    ) -> Result<Body> {
        let bounds =
            loops.iter().map(|given| given.bounds(surface)).fold(Bounds::default(), Bounds::union);
        let is_whole = outer == Outer::Natural || bounds.diagonal() == 0.0;
        let size = if is_whole { surface.bounds_over(surface.window()) } else { bounds }.diagonal();
        let mut attempt = |loops: &[Given], is_last: bool| {
            let others = [TrimPreference::Model, TrimPreference::Parameter]
                .into_iter()
                .filter(|_| !loops.is_empty());
            let first = self.single_face(surface, outer, loops, size, self.options.trims);
            let outcome = others.fold(first, |outcome, preference| {
                outcome.or_else(|error| {
                    self.single_face(surface, outer, loops, size, preference).map_err(|_| error)
                })
            });
            let (body, notes) = outcome?;
            notes
                .into_iter()
                .take(usize::from(is_last))
                .for_each(|note| self.note(id, ImportNoteKind::WideGap, note));
            Ok::<Body, Error>(body)
        };
        let error = match attempt(&loops, true) {
            Ok(body) => return Ok(placed(body, outward)),
            Err(error) => error,
        };
        let (mut kept, holes) =
            (loops[..usize::from(outer != Outer::Natural).min(loops.len())].to_vec(), &loops);
        let (first_hole, mut body) =
            (kept.len(), attempt(&kept, false).map_err(|_| error.clone())?);
        for hole in holes[first_hole..].iter().take(HOLES_TRIED) {
            kept.push(hole.clone());
            attempt(&kept, false).map(|better| body = better).unwrap_or_else(|_| drop(kept.pop()));
        }
        self.note(
            id,
            ImportNoteKind::LostTrim,
            format!(
                "{} of its loops could not be used: {}",
                loops.len() - kept.len(),
                error.message()
            ),
        );
        Ok(placed(body, outward))
    }

    fn single_face(
        &self,
        surface: &Surface,
        outer: Outer,
        loops: &[Given],
        size: f64,
        preference: TrimPreference,
    ) -> Result<(Body, Vec<String>)> {
        let (mut builder, (tolerance, max_gap)) = (self.builder(size)?, self.tolerances(size));
        let trims = |given: &Given| {
            let (trims, gap) = given.trims(surface, preference, tolerance, max_gap);
            builder.admit(gap);
            trims
        };
        let loops = loops.iter().map(trims).collect();
        builder.fit_face(FaceBuilder { loops, outer, ..FaceBuilder::new(surface.clone()) })?;
        let notes = builder
            .mending
            .as_mut()
            .map(|mending| std::mem::take(&mut mending.notes))
            .unwrap_or_default();
        let (body, mut lost) = builder.finish_mended(None);
        lost.pop().map_or(Ok((body, notes)), |(_, error)| Err(error))
    }
}

pub(super) fn placed(body: Body, placement: &Placement) -> Body {
    if *placement == Placement::IDENTITY { body } else { body.transformed(placement) }
}
