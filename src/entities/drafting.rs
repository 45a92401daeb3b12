//! Properties (406) of drawings, text and dimensions.

use std::f64::consts::FRAC_PI_2;

use iges_derive::{IgesEntity, IgesParams};
use serde::{Deserialize, Serialize};

use super::Font;

/// The size of a [`Drawing`](super::Drawing), in the drawing's own unit.
///
/// Type 406, form 16.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 16, title = "Drawing Size", ignore_transform)]
pub struct DrawingSize {
    /// Along x.
    #[iges(count(np = 2), length)]
    pub width: f64,
    /// Along y.
    #[iges(length)]
    pub height: f64,
}

/// The unit of a [`Drawing`](super::Drawing), where it is not the model's.
///
/// Type 406, form 17.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 17, title = "Drawing Units", ignore_transform)]
pub struct DrawingUnits {
    /// As in the header: 1 is inches and 2 is millimeters.
    #[iges(count(np = 2))]
    pub flag: u32,
    /// As in the header, such as `MM`.
    pub name: String,
}

/// The gap between the characters of a note.
///
/// Type 406, form 18.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 18, title = "Intercharacter Spacing", ignore_transform)]
pub struct CharacterSpacing {
    /// From 0 to 100, of the height of the text.
    #[iges(count(np = 1))]
    pub percent: f64,
}

/// A grid on a [`Drawing`](super::Drawing).
///
/// Type 406, form 22.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 22, title = "Uniform Rectangular Grid", ignore_transform)]
pub struct Grid {
    /// Whether it ends.
    #[iges(count(np = 9))]
    pub finite: bool,
    /// Whether it is drawn as lines rather than points.
    pub lines: bool,
    /// Whether points do not snap to it.
    pub unweighted: bool,
    /// Its lower left corner.
    #[iges(length)]
    pub origin: [f64; 2],
    /// Along x and y.
    #[iges(length)]
    pub spacing: [f64; 2],
    /// The points along x and y, if it is finite.
    pub size: [u32; 2],
}

/// The unit and precision of a dimension's value.
///
/// Type 406, form 28.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 28, title = "Dimension Units")]
#[iges(subordinate = Logical, usage = Definition, ignore_transform)]
pub struct DimensionUnits {
    /// Where a secondary value stands; [`TextPosition::None`] for the main one.
    #[iges(count(np = 6))]
    pub position: TextPosition,
    /// 0 for the model's; a header's flag; or 100 to 106 for degrees, minutes, seconds, radians,
    /// grads, feet and inches, and typed text.
    pub unit: u32,
    /// The font of `suffix`.
    #[iges(default = 1)]
    pub character_set: Font,
    /// The text after the value.
    pub suffix: String,
    /// Whether it is a fraction rather than a decimal.
    pub fraction: bool,
    /// The decimal places, or the denominator.
    pub precision: u32,
}

/// Where text stands about a dimension's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum TextPosition {
    /// None.
    None = 0,
    /// Before.
    Before = 1,
    /// After.
    After = 2,
    /// Above.
    Above = 3,
    /// Below.
    Below = 4,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// The tolerance of a dimension's value.
///
/// Type 406, form 29.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 29, title = "Dimension Tolerance")]
#[iges(subordinate = Logical, usage = Definition, ignore_transform)]
pub struct DimensionTolerance {
    /// Which value it applies to.
    #[iges(count(np = 8))]
    pub value: TolerancedValue,
    /// How it is shown.
    pub kind: ToleranceKind,
    /// Where it stands.
    #[iges(default = 2)]
    pub position: TextPosition,
    /// The upper or only tolerance, in the dimension's unit.
    pub upper: f64,
    /// The lower tolerance.
    pub lower: f64,
    /// Whether a plus sign is left out.
    pub hide_plus: bool,
    /// How its numbers are written.
    pub notation: Notation,
    /// The decimal places, or the denominator.
    pub precision: u32,
}

/// Which of a dimension's values a tolerance applies to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum TolerancedValue {
    /// Primary.
    Primary = 0,
    /// Secondary.
    Secondary = 1,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// How a tolerance is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum ToleranceKind {
    /// Bilateral.
    Bilateral = 1,
    /// Upper and lower.
    UpperAndLower = 2,
    /// Upper only.
    UpperOnly = 3,
    /// Lower only.
    LowerOnly = 4,
    /// A range, with the minimum before the maximum.
    MinimumBefore = 5,
    /// A range, with the minimum after.
    MinimumAfter = 6,
    /// A range, with the minimum above.
    MinimumAbove = 7,
    /// A range, with the minimum below.
    MinimumBelow = 8,
    /// The value and a range, with the minimum above.
    NominalAndMinimumAbove = 9,
    /// The value and a range, with the minimum below.
    NominalAndMinimumBelow = 10,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// How a number is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum Notation {
    /// Decimal.
    Decimal = 0,
    /// Mixed fraction.
    MixedFraction = 1,
    /// Fraction.
    Fraction = 2,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// How a dimension is laid out.
