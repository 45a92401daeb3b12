//! Reads and builds IGES text by its columns alone, so that the crate is not its own judge.

use std::fmt::Debug;

use iges::{Color, Date, EntityId, Header, IgesEntity, IgesModel, Ref, Unit};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[iges(entity = 110)]
pub struct Segment {
    pub start: [f64; 3],
    pub end: [f64; 3],
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[iges(entity = 116)]
pub struct Dot(pub [f64; 3]);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[iges(entity = 110)]
pub struct Beam {
    pub start: [f64; 3],
    pub end: [f64; 3],
    #[iges(name)]
    pub mark: String,
    #[iges(color)]
    pub paint: Color,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[iges(entity = 102)]
pub struct Path {
    pub segments: Vec<Segment>,
}

/// An entity of a private type, for trying one field type.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
pub struct Holder<T> {
    pub value: T,
}

pub fn segment(x: f64) -> Segment {
    Segment { start: [0.0; 3], end: [x, 0.0, 0.0] }
}

pub fn beam(mark: &str, paint: Color) -> Beam {
    Beam { start: [0.0; 3], end: [1.0, 0.0, 0.0], mark: mark.into(), paint }
}

pub fn path(lengths: &[f64]) -> Path {
    Path { segments: lengths.iter().copied().map(segment).collect() }
}

/// The record of `segment(1.0)`, and of an unnamed `beam`.
pub const LINE_1: &str = "110,0.,0.,0.,1.,0.,0.;";
pub const LINE_2: &str = "110,0.,0.,0.,2.,0.,0.;";
pub const LINE_3: &str = "110,0.,0.,0.,3.,0.,0.;";

pub fn dated(product: &str, unit: Unit) -> Header {
    Header::new(product, unit).with_date(Date::new(2024, 1, 2, 3, 4, 5).unwrap())
}

pub fn id<T>(number: u32) -> Ref<T> {
    Ref::new(EntityId::new(number).unwrap())
}

pub fn write<T: IgesModel + Serialize + ?Sized>(value: &T) -> String {
    iges::to_string(value).unwrap()
}

/// Checks the records that `value` is written as, and that it is read back. Returns the file.
#[track_caller]
pub fn round_trip<T>(value: &T, expected: &[&str]) -> String
where
    T: IgesModel + Serialize + DeserializeOwned + PartialEq + Debug,
{
    let text = write(value);
    assert_eq!(records(&text), expected);
    assert_eq!(&iges::from_str::<T>(&text).unwrap(), value);
    text
}

#[track_caller]
pub fn refusal<T: IgesModel + Serialize>(value: &T) -> String {
    iges::to_string(value).unwrap_err().to_string()
}

/// Reads a file of these records.
#[track_caller]
pub fn read<T: IgesModel + DeserializeOwned>(records: &[&str]) -> T {
    iges::from_str(&file(records)).unwrap()
}

#[track_caller]
pub fn read_error<T: IgesModel + DeserializeOwned + Debug>(records: &[&str]) -> String {
    iges::from_str::<T>(&file(records)).unwrap_err().to_string()
}

pub fn section(text: &str, letter: u8) -> impl Iterator<Item = &str> {
    text.lines().filter(move |line| line.as_bytes()[72] == letter)
}

/// Each entity's parameter text, without the blanks that end its lines.
pub fn records(text: &str) -> Vec<String> {
    let mut records = vec![String::new(); section(text, b'D').count() / 2];
    for line in section(text, b'P') {
        let owner: usize = line[64..72].trim().parse().unwrap();
        records[owner / 2].push_str(line[..64].trim_end());
    }
    records
}

// Directory fields, by the standard's numbers.
pub const STRUCTURE: usize = 3;
pub const LINE_FONT: usize = 4;
pub const LEVEL: usize = 5;
pub const MATRIX: usize = 7;
pub const STATUS: usize = 9;
pub const WEIGHT: usize = 12;
pub const COLOR: usize = 13;
pub const FORM: usize = 15;
pub const LABEL: usize = 18;
pub const SUBSCRIPT: usize = 19;

/// One directory field of every entity.
pub fn column(text: &str, field: usize) -> Vec<&str> {
    let (line, start) = (field / 10, (field % 10 - 1) * 8);
    section(text, b'D').skip(line).step_by(2).map(|line| line[start..start + 8].trim()).collect()
}

/// A file in millimeters whose first parameter line is line `4 + 2 * records.len()`.
///
/// A record may end in ` @15=1 @5=3` to set directory fields, and `\n` breaks its line.
pub fn file(records: &[&str]) -> String {
    let (mut directory, mut parameters) = (Vec::new(), Vec::new());
    for record in records {
        let mut parts = record.split(" @");
        let text = parts.next().unwrap();
        let number = text.split([',', ';']).next().unwrap();
        let (pointer, count) =
            ((parameters.len() + 1).to_string(), text.lines().count().to_string());
        let mut fields = ["0"; 20];
        (fields[1], fields[2], fields[11], fields[14]) = (number, &pointer, number, &count);
        fields[STATUS] = "00000000";
        fields[16..].fill("");
        for (field, value) in parts.map(|part| part.split_once('=').unwrap()) {
            fields[field.parse::<usize>().unwrap()] = value;
        }
        parameters.extend(text.lines().map(|line| format!("{line:64}{:8}", directory.len() + 1)));
        for half in [&fields[1..10], &fields[11..20]] {
            directory.push(half.iter().map(|field| format!("{field:>8}")).collect::<String>());
        }
    }
    let global = [
        "1H,,1H;,1Hp,5Hp.igs,1Hs,1H1,32,38,6,308,15,1Hp,1.,2,2HMM,1,1.,",
        "15H20240102.030405,1.E-6,0.,,,11,0;",
    ];
    let totals = format!("S      1G      2D{:7}P{:7}", directory.len(), parameters.len());
    let sections = [
        ('S', vec![String::new()]),
        ('G', global.map(String::from).to_vec()),
        ('D', directory),
        ('P', parameters),
        ('T', vec![totals]),
    ];
    let numbered = sections.iter().flat_map(|(letter, lines)| {
        lines.iter().zip(1..).map(move |(line, number)| format!("{line:72}{letter}{number:7}\n"))
    });
    numbered.collect()
}
