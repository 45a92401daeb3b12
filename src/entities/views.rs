//! Views and drawings.

use iges_derive::{IgesEntity, IgesParams};
use serde::{Deserialize, Serialize};

use super::{ColorCode, Entity, Leader, LineFont, LineFontCode, Plane, Transform, View};
use crate::record::Ref;

/// A parallel projection that looks along -Z, with +Y up.
///
/// Type 410, form 0. Its `transform` maps model space to view space. The clipping planes are in
/// model space.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 410, title = "View", usage = Annotation)]
pub struct OrthographicView {
    /// Its number.
    pub number: i32,
    /// Its scale.
    #[iges(default = 1.0)]
    pub scale: f64,
    /// The left clipping plane.
    pub left: Option<Ref<Plane>>,
    /// The top clipping plane.
    pub top: Option<Ref<Plane>>,
    /// The right clipping plane.
    pub right: Option<Ref<Plane>>,
    /// The bottom clipping plane.
    pub bottom: Option<Ref<Plane>>,
    /// The back clipping plane.
    pub back: Option<Ref<Plane>>,
    /// The front clipping plane.
    pub front: Option<Ref<Plane>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A central projection. No matrix may place it.
///
/// Type 410, form 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 410, form = 1, title = "View", usage = Annotation)]
pub struct PerspectiveView {
    /// Its number.
    pub number: i32,
    /// Its scale.
    pub scale: f64,
    /// The normal of the view plane.
    pub normal: [f64; 3],
    /// The origin of view space.
    #[iges(length)]
    pub reference: [f64; 3],
    /// The center of projection.
    #[iges(length)]
    pub eye: [f64; 3],
    /// Not parallel to `normal`.
    pub up: [f64; 3],
    /// From `reference` to the view plane.
    #[iges(length)]
    pub plane_distance: f64,
    /// The left and right of the window.
    #[iges(length)]
    pub range_u: [f64; 2],
    /// The bottom and top of the window.
    #[iges(length)]
    pub range_v: [f64; 2],
    /// Which ends of `range_w` clip.
    pub depth_clipping: DepthClipping,
    /// The back and front clipping planes.
    #[iges(length)]
    pub range_w: [f64; 2],
}

/// Which planes clip a [`PerspectiveView`] in depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum DepthClipping {
    /// None.
    None = 0,
    /// Back.
    Back = 1,
    /// Front.
    Front = 2,
    /// Both.
    Both = 3,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// A sheet of views and annotation.
///
/// Type 404, forms 0 to 1. Its name, size and unit are properties: [`Name`](super::Name), [`DrawingSize`](super::DrawingSize) and
/// [`DrawingUnits`](super::DrawingUnits).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 404, forms = 0..=1, title = "Drawing")]
#[iges(subordinate = Independent, usage = Annotation, ignore_transform)]
pub struct Drawing {
    /// Whether the views have a `rotation`.
    #[iges(form)]
    pub rotates_views: bool,
    /// The views.
    pub views: Vec<PlacedView>,
    /// What is drawn on the sheet itself.
    pub annotation: Vec<Ref<Entity>>,
}

/// A view on a [`Drawing`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct PlacedView {
    /// The view.
    #[iges(link = Logical)]
    pub view: Ref<View>,
    /// Where its origin is on the sheet.
    #[iges(length)]
    pub origin: [f64; 2],
    /// In radians.
    #[iges(when = form == 1)]
    pub rotation: Option<f64>,
}

/// The views in which some entities are shown. Those name it in their directory entry.
///
/// Type 402, form 3.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 402, form = 3, title = "Views Visible")]
#[iges(subordinate = Independent, usage = Annotation, ignore_transform)]
pub struct ViewsVisible {
    /// The views.
    #[iges(count(n1 = views.len(), n2 = entities.len()), len = n1, link = Logical, back_pointer)]
    pub views: Vec<Ref<View>>,
    /// The entities. The list may be empty even if there are some.
    #[iges(len = n2, link = None)]
    pub entities: Vec<Ref<Entity>>,
}

/// As [`ViewsVisible`], with a style for each view.
///
/// Type 402, form 4.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 402, form = 4, title = "Views Visible, Color, Line Weight")]
#[iges(subordinate = Independent, usage = Annotation, ignore_transform)]
pub struct StyledViewsVisible {
    /// The views.
    #[iges(count(n1 = views.len(), n2 = entities.len()), len = n1)]
    pub views: Vec<ViewStyle>,
    /// The entities. The list may be empty even if there are some.
    #[iges(len = n2, link = None)]
    pub entities: Vec<Ref<Entity>>,
}

/// How entities are shown in one view.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct ViewStyle {
    /// The view.
    #[iges(link = Logical, back_pointer)]
    pub view: Ref<View>,
    /// A standard font. A definition goes in `line_font_definition`.
    pub line_font: LineFontCode,
    /// It is used if `line_font` is unspecified.
    pub line_font_definition: Option<Ref<LineFont>>,
    /// The color.
    pub color: ColorCode,
    /// The line weight.
    pub line_weight: i32,
}

/// How each stretch of a curve is shown in each view.
///
/// Type 402, form 19.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 402, form = 19, title = "Segmented Views Visible")]
#[iges(subordinate = Independent, usage = Annotation, ignore_transform)]
pub struct SegmentedViewsVisible {
    /// Those of one view stand together, in order along the curve.
    pub segments: Vec<ViewSegment>,
}

/// How one stretch of a curve is shown in one view. `None` keeps the curve's own value, unlike 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct ViewSegment {
    /// The view.
    #[iges(link = Logical)]
    pub view: Ref<View>,
    /// The curve's parameter at the end of the stretch.
    pub breakpoint: f64,
    /// Whether it is hidden.
    pub blanked: bool,
    /// The color.
    pub color: Option<ColorCode>,
    /// The line font.
    pub line_font: Option<LineFontCode>,
    /// The line weight.
    pub line_weight: Option<i32>,
}

/// Where an entity's label is shown in each view.
///
/// Type 402, form 5.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 402, form = 5, title = "Entity Label Display", ignore_transform)]
pub struct LabelDisplay {
    /// One for each view.
    pub placements: Vec<LabelPlacement>,
}

/// Where a label is shown in one view.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct LabelPlacement {
    /// The view.
    #[iges(link = Logical)]
    pub view: Ref<View>,
    /// Where the text is.
    #[iges(length)]
    pub position: [f64; 3],
    /// The arrow to the entity.
    pub leader: Ref<Leader>,
    /// The level of the label.
    pub level: u32,
    /// The entity.
    #[iges(link = Logical)]
    pub entity: Ref<Entity>,
}

/// The obsolete list of the entities in one view.
///
/// Type 402, form 6.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 402, form = 6, title = "View List", ignore_transform)]
pub struct ViewList {
    /// The view.
    #[iges(count(nv = 1, n = entities.len()), link = Logical, back_pointer)]
    pub view: Ref<View>,
    /// The entities.
    #[iges(len = n, link = Logical, back_pointer)]
    pub entities: Vec<Ref<Entity>>,
}
