//! Where the commands write: descriptors, links, and names that promise another format.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use iges::entities::Line;
use tempfile::TempDir;

/// Each command that writes a model, with `OUT` for its output.
const COMMANDS: [&str; 4] = [
    "convert in.igs OUT",
    "edit in.igs OUT --select all --level 2",
    "extract in.igs OUT --select all",
    "merge OUT in.igs in.igs",
];

/// A folder that holds `in.igs`.
fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let line = Line::new([0.0; 3], [1.0, 2.0, 0.0]).unwrap();
    iges::to_path(folder.path().join("in.igs"), &line).unwrap();
    folder
}

fn iges(folder: &Path, arguments: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_iges"));
    command.current_dir(folder).args(arguments.split(' ')).output().unwrap()
}

fn stderr(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

#[test]
fn a_name_that_promises_another_format_is_refused() {
    let folder = folder();

    for command in COMMANDS {
        for (name, format) in [("a.step", "STEP"), ("a.STP", "STEP"), ("a.dxf", "DXF")] {
            let output = iges(folder.path(), &command.replace("OUT", name));
            assert_eq!(output.status.code(), Some(2), "{command}: {output:?}");

            let message = stderr(&output);
            assert!([format, "IGES", "JSON", "--to"].iter().all(|word| message.contains(word)));
            assert!(!folder.path().join(name).exists());
        }
    }
}

#[test]
fn any_other_name_or_a_given_format_is_written() {
    let folder = folder();

    for (name, flags) in [("a.step", " --to iges"), ("a.ig2", ""), ("step", ""), ("a.stl.igs", "")]
    {
        let output = iges(folder.path(), &format!("convert in.igs {name}{flags}"));
        assert!(output.status.success(), "{output:?}");

        let written: iges::Model = iges::from_path(folder.path().join(name)).unwrap();
        assert_eq!(written.len(), 1);
    }
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::symlink;

    use super::*;

    /// Runs a line of the shell, in which `$0` is the command.
    fn shell(folder: &Path, script: &str) -> Output {
        let mut command = Command::new("sh");
        command.current_dir(folder).args(["-c", script, env!("CARGO_BIN_EXE_iges")]);
        command.output().unwrap()
    }

    #[test]
    fn a_descriptor_is_appended_to() {
        let folder = folder();
        let log = folder.path().join("log");
        symlink("/dev/stdout", folder.path().join("link")).unwrap();

        for command in COMMANDS.into_iter().chain(["draw in.igs OUT --to svg"]) {
            let text = iges(folder.path(), &command.replace("OUT", "-")).stdout;
            let expected = [b"before\n", &text[..]].concat();

            for (name, number) in
                [("/dev/stdout", 1), ("/dev/stderr", 2), ("/dev/fd/7", 7), ("link", 1)]
            {
                fs::write(&log, "before\n").unwrap();
                let script = format!(r#""$0" {} {number}>> log"#, command.replace("OUT", name));

                assert!(shell(folder.path(), &script).status.success(), "{script}");
                assert_eq!(fs::read(&log).unwrap(), expected, "{script}");
            }
        }
    }

    #[test]
    fn standard_output_keeps_its_place_among_other_writers() {
        let folder = folder();
        let script = r#"{ echo before; "$0" convert in.igs /dev/stdout; echo after; } > log"#;
        shell(folder.path(), script);

        let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
        assert_eq!(read("log"), format!("before\n{}after\n", read("in.igs")));
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_descriptor_that_is_open_for_reading_is_refused() {
        let folder = folder();
        fs::write(folder.path().join("log"), "before").unwrap();

        let output = shell(folder.path(), r#""$0" convert in.igs /dev/fd/7 7< log"#);
        assert!(stderr(&output).contains("only for reading"), "{output:?}");
        assert_eq!(fs::read(folder.path().join("log")).unwrap(), b"before");
    }

    #[test]
    fn a_dangling_link_makes_its_target() {
        let folder = folder();
        let at = |name: &str| folder.path().join(name);
        fs::create_dir(at("inner")).unwrap();
        symlink("inner/second.igs", at("first.igs")).unwrap();
        symlink("target.igs", at("inner/second.igs")).unwrap();

        assert!(iges(folder.path(), "convert in.igs first.igs").status.success());
        assert!(at("first.igs").is_symlink() && at("inner/second.igs").is_symlink());
        assert_eq!(fs::read(at("inner/target.igs")).unwrap(), fs::read(at("in.igs")).unwrap());
    }

    #[test]
    fn a_loop_of_links_is_refused() {
        let folder = folder();
        let link = folder.path().join("loop.igs");
        symlink("loop.igs", &link).unwrap();

        let output = iges(folder.path(), "convert in.igs loop.igs");
        assert!(stderr(&output).contains("form a loop"), "{output:?}");
        assert!(link.is_symlink());
    }
}
