//! The color of an entity: one of the standard's eight, or any other by its components.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::handoff::{Portable, serde_by_handoff};
use crate::error::Error;

/// One of the eight standard colors, or any other.
///
/// Each other color is written once, as a Color Definition (314).
///
/// ```
/// use iges::Color;
///
/// assert_eq!("#ff8000".parse::<Color>()?, Color::rgb(255, 128, 0));
/// assert_eq!(Color::Red.to_rgb().map(|rgb| rgb.to_bytes()), Some([255, 0, 0]));
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Color {
    /// No color is given, and the receiver chooses.
    #[default]
    Unspecified,
    /// Color 1.
    Black,
    /// Color 2.
    Red,
    /// Color 3.
    Green,
    /// Color 4.
    Blue,
    /// Color 5.
    Yellow,
    /// Color 6.
    Magenta,
    /// Color 7.
    Cyan,
    /// Color 8.
    White,
    /// Any other color; see [`Color::rgb`].
    Rgb(Rgb),
}

/// Red, green and blue, held as IGES holds them: in percent.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Rgb([f64; 3]);

/// The standard colors in the order of their codes, from 1, with their components in percent. They
/// are the corners of the RGB cube.
const STANDARD: [(Color, Rgb); 8] = [
    (Color::Black, Rgb([0.0, 0.0, 0.0])),
    (Color::Red, Rgb([100.0, 0.0, 0.0])),
    (Color::Green, Rgb([0.0, 100.0, 0.0])),
    (Color::Blue, Rgb([0.0, 0.0, 100.0])),
    (Color::Yellow, Rgb([100.0, 100.0, 0.0])),
    (Color::Magenta, Rgb([100.0, 0.0, 100.0])),
    (Color::Cyan, Rgb([0.0, 100.0, 100.0])),
    (Color::White, Rgb([100.0, 100.0, 100.0])),
];

impl Color {
    /// The color with these components, each from 0 to 255.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        const fn percent(component: u8) -> f64 {
            component as f64 * 100.0 / 255.0
        }
        Self::Rgb(Rgb([percent(red), percent(green), percent(blue)]))
    }

    /// The components of any color but [`Color::Unspecified`].
    pub fn to_rgb(self) -> Option<Rgb> {
        if let Self::Rgb(rgb) = self {
            return Some(rgb);
        }
        let (_, rgb) = STANDARD.iter().find(|(color, _)| *color == self)?;
        Some(*rgb)
    }

    /// The color with a code from 0 to 8.
    pub(crate) fn from_code(code: i64) -> Option<Self> {
        match usize::try_from(code).ok()? {
            0 => Some(Self::Unspecified),
            code => STANDARD.get(code - 1).map(|(color, _)| *color),
        }
    }

    /// The code of the nearest standard color, or 0 for [`Color::Unspecified`].
    pub(crate) fn code(self) -> i32 {
        let Some(rgb) = self.to_rgb() else { return 0 };
        let corner = Rgb(rgb.0.map(|percent| if percent >= 50.0 { 100.0 } else { 0.0 }));
        let index = STANDARD.iter().position(|(_, standard)| *standard == corner);
        index.map_or(0, |index| index as i32 + 1)
    }
}

/// Prints `none`, a standard color's name such as `red`, or `#ff8000`.
impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self {
            Self::Unspecified => "none".to_owned(),
            Self::Rgb(rgb) => {
                let [red, green, blue] = rgb.to_bytes();
                format!("#{red:02x}{green:02x}{blue:02x}")
            }
            standard => format!("{standard:?}").to_lowercase(),
        })
    }
}

/// Takes what `Display` prints, in either case.
impl FromStr for Color {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        // `from_str_radix` would take a plus sign in place of the first digit.
        if let Some(digits) = text.strip_prefix('#')
            && digits.len() == "rrggbb".len()
            && !digits.starts_with('+')
            && let Ok(number) = u32::from_str_radix(digits, 16)
        {
            let [_, red, green, blue] = number.to_be_bytes();
            return Ok(Self::rgb(red, green, blue));
        }

        let mut named = (0..=STANDARD.len() as i64).filter_map(Self::from_code);
        named.find(|color| color.to_string().eq_ignore_ascii_case(text)).ok_or_else(|| {
            Error::invalid(format!(
                "expected a color such as #ff8000, or none, black, red, green, blue, yellow, magenta, cyan or white; found {text:?}"
            ))
        })
    }
}

impl Rgb {
    /// The color with these components, each from 0 to 100.
    pub const fn from_percent(components: [f64; 3]) -> Self {
        Self(components)
    }

    /// The components, each from 0 to 100.
    pub const fn percent(self) -> [f64; 3] {
        self.0
    }

    /// The components, rounded to the range 0 to 255.
    pub fn to_bytes(self) -> [u8; 3] {
        self.0.map(|percent| (percent * 255.0 / 100.0).round() as u8)
    }
}

// Comparing bits makes equality total and consistent with `Hash`, so a color can be a map's key.
impl PartialEq for Rgb {
    fn eq(&self, other: &Self) -> bool {
        self.0.map(f64::to_bits) == other.0.map(f64::to_bits)
    }
}

impl Eq for Rgb {}

impl Hash for Rgb {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.map(f64::to_bits).hash(state);
    }
}

/// The serde form of a [`Color`] in other formats.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Color")]
enum Named {
    Unspecified,
    Black,
    Red,
    Green,
    Blue,
    Yellow,
    Magenta,
    Cyan,
    White,
    #[serde(rename = "RgbPercent")]
    Rgb(Rgb),
}

impl Portable for Color {
    const NAME: &'static str = "Color";

    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Named::serialize(self, serializer)
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Named::deserialize(deserializer)
    }
}

serde_by_handoff!(Color);
