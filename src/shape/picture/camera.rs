//! Projection and clipping.

use crate::math::{Bounds, Placement, Vec3};

/// The side from which model space is seen. Each is a parallel projection.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Viewpoint {
    /// From the front, the right and the top alike, with Z up.
    Iso,
    /// From +Z, with X to the right and Y up.
    Top,
    /// From -Y, with X to the right and Z up.
    Front,
    /// From +X, with Y to the right and Z up.
    Right,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Camera {
    /// To view space, which is seen from +Z.
    pub to_view: Placement,
    /// What is seen of view space, unless that is all of it.
    pub window: Option<Bounds>,
    pub to_canvas: Placement,
}

impl Camera {
    pub fn of(view: Viewpoint) -> Self {
        let (eye, right) = match view {
            Viewpoint::Iso => (Vec3::new(1.0, -1.0, 1.0), Vec3::new(1.0, 1.0, 0.0)),
            Viewpoint::Top => (Vec3::Z, Vec3::X),
            Viewpoint::Front => (Vec3::NEG_Y, Vec3::X),
            Viewpoint::Right => (Vec3::X, Vec3::Y),
        };
        Self { to_view: looking_from(Vec3::ZERO, eye, right), ..Self::default() }
    }

    pub fn sees(&self, point: Vec3) -> bool {
        self.window.is_none_or(|window| window.contains(&Bounds::default().with(point)))
    }

    /// The runs of a polyline in view space that are inside the window.
    pub fn clip(&self, points: Vec<Vec3>) -> Vec<Vec<Vec3>> {
        let Some(window) = self.window else { return vec![points] };
        let mut runs: Vec<Vec<Vec3>> = Vec::new();
        for [start, end] in points.windows(2).filter_map(|pair| inside(&window, pair[0], pair[1])) {
            match runs.last_mut().filter(|run| run.last() == Some(&start)) {
                Some(run) => run.push(end),
                None => runs.push(vec![start, end]),
            }
        }
        runs
    }
}

/// Into the space that has this origin, its Z towards `eye` and its X towards `right`.
pub(super) fn looking_from(origin: Vec3, eye: Vec3, right: Vec3) -> Placement {
    Placement::about(origin, eye, right).inverse().unwrap_or_default()
}

fn inside(window: &Bounds, start: Vec3, end: Vec3) -> Option<[Vec3; 2]> {
    let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
    for axis in 0..3 {
        let ([low, high], step) = (window.range(axis), end[axis] - start[axis]);
        if step != 0.0 {
            let [a, b] = [low, high].map(|side| (side - start[axis]) / step);
            (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
        } else if !(low..=high).contains(&start[axis]) {
            return None;
        }
    }
    let at = |share: f64| if share == 1.0 { end } else { start + (end - start) * share };
    (enters <= leaves).then(|| [at(enters), at(leaves)])
}
