//! Whatever faces a file holds, sewing them ends without a panic, and so does the work on the
//! result.
#![no_main]

use iges::shape::{ExportOptions, ImportOptions, Mode, SewOptions};
use iges::{Header, ReadOptions};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some(model) = iges_fuzz::model(input, ReadOptions::new()) else { return };
    let Ok(import) = ImportOptions::new().import(&model) else { return };
    let before = import.shape.measure();

    // The seeds are a few units across, so the second tolerance is about as large as the model.
    for options in [SewOptions::new(), SewOptions::new().tolerance(1.0)] {
        let Ok(sewing) = options.sew(&import.shape) else { continue };

        let after = sewing.shape.measure();
        assert_eq!([after.curves, after.points], [before.curves, before.points]);
        assert!(after.solids >= before.solids);
        assert!(after.faces == before.faces || !sewing.removed_faces.is_empty());
        assert!(sewing.open_edges.iter().all(|edge| !edge.to_string().is_empty()));

        for options in [ExportOptions::new().mode(Mode::Faces), ExportOptions::new().analytic(true)]
        {
            let _ = options.export(Header::default(), &sewing.shape);
        }
    }
});
