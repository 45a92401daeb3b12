//! Geometry by its roles, as the fields of a struct with `shape = ...` state it.
//!
//! The encoder gathers a struct's fields in a [`Geometry`], and the [`Codec`] of its kind turns
//! that into the standard's parameters. Reading goes the other way. The codecs are in
//! `crate::codec`.

use super::{Fit, Group, Role};
use crate::error::Result;
use crate::math::{Placement, Vec3};
use crate::record::{Cell, RecordView};

/// What a field of a struct with `shape = ...` stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GeometryRole {
    Position,
    Start,
    Middle,
    End,
    Points,
    Closed,
    Center,
    Normal,
    XAxis,
    Radius,
    Diameter,
    StartAngle,
    EndAngle,
    Degree,
    DegreeU,
    DegreeV,
    Knots,
    KnotsU,
    KnotsV,
    ControlPoints,
    Weights,
    /// The `control_points` of a surface.
    ControlGrid,
    /// The `weights` of a surface.
    WeightGrid,
}

impl GeometryRole {
    /// The name by which users and errors know it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Position => "position",
            Self::Start => "start",
            Self::Middle => "middle",
            Self::End => "end",
            Self::Points => "points",
            Self::Closed => "closed",
            Self::Center => "center",
            Self::Normal => "normal",
            Self::XAxis => "x_axis",
            Self::Radius => "radius",
            Self::Diameter => "diameter",
            Self::StartAngle => "start_angle",
            Self::EndAngle => "end_angle",
            Self::Degree => "degree",
            Self::DegreeU => "degree_u",
            Self::DegreeV => "degree_v",
            Self::Knots => "knots",
            Self::KnotsU => "knots_u",
            Self::KnotsV => "knots_v",
            Self::ControlPoints | Self::ControlGrid => "control_points",
            Self::Weights | Self::WeightGrid => "weights",
        }
    }

    /// Whether the geometry is complete without it.
    pub(crate) fn is_optional(self) -> bool {
        matches!(self, Self::Closed | Self::Normal | Self::XAxis | Self::Weights | Self::WeightGrid)
    }
}

/// A set of roles, with one bit for each.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RoleSet(u32);

impl RoleSet {
    /// The roles that the fields of a struct play.
    pub fn of(group: &Group) -> Self {
        let mut roles = Self::default();
        for field in group.fields {
            if let Role::Geometry(role) = field.role {
                roles.insert(role);
            }
        }
        roles
    }

    pub fn insert(&mut self, role: GeometryRole) {
        self.0 |= 1 << role as u32;
    }

    pub fn contains(self, role: GeometryRole) -> bool {
        self.0 & (1 << role as u32) != 0
    }
}

/// The values of all roles. A kind of geometry uses only its own.
#[derive(Debug, Default)]
pub(crate) struct Geometry {
    /// In writing, the roles that have a value. In reading, the optional roles whose value is not
    /// the default, so that an `Option` is `Some`.
    pub stated: RoleSet,
    pub position: Vec3,
    pub start: Vec3,
    pub middle: Vec3,
    pub end: Vec3,
    pub center: Vec3,
    pub normal: Vec3,
    pub x_axis: Vec3,
    pub radius: f64,
    pub diameter: f64,
    pub start_angle: f64,
    pub end_angle: f64,
    pub closed: bool,
    /// A curve has its degree and its knots in those of u.
    pub degree_u: u32,
    pub degree_v: u32,
    pub knots_u: Vec<f64>,
    pub knots_v: Vec<f64>,
    /// The corners of a polyline, or the control points of a curve.
    pub points: Vec<[f64; 3]>,
    pub weights: Vec<f64>,
    /// Each row runs along u.
    pub control_grid: Vec<Vec<[f64; 3]>>,
    pub weight_grid: Vec<Vec<f64>>,
}

/// The member of a [`Geometry`] that holds one role.
pub(crate) enum RoleValue<'a> {
    Flag(&'a mut bool),
    Degree(&'a mut u32),
    Real(&'a mut f64),
    Reals(&'a mut Vec<f64>),
    RealRows(&'a mut Vec<Vec<f64>>),
    Point(&'a mut Vec3),
    Points(&'a mut Vec<[f64; 3]>),
    PointRows(&'a mut Vec<Vec<[f64; 3]>>),
}

impl Geometry {
    pub fn value(&mut self, role: GeometryRole) -> RoleValue<'_> {
        use GeometryRole as Role;
        match role {
            Role::Position => RoleValue::Point(&mut self.position),
            Role::Start => RoleValue::Point(&mut self.start),
            Role::Middle => RoleValue::Point(&mut self.middle),
            Role::End => RoleValue::Point(&mut self.end),
            Role::Center => RoleValue::Point(&mut self.center),
            Role::Normal => RoleValue::Point(&mut self.normal),
            Role::XAxis => RoleValue::Point(&mut self.x_axis),
            Role::Radius => RoleValue::Real(&mut self.radius),
            Role::Diameter => RoleValue::Real(&mut self.diameter),
            Role::StartAngle => RoleValue::Real(&mut self.start_angle),
            Role::EndAngle => RoleValue::Real(&mut self.end_angle),
            Role::Closed => RoleValue::Flag(&mut self.closed),
            Role::Degree | Role::DegreeU => RoleValue::Degree(&mut self.degree_u),
            Role::DegreeV => RoleValue::Degree(&mut self.degree_v),
            Role::Knots | Role::KnotsU => RoleValue::Reals(&mut self.knots_u),
            Role::KnotsV => RoleValue::Reals(&mut self.knots_v),
            Role::Points | Role::ControlPoints => RoleValue::Points(&mut self.points),
            Role::Weights => RoleValue::Reals(&mut self.weights),
            Role::ControlGrid => RoleValue::PointRows(&mut self.control_grid),
            Role::WeightGrid => RoleValue::RealRows(&mut self.weight_grid),
        }
    }
}

/// How one kind of geometry is written and read. An error names a role as its field.
#[derive(Debug)]
pub struct Codec {
    /// Appends the entity's parameters to the cells.
    pub(crate) write: fn(Geometry, &mut Vec<Cell>) -> Result<Written>,
    pub(crate) read: fn(&Reading<'_>) -> Result<Geometry>,
    /// How well a record of the right type and form suits the struct.
    pub(crate) fit: fn(&Reading<'_>) -> Fit,
}

/// What a codec wrote, besides the parameters.
#[derive(Default)]
pub(crate) struct Written {
    pub form: i32,
    /// The matrix that takes the parameters to the geometry's place, if they need one.
    pub frame: Option<Placement>,
}

/// A record that a codec is to read.
pub(crate) struct Reading<'m> {
    pub record: RecordView<'m>,
    /// What takes the record's coordinates to those of the struct.
    pub placement: Placement,
    /// Whether the record's matrix is a [`Written::frame`].
    pub has_frame: bool,
    /// The roles that the struct has fields for.
    pub roles: RoleSet,
    /// The distance below which the file takes two points for one.
    pub resolution: f64,
}
