//! What a record points to, found from its layout.

use std::borrow::Cow;
use std::collections::HashMap;

use super::{EntityLayout, Kind, KindFn, Layout, Link, Locate, Scope, Site, Tail, Visit, Walker};
use crate::error::{EntityId, Error, Place, Result};
use crate::math::Placement;
use crate::record::{Directory, Params, RecordView, Rgb, Store, Usage};

/// The layouts by which records are understood, whatever Rust type wrote them.
#[derive(Clone, Debug)]
pub(crate) struct Catalog {
    standard: KindFn,
    /// The user's own layouts, for the types and forms that the standard lacks.
    private: HashMap<(i32, i32), &'static EntityLayout>,
}

/// One pointer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub target: EntityId,
    pub origin: Origin,
    /// The name of the field that holds it.
    pub name: &'static str,
    pub link: Link,
    /// The use flag that the target must have.
    pub usage: Option<Usage>,
    /// The target must list the source among its associativities.
    pub needs_back_pointer: bool,
    /// What the target must be, for a pointer that was found in a parameter.
    pub wanted: Option<&'static Kind>,
}

/// Positions count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Parameter(usize),
    Directory,
    Associativity(usize),
    Property(usize),
}

impl Edge {
    pub fn in_parameter(site: Site, at: usize, target: EntityId, form: i32) -> Self {
        let field = site.field;
        let needs_back_pointer = (field.back_pointer)(form);
        Self {
            target,
            origin: Origin::Parameter(at),
            name: site.name,
            link: field.link,
            usage: field.child_usage,
            needs_back_pointer,
            wanted: None,
        }
    }

    /// As [`Catalog::own_edges`], by a given layout.
    pub fn collect(
        layout: &EntityLayout,
        record: RecordView<'_>,
        scope: &mut Scope,
        edges: &mut Vec<Self>,
    ) -> Option<usize> {
        let (form, before) = (record.directory.form, edges.len());
        let end =
            Walker::entity(layout, form, record.params, scope, &mut Collect { form, edges }).ok();
        if end.is_none() {
            edges.truncate(before);
        }
        end
    }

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
}

struct Collect<'a> {
    form: i32,
    edges: &'a mut Vec<Edge>,
}

impl Visit for Collect<'_> {
    fn pointer(&mut self, site: Site, at: usize, target: EntityId, layout: &'static Layout) {
        let edge = Edge::in_parameter(site, at, target, self.form);
        self.edges.push(Edge { wanted: layout.target(), ..edge });
    }
}

impl Catalog {
    /// The type and form of the Name property.
    pub const NAME: (i32, i32) = (406, 15);
    /// The type and form of a Color Definition.
    pub const COLOR: (i32, i32) = (314, 0);

    /// What the second trailing group may hold: properties, and attribute tables.
    pub const PROPERTY_TYPES: [i32; 3] = [406, 322, 422];

    /// The type of a Transformation Matrix.
    pub const MATRIX_TYPE: i32 = 124;

    /// The color that a record defines, if it is a sound Color Definition.
    pub fn color_of(record: RecordView<'_>) -> Option<Rgb> {
        let percent = |at: usize| record.params.get(at).as_real();
        (record.directory.entity_type == Self::COLOR.0)
            .then(|| Some(Rgb::from_percent([percent(0)?, percent(1)?, percent(2)?])))?
    }

    /// An External Reference (416) may stand where a definition is expected.
    pub fn stands_in_for(directory: &Directory, kind: &Kind) -> bool {
        directory.entity_type == 416
            && kind
                .layouts()
                .iter()
                .any(|layout| matches!(layout.entity_type, Some(132 | 302..=320)))
    }

    /// Whether it is a property whose values the standard leaves to the sending system.
    #[inline]
    pub fn is_private_property(layout: &EntityLayout) -> bool {
        layout.entity_type == Some(Self::NAME.0)
            && layout.forms.iter().any(|&(_, last)| last > 5000)
    }

    pub fn new(standard: KindFn) -> Self {
        Self { standard, private: HashMap::new() }
    }

