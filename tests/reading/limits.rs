//! Hostile files end in a result or a clear error.

use iges::WarningKind::*;
use iges::entities::{CompositeCurve, NurbsCurve, NurbsSurface, Transform};
use iges::{Error, ErrorKind, IgesEntity, IgesModel, Model, ReadOptions, Shared};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::support::*;

#[derive(Debug, Deserialize, IgesEntity)]
#[iges(entity = 102)]
struct Chain {
    links: Vec<Chain>,
}

#[derive(Debug, Deserialize, IgesEntity)]
#[iges(entity = 102)]
struct SharedChain {
    links: Vec<Shared<SharedChain>>,
}

#[derive(Debug, Deserialize, IgesEntity)]
#[iges(entity = 124)]
struct Matrix {
    _rows: [[f64; 4]; 3],
    #[iges(transform)]
    _then: Option<Box<Matrix>>,
}

#[derive(Debug, Deserialize, IgesEntity)]
#[iges(entity = 408)]
struct Instance {
    part: Part,
}

#[derive(Debug, Deserialize, IgesEntity)]
#[iges(entity = 308)]
struct Part {
    _depth: u32,
    _name: String,
    members: Vec<Instance>,
}

#[derive(Debug, Deserialize, IgesEntity)]
#[iges(entity = 408)]
struct SharedInstance {
    part: Shared<SharedPart>,
}

#[derive(Debug, Deserialize, IgesEntity)]
#[iges(entity = 308)]
struct SharedPart {
    depth: u32,
    _name: String,
    members: Vec<SharedInstance>,
}

#[track_caller]
fn failure<T: IgesModel + DeserializeOwned>(options: ReadOptions, bytes: &[u8]) -> Error {
    options.from_slice::<T>(bytes).err().expect("the read must fail")
}

/// Composite curves, each of which holds the one before.
fn nested(depth: usize) -> Vec<u8> {
    let link = |at: usize| if at == 0 { "102,0;".into() } else { format!("102,1,{};", 2 * at - 1) };
    file(&(0..depth).map(link).map(entry).collect::<Vec<_>>())
}

/// Subfigures that each use the one before twice, and one instance of the last.
fn doubling(levels: usize) -> Vec<u8> {
    let mut entries = vec![entry("308,0,1Ha,0;")];
    for level in 1..=levels {
        let last = 2 * entries.len() - 1;
        entries.extend(vec![entry(format!("408,{last},0.,0.,0.,1.;")); 2]);
        entries.push(entry(format!("308,{level},1Ha,2,{},{};", last + 2, last + 4)));
    }
    entries.push(entry(format!("408,{},0.,0.,0.,1.;", 2 * entries.len() - 1)));
    file(&entries)
}

#[test]
fn a_count_of_two_billion() {
    let records =
        ["102,2000000000,1;", "126,2000000000,3,0,0,1,0,0.;", "128,2000000000,2000000000,1,1;"];
    let model = read(file(&records.map(entry)));
    assert_eq!(
        model.get(id::<CompositeCurve>(1)).unwrap_err().to_string(),
        "line 10, entity D1 (102 Composite Curve), parameter 1 (segments): the list should have 2000000000 items, but the record ends after 1 more parameters"
    );
    for error in [
        model.get(id::<Chain>(1)).unwrap_err(),
        model.get(id::<NurbsCurve>(3)).unwrap_err(),
        model.get(id::<NurbsSurface>(5)).unwrap_err(),
    ] {
        assert!(error.message().starts_with("the list should have 200000000"), "{error}");
    }
}

#[test]
fn a_hollerith_count_of_four_billion() {
    recovered_from(
        file(&[name_entry("406,1,4000000000Hname,0,0;")]),
        "line 6, entity D1 (406 Name), parameter 2: the string \"name,0,0;\" has the Hollerith count 4000000000, which runs past the end of the record",
    );
    for count in ["4000000000", "18446744073709551615", &"9".repeat(40)] {
        let last = file(&[name_entry(format!("406,1,{count}Hname;"))]);
        assert_eq!(record(&read_warned(last, &[(HollerithCount, 6)]), 1).params[1], text("name"));
    }
}

