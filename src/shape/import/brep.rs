//! Manifold solids, shells and their faces.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use serde::de::DeserializeOwned;

use super::faces::placed;
use super::offset::offset_towards;
use super::surfaces::Mapped;
use super::trims::{allowance, disagreement};
use super::{ImportNoteKind, Importer, TrimPreference};
use crate::entities::{
    self, BRepSolid, EdgeIndex, EdgeList, Loop, LoopItem, Shell, ShellForm, VertexIndex, VertexList,
};
use crate::error::{EntityId, Error, Result};
use crate::layout::IgesEntity;
use crate::math::{Bounds, Vec3};
use crate::record::Ref;
use crate::shape::body::{Mended, Outer, runs_along};
use crate::shape::{Attributes, Body, BodyBuilder, Curve, EdgeId, FaceBuilder, FaceId, Trim};

/// A shell, with its faces and whether each is reversed.
type ShellFaces = (EntityId, Vec<(EntityId, bool)>);

/// A face of a shell, as the file has it.
struct Listed {
    id: EntityId,
    reversed: bool,
    face: entities::Face,
    loops: Vec<Loop>,
}

#[derive(Default)]
struct Lists {
    vertices: HashMap<EntityId, VertexList>,
    edges: HashMap<EntityId, EdgeList>,
    /// The curve and the ends of each edge that a face uses, by its list and its place there.
    curves: HashMap<(EntityId, u32), (Curve, [Vec3; 2])>,
    built: HashMap<(EntityId, u32), (EdgeId, Curve)>,
}

fn item<T>(items: &[T], list: EntityId, index: u32) -> Result<&T> {
    let item = (index as usize).checked_sub(1).and_then(|at| items.get(at));
    item.ok_or_else(|| {
        Error::mismatch(format!("it names item {index} of {list}, which has {}", items.len()))
    })
}

