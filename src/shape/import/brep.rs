//! B-rep solids (186), shells (514) and faces (510).
//!
//! The tolerance depends on the body's size, so the work takes two passes. The first reads the
//! faces and their edges. The second gives them to a [`HealingBuilder`].

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use serde::de::DeserializeOwned;

use super::faces::transformed_unless_identity;
use super::offset::on_side_of_edge;
use super::surfaces::{ImportedSurface, SurfaceRange};
use super::{ImportNoteKind, Importer};
use crate::entities::{
    self, BRepSolid, EdgeIndex, EdgeList, Loop, LoopItem, LoopUse, Shell, ShellForm, VertexIndex,
    VertexList,
};
use crate::error::{EntityId, Error, Result};
use crate::layout::IgesEntity;
use crate::math::{Bounds, Vec3};
use crate::record::Ref;
use crate::shape::build::OuterLoop;
use crate::shape::build::pieces::Alignment;
use crate::shape::heal::{HealedBody, HealingBuilder, curve_disagreement};
use crate::shape::{Attributes, Body, Curve, EdgeId, FaceBuilder, FaceId, Trim, TrimPreference};

/// The fractions of each edge's curve at which the size of a body or a face is sampled, apart from
/// the ends. They give a closed edge its size.
const SIZE_SAMPLES: [f64; 2] = [0.3, 0.6];

/// A shell as the file lists it, before its faces are read.
struct ListedShell {
    id: EntityId,
    is_closed: bool,
    faces: Vec<ListedFace>,
}

#[derive(Clone, Copy)]
struct ListedFace {
    id: EntityId,
    reversed: bool,
}

/// A shell with those of its faces that could be read.
struct ReadShell {
    attributes: Attributes,
    faces: Vec<ReadFace>,
}

struct ReadFace {
    id: EntityId,
    reversed: bool,
    entity: entities::Face,
    loops: Vec<Loop>,
}

/// The vertex lists (502), edge lists (504) and edges of one body. Each is read only once.
#[derive(Default)]
struct EdgeCache {
    vertex_lists: HashMap<EntityId, VertexList>,
    edge_lists: HashMap<EntityId, EdgeList>,
    /// Every edge of every face that has been read.
    edges: HashMap<EdgeKey, ReadEdge>,
    /// The edges that the builder has been given.
    built: HashMap<EdgeKey, EdgeId>,
}

/// An edge list (504), and a position in it from 1.
type EdgeKey = (EntityId, u32);

struct ReadEdge {
    curve: Curve,
    /// The points of its start and end vertices.
    points: [Vec3; 2],
}

/// An entry of a loop (508), whose edge is in the builder.
struct BuiltUse<'a> {
    edge: EdgeId,
    /// The curve as the builder has it, which may be trimmed or reversed.
    curve: Curve,
    entry: &'a LoopUse,
}

