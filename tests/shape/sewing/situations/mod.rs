//! One small case for each thing that real files have.

mod gaps;
mod structure;
mod surfaces;
mod touching;

use crate::open_cascade::assert_accepted;

#[test]
#[ignore = "needs the shared folder"]
fn open_cascade_accepts_sewn_solids() {
    let exact = [surfaces::cushion(), surfaces::torus_in_halves(), surfaces::sphere_in_octants()];
    assert_accepted(&exact.map(|solid| solid.sewn(0.0)), 1e-5);

    let noisy = [surfaces::cylinder_in_halves(), surfaces::can(), gaps::brickwork()];
    assert_accepted(&noisy.map(|solid| solid.sewn(1e-5)), 1e-4);
}
