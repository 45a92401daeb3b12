//! The rules and their names.

use std::fmt;

use crate::error::WarningKind;

/// Defines [`Rule`] from a table, in which a row is a variant, its name and its summary.
macro_rules! rules {
    ($($rule:ident $name:literal $summary:literal,)*) => {
        /// What a [`Finding`](super::Finding) is about. It prints as its name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Rule {
            /// A rule that the reader warns of too, under the same name.
            Reading(WarningKind),
            $(#[doc = concat!("`", $name, "`: ", $summary, ".")] $rule,)*
        }

        impl Rule {
            /// Every rule.
            pub fn all() -> impl Iterator<Item = Self> {
                let reading = WarningKind::ALL.iter().copied().map(Self::Reading);
                [$(Self::$rule,)*].into_iter().chain(reading)
            }

            /// A name that never changes, such as `knot-order`.
            pub fn name(self) -> &'static str {
                match self {
                    Self::Reading(kind) => kind.name(),
                    $(Self::$rule => $name,)*
                }
            }

            /// The fault, in one line. The wording may change.
            pub fn summary(self) -> &'static str {
                match self {
                    Self::Reading(kind) => kind.message(),
                    $(Self::$rule => $summary,)*
                }
            }
        }
    };
}

rules! {
    Damaged "damaged" "a part of the file could not be read",
    GlobalValue "global-value" "a Global parameter is out of its range",
    UnknownEntity "unknown-entity" "the standard has no entity of this type",
    IllegalForm "illegal-form" "the type has no such form",
    WrongForm "wrong-form" "the form is obsolete, or does not match the entity's values",
    DirectoryValue "directory-value" "a directory field has a value that this entity may not have",
    Mismatch "mismatch" "the parameters are not those of the entity's type",
    IllegalCode "illegal-code" "a code is not one that the standard lists",
    WrongCount "wrong-count" "a count does not match what it counts",
    EmptyList "empty-list" "a list has too few items",
    NullPointer "null-pointer" "a required pointer is zero or negative, or names a Null entity",
    EvenPointer "even-pointer" "a pointer is even, so it names the second line of a directory entry",
    WrongTarget "wrong-target" "a pointer names an entity of the wrong type",
    OwnershipCycle "ownership-cycle" "an entity is a part or a member of itself",
    MatrixCycle "matrix-cycle" "a chain of matrices loops",
    SubordinateSwitch "subordinate-switch" "the subordinate switch does not match what points to the entity",
    UseFlag "use-flag" "the use flag does not match the entity's type or its use",
    MissingBackPointer "missing-back-pointer" "a member does not point back to its associativity",
    MatrixNotRigid "matrix-not-rigid" "a matrix scales, shears or flattens",
    MatrixUse "matrix-use" "an entity has a matrix that the standard does not allow it",
    Degenerate "degenerate" "a curve has no length, or a vector no direction",
    ArcRadius "arc-radius" "an arc's ends are not equally far from its center",
    Conic "conic" "a conic is degenerate or out of standard position, or its ends are off it",
    Polyline "polyline" "a centerline, hatch or witness line has the wrong number of points",
    NestedComposite "nested-composite" "a composite curve contains another composite curve",
    CompositeGap "composite-gap" "a segment of a composite curve does not start where the last one ends",
    OpenCurve "open-curve" "a boundary or profile is not closed",
    SplineSegments "spline-segments" "a parametric spline's pieces do not meet, or have terms that its kind rules out",
    SplineDegree "spline-degree" "a B-spline's degree is 0, or too high for its control points",
    KnotOrder "knot-order" "knots or breakpoints are out of order, or a knot is repeated too often",
    Weight "weight" "a weight is not positive",
    ParameterRange "parameter-range" "a range of parameters or angles is empty, or beyond what is defined",
    SplineFlag "spline-flag" "the planar, closed or polynomial flag does not match the data",
    Axis "axis" "an axis is not of unit length, or not at right angles to another",
    Size "size" "a radius, length, angle or scale is out of its range",
    TrimSurface "trim-surface" "a boundary lies on a different surface from its face",
    TrimCurves "trim-curves" "a boundary lacks its model curve or its parameter curve",
    TrimMismatch "trim-mismatch" "a boundary's model curve and parameter curve disagree",
    TrimOutside "trim-outside" "a boundary leaves its surface, or a hole lies outside its face",
    BooleanTree "boolean-tree" "a Boolean tree is not one expression in postfix order",
    Index "index" "an index is outside its list",
    EdgeEnds "edge-ends" "an edge's curve does not run from its start vertex to its end vertex",
    OpenLoop "open-loop" "an edge of a loop does not start where the last one ends",
    EdgeUse "edge-use" "a shell does not use an edge twice, once each way",
    SubfigureDepth "subfigure-depth" "a subfigure's depth does not match the instances in it",
    ColorRange "color-range" "a color's component is not from 0 to 100",
    Annotation "annotation" "a note, leader, dimension or view breaks a rule of its type",
    Definition "definition" "a font or property breaks a rule of its type",
    FiniteElement "finite-element" "an element or result does not match its nodes or its kind",
    ModelScale "model-scale" "the model scale is not 1, which importers treat differently",
    ShortRecord "short-record" "the record ends before a number that importers expect",
    Comment "comment" "text follows the record delimiter, which some importers trip on",
    Csg "csg" "few importers read constructive solids",
    BoundedSurface "bounded-surface" "fewer importers read a Bounded Surface (143) than a Trimmed Surface (144)",
    TrimDirection "trim-direction" "an outer boundary runs clockwise, or a hole counter-clockwise",
    SharedSurface "shared-surface" "several trimmed faces share a surface, and some importers trim only the first",
    UnclampedKnots "unclamped-knots" "the knots are not clamped, which some importers mishandle",
    SubfigureName "subfigure-name" "a subfigure has no name, or the name of another",
    InstancePlacement "instance-placement" "an instance is scaled, or placed by more than one matrix",
    NameSubscript "name-subscript" "a named entity has a subscript, which importers append to the name",
    PointCloud "point-cloud" "some importers join a set of points (106) into a curve",
    Unreferenced "unreferenced" "nothing uses this supporting entity, so it may be imported as a shape",
    NotChecked "not-checked" "a rule was skipped because it would take too long",
    UnboundedFace "unbounded-face" "a face has no outer boundary, and its surface is infinite",
    RareUnit "rare-unit" "the unit has no flag of its own, and importers may not know its name",
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
