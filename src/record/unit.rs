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

/// In the order of their flags, from 1: the standard's name, a name in words, and millimeters.
const UNITS: [(Unit, &str, &str, Option<f64>); 11] = [
    (Unit::Inch, "IN", "inch", Some(25.4)),
    (Unit::Millimeter, "MM", "millimeter", Some(1.0)),
    (Unit::Other, "", "", None),
    (Unit::Foot, "FT", "foot", Some(304.8)),
    (Unit::Mile, "MI", "mile", Some(1_609_344.0)),
    (Unit::Meter, "M", "meter", Some(1e3)),
    (Unit::Kilometer, "KM", "kilometer", Some(1e6)),
    (Unit::Mil, "MIL", "mil", Some(0.0254)),
    (Unit::Micrometer, "UM", "micrometer", Some(1e-3)),
    (Unit::Centimeter, "CM", "centimeter", Some(10.0)),
    (Unit::Microinch, "UIN", "microinch", Some(2.54e-5)),
];

/// Further units of length that a file may name under unit flag 3: the symbol of IEEE 260 or its
/// SI kin, a name in words, and millimeters. Files write them in capitals.
const NAMED_UNITS: [(&str, &str, f64); 11] = [
    ("YD", "yard", 914.4),
    ("NMI", "nautical mile", 1.852e6),
    ("DM", "decimeter", 1e2),
    ("DAM", "dekameter", 1e4),
    ("HM", "hectometer", 1e5),
    ("NM", "nanometer", 1e-6),
    ("PM", "picometer", 1e-9),
    ("Å", "angstrom", 1e-7),
    ("AU", "astronomical unit", 1.495_978_707e14),
    ("LY", "light year", 9.460_730_472_580_8e18),
    ("PC", "parsec", 3.085_677_581_491_367e19),
];

/// The length in millimeters of any unit that is known by this symbol or name, in either case.
pub(crate) fn millimeters_of(name: &str) -> Option<f64> {
    let named = || NAMED_UNITS.iter().find(|(symbol, word, _)| is_called(name, symbol, word));
    Unit::from_name(name).and_then(Unit::millimeters).or_else(|| named().map(|unit| unit.2))
}

/// Whether `name` is this symbol, or this word in the singular or plural and either spelling.
fn is_called(name: &str, symbol: &str, word: &str) -> bool {
    let name = name.trim().to_ascii_lowercase().replace("metre", "meter");
    let singular = match name.as_str() {
        "" => return false,
        "inches" => "inch",
        "feet" => "foot",
        "micron" | "microns" => "micrometer",
        name => name.strip_suffix('s').filter(|singular| singular.len() > 2).unwrap_or(name),
    };
    symbol.eq_ignore_ascii_case(&name) || word == singular
}

impl Unit {
    /// The length of one unit in millimeters. [`Unit::Other`] has none.
    pub fn millimeters(self) -> Option<f64> {
        UNITS[self as usize].3
    }

    /// The standard's name for it, such as `MM`. That of [`Unit::Other`] is empty.
    pub(crate) fn name(self) -> &'static str {
        UNITS[self as usize].1
    }

    /// The unit with this name in either case: the standard's, such as `MM`, or one in words.
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        UNITS.iter().find(|(_, symbol, word, _)| is_called(name, symbol, word)).map(|unit| unit.0)
    }

    pub(crate) fn flag(self) -> i64 {
        self as i64 + 1
    }

    pub(crate) fn from_flag(flag: i64) -> Option<Self> {
        UNITS.get(usize::try_from(flag).ok()?.checked_sub(1)?).map(|unit| unit.0)
    }
}

/// Prints its name in words, such as `millimeter`, or `other`.
impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::Other { "other" } else { UNITS[*self as usize].2 })
    }
}

/// Takes the standard's name for a unit of known length, such as `MM`, or one in words, in either case.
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
