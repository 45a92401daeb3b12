//! Solids as manifold B-rep objects.

use std::collections::HashMap;
use std::hash::Hash;

use super::Exporter;
use super::structure::Context;
use crate::entities::{
    self, BRepSolid, EdgeIndex, EdgeList, Loop, LoopForm, LoopItem, LoopUse, OrientedFace,
    OrientedShell, ParameterCurve, Shell, ShellForm, VertexIndex, VertexList,
};
use crate::error::{EntityId, Result};
use crate::record::Ref;
use crate::shape::{Attributes, Body, EdgeId, EdgeUse, Face, FaceId, Solid, VertexId};

/// Ids in the order of their first use, and the place of each from 1.
struct Numbering<T> {
    ids: Vec<T>,
    places: HashMap<T, u32>,
}

impl<T: Copy + Eq + Hash> FromIterator<T> for Numbering<T> {
    fn from_iter<I: IntoIterator<Item = T>>(uses: I) -> Self {
        let (mut ids, mut places) = (Vec::new(), HashMap::new());
        for id in uses {
            places.entry(id).or_insert_with(|| {
                ids.push(id);
                ids.len() as u32
            });
        }
        Self { ids, places }
    }
}

/// The vertex and edge lists of one solid.
struct Lists {
    vertices: (Ref<VertexList>, Numbering<VertexId>),
    edges: (Ref<EdgeList>, Numbering<EdgeId>),
}

fn vertex_index(
    (list, numbering): &(Ref<VertexList>, Numbering<VertexId>),
    id: VertexId,
) -> VertexIndex {
    VertexIndex { list: *list, index: numbering.places[&id] }
}

impl Exporter<'_> {
    pub(super) fn solid(
        &mut self,
        body: &Body,
        solid: &Solid,
        context: &Context,
    ) -> Result<EntityId> {
        let lists = self.lists(body, solid)?;
        let outer = self.shell(body, &solid.outer, &lists, context)?;
        let voids = solid
            .voids
            .iter()
            .map(|faces| self.shell(body, faces, &lists, context))
            .collect::<Result<_>>()?;
        let id = self.model.add(&BRepSolid { outer, voids, transform: None })?.id();
        self.dress(id, &context.resolve(&Attributes::default()))?;
        self.let_children_show(id)?;
        Ok(id)
    }

    fn lists(&mut self, body: &Body, solid: &Solid) -> Result<Lists> {
        let steps = || solid.shells().flatten().flat_map(|&face| body[face].loops.iter().flatten());
        let edges: Numbering<EdgeId> = steps().filter_map(|step| step.edge).collect();
        let ends = edges.ids.iter().flat_map(|&edge| [body[edge].start, body[edge].end]);
        let vertices: Numbering<VertexId> = ends
            .chain(steps().filter(|step| step.edge.is_none()).map(|step| step.vertex))
            .collect();
        let list =
            VertexList { vertices: vertices.ids.iter().map(|&vertex| body[vertex]).collect() };
        let vertices = (self.model.add(&list)?, vertices);
        let edge = |&id: &EdgeId| {
            let [start, end] =
                [body[id].start, body[id].end].map(|vertex| vertex_index(&vertices, vertex));
            Ok(entities::Edge {
                curve: self.model_curve(&body[id].curve, body.tolerance())?,
                start,
                end,
            })
        };
        let list = EdgeList { edges: edges.ids.iter().map(edge).collect::<Result<_>>()? };
        Ok(Lists { vertices, edges: (self.model.add(&list)?, edges) })
    }

    fn shell(
        &mut self,
        body: &Body,
        faces: &[FaceId],
        lists: &Lists,
        context: &Context,
    ) -> Result<OrientedShell> {
        let faces =
            faces.iter().map(|&face| self.face(&body[face], body.tolerance(), lists, context));
        let shell = Shell { form: ShellForm::Closed, faces: faces.collect::<Result<_>>()? };
        let shell = self.model.add(&shell)?;
        self.let_children_show(shell.id())?;
        Ok(OrientedShell { shell, forward: true })
    }

    fn face(
        &mut self,
        face: &Face,
        tolerance: f64,
        lists: &Lists,
        context: &Context,
    ) -> Result<OrientedFace> {
        let carrier = self.carrier(face, self.options.analytic, tolerance)?;
        let mut loops = Vec::new();
        for steps in &carrier.loops {
            let uses = steps
                .iter()
                .map(|step| self.loop_use(step, carrier.needs_parameter_curves, tolerance, lists))
                .collect::<Result<_>>()?;
            loops.push(self.model.add(&Loop { form: LoopForm::FaceBound, uses })?);
        }
        let id = self.model.add(&entities::Face {
            surface: carrier.surface,
            first_is_outer: true,
            loops,
        })?;
        self.dress(id.id(), &context.resolve(&face.attributes))?;
        Ok(OrientedFace { face: id, forward: carrier.agrees })
    }

    fn loop_use(
        &mut self,
        step: &EdgeUse,
        has_parameter_curve: bool,
        tolerance: f64,
        lists: &Lists,
    ) -> Result<LoopUse> {
        let item = match step.edge {
            Some(edge) => LoopItem::Edge(EdgeIndex {
                list: lists.edges.0,
                index: lists.edges.1.places[&edge],
            }),
            None => LoopItem::Vertex(vertex_index(&lists.vertices, step.vertex)),
        };
        let mut parameter_curves = Vec::new();
        if has_parameter_curve {
            let isoparametric = step
                .parameter_curve
                .as_line()
                .is_some_and(|[start, end]| start.x == end.x || start.y == end.y);
            parameter_curves.push(ParameterCurve {
                isoparametric,
                curve: self.line_or_nurbs(&step.parameter_curve, tolerance)?,
            });
        }
        Ok(LoopUse { item, forward: step.forward || step.edge.is_none(), parameter_curves })
    }
}
