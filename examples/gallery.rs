//! Writes a gallery of parts, each as `NAME-faces.igs` and as `NAME-brep.igs`.
//!
//! `cargo run --example gallery -- DIR`

#[path = "parts/blade.rs"]
pub(crate) mod blade;
#[path = "parts/board.rs"]
pub(crate) mod board;
#[path = "parts/elbow.rs"]
pub(crate) mod elbow;
#[path = "parts/hull.rs"]
pub(crate) mod hull;
#[path = "parts/lens.rs"]
pub(crate) mod lens;
#[path = "parts/spring.rs"]
pub(crate) mod spring;

use std::error::Error;
use std::f64::consts::{FRAC_PI_2, TAU};
use std::path::PathBuf;

use iges::shape::{
    Body, Curve, ExportOptions, FaceBuilder, Mode, Part, Profile, Shape, Surface, Trim,
};
use iges::{Color, Header, Placement, Result, Unit};

const ORIGIN: [f64; 3] = [0.0; 3];
const Y: [f64; 3] = [0.0, 1.0, 0.0];
const Z: [f64; 3] = [0.0, 0.0, 1.0];

/// The sides of a box, by the numbers of its corners.
const SIDES: [[usize; 4]; 6] =
    [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];

fn corners(low: [f64; 3], high: [f64; 3]) -> [[f64; 3]; 8] {
    std::array::from_fn(|corner| std::array::from_fn(|axis| [low, high][corner >> axis & 1][axis]))
}

fn block() -> Result<Body> {
    Body::from_mesh(&corners(ORIGIN, [10.0, 20.0, 30.0]), SIDES)
}

fn plate() -> Result<Body> {
    let outline =
        Curve::polygon([ORIGIN, [100.0, 0.0, 0.0], [100.0, 50.0, 0.0], [0.0, 50.0, 0.0]])?;
    let bore = Curve::circle([30.0, 25.0, 0.0], Z, 10.0)?;
    let mut plate = Profile::new(outline).hole(bore).extrude([0.0, 0.0, 5.0])?;
    if let Some(bore) = plate.face_attributes_mut().last() {
        (bore.name, bore.color, bore.levels) = (Some("bore".into()), Color::Red, vec![20]);
    }
    Ok(plate)
}

fn cylinder() -> Result<Body> {
    Profile::new(Curve::circle(ORIGIN, Z, 10.0)?).extrude([0.0, 0.0, 30.0])
}

fn cone() -> Result<Body> {
    Profile::new(Curve::polygon([ORIGIN, [10.0, 0.0, 0.0], [0.0, 0.0, 30.0]])?)
        .revolve(ORIGIN, Z, TAU)
}

fn sphere() -> Result<Body> {
    let (south, north) = ([0.0, 0.0, -10.0], [0.0, 0.0, 10.0]);
    let half = [Curve::arc_through(south, [10.0, 0.0, 0.0], north)?, Curve::line(north, south)?];
    Profile::new(Curve::composite(half)?).revolve(ORIGIN, Z, TAU)
}

fn torus() -> Result<Body> {
    Profile::new(Curve::circle([20.0, 0.0, 0.0], Y, 5.0)?).revolve(ORIGIN, Z, TAU)
}

fn hollow() -> Result<Body> {
    let points = [corners(ORIGIN, [20.0; 3]), corners([5.0; 3], [15.0; 3])].concat();
    Body::from_mesh(&points, [SIDES, SIDES.map(|side| side.map(|corner| corner + 8))].concat())
}

fn assembly() -> Result<Shape> {
    let block = Part::new(Shape::from(block()?).with_name("block").with_color(Color::Blue));
    let turned = Placement::rotation(Z, FRAC_PI_2)?.then(&Placement::translation([50.0, 0.0, 0.0]));
    let both = [
        block.instance(Placement::IDENTITY).with_name("left"),
        block.instance(turned).with_name("right"),
    ];
    let pair = Part::new(Shape::group(both).with_name("pair"));
    let tipped = Placement::rotation(Y, FRAC_PI_2)?.then(&Placement::translation([0.0, 0.0, 60.0]));
    Ok(Shape::group([
        pair.instance(Placement::translation([0.0, 40.0, 0.0])).with_name("base"),
        block.instance(tipped).with_name("lintel").with_color(Color::rgb(255, 128, 0)),
    ]))
}

