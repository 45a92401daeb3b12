//! Every rule has a planted case, and its row in the manual.

use std::collections::{BTreeSet, HashSet};

use iges::check::{Rule, Severity};

use crate::{planted, text};

fn planted_severities(rule: Rule) -> BTreeSet<Severity> {
    let of_entities = planted::CASES.iter().map(|&(rule, severity, _)| (rule, severity));
    let cases = of_entities.chain(text::CASES.iter().copied());
    cases.filter(|case| case.0 == rule).map(|case| case.1).collect()
}

#[test]
fn every_rule_has_a_planted_case_and_a_name_of_its_own() {
    let mut names = HashSet::new();
    for rule in Rule::all() {
        assert!(!planted_severities(rule).is_empty(), "{rule} has no planted case");
        assert!(names.insert(rule.name()), "{rule} is the name of two rules");
    }
}

#[test]
fn the_manual_lists_the_rules() {
    const HEADING: &str = "| Rule | Fault |\n|---|---|\n";
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/check.md");
    let page = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let (prose, table) = page.split_once(HEADING).unwrap();
    let row = |rule: Rule| format!("| `{rule}` | {} |\n", rule.summary());
    let rows: String = Rule::all().map(row).collect();
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return std::fs::write(path, format!("{prose}{HEADING}{rows}")).unwrap();
    }
    assert_eq!(table, rows, "run this test with UPDATE_DOCS=1");
}
