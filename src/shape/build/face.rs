//! From loops to a face: which loop is the outer one, and which way each must run.

use super::band::{Band, BandSide, SIDES_DISAGREE, SurfaceEnd};
use super::loops::Loop;
use super::poles::has_poles_along;
use super::seam::find_clear_cut;
use super::{BodyBuilder, FaceBuilder, OuterLoop, Trim};
use crate::error::{Error, Result};
use crate::math::Vec3;
use crate::shape::body::{
    degenerate_face, loop_area, loop_bounds, reversed_loop, shift_loop_towards,
};
use crate::shape::numeric::lerp;
use crate::shape::surface::{Domain, Projector};
use crate::shape::{Curve, EdgeUse, Face, FaceId};

/// A face's middle is brought nearest to this fraction of the surface's range. It is just under a
/// half, so that a face which is centered on the seam goes to the start of the range whichever way
/// rounding falls.
const NEARLY_HALF: f64 = 0.5 - 1e-9;

/// The loops of one face, parted by whether they go round the surface.
#[derive(Default)]
pub(in crate::shape) struct FaceLoops {
    /// Those that close in parameter space.
    pub closed: Vec<Vec<EdgeUse>>,
    /// Those that go round. If there is one, the face is a [`Band`], and the others are its holes.
    pub sides: Vec<BandSide>,
}

impl FaceLoops {
    pub fn push(&mut self, Loop { edge_uses, winding }: Loop) {
        match winding {
            Some(winding) => self.sides.push(BandSide { edge_uses, winding }),
            None => self.closed.push(edge_uses),
        }
    }
}

impl BodyBuilder {
    /// Builds a face and adds it to the body, or refuses it. Its errors do not name the face.
    pub(super) fn build_face(&mut self, face: FaceBuilder) -> Result<FaceId> {
        let FaceBuilder { surface, loops, outer, reversed, attributes } = face;
        let projector = Projector::new(&surface, self.tolerance);
        let FaceLoops { closed, sides } = self.build_loops(&projector, loops, outer)?;
        let mut face = Face { surface: surface.clone(), loops: closed, reversed, attributes };

        if !sides.is_empty() {
            let band = self.build_band(&projector, sides)?;
            return Ok(self.push_band(face, band));
        }

        if needs_natural_boundary(&face, outer, self.tolerance) {
            let boundary = self.build_loop(&projector, natural_boundary(&face)?)?;
            face.loops.insert(0, boundary.ok_or_else(degenerate_face)?.edge_uses);
        }
        orient_loops(&mut face);
        shift_into_period(&mut face);
        self.body.validate_face(&face, self.tolerance)?;
        Ok(self.push_face(face))
    }

    fn build_loops(
        &mut self,
        projector: &Projector<'_>,
        trim_lists: Vec<Vec<Trim>>,
        outer: OuterLoop,
    ) -> Result<FaceLoops> {
        let mut loops = FaceLoops::default();
        for (index, trims) in trim_lists.into_iter().enumerate() {
            let name_hole = |error: Error| match index.checked_sub(outer.named_loops()) {
                Some(hole) => error.reworded(|message| format!("hole {hole}: {message}")),
                None => error,
            };
            let built = self.build_loop(projector, trims).map_err(name_hole)?;
            loops.push(built.ok_or_else(degenerate_face)?);
        }
        Ok(loops)
    }

    fn build_band(&mut self, projector: &Projector<'_>, mut sides: Vec<BandSide>) -> Result<Band> {
        let surface = projector.surface;
        if let [only] = &sides[..] {
            let end = SurfaceEnd::facing(only, surface, self.tolerance)?;
            let rim = if end.is_pole { None } else { self.build_loop(projector, end.trims())? };
            sides.push(self.side_at_end(surface, end, rim)?);
        }

        let band = Band::new(sides)?;
        if band.is_ambiguous(surface) {
            return Err(Error::invalid(format!("{SIDES_DISAGREE}; reverse one of them")));
        }
        Ok(band)
    }

