//! Writes a solid as a manifold solid B-rep object (186), and a sewn sheet as an open shell (514),
//! with their faces, loops and lists.

use std::collections::HashMap;
use std::hash::Hash;

use super::Exporter;
use super::base_surface::{BaseSurface, SurfaceChoice};
use super::structure::Context;
use crate::entities::{
    self, BRepSolid, EdgeIndex, EdgeList, Loop, LoopForm, LoopItem, LoopUse, OrientedFace,
    OrientedShell, ParameterCurve, Shell, ShellForm, VertexIndex, VertexList,
};
use crate::error::{EntityId, Result};
use crate::record::Ref;
use crate::shape::{Attributes, Body, Curve, EdgeId, EdgeUse, Face, FaceId, Solid, VertexId};

/// Distinct ids in the order of their first use, and the position of each, counted from 1.
struct Numbering<T> {
    ids: Vec<T>,
    positions: HashMap<T, u32>,
}

impl<T: Copy + Eq + Hash> FromIterator<T> for Numbering<T> {
    fn from_iter<I: IntoIterator<Item = T>>(uses: I) -> Self {
        let mut ids = Vec::new();
        let mut positions = HashMap::new();
        for id in uses {
            positions.entry(id).or_insert_with(|| {
                ids.push(id);
                ids.len() as u32
            });
        }
        Self { ids, positions }
    }
}

/// The vertex list (502) of a solid or a sheet, and where each vertex is in it.
struct WrittenVertices {
    list: Ref<VertexList>,
    numbering: Numbering<VertexId>,
}

impl WrittenVertices {
    fn index_of(&self, vertex: VertexId) -> VertexIndex {
        VertexIndex { list: self.list, index: self.numbering.positions[&vertex] }
    }
}

/// The edge list (504) of a solid or a sheet, and where each edge is in it.
struct WrittenEdges {
    list: Ref<EdgeList>,
    numbering: Numbering<EdgeId>,
}

impl WrittenEdges {
    fn index_of(&self, edge: EdgeId) -> EdgeIndex {
        EdgeIndex { list: self.list, index: self.numbering.positions[&edge] }
    }
}

/// The lists that all the loops of one solid or sheet point into.
struct Lists {
    vertices: WrittenVertices,
    edges: WrittenEdges,
}

