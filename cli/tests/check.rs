//! `iges check` and `iges convert --fix`, on small files and on the corpus.

#[path = "../../tests/common/judges.rs"]
mod judges;

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::process::Command;

use iges::Model;
use iges::entities::{CircularArc, NurbsCurve};
use serde_json::{Value, json};
use tempfile::TempDir;

/// The exit status, standard output and standard error of a command that is run in `folder`.
fn iges<'a>(folder: &Path, arguments: impl IntoIterator<Item = &'a str>) -> (i32, String, String) {
    let mut command = judges::command(env!("CARGO_BIN_EXE_iges"));
    command.current_dir(folder).args(arguments).env_remove("CLICOLOR_FORCE");
    let output = command.output().unwrap();
    let [out, error] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    (output.status.code().unwrap(), out, error)
}

fn run(folder: &TempDir, line: &str) -> (i32, String, String) {
    iges(folder.path(), line.split(' '))
}

/// A folder with a sound file, one with a warning, one with five errors too, and two unreadable.
fn files() -> TempDir {
    let (folder, mut model) = (tempfile::tempdir().unwrap(), Model::default());
    let path = |name: &str| folder.path().join(name);
    let mut curve = NurbsCurve::new(1, vec![0.0, 0.0, 1.0, 1.0], vec![[0.0; 3], [1.0; 3]]).unwrap();
    let id = model.add(&curve).unwrap();
    iges::to_path(path("sound.igs"), &model).unwrap();
    curve.closed = true;
    model.set(id, &curve).unwrap();
    iges::to_path(path("odd.igs"), &model).unwrap();
    let arc = CircularArc { end: [0.0, 12.0], ..CircularArc::circle([0.0; 3], 10.0).unwrap() };
    for _ in 0..5 {
        model.add(&arc).unwrap();
    }
    let text = iges::to_string(&model).unwrap();
    std::fs::write(path("bad.igs"), &text).unwrap();
    std::fs::write(path("cut.igs"), &text[..text.len() - 2 * 81]).unwrap();
    std::fs::write(path("text.igs"), "no IGES at all\n").unwrap();
    folder
}

#[test]
fn the_report_groups_by_rule_and_all_lists_the_rest() {
    let folder = files();
    assert_eq!(
        run(&folder, "check sound.igs"),
        (0, "sound.igs: no findings\n".into(), String::new())
    );
    let (status, report, _) = run(&folder, "check bad.igs");
    let lines: Vec<&str> = report.lines().collect();
    assert_eq!((status, lines[0]), (1, "bad.igs: 5 errors, 1 warning"));
    assert!(lines[1].starts_with("  error arc-radius (5): "), "{report}");
    assert!(lines[2].contains("entity D3 (100 Circular Arc), parameter 6 (end): "), "{report}");
    assert_eq!(lines[5], "    and 2 more, which --all lists");
    assert!(lines[6].starts_with("  warning spline-flag (1): "), "{report}");
    assert_eq!(lines[8], "  `iges convert --fix` mends 1 of these");
    assert_eq!(run(&folder, "check --all bad.igs").1.matches("Circular Arc").count(), 5);
}

#[test]
fn formalities_are_summed_in_one_line_which_all_opens() {
    let folder = files();
    let mut model: Model = iges::from_path(folder.path().join("odd.igs")).unwrap();
    let (_, curve) = model.iter::<NurbsCurve>().next().unwrap().unwrap();
    for _ in 0..3 {
        model.add(&NurbsCurve { polynomial: false, ..curve.clone() }).unwrap();
    }
    let text = iges::to_string(&model).unwrap().replace("1.E-6", "1.e-6");
    std::fs::write(folder.path().join("fussy.igs"), text).unwrap();

    let (status, report, _) = run(&folder, "check fussy.igs");
    let lines: Vec<&str> = report.lines().collect();
    assert_eq!((status, lines[0], lines.len()), (0, "fussy.igs: 0 errors, 4 warnings", 5));
    assert!(lines[1].starts_with("  warning spline-flag (4): "), "{report}");
    assert_eq!(lines[3], "  4 formalities, which --all lists: lower-case, spline-flag");

    let all = run(&folder, "check --all fussy.igs").1;
    assert!(all.contains("  formality spline-flag (3): ") && all.lines().count() == 13, "{all}");
    assert!(run(&folder, "check --strict fussy.igs").1.contains("  error lower-case (1): "));

    let json: Value = serde_json::from_str(&run(&folder, "check --json fussy.igs").1).unwrap();
    let findings = json["warnings"].as_array().unwrap();
    let formalities = findings.iter().filter(|finding| finding["formality"] == true).count();
    assert_eq!((findings.len(), formalities), (8, 4));
}

#[test]
fn the_status_is_that_of_the_worst_file() {
    let folder = files();
    for (line, status) in [
        ("check odd.igs", 0),
        ("check --strict odd.igs", 1),
        ("check --strict sound.igs", 0),
        ("check bad.igs sound.igs", 1),
        ("check text.igs", 1),
        ("check cut.igs", 1),
        ("check missing.igs bad.igs", 2),
        ("check", 2),
    ] {
        assert_eq!(run(&folder, line).0, status, "{line}");
    }
}

