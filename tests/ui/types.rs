use iges::{IgesEntity, IgesModel, IgesParams};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct Line {
    x: f64,
}

#[derive(Serialize, Deserialize)]
struct Foreign;

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct ColorNotColor {
    #[iges(color)] // error
    x: [f32; 3],
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct NameNotString {
    #[iges(name)] // error
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct LevelNotInteger {
    #[iges(level)] // error
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct PropertyNotEntity {
    #[iges(property)] // error
    x: Vec<f64>,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct TransformNotEntity {
    #[iges(transform)] // error
    x: [[f64; 4]; 3],
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct DirectoryNotDirectory {
    #[iges(directory)] // error
    x: String,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct LenNotList {
    #[iges(len = 2)] // error
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct GridNotRows {
    #[iges(len = (2, 2))] // error
    x: Vec<f64>,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct RuleOnReal {
    n: f64,
    #[iges(len = n)] // error
    x: Vec<f64>,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct RuleOnList {
    #[iges(count(n = x), len = n)] // error
    x: Vec<f64>,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct LenOfInteger {
    #[iges(count(n = x.len()))] // error
    x: u32,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct ForeignField {
    x: Foreign, // error
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct ForeignItems {
    x: Vec<Foreign>, // error
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct ForeignItemsWithRules {
    #[iges(count(n = x.len()), len = n)]
    x: Vec<Foreign>, // error
}

#[derive(Serialize, Deserialize, IgesEntity)]
enum ChoiceOfNumber {
    A(f64), // error
}

#[derive(Serialize, Deserialize, IgesEntity)]
enum ChoiceOfForeign {
    A(Foreign), // error
}

#[derive(Serialize, Deserialize, IgesParams)]
struct Group {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesModel)]
struct TextInModel {
    title: String, // error
}

#[derive(Serialize, Deserialize, IgesModel)]
struct GroupsInModel {
    groups: Vec<Group>, // error
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(shape = point)]
struct ForeignPosition {
    position: Foreign, // error
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(shape = group)]
struct NumberInGroup {
    height: f64, // error
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(shape = group)]
struct ForeignInGroup {
    parts: Vec<Foreign>, // error
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(into = Line)] // error
struct NoConversionInto;

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(from = Line)] // error
struct NoConversionFrom;

fn main() {}
