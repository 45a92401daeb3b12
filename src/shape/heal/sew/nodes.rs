//! The shapes of one part as a list, and the tree that they make once their faces are sewn.

use super::shells::SewnBody;
use crate::error::{Error, ErrorKind, Result};
use crate::shape::{Attributes, Content, Shape};

/// The most shapes and faces in one part. A group may be a member of another many times over, and
/// this refuses those that multiply beyond what any file could hold.
const MAX_SIZE: usize = 5_000_000;

/// A shape of the part, and its place in the tree.
pub(super) struct Node<'a> {
    pub shape: &'a Shape,
    pub parent: Option<usize>,
}

/// The shapes of a part in depth-first order, so that a group comes before its members. What its
/// instances show is not included.
pub(super) struct Nodes<'a> {
    pub list: Vec<Node<'a>>,
    /// For each node, the shapes that are to take its place, or to be its members if it is a group.
    /// Each comes after the number of the node that gives it its place among its siblings.
    results: Vec<Vec<(usize, Shape)>>,
}

impl<'a> Nodes<'a> {
    /// # Errors
    /// If shared groups multiply without bound.
    pub fn of(root: &'a Shape) -> Result<Self> {
        let mut list = Vec::new();
        let mut size = 0;
        let mut pending = vec![Node { shape: root, parent: None }];
        while let Some(node) = pending.pop() {
            match node.shape.content() {
                Content::Group(members) => {
                    let parent = Some(list.len());
                    pending.extend(members.iter().rev().map(|shape| Node { shape, parent }));
                    size += 1;
                }
                Content::Body(body) => size += body.faces().len().max(1),
                _ => size += 1,
            }
            if size > MAX_SIZE {
                let message = format!("one part has more than {MAX_SIZE} shapes and faces to sew");
                return Err(Error::new(ErrorKind::Limit, message));
            }
            list.push(node);
        }
        let results = list.iter().map(|_| Vec::new()).collect();
        Ok(Self { list, results })
    }

    /// Puts a shape in the place of a node that is no group.
    pub fn replace(&mut self, node: usize, shape: Shape) {
        self.results[node].push((node, shape));
    }

    /// Puts a body in the innermost shape that held all its faces. The faces take on the attributes
    /// of the shapes that they leave.
    pub fn place(&mut self, SewnBody { mut body, origins }: SewnBody) {
        let nodes = origins.iter().map(|origin| origin.node);
        let (Some(first), Some(last)) = (nodes.clone().min(), nodes.max()) else { return };
        // In depth-first order, a group that holds the first and the last holds those between.
        let home = self.ancestors(last).find(|&ancestor| ancestor <= first).unwrap_or(0);

        for (face, origin) in body.faces.iter_mut().zip(&origins) {
            face.attributes = self.lifted(&face.attributes, origin.node, Some(home));
        }
        self.results[home].push((first, body.into()));
    }

    /// The attributes that a face of `node` must have, to look the same as a face of `home`. With no
    /// home, they are those that it has in the part.
    pub fn lifted(&self, own: &Attributes, node: usize, home: Option<usize>) -> Attributes {
        let mut attributes = own.clone();
        for ancestor in self.ancestors(node).take_while(|&ancestor| Some(ancestor) != home) {
            let outer = self.list[ancestor].shape.attributes();
            attributes = attributes.inheriting(outer);
            attributes.name = attributes.name.or_else(|| outer.name.clone());
            attributes.source = attributes.source.or(outer.source);
        }
        attributes
    }

    /// A node, and then the groups around it.
    fn ancestors(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| self.list[node].parent)
    }

    /// Builds the new tree from the leaves up. A shape whose faces have all moved out is dropped.
    pub fn into_shape(mut self) -> Shape {
        for index in (1..self.list.len()).rev() {
            if let (Some(shape), Some(parent)) = (self.finish(index), self.list[index].parent) {
                self.results[parent].push((index, shape));
            }
        }
        let attributes = self.list[0].shape.attributes().clone();
        self.finish(0)
            .unwrap_or_else(|| Shape::group(Vec::<Shape>::new()).with_attributes(attributes))
    }

    fn finish(&mut self, index: usize) -> Option<Shape> {
        let old = self.list[index].shape;
        let mut results = std::mem::take(&mut self.results[index]);
        results.sort_by_key(|&(order, _)| order);

        let stands_for_node =
            |&(order, ref shape): &(usize, Shape)| order == index || is_bare_sewn_body(shape);
        let shape = match (old.content(), &results[..]) {
            (Content::Group(members), _) if members.is_empty() => return Some(old.clone()),
            (_, []) => return None,
            (_, [only]) if stands_for_node(only) => results.pop()?.1,
            _ => Shape::group(results.into_iter().map(|(_, shape)| shape)),
        };
        if shape.attributes() == old.attributes() {
            return Some(shape);
        }
        Some(shape.with_attributes(old.attributes().clone()))
    }
}

/// A group that holds only such a body becomes that body, so that the solid has the group's name.
fn is_bare_sewn_body(shape: &Shape) -> bool {
    let is_sewn = matches!(shape.content(), Content::Body(body) if body.is_sewn);
    is_sewn && *shape.attributes() == Attributes::default()
}
