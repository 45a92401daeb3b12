//! Supplies the value of each role of a geometry, in the shape of its field's type.

use super::context::Content;
use super::supplied::Supplied;
use super::value::layout_mismatch;
use super::{Decoder, OUTSIDE_RECORD};
use crate::error::{Error, Result};
use crate::layout::{GeometryRole, Layout, Plain, RoleValue, RoundTripRequest};
use crate::record::{Cell, Param, Params};

/// A type of two coordinates takes a point whose z is at most this fraction of its distance from
/// the origin, or of 1. It allows only for the rounding of a chain of matrices.
const MAX_HEIGHT: f64 = 1e-9;

impl Decoder<'_> {
    /// Makes the value of `role` the next thing to be read, by a type of `layout`.
    pub(super) fn supply_geometry(
        &mut self,
        role: GeometryRole,
        layout: &'static Layout,
    ) -> Result<()> {
        let Some(Content::Geometry(geometry)) = self.context().map(|context| &mut context.content)
        else {
            return Err(layout_mismatch());
        };

        let mut numbers = Numbers::default();
        let is_default = role.is_optional() && !geometry.stated.contains(role);
        if is_default && matches!(layout, Layout::Option(_)) {
            numbers.params.push(Param::Empty);
        } else {
            numbers.push(geometry.value(role), layout)?;
        }
        self.supply(Supplied::from_file(numbers.params));
        Ok(())
    }

    /// Refuses a type that took other numbers than it was given, and so would lose a coordinate.
    pub(super) fn check_geometry_read(&self) -> Result<()> {
        let params = self.supplied.as_ref().map_or(&[][..], |supplied| &supplied.params);
        let supplied = params.len();
        let read = self.cursor.position - OUTSIDE_RECORD;
        if read == supplied {
            return Ok(());
        }

        // The functions of a `#[serde(with = ...)]` show only now that their point has no z.
        if read == 2
            && let &[Param::Real(x), Param::Real(y), Param::Real(z)] = params
        {
            return require_in_xy_plane([x, y, z]);
        }
        Err(Error::mismatch(format!(
            "the field's type takes {read} values, and its role has {supplied}; a point is two or \
             three numbers"
        )))
    }
}

#[derive(Default)]
struct Numbers {
    params: Vec<Param>,
    /// The number of coordinates in each of the field's points, once that is known.
    point_width: Option<usize>,
}

impl Numbers {
    fn push(&mut self, value: RoleValue<'_>, layout: &'static Layout) -> Result<()> {
        match value {
            RoleValue::Flag(flag) => self.params.push(Param::Integer((*flag).into())),
            RoleValue::Degree(degree) => self.params.push(Param::Integer((*degree).into())),
            RoleValue::Real(real) => self.real(*real)?,
            RoleValue::Reals(reals) => self.reals(reals, layout)?,
            RoleValue::Point(point) => self.point(point.to_array(), layout)?,
            RoleValue::Points(points) => self.points(points, layout)?,
            RoleValue::RealRows(rows) => {
                let row_layout = self.list(rows.len(), layout)?;
                rows.iter().try_for_each(|row| self.reals(row, row_layout))?;
            }
            RoleValue::PointRows(rows) => {
                let row_layout = self.list(rows.len(), layout)?;
                rows.iter().try_for_each(|row| self.points(row, row_layout))?;
            }
        }
        Ok(())
    }

    fn real(&mut self, real: f64) -> Result<()> {
        if !real.is_finite() {
            return Err(Error::mismatch("the value is too large for a real, once it is placed"));
        }
        // Adding zero turns -0 into 0.
        self.params.push(Param::Real(real + 0.0));
        Ok(())
    }

    /// Starts a list or an array of `length` items, and returns their layout.
    fn list(&mut self, length: usize, layout: &'static Layout) -> Result<&'static Layout> {
        let item = match layout.without_options() {
            Layout::Array(item, fixed) if *fixed == length => return Ok(item),
            Layout::Array(_, fixed) => {
                return Err(Error::mismatch(format!(
                    "the entity has {length} items here, and the array {fixed}; use a `Vec`"
                )));
            }
            Layout::List(item) => item,
            plain @ Layout::Plain(_) => plain,
            _ => return Err(Error::mismatch("the role is a list, and the field is not")),
        };
        self.params.push(Param::Integer(length as i64));
        Ok(item)
    }

    fn reals(&mut self, reals: &[f64], layout: &'static Layout) -> Result<()> {
        self.list(reals.len(), layout)?;
        reals.iter().try_for_each(|&real| self.real(real))
    }

    fn points(&mut self, points: &[[f64; 3]], layout: &'static Layout) -> Result<()> {
        let item = self.list(points.len(), layout)?;
        points.iter().try_for_each(|&point| self.point(point, item))
    }

    fn point(&mut self, point: [f64; 3], layout: &'static Layout) -> Result<()> {
        let layout = layout.without_options();
        if let Layout::List(_) = layout {
            return self.reals(&point, layout);
        }

        let [x, y, _] = point;
        if *self.point_width.get_or_insert_with(|| point_width(layout)) != 2 {
            return point.iter().try_for_each(|&coordinate| self.real(coordinate));
        }
        require_in_xy_plane(point)?;
        self.real(x)?;
        self.real(y)
    }
}

fn require_in_xy_plane(point @ [x, y, z]: [f64; 3]) -> Result<()> {
    if z.abs() <= MAX_HEIGHT * x.hypot(y).max(1.0) {
        return Ok(());
    }
    Err(Error::mismatch(format!(
        "{point:?} is not in the xy plane, and the field has two coordinates; give it three"
    )))
}

/// The number of coordinates that a type takes. If that cannot be found out, it is taken to be 3.
fn point_width(layout: &Layout) -> usize {
    let Layout::Plain(plain @ Plain::Type { round_trip, .. }) = layout else {
        return layout.width().unwrap_or(3);
    };

    // A type with no `Default` shows its width by reading a point.
    let params = Params { cells: &[Cell::real(1.0); 3], bytes: &[] };
    let by_reading =
        || Some(round_trip(RoundTripRequest { params, reinterpretation: None })?.read_width);
    plain.width().or_else(by_reading).unwrap_or(3)
}
