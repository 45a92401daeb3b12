//! Units of length: their flags, their names and their sizes.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::Error;

/// The unit of a file's lengths.
///
/// ```
/// use iges::Unit;
///
/// assert_eq!("mm".parse::<Unit>()?, Unit::Millimeter);
/// assert_eq!(Unit::Foot.to_string(), "foot");
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Unit {
    /// 25.4 mm. A file that names no unit is in inches.
    Inch,
    /// 1 mm.
    Millimeter,
    /// Any other unit. [`Header::unit_name`](crate::Header::unit_name) names it, and
    /// [`Header::unit_millimeters`](crate::Header::unit_millimeters) may know its length.
    Other,
    /// 304.8 mm.
    Foot,
    /// 1,609,344 mm.
    Mile,
    /// 1,000 mm.
    Meter,
    /// 1,000,000 mm.
    Kilometer,
    /// A thousandth of an inch.
    Mil,
    /// 0.001 mm.
    Micrometer,
    /// 10 mm.
    Centimeter,
    /// A millionth of an inch.
    Microinch,
}

/// The names and the size of a unit.
struct Definition {
    /// Its name in a file, in capitals.
    symbol: &'static str,
    /// Its name in words, in the singular and in American spelling.
    word: &'static str,
    millimeters: Option<f64>,
}

/// The units that have a flag. The order is that of the flags, from 1, and also that of [`Unit`].
const FLAGGED_UNITS: [(Unit, Definition); 11] = [
    (Unit::Inch, Definition::new("IN", "inch", 25.4)),
    (Unit::Millimeter, Definition::new("MM", "millimeter", 1.0)),
    (Unit::Other, Definition { symbol: "", word: "", millimeters: None }),
    (Unit::Foot, Definition::new("FT", "foot", 304.8)),
    (Unit::Mile, Definition::new("MI", "mile", 1_609_344.0)),
    (Unit::Meter, Definition::new("M", "meter", 1e3)),
    (Unit::Kilometer, Definition::new("KM", "kilometer", 1e6)),
    (Unit::Mil, Definition::new("MIL", "mil", 0.0254)),
    (Unit::Micrometer, Definition::new("UM", "micrometer", 1e-3)),
    (Unit::Centimeter, Definition::new("CM", "centimeter", 10.0)),
    (Unit::Microinch, Definition::new("UIN", "microinch", 2.54e-5)),
];

/// Further units that a file may name under unit flag 3, by their symbols in IEEE 260 or the SI.
const OTHER_UNITS: [Definition; 11] = [
    Definition::new("YD", "yard", 914.4),
    Definition::new("NMI", "nautical mile", 1.852e6),
    Definition::new("DM", "decimeter", 1e2),
    Definition::new("DAM", "dekameter", 1e4),
    Definition::new("HM", "hectometer", 1e5),
    Definition::new("NM", "nanometer", 1e-6),
    Definition::new("PM", "picometer", 1e-9),
    Definition::new("Å", "angstrom", 1e-7),
    Definition::new("AU", "astronomical unit", 1.495_978_707e14),
    Definition::new("LY", "light year", 9.460_730_472_580_8e18),
    Definition::new("PC", "parsec", 3.085_677_581_491_367e19),
];

impl Definition {
    const fn new(symbol: &'static str, word: &'static str, millimeters: f64) -> Self {
        Self { symbol, word, millimeters: Some(millimeters) }
    }

    /// Whether `name` is the symbol or the word, in either case. The word may be plural or British.
    fn is_called(&self, name: &str) -> bool {
        let name = name.trim().to_ascii_lowercase().replace("metre", "meter");
        let singular = match name.as_str() {
            "" => return false,
            "inches" => "inch",
            "feet" => "foot",
            "micron" | "microns" => "micrometer",
            name => name.strip_suffix('s').filter(|singular| singular.len() > 2).unwrap_or(name),
        };
        self.symbol.eq_ignore_ascii_case(&name) || self.word == singular
    }
}

/// The length in millimeters of the unit with this symbol or name, whether or not it has a flag.
pub(crate) fn millimeters_of(name: &str) -> Option<f64> {
    match Unit::from_name(name) {
        Some(unit) => unit.millimeters(),
        None => OTHER_UNITS.iter().find(|definition| definition.is_called(name))?.millimeters,
    }
}

impl Unit {
    /// The length of one unit in millimeters. [`Unit::Other`] has none.
    pub fn millimeters(self) -> Option<f64> {
        self.definition().millimeters
    }

    /// The standard's name for it, such as `MM`. That of [`Unit::Other`] is empty.
    pub(crate) fn name(self) -> &'static str {
        self.definition().symbol
    }

    /// The unit with this name in either case: the standard's, such as `MM`, or one in words. It is
    /// never [`Unit::Other`].
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        let (unit, _) = FLAGGED_UNITS.iter().find(|(_, definition)| definition.is_called(name))?;
        Some(*unit)
    }

    /// Its unit flag (Global 14), from 1 to 11.
    pub(crate) fn flag(self) -> i64 {
        self as i64 + 1
    }

    pub(crate) fn from_flag(flag: i64) -> Option<Self> {
        let index = usize::try_from(flag).ok()?.checked_sub(1)?;
        FLAGGED_UNITS.get(index).map(|(unit, _)| *unit)
    }

    fn definition(self) -> &'static Definition {
        let (_, definition) = &FLAGGED_UNITS[self as usize];
        definition
    }
}

/// Prints its name in words, such as `millimeter`, or `other`.
impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::Other { "other" } else { self.definition().word })
    }
}

/// Takes the standard's name for a unit of known length, such as `MM`, or one in words, in either
/// case.
impl FromStr for Unit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::from_name(text).ok_or_else(|| {
            Error::invalid(format!(
                "expected mm, cm, m, km, um, in, ft, mi, mil or uin, found {text:?}"
            ))
        })
    }
}
