//! Dimensions. The parts of one lie in parallel planes, and either they or the dimension may have a
//! matrix, but not both.

use iges_derive::{IgesEntity, IgesParams};
use serde::{Deserialize, Serialize};

use super::{Curve, Leader, Note, Transform, WitnessLine, WitnessOrLeader};
use crate::record::Ref;

/// The dimension of an angle.
///
/// Type 202, form 0. Each leader's first two segments are arcs about the vertex.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 202, title = "Angular Dimension", usage = Annotation)]
pub struct AngularDimension {
    /// The text.
    pub note: Ref<Note>,
    /// The first witness line.
    pub first_witness: Option<Ref<WitnessLine>>,
    /// The second witness line.
    pub second_witness: Option<Ref<WitnessLine>>,
    /// The vertex of the angle.
    #[iges(length)]
    pub vertex: [f64; 2],
    /// The radius of the leaders' arcs.
    #[iges(length)]
    pub radius: f64,
    /// It starts counter-clockwise.
    pub first_leader: Ref<Leader>,
    /// It starts clockwise.
    pub second_leader: Ref<Leader>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The dimension of a length along a curve.
///
/// Type 204, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 204, title = "Curve Dimension", usage = Annotation)]
pub struct CurveDimension {
    /// The text.
    pub note: Ref<Note>,
    /// The curve, or the first of two.
    pub first_curve: Ref<Curve>,
    /// The second. The two are not both lines.
    pub second_curve: Option<Ref<Curve>>,
    /// The first arrow.
    pub first_leader: Ref<Leader>,
    /// The second arrow.
    pub second_leader: Ref<Leader>,
    /// The first witness line.
    pub first_witness: Option<Ref<WitnessLine>>,
    /// The second witness line.
    pub second_witness: Option<Ref<WitnessLine>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The dimension of a diameter.
///
/// Type 206, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 206, title = "Diameter Dimension", usage = Annotation)]
pub struct DiameterDimension {
    /// The text.
    pub note: Ref<Note>,
    /// The first arrow.
    pub first_leader: Ref<Leader>,
    /// The second arrow.
    pub second_leader: Option<Ref<Leader>>,
    /// The center of the circle.
    #[iges(length)]
    pub center: [f64; 2],
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The dimension of a distance.
///
/// Type 216, forms 0 to 2.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 216, forms = 0..=2, title = "Linear Dimension", usage = Annotation)]
pub struct LinearDimension {
    /// What the distance is.
    #[iges(form)]
    pub form: LinearDimensionForm,
    /// The text.
    pub note: Ref<Note>,
    /// The first arrow.
    pub first_leader: Ref<Leader>,
    /// The second arrow.
    pub second_leader: Ref<Leader>,
    /// The first witness line.
    pub first_witness: Option<Ref<WitnessLine>>,
    /// The second witness line.
    pub second_witness: Option<Ref<WitnessLine>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The form of a [`LinearDimension`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
pub enum LinearDimensionForm {
    /// Undetermined.
    Undetermined = 0,
    /// Diameter.
    Diameter = 1,
    /// Radius.
    Radius = 2,
}

/// The dimension of a distance from a common base line.
///
/// Type 218, forms 0 to 1. It has a witness line, a leader, or both; with both, it is form 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 218, forms = 0..=1, form = leader.is_some(), title = "Ordinate Dimension")]
#[iges(usage = Annotation)]
pub struct OrdinateDimension {
    /// The text.
    pub note: Ref<Note>,
    /// The only line, or the witness line if `leader` is given.
    pub line: Ref<WitnessOrLeader>,
    /// The leader, if there are both.
    #[iges(when = form == 1)]
    pub leader: Option<Ref<Leader>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A note about one point.
///
/// Type 220, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 220, title = "Point Dimension", usage = Annotation)]
pub struct PointDimension {
    /// The text.
    pub note: Ref<Note>,
    /// It has three segments.
    pub leader: Ref<Leader>,
    /// The circle or polygon round the note.
    pub enclosure: Option<Ref<Curve>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The dimension of a radius.
///
/// Type 222, forms 0 to 1. With a second leader, it is form 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 222, forms = 0..=1, form = second_leader.is_some(), title = "Radius Dimension")]
#[iges(usage = Annotation)]
pub struct RadiusDimension {
    /// The text.
    pub note: Ref<Note>,
    /// The arrow to the arc.
    pub first_leader: Ref<Leader>,
    /// The center of the arc.
    #[iges(length)]
    pub center: [f64; 2],
    /// A line with no head.
    #[iges(when = form == 1)]
    pub second_leader: Option<Ref<Leader>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}
