//! Inputs that are something else.

use iges::{ErrorKind, Model, ReadOptions};

use crate::support::*;

#[track_caller]
fn assert_is(bytes: impl AsRef<[u8]>, what: &str) {
    for options in [ReadOptions::new(), ReadOptions::new().recover(true)] {
        let error = options.from_slice::<Model>(bytes.as_ref()).unwrap_err();
        assert_eq!(
            error.to_string(),
            format!("this is not a text IGES file: it appears to be {what}")
        );
        assert_eq!(error.kind(), ErrorKind::NotIges);
    }
}

#[test]
fn empty() {
    for text in ["", " \r\n\n", "\u{feff}"] {
        assert_is(text, "empty");
    }
}

#[test]
fn step() {
    let step = "ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\nENDSEC;\nEND-ISO-10303-21;\n";
    let what = "a STEP file; export IGES from its source, or convert it";
    assert_is(step, what);
    assert_is(format!("\u{feff}{step}"), what);
}

#[test]
fn stl() {
    assert_is("solid part\n facet normal 0 0 1\n endfacet\nendsolid part\n", "an STL mesh");
    let mut binary = format!("{:80}\x01\0\0\0", "exported mesh").into_bytes();
    binary.extend([0.0, 0.6, 0.8, 1.0, 2.0, 3.0].into_iter().flat_map(f32::to_le_bytes));
    binary.resize(134, 0);
    assert_is(binary, "a binary STL mesh");
}

#[test]
fn zip_even_if_it_stores_iges_as_it_is() {
    let head = format!("PK\x03\x04\x0a{}bracket.igs", "\0".repeat(25));
    assert_is(&head, "a zip archive; unpack it first");
    assert_is(format!("{head}{CLEAN}PK\x01\x02"), "a zip archive; unpack it first");
}

#[test]
fn gzip() {
    assert_is(
        b"\x1f\x8b\x08\0\0\0\0\0\0\x03\x03\0\0\0\0\0\0\0\0\0",
        "gzip data; decompress it first",
    );
}

#[test]
fn a_start_line_may_begin_like_an_archive() {
    let model = read([b"\x1f\x8b", &CLEAN.as_bytes()[2..]].concat());
    assert_eq!(survivors(&model), [1, 3, 5, 7, 9]);
}

#[test]
fn git_lfs_pointer() {
    assert_is(
        format!("version https://git-lfs.github.com/spec/v1\noid sha256:{:064}\nsize 1620\n", 0),
        "a Git LFS pointer; run `git lfs pull` to fetch the real file",
    );
}

#[test]
fn html() {
    for page in ["\n\n<!DOCTYPE html>\n<html lang=\"en\">", "<HTML><BODY>404</BODY></HTML>"] {
        assert_is(page, "an HTML page; download the raw file instead");
    }
}

#[test]
fn binary_iges() {
    let flag = format!("{:\0<72}B      1S\0\0\0\0", "B\0\0\0\x4b\x10\x20\x08\x17\x0b\x34");
    assert_is(flag, "binary IGES, which the standard has withdrawn; export it again as text");
}

#[test]
fn anything_else() {
    assert_is("<?xml version=\"1.0\"?>", "an XML document");
    assert_is("{\"header\": {}}", "JSON");
    assert_is("%PDF-1.7", "a PDF document");
    assert_is("x,y,z\n".repeat(9000), "other text, since no line has S or G in column 73");
    assert_is([0; 4096], "binary data");
    assert_is("404: Not Found", "a fragment of text, shorter than one 80-column line");
}

#[test]
fn an_endless_input_is_refused() {
    for byte in [0, b'x', b'\n'] {
        let options = ReadOptions::new().max_input_bytes(1 << 16);
        let error = options.from_reader::<Model>(std::io::repeat(byte)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
    }
}
