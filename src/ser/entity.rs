//! One entity becomes a record: its directory entry, color and parameters.

use super::outline::Outline;
use super::replace::Old;
use super::value::misfit;
use super::{Encoder, Refs};
use crate::error::{EntityId, Error, ErrorKind, Result};
use crate::layout::{Catalog, Edge, EntityLayout, FormRule, IgesEntity, Role, Site};
use crate::record::{
    Cell, Color, Directory, Label, MAX_SECTION_LINES, Params, Record, Rgb, Usage, too_many_lines,
};

/// As deep as a value may nest, which keeps the recursion of its `Serialize` within the stack.
const MAX_DEPTH: usize = 256;
/// A record with more parameters or bytes than this cannot fit the Parameter section.
const MAX_RECORD: usize = 64 * MAX_SECTION_LINES;

/// A record whose fields are being written.
#[derive(Clone, Debug)]
pub(super) struct Open {
    pub layout: &'static EntityLayout,
    pub directory: Directory,
    /// Where its part of each of the encoder's lists starts.
    pub cells: usize,
    pub bytes: usize,
    pub edges: usize,
    pub name: Option<Cell>,
    comment: Option<Cell>,
    pub properties: Vec<EntityId>,
    /// Where the value of the present `property` field starts among the encoder's cells.
    pub property_start: usize,
    suspended: (usize, usize, Option<i32>),
    /// The record that it takes the place of.
    pub old: Option<Box<Old>>,
    pub outline: Option<Box<Outline>>,
}

