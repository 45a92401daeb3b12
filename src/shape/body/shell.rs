//! From faces to shells and solids: which belong together, and which side is outside.

use std::f64::consts::TAU;

use super::builder::{blame, describe_face, describe_point};
use super::region::loop_bounds;
use super::{Body, BodyBuilder, EdgeId, EdgeUse, FaceId, Solid, StrayHoles};
use crate::error::{Error, Result};
use crate::math::{Bounds, Vec2, Vec3};
use crate::shape::numeric::least_by;
use crate::shape::{Attributes, Curve, SurfaceKind};

/// Enough to tell a sign.
const ROUGH: f64 = 1e-2;

/// The first two faces along an edge, with the way that each one's loop runs, and how many there are.
#[derive(Clone, Copy, Default)]
struct Sides {
    faces: [(usize, bool); 2],
    count: usize,
}

/// A file's body, and what could not be kept. Each face is named by its attributes.
pub(in crate::shape) struct Mended {
    pub body: Body,
    pub lost_faces: Vec<(Attributes, Error)>,
    pub stray_holes: Vec<(Attributes, StrayHoles)>,
}

impl BodyBuilder {
    pub(super) fn finish(mut self, is_solid: bool) -> Result<Body> {
        if self.body.faces.is_empty() {
            return Err(Error::invalid("a body needs a face"));
        }
        if let Some((face, error)) = self.sew_all().into_iter().next() {
            return Err(blame(error, face, &self.body[face].attributes));
        }
        let mut body = self.body;
        let sides = body.sides();
        body.require_manifold(&sides, is_solid)?;
        let (shells, clash) = body.orient(&sides);
        if let Some(edge) = clash.filter(|_| is_solid) {
            return Err(Error::invalid(format!(
                "{} joins a shell to its own back, so it has no inside",
                body.describe_edge(edge, &sides)
            )));
        }
        if is_solid {
            body.enclose(shells, false)?;
        }
        Ok(body)
    }

    /// The body as well as can be. It is solid only if `shells` are given, and no face or hole of
    /// them is lost.
    pub(in crate::shape) fn finish_mended(mut self, shells: Option<Vec<Vec<FaceId>>>) -> Mended {
        let faults = self.sew_all();
        let mut body = self.body;
        let lost_faces: Vec<_> = faults
            .into_iter()
            .rev()
            .map(|(face, error)| (body.faces.remove(face.0).attributes, error))
            .collect();

        let mut stray_holes = Vec::new();
        for face in &mut body.faces {
            let strays = face.remove_stray_holes();
            if strays != StrayHoles::default() {
                stray_holes.push((face.attributes.clone(), strays));
            }
        }

        if body.faces.len() > 1 {
            body.orient(&body.sides());
        }
        let is_whole =
            lost_faces.is_empty() && stray_holes.iter().all(|(_, strays)| strays.removed == 0);
        if let Some(shells) = shells.filter(|_| is_whole) {
            // Without a volume it is left as a sheet.
            let _ = body.enclose(shells, true);
        }
        Mended { body, lost_faces, stray_holes }
    }

    fn sew_all(&mut self) -> Vec<(FaceId, Error)> {
        let bands = std::mem::take(&mut self.bands);
        let mut users = if bands.is_empty() { Default::default() } else { self.users() };
        bands
            .into_iter()
            .filter_map(|(face, axis)| Some((face, self.sew(face, axis, &mut users).err()?)))
            .collect()
    }
}

impl Body {
    fn sides(&self) -> Vec<Sides> {
        let mut all = vec![Sides::default(); self.edges.len()];
        for (at, face) in self.faces.iter().enumerate() {
            for (edge, forward) in
                face.loops.iter().flatten().filter_map(|step| Some((step.edge?, step.forward)))
            {
                let sides = &mut all[edge.0];
                sides.faces[sides.count.min(1)] = (at, forward);
                sides.count += 1;
            }
        }
        all
    }

    fn describe_edge(&self, id: EdgeId, sides: &[Sides]) -> String {
        let ([start, end], face) =
            (self[id].curve.ends().map(describe_point), FaceId(sides[id.0].faces[0].0));
        format!(
            "edge {} of {}, from {start} to {end},",
            id.0,
            describe_face(face, &self[face].attributes)
        )
    }

