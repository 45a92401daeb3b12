use std::collections::HashSet;
pub use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::fmt::Debug;

pub use iges::shape::*;
pub use iges::{Header, Model, Placement, Result};

pub const O: [f64; 3] = [0.0; 3];
pub const X: [f64; 3] = [1.0, 0.0, 0.0];
pub const Y: [f64; 3] = [0.0, 1.0, 0.0];
pub const Z: [f64; 3] = [0.0, 0.0, 1.0];

/// Trimmed surfaces; solids on 120 and 128; and solids on analytic surfaces.
pub fn modes() -> [(&'static str, ExportOptions); 3] {
    let options = ExportOptions::new();
    [("faces", options.mode(Mode::Faces)), ("brep", options), ("analytic", options.analytic(true))]
}

/// The bodies of a shape, in order. Those of a part come once, however many instances show it.
pub fn bodies_of(shape: &Shape) -> Vec<&Body> {
    let mut bodies = Vec::new();
    let mut seen = HashSet::new();
    let mut pending = vec![shape];
    while let Some(shape) = pending.pop() {
        if !seen.insert(std::ptr::from_ref(shape.content())) {
            continue;
        }
        match shape.content() {
            Content::Body(body) => bodies.push(body),
            Content::Group(members) => pending.extend(members.iter().rev()),
            Content::Instance { part, .. } => pending.push(part.shape()),
            _ => {}
        }
    }
    bodies
}

/// The body, once it has passed validation.
#[track_caller]
pub fn valid(body: Body) -> Body {
    body.validate().unwrap();
    body
}

#[track_caller]
pub fn assert_valid_bodies(shape: &Shape) {
    for body in bodies_of(shape) {
        body.validate().unwrap();
    }
}

#[track_caller]
pub fn export(shape: &Shape, options: ExportOptions) -> Model {
    assert_valid_bodies(shape);
    options.export(Header::default(), shape).unwrap()
}

/// An import whose bodies are valid.
#[track_caller]
pub fn import_with(options: ImportOptions, model: &Model) -> Import {
    let import = options.import(model).unwrap();
    assert_valid_bodies(&import.shape);
    import
}

/// An import that loses nothing.
#[track_caller]
pub fn import(model: &Model) -> Import {
    let import = import_with(ImportOptions::new(), model);
    assert_eq!(import.losses().next(), None);
    import
}

pub fn is_near(found: f64, expected: f64, fraction: f64) -> bool {
    (found - expected).abs() <= fraction * expected.abs()
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, fraction: f64) {
    assert!(is_near(found, expected, fraction), "{found} is not {expected}");
}

pub fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    glam::DVec3::from(a).distance(b.into())
}

#[track_caller]
pub fn assert_at(found: [f64; 3], expected: [f64; 3]) {
    assert!(distance(found, expected) < 1e-7, "{found:?} is not {expected:?}");
}

#[track_caller]
pub fn fault<T: Debug>(outcome: Result<T>) -> String {
    outcome.map(|_| ()).expect_err("it was accepted").to_string()
}

pub fn count(model: &Model, entity_type: i32) -> usize {
    model.entries().filter(|(_, entry)| entry.entity_type() == entity_type).count()
}

/// A rigid placement that leaves no axis where it was.
pub fn askew() -> Placement {
    Placement::rotation([1.0, 2.0, 3.0], 0.7)
        .unwrap()
        .then(&Placement::translation([3.0, -4.0, 5.0]))
}

pub fn rectangle(low: [f64; 2], high: [f64; 2]) -> Curve {
    Curve::polygon([
        [low[0], low[1], 0.0],
        [high[0], low[1], 0.0],
        [high[0], high[1], 0.0],
        [low[0], high[1], 0.0],
    ])
    .unwrap()
}

pub fn circle(center: [f64; 3], normal: [f64; 3], radius: f64) -> Curve {
    Curve::circle(center, normal, radius).unwrap()
}

pub fn line(start: [f64; 3], end: [f64; 3]) -> Curve {
    Curve::line(start, end).unwrap()
}

/// Simpson's rule, which shares nothing with the crate's integrals.
pub fn simpson([start, end]: [f64; 2], steps: usize, f: impl Fn(f64) -> f64) -> f64 {
    let step = (end - start) / steps as f64;
    let weight = |at: usize| if at == 0 || at == steps { 1.0 } else { 2.0 + 2.0 * (at % 2) as f64 };
    (0..=steps).map(|at| weight(at) * f(start + at as f64 * step)).sum::<f64>() * step / 3.0
}

/// A shape, and its area and volume as worked out by hand.
pub struct Known {
    pub name: String,
    pub shape: Shape,
    pub area: f64,
    pub volume: f64,
}

pub fn known(name: &str, shape: impl Into<Shape>, area: f64, volume: f64) -> Known {
    let shape = shape.into();
    for body in bodies_of(&shape) {
        body.validate().unwrap_or_else(|error| panic!("{name}: {error}"));
    }
    Known { name: name.to_owned(), shape, area, volume }
}

impl Known {
    /// Our own measures agree, and the check finds nothing in any mode.
    pub fn assert_sound(&self) {
        let (name, measures) = (&self.name, self.shape.measure());
        assert!(is_near(measures.area, self.area, 1e-6), "{name}: {measures:?}, not {}", self.area);
        assert!(
            is_near(measures.volume, self.volume, 1e-6),
            "{name}: {measures:?}, not {}",
            self.volume
        );
        for (mode, options) in modes() {
            let report = iges::check(&export(&self.shape, options));
            assert!(report.findings().is_empty(), "{name}, {mode}: {}", report.findings()[0]);
        }
    }
}
