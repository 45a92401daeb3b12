//! Seeded property tests.

use iges::{Color, Header, Model, ReadOptions, Unit};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::*;

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Even bit patterns reach every exponent, and the rest are what people type.
fn real() -> impl Strategy<Value = f64> {
    prop_oneof![
        any::<u64>().prop_map(f64::from_bits).prop_filter("finite", |real| real.is_finite()),
        (any::<i32>(), -20..20).prop_map(|(digits, power)| f64::from(digits) * 10_f64.powi(power)),
    ]
}

fn text() -> impl Strategy<Value = String> {
    let pieces = prop::sample::select(vec![",", ";", "5H", "1H,", " ", "a", "12", "H", "é", "@"]);
    vec(pieces, 0..60).prop_map(|pieces| pieces.concat())
}

/// The fields of the one record, split by the standard's rules. Panics at a bad line break.
fn fields(file: &str) -> Vec<String> {
    assert!(file.lines().all(|line| line.len() == 80), "{file}");
    let data: String = section(file, b'P').map(|line| &line[..64]).collect();
    let (mut fields, mut at) = (Vec::new(), 0);
    loop {
        at += data[at..].len() - data[at..].trim_start().len();
        let stop = at + data[at..].find([',', ';', 'H']).unwrap();
        assert_eq!(at / 64, stop / 64, "a number or a count is split in\n{file}");
        let (start, end) = match &data[stop..=stop] {
            "H" => (stop + 1, stop + 1 + data[at..stop].parse::<usize>().unwrap()),
            _ => (at, stop),
        };
        fields.push(data[start..end].to_owned());
        at = end + 1;
        match &data[end..at] {
            ";" => return fields,
            delimiter => assert_eq!(delimiter, ",", "{file}"),
        }
    }
}

fn assert_is_iges_real(field: &str) {
    let (digits, exponent) = field.split_once('E').unwrap_or((field, "0"));
    let (whole, fraction) = digits.trim_start_matches('-').split_once('.').expect(field);
    assert!(whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit()), "{field}");
    assert!(exponent.parse::<i16>().is_ok(), "{field}");
}

fn assert_keeps_bits(reals: Vec<f64>) {
    let bits = |reals: &[f64]| reals.iter().map(|real| real.to_bits()).collect::<Vec<u64>>();
    let (expected, file) = (bits(&reals), write(&Holder { value: reals }));
    let fields = &fields(&file)[2..];
    fields.iter().for_each(|field| assert_is_iges_real(field));
    let parsed: Vec<f64> = fields.iter().map(|field| field.parse().unwrap()).collect();
    assert_eq!(bits(&parsed), expected);
    assert_eq!(bits(&iges::from_str::<Holder<Vec<f64>>>(&file).unwrap().value), expected);
}

#[test]
fn reals_at_every_boundary_keep_their_bits() {
    let powers_of_ten = (-323..=308).map(|power| format!("1e{power}").parse().unwrap());
    let powers_of_two = (0..2047).map(|exponent| f64::from_bits(exponent << 52));
    let around = |real: f64| [real.next_down(), real, real.next_up(), -real];
    assert_keeps_bits(
        powers_of_ten.chain(powers_of_two).flat_map(around).chain([f64::MAX]).collect(),
    );
}

derived! { IgesEntity:
    #[iges(entity = 5001, forms = 0..=1)]
    struct Assembly {
        #[iges(index = 3, len = n)] members: Vec<Beam>,
        #[iges(index = 1, count(n = members.len()))] notes: Vec<String>,
        #[iges(index = 2)] origin: Option<[f64; 3]>,
        #[iges(form)] is_welded: bool,
        #[iges(level)] level: u16,
        #[iges(name)] name: String,
    }
}

derived! { IgesModel:
    struct Site { header: Header, beams: Vec<Beam>, assemblies: Vec<Assembly>, paths: Vec<Path> }
}

fn any_beam() -> impl Strategy<Value = Beam> {
    let paint = prop_oneof![
        prop::sample::select(vec![Color::Unspecified, Color::Red, Color::White]),
        (0..3_u8, any::<u8>()).prop_map(|(red, blue)| Color::rgb(red, 0, blue & 0x81)),
    ];
    ([real(), real(), real()], text(), paint).prop_map(|(end, mark, paint)| Beam {
        start: [0.0; 3],
        end,
        mark,
        paint,
    })
}

fn assembly() -> impl Strategy<Value = Assembly> {
    let origin = prop::option::of([real(), real(), real()]);
    (vec(any_beam(), 0..4), vec(text(), 0..3), origin, any::<(bool, u16)>(), text()).prop_map(
        |(members, notes, origin, (is_welded, level), name)| Assembly {
            members,
            notes,
            origin,
            is_welded,
            level,
            name,
        },
    )
}

fn site() -> impl Strategy<Value = Site> {
    let paths = vec(vec(real(), 1..4).prop_map(|lengths| path(&lengths)), 0..3);
    (text(), vec(any_beam(), 0..4), vec(assembly(), 0..3), paths).prop_map(
        |(author, beams, assemblies, paths)| Site {
            header: dated("site", Unit::Meter).with_author(author),
            beams,
            assemblies,
            paths,
        },
    )
}

proptest! {
    #![proptest_config(config(64))]

    #[test]
    fn an_f64_keeps_its_bits(reals in vec(real(), 200)) {
        assert_keeps_bits(reals);
    }

    #[test]
    fn an_f32_keeps_its_bits(bits in vec(any::<u32>(), 200)) {
        let value: Vec<f32> = bits.into_iter().map(f32::from_bits).filter(|real| real.is_finite()).collect();
        let file = write(&Holder { value: value.clone() });
        fields(&file)[2..].iter().for_each(|field| assert_is_iges_real(field));
        let back: Holder<Vec<f32>> = iges::from_str(&file).unwrap();
        prop_assert!(back.value.iter().map(|real| real.to_bits()).eq(value.iter().map(|real| real.to_bits())));
    }

    #[test]
    fn text_stays_text_at_every_offset(text in text(), number in any::<i64>()) {
        for offset in 0..64 {
            // Each `None` is one delimiter, which moves the text one column on.
            let holder = Holder { value: (vec![None::<u8>; offset + 10], text.clone(), number) };
            let file = write(&holder);
            prop_assert_eq!(&fields(&file)[offset + 12..], [text.clone(), number.to_string()]);
            prop_assert_eq!(Some(holder), iges::from_str(&file).ok());
        }
    }

    #[test]
    fn a_typed_model_is_read_back(site in site()) {
        let file = iges::to_vec(&site).unwrap();
        prop_assert!(file.chunks(81).all(|line| line.iter().position(|&byte| byte == b'\n') == Some(80)));
        let model: Model = ReadOptions::new().from_slice(&file).unwrap();
        prop_assert_eq!(&iges::to_vec(&model).unwrap(), &file);
        prop_assert_eq!(iges::from_model::<Site>(&model).unwrap(), site);
    }

    #[test]
    fn set_leaves_what_add_would_have_written(versions in vec(assembly(), 2..5)) {
        // A Null entity keeps a number, and a color may be wanted again.
        let live = |model: &Model| model.entries().filter(|(_, entry)| ![0, 314].contains(&entry.entity_type())).count();
        let mut model = Model::default();
        let id = model.add(&versions[0]).unwrap();
        for version in &versions[1..] {
            model.set(id, version).unwrap();
            prop_assert_eq!(&model.get(id).unwrap(), version);
            prop_assert_eq!(live(&model), live(&iges::to_model(version).unwrap()));
        }
    }
}
