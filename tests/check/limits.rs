//! Deep, cyclic, widely shared and garbled models. Recursion would overflow the stack on these,
//! and quadratic work would not end.

use iges::check::Rule;

use crate::planted::{CASES, variant};
use crate::support::{file, model};

fn count(records: &str, rule: Rule) -> usize {
    iges::check(&model(records)).findings().iter().filter(|it| it.rule() == rule).count()
}

#[test]
fn a_hundred_thousand_nested_composites() {
    let chain: String =
        (1..=100_000).map(|at| format!("102,1,{} @status=10000 /", 2 * at + 1)).collect();
    assert_eq!(count(&format!("{chain} 110,0.,0.,0.,1.,0.,0."), Rule::NestedComposite), 99_999);
    assert_eq!(count(&format!("{chain} 102,1,1"), Rule::OwnershipCycle), 1);
}

#[test]
fn a_long_ring_of_matrices() {
    let matrix = |at: usize| format!("$identity @matrix={}", (at + 1) % 20_000 * 2 + 1);
    let ring: Vec<String> = (0..20_000).map(matrix).collect();
    assert_eq!(count(&variant(&ring.join("/"), false), Rule::MatrixCycle), 1);
}

#[test]
fn one_long_curve_in_many_composites_and_groups() {
    const MANY: usize = 20_000;
    let points: String = (0..MANY).map(|at| format!(",{at}.,0.,0.")).collect();
    let users = "/ 102,1,1 / 402,1,1 @form=1".repeat(MANY);
    let mut model = model(&format!("106,2,{MANY}{points} @form=12 {users}"));
    let report = iges::check(&model);
    assert!(report.findings().last().unwrap().message().ends_with("(and 19992 more like it)"));
    assert_eq!(iges::check::fix(&mut model).len(), MANY + 1);
    assert_eq!(iges::check(&model).findings(), []);
}

#[test]
fn one_long_loop_in_many_shells() {
    const MANY: usize = 5_000;
    let (uses, shells) = (",0,5,1,1,0".repeat(MANY), "/ 514,1,21,1 @form=1".repeat(MANY));
    let records = format!("$pillow / 508,{MANY}{uses} @form=1 / 510,7,1,1,19 @form=1 {shells}");
    let skipped = count(&variant(&records, false), Rule::NotChecked);
    assert!((1..MANY).contains(&skipped), "{skipped}");
}

#[test]
fn no_value_in_any_place_panics_or_unsettles_fix() {
    let values = ["", "0", "-1", "3", "2147483647", "-9223372036854775808", "1.E308", "1.E-320"];
    for (_, _, records) in CASES.iter().filter(|case| !case.2.contains("$steep")) {
        let text = variant(records, false);
        for (turn, (comma, _)) in text.match_indices(',').enumerate() {
            let rest = &text[comma + 1..];
            let rest = &rest[rest.find([',', ' ', ';']).unwrap_or(rest.len())..];
            // Each place of the long cases gets only some of the values.
            let step = if text.len() > 120 { values.len() } else { 1 };
            for value in values.iter().skip(turn % step).step_by(step) {
                let text = format!("{},{value}{rest}", &text[..comma]);
                let Ok(mut model) = iges::from_str::<iges::Model>(&file(&text)) else { continue };
                iges::check::fix(&mut model);
                assert_eq!(iges::check::fix(&mut model), [], "{text}");
            }
        }
    }
}
