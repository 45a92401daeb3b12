//! Selections: rules that pick entities by type, attribute or relation.

mod parse;
mod pattern;

use std::collections::HashSet;
use std::ops::{BitAnd, BitOr, Not, RangeInclusive};

use pattern::matches_pattern;

use super::Graph;
use super::graph::{mark_reachable, marked};
use crate::entities::{Curve, DefinitionLevels, Solid, Surface};
use crate::error::EntityId;
use crate::layout::IgesEntity;
use crate::record::{CodeOrEntity, Color, RecordView, Subordinate};

/// A rule that picks entities; see [`Graph::select`].
///
/// Rules combine with `&`, `|` and `!`, or parse from the syntax of the command's `--select`. A
/// level, color or blank status is the entity's own, not one that it inherits.
///
/// ```
/// use iges::{Color, Selection};
///
/// let typed = Selection::Faces & !Selection::Color(Color::Red);
/// assert_eq!("faces and not color=red".parse::<Selection>()?, typed);
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Selection {
    /// Every entity.
    All,
    /// Those of this type.
    Type(i32),
    /// Those of this form, whatever their type.
    Form(i32),
    /// Those on this level, alone or among others.
    Level(u32),
    /// Those of this color, compared at 8 bits a component.
    Color(Color),
    /// Those whose [name](crate::Model::name) matches, ignoring case. `*` stands for any text,
    /// and `?` for one character.
    Name(String),
    /// Those whose label matches, in the same way.
    Label(String),
    /// Those with these DE numbers.
    Ids(RangeInclusive<EntityId>),
    /// Those that nothing uses.
    Roots,
    /// Those that are not blanked.
    Visible,
    /// Those that are blanked.
    Blanked,
    /// Those whose subordinate switch says that they are independent.
    Independent,
    /// Points (116), point sets (106 forms 1 to 3) and connect points (132).
    Points,
    /// Each kind of [`Curve`], and boundaries (141).
    Curves,
    /// Each kind of [`Surface`]. They are not trimmed.
    Surfaces,
    /// Bounded (143) and trimmed (144) surfaces, and B-rep faces (510).
    Faces,
    /// Each kind of [`Solid`].
    Solids,
    /// The selection and its [members](Graph::members), through every group and subfigure.
    Within(Box<Selection>),
    /// The selection and all that it uses, directly or not.
    Uses(Box<Selection>),
    /// The selection and all that uses it, directly or not.
    Users(Box<Selection>),
    /// Those that the selection leaves out.
    Not(Box<Selection>),
    /// Those that each selection picks.
    And(Vec<Selection>),
    /// Those that any selection picks.
    Or(Vec<Selection>),
}

impl BitAnd for Selection {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        let mut parts = if let Self::And(parts) = self { parts } else { vec![self] };
        parts.push(other);
        Self::And(parts)
    }
}

impl BitOr for Selection {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        let mut parts = if let Self::Or(parts) = self { parts } else { vec![self] };
        parts.push(other);
        Self::Or(parts)
    }
}

impl Not for Selection {
    type Output = Self;

    fn not(self) -> Self {
        Self::Not(Box::new(self))
    }
}

