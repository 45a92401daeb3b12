//! Whatever a file holds, the work that is done on its geometry ends without a panic.
#![no_main]

use iges::shape::{ExportOptions, ImportOptions, Mode};
use iges::{Header, ReadOptions, Unit};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some(mut model) = iges_fuzz::model(input, ReadOptions::new()) else { return };
    if let Ok(import) = ImportOptions::new().import(&model) {
        let (measures, bounds) = (import.shape.measure(), import.shape.bounds());
        assert!(bounds.is_some() || measures.faces + measures.curves + measures.points == 0);
        for options in [ExportOptions::new().mode(Mode::Faces), ExportOptions::new().analytic(true)]
        {
            let _ = options.export(Header::default(), &import.shape);
        }
    }
    let _ = iges::check(&model);
    iges::check::fix(&mut model);
    let last = model.entries().next_back().map(|(id, _)| id);
    let _ = model.extract(last).and_then(|part| model.merge(&part));
    let _ = model.convert_unit(Unit::Foot);
    let _ = model.remove(last).and_then(|_| model.compact());
});