/// The wing's control points and weights, in rows from its root to its tip.
pub const WING: [[[f64; 4]; 4]; 3] = [
    [[0.0, 0.0, 0.0, 1.0], [5.0, 0.0, 14.0, 0.8], [35.0, 0.0, 10.0, 1.2], [60.0, 0.0, 0.0, 1.0]],
    [
        [8.0, 50.0, 1.0, 1.0],
        [12.0, 50.0, 12.0, 1.5],
        [36.0, 50.0, 9.0, 0.9],
        [56.0, 50.0, 1.0, 1.1],
    ],
    [
        [25.0, 100.0, 8.0, 1.0],
        [28.0, 100.0, 15.0, 0.8],
        [43.0, 100.0, 13.0, 1.2],
        [55.0, 100.0, 8.0, 1.0],
    ],
];

fn wing() -> Result<Body> {
    let rows = WING.map(|row| row.map(|[x, y, z, _]| [x, y, z]).into()).into();
    let weights = WING.map(|row| row.map(|[.., weight]| weight).into()).into();
    let knots = [4, 3].map(|order| [vec![0.0; order], vec![1.0; order]].concat());
    let skin = Surface::rational([3, 2], knots, rows, weights)?;
    let hatch = Trim::in_parameters(Curve::circle([0.6, 0.4, 0.0], Z, 0.15)?);
    Body::from_face(FaceBuilder::new(skin).hole([hatch]), 1e-6)
}

/// Gives each part its name, its color, and a level of its own from `first_level` on.
fn dress<const N: usize>(
    parts: [(&'static str, Shape, Color); N],
    first_level: u32,
) -> Vec<(&'static str, Shape)> {
    let dressed = |(level, (name, shape, color)): (u32, (&'static str, Shape, Color))| {
        (name, shape.with_name(name).with_color(color).with_level(level))
    };
    (first_level..).zip(parts).map(dressed).collect()
}

/// The parts that are described by exact geometry.
pub fn gallery() -> Result<Vec<(&'static str, Shape)>> {
    let parts: [(&str, Shape, Color); 9] = [
        ("box", block()?.into(), Color::Blue),
        ("plate", plate()?.into(), Color::rgb(160, 160, 176)),
        ("cylinder", cylinder()?.into(), Color::Green),
        ("cone", cone()?.into(), Color::Yellow),
        ("sphere", sphere()?.into(), Color::Red),
        ("torus", torus()?.into(), Color::Magenta),
        ("hollow", hollow()?.into(), Color::Cyan),
        ("assembly", assembly()?, Color::Unspecified),
        ("wing", wing()?.into(), Color::rgb(0, 128, 255)),
    ];
    Ok(dress(parts, 1))
}

/// The parts that are made from points, sections and paths.
pub fn from_points() -> Result<Vec<(&'static str, Shape)>> {
    let parts: [(&str, Shape, Color); 6] = [
        ("blade", blade::blade()?.into(), Color::Blue),
        ("elbow", elbow::elbow()?.into(), Color::Red),
        ("spring", spring::spring()?.into(), Color::Magenta),
        ("board", board::board()?.into(), Color::Green),
        ("lens", lens::lens()?.into(), Color::Cyan),
        ("hull", hull::hull()?.into(), Color::Yellow),
    ];
    Ok(dress(parts, 10))
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("usage: gallery DIR")?);
    std::fs::create_dir_all(&folder)?;
    for (name, shape) in gallery()?.into_iter().chain(from_points()?) {
        for (suffix, mode) in [("faces", Mode::Faces), ("brep", Mode::BRep)] {
            let options = ExportOptions::new().mode(mode).analytic(true);
            let path = folder.join(format!("{name}-{suffix}.igs"));
            iges::to_path(&path, &options.export(Header::new(name, Unit::Millimeter), &shape)?)?;
            println!("wrote {}", path.display());
        }
    }
    Ok(())
}
