//! Directory entries, and how they find their parameters.

use iges::WarningKind::*;

use crate::support::*;

#[test]
fn blank_fields_are_zeros() {
    assert_clear(overtyped(4, 17, &" ".repeat(48)), &[]);
}

#[test]
fn left_justified_fields() {
    assert_clear(overtyped(8, 1, "126     3       "), &[(DirectoryAlignment, 8)]);
    assert_clear(overtyped(8, 49, "  3     "), &[(DirectoryAlignment, 8)]);
    assert_clear(overtyped(5, 57, "EDGE    "), &[]);
}

#[test]
fn blanks_inside_the_status() {
    for status in [" 0 1 0 0", "   10000"] {
        assert_clear(overtyped(10, 65, status), &[(StatusBlanks, 10)]);
    }
    assert_clear(overtyped(4, 65, "        "), &[]);
}

#[test]
fn junk_in_unused_fields() {
    assert_clear(overtyped(5, 41, "reserved  ??????"), &[(DirectoryJunk, 5)]);
    assert_clear(overtyped(5, 41, "      17       4"), &[]);
    assert_clear(overtyped(5, 9, "     0.0"), &[(DirectoryJunk, 5)]);
}

#[test]
fn junk_for_the_matrix_loses_the_entity() {
    let model = recovered_from(
        overtyped(8, 49, "********"),
        "line 8, entity D5: the directory's matrix field holds \"********\", not a number",
    );
    assert_eq!((survivors(&model), model.losses().len()), (vec![1, 3, 7, 9], 1));
}

#[test]
fn two_types_lose_the_entity() {
    let model = recovered_from(
        overtyped(7, 1, "     110"),
        "line 7, entity D3: the directory entry gives two types, 124 and 110",
    );
    assert_eq!(survivors(&model), [1, 5, 7, 9]);
}

#[test]
fn wrong_line_counts() {
    for count in ["       0", "       1", "       3", "99999999", "        ", "      -2"] {
        assert_clear(overtyped(9, 25, count), &[(LineCount, 8)]);
    }
    assert_clear(overtyped(13, 25, "       2"), &[(LineCount, 12)]);
}

#[test]
fn parameters_in_another_order_than_the_directory() {
    let text = with_lines(|lines| {
        let (line, point) = (lines[13][..72].to_owned(), lines[18][..72].to_owned());
        lines[13].replace_range(..72, &point);
        lines[18].replace_range(..72, &line);
        lines[3].replace_range(8..16, "       6");
        lines[11].replace_range(8..16, "       1");
    });
    assert_clear(text, &[]);
}

#[test]
fn a_wrong_or_missing_back_pointer() {
    for (line, pointer) in [(14, "       2"), (16, "       1"), (17, "        "), (19, "     999")]
    {
        assert_clear(overtyped(line, 65, pointer), &[(BackPointer, line)]);
    }
}

#[test]
fn a_parameter_line_that_no_entity_claims() {
    let stale = format!("{:64}{:8}P{:7}", "110,0.,0.,0.,1.,1.,1.;", 1, 7);
    let text = with_lines(|lines| lines.insert(19, stale));
    assert_clear(replaced(&text, "10P      6", "10P      7"), &[(StrayLine, 20)]);
}

#[test]
fn a_parameter_pointer_to_nowhere() {
    let model = recovered_from(
        overtyped(6, 9, "      77"),
        "line 6, entity D3 (124 Transformation Matrix): the directory points to parameter line 77, which the file lacks",
    );
    assert_eq!(survivors(&model), [1, 5, 7, 9]);
}

#[test]
fn a_parameter_pointer_to_another_entity() {
    let model = recovered_from(
        overtyped(4, 9, "       6"),
        "line 4, entity D1 (110 Line): the directory points to parameter line 6, which is missing or belongs to another entity",
    );
    assert_eq!(survivors(&model), [3, 5, 7, 9]);
}

#[test]
fn a_null_entity_keeps_its_number_whatever_it_holds() {
    let text = with_lines(|lines| {
        lines[5].replace_range(..16, "       0 deleted");
        lines[6].replace_range(..8, "       0");
    });
    assert_eq!(survivors(&read(text)), [1, 5, 7, 9]);
}
