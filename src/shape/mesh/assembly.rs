//! Meshing a whole shape, with each body and each curve meshed once for all its instances.

use std::collections::HashMap;
use std::sync::OnceLock;

use super::body::{BodyMesh, BodyPlan, Tally};
use super::fineness::Fineness;
use super::limit::Limit;
use super::polyline::CurvePlan;
use super::result::Address;
use super::{Mesh, MeshOptions, SkippedFace, jobs};
use crate::error::{Error, Result};
use crate::math::Vec3;
use crate::shape::{Body, Content, Curve, Leaf, Shape};
use crate::text::Meter;

/// The default deflection, as a fraction of the shape's diagonal.
const DEFAULT_DEFLECTION: f64 = 1e-3;

pub(super) fn mesh_shape(shape: &Shape, options: &MeshOptions) -> Result<Mesh> {
    // Nested instances can make a walk exponentially long, so the size is checked before any.
    let limit = Limit::new(options.max_triangles);
    limit.check_shape_size(shape.size())?;

    let deflection = options.deflection.map_or_else(|| default_deflection(shape), Ok)?;
    let fineness_at = |scale: f64| Fineness::new(deflection / scale, options.angle);
    let (bodies, curves) = distinct_leaves(shape);
    let bodies = jobs::map(bodies, |it| (BodyPlan::new(it.item, fineness_at(it.scale)), it));
    let curves = jobs::map(curves, |it| (CurvePlan::new(it.item, fineness_at(it.scale)), it));

    let of_bodies = bodies.iter().map(|(plan, it)| plan.triangle_estimate() * it.instances as f64);
    let of_curves = curves.iter().map(|(plan, it)| plan.side_estimate() * it.instances as f64);
    limit.check_estimate(of_bodies.chain(of_curves).sum())?;

    let face_count = bodies.iter().map(|(_, body)| body.item.faces().len()).sum();
    let meter = Meter::new(&options.progress, face_count);
    let bodies = jobs::map(bodies, |(plan, body)| {
        let tally = Tally { limit: &limit, meter: &meter, instances: body.instances };
        let mesh = match options.deflection {
            Some(_) => plan.mesh(&tally),
            None => plan.mesh_keeping_volume(&tally),
        };
        (mesh, body)
    });
    limit.check_count()?;
    meter.finish();

    let curves = jobs::map(curves, |(plan, it)| (Address::of(it.item), plan.sample().points));
    Ok(Mesh {
        shape: shape.clone(),
        skipped_faces: bodies.iter().flat_map(|(mesh, body)| skipped_faces(mesh, body)).collect(),
        triangle_count: bodies.iter().map(|(mesh, it)| mesh.triangle_count() * it.instances).sum(),
        bodies: bodies.into_iter().map(|(mesh, body)| (Address::of(body.item), mesh)).collect(),
        curves: curves.into_iter().collect(),
        deflection,
        arrays: OnceLock::new(),
    })
}

/// A far construction line must not coarsen the faces, so curves count only if there is no face. A
/// shape of no extent has nothing to mesh, and any deflection will do for it.
fn default_deflection(shape: &Shape) -> Result<f64> {
    let mut bounds = shape.rough_bounds_of_faces();
    if bounds.is_empty() {
        bounds = shape.bounds().into_iter().flatten().map(Vec3::from).collect();
    }

    let deflection = DEFAULT_DEFLECTION * bounds.diagonal();
    if !deflection.is_finite() {
        return Err(Error::invalid("the shape is too large to mesh: its extent overflows"));
    }
    Ok(if deflection > 0.0 { deflection } else { DEFAULT_DEFLECTION })
}

/// A body or a curve, and what its instances have in common.
struct Distinct<'a, T> {
    item: &'a T,
    first: Leaf<'a>,
    instances: usize,
    /// The most that an instance magnifies it, and its deflection with it.
    scale: f64,
}

/// The distinct items of one kind, in the order of their first instances.
struct Census<'a, T> {
    list: Vec<Distinct<'a, T>>,
    positions: HashMap<Address, usize>,
}

impl<'a, T> Census<'a, T> {
    fn new() -> Self {
        Self { list: Vec::new(), positions: HashMap::new() }
    }

    fn add(&mut self, item: &'a T, leaf: Leaf<'a>) {
        let scale = leaf.placement().largest_scale();
        let position = *self.positions.entry(Address::of(item)).or_insert_with(|| {
            self.list.push(Distinct { item, first: leaf, instances: 0, scale });
            self.list.len() - 1
        });

        let distinct = &mut self.list[position];
        distinct.instances += 1;
        distinct.scale = distinct.scale.max(scale);
    }
}

fn distinct_leaves(shape: &Shape) -> (Vec<Distinct<'_, Body>>, Vec<Distinct<'_, Curve>>) {
    let mut bodies = Census::new();
    let mut curves = Census::new();
    for leaf in shape.leaves() {
        match leaf.content() {
            Content::Body(body) => bodies.add(body, leaf),
            Content::Curve(curve) => curves.add(curve, leaf),
            _ => {}
        }
    }
    (bodies.list, curves.list)
}

fn skipped_faces(mesh: &BodyMesh, body: &Distinct<'_, Body>) -> impl Iterator<Item = SkippedFace> {
    mesh.failures.iter().map(|&(face, failure)| SkippedFace {
        face: body.first.identified_face_attributes(&body.item[face]),
        reason: failure.to_string(),
    })
}
