//! Recognizes an input that is not text IGES, so that the error can say what to do about it.

use crate::error::{Error, ErrorKind, Result};
use crate::text::columns::{LETTER_OFFSET, LINE_WIDTH};

/// The first bytes of archives, and what to say of each. An archive may hold IGES lines
/// uncompressed, so it must be refused before the search for a first line finds them.
const CONTAINERS: [(&[u8], &str); 3] = [
    (b"PK\x03\x04", "a zip archive; unpack it first"),
    (b"PK\x05\x06", "a zip archive; unpack it first"),
    (b"\x1f\x8b", "gzip data; decompress it first"),
];

/// The first bytes of other formats, in either case, and what to say of each.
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

fn not_iges(description: &str) -> Error {
    let message = format!("this is not a text IGES file: it appears to be {description}");
    Error::new(ErrorKind::NotIges, message)
}

/// Fails if the input that starts with `head` is an archive.
pub(super) fn refuse_container(head: &[u8]) -> Result<()> {
    // A Start line may hold any text, even a signature.
    if head.get(LETTER_OFFSET..LINE_WIDTH) == Some(b"S      1") {
        return Ok(());
    }
    for (signature, description) in CONTAINERS {
        if head.starts_with(signature) {
            return Err(not_iges(description));
        }
    }
    Ok(())
}

/// The error for an input that starts with `head`, and in which no IGES line was found.
pub(super) fn identify(head: &[u8]) -> Error {
    not_iges(describe(head))
}

fn describe(head: &[u8]) -> &'static str {
    let text = head.trim_ascii_start();
    for (signature, description) in SIGNATURES {
        if text.get(..signature.len()).is_some_and(|start| start.eq_ignore_ascii_case(signature)) {
            return description;
        }
    }

    let is_binary = head.iter().any(|&byte| byte.is_ascii_control() && !byte.is_ascii_whitespace());
    if text.is_empty() {
        "empty"
    } else if head.starts_with(b"B") && head.get(LETTER_OFFSET) == Some(&b'B') {
        BINARY_IGES
    } else if is_binary && looks_like_binary_stl(head) {
        "a binary STL mesh"
    } else if is_binary {
        "binary data"
    } else if head.len() < LINE_WIDTH {
        "a fragment of text, shorter than one 80-column line"
    } else {
        "other text, since no line has S or G in column 73"
    }
}

/// A binary STL file has no signature. It has a title, a count of triangles, and then the normal of
/// the first triangle, which is a unit vector or zero.
fn looks_like_binary_stl(head: &[u8]) -> bool {
    const TITLE_BYTES: usize = 80;
    const NORMAL_BYTES: usize = 3 * size_of::<f32>();
    /// This many triangles would take over 6 GB. Four bytes of text read as a larger count.
    const MAX_TRIANGLES: u32 = 1 << 27;
    /// How far the squared length of a normal may be from 1. It must allow for normals that were
    /// rounded to a few digits, and be small enough that random bytes rarely pass.
    const NORMAL_TOLERANCE: f32 = 0.01;

    let Some(body) = head.get(TITLE_BYTES..) else { return false };
    let Some((count, rest)) = body.split_first_chunk() else { return false };
    let Some(normal) = rest.get(..NORMAL_BYTES) else { return false };

    let (components, _) = normal.as_chunks();
    let length_squared: f32 =
        components.iter().map(|&bytes| f32::from_le_bytes(bytes).powi(2)).sum();
    let is_normal = length_squared == 0.0 || (length_squared - 1.0).abs() < NORMAL_TOLERANCE;
    is_normal && (1..MAX_TRIANGLES).contains(&u32::from_le_bytes(*count))
}
