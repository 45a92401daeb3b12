//! Evaluating many points of a surface that share their v.

use std::cell::RefCell;

use super::{Surface, SurfaceKind};
use crate::math::nurbs::derivative_in_space;
use crate::math::{BasisValues, Vec2, Vec3, Vec4};
use crate::shape::NurbsSurface;

/// The work is shared on surfaces whose degrees are below this, which nearly all are. Longer
/// buffers would cost the others more to clear.
const MAX_ORDER: usize = 10;

/// The line of a surface on which v is constant. On a NURBS surface, the work that depends only on
/// v is shared by its points.
pub(in crate::shape) struct Strip<'a> {
    surface: &'a Surface,
    v: f64,
    nurbs: Option<RefCell<NurbsStrip<'a>>>,
}

impl<'a> Strip<'a> {
    pub fn new(surface: &'a Surface, v: f64) -> Self {
        let nurbs = match surface.kind() {
            SurfaceKind::Nurbs(nurbs) if nurbs.degree_u.max(nurbs.along_v.degree) < MAX_ORDER => {
                Some(NurbsStrip::new(nurbs, surface.wrap_into_range(1, v)))
            }
            _ => None,
        };
        Self { surface, v, nurbs: nurbs.map(RefCell::new) }
    }

    /// As [`Surface::evaluate`], but for rounding.
    #[inline]
    pub fn evaluate(&self, u: f64) -> [Vec3; 3] {
        match &self.nurbs {
            Some(nurbs) => nurbs.borrow_mut().evaluate(self.surface.wrap_into_range(0, u)),
            None => self.surface.evaluate(Vec2::new(u, self.v)),
        }
    }
}

/// The isoparametric curve of a NURBS surface, whose control points are the surface's columns, each
/// blended along v. Only those of the latest span are kept.
struct NurbsStrip<'a> {
    nurbs: &'a NurbsSurface,
    in_v: BasisValues<MAX_ORDER>,
    /// The index of the column that `columns[0]` comes from.
    first_column: Option<usize>,
    /// Each control point, and its derivative by v.
    columns: [[Vec4; 2]; MAX_ORDER],
}

impl<'a> NurbsStrip<'a> {
    fn new(nurbs: &'a NurbsSurface, v: f64) -> Self {
        let in_v = BasisValues::at(nurbs.basis(1), v);
        Self { nurbs, in_v, first_column: None, columns: [[Vec4::ZERO; 2]; MAX_ORDER] }
    }

    fn evaluate(&mut self, u: f64) -> [Vec3; 3] {
        let in_u = BasisValues::<MAX_ORDER>::at(self.nurbs.basis(0), u);
        if self.first_column != Some(in_u.first) {
            self.blend_columns(in_u.first);
        }

        let mut point = Vec4::ZERO;
        let mut du = Vec4::ZERO;
        let mut dv = Vec4::ZERO;
        for (offset, &[column, column_dv]) in
            self.columns[..=self.nurbs.degree_u].iter().enumerate()
        {
            point += column * in_u.values[offset];
            du += column * in_u.derivatives[offset];
            dv += column_dv * in_u.values[offset];
        }
        [point.position(), derivative_in_space(point, du), derivative_in_space(point, dv)]
    }

    fn blend_columns(&mut self, first_column: usize) {
        let net = &self.nurbs.along_v;
        let columns = &mut self.columns[..=self.nurbs.degree_u];
        columns.fill([Vec4::ZERO; 2]);
        for offset in 0..=net.degree {
            let row = &net.points[(self.in_v.first + offset) * net.width + first_column..];
            for ([column, column_dv], &point) in columns.iter_mut().zip(row) {
                *column += point * self.in_v.values[offset];
                *column_dv += point * self.in_v.derivatives[offset];
            }
        }
        self.first_column = Some(first_column);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_strip_agrees_with_its_surface_in_any_order() {
        let height = |x: f64, y: f64| [x, y, (x * y).sin()];
        let row = |y: u32| (0..9).map(|x| height(x.into(), y.into())).collect();
        let surface = Surface::interpolate((0..6).map(row).collect()).unwrap();

        for v in [0.0, 0.37, 1.0] {
            let strip = Strip::new(&surface, v);
            for u in [0.5, 0.51, 0.0, 1.0, 0.7, 1.02, -3.0] {
                let expected = surface.evaluate(Vec2::new(u, v));
                for (found, expected) in strip.evaluate(u).into_iter().zip(expected) {
                    assert!(found.distance(expected) < 1e-11, "at {u}, {v}");
                }
            }
        }
    }
}
