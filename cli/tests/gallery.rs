//! The README's picture of the gallery. To make it anew:
//!
//! `IGES_REDRAW=1 cargo test --workspace --test gallery`

#[allow(dead_code)]
#[path = "../../examples/gallery.rs"]
mod example;

use std::collections::HashMap;
use std::fs::File;
use std::io::BufReader;

use iges::shape::DrawOptions;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/gallery.png");

/// The parts, row by row, each with the direction that shows it best.
const TILES: [[(&str, [f64; 3]); 4]; 3] = [
    [("blade", [-1.0, 0.9, 1.5]), ("elbow", ISO), ("spring", LOW), ("hull", ISO)],
    [("board", ISO), ("wing", [-1.0, -0.7, 0.8]), ("lens", ISO), ("plate", ISO)],
    [("assembly", ISO), ("torus", ISO), ("cone", LOW), ("sphere", ISO)],
];
const ISO: [f64; 3] = [1.0, -1.0, 1.0];
const LOW: [f64; 3] = [1.0, -1.0, 0.5];

const TILE_WIDTH: u32 = 220;
const TILE_HEIGHT: u32 = 165;

/// The red, green and blue bytes of the whole picture.
fn draw_tiles() -> Vec<u8> {
    let parts = [example::gallery().unwrap(), example::from_points().unwrap()];
    let parts: HashMap<_, _> = parts.into_iter().flatten().collect();
    let options = DrawOptions::new().size(TILE_WIDTH, TILE_HEIGHT);
    let line_length = 3 * TILE_WIDTH as usize;

    let mut rgb = Vec::new();
    for row in TILES {
        let tiles = row.map(|(name, direction)| {
            options.clone().view_from(direction).draw_shape_shaded(&parts[name]).unwrap()
        });
        for y in 0..TILE_HEIGHT as usize {
            rgb.extend(tiles.iter().flat_map(|tile| &tile.rgb[y * line_length..][..line_length]));
        }
    }
    rgb
}

fn save(rgb: &[u8]) {
    let width = TILE_WIDTH * TILES[0].len() as u32;
    let height = TILE_HEIGHT * TILES.len() as u32;
    let mut encoder = png::Encoder::new(File::create(PATH).unwrap(), width, height);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::High);

    // The last bit of a byte does not show, and it compresses badly.
    let rounded: Vec<u8> = rgb.iter().map(|byte| byte | 1).collect();
    encoder.write_header().unwrap().write_image_data(&rounded).unwrap();
}

fn load() -> Vec<u8> {
    let decoder = png::Decoder::new(BufReader::new(File::open(PATH).unwrap()));
    let mut reader = decoder.read_info().unwrap();
    let mut rgb = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut rgb).unwrap();
    rgb
}

#[test]
fn the_picture_in_the_readme_is_current() {
    let drawn = draw_tiles();
    if std::env::var_os("IGES_REDRAW").is_some() {
        save(&drawn);
    }

    // Another mesh may move a line by a fraction of a pixel, which nobody would see.
    let saved = load();
    assert_eq!(saved.len(), drawn.len());
    let changed = saved.iter().zip(&drawn).filter(|&(old, new)| old.abs_diff(*new) > 64).count();
    assert!(changed < drawn.len() / 2000, "{changed} bytes differ; IGES_REDRAW=1 saves them");
}
