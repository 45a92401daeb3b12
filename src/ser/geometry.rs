//! Turns the fields of a struct with `shape = ...` into the parameters of its entity.
//!
//! serde has written each field as numbers on the scratch page, flattened as a parameter of its
//! type would be. Here they are read back by their roles, and the kind's codec replaces them.

use super::open::OpenRecord;
use super::{Encoder, layout_mismatch};
use crate::error::{Error, Result};
use crate::layout::{Codec, Geometry, GeometryRole, Layout, Role, RoleValue};
use crate::math::Vec3;
use crate::record::{Cell, Params, Value};

impl Encoder<'_> {
    pub(super) fn finish_geometry(&mut self, record: &mut OpenRecord, codec: &Codec) -> Result<()> {
        let geometry = self.take_geometry(record)?;

        let open = &mut self.state.open;
        let written = (codec.write)(geometry, &mut open.page.cells)
            .map_err(|error| with_users_name(error, record))?;
        open.scope.form = Some(written.form);

        match written.frame {
            Some(frame) => self.put_frame(record, frame),
            None => Ok(()),
        }
    }

    /// Takes the values of the record's fields off the scratch page.
    fn take_geometry(&mut self, record: &OpenRecord) -> Result<Geometry> {
        let open = &mut self.state.open;
        let fields = record.layout.group.fields.iter().filter_map(|field| match field.role {
            Role::Geometry(role) => Some((field, role)),
            _ => None,
        });
        let first_end = open.geometry_ends.len().checked_sub(fields.clone().count());
        let ends = open.geometry_ends.drain(first_end.ok_or_else(layout_mismatch)?..);

        let mut geometry = Geometry::default();
        let mut start = record.first_cell;
        for ((field, role), end) in fields.zip(ends) {
            let values = open.page.params().take(end).skip(start);
            // A field of a tuple struct is known by its role.
            let name = if field.name.is_empty() { role.name() } else { field.name };
            read_role(&mut geometry, role, field.layout, values)
                .map_err(|error| error.in_field(name))?;
            start = end;
        }

        open.page.cells.truncate(record.first_cell);
        Ok(geometry)
    }
}

/// Replaces the role that an error names by the field that plays it.
#[cold]
fn with_users_name(error: Error, record: &OpenRecord) -> Error {
    let plays = |role: GeometryRole| match error.field() {
        Some("radius") => matches!(role, GeometryRole::Radius | GeometryRole::Diameter),
        name => name == Some(role.name()),
    };
    let mut fields = record.layout.group.fields.iter();
    match fields.find(|field| matches!(field.role, Role::Geometry(role) if plays(role))) {
        Some(field) if !field.name.is_empty() => error.for_field(field.name),
        _ => error,
    }
}

fn read_role(
    geometry: &mut Geometry,
    role: GeometryRole,
    layout: &'static Layout,
    values: Params<'_>,
) -> Result<()> {
    if values.len() > 0 && values.iter().all(|value| value == Value::Empty) {
        if role.is_optional() {
            return Ok(());
        }
        return Err(Error::invalid(format!(
            "the geometry needs its `{}`, and this is missing",
            role.name()
        )));
    }

    let target = geometry.value(role);
    let expected = describe(&target);
    let mut numbers = Numbers { cells: values.cells, point_width: None };
    if numbers.read(target, layout).is_none() || !numbers.cells.is_empty() {
        return Err(Error::invalid(format!("the role `{}` needs {expected}", role.name())));
    }
    geometry.stated.insert(role);
    Ok(())
}

fn describe(value: &RoleValue<'_>) -> &'static str {
    match value {
        RoleValue::Flag(_) => "a `bool`",
        RoleValue::Degree(_) => "an integer that is not negative",
        RoleValue::Real(_) => "one number",
        RoleValue::Reals(_) => "a list of numbers",
        RoleValue::RealRows(_) => "a list of rows of numbers",
        RoleValue::Point(_) => "a point, which is two or three numbers",
        RoleValue::Points(_) => "a list of points, each of two or three numbers",
        RoleValue::PointRows(_) => "a list of rows of points, each of two or three numbers",
    }
}

/// The cells of one field that have yet to be read. Each method returns `None` if they do not fit.
struct Numbers<'a> {
    cells: &'a [Cell],
    /// The number of coordinates in each of the field's points, once that is known.
    point_width: Option<usize>,
}

