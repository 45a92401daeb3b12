use iges::{IgesEntity, IgesModel, IgesParams};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct Line {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
struct NoType { // error
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = "110")] // error
struct TypeInQuotes {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity)] // error
struct TypeWithoutValue {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 110, entity = 116)] // error
struct TypeTwice {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entty = 110)] // error
struct Misspelled {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 110, form = 100000000)] // error
struct FormTooWide {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 110, form = 1, forms = 0..=2)] // error
struct FormAndForms {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 110, forms = 0..=2)] // error
struct FormsWithoutField {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 110, forms = 2..2)] // error
struct EmptyForms {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 110, form = x)] // error
struct FormRuleWithoutForms {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 110, forms = 0..=1, form = form + 1)] // error
struct FormFromItself {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 110, forms = 0..=1, form = x)] // error
struct FormRuleAndField {
    x: u8,
    #[iges(form)]
    form: u8,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 110, title = 1)] // error
struct TitleNotText {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 110, usage = Fun)] // error
struct UnknownUsage {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 110, line_font = 9)] // error
struct UnknownFont {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 110, ignore_transform)] // error
struct IgnoredTransform {
    #[iges(transform)]
    by: Option<Line>,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges] // error
struct NoList {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(110)] // error
struct BareNumber {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesParams)]
#[iges(entity = 5001)] // error
struct TypeOnGroup {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesParams)]
#[iges(outer)] // error
struct BareOuter {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesModel)]
#[iges(level = 1)] // error
struct AttributeOnModel {
    lines: Vec<Line>,
}

#[derive(Serialize, Deserialize, IgesModel)]
enum ModelEnum { // error
    Lines(Vec<Line>),
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)] // error
enum TypeOnChoice {
    Line(Line),
}

#[derive(Serialize, Deserialize, IgesEntity)]
enum ChoiceOfNothing {
    Empty, // error
}

#[derive(Serialize, Deserialize, IgesEntity)]
enum TypeOnVariant {
    #[iges(entity = 110)] // error
    Line(Line),
}

#[derive(Serialize, Deserialize, IgesParams)]
enum NoCode {
    A = 1,
    B, // error
}

#[derive(Serialize, Deserialize, IgesParams)]
enum OtherWithoutField {
    #[iges(other)] // error
    A = 1,
}

#[derive(Serialize, Deserialize, IgesParams)]
enum TwoOthers {
    #[iges(other)]
    A(i32),
    #[iges(other)] // error
    B(i32),
}

#[derive(Serialize, Deserialize, IgesParams)]
enum CodeAsAttribute {
    #[iges(code = 1)] // error
    A,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[serde(untagged)] // error
enum Untagged {
    Line(Line),
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[serde(tag = "kind")] // error
enum Tagged {
    Line(Line),
}

#[derive(Serialize, Deserialize, IgesEntity)]
enum UntaggedVariant {
    #[serde(untagged)] // error
    Line(Line),
}

#[derive(Serialize, Deserialize, IgesParams)]
enum SkippedVariant {
    A = 1,
    #[serde(skip)] // error
    B = 2,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
#[serde(transparent)] // error
struct Transparent {
    x: f64,
}

#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct Flattened {
    #[serde(flatten)] // error
    line: Line,
}

// A type whose derive failed adds no error where it is used.
#[derive(Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct User {
    code: NoCode,
    child: NoType,
    #[iges(len = code)]
    items: Vec<TypeOnGroup>,
}

fn main() {
    let _ = iges::from_str::<(Vec<User>, Untagged, AttributeOnModel)>("");
}
