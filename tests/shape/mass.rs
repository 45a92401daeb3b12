//! Centers of mass and inertia tensors, against closed forms.

use glam::{DMat3, DVec3};

use crate::support::*;

/// Mass properties as worked out by hand.
#[derive(Clone, Copy)]
struct Expected {
    volume: f64,
    center: DVec3,
    inertia: DMat3,
}

impl Expected {
    /// A body whose principal axes are those of the model, by the squares of its radii of gyration.
    fn principal(volume: f64, center: [f64; 3], squared_radii: [f64; 3]) -> Self {
        let inertia = DMat3::from_diagonal(DVec3::from(squared_radii) * volume);
        Self { volume, center: center.into(), inertia }
    }

    fn block([a, b, c]: [f64; 3]) -> Self {
        let squared_radii = [b * b + c * c, a * a + c * c, a * a + b * b].map(|sum| sum / 12.0);
        Self::principal(a * b * c, [a / 2.0, b / 2.0, c / 2.0], squared_radii)
    }

    fn cylinder(radius: f64, height: f64) -> Self {
        let across = radius * radius / 4.0 + height * height / 12.0;
        let squared_radii = [across, across, radius * radius / 2.0];
        Self::principal(PI * radius * radius * height, [0.0, 0.0, height / 2.0], squared_radii)
    }

    fn ball(radius: f64) -> Self {
        Self::principal(4.0 / 3.0 * PI * radius.powi(3), O, [0.4 * radius * radius; 3])
    }

    /// The same body after a placement that keeps lengths.
    fn moved(self, placement: &Placement) -> Self {
        let turn =
            DMat3::from_cols_array_2d(&[X, Y, Z].map(|axis| placement.apply_to_vector(axis)));
        let center = placement.apply(self.center.into()).into();
        Self { center, inertia: turn * self.inertia * turn.transpose(), ..self }
    }

    fn removed(self) -> Self {
        Self { volume: -self.volume, inertia: -self.inertia, ..self }
    }

    /// The parallel axis theorem.
    fn sum(parts: &[Self]) -> Self {
        let volume: f64 = parts.iter().map(|part| part.volume).sum();
        let center = parts.iter().map(|part| part.center * part.volume).sum::<DVec3>() / volume;
        let about_center = |part: &Self| {
            let arm = part.center - center;
            let outer_product = DMat3::from_cols(arm * arm.x, arm * arm.y, arm * arm.z);
            part.inertia + (DMat3::IDENTITY * arm.length_squared() - outer_product) * part.volume
        };
        Self { volume, center, inertia: parts.iter().map(about_center).sum() }
    }

    #[track_caller]
    fn assert_describes(&self, shape: impl Into<Shape>) {
        let measures = shape.into().measure();
        assert_near(measures.volume, self.volume, 1e-7);
        assert_at(measures.center.unwrap(), self.center.into());

        let found = DMat3::from_cols_array_2d(&measures.inertia);
        let tolerance = 1e-7 * self.inertia.x_axis.x;
        assert!(found.abs_diff_eq(self.inertia, tolerance), "{found} is not {}", self.inertia);
    }
}

fn block([a, b, c]: [f64; 3]) -> Body {
    Profile::new(rectangle([0.0; 2], [a, b])).extrude([0.0, 0.0, c]).unwrap()
}

/// The solid that some closed surfaces bound.
fn bounded_by(surfaces: impl IntoIterator<Item = Result<Surface>>) -> Body {
    let mut builder = BodyBuilder::new(1e-7).unwrap();
    for surface in surfaces {
        builder.add_face(FaceBuilder::new(surface.unwrap())).unwrap();
    }
    builder.into_solid().unwrap()
}

#[test]
fn a_block_and_a_cylinder() {
    Expected::block([2.0, 3.0, 5.0]).assert_describes(block([2.0, 3.0, 5.0]));

    let cylinder = Profile::new(circle(O, Z, 2.0)).extrude([0.0, 0.0, 7.0]).unwrap();
    Expected::cylinder(2.0, 7.0).assert_describes(cylinder);
}

