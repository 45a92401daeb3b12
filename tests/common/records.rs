//! Models from the text of their records, whatever faults that holds.
#![allow(dead_code)]

use iges::{EntityId, Model};

pub fn id(number: u32) -> EntityId {
    EntityId::new(number).unwrap()
}

/// A file in millimeters of these records, each with its form and matrix pointer.
pub fn file(records: &[(i32, u32, impl AsRef<str>)]) -> Model {
    let empty = iges::to_string(&Model::default()).unwrap();
    let mut lines: Vec<String> = empty.lines().map(str::to_owned).collect();
    lines.pop();
    let (global, mut parameters) = (lines.len() - 1, Vec::new());
    for (at, (form, matrix, params)) in records.iter().enumerate() {
        let mut rows = vec![String::new()];
        for field in params.as_ref().split_inclusive(',') {
            if rows[rows.len() - 1].len() + field.len() > 64 {
                rows.push(String::new());
            }
            rows.last_mut().unwrap().push_str(field);
        }
        let (number, line, first) =
            (params.as_ref().split(',').next().unwrap(), 2 * at + 1, parameters.len() + 1);
        lines.push(format!("{number:>8}{first:>8}{:32}{matrix:>8}{:8}00000000D{line:>7}", "", ""));
        lines.push(format!(
            "{number:>8}{:16}{:>8}{form:>8}{:32}D{:>7}",
            "",
            rows.len(),
            "",
            line + 1
        ));
        parameters.extend(
            (first..).zip(rows).map(|(sequence, row)| format!("{row:<64}{line:>8}P{sequence:>7}")),
        );
    }
    let counts = format!("S      1G{global:>7}D{:>7}P{:>7}", 2 * records.len(), parameters.len());
    iges::from_str(
        &[lines, parameters, vec![format!("{counts:<72}T      1\n")]].concat().join("\n"),
    )
    .unwrap()
}

/// The same, where each has form 0 and no matrix.
pub fn plain(records: &[impl AsRef<str>]) -> Model {
    file(&records.iter().map(|params| (0, 0, params.as_ref())).collect::<Vec<_>>())
}
