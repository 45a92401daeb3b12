//! The Start and Global sections.

use iges::{Date, DraftingStandard, Header, Unit, Version};

use crate::support::*;

fn globals(text: &str) -> String {
    section(text, b'G').map(|line| line[..72].trim_end()).collect()
}

#[test]
fn all_26_globals() {
    let header = dated("gear", Unit::Centimeter)
        .with_description("First line\nSecond line")
        .with_file_name("g.iges")
        .with_system("cad")
        .with_writer_version("7")
        .with_receiver_product("cog")
        .with_scale(0.5)
        .with_line_weights(8)
        .with_max_line_width(0.2)
        .with_resolution(1e-9)
        .with_max_coordinate(250.0)
        .with_author("a,b")
        .with_organization("c;d")
        .with_drafting_standard(DraftingStandard::Din)
        .with_model_date(Date::new(1999, 12, 31, 23, 59, 58).unwrap())
        .with_protocol("none");
    let text = round_trip(&header, &[]);
    assert_eq!(
        globals(&text),
        "1H,,1H;,4Hgear,6Hg.iges,3Hcad,1H7,32,38,6,308,15,3Hcog,0.5,10,2HCM,8,0.2,\
         15H20240102.030405,1.E-9,250.,3Ha,b,3Hc;d,11,6,15H19991231.235958,4Hnone;"
    );
    let start: Vec<&str> = section(&text, b'S').map(|line| line[..72].trim_end()).collect();
    assert_eq!(start, ["First line", "Second line"]);

    let back: Header = iges::from_str(&text).unwrap();
    assert_eq!((back.author(), back.scale(), back.version()), ("a,b", 0.5, Version::V5_3));
    assert_eq!(back.model_date().unwrap().ymd(), (1999, 12, 31));
}

#[test]
fn all_11_units() {
    let named = [
        (Unit::Inch, "1,2HIN"),
        (Unit::Millimeter, "2,2HMM"),
        (Unit::Foot, "4,2HFT"),
        (Unit::Mile, "5,2HMI"),
        (Unit::Meter, "6,1HM"),
        (Unit::Kilometer, "7,2HKM"),
        (Unit::Mil, "8,3HMIL"),
        (Unit::Micrometer, "9,2HUM"),
        (Unit::Centimeter, "10,2HCM"),
        (Unit::Microinch, "11,3HUIN"),
    ];
    let other = (dated("u", Unit::Meter).with_unit_name("NM"), Unit::Other, "3,2HNM");
    let cases = named.map(|(unit, fields)| (dated("u", unit), unit, fields));
    for (header, unit, fields) in cases.into_iter().chain([other]) {
        let text = round_trip(&header, &[]);
        assert!(globals(&text).contains(&format!(",1Hu,1.,{fields},")), "{text}");
        assert_eq!(iges::from_str::<Header>(&text).unwrap().unit(), unit);
    }
}

#[test]
fn a_header_without_a_date_is_stamped() {
    let header = Header::new("u", Unit::Meter);
    assert_eq!(header.date(), None);
    assert!(iges::from_str::<Header>(&write(&header)).unwrap().date().is_some());
}

#[test]
fn a_header_that_cannot_be_written_names_its_field() {
    assert_eq!(
        refusal(&Header::new("u", Unit::Other)),
        "field header.unit: the unit is `Unit::Other`, but has no name; use `Header::with_unit_name`"
    );
    assert_eq!(
        refusal(&Header::default().with_resolution(f64::NAN)),
        "field header.resolution: IGES has no way to write NaN; a real must be finite"
    );
    assert_eq!(
        refusal(&Header::default().with_author("a\tb")),
        "field header.author: IGES text cannot hold the control character '\\t'; remove it from \"a\\tb\""
    );
}
