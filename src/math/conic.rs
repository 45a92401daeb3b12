//! The analysis of a conic's implicit equation: its kind, center and principal axes.
//!
//! Nothing here panics. Where an answer does not exist, as for the center of a parabola, the
//! result is infinite or NaN.

use super::Vec2;

/// The curve `a x² + b xy + c y² + d x + e y + f = 0`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conic {
    pub a: f64,
    pub b: f64,
    pub c: f64,
    pub d: f64,
    pub e: f64,
    pub f: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ConicKind {
    Ellipse,
    Hyperbola,
    Parabola,
}

impl Conic {
    /// The kind of conic, by the sign of the discriminant.
    ///
    /// Rounding keeps a parabola's discriminant from being exactly zero. So it counts as zero up
    /// to `parabola_tolerance`, which is a fraction of `(|a| + |b| + |c|)²`.
    pub fn kind(&self, parabola_tolerance: f64) -> ConicKind {
        let size = self.a.abs() + self.b.abs() + self.c.abs();
        let discriminant = self.discriminant();

        if discriminant.abs() <= parabola_tolerance * size * size {
            ConicKind::Parabola
        } else if discriminant > 0.0 {
            ConicKind::Ellipse
        } else {
            ConicKind::Hyperbola
        }
    }

    /// Whether an equation of this `kind` describes no curve, but only lines, a point or nothing.
    /// The test has no tolerance, so a conic that is almost degenerate passes as a curve.
    pub fn is_degenerate(&self, kind: ConicKind) -> bool {
        let determinant = self.determinant();
        let is_imaginary = kind == ConicKind::Ellipse && determinant * (self.a + self.c) > 0.0;
        determinant == 0.0 || is_imaginary
    }

    /// Estimates how far `point` is from the curve.
    ///
    /// This is the Sampson distance: the equation's value over the length of its gradient. It is
    /// right to first order near the curve, and infinite at the center, where the gradient is zero.
    pub fn distance_estimate(&self, point: Vec2) -> f64 {
        let Self { a, b, c, d, e, f } = *self;
        let Vec2 { x, y } = point;
        let value = a * x * x + b * x * y + c * y * y + d * x + e * y + f;
        let gradient_length = (2.0 * a * x + b * y + d).hypot(b * x + 2.0 * c * y + e);
        value.abs() / gradient_length
    }

    /// The same equation along the axes in which it has no xy term.
    ///
    /// The axes are x and y, turned by the angle θ for which `tan 2θ = b / (a - c)`. That is at
    /// most an eighth of a turn, and a conic with no xy term keeps x and y exactly.
    pub fn principal_axes(&self) -> PrincipalAxes {
        let Self { a, b, c, d, e, f } = *self;
        let angle = if b == 0.0 { 0.0 } else { (b / (a - c)).atan() / 2.0 };
        let first = Vec2::from_angle(angle);
        let directions = [first, first.perp()];

        PrincipalAxes {
            directions,
            quadratic: directions.map(|Vec2 { x, y }| a * x * x + b * x * y + c * y * y),
            linear: directions.map(|direction| direction.dot(Vec2::new(d, e))),
            constant: f,
        }
    }

    /// The determinant of the quadratic terms, which the standard calls Q2.
    fn discriminant(&self) -> f64 {
        self.a * self.c - self.b * self.b / 4.0
    }

    /// The determinant of the whole equation's symmetric matrix, which the standard calls Q1.
    fn determinant(&self) -> f64 {
        let Self { a, b, c, d, e, f } = *self;
        f * self.discriminant() + (b * d * e - a * e * e - c * d * d) / 4.0
    }
}

/// A conic's equation along its principal axes. With `s` as the coordinate along an axis, it is
/// the sum over both axes of `quadratic s² + linear s`, plus `constant`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PrincipalAxes {
    /// Unit vectors. The second is a quarter turn counter-clockwise from the first.
    pub directions: [Vec2; 2],
    quadratic: [f64; 2],
    linear: [f64; 2],
    constant: f64,
}

/// The parabola `y = x² / (4 focal_length)`, in a frame that may be left-handed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parabola {
    pub vertex: Vec2,
    /// The unit tangent at the vertex.
    pub x_axis: Vec2,
    /// The unit vector from the vertex towards the focus.
    pub y_axis: Vec2,
    pub focal_length: f64,
}

impl PrincipalAxes {
    /// The center of an ellipse or a hyperbola.
    pub fn center(&self) -> Vec2 {
        self.directions[0] * self.center_along(0) + self.directions[1] * self.center_along(1)
    }

    /// The square of the semi-axis along each direction, for an ellipse or a hyperbola. It is
    /// negative along an axis that the curve does not cross, so a hyperbola has one such.
    pub fn squared_semi_axes(&self) -> [f64; 2] {
        let linear_terms =
            self.linear[0] * self.center_along(0) + self.linear[1] * self.center_along(1);
        let value_at_center = self.constant + linear_terms / 2.0;
        self.quadratic.map(|quadratic| -value_at_center / quadratic)
    }

