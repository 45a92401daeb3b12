//! The product structure: shapes, their attributes, groups and instances of parts.

use std::sync::Arc;

use super::{Body, Curve, Face};
use crate::error::EntityId;
use crate::math::Placement;
use crate::record::Color;

/// What a shape or a face is called, and how it is shown.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Attributes {
    /// Its name.
    pub name: Option<String>,
    /// Its color.
    pub color: Color,
    /// The levels that it is on. Most things are on one, or on none.
    pub levels: Vec<u32>,
    /// The entity that it was imported from.
    pub source: Option<EntityId>,
}

impl Attributes {
    /// These, with those of `outer` for the color and levels that they lack.
    pub(super) fn under(&self, outer: &Self) -> Self {
        Self {
            name: self.name.clone(),
            color: if self.color == Color::Unspecified { outer.color } else { self.color },
            levels: if self.levels.is_empty() { &outer.levels } else { &self.levels }.clone(),
            source: self.source,
        }
    }

    /// Whether the two have the same color and levels.
    pub(super) fn look_alike(&self, other: &Self) -> bool {
        self.color == other.color && self.levels == other.levels
    }

    /// These, but with the color and levels that `forced` has.
    pub(super) fn overridden(&self, forced: &Self) -> Self {
        Self { name: self.name.clone(), source: self.source, ..forced.under(self) }
    }
}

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
    /// A part, put somewhere.
    #[non_exhaustive]
    Instance {
        /// The part.
        part: Part,
        /// Where it is put.
        placement: Placement,
    },
}

/// A shape that is held once, and written once, however many instances show it.
#[derive(Clone, Debug, PartialEq)]
pub struct Part(Arc<Shape>);

impl Part {
    /// The part of this shape, whose name it takes.
    pub fn new(shape: impl Into<Shape>) -> Self {
        Self(Arc::new(shape.into()))
    }

    /// Its shape, in its own coordinates.
    pub fn shape(&self) -> &Shape {
        &self.0
    }

    /// A shape that shows this part at `placement`.
    pub fn instance(&self, placement: Placement) -> Shape {
        Shape::of(Content::Instance { part: self.clone(), placement })
    }
}

impl Shape {
    /// A point.
    pub fn point(position: [f64; 3]) -> Self {
        Self::of(Content::Point(position))
    }

    /// A group of shapes, or an assembly if they are instances.
    pub fn group(members: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::of(Content::Group(members.into_iter().map(Into::into).collect()))
    }

    /// Names it.
    pub fn with_name(mut self, name: impl Into<String>) -> Self {
        self.attributes_mut().name = Some(name.into());
        self
    }

    /// Colors it.
    pub fn with_color(mut self, color: Color) -> Self {
        self.attributes_mut().color = color;
        self
    }

    /// Puts it on one level.
    pub fn with_level(mut self, level: u32) -> Self {
        self.attributes_mut().levels = vec![level];
        self
    }

    /// Its own name, color and levels.
    pub fn attributes(&self) -> &Attributes {
        &self.0.attributes
    }

    /// What it is.
    pub fn content(&self) -> &Content {
        &self.0.content
    }

    /// Each point, curve and body in it, once for each instance that shows it, in order.
    pub fn leaves(&self) -> Leaves<'_> {
        let top = Surroundings {
            trail: None,
            placement: Placement::IDENTITY,
            attributes: Attributes::default(),
            forced: Attributes::default(),
        };
        Leaves { open: vec![(std::slice::from_ref(self).iter(), top)] }
    }

    pub(super) fn of(content: Content) -> Self {
        let (inner, own): (&[Self], usize) = match &content {
            Content::Group(members) => (members, 1),
            Content::Instance { part, .. } => (std::slice::from_ref(part.shape()), 1),
            Content::Body(body) => (&[], body.faces().len()),
            _ => (&[], 1),
        };
        let depth = inner.iter().map(|shape| shape.depth() + 1).max().unwrap_or(0);
        let size = inner.iter().fold(own, |size, shape| size.saturating_add(shape.size()));
        Self(Arc::new(Node { attributes: Attributes::default(), content, depth, size }))
    }

    pub(super) fn attributes_mut(&mut self) -> &mut Attributes {
        &mut Arc::make_mut(&mut self.0).attributes
    }

    pub(super) fn with_attributes(mut self, attributes: Attributes) -> Self {
        *self.attributes_mut() = attributes;
        self
    }

    /// The levels of groups and instances in it.
    pub(super) fn depth(&self) -> usize {
        self.0.depth
    }

    /// The shapes and faces in it, with every instance counted.
    pub(super) fn size(&self) -> usize {
        self.0.size
    }
}