#[test]
fn a_global_section_of_wrong_counts_without_end() {
    let global = replaced(GLOBAL, "0,,;", &format!("0,,,{};", "9999999Ha,".repeat(100_000)));
    let model = read(file_with(global, &[entry("116,1.,2.,3.;")]));
    assert_eq!(model.header().author(), "Ada");
    assert!(model.warnings().iter().any(|warning| warning.kind() == GlobalExtra));
}

#[test]
fn a_macro_of_digits_without_end() {
    let digits = "7".repeat(500_000);
    let model = read(file(&[entry(format!("306,MACRO,621;LET A={digits};ENDM;"))]));
    assert_eq!(record(&model, 1).params.len(), 3);
}

#[test]
fn a_hundred_thousand_nested_composite_curves() {
    let model = read(nested(100_000));
    assert_eq!(model.iter::<CompositeCurve>().filter(Result::is_ok).count(), 100_000);
    let owned = iges::from_model::<Vec<Chain>>(&model).unwrap_err();
    for error in [owned, model.get(id::<SharedChain>(199_999)).unwrap_err()] {
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert_eq!(
            error.message(),
            "entities are nested more than 256 deep; use `Ref` fields, or raise `ReadOptions::max_depth`"
        );
    }
}

#[test]
fn the_depth_limit_is_exact_and_adjustable() {
    let depth = |options: ReadOptions, bytes: &[u8]| {
        let chain: Chain = options.from_slice(bytes)?;
        Ok(std::iter::successors(Some(&chain), |chain| chain.links.first()).count())
    };
    let kind = |error: Error| error.kind();
    assert_eq!(depth(ReadOptions::new(), &nested(256)).map_err(kind), Ok(256));
    assert_eq!(depth(ReadOptions::new(), &nested(257)).map_err(kind), Err(ErrorKind::Limit));
    assert_eq!(depth(ReadOptions::new().max_depth(257), &nested(257)).map_err(kind), Ok(257));
    assert_eq!(
        depth(ReadOptions::new().max_depth(3), &nested(4)).map_err(kind),
        Err(ErrorKind::Limit)
    );
}

#[test]
fn a_matrix_that_points_to_itself() {
    let bytes = file(&[Entry { matrix: 1, ..entry("124,1.,0.,0.,0.,0.,1.,0.,0.,0.,0.,1.,0.;") }]);
    assert_eq!(read(&bytes).get(id::<Transform>(1)).unwrap().transform, Some(id(1)));
    assert_eq!(
        failure::<Vec<Matrix>>(ReadOptions::new(), &bytes).message(),
        "the pointer to D1 closes a cycle: that entity would own itself"
    );
}

#[test]
fn a_longer_cycle_through_owned_or_shared_fields() {
    let model = read(file(&["102,1,3;", "102,1,5;", "102,1,1;"].map(entry)));
    for error in
        [model.get(id::<Chain>(1)).unwrap_err(), model.get(id::<SharedChain>(1)).unwrap_err()]
    {
        assert_eq!(error.entity().unwrap().number(), 5);
        assert_eq!(
            error.message(),
            "the pointer to D1 closes a cycle: that entity would own itself"
        );
    }
}

#[test]
fn shared_links_are_read_once() {
    let chain: SharedChain = iges::from_slice(&file(&["102,0;", "102,2,1,1;"].map(entry))).unwrap();
    assert!(Shared::ptr_eq(&chain.links[0], &chain.links[1]));
}

#[test]
fn sixty_levels_of_subfigures_that_each_use_the_last_twice() {
    let bytes = doubling(60);
    let error = failure::<Vec<Instance>>(ReadOptions::new(), &bytes);
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert_eq!(
        error.message(),
        "copying shared entities into owned fields would make more than 100 times the file's data; use `Shared` or `Ref` fields, or raise `ReadOptions::max_expansion`"
    );
    let top: SharedInstance = iges::from_slice(&bytes).unwrap();
    assert_eq!(top.part.depth, 60);
    assert!(Shared::ptr_eq(&top.part.members[0].part, &top.part.members[1].part));
}

