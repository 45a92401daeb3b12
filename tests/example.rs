//! The examples, the pages that quote them, and what the independent judges make of the main one.

#[path = "common/judges.rs"]
mod judges;

use std::f64::consts::FRAC_PI_2;
use std::path::Path;
use std::process::Command;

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

#[test]
fn the_example_reads_back_what_it_wrote_on_the_date_given() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("frame.igs");
    let printed = run("frame", folder.path());
    assert!(
        printed.contains("rear brace    [0.0, 2000.0, 0.0] to [4000.0, 2000.0, 3000.0]"),
        "{printed}"
    );
    let model: iges::Model = iges::ReadOptions::new().strict(true).from_path(&file).unwrap();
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
