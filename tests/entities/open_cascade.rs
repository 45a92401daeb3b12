//! The samples, as the independent judges see them.

use std::collections::BTreeSet;

use crate::judges::{compare, faults_of, open_cascade, table};
use crate::samples::samples;

/// The samples that Open CASCADE 7.6 faults: the pair, part of its complaint, and why we differ.
const EXCEPTIONS: &[((i32, i32), &str, &str)] = &[
    ((110, 1), "Use Flag", "the standard requires use flag 06 here, which it refuses"),
    ((110, 2), "Use Flag", "as for form 1"),
    ((208, 0), "XSTEP_22", "it faults a 208 with or without leaders or trailing groups"),
    (
        (306, 0),
        "not given as a Text",
        "it wants Hollerith strings, where the standard has bare statements",
    ),
];

#[test]
#[ignore = "needs the shared folder and Open CASCADE"]
fn open_cascade_loads_every_pair_that_it_knows() {
    let pair = |row: &std::collections::HashMap<String, String>| {
        (row["type"].parse().unwrap(), row["form"].trim_end_matches("-9999").parse().unwrap())
    };
    let (rows, samples) = (table("spec/entities.tsv"), samples());
    assert_eq!(
        rows.iter().map(pair).collect::<BTreeSet<(i32, i32)>>(),
        samples.iter().map(|sample| sample.pair).collect()
    );
    let known: BTreeSet<(i32, i32)> =
        rows.iter().filter(|row| row["in_occt"] == "y").map(pair).collect();

    let faults = faults_of(&samples, |sample, folder| {
        let path = folder.join("sample.igs");
        iges::to_path(&path, &sample.model).unwrap();
        compare(&[&path]).map_err(|fault| format!("{:?}: {fault}", sample.pair))?;
        if !known.contains(&sample.pair) {
            return Ok(());
        }
        let report = open_cascade("load", &path);
        let fails: Vec<&String> =
            report["fails"].as_object().map(|fails| fails.keys().collect()).unwrap_or_default();
        let is_loaded = report["entities"] == sample.model.len();
        let is_as_expected = match EXCEPTIONS.iter().find(|(pair, ..)| *pair == sample.pair) {
            Some((_, complaint, _)) => {
                !fails.is_empty() && fails.iter().all(|fail| fail.contains(complaint))
            }
            None => fails.is_empty() && report["unrecognised"] == 0,
        };
        if is_loaded && is_as_expected {
            Ok(())
        } else {
            Err(format!("{:?}: {report}", sample.pair))
        }
    });
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs the shared folder and Open CASCADE"]
fn open_cascade_loads_structs_that_leave_out_their_last_fields() {
    #[derive(serde::Serialize, iges::IgesEntity)]
    #[iges(entity = 410)]
    struct View(u32);

    #[derive(serde::Serialize, iges::IgesEntity)]
    #[iges(entity = 406, form = 9)]
    struct PartNumber(#[iges(count(values = 1))] &'static str);

    #[derive(serde::Serialize, iges::IgesEntity)]
    #[iges(entity = 126)]
    struct Chord([u32; 6], [f64; 4], [f64; 2], [[f64; 3]; 2], [f64; 2]);

    let chord =
        Chord([1, 1, 0, 0, 1, 0], [0., 0., 1., 1.], [1.; 2], [[0.; 3], [3., 4., 0.]], [0., 1.]);
    let file = tempfile::NamedTempFile::new().unwrap();
    iges::to_path(file.path(), &(View(1), PartNumber("A-1"), chord)).unwrap();
    let report = open_cascade("load", file.path());
    assert_eq!((&report["entities"], &report["fails"]), (&3.into(), &serde_json::json!({})));
}
