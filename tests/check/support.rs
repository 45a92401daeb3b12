//! Small files from a notation that can hold any fault.

use iges::check::{Report, Rule, Severity};
use iges::{Model, ReadOptions};

pub const GLOBAL: &str = "1H,,1H;,4Hpart,5Hp.igs,3Hsys,1H1,32,38,6,308,15,,1.,2,2HMM,1,1.,\n\
                          15H20240102.030405,1.E-6,0.,,,11,0;";

/// A file of the records between the `/`s. A record's parameters may be followed by `@` and
/// directory values, as in `110,0.,0.,0.,1.,0.,0. @form=1 status=600`.
pub fn file(records: &str) -> String {
    let (mut directory, mut data) = (Vec::new(), Vec::new());
    for (record, number) in records.split('/').zip((1..).step_by(2)) {
        let (params, fields) = record.split_once('@').unwrap_or((record, ""));
        let (params, first) = (params.trim(), data.len() + 1);
        let params = if params.contains(';') { params.to_owned() } else { format!("{params};") };
        let mut lines = vec![String::new()];
        for value in params.split_inclusive(',') {
            if lines[lines.len() - 1].len() + value.len() > 64 {
                lines.push(String::new());
            }
            lines.last_mut().unwrap().push_str(value);
        }
        data.extend(lines.iter().map(|line| format!("{line:<65}{number:>7}")));
        let field = |name: &str| {
            let mut values = fields.split_whitespace().filter_map(|pair| pair.split_once('='));
            values.find(|(key, _)| *key == name).map_or("0", |(_, value)| value)
        };
        let kind = params.split([',', ';']).next().unwrap();
        let upper = ["structure", "font", "level", "view", "matrix", "display"];
        let upper = upper.map(|name| format!("{:>8}", field(name))).concat();
        directory.push(format!("{kind:>8}{first:>8}{upper}{:0>8}", field("status")));
        let [weight, color, form, subscript] = ["weight", "color", "form", "subscript"].map(field);
        let count = lines.len();
        directory.push(format!("{kind:>8}{weight:>8}{color:>8}{count:>8}{form:>8}{subscript:>32}"));
    }
    let global: Vec<String> = GLOBAL.lines().map(str::to_owned).collect();
    let end = format!("S{:7}G{:7}D{:7}P{:7}", 1, global.len(), directory.len(), data.len());
    let start = vec!["A test".to_owned()];
    let sections = [('S', start), ('G', global), ('D', directory), ('P', data), ('T', vec![end])];
    let mut text = String::new();
    for (letter, lines) in sections {
        for (line, number) in lines.iter().zip(1..) {
            text += &format!("{line:<72}{letter}{number:>7}\n");
        }
    }
    text
}

pub fn read(bytes: impl AsRef<[u8]>) -> Model {
    ReadOptions::new().recover(true).from_slice(bytes.as_ref()).unwrap()
}

pub fn model(records: &str) -> Model {
    read(file(records))
}

/// Each finding's rule, severity and DE number, which is 0 for the file as a whole.
pub fn outline(report: &Report) -> Vec<(Rule, Severity, u32)> {
    let number = |id: Option<iges::EntityId>| id.map_or(0, iges::EntityId::number);
    report.findings().iter().map(|it| (it.rule(), it.severity(), number(it.entity()))).collect()
}

#[track_caller]
pub fn assert_sound(model: &Model) {
    let report = iges::check(model);
    let findings: Vec<String> = report.findings().iter().map(ToString::to_string).collect();
    assert!(findings.is_empty(), "{findings:#?}");
}
