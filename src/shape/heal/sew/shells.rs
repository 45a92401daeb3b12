//! From stitched faces to shells, and from closed shells to solids.

use std::collections::HashSet;

use super::enclosure::find_voids;
use super::soup::{Origin, Soup};
use super::stitch::Stitched;
use crate::shape::body::Adjacency;
use crate::shape::build::shell::{orient_faces, reverse_face};
use crate::shape::{Body, FaceId, Solid};

/// Faces that are joined by their edges, and oriented alike.
pub(super) struct Shell {
    /// It has no solid yet.
    pub body: Body,
    /// For each face of the body, that of the soup.
    pub faces: Vec<FaceId>,
    /// The volume inside it, if it is closed. Its faces then look outward.
    pub volume: Option<f64>,
    /// For each face of the body, the widest gap that was closed at its edges and vertices.
    pub gaps: Vec<f64>,
}

/// One solid, or one open shell.
pub(super) struct SewnBody {
    pub body: Body,
    /// Where each of its faces came from.
    pub origins: Vec<Origin>,
}

/// Parts the stitched faces of `soup` into shells.
pub(super) fn find_shells(soup: &Soup, stitched: &Stitched) -> Vec<Shell> {
    let make_shell = |set: Vec<usize>| {
        let faces: Vec<FaceId> = set.into_iter().map(FaceId).collect();
        let gaps: Vec<f64> = faces.iter().map(|face| stitched.gaps[face.0]).collect();
        let tolerances = faces.iter().map(|face| soup.origins[face.0].tolerance);

        let mut body = stitched.body.subset(&faces);
        body.tolerance = tolerances.chain(gaps.iter().copied()).fold(0.0, f64::max);
        body.is_sewn = true;
        let volume = orient(&mut body);
        Shell { body, faces, volume, gaps }
    };
    stitched.body.connected_faces().sets().into_iter().map(make_shell).collect()
}

/// Orients the faces of a shell alike. If it has an inside, they are turned to look outward, and
/// its volume is returned.
fn orient(shell: &mut Body) -> Option<f64> {
    let adjacency = Adjacency::new(shell);
    let has_two_sides = orient_faces(shell, &adjacency).conflict.is_none();
    let is_closed = adjacency.open_edges().chain(adjacency.non_manifold_edges()).next().is_none();
    if !is_closed || !has_two_sides {
        return None;
    }

    let size = shell.rough_area_and_volume();
    if !size.encloses_volume() {
        return None;
    }
    if size.volume < 0.0 {
        turn_inside_out(shell);
    }
    Some(size.volume.abs())
}

fn turn_inside_out(shell: &mut Body) {
    for index in 0..shell.faces.len() {
        reverse_face(shell, FaceId(index));
    }
}

/// Takes out the shells that only repeat others, and returns them. `first_twins` are those of the
/// soup's faces.
///
/// An open shell goes if each of its faces has a twin that stays. A closed one must repeat a single
/// other, since a block that is packed among others has a twin for each face too.
pub(super) fn remove_repeated(shells: &mut Vec<Shell>, first_twins: &[FaceId]) -> Vec<Shell> {
    // Of two that repeat each other, the one that comes first stays.
    shells.sort_by_key(|shell| (shell.volume.is_none(), std::cmp::Reverse(shell.faces.len())));

    let mut is_covered = vec![false; first_twins.len()];
    let mut closed_shells = HashSet::new();
    let is_repeated = |shell: &mut Shell| {
        let mut twins: Vec<FaceId> = shell.faces.iter().map(|face| first_twins[face.0]).collect();
        let is_all_covered = twins.iter().all(|twin| is_covered[twin.0]);
        for twin in &twins {
            is_covered[twin.0] = true;
        }

        if shell.volume.is_none() {
            return is_all_covered;
        }
        twins.sort_unstable();
        !closed_shells.insert(twins)
    };
    shells.extract_if(.., is_repeated).collect()
}

/// Makes a body of each open shell, and of each closed one with its voids.
pub(super) fn into_bodies(soup: &Soup, shells: Vec<Shell>) -> Vec<SewnBody> {
    let mut open = Vec::new();
    let mut closed = Vec::new();
    let mut closed_origins = Vec::new();
    let mut volumes = Vec::new();
    for Shell { body, faces, volume, .. } in shells {
        let origins: Vec<Origin> = faces.iter().map(|face| soup.origins[face.0]).collect();
        if let Some(volume) = volume {
            closed.push(body);
            closed_origins.push(origins);
            volumes.push(volume);
        } else {
            open.push(SewnBody { body, origins });
        }
    }

    let outer_shells = find_voids(&closed, &volumes);
    let mut solids: Vec<Option<SewnBody>> = Vec::new();
    let mut voids = Vec::new();
    for ((mut body, origins), outer_shell) in
        closed.into_iter().zip(closed_origins).zip(outer_shells)
    {
        if let Some(outer_shell) = outer_shell {
            voids.push((outer_shell, SewnBody { body, origins }));
            solids.push(None);
        } else {
            let outer = (0..body.faces.len()).map(FaceId).collect();
            body.solids = vec![Solid { outer, voids: Vec::new() }];
            solids.push(Some(SewnBody { body, origins }));
        }
    }
    for (outer_shell, void) in voids {
        if let Some(solid) = &mut solids[outer_shell] {
            solid.add_void(void);
        }
    }
    solids.into_iter().flatten().chain(open).collect()
}

impl SewnBody {
    fn add_void(&mut self, mut void: Self) {
        turn_inside_out(&mut void.body);
        let first_face = self.body.faces.len();
        self.body.append(&void.body);
        self.origins.extend(void.origins);

        let faces = (first_face..self.body.faces.len()).map(FaceId).collect();
        self.body.solids[0].voids.push(faces);
    }
}
