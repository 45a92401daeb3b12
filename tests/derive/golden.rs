//! One whole file, byte for byte.

use iges::{Color, Header, LineEnding, Model, Shared, Unit, WriteOptions};

use crate::support::*;

const GOLDEN: &str = include_str!("golden.igs");

derived! { IgesEntity:
    #[iges(entity = 402, form = 1)]
    struct Bay { members: Vec<Shared<Beam>>, #[iges(name)] name: String }
}

derived! { IgesModel:
    struct Frame {
        header: Header,
        #[iges(level = 3)] beams: Vec<Shared<Beam>>,
        bays: Vec<Bay>,
        outline: Path,
    }
}

fn frame() -> Frame {
    let post = Shared::new(beam("C1", Color::Red));
    let (start, end) = ([0.1, -1.0 / 3.0, 1e-7], [2f64.sqrt(), 6.02e23, -2500.0]);
    let brace = Beam { start, end, ..beam("Brace, 5Hlong; east", Color::rgb(255, 128, 0)) };
    Frame {
        header: dated("frame", Unit::Millimeter)
            .with_writer_version("1")
            .with_description("A frame"),
        beams: vec![post.clone(), Shared::new(brace)],
        bays: vec![Bay { members: vec![post], name: "Bay 1".into() }],
        outline: path(&[2.0]),
    }
}

#[test]
fn the_file_is_exact() {
    assert_eq!(write(&frame()), GOLDEN);
}

#[test]
fn it_is_read_back_without_a_warning() {
    assert_eq!(iges::ReadOptions::new().strict(true).from_str::<Frame>(GOLDEN).unwrap(), frame());
}

#[test]
fn a_rewrite_gives_the_same_bytes() {
    assert_eq!(write(&iges::from_str::<Frame>(GOLDEN).unwrap()), GOLDEN);
    assert_eq!(write(&iges::from_str::<Model>(GOLDEN).unwrap()), GOLDEN);
}

#[test]
fn options_change_the_text_but_not_the_value() {
    let crlf = WriteOptions::new().line_ending(LineEnding::CrLf).to_string(&frame()).unwrap();
    assert_eq!(crlf, GOLDEN.replace('\n', "\r\n"));
    let slashed = WriteOptions::new().delimiters('/', '#').to_string(&frame()).unwrap();
    assert_eq!(records(&slashed).last().unwrap(), "102/1/15#");
    let compressed = WriteOptions::new().compressed(true).to_string(&frame()).unwrap();
    for text in [slashed, compressed] {
        assert_eq!(iges::from_str::<Frame>(&text).unwrap().beams, frame().beams);
    }
}
