//! Properties (406) of printed circuits and other layered products.

use iges_derive::{IgesEntity, IgesParams};
use serde::{Deserialize, Serialize};

/// What may lie in a closed region.
///
/// Type 406, form 2.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 2, title = "Region Restriction", ignore_transform)]
pub struct RegionRestriction {
    /// For vias.
    #[iges(count(np = 3))]
    pub vias: Restriction,
    /// For components.
    pub components: Restriction,
    /// For circuitry.
    pub circuitry: Restriction,
}

/// Where something may lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum Restriction {
    /// Anywhere.
    Free = 0,
    /// Only inside the region.
    Inside = 1,
    /// Only outside the region.
    Outside = 2,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// The obsolete forerunner of [`SectionedArea`](super::SectionedArea).
///
/// Type 406, form 4.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 4, title = "Region Fill", ignore_transform)]
pub struct RegionFill {
    /// The code of the fill.
    #[iges(count(np = 2))]
    pub fill: i32,
    /// Not used.
    pub reserved: i32,
}

/// The width of a curve that stands for a conductor.
///
/// Type 406, form 5.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 5, title = "Line Widening", ignore_transform)]
pub struct LineWidening {
    /// The width.
    #[iges(count(np = 5), length)]
    pub width: f64,
    /// Whether its corners are square rather than round.
    pub square_corners: bool,
    /// How far it runs past its ends.
    pub extension: Extension,
    /// Where it lies about the curve.
    pub side: Side,
    /// For [`Extension::Given`].
    #[iges(length)]
    pub extension_length: f64,
}

/// How far a widened line runs past its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum Extension {
    /// None.
    None = 0,
    /// Half width.
    HalfWidth = 1,
    /// By `extension_length`.
    Given = 2,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// Where a widened line lies about its curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum Side {
    /// Center.
    Center = 0,
    /// Left.
    Left = 1,
    /// Right.
    Right = 2,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// A hole through some layers.
///
/// Type 406, form 6.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 6, title = "Drilled Hole", ignore_transform)]
pub struct DrilledHole {
    /// Before plating.
    #[iges(count(np = 5), length)]
    pub drill_diameter: f64,
    /// After plating.
    #[iges(length)]
    pub finish_diameter: f64,
    /// Whether it is plated.
    pub plated: bool,
    /// The lowest and highest layer.
    pub layers: [i32; 2],
}

/// A component's designator, such as R12.
///
/// Type 406, form 7.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 7, title = "Reference Designator", ignore_transform)]
pub struct ReferenceDesignator {
    /// The designator.
    #[iges(count(np = 1))]
    pub designator: String,
}

/// The number of a pin that is not a [`ConnectPoint`](super::ConnectPoint).
///
/// Type 406, form 8.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 8, title = "Pin Number", ignore_transform)]
pub struct PinNumber {
    /// The number.
    #[iges(count(np = 1))]
    pub pin: String,
}

/// A component's part numbers.
///
/// Type 406, form 9.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 9, title = "Part Number", ignore_transform)]
pub struct PartNumber {
    /// The generic number or name.
    #[iges(count(np = 4))]
    pub generic: String,
    /// The military standard's number.
    pub military: String,
    /// The vendor's number.
    pub vendor: String,
    /// The sender's own number.
    pub internal: String,
}

/// What a [`Group`](super::Group) is for.
///
/// Type 406, form 23.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 23, title = "Associativity Group Type", ignore_transform)]
pub struct GroupPurpose {
    /// The purpose.
    #[iges(count(np = 2))]
    pub kind: GroupKind,
    /// The group's name.
    pub name: String,
}

/// What a group is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum GroupKind {
    /// Insertion sequence.
    InsertionSequence = 1,
    /// Functional.
    Functional = 2,
    /// Work cell.
    WorkCell = 3,
    /// Fiducial.
    Fiducial = 4,
    /// Drill path.
    DrillPath = 5,
    /// Profile routing.
    ProfileRouting = 6,
    /// Component trimming.
    ComponentTrimming = 7,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// Which layer of the product each level stands for.
///
/// Type 406, form 24.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 24, title = "Level to LEP Layer Map", ignore_transform)]
pub struct LayerMap {
    /// One for each level.
    #[iges(count(np = 1 + 4 * layers.len()))]
    pub layers: Vec<Layer>,
}

/// One level of a [`LayerMap`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct Layer {
    /// The level.
    pub level: u32,
    /// The sending system's name for it.
    pub native_name: String,
    /// The layer, or 0 if it is not a physical one.
    pub physical_layer: u32,
    /// A keyword, such as `Signal_T`.
    pub function: String,
}

/// The levels that make up one piece of artwork.
///
/// Type 406, form 25.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 25, title = "LEP Artwork Stackup", ignore_transform)]
pub struct ArtworkStackup {
    /// The artwork's name.
    #[iges(count(np = 2 + levels.len()))]
    pub name: String,
    /// The levels.
    pub levels: Vec<u32>,
}

/// A hole through the layers that its own level names.
///
/// Type 406, form 26.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 26, title = "LEP Drilled Hole", ignore_transform)]
pub struct LayeredDrilledHole {
    /// Before plating.
    #[iges(count(np = 3), length)]
    pub drill_diameter: f64,
    /// After plating.
    #[iges(length)]
    pub finish_diameter: f64,
    /// What it is for.
    pub function: HoleFunction,
}

/// What a drilled hole is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum HoleFunction {
    /// Unplated assembly.
    UnplatedAssembly = 1,
    /// Plated assembly.
    PlatedAssembly = 2,
    /// Unplated tooling.
    UnplatedTooling = 3,
    /// Plated tooling.
    PlatedTooling = 4,
    /// A plated hole for a pin or a via.
    PinOrVia = 5,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}
