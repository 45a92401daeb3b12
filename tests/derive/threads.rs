//! Values that are written or read while their thread ends.

use std::cell::RefCell;
use std::sync::mpsc::{self, Sender};
use std::thread;

use iges::{Color, Header, Shared, Unit};

use crate::support::*;

/// Takes a header, a shared entity and a color through JSON and IGES, and gives the color as JSON.
fn exercise() -> String {
    let value = (dated("t", Unit::Inch), Shared::new(beam("b", Color::rgb(255, 102, 0))));
    let json = serde_json::to_string(&value).unwrap();
    let from_json: (Header, Shared<Beam>) = serde_json::from_str(&json).unwrap();
    let (_, back): (Header, Shared<Beam>) = iges::from_str(&write(&from_json)).unwrap();
    serde_json::to_string(&back.paint).unwrap()
}

struct ExerciseOnDrop(Sender<String>);

impl Drop for ExerciseOnDrop {
    fn drop(&mut self) {
        self.0.send(exercise()).unwrap();
    }
}

#[test]
fn this_crates_types_work_in_a_thread_locals_destructor() {
    thread_local! {
        static EARLY: RefCell<Option<ExerciseOnDrop>> = const { RefCell::new(None) };
        static LATE: RefCell<Option<ExerciseOnDrop>> = const { RefCell::new(None) };
    }
    let (sender, receiver) = mpsc::channel();

    // Destructors run in the order of first use or in its reverse, so one stands on each side.
    let worker = thread::spawn(move || {
        EARLY.set(Some(ExerciseOnDrop(sender.clone())));
        exercise();
        LATE.set(Some(ExerciseOnDrop(sender)));
    });
    worker.join().unwrap();

    let colors: Vec<String> = receiver.iter().collect();
    assert_eq!(colors, [r#"{"RgbPercent":[100.0,40.0,0.0]}"#; 2]);
}
