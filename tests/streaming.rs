//! `Reader`, `Writer`, progress, and the same results on any number of threads.

use std::io::BufReader;
use std::sync::{Arc, Mutex};

use iges::entities::{
    CompositeCurve, CurveCreation, CurveOnSurface, CurvePreference, Group, GroupForm, Line, Plane,
    PlaneForm, Point,
};
use iges::{
    Color, Date, ErrorKind, Header, IgesEntity, LineEnding, Model, Progress, ReadOptions, Reader,
    Record, Ref, WarningKind, WriteOptions, Writer,
};
use serde::Serialize;

#[derive(Serialize, IgesEntity)]
#[iges(entity = 110)]
struct Beam {
    ends: [[f64; 3]; 2],
    #[iges(name)]
    mark: String,
    #[iges(color)]
    paint: Color,
}

fn beam(index: usize) -> Beam {
    let ends = [[index as f64, 0.1, 0.0], [(index as f64).sqrt(), 1.0 / 3.0, 2.0 / 3.0]];
    Beam { ends, mark: format!("beam {index}"), paint: Color::rgb(index as u8 % 3, 0, 9) }
}

fn header() -> Header {
    Header::default().with_date(Date::new(2024, 1, 2, 3, 4, 5).unwrap())
}

fn beams(count: usize) -> Model {
    iges::to_model(&(header(), (0..count).map(beam).collect::<Vec<_>>())).unwrap()
}

/// Adds the same entities to a model or a writer. The last one changes the status of the first.
macro_rules! fill {
    ($target:expr) => {{
        let beams: Vec<Ref<Line>> =
            (0..3000).map(|index| $target.add(&beam(index)).unwrap().cast()).collect();
        let path = $target.add(&CompositeCurve::new(beams[..2].to_vec()).unwrap()).unwrap();
        $target.add(&Group::new(GroupForm::UnorderedWithoutBackPointers, beams).unwrap()).unwrap();
        let plane = Plane {
            form: PlaneForm::Unbounded,
            normal: [0.0, 0.0, 1.0],
            distance: 0.0,
            boundary: None,
            symbol_position: [0.0; 3],
            symbol_size: 0.0,
            transform: None,
        };
        let surface = $target.add(&plane).unwrap().into();
        let (creation, preference) = (CurveCreation::Unspecified, CurvePreference::Parameter);
        $target
            .add(&CurveOnSurface {
                creation,
                surface,
                parameter_curve: Some(path.into()),
                model_curve: None,
                preference,
                transform: None,
            })
            .unwrap();
    }};
}

#[test]
fn a_writer_gives_the_same_bytes_as_a_model_with_or_without_a_spool() {
    let options = WriteOptions::new().line_ending(LineEnding::CrLf);
    let mut model = Model::new(header());
    fill!(model);
    let (expected, spool) = (options.to_vec(&model).unwrap(), tempfile::tempfile().unwrap());
    let new = || options.writer(Vec::new(), header()).unwrap();
    for mut writer in [new(), new().spool_to(spool.try_clone().unwrap())] {
        fill!(writer);
        assert!(writer.finish().unwrap() == expected);
    }
    assert!(spool.metadata().unwrap().len() > 0);
}

#[test]
fn a_writer_leaves_out_what_it_refuses_and_goes_on() {
    let mut writer = WriteOptions::new().ascii_only(true).writer(Vec::new(), header()).unwrap();
    let first: Ref<Line> = writer.add(&beam(0)).unwrap().cast();
    let error = writer.add(&Group::new(GroupForm::Unordered, [first]).unwrap()).unwrap_err();
    assert!(
        error.message().contains("D5 needs a back-pointer to this entity, but is written already"),
        "{error}"
    );
    let error = writer.add(&Beam { mark: "Träger".into(), ..beam(1) }).unwrap_err();
    assert!(error.message().contains("is not ASCII"), "{error}");
    writer.add(&beam(1)).unwrap();
    assert_eq!(writer.finish().unwrap(), iges::to_vec(&beams(2)).unwrap());
}

