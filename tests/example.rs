//! The examples, the pages that quote them, and what the independent judges make of the main one.

#[path = "common/judges.rs"]
mod judges;

use std::f64::consts::FRAC_PI_2;
use std::path::Path;
use std::process::Command;

use iges::{EntityId, Graph, Model};
use serde_json::json;

/// Runs an example, which `cargo test` builds beside the tests.
fn run(name: &str, folder: &Path) -> String {
    let test = std::env::current_exe().unwrap();
    let example = test.parent().unwrap().with_file_name("examples").join(name);
    let output =
        Command::new(&example).current_dir(folder).env("SOURCE_DATE_EPOCH", "1709210096").output();
    let output = output.unwrap_or_else(|error| {
        panic!("{error}; build {} with `cargo build --examples`", example.display())
    });
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

/// Checks that a page quotes an example truly, in its code and in its output.
fn assert_quoted(page: &str, source: &str, printed: &str) {
    let [page, source] = [page, source].map(|text| text.replace('\r', ""));
    let blocks = page.split("```rust\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    assert!(blocks.clone().count() > 0);
    blocks.for_each(|code| assert!(source.contains(code), "the example lacks:\n{code}"));
    assert!(page.contains(&format!("```text\n{printed}```")), "the page lacks:\n{printed}");
}

#[test]
fn the_readme_shows_its_examples_real_output() {
    let printed = run("beam", Path::new("."));
    assert_quoted(include_str!("../README.md"), include_str!("../examples/beam.rs"), &printed);
}

#[test]
#[cfg(feature = "shape")]
fn the_tutorial_is_its_example() {
    let folder = tempfile::tempdir().unwrap();
    let printed = run("pipes", folder.path());
    assert_quoted(
        include_str!("../docs/tutorial.md"),
        include_str!("../examples/pipes.rs"),
        &printed,
    );
    for name in ["plant.igs", "edited.igs"] {
        assert_eq!(iges::check(&iges::from_path(folder.path().join(name)).unwrap()).findings(), []);
    }
}

/// The names of `id` and of all that it holds, as in `storey(beams(B1, B2))`.
fn outline(model: &Model, graph: &Graph<'_>, id: EntityId) -> String {
    let name = model.name(id).unwrap_or_default();
    let members: Vec<String> =
        graph.members(id).into_iter().map(|member| outline(model, graph, member)).collect();
    if members.is_empty() { name.into() } else { format!("{name}({})", members.join(", ")) }
}

#[test]
fn the_building_reads_back_equal_and_has_its_names_in_the_tree() {
    let folder = tempfile::tempdir().unwrap();
    // The example fails unless it reads back an equal value.
    let printed = run("building", folder.path());
    assert!(printed.contains("ground floor: 2 beams, 4 columns, 2 holes"), "{printed}");

    let file = folder.path().join("building.igs");
    let model: Model = iges::ReadOptions::new().strict(true).from_path(file).unwrap();
    assert_eq!(iges::check(&model).findings(), []);

    let graph = model.graph();
    let groups = graph.roots().into_iter().filter(|&root| !graph.members(root).is_empty());
    let outlines: Vec<String> = groups.map(|group| outline(&model, &graph, group)).collect();
    let ground_floor = "beams(B1, B2), columns(C1, C2, C3, C4), holes(plumbing(101), power(102))";
    let loft = "beams(B3, B4), columns(C5, C6), holes(power(201, 202))";
    assert_eq!(outlines, [format!("gatehouse(ground floor({ground_floor}), loft({loft}))")]);
}

#[test]
fn the_example_reads_back_what_it_wrote_on_the_date_given() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("frame.igs");
    let printed = run("frame", folder.path());
    assert!(
        printed.contains("rear brace    [0.0, 2000.0, 0.0] to [4000.0, 2000.0, 3000.0]"),
        "{printed}"
    );
    let model: Model = iges::ReadOptions::new().strict(true).from_path(&file).unwrap();
    assert_eq!(model.header().date().unwrap().to_string(), "2024-02-29 12:34:56");
    assert_eq!(iges::check(&model).findings(), []);
}

#[test]
#[ignore = "needs the shared folder and Open CASCADE"]
fn open_cascade_measures_the_frame_as_designed() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("frame.igs");
    run("frame", folder.path());
    judges::compare(&[&file]).unwrap();

    let shapes = judges::open_cascade("shapes", &file);
    assert_eq!(
        [&shapes["fails"], &shapes["unrecognised"], &shapes["valid"]],
        [&json!({}), &json!(0), &json!(true)]
    );
    assert_eq!([&shapes["faces"], &shapes["free_edges"]], [1, 7]);
    let is_near = |found: &serde_json::Value, expected: f64| {
        (found.as_f64().unwrap() - expected).abs() <= 1e-6 * expected.max(1e3)
    };
    // Four columns, two girders, and a 3-4-5 brace.
    assert!(is_near(&shapes["length"], 4.0 * 3000.0 + 2.0 * 4000.0 + 5000.0), "{shapes}");
    // A quarter of a cylinder. The net is 3 by 2, so a transposed one has another area.
    assert!(is_near(&shapes["area"], FRAC_PI_2 * 2000.0 * 4000.0), "{shapes}");
    for (at, bound) in [0.0, 0.0, 0.0, 4000.0, 2000.0, 5000.0].into_iter().enumerate() {
        assert!(is_near(&shapes["bounds"][at], bound), "{shapes}");
    }

    let attributes = judges::open_cascade("attributes", &file);
    assert_eq!(attributes["colors"], json!(["#406080", "#FF0000", "#FF8000"]));
    assert_eq!(attributes["levels"], json!(["1", "2", "3"]));
    for name in [
        "column A",
        "column B",
        "column C",
        "column D",
        "front girder",
        "rear girder",
        "rear brace",
        "roof panel",
    ] {
        assert!(
            attributes["names"].as_array().unwrap().contains(&json!(name)),
            "{name}: {attributes}"
        );
    }
}
