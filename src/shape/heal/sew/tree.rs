//! Sewing a whole shape, one part at a time.

use std::collections::HashMap;

use super::leaks::find_leaks;
use super::nodes::Nodes;
use super::pass::{SewnSoup, sew_soup};
use super::shells::SewnBody;
use super::soup::Soup;
use super::{OpenEdge, RemovedFace, Sewing};
use crate::error::{Error, ErrorKind, Result};
use crate::math::Placement;
use crate::shape::body::Adjacency;
use crate::shape::{Body, Content, Part, Shape};

/// How deeply groups and instances may be nested. Each instance takes a frame of the stack.
const MAX_DEPTH: usize = 256;

pub(super) fn sew_shape(shape: &Shape, tolerance: Option<f64>) -> Result<Sewing> {
    if shape.depth() > MAX_DEPTH {
        let message = format!("the shape is nested more than {MAX_DEPTH} deep");
        return Err(Error::new(ErrorKind::Limit, message));
    }

    let mut sewer = Sewer { tolerance, ..Sewer::default() };
    let shape = sewer.sew_part(shape, &Placement::IDENTITY)?;
    let Sewer { open_edges, removed_faces, widest_gap, .. } = sewer;
    Ok(Sewing { shape, open_edges, removed_faces, widest_gap })
}

#[derive(Default)]
struct Sewer {
    tolerance: Option<f64>,
    /// The parts that have been sewn, by the address of their old shape.
    parts: HashMap<*const Shape, Part>,
    open_edges: Vec<OpenEdge>,
    removed_faces: Vec<RemovedFace>,
    widest_gap: f64,
}

impl Sewer {
    /// Sews the shape of a part, or the root. `placement` is that of its first instance.
    fn sew_part(&mut self, shape: &Shape, placement: &Placement) -> Result<Shape> {
        let mut nodes = Nodes::of(shape)?;
        let mut soup = Soup::default();
        for index in 0..nodes.list.len() {
            let shape = nodes.list[index].shape;
            match shape.content() {
                Content::Group(_) => {}
                Content::Body(body) if body.solids().is_empty() && !body.faces().is_empty() => {
                    soup.add(body, index, nodes.list[index].parent);
                }
                Content::Body(body) if has_open_edge(body) => {
                    self.sew_leaking_solid(&mut nodes, index, body, placement)?;
                }
                Content::Instance { part, placement: own } => {
                    let part = self.sewn_part(part, &own.then(placement))?;
                    nodes.replace(index, part.instance(*own));
                }
                _ => nodes.replace(index, shape.clone()),
            }
        }

        let sewn = sew_soup(&soup, self.tolerance)?;
        self.report_leaks(&nodes, &sewn.bodies, placement);
        self.accept(&mut nodes, &soup, sewn);
        Ok(nodes.into_shape())
    }

    fn sewn_part(&mut self, part: &Part, placement: &Placement) -> Result<Part> {
        let address = std::ptr::from_ref(part.shape());
        if let Some(sewn) = self.parts.get(&address) {
            return Ok(sewn.clone());
        }
        let sewn = Part::new(self.sew_part(part.shape(), placement)?);
        self.parts.insert(address, sewn.clone());
        Ok(sewn)
    }

    /// A file may call faces a solid although they do not share all their edges. They are sewn by
    /// themselves. If they do not close, the file's word stands, and the leaks are reported.
    fn sew_leaking_solid(
        &mut self,
        nodes: &mut Nodes<'_>,
        index: usize,
        body: &Body,
        placement: &Placement,
    ) -> Result<()> {
        let mut soup = Soup::default();
        soup.add(body, index, None);
        let sewn = sew_soup(&soup, self.tolerance)?;

        if sewn.bodies.iter().all(|sewn| !sewn.body.solids().is_empty()) {
            self.accept(nodes, &soup, sewn);
        } else {
            let unchanged = SewnBody { body: soup.body, origins: soup.origins };
            self.report_leaks(nodes, &[unchanged], placement);
            nodes.replace(index, nodes.list[index].shape.clone());
        }
        Ok(())
    }

    /// Puts the bodies of a soup in the tree, and reports the faces that they lack.
    fn accept(&mut self, nodes: &mut Nodes<'_>, soup: &Soup, sewn: SewnSoup) {
        for (id, reason) in sewn.removed {
            let face = nodes.lifted(&soup.body[id].attributes, soup.origins[id.0].node, None);
            self.removed_faces.push(RemovedFace { face, reason });
        }
        self.widest_gap = self.widest_gap.max(sewn.widest_gap);
        for body in sewn.bodies {
            nodes.place(body);
        }
    }

    fn report_leaks(&mut self, nodes: &Nodes<'_>, sewn: &[SewnBody], placement: &Placement) {
        let leaking: Vec<&SewnBody> =
            sewn.iter().filter(|sewn| sewn.body.solids().is_empty()).collect();
        let bodies: Vec<&Body> = leaking.iter().map(|sewn| &sewn.body).collect();
        for leak in find_leaks(&bodies, placement) {
            let SewnBody { body, origins } = leaking[leak.body];
            let face = nodes.lifted(&body[leak.face].attributes, origins[leak.face.0].node, None);
            let point = leak.point.into();
            self.open_edges.push(OpenEdge { curve: leak.curve, face, point, gap: leak.gap });
        }
    }
}

fn has_open_edge(body: &Body) -> bool {
    Adjacency::new(body).open_edges().next().is_some()
}
