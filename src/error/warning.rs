use std::fmt;

use super::{EntityId, Error, ErrorKind, Place, Result};

macro_rules! warning_kinds {
    ($($kind:ident $name:literal $message:literal,)*) => {
        /// A rule that a file broke without hiding its meaning. It prints as its name.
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
        }
    };
}

warning_kinds! {
    ByteOrderMark "byte-order-mark" "the file starts with a byte-order mark",
    Utf16 "utf-16" "the file was saved as UTF-16",
    LeadingText "leading-text" "text above the Start section was passed over",
    TrailingText "trailing-text" "text below the Terminate line was passed over",
    BlankLine "blank-line" "a blank line was passed over",
    LineLength "line-length" "the line is not 80 columns long",
    SequenceNumber "sequence-number" "the sequence number is missing or out of step",
    NoStart "no-start" "the file has no Start section",
    NoTerminate "no-terminate" "the data is complete, but the Terminate line is missing",
    TerminateCounts "terminate-counts" "the Terminate line's counts are wrong",
    Column65 "column-65" "the data runs into column 65",
    LowerCase "lower-case" "an exponent or Hollerith letter is in lower case",
    NumberBlanks "number-blanks" "blanks stand inside or after a number",
    NumberSplit "number-split" "a number, or its delimiter, runs on to the next line",
    NumberKind "number-kind" "an integer stands for a real, or a real for an integer",
    Unreadable "unreadable" "a parameter is neither a number nor a string; it is kept as it is",
    EmptyHollerith "empty-hollerith" "0H stands for an empty string",
    HollerithSplit "hollerith-split" "a string's count is split over two lines",
    HollerithCount "hollerith-count" "a string's count is not its length in bytes",
    NonAscii "non-ascii" "the text is not ASCII",
    ControlCharacter "control-character" "the text holds a control character",
    NoRecordDelimiter "no-record-delimiter" "the record does not end with the record delimiter",
    GlobalMissing "global-missing" "a required Global parameter is empty",
    GlobalKind "global-kind" "a Global parameter is of the wrong kind",
    GlobalExtra "global-extra" "the Global section holds more than its 26 parameters",
    Date "date" "the date is not in the form YYYYMMDD.HHNNSS",
    TwoDigitYear "two-digit-year" "a two-digit year from before IGES existed is read as 20YY",
    UnitConflict "unit-conflict" "the unit flag and the unit name disagree; the flag is used",
    UnitFlag "unit-flag" "the unit flag names no unit; the unit name is used, or else inches",
    UnitUnknown "unit-unknown" "the unit name is not a known one, so lengths cannot be converted",
    DirectoryAlignment "directory-alignment" "a directory field is not right-justified",
    DirectoryJunk "directory-junk" "text in a directory field that has no bearing on geometry was passed over",
    StatusBlanks "status-blanks" "blanks in the status number are read as zeros",
    LineCount "line-count" "the directory entry has the wrong count of parameter lines",
    BackPointer "back-pointer" "a parameter line does not point back to its entity",
    StrayLine "stray-line" "a parameter line that belongs to no entity was passed over",
    ExtraValues "extra-values" "values after the entity's last parameter are kept but not read",
    DanglingPointer "dangling-pointer" "a pointer leads to no entity",
}

impl fmt::Display for WarningKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A rule that a file broke, at its first place, with the number of times that it did so.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    place: Place,
    count: usize,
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

    /// The first line that broke it, from 1.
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

    /// How many lines or records broke it.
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
        if self.count > 1 { write!(f, " (and {} more like it)", self.count - 1) } else { Ok(()) }
    }
}

/// What one read has met so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Report {
    pub recover: bool,
    pub warnings: Vec<Warning>,
    pub losses: Vec<Error>,
}

impl Report {
    pub fn new(recover: bool) -> Self {
        Self { recover, ..Self::default() }
    }

    pub fn warn(&mut self, kind: WarningKind, place: Place) {
        self.add(Warning { kind, place, count: 1 });
    }

    /// Keeps the warnings in line order, each at its first line, however the work was shared out.
    fn add(&mut self, mut warning: Warning) {
        if let Some(at) = self.warnings.iter().position(|old| old.kind == warning.kind) {
            let old = &mut self.warnings[at];
            old.count += warning.count;
            if old.place.line <= warning.place.line {
                return;
            }
            warning.count = self.warnings.remove(at).count;
        }
        let order = |warning: &Warning| (warning.place.line, warning.kind as u8);
        let at = self.warnings.partition_point(|old| order(old) <= order(&warning));
        self.warnings.insert(at, warning);
    }

    pub fn absorb(&mut self, other: Self) {
        other.warnings.into_iter().for_each(|warning| self.add(warning));
        self.losses.extend(other.losses);
    }

    /// Lets a layer that knows the entities complete each place.
    pub fn title(&mut self, title: impl Fn(&mut Place)) {
        self.warnings
            .iter_mut()
            .map(|warning| &mut warning.place)
            .chain(self.losses.iter_mut().map(Error::place_mut))
            .for_each(title);
    }

    /// Fails the read, or notes the loss if the read is a recovery.
    pub fn damage(&mut self, error: Error) -> Result<()> {
        if self.recover {
            self.losses.push(error);
            return Ok(());
        }
        Err(error.reworded(|cause| {
            format!("{cause}; use `recover` to read the entities that are whole")
        }))
    }

    /// The first warning, as the error of a strict read.
    pub fn require_none(&self) -> Result<()> {
        self.warnings.first().map_or(Ok(()), |first| {
            let message = format!("{} (refused in strict mode)", first.kind.message());
            Err(Error::new(ErrorKind::Strict(first.kind), message).at(first.place.clone()))
        })
    }
}
