//! The map from an edge's parameter to that of one of its parameter curves.
//!
//! The *image* of a parameter curve is its path on the surface. It follows the edge, but at its own
//! pace and perhaps at a distance. A point of the edge is mapped to the nearest point of the image,
//! in up to three stages: a guess that the two keep pace, Gauss-Newton steps from the guess, and a
//! search if those end far from the point.

use std::cell::OnceCell;

use super::EdgeUse;
use crate::math::{Bounds, Vec3};
use crate::shape::curve::CurveFoot;
use crate::shape::numeric::tolerance::OFF_CENTER;
use crate::shape::numeric::{fraction_of, lerp, width};
use crate::shape::{Curve, CurveKind, Surface};

/// The steps are trusted without a search if they end within this fraction of the edge's size from
/// the point. That is above the usual gap in a file, and below the pitch of a coil.
const TRUSTED_GAP: f64 = 1e-4;

/// Once a search has confirmed a gap, a walk trusts the steps up to this many times that gap. So a
/// gap that widens along the edge costs only a few searches.
const TRUSTED_GROWTH: f64 = 2.0;

/// The most evaluations of the image from one guess. A guess on a smooth curve needs about four.
const MAX_STEPS: usize = 12;

/// No step is longer than this fraction of the range, so none leaps to the far end of a closed edge.
const MAX_STEP: f64 = 0.25;

/// The steps end when the miss along the image is this fraction of the distance. The distance is
/// then right to six digits.
const MISS_BY_DISTANCE: f64 = 1e-3;

/// They also end when the miss is this fraction of the coordinates, which is near their rounding.
const MISS_BY_COORDINATE: f64 = 1e-13;

/// Finds where an edge use passes the points of its edge.
pub(in crate::shape) struct ParameterMap<'a> {
    edge_curve: &'a Curve,
    image: Curve,
    /// The image's parameters at the start and the end of the edge. They decrease if the loop runs
    /// against the edge.
    image_ends: [f64; 2],
    /// The box of a few points of the edge, which gives the scale of its distances.
    rough_bounds: Bounds,
    /// The image's parameter at the middle of the edge, once a search has needed it.
    image_middle: OnceCell<f64>,
}

impl<'a> ParameterMap<'a> {
    pub fn new(edge_curve: &'a Curve, surface: &'a Surface, edge_use: &'a EdgeUse) -> Self {
        let parameter_curve = edge_use.parameter_curve.clone();
        let range = parameter_curve.range();
        let kind = CurveKind::OnSurface { surface: surface.clone(), parameter_curve };
        Self::between(edge_curve, Curve::new(kind, range), edge_use.forward)
    }

    /// The map between any two curves that take one path, the same way if `forward`.
    pub fn between(edge_curve: &'a Curve, image: Curve, forward: bool) -> Self {
        let range @ [start, end] = image.range();
        let points = [0.0, OFF_CENTER, 1.0].map(|fraction| edge_curve.at_fraction(fraction));
        Self {
            edge_curve,
            image,
            image_ends: if forward { range } else { [end, start] },
            rough_bounds: points.into_iter().collect(),
            image_middle: OnceCell::new(),
        }
    }

    /// The parameter of the parameter curve whose point on the surface is nearest to the edge's
    /// point at `edge_parameter`, and the distance between the two.
    ///
    /// An end of the edge gives exactly the matching end of the parameter curve, however far that
    /// is. A point near one end of a closed edge never gives the other end. Where a number is not
    /// finite, the distance is infinite.
    pub fn at(&self, edge_parameter: f64) -> CurveFoot {
        let guess = lerp(self.image_ends, fraction_of(self.edge_curve.range(), edge_parameter));
        self.find(edge_parameter, guess, self.image_ends, self.trusted_gap())
    }

