//! Faces that have empty loops, name the wrong outer loop, or leave it unclear which part is meant.
//!
//! This is the counterpart of `build::face`, and calls the same steps.

use super::HealingBuilder;
use super::holes::surrounds;
use crate::error::Result;
use crate::shape::body::{
    degenerate_face, loop_area, loop_bounds, reversed_loop, shift_loop_towards,
};
use crate::shape::build::OuterLoop;
use crate::shape::build::band::{Band, BandSide, SIDES_DISAGREE, SurfaceEnd};
use crate::shape::build::face::{
    FaceLoops, natural_boundary, needs_natural_boundary, orient_loops, shift_into_period,
};
use crate::shape::numeric::nearest_zero_by;
use crate::shape::surface::Projector;
use crate::shape::{Face, FaceBuilder, FaceId, Trim};

impl HealingBuilder {
    /// Adds a face. Its loops may cross, and its holes are checked only when the body is finished.
    ///
    /// # Errors
    /// If the loops bound no region of the surface. The vertices and edges that were made for the
    /// face stay in the body, and so do the warning and the widened tolerance.
    pub fn add_face(&mut self, face: FaceBuilder) -> Result<FaceId> {
        let FaceBuilder { surface, loops, outer, reversed, attributes } = face;
        let projector = Projector::new(&surface, self.tolerance());
        let FaceLoops { closed, sides } = self.heal_loops(&projector, loops, outer)?;
        let mut face = Face { surface: surface.clone(), loops: closed, reversed, attributes };

        if !sides.is_empty() {
            let band = self.heal_band(&projector, sides)?;
            return Ok(self.inner.push_band(face, band));
        }

        if needs_natural_boundary(&face, outer, self.tolerance()) {
            let boundary = self.heal_loop(&projector, natural_boundary(&face)?)?;
            face.loops.insert(0, boundary.ok_or_else(degenerate_face)?.edge_uses);
        } else {
            put_largest_loop_first(&mut face, outer);
        }
        orient_loops(&mut face);
        shift_into_period(&mut face);
        require_area(&face)?;
        Ok(self.inner.push_face(face))
    }

    /// Builds the loops of a face. One that is only a point is skipped, unless it is the outer one.
    fn heal_loops(
        &mut self,
        projector: &Projector<'_>,
        trim_lists: Vec<Vec<Trim>>,
        outer: OuterLoop,
    ) -> Result<FaceLoops> {
        let mut loops = FaceLoops::default();
        for (index, trims) in trim_lists.into_iter().enumerate() {
            match self.heal_loop(projector, trims)? {
                Some(built) => loops.push(built),
                None if index < outer.named_loops() => return Err(degenerate_face()),
                None => {}
            }
        }
        Ok(loops)
    }

    fn heal_band(&mut self, projector: &Projector<'_>, mut sides: Vec<BandSide>) -> Result<Band> {
        let surface = projector.surface;
        if let [only] = &sides[..] {
            let end = SurfaceEnd::facing(only, surface, self.tolerance())?;
            let rim = if end.is_pole { None } else { self.heal_loop(projector, end.trims())? };
            sides.push(self.inner.side_at_end(surface, end, rim)?);
        }

        let band = Band::new(sides)?;
        if band.is_ambiguous(surface) {
            self.warn(SIDES_DISAGREE);
        }
        Ok(band)
    }
}

/// Refuses a face whose outer loop encloses nothing at all. A sliver is kept, however thin.
pub(super) fn require_area(face: &Face) -> Result<()> {
    if loop_area(&face.loops[0]) > 0.0 { Ok(()) } else { Err(degenerate_face()) }
}

/// Makes the largest loop the outer one, since a file may name none or the wrong one. But if the
/// loop that the file names lies outside the largest, the named loop stays the outer one. The
/// largest is then a hole in the wrong place.
fn put_largest_loop_first(face: &mut Face, outer: OuterLoop) {
    if face.loops.len() < 2 {
        return;
    }
    // `nearest_zero_by` compares magnitudes, so this finds the largest area of either sign.
    let inverse_area = |&index: &usize| loop_area(&face.loops[index]).recip();
    let largest = nearest_zero_by(0..face.loops.len(), inverse_area).unwrap_or(0);
    if largest > 0 && (outer != OuterLoop::First || surrounds_first_loop(face, largest)) {
        face.loops[..=largest].rotate_right(1);
    }
}

fn surrounds_first_loop(face: &Face, loop_index: usize) -> bool {
    let Face { surface, loops, .. } = face;
    let mut candidate = loops[loop_index].clone();
    if loop_area(&candidate) < 0.0 {
        candidate = reversed_loop(&candidate);
    }
    shift_loop_towards(surface, &mut candidate, loop_bounds(&loops[0]).center().xy());
    surrounds(surface, candidate, loops[0].clone())
}
