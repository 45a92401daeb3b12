//! The tutorial's program. It writes `plant.igs` and `edited.igs` in the current folder.

use iges::entities::NurbsCurve;
use iges::shape::{Curve, ImportOptions, Part, Profile, Shape};
use iges::{Color, Header, IgesEntity, IgesModel, IgesParams};
use iges::{Model, Placement, Selection, Unit, WriteOptions};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, IgesParams)]
struct Vec3 {
    x: f64,
    y: f64,
    z: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 110)]
struct Pipe {
    start: Vec3,
    end: Vec3,
    #[iges(name)]
    tag: String,
    #[iges(color)]
    paint: Color,
    #[iges(property)]
    bore: Option<Bore>,
}

#[derive(Debug, Serialize, Deserialize, IgesEntity)]
#[iges(entity = 406, form = 5001)]
struct Bore {
    #[iges(count(values = 2))]
    diameter: f64,
    material: String,
}

fn fittings() -> iges::Result<Shape> {
    let bend = Curve::arc_through([0., 0., 400.], [40., 0., 480.], [100., 0., 500.])?;
    let hose = Curve::bezier([[100., 0., 500.], [300., 0., 500.], [300., 0., 0.]])?;

    let ring = |radius: f64| Curve::circle([0.; 3], [0., 0., 1.], radius);
    let flange = Profile::new(ring(60.)?).hole(ring(25.)?).extrude([0., 0., -12.])?;
    let flange = Part::new(Shape::from(flange).with_name("flange").with_color(Color::Blue));

    Ok(Shape::group([
        Shape::from(bend).with_name("bend"),
        Shape::from(hose).with_name("hose"),
        flange.instance(Placement::IDENTITY),
        flange.instance(Placement::translation([300., 0., 0.])),
    ]))
}

#[derive(Serialize, Deserialize, IgesModel)]
struct Plant {
    header: Header,
    #[iges(level = 1)]
    pipes: Vec<Pipe>,
    #[iges(level = 2)]
    fittings: Shape,
}

fn export() -> iges::Result<()> {
    let riser = Pipe {
        start: Vec3 { x: 0., y: 0., z: 0. },
        end: Vec3 { x: 0., y: 0., z: 400. },
        tag: "riser".into(),
        paint: Color::rgb(255, 128, 0),
        bore: Some(Bore { diameter: 50., material: "copper".into() }),
    };
    let header = Header::new("plant", Unit::Millimeter);
    let plant = Plant { header, pipes: vec![riser], fittings: fittings()? };
    WriteOptions::new().check(true).to_path("plant.igs", &plant)
}

fn read_back() -> iges::Result<()> {
    let plant: Plant = iges::from_path("plant.igs")?;
    println!("{}: {:?}", plant.pipes[0].tag, plant.pipes[0].bore);

    let model: Model = iges::from_path("plant.igs")?;
    let import = ImportOptions::new().import(&model)?;
    import.losses().for_each(|loss| eprintln!("skipped: {loss}"));
    let measures = import.shape.measure();
    println!("{} solids of {:.0} mm3 in all", measures.solids, measures.volume);
    Ok(())
}

fn edit() -> iges::Result<()> {
    let mut model: Model = iges::from_path("plant.igs")?;
    for id in model.graph().select(&Selection::Name("hose".into())) {
        let mut hose: NurbsCurve = model.get(id.into())?;
        hose.control_points[1][1] += 80.;
        model.set(id.into(), &hose)?;
    }
    for change in iges::check::fix(&mut model) {
        println!("mended: {}", change.rule());
    }
    WriteOptions::new().check(true).to_path("edited.igs", &model)
}

fn main() -> iges::Result<()> {
    export()?;
    read_back()?;
    edit()
}