    /// As [`ParameterMap::at`], for each of a list of edge parameters that never decrease.
    ///
    /// Each guess goes on from the last result at the last pace, so a point costs one evaluation of
    /// each curve where they keep pace, and about four of the image elsewhere. The results never
    /// turn back: they rise if the use is forward, and otherwise fall. Neighbors may be equal where
    /// the curves disagree, as where the edge runs on past the end of the image.
    pub fn along(&self, edge_parameters: &[f64]) -> Vec<CurveFoot> {
        let [mut last_parameter, _] = self.edge_curve.range();
        let [mut reached, image_end] = self.image_ends;
        let mut pace = width(self.image_ends) / width(self.edge_curve.range());
        let mut trusted_gap = self.trusted_gap();

        let mut feet = Vec::with_capacity(edge_parameters.len());
        for &parameter in edge_parameters {
            let step = parameter - last_parameter;
            let foot =
                self.find(parameter, reached + pace * step, [reached, image_end], trusted_gap);
            if foot.distance > trusted_gap {
                trusted_gap = TRUSTED_GROWTH * foot.distance;
            }
            if step > 0.0 && foot.parameter != reached {
                pace = (foot.parameter - reached) / step;
            }
            last_parameter = parameter;
            reached = foot.parameter;
            feet.push(foot);
        }
        feet
    }

    fn trusted_gap(&self) -> f64 {
        TRUSTED_GAP * self.rough_bounds.diagonal()
    }

    /// Maps one parameter into `window`, a part of the image's range that runs the way of the edge.
    fn find(&self, parameter: f64, guess: f64, window: [f64; 2], trusted_gap: f64) -> CurveFoot {
        let point = self.edge_curve.at(parameter);
        let [edge_start, edge_end] = self.edge_curve.range();
        if parameter <= edge_start {
            return self.foot_at(window[0], point);
        }
        if parameter >= edge_end {
            return self.foot_at(window[1], point);
        }

        let stepped = self.descend(point, guess, window);
        if stepped.distance <= trusted_gap {
            return stepped;
        }
        let searched = self.search(point, self.half_around(parameter, window));
        if searched.distance < stepped.distance { searched } else { stepped }
    }

    /// Takes Gauss-Newton steps from `guess`. A step that comes no nearer is halved.
    fn descend(&self, point: Vec3, guess: f64, window: [f64; 2]) -> CurveFoot {
        let max_step = MAX_STEP * width(self.image.range());
        let rounding = MISS_BY_COORDINATE * self.rough_bounds.largest_coordinate();

        let mut parameter = held_within(window, guess);
        let mut best = CurveFoot { parameter, distance: f64::INFINITY };
        let mut step = 0.0;
        for _ in 0..MAX_STEPS {
            let (on_image, derivative) = self.image.evaluate(parameter);
            let distance = on_image.distance(point);
            if distance < best.distance {
                best = CurveFoot { parameter, distance };
                let speed = derivative.length();
                let miss = (point - on_image).dot(derivative) / speed;
                if distance <= rounding || miss.abs() <= rounding.max(MISS_BY_DISTANCE * distance) {
                    break;
                }
                step = held_within([-max_step, max_step], miss / speed);
            } else {
                step /= 2.0;
            }

            parameter = held_within(window, best.parameter + step);
            if parameter == best.parameter {
                break;
            }
        }
        best
    }

    /// The part of `window` that matches the half of the edge which holds `parameter`. It has only
    /// one end of the image, so a search in it cannot mistake the ends of a closed edge.
    fn half_around(&self, parameter: f64, window: [f64; 2]) -> [f64; 2] {
        let edge_middle = lerp(self.edge_curve.range(), 0.5);
        let find_middle = || self.image.project_point(self.edge_curve.at(edge_middle)).parameter;
        let middle = held_within(window, *self.image_middle.get_or_init(find_middle));
        if parameter < edge_middle { [window[0], middle] } else { [middle, window[1]] }
    }

    fn search(&self, point: Vec3, [from, to]: [f64; 2]) -> CurveFoot {
        if from == to {
            return self.foot_at(from, point);
        }
        self.image.part([from.min(to), from.max(to)]).project_point(point)
    }