#[test]
fn json_has_every_file_even_after_an_unreadable_one() {
    let (status, out, error) = run(&files(), "check --json missing.igs text.igs cut.igs odd.igs");
    assert_eq!(status, 2);
    assert!(error.starts_with("error: missing.igs"), "{error}");
    let report: Value = serde_json::from_str(&out).unwrap();
    let errors = report["errors"].as_array().unwrap().iter();
    let errors: Vec<Value> =
        errors.map(|it| json!([it["file"], it["rule"], it["entity"]])).collect();
    assert_eq!(errors[0], json!(["missing.igs", "unreadable-file", null]));
    assert_eq!(errors[1], json!(["text.igs", "unreadable-file", null]));
    assert!(errors.contains(&json!(["cut.igs", "damaged", 11])), "{errors:?}");
    assert_eq!(
        report["warnings"].as_array().unwrap().last().unwrap(),
        &json!({
            "file": "odd.igs", "line": 6, "entity": 1, "rule": "spline-flag",
            "message": "the ends are 1.732 apart; make it 0", "fixable": true,
            "formality": false,
        })
    );
}

#[test]
fn only_color_that_is_asked_for_reaches_the_output() {
    let folder = files();
    let text = std::fs::read_to_string(folder.path().join("bad.igs")).unwrap();
    std::fs::write(folder.path().join("bad.igs"), text.replace(",12.;", ",1H\x1b;")).unwrap();
    let (_, out, error) = run(&folder, "check bad.igs \x1b[2J.igs");
    assert!(out.contains("mismatch") && !(out + &error).contains('\x1b'));

    let has_color = |no_color: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_iges"));
        command.current_dir(&folder).args(["check", "odd.igs"]);
        command.env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color);
        command.output().unwrap().stdout.contains(&0x1b)
    };
    assert_eq!([has_color(""), has_color("1")], [true, false]);
}

#[test]
fn fix_lists_each_change_once() {
    let folder = files();
    let change = "fixed: odd.igs: line 6, entity D1 (126 Rational B-Spline Curve): \
                  changed closed from 1 to 0 [spline-flag]\n";
    assert_eq!(run(&folder, "convert --fix odd.igs out.igs"), (0, String::new(), change.into()));
    assert_eq!(run(&folder, "check out.igs").1, "out.igs: no findings\n");
    assert_eq!(run(&folder, "convert --fix out.igs again.igs"), (0, String::new(), String::new()));
}

/// Parts of Open CASCADE's failure messages, and the rule that names the cause. `None` where the
/// standard allows what it fails on.
const CAUSES: [(&str, Option<&str>); 17] = [
    ("106: Line Font Pattern", Some("directory-value")),
    ("116: ", Some("comment")),
    ("126: Parameter Data", Some("short-record")),
    ("128: Parameter Data", Some("column-65 short-record")),
    ("150: Directory Entry", Some("back-pointer")),
    ("180: ", Some("boolean-tree")),
    ("184: Matrices", Some("mismatch")),
    ("308: Parameter Data : parameter 2", Some("subfigure-name")),
    ("314: Directory Entry", Some("back-pointer")),
    ("414: DO-DONT Flag", Some("short-record")),
    ("402: View Entity : cannot refer", Some("null-pointer")),
    ("file: Global Section (Parameter %d) : Incorrect Date", Some("date")),
    ("file: Syntax error", Some("line-length sequence-number")),
    // It takes a font pointer in 402 form 4 only after a font code of 0, and so loses its place.
    ("402: View Entity : Null", None),
    ("402: Line Font Definition : Incorrect", None),
    ("402: Line Font Definition : cannot refer", Some("null-pointer")),
    // An attribute may have no values.
    ("322: Exception", None),
];

#[test]
#[ignore = "needs the shared folder and Open CASCADE"]
fn the_corpus_is_judged_as_open_cascade_judges_it() {
    let (corpus, rows) = (judges::shared("corpus"), judges::table("corpus/manifest.tsv"));
    let names = rows.iter().map(|row| row["file"].as_str());
    let (status, out, error) = iges(&corpus, ["check", "--json"].into_iter().chain(names));
    assert_eq!((status, error.as_str()), (1, ""));
    let report: Value = serde_json::from_str(&out).unwrap();
    let [errors, warnings] = ["errors", "warnings"].map(|list| {
        let mut rules: HashMap<&str, HashSet<&str>> = HashMap::new();
        for finding in report[list].as_array().unwrap() {
            let [file, rule] = ["file", "rule"].map(|key| finding[key].as_str().unwrap());
            rules.entry(file).or_default().insert(rule);
        }
        rules
    });

    let failing: Vec<_> = rows.iter().filter(|row| row["occt_fails"] != "0").collect();
    assert!(!failing.is_empty());
    for file in failing.iter().map(|row| row["file"].as_str()) {
        let found: Vec<&str> =
            [&errors, &warnings].iter().filter_map(|it| it.get(file)).flatten().copied().collect();
        assert!(!found.is_empty(), "{file} has no finding");
        let theirs = judges::open_cascade("load", &corpus.join(file));
        for failure in theirs["fails"].as_object().unwrap().keys() {
            let cause = CAUSES.iter().find(|(start, _)| failure.starts_with(start));
            let (_, rules) =
                cause.unwrap_or_else(|| panic!("{file}: {failure} has no known cause"));
            let is_named = rules.is_none_or(|it| it.split(' ').any(|rule| found.contains(&rule)));
            assert!(is_named, "{file}: {failure} is not among {found:?}");
        }
    }

    let clean: Vec<_> =
        rows.iter().filter(|it| it["valid"] == "y" && it["occt_fails"] == "0").collect();
    let faulted = clean.iter().filter(|row| errors.contains_key(row["file"].as_str())).count();
    assert!(!clean.is_empty() && 10 * faulted <= clean.len(), "{faulted} of {}", clean.len());
}

#[test]
fn fix_says_how_many_errors_remain() {
    let folder = files();
    let (status, _, notes) = run(&folder, "convert bad.igs out.igs --fix");
    assert!(status == 0 && notes.ends_with("which `iges check` lists: 5\n"), "{notes}");
    assert!(!run(&folder, "convert odd.igs out.igs --fix").2.contains("remain"));
}
