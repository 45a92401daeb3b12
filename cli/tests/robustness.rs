//! The command on odd and damaged files, and where its output cannot be written.

use std::fs;
use std::io::{self, Write};
use std::path::Path;
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

const CLEAN: &str = include_str!("../../tests/fixtures/bracket.igs");
const COMPRESSED: &str = include_str!("../../tests/fixtures/bracket-compressed.igs");

/// A folder that holds `in.igs`.
fn folder(input: impl AsRef<[u8]>) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in.igs"), input).unwrap();
    folder
}

fn iges(folder: &TempDir, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_iges"));
    command.current_dir(folder).args(arguments.split_whitespace());
    command
}

/// The exit status, standard output and standard error.
fn outcome(Output { status, stdout, stderr }: Output) -> (Option<i32>, String, String) {
    (status.code(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

fn run(folder: &TempDir, arguments: &str) -> (Option<i32>, String, String) {
    outcome(iges(folder, arguments).output().unwrap())
}

fn contents(folder: &TempDir, name: impl AsRef<Path>) -> Vec<u8> {
    fs::read(folder.path().join(name)).unwrap()
}

fn file_count(folder: &TempDir) -> usize {
    fs::read_dir(folder).unwrap().count()
}

fn rewritten() -> String {
    iges::to_string(&iges::from_str::<iges::Model>(CLEAN).unwrap()).unwrap()
}

#[test]
fn a_clean_file_gives_0_and_no_message() {
    assert_eq!(run(&folder(CLEAN), "convert in.igs -"), (Some(0), rewritten(), String::new()));
}

#[test]
fn standard_input_is_read() {
    let folder = folder("");
    let mut child =
        iges(&folder, "convert - -").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(COMPRESSED.as_bytes()).unwrap();
    assert_eq!(outcome(child.wait_with_output().unwrap()).1, rewritten());
}

#[test]
fn a_warning_gives_0_or_with_strict_1() {
    let folder = folder(CLEAN.replace("2HMM", "2HIN"));
    let cause = "in.igs: line 2, parameter 15 (Global unit_name): the unit flag and the unit name disagree; the flag is used";
    assert_eq!(
        run(&folder, "convert in.igs -"),
        (Some(0), rewritten().replace("2HMM", "2HIN"), format!("warning: {cause}\n"))
    );
    assert_eq!(
        run(&folder, "convert --strict in.igs out.igs"),
        (Some(1), String::new(), format!("error: {cause} (refused in strict mode)\n"))
    );
    assert_eq!(file_count(&folder), 1);
}

#[test]
fn what_cannot_change_the_result_is_left_to_info_and_strict() {
    let odd = format!("\u{feff}{CLEAN}");
    let cause = "in.igs: line 1: the file starts with a byte-order mark";
    let whole = folder(&odd);
    assert_eq!(run(&whole, "convert in.igs -"), (Some(0), rewritten(), String::new()));
    assert_eq!(run(&whole, "info in.igs").2, format!("warning: {cause}\n"));
    assert_eq!(run(&whole, "list --strict in.igs").0, Some(1));

    let cut = folder(&odd[..odd.find("9.125").unwrap()]);
    assert!(run(&cut, "list --recover in.igs").2.starts_with(&format!("warning: {cause}\nlost: ")));
}

#[test]
fn damage_gives_1_or_with_recover_the_whole_entities() {
    let folder = folder(&CLEAN[..CLEAN.find("9.125").unwrap()]);
    let cause = "in.igs: line 19, entity D9 (116 Point): the file is cut off before the end of this entity's parameters";
    let advice = "use `--recover` to read the entities that are whole";
    assert_eq!(
        run(&folder, "convert in.igs in.igs"),
        (Some(1), String::new(), format!("error: {cause}; {advice}\n"))
    );
    assert_eq!(
        run(&folder, "convert --recover in.igs out.igs"),
        (Some(0), String::new(), format!("lost: {cause}\n"))
    );
    let model: iges::Model = iges::from_slice(&contents(&folder, "out.igs")).unwrap();
    let types: Vec<i32> = model.entries().map(|(_, directory)| directory.entity_type()).collect();
    assert_eq!(types, [110, 124, 126, 406, 0]);
}

#[test]
fn another_format_gives_1() {
    let (status, stdout, stderr) = run(&folder("ISO-10303-21;\n"), "info in.igs");
    assert_eq!((status, stdout.as_str()), (Some(1), ""));
    assert!(stderr.contains("it appears to be a STEP file"), "{stderr}");
}

#[test]
fn wrong_usage_and_io_failures_give_2() {
    let folder = folder(CLEAN);
    for (arguments, named) in [
        ("info missing.igs", "missing.igs"),
        ("convert in.igs missing/out.igs", "missing/out.igs"),
        ("convert in.igs", "<OUT>"),
        ("info --encoding klingon in.igs", "klingon"),
        ("convert --delimiters .. in.igs -", "cannot be the delimiters"),
    ] {
        let (status, stdout, stderr) = run(&folder, arguments);
        assert_eq!((status, stdout.as_str()), (Some(2), ""), "{arguments}");
        assert!(stderr.contains(named), "{stderr}");
    }
}

#[test]
fn an_encoding_changes_what_is_shown_but_not_what_is_written() {
    const GBK: &[u8] = b"4H\xd6\xa7\xbc\xdc";
    let (before, after) = CLEAN.split_once("4HAcme").unwrap();
    let folder = folder([before.as_bytes(), GBK, after.as_bytes()].concat());
    assert!(run(&folder, "info in.igs").1.contains("Ö§¼Ü"));
    assert!(run(&folder, "info --encoding gbk in.igs").1.contains("支架"));
    assert_eq!(run(&folder, "convert --encoding gbk in.igs out.igs").0, Some(0));
    assert!(contents(&folder, "out.igs").windows(GBK.len()).any(|window| window == GBK));
    let (status, _, stderr) = run(&folder, "convert --ascii-only in.igs -");
    assert_eq!(status, Some(1));
    assert!(
        stderr.ends_with(
            "is not ASCII, and `--ascii-only` is on; change the text, or turn that off\n"
        ),
        "{stderr}"
    );
}

#[test]
fn in_and_out_may_be_the_same() {
    let folder = folder(COMPRESSED);
    assert_eq!(run(&folder, "convert in.igs in.igs"), (Some(0), String::new(), String::new()));
    assert_eq!((contents(&folder, "in.igs"), file_count(&folder)), (rewritten().into_bytes(), 1));
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let folder = folder(CLEAN);
    for arguments in ["info in.igs", "info --json in.igs", "convert in.igs -"] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let output = iges(&folder, arguments).stdout(writer).output().unwrap();
        assert_eq!(outcome(output), (Some(0), String::new(), String::new()), "{arguments}");
    }
}

/// Rewrites `in.igs` in place, where no file may grow beyond one block.
#[cfg(unix)]
fn convert_without_room(folder: &TempDir, prelude: &str) -> (Option<i32>, String, String) {
    let script = format!("{prelude} ulimit -c 0; ulimit -f 1; exec \"$0\" convert in.igs in.igs");
    let mut shell = Command::new("sh");
    shell.current_dir(folder).args(["-c", &script, env!("CARGO_BIN_EXE_iges")]);
    outcome(shell.output().unwrap())
}

#[cfg(unix)]
#[test]
fn a_failed_write_leaves_the_old_file_and_no_other() {
    let folder = folder(COMPRESSED);
    let (status, _, stderr) = convert_without_room(&folder, "trap '' XFSZ;");
    assert_eq!(status, Some(2));
    assert!(stderr.starts_with("error: in.igs: "), "{stderr}");
    assert_eq!((contents(&folder, "in.igs"), file_count(&folder)), (COMPRESSED.into(), 1));
}

#[cfg(unix)]
#[test]
fn a_kill_during_the_write_leaves_the_old_file() {
    let folder = folder(COMPRESSED);
    assert_eq!(convert_without_room(&folder, "").0, None, "the signal must end the command");
    assert_eq!(contents(&folder, "in.igs"), COMPRESSED.as_bytes());
}
