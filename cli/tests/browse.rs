//! `list`, `show`, `tree`, `edit`, `extract`, `merge` and `convert --unit`.

use std::path::Path;
use std::process::Command;

use iges::entities::{Entity, Group, GroupForm, Line, NurbsSurface, Subfigure, SubfigureInstance};
use iges::{Color, Model, Ref};
use serde_json::{Value, json};
use tempfile::TempDir;

/// A folder with `in.igs`: two lines in a subfigure that is shown three times, and once more in a group.
fn folder() -> TempDir {
    let mut model = Model::default();
    let lines =
        [1e3, 2e3].map(|x| model.add(&Line::new([0.0; 3], [x, 0.0, 0.0]).unwrap()).unwrap());
    let part = model.add(&Subfigure::new("bolt", 0, lines).unwrap()).unwrap();
    let copies = [0.0, 1.0, 2.0, 3.0].map(|z| {
        let copy =
            SubfigureInstance { translation: [0.0, 0.0, z], ..SubfigureInstance::new(part, None) };
        model.add(&copy).unwrap()
    });
    let spare = model
        .add(&Group::new(GroupForm::Unordered, [Ref::<Entity>::from(copies[3])]).unwrap())
        .unwrap();
    model.set_name(spare, "a, {b}~[2J").unwrap();
    model.set_color(lines[1], Color::Red).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let text = iges::to_string(&model).unwrap().replace('~', "\x1b");
    std::fs::write(folder.path().join("in.igs"), text).unwrap();
    folder
}

/// The exit status, standard output and standard error.
fn run(folder: &Path, arguments: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_iges"));
    let output = command.current_dir(folder).args(arguments.split(' ')).output().unwrap();
    let [out, error] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(!out.contains('\x1b') && !error.contains('\x1b'), "{out}{error}");
    (output.status.code().unwrap(), out, error)
}

fn iges(folder: &TempDir, arguments: &str) -> String {
    let (status, out, error) = run(folder.path(), arguments);
    assert_eq!(status, 0, "{error}");
    out
}

fn entities(folder: &TempDir, arguments: &str) -> Vec<Value> {
    let document: Value =
        serde_json::from_str(&iges(folder, &format!("{arguments} --json"))).unwrap();
    document["entities"].as_array().unwrap().clone()
}

