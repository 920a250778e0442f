//! A moment in UTC, and the ways in which it is written.

use crate::typing::odd_character;
use crate::{Error, Result, refuse};
use serde::{Deserialize, Serialize};
use std::time::{SystemTime, UNIX_EPOCH};
use toml::value::{Datetime, Offset};

const MINUTE: i64 = 60;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;
/// The years in which the terms that the series leaves out stay under a few hundredths of a degree.
const FIRST_YEAR: i64 = 1900;
const LAST_YEAR: i64 = 2099;
/// Noon on 1 January 2000, from which the series counts.
const J2000: i64 = days_before(2000, 1) * DAY + 12 * HOUR;
const UNIX_START: i64 = days_before(1970, 1) * DAY;
/// The days before each month of a common year.
const MONTH_STARTS: [i64; 12] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];

/// A moment from 1900 to 2099, to the second.
///
/// It parses from `1969-07-20T20:17:40Z`. A space may stand for the `T`, and the seconds or the
/// whole time may be left out. The time is UTC unless it ends in an offset, such as `-05:00`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Date {
    /// Since the start of the calendar's year 1, without leap seconds.
    seconds: i64,
}

/// The leap years from year 1 to `year`.
const fn leap_years_through(year: i64) -> i64 {
    year / 4 - year / 100 + year / 400
}

/// The days from the start of year 1 to the start of a month, which counts from 1.
const fn days_before(year: i64, month: usize) -> i64 {
    let last_february = if month > 2 { year } else { year - 1 };
    365 * (year - 1) + leap_years_through(last_february) + MONTH_STARTS[month - 1]
}

impl Date {
    /// The earliest date.
    pub const FIRST: Self = Self {
        seconds: days_before(FIRST_YEAR, 1) * DAY,
    };
    /// The latest date.
    pub const LAST: Self = Self {
        seconds: days_before(LAST_YEAR + 1, 1) * DAY - 1,
    };

    /// The present, by the system's clock.
    pub fn now() -> Self {
        let elapsed = SystemTime::now().duration_since(UNIX_EPOCH);
        let start = Self {
            seconds: UNIX_START,
        };
        start.plus_seconds(elapsed.unwrap_or_default().as_secs() as i64)
    }

    /// A later date, or an earlier one if `seconds` is negative. It stops at [`Self::FIRST`] and
    /// [`Self::LAST`].
    pub fn plus_seconds(self, seconds: i64) -> Self {
        let seconds = self.seconds.saturating_add(seconds);
        Self { seconds }.clamp(Self::FIRST, Self::LAST)
    }

    pub(super) fn days_from_j2000(self) -> f64 {
        (self.seconds - J2000) as f64 / DAY as f64
    }

    /// There is none for a time with no date.
    fn from_written(written: Datetime) -> Option<Self> {
        let date = written.date?;
        let days = days_before(date.year.into(), date.month.into()) + i64::from(date.day) - 1;
        let time_of_day = written.time.map_or(0, |time| {
            let second = i64::from(time.second.unwrap_or(0));
            i64::from(time.hour) * HOUR + i64::from(time.minute) * MINUTE + second
        });
        let ahead_of_utc = match written.offset {
            Some(Offset::Custom { minutes }) => i64::from(minutes) * MINUTE,
            _ => 0,
        };
        let seconds = days * DAY + time_of_day - ahead_of_utc;
        Some(Self { seconds })
    }
}

/// `text` without a closing `UTC`, as tables of landings print it, and with its zone joined on.
fn tidied(text: &str) -> String {
    let text = text.to_uppercase();
    let words: Vec<_> = text.split_whitespace().collect();
    match words[..] {
        [whole, "UTC"] => whole.into(),
        [day, time, "UTC"] => format!("{day}T{time}Z"),
        [day, time, zone] if zone.starts_with(['+', '-', 'Z']) => format!("{day}T{time}{zone}"),
        _ => words.join(" "),
    }
}

impl std::str::FromStr for Date {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let written = tidied(text).parse().ok();
        let Some(date) = written.and_then(Self::from_written) else {
            let cause = odd_character(text).map_or(String::new(), |cause| format!("{cause}; "));
            refuse!(
                "`{text}` is not a date; {cause}write a day of the calendar as YYYY-MM-DD, and then any time in UTC, such as 1969-07-20 or 1969-07-20T20:17:40Z"
            );
        };
        if !(Self::FIRST..=Self::LAST).contains(&date) {
            refuse!(
                "`{text}` is outside the years for which the Sun and the Earth are known; use a date from {FIRST_YEAR} to {LAST_YEAR}"
            );
        }
        Ok(date)
    }
}

impl std::fmt::Display for Date {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let days = self.seconds / DAY;
        let has_begun = |year, month| days_before(year, month) <= days;
        let year = (FIRST_YEAR..=LAST_YEAR).rfind(|&year| has_begun(year, 1));
        let year = year.unwrap_or(FIRST_YEAR);
        let month = (1..=12).rfind(|&month| has_begun(year, month)).unwrap_or(1);
        let day = days - days_before(year, month) + 1;
        let hour = self.seconds % DAY / HOUR;
        let minute = self.seconds % HOUR / MINUTE;
        let second = self.seconds % MINUTE;
        write!(
            f,
            "{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}Z"
        )
    }
}

impl std::fmt::Debug for Date {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}

impl TryFrom<String> for Date {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl From<Date> for String {
    fn from(date: Date) -> Self {
        date.to_string()
    }
}