#[test]
fn a_writer_refuses_a_bad_start_at_once() {
    assert_eq!(
        Writer::new(Vec::new(), header().with_resolution(f64::NAN)).unwrap_err().field(),
        Some("header.resolution")
    );
    assert_eq!(
        WriteOptions::new().compressed(true).writer(Vec::new(), header()).unwrap_err().kind(),
        ErrorKind::Invalid
    );
}

#[test]
fn a_reader_yields_the_records_of_the_model_through_any_buffer() {
    let model = beams(20);
    let expected: Vec<_> = model
        .iter::<Record>()
        .map(|item| item.map(|(id, record)| (id.id(), record)).unwrap())
        .collect();
    for compressed in [false, true] {
        let bytes = WriteOptions::new().compressed(compressed).to_vec(&model).unwrap();
        let reader = Reader::new(BufReader::with_capacity(7, bytes.as_slice())).unwrap();
        assert_eq!(reader.header(), model.header());
        assert_eq!(reader.collect::<iges::Result<Vec<_>>>().unwrap(), expected);
        let colors = Reader::new(bytes.as_slice()).unwrap().only_types([314]);
        assert_eq!(
            colors.map(|item| item.unwrap().1.directory.entity_type()).collect::<Vec<_>>(),
            [314; 3]
        );
    }
}

#[test]
fn a_reader_ends_at_damage_unless_it_recovers() {
    let text = iges::to_string(&vec![Point::new([1.0, 2.0, 3.0]); 3]).unwrap();
    let cut = &text.as_bytes()[..text.len() - 2 * 81];
    let kinds: Vec<_> =
        Reader::new(cut).unwrap().map(|item| item.err().map(|error| error.kind())).collect();
    assert_eq!(kinds, [None, None, Some(ErrorKind::Damaged)]);

    let mut reader = ReadOptions::new().recover(true).reader(cut).unwrap();
    assert_eq!(reader.by_ref().map(|item| item.unwrap().0.number()).collect::<Vec<_>>(), [1, 3]);
    assert_eq!(reader.losses()[0].entity().unwrap().number(), 5);

    let unterminated = &text.as_bytes()[..text.len() - 81];
    let last = ReadOptions::new().strict(true).reader(unterminated).unwrap().last().unwrap();
    assert_eq!(last.unwrap_err().kind(), ErrorKind::Strict(WarningKind::NoTerminate));
}

#[test]
fn progress_is_reported_on_the_way_and_reaches_the_end() {
    let seen = Arc::new(Mutex::new(Vec::<Progress>::new()));
    let callback = || {
        let seen = Arc::clone(&seen);
        move |progress| seen.lock().unwrap().push(progress)
    };
    let check = || {
        let seen = std::mem::take(&mut *seen.lock().unwrap());
        assert!(
            seen.iter().any(|progress| progress.done < progress.total)
                && seen.iter().any(|progress| progress.done == progress.total)
        );
    };
    let text = WriteOptions::new().progress(callback()).to_string(&beams(2000)).unwrap();
    check();
    for text in [text.replace('\n', "\r"), text] {
        ReadOptions::new().progress(callback()).from_str::<Model>(&text).unwrap();
        check();
    }
}

#[cfg(feature = "parallel")]
#[test]
fn threads_change_neither_the_result_nor_the_first_error() {
    let mut model = beams(15_000);
    let text = iges::to_string(&model).unwrap();
    let (odd, damaged) = (text.replace(",0.1,", ",1e0,"), text.replace("9Hbeam 9", "8Hbeam,9"));
    for mark in ["erster Träger", "zweiter Träger"] {
        model.add(&Beam { mark: mark.into(), ..beam(0) }).unwrap();
    }
    let [one, three] = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let read: Model = iges::from_str(&odd).unwrap();
            let refusals = [
                iges::from_str::<Model>(&damaged).err(),
                WriteOptions::new().ascii_only(true).to_vec(&model).err(),
            ];
            (
                read.warnings().to_vec(),
                refusals.map(|error| error.unwrap().to_string()),
                iges::to_vec(&model).unwrap(),
                read,
            )
        })
    });
    assert!(one.0[0].count() == 15_000 && one.1[1].contains("erster"));
    assert!(one == three);
}
