//! Dates in the Gregorian calendar, and their spelling in a file.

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

/// A two-digit year below this is read as 20YY, and any other as 19YY. The standard says that all
/// are 19YY, but IGES 1.0 came out in 1980, so no file can be older.
const CENTURY_PIVOT: u16 = 80;

/// A file has four digits for the year.
const MAX_YEAR: u16 = 9999;

const UNIX_EPOCH_YEAR: u16 = 1970;
const SECONDS_PER_MINUTE: u64 = 60;
const SECONDS_PER_HOUR: u64 = 60 * SECONDS_PER_MINUTE;
const SECONDS_PER_DAY: u64 = 24 * SECONDS_PER_HOUR;

/// The Gregorian rule, applied to all years, even those before it was adopted.
fn is_leap_year(year: u16) -> bool {
    year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400))
}

fn days_in_month(year: u16, month: u8) -> u8 {
    match month {
        2 if is_leap_year(year) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// The year, month and day that are `days` after 1 January 1970.
///
/// This subtracts one month at a time. A closed form such as Hinnant's `civil_from_days` would be
/// quicker, but harder to check, and a file needs only one date. The loop stops in January of the
/// year 10000, which no `Date` can hold, so it takes fewer than 100,000 steps for any input.
fn civil_date(mut days: u64) -> (u16, u8, u8) {
    let mut year = UNIX_EPOCH_YEAR;
    let mut month = 1;
    while year <= MAX_YEAR && days >= u64::from(days_in_month(year, month)) {
        days -= u64::from(days_in_month(year, month));
        if month == 12 {
            year += 1;
            month = 1;
        } else {
            month += 1;
        }
    }

    // More than a month is left only if the loop stopped early.
    let day = days.min(30) as u8 + 1;
    (year, month, day)
}

/// Expands `YY` or `YYYY` to a year.
fn parse_year(digits: &str) -> Option<u16> {
    let number = digits.parse().ok()?;
    match digits.len() {
        2 if number < CENTURY_PIVOT => Some(2000 + number),
        2 => Some(1900 + number),
        4 => Some(number),
        _ => None,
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
        if year <= MAX_YEAR && day_exists && hour < 24 && minute < 60 && second < 60 {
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
        // Unix time has no leap seconds, so every day is equally long.
        let (year, month, day) = civil_date(seconds / SECONDS_PER_DAY);
        let hour = seconds % SECONDS_PER_DAY / SECONDS_PER_HOUR;
        let minute = seconds % SECONDS_PER_HOUR / SECONDS_PER_MINUTE;
        let second = seconds % SECONDS_PER_MINUTE;
        Self::new(year, month, day, hour as u8, minute as u8, second as u8)
    }

    /// The year, month and day.
    pub fn ymd(self) -> (u16, u8, u8) {
        (self.year, self.month, self.day)
    }

    /// The hour, minute and second.
    pub fn hms(self) -> (u8, u8, u8) {
        (self.hour, self.minute, self.second)
    }

    /// The date to write in a header that has none. It is the present, unless the environment sets
    /// `SOURCE_DATE_EPOCH`, as reproducible builds do.
    pub(crate) fn of_writing() -> Result<Self> {
        if let Some(value) = std::env::var_os("SOURCE_DATE_EPOCH")
            && !value.is_empty()
        {
            let Some(seconds) = value.to_str().and_then(|text| text.parse().ok()) else {
                return Err(Error::invalid(format!(
                    "SOURCE_DATE_EPOCH is {value:?}; set it to whole seconds since 1970"
                )));
            };
            return Self::from_unix_seconds(seconds);
        }

        let since_epoch = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
        Self::from_unix_seconds(since_epoch.as_secs())
    }

    /// Reads `YYYYMMDD.HHNNSS` or `YYMMDD.HHNNSS`. `None` for any other form, or an impossible
    /// date.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (date, time) = text.trim().split_once('.')?;
        let is_all_digits = date.bytes().chain(time.bytes()).all(|byte| byte.is_ascii_digit());
        if !is_all_digits || time.len() != "HHNNSS".len() {
            return None;
        }

        let (year, month_and_day) = date.split_at(date.len().checked_sub("MMDD".len())?);
        let year = parse_year(year)?;
        let month = month_and_day[..2].parse().ok()?;
        let day = month_and_day[2..].parse().ok()?;
        let hour = time[..2].parse().ok()?;
        let minute = time[2..4].parse().ok()?;
        let second = time[4..].parse().ok()?;
        Self::new(year, month, day, hour, minute, second).ok()
    }

    /// The date as `YYYYMMDD.HHNNSS`.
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unix_times_give_their_known_dates() {
        let cases = [
            (0, "1970-01-01 00:00:00"),
            (946_684_799, "1999-12-31 23:59:59"),
            // 2000 is a leap year, and 2100 is not.
            (951_782_400, "2000-02-29 00:00:00"),
            (4_107_542_399, "2100-02-28 23:59:59"),
            (4_107_542_400, "2100-03-01 00:00:00"),
            (1_709_210_096, "2024-02-29 12:34:56"),
            (2_147_483_647, "2038-01-19 03:14:07"),
            (253_402_300_799, "9999-12-31 23:59:59"),
        ];
        for (seconds, expected) in cases {
            assert_eq!(Date::from_unix_seconds(seconds).unwrap().to_string(), expected);
        }
    }

    #[test]
    fn a_time_after_the_year_9999_is_refused() {
        assert!(Date::from_unix_seconds(253_402_300_800).is_err());
        assert!(Date::from_unix_seconds(u64::MAX).is_err());
    }

    #[test]
    fn a_two_digit_year_is_from_1980_to_2079() {
        for (year, expected) in
            [("80", 1980), ("99", 1999), ("00", 2000), ("79", 2079), ("1979", 1979)]
        {
            let date = Date::parse(&format!("{year}0102.030405")).unwrap();
            assert_eq!(date.to_iges(), format!("{expected}0102.030405"));
        }
    }

    #[test]
    fn malformed_and_impossible_dates_are_refused() {
        let malformed =
            ["", ".030405", "0102.030405", "1240102.030405", "240102.0304", "24+102.030405"];
        let impossible = ["230229.000000", "240431.000000", "241301.000000", "240102.240000"];
        for text in malformed.into_iter().chain(impossible) {
            assert_eq!(Date::parse(text), None, "{text}");
        }
    }
}
