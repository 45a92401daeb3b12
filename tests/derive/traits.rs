//! The standard traits of the public types. A private field can take `Send` or `Sync` away unseen.

use std::fmt::Debug;
use std::io;

use iges::check::{Change, Finding, Report};
use iges::entities::Line;
use iges::*;

macro_rules! require_shareable {
    ($($type:ty),*) => {
        const _: () = {
            const fn shareable<T: Send + Sync + Unpin + Debug>() {}
            $(shareable::<$type>();)*
        };
    };
}

require_shareable! {
    Model, Graph, Iter<Line>, Header, Record, Entity, Ref<std::rc::Rc<Line>>, Shared<Line>, Selection,
    Error, Warning, Report, Finding, Change, ReadOptions, WriteOptions, Serializer, Deserializer,
    Reader<&[u8]>, Writer<Vec<u8>>
}

#[cfg(feature = "shape")]
require_shareable! {
    shape::Shape, shape::ShapeWithOptions, shape::Leaves, shape::BodyBuilder, shape::FaceBuilder,
    shape::Profile, shape::Import, shape::Picture, shape::ImportOptions, shape::DrawOptions
}

#[test]
fn an_error_is_one_pointer_and_converts_to_an_io_error() {
    assert_eq!(size_of::<Result<()>>(), size_of::<usize>());
    let missing = from_path::<Model>("no such file").unwrap_err();
    assert_eq!(io::Error::from(missing).kind(), io::ErrorKind::NotFound);
    let refused = from_str::<Model>("").unwrap_err();
    let converted = io::Error::from(refused.clone());
    assert_eq!(
        (converted.kind(), converted.to_string()),
        (io::ErrorKind::InvalidData, refused.to_string())
    );
}

#[test]
fn what_prints_parses_back() {
    use Unit::*;
    for unit in
        [Inch, Millimeter, Foot, Mile, Meter, Kilometer, Mil, Micrometer, Centimeter, Microinch]
    {
        assert_eq!(unit.to_string().parse::<Unit>().unwrap(), unit);
    }
    assert!(Other.to_string().parse::<Unit>().is_err());
    assert_eq!("D41".parse::<Ref<Line>>().unwrap().to_string(), "D41");
}
