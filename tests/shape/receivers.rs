//! Open CASCADE 8 and Gmsh judge what is exported.

use crate::support::*;
use crate::{gallery, judges};

/// Lists every part that is not valid, of its exact area, and meshed, in some mode.
pub fn assert_received(parts: &[Known]) {
    let folder = tempfile::tempdir().unwrap();
    let mut files = Vec::new();
    let mut areas = Vec::new();
    for part in parts {
        for (mode, options) in modes() {
            let path = folder.path().join(format!("{}-{mode}.igs", part.name));
            iges::to_path(&path, &export(&part.shape, options)).unwrap();
            files.push(path);
            areas.push(part.area);
        }
    }

    let mut faults = Vec::new();
    for (report, area) in judges::receivers(&files).iter().zip(areas) {
        let is_meshed = report["gmsh_error"].is_null() && report["gmsh_triangles"] != 0;
        let has_area = is_near(report["area"].as_f64().unwrap(), area, 1e-5);
        if !(report["valid"] == true && has_area && is_meshed) {
            faults.push(format!("expected the area {area}, found {report}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs the shared folder"]
fn the_gallery_is_valid_exact_and_meshed() {
    assert_received(&gallery::parts());
}

#[test]
#[ignore = "needs the shared folder"]
fn a_face_that_is_closed_both_ways_keeps_its_area() {
    let torus = || FaceBuilder::new(Surface::torus(askew(), 6.0, 2.0).unwrap());
    let sheet = |face: FaceBuilder| Body::from_face(face, 1e-6).unwrap();
    let window = Trim::in_parameters(rectangle([90.0, 10.0], [270.0, 40.0]));
    let window_area = 2.0 * (PI / 6.0) * (6.0 * PI - 4.0);

    let oval = Curve::ellipse(Placement::translation([6.0, 0.0, 0.0]), [2.0, 1.0], [0.0, TAU]);
    let perimeter = simpson([0.0, TAU], 200, |t| (2.0 * t.sin()).hypot(t.cos()));
    let ring = Profile::new(oval.unwrap()).revolve(O, Y, TAU).unwrap();

    assert_received(&[
        known("tilted", sheet(torus()), 48.0 * PI * PI, 0.0),
        known("inside-out", sheet(torus().reversed()), 48.0 * PI * PI, 0.0),
        known("pierced", sheet(torus().hole([window])), 48.0 * PI * PI - window_area, 0.0),
        known("oval", ring, 12.0 * PI * perimeter, 0.0),
    ]);
}