    fn require_manifold(&self, sides: &[Sides], is_closed: bool) -> Result<()> {
        let with = |holds: fn(usize) -> bool| {
            (0..sides.len()).filter(move |&at| holds(sides[at].count)).map(EdgeId)
        };
        if let Some(edge) = with(|count| count > 2).next() {
            let (name, count) = (self.describe_edge(edge, sides), sides[edge.0].count);
            return Err(Error::invalid(format!(
                "{name} is not manifold: {count} faces meet there, and two may"
            )));
        }
        let Some(edge) = with(|count| count == 1).next().filter(|_| is_closed) else {
            return Ok(());
        };
        // One edge may lie on another and still stop short of its end, so both ways are measured.
        let gap = |other: &EdgeId| {
            let [own, other] = [&self[edge].curve, &self[*other].curve];
            farthest_from(own, other).max(farthest_from(other, own))
        };
        let nearest = least_by(with(|count| count == 1).skip(1), gap);
        let nearest = nearest.map(|other| {
            format!(
                "; the nearest other open one is {} with a gap of {:.3e}",
                self.describe_edge(other, sides),
                gap(&other)
            )
        });
        Err(Error::invalid(format!(
            "the shell is not closed: {} has no other face{}",
            self.describe_edge(edge, sides),
            nearest.unwrap_or_default()
        )))
    }

    /// Turns faces to agree with their neighbors, keeping most as they were. Returns the sets of
    /// joined faces, and an edge at which they cannot agree.
    fn orient(&mut self, sides: &[Sides]) -> (Vec<Vec<FaceId>>, Option<EdgeId>) {
        let (mut turns, mut shells, mut clash) = (vec![None; self.faces.len()], Vec::new(), None);
        for seed in 0..self.faces.len() {
            if turns[seed].is_some() {
                continue;
            }
            let (mut shell, mut next) = (vec![FaceId(seed)], 0);
            turns[seed] = Some(false);
            while let Some(&FaceId(at)) = shell.get(next) {
                for edge in self.faces[at].loops.iter().flatten().filter_map(|step| step.edge) {
                    let Sides { faces: [a, b], count: 2 } = sides[edge.0] else { continue };
                    let agree =
                        (a.1 != self.faces[a.0].reversed) != (b.1 != self.faces[b.0].reversed);
                    let (other, turn) =
                        (if a.0 == at { b.0 } else { a.0 }, turns[at] == Some(agree));
                    match turns[other] {
                        None => shell.push(FaceId(other)),
                        Some(known) if known != turn => clash = clash.or(Some(edge)),
                        Some(_) => {}
                    }
                    turns[other].get_or_insert(turn);
                }
                next += 1;
            }
            shell.sort_unstable();
            shells.push(shell);
        }
        for shell in &shells {
            let most =
                2 * shell.iter().filter(|face| turns[face.0] == Some(true)).count() > shell.len();
            shell
                .iter()
                .for_each(|face| self.faces[face.0].reversed ^= turns[face.0] != Some(most));
        }
        (shells, clash)
    }

