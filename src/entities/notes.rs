//! Text, leaders and the other parts that annotation is drawn with.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use iges_derive::{IgesEntity, IgesParams};
use serde::{Deserialize, Serialize};

use super::{Curve, Entity, Note, Points, TextFont, Transform};
use crate::record::Ref;

/// One or more strings of text.
///
/// Type 212, forms 0 to 8, 100 to 102, 105.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 212, forms = [0..=8, 100..=102, 105], title = "General Note")]
#[iges(usage = Annotation, line_font = 1)]
pub struct GeneralNote {
    /// How the strings relate, which sets the least number of them.
    #[iges(form)]
    pub form: NoteForm,
    /// The strings. A fraction is four: whole part, numerator, denominator and bar.
    pub strings: Vec<NoteString>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The form of a [`GeneralNote`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
pub enum NoteForm {
    /// Simple.
    Simple = 0,
    /// Two strings, one above the other.
    DualStack = 1,
    /// A change of font.
    FontChange = 2,
    /// Superscript.
    Superscript = 3,
    /// Subscript.
    Subscript = 4,
    /// Superscript and subscript.
    SuperscriptAndSubscript = 5,
    /// A stack, justified left.
    StackLeft = 6,
    /// A stack, centered.
    StackCenter = 7,
    /// A stack, justified right.
    StackRight = 8,
    /// Fraction.
    Fraction = 100,
    /// Two fractions, one above the other.
    DualStackFraction = 101,
    /// Two fractions with a change of font.
    FontChangeDoubleFraction = 102,
    /// A fraction with fractions above and below.
    SuperscriptAndSubscriptFraction = 105,
}

/// One string of a note.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct NoteString {
    /// The width of the whole string.
    #[iges(count(nc = text.len()), length)]
    pub width: f64,
    /// Its height.
    #[iges(length)]
    pub height: f64,
    /// Its font and orientation.
    pub style: TextStyle,
    /// Its lower left corner.
    #[iges(length)]
    pub start: [f64; 3],
    /// The text.
    pub text: String,
}

/// The font and orientation of text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct TextStyle {
    /// The font.
    #[iges(default = 1)]
    pub font: Font,
    /// In radians from the baseline, so π/2 is upright.
    #[iges(default = FRAC_PI_2)]
    pub slant: f64,
    /// In radians.
    pub rotation: f64,
    /// Whether it is mirrored.
    pub mirror: Mirror,
    /// Whether the characters are stacked.
    pub vertical: bool,
}

/// A text font.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum Font {
    /// The obsolete symbol font.
    OldSymbols = 0,
    /// The default font.
    Standard = 1,
    /// LeRoy.
    LeRoy = 2,
    /// Futura.
    Futura = 3,
    /// Comp 80.
    Comp80 = 6,
    /// News Gothic.
    NewsGothic = 12,
    /// Lightline Gothic.
    LightlineGothic = 13,
    /// Simplex Roman.
    SimplexRoman = 14,
    /// Century Schoolbook.
    CenturySchoolbook = 17,
    /// Helvetica.
    Helvetica = 18,
    /// OCR-B.
    OcrB = 19,
    /// The first symbol font.
    Symbols1 = 1001,
    /// The second symbol font.
    Symbols2 = 1002,
    /// The drafting font.
    Drafting = 1003,
    /// Four hexadecimal digits for each character.
    Kanji = 2001,
    /// Two bytes for each character.
    Latin1 = 3001,
    /// A font that the file defines.
    #[iges(negated)]
    Defined(Ref<TextFont>),
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// How text is mirrored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum Mirror {
    /// Not at all.
    None = 0,
    /// About the perpendicular to its baseline.
    LeftRight = 1,
    /// About its baseline.
    TopBottom = 2,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// Text with its spacing and justification.
///
/// Type 213, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 213, title = "New General Note", usage = Annotation, line_font = 1)]
pub struct NewGeneralNote {
    /// The width and height of the area that holds it.
    #[iges(length)]
    pub area_size: [f64; 2],
    /// How its lines are justified.
    pub justification: Justification,
    /// Where that area is.
    #[iges(length)]
    pub area_position: [f64; 3],
    /// In radians.
    pub area_rotation: f64,
    /// Where the first baseline starts.
    #[iges(length)]
    pub baseline_position: [f64; 3],
    /// The usual distance between lines.
    #[iges(length)]
    pub line_spacing: f64,
    /// The strings.
    pub strings: Vec<SpacedString>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// How the lines of a [`NewGeneralNote`] are justified.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum Justification {
    /// None.
    None = 0,
    /// Right.
    Right = 1,
    /// Center.
    Center = 2,
    /// Left.
    Left = 3,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// One string of a [`NewGeneralNote`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct SpacedString {
    /// Whether characters differ in width.
    pub variable_pitch: bool,
    /// The width and height of a character.
    #[iges(length)]
    pub character_size: [f64; 2],
    /// A length for fixed pitch; otherwise a factor.
    #[iges(default_from = variable_pitch)]
    pub character_spacing: f64,
    /// The distance from the line before.
    #[iges(length)]
    pub line_spacing: f64,
    /// A font from 1 to 19. That of `string` is the character set.
    pub typeface: Font,
    /// In radians.
    pub character_angle: f64,
    /// Kept as text.
    pub control_codes: String,
    /// The text, and where it is.
    pub string: NoteString,
}