    fn foot_at(&self, parameter: f64, point: Vec3) -> CurveFoot {
        // `min` turns NaN into its other argument.
        CurveFoot {
            parameter,
            distance: self.image.at(parameter).distance(point).min(f64::INFINITY),
        }
    }
}

/// `value`, held between two limits that may come in either order. NaN gives the lower one.
fn held_within([first, second]: [f64; 2], value: f64) -> f64 {
    value.max(first.min(second)).min(first.max(second))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::math::Placement;
    use crate::shape::VertexId;
    use crate::shape::body::fixtures::assert_near;
    use crate::shape::numeric::divide;

    fn plane() -> Surface {
        Surface::plane(Placement::IDENTITY).unwrap()
    }

    fn use_of(curve: &Curve, forward: bool) -> EdgeUse {
        let parameter_curve = if forward { curve.clone() } else { curve.reversed() };
        EdgeUse { edge: None, forward, vertex: VertexId(0), parameter_curve }
    }

    #[test]
    fn a_curve_at_another_pace_is_followed_either_way() {
        // Its x is the cube of its parameter, so it starts at a standstill.
        let cubic = Curve::bezier([[0.0; 3], [0.0; 3], [0.0; 3], [1.0, 0.0, 0.0]]).unwrap();
        let edge = Curve::line_unchecked(Vec3::ZERO, Vec3::X);
        let parameters: Vec<f64> = divide([0.0, 1.0], 20).collect();
        let surface = plane();
        for (forward, sign) in [(true, 1.0), (false, -1.0)] {
            let edge_use = use_of(&cubic, forward);
            let map = ParameterMap::new(&edge, &surface, &edge_use);
            for (&parameter, foot) in parameters.iter().zip(map.along(&parameters)) {
                assert_near(foot.parameter, sign * parameter.cbrt(), 1e-9);
                assert_near(map.at(parameter).parameter, sign * parameter.cbrt(), 1e-9);
            }
        }
    }

    #[test]
    fn the_ends_of_a_closed_edge_are_not_mistaken() {
        // The image starts late and ends late, so its end passes through the edge's first points.
        let edge = Curve::arc(Placement::IDENTITY, 1.0, [0.0, TAU]).unwrap();
        let edge_use = use_of(&edge.part([0.1, TAU + 0.1]), true);
        let surface = plane();
        let map = ParameterMap::new(&edge, &surface, &edge_use);
        assert_eq!(map.at(0.0).parameter, 0.1);
        assert_eq!(map.at(0.02).parameter, 0.1);
        assert_eq!(map.at(TAU).parameter, TAU + 0.1);
        assert_near(map.at(3.0).parameter, 3.0, 1e-12);
    }

    #[test]
    fn a_walk_never_turns_back_where_the_edge_does() {
        let corners = [0.0, 6.0, 3.0, 10.0].map(|x| [x, 0.1, 0.0]);
        let edge = Curve::polyline(corners).unwrap();
        let edge_use = use_of(&Curve::line_unchecked(Vec3::ZERO, Vec3::X * 10.0), true);
        let surface = plane();
        let parameters: Vec<f64> = divide(edge.range(), 30).collect();
        let feet = ParameterMap::new(&edge, &surface, &edge_use).along(&parameters);
        assert!(feet.is_sorted_by_key(|foot| foot.parameter));
        assert_near(feet[20].parameter, 0.6, 1e-3);
        assert_eq!(feet[30].parameter, 1.0);
    }

    #[test]
    fn an_edge_that_is_not_a_number_is_infinitely_far() {
        let edge = Curve::line_unchecked(Vec3::splat(f64::NAN), Vec3::splat(f64::NAN));
        let edge_use = use_of(&Curve::line_unchecked(Vec3::ZERO, Vec3::X), true);
        let surface = plane();
        let feet = ParameterMap::new(&edge, &surface, &edge_use).along(&[0.0, 0.5, 1.0]);
        assert!(feet.iter().all(|foot| foot.distance == f64::INFINITY));
    }
}
