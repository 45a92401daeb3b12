use std::fmt;
use std::time::{SystemTime, UNIX_EPOCH};

use crate::error::{Error, Result};

/// A date and time of day, to the second. IGES has no time zones.
///
/// It prints as `2024-01-02 03:04:05`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date {
    year: u16,
    month: u8,
    day: u8,
    hour: u8,
    minute: u8,
    second: u8,
}

/// IGES 1.0 came out in 1980, so an earlier two-digit year cannot mean 19YY.
const FIRST_YEAR: u16 = 80;
const LAST_YEAR: u16 = 9999;

fn days_in_month(year: u16, month: u8) -> u8 {
    let leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    match month {
        2 => 28 + u8::from(leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

impl Date {
    /// The date with these parts.
    ///
    /// # Errors
    /// If there is no such day or time, or the year has more than four digits.
    pub fn new(year: u16, month: u8, day: u8, hour: u8, minute: u8, second: u8) -> Result<Self> {
        let date = Self { year, month, day, hour, minute, second };
        let day_exists =
            (1..=12).contains(&month) && (1..=days_in_month(year, month)).contains(&day);
        if year <= LAST_YEAR && day_exists && hour < 24 && minute < 60 && second < 60 {
            Ok(date)
        } else {
            Err(Error::invalid(format!("{date} is not a date that IGES can hold")))
        }
    }

    /// The date in UTC, this many seconds after the start of 1970.
    ///
    /// # Errors
    /// If that is after the year 9999.
    pub fn from_unix_seconds(seconds: u64) -> Result<Self> {
        let (mut days, time) = (seconds / 86_400, seconds % 86_400);
        let (mut year, mut month) = (1970, 1);
        while year <= LAST_YEAR && days >= u64::from(days_in_month(year, month)) {
            days -= u64::from(days_in_month(year, month));
            (year, month) = if month == 12 { (year + 1, 1) } else { (year, month + 1) };
        }
        Self::new(
            year,
            month,
            days.min(30) as u8 + 1,
            (time / 3600) as u8,
            (time / 60 % 60) as u8,
            (time % 60) as u8,
        )
    }

    /// The year, month and day.
    pub fn ymd(self) -> (u16, u8, u8) {
        (self.year, self.month, self.day)
    }

    /// The hour, minute and second.
    pub fn hms(self) -> (u8, u8, u8) {
        (self.hour, self.minute, self.second)
    }

    /// The date for a header that has none: `SOURCE_DATE_EPOCH`, or else the present.
    pub(crate) fn of_writing() -> Result<Self> {
        let seconds = match std::env::var_os("SOURCE_DATE_EPOCH").filter(|value| !value.is_empty())
        {
            Some(value) => value.to_str().and_then(|text| text.parse().ok()).ok_or_else(|| {
                Error::invalid(format!(
                    "SOURCE_DATE_EPOCH is {value:?}; set it to whole seconds since 1970"
                ))
            })?,
            None => SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_secs()),
        };
        Self::from_unix_seconds(seconds)
    }

    /// Reads `YYYYMMDD.HHNNSS` or `YYMMDD.HHNNSS`.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (day, time) = text.trim().split_once('.')?;
        if time.len() != 6 || !day.bytes().chain(time.bytes()).all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let (year, day) = day.split_at(day.len().checked_sub(4)?);
        let year = match (year.len(), year.parse().ok()?) {
            (2, year) if year < FIRST_YEAR => 2000 + year,
            (2, year) => 1900 + year,
            (4, year) => year,
            _ => return None,
        };
        let pair = |digits: &str, at: usize| digits[at..at + 2].parse().ok();
        Self::new(
            year,
            pair(day, 0)?,
            pair(day, 2)?,
            pair(time, 0)?,
            pair(time, 2)?,
            pair(time, 4)?,
        )
        .ok()
    }

    pub(crate) fn to_iges(self) -> String {
        let Self { year, month, day, hour, minute, second } = self;
        format!("{year:04}{month:02}{day:02}.{hour:02}{minute:02}{second:02}")
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { year, month, day, hour, minute, second } = self;
        write!(f, "{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
    }
}
