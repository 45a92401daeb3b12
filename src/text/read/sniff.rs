//! What an input is, when it is not text IGES.

use crate::error::{Error, ErrorKind, Result};
use crate::text::{LINE, PAYLOAD};

/// These may hold IGES lines as they are, among bytes that are no part of the file.
const CONTAINERS: [(&[u8], &str); 3] = [
    (b"PK\x03\x04", "a zip archive; unpack it first"),
    (b"PK\x05\x06", "a zip archive; unpack it first"),
    (b"\x1f\x8b", "gzip data; decompress it first"),
];

const SIGNATURES: [(&[u8], &str); 12] = [
    (b"ISO-10303-21", "a STEP file; export IGES from its source, or convert it"),
    (b"solid ", "an STL mesh"),
    (b"solid\r", "an STL mesh"),
    (b"solid\n", "an STL mesh"),
    (b"version https://git-lfs", "a Git LFS pointer; run `git lfs pull` to fetch the real file"),
    (b"<!doctype html", "an HTML page; download the raw file instead"),
    (b"<html", "an HTML page; download the raw file instead"),
    (b"<?xml", "an XML document"),
    (b"%PDF", "a PDF document"),
    (b"{", "JSON"),
    (b"B\0\0\0\x4b", BINARY_IGES),
    (b"\xd0\xcf\x11\xe0", "a native CAD or office document; export IGES from it"),
];

const BINARY_IGES: &str = "binary IGES, which the standard has withdrawn; export it again as text";

fn not_iges(what: &str) -> Error {
    Error::new(ErrorKind::NotIges, format!("this is not a text IGES file: it appears to be {what}"))
}

pub(super) fn refuse_container(head: &[u8]) -> Result<()> {
    // A Start line may hold any text.
    if head.get(PAYLOAD..LINE) == Some(b"S      1") {
        return Ok(());
    }
    let container = CONTAINERS.iter().find(|(signature, _)| head.starts_with(signature));
    container.map_or(Ok(()), |(_, what)| Err(not_iges(what)))
}

/// What the input that starts with `head` appears to be, given that it has no IGES line.
pub(super) fn identify(head: &[u8]) -> Error {
    let text = head.trim_ascii_start();
    let starts_with = |signature: &[u8]| {
        text.get(..signature.len()).is_some_and(|start| start.eq_ignore_ascii_case(signature))
    };
    let is_binary = head.iter().any(|&byte| byte.is_ascii_control() && !byte.is_ascii_whitespace());
    // After 80 bytes of title, a binary STL counts its triangles and gives the first unit normal.
    let is_binary_stl = head.get(84..96).is_some_and(|normal| {
        let square: f32 =
            normal.as_chunks().0.iter().map(|bytes| f32::from_le_bytes(*bytes).powi(2)).sum();
        (square == 0.0 || (square - 1.0).abs() < 0.01) && head[80..84] != [0; 4] && head[83] < 8
    });
    not_iges(match SIGNATURES.iter().find(|(signature, _)| starts_with(signature)) {
        Some((_, what)) => what,
        None if text.is_empty() => "empty",
        None if head.starts_with(b"B") && head.get(72) == Some(&b'B') => BINARY_IGES,
        None if is_binary && is_binary_stl => "a binary STL mesh",
        None if is_binary => "binary data",
        None if head.len() < 80 => "a fragment of text, shorter than one 80-column line",
        None => "other text, since no line has S or G in column 73",
    })
}
