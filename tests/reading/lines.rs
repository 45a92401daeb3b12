//! Line ends, line shapes, and what editors and mailers add.

use iges::WarningKind::*;
use iges::entities::{Line, NurbsCurve, Point};
use iges::{Color, Unit};

use crate::support::*;

#[test]
fn the_clean_file_has_its_values_and_no_warning() {
    let model = read_warned(CLEAN, &[]);
    assert_eq!((model.len(), model.header().unit()), (5, Unit::Millimeter));
    let line: Line = model.get(id(1)).unwrap();
    assert_eq!((line.start, line.end), ([1.5, 20.0, 0.5], [1e5, 3.0, 24.0]));
    assert_eq!(model.name(id::<Line>(1)).unwrap(), "left, upper");
    assert_eq!(model.color(id::<Line>(1)), Color::Red);
    let spline: NurbsCurve = model.get(id(5)).unwrap();
    assert_eq!((spline.control_points[1], spline.transform), ([12.25, 8.125, 0.0], Some(id(3))));
    assert_eq!(model.get(id::<Point>(9)).unwrap().position, [7.0, 8.0, 9.125]);
}

#[test]
fn any_line_end_or_none_breaks_no_rule() {
    for end in ["\r\n", "\r", "\r\r\n", ""] {
        assert_clear(CLEAN.replace('\n', end), &[]);
    }
    assert_clear(CLEAN.replacen('\n', "\r\n", 7), &[]);
    assert_clear(CLEAN.trim_end(), &[]);
}

#[test]
fn filler_at_the_end_breaks_no_rule() {
    for filler in ["\x1a", "\0\0\0\0", "\n\n  \n", "\r\n\x1a", &"\0".repeat(70_000)] {
        for body in [CLEAN, CLEAN.trim_end(), &CLEAN.replace('\n', ""), &CLEAN.replace('\n', "\r")]
        {
            assert_clear(format!("{body}{filler}"), &[]);
        }
    }
}

#[test]
fn blank_lines_are_passed_over_anywhere() {
    for at in 0..20 {
        assert_clear(with_lines(|lines| lines.insert(at, String::new())), &[(BlankLine, at + 1)]);
    }
    assert_clear(CLEAN.replace('\n', "\n\n"), &[(BlankLine, 2)]);
}

#[test]
fn blanks_after_column_80() {
    assert_clear(CLEAN.replace('\n', "   \n"), &[(LineLength, 1)]);
}

#[test]
fn a_line_that_gained_or_lost_padding() {
    // A place in each section's lines where blanks are only padding.
    for (line, column) in [(1, 60), (3, 60), (5, 44), (14, 50), (17, 50), (20, 50)] {
        for blanks in ["", " ", "  ", "    ", "       "] {
            let text =
                with_lines(|lines| lines[line - 1].replace_range(column..column + 3, blanks));
            assert_clear(text, &[(LineLength, line)]);
        }
    }
}

#[test]
fn a_directory_line_that_lost_its_indent() {
    let text = with_lines(|lines| lines[3] = lines[3].trim_start().to_owned());
    assert_clear(text, &[(LineLength, 4)]);
}

#[test]
fn a_sequence_number_in_too_few_columns() {
    assert_clear(replaced(CLEAN, "P      3", "P   3"), &[(LineLength, 16)]);
}

#[test]
fn blanks_saved_as_tabs() {
    let text = with_lines(|lines| lines[18].replace_range(18..64, &"\t".repeat(6)));
    assert_clear(text, &[]);
}

#[test]
fn zero_padded_numbers_break_no_rule() {
    let text = with_lines(|lines| {
        for line in lines {
            let from = match &line[72..73] {
                "P" => 65,
                _ => 72,
            };
            *line = format!("{}{}", &line[..from], line[from..].replace(' ', "0"));
        }
    });
    let counts =
        replaced(&text, "S      1G      2D     10P      6", "S0000001G0000002D0000010P0000006");
    assert_clear(&counts, &[]);
    assert_clear(counts.replace('\n', "\r"), &[]);
}