/// An arrow: a head, and a line of one or more segments.
///
/// Type 214, forms 1 to 12.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 214, forms = 1..=12, title = "Leader", usage = Annotation)]
pub struct Leader {
    /// The shape of the head.
    #[iges(form)]
    pub form: Arrowhead,
    /// The head's size along the line.
    #[iges(count(n = points.len()), length)]
    pub head_height: f64,
    /// The head's size across the line.
    #[iges(length)]
    pub head_width: f64,
    /// The height of its plane.
    #[iges(length)]
    pub z: f64,
    /// The tip.
    #[iges(length)]
    pub head: [f64; 2],
    /// The end of each segment, going away from the tip.
    #[iges(len = n, length)]
    pub points: Vec<[f64; 2]>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The form of a [`Leader`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
pub enum Arrowhead {
    /// Wedge.
    Wedge = 1,
    /// Triangle.
    Triangle = 2,
    /// Filled triangle.
    FilledTriangle = 3,
    /// No head.
    None = 4,
    /// Circle.
    Circle = 5,
    /// Filled circle.
    FilledCircle = 6,
    /// Rectangle.
    Rectangle = 7,
    /// Filled rectangle.
    FilledRectangle = 8,
    /// Slash.
    Slash = 9,
    /// Integral sign.
    IntegralSign = 10,
    /// Open triangle.
    OpenTriangle = 11,
    /// Dimension origin.
    DimensionOrigin = 12,
}

/// Center lines: separate segments, each between a pair of planar points.
///
/// Type 106, forms 20 to 21.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 106, forms = 20..=21, title = "Copious Data", usage = Annotation, line_font = 1)]
pub struct Centerline {
    /// What the lines pass through.
    #[iges(form)]
    pub form: CenterlineForm,
    /// An even number.
    pub points: Points,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The form of a [`Centerline`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
pub enum CenterlineForm {
    /// Through points.
    ThroughPoints = 20,
    /// Through circle centers.
    ThroughCircleCenters = 21,
}

/// Hatching: separate segments, each between a pair of planar points.
///
/// Type 106, forms 31 to 38.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 106, forms = 31..=38, title = "Copious Data", usage = Annotation, line_font = 1)]
pub struct SectionLines {
    /// The material that the pattern stands for.
    #[iges(form)]
    pub form: SectionMaterial,
    /// An even number.
    pub points: Points,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The form of [`SectionLines`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
pub enum SectionMaterial {
    /// Iron, and general use.
    Iron = 31,
    /// Steel.
    Steel = 32,
    /// Bronze, brass or copper.
    Bronze = 33,
    /// Rubber, plastic or insulation.
    Rubber = 34,
    /// Titanium or a refractory.
    Titanium = 35,
    /// Marble, slate or glass.
    Marble = 36,
    /// White metal, zinc or lead.
    WhiteMetal = 37,
    /// Aluminum or magnesium.
    Aluminum = 38,
}

/// The line from a part to its dimension.
///
/// Type 106, form 40. The first segment is a gap; drawn segments and gaps then take turns.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 106, form = 40, title = "Copious Data", usage = Annotation, line_font = 1)]
pub struct WitnessLine {
    /// An odd number of planar points in a line, at least three.
    pub points: Points,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A short note in a flag, with any number of leaders.
///
/// Type 208, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 208, title = "Flag Note", usage = Annotation)]
pub struct FlagNote {
    /// The flag's lower left corner.
    #[iges(length)]
    pub corner: [f64; 3],
    /// In radians.
    pub rotation: f64,
    /// At most ten characters.
    pub note: Ref<Note>,
    /// The arrows.
    pub leaders: Vec<Ref<Leader>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A note with leaders.
///
/// Type 210, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 210, title = "General Label", usage = Annotation)]
pub struct GeneralLabel {
    /// The text.
    pub note: Ref<Note>,
    /// At least one.
    pub leaders: Vec<Ref<Leader>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A symbol drawn with geometry, text and leaders.
///
/// Type 228, forms 0 to 3, 5001 to 9999.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 228, forms = [0..=3, 5001..=9999], title = "General Symbol", usage = Annotation)]
pub struct GeneralSymbol {
    /// What it stands for.
    #[iges(form)]
    pub form: SymbolForm,
    /// Only [`SymbolForm::General`] may lack it.
    pub note: Option<Ref<Note>>,
    /// At least one.
    pub geometry: Vec<Ref<Entity>>,
    /// The arrows.
    pub leaders: Vec<Ref<Leader>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The form of a [`GeneralSymbol`]. Those from 5001 to 9999 are private.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum SymbolForm {
    /// General.
    General = 0,
    /// Datum feature.
    DatumFeature = 1,
    /// Datum target.
    DatumTarget = 2,
    /// Feature control frame.
    FeatureControlFrame = 3,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// A region that is filled with a pattern.
///
/// Type 230, forms 0 to 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 230, forms = 0..=1, title = "Sectioned Area", usage = Annotation)]
pub struct SectionedArea {
    /// Whether what is filled is swapped with what is not.
    #[iges(form)]
    pub inverted: bool,
    /// A closed curve. Only an inverted area may lack it.
    pub boundary: Option<Ref<Curve>>,
    /// The standard's number for the pattern.
    pub pattern: u32,
    /// A point that a line of the pattern passes through.
    #[iges(length)]
    pub through: [f64; 3],
    /// The distance between its lines.
    #[iges(length)]
    pub spacing: f64,
    /// Their angle, in radians.
    #[iges(default = FRAC_PI_4)]
    pub angle: f64,
    /// Closed curves inside the boundary.
    pub islands: Vec<Ref<Curve>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}
