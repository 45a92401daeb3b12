//! The derives leave a type's form in other serde formats alone.

use iges::{Color, Header, IgesEntity, IgesParams, Model, Param, Ref, Shared, Unit};
use serde::{Deserialize, Serialize};

use crate::support::*;

#[derive(Debug, PartialEq, Serialize, Deserialize, IgesParams)]
enum Side {
    Left = 5,
    Right = 9,
}

#[derive(Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct Part {
    #[iges(index = 2, len = n)]
    holes: Vec<u8>,
    #[iges(index = 1, count(n = holes.len()))]
    side: Side,
    #[iges(name)]
    #[serde(rename = "id")]
    name: String,
    #[iges(skip)]
    cost: u8,
}

fn part() -> Part {
    Part { holes: vec![7, 8], side: Side::Right, name: "p".into(), cost: 3 }
}

#[test]
fn json_is_as_serde_derives_it() {
    let json = r#"{"holes":[7,8],"side":"Right","id":"p","cost":3}"#;
    assert_eq!(serde_json::to_string(&part()).unwrap(), json);
    assert_eq!(serde_json::from_str::<Part>(json).unwrap(), part());
}

#[test]
fn postcard_is_as_serde_derives_it() {
    let bytes = [2, 7, 8, 1, 1, b'p', 3];
    assert_eq!(postcard::to_allocvec(&part()).unwrap(), bytes);
    assert_eq!(postcard::from_bytes::<Part>(&bytes).unwrap(), part());
}

#[test]
fn this_crates_types_have_a_natural_form() {
    type Fields = (Color, Color, Shared<Dot>, Ref<Dot>);
    let fields: Fields = (Color::Red, Color::rgb(255, 102, 0), Shared::new(Dot([1.0; 3])), id(7));
    let json = r#"["Red",{"RgbPercent":[100.0,40.0,0.0]},[1.0,1.0,1.0],7]"#;
    assert_eq!(serde_json::to_string(&fields).unwrap(), json);
    assert_eq!(serde_json::from_str::<Fields>(json).unwrap(), fields);
    let bytes = postcard::to_allocvec(&fields).unwrap();
    assert_eq!(postcard::from_bytes::<Fields>(&bytes).unwrap(), fields);
}

#[test]
fn a_header_survives_both() {
    let header = dated("h", Unit::Mil).with_description("text").with_author("é");
    let json = serde_json::to_string(&header).unwrap();
    assert_eq!(serde_json::from_str::<Header>(&json).unwrap(), header);
    let bytes = postcard::to_allocvec(&header).unwrap();
    assert_eq!(postcard::from_bytes::<Header>(&bytes).unwrap(), header);
}

/// A number as serde_json passes it under `arbitrary_precision`.
fn precise(digits: &str) -> String {
    format!(r#"{{"$serde_json::private::Number": "{digits}"}}"#)
}

#[test]
fn a_model_loads_from_numbers_of_arbitrary_precision() {
    let document = |number: fn(&str) -> String| {
        let scale = number("0.25");
        let params = ["1.5", "2.0", "-7", "1e-3", "-0", "123456789012345678901234"].map(number);
        let params = params.join(", ");
        format!(
            r#"{{"format_version": 1, "header": {{"scale": {scale}}},
                "entities": [{{"type": 5001, "params": [{params}]}}]}}"#
        )
    };
    let model: Model = serde_json::from_str(&document(precise)).unwrap();

    assert_eq!(model.header().scale(), 0.25);
    assert_eq!(records(&write(&model)), ["5001,1.5,2.,-7,0.001,-0.,1.2345678901234569E23;"]);
    assert_eq!(model, serde_json::from_str(&document(str::to_owned)).unwrap());
}

#[test]
fn a_number_of_arbitrary_precision_must_fit_a_parameter() {
    let error = |digits| serde_json::from_str::<Param>(&precise(digits)).unwrap_err().to_string();
    assert!(error("1e999").starts_with("expected a number in the range of an `f64`, found 1e999"));
    assert!(error("9223372036854775808").contains("does not fit a signed 64-bit integer"));
}

#[test]
fn a_plain_number_of_arbitrary_precision_is_written_as_a_number() {
    #[derive(Serialize)]
    #[serde(rename = "$serde_json::private::Number")]
    struct Number {
        #[serde(rename = "$serde_json::private::Number")]
        digits: &'static str,
    }
    #[derive(Serialize, IgesEntity)]
    #[iges(entity = 5001)]
    struct Pair(#[iges(plain)] [Number; 2]);

    let pair = Pair([Number { digits: "12" }, Number { digits: "2.50" }]);
    assert_eq!(records(&write(&pair)), ["5001,12,2.5;"]);
}
