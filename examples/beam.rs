//! The README's example: one type of your own, as IGES text.

use iges::{Color, IgesEntity};
use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[iges(entity = 110)] // a line
struct Beam {
    start: [f64; 3],
    end: [f64; 3],
    #[iges(name)]
    mark: String,
    #[iges(color)]
    paint: Color,
}

fn main() -> iges::Result<()> {
    let beam = Beam { start: [0.0; 3], end: [0.0, 0.0, 3e3], mark: "C1".into(), paint: Color::Red };
    let text = iges::to_string(&beam)?;
    print!("{text}");
    assert_eq!(iges::from_str::<Beam>(&text)?, beam);
    Ok(())
}
