//! Meshing one body: its edges first, and then its faces, in rounds.
//!
//! An edge is sampled for its own shape. A face may find that too coarse, as where the chords of two
//! loops cross. It cannot add points to an edge that it shares, so it asks for cuts. Those are made
//! between rounds, and the faces on both sides are then meshed again.

use std::cmp::Reverse;

use super::face::{Chart, Cut, FaceJob, FaceMesh, Failure, Outcome};
use super::fineness::Fineness;
use super::jobs;
use super::limit::Limit;
use super::polyline::{CurvePlan, Polyline};
use super::volume::deflection_factor;
use crate::math::Vec3;
use crate::shape::{Body, Face, FaceId};
use crate::text::Meter;

/// The most rounds in which faces may ask for cuts. A cut at least quarters the sag of a side, so
/// these are enough for a wall that is thousands of times thinner than the deflection.
const MAX_CUTTING_ROUNDS: usize = 8;

/// The mesh of a body, in its own coordinates.
#[derive(Clone, Debug)]
pub(in crate::shape) struct BodyMesh {
    /// One for each face. That of a face which failed is empty.
    pub faces: Vec<FaceMesh>,
    /// The points of each edge, from its start to its end. One that no face uses has none.
    pub edges: Vec<Vec<Vec3>>,
    pub(super) failures: Vec<(FaceId, Failure)>,
}

impl BodyMesh {
    pub fn triangle_count(&self) -> usize {
        self.faces.iter().map(|face| face.triangles.len()).sum()
    }
}

/// Where the work on a body is counted.
pub(super) struct Tally<'a> {
    pub limit: &'a Limit,
    pub meter: &'a Meter<'a>,
    /// How often each of its triangles counts.
    pub instances: usize,
}

/// What is known of a body before it is meshed. Its size does not depend on the deflection.
pub(super) struct BodyPlan<'a> {
    body: &'a Body,
    fineness: Fineness,
    /// One for each edge that a face uses.
    edges: Vec<Option<CurvePlan<'a>>>,
    charts: Vec<Chart>,
}

impl<'a> BodyPlan<'a> {
    pub fn new(body: &'a Body, fineness: Fineness) -> Self {
        let mut curves = vec![None; body.edges().len()];
        for edge in body.faces().iter().flat_map(Face::edge_ids) {
            curves[edge.0] = Some(&body[edge].curve);
        }
        let edges = jobs::map(curves, |curve| Some(CurvePlan::new(curve?, fineness)));
        let charts = jobs::map(body.faces().iter().collect(), |face| Chart::new(face, fineness));
        Self { body, fineness, edges, charts }
    }

    /// About how many triangles it will have. A polygon has two fewer than it has sides, and two more
    /// for each inner point.
    pub fn triangle_estimate(&self) -> f64 {
        let of_face = |(face, chart): (&Face, &Chart)| {
            let edges = face.edge_ids().filter_map(|edge| self.edges[edge.0].as_ref());
            let sides: f64 = edges.map(CurvePlan::side_estimate).sum();
            let sides = sides.max(chart.min_side_estimate());
            (sides - 2.0).max(1.0) + 2.0 * chart.inner_point_estimate(face)
        };
        self.body.faces().iter().zip(&self.charts).map(of_face).sum()
    }

    /// If the limit is passed, it stops early, and the result is of no use.
    pub fn mesh(&self, tally: &Tally<'_>) -> BodyMesh {
        self.mesh_in_rounds(tally, &mut vec![None; self.charts.len()])
    }

    /// As [`BodyPlan::mesh`], but a solid that loses too much of its volume is meshed more finely.
    pub fn mesh_keeping_volume(&self, tally: &Tally<'_>) -> BodyMesh {
        let mut counted = vec![None; self.charts.len()];
        let mesh = self.mesh_in_rounds(tally, &mut counted);
        if self.body.solids().is_empty() || !mesh.failures.is_empty() {
            return mesh;
        }
        let Some(factor) = deflection_factor(&mesh.faces) else { return mesh };

        let deflection = factor * self.fineness.deflection;
        let finer = Self::new(self.body, Fineness { deflection, ..self.fineness });
        finer.mesh_in_rounds(tally, &mut counted)
    }

