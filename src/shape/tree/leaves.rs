//! The walk over a shape that visits each point, curve and body where its instances put it.

use std::sync::Arc;

use super::{Attributes, Content, Shape};
use crate::math::Placement;
use crate::shape::Face;

impl Shape {
    /// Visits each point, curve and body in the shape, depth first and in order. Those in a part
    /// are visited once for each instance of it.
    pub fn leaves(&self) -> Leaves<'_> {
        let context = Context {
            parent: None,
            placement: Placement::IDENTITY,
            attributes: Attributes::default(),
            forced: Attributes::default(),
        };
        Leaves { stack: vec![Siblings { shapes: std::slice::from_ref(self).iter(), context }] }
    }
}

/// A group or an instance, as a link in a list that leads to the root. All the leaves below it
/// share the link, so the walk copies no paths.
#[derive(Debug)]
struct Ancestor<'a> {
    shape: &'a Shape,
    parent: Option<Arc<Self>>,
}

/// The combined effect of the groups and instances above a place in the tree.
#[derive(Clone, Debug)]
struct Context<'a> {
    parent: Option<Arc<Ancestor<'a>>>,
    /// The map from the coordinates here to the root's.
    placement: Placement,
    /// The color and levels that hold here, and the nearest name.
    attributes: Attributes,
    /// The color and levels that the instances above impose. The outermost instance wins.
    forced: Attributes,
}

impl Context<'_> {
    /// This context, with the attributes of `shape` taken into account.
    fn for_shape(&self, shape: &Shape) -> Self {
        let mut attributes =
            shape.attributes().inheriting(&self.attributes).overridden_by(&self.forced);
        if attributes.name.is_none() {
            attributes.name.clone_from(&self.attributes.name);
        }
        Self {
            parent: self.parent.clone(),
            placement: self.placement,
            attributes,
            forced: self.forced.clone(),
        }
    }
}

/// A point, curve or body where an assembly puts it; see [`Shape::leaves`].
#[derive(Clone, Debug)]
pub struct Leaf<'a> {
    shape: &'a Shape,
    context: Context<'a>,
}

impl<'a> Leaf<'a> {
    /// The point, curve or body, in its part's coordinates.
    pub fn content(&self) -> &'a Content {
        self.shape.content()
    }

    /// The groups and instances around it, outermost first, and then its own shape. Their names
    /// tell one instance of a part from another.
    pub fn path(&self) -> Vec<&'a Shape> {
        let mut path = vec![self.shape];
        let mut next = &self.context.parent;
        while let Some(ancestor) = next {
            path.push(ancestor.shape);
            next = &ancestor.parent;
        }
        path.reverse();
        path
    }

    /// The map from the coordinates of [`Leaf::content`] to those of the whole shape.
    pub fn placement(&self) -> Placement {
        self.context.placement
    }

    /// The color and levels that it is shown with. The name is its own, or else that of the nearest
    /// shape around it that has one.
    pub fn attributes(&self) -> &Attributes {
        &self.context.attributes
    }

    /// The color and levels that one of its body's faces is shown with.
    pub fn face_attributes(&self, face: &Face) -> Attributes {
        face.attributes.inheriting(&self.context.attributes).overridden_by(&self.context.forced)
    }

    /// As [`Leaf::face_attributes`], with the leaf's name and source where the face has none.
    #[cfg(feature = "mesh")]
    pub(in crate::shape) fn identified_face_attributes(&self, face: &Face) -> Attributes {
        let mut attributes = self.face_attributes(face);
        attributes.name = attributes.name.or_else(|| self.attributes().name.clone());
        attributes.source = attributes.source.or(self.attributes().source);
        attributes
    }
}

/// The iterator of [`Shape::leaves`].
#[derive(Clone, Debug)]
pub struct Leaves<'a> {
    /// The root, and then one entry for each group or instance that the walk is inside.
    stack: Vec<Siblings<'a>>,
}

/// The children of one group or instance that are still to be visited.
#[derive(Clone, Debug)]
struct Siblings<'a> {
    shapes: std::slice::Iter<'a, Shape>,
    context: Context<'a>,
}

impl<'a> Iterator for Leaves<'a> {
    type Item = Leaf<'a>;

    fn next(&mut self) -> Option<Leaf<'a>> {
        loop {
            let siblings = self.stack.last_mut()?;
            let Some(shape) = siblings.shapes.next() else {
                self.stack.pop();
                continue;
            };

            let mut context = siblings.context.for_shape(shape);
            let children = match shape.content() {
                Content::Group(members) => members,
                Content::Instance { part, placement } => {
                    context.placement = placement.then(&context.placement);
                    context.forced = context.forced.inheriting(shape.attributes());
                    std::slice::from_ref(part.shape())
                }
                _ => return Some(Leaf { shape, context }),
            };

            context.parent = Some(Arc::new(Ancestor { shape, parent: context.parent.take() }));
            self.stack.push(Siblings { shapes: children.iter(), context });
        }
    }
}

impl std::iter::FusedIterator for Leaves<'_> {}
