//! Whatever faces a file holds, sewing and meshing them ends without a panic, and the mesh of a valid
//! solid is watertight.
#![no_main]

use std::collections::HashMap;

use iges::ReadOptions;
use iges::shape::{Content, ImportOptions, Mesh, MeshOptions, SewOptions, Shape};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some(model) = iges_fuzz::model(input, ReadOptions::new()) else { return };
    let Ok(import) = ImportOptions::new().import(&model) else { return };
    let shape = SewOptions::new().sew(&import.shape).map_or(import.shape, |sewing| sewing.shape);

    // The seeds are a few units across, so the second deflection is larger than the model.
    let limited = MeshOptions::new().max_triangles(20_000);
    for options in [limited.clone(), limited.deflection(100.0).angle(3.0)] {
        let Ok(mesh) = options.mesh(&shape) else { continue };

        assert_eq!(mesh.indices().len(), mesh.triangle_count());
        assert!(mesh.triangle_count() <= 20_000);
        if mesh.skipped_faces().is_empty() && has_only_valid_solids(&shape) {
            assert_watertight(&mesh);
        }
        let _ = mesh.write_stl(std::io::sink());
    }
});

fn has_only_valid_solids(shape: &Shape) -> bool {
    shape.leaves().all(|leaf| match leaf.content() {
        Content::Body(body) => !body.solids().is_empty() && body.validate().is_ok(),
        _ => true,
    })
}

/// Each side of a triangle must be matched by one that runs the other way.
fn assert_watertight(mesh: &Mesh) {
    let mut balance: HashMap<[[u64; 3]; 2], i64> = HashMap::new();
    for triangle in mesh.indices() {
        let [a, b, c] = triangle.map(|corner| mesh.positions()[corner as usize].map(f64::to_bits));
        for [from, to] in [[a, b], [b, c], [c, a]] {
            *balance.entry([from, to]).or_default() += 1;
            *balance.entry([to, from]).or_default() -= 1;
        }
    }
    assert!(balance.values().all(|&count| count == 0));
}
