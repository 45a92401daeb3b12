//! A file that is cut at any byte gives the whole model or an error, never something else.

use iges::{ErrorKind, Model, ReadOptions, WriteOptions};

use crate::support::*;

/// Returns the least length that reads.
fn cut_everywhere(bytes: &[u8]) -> usize {
    let whole = read(bytes);
    let (mut shortest, mut most) = (None, 0);
    for length in 0..=bytes.len() {
        let recovery = ReadOptions::new().recover(true).from_slice::<Model>(&bytes[..length]);
        match iges::from_slice::<Model>(&bytes[..length]) {
            Ok(model) => {
                assert_eq!(model, whole, "cut at {length}");
                shortest.get_or_insert(length);
            }
            Err(error) => {
                let is_named = error.message().contains("cut off");
                assert!(is_named || error.kind() == ErrorKind::NotIges, "cut at {length}: {error}");
                assert!(recovery.iter().all(|model| !model.losses().is_empty()), "cut at {length}");
            }
        }
        let mut kept = 0;
        for model in recovery.iter() {
            for (id, _) in model.entries().filter(|(_, directory)| directory.entity_type() != 0) {
                assert_eq!(record(model, id.number()), record(&whole, id.number()), "{length}");
                kept += 1;
            }
        }
        assert!(kept >= most, "cut at {length}: more of the file gives fewer entities");
        most = kept;
    }
    shortest.unwrap()
}

#[test]
fn the_fixed_form() {
    // The data is complete once the last parameter line has its section letter.
    assert_eq!(cut_everywhere(CLEAN.as_bytes()), CLEAN.rfind("9P").unwrap() + 2);
}

#[test]
fn other_line_ends() {
    for end in ["\r\n", "\r", ""] {
        let text = CLEAN.replace('\n', end);
        assert_eq!(cut_everywhere(text.as_bytes()), text.rfind("9P").unwrap() + 2);
    }
}

#[test]
fn the_compressed_form() {
    assert_eq!(cut_everywhere(COMPRESSED.as_bytes()), COMPRESSED.rfind('T').unwrap() + 1);
}

#[test]
fn odd_files_in_both_forms() {
    let odd = include_bytes!("../fixtures/oddities.igs");
    let null = file(&[entry("116,1.,2.,3.;\ncomment\nmore"), entry("0,1,2;\nstale")]);
    // Cut after its digit, this comment ends like a parameter line.
    let comment = file(&[entry(format!("116,1.,2.,3.;{:>50}", "P1 up"))]);
    for fixed in [odd, &null[..], &comment[..]] {
        let compressed = WriteOptions::new().compressed(true).to_vec(&read(fixed)).unwrap();
        assert!(cut_everywhere(fixed) > fixed.len() - 100);
        assert!(cut_everywhere(&compressed) > compressed.len() - 100);
    }
}

#[test]
fn recovery_is_advised_only_where_it_can_help() {
    let error =
        |end: &str| iges::from_str::<Model>(&CLEAN[..CLEAN.find(end).unwrap()]).unwrap_err();
    assert!(error("D      4").message().ends_with("so there is nothing to recover"));
    assert!(
        error("P      3").message().ends_with("use `recover` to read the entities that are whole")
    );
}

#[test]
fn a_check_reports_a_cut_once() {
    let cut = &CLEAN[..CLEAN.find("P      2").unwrap() - 30];
    let model: Model = ReadOptions::new().recover(true).from_str(cut).unwrap();
    let report = iges::check(&model).to_string();
    let others = format!("(and {} more like it) [damaged]\n", model.losses().len() - 1);
    assert!(report.lines().count() == 1 && report.ends_with(&others), "{report}");
}
