//! Finds the pointers in a record, which are the edges of the file's graph of entities.

use super::catalog::NULL_TYPE;
use super::{
    Catalog, EntityLayout, FieldContext, Kind, Layout, Link, Scope, Tail, TrailingGroup, Visit,
    Walker,
};
use crate::error::EntityId;
use crate::record::{Params, RecordView, Usage};

/// One pointer, from a record (the source) to `target`, which need not exist.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GraphEdge {
    pub target: EntityId,
    pub origin: Origin,
    /// The name of the field that holds the pointer.
    pub name: &'static str,
    pub link: Link,
    /// The use flag that the target must have.
    pub usage: Option<Usage>,
    /// Whether the target must list the source among its associativities.
    pub needs_back_pointer: bool,
    /// The kind of entity that the target must be. It is known only for a parameter that was
    /// walked.
    pub wanted: Option<&'static Kind>,
}

/// Where in its record a pointer is. Each number is a position among all the record's parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// Among the entity's own parameters.
    Parameter(usize),
    Directory,
    /// In the first trailing group.
    Associativity(usize),
    /// In the second trailing group.
    Property(usize),
}

impl GraphEdge {
    /// The edge for a pointer among the own parameters of an entity of this form.
    pub fn in_parameter(
        context: FieldContext,
        position: usize,
        target: EntityId,
        form: i32,
    ) -> Self {
        Self {
            target,
            origin: Origin::Parameter(position),
            name: context.name,
            link: context.field.link,
            usage: context.field.child_usage,
            needs_back_pointer: (context.field.back_pointer)(form),
            wanted: None,
        }
    }

    /// An edge that asks nothing of its target, as in the directory entry and the trailing groups.
    fn unlinked(target: EntityId, origin: Origin, name: &'static str) -> Self {
        Self {
            target,
            origin,
            name,
            link: Link::None,
            usage: None,
            needs_back_pointer: false,
            wanted: None,
        }
    }

    /// Appends the pointers that `layout` finds in a record's own parameters, and returns the
    /// position after those. If the walk fails, it appends nothing and returns `None`.
    pub fn collect(
        layout: &EntityLayout,
        record: RecordView<'_>,
        scope: &mut Scope,
        edges: &mut Vec<Self>,
    ) -> Option<usize> {
        let form = record.directory.form;
        let earlier_count = edges.len();

        let mut collector = EdgeCollector { form, edges };
        let end = Walker::entity(layout, form, record.params, scope, &mut collector).ok();
        if end.is_none() {
            edges.truncate(earlier_count);
        }
        end
    }
}

struct EdgeCollector<'a> {
    form: i32,
    edges: &'a mut Vec<GraphEdge>,
}

impl Visit for EdgeCollector<'_> {
    fn pointer(
        &mut self,
        context: FieldContext,
        position: usize,
        target: EntityId,
        layout: &'static Layout,
    ) {
        let edge = GraphEdge::in_parameter(context, position, target, self.form);
        self.edges.push(GraphEdge { wanted: layout.target(), ..edge });
    }
}

impl Catalog {
    /// As [`GraphEdge::collect`], by the record's layout in this catalog. It returns `None` if
    /// there is none.
    pub fn parameter_edges(
        &self,
        record: RecordView<'_>,
        scope: &mut Scope,
        edges: &mut Vec<GraphEdge>,
    ) -> Option<usize> {
        GraphEdge::collect(self.layout_of(record)?, record, scope, edges)
    }

    /// Appends the pointers in a record's own parameters, its trailing groups and its directory
    /// entry, in that order. Returns false if its parameters may hold more that could not be found.
    pub fn edges(
        &self,
        record: RecordView<'_>,
        entity_count: usize,
        scope: &mut Scope,
        edges: &mut Vec<GraphEdge>,
    ) -> bool {
        let parameters_end = self.parameter_edges(record, scope, edges);
        if let Some(end) = parameters_end {
            let tail = Tail::find(record.params, end, entity_count);
            collect_trailing(tail, record.params, edges);
        }

        if record.directory.entity_type != NULL_TYPE {
            let pointers = record.directory.pointers();
            edges.extend(
                pointers.map(|(name, id)| GraphEdge::unlinked(id, Origin::Directory, name)),
            );
        }

        parameters_end.is_some() && !self.is_opaque(record)
    }
}

/// Appends the pointers of both trailing groups.
#[inline]
fn collect_trailing(tail: Tail, params: Params<'_>, edges: &mut Vec<GraphEdge>) {
    for (position, id) in Tail::pointers(params, tail.associativities) {
        let name = TrailingGroup::Associativities.name();
        edges.push(GraphEdge::unlinked(id, Origin::Associativity(position), name));
    }
    for (position, id) in Tail::pointers(params, tail.properties) {
        let name = TrailingGroup::Properties.name();
        edges.push(GraphEdge::unlinked(id, Origin::Property(position), name));
    }
}