#[test]
fn list_gives_a_row_for_each_entity_picked() {
    let folder = folder();
    assert_eq!(
        iges(&folder, "list in.igs --select D3,D15"),
        "\
Entity   Type     Title                              Level  Color    Status           Name
D3       110.0    Line                               0      red      dependent
D15      402.1    Group                              0                                a, {b}\\u{1b}[2J
"
    );
    let row = json!({"entity": 3, "type": 110, "form": 0, "title": "Line", "name": null, "levels": [0],
        "color": "red", "visible": true, "independent": false});
    assert_eq!(entities(&folder, "list in.igs --select color=red"), [row]);
}

#[test]
fn show_names_the_fields_and_the_neighbors() {
    let folder = folder();
    assert_eq!(
        iges(&folder, "show in.igs D13 D17"),
        r#"D13 408.0 Singular Subfigure Instance

Fields
  definition: D5
  translation: [0.0, 0.0, 3.0]
  scale: 1.0
  transform: None

Directory entry
  visible: true
  subordinate: Logical
  usage: Geometry
  hierarchy: Parent

Used by
  D15 402.1 Group "a, {b}\u{1b}[2J"

Uses
  D5 308.0 Subfigure Definition "bolt"

D17 406.15 Name

Fields
  name: "a, {b}\u{1b}[2J"

Directory entry
  visible: true
  subordinate: Physical
  usage: Geometry
  hierarchy: Parent

Used by
  D15 402.1 Group "a, {b}\u{1b}[2J"
"#
    );
    let line = &entities(&folder, "show in.igs D1")[0];
    assert_eq!(
        (&line["fields"]["Line"]["end"], &line["users"]),
        (&json!([1e3, 0.0, 0.0]), &json!([5]))
    );
    assert_eq!(line["placements"][3][2], json!([0.0, 0.0, 1.0, 3.0]));
    let (status, _, error) = run(folder.path(), "show in.igs D2");
    assert!(
        status == 1 && error.ends_with("error: in.igs: the model has no entity D2\n"),
        "{error}"
    );
}

#[test]
fn tree_counts_what_is_alike_and_opens_each_part_once() {
    assert_eq!(
        iges(&folder(), "tree in.igs"),
        r#"3 x Singular Subfigure Instance (D7, ...)
  "bolt" Subfigure Definition (D5)
    2 x Line (D1, ...)
"a, {b}\u{1b}[2J" Group (D15)
  Singular Subfigure Instance (D13)
    "bolt" Subfigure Definition (D5), whose members are shown elsewhere
"#
    );
}

#[test]
fn edit_changes_or_removes_a_selection() {
    let folder = folder();
    let changes =
        "--name first --color #ff8000 --level 4 --hide --rotate 0,0,1,90 --translate -5,0,0";
    iges(&folder, &format!("edit in.igs out.igs --select D7 {changes}"));
    let shown = &entities(&folder, "show out.igs --select name=first")[0];
    let facts = ["entity", "color", "levels", "visible"].map(|key| shown[key].clone());
    assert_eq!(facts, [json!(7), json!("#ff8000"), json!([4]), json!(false)]);
    assert_eq!([&shown["placements"][0][0][1], &shown["placements"][0][0][3]], [-1.0, -5.0]);

    let (_, _, notes) = run(folder.path(), "edit in.igs out.igs --select D1,D13 --remove");
    assert!(notes.ends_with("removed: D1, D13..D17\n"), "{notes}");
    assert_eq!(entities(&folder, "list out.igs").len(), 5);
    assert_eq!(run(folder.path(), "edit in.igs out.igs --select D1").0, 2);
}

#[test]
fn extract_convert_and_merge_work_together() {
    let folder = folder();
    iges(&folder, "extract in.igs red.igs --select color=red");
    iges(&folder, "convert red.igs meters.igs --unit m");
    iges(&folder, "convert red.igs claimed.igs --declare-unit cm");
    iges(&folder, "merge all.igs meters.igs red.igs claimed.igs");
    let ends = entities(&folder, "show all.igs --select curves");
    assert_eq!(
        ends.iter().map(|line| &line["fields"]["Line"]["end"][0]).collect::<Vec<_>>(),
        [2.0, 2.0, 20.0]
    );

    let (status, _, error) = run(folder.path(), "extract in.igs none.igs --select solids");
    assert!(
        status == 1
            && error.contains("picks no entity")
            && !folder.path().join("none.igs").exists()
    );
    assert_eq!(run(folder.path(), "extract in.igs none.igs --select solid").0, 2);
}

#[test]
fn an_opaque_entity_stops_a_conversion_unless_it_is_removed() {
    let folder = folder();
    let path = folder.path().join("in.igs");
    let text = std::fs::read_to_string(&path).unwrap();
    std::fs::write(&path, text.replacen("     110", "     111", 2).replacen("110,", "111,", 1))
        .unwrap();
    let (status, _, error) = run(folder.path(), "convert in.igs out.igs --unit m");
    assert!(
        status == 1
            && error.contains("entity D1 (type 111)")
            && error.contains("`--remove-opaque`"),
        "{error}"
    );
    let (status, _, notes) = run(folder.path(), "convert in.igs out.igs --unit m --remove-opaque");
    assert!(status == 0 && notes.ends_with("removed: in.igs: D1\n"), "{notes}");
}

#[test]
fn show_gives_each_point_of_a_long_list_its_index() {
    let row = |y: f64| (0..6).map(|x| [f64::from(x), y, 0.0]).collect();
    let knots = [vec![0.0, 0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 5.0], vec![0.0, 0.0, 1.0, 1.0]];
    let surface = NurbsSurface::new([1, 1], knots, vec![row(0.0), row(7.0)]).unwrap();
    let folder = tempfile::tempdir().unwrap();
    iges::to_path(folder.path().join("in.igs"), &surface).unwrap();
    let shown = iges(&folder, "show in.igs D1");
    for line in ["control_points[1][4]: [4.0, 7.0, 0.0]", "knots_v: [0.0, 0.0, 1.0, 1.0]"] {
        assert!(shown.contains(&format!("\n  {line}\n")), "{shown}");
    }
}

#[test]
fn completions_offer_the_commands_and_their_flags() {
    let folder = tempfile::tempdir().unwrap();
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = iges(&folder, &format!("completions {shell}"));
        assert!(script.contains("measure") && script.contains("remove-opaque"), "{shell}");
    }
}
