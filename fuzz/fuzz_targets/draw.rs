//! Whatever a file holds, drawing it ends without a panic, in an error or in a whole picture.
#![no_main]

use iges::ReadOptions;
use iges::shape::{DrawOptions, SewOptions};

const WIDTH: u32 = 40;
/// The page is tall enough to be shaded in two bands.
const HEIGHT: u32 = 60;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some(model) = iges_fuzz::model(input, ReadOptions::new()) else { return };

    // Without a view, the wireframe is of the file's drawings, if it has any.
    let page = DrawOptions::new().size(WIDTH, HEIGHT);
    let oblique = page.clone().view_from([-1.0, 2.0, 0.5]).sew(SewOptions::new());

    for options in [page, oblique] {
        if let Ok(picture) = options.draw(&model) {
            assert!(picture.svg.ends_with("</svg>\n"));

            // Only a text may spell what is not a number.
            let mut paths = picture.svg.lines().filter(|line| line.starts_with("<path"));
            assert!(paths.all(|path| !path.contains("NaN") && !path.contains("inf")));
        }
        if let Ok(picture) = options.draw_shaded(&model) {
            assert_eq!(picture.rgb.len() as u32, 3 * WIDTH * HEIGHT);
        }
    }
});