    #[inline]
    pub fn standard(&self, type_and_form: (i32, i32)) -> Option<&'static EntityLayout> {
        (self.standard)().resolve(type_and_form).filter(|layout| layout.entity_type.is_some())
    }

    #[inline]
    pub fn layout(&self, type_and_form: (i32, i32)) -> Option<&'static EntityLayout> {
        self.standard(type_and_form).or_else(|| self.private.get(&type_and_form).copied())
    }

    /// The layout that a record follows. A matrix of a form that the standard lacks follows the
    /// usual one, if it has just the usual twelve numbers.
    #[inline]
    pub fn layout_of(&self, record: RecordView<'_>) -> Option<&'static EntityLayout> {
        self.layout(record.directory.type_and_form())
            .or_else(|| Self::matrix_of(record).and(self.standard((Self::MATRIX_TYPE, 0))))
    }

    /// What a Transformation Matrix of any form does, if it has twelve numbers and no more.
    pub fn matrix_of(record: RecordView<'_>) -> Option<Placement> {
        let mut rows = [[0.0; 4]; 3];
        let values = rows.as_flattened_mut();
        let is_matrix = record.directory.entity_type == Self::MATRIX_TYPE
            && Tail::find(record.params, values.len(), usize::MAX).end == record.params.len();
        if !is_matrix {
            return None;
        }
        for (at, value) in values.iter_mut().enumerate() {
            *value = record.params.get(at).as_real()?;
        }
        Some(Placement::from_rows(rows))
    }

    /// The forms that the standard gives a type, as a message lists them.
    pub fn forms_of(&self, entity_type: i32) -> Option<String> {
        let layouts = (self.standard)().layouts();
        let of_type = layouts.into_iter().filter(|layout| layout.entity_type == Some(entity_type));
        let forms: Vec<String> = of_type.map(EntityLayout::describe_forms).collect();
        (!forms.is_empty()).then(|| forms.join(", "))
    }

    /// The parameters that a user's layout reads. One that could reach past the entity's own, with
    /// a `rest` list or a field that its property lacks, is kept from the trailing groups.
    #[inline]
    pub fn params_for<'a>(&self, layout: &EntityLayout, record: RecordView<'a>) -> Params<'a> {
        let may_overrun = layout.group.takes_rest && layout.entity_type.is_some()
            || Self::is_private_property(layout) && !layout.ends_in_pointers();
        if may_overrun { self.own_params(record) } else { record.params }
    }

    #[cold]
    fn own_params<'a>(&self, record: RecordView<'a>) -> Params<'a> {
        let standard = self.standard(record.directory.type_and_form());
        let tail = standard.and_then(|standard| Tail::by_layout(standard, record, 0).ok());
        tail.map_or(record.params, |tail| record.params.take(tail.start))
    }

    /// Takes `layout` for a type and form that has none, and says whether it did.
    pub fn learn(&mut self, type_and_form: (i32, i32), layout: &'static EntityLayout) -> bool {
        let is_new = layout.entity_type.is_some() && self.layout(type_and_form).is_none();
        if is_new {
            self.private.insert(type_and_form, layout);
        }
        is_new
    }

    pub fn learn_from(&mut self, other: &Self) {
        for (&type_and_form, layout) in &other.private {
            self.learn(type_and_form, layout);
        }
    }

    pub fn forget(&mut self, type_and_form: (i32, i32)) {
        self.private.remove(&type_and_form);
    }

    /// Adds the standard's name for the entity at fault.
    #[cold]
    pub fn with_type_name(&self, mut error: Error) -> Error {
        self.title(error.place_mut());
        error
    }

    pub fn title(&self, place: &mut Place) {
        let layout = place.type_and_form.and_then(|type_and_form| self.layout(type_and_form));
        place.title = layout.and_then(EntityLayout::given_title).or(place.title);
    }

    /// The record's trailing groups, if its layout is known and it fits.
    pub fn tail(&self, record: RecordView<'_>, entity_count: usize) -> Option<Tail> {
        Tail::by_layout(self.layout_of(record)?, record, entity_count).ok()
    }

    /// Adds the pointers in a record's own parameters to `edges`, and returns where those end.
    pub fn own_edges(
        &self,
        record: RecordView<'_>,
        scope: &mut Scope,
        edges: &mut Vec<Edge>,
    ) -> Option<usize> {
        Edge::collect(self.layout_of(record)?, record, scope, edges)
    }

    /// Adds every pointer of a record to `edges`. False if its parameters may hide more.
    pub fn edges(
        &self,
        record: RecordView<'_>,
        entity_count: usize,
        scope: &mut Scope,
        edges: &mut Vec<Edge>,
    ) -> bool {
        let end = self.own_edges(record, scope, edges);
        if let Some(end) = end {
            let Tail { associativities, properties, .. } =
                Tail::find(record.params, end, entity_count);
            let groups = Tail::pointers(record.params, associativities)
                .map(|(at, id)| Edge::unlinked(id, Origin::Associativity(at), "associativities"));
            edges.extend(groups);
            edges.extend(
                Tail::pointers(record.params, properties)
                    .map(|(at, id)| Edge::unlinked(id, Origin::Property(at), "properties")),
            );
        }
        if record.directory.entity_type != 0 {
            edges.extend(
                record
                    .directory
                    .pointers()
                    .map(|(name, id)| Edge::unlinked(id, Origin::Directory, name)),
            );
        }
        end.is_some() && !self.is_opaque(record)
    }

    /// Whether the layout takes some parameters raw, so that pointers among them cannot be known.
    pub fn is_opaque(&self, record: RecordView<'_>) -> bool {
        let takes_rest = |layout: &EntityLayout| layout.group.takes_rest;
        record.directory.entity_type != 0 && self.layout_of(record).is_none_or(takes_rest)
    }
}

impl Tail {
    /// The groups after the parameters that `layout` describes.
    pub fn by_layout(
        layout: &EntityLayout,
        record: RecordView<'_>,
        entity_count: usize,
    ) -> Result<Self> {
        let (form, params) = (record.directory.form, record.params);
        let end = Walker::entity(layout, form, params, &mut Scope::default(), &mut Locate)?;
        Ok(Self::find(params, end, entity_count))
    }

    /// The first Name property in the second group.
    pub fn name_property<'a>(
        &self,
        record: RecordView<'_>,
        store: &'a Store,
    ) -> Option<RecordView<'a>> {
        let properties = Self::pointers(record.params, self.properties.clone())
            .filter_map(|(_, id)| store.get(id));
        properties.into_iter().find(|property| property.directory.type_and_form() == Catalog::NAME)
    }

    /// The name that the first Name property gives, if it is not empty.
    pub fn name<'a>(&self, record: RecordView<'_>, store: &'a Store) -> Option<Cow<'a, str>> {
        self.name_property(record, store)?.text(1).filter(|name| !name.is_empty())
    }
}