    /// Adds a face to the body, without any check.
    pub(in crate::shape) fn push_face(&mut self, face: Face) -> FaceId {
        let id = self.next_face_id();
        self.body.faces.push(face);
        id
    }
}

/// Whether all the loops of `face` are holes, so that it reaches to the border of its surface.
///
/// If the outer loop is unknown, they are taken for holes only where that cannot be told from their
/// places: on a surface that is closed all round, and when all of them run clockwise.
pub(in crate::shape) fn needs_natural_boundary(
    face: &Face,
    outer: OuterLoop,
    tolerance: f64,
) -> bool {
    let Face { surface, loops, .. } = face;
    let is_closed_along = |axis: usize| {
        surface.period(axis).is_some() || has_poles_along(surface, 1 - axis, tolerance) == [true; 2]
    };
    let are_all_clockwise = || loops.iter().all(|edge_uses| loop_area(edge_uses) < 0.0);
    match outer {
        OuterLoop::Natural => true,
        OuterLoop::First => false,
        OuterLoop::Unknown => {
            loops.is_empty() || (is_closed_along(0) && is_closed_along(1) && are_all_clockwise())
        }
    }
}

/// The trims round the border of the surface, for a face that has only holes so far. On a closed
/// surface, the seam is moved if it would cut a hole and there is room elsewhere.
pub(in crate::shape) fn natural_boundary(face: &Face) -> Result<Vec<Trim>> {
    let Face { surface, loops: holes, .. } = face;
    if !surface.is_bounded() {
        return Err(Error::invalid(
            "its surface is infinite; give it an outer loop, or trim the surface",
        ));
    }

    let mut domain = surface.range();
    for (axis, range) in domain.iter_mut().enumerate() {
        let usual_seam = range[0];
        if let Some(period) = surface.period(axis)
            && let Some(seam) = find_clear_cut(holes, axis, period, &[usual_seam])
            && seam != usual_seam
        {
            *range = [seam, seam + period];
        }
    }
    Ok(rectangle_sides(domain).map(Trim::in_parameters).into())
}

/// The sides of a rectangle of parameter space, counter-clockwise from its least corner.
pub(super) fn rectangle_sides([[left, right], [bottom, top]]: Domain) -> [Curve; 4] {
    let corners = [[left, bottom], [right, bottom], [right, top], [left, top]];
    let corners = corners.map(|[u, v]| Vec3::new(u, v, 0.0));
    std::array::from_fn(|index| Curve::line_unchecked(corners[index], corners[(index + 1) % 4]))
}

/// Makes the first loop run counter-clockwise, and the others clockwise.
pub(in crate::shape) fn orient_loops(face: &mut Face) {
    let Some((outer_loop, holes)) = face.loops.split_first_mut() else { return };
    if !is_counter_clockwise(outer_loop) {
        *outer_loop = reversed_loop(outer_loop);
    }
    orient_holes(holes);
}

/// Makes each hole run clockwise.
pub(super) fn orient_holes(holes: &mut [Vec<EdgeUse>]) {
    for hole in holes {
        if is_counter_clockwise(hole) {
            *hole = reversed_loop(hole);
        }
    }
}

fn is_counter_clockwise(edge_uses: &[EdgeUse]) -> bool {
    loop_area(edge_uses) > 0.0
}

/// On a closed surface, shifts the loops by whole periods: the outer one to the middle of the
/// surface's range, and the holes to the middle of the outer one.
pub(in crate::shape) fn shift_into_period(face: &mut Face) {
    let Face { surface, loops, .. } = face;
    let surface_middle = surface.finite_range().map(|range| lerp(range, NEARLY_HALF));
    shift_loop_towards(surface, &mut loops[0], surface_middle.into());

    if loops.len() > 1 {
        let face_middle = loop_bounds(&loops[0]).center().xy();
        for hole in &mut loops[1..] {
            shift_loop_towards(surface, hole, face_middle);
        }
    }
}