impl Encoder {
    #[inline(always)]
    pub(super) fn open_entity(&mut self, layout: &'static EntityLayout) -> Result<()> {
        if self.open.len() == MAX_DEPTH {
            let message = format!(
                "entities are nested more than {MAX_DEPTH} deep; add the inner ones to a `Model`, and point to them with `Ref`"
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let old = self.take_old(layout);
        let outline = self.begin_outline(layout);
        self.is_outlining = outline.is_some();
        let directory = old.as_ref().map_or_else(Directory::default, |old| old.directory);
        let suspended = self.scope.suspend(if let FormRule::Fixed(form) = layout.form {
            Some(form)
        } else {
            None
        });
        let (cells, bytes, edges) =
            (self.page.cells.len(), self.page.bytes.len(), self.edges.len());
        self.open.push(Open {
            layout,
            directory,
            cells,
            bytes,
            edges,
            name: None,
            comment: None,
            properties: Vec::new(),
            property_start: 0,
            suspended,
            old,
            outline,
        });
        Ok(())
    }

    /// Names the innermost entity in an error, unless one inside it is named already.
    #[cold]
    pub(super) fn abandon_entity(&mut self, mut error: Error) -> Error {
        // A path through every level of a value that is too deep would bury the message.
        if error.kind() == ErrorKind::Limit && self.open.len() > 2 {
            error.place_mut().field.clear();
        }
        match self.open.pop() {
            Some(open) => blame(error, &open, self.scope.form),
            None => error,
        }
    }

    /// Writes a pointer to `id` in the open record.
    #[inline]
    pub(super) fn push_pointer(&mut self, id: EntityId) {
        self.last = Some(id);
        let Some(open) = self.open.last() else { return };
        if self.field.role == Role::Parameter {
            let site = Site { field: self.field, name: self.field.name, is_negated: false };
            self.edges.push(Edge::in_parameter(
                site,
                self.page.cells.len() - open.cells,
                id,
                self.scope.form.unwrap_or(0),
            ));
        }
        self.page.cells.push(Cell::small(id.pointer()));
    }

    /// Points to a `Shared` if it has been written, and says whether it has.
    pub(super) fn push_if_shared(&mut self, identity: usize) -> Result<bool> {
        let Some(&id) = self.shared.get(&identity) else { return Ok(false) };
        // An earlier field may have written it, but this one will look for it on its own level.
        if let (Some(&level), Some(index)) = (self.levels.last(), self.store.index_of(id))
            && self.open.is_empty()
        {
            put_on_level(&mut self.entry_mut(index).directory, level)?;
        }
        self.push_pointer(id);
        Ok(true)
    }

    pub(super) fn remember_shared(&mut self, identity: usize) {
        if let Some(id) = self.last {
            self.shared.insert(identity, id);
            self.identities.insert(id, identity);
        }
    }

    pub(super) fn push_color(&mut self, color: Color) -> Result<()> {
        let field = self.color_field(color)?;
        self.page.cells.push(Cell::small(field));
        Ok(())
    }

    /// The color's code, or a negated pointer to its definition, which is added if it is new.
    pub fn color_field(&mut self, color: Color) -> Result<i32> {
        let Color::Rgb(rgb) = color else { return Ok(color.code()) };
        let defines = |encoder: &Self, id: &EntityId| {
            encoder.store.get(*id).and_then(Catalog::color_of) == Some(rgb)
        };
        let old = self
            .open
            .last()
            .and_then(|open| EntityId::from_pointer(-i64::from(open.directory.color)));
        if let Some(id) = old.filter(|id| defines(self, id)) {
            return Ok(-id.pointer());
        }
        for record in (self.colors_searched..self.store.len()).map(|index| self.store.at(index)) {
            if let Some(found) = Catalog::color_of(record) {
                self.colors.entry(found).or_insert(record.id);
            }
        }
        self.colors_searched = self.store.len();
        if let Some(id) = self.colors.get(&rgb).filter(|id| defines(self, id)) {
            return Ok(-id.pointer());
        }
        if !rgb.percent().iter().all(|percent| (0.0..=100.0).contains(percent)) {
            return Err(Error::invalid(format!(
                "a color's components must be from 0 to 100 percent, not {:?}",
                rgb.percent()
            )));
        }
        let mut directory =
            Directory { color: color.code(), ..Directory::new(Catalog::COLOR.0, Catalog::COLOR.1) };
        directory.set_usage(Usage::Definition);
        let id =
            self.append(directory, Params { cells: &rgb.percent().map(Cell::real), bytes: &[] })?;
        self.colors.insert(rgb, id);
        Ok(-id.pointer())
    }

    fn append(&mut self, directory: Directory, params: Params<'_>) -> Result<EntityId> {
        let entry = self.store.allocate(directory, params, &[]);
        self.store.push(entry)
    }

    /// Takes a whole directory entry as the base of the open record's.
    pub(super) fn take_directory(&mut self, mut given: Directory) -> Result<()> {
        let open = self.open.last().ok_or_else(misfit)?;
        let (layout, written) = (open.layout, open.directory);
        given.status.subordinate = written.status.subordinate;
        // Fields with a role of their own win, wherever they are declared.
        let mut own = given;
        for field in layout.group.fields {
            match field.role {
                Role::Color => (given.color, own.color) = (written.color, 0),
                Role::Level => (given.level, own.level) = (written.level, 0),
                Role::Label => given.label = written.label,
                Role::Subscript => given.subscript = written.subscript,
                Role::Structure => (given.structure, own.structure) = (written.structure, 0),
                Role::Transform => (given.transform, own.transform) = (written.transform, 0),
                _ => {}
            }
        }
        given.check_widths()?;
        for (name, target) in
            own.pointers().filter(|_| layout.entity_type.unwrap_or(own.entity_type) != 0)
        {
            self.check_target(target, Record::iges_kind()).map_err(|error| error.in_field(name))?;
        }
        self.open.last_mut().ok_or_else(misfit)?.directory = given;
        if layout.entity_type.is_none() {
            self.scope.form = Some(given.form);
        }
        Ok(())
    }

    /// Moves the value that was just written from the parameters to where its role puts it.
    pub(super) fn take_role(&mut self, role: Role) -> Result<()> {
        if matches!(role, Role::Directory | Role::Skip | Role::Parameter) {
            return Ok(());
        }
        if role == Role::Property {
            return self.take_properties();
        }
        let (cell, open) = self.page.cells.pop().zip(self.open.last_mut()).ok_or_else(misfit)?;
        let value = self.page.params().unpack(cell);
        let number = || Directory::field(value.as_integer().ok_or_else(misfit)?);
        let unsigned = || match number()? {
            negative @ ..0 => Err(Error::invalid(format!(
                "{negative} would be read as a pointer in this directory field; use 0 or more"
            ))),
            number => Ok(number),
        };
        match role {
            Role::Form => self.scope.form = Some(number()?),
            Role::Color => open.directory.color = number()?,
            Role::Level => open.directory.level = unsigned()?,
            Role::Subscript => open.directory.subscript = number()?,
            Role::Label => open.directory.label = Label::new(value.as_bytes().ok_or_else(misfit)?)?,
            Role::Structure => open.directory.structure = -unsigned()?,
            Role::Name => open.name = Some(cell),
            Role::Comment => open.comment = Some(cell),
            _ => {
                open.directory.transform = unsigned()?;
                let matrix = open
                    .directory
                    .transform()
                    .and_then(|id| self.store.get(id))
                    .filter(|_| self.refs != Refs::Unchecked);
                if let Some(found) = matrix
                    .map(|matrix| matrix.directory.entity_type)
                    .filter(|&found| found != Catalog::MATRIX_TYPE)
                {
                    return Err(Error::invalid(format!(
                        "a transform must be an entity of type 124, not {found}"
                    )));
                }
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn close_entity(&mut self) -> Result<()> {
        let mut open = self.open.pop().ok_or_else(misfit)?;
        let id =
            self.store_record(&mut open).map_err(|error| blame(error, &open, self.scope.form))?;
        self.page.cells.truncate(open.cells);
        self.page.bytes.truncate(open.bytes);
        self.edges.truncate(open.edges);
        self.scope.resume(open.suspended);
        self.is_outlining = self.outline().is_some();
        self.push_pointer(id);
        Ok(())
    }

    #[inline(always)]
    fn store_record(&mut self, open: &mut Open) -> Result<EntityId> {
        let standard = self.complete_directory(open)?;
        if let Some(standard) = standard {
            self.conform(open, standard)?;
        }
        if open.name.is_some_and(|name| name != Cell::EMPTY)
            || !open.properties.is_empty()
            || open.old.is_some()
        {
            self.write_tail(open, standard)?;
        }
        let params = self.page.params().skip(open.cells);
        if params.len().max(self.page.bytes.len() - open.bytes) > MAX_RECORD {
            return Err(too_many_lines("Parameter"));
        }
        let params = if self.page.bytes.len() == open.bytes {
            Params { bytes: &[], ..params }
        } else {
            params
        };
        let comment = open.comment.and_then(|cell| self.page.params().unpack(cell).as_bytes());
        let comment = comment.or(open.old.as_ref().map(|old| &old.comment[..])).unwrap_or_default();
        let entry = self.store.allocate(open.directory, params, comment.trim_ascii());
        let id = match &open.old {
            None => self.store.push(entry)?,
            Some(old) => self.supersede(old, entry)?,
        };
        if self.refs != Refs::Unchecked
            && (self.edges.len() > open.edges || open.layout.entity_type.is_none())
        {
            self.link_record(id, open)?;
        }
        Ok(id)
    }

    /// Fills in the type, the form and what the standard fixes. Returns the standard's layout.
    #[inline(always)]
    fn complete_directory(&mut self, open: &mut Open) -> Result<Option<&'static EntityLayout>> {
        let (layout, directory) = (open.layout, &mut open.directory);
        directory.entity_type = layout.entity_type.unwrap_or(directory.entity_type);
        directory.form = self.scope.form.ok_or_else(misfit)?;
        if !layout.has_form(directory.form) {
            let field = layout
                .group
                .fields
                .iter()
                .find(|field| field.role == Role::Form)
                .map_or("", |field| field.name);
            let message = format!(
                "the form is {}, but the type declares only {}; use one of those, or add it to `forms`",
                directory.form,
                layout.describe_forms()
            );
            return Err(Error::invalid(message).in_field(field));
        }
        if self.refs == Refs::Unchecked {
            return Ok(None);
        }
        if self.last_standard.0 != directory.type_and_form() {
            self.last_standard =
                (directory.type_and_form(), self.catalog.standard(directory.type_and_form()));
        }
        let standard = self.last_standard.1;
        if standard.is_none() && self.catalog.layout(directory.type_and_form()).is_none() {
            self.refuse_forgotten_form(layout, directory.form)?;
            self.learn(directory.type_and_form(), layout);
        }
        let fixed = standard.unwrap_or(layout);
        if open
            .old
            .as_ref()
            .is_none_or(|old| old.directory.type_and_form() != directory.type_and_form())
        {
            fixed.fix_status(directory);
            if directory.color == 0 && directory.type_and_form() == Catalog::COLOR {
                let params = self.page.params().skip(open.cells);
                directory.color = Color::Rgb(Rgb::from_percent(
                    [0, 1, 2].map(|at| params.get(at).as_real().unwrap_or(0.0)),
                ))
                .code();
            }
        }
        if let Some(&level) = self.levels.last()
            && (self.open.is_empty() || directory.level == 0 && fixed.subordinate.is_none())
        {
            put_on_level(directory, level)?;
        }
        Ok(standard)
    }

    /// The form defaults to 0, which some of the standard's types do not have.
    fn refuse_forgotten_form(&self, layout: &EntityLayout, form: i32) -> Result<()> {
        let number = layout.entity_type.filter(|_| form == 0);
        number.and_then(|number| self.catalog.forms_of(number)).map_or(Ok(()), |forms| {
            Err(Error::invalid(format!(
                "the standard has no form 0 of this type; add `form =` with one of {forms}"
            )))
        })
    }
}

fn put_on_level(directory: &mut Directory, level: i32) -> Result<()> {
    if ![0, level].contains(&directory.level) {
        return Err(Error::invalid(format!(
            "the entity is on level {}, but the model's field is for level {level}; make the two agree",
            directory.level
        )));
    }
    directory.level = level;
    Ok(())
}

#[cold]
fn blame(mut error: Error, open: &Open, form: Option<i32>) -> Error {
    let (layout, place) = (open.layout, error.place_mut());
    if place.rust_type.is_none() && place.entity.is_none() {
        let form = form
            .filter(|&form| layout.has_form(form))
            .or(layout.forms.first().map(|&(first, _)| first));
        (place.rust_type, place.title) = (Some(layout.name), layout.given_title());
        place.type_and_form =
            Some((layout.entity_type.unwrap_or(open.directory.entity_type), form.unwrap_or(0)));
    }
    error
}