    /// The conic as a parabola. The smaller quadratic term is taken to be rounding, and dropped.
    pub fn parabola(&self) -> Parabola {
        let Self { directions, quadratic, linear, constant } = *self;
        // `along` is the axis of symmetry.
        let across = if quadratic[1].abs() > quadratic[0].abs() { 1 } else { 0 };
        let along = 1 - across;

        let vertex_across = self.center_along(across);
        let remainder = constant + linear[across] * vertex_across / 2.0;
        let vertex =
            directions[across] * vertex_across - directions[along] * remainder / linear[along];

        let signed_focal_length = -linear[along] / (4.0 * quadratic[across]);
        Parabola {
            vertex,
            x_axis: directions[across],
            y_axis: directions[along] * signed_focal_length.signum(),
            focal_length: signed_focal_length.abs(),
        }
    }

    /// The coordinate along `axis` about which the curve is symmetric, by completing the square.
    fn center_along(&self, axis: usize) -> f64 {
        -self.linear[axis] / (2.0 * self.quadratic[axis])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ORIGIN: Vec2 = Vec2::new(3.0, -2.0);
    const X_AXIS: Vec2 = Vec2::new(0.8, 0.6);

    fn conic([a, b, c, d, e, f]: [f64; 6]) -> Conic {
        Conic { a, b, c, d, e, f }
    }

    /// The curve `p x² + q y² + r y + s = 0`, in the frame with `ORIGIN` and `X_AXIS`.
    fn placed([p, q, r, s]: [f64; 4]) -> Conic {
        let Vec2 { x: cos, y: sin } = X_AXIS;
        let [x0, y0] = [X_AXIS, X_AXIS.perp()].map(|axis| -ORIGIN.dot(axis));
        Conic {
            a: p * cos * cos + q * sin * sin,
            b: 2.0 * (p - q) * cos * sin,
            c: p * sin * sin + q * cos * cos,
            d: 2.0 * p * x0 * cos - (2.0 * q * y0 + r) * sin,
            e: 2.0 * p * x0 * sin + (2.0 * q * y0 + r) * cos,
            f: p * x0 * x0 + q * y0 * y0 + r * y0 + s,
        }
    }

    #[track_caller]
    fn assert_near(found: impl Into<Vec2>, expected: Vec2) {
        let found = found.into();
        assert!(found.distance(expected) < 1e-11, "{found:?} is not {expected:?}");
    }

    #[test]
    fn a_central_conic_gives_back_its_frame_and_semi_axes() {
        for (kind, y_squared) in [(ConicKind::Ellipse, 4.0), (ConicKind::Hyperbola, -4.0)] {
            let conic = placed([1.0 / 25.0, 1.0 / y_squared, 0.0, -1.0]);
            assert_eq!(conic.kind(1e-14), kind);
            assert!(!conic.is_degenerate(kind));

            let axes = conic.principal_axes();
            assert_near(axes.center(), ORIGIN);
            assert_near(axes.directions[0], X_AXIS);
            assert_near(axes.squared_semi_axes(), Vec2::new(25.0, y_squared));
        }
    }

    #[test]
    fn a_parabola_gives_back_its_vertex_and_focus() {
        let conic = placed([1.0, 0.0, 6.0, 0.0]);
        assert_eq!(conic.kind(1e-14), ConicKind::Parabola);

        let parabola = conic.principal_axes().parabola();
        assert_near(parabola.vertex, ORIGIN);
        assert_near(parabola.x_axis, X_AXIS);
        assert_near(parabola.y_axis * parabola.focal_length, X_AXIS.perp() * -1.5);
    }

    #[test]
    fn equal_squared_terms_give_the_plain_axes_or_the_diagonals() {
        let circle = conic([1.0, 0.0, 1.0, 0.0, 0.0, -1.0]);
        assert_eq!(circle.principal_axes().directions, [Vec2::X, Vec2::Y]);

        let reciprocal = conic([0.0, 1.0, 0.0, 0.0, 0.0, -1.0]).principal_axes();
        assert_near(reciprocal.directions[0], Vec2::ONE.normalize());
        assert_near(reciprocal.squared_semi_axes(), Vec2::new(2.0, -2.0));
    }

    #[test]
    fn the_tolerance_decides_a_near_parabola_at_any_scale() {
        for scale in [1e-30, 1.0, -1e30] {
            let conic = conic([1.0, 0.0, 1e-8, 0.0, -1.0, 0.0].map(|value| value * scale));
            assert_eq!(conic.kind(1e-6), ConicKind::Parabola);
            assert_eq!(conic.kind(1e-14), ConicKind::Ellipse);
        }
    }

    #[test]
    fn lines_a_point_and_an_empty_set_are_degenerate() {
        for [a, c, f] in [[1.0, -1.0, 0.0], [1.0, 0.0, -1.0], [1.0, 1.0, 0.0], [1.0, 1.0, 1.0]] {
            let conic = conic([a, 0.0, c, 0.0, 0.0, f]);
            assert!(conic.is_degenerate(conic.kind(1e-14)), "{conic:?}");
        }
    }

    #[test]
    fn the_distance_is_right_near_the_curve_and_infinite_at_the_center() {
        let ellipse = placed([1.0 / 25.0, 1.0 / 4.0, 0.0, -1.0]);
        assert!((ellipse.distance_estimate(ORIGIN + X_AXIS * 5.001) - 0.001).abs() < 1e-6);

        let circle = conic([1.0, 0.0, 1.0, 0.0, 0.0, -1.0]);
        assert_eq!(circle.distance_estimate(Vec2::ZERO), f64::INFINITY);
    }
}
