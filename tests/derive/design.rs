//! The programs that introduce the crate, with nothing but their own imports.

use iges::{Color, Header, IgesEntity, IgesModel, Unit};
use serde::{Deserialize, Serialize};

use crate::support::{COLOR, LABEL, column, records};

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 110)]
struct Beam {
    start: [f64; 3],
    end: [f64; 3],
    #[iges(name)]
    mark: String,
    #[iges(color)]
    paint: Color,
    #[iges(skip)]
    supplier: String,
}

#[derive(Serialize, Deserialize, IgesModel)]
struct Frame {
    header: Header,
    beams: Vec<Beam>,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 126)]
struct Spline {
    #[iges(count(k = points.len() - 1))]
    degree: u32,
    planar: bool,
    closed: bool,
    polynomial: bool,
    periodic: bool,
    #[iges(len = k + degree + 2)]
    knots: Vec<f64>,
    #[iges(len = k + 1)]
    weights: Vec<f64>,
    #[iges(len = k + 1)]
    points: Vec<[f64; 3]>,
    range: [f64; 2],
    normal: [f64; 3],
}

fn post() -> Beam {
    let (mark, supplier) = ("C1".into(), "Acme".into());
    Beam { start: [0.0; 3], end: [0.0, 0.0, 3e3], mark, paint: Color::Red, supplier }
}

#[test]
fn a_frame_is_written_and_read_back() -> iges::Result<()> {
    let beams = vec![post()];
    let frame = Frame { header: Header::new("frame", Unit::Millimeter), beams };
    let text = iges::to_string(&frame)?;
    let back: Frame = iges::from_str(&text)?;

    assert_eq!(records(&text), ["406,1,2HC1;", "110,0.,0.,0.,0.,0.,3000.,0,1,1;"]);
    assert_eq!((column(&text, COLOR)[1], column(&text, LABEL)[1]), ("2", "C1"));
    assert_eq!(back.header.product(), "frame");
    let [beam] = &back.beams[..] else { panic!("expected one beam") };
    assert_eq!((beam.end, beam.paint), ([0.0, 0.0, 3e3], Color::Red));
    assert_eq!((beam.mark.as_str(), beam.supplier.as_str()), ("C1", ""));
    Ok(())
}

#[test]
fn a_spline_gets_its_count() -> iges::Result<()> {
    let spline = Spline {
        degree: 1,
        planar: true,
        closed: false,
        polynomial: true,
        periodic: false,
        knots: vec![0.0, 0.0, 0.5, 1.0, 1.0],
        weights: vec![1.0; 3],
        points: vec![[0.0; 3], [1.0, 2.0, 0.0], [3.0, 0.0, 0.0]],
        range: [0.0, 1.0],
        normal: [0.0, 0.0, 1.0],
    };
    let text = iges::to_string(&spline)?;
    assert_eq!(
        records(&text),
        ["126,2,1,1,0,1,0,0.,0.,0.5,1.,1.,1.,1.,1.,0.,0.,0.,1.,2.,0.,3.,0.,0.,0.,1.,0.,0.,1.;"]
    );
    let back: Spline = iges::from_str(&text)?;
    assert_eq!((back.knots, back.points), (spline.knots, spline.points.clone()));
    let standard: iges::entities::NurbsCurve = iges::from_str(&text)?;
    assert_eq!(standard.control_points, spline.points);
    Ok(())
}

#[test]
fn a_model_is_browsed_and_edited() -> iges::Result<()> {
    let (bytes, beam, mut seen) = (iges::to_vec(&post())?, post(), Vec::new());

    let mut model: iges::Model = iges::from_slice(&bytes)?;
    for item in model.iter::<iges::entities::Line>() {
        let (id, line) = item?;
        seen.push((id.to_string(), line.end));
    }
    let id = model.add(&beam)?;
    let beam: Beam = model.get(id)?;
    let before = model.clone();
    model.set(id, &beam)?;

    assert_eq!(seen, [("D3".to_owned(), [0.0, 0.0, 3e3])]);
    assert_eq!((id.to_string().as_str(), beam.mark.as_str()), ("D7", "C1"));
    assert_eq!(model, before);
    Ok(())
}
