//! Exports a steel frame with a curved roof to IGES, and reads it back. The in-house data names its
//! joints and finishes, so they are looked up first. `building.rs` needs no such step.
//!
//! `cargo run --example frame [OUT.igs]`

use std::collections::BTreeMap;
use std::error::Error;
use std::f64::consts::FRAC_1_SQRT_2;

use iges::{Color, Header, IgesEntity, IgesModel, Unit};
use serde::{Deserialize, Serialize};

type Point = [f64; 3];

// The in-house data, which knows nothing of IGES.

#[derive(Deserialize)]
struct Design {
    project: String,
    finishes: BTreeMap<String, [u8; 3]>,
    joints: BTreeMap<String, Point>,
    members: Vec<Member>,
    roof: Roof,
}

#[derive(Deserialize)]
struct Member {
    mark: String,
    role: Role,
    from: String,
    to: String,
    finish: Option<String>,
    supplier: String,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Role {
    Column,
    Girder,
}

/// A quarter of a cylinder, which rises from the front girder and is level above the rear one.
#[derive(Deserialize)]
struct Roof {
    mark: String,
    /// The two ends of the front girder, and the rear joint behind the first.
    over: [String; 3],
    finish: String,
}

// The same data as geometry.

#[derive(Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[iges(shape = line)]
struct Beam {
    start: Point,
    end: Point,
    #[iges(name)]
    mark: String,
    #[iges(color)]
    paint: Color,
    #[iges(skip)]
    supplier: String,
}

/// A NURBS surface. Each row of the net runs along u.
#[derive(Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[iges(shape = nurbs_surface)]
struct Panel {
    degree_u: u32,
    degree_v: u32,
    knots_u: Vec<f64>,
    knots_v: Vec<f64>,
    weights: Vec<Vec<f64>>,
    #[iges(role = control_points)]
    net: Vec<Vec<Point>>,
    #[iges(name)]
    mark: String,
    #[iges(color)]
    paint: Color,
}

#[derive(Serialize, Deserialize, IgesModel)]
struct Frame {
    header: Header,
    #[iges(level = 1)]
    columns: Vec<Beam>,
    #[iges(level = 2)]
    girders: Vec<Beam>,
    #[iges(level = 3)]
    roof: Panel,
}

impl Design {
    fn joint(&self, name: &str) -> Result<Point, String> {
        self.joints.get(name).copied().ok_or(format!("there is no joint {name}"))
    }

    fn paint(&self, finish: &str) -> Result<Color, String> {
        let &[red, green, blue] =
            self.finishes.get(finish).ok_or(format!("there is no finish {finish}"))?;
        Ok(Color::rgb(red, green, blue))
    }

    fn beams(&self, role: &Role) -> Result<Vec<Beam>, String> {
        let beam = |member: &Member| {
            Ok(Beam {
                start: self.joint(&member.from)?,
                end: self.joint(&member.to)?,
                mark: member.mark.clone(),
                paint: member
                    .finish
                    .as_ref()
                    .map_or(Ok(Color::Red), |finish| self.paint(finish))?,
                supplier: member.supplier.clone(),
            })
        };
        self.members.iter().filter(|member| member.role == *role).map(beam).collect()
    }

    fn panel(&self) -> Result<Panel, String> {
        let [left, right, rear] = self.roof.over.each_ref().map(|name| self.joint(name));
        let (left, right) = (left?, right?);
        let radius = rear?[1] - left[1];
        let arch =
            |[x, y, z]: Point| vec![[x, y, z], [x, y, z + radius], [x, y + radius, z + radius]];
        Ok(Panel {
            degree_u: 2,
            degree_v: 1,
            knots_u: vec![0.0, 0.0, 0.0, 1.0, 1.0, 1.0],
            knots_v: vec![0.0, 0.0, 1.0, 1.0],
            weights: vec![vec![1.0, FRAC_1_SQRT_2, 1.0]; 2],
            net: vec![arch(left), arch(right)],
            mark: self.roof.mark.clone(),
            paint: self.paint(&self.roof.finish)?,
        })
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).unwrap_or("frame.igs".into());
    let design: Design = serde_json::from_str(include_str!("frame.json"))?;
    let frame = Frame {
        header: Header::new(&design.project, Unit::Millimeter),
        columns: design.beams(&Role::Column)?,
        girders: design.beams(&Role::Girder)?,
        roof: design.panel()?,
    };
    iges::to_path(&path, &frame)?;

    let back: Frame = iges::from_path(&path)?;
    println!("Wrote {}, and read back {:?}:", path.display(), back.header.product());
    for beam in back.columns.iter().chain(&back.girders) {
        println!("  {:<13} {:?} to {:?}", beam.mark, beam.start, beam.end);
    }
    let Panel { mark, net, .. } = &back.roof;
    println!("  {mark:<13} a net of {} by {} points", net[0].len(), net.len());
    if back.roof == frame.roof { Ok(()) } else { Err("the roof changed on the way".into()) }
}