    /// `counted` has, for each face that has been meshed, the most triangles that it has had. The
    /// tally has those already.
    fn mesh_in_rounds(&self, tally: &Tally<'_>, counted: &mut [Option<usize>]) -> BodyMesh {
        let mut edges = jobs::map((0..self.edges.len()).collect(), |edge| self.sample_edge(edge));
        let mut results = vec![Ok(FaceMesh::default()); self.charts.len()];

        let mut pending: Vec<usize> = (0..self.charts.len()).collect();
        for round in 0..=MAX_CUTTING_ROUNDS {
            let attempts = pending.iter().map(|&face| (face, counted[face])).collect();
            let outcomes = jobs::map(attempts, |(face, counted)| {
                self.mesh_face(face, &edges, round < MAX_CUTTING_ROUNDS, tally, counted)
            });

            let mut cuts = Vec::new();
            for (&face, outcome) in pending.iter().zip(outcomes) {
                match outcome {
                    Outcome::NeedsCuts(wanted) => cuts.extend(wanted),
                    Outcome::Failed(failure) => results[face] = Err(failure),
                    Outcome::Meshed(mesh) => {
                        counted[face] = counted[face].max(Some(mesh.triangles.len()));
                        results[face] = Ok(mesh);
                    }
                }
            }
            if cuts.is_empty() || tally.limit.check_count().is_err() {
                break;
            }
            pending = self.make_cuts(cuts, &mut edges);
        }
        gather(results, edges)
    }

    /// The ends of an edge are its vertices, which the edges that meet there share.
    fn sample_edge(&self, index: usize) -> Polyline {
        let Some(plan) = &self.edges[index] else { return Polyline::default() };
        let edge = &self.body.edges()[index];

        let mut polyline = plan.sample();
        let last = polyline.points.len() - 1;
        polyline.points[0] = self.body[edge.start].into();
        polyline.points[last] = self.body[edge.end].into();
        polyline
    }

    fn mesh_face(
        &self,
        index: usize,
        edges: &[Polyline],
        may_cut: bool,
        tally: &Tally<'_>,
        counted: Option<usize>,
    ) -> Outcome {
        if tally.limit.check_count().is_err() {
            return Outcome::Meshed(FaceMesh::default());
        }
        let job = FaceJob {
            body: self.body,
            face: &self.body.faces()[index],
            chart: &self.charts[index],
            edges,
            fineness: self.fineness,
            may_cut,
            max_triangles: tally.limit.room() / tally.instances + counted.unwrap_or(0),
        };

        let outcome = job.run();
        let triangles = match &outcome {
            Outcome::Meshed(mesh) => mesh.triangles.len(),
            Outcome::Failed(Failure::TooLarge) => job.max_triangles + 1,
            _ => return outcome,
        };
        let added = triangles.saturating_sub(counted.unwrap_or(0));
        tally.limit.add(added.saturating_mul(tally.instances));
        if counted.is_none() {
            tally.meter.advance(1);
        }
        outcome
    }

    /// Adds points to the edges, and returns the faces that use those edges. If several faces would
    /// cut one side, the one that asks for most has its way.
    fn make_cuts(&self, mut cuts: Vec<Cut>, edges: &mut [Polyline]) -> Vec<usize> {
        cuts.sort_by_key(|cut| (cut.edge, cut.side, Reverse(cut.parameters.len())));
        cuts.dedup_by_key(|cut| (cut.edge, cut.side));

        let mut is_cut = vec![false; edges.len()];
        for of_edge in cuts.chunk_by(|a, b| a.edge == b.edge) {
            let edge = of_edge[0].edge;
            let old = std::mem::take(&mut edges[edge.0]);
            let new = &mut edges[edge.0];
            let mut of_edge = of_edge.iter().peekable();
            for (side, (parameter, point)) in old.parameters.into_iter().zip(old.points).enumerate()
            {
                new.parameters.push(parameter);
                new.points.push(point);
                if let Some(cut) = of_edge.next_if(|cut| cut.side == side) {
                    new.parameters.extend(&cut.parameters);
                    new.points
                        .extend(cut.parameters.iter().map(|&at| self.body[edge].curve.at(at)));
                }
            }
            is_cut[edge.0] = true;
        }

        let is_affected = |face: &Face| face.edge_ids().any(|edge| is_cut[edge.0]);
        (0..self.charts.len()).filter(|&face| is_affected(&self.body.faces()[face])).collect()
    }
}

fn gather(results: Vec<Result<FaceMesh, Failure>>, edges: Vec<Polyline>) -> BodyMesh {
    let mut faces = Vec::with_capacity(results.len());
    let mut failures = Vec::new();
    for (index, result) in results.into_iter().enumerate() {
        if let Err(failure) = result {
            failures.push((FaceId(index), failure));
        }
        faces.push(result.unwrap_or_default());
    }
    BodyMesh { faces, edges: edges.into_iter().map(|edge| edge.points).collect(), failures }
}
