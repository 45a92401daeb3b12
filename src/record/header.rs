//! The header of a file, and its getters and builder methods.

use super::status::codes;
use super::{Date, Delimiters, GLOBALS, Global, Param, Text, Unit, Value, millimeters_of};

/// The resolution of a new header, in millimeters. The value is a judgment: it must be far below
/// any feature of a real part, and far above the rounding error of its coordinates.
pub(crate) const DEFAULT_RESOLUTION_MM: f64 = 1e-6;

codes! {
    /// The edition of the standard that a file says it follows.
    Version(i64) {
        /// IGES 1.0.
        V1_0 = 1,
        /// ANSI Y14.26M-1981.
        Ansi1981 = 2,
        /// IGES 2.0.
        V2_0 = 3,
        /// IGES 3.0.
        V3_0 = 4,
        /// ASME/ANSI Y14.26M-1987.
        Ansi1987 = 5,
        /// IGES 4.0.
        V4_0 = 6,
        /// ASME Y14.26M-1989.
        Asme1989 = 7,
        /// IGES 5.0.
        V5_0 = 8,
        /// IGES 5.1.
        V5_1 = 9,
        /// IGES 5.2.
        V5_2 = 10,
        /// IGES 5.3.
        V5_3 = 11,
    }
}

codes! {
    /// The drafting standard that a file's annotation follows.
    DraftingStandard(i64) {
        /// None is named.
        Unspecified = 0,
        /// ISO.
        Iso = 1,
        /// AFNOR, of France.
        Afnor = 2,
        /// ANSI, of the United States.
        Ansi = 3,
        /// BSI, of Britain.
        Bsi = 4,
        /// CSA, of Canada.
        Csa = 5,
        /// DIN, of Germany.
        Din = 6,
        /// JIS, of Japan.
        Jis = 7,
    }
}

/// The Start and Global sections: what the file holds, its unit, and who wrote it when.
///
/// A header that was read keeps its empty fields empty; the getters apply the defaults.
///
/// ```
/// use iges::{Date, Header, Unit};
///
/// let header = Header::new("bracket", Unit::Inch)
///     .with_resolution(1e-5)
///     .with_date(Date::new(2024, 1, 2, 3, 4, 5)?);
/// assert_eq!(header.file_name(), "bracket.igs");
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Header {
    /// The lines of the Start section, without trailing blanks or trailing blank lines.
    pub(crate) start: Vec<Text>,
    pub(crate) delimiters: Delimiters,
    /// The values as they were read or set, indexed by `Global`. One may be of the wrong kind.
    pub(crate) globals: Box<[Param; GLOBALS.len()]>,
}

/// Declares a getter and a builder method for each of some strings.
macro_rules! text_globals {
    ($($getter:ident $builder:ident $global:ident $description:literal,)*) => {$(
        #[doc = concat!("The ", $description, ".")]
        pub fn $getter(&self) -> &str {
            self.text(Global::$global)
        }

        #[doc = concat!("Sets the ", $description, ".")]
        #[must_use]
        pub fn $builder(self, $getter: impl Into<String>) -> Self {
            self.with_text(Global::$global, $getter.into())
        }
    )*};
}

/// Declares a getter and a builder method for each of some numbers. The getter returns `$default`
/// if the parameter is empty or of the wrong kind.
macro_rules! number_globals {
    ($type:ident $variant:ident $read:ident: $($getter:ident $builder:ident $global:ident $default:literal $description:literal,)*) => {$(
        #[doc = concat!("The ", $description, ".")]
        pub fn $getter(&self) -> $type {
            self.given(Global::$global).and_then(Value::$read).unwrap_or($default)
        }

        #[doc = concat!("Sets the ", $description, ".")]
        #[must_use]
        pub fn $builder(self, $getter: $type) -> Self {
            self.with(Global::$global, Param::$variant($getter))
        }
    )*};
}

