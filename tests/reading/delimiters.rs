//! Delimiters and line ends, read and written.

use iges::WarningKind::*;
use iges::entities::Line;
use iges::{ErrorKind, LineEnding, WriteOptions};

use crate::support::*;

#[test]
fn defaulted_alone_or_both_or_other_characters() {
    let expected = read(file(&[entry("116,1.,2.,3.;"), name_entry("406,1,4Habcd;")]));
    for (opening, parameter, record) in [
        (",,", ",", ";"),
        ("1H,,,", ",", ";"),
        (",1H;,", ",", ";"),
        (",1H#,", ",", "#"),
        ("1H///", "/", ";"),
        ("1H//1H#/", "/", "#"),
        ("1H;;1H,;", ";", ","),
    ] {
        let respelled = |text: &str| -> String {
            let parts: Vec<String> =
                text.split(',').map(|part| part.replace(';', record)).collect();
            parts.join(parameter)
        };
        let global = format!("{opening}{}", respelled(&GLOBAL["1H,,1H;,".len()..]));
        let entries = [entry(respelled("116,1.,2.,3.;")), name_entry(respelled("406,1,4Habcd;"))];
        let model = read_warned(file_with(global, &entries), &[]);
        assert_same_entities(&model, &expected);
        assert_eq!(model.header().author(), "Ada");
    }
}

#[test]
fn a_delimiter_on_the_next_line() {
    let model = read_warned(file(&[entry("110,1.,2.,3.\n,4.,5.,6.\n;")]), &[(NumberSplit, 6)]);
    assert_eq!(model.get(id::<Line>(1)).unwrap().end, [4.0, 5.0, 6.0]);
}

#[test]
fn no_record_delimiter_where_no_line_is_missing() {
    assert_clear(with_data(19, "116,7.,8.,9.125,0"), &[(NoRecordDelimiter, 19)]);
}

#[test]
fn every_legal_delimiter_is_written_and_read_in_both_forms() {
    let clean = read(CLEAN);
    let legal = ('!'..='~').filter(|c| !c.is_ascii_digit() && !"+-.DEH,;".contains(*c));
    for (parameter, record) in legal.flat_map(|c| [(c, ';'), (',', c)]) {
        // The compressed form has no way to spell the label `EDGE` beside this delimiter.
        for compressed in [false, record != 'G'] {
            let options = WriteOptions::new().delimiters(parameter, record).compressed(compressed);
            let text = options.to_string(&clean).unwrap();
            assert!(text.contains(&format!("9.125{parameter}0{record}")), "{text}");
            let back = iges::from_str(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
            assert_same_entities(&back, &clean);
            assert_eq!(back.warnings(), []);
        }
    }
}

#[test]
fn a_file_keeps_its_own_delimiters() {
    let text = WriteOptions::new().delimiters('/', '#').to_string(&read(CLEAN)).unwrap();
    assert_eq!(iges::to_string(&read(&text)).unwrap(), text);
}

#[test]
fn forbidden_delimiters_are_refused() {
    for (parameter, record) in
        [(',', ','), ('.', ';'), (',', 'E'), ('7', ';'), (' ', ';'), ('ä', ';')]
    {
        let error = WriteOptions::new().delimiters(parameter, record).to_vec(&read(CLEAN));
        assert_eq!(error.unwrap_err().kind(), ErrorKind::Invalid);
    }
}

#[test]
fn crlf_changes_only_the_line_ends() {
    let clean = read(CLEAN);
    for compressed in [false, true] {
        let options = WriteOptions::new().compressed(compressed);
        let with_lf = options.to_string(&clean).unwrap();
        let with_crlf = options.line_ending(LineEnding::CrLf).to_string(&clean).unwrap();
        assert_eq!(with_crlf, with_lf.replace('\n', "\r\n"));
        assert_clear(with_crlf, &[]);
    }
}
