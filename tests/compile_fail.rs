//! A misused attribute is one compile error, at that attribute, that says how to fix it.
//!
//! After changing a message, run with `TRYBUILD=overwrite` and read the difference.

use std::fs;

#[test]
fn messages_are_exact() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/ui/containers.rs");
    cases.compile_fail("tests/ui/fields.rs");
    cases.compile_fail("tests/ui/shapes.rs");
}

// This must come first: `#[test]` does not see an `ignore` that is added after it.
#[rustversion::attr(not(stable(1.95)), ignore = "these messages hold the wording of rustc 1.95")]
#[test]
fn messages_about_types_are_exact() {
    trybuild::TestCases::new().compile_fail("tests/ui/types.rs");
}

/// Keeps a cascade or a lost error from being accepted along with new wording.
#[test]
fn each_marked_line_has_one_error_and_no_other_line_has_any() {
    let paths = fs::read_dir("tests/ui").unwrap().map(|entry| entry.unwrap().path());
    for path in paths.filter(|path| path.extension().is_some_and(|extension| extension == "rs")) {
        let source = fs::read_to_string(&path).unwrap();
        let marked = source.lines().zip(1..).filter(|(line, _)| line.ends_with("// error"));
        let marked: Vec<usize> = marked.map(|(_, number)| number).collect();

        let output = fs::read_to_string(path.with_extension("stderr")).unwrap();
        let places = output.lines().zip(output.lines().skip(1));
        let mut reported: Vec<usize> = places
            .filter(|(line, _)| line.starts_with("error"))
            .map(|(_, place)| place.split(':').nth(1).unwrap().parse().unwrap())
            .collect();
        reported.sort_unstable();
        assert_eq!(reported, marked, "{}", path.display());
    }
}