impl Header {
    /// A complete header for the product `product`, with lengths in `unit`.
    ///
    /// It has no date, so the writer stamps `SOURCE_DATE_EPOCH` or else the current time. The
    /// resolution is a millionth of a millimeter.
    pub fn new(product: impl Into<String>, unit: Unit) -> Self {
        let product = product.into();
        let millimeter = 1.0 / unit.millimeters().unwrap_or(1.0);
        Self::blank()
            .with_file_name(format!("{product}.igs"))
            .with_receiver_product(product.clone())
            .with_product(product)
            .with_system("iges for Rust")
            .with_writer_version(env!("CARGO_PKG_VERSION"))
            .with(Global::IntegerBits, Param::Integer(32))
            .with(Global::SingleMaxExponent, Param::Integer(f32::MAX_10_EXP.into()))
            .with(Global::SingleDigits, Param::Integer(f32::DIGITS.into()))
            .with(Global::DoubleMaxExponent, Param::Integer(f64::MAX_10_EXP.into()))
            .with(Global::DoubleDigits, Param::Integer(f64::DIGITS.into()))
            .with_scale(1.0)
            .with_unit(unit)
            .with_line_weights(1)
            .with_max_line_width(millimeter)
            .with_resolution(DEFAULT_RESOLUTION_MM * millimeter)
            .with_max_coordinate(0.0)
            .with(Global::Version, Param::Integer(Version::V5_3.code()))
            .with_drafting_standard(DraftingStandard::Unspecified)
    }

    text_globals! {
        product with_product Product "sender's name for the product (Global 3)",
        file_name with_file_name FileName "file's name, which external references match (Global 4)",
        system with_system System "system that made the model (Global 5)",
        writer_version with_writer_version WriterVersion "version of the program that wrote the file (Global 6)",
        receiver_product with_receiver_product ReceiverProduct "receiver's name for the product, if it has one (Global 12)",
        author with_author Author "author (Global 21)",
        organization with_organization Organization "author's organization (Global 22)",
        protocol with_protocol Protocol "application protocol or subset (Global 26)",
    }

    number_globals! { f64 Real as_real:
        scale with_scale Scale 1.0 "ratio of model size to real size (Global 13)",
        max_line_width with_max_line_width MaxLineWidth 0.0 "width of the thickest line (Global 17)",
        resolution with_resolution Resolution 0.0 "distance below which two points are one (Global 19)",
        max_coordinate with_max_coordinate MaxCoordinate 0.0 "bound on every coordinate, or 0 if it is unknown (Global 20)",
    }

    number_globals! { i64 Integer as_integer:
        line_weights with_line_weights LineWeights 1 "number of line weight steps (Global 16)",
    }

    /// The unit of every length. The unit flag (Global 14) decides. If that is missing, unknown or
    /// 3, the unit name (Global 15) does. A file that gives neither is in inches.
    pub fn unit(&self) -> Unit {
        let name = self.text(Global::UnitName);
        let flag = self.given(Global::UnitFlag).and_then(Value::as_integer);
        match flag.and_then(Unit::from_flag) {
            None if name.trim().is_empty() => Unit::Inch,
            None | Some(Unit::Other) => Unit::from_name(name).unwrap_or(Unit::Other),
            Some(unit) => unit,
        }
    }

    /// The name of [`Header::unit`], which for [`Unit::Other`] is Global 15.
    pub fn unit_name(&self) -> &str {
        match self.unit() {
            Unit::Other => self.text(Global::UnitName),
            unit => unit.name(),
        }
    }

    /// The length of the unit in millimeters. Beyond those of [`Unit`], it knows the names that
    /// IEEE 260 gives to units of length, such as `YD` and `NM`.
    pub fn unit_millimeters(&self) -> Option<f64> {
        self.unit().millimeters().or_else(|| millimeters_of(self.unit_name()))
    }

