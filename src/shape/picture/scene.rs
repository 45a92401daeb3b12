//! What there is to draw: each item with its place, its look and the views that show it.

use std::collections::HashSet;

use super::marks::{Budget, Detail, Marks, Role};
use super::style::Dashes;
use super::{annotation, is_limit, wire};
use crate::entities::Drawing;
use crate::error::{EntityId, Error, Result};
use crate::math::Bounds;
use crate::math::Placement;
use crate::model::Model;
use crate::record::{Color, Directory, Hierarchy};
use crate::shape::{Content, ImportNote, ImportNoteKind, Shape};

/// What is thinner than this fraction of its size is flat.
pub(super) const FLATNESS: f64 = 1e-3;

/// The model that a scene's shapes were imported from.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub model: &'a Model,
    /// From the file's lengths to the shapes'.
    pub scale: f64,
}

/// What a shape has from those around it, and from itself.
#[derive(Clone, Copy, Default)]
pub(super) struct Setting {
    pub placement: Placement,
    color: Color,
    /// The color that an instance imposes.
    forced_color: Color,
    pub dashes: Dashes,
    has_forced_dashes: bool,
    /// The view, or the list of views, in which alone it is shown.
    pub views: Option<EntityId>,
    /// The drawing on which it lies, unless it is in model space.
    pub sheet: Option<EntityId>,
    /// The annotation that it is a part of.
    pub owner: Option<EntityId>,
    /// Whether its lines are those of annotation, rather than of the product.
    is_thin: bool,
}

impl Setting {
    /// The color of a face that has this one of its own.
    pub fn color(&self, own: Color) -> Color {
        or(self.forced_color, or(own, self.color))
    }

    fn enter(&mut self, model: &Model, id: EntityId, entry: &Directory) {
        match entry.type_and_form() {
            (404, _) => return self.sheet = Some(id),
            (402, _) => return,
            (202..=230, _) | (106, 20..=40) => self.is_thin = true,
            _ => {}
        }
        self.views = self.views.or(entry.view());
        if let Some(dashes) = Dashes::of(model, id).filter(|_| !self.has_forced_dashes) {
            self.dashes = dashes;
            self.has_forced_dashes = entry.hierarchy() == Hierarchy::Parent;
        }
    }
}

pub(super) fn or(color: Color, fallback: Color) -> Color {
    if color == Color::Unspecified { fallback } else { color }
}

/// A point, curve, body or annotation, at one of its places.
#[derive(Clone, Copy)]
pub(super) struct Item<'a> {
    pub shape: &'a Shape,
    pub setting: Setting,
}

pub(super) struct Scene<'a> {
    pub source: Option<Source<'a>>,
    /// Those of model space, and then those of each sheet.
    items: Vec<Item<'a>>,
    /// The drawings (404), in file order.
    pub sheets: Vec<EntityId>,
    pub notes: Vec<ImportNote>,
    faulty: HashSet<EntityId>,
}

