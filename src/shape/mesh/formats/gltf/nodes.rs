//! The tree of nodes. A glTF node has one parent, so a part's nodes repeat for each instance.

use std::slice;

use super::json::{self, Object};
use super::meshes::Meshes;
use super::transform::Transform;
use crate::error::Result;
use crate::math::Placement;
use crate::shape::{Content, Shape, WrittenMesh};

/// A node whose children are still being written.
struct Parent<'a> {
    node: Object,
    pending: slice::Iter<'a, Shape>,
    children: Vec<usize>,
    /// What this node and those above it could not hold of their placements. It passes down the
    /// tree, and is applied to the vertices in the end.
    shear: Placement,
}

/// Gives `emit` the nodes, with commas between them, and returns the index of the root.
///
/// The walk is depth first, with a stack of its own. A node comes after its children, so that it
/// can list them.
pub(super) fn write_nodes(
    meshes: &mut Meshes<'_>,
    emit: &mut impl FnMut(&str) -> Result<()>,
) -> Result<(usize, WrittenMesh)> {
    let root = meshes.mesh.shape();
    // They come in the order of this walk, and know the colors that they inherit.
    let mut leaves = root.leaves();
    let mut written = WrittenMesh::default();
    let mut stack: Vec<Parent<'_>> = Vec::new();
    let mut count = 0;

    let mut next = Some(root);
    loop {
        let shear = stack.last().map_or(Placement::IDENTITY, |parent| parent.shear);
        let finished = match next {
            Some(shape) => match open_parent(shape, shear, meshes)? {
                Some(parent) => {
                    stack.push(parent);
                    None
                }
                None => {
                    let leaf = leaves.next().expect("the walks visit the same leaves");
                    Some(meshes.add_to(named_node(shape), &leaf, &shear, &mut written)?)
                }
            },
            None => stack.pop().map(close_parent),
        };

        if let Some(node) = finished {
            emit(&node.finish())?;
            let Some(parent) = stack.last_mut() else { return Ok((count, written)) };
            emit(",")?;
            parent.children.push(count);
            count += 1;
        }
        next = stack.last_mut().and_then(|parent| parent.pending.next());
    }
}

/// Starts the node of a group or an instance. Returns `None` for a leaf.
fn open_parent<'a>(
    shape: &'a Shape,
    shear: Placement,
    meshes: &Meshes<'_>,
) -> Result<Option<Parent<'a>>> {
    let (node, members, shear) = match shape.content() {
        Content::Group(members) => (named_node(shape), members.as_slice(), shear),
        Content::Instance { part, placement } => {
            let placement = meshes.space.convert(placement).then(&shear);
            let (transform, shear) = Transform::split(&placement);
            (transform.add_to(named_node(shape))?, slice::from_ref(part.shape()), shear)
        }
        _ => return Ok(None),
    };
    Ok(Some(Parent { node, pending: members.iter(), children: Vec::new(), shear }))
}

fn close_parent(parent: Parent<'_>) -> Object {
    if parent.children.is_empty() {
        return parent.node;
    }
    parent.node.with("children", json::list(parent.children))
}

fn named_node(shape: &Shape) -> Object {
    Object::default().with_some("name", shape.attributes().name.as_deref().map(json::string))
}
