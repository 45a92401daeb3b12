//! Checked constructors for the entities that people write most. Each leaves `transform` empty.

use std::f64::consts::TAU;

use super::{
    CircularArc, ColorDefinition, CompositeCurve, ConicArc, ConicForm, CurveOrPoint, Entity, Group,
    GroupForm, Line, Point, Points, Polyline, Subfigure, SubfigureInstance, Transform,
    TransformForm,
};
use crate::error::{Error, Result};
use crate::math::{ANGLE_ROUNDING, ArcAngles, Conic, ConicKind, Placement, is_full_turn, sin_cos};
use crate::record::Ref;

/// The tolerance of [`Conic::kind`] for a conic whose form says that it is a parabola. It allows
/// for coefficients that were rounded to six digits.
const DECLARED_PARABOLA_TOLERANCE: f64 = 1e-6;

/// The same for a conic of any other form. It allows only for the rounding of arithmetic, so that
/// a long, thin ellipse stays an ellipse.
const UNDECLARED_PARABOLA_TOLERANCE: f64 = 1e-14;

/// Returns an error that names `field`, unless the condition `holds`.
pub(crate) fn require(holds: bool, field: &str, message: impl FnOnce() -> String) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::invalid(message()).in_field(field)) }
}

/// Returns an error that names `field` if any of `values` is infinite or NaN.
pub(crate) fn require_finite(values: &[f64], field: &str) -> Result<()> {
    for value in values {
        require(value.is_finite(), field, || format!("{value} is not a finite number"))?;
    }
    Ok(())
}

/// Collects the pointers of the list `field`, which must not be empty.
fn collect_members<T>(
    items: impl IntoIterator<Item = impl Into<Ref<T>>>,
    field: &str,
) -> Result<Vec<Ref<T>>> {
    let members: Vec<Ref<T>> = items.into_iter().map(Into::into).collect();
    require(!members.is_empty(), field, || "the list is empty, which importers refuse".to_owned())?;
    Ok(members)
}

impl Point {
    /// The point at `position`.
    pub fn new(position: [f64; 3]) -> Self {
        Self { position, symbol: None, transform: None }
    }
}

impl Line {
    /// The segment from `start` to `end`.
    ///
    /// # Errors
    /// If the two are the same point, or are not finite.
    pub fn new(start: [f64; 3], end: [f64; 3]) -> Result<Self> {
        require_finite(&start, "start")?;
        require_finite(&end, "end")?;
        require(start != end, "end", || format!("the line starts and ends at {start:?}"))?;
        Ok(Self { start, end, transform: None })
    }
}

impl CircularArc {
    /// The arc about `center`, parallel to the XY plane, that runs counter-clockwise from the
    /// first angle to the second. They are in radians from the X axis.
    ///
    /// # Errors
    /// If the radius is not positive, or the arc does not span more than 0 and at most a full turn.
    pub fn new(center: [f64; 3], radius: f64, angles: [f64; 2]) -> Result<Self> {
        require_finite(&center, "center")?;
        require(radius > 0.0 && radius.is_finite(), "radius", || {
            format!("the radius must be positive, not {radius}")
        })?;

        // Rounding may leave a full turn just to either side of 2π.
        let [start_angle, end_angle] = angles;
        let sweep = end_angle - start_angle;
        require(sweep > 0.0 && sweep <= TAU + ANGLE_ROUNDING, "angles", || {
            format!(
                "the arc spans {sweep} radians; it runs counter-clockwise, over more than 0 and at most 2π"
            )
        })?;
        let is_circle = sweep >= TAU - ANGLE_ROUNDING;

        // A file marks a full circle by giving it equal ends.
        let point_at = |angle: f64| {
            let (sin, cos) = sin_cos(angle);
            [center[0] + radius * cos, center[1] + radius * sin]
        };
        let start = point_at(start_angle);
        let end = if is_circle { start } else { point_at(end_angle) };
        require(is_circle || start != end, "angles", || {
            "the arc is so short that it would be read as a full circle".to_owned()
        })?;

        Ok(Self { z: center[2], center: [center[0], center[1]], start, end, transform: None })
    }

    /// The full circle about `center`, parallel to the XY plane.
    ///
    /// # Errors
    /// If the radius is not positive.
    pub fn circle(center: [f64; 3], radius: f64) -> Result<Self> {
        Self::new(center, radius, [0.0, TAU])
    }

    /// The distance from the center to the start.
    pub fn radius(&self) -> f64 {
        (self.start[0] - self.center[0]).hypot(self.start[1] - self.center[1])
    }

    /// The angles of its start, from 0 to under 2π, and of its end, which is up to a turn later.
    /// A start that rounding put just below the X axis has a tiny negative angle.
    pub fn angles(&self) -> [f64; 2] {
        let [start, end] =
            [self.start, self.end].map(|[x, y]| (y - self.center[1]).atan2(x - self.center[0]));
        let ArcAngles { start, sweep } = ArcAngles::between(start, end);
        let sweep = if sweep > 0.0 { sweep } else { TAU };
        [start, start + sweep]
    }