impl Exporter<'_> {
    pub(super) fn write_solid(
        &mut self,
        body: &Body,
        solid: &Solid,
        context: &Context,
    ) -> Result<EntityId> {
        let all_faces: Vec<FaceId> = solid.shells().flatten().copied().collect();
        let lists = self.write_lists(body, &all_faces)?;
        let mut write_closed = |faces: &[FaceId]| -> Result<OrientedShell> {
            let shell = self.write_shell(body, faces, ShellForm::Closed, &lists, context)?;
            Ok(OrientedShell { shell, forward: true })
        };

        let outer = write_closed(&solid.outer)?;
        let mut voids = Vec::new();
        for faces in &solid.voids {
            voids.push(write_closed(faces)?);
        }

        let id = self.model.add(&BRepSolid { outer, voids, transform: None })?.id();
        self.set_attributes(id, &context.resolve(&Attributes::default()))?;
        self.defer_to_children(id)?;
        Ok(id)
    }

    /// Writes all the faces of a body as one open shell, which stands alone.
    pub(super) fn write_open_shell(&mut self, body: &Body, context: &Context) -> Result<EntityId> {
        let faces: Vec<FaceId> = (0..body.faces().len()).map(FaceId).collect();
        let lists = self.write_lists(body, &faces)?;

        let id = self.write_shell(body, &faces, ShellForm::Open, &lists, context)?.id();
        self.set_attributes(id, &context.resolve(&Attributes::default()))?;
        Ok(id)
    }

    /// Writes the vertices and edges that the faces use. Their body may have others.
    fn write_lists(&mut self, body: &Body, faces: &[FaceId]) -> Result<Lists> {
        let edge_uses = || faces.iter().flat_map(|&face| body[face].loops.iter().flatten());
        let edges: Numbering<EdgeId> = edge_uses().filter_map(|edge_use| edge_use.edge).collect();
        let edge_ends = edges.ids.iter().flat_map(|&edge| [body[edge].start, body[edge].end]);
        let poles = edge_uses().filter(|edge_use| edge_use.edge.is_none()).map(|pole| pole.vertex);

        let vertices = self.write_vertex_list(body, edge_ends.chain(poles).collect())?;
        let edges = self.write_edge_list(body, edges, &vertices)?;
        Ok(Lists { vertices, edges })
    }

    fn write_vertex_list(
        &mut self,
        body: &Body,
        numbering: Numbering<VertexId>,
    ) -> Result<WrittenVertices> {
        let vertices = numbering.ids.iter().map(|&vertex| body[vertex]).collect();
        Ok(WrittenVertices { list: self.model.add(&VertexList { vertices })?, numbering })
    }

    fn write_edge_list(
        &mut self,
        body: &Body,
        numbering: Numbering<EdgeId>,
        vertices: &WrittenVertices,
    ) -> Result<WrittenEdges> {
        let mut edges = Vec::new();
        for edge in numbering.ids.iter().map(|&id| &body[id]) {
            edges.push(entities::Edge {
                curve: self.write_line_arc_or_nurbs(&edge.curve, body.tolerance())?,
                start: vertices.index_of(edge.start),
                end: vertices.index_of(edge.end),
            });
        }
        Ok(WrittenEdges { list: self.model.add(&EdgeList { edges })?, numbering })
    }

    fn write_shell(
        &mut self,
        body: &Body,
        face_ids: &[FaceId],
        form: ShellForm,
        lists: &Lists,
        context: &Context,
    ) -> Result<Ref<Shell>> {
        let mut faces = Vec::new();
        for &id in face_ids {
            faces.push(self.write_face(&body[id], body.tolerance(), lists, context)?);
        }

        let shell = self.model.add(&Shell { form, faces })?;
        self.defer_to_children(shell.id())?;
        Ok(shell)
    }

    fn write_face(
        &mut self,
        face: &Face,
        tolerance: f64,
        lists: &Lists,
        context: &Context,
    ) -> Result<OrientedFace> {
        let choice =
            if self.options.analytic { SurfaceChoice::Analytic } else { SurfaceChoice::General };
        let base = self.write_base_surface(face, choice, tolerance)?;
        let loops = self.write_loops(&base, tolerance, lists)?;

        let entity = entities::Face { surface: base.entity, first_is_outer: true, loops };
        let written = self.model.add(&entity)?;
        self.set_attributes(written.id(), &context.resolve(&face.attributes))?;
        Ok(OrientedFace { face: written, forward: base.normal_is_front })
    }

    fn write_loops(
        &mut self,
        base: &BaseSurface,
        tolerance: f64,
        lists: &Lists,
    ) -> Result<Vec<Ref<Loop>>> {
        let mut loops = Vec::new();
        for edge_uses in &base.loops {
            let mut uses = Vec::new();
            for edge_use in edge_uses {
                let mut parameter_curves = Vec::new();
                if base.needs_parameter_curves {
                    let curve = &edge_use.parameter_curve;
                    parameter_curves.push(self.write_parameter_curve(curve, tolerance)?);
                }
                uses.push(loop_use(edge_use, parameter_curves, lists));
            }
            loops.push(self.model.add(&Loop { form: LoopForm::FaceBound, uses })?);
        }
        Ok(loops)
    }

    fn write_parameter_curve(&mut self, curve: &Curve, tolerance: f64) -> Result<ParameterCurve> {
        let isoparametric =
            curve.as_line().is_some_and(|[start, end]| start.x == end.x || start.y == end.y);
        Ok(ParameterCurve { isoparametric, curve: self.write_line_or_nurbs(curve, tolerance)? })
    }
}

/// One item of a loop (508): an edge, or the vertex of a pole, which has no direction.
fn loop_use(edge_use: &EdgeUse, parameter_curves: Vec<ParameterCurve>, lists: &Lists) -> LoopUse {
    let item = match edge_use.edge {
        Some(edge) => LoopItem::Edge(lists.edges.index_of(edge)),
        None => LoopItem::Vertex(lists.vertices.index_of(edge_use.vertex)),
    };
    LoopUse { item, forward: edge_use.forward || edge_use.edge.is_none(), parameter_curves }
}
