//! Flattens a tree of shapes into a list of items, each with the placement and style it inherits.

use std::collections::HashSet;

use super::annotation::{SECTIONED_AREA, is_annotation};
use super::marks::Budget;
use super::style::{LineFont, color_or};
use crate::entities::Drawing;
use crate::error::{EntityId, Result};
use crate::math::Placement;
use crate::model::Model;
use crate::record::{Color, Directory, Hierarchy};
use crate::shape::{Content, Shape};

const COPIOUS_DATA: i32 = 106;
const GROUP: i32 = 402;
const DRAWING: i32 = 404;

/// A point, curve, body or annotation, at one of its places.
#[derive(Clone, Copy)]
pub(super) struct Item<'a> {
    pub shape: &'a Shape,
    pub context: Context,
}

/// Where and how a shape is drawn, as decided by the shape and its ancestors.
#[derive(Clone, Copy, Default)]
pub(super) struct Context {
    /// Maps the shape's space to that of the model or the drawing.
    pub placement: Placement,
    /// The color of the shape, or else of its nearest ancestor that has one.
    color: Color,
    /// The color of the outermost instance that has one. It overrides all others.
    forced_color: Color,
    pub line_font: LineFont,
    /// Whether an ancestor's hierarchy flag imposes its line font on all its descendants.
    is_line_font_forced: bool,
    /// The view (410) or list of views (402) that the shape is limited to.
    pub views: Option<EntityId>,
    /// The drawing (404) that the shape lies on, or `None` in model space.
    pub drawing: Option<EntityId>,
    /// The nearest annotation among the shape's ancestors, such as the dimension of a leader.
    pub owner: Option<EntityId>,
    /// Whether curves get the thin lines of annotation, rather than those of edges.
    pub is_thin: bool,
}

impl Context {
    /// The color to draw in, given that of the face. Marks of no face pass `Color::Unspecified`.
    pub fn resolve_color(&self, face_color: Color) -> Color {
        color_or(self.forced_color, color_or(face_color, self.color))
    }

    /// Applies the directory entry of the entity that a shape was imported from.
    fn apply_entry(&mut self, model: &Model, id: EntityId, entry: &Directory) {
        // Drawings and groups pass no view or line font on to their members.
        match entry.type_and_form() {
            (DRAWING, _) => {
                self.drawing = Some(id);
                return;
            }
            (GROUP, _) => return,
            // These forms are centerlines, section lines and witness lines.
            (COPIOUS_DATA, 20..=40) => self.is_thin = true,
            (entity_type, _) if is_annotation(entity_type) => self.is_thin = true,
            _ => {}
        }

        self.views = self.views.or(entry.view());

        if !self.is_line_font_forced
            && let Some(line_font) = LineFont::of(model, id)
        {
            self.line_font = line_font;
            self.is_line_font_forced = entry.hierarchy() == Hierarchy::Parent;
        }
    }
}

/// The contents of a shape's tree.
pub(super) struct Flattened<'a> {
    /// The items of model space, and then those of each drawing in file order.
    pub items: Vec<Item<'a>>,
    /// The drawings (404), in file order.
    pub drawings: Vec<EntityId>,
}

/// Lists the items in `root`, by a depth-first walk. `model` is what it was imported from, if any.
///
/// # Errors
/// If instances multiply the tree beyond the budget, in which each shape counts as a point.
pub(super) fn flatten<'a>(root: &'a Shape, model: Option<&'a Model>) -> Result<Flattened<'a>> {
    let mut walk = Walk {
        model,
        drawing_annotation: model.map(drawing_annotation).unwrap_or_default(),
        pending: vec![Node { shape: root, context: Context::default(), parent_type: None }],
        items: Vec::new(),
        detached_items: Vec::new(),
        drawings: Vec::new(),
    };

    let mut budget = Budget::default();
    while let Some(node) = walk.pending.pop() {
        budget.spend(1)?;
        walk.visit(node);
    }
    Ok(walk.finish())
}

/// The entities that the model's drawings list as their own annotation.
fn drawing_annotation(model: &Model) -> HashSet<EntityId> {
    let mut ids = HashSet::new();
    for (_, drawing) in model.iter::<Drawing>().flatten() {
        ids.extend(drawing.annotation.iter().map(|member| member.id()));
    }
    ids
}

/// A shape that the walk has yet to visit.
struct Node<'a> {
    shape: &'a Shape,
    /// What the shape inherits from its ancestors.
    context: Context,
    /// The type of the nearest ancestor that was imported from an entity.
    parent_type: Option<i32>,
}

struct Walk<'a> {
    model: Option<&'a Model>,
    drawing_annotation: HashSet<EntityId>,
    pending: Vec<Node<'a>>,
    items: Vec<Item<'a>>,
    /// Items that belong to a drawing, but were reached through a group (402) that lists them too.
    /// In place of the drawing's id, their context has that of the member of the group.
    detached_items: Vec<Item<'a>>,
    drawings: Vec<EntityId>,
}

impl<'a> Walk<'a> {
    fn visit(&mut self, node: Node<'a>) {
        let Node { shape, mut context, parent_type } = node;
        let attributes = shape.attributes();
        context.color = color_or(attributes.color, context.color);

        let mut entity_type = None;
        if let Some(model) = self.model
            && let Some(id) = attributes.source
            && let Some(entry) = model.directory(id)
        {
            // A blanked boundary is imported only so that its area can be hatched.
            if parent_type == Some(SECTIONED_AREA) && !entry.is_visible() {
                return;
            }

            // A group may list a drawing's annotation, which does not put it in model space.
            if parent_type == Some(GROUP)
                && context.drawing.is_none()
                && self.drawing_annotation.contains(&id)
            {
                context.drawing = Some(id);
            }

            if entry.entity_type() == DRAWING {
                self.drawings.push(id);
            }
            context.apply_entry(model, id, entry);
            entity_type = Some(entry.entity_type());
        }

        // An annotation is imported as a group of its children, but may add marks to theirs.
        if entity_type.is_some_and(is_annotation) {
            self.add_item(Item { shape, context });
            context.owner = attributes.source;
        } else if !matches!(shape.content(), Content::Group(_) | Content::Instance { .. }) {
            self.add_item(Item { shape, context });
        }

        self.push_children(shape, context, entity_type.or(parent_type));
    }

    fn add_item(&mut self, item: Item<'a>) {
        if item.context.drawing.is_some_and(|id| self.drawing_annotation.contains(&id)) {
            self.detached_items.push(item);
        } else {
            self.items.push(item);
        }
    }

    fn push_children(&mut self, parent: &'a Shape, mut context: Context, parent_type: Option<i32>) {
        match parent.content() {
            Content::Group(members) => {
                // The stack pops the last first.
                let nodes = members.iter().rev().map(|shape| Node { shape, context, parent_type });
                self.pending.extend(nodes);
            }
            Content::Instance { part, placement } => {
                context.placement = placement.then(&context.placement);
                context.forced_color = color_or(context.forced_color, parent.attributes().color);
                self.pending.push(Node { shape: part.shape(), context, parent_type });
            }
            _ => {}
        }
    }

    fn finish(self) -> Flattened<'a> {
        let Self { mut items, detached_items, mut drawings, .. } = self;

        // A drawing shows its annotation itself, so the detached copies are normally dropped. But
        // a selection may take the group and no drawing, and then they go in model space.
        if drawings.is_empty() {
            for mut item in detached_items {
                item.context.drawing = None;
                items.push(item);
            }
        }

        drawings.sort_unstable();
        drawings.dedup();
        items.sort_by_key(|item| item.context.drawing);
        Flattened { items, drawings }
    }
}