#[test]
fn the_expansion_limit_is_adjustable() {
    fn leaves(instance: &Instance) -> usize {
        instance.part.members.iter().map(leaves).sum::<usize>().max(1)
    }
    let bytes = doubling(10);
    assert_eq!(leaves(&iges::from_slice(&bytes).unwrap()), 1024);
    let error = failure::<Instance>(ReadOptions::new().max_expansion(1), &bytes);
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn many_entries_that_claim_one_long_record() {
    const COUNT: usize = 20_000;
    let one = file(&[entry(format!("5001,{}1.;", "1.25000,".repeat(8 * COUNT)))]);
    let lines: Vec<&str> = std::str::from_utf8(&one).unwrap().lines().collect();
    let copies = (0..2 * COUNT).map(|at| format!("{}{:7}", &lines[3 + at % 2][..73], at + 1));
    let counts = format!("S      1G      2D{:7}P{:7}", 2 * COUNT, COUNT + 1);
    let text = [
        lines[..3].join("\n"),
        copies.collect::<Vec<_>>().join("\n"),
        lines[5..lines.len() - 1].join("\n"),
        format!("{counts:72}T      1\n"),
    ];
    let model = recovered_from(
        text.join("\n"),
        "line 6, entity D3 (type 5001): the directory points to parameter line 1, which is missing or belongs to another entity",
    );
    assert_eq!(record(&model, 1).params.len(), 8 * COUNT + 1);
    assert_eq!(model.losses().len(), COUNT - 1);
}

#[test]
fn a_compressed_record_of_line_ends() {
    let padded = format!("@15_0@14_9999999;{}", "\n".repeat(100_000));
    let model = recovered_from(
        replaced(COMPRESSED, "@15_0;", &padded),
        "line 15, entity D9: the entity's line count takes in thousands of nearly empty lines",
    );
    assert_eq!(survivors(&model), [1, 3, 5, 7]);
}

#[test]
fn a_small_file_cannot_claim_millions_of_lost_entities() {
    let model = recovered(with_lines(|lines| {
        lines[11].replace_range(73.., "9999997");
        lines[12].replace_range(73.., "9999998");
    }));
    assert_eq!((model.len(), survivors(&model)), (4, vec![1, 3, 5, 7]));
}

#[test]
fn the_input_size_limit_is_exact_on_every_way_in() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("part.igs");
    std::fs::write(&path, CLEAN).unwrap();
    let outcomes = |limit: usize| -> [iges::Result<Model>; 3] {
        let options = ReadOptions::new().max_input_bytes(limit as u64);
        [options.from_str(CLEAN), options.from_reader(CLEAN.as_bytes()), options.from_path(&path)]
    };
    assert!(outcomes(CLEAN.len()).iter().all(Result::is_ok));
    for error in outcomes(CLEAN.len() - 1).map(Result::unwrap_err) {
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert_eq!(
            error.to_string(),
            "the input is over the limit of 1619 bytes; `ReadOptions::max_input_bytes` raises it"
        );
    }
}

#[test]
fn an_iteration_ends_at_the_depth_limit_even_through_shared_values() {
    let model = read(nested(300));
    let owned: Vec<bool> = model.iter::<Chain>().map(|item| item.is_ok()).collect();
    let shared: Vec<bool> = model.iter::<SharedChain>().map(|item| item.is_ok()).collect();
    assert_eq!(owned, [vec![true; 256], vec![false]].concat());
    assert_eq!(shared, owned);
}

#[test]
fn a_malformed_field_that_starts_with_a_tab_is_written_back() {
    let model = read(file(&["5123,\t1Ha;"].map(entry)));
    assert_eq!(
        read(iges::to_vec(&model).unwrap()).get(id::<iges::Record>(1)).unwrap(),
        model.get(id::<iges::Record>(1)).unwrap()
    );
}
