//! The parameters of the Global section (§2.2.4.3): their order, names and kinds.

use crate::error::{Error, Result};

/// The parameter and record delimiters: Global parameters 1 and 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Delimiters {
    pub parameter: u8,
    pub record: u8,
}

impl Delimiters {
    pub const STANDARD: Self = Self { parameter: b',', record: b';' };

    /// Fails unless the two differ, and neither could be part of a number or a Hollerith count.
    pub fn new(parameter: char, record: char) -> Result<Self> {
        if can_delimit(parameter) && can_delimit(record) && parameter != record {
            return Ok(Self { parameter: parameter as u8, record: record as u8 });
        }
        Err(Error::invalid(format!(
            "{parameter:?} and {record:?} cannot be the delimiters; they must be two different printable \
             ASCII characters, other than a blank, a digit, +, -, ., D, E or H"
        )))
    }

    /// Whether `byte` is either delimiter.
    #[inline]
    pub fn contains(self, byte: u8) -> bool {
        byte == self.parameter || byte == self.record
    }
}

/// Whether the standard allows `character` as a delimiter (§2.2.3.1).
fn can_delimit(character: char) -> bool {
    character.is_ascii_graphic() && !character.is_ascii_digit() && !"+-.DEH".contains(character)
}

/// The kind of value that a Global parameter takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GlobalKind {
    Text,
    Integer,
    Real,
}

/// Declares [`Global`] and [`GLOBALS`] from one table, so that they have the same order.
macro_rules! globals {
    ($($global:ident $name:literal $kind:ident $required:literal,)*) => {
        /// Global parameters 3 to 26, in order. `global as usize` is an index into [`GLOBALS`],
        /// and into the values in a header.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Global { $($global,)* }

        /// For each Global parameter: itself, its name in JSON and in messages, its kind, and
        /// whether a file is required to give it.
        pub(crate) const GLOBALS: [(Global, &str, GlobalKind, bool); 24] =
            [$((Global::$global, $name, GlobalKind::$kind, $required),)*];
    };
}

globals! {
    // Variant, name, kind, required.
    Product "product" Text true,
    FileName "file_name" Text true,
    System "system" Text true,
    WriterVersion "writer_version" Text true,
    IntegerBits "integer_bits" Integer true,
    SingleMaxExponent "single_max_exponent" Integer true,
    SingleDigits "single_digits" Integer true,
    DoubleMaxExponent "double_max_exponent" Integer true,
    DoubleDigits "double_digits" Integer true,
    ReceiverProduct "receiver_product" Text false,
    Scale "scale" Real false,
    UnitFlag "unit_flag" Integer false,
    UnitName "unit_name" Text false,
    LineWeights "line_weights" Integer false,
    MaxLineWidth "max_line_width" Real true,
    Date "date" Text true,
    Resolution "resolution" Real true,
    MaxCoordinate "max_coordinate" Real false,
    Author "author" Text false,
    Organization "organization" Text false,
    Version "version" Integer false,
    DraftingStandard "drafting_standard" Integer false,
    ModelDate "model_date" Text false,
    Protocol "protocol" Text false,
}

impl Global {
    /// The standard's number for it. Numbers 1 and 2 are the [`Delimiters`].
    pub fn number(self) -> usize {
        self as usize + 3
    }
}