impl Importer<'_> {
    /// The body of a solid (186), a shell (514) or a face (510). `forced` overrides the attributes
    /// of the faces. A face that fails is left out with a note, and the body is then a sheet.
    pub(super) fn brep_body(&mut self, id: EntityId, forced: &Attributes) -> Result<Body> {
        let (type_number, _) = self.type_and_form(id)?;
        let is_solid_entity = type_number == 186;
        let listed = self.list_shells(id, type_number)?;
        let is_closed = listed.iter().all(|shell| shell.is_closed);
        let listed_count: usize = listed.iter().map(|shell| shell.faces.len()).sum();

        let mut cache = EdgeCache::default();
        let mut shells = Vec::new();
        for shell in listed {
            shells.push(self.read_shell(id, shell, &mut cache)?);
        }

        let size = self.body_size(&shells, &cache);
        let mut builder = HealingBuilder::new(self.tolerances(size))?;
        let mut built_shells = Vec::new();
        for shell in shells {
            let faces = self.add_shell(id, shell, forced, &mut cache, &mut builder)?;
            if !faces.is_empty() {
                built_shells.push(faces);
            }
        }

        let has_every_face = builder.body().faces().len() == listed_count;
        let healed = if is_solid_entity && is_closed && has_every_face {
            builder.into_solid(built_shells)
        } else {
            builder.into_sheet()
        };
        let body = self.note_losses(id, healed)?;
        if is_solid_entity && body.solids().is_empty() {
            let message = "its faces enclose no volume, so they are imported as a sheet";
            self.note(id, ImportNoteKind::WideGap, message);
        }
        Ok(transformed_unless_identity(body, &self.final_placement(id)?))
    }

    /// The shells of the entity `id`. A lone face (510) counts as an open shell of one face.
    fn list_shells(&mut self, id: EntityId, type_number: i32) -> Result<Vec<ListedShell>> {
        match type_number {
            510 => {
                let faces = vec![ListedFace { id, reversed: false }];
                Ok(vec![ListedShell { id, is_closed: false, faces }])
            }
            514 => Ok(vec![self.list_shell(id)?]),
            _ => {
                let solid: BRepSolid = self.get(id)?;
                let mut shells = Vec::new();
                for shell_use in std::iter::once(&solid.outer).chain(&solid.voids) {
                    let mut shell = self.list_shell(shell_use.shell.id())?;
                    if !shell_use.forward {
                        for face in &mut shell.faces {
                            face.reversed = !face.reversed;
                        }
                    }
                    shells.push(shell);
                }
                Ok(shells)
            }
        }
    }

    fn list_shell(&mut self, id: EntityId) -> Result<ListedShell> {
        let shell: Shell = self.get(id)?;
        let faces = shell
            .faces
            .iter()
            .map(|face_use| ListedFace { id: face_use.face.id(), reversed: !face_use.forward });
        Ok(ListedShell { id, is_closed: shell.form == ShellForm::Closed, faces: faces.collect() })
    }

    /// Reads the faces of a shell, which is a part of the entity `root`.
    fn read_shell(
        &mut self,
        root: EntityId,
        shell: ListedShell,
        cache: &mut EdgeCache,
    ) -> Result<ReadShell> {
        let mut faces = Vec::new();
        for face in shell.faces {
            let outcome = self.read_face(face, cache);
            faces.extend(self.face_or_note(root, face.id, outcome)?);
        }
        Ok(ReadShell { attributes: self.attributes(shell.id), faces })
    }

    /// Reads a face and its loops, and puts their edges in the cache.
    fn read_face(&mut self, face: ListedFace, cache: &mut EdgeCache) -> Result<ReadFace> {
        let entity: entities::Face = self.get(face.id)?;
        let loops: Vec<Loop> =
            entity.loops.iter().map(|&id| self.get(id)).collect::<Result<_>>()?;
        for entry in loops.iter().flat_map(|face_loop| &face_loop.uses) {
            if let LoopItem::Edge(EdgeIndex { list, index }) = entry.item
                && !cache.edges.contains_key(&(list.id(), index))
            {
                let edge = self.read_edge(list, index, cache)?;
                cache.edges.insert((list.id(), index), edge);
            }
        }
        Ok(ReadFace { id: face.id, reversed: face.reversed, entity, loops })
    }

    fn read_edge(
        &mut self,
        list: Ref<EdgeList>,
        index: u32,
        cache: &mut EdgeCache,
    ) -> Result<ReadEdge> {
        let edges = &self.get_cached(list, &mut cache.edge_lists)?.edges;
        let edge = list_item(edges, list.id(), index)?.clone();
        let points = [self.read_vertex(&edge.start, cache)?, self.read_vertex(&edge.end, cache)?];
        Ok(ReadEdge { curve: self.curve(edge.curve)?, points })
    }

    fn read_vertex(&mut self, vertex: &VertexIndex, cache: &mut EdgeCache) -> Result<Vec3> {
        let points = &self.get_cached(vertex.list, &mut cache.vertex_lists)?.vertices;
        list_item(points, vertex.list.id(), vertex.index).map(|&point| point.into())
    }

    fn get_cached<'a, T: IgesEntity + DeserializeOwned>(
        &mut self,
        list: Ref<T>,
        known: &'a mut HashMap<EntityId, T>,
    ) -> Result<&'a T> {
        Ok(match known.entry(list.id()) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(self.get(list)?),
        })
    }

    /// The size of a body's edges. If it has none, as a whole sphere may, it is the size of its
    /// largest surface.
    fn body_size(&mut self, shells: &[ReadShell], cache: &EdgeCache) -> f64 {
        let points = cache.edges.values().flat_map(|ReadEdge { curve, points }| {
            points.iter().copied().chain(SIZE_SAMPLES.map(|fraction| curve.at_fraction(fraction)))
        });
        let mut size = points.collect::<Bounds>().diagonal();
        if size == 0.0 {
            for face in shells.iter().flat_map(|shell| &shell.faces) {
                if let Ok(ImportedSurface { surface, .. }) =
                    self.surface(face.entity.surface.id(), SurfaceRange::Whole)
                {
                    size = size.max(surface.bounds_over(surface.finite_range()).diagonal());
                }
            }
        }
        size
    }

    /// Gives the faces of a shell to the builder, and returns those that it took.
    fn add_shell(
        &mut self,
        root: EntityId,
        shell: ReadShell,
        forced: &Attributes,
        cache: &mut EdgeCache,
        builder: &mut HealingBuilder,
    ) -> Result<Vec<FaceId>> {
        let mut built = Vec::new();
        for face in shell.faces {
            let attributes =
                self.attributes(face.id).inheriting(&shell.attributes).overridden_by(forced);
            let outcome = self.add_shell_face(&face, attributes, cache, builder);
            if let Some(warning) = builder.take_warning() {
                self.note(face.id, ImportNoteKind::WideGap, warning);
            }
            built.extend(self.face_or_note(root, face.id, outcome)?);
        }
        Ok(built)
    }

    /// Adds a face with the file's parameter curves if those work, and otherwise from its edges
    /// alone.
    fn add_shell_face(
        &mut self,
        face: &ReadFace,
        attributes: Attributes,
        cache: &mut EdgeCache,
        builder: &mut HealingBuilder,
    ) -> Result<FaceId> {
        let mut mapped = self.surface(face.entity.surface.id(), SurfaceRange::Whole)?;
        let loops: Vec<Vec<BuiltUse<'_>>> =
            face.loops.iter().map(|face_loop| cache.build_edges(face_loop, builder)).collect();
        let first_curve = loops.iter().flatten().next().map(|built| &built.curve);
        mapped.surface = on_side_of_edge(mapped.surface, first_curve);

        // A loop that is only a vertex, as at the apex of a cone, cannot be the outer one.
        let has_outer =
            face.entity.first_is_outer && loops.first().is_some_and(|uses| !uses.is_empty());
        let face_with = |loops: Vec<Vec<Trim>>| FaceBuilder {
            surface: mapped.surface.clone(),
            loops,
            outer: if has_outer { OuterLoop::First } else { OuterLoop::Unknown },
            reversed: face.reversed,
            attributes: attributes.clone(),
        };

        if let Some(trims) = self.trims_with_parameter_curves(&loops, &mapped, builder)?
            && let Ok(id) = builder.add_face(face_with(trims))
        {
            return Ok(id);
        }
        let edge_trims = loops.iter().map(|uses| uses.iter().map(BuiltUse::edge_trim).collect());
        builder.add_face(face_with(edge_trims.collect()))
    }

    /// The trims of a face with the file's parameter curves, if every edge has them and they are to
    /// be believed. The body's tolerance is then widened to cover their distance from the edges.
    fn trims_with_parameter_curves(
        &mut self,
        loops: &[Vec<BuiltUse<'_>>],
        mapped: &ImportedSurface,
        builder: &mut HealingBuilder,
    ) -> Result<Option<Vec<Vec<Trim>>>> {
        let preference = self.options.trims;
        let lacks_some =
            loops.iter().flatten().any(|built| built.entry.parameter_curves.is_empty());
        if !mapped.is_parametric || preference == TrimPreference::Model || lacks_some {
            return Ok(None);
        }
        let tolerances = builder.tolerances();
        let max_disagreement = tolerances.max_disagreement(face_size(loops));

        let mut trim_lists = Vec::new();
        let mut widest_gap = 0.0;
        for uses in loops {
            let mut trims = Vec::new();
            for built in uses {
                let Some(parameter_curve) = self.read_parameter_curve(built.entry, mapped)? else {
                    return Ok(None);
                };
                let gap = curve_disagreement(&mapped.surface, &built.curve, &parameter_curve);
                widest_gap = gap.max(widest_gap);
                if widest_gap > max_disagreement && preference != TrimPreference::Parameter {
                    return Ok(None);
                }
                trims.push(built.trim_with(parameter_curve, mapped, tolerances.tolerance));
            }
            trim_lists.push(trims);
        }
        builder.widen_tolerance(widest_gap);
        Ok(Some(trim_lists))
    }

    /// The parameter curves of one entry of a loop, as one curve in the parameters of
    /// `mapped.surface`. It is `None` if one of them cannot be read.
    fn read_parameter_curve(
        &mut self,
        entry: &LoopUse,
        mapped: &ImportedSurface,
    ) -> Result<Option<Curve>> {
        let parts: Result<Vec<Curve>> =
            entry.parameter_curves.iter().map(|part| self.curve(part.curve)).collect();
        match parts {
            Ok(parts) if parts.len() == 1 => Ok(Some(parts[0].transformed(&mapped.parameter_map))),
            Ok(parts) => {
                Ok(Some(Curve::composite_unchecked(parts).transformed(&mapped.parameter_map)))
            }
            Err(error) => self.recoverable(error).map(|_| None),
        }
    }

    /// Turns the failure of a face into a note, unless the face is all that is being imported.
    fn face_or_note<T>(
        &mut self,
        root: EntityId,
        face: EntityId,
        outcome: Result<T>,
    ) -> Result<Option<T>> {
        if face == root {
            outcome.map(Some)
        } else {
            self.or_note(face, ImportNoteKind::Faulty, outcome)
        }
    }

    /// Notes the holes and faces that were lost as the body was finished. It fails if no face is
    /// left.
    fn note_losses(&mut self, root: EntityId, healed: HealedBody) -> Result<Body> {
        for (attributes, strays) in healed.stray_holes {
            self.note_stray_holes(attributes.source.unwrap_or(root), &strays);
        }
        for (attributes, error) in healed.lost_faces {
            let face = attributes.source.unwrap_or(root);
            self.or_note::<()>(face, ImportNoteKind::Faulty, Err(error))?;
        }
        if healed.body.faces().is_empty() {
            return Err(Error::mismatch("none of its faces could be imported"));
        }
        Ok(healed.body)
    }
}

