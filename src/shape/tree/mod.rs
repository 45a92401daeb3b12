//! The product structure: a tree of shapes, with groups and with instances of shared parts.

mod attributes;
mod leaves;

use std::sync::Arc;

pub use attributes::Attributes;
pub use leaves::{Leaf, Leaves};

use super::{Body, Curve};
use crate::math::Placement;
use crate::record::Color;

/// Geometry or an assembly of it, with a name, a color and levels. It is cheap to clone.
///
/// Whatever lacks a color or level takes that of the shape around it. An instance's own color and
/// level override everything in its part.
///
/// ```
/// use iges::shape::{Curve, Part, Profile, Shape};
/// use iges::{Color, Placement};
///
/// let pin = Profile::new(Curve::circle([0.0; 3], [0.0, 0.0, 1.0], 1.0)?).extrude([0.0, 0.0, 9.0])?;
/// let pin = Part::new(Shape::from(pin).with_name("pin").with_color(Color::Yellow));
/// let pins = [0.0, 5.0].map(|x| pin.instance(Placement::translation([x, 0.0, 0.0])));
/// let text = iges::to_string(&Shape::group(pins).with_name("plug"))?;
/// assert_eq!(text.matches("\n186,").count(), 1);
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Shape(Arc<Node>);

#[derive(Clone, Debug, PartialEq)]
struct Node {
    attributes: Attributes,
    content: Content,
    /// [`Shape::depth`] and [`Shape::size`] are stored, so that a limit can be checked without a
    /// walk. Nested instances can make a walk exponentially long.
    depth: usize,
    size: usize,
}

/// What a [`Shape`] is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Content {
    /// A point.
    Point([f64; 3]),
    /// A curve that bounds no face.
    Curve(Curve),
    /// Faces, or solids.
    Body(Body),
    /// Other shapes.
    Group(Vec<Shape>),
    /// A part at a placement.
    #[non_exhaustive]
    Instance {
        /// The part.
        part: Part,
        /// The map from the part's coordinates to those of the instance.
        placement: Placement,
    },
}

/// A shape that is held once, and written once, however many instances show it.
#[derive(Clone, Debug, PartialEq)]
pub struct Part(Arc<Shape>);

impl Part {
    /// Makes a part of `shape`. The part has the shape's name.
    pub fn new(shape: impl Into<Shape>) -> Self {
        Self(Arc::new(shape.into()))
    }

    /// Its shape, in its own coordinates.
    pub fn shape(&self) -> &Shape {
        &self.0
    }

    /// A shape that shows this part at `placement`.
    pub fn instance(&self, placement: Placement) -> Shape {
        Shape::new(Content::Instance { part: self.clone(), placement })
    }
}

impl Shape {
    /// A point.
    pub fn point(position: [f64; 3]) -> Self {
        Self::new(Content::Point(position))
    }

    /// A group of shapes, or an assembly if they are instances.
    pub fn group(members: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::new(Content::Group(members.into_iter().map(Into::into).collect()))
    }

    /// Sets its name.
    pub fn with_name(mut self, name: impl Into<String>) -> Self {
        self.attributes_mut().name = Some(name.into());
        self
    }

    /// Sets its color.
    pub fn with_color(mut self, color: Color) -> Self {
        self.attributes_mut().color = color;
        self
    }

    /// Puts it on this level, and on no other.
    pub fn with_level(mut self, level: u32) -> Self {
        self.attributes_mut().levels = vec![level];
        self
    }

    /// Its own name, color and levels, without those that it takes from the shapes around it.
    pub fn attributes(&self) -> &Attributes {
        &self.0.attributes
    }

    /// The geometry or the other shapes that it holds.
    pub fn content(&self) -> &Content {
        &self.0.content
    }

    /// A shape with no attributes.
    fn new(content: Content) -> Self {
        let children: &[Self] = match &content {
            Content::Group(members) => members,
            Content::Instance { part, .. } => std::slice::from_ref(part.shape()),
            _ => &[],
        };
        let own_size = match &content {
            Content::Body(body) => body.faces().len(),
            _ => 1,
        };

        let depth = children.iter().map(|child| child.depth() + 1).max().unwrap_or(0);
        let size = children.iter().fold(own_size, |size, child| size.saturating_add(child.size()));
        Self(Arc::new(Node { attributes: Attributes::default(), content, depth, size }))
    }

    /// Copies the node first if another shape shares it.
    pub(in crate::shape) fn attributes_mut(&mut self) -> &mut Attributes {
        &mut Arc::make_mut(&mut self.0).attributes
    }

    pub(in crate::shape) fn with_attributes(mut self, attributes: Attributes) -> Self {
        *self.attributes_mut() = attributes;
        self
    }

    /// How deeply groups and instances are nested in it. A point, curve or body has depth 0.
    pub(in crate::shape) fn depth(&self) -> usize {
        self.0.depth
    }

    /// The number of points, curves, faces, groups and instances in it, with a part counted once
    /// for each instance. It saturates at `usize::MAX`.
    pub(in crate::shape) fn size(&self) -> usize {
        self.0.size
    }
}

impl From<Curve> for Shape {
    fn from(curve: Curve) -> Self {
        Self::new(Content::Curve(curve))
    }
}

impl From<Body> for Shape {
    fn from(body: Body) -> Self {
        Self::new(Content::Body(body))
    }
}
