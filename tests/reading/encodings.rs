//! Text that is not ASCII.

use iges::WarningKind::*;
use iges::entities::Name;
use iges::{Date, ErrorKind, Header, IgesEntity, Model, Param, ReadOptions, Unit, WriteOptions};
use serde::{Deserialize, Serialize};

use crate::support::*;

/// A label for `--encoding`, a text, and its bytes. The second byte of `表` is a backslash.
const LEGACY: [(&str, &str, &[u8]); 4] = [
    ("latin1", "Gehäuse", b"Geh\xe4use"),
    ("gbk", "支架", b"\xd6\xa7\xbc\xdc"),
    ("shift_jis", "表面", b"\x95\x5c\x96\xca"),
    ("windows-1251", "Деталь", b"\xc4\xe5\xf2\xe0\xeb\xfc"),
];

#[derive(Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct Note {
    padding: String,
    text: String,
    size: f64,
}

/// A file with `bytes` as its author and as a name.
fn file_naming(bytes: &[u8]) -> Vec<u8> {
    let (before, after) = GLOBAL.split_once("3HAda").unwrap();
    let global = [before.as_bytes(), &hollerith(bytes), after.as_bytes()].concat();
    file_with(global, &[name_entry([b"406,1,", &hollerith(bytes)[..], b";"].concat())])
}

fn name(model: &Model) -> String {
    model.get(id::<Name>(1)).unwrap().name
}

fn occurrences(file: &[u8], bytes: &[u8]) -> usize {
    let string = hollerith(bytes);
    file.windows(string.len()).filter(|window| *window == string).count()
}

#[test]
fn utf8_where_it_is_valid() {
    let model = read_warned(file_naming("支架".as_bytes()), &[(NonAscii, 3)]);
    assert_eq!((model.header().author(), name(&model).as_str()), ("支架", "支架"));
}

#[test]
fn otherwise_each_byte_is_a_character_and_is_written_back() {
    for (_, _, bytes) in LEGACY {
        let model = read_warned(file_naming(bytes), &[(NonAscii, 3)]);
        assert!(name(&model).chars().eq(bytes.iter().copied().map(char::from)));
        for compressed in [false, true] {
            let written = WriteOptions::new().compressed(compressed).to_vec(&model).unwrap();
            assert_eq!(occurrences(&written, bytes), 2);
        }
    }
}

#[cfg(feature = "encoding")]
#[test]
fn a_named_encoding_is_decoded_and_written_back() {
    for (label, text, bytes) in LEGACY {
        let options = ReadOptions::new().encoding(label.parse().unwrap());
        let mut model: Model = options.from_slice(&file_naming(bytes)).unwrap();
        assert_eq!((model.header().author(), name(&model).as_str()), (text, text));
        let unchanged: Name = model.get(id(1)).unwrap();
        model.set(id(1), &unchanged).unwrap();
        assert_eq!(occurrences(&iges::to_vec(&model).unwrap(), bytes), 2, "{label}");
    }
    assert_eq!(
        ["utf-16", "no-such"].map(|label| label.parse::<iges::Encoding>().ok()),
        [None, None]
    );
}

#[test]
fn an_edit_keeps_the_bytes_of_the_strings_that_it_leaves() {
    let mut model = read(file(&[entry(b"5001,1Hx,7HGeh\xe4use,1.;")]));
    let note: Note = model.get(id(1)).unwrap();
    model.set(id(1), &Note { padding: "Träger".into(), size: 2.0, ..note }).unwrap();
    let written = iges::to_vec(&model).unwrap();
    assert_eq!(occurrences(&written, b"Geh\xe4use"), 1);
    assert_eq!(occurrences(&written, "Träger".as_bytes()), 1);
}

#[test]
fn a_line_break_inside_a_character() {
    for blanks in 53..=55 {
        let record_text = format!("406,1,{:blanks$}6H支架;", "");
        let model = read_warned(file(&[name_entry(record_text)]), &[(NonAscii, 6)]);
        assert_eq!(record(&model, 1).params, [Param::Integer(1), text("支架")]);
    }
}

#[test]
fn bytes_that_are_not_utf8_need_to_vec() {
    let error = iges::to_string(&read(file_naming(b"Geh\xe4use"))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Invalid);
    assert!(error.message().ends_with("use `to_vec`"), "{error}");
}

#[test]
fn to_string_lays_out_names_wherever_they_fall() {
    let date = Date::new(2024, 1, 2, 3, 4, 5).unwrap();
    for name in ["Gehäuse", "左支架", &"Gehäuse ".repeat(20), &"支架".repeat(18)] {
        for offset in 0..=144 {
            let padding = "x".repeat(offset);
            let header = Header::new(padding.clone(), Unit::Millimeter)
                .with_date(date)
                .with_author(name)
                .with_organization(format!("{padding}Gehäuse"))
                .with_description(&format!("{padding}{name}"));
            let notes = vec![
                Note { padding: padding.clone(), text: name.into(), size: 1.0 },
                Note { padding: String::new(), text: format!("{padding}左支架"), size: 1.0 },
            ];
            let value = (header, notes);
            let text = iges::to_string(&value).unwrap();
            assert!(text.lines().all(|line| line.len() == 80), "{text}");
            let (header, notes): (Header, Vec<Note>) = iges::from_str(&text).unwrap();
            assert_eq!(notes, value.1);
            assert_eq!((header.author(), header.organization()), (name, value.0.organization()));
            let squeezed = |header: &Header| header.description().replace([' ', '\n'], "");
            assert_eq!(squeezed(&header), squeezed(&value.0));
        }
    }
}

#[test]
fn where_no_layout_is_possible_the_error_points_to_to_vec() {
    // Two breaks are 64 bytes apart, so one of them falls inside a character of three bytes.
    let note = Note { padding: String::new(), text: "支".repeat(60), size: 1.0 };
    let error = iges::to_string(&note).unwrap_err();
    assert!(error.message().ends_with("use `to_vec`"), "{error}");
    assert_eq!(error.parameter(), Some(2));
    assert_eq!(iges::from_slice::<Note>(&iges::to_vec(&note).unwrap()).unwrap(), note);
}

#[test]
fn ascii_only_refuses_new_and_old_text() {
    let options = WriteOptions::new().ascii_only(true);
    let note = Note { padding: String::new(), text: "Gehäuse".into(), size: 1.0 };
    let error = options.to_vec(&note).unwrap_err();
    assert_eq!(
        error.message(),
        "\"Gehäuse\" is not ASCII, and `ascii_only` is on; change the text, or turn that off"
    );
    let old = ReadOptions::new().from_slice::<Model>(&file_naming(b"Geh\xe4use")).unwrap();
    assert_eq!(options.to_vec(&old).unwrap_err().field(), Some("header.author"));
    assert_eq!(options.to_vec(&read(CLEAN)).unwrap(), iges::to_vec(&read(CLEAN)).unwrap());
}
