//! The tutorial's program. It writes `plant.igs` and `edited.igs` in the current folder.

use std::collections::BTreeMap;

use iges::shape::{Curve, ImportOptions, Profile, Shape};
use iges::{Header, IgesEntity, IgesModel, Model, Selection, Unit, WriteOptions};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(shape = line)]
struct Pipe {
    #[iges(name)]
    tag: String,
    start: [f64; 3],
    end: [f64; 3],
    #[iges(color)]
    paint: [u8; 3],
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(shape = arc)]
struct Bend {
    start: [f64; 3],
    #[iges(role = middle)]
    via: [f64; 3],
    end: [f64; 3],
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(shape = group)]
struct Run {
    pipes: Vec<Pipe>,
    bends: Vec<Bend>,
}

#[derive(Serialize, IgesEntity)]
#[iges(into = Shape)]
struct Flange {
    tag: String,
    center: [f64; 3],
    bore: f64,
}

impl TryFrom<&Flange> for Shape {
    type Error = iges::Error;

    fn try_from(flange: &Flange) -> iges::Result<Shape> {
        let ring = |radius: f64| Curve::circle(flange.center, [0., 0., 1.], radius);
        let profile = Profile::new(ring(60.)?).hole(ring(flange.bore / 2.)?);
        Ok(Shape::from(profile.extrude([0., 0., -12.])?).with_name(&flange.tag))
    }
}

#[derive(Serialize, IgesModel)]
struct Plant {
    header: Header,
    runs: BTreeMap<String, Run>,
    flanges: Vec<Flange>,
}

fn export() -> iges::Result<()> {
    let pipe = |tag: &str, start, end| Pipe { tag: tag.into(), start, end, paint: [255, 128, 0] };
    let supply = Run {
        pipes: vec![
            pipe("riser", [0., 0., 0.], [0., 0., 400.]),
            pipe("branch", [100., 0., 500.], [300., 0., 500.]),
        ],
        bends: vec![Bend { start: [0., 0., 400.], via: [40., 0., 480.], end: [100., 0., 500.] }],
    };
    let plant = Plant {
        header: Header::new("plant", Unit::Millimeter),
        runs: BTreeMap::from([("supply".into(), supply)]),
        flanges: vec![Flange { tag: "inlet".into(), center: [0.; 3], bore: 50. }],
    };
    WriteOptions::new().check(true).to_path("plant.igs", &plant)
}

fn read_back() -> iges::Result<()> {
    let pipes: Vec<Pipe> = iges::from_path("plant.igs")?;
    for pipe in &pipes {
        println!("{} ends at {:?}", pipe.tag, pipe.end);
    }

    let model: Model = iges::from_path("plant.igs")?;
    let import = ImportOptions::new().import(&model)?;
    import.losses().for_each(|loss| eprintln!("skipped: {loss}"));
    let measures = import.shape.measure();
    println!("{} solid of {:.0} mm3", measures.solids, measures.volume);
    Ok(())
}

fn edit() -> iges::Result<()> {
    let mut model: Model = iges::from_path("plant.igs")?;
    for id in model.graph().select(&Selection::Name("branch".into())) {
        let mut branch: Pipe = model.get(id.into())?;
        branch.end[0] += 80.;
        model.set(id.into(), &branch)?;
    }
    WriteOptions::new().check(true).to_path("edited.igs", &model)
}

fn main() -> iges::Result<()> {
    export()?;
    read_back()?;
    edit()
}