///
/// Type 406, form 30.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 30, title = "Dimension Display Data")]
#[iges(subordinate = Logical, usage = Definition, ignore_transform)]
pub struct DimensionDisplay {
    /// What sort of dimension it is.
    #[iges(count(np = 14))]
    pub kind: DimensionKind,
    /// Where `label` stands.
    pub label_position: TextPosition,
    /// The font of `label`.
    #[iges(default = 1)]
    pub character_set: Font,
    /// Text that goes with the value.
    pub label: String,
    /// Whether the decimal mark is a comma.
    pub decimal_comma: bool,
    /// Between the dimension line and the witness lines, in radians.
    #[iges(default = FRAC_PI_2)]
    pub witness_angle: f64,
    /// Whether the text follows the dimension line rather than being horizontal.
    pub parallel_text: bool,
    /// Where the text is about the dimension line.
    pub text_level: TextLevel,
    /// Where the text is about the witness lines.
    pub text_place: TextPlace,
    /// Whether the arrows are outside the witness lines.
    pub arrows_outside: bool,
    /// The value at the base line.
    pub initial_value: f64,
    /// Further text.
    pub supplements: Vec<Supplement>,
}

/// What sort a dimension is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum DimensionKind {
    /// Ordinary.
    Ordinary = 0,
    /// Reference.
    Reference = 1,
    /// Basic.
    Basic = 2,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// Where text is about its dimension line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum TextLevel {
    /// On line.
    OnLine = 0,
    /// Above.
    Above = 1,
    /// Below.
    Below = 2,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// Where text is about its witness lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum TextPlace {
    /// Between.
    Between = 0,
    /// Outside first.
    OutsideFirst = 1,
    /// Outside second.
    OutsideSecond = 2,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// Further text in a dimension's note.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct Supplement {
    /// Where it stands.
    pub position: TextPosition,
    /// The first and last of the note's strings, from 1.
    pub strings: [u32; 2],
}

/// The box round the value of a basic dimension.
///
/// Type 406, form 31.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 31, title = "Basic Dimension")]
#[iges(subordinate = Physical, usage = Definition, ignore_transform)]
pub struct BasicDimension {
    /// Counter-clockwise from the lower left.
    #[iges(count(np = 8), length)]
    pub corners: [[f64; 2]; 4],
}

/// Who approved a [`Drawing`](super::Drawing).
///
/// Type 406, form 32.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 32, title = "Drawing Sheet Approval")]
#[iges(subordinate = Physical, usage = Annotation, ignore_transform)]
pub struct SheetApproval {
    /// The person.
    #[iges(count(np = 3))]
    pub name: String,
    /// Their organization.
    pub organization: String,
    /// As YYYYMMDD.HHNNSS.
    pub date: String,
}

/// Which sheet a [`Drawing`](super::Drawing) is.
///
/// Type 406, form 33.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 33, title = "Drawing Sheet ID")]
#[iges(subordinate = Physical, usage = Annotation, ignore_transform)]
pub struct SheetId {
    /// Its number.
    #[iges(count(np = 2))]
    pub sheet: u32,
    /// Its revision.
    pub revision: String,
}

/// The characters of a note that have a line under them.
///
/// Type 406, form 34.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 34, title = "Underscore")]
#[iges(subordinate = Physical, usage = Annotation, ignore_transform)]
pub struct Underscore {
    /// At least one.
    #[iges(count(np = 1 + 3 * ranges.len()))]
    pub ranges: Vec<TextRange>,
}

/// The characters of a note that have a line over them.
///
/// Type 406, form 35.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 35, title = "Overscore")]
#[iges(subordinate = Physical, usage = Annotation, ignore_transform)]
pub struct Overscore {
    /// At least one.
    #[iges(count(np = 1 + 3 * ranges.len()))]
    pub ranges: Vec<TextRange>,
}

/// Some characters of a note.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct TextRange {
    /// Which of its strings, from 1.
    pub string: u32,
    /// The first and last character, from 1.
    pub characters: [u32; 2],
}