impl Importer<'_> {
    /// A 186, a 514 or a 510. `forced` is what holds for the faces, whatever they say.
    pub(super) fn topology(&mut self, id: EntityId, forced: &Attributes) -> Result<Body> {
        let number = self.type_and_form(id)?.0;
        let (mut lists, mut shells, mut is_whole) = (Lists::default(), Vec::new(), number == 186);
        for (shell, faces) in self.shells(id, number, &mut is_whole)? {
            let mut listed = Vec::new();
            for (face, reversed) in faces {
                let outcome = self.listed(face, reversed, &mut lists);
                let found = if face == id {
                    Some(outcome?)
                } else {
                    self.or_note(face, ImportNoteKind::Faulty, outcome)?
                };
                is_whole &= found.is_some();
                listed.extend(found);
            }
            shells.push((self.attributes(shell), listed));
        }
        let size = self.size(&lists, shells.iter().flat_map(|(_, faces)| faces));
        let mut builder = self.builder(size)?;
        let mut built: Vec<Vec<FaceId>> = Vec::new();
        for (shell, faces) in shells {
            built.push(Vec::new());
            for face in faces {
                let attributes = self.attributes(face.id).under(&shell).overridden(forced);
                let outcome = self.shell_face(&face, attributes, &mut lists, &mut builder);
                self.note_gaps(face.id, &mut builder);
                let found = if face.id == id {
                    Some(outcome?)
                } else {
                    self.or_note(face.id, ImportNoteKind::Faulty, outcome)?
                };
                is_whole &= found.is_some();
                built.last_mut().into_iter().for_each(|shell| shell.extend(found));
            }
        }
        built.retain(|shell| !shell.is_empty());
        let Mended { body, lost_faces, stray_holes } =
            builder.finish_mended(is_whole.then_some(built));
        for (attributes, strays) in stray_holes {
            self.note_stray_holes(attributes.source.unwrap_or(id), &strays);
        }
        for (attributes, error) in lost_faces {
            self.or_note::<()>(
                attributes.source.unwrap_or(id),
                ImportNoteKind::Faulty,
                Err(error),
            )?;
        }
        if body.faces().is_empty() {
            return Err(Error::mismatch("none of its faces could be imported"));
        }
        if number == 186 && body.solids().is_empty() {
            self.note(
                id,
                ImportNoteKind::WideGap,
                "its faces enclose no volume, so they are imported as a sheet",
            );
        }
        Ok(placed(body, &self.outward(id)?))
    }

    fn shells(
        &mut self,
        id: EntityId,
        number: i32,
        are_closed: &mut bool,
    ) -> Result<Vec<ShellFaces>> {
        let shells = match number {
            510 => return Ok(vec![(id, vec![(id, false)])]),
            514 => vec![(id, true)],
            _ => {
                let solid: BRepSolid = self.get(id)?;
                [solid.outer]
                    .iter()
                    .chain(&solid.voids)
                    .map(|shell| (shell.shell.id(), shell.forward))
                    .collect()
            }
        };
        let faces = |(id, forward): (EntityId, bool)| {
            let shell: Shell = self.get(id)?;
            *are_closed &= shell.form == ShellForm::Closed;
            Ok((
                id,
                shell.faces.iter().map(|face| (face.face.id(), face.forward != forward)).collect(),
            ))
        };
        shells.into_iter().map(faces).collect()
    }

    /// Reads a face, and the edges that it uses.
    fn listed(&mut self, id: EntityId, reversed: bool, lists: &mut Lists) -> Result<Listed> {
        let face: entities::Face = self.get(id)?;
        let loops =
            face.loops.iter().map(|&steps| self.get(steps)).collect::<Result<Vec<Loop>>>()?;
        for step in loops.iter().flat_map(|steps| &steps.uses) {
            if let LoopItem::Edge(EdgeIndex { list, index }) = step.item
                && !lists.curves.contains_key(&(list.id(), index))
            {
                let edge =
                    item(&self.cached(list, &mut lists.edges)?.edges, list.id(), index)?.clone();
                let ends = [self.vertex(&edge.start, lists)?, self.vertex(&edge.end, lists)?];
                lists.curves.insert((list.id(), index), (self.curve(edge.curve)?, ends));
            }
        }
        Ok(Listed { id, reversed, face, loops })
    }

    fn vertex(
        &mut self,
        &VertexIndex { list, index }: &VertexIndex,
        lists: &mut Lists,
    ) -> Result<Vec3> {
        item(&self.cached(list, &mut lists.vertices)?.vertices, list.id(), index)
            .map(|&point| point.into())
    }

    fn cached<'a, T: IgesEntity + DeserializeOwned>(
        &mut self,
        list: Ref<T>,
        known: &'a mut HashMap<EntityId, T>,
    ) -> Result<&'a T> {
        Ok(match known.entry(list.id()) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(self.get(list)?),
        })
    }

    /// That of the edges, or of the surfaces where there is no edge, as on a whole sphere.
    fn size<'a>(&mut self, lists: &Lists, faces: impl Iterator<Item = &'a Listed>) -> f64 {
        let points = lists
            .curves
            .values()
            .flat_map(|(curve, ends)| [ends[0], ends[1], curve.at_share(0.3), curve.at_share(0.6)]);
        let size = points.collect::<Bounds>().diagonal();
        let surfaces = faces
            .filter(|_| size == 0.0)
            .filter_map(|face| self.surface(face.face.surface.id(), true).ok());
        surfaces
            .map(|Mapped { surface, .. }| surface.bounds_over(surface.window()).diagonal())
            .fold(size, f64::max)
    }

    fn shell_face(
        &mut self,
        listed: &Listed,
        attributes: Attributes,
        lists: &mut Lists,
        builder: &mut BodyBuilder,
    ) -> Result<FaceId> {
        let mut mapped = self.surface(listed.face.surface.id(), true)?;
        let mut steps: Vec<Vec<(EdgeId, Curve, &entities::LoopUse)>> = Vec::new();
        for uses in listed.loops.iter().map(|steps| &steps.uses) {
            let edges = uses.iter().filter_map(|step| match step.item {
                LoopItem::Edge(EdgeIndex { list, index }) => {
                    Some(edge(list, index, lists, builder).map(|(id, curve)| (id, curve, step)))
                }
                LoopItem::Vertex(_) => None,
            });
            steps.push(edges.collect::<Result<_>>()?);
        }
        let first_edge = steps.iter().flatten().next().map(|(_, curve, _)| curve);
        mapped.surface = offset_towards(mapped.surface, first_edge);
        let has_outer =
            listed.face.first_is_outer && steps.first().is_some_and(|steps| !steps.is_empty());
        let face = |loops: Vec<Vec<Trim>>| FaceBuilder {
            loops,
            outer: if has_outer { Outer::First } else { Outer::Unknown },
            reversed: listed.reversed,
            attributes: attributes.clone(),
            surface: mapped.surface.clone(),
        };
        if let Some(loops) = self.with_parameter_curves(&steps, &mapped, builder)?
            && let Ok(id) = builder.fit_face(face(loops))
        {
            return Ok(id);
        }
        let trim = |(edge, _, step): &(EdgeId, Curve, &entities::LoopUse)| Trim {
            forward: step.forward,
            ..(*edge).into()
        };
        builder.fit_face(face(steps.iter().map(|steps| steps.iter().map(trim).collect()).collect()))
    }

    /// The loops with the file's parameter curves, if each edge has them and they are to be believed.
    fn with_parameter_curves(
        &mut self,
        loops: &[Vec<(EdgeId, Curve, &entities::LoopUse)>],
        Mapped { surface, map, is_parametric }: &Mapped,
        builder: &mut BodyBuilder,
    ) -> Result<Option<Vec<Vec<Trim>>>> {
        let all = || loops.iter().flatten();
        if !is_parametric
            || self.options.trims == TrimPreference::Model
            || all().any(|(.., step)| step.parameter_curves.is_empty())
        {
            return Ok(None);
        }
        let size = all()
            .flat_map(|(_, curve, _)| [0.0, 0.3, 0.6].map(|share| curve.at_share(share)))
            .collect::<Bounds>()
            .diagonal();
        let allowance = allowance(size, builder.tolerance, self.tolerances(size).1);
        let (mut trims, mut widest) = (Vec::new(), 0.0);
        for steps in loops {
            trims.push(Vec::new());
            for (edge, curve, step) in steps {
                let parts = step
                    .parameter_curves
                    .iter()
                    .map(|part| self.curve(part.curve))
                    .collect::<Result<Vec<Curve>>>();
                let given = match parts {
                    Ok(parts) if parts.len() == 1 => parts[0].transformed(map),
                    Ok(parts) => Curve::chain(parts).transformed(map),
                    Err(error) => return self.unless_limit(error).map(|_| None),
                };
                widest = disagreement(surface, curve, &given).max(widest);
                if widest > allowance && self.options.trims != TrimPreference::Parameter {
                    return Ok(None);
                }
                // Some writers let it run with the edge, and not with the loop.
                let given =
                    if runs_along(surface, curve, &given, builder.tolerance).0 == step.forward {
                        given
                    } else {
                        given.reversed()
                    };
                trims.last_mut().into_iter().for_each(|trims| {
                    trims.push(Trim::from(*edge).with_parameter_curve(given.clone()))
                });
            }
        }
        builder.admit(widest);
        Ok(Some(trims))
    }
}