#[test]
fn a_delimiter_in_column_65() {
    assert_clear(overtyped(19, 1, &format!("{:>65}", "116,7.,8.,9.125,0;")), &[(Column65, 19)]);
    let first = "126,2,2,1,0,1,0,0.,0.,0.,1.,1.,1.,1.,1.,1.,0.,0.,0.,12.25,8.1250,";
    assert_clear(overtyped(16, 1, first), &[(Column65, 16)]);
}

#[test]
fn a_terminate_line_with_no_number() {
    assert_clear(replaced(CLEAN, "T      1", "T"), &[(SequenceNumber, 20)]);
}

#[test]
fn a_terminate_line_with_wrong_counts() {
    assert_clear(overtyped(20, 25, "P      9"), &[(TerminateCounts, 20)]);
}

#[test]
fn no_terminate_line_after_complete_data() {
    assert_clear(with_lines(|lines| lines.truncate(19)), &[(NoTerminate, 19)]);
}

#[test]
fn a_slip_in_a_sequence_number() {
    assert_clear(overtyped(15, 74, "     22"), &[(SequenceNumber, 15)]);
}

#[test]
fn a_line_sent_twice() {
    assert_clear(with_lines(|lines| lines.insert(16, lines[15].clone())), &[(SequenceNumber, 17)]);
}

#[test]
fn no_start_section() {
    let text = with_lines(|lines| drop(lines.remove(0)));
    let model = read_warned(text, &[(NoStart, 1), (TerminateCounts, 19)]);
    assert_eq!(model.header(), &read(CLEAN).header().clone().with_description(""));
    assert_eq!(survivors(&model), [1, 3, 5, 7, 9]);
}

#[test]
fn a_byte_order_mark() {
    assert_clear(format!("\u{feff}{CLEAN}"), &[(ByteOrderMark, 1)]);
}

#[test]
fn utf16_in_either_order_with_or_without_a_mark() {
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        for mark in ["\u{feff}", ""] {
            let text = format!("{mark}{}", CLEAN.replace('\n', "\r\n"));
            assert_clear(text.encode_utf16().flat_map(order).collect::<Vec<u8>>(), &[(Utf16, 1)]);
        }
    }
}

#[test]
fn a_title_above_the_start_section() {
    // Some look like another format, or end like an IGES line.
    for title in [
        "Bracket, revision B",
        "solid model of the bracket",
        "Here is the bracket that we spoke of, as it is shown on drawing G1",
    ] {
        assert_clear(format!("{title}\n{CLEAN}"), &[(LeadingText, 1)]);
    }
}

#[test]
fn a_mail_header_and_a_signature() {
    let mail = format!("From: a@example.com\nSubject: bracket\n\n{CLEAN}-- \nSent by mail\n");
    assert_clear(mail, &[(LeadingText, 1), (BlankLine, 3), (TrailingText, 24)]);
}

#[test]
fn a_carriage_return_inside_a_whole_line_is_a_blank() {
    let clean = read(CLEAN);
    for (line, column) in [(1, 50), (1, 72), (3, 70), (14, 60)] {
        let mut replaced: Vec<String> = CLEAN.lines().map(str::to_owned).collect();
        let mut inserted = replaced.clone();
        replaced[line - 1].replace_range(column - 1..column, "\r");
        inserted[line - 1].insert(column - 1, '\r');

        for (lines, end) in
            [(&replaced, "\n"), (&replaced, "\r\n"), (&replaced, "\r"), (&inserted, "\n")]
        {
            let text = lines.join(end) + end;
            let model = read_warned(&text, &[(iges::WarningKind::CarriageReturn, line)]);
            assert_eq!(model, clean);
            // A stream may break off between the return and the rest of its line.
            let stream = std::io::BufReader::with_capacity(7, text.as_bytes());
            assert_eq!(iges::Reader::new(stream).unwrap().header(), clean.header());
        }
    }
}
