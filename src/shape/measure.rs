//! The counts, lengths, areas, volumes and mass properties of a shape.

use std::collections::HashMap;

use super::body::{AreaAndVolume, Mass, Moments};
use super::numeric::Summand;
use super::{Body, Content, Curve, Shape};
use crate::math::{Placement, Vec3};

/// The relative error that the adaptive Gauss-Kronrod quadrature of a face allows its coarse rule.
/// The result comes from the fine rule, which is far more accurate than this.
const PRECISION: f64 = 1e-5;

/// The result of [`Shape::measure`], in the shape's own unit. A part counts once for each instance.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Measures {
    /// The number of solids.
    pub solids: usize,
    /// The number of faces, including those of solids.
    pub faces: usize,
    /// The number of curves that bound no face.
    pub curves: usize,
    /// The number of points.
    pub points: usize,
    /// The length of the curves that bound no face.
    pub length: f64,
    /// The area of the faces.
    pub area: f64,
    /// The volume of the solids.
    pub volume: f64,
    /// The center of mass of the solids, if all have one density. It is `None` without a solid.
    pub center: Option<[f64; 3]>,
    /// The inertia tensor of the solids about `center`, along the shape's axes, at a density of 1.
    /// It is zero without a solid.
    ///
    /// `inertia[0][0]` is the integral of y² + z² over the volume, and `inertia[0][1]` is that of
    /// -xy. Its unit is length to the fifth power: multiply it by your material's density.
    pub inertia: [[f64; 3]; 3],
}

impl Shape {
    /// Counts the shape's solids, faces, curves and points, and sums their lengths, areas and
    /// volumes. [`Shape::bounds`] gives its box.
    ///
    /// The volume, the center of mass and the inertia are integrals over the exact faces, by the
    /// divergence theorem. Where solids overlap, the overlap counts twice.
    ///
    /// ```
    /// use iges::shape::{Curve, Profile, Shape};
    ///
    /// let outline = [[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [4.0, 3.0, 0.0], [0.0, 3.0, 0.0]];
    /// let block = Profile::new(Curve::polygon(outline)?).extrude([0.0, 0.0, 1.0])?;
    /// let measures = Shape::from(block).measure();
    ///
    /// assert!((measures.volume - 12.0).abs() < 1e-9);
    /// assert!(measures.center.is_some_and(|[x, _, _]| (x - 2.0).abs() < 1e-9));
    /// assert!((measures.inertia[2][2] - 25.0).abs() < 1e-9);
    /// # Ok::<(), iges::Error>(())
    /// ```
    pub fn measure(&self) -> Measures {
        let mut total = Measures::default();
        let mut cache = MeasureCache::default();
        let mut total_mass: Option<Mass> = None;

        for leaf in self.leaves() {
            match leaf.content() {
                Content::Curve(curve) => {
                    total.length += cache.length(curve, &leaf.placement());
                    total.curves += 1;
                }
                Content::Body(body) => {
                    let measured = cache.area_and_volume(body, &leaf.placement());
                    total.area += measured.area;
                    total.volume += measured.volume;
                    total.faces += body.faces().len();
                    total.solids += body.solids().len();
                    if let Some(mass) = cache.mass(body, &leaf.placement()) {
                        total_mass = Some(total_mass.map_or(mass, |so_far| so_far.joined(&mass)));
                    }
                }
                _ => total.points += 1,
            }
        }

        if let Some(mass) = total_mass {
            total.center = Some(mass.center.into());
            total.inertia = mass.inertia();
        }
        total
    }
}

/// The measures of curves and bodies in their own coordinates, by their addresses.
///
/// A placement that scales equally in all directions only multiplies these, so all such instances
/// of a part share one measurement. Any other instance is transformed and measured afresh, but for
/// its mass properties, which follow any placement.
#[derive(Default)]
struct MeasureCache {
    curves: HashMap<*const Curve, f64>,
    bodies: HashMap<*const Body, BodyMeasures>,
}

struct BodyMeasures {
    size: AreaAndVolume,
    /// A sheet has none.
    mass: Option<Mass>,
}