impl From<Curve> for Shape {
    fn from(curve: Curve) -> Self {
        Self::of(Content::Curve(curve))
    }
}

impl From<Body> for Shape {
    fn from(body: Body) -> Self {
        Self::of(Content::Body(body))
    }
}

/// A group or instance, and those around it.
#[derive(Debug)]
struct Trail<'a> {
    shape: &'a Shape,
    outer: Option<Arc<Self>>,
}

#[derive(Clone, Debug)]
struct Surroundings<'a> {
    trail: Option<Arc<Trail<'a>>>,
    placement: Placement,
    attributes: Attributes,
    /// What the instances around it impose.
    forced: Attributes,
}

/// A point, curve or body where an assembly puts it; see [`Shape::leaves`].
#[derive(Clone, Debug)]
pub struct Leaf<'a> {
    shape: &'a Shape,
    around: Surroundings<'a>,
}

impl<'a> Leaf<'a> {
    /// The point, curve or body, in its part's coordinates.
    pub fn content(&self) -> &'a Content {
        self.shape.content()
    }

    /// The groups and instances around it, outermost first, and then its own shape. Their names
    /// tell one instance of a part from another.
    pub fn path(&self) -> Vec<&'a Shape> {
        let trail =
            std::iter::successors(self.around.trail.as_deref(), |step| step.outer.as_deref());
        let mut path: Vec<&Shape> =
            [self.shape].into_iter().chain(trail.map(|step| step.shape)).collect();
        path.reverse();
        path
    }

    /// From those coordinates to the whole shape's.
    pub fn placement(&self) -> Placement {
        self.around.placement
    }

    /// The color and levels that it is shown with, and the nearest name.
    pub fn attributes(&self) -> &Attributes {
        &self.around.attributes
    }

    /// The color and levels that one of its body's faces is shown with.
    pub fn face_attributes(&self, face: &Face) -> Attributes {
        face.attributes.under(&self.around.attributes).overridden(&self.around.forced)
    }
}

/// The iterator of [`Shape::leaves`].
#[derive(Clone, Debug)]
pub struct Leaves<'a> {
    open: Vec<(std::slice::Iter<'a, Shape>, Surroundings<'a>)>,
}

impl<'a> Iterator for Leaves<'a> {
    type Item = Leaf<'a>;

    fn next(&mut self) -> Option<Leaf<'a>> {
        loop {
            let (shapes, outer) = self.open.last_mut()?;
            let Some(shape) = shapes.next() else {
                self.open.pop();
                continue;
            };
            let mut attributes =
                shape.attributes().under(&outer.attributes).overridden(&outer.forced);
            attributes.name = attributes.name.or_else(|| outer.attributes.name.clone());
            let mut around = Surroundings {
                trail: outer.trail.clone(),
                placement: outer.placement,
                attributes,
                forced: outer.forced.clone(),
            };
            let inner = match shape.content() {
                Content::Group(members) => members,
                Content::Instance { part, placement } => {
                    around.placement = placement.then(&outer.placement);
                    around.forced = outer.forced.under(shape.attributes());
                    std::slice::from_ref(part.shape())
                }
                _ => return Some(Leaf { shape, around }),
            };
            around.trail = Some(Arc::new(Trail { shape, outer: around.trail.take() }));
            self.open.push((inner.iter(), around));
        }
    }
}

impl std::iter::FusedIterator for Leaves<'_> {}