#[test]
fn a_cone() {
    let section = Curve::polygon([O, [2.0, 0.0, 0.0], [0.0, 0.0, 6.0]]).unwrap();
    let cone = Profile::new(section).revolve(O, Z, TAU).unwrap();
    let across = 3.0 / 20.0 * 4.0 + 3.0 / 80.0 * 36.0;
    Expected::principal(8.0 * PI, [0.0, 0.0, 1.5], [across, across, 1.2]).assert_describes(cone);
}

#[test]
fn a_ball_and_a_torus() {
    Expected::ball(2.0)
        .moved(&askew())
        .assert_describes(bounded_by([Surface::sphere(askew(), 2.0)]));

    let across = 25.0 / 2.0 + 5.0 / 8.0 * 4.0;
    let ring = Expected::principal(40.0 * PI * PI, O, [across, across, 25.0 + 3.0]);
    ring.moved(&askew()).assert_describes(bounded_by([Surface::torus(askew(), 5.0, 2.0)]));
}

#[test]
fn a_void_and_a_hole_are_subtracted() {
    let aside = Placement::translation([1.0, -2.0, 0.5]);
    let spheres = [Surface::sphere(Placement::IDENTITY, 5.0), Surface::sphere(aside, 2.0)];
    let void = Expected::ball(2.0).moved(&aside).removed();
    Expected::sum(&[Expected::ball(5.0), void]).assert_describes(bounded_by(spheres));

    let center = [2.0, 1.5, 0.0];
    let plate = Profile::new(rectangle([0.0; 2], [7.0, 5.0])).hole(circle(center, Z, 1.0));
    let hole = Expected::cylinder(1.0, 2.0).moved(&Placement::translation(center)).removed();
    let expected = Expected::sum(&[Expected::block([7.0, 5.0, 2.0]), hole]);
    let shape = Shape::from(plate.extrude([0.0, 0.0, 2.0]).unwrap());
    expected.assert_describes(import(&export(&shape, ExportOptions::new())).shape);
    expected.assert_describes(shape);
}

#[test]
fn an_instance_is_turned_mirrored_scaled_and_stretched() {
    let part = Part::new(Shape::from(block([2.0, 3.0, 5.0]).transformed(&askew())));
    let back = askew().inverse().unwrap();
    let mirror = Placement::scaling(-1.0).then(&askew());
    let placed = Expected::block([2.0, 3.0, 5.0]).moved(&askew());
    placed.moved(&mirror).assert_describes(part.instance(mirror));

    let doubled = part.instance(back.then(&Placement::scaling(2.0)));
    Expected::block([4.0, 6.0, 10.0]).assert_describes(doubled);

    let rows = [[3.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 0.2, 0.0]];
    let stretched = part.instance(back.then(&Placement::from_rows(rows)).then(&mirror));
    Expected::block([6.0, 3.0, 1.0]).moved(&mirror).assert_describes(stretched);
}

#[test]
fn an_assembly_follows_the_parallel_axis_theorem() {
    let part = Part::new(Shape::from(block([2.0, 3.0, 5.0])));
    let placements = [askew(), Placement::translation([20.0, 9.0, -4.0])];
    let [first, second] = placements.map(|placement| part.instance(placement));
    let sheet = Body::from_face(FaceBuilder::new(Surface::sphere(askew(), 9.0).unwrap()), 1e-7);
    let shape = Shape::group([first, sheet.unwrap().into(), second, block([1.0; 3]).into()]);

    let [first, second] = placements.map(|at| Expected::block([2.0, 3.0, 5.0]).moved(&at));
    Expected::sum(&[first, second, Expected::block([1.0; 3])]).assert_describes(shape);
}

#[test]
fn a_part_far_from_the_origin_keeps_its_digits() {
    let far = Placement::translation([1e7, -2e7, 3e7]);
    let expected = Expected::block([2.0, 3.0, 5.0]).moved(&far);
    expected.assert_describes(block([2.0, 3.0, 5.0]).transformed(&far));
    expected.assert_describes(Part::new(Shape::from(block([2.0, 3.0, 5.0]))).instance(far));
}

#[test]
fn only_solids_have_mass() {
    let sheet = Body::from_face(FaceBuilder::new(Surface::sphere(askew(), 2.0).unwrap()), 1e-7);
    let measures = Shape::group([Shape::from(sheet.unwrap()), line(O, X).into()]).measure();
    assert_eq!(measures.center, None);
    assert_eq!(measures.inertia, [[0.0; 3]; 3]);
}