impl<'a> Scene<'a> {
    pub fn new(
        shape: &'a Shape,
        source: Option<Source<'a>>,
        notes: Vec<ImportNote>,
    ) -> Result<Self> {
        let model = source.map(|source| source.model);
        let drawings = model.into_iter().flat_map(|model| model.iter::<Drawing>().flatten());
        let on_sheets: HashSet<EntityId> =
            drawings.flat_map(|(_, it)| it.annotation).map(|member| member.id()).collect();
        let (mut items, mut sheets) = (Vec::new(), Vec::new());
        // With each shape, the type of the nearest entity around it.
        let mut pending = vec![(shape, Setting::default(), 0)];
        let (mut strays, mut budget) = (Vec::new(), Budget::default());
        while let Some((shape, mut setting, mut around)) = pending.pop() {
            budget.spend(1)?;
            let own = shape.attributes();
            setting.color = or(own.color, setting.color);
            let mut is_annotation = false;
            if let Some((model, id)) = model.zip(own.source)
                && let Some(entry) = model.directory(id)
            {
                if around == 230 && !entry.is_visible() {
                    continue;
                }
                // A group may list what lies on a sheet, which does not put it in model space.
                if around == 402 && setting.sheet.is_none() && on_sheets.contains(&id) {
                    setting.sheet = Some(id);
                }
                around = entry.entity_type();
                is_annotation = matches!(around, 202..=230);
                sheets.extend((around == 404).then_some(id));
                setting.enter(model, id, entry);
            }
            let is_leaf = !matches!(shape.content(), Content::Group(_) | Content::Instance { .. });
            if is_leaf || is_annotation {
                let is_stray = setting.sheet.is_some_and(|sheet| on_sheets.contains(&sheet));
                if is_stray { &mut strays } else { &mut items }.push(Item { shape, setting });
            }
            setting.owner = if is_annotation { own.source } else { setting.owner };
            match shape.content() {
                Content::Group(members) => {
                    pending.extend(members.iter().rev().map(|member| (member, setting, around)));
                }
                Content::Instance { part, placement } => {
                    setting.placement = placement.then(&setting.placement);
                    setting.forced_color = or(setting.forced_color, own.color);
                    pending.push((part.shape(), setting, around));
                }
                _ => {}
            }
        }
        // A selection may bring them in without their sheet.
        if sheets.is_empty() {
            strays.iter_mut().for_each(|item| item.setting.sheet = None);
            items.append(&mut strays);
        }
        sheets.sort_unstable();
        sheets.dedup();
        items.sort_by_key(|item| item.setting.sheet);
        let faults = notes.iter().filter(|note| note.kind() == ImportNoteKind::Faulty);
        let faulty = faults.map(|note| note.entity()).collect();
        Ok(Self { source, items, sheets, notes, faulty })
    }

    /// The indexes of the items on a sheet, or in model space.
    pub fn on(&self, sheet: Option<EntityId>) -> std::ops::Range<usize> {
        self.items.partition_point(|item| item.setting.sheet < sheet)
            ..self.items.partition_point(|item| item.setting.sheet <= sheet)
    }

    pub fn item(&self, index: usize) -> Item<'a> {
        self.items[index]
    }

    /// The entities that the items were imported from.
    pub fn entities(&self) -> HashSet<EntityId> {
        self.items.iter().filter_map(|item| item.shape.attributes().source).collect()
    }

    /// Whether a face leaves the level of its edges, as a dome does.
    pub fn has_bulges(&self) -> bool {
        let mut seen = HashSet::new();
        self.items.iter().any(|item| match item.shape.content() {
            Content::Body(body) if seen.insert(std::ptr::from_ref(body)) => {
                let placement = &item.setting.placement;
                body.faces().iter().any(|face| {
                    let rim = face.loops.iter().flatten().map(|step| body[step.vertex].into());
                    let inner = wire::inner_points(face);
                    let all: Bounds = rim.chain(inner).map(|at| placement.point(at)).collect();
                    all.max.z - all.min.z > FLATNESS * all.diagonal()
                })
            }
            _ => false,
        })
    }

    /// An item's marks, in the space of its shape.
    pub fn trace(&mut self, item: &Item<'_>, detail: Detail, budget: &mut Budget) -> Result<Marks> {
        let (mut marks, id) = (Marks::default(), item.shape.attributes().source);
        match (item.shape.content(), self.source.zip(id)) {
            (Content::Point(point), _) => marks.add(Role::Point, vec![vec![(*point).into()]]),
            (Content::Curve(curve), _) => {
                let role = if item.setting.is_thin { Role::Annotation } else { Role::Edge };
                marks.add(role, vec![budget.follow_curve(curve, detail.tolerance)?]);
            }
            (Content::Body(body), _) => marks = wire::wireframe(body, detail, budget)?,
            (_, Some((source, id))) => {
                let outcome = annotation::trace(source, id, item, detail, budget);
                marks = self.or_note(id, outcome)?.unwrap_or_default();
            }
            _ => {}
        }
        Ok(marks)
    }

    /// Turns a fault into a note, once for each entity. Only a limit ends the picture.
    pub fn or_note<R>(&mut self, entity: EntityId, outcome: Result<R>) -> Result<Option<R>> {
        match outcome {
            Err(error) if !is_limit(&error) => {
                self.note_fault(entity, error);
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    pub fn note_fault(&mut self, entity: EntityId, error: Error) {
        if let Some(source) = self.source.filter(|_| self.faulty.insert(entity)) {
            self.notes.push(ImportNote::new(source.model, entity, ImportNoteKind::Faulty, error));
        }
    }
}
