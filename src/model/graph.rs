//! The graph of a model's pointers, in both directions.

use std::fmt;

use super::Model;
use crate::error::EntityId;
use crate::layout::{GraphEdge, Link, Origin, Scope};
use crate::record::Store;

/// Every pointer of a model, both ways; see [`Model::graph`].
///
/// One entity *uses* another if it points to it. A back-pointer does not count, so a member does
/// not use its group.
///
/// ```
/// use iges::entities::{CompositeCurve, Line};
///
/// let mut model = iges::Model::default();
/// let line = model.add(&Line::new([0.0; 3], [1.0, 0.0, 0.0])?)?;
/// let path = model.add(&CompositeCurve::new([line])?)?;
///
/// let graph = model.graph();
/// assert_eq!(graph.users(line), [path.id()]);
/// assert_eq!(graph.roots(), [path.id()]);
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone)]
pub struct Graph<'m> {
    pub(crate) model: &'m Model,
    pub(crate) links: Links,
}

/// The pointers of a [`Graph`], which can be kept apart from its model.
///
/// Both directions are in compressed sparse row form: the pointers of the entity at `index` are the
/// run from `starts[index]` to `starts[index + 1]`.
#[derive(Clone, Default)]
pub(crate) struct Links {
    /// Every pointer, grouped by its source. Those that dangle are here too.
    edges: Vec<GraphEdge>,
    edge_starts: Vec<usize>,
    /// Each pointer that does not dangle, grouped by its target.
    inward: Vec<InwardEdge>,
    inward_starts: Vec<usize>,
}

#[derive(Clone, Copy, Default)]
struct InwardEdge {
    source: usize,
    /// The pointer's index in the graph's `edges`.
    edge: usize,
}

impl Model {
    /// The reference graph, which takes one pass over the model to build.
    pub fn graph(&self) -> Graph<'_> {
        let mut scope = Scope::default();
        let mut edges = Vec::new();
        let mut edge_starts = vec![0];
        for record in self.store.iter() {
            self.catalog.edges(record, self.len(), &mut scope, &mut edges);
            edge_starts.push(edges.len());
        }

        let (inward, inward_starts) = group_by_target(&self.store, &edges, &edge_starts);
        Graph { model: self, links: Links { edges, edge_starts, inward, inward_starts } }
    }
}

/// Groups the pointers by their targets, and returns them with the start of each target's run.
///
/// This is a counting sort. It takes linear time, and is stable, so each run is in file order.
fn group_by_target(
    store: &Store,
    edges: &[GraphEdge],
    edge_starts: &[usize],
) -> (Vec<InwardEdge>, Vec<usize>) {
    // The running total of the counts is where each run ends.
    let mut starts = vec![0; store.len() + 1];
    for target in edges.iter().filter_map(|edge| store.index_of(edge.target)) {
        starts[target] += 1;
    }
    for index in 0..store.len() {
        starts[index + 1] += starts[index];
    }

    // Each run is filled backward, which moves its entry in `starts` from its end to its start.
    let mut inward = vec![InwardEdge::default(); starts[store.len()]];
    for source in (0..store.len()).rev() {
        for edge in (edge_starts[source]..edge_starts[source + 1]).rev() {
            if let Some(target) = store.index_of(edges[edge].target) {
                starts[target] -= 1;
                inward[starts[target]] = InwardEdge { source, edge };
            }
        }
    }
    (inward, starts)
}

