//! Which sewn shells become voids, and which stay solids of their own.

use crate::support::*;

fn block(low: [f64; 3], high: [f64; 3]) -> Body {
    let outline = rectangle([low[0], low[1]], [high[0], high[1]]);
    let body = Profile::new(outline).extrude([0.0, 0.0, high[2] - low[2]]).unwrap();
    body.transformed(&Placement::translation([0.0, 0.0, low[2]]))
}

fn cube(low: f64, high: f64) -> Body {
    block([low; 3], [high; 3])
}

fn pin(base: [f64; 3], radius: f64, height: f64) -> Body {
    Profile::new(circle(base, Z, radius)).extrude([0.0, 0.0, height]).unwrap()
}

/// Writes the bodies as loose faces, and sews them again.
#[track_caller]
fn assert_sewn<const N: usize>(bodies: [Body; N], solids: usize, volume: f64) {
    let shape = Shape::group(bodies.map(|body| body.transformed(&askew())));
    let loose = import(&export(&shape, ExportOptions::new().mode(Mode::Faces))).shape;
    let measures = SewOptions::new().sew(&loose).unwrap().shape.measure();
    assert_eq!(measures.solids, solids);
    assert_near(measures.volume, volume, 1e-6);
}

#[test]
fn a_shell_inside_a_void_is_a_solid_again() {
    assert_sewn([cube(4.0, 6.0), cube(0.0, 10.0), cube(1.0, 9.0)], 2, 1000.0 - 512.0 + 8.0);
}

#[test]
fn a_can_with_a_thin_wall_is_hollow() {
    let volume = PI * (4.0 * 9.0 - 1.98 * 1.98 * 8.96);
    assert_sewn([pin([0.0, 0.0, 0.02], 1.98, 8.96), pin(O, 2.0, 9.0)], 1, volume);
}

#[test]
fn a_pin_in_its_hole_is_a_solid() {
    let plate = Profile::new(rectangle([-5.0; 2], [5.0; 2])).hole(circle(O, Z, 2.0));
    let plate = plate.extrude([0.0, 0.0, 10.0]).unwrap();
    assert_sewn([plate, pin(Z, 2.0, 8.0)], 2, 1000.0 - 8.0 * PI);
}

#[test]
fn a_block_that_is_flush_with_another_or_pokes_out_is_a_solid() {
    for top in [10.0, 10.5] {
        let inner = block([2.0, 2.0, 5.0], [4.0, 4.0, top]);
        assert_sewn([cube(0.0, 10.0), inner], 2, 1000.0 + 4.0 * (top - 5.0));
    }
}