/// The builder's edge for one of the file's, and its curve.
fn edge(
    list: Ref<EdgeList>,
    index: u32,
    lists: &mut Lists,
    builder: &mut BodyBuilder,
) -> Result<(EdgeId, Curve)> {
    let key = (list.id(), index);
    if !lists.built.contains_key(&key) {
        let (curve, ends) = &lists.curves[&key];
        let [start, end] = ends.map(|point| builder.vertex_at(point));
        let id = builder.add_edge(between(curve, *ends, builder.tolerance), start, end)?;
        lists.built.insert(key, (id, builder.body[id].curve.clone()));
    }
    Ok(lists.built[&key].clone())
}

/// Some writers give an edge a curve that goes on past its vertices.
fn between(curve: &Curve, vertices: [Vec3; 2], tolerance: f64) -> Curve {
    let (ends, range) = (curve.ends(), curve.range());
    let miss = [0, 1]
        .map(|first| ends[first].distance(vertices[0]).max(ends[1 - first].distance(vertices[1])));
    if miss[0].min(miss[1]) <= 10.0 * tolerance {
        return curve.clone();
    }
    let [(start, start_gap), (end, end_gap)] = curve.nearest(vertices);
    let is_closed = ends[0].distance(ends[1]) <= tolerance;
    let parts = match start < end {
        _ if start_gap.max(end_gap) > miss[0].min(miss[1]) / 4.0 => vec![range],
        true => vec![[start, end]],
        false if is_closed => vec![[start, range[1]], [range[0], end]],
        false => vec![[end, start]],
    };
    let parts: Vec<Curve> =
        parts.into_iter().filter(|part| part[0] < part[1]).map(|part| curve.part(part)).collect();
    match &parts[..] {
        [] => curve.clone(),
        [only] => only.clone(),
        _ => Curve::chain(parts),
    }
}