impl Graph<'_> {
    /// The entities that `id` uses, each once, in file order.
    pub fn uses(&self, id: impl Into<EntityId>) -> Vec<EntityId> {
        let Some(index) = self.model.store.index_of(id.into()) else { return Vec::new() };
        distinct_ids(self.used_indexes(index))
    }

    /// The entities that use `id`, each once, in file order.
    pub fn users(&self, id: impl Into<EntityId>) -> Vec<EntityId> {
        let Some(index) = self.model.store.index_of(id.into()) else { return Vec::new() };
        distinct_ids(self.user_indexes(index))
    }

    /// The entities that nothing uses, other than Null entities, in file order. A pointer to the
    /// wrong type, such as a color that names a surface, does not count if its target is marked
    /// as independent.
    pub fn roots(&self) -> Vec<EntityId> {
        (0..self.len()).filter(|&index| self.is_root(index)).map(EntityId::from_index).collect()
    }

    /// What a group, subfigure, solid assembly or drawing holds, or what an instance shows, in its
    /// own order. Other entities have no members.
    pub fn members(&self, id: impl Into<EntityId>) -> Vec<EntityId> {
        let Some(index) = self.model.store.index_of(id.into()) else { return Vec::new() };
        self.member_indexes(index).map(EntityId::from_index).collect()
    }

    pub(crate) fn len(&self) -> usize {
        self.model.len()
    }

    pub(crate) fn type_and_form(&self, index: usize) -> (i32, i32) {
        self.model.store().entries[index].directory.type_and_form()
    }

    pub(super) fn entity_type(&self, index: usize) -> i32 {
        self.model.store.entries[index].directory.entity_type
    }

    pub(super) fn is_null(&self, index: usize) -> bool {
        self.entity_type(index) == 0
    }

    /// The pointers of an entity, with those that dangle.
    pub(crate) fn edges(&self, index: usize) -> &[GraphEdge] {
        let Links { edges, edge_starts, .. } = &self.links;
        &edges[edge_starts[index]..edge_starts[index + 1]]
    }

    /// The pointers of an entity that lead somewhere, each with its target.
    pub(crate) fn outward(&self, index: usize) -> impl Iterator<Item = (usize, &GraphEdge)> {
        let store = self.model.store();
        self.edges(index).iter().filter_map(|edge| Some((store.index_of(edge.target)?, edge)))
    }

    /// The pointers to an entity, each with its source.
    pub(crate) fn inward(&self, index: usize) -> impl Iterator<Item = (usize, &GraphEdge)> {
        let Links { edges, inward, inward_starts, .. } = &self.links;
        let run = &inward[inward_starts[index]..inward_starts[index + 1]];
        run.iter().map(|inward| (inward.source, &edges[inward.edge]))
    }

    /// Whether a pointer only answers one that runs the other way, and so is no use of its target.
    pub(super) fn is_back_pointer(&self, edge: &GraphEdge) -> bool {
        match edge.origin {
            Origin::Parameter(_) => edge.link == Link::None,
            // The first trailing group lists associativities (402), but may also hold notes.
            Origin::Associativity(_) => {
                self.model.directory(edge.target).is_some_and(|target| target.entity_type == 402)
            }
            Origin::Directory | Origin::Property(_) => false,
        }
    }

    /// As [`Graph::outward`], without the back-pointers.
    pub(super) fn outward_uses(&self, index: usize) -> impl Iterator<Item = (usize, &GraphEdge)> {
        self.outward(index).filter(|(_, edge)| !self.is_back_pointer(edge))
    }

    /// As [`Graph::inward`], without the back-pointers.
    pub(super) fn inward_uses(&self, index: usize) -> impl Iterator<Item = (usize, &GraphEdge)> {
        self.inward(index).filter(|(_, edge)| !self.is_back_pointer(edge))
    }

    /// The entities that an entity uses, once for each pointer.
    pub(crate) fn used_indexes(&self, index: usize) -> impl Iterator<Item = usize> {
        self.outward_uses(index).map(|(target, _)| target)
    }

    /// The entities that use an entity, once for each pointer.
    pub(super) fn user_indexes(&self, index: usize) -> impl Iterator<Item = usize> {
        self.inward_uses(index).map(|(source, _)| source)
    }

    /// The pointers by which others use an entity, but for those that name it by mistake.
    pub(crate) fn intended_uses(&self, index: usize) -> impl Iterator<Item = (usize, &GraphEdge)> {
        self.inward_uses(index).filter(|&(source, edge)| !self.is_misdirected(source, edge))
    }

    /// Whether the entity is one of the [`Graph::roots`].
    pub(crate) fn is_root(&self, index: usize) -> bool {
        !self.is_null(index) && self.intended_uses(index).next().is_none()
    }

    /// Whether no other entity uses this one, so that its geometry is shown as it stands. Being
    /// listed by an associativity that is not a group, such as a flow, does not count as a use.
    pub(crate) fn stands_alone(&self, index: usize) -> bool {
        let is_only_listed = |(user, edge): (usize, &GraphEdge)| {
            edge.link == Link::Logical && !self.is_membership(user, edge)
        };
        !self.is_null(index) && self.intended_uses(index).all(is_only_listed)
    }

    /// Whether the entity is a physical child of a solid assembly (184) or of a definition.
    pub(crate) fn belongs_to_part(&self, index: usize) -> bool {
        self.inward(index).any(|(parent, edge)| {
            edge.link == Link::Physical && matches!(self.entity_type(parent), 184 | 308 | 320)
        })
    }

    /// Whether a pointer of `source` names one of its [`Graph::members`].
    pub(crate) fn is_membership(&self, source: usize, edge: &GraphEdge) -> bool {
        let Origin::Parameter(position) = edge.origin else { return false };
        if self.is_instance(source) {
            return position == 0;
        }

        // A solid assembly lists matrices (124) too, and a network a text template (312).
        let target_type = self.model.directory(edge.target).map_or(0, |target| target.entity_type);
        if matches!(target_type, 0 | 124 | 312) {
            return false;
        }
        match self.type_and_form(source) {
            // A solid assembly, a subfigure, a network subfigure or a drawing.
            (184 | 308 | 320 | 404, _) => true,
            // One of the four forms of group, or a single parent (form 9).
            (402, form) => matches!(form, 1 | 7 | 9 | 14 | 15),
            _ => false,
        }
    }

    /// Whether the entity only shows another, which its first parameter names. That is an instance
    /// of a subfigure (408), a network (420) or a solid (430), or an array (412, 414).
    pub(crate) fn is_instance(&self, index: usize) -> bool {
        matches!(self.entity_type(index), 408 | 412 | 414 | 420 | 430)
    }

    /// As [`Graph::members`], by index.
    pub(crate) fn member_indexes(&self, index: usize) -> impl Iterator<Item = usize> {
        let members = self.outward(index).filter(move |(_, edge)| self.is_membership(index, edge));
        members.map(|(target, _)| target)
    }
}

/// Marks every entity that `next` leads to, in any number of steps, from one that is marked
/// already.
///
/// This is a flood fill with its own stack. It visits each entity once, so cycles do no harm.
pub(crate) fn mark_reachable<I: Iterator<Item = usize>>(
    marks: &mut [bool],
    next: impl Fn(usize) -> I,
) {
    let mut pending: Vec<usize> = marked(marks).collect();
    while let Some(index) = pending.pop() {
        for found in next(index) {
            if !marks[found] {
                marks[found] = true;
                pending.push(found);
            }
        }
    }
}

/// The indexes of the marked entities, in order.
pub(super) fn marked(marks: &[bool]) -> impl Iterator<Item = usize> {
    (0..marks.len()).filter(|&index| marks[index])
}

/// The ids of these entities, each once, in file order.
fn distinct_ids(indexes: impl Iterator<Item = usize>) -> Vec<EntityId> {
    let mut ids: Vec<EntityId> = indexes.map(EntityId::from_index).collect();
    ids.sort_unstable();
    ids.dedup();
    ids
}

impl fmt::Debug for Graph<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Graph").field("pointers", &self.links.edges.len()).finish_non_exhaustive()
    }
}
