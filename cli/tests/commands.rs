//! `iges info`, and `iges convert` with JSON on either side.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

/// The standard output of a command that succeeds, or the standard error of one that fails with 1.
fn iges(arguments: &str, input: &[u8]) -> Result<Vec<u8>, String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_iges"));
    command.args(arguments.split(' ')).env("SOURCE_DATE_EPOCH", "0");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    match output.status.code() {
        Some(0) => Ok(output.stdout),
        Some(1) => Err(String::from_utf8(output.stderr).unwrap()),
        _ => panic!("{output:?}"),
    }
}

fn from_json(document: &Value) -> Result<Vec<u8>, String> {
    iges("convert --from json - -", document.to_string().as_bytes())
}

fn to_json(file: &[u8]) -> Value {
    serde_json::from_slice(&iges("convert --to json - -", file).unwrap()).unwrap()
}

fn document(entities: Value) -> Value {
    json!({"format_version": 1, "entities": entities})
}

/// Odd in every way that a typed struct cannot hold.
fn odd_file() -> Vec<u8> {
    let records: [(&str, &[u8]); 6] = [
        ("     110       7       3    BEAM       2", b"110,0.,,0.,1.,2.,3.,0,1,3;a comment"),
        ("     406       0       0               0", b"406,1,7HGeh\xe4use;"),
        ("    5123       0       0               0", b"5123,1,,2.5,3Ha,b;"),
        ("     116       0       0               0", b"116,1.,3Htwo,3.;"),
        ("     116       0       0               0", b"116,1.,2.,3.,0,9.5;"),
        ("     100       0       0               0", b"100,0.,1.2.3;"),
    ];
    let mut lines = vec![
        format!("{:<72}S      1", "An odd file").into_bytes(),
        format!("{:<72}G      1", ",,4Hodd\x1b,,,,,,,,,,,4,2HFT,,,15H20240102.030405,1.E-6;")
            .into_bytes(),
    ];
    for (at, (fields, _)) in records.iter().enumerate() {
        let field = |at: usize| &fields[8 * at..8 * at + 8];
        let form = if field(0).trim() == "406" { 15 } else { 0 };
        lines.push(
            format!(
                "{}{:8}{:16}{}{:24}01000000D{:7}",
                field(0),
                at + 1,
                "",
                field(1),
                "",
                2 * at + 1
            )
            .into(),
        );
        lines.push(
            format!(
                "{}{:8}{}{:8}{form:8}{:16}{}{}D{:7}",
                field(0),
                0,
                field(2),
                1,
                "",
                field(3),
                field(4),
                2 * at + 2
            )
            .into(),
        );
    }
    for (at, (_, text)) in records.iter().enumerate() {
        lines.push(
            [text, format!("{:2$}P{:7}", 2 * at + 1, at + 1, 72 - text.len()).as_bytes()].concat(),
        );
    }
    lines.push(format!("{:<72}T      1\n", "S      1G      1D     12P      6").into());
    lines.join(&b'\n')
}

#[test]
fn info_counts_types_levels_and_mismatches() {
    let summary: Value =
        serde_json::from_slice(&iges("info --json -", &odd_file()).unwrap()).unwrap();
    assert_eq!(
        summary["types"],
        json!({"100.0": 1, "110.0": 1, "116.0": 2, "406.15": 1, "5123.0": 1})
    );
    assert_eq!(summary["levels"], json!({"0": 5, "7": 1}));
    assert_eq!([&summary["entities"], &summary["untyped"]], [6, 2]);
    assert_eq!(summary["header"]["unit"], "FT");
    assert!(
        summary["warnings"]
            .as_array()
            .unwrap()
            .iter()
            .any(|warning| warning["rule"] == "extra-values" && warning["entity"] == 9)
    );
}

#[test]
fn info_keeps_control_characters_from_the_terminal() {
    let text = String::from_utf8(iges("info -", &odd_file()).unwrap()).unwrap();
    assert!(text.starts_with("Product       odd\\u{1b}\n"), "{text}");
    assert!(
        text.contains("\n116.0            2  Point\n") && text.contains("(not in the standard)"),
        "{text}"
    );
}

