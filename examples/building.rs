//! Exports a building from JSON to IGES, and reads it back. One set of types serves both formats.
//!
//! `cargo run --example building [OUT.igs]`

use std::collections::BTreeMap;
use std::error::Error;

use iges::IgesEntity;
use serde::{Deserialize, Serialize};

/// Lengths are in millimeters, which is the unit of a file that is given no `Header`.
#[derive(PartialEq, Serialize, Deserialize, IgesEntity)]
#[iges(shape = group)]
struct Building {
    #[iges(name)]
    name: String,
    storeys: Vec<Storey>,
}

#[derive(PartialEq, Serialize, Deserialize, IgesEntity)]
#[iges(shape = group)]
struct Storey {
    #[iges(name)]
    name: String,
    beams: Vec<Member>,
    columns: Vec<Member>,
    /// The holes, by the trade that needs them.
    holes: BTreeMap<String, Vec<Hole>>,
}

#[derive(PartialEq, Serialize, Deserialize, IgesEntity)]
#[iges(shape = line)]
struct Member {
    #[iges(name)]
    mark: String,
    #[iges(role = start)]
    from: [f64; 3],
    #[iges(role = end)]
    to: [f64; 3],
    #[iges(level)]
    material: String,
    #[iges(color)]
    paint: Option<[u8; 3]>,
}

#[derive(PartialEq, Serialize, Deserialize, IgesEntity)]
#[iges(shape = circle)]
struct Hole {
    #[iges(name)]
    number: u32,
    center: [f64; 3],
    #[iges(role = normal)]
    axis: [f64; 3],
    diameter: f64,
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).unwrap_or("building.igs".into());
    let building: Building = serde_json::from_str(include_str!("building.json"))?;
    iges::to_path(&path, &building)?;

    let back: Building = iges::from_path(&path)?;
    if back != building {
        return Err("the building changed on the way".into());
    }

    println!("Wrote {}, and read back the same {:?}:", path.display(), back.name);
    for Storey { name, beams, columns, holes } in &back.storeys {
        let hole_count = holes.values().flatten().count();
        println!("  {name}: {} beams, {} columns, {hole_count} holes", beams.len(), columns.len());
    }
    Ok(())
}
