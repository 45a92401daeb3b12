//! Enums of the entities that may stand in one place.

use iges_derive::IgesEntity;
use serde::{Deserialize, Serialize};

use super::*;
use crate::layout::{Catalog, IgesEntity as _};
use crate::record::{Record, Ref};

/// Declares an enum with a variant for each entity, and the conversions into it.
macro_rules! choices {
    ($($(#[$attribute:meta])* $name:ident { $($entity:ident),* $(; $(#[$doc:meta])* $other:ident($type:ty))? })*) => {$(
        $(#[$attribute])*
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = concat!("See [`", stringify!($entity), "`].")] $entity($entity),)*
            $($(#[$doc])* $other($type),)?
        }

        $(choices!(@widen $entity as $name::$entity);)*
        $(choices!(@widen $type as $name::$other);)?
    )*};
    (@widen $type:ty as $name:ident::$variant:ident) => {
        impl From<$type> for $name {
            fn from(entity: $type) -> Self {
                Self::$variant(entity)
            }
        }

        widen_refs!($name: $type);
    };
}

macro_rules! widen_refs {
    ($wide:ty: $($narrow:ty),*) => {$(
        impl From<Ref<$narrow>> for Ref<$wide> {
            fn from(reference: Ref<$narrow>) -> Self {
                reference.cast()
            }
        }
    )*};
}

choices! {
    /// Any curve.
    Curve {
        CircularArc, CompositeCurve, ConicArc, Polyline, ClosedPolyline, Line, Ray, InfiniteLine,
        SplineCurve, NurbsCurve, OffsetCurve, CurveOnSurface
    }

    /// A curve, or a point that stands in for one.
    CurveOrPoint { Curve, Point, ConnectPoint }

    /// Any surface that can be trimmed.
    Surface {
        Plane, SplineSurface, RuledSurface, RevolvedSurface, TabulatedCylinder, NurbsSurface,
        OffsetSurface, PlaneSurface, CylindricalSurface, ConicalSurface, SphericalSurface,
        ToroidalSurface
    }

    /// Any solid.
    Solid {
        Block, Wedge, Cylinder, Cone, Sphere, Torus, RevolvedSolid, ExtrudedSolid, Ellipsoid,
        BooleanTree, SolidAssembly, BRepSolid, SolidInstance
    }

    /// Either kind of text. Open CASCADE takes only a [`GeneralNote`] in a dimension.
    Note { GeneralNote, NewGeneralNote }

    /// Any dimension.
    Dimension {
        AngularDimension, CurveDimension, DiameterDimension, LinearDimension, OrdinateDimension,
        PointDimension, RadiusDimension
    }

    /// The line of an [`OrdinateDimension`].
    WitnessOrLeader { WitnessLine, Leader }

    /// Either kind of view.
    View { OrthographicView, PerspectiveView }

    /// Either kind of line font definition.
    LineFont { TemplateLineFont, PatternLineFont }

    /// What a [`ConnectPoint`] can belong to.
    Network { NetworkSubfigure, NetworkInstance }

    /// Any entity at all.
    Entity {
        Null, CircularArc, CompositeCurve, ConicArc, PointSet, Polyline, Centerline, SectionLines,
        WitnessLine, ClosedPolyline, Plane, Line, Ray, InfiniteLine, SplineCurve, SplineSurface,
        Point, RuledSurface, RevolvedSurface, TabulatedCylinder, Direction, Transform, Flash,
        NurbsCurve, NurbsSurface, OffsetCurve, ConnectPoint, Node, FiniteElement, NodalDisplacement,
        OffsetSurface, Boundary, CurveOnSurface, BoundedSurface, TrimmedSurface, NodalResults,
        ElementResults, Block, Wedge, Cylinder, Cone, Sphere, Torus, RevolvedSolid, ExtrudedSolid,
        Ellipsoid, BooleanTree, SelectedComponent, SolidAssembly, BRepSolid, PlaneSurface,
        CylindricalSurface, ConicalSurface, SphericalSurface, ToroidalSurface, AngularDimension,
        CurveDimension, DiameterDimension, FlagNote, GeneralLabel, GeneralNote, NewGeneralNote,
        Leader, LinearDimension, OrdinateDimension, PointDimension, RadiusDimension, GeneralSymbol,
        SectionedArea, AssociativityDefinition, TemplateLineFont, PatternLineFont, MacroDefinition,
        Subfigure, TextFont, TextTemplate, ColorDefinition, UnitsData, NetworkSubfigure,
        AttributeDefinition, Group, ExternalLogicalIndex, ViewsVisible, StyledViewsVisible,
        LabelDisplay, ViewList, SignalString, SingleParent, TextNode, ConnectNode, ExternalIndex,
        DimensionedGeometry, PlanarGroup, Flow, SegmentedViewsVisible, PipingFlow, DimensionAnchors,
        PrivateAssociativity, Drawing, DefinitionLevels, RegionRestriction, LevelFunction,
        RegionFill, LineWidening, DrilledHole, ReferenceDesignator, PinNumber, PartNumber,
        HierarchyControl, TabularData, ExternalFiles, NominalSize, FlowLineSpecification, Name,
        DrawingSize, DrawingUnits, CharacterSpacing, LineFontPattern, Highlight, Pick, Grid,
        GroupPurpose, LayerMap, ArtworkStackup, LayeredDrilledHole, GenericData, DimensionUnits,
        DimensionTolerance, DimensionDisplay, BasicDimension, SheetApproval, SheetId, Underscore,
        Overscore, Closure, PrivateProperty, SubfigureInstance, OrthographicView, PerspectiveView,
        RectangularArray, CircularArray, ExternalReference, NodalLoad, NetworkInstance,
        AttributeInstance, SolidInstance, VertexList, EdgeList, Loop, Face, Shell;
        /// An entity of a type or form that the standard does not define.
        Raw(Record)
    }
}

widen_refs!(
    CurveOrPoint: CircularArc, ConicArc, Polyline, ClosedPolyline, Line, SplineCurve, NurbsCurve,
    OffsetCurve, CompositeCurve
);
widen_refs!(Entity: Curve, CurveOrPoint, Surface, Solid, Note, Dimension, View);

impl Entity {
    /// The standard's name for a type and form, such as `Circular Arc`, if it defines them.
    pub fn title(entity_type: i32, form: i32) -> Option<&'static str> {
        Catalog::new(Self::iges_kind).standard((entity_type, form)).map(|layout| layout.title)
    }
}