    /// Sorts closed shells into solids and voids, and turns each to face away from the material.
    /// A file lists the shells of one solid, so they `are_nested` if their boxes allow it.
    fn enclose(&mut self, shells: Vec<Vec<FaceId>>, are_nested: bool) -> Result<()> {
        let mut sized = Vec::new();
        for shell in shells {
            let origin = Vec3::from(self[self[shell[0]].loops[0][0].vertex]);
            let measures: Vec2 =
                shell.iter().map(|&face| self[face].area_and_volume(origin, ROUGH)).sum();
            if measures.y.abs() <= 1e-9 * measures.x.powf(1.5) || !measures.is_finite() {
                return Err(blame(
                    Error::invalid("its shell encloses no volume"),
                    shell[0],
                    &self[shell[0]].attributes,
                ));
            }
            shell.iter().for_each(|face| self.faces[face.0].reversed ^= measures.y < 0.0);
            sized.push((measures.y.abs(), origin, shell));
        }
        sized.sort_by(|a, b| b.0.total_cmp(&a.0));
        let boxes: Vec<Bounds> = sized
            .iter()
            .filter(|_| sized.len() > 1)
            .map(|(.., shell)| self.rough_bounds(shell))
            .collect();
        // For each shell, the solid that it is the outside of, unless it is a void.
        let (mut outsides, mut solids): (Vec<Option<usize>>, Vec<Solid>) = (Vec::new(), Vec::new());
        for (at, (_, point, shell)) in sized.iter().enumerate() {
            let holds = |&other: &usize| {
                boxes[other].contains(&Bounds::default().with(*point))
                    && if are_nested { other == 0 } else { self.surrounds(&sized[other].2, shell) }
            };
            match (0..at).rev().find(holds).and_then(|parent| outsides[parent]) {
                Some(solid) => {
                    solids[solid].voids.push(shell.clone());
                    outsides.push(None);
                }
                None => {
                    outsides.push(Some(solids.len()));
                    solids.push(Solid { outer: shell.clone(), voids: Vec::new() });
                }
            }
        }
        for face in solids.iter().flat_map(|solid| &solid.voids).flatten() {
            self.faces[face.0].reversed ^= true;
        }
        self.solids = solids;
        Ok(())
    }

    /// A box that holds the faces, with room to spare.
    fn rough_bounds(&self, faces: &[FaceId]) -> Bounds {
        let of = |&face: &FaceId| {
            let extent = loop_bounds(&self[face].loops[0]);
            self[face].surface.bounds_over([0, 1].map(|axis| extent.range(axis)))
        };
        let all = faces.iter().map(of).fold(Bounds::default(), Bounds::union);
        all.padded(0.25 * all.diagonal())
    }

    /// By the solid angle under which `outer` is seen, which is 4π from inside and 0 from outside.
    /// From very near a curved face it is neither, and another vertex is tried.
    fn surrounds(&self, outer: &[FaceId], inner: &[FaceId]) -> bool {
        const EYES: usize = 8;
        let corners = inner
            .iter()
            .step_by(inner.len().div_ceil(EYES))
            .flat_map(|&face| self[face].loops[0].iter().take(2));
        let mut angles = corners.map(|step| {
            outer.iter().map(|&face| self.solid_angle(face, self[step.vertex].into())).sum::<f64>()
        });
        let first = angles.next().unwrap_or(0.0);
        [first]
            .into_iter()
            .chain(angles)
            .find(|angle| ((angle - TAU).abs() - TAU).abs() < 0.5)
            .unwrap_or(first)
            > TAU
    }

    fn solid_angle(&self, face: FaceId, eye: Vec3) -> f64 {
        let face = &self[face];
        let is_polygon = matches!(face.surface.kind(), SurfaceKind::Plane { .. })
            && face.loops.iter().flatten().all(|step| step.parameter_curve.as_line().is_some());
        if !is_polygon {
            return face
                .integral(ROUGH, &|point: Vec3, normal: Vec3| {
                    Vec2::X * (point - eye).dot(normal) / point.distance(eye).powi(3)
                })
                .x;
        }
        let way = |step: &EdgeUse| (Vec3::from(self[step.vertex]) - eye).normalize_or_zero();
        // Van Oosterom and Strackee's formula, for each triangle of a fan.
        let triangle = |[a, b, c]: [Vec3; 3]| {
            2.0 * a.cross(b).dot(c).atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a))
        };
        let fans = face.loops.iter().flat_map(|steps| {
            steps.windows(2).map(|pair| triangle([&steps[0], &pair[0], &pair[1]].map(way)))
        });
        fans.sum::<f64>() * if face.reversed { -1.0 } else { 1.0 }
    }
}

/// How far the ends and the middle of `curve` are from `other`.
fn farthest_from(curve: &Curve, other: &Curve) -> f64 {
    let probes = [0.0, 0.5, 1.0].map(|fraction| curve.at_share(fraction));
    other.nearest(probes).iter().fold(0.0, |farthest, &(_, distance)| distance.max(farthest))
}