    /// As [`CircularArc::angles`], but a very short arc whose ends are within `resolution` of each
    /// other is a full circle; see [`is_full_turn`].
    pub(crate) fn angles_within(&self, resolution: f64) -> [f64; 2] {
        let [start, end] = self.angles();
        let chord = (self.end[0] - self.start[0]).hypot(self.end[1] - self.start[1]);
        if is_full_turn(end - start, chord, resolution) {
            [start, start + TAU]
        } else {
            [start, end]
        }
    }
}

impl ConicArc {
    /// The equation of the whole curve that the arc is a part of.
    pub(crate) fn equation(&self) -> Conic {
        let Self { a, b, c, d, e, f, .. } = *self;
        Conic { a, b, c, d, e, f }
    }

    /// The kind of conic that the coefficients describe. The form is only a hint, which decides
    /// the case of a conic that is almost a parabola.
    pub(crate) fn kind(&self) -> ConicKind {
        let tolerance = match self.form {
            ConicForm::Parabola => DECLARED_PARABOLA_TOLERANCE,
            _ => UNDECLARED_PARABOLA_TOLERANCE,
        };
        self.equation().kind(tolerance)
    }

    pub(crate) fn is_parabola(&self) -> bool {
        self.kind() == ConicKind::Parabola
    }
}

impl Polyline {
    /// The path through `points`.
    ///
    /// # Errors
    /// If there are fewer than two, or they are not finite.
    pub fn new(points: impl IntoIterator<Item = [f64; 3]>) -> Result<Self> {
        let points: Vec<[f64; 3]> = points.into_iter().collect();
        require(points.len() >= 2, "points", || {
            format!("a polyline needs 2 points or more, not {}", points.len())
        })?;
        require_finite(points.as_flattened(), "points")?;
        Ok(Self { points: Points::Spatial(points), transform: None })
    }
}

impl Points {
    /// Each point in three dimensions.
    pub fn positions(&self) -> Vec<[f64; 3]> {
        match self {
            Self::Planar { z, points } => points.iter().map(|&[x, y]| [x, y, *z]).collect(),
            Self::Spatial(points) => points.clone(),
            Self::WithVectors(points) => points.iter().map(|point| point.position).collect(),
        }
    }
}

impl CompositeCurve {
    /// The curve made of `segments`, in order.
    ///
    /// # Errors
    /// If there are none.
    pub fn new(segments: impl IntoIterator<Item = impl Into<Ref<CurveOrPoint>>>) -> Result<Self> {
        Ok(Self { segments: collect_members(segments, "segments")?, transform: None })
    }
}

impl Transform {
    /// The matrix that does what `placement` does. Its form says whether it reflects.
    ///
    /// # Errors
    /// If the placement is not [rigid](Placement::is_rigid): a matrix may not scale or shear.
    pub fn new(placement: Placement) -> Result<Self> {
        require_finite(placement.rows().as_flattened(), "rows")?;
        require(placement.is_rigid(), "rows", || {
            format!("{:?} changes lengths; a matrix may not scale or shear", placement.rows())
        })?;
        Ok(Self::unchecked(placement))
    }

    /// As [`Transform::new`], for a placement that need not be rigid or finite.
    pub(crate) fn unchecked(placement: Placement) -> Self {
        let reflects = placement.determinant() < 0.0;
        let form = if reflects { TransformForm::Reflection } else { TransformForm::Rotation };
        Self { form, rows: placement.rows(), transform: None }
    }

    /// What this matrix alone does. [`Model::placement`](crate::Model::placement) follows a chain.
    pub fn placement(&self) -> Placement {
        Placement::from_rows(self.rows)
    }
}

impl ColorDefinition {
    /// The color with this red, green and blue, each in percent.
    ///
    /// # Errors
    /// If a component is not from 0 to 100.
    pub fn new(percent: [f64; 3], name: impl Into<String>) -> Result<Self> {
        let is_percent = percent.iter().all(|component| (0.0..=100.0).contains(component));
        require(is_percent, "percent", || {
            format!("each component must be from 0 to 100, not {percent:?}")
        })?;
        Ok(Self { percent, name: name.into() })
    }
}

impl Group {
    /// The group of `members`.
    ///
    /// # Errors
    /// If there are none.
    pub fn new(
        form: GroupForm,
        members: impl IntoIterator<Item = impl Into<Ref<Entity>>>,
    ) -> Result<Self> {
        Ok(Self { form, members: collect_members(members, "members")? })
    }
}

impl Subfigure {
    /// The part `name`, made of `members`. `depth` is 0 if none of them is an instance, and
    /// otherwise one more than the depth of the deepest subfigure that they use.
    ///
    /// # Errors
    /// If it has no name or no members.
    pub fn new(
        name: impl Into<String>,
        depth: u32,
        members: impl IntoIterator<Item = impl Into<Ref<Entity>>>,
    ) -> Result<Self> {
        let name = name.into();
        require(!name.is_empty(), "name", || {
            "a subfigure needs a name, by which importers tell parts apart".to_owned()
        })?;
        Ok(Self { depth, name, members: collect_members(members, "members")?, transform: None })
    }
}

impl SubfigureInstance {
    /// A use of `definition` at its own size, placed by `transform`.
    pub fn new(definition: Ref<Subfigure>, transform: Option<Ref<Transform>>) -> Self {
        Self { definition, translation: [0.0; 3], scale: 1.0, transform }
    }
}
