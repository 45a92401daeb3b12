//! Following a pointer into another record, and the fields that its directory entry fills.

use super::{Cursor, Decoder, ELSEWHERE, Limits};
use crate::error::{EntityId, Error, ErrorKind, Result};
use crate::layout::{Catalog, EntityLayout, Field, Kind, Layout, Role, Tail};
use crate::record::{Color, RecordView, SharedValue, Value};

/// What to go back to after a child.
pub(super) struct Saved<'m> {
    cursor: Cursor<'m>,
    scope: (usize, usize, Option<i32>),
}

impl<'m> Decoder<'m> {
    /// The id in the next parameter, which is left unread.
    #[inline]
    fn peek_pointer(&self) -> Result<EntityId> {
        self.peek()
            .as_integer()
            .and_then(EntityId::from_pointer)
            .ok_or_else(|| self.expected("a pointer"))
    }

    #[inline]
    fn record(&self, id: EntityId) -> Result<RecordView<'m>> {
        let is_root = self.cursor.record.is_none();
        let message = match (self.source.standalone, self.source.store.get(id)) {
            (Some(record), _) if is_root => return Ok(record),
            (None, Some(record)) => return Ok(record),
            (Some(_), _) => format!(
                "this field needs {id}, and a lone record has no other entities; read a `Model`, or use a `Ref`"
            ),
            (None, None) if is_root => format!("the model has no entity {id}"),
            (None, None) => format!("the pointer to {id} leads to no entity"),
        };
        Err(self.here(Error::mismatch(message), 0))
    }

    /// The record that the next parameter points to.
    #[inline]
    pub(super) fn peek_target(&self) -> Result<RecordView<'m>> {
        self.record(self.peek_pointer()?)
    }

    #[cold]
    pub(super) fn wrong_kind(&self, record: RecordView<'_>, kind: &Kind) -> Error {
        let (number, form) = record.directory.type_and_form();
        let message = format!(
            "expected {}, but {} is of type {number} form {form}",
            kind.describe(),
            record.id
        );
        if self.cursor.record.is_none() {
            record.with_record(Error::mismatch(message))
        } else {
            self.here(Error::mismatch(message), 0)
        }
    }

    /// Takes a `Ref`. The type of its target is checked when it is followed.
    #[inline]
    pub(super) fn next_ref(&mut self) -> Result<u32> {
        let id = self.peek_pointer()?;
        if self.source.standalone.is_none() && self.source.store.index_of(id).is_none() {
            self.record(id)?;
        }
        self.cursor.at += 1;
        Ok(id.number())
    }

    /// Calls `read` with the place where the value of the next pointer's target is kept.
    ///
    /// A value that was read before is as deep as it was then, and dropping it recurses that far.
    pub(super) fn with_shared<R>(
        &mut self,
        kind: &'static Kind,
        read: impl FnOnce(&mut Self, SharedValue) -> Result<R>,
    ) -> Result<R> {
        let key = (self.peek_pointer()?, kind.name);
        let (kept, levels) = self.shared.entry(key).or_default().clone();
        let level = self.owners.len() + usize::from(self.cursor.record.is_some());
        let outer = std::mem::take(&mut self.deepest);
        self.reach(level + levels).map_err(|error| self.here(error, 0))?;
        let value = read(self, kept)?;
        let levels = (self.deepest - level).max(1);
        self.shared.entry(key).and_modify(|(_, known)| *known = levels);
        self.deepest = self.deepest.max(outer);
        Ok(value)
    }

    fn reach(&mut self, level: usize) -> Result<()> {
        let limit = self.source.limits.depth;
        if level > limit {
            let message = format!(
                "entities are nested more than {limit} deep; use `Ref` fields, or raise `ReadOptions::max_depth`"
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        self.deepest = self.deepest.max(level);
        Ok(())
    }

    pub(super) fn next_color(&mut self) -> Result<Color> {
        let what = "a color from 0 to 8, or a negated pointer to a Color Definition (314)";
        let code = self.peek().as_integer().ok_or_else(|| self.expected(what))?;
        let color = match EntityId::from_pointer(code.saturating_neg()) {
            Some(id) => Catalog::color_of(self.record(id)?).map(Color::Rgb),
            None => Color::from_code(code),
        };
        self.next(what, |_| color)
    }

    /// Moves into the record that the next parameter points to.
    pub(super) fn enter(
        &mut self,
        kind: &Kind,
        layout: &'static EntityLayout,
    ) -> Result<Saved<'m>> {
        let record = self.peek_target()?;
        if kind.resolve(record.directory.type_and_form()).is_none() {
            return Err(self.wrong_kind(record, kind));
        }
        if let Some(owner) = self.cursor.record {
            self.admit_child(owner.id, record).map_err(|error| self.here(error, 0))?;
        }
        let cursor = Cursor { at: self.cursor.at + 1, ..self.cursor };
        self.cursor = Cursor {
            record: Some(record),
            params: self.source.catalog.params_for(layout, record),
            at: 0,
            substitute: Value::Empty,
            default: None,
            doubt: None,
        };
        let saved = Saved { cursor, scope: self.scope.suspend(Some(record.directory.form)) };
        match record.directory.transform() {
            Some(matrix)
                if !layout.ignores_transform
                    && !layout.group.has(Role::Transform)
                    && !layout.group.has(Role::Directory) =>
            {
                let name = layout.name;
                let message = format!(
                    "the matrix {matrix} places this entity, and `{name}` has no field for it; add `#[iges(transform)] transform: Option<iges::entities::Transform>`"
                );
                self.restore(saved);
                Err(record.with_record(Error::mismatch(message)))
            }
            _ => Ok(saved),
        }
    }

    /// Goes back to the owner, and returns the record that was left.
    pub(super) fn restore(&mut self, saved: Saved<'m>) -> Option<RecordView<'m>> {
        self.scope.resume(saved.scope);
        if saved.cursor.record.is_some() {
            self.owners.pop();
        }
        std::mem::replace(&mut self.cursor, saved.cursor).record
    }

    fn admit_child(&mut self, owner: EntityId, child: RecordView<'_>) -> Result<()> {
        if owner == child.id || self.owners.contains(&child.id) {
            return Err(Error::mismatch(format!(
                "the pointer to {} closes a cycle: that entity would own itself",
                child.id
            )));
        }
        self.reach(self.owners.len() + 2)?;
        self.spend(Limits::RECORD_COST + child.params.len())?;
        self.owners.push(owner);
        Ok(())
    }

    /// Counts data that the file holds once, and this read may copy many times.
    pub(super) fn spend(&mut self, cost: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(cost);
        if self.spent <= self.source.limits.budget(self.source.store) {
            return Ok(());
        }
        let times = self.source.limits.expansion;
        let message = format!(
            "copying shared entities into owned fields would make more than {times} times the file's data; use `Shared` or `Ref` fields, or raise `ReadOptions::max_expansion`"
        );
        Err(Error::new(ErrorKind::Limit, message))
    }

    /// Makes the value of a field that is no parameter the next thing read.
    #[inline]
    pub(super) fn substitute(
        &mut self,
        field: &'static Field,
        layout: &'static EntityLayout,
    ) -> Result<()> {
        let Some(record) = self.cursor.record else { return Ok(()) };
        let directory = record.directory;
        let number =
            |number: i32| if number == 0 { Value::Empty } else { Value::Integer(number.into()) };
        self.cursor.substitute = match field.role {
            Role::Transform => number(directory.transform.saturating_abs()),
            Role::Structure => number(directory.structure().map_or(0, EntityId::pointer)),
            Role::Form => Value::Integer(directory.form.into()),
            Role::Color => number(directory.color),
            Role::Subscript => number(directory.subscript),
            Role::Level if directory.level < 0 => {
                let list = -i64::from(directory.level);
                return Err(Error::mismatch(format!(
                    "the entity is on the several levels that D{list} lists; read them through `#[iges(directory)]`"
                )));
            }
            Role::Level => number(directory.level),
            Role::Label => label(record),
            Role::Name => self.name(record, layout)?,
            Role::Property => self.property(record, layout, field)?,
            Role::Comment => Value::FileText(record.comment()),
            Role::Directory | Role::Parameter | Role::Skip => Value::Integer(0),
        };
        self.cursor.at = ELSEWHERE;
        Ok(())
    }

    /// The Name property's text, or else the label if no other field takes that.
    fn name(&self, record: RecordView<'m>, layout: &'static EntityLayout) -> Result<Value<'m>> {
        let tail = self.tail(record, layout, "name")?;
        let property = tail.and_then(|tail| tail.name_property(record, self.source.store));
        Ok(match property.map(|property| property.params.get(1)) {
            Some(name) if name != Value::Empty => name,
            _ if layout.group.has(Role::Label) => Value::Empty,
            _ => label(record),
        })
    }

    /// A pointer to the property that `field` takes, or for a list the number of them.
    fn property(
        &mut self,
        record: RecordView<'m>,
        layout: &'static EntityLayout,
        field: &'static Field,
    ) -> Result<Value<'m>> {
        let group =
            self.tail(record, layout, "value")?.map(|tail| tail.properties).unwrap_or_default();
        let wanted = Properties { owner: layout, field };
        let mut found = Vec::new();
        for (_, id) in Tail::pointers(record.params, group.clone()) {
            found.extend(wanted.takes(id, self)?.then_some(id));
        }
        let fault = match (field.layout, &found[..]) {
            (Layout::Option(_) | Layout::List(_), []) => return Ok(Value::Empty),
            (Layout::List(_), _) => {
                self.properties = Some((wanted, group.start));
                return Ok(Value::Integer(found.len() as i64));
            }
            (_, []) => "the entity has no such property; make the field an `Option`".to_owned(),
            (_, [first, rest @ ..]) => match rest.iter().find(|&other| other != first) {
                None => return Ok(Value::Integer(first.pointer().into())),
                Some(other) => {
                    format!("both {first} and {other} are such a property; make the field a `Vec`")
                }
            },
        };
        Err(Error::mismatch(fault))
    }

    /// The trailing groups, in which `wanted` is looked for.
    fn tail(
        &self,
        record: RecordView<'m>,
        layout: &EntityLayout,
        wanted: &str,
    ) -> Result<Option<Tail>> {
        let is_standalone = self.source.standalone.is_some();
        let count = if is_standalone { usize::MAX } else { self.source.store.len() };
        let tail = match self.source.catalog.standard(record.directory.type_and_form()) {
            Some(standard) => Tail::by_layout(standard, record, count).ok(),
            None => Some(self.private_tail(record, layout, count, wanted)?),
        };
        if is_standalone && tail.as_ref().is_some_and(|tail| !tail.properties.is_empty()) {
            return Err(Error::mismatch(format!(
                "the {wanted} may be in a property, and a lone record has no other entities; read a `Model`"
            )));
        }
        Ok(tail)
    }

    /// Only the user's fields say where these groups start, so one too few or too many hides them.
    fn private_tail(
        &self,
        record: RecordView<'m>,
        layout: &EntityLayout,
        entity_count: usize,
        wanted: &str,
    ) -> Result<Tail> {
        let tail = Tail::by_layout(layout, record, entity_count)?;
        let has_surplus =
            record.params.skip(tail.end).iter().any(|value| value.as_integer() != Some(0));
        let is_shifted = Tail::pointers(record.params, tail.associativities.clone())
            .filter_map(|(_, id)| self.source.store.get(id))
            .any(|target| target.directory.entity_type == Catalog::NAME.0);
        if !has_surplus && !is_shifted {
            return Ok(tail);
        }
        Err(Error::mismatch(format!(
            "the {wanted} may be in a property, but no list of them follows the fields of `{}`; give it the fields that the entity was written with",
            layout.name
        )))
    }
}

/// The properties that one field of an entity takes.
#[derive(Clone, Copy)]
pub(super) struct Properties {
    owner: &'static EntityLayout,
    field: &'static Field,
}

impl Properties {
    fn takes(self, id: EntityId, decoder: &Decoder<'_>) -> Result<bool> {
        let Some(property) = decoder.source.store.get(id) else { return Ok(false) };
        let taker = self.owner.property_field(property.directory.type_and_form())?;
        Ok(taker.is_some_and(|taker| std::ptr::eq(taker, self.field)))
    }

    /// Moves along the trailing group to the next of them.
    pub fn seek(self, decoder: &mut Decoder<'_>) -> Result<()> {
        let Cursor { params, at, .. } = decoder.cursor;
        for (at, id) in Tail::pointers(params, at..params.len()) {
            if self.takes(id, decoder)? {
                decoder.cursor.at = at;
                break;
            }
        }
        Ok(())
    }
}

fn label(record: RecordView<'_>) -> Value<'_> {
    match record.directory.label.bytes() {
        [] => Value::Empty,
        bytes if std::str::from_utf8(bytes).is_ok() => Value::NewText(bytes),
        bytes => Value::FileText(bytes),
    }
}
