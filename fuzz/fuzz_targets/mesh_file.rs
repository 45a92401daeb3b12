//! Whatever bytes are given as STL or OBJ, reading them ends without a panic, and so does writing
//! what was read.
#![no_main]

use std::io::sink;

use iges::shape::{ExportOptions, MeshImport, MeshOptions, Mode};
use iges::{Header, Unit};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    // Few mutations keep the count of binary STL right, so the input is also tried as its facets.
    let facets = input.as_chunks::<50>().0;
    let binary =
        [&[0; 80][..], &(facets.len() as u32).to_le_bytes(), facets.as_flattened()].concat();

    let imports =
        [MeshImport::from_stl(input), MeshImport::from_stl(&binary), MeshImport::from_obj(input)];
    for import in imports.into_iter().flatten() {
        assert!(import.notes.iter().all(|note| note.count() > 0));
        let _ = ExportOptions::new().mode(Mode::BRep).export(Header::default(), &import.shape);

        let Ok(mesh) = MeshOptions::new().max_triangles(10_000).mesh(&import.shape) else {
            continue;
        };
        let _ = mesh.write_glb(sink(), Unit::Millimeter);
        if let (Ok(stl), Ok(obj)) = (mesh.write_stl(sink()), mesh.write_obj(sink())) {
            assert_eq!(stl.triangles, obj.triangles);
        }
    }
});
