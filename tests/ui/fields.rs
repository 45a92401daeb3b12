use iges::{IgesEntity, IgesModel, IgesParams};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct Line {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct Misspelled {
    #[iges(colour)] // error
    x: iges::Color,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct TwoRoles {
    #[iges(name, label)] // error
    x: String,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct RoleTwice {
    #[iges(name)]
    x: String,
    #[iges(name)] // error
    y: String,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct RoleWithValue {
    #[iges(level = 3)] // error
    x: u32,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct RoleWithIndex {
    #[iges(level, index = 1)] // error
    x: u32,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct FormWithoutForms {
    #[iges(form)] // error
    x: u32,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct SkippedBySerde {
    #[serde(skip)]
    #[iges(name)] // error
    x: String,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct IndexOnSome {
    #[iges(index = 2)] // error
    x: f64,
    y: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct IndexTwice {
    #[iges(index = 1)]
    x: f64,
    #[iges(index = 1)] // error
    y: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct IndexTooLarge {
    #[iges(index = 2)] // error
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct IndexZero {
    #[iges(index = 0)] // error
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct CountWithoutName {
    #[iges(count = x.len())] // error
    x: Vec<f64>,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct CountTwice {
    #[iges(count(n = 1, n = 2))] // error
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct CountNamedAsField {
    #[iges(count(x = 1))] // error
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct CountTooLate {
    #[iges(len = n)] // error
    x: Vec<f64>,
    #[iges(count(n = x.len()))]
    y: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct UnknownName {
    #[iges(len = n)] // error
    x: Vec<f64>,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct FieldTooLate {
    #[iges(len = n)] // error
    x: Vec<f64>,
    n: u32,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct RuleInQuotes {
    n: u32,
    #[iges(len = "n + 1")] // error
    x: Vec<f64>,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct RuleWithCall {
    n: u32,
    #[iges(len = n.pow(2))] // error
    x: Vec<f64>,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct RuleMissing {
    #[iges(when)] // error
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct LenAndRest {
    #[iges(len = 1, rest)] // error
    x: Vec<f64>,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct RestNotLast {
    #[iges(rest)] // error
    x: Vec<f64>,
    y: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct FlattenedEntity {
    #[iges(flatten)] // error
    x: iges::entities::Line,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct RestAndName {
    #[iges(rest)]
    x: Vec<f64>,
    #[iges(name)] // error
    name: String,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct RowsNotCounted {
    #[iges(lengths_first)] // error
    x: Vec<Vec<f64>>,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct DefaultOfOtherKind {
    #[iges(default = "one")] // error
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct DefaultWithoutValue {
    #[iges(default)] // error
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct TwoDefaults {
    x: f64,
    #[iges(default = 1.0, default_from = x)] // error
    y: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct UnknownLink {
    #[iges(link = Weak)] // error
    x: Line,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct LengthNotPower {
    #[iges(length = 1.5)] // error
    x: f64,
}

#[derive(Serialize, Deserialize, IgesParams)]
struct RoleInGroup {
    #[iges(color)] // error
    x: iges::Color,
}

#[derive(Serialize, Deserialize, IgesModel)]
struct ParameterInModel {
    #[iges(len = 2)] // error
    lines: Vec<Line>,
}

#[derive(Serialize, Deserialize, IgesModel)]
struct LevelWithoutValue {
    #[iges(level)] // error
    lines: Vec<Line>,
}

fn main() {}
