use std::fmt;

use super::{EntityId, Error, ErrorKind, Place, Result};

/// How much a broken rule matters, unless the case at hand shows that it matters more.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Weight {
    /// Many real files break it, and receivers pass over that.
    Formal,
    /// What the file means is certain, but another reader may stumble on it.
    Awkward,
    /// Something was guessed or passed over, so what was read may not be what the sender meant.
    Doubtful,
}

macro_rules! warning_kinds {
    ($($kind:ident $weight:ident $name:literal $message:literal,)*) => {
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

            pub(crate) fn weight(self) -> Weight {
                match self { $(Self::$kind => Weight::$weight,)* }
            }
        }
    };
}

warning_kinds! {
    ByteOrderMark Awkward "byte-order-mark" "the file starts with a byte-order mark",
    Utf16 Awkward "utf-16" "the file was saved as UTF-16",
    LeadingText Awkward "leading-text" "text above the Start section was passed over",
    TrailingText Formal "trailing-text" "text below the Terminate line was passed over",
    BlankLine Awkward "blank-line" "a blank line was passed over",
    LineLength Awkward "line-length" "the line is not 80 columns long",
    SequenceNumber Awkward "sequence-number" "the sequence number is missing or out of step",
    NoStart Awkward "no-start" "the file has no Start section",
    NoTerminate Awkward "no-terminate" "the data is complete, but the Terminate line is missing",
    TerminateCounts Formal "terminate-counts" "the Terminate line's counts are wrong",
    Column65 Awkward "column-65" "the data runs into column 65",
    LowerCase Formal "lower-case" "an exponent or Hollerith letter is in lower case",
    NumberBlanks Awkward "number-blanks" "blanks stand inside or after a number",
    NumberSplit Formal "number-split" "a number, or its delimiter, runs on to the next line",
    NumberKind Formal "number-kind" "an integer stands for a real, or a real for an integer",
    Unreadable Doubtful "unreadable" "a parameter is neither a number nor a string; it is kept as it is",
    EmptyHollerith Formal "empty-hollerith" "0H stands for an empty string",
    HollerithSplit Formal "hollerith-split" "a string's count is split over two lines",
    HollerithCount Doubtful "hollerith-count" "a string's count is not its length in bytes",
    NonAscii Awkward "non-ascii" "the text is not ASCII",
    ControlCharacter Awkward "control-character" "the text holds a control character",
    NoRecordDelimiter Doubtful "no-record-delimiter" "the record does not end with the record delimiter",
    GlobalMissing Formal "global-missing" "a required Global parameter is empty",
    GlobalKind Doubtful "global-kind" "a Global parameter is of the wrong kind",
    GlobalExtra Doubtful "global-extra" "the Global section holds more than its 26 parameters",
    Date Formal "date" "the date is not in the form YYYYMMDD.HHNNSS",
    TwoDigitYear Formal "two-digit-year" "a two-digit year from before IGES existed is read as 20YY",
    UnitConflict Doubtful "unit-conflict" "the unit flag and the unit name disagree; the flag is used",
    UnitFlag Doubtful "unit-flag" "the unit flag names no unit; the unit name is used, or else inches",
    UnitUnknown Doubtful "unit-unknown" "the unit name is not a known one, so lengths cannot be converted",
    DirectoryAlignment Awkward "directory-alignment" "a directory field is not right-justified",
    DirectoryJunk Doubtful "directory-junk" "text in a directory field that has no bearing on geometry was passed over",
    StatusBlanks Formal "status-blanks" "blanks in the status number are read as zeros",
    LineCount Formal "line-count" "the directory entry has the wrong count of parameter lines",
    BackPointer Awkward "back-pointer" "a parameter line does not point back to its entity",
    StrayLine Doubtful "stray-line" "a parameter line that belongs to no entity was passed over",
    ExtraValues Formal "extra-values" "values after the entity's last parameter are kept but not read",
    DanglingPointer Doubtful "dangling-pointer" "a pointer leads to no entity",
    CarriageReturn Awkward "carriage-return" "a carriage return inside a line is read as a blank",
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
    is_doubtful: bool,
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

    /// The first line that broke it, from 1. If only some cases are doubtful, it is the first of those.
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
        self.add(Warning { kind, place, count: 1, is_doubtful: kind.weight() == Weight::Doubtful });
    }

    /// Marks a case that has been counted already as doubtful, although most of its kind are not.
    pub fn doubt(&mut self, kind: WarningKind, place: Place) {
        self.add(Warning { kind, place, count: 0, is_doubtful: true });
    }

    /// Keeps the warnings in line order, each at its first line, however the work was shared out.
    fn add(&mut self, mut warning: Warning) {
        if let Some(at) = self.warnings.iter().position(|old| old.kind == warning.kind) {
            let old = &mut self.warnings[at];
            old.count += warning.count;
            let rank = |it: &Warning| (!it.is_doubtful, it.place.line);
            if rank(old) <= rank(&warning) {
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