#[test]
fn json_names_the_fields_and_loses_nothing() {
    let json = to_json(&odd_file());
    assert_eq!(json["format_version"], 1);
    let line = &json["entities"][0];
    assert_eq!(
        line["entity"],
        json!({"Line": {"start": [0.0, 0.0, 0.0], "end": [1.0, 2.0, 3.0], "transform": null}})
    );
    assert_eq!(line["directory"], json!({"level": 7, "color": 3, "label": "BEAM", "subscript": 2}));
    assert_eq!([&line["properties"], &line["comment"]], [&json!([3]), &json!("a comment")]);
    assert_eq!(json["entities"][2]["params"], json!([1, null, 2.5, "a,b"]));
    assert_eq!(json["entities"][5]["params"], json!([0.0, {"verbatim": "1.2.3"}]));
    assert_eq!(from_json(&json).unwrap(), iges("convert - -", &odd_file()).unwrap());
}

#[test]
fn an_edited_field_wins_over_the_exact_parameters() {
    let mut json = to_json(&odd_file());
    json["entities"][0]["entity"]["Line"]["end"][0] = json!(9.5);
    let text = from_json(&json).unwrap();
    assert!(String::from_utf8_lossy(&text).contains("110,0.,0.,0.,9.5,2.,3.,0,1,3;a comment"));
}

#[test]
fn the_documented_json_gets_its_status_and_back_pointers_worked_out() {
    let page = include_str!("../../docs/json.md");
    let example = page.split("```json").nth(1).unwrap().split("```").next().unwrap();
    let file = iges("convert --from json - -", example.as_bytes()).unwrap();
    iges("info --strict -", &file).unwrap();
    let json = to_json(&file);
    assert_eq!([&json["header"]["unit_name"], &json["header"]["date"]], ["IN", "19700101.000000"]);
    let subordinate: Vec<&Value> = json["entities"]
        .as_array()
        .unwrap()
        .iter()
        .map(|item| &item["status"]["subordinate"])
        .collect();
    assert_eq!(subordinate, [1, 1, 2, 0]);
    assert_eq!(json["entities"][2]["associativities"], json!([7]));
}

#[test]
fn faulty_json_is_refused_with_its_place() {
    let point = json!({"Point": {"position": [0, 0, 0]}});
    let curve = json!({"SolidAssembly": {"form": "Csg", "items": [1], "item_transforms": []}});
    let cases = [
        (
            json!({"format_version": 2, "entities": []}),
            "format version 2, and this release reads version 1",
        ),
        (json!({"entities": []}), "missing field `format_version`"),
        (
            json!({"format_version": 1, "header": {"units": 2}, "entities": []}),
            "unknown header key \"units\"",
        ),
        (
            document(json!([{"entity": {"Point": {"position": [0, 0, 0], "symbl": 1}}}])),
            "unknown field `symbl`",
        ),
        (
            document(json!([{"id": 3, "entity": point}])),
            "field entities[0]: `id` is 3, but the entity in this place is D1",
        ),
        (
            document(json!([{"type": 110, "entity": point}])),
            "`type` is 110, but `entity` is of type 116",
        ),
        (
            document(json!([{"entity": point, "properties": [9]}])),
            "the pointer to D9 leads to no entity",
        ),
        (
            document(json!([{"entity": point, "directory": {"level": 100_000_000}}])),
            "entities[0].level: 100000000 is too wide",
        ),
        (
            document(json!([{"entity": curve}])),
            "entities[0].item_transforms: the list has 0 items, but `n` is 1",
        ),
        (document(json!([{"type": 110}])), "an entity needs `entity`"),
    ];
    for (document, expected) in cases {
        let message = from_json(&document).unwrap_err();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn json_keeps_the_bytes_of_a_named_encoding_and_pointers_that_dangle() {
    let name = json!({"type": 406, "form": 15, "params": [1, {"text": "", "bytes": [0xD2, 0xB6, 0xC2, 0xD6]}]});
    let point = json!({"type": 116, "status": {}, "params": [0.0, null, 0.0, 0, 0, 1, 99]});
    let file = from_json(&document(json!([name, point]))).unwrap();
    let json: Value =
        serde_json::from_slice(&iges("convert --encoding gbk --to json - -", &file).unwrap())
            .unwrap();
    assert_eq!(json["entities"][0]["entity"]["Name"]["name"], "叶轮");
    assert_eq!(from_json(&json).unwrap(), file);
}
