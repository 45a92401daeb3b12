//! The circles that a struct reads from real files are those that import finds.

use std::f64::consts::TAU;

use glam::DVec3;
use iges::Model;
use iges::shape::{Content, Curve, CurveKind, ImportOptions};

use super::types::read;
use crate::judges;
use crate::support::Hole;

/// Each is by another program.
const FILES: [&str; 7] = [
    "MrStronger+webGL-IGES/yuantai.igs",
    "Open-Cascade-SAS+OCCT/Disc.igs",
    "Rod-Persky+pyIGES/414-000-benchmark.igs",
    "Rod-Persky+pyIGES/cals1.igs",
    "Rod-Persky+pyIGES/lgtable.igs",
    "elifer5000+iges-stl-converter/Axis3.IGS",
    "romeric+florence/Circle.igs",
];

/// Files are often rounded to six digits.
const PRECISION: f64 = 1e-5;

fn imported_holes(model: &Model) -> Vec<Hole> {
    let import = ImportOptions::new().unit(None).import(model).unwrap();
    let mut holes = Vec::new();
    for leaf in import.shape.leaves() {
        if let Content::Curve(curve) = leaf.content() {
            collect_holes(&curve.transformed(&leaf.placement()), &mut holes);
        }
    }
    holes
}

fn collect_holes(curve: &Curve, holes: &mut Vec<Hole>) {
    let [start, end] = curve.range();
    match curve.kind() {
        CurveKind::Composite { segments, .. } => {
            segments.iter().for_each(|segment| collect_holes(segment, holes));
        }
        CurveKind::Circle { .. } if end - start > TAU - 1e-9 => {
            let [first, quarter, opposite] =
                [0.0, 0.25, 0.5].map(|turns| DVec3::from(curve.point(start + turns * TAU)));
            let center = first.midpoint(opposite);
            holes.push(Hole {
                center: center.into(),
                axis: (first - center).cross(quarter - center).normalize().into(),
                diameter: first.distance(opposite),
                tag: String::new(),
            });
        }
        _ => {}
    }
}

fn is_same(a: &Hole, b: &Hole) -> bool {
    let tolerance = PRECISION * a.diameter;
    DVec3::from(a.center).distance(b.center.into()) <= tolerance
        && DVec3::from(a.axis).distance(b.axis.into()) <= PRECISION
        && (a.diameter - b.diameter).abs() <= tolerance
}

/// Pairs each hole with an equal one of `others`, and returns those that are left over.
fn unmatched(holes: &[Hole], others: &[Hole]) -> Vec<Hole> {
    let mut left = holes.to_vec();
    for other in others {
        if let Some(index) = left.iter().position(|hole| is_same(hole, other)) {
            left.remove(index);
        }
    }
    left
}

#[test]
#[ignore = "needs the corpus"]
fn holes_agree_with_import() {
    for name in FILES {
        let model: Model = iges::from_path(judges::shared(&format!("corpus/{name}"))).unwrap();
        let holes = read::<Hole>(&model).unwrap();
        let imported = imported_holes(&model);

        assert!(!holes.is_empty(), "{name} has no circles");
        assert_eq!(unmatched(&holes, &imported), [], "import lacks these in {name}");
        assert_eq!(unmatched(&imported, &holes), [], "the struct lacks these in {name}");
    }
}
