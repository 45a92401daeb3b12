//! What was read can be written, reads back the same, and is then written as the same bytes.
#![no_main]

use iges::{Date, Header, Model, ReadOptions, WriteOptions};

/// The writer wraps a Start line that is too long.
fn unwrapped(header: &Header) -> Header {
    let mut description = header.description();
    description.retain(|c| c.is_ascii_graphic());
    header.clone().with_description(&description)
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some(mut model) = iges_fuzz::model(input, ReadOptions::new()) else { return };
    // The writer stamps a header that has no date.
    let date = Date::new(2024, 1, 2, 3, 4, 5).unwrap();
    model.set_header(model.header().clone().with_date(date));
    for compressed in [false, true] {
        let options = WriteOptions::new().compressed(compressed);
        let written = match options.to_vec(&model) {
            Err(error) if error.message().contains("cannot hold the label") => continue,
            written => written.unwrap(),
        };
        let mut back: Model = iges::from_slice(&written).unwrap();
        let again = options.to_vec(&back).unwrap();
        assert!(again == written, "{}\n{}", written.escape_ascii(), again.escape_ascii());
        assert_eq!(unwrapped(back.header()), unwrapped(model.header()));
        back.set_header(model.header().clone());
        assert_eq!(back, model);
    }
});