impl MeasureCache {
    fn length(&mut self, curve: &Curve, placement: &Placement) -> f64 {
        let Some(scale) = placement.uniform_scale() else {
            return curve.transformed(placement).length();
        };
        let key = std::ptr::from_ref(curve);
        let unscaled = *self.curves.entry(key).or_insert_with(|| curve.length());
        unscaled * scale
    }

    fn area_and_volume(&mut self, body: &Body, placement: &Placement) -> AreaAndVolume {
        let Some(scale) = placement.uniform_scale() else {
            return body.transformed(placement).measures().size;
        };
        let unscaled = self.unplaced(body).size;
        AreaAndVolume {
            area: unscaled.area * scale.powi(2),
            volume: unscaled.volume * scale.powi(2) * scale,
        }
    }

    fn mass(&mut self, body: &Body, placement: &Placement) -> Option<Mass> {
        if body.solids().is_empty() {
            return None;
        }
        self.unplaced(body).mass.map(|mass| mass.transformed(placement))
    }

    fn unplaced(&mut self, body: &Body) -> &BodyMeasures {
        self.bodies.entry(std::ptr::from_ref(body)).or_insert_with(|| body.measures())
    }
}

impl Body {
    /// The area of the faces and the volume and mass of the solids. A sheet has no volume.
    ///
    /// By the divergence theorem, the volume is the sum of the signed cones from one apex to each
    /// face. Any apex will do for a closed shell. A gap between faces loses a cone whose volume
    /// grows with its distance from the apex, so the apex is the average of the vertices.
    fn measures(&self) -> BodyMeasures {
        let vertices = self.vertices().iter().copied().map(Vec3::from);
        let apex = vertices.sum::<Vec3>() / self.vertices().len() as f64;

        let faces = self.faces().iter();
        if self.solids().is_empty() {
            let area = faces.map(|face| face.area_and_volume(apex, PRECISION).area).sum();
            return BodyMeasures { size: AreaAndVolume { area, volume: 0.0 }, mass: None };
        }
        let moments = Moments::total(faces.map(|face| face.moments(apex, PRECISION)));
        BodyMeasures { size: moments.size, mass: Some(moments.mass(apex)) }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::shape::{FaceBuilder, Part, Profile, Surface};

    fn assert_close(found: f64, expected: f64) {
        assert!((found - expected).abs() <= 1e-8 * expected, "{found} is not {expected}");
    }

    /// A unit cube, and a line of length 1 along x.
    fn cube_and_line() -> Part {
        let corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0]];
        let cube = Profile::new(Curve::polygon(corners).unwrap()).extrude([0.0, 0.0, 1.0]).unwrap();
        let line = Curve::line(corners[0], corners[1]).unwrap();
        Part::new(Shape::group([Shape::from(cube), Shape::from(line)]))
    }

    #[test]
    fn instances_that_share_a_measurement_each_have_their_own_scale() {
        let part = cube_and_line();
        let instances = [2.0, 3.0].map(|scale| part.instance(Placement::scaling(scale)));
        let measures = Shape::group(instances).measure();

        assert_eq!([measures.solids, measures.faces, measures.curves], [2, 12, 2]);
        assert_close(measures.length, 2.0 + 3.0);
        assert_close(measures.area, 6.0 * (4.0 + 9.0));
        assert_close(measures.volume, 8.0 + 27.0);
    }

    #[test]
    fn a_stretched_instance_is_measured_afresh() {
        let measures = cube_and_line().instance(Placement::stretch([2.0, 3.0, 5.0])).measure();

        assert_close(measures.length, 2.0);
        assert_close(measures.area, 2.0 * (6.0 + 10.0 + 15.0));
        assert_close(measures.volume, 30.0);
    }

    #[test]
    fn a_closed_sheet_has_no_volume() {
        let sphere = Surface::sphere(Placement::IDENTITY, 2.0).unwrap();
        let measured = Body::from_face(FaceBuilder::new(sphere), 1e-6).unwrap().measures().size;

        assert_close(measured.area, 16.0 * PI);
        assert_eq!(measured.volume, 0.0);
    }
}
