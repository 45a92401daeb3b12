//! Who points to whom.

use std::fmt;

use super::Model;
use crate::error::EntityId;
use crate::layout::{Edge, Link, Origin, Scope};

/// Every pointer of a model, both ways; see [`Model::graph`].
///
/// One entity *uses* another if it points to it, other than back: a member does not use its group.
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
    /// Every pointer, by its source. Those that dangle are here too.
    edges: Vec<Edge>,
    edge_starts: Vec<usize>,
    /// The source and the index of each pointer that does not dangle, by its target.
    inward: Vec<(usize, usize)>,
    inward_starts: Vec<usize>,
}

impl Model {
    /// The reference graph, which takes one pass over the model to build.
    pub fn graph(&self) -> Graph<'_> {
        let (store, mut scope) = (self.store(), Scope::default());
        let (mut edges, mut edge_starts) = (Vec::new(), vec![0]);
        for record in store.iter() {
            self.catalog().edges(record, store.len(), &mut scope, &mut edges);
            edge_starts.push(edges.len());
        }
        // Each start counts down from the end of its run as the run is filled.
        let mut inward_starts = vec![0; store.len() + 1];
        for target in edges.iter().filter_map(|edge| store.index_of(edge.target)) {
            inward_starts[target] += 1;
        }
        (0..store.len()).for_each(|index| inward_starts[index + 1] += inward_starts[index]);
        let mut inward = vec![(0, 0); inward_starts[store.len()]];
        for source in (0..store.len()).rev() {
            for at in (edge_starts[source]..edge_starts[source + 1]).rev() {
                if let Some(target) = store.index_of(edges[at].target) {
                    inward_starts[target] -= 1;
                    inward[inward_starts[target]] = (source, at);
                }
            }
        }
        Graph { model: self, edges, edge_starts, inward, inward_starts }
    }
}

impl Graph<'_> {
    /// The entities that `id` uses, each once, in file order.
    pub fn uses(&self, id: impl Into<EntityId>) -> Vec<EntityId> {
        let index = self.model.store().index_of(id.into());
        distinct(index.into_iter().flat_map(|index| self.used(index)))
    }

    /// The entities that use `id`, each once, in file order.
    pub fn users(&self, id: impl Into<EntityId>) -> Vec<EntityId> {
        let index = self.model.store().index_of(id.into());
        distinct(index.into_iter().flat_map(|index| self.using(index)))
    }

    /// The entities that nothing uses, other than Null entities, in file order. A pointer to the
    /// wrong type, such as a color that names a surface, is no use of an independent entity.
    pub fn roots(&self) -> Vec<EntityId> {
        (0..self.len()).filter(|&index| self.is_root(index)).map(EntityId::from_index).collect()
    }

    /// What a group, subfigure, solid assembly or drawing holds, or what an instance shows, in its
    /// own order. Other entities have no members.
    pub fn members(&self, id: impl Into<EntityId>) -> Vec<EntityId> {
        let index = self.model.store().index_of(id.into());
        index.into_iter().flat_map(|index| self.held(index)).map(EntityId::from_index).collect()
    }

    pub(crate) fn len(&self) -> usize {
        self.model.len()
    }

    pub(crate) fn type_and_form(&self, index: usize) -> (i32, i32) {
        self.model.store().entries[index].directory.type_and_form()
    }

    /// The pointers of an entity, with those that dangle.
    pub(crate) fn edges(&self, index: usize) -> &[Edge] {
        &self.edges[self.edge_starts[index]..self.edge_starts[index + 1]]
    }

    /// The pointers of an entity that lead somewhere, each with its target.
    pub(crate) fn outward(&self, index: usize) -> impl Iterator<Item = (usize, &Edge)> {
        let store = self.model.store();
        self.edges(index).iter().filter_map(|edge| Some((store.index_of(edge.target)?, edge)))
    }

    /// The pointers to an entity, each with its source.
    pub(crate) fn inward(&self, index: usize) -> impl Iterator<Item = (usize, &Edge)> {
        let run = &self.inward[self.inward_starts[index]..self.inward_starts[index + 1]];
        run.iter().map(|&(source, at)| (source, &self.edges[at]))
    }

    /// Whether a pointer only answers one that runs the other way.
    pub(crate) fn leads_back(&self, edge: &Edge) -> bool {
        match edge.origin {
            Origin::Parameter(_) => edge.link == Link::None,
            Origin::Associativity(_) => {
                self.model.directory(edge.target).is_some_and(|target| target.entity_type == 402)
            }
            Origin::Directory | Origin::Property(_) => false,
        }
    }

    pub(crate) fn used(&self, index: usize) -> impl Iterator<Item = usize> {
        self.outward(index).filter(|(_, edge)| !self.leads_back(edge)).map(|(target, _)| target)
    }

    pub(crate) fn using(&self, index: usize) -> impl Iterator<Item = usize> {
        self.inward(index).filter(|(_, edge)| !self.leads_back(edge)).map(|(source, _)| source)
    }

    /// The pointers by which others use an entity, but for those that name it by mistake.
    pub(crate) fn true_uses(&self, index: usize) -> impl Iterator<Item = (usize, &Edge)> {
        self.inward(index)
            .filter(|&(source, edge)| !self.leads_back(edge) && !self.is_misdirected(source, edge))
    }

    pub(crate) fn is_root(&self, index: usize) -> bool {
        self.type_and_form(index).0 != 0 && self.true_uses(index).next().is_none()
    }

    /// Whether a pointer of `source` names one of its members.
    pub(crate) fn is_membership(&self, source: usize, edge: &Edge) -> bool {
        let Origin::Parameter(at) = edge.origin else { return false };
        if self.is_instance(source) {
            return at == 0;
        }
        let target = self.model.directory(edge.target).map_or(0, |target| target.entity_type);
        // A solid assembly lists matrices too, and a network a text template.
        !matches!(target, 0 | 124 | 312)
            && matches!(
                self.type_and_form(source),
                (184 | 308 | 320 | 404, _) | (402, 1 | 7 | 9 | 14 | 15)
            )
    }

    /// Whether the entity only shows another, which its first parameter names.
    pub(crate) fn is_instance(&self, index: usize) -> bool {
        matches!(self.type_and_form(index).0, 408 | 412 | 414 | 420 | 430)
    }

    pub(crate) fn held(&self, index: usize) -> impl Iterator<Item = usize> {
        let members = self.outward(index).filter(move |(_, edge)| self.is_membership(index, edge));
        members.map(|(target, _)| target)
    }
}

/// Marks everything that `next` leads to from what is marked already. Each entity is met once.
pub(crate) fn spread<I: Iterator<Item = usize>>(marks: &mut [bool], next: impl Fn(usize) -> I) {
    let mut pending: Vec<usize> = (0..marks.len()).filter(|&index| marks[index]).collect();
    while let Some(index) = pending.pop() {
        pending.extend(next(index).filter(|&found| !std::mem::replace(&mut marks[found], true)));
    }
}

fn distinct(indexes: impl Iterator<Item = usize>) -> Vec<EntityId> {
    let mut ids: Vec<EntityId> = indexes.map(EntityId::from_index).collect();
    ids.sort_unstable();
    ids.dedup();
    ids
}

impl fmt::Debug for Graph<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Graph").field("pointers", &self.edges.len()).finish_non_exhaustive()
    }
}
