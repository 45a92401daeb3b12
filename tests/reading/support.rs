//! A clean file, ways to spoil it, and a writer that shares no code with the library's.

use iges::{EntityId, Error, ErrorKind, Model, Param, ReadOptions, Record, Ref, WarningKind};

/// D1 is a line, D3 a matrix, D5 a spline, D7 the line's name and D9 a point. The directory is on
/// lines 4 to 13, and the parameters on lines 14 to 19.
pub const CLEAN: &str = include_str!("../fixtures/bracket.igs");
/// The same model.
pub const COMPRESSED: &str = include_str!("../fixtures/bracket-compressed.igs");

pub const GLOBAL: &str = "1H,,1H;,7Hbracket,11Hbracket.igs,4HDemo,3H1.0,32,38,6,308,15,,1.,2,2HMM,\n\
                          1,0.5,15H20240102.030405,1.E-6,100.,3HAda,4HAcme,11,0,,;";

/// One entity. Its record breaks at each line feed, and after every 64 bytes.
#[derive(Clone, Default)]
pub struct Entry {
    pub record: Vec<u8>,
    pub form: i32,
    pub matrix: usize,
}

pub fn entry(record: impl AsRef<[u8]>) -> Entry {
    Entry { record: record.as_ref().to_vec(), ..Entry::default() }
}

/// A Name property.
pub fn name_entry(record: impl AsRef<[u8]>) -> Entry {
    Entry { form: 15, ..entry(record) }
}

pub fn hollerith(text: &[u8]) -> Vec<u8> {
    [format!("{}H", text.len()).as_bytes(), text].concat()
}

pub fn file(entries: &[Entry]) -> Vec<u8> {
    file_with(GLOBAL, entries)
}

pub fn file_with(global: impl AsRef<[u8]>, entries: &[Entry]) -> Vec<u8> {
    let (mut directory, mut parameters) = (Vec::new(), Vec::new());
    for Entry { record, form, matrix } in entries {
        let number: String =
            record.iter().map(|&byte| char::from(byte)).take_while(char::is_ascii_digit).collect();
        let (lines, pointer, id) = (broken(record, 64), parameters.len() + 1, directory.len() + 1);
        directory.push(format!("{number:>8}{pointer:8}{matrix:40}{:8}00000000", 0).into_bytes());
        directory.push(format!("{number:>8}{:24}{form:8}", lines.len()).into_bytes());
        let back_pointer = format!("{id:8}").into_bytes();
        parameters.extend(lines.into_iter().map(|data| [data, back_pointer.clone()].concat()));
    }
    let global = broken(global.as_ref(), 72);
    let counts =
        format!("S      1G{:7}D{:7}P{:7}", global.len(), directory.len(), parameters.len());
    let sections = [vec![Vec::new()], global, directory, parameters, vec![counts.into_bytes()]];
    let mut file = Vec::new();
    for (letter, section) in "SGDPT".chars().zip(sections) {
        for (at, payload) in section.iter().enumerate() {
            file.extend_from_slice(&padded(payload, 72));
            file.extend_from_slice(format!("{letter}{:7}\n", at + 1).as_bytes());
        }
    }
    file
}

fn broken(text: &[u8], width: usize) -> Vec<Vec<u8>> {
    let lines = text.split(|&byte| byte == b'\n').flat_map(|line| line.chunks(width));
    lines.map(|line| padded(line, width)).collect()
}

fn padded(text: &[u8], width: usize) -> Vec<u8> {
    [text, &[b' '; 72][text.len()..width]].concat()
}

/// `text` with the one `from` in it replaced.
#[track_caller]
pub fn replaced(text: &str, from: &str, to: &str) -> String {
    assert_eq!(text.matches(from).count(), 1, "{from:?} must stand once");
    text.replace(from, to)
}

/// The clean file with its lines changed.
pub fn with_lines(change: impl FnOnce(&mut Vec<String>)) -> String {
    let mut lines = CLEAN.lines().map(str::to_owned).collect();
    change(&mut lines);
    lines.join("\n") + "\n"
}

/// The clean file with `text` typed over a line from a column on. Both count from 1.
pub fn overtyped(line: usize, column: usize, text: &str) -> String {
    with_lines(|lines| lines[line - 1].replace_range(column - 1..column - 1 + text.len(), text))
}

/// The clean file with other data on a parameter line.
pub fn with_data(line: usize, data: &str) -> String {
    overtyped(line, 1, &format!("{data:64}"))
}

#[track_caller]
pub fn read(bytes: impl AsRef<[u8]>) -> Model {
    iges::from_slice(bytes.as_ref()).unwrap()
}

#[track_caller]
pub fn refusal(bytes: impl AsRef<[u8]>) -> Error {
    iges::from_slice::<Model>(bytes.as_ref()).unwrap_err()
}

#[track_caller]
pub fn recovered(bytes: impl AsRef<[u8]>) -> Model {
    ReadOptions::new().recover(true).from_slice(bytes.as_ref()).unwrap()
}

pub fn id<T>(number: u32) -> Ref<T> {
    Ref::new(EntityId::new(number).unwrap())
}

pub fn record(model: &Model, number: u32) -> Record {
    model.get(id(number)).unwrap()
}

pub fn text(text: &str) -> Param {
    Param::Text(text.into())
}

/// Reads a file that must break just these rules, first on these lines. Strict mode must refuse
/// the first, and recovery must find nothing lost.
#[track_caller]
pub fn read_warned(bytes: impl AsRef<[u8]>, expected: &[(WarningKind, usize)]) -> Model {
    let model = read(&bytes);
    let warnings: Vec<_> =
        model.warnings().iter().map(|warning| (warning.kind(), warning.line().unwrap())).collect();
    assert_eq!(warnings, expected);
    let strict = ReadOptions::new().strict(true).from_slice::<Model>(bytes.as_ref());
    assert_eq!(
        strict.err().map(|error| (error.kind(), error.line().unwrap())),
        expected.first().map(|&(kind, line)| (ErrorKind::Strict(kind), line))
    );
    assert!(recovered(bytes).losses().is_empty());
    model
}

/// The file means the same as the clean one.
#[track_caller]
pub fn assert_clear(bytes: impl AsRef<[u8]>, warnings: &[(WarningKind, usize)]) {
    assert_eq!(read_warned(bytes, warnings), read(CLEAN));
}

#[track_caller]
pub fn assert_same_entities(model: &Model, expected: &Model) {
    let mut model = model.clone();
    model.set_header(expected.header().clone());
    assert_eq!(&model, expected);
}

/// The read fails for `cause` and points to recovery, which lists the same cause.
#[track_caller]
pub fn recovered_from(bytes: impl AsRef<[u8]>, cause: &str) -> Model {
    let error = refusal(&bytes);
    assert_eq!(
        error.to_string(),
        format!("{cause}; use `recover` to read the entities that are whole")
    );
    assert_eq!(error.kind(), ErrorKind::Damaged);
    let model = recovered(bytes);
    let loss = model.losses()[0].to_string();
    assert!(loss.starts_with(cause), "{loss}");
    model
}

/// The DE numbers of the entities that were not lost. Each must be as in the clean file.
#[track_caller]
pub fn survivors(model: &Model) -> Vec<u32> {
    let clean = read(CLEAN);
    let whole = model.entries().filter(|(_, directory)| directory.entity_type() != 0);
    let numbers: Vec<u32> = whole.map(|(id, _)| id.number()).collect();
    for &number in &numbers {
        assert_eq!(record(model, number), record(&clean, number));
    }
    numbers
}