/// What is left of a field at the start of a point, which shows how wide a point is.
#[derive(Clone, Copy)]
struct Remaining {
    points: usize,
    /// The counts of the later rows.
    counts: usize,
}

impl Numbers<'_> {
    fn read(&mut self, target: RoleValue<'_>, layout: &'static Layout) -> Option<()> {
        match target {
            RoleValue::Flag(flag) => *flag = self.integer().filter(|number| *number <= 1)? == 1,
            RoleValue::Degree(degree) => *degree = self.integer()?.try_into().ok()?,
            RoleValue::Real(real) => *real = self.real()?,
            RoleValue::Reals(reals) => *reals = self.reals(layout)?,
            RoleValue::Point(point) => {
                *point = Vec3::from(self.point(layout, Remaining { points: 1, counts: 0 })?);
            }
            RoleValue::Points(points) => *points = self.points(layout, 0)?,
            RoleValue::RealRows(rows) => {
                let (count, row) = self.list(layout)?;
                *rows = (0..count).map(|_| self.reals(row)).collect::<Option<_>>()?;
            }
            RoleValue::PointRows(rows) => {
                let (count, row) = self.list(layout)?;
                *rows =
                    (0..count).rev().map(|later| self.points(row, later)).collect::<Option<_>>()?;
            }
        }
        Some(())
    }

    fn next(&mut self) -> Option<Cell> {
        self.cells.split_off_first().copied()
    }

    fn integer(&mut self) -> Option<usize> {
        self.next()?.as_integer()?.try_into().ok()
    }

    fn real(&mut self) -> Option<f64> {
        let cell = self.next()?;
        cell.as_real().or_else(|| Some(cell.as_integer()? as f64))
    }

    /// Starts on a list or an array, and returns its length and the layout of its items.
    fn list(&mut self, layout: &'static Layout) -> Option<(usize, &'static Layout)> {
        match layout.without_options() {
            Layout::Array(item, length) => Some((*length, item)),
            Layout::List(item) => Some((self.integer()?, item)),
            plain @ Layout::Plain(_) => Some((self.integer()?, plain)),
            _ => None,
        }
    }

    fn reals(&mut self, layout: &'static Layout) -> Option<Vec<f64>> {
        let (count, _) = self.list(layout)?;
        (0..count).map(|_| self.real()).collect()
    }

    /// Reads a list of points, after which `later_rows` more of its length are to come.
    fn points(&mut self, layout: &'static Layout, later_rows: usize) -> Option<Vec<[f64; 3]>> {
        let (count, item) = self.list(layout)?;
        let is_counted = !matches!(layout.without_options(), Layout::Array(..));
        let remaining = Remaining {
            points: count.checked_mul(later_rows + 1)?,
            counts: if is_counted { later_rows } else { 0 },
        };
        (0..count).map(|_| self.point(item, remaining)).collect()
    }

    /// Reads a point. One with two coordinates has a z of 0.
    fn point(&mut self, layout: &'static Layout, remaining: Remaining) -> Option<[f64; 3]> {
        let width = match (layout.without_options(), self.point_width) {
            (Layout::List(_), _) => self.integer()?,
            (_, Some(width)) => width,
            // A `plain` type has no layout, so its width follows from the size of the field.
            (layout, None) => {
                let share = self.cells.len().saturating_sub(remaining.counts) / remaining.points;
                *self.point_width.insert(layout.width().unwrap_or(share))
            }
        };

        match width {
            2 => Some([self.real()?, self.real()?, 0.0]),
            3 => Some([self.real()?, self.real()?, self.real()?]),
            _ => None,
        }
    }
}
