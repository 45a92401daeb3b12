//! Turns a fuzzer's bytes into files that get past the line reader.
//!
//! Few mutations keep 80 columns, so an input may also be a *sketch*: the Global record on the
//! first line, or nothing for a usual one, and then one entity to a line. An entity is
//! `[form[,matrix[,color[,label]]]|]type,parameters;`. In place of the type, `?` and any two bytes
//! choose one of the standard's types and forms.

use std::sync::LazyLock;

use iges::{Entity, Model, ReadOptions};

const GLOBAL: &[u8] =
    b",,1Ha,1Hb,1Hc,1Hd,32,38,6,308,15,,1.,2,2HMM,1,1.,15H20240102.030405,1.E-6,0.,,,11,0;";

static STANDARD: LazyLock<Vec<(i32, i32)>> = LazyLock::new(|| {
    let all = (0..600).flat_map(|number| (-1..100).map(move |form| (number, form)));
    all.filter(|&(number, form)| Entity::title(number, form).is_some()).collect()
});

/// Whatever can be read from `input`, as a file or else as a sketch.
pub fn model(input: &[u8], options: ReadOptions) -> Option<Model> {
    let options = options.recover(true);
    options.from_slice(input).or_else(|_| options.from_slice(&laid_out(input))).ok()
}

fn laid_out(sketch: &[u8]) -> Vec<u8> {
    let mut lines = sketch.split(|&byte| byte == b'\n');
    let global = lines.next().filter(|line| !line.is_empty()).unwrap_or(GLOBAL);
    let (mut directory, mut parameters) = (Vec::new(), Vec::new());
    for line in lines.filter(|line| !line.is_empty()) {
        let (fields, record) = entity(line);
        let [number, form, matrix, color, label] = fields.each_ref().map(Vec::as_slice);
        let [pointer, count, id] =
            [parameters.len() + 1, record.len().div_ceil(64), directory.len() + 1]
                .map(|number| number.to_string().into_bytes());
        directory.push(columns(&[number, &pointer, b"", b"", b"", b"", matrix, b"", b""]));
        directory.push(columns(&[number, b"", color, &count, form, b"", b"", label, b""]));
        parameters
            .extend(record.chunks(64).map(|data| [padded(data, 64), columns(&[&id])].concat()));
    }
    let global: Vec<Vec<u8>> = global.chunks(72).map(<[u8]>::to_vec).collect();
    let counts =
        format!("S      1G{:7}D{:7}P{:7}", global.len(), directory.len(), parameters.len());
    let sections = [vec![Vec::new()], global, directory, parameters, vec![counts.into_bytes()]];
    let mut file = Vec::new();
    for (letter, section) in "SGDPT".chars().zip(sections) {
        for (at, payload) in section.iter().enumerate() {
            file.extend(padded(payload, 72));
            file.extend(format!("{letter}{:7}\n", at + 1).bytes());
        }
    }
    file
}

/// The type, form, matrix, color and label of a sketch's line, and its record.
fn entity(line: &[u8]) -> ([Vec<u8>; 5], Vec<u8>) {
    let bar = line.iter().position(|&byte| byte == b'|');
    let (given, record) = bar.map_or((&[][..], line), |at| (&line[..at], &line[at + 1..]));
    let mut fields: [Vec<u8>; 5] = Default::default();
    for (field, text) in fields[1..].iter_mut().zip(given.splitn(4, |&byte| byte == b',')) {
        *field = text.to_vec();
    }
    if let [b'?', low, high, rest @ ..] = record {
        let choice = usize::from(u16::from_le_bytes([*low, *high]));
        let (number, form) = STANDARD[choice % STANDARD.len()];
        (fields[0], fields[1]) = (number.to_string().into(), form.to_string().into());
        let record = [&fields[0], rest].concat();
        return (fields, record);
    }
    fields[0] = record.iter().copied().take_while(u8::is_ascii_digit).collect();
    (fields, record.to_vec())
}

fn padded(text: &[u8], width: usize) -> Vec<u8> {
    let mut line = text.to_vec();
    line.resize(width, b' ');
    line
}

fn columns(fields: &[&[u8]]) -> Vec<u8> {
    let justified = |field: &[u8]| {
        let kept = &field[..field.len().min(8)];
        [&b"        "[kept.len()..], kept].concat()
    };
    fields.iter().flat_map(|field| justified(field)).collect()
}