impl EdgeCache {
    /// Gives the builder those edges of a loop that it does not have yet. The loop's face must have
    /// been read. An entry that is only a vertex is skipped, since the builder finds poles itself.
    fn build_edges<'a>(
        &mut self,
        face_loop: &'a Loop,
        builder: &mut HealingBuilder,
    ) -> Vec<BuiltUse<'a>> {
        let mut uses = Vec::new();
        for entry in &face_loop.uses {
            let LoopItem::Edge(EdgeIndex { list, index }) = entry.item else { continue };
            let key = (list.id(), index);
            let edge = *self.built.entry(key).or_insert_with(|| {
                let ReadEdge { curve, points } = &self.edges[&key];
                builder.add_edge(curve, *points)
            });
            uses.push(BuiltUse { edge, curve: builder.body()[edge].curve.clone(), entry });
        }
        uses
    }
}

impl BuiltUse<'_> {
    /// Its trim without a parameter curve.
    fn edge_trim(&self) -> Trim {
        Trim { forward: self.entry.forward, ..Trim::from(self.edge) }
    }

    /// Its trim with a parameter curve. That should run with the loop, but some writers let it run
    /// with the edge, so it is reversed where that is needed.
    fn trim_with(
        &self,
        mut parameter_curve: Curve,
        mapped: &ImportedSurface,
        tolerance: f64,
    ) -> Trim {
        let alignment = Alignment::of(&mapped.surface, &self.curve, &parameter_curve, tolerance);
        if alignment.is_same_direction != self.entry.forward {
            parameter_curve = parameter_curve.reversed();
        }
        Trim::from(self.edge).with_parameter_curve(parameter_curve)
    }
}

fn face_size(loops: &[Vec<BuiltUse<'_>>]) -> f64 {
    let [early, late] = SIZE_SAMPLES;
    let samples =
        |built: &BuiltUse<'_>| [0.0, early, late].map(|fraction| built.curve.at_fraction(fraction));
    loops.iter().flatten().flat_map(samples).collect::<Bounds>().diagonal()
}

/// The item at `index`, counted from 1, of the vertex list or edge list `list`.
fn list_item<T>(items: &[T], list: EntityId, index: u32) -> Result<&T> {
    let item = (index as usize).checked_sub(1).and_then(|position| items.get(position));
    item.ok_or_else(|| {
        Error::mismatch(format!("it names item {index} of {list}, which has {}", items.len()))
    })
}
