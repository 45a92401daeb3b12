//! Choosing entities.

mod parse;

use std::collections::HashSet;
use std::ops::{BitAnd, BitOr, Not, RangeInclusive};

use super::Graph;
use super::graph::spread;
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
    /// Those whose [name](crate::Model::name) matches in either case. `*` stands for any text,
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
        let marks = self.marks(selection);
        (0..self.len()).filter(|&index| marks[index]).map(EntityId::from_index).collect()
    }

    fn marks(&self, selection: &Selection) -> Vec<bool> {
        let model = self.model;
        let each =
            |picks: &dyn Fn(RecordView<'_>) -> bool| model.store().iter().map(picks).collect();
        let of_type = |picks: &dyn Fn(i32, i32) -> bool| {
            each(&|record| picks(record.directory.entity_type, record.directory.form))
        };
        let bytes = |color: Color| color.to_rgb().map(|rgb| rgb.to_bytes());
        match selection {
            Selection::All => vec![true; self.len()],
            Selection::Type(wanted) => of_type(&|number, _| number == *wanted),
            Selection::Form(wanted) => of_type(&|_, form| form == *wanted),
            Selection::Level(wanted) => {
                let lists = model.iter::<DefinitionLevels>().flatten();
                let lists: HashSet<EntityId> = lists
                    .filter(|(_, list)| list.levels.contains(wanted))
                    .map(|(id, _)| id.id())
                    .collect();
                each(&|record| match record.directory.level() {
                    CodeOrEntity::Code(level) => level == *wanted,
                    CodeOrEntity::Entity(list) => lists.contains(&list),
                })
            }
            Selection::Color(wanted) => each(&|record| {
                // A definition is not shown in its color.
                record.directory.entity_type != 314
                    && bytes(model.color(record.id)) == bytes(*wanted)
            }),
            Selection::Name(pattern) => {
                each(&|record| model.name(record.id).is_some_and(|name| matches(pattern, &name)))
            }
            Selection::Label(pattern) => each(&|record| {
                let label = record.directory.label.decode(record.encoding);
                !label.is_empty() && matches(pattern, &label)
            }),
            Selection::Ids(ids) => each(&|record| ids.contains(&record.id)),
            Selection::Roots => (0..self.len()).map(|index| self.is_root(index)).collect(),
            Selection::Visible => each(&|record| record.directory.is_visible()),
            Selection::Blanked => each(&|record| !record.directory.is_visible()),
            Selection::Independent => {
                each(&|record| record.directory.subordinate() == Subordinate::Independent)
            }
            Selection::Points => {
                of_type(&|number, form| matches!((number, form), (116 | 132, _) | (106, 1..=3)))
            }
            Selection::Curves => {
                of_type(&|number, form| number == 141 || Curve::iges_accepts(number, form))
            }
            Selection::Surfaces => of_type(&Surface::iges_accepts),
            Selection::Faces => of_type(&|number, _| matches!(number, 143 | 144 | 510)),
            Selection::Solids => of_type(&Solid::iges_accepts),
            Selection::Within(inner) => self.closure(inner, |index| self.held(index)),
            Selection::Uses(inner) => self.closure(inner, |index| self.used(index)),
            Selection::Users(inner) => self.closure(inner, |index| self.using(index)),
            Selection::Not(inner) => self.marks(inner).into_iter().map(bool::not).collect(),
            Selection::And(parts) => self.combined(parts, true, bool::bitand),
            Selection::Or(parts) => self.combined(parts, false, bool::bitor),
        }
    }

    fn closure<I: Iterator<Item = usize>>(
        &self,
        inner: &Selection,
        next: impl Fn(usize) -> I,
    ) -> Vec<bool> {
        let mut marks = self.marks(inner);
        spread(&mut marks, next);
        marks
    }

    fn combined(
        &self,
        parts: &[Selection],
        start: bool,
        join: fn(bool, bool) -> bool,
    ) -> Vec<bool> {
        parts.iter().fold(vec![start; self.len()], |marks, part| {
            marks.into_iter().zip(self.marks(part)).map(|(a, b)| join(a, b)).collect()
        })
    }
}

/// Only the last `*` is ever tried again, so no pattern takes exponential time.
fn matches(pattern: &str, text: &str) -> bool {
    let [pattern, text]: [Vec<char>; 2] =
        [pattern, text.trim()].map(|text| text.chars().flat_map(char::to_lowercase).collect());
    let (mut at, mut matched, mut retry) = (0, 0, None);
    while matched < text.len() {
        match (pattern.get(at), retry) {
            (Some('*'), _) => (at, retry) = (at + 1, Some((at + 1, matched))),
            (Some(&wanted), _) if wanted == '?' || wanted == text[matched] => {
                (at, matched) = (at + 1, matched + 1);
            }
            (_, Some((after, from))) => {
                (at, matched, retry) = (after, from + 1, Some((after, from + 1)))
            }
            (_, None) => return false,
        }
    }
    pattern[at..].iter().all(|&wanted| wanted == '*')
}