impl Graph<'_> {
    /// The entities that `selection` picks, in file order.
    pub fn select(&self, selection: &Selection) -> Vec<EntityId> {
        marked(&self.marks(selection)).map(EntityId::from_index).collect()
    }

    /// For each entity, whether `selection` picks it.
    fn marks(&self, selection: &Selection) -> Vec<bool> {
        match selection {
            Selection::All => vec![true; self.len()],
            Selection::Type(wanted) => self.mark_types(&|entity_type, _| entity_type == *wanted),
            Selection::Form(wanted) => self.mark_types(&|_, form| form == *wanted),
            Selection::Level(level) => self.mark_level(*level),
            Selection::Color(color) => self.mark_color(*color),
            Selection::Name(pattern) => self.mark_records(&|record| {
                self.model.name(record.id).is_some_and(|name| matches_pattern(pattern, &name))
            }),
            Selection::Label(pattern) => self.mark_records(&|record| {
                let label = record.directory.label.decode(record.encoding);
                !label.is_empty() && matches_pattern(pattern, &label)
            }),
            Selection::Ids(ids) => self.mark_records(&|record| ids.contains(&record.id)),
            Selection::Roots => (0..self.len()).map(|index| self.is_root(index)).collect(),
            Selection::Visible => self.mark_records(&|record| record.directory.is_visible()),
            Selection::Blanked => self.mark_records(&|record| !record.directory.is_visible()),
            Selection::Independent => self
                .mark_records(&|record| record.directory.subordinate() == Subordinate::Independent),

            Selection::Points => self.mark_types(&is_point),
            Selection::Curves => self.mark_types(&is_curve),
            Selection::Surfaces => self.mark_types(&Surface::iges_accepts),
            Selection::Faces => self.mark_types(&is_face),
            Selection::Solids => self.mark_types(&Solid::iges_accepts),

            Selection::Within(inner) => {
                self.mark_reachable(inner, |index| self.member_indexes(index))
            }
            Selection::Uses(inner) => self.mark_reachable(inner, |index| self.used_indexes(index)),
            Selection::Users(inner) => self.mark_reachable(inner, |index| self.user_indexes(index)),

            Selection::Not(inner) => self.marks(inner).into_iter().map(|mark| !mark).collect(),
            Selection::And(parts) => self.combine(vec![true; self.len()], parts, bool::bitand),
            Selection::Or(parts) => self.combine(vec![false; self.len()], parts, bool::bitor),
        }
    }

    fn mark_records(&self, picks: &dyn Fn(RecordView<'_>) -> bool) -> Vec<bool> {
        self.model.store().iter().map(picks).collect()
    }

    /// Marks entities by their type and form.
    fn mark_types(&self, picks: &dyn Fn(i32, i32) -> bool) -> Vec<bool> {
        self.mark_records(&|record| picks(record.directory.entity_type, record.directory.form))
    }

    fn mark_level(&self, wanted: u32) -> Vec<bool> {
        let mut lists_with_level = HashSet::new();
        for (id, list) in self.model.iter::<DefinitionLevels>().flatten() {
            if list.levels.contains(&wanted) {
                lists_with_level.insert(id.id());
            }
        }

        self.mark_records(&|record| match record.directory.level() {
            CodeOrEntity::Code(level) => level == wanted,
            CodeOrEntity::Entity(list) => lists_with_level.contains(&list),
        })
    }

    fn mark_color(&self, wanted: Color) -> Vec<bool> {
        let bytes = |color: Color| color.to_rgb().map(|rgb| rgb.to_bytes());
        self.mark_records(&|record| {
            // A Color Definition (314) is not itself shown in its color.
            record.directory.entity_type != 314
                && bytes(self.model.color(record.id)) == bytes(wanted)
        })
    }

    /// Marks `start`, and all that `next` leads to from there.
    fn mark_reachable<I: Iterator<Item = usize>>(
        &self,
        start: &Selection,
        next: impl Fn(usize) -> I,
    ) -> Vec<bool> {
        let mut marks = self.marks(start);
        mark_reachable(&mut marks, next);
        marks
    }

    /// Joins the marks of each of `parts` into `marks`.
    fn combine(
        &self,
        mut marks: Vec<bool>,
        parts: &[Selection],
        join: fn(bool, bool) -> bool,
    ) -> Vec<bool> {
        for part in parts {
            for (mark, is_in_part) in marks.iter_mut().zip(self.marks(part)) {
                *mark = join(*mark, is_in_part);
            }
        }
        marks
    }
}

/// A point (116), a connect point (132) or a set of points (106).
fn is_point(entity_type: i32, form: i32) -> bool {
    matches!((entity_type, form), (116 | 132, _) | (106, 1..=3))
}

/// A boundary (141), or any kind of [`Curve`].
fn is_curve(entity_type: i32, form: i32) -> bool {
    entity_type == 141 || Curve::iges_accepts(entity_type, form)
}

/// A bounded surface (143), a trimmed surface (144) or a B-rep face (510).
fn is_face(entity_type: i32, _form: i32) -> bool {
    matches!(entity_type, 143 | 144 | 510)
}
