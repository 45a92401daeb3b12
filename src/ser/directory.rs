//! Builds the directory entry of an open record, from its fields and from what the standard fixes.

use super::open::OpenRecord;
use super::{Encoder, RefPolicy, layout_mismatch};
use crate::error::{Error, Result};
use crate::layout::{Catalog, EntityLayout, Layout, Role};
use crate::record::{Cell, Color, Directory, Label, Params, Rgb, Value};

impl Encoder<'_> {
    /// Moves the value that was just written from the parameters to where its role puts it.
    pub(super) fn move_to_role(&mut self, role: Role) -> Result<()> {
        let open = &mut self.state.open;
        match role {
            Role::Directory | Role::Skip | Role::Parameter | Role::Member => return Ok(()),
            Role::Property => return self.take_properties(),
            Role::Geometry(_) => {
                open.geometry_ends.push(open.page.cells.len());
                return Ok(());
            }
            Role::Transform if open.field.is_placement() => {
                let is_optional = matches!(open.field.layout, Layout::Option(_));
                return self.take_placement(is_optional);
            }
            Role::Color => self.bytes_to_color()?,
            Role::Level if matches!(open.field.layout.without_options(), Layout::String) => {
                return self.take_layer();
            }
            _ => {}
        }

        let open = &mut self.state.open;

        let cell = open.page.cells.pop().ok_or_else(layout_mismatch)?;
        let record = open.records.last_mut().ok_or_else(layout_mismatch)?;
        let value = open.page.params().unpack(cell);
        let directory = &mut record.directory;

        match role {
            Role::Form => open.scope.form = Some(signed_field(value)?),
            Role::Color => directory.color = signed_field(value)?,
            Role::Level => directory.level = unsigned_field(value)?,
            Role::Subscript => directory.subscript = signed_field(value)?,
            Role::Structure => directory.structure = -unsigned_field(value)?,
            Role::Label => {
                directory.label = Label::new(value.as_bytes().ok_or_else(layout_mismatch)?)?;
            }
            Role::Name => {
                record.name = Some(match value {
                    Value::Integer(number) => {
                        open.page.pack(Value::NewText(number.to_string().as_bytes()))
                    }
                    _ => cell,
                });
            }
            Role::Comment => record.comment = Some(cell),
            Role::Transform => {
                directory.transform = unsigned_field(value)?;
                if self.state.ref_policy != RefPolicy::Unchecked
                    && let Some(matrix) = directory.transform().and_then(|id| self.store.get(id))
                {
                    require_matrix(matrix.directory)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// If the `color` field that was just written is a `[u8; 3]`, replaces it by its color.
    #[inline]
    fn bytes_to_color(&mut self) -> Result<()> {
        let open = &mut self.state.open;
        if !matches!(open.field.layout.without_options(), Layout::Array(..)) {
            return Ok(());
        }

        let first = open.page.cells.len().saturating_sub(3);
        let byte = |cell: Cell| u8::try_from(cell.as_integer()?).ok();
        let bytes: Option<Vec<u8>> = open.page.cells.drain(first..).map(byte).collect();
        self.push_color(match bytes.as_deref() {
            Some(&[red, green, blue]) => Color::rgb(red, green, blue),
            _ => Color::Unspecified,
        })
    }

    /// Takes the name that a `level` field just wrote, and puts the record on that layer.
    fn take_layer(&mut self) -> Result<()> {
        let page = &mut self.state.open.page;
        let cell = page.cells.pop().ok_or_else(layout_mismatch)?;
        let name =
            page.params().unpack(cell).as_str(self.store.encoding).unwrap_or_default().into_owned();

        self.state.open.innermost()?.directory.level = self.level_named(&name)?;
        Ok(())
    }

    /// Takes the value of an `#[iges(directory)]` field as the innermost record's entry.
    pub(super) fn take_directory(&mut self, mut given: Directory) -> Result<()> {
        let record = self.state.open.innermost()?;
        let layout = record.layout;

        given.status.subordinate = record.directory.status.subordinate;
        let merged = with_role_fields(given, &record.directory, layout);

        // A field with a role has checked its own value.
        let unchecked = with_role_fields(given, &Directory::default(), layout);
        unchecked.check_widths()?;

        // A Null entity's fields mean nothing.
        if layout.entity_type.unwrap_or(given.entity_type) != 0 {
            for (name, target) in unchecked.pointers() {
                self.check_target_exists(target, name)?;
            }
        }

        self.state.open.innermost()?.directory = merged;
        if layout.entity_type.is_none() {
            self.state.open.scope.form = Some(merged.form);
        }
        Ok(())
    }

    /// Fills in the type, the form, the level and the values that the standard fixes.
    ///
    /// Returns the standard's layout for the record, if there is one and the record is to be
    /// checked.
    #[inline(always)]
    pub(super) fn complete_directory(
        &mut self,
        record: &mut OpenRecord,
    ) -> Result<Option<&'static EntityLayout>> {
        let layout = record.layout;
        // A raw record has its type in its entry, and so has a group by now.
        let stated_type = layout.entity_type.filter(|_| record.group_form.is_none());
        let entity_type = stated_type.unwrap_or(record.directory.entity_type);
        let form = self.state.open.scope.form.ok_or_else(layout_mismatch)?;
        record.directory.entity_type = entity_type;
        record.directory.form = form;

        if !layout.has_form(form) && record.group_form.is_none() {
            return Err(undeclared_form(layout, form));
        }
        if self.state.ref_policy == RefPolicy::Unchecked {
            return Ok(None);
        }

        let standard = self.state.layouts.standard(self.catalog, (entity_type, form));
        if standard.is_none() && self.catalog.layout((entity_type, form)).is_none() {
            self.refuse_forgotten_form(layout, form)?;
            self.register_layout((entity_type, form), layout);
        }
        let governing = standard.unwrap_or(layout);

        // A record that is rewritten keeps the status that its file gave it.
        let open = &self.state.open;
        if record.old_of_same_form().is_none() {
            governing.apply_required_status(&mut record.directory);
            if record.directory.color == 0 && (entity_type, form) == Catalog::COLOR {
                record.directory.color = nearest_color_code(open.params_of(record));
            }
        }

        if let Some(&level) = open.levels.last() {
            let is_outermost = open.records.is_empty();
            let inherits_level = record.directory.level == 0 && governing.subordinate.is_none();
            if is_outermost || inherits_level {
                put_on_level(&mut record.directory, level)?;
            }
        }
        Ok(standard)
    }

    /// Refuses the default form 0 for a type that the standard has only in other forms.
    fn refuse_forgotten_form(&self, layout: &EntityLayout, form: i32) -> Result<()> {
        if form == 0
            && let Some(entity_type) = layout.entity_type
            && let Some(forms) = self.catalog.forms_of(entity_type)
        {
            return Err(Error::invalid(format!(
                "the standard has no form 0 of this type; add `form =` with one of {forms}"
            )));
        }
        Ok(())
    }
}

/// `base`, with the values of `source` wherever `layout` has a field with that role.
///
/// Such a field wins over an `#[iges(directory)]` field, whichever is declared first.
fn with_role_fields(mut base: Directory, source: &Directory, layout: &EntityLayout) -> Directory {
    for field in layout.group.fields {
        match field.role {
            Role::Color => base.color = source.color,
            Role::Level => base.level = source.level,
            Role::Label => base.label = source.label,
            Role::Subscript => base.subscript = source.subscript,
            Role::Structure => base.structure = source.structure,
            Role::Transform => base.transform = source.transform,
            _ => {}
        }
    }
    base
}

/// `value` as a number that fits the eight columns of a directory field.
#[inline]
fn signed_field(value: Value<'_>) -> Result<i32> {
    Directory::checked_field(value.as_integer().ok_or_else(layout_mismatch)?)
}

#[inline(always)]
fn unsigned_field(value: Value<'_>) -> Result<i32> {
    let number = signed_field(value)?;
    if number < 0 {
        return Err(Error::invalid(format!(
            "{number} would be read as a pointer in this directory field; use 0 or more"
        )));
    }
    Ok(number)
}

fn require_matrix(target: &Directory) -> Result<()> {
    if target.entity_type != Catalog::MATRIX_TYPE {
        return Err(Error::invalid(format!(
            "a transform must be an entity of type 124, not {}",
            target.entity_type
        )));
    }
    Ok(())
}

/// The code of the standard color that is nearest to a Color Definition with these parameters.
fn nearest_color_code(params: Params<'_>) -> i32 {
    let percent = [0, 1, 2].map(|position| params.get(position).as_real().unwrap_or(0.0));
    Color::Rgb(Rgb::from_percent(percent)).code()
}

/// Puts an entity on the level of the model's field that holds it, unless it states another.
pub(super) fn put_on_level(directory: &mut Directory, level: i32) -> Result<()> {
    if directory.level != 0 && directory.level != level {
        return Err(Error::invalid(format!(
            "the entity is on level {}, but the model's field is for level {level}; make the two agree",
            directory.level
        )));
    }
    directory.level = level;
    Ok(())
}

#[cold]
fn undeclared_form(layout: &EntityLayout, form: i32) -> Error {
    let form_field = layout.group.fields.iter().find(|field| field.role == Role::Form);
    let message = format!(
        "the form is {form}, but the type declares only {}; use one of those, or add it to `forms`",
        layout.describe_forms()
    );
    Error::invalid(message).in_field(form_field.map_or("", |field| field.name))
}
