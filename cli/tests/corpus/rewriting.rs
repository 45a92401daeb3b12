//! `iges-compare` judges what is read and written back.

use std::path::Path;

use serde_json::Value;

use crate::judges;
use crate::support::*;

#[test]
#[ignore = "needs the shared folder"]
fn a_rewrite_is_exact_and_stable_and_loses_nothing_even_through_json() {
    each_file(&rows(353, |row| row["state"] == "ordinary"), |row, file, folder| {
        let [out, document, back] =
            ["out.igs", "out.json", "back.igs"].map(|name| folder.join(name));
        iges(&["convert"], &[file, &out])?;
        judges::compare(&[&out, file])?;
        let bytes = std::fs::read(&out).unwrap();
        require(iges(&["convert"], &[&out, Path::new("-")])? == bytes, "a second rewrite differs")?;

        let summary = json(&["info"], file)?;
        require(summary["untyped"] == 0 || row["occt_fails"] != "0", &summary["mismatches"][0])?;
        iges(&["convert"], &[file, &document])?;
        iges(&["convert"], &[&document, &back])?;
        // The same bytes have been judged already.
        if std::fs::read(&back).unwrap() == bytes {
            Ok(())
        } else {
            judges::compare(&[&back, file])
        }
    });
}

#[test]
#[ignore = "needs the shared folder"]
fn damage_is_named_and_recovery_yields_the_entities() {
    each_file(&rows(3, |row| row["state"] == "damaged"), |row, file, _| {
        let names_damage = |warning: &Value| {
            ["hollerith-count", "unreadable"].iter().any(|rule| warning["rule"] == *rule)
        };
        let summary = json(&["info", "--recover"], file)?;
        require(
            summary["warnings"].as_array().unwrap().iter().any(names_damage),
            &summary["warnings"],
        )?;
        require(
            summary["entities"].as_u64() == row["entities"].parse().ok() && summary["untyped"] == 0,
            &summary,
        )
    });
}
