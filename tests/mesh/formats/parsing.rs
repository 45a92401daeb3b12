//! The spellings of STL and OBJ that are read, and those that are refused.

use iges::shape::{MeshImport, MeshNoteKind};

use super::support::*;

/// A box of 1 by 2 by 3.
const OBJ: &str = "v 0 0 0\nv 1 0 0\nv 0 2 0\nv 1 2 0\nv 0 0 3\nv 1 0 3\nv 0 2 3\nv 1 2 3\n\
                   f 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6\n";

fn triangles() -> Vec<Triangle> {
    box_triangles([0.0; 3], [1.0, 2.0, 3.0])
}

#[track_caller]
fn assert_is_box(import: iges::Result<MeshImport>) {
    let import = import.unwrap();
    let measures = import.shape.measure();
    assert_eq!((measures.solids, measures.faces), (1, 6));
    assert_near(measures.volume, 6.0, 1e-9);
    assert_eq!(import.notes, []);
}

#[track_caller]
fn assert_refused(import: iges::Result<MeshImport>, words: &str) {
    let message = import.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

/// The text as other systems and editors save it.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    vec![
        text.into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace(' ', " \t").replace('\n', " \n\n  ").into(),
        text.to_uppercase().into(),
        text.trim_end().into(),
        format!("{text}\x1a\0\0").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.into(),
    ]
}

#[test]
fn text_stl_is_read_in_any_spelling() {
    let text = text_stl("a box", &triangles());
    for bytes in encodings(&text) {
        assert_is_box(MeshImport::from_stl(&bytes));
    }
    assert_is_box(MeshImport::from_stl(
        text.replace("normal 0 0", "normal nan -1.#IND").as_bytes(),
    ));
}

#[test]
fn binary_stl_may_start_with_solid_and_end_with_padding() {
    assert_is_box(MeshImport::from_stl(&binary_stl("solid box", &triangles())));
    assert_is_box(MeshImport::from_stl(&[binary_stl("", &triangles()), b"\r\n".into()].concat()));
}

#[test]
fn stl_that_is_cut_off_anywhere_is_refused() {
    let text = text_stl("", &triangles());
    for bytes in [&binary_stl("solid box", &triangles()), text.trim_end().as_bytes()] {
        for length in 0..bytes.len() {
            assert!(MeshImport::from_stl(&bytes[..length]).is_err(), "{length}");
        }
    }

    let binary = binary_stl("solid box", &triangles());
    assert_refused(
        MeshImport::from_stl(&binary[..300]),
        "12 triangles, but it ends at byte 300, after 4",
    );
    let lines: Vec<&str> = text.lines().take(12).collect();
    assert_refused(
        MeshImport::from_stl(lines.join("\n").as_bytes()),
        "line 12: the file is cut off",
    );
}

#[test]
fn stl_that_lies_is_refused() {
    let changed = |at: usize, word: [u8; 4]| {
        let mut bytes = binary_stl("box", &triangles());
        bytes[at..at + 4].copy_from_slice(&word);
        MeshImport::from_stl(&bytes)
    };
    assert_refused(changed(80, u32::MAX.to_le_bytes()), "4294967295 triangles");
    assert_refused(changed(80, 11_u32.to_le_bytes()), "goes on to byte 684");
    assert_refused(changed(84 + 100 + 16, f32::NAN.to_le_bytes()), "triangle 3: a coordinate");
    assert_refused(MeshImport::from_stl(&binary_stl("box", &[])), "no polygon");

    for number in ["nan", "1e39", "1,5", "x"] {
        let text =
            text_stl("", &triangles()).replacen("vertex 0e0", &format!("vertex {number}"), 1);
        assert_refused(MeshImport::from_stl(text.as_bytes()), "line 4: expected a");
    }
}

#[test]
fn obj_is_read_in_any_spelling() {
    for bytes in encodings(OBJ) {
        assert_is_box(MeshImport::from_obj(&bytes));
    }
    for face in
        ["f 2/1 4/1/1 8//1 6", "f -7 -5 -1 -3", "f 2 4 \\\r\n 8 6", "s 1 # \\\nf 2 4 8 6 # 7"]
    {
        assert_is_box(MeshImport::from_obj(OBJ.replace("f 2 4 8 6", face).as_bytes()));
    }

    let (vertices, faces) = OBJ.split_at(OBJ.find('f').unwrap());
    assert_is_box(MeshImport::from_obj([faces, vertices].concat().as_bytes()));
}

#[test]
fn malformed_obj_is_refused_with_its_line() {
    for line in
        ["f 1 2 9", "f 1 2 0", "f 1 2 -9", "f 1 2", "f 1 2 x", "l 1 99", "v 1 2", "v 1 2 inf"]
    {
        assert_refused(MeshImport::from_obj(format!("{OBJ}{line}\n").as_bytes()), "line 15: ");
    }
    assert_refused(MeshImport::from_obj(b"hello"), "not Wavefront OBJ");
    assert_refused(MeshImport::from_obj(&binary_stl("", &triangles())), "binary data");
}

#[test]
fn obj_keeps_its_names_lines_and_points_and_tells_what_it_leaves_out() {
    let faces = OBJ.replace("f 1 2 6", "g sides\nusemtl red\nf 1 2 6");
    let text = format!("o my box\n{faces}g wire\nl 1 2 4\np 5 6\ncurv 0 1 1 2\nsurf 0 1\n");
    let import = MeshImport::from_obj(text.as_bytes()).unwrap();

    let names: Vec<_> =
        import.shape.leaves().map(|it| it.attributes().name.clone().unwrap()).collect();
    assert_eq!(names, ["my box", "wire", "wire", "wire"]);
    let measures = import.shape.measure();
    assert_eq!((measures.solids, measures.curves, measures.points), (1, 1, 2));

    let notes: Vec<_> = import.notes.iter().map(|note| (note.kind(), note.count())).collect();
    assert_eq!(notes, [(MeshNoteKind::Appearance, 1), (MeshNoteKind::Unsupported, 2)]);
    assert!(import.notes[1].to_string().contains("line 21"));
}

#[test]
fn short_decimals_in_obj_stay_exact() {
    let import = MeshImport::from_obj(
        OBJ.replace(" 3\nv", " 25.4\nv").replace("2 3\nf", "2 25.4\nf").as_bytes(),
    );
    assert_near(import.unwrap().shape.measure().volume, 50.8, 1e-12);
}
