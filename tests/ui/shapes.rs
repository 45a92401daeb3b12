use iges::IgesEntity;
use serde::{Deserialize, Serialize};

type P = [f64; 3];

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(shape = circle)]
struct Hole {
    center: P,
    radius: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(shape = cirle)] // error
struct UnknownShape {
    center: P,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(shape = circle)]
struct MissingRole { // error
    center: P,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(shape = circle)]
struct NoRole {
    center: P,
    radius: f64,
    depth: f64, // error
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(shape = circle)]
struct UnknownRole {
    center: P,
    radius: f64,
    #[iges(role = axis)] // error
    direction: P,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(shape = circle)]
struct DoubledRole {
    center: P,
    radius: f64,
    #[iges(role = center)] // error
    middle: P,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(shape = circle)]
struct RadiusAndDiameter {
    center: P,
    radius: f64,
    diameter: f64, // error
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(shape = arc)]
struct MixedArc {
    start: P,
    middle: P,
    radius: f64, // error
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(shape = point)]
struct QuotedRole {
    #[iges(role = "position")] // error
    at: P,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(shape = point)]
struct RuleOnRole {
    #[iges(len = 3)] // error
    position: P,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(shape = point)]
struct FormOnShape {
    position: P,
    #[iges(form)] // error
    form: i32,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(shape = group)]
struct RoleInGroup {
    #[iges(role = center)] // error
    parts: Vec<Hole>,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 116)]
struct RoleWithoutShape {
    #[iges(role = position)] // error
    at: P,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(shape = point, entity = 116)] // error
struct ShapeAndEntity {
    position: P,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(into = Hole, form = 1)] // error
struct ConversionAndForm {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(into = "Hole")] // error
struct QuotedTarget {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(into = Hole)]
struct AttributeInConversion {
    #[iges(name)] // error
    name: String,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(shape = line)]
struct Unnamed(P, P); // error

fn main() {
    let _ = iges::from_str::<(Vec<MissingRole>, QuotedTarget)>("");
}
