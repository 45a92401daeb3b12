//! The rules that a file can break and still be read, and the warning that reports one.

use std::fmt;

use super::{EntityId, Place};

/// How much it usually matters that a rule is broken. `Report::mark_doubtful` can raise a single
/// case.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Weight {
    /// Many real files break it, and other programs accept them.
    Formal,
    /// What the file means is certain, but another reader may stumble on it.
    Awkward,
    /// Something was guessed or ignored, so what was read may not be what the sender meant.
    Doubtful,
}

/// Declares [`WarningKind`] and its properties from one table.
macro_rules! warning_kinds {
    ($($kind:ident $weight:ident $name:literal $message:literal,)*) => {
        /// A rule that a file can break and still be read. It prints as its name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum WarningKind {
            $(#[doc = concat!("`", $name, "`: ", $message, ".")] $kind,)*
        }

        impl WarningKind {
            pub(crate) const ALL: &[Self] = &[$(Self::$kind,)*];

            /// A name that never changes, such as `blank-line`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$kind => $name,)* }
            }

            pub(crate) fn message(self) -> &'static str {
                match self { $(Self::$kind => $message,)* }
            }

            pub(crate) fn weight(self) -> Weight {
                match self { $(Self::$kind => Weight::$weight,)* }
            }
        }
    };
}

// Each row has a variant, its weight, its name and its message. Warnings on one line are listed in
// this order. `docs/check.md` repeats the messages, and a test keeps it in step.
warning_kinds! {
    ByteOrderMark Awkward "byte-order-mark" "the file starts with a byte-order mark",
    Utf16 Awkward "utf-16" "the file was saved as UTF-16",
    LeadingText Awkward "leading-text" "text above the Start section was ignored",
    TrailingText Formal "trailing-text" "text below the Terminate line was ignored",
    BlankLine Awkward "blank-line" "a blank line was ignored",
    LineLength Awkward "line-length" "the line is not 80 columns long",
    SequenceNumber Awkward "sequence-number" "the line's sequence number is missing, repeated or wrong",
    NoStart Awkward "no-start" "the file has no Start section",
    NoTerminate Awkward "no-terminate" "the data is complete, but the Terminate line is missing",
    TerminateCounts Formal "terminate-counts" "the Terminate line's counts are wrong",
    Column65 Awkward "column-65" "the parameters run into column 65, which must be blank",
    LowerCase Formal "lower-case" "an exponent or Hollerith letter is in lower case",
    NumberBlanks Awkward "number-blanks" "blanks stand inside or after a number",
    NumberSplit Formal "number-split" "a number, or its delimiter, runs on to the next line",
    NumberKind Formal "number-kind" "an integer is written where a real belongs, or a real where an integer belongs",
    Unreadable Doubtful "unreadable" "a parameter is neither a number nor a string; it is kept as it is",
    EmptyHollerith Formal "empty-hollerith" "an empty string is written as 0H, not as an empty field",
    HollerithSplit Formal "hollerith-split" "a string's count is split over two lines",
    HollerithCount Doubtful "hollerith-count" "a string's count is not its length in bytes",
    NonAscii Awkward "non-ascii" "the text is not ASCII",
    ControlCharacter Awkward "control-character" "the text holds a control character",
    NoRecordDelimiter Doubtful "no-record-delimiter" "the record does not end with the record delimiter",
    GlobalMissing Formal "global-missing" "a required Global parameter is empty",
    GlobalKind Doubtful "global-kind" "a Global parameter is of the wrong kind",
    GlobalExtra Doubtful "global-extra" "the Global section holds more than its 26 parameters",
    Date Formal "date" "the date is not in the form YYYYMMDD.HHNNSS",
    TwoDigitYear Formal "two-digit-year" "the year has only two digits, and is read as one from 2000 to 2079",
    UnitConflict Doubtful "unit-conflict" "the unit flag and the unit name disagree; the flag is used",
    UnitFlag Doubtful "unit-flag" "the unit flag names no unit; the unit name is used, or else inches",
    UnitUnknown Doubtful "unit-unknown" "the unit name is not a known one, so lengths cannot be converted",
    DirectoryAlignment Awkward "directory-alignment" "a directory field is not right-justified",
    DirectoryJunk Doubtful "directory-junk" "a directory field that does not affect geometry is not a number, and was ignored",
    StatusBlanks Formal "status-blanks" "blanks in the status number are read as zeros",
    LineCount Formal "line-count" "the directory entry has the wrong count of parameter lines",
    BackPointer Awkward "back-pointer" "a parameter line does not point back to its entity",
    StrayLine Doubtful "stray-line" "a parameter line that belongs to no entity was ignored",
    ExtraValues Formal "extra-values" "values after the entity's last parameter are kept but not read",
    DanglingPointer Doubtful "dangling-pointer" "a pointer leads to no entity",
    CarriageReturn Awkward "carriage-return" "a carriage return inside a line is read as a blank",
}

impl fmt::Display for WarningKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A rule that a file broke, with the first place where it did so and the number of times.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pub(super) kind: WarningKind,
    pub(super) place: Place,
    pub(super) count: usize,
    pub(super) is_doubtful: bool,
}

impl Warning {
    /// The rule.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// What is wrong, without the place. The wording may change.
    pub fn message(&self) -> &str {
        self.kind.message()
    }

    /// Whether what was read may differ from what the sender meant, as where the unit's flag and
    /// name disagree. If not, the file means the same as a clean one.
    pub fn is_doubtful(&self) -> bool {
        self.is_doubtful
    }

    /// The first line that broke the rule, from 1. If any case is doubtful, it is the first of
    /// those.
    pub fn line(&self) -> Option<usize> {
        self.place.line
    }

    /// The entity on that line.
    pub fn entity(&self) -> Option<EntityId> {
        self.place.entity
    }

    /// The parameter on that line, from 1.
    pub fn parameter(&self) -> Option<usize> {
        self.place.parameter
    }

    /// How many lines or records broke the rule.
    pub fn count(&self) -> usize {
        self.count
    }

    pub(crate) fn place(&self) -> &Place {
        &self.place
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.place, self.kind.message())?;
        if self.count > 1 {
            write!(f, " (and {} more like it)", self.count - 1)?;
        }
        Ok(())
    }
}