    /// Declares the unit. No length is scaled.
    #[must_use]
    pub fn with_unit(self, unit: Unit) -> Self {
        self.with(Global::UnitFlag, Param::Integer(unit.flag()))
            .with_text(Global::UnitName, unit.name().to_owned())
    }

    /// Declares a unit that has no flag of its own, such as `NM`.
    #[must_use]
    pub fn with_unit_name(self, name: impl Into<String>) -> Self {
        self.with_unit(Unit::Other).with_text(Global::UnitName, name.into())
    }

    /// When the file was written (Global 18), if that is given and well formed.
    pub fn date(&self) -> Option<Date> {
        Date::parse(self.text(Global::Date))
    }

    /// Sets the date of writing, which makes the output reproducible.
    #[must_use]
    pub fn with_date(self, date: Date) -> Self {
        self.with_text(Global::Date, date.to_iges())
    }

    /// When the model was last changed (Global 25), if that is given and well formed.
    pub fn model_date(&self) -> Option<Date> {
        Date::parse(self.text(Global::ModelDate))
    }

    /// Sets when the model was last changed.
    #[must_use]
    pub fn with_model_date(self, date: Date) -> Self {
        self.with_text(Global::ModelDate, date.to_iges())
    }

    /// The edition of the standard (Global 23). A file that names none follows IGES 2.0.
    pub fn version(&self) -> Version {
        let code = self.given(Global::Version).and_then(Value::as_integer).filter(|&code| code > 0);
        code.map_or(Version::V2_0, Version::from_code)
    }

    /// The drafting standard (Global 24).
    pub fn drafting_standard(&self) -> DraftingStandard {
        let code = self.given(Global::DraftingStandard).and_then(Value::as_integer);
        code.map_or(DraftingStandard::Unspecified, DraftingStandard::from_code)
    }

    /// Sets the drafting standard.
    #[must_use]
    pub fn with_drafting_standard(self, standard: DraftingStandard) -> Self {
        self.with(Global::DraftingStandard, Param::Integer(standard.code()))
    }

    /// The free text of the Start section, with a line feed between its lines.
    pub fn description(&self) -> String {
        self.start.iter().map(Text::as_str).collect::<Vec<_>>().join("\n")
    }

    /// Sets the free text of the Start section. The writer breaks a line that is over 72 bytes.
    #[must_use]
    pub fn with_description(mut self, description: &str) -> Self {
        self.start =
            description.trim_end().lines().map(|line| line.trim_end_matches(' ').into()).collect();
        self
    }

    /// The model scale, or 1 if it is not positive.
    pub(crate) fn effective_scale(&self) -> f64 {
        let scale = self.scale();
        if scale > 0.0 { scale } else { 1.0 }
    }

    /// A header in which every parameter is empty.
    pub(crate) fn blank() -> Self {
        Self { start: Vec::new(), delimiters: Delimiters::STANDARD, globals: Box::default() }
    }

    /// The value of a parameter, or `None` if it is empty.
    pub(crate) fn given(&self, global: Global) -> Option<Value<'_>> {
        match &self.globals[global as usize] {
            Param::Empty => None,
            param => Some(param.into()),
        }
    }

    /// The text of a parameter, which is empty if the parameter is not a string.
    pub(crate) fn text(&self, global: Global) -> &str {
        match &self.globals[global as usize] {
            Param::Text(text) => text.as_str(),
            _ => "",
        }
    }

    /// Sets a parameter, without checking its kind.
    pub(crate) fn with(mut self, global: Global, value: Param) -> Self {
        self.globals[global as usize] = value;
        self
    }

    fn with_text(self, global: Global, text: String) -> Self {
        self.with(global, if text.is_empty() { Param::Empty } else { Param::Text(text.into()) })
    }
}

/// The header that is written if you give none: the product `model`, in millimeters.
impl Default for Header {
    fn default() -> Self {
        Self::new("model", Unit::Millimeter)
    }
}
