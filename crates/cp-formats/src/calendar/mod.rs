//! What a plan's times mean as dates.

mod date;
mod month;
mod shifts;

use chrono::{DateTime, NaiveDate, NaiveDateTime};

use crate::Error;
use crate::error::quoted;
pub(crate) use date::{DateOrder, clock_seconds, is_bare_date, order_shown_by, time_of_day};

pub(crate) const DATE_ORDERS: [(&str, DateOrder); 2] =
    [("day-first", DateOrder::DayFirst), ("month-first", DateOrder::MonthFirst)];

pub(crate) const DATE_ONLY: [(&str, DateOnly); 2] =
    [("start-of-day", DateOnly::StartOfDay), ("end-of-day", DateOnly::EndOfDay)];

/// What a due date or a deadline without a time means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DateOnly {
    StartOfDay,
    EndOfDay,
}

const UNITS: [(&[&str], i64); 5] = [
    (&["week", "weeks"], 7 * 86_400),
    (&["day", "days", "d"], 86_400),
    (&["hour", "hours", "h"], 3600),
    (&["minute", "minutes", "min"], 60),
    (&["second", "seconds", "s"], 1),
];

/// The date of time 0 and the length of one unit of time. Dates are read off the wall clock: there are
/// no time zones, and every day has 24 hours.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Calendar {
    start: i64,
    unit: i64,
    pub(crate) order: Option<DateOrder>,
    pub(crate) date_only: Option<DateOnly>,
}

/// What to do with a date that lies between two whole times.
#[derive(Clone, Copy)]
pub(crate) enum Rounding {
    Up,
    Down,
    Refuse,
}

impl Calendar {
    /// A calendar from a start such as `2027-03-01 06:00` and a unit such as `hours` or `15 minutes`.
    ///
    /// # Errors
    /// If either cannot be read.
    pub fn new(start: &str, unit: &str) -> Result<Self, Error> {
        Self::with_order(start, unit, None)
    }

    pub(crate) fn with_order(
        start: &str,
        unit: &str,
        order: Option<DateOrder>,
    ) -> Result<Self, Error> {
        let start = date::parse(start, order)
            .map_err(|cause| Error::at("start", cause))?
            .and_utc()
            .timestamp();
        let unit = seconds_in(unit).ok_or_else(|| {
            Error::at(
                "time_unit",
                format!(
                    "{} is not a unit like \"minutes\", \"15 minutes\", \"hours\" or \"days\"",
                    quoted(unit)
                ),
            )
        })?;
        Ok(Self { start, unit, order, date_only: None })
    }

    /// Makes a due date or a deadline without a time mean the end of that day, not its beginning.
    #[must_use]
    pub fn due_at_end_of_day(self) -> Self {
        self.with_date_only(Some(DateOnly::EndOfDay))
    }

    pub(crate) fn with_date_only(self, date_only: Option<DateOnly>) -> Self {
        Self { date_only, ..self }
    }

    pub(crate) fn or_order(self, order: DateOrder) -> Self {
        Self { order: self.order.or(Some(order)), ..self }
    }

    /// The seconds from 1970-01-01 00:00 to time 0.
    pub fn start_seconds(&self) -> i64 {
        self.start
    }

    /// The seconds in one unit of time.
    pub fn unit_seconds(&self) -> i64 {
        self.unit
    }

    /// One unit of time in words, such as `15 minutes`.
    pub(crate) fn unit_name(&self) -> String {
        let (words, seconds) =
            UNITS.iter().find(|unit| self.unit % unit.1 == 0).unwrap_or(&UNITS[4]);
        match self.unit / seconds {
            1 => words[1].into(),
            count => format!("{count} {}", words[1]),
        }
    }

    /// The date of `time`, as `2027-03-01 06:00`, with seconds if the calendar needs them. A time far
    /// beyond any date stays a number.
    pub fn date(&self, time: i64) -> String {
        let pattern = if self.start % 60 == 0 && self.unit % 60 == 0 {
            "%Y-%m-%d %H:%M"
        } else {
            "%Y-%m-%d %H:%M:%S"
        };
        let seconds =
            time.checked_mul(self.unit).and_then(|seconds| seconds.checked_add(self.start));
        let date = seconds.and_then(|seconds| DateTime::from_timestamp(seconds, 0));
        date.map_or_else(|| time.to_string(), |date| date.format(pattern).to_string())
    }

    /// A length of time in words, such as `1 h 30 min`.
    pub fn span(&self, length: i64) -> String {
        let seconds = length.saturating_mul(self.unit);
        let parts = [
            (seconds / 86_400, "d"),
            (seconds / 3600 % 24, "h"),
            (seconds / 60 % 60, "min"),
            (seconds % 60, "s"),
        ];
        let words: Vec<_> = parts
            .iter()
            .filter(|part| part.0 != 0)
            .map(|(count, unit)| format!("{count} {unit}"))
            .collect();
        if words.is_empty() { "0".into() } else { words.join(" ") }
    }

    /// The first whole time at or after a written date. It is negative before the start.
    #[doc(hidden)]
    pub fn moment(&self, text: &str) -> Result<i64, String> {
        self.time(text, Rounding::Up)
    }

    /// Whether a spreadsheet would store a day within about so many `years` of the start as `number`.
    pub(crate) fn is_day_number(&self, number: f64, years: u8) -> bool {
        const NUMBER_OF_1970: f64 = 25_569.0;
        let years = f64::from(years);
        (-100.0 * years..400.0 * years)
            .contains(&(number - NUMBER_OF_1970 - self.start as f64 / 86_400.0))
    }

    /// Whether `date` is within a year or so of the start.
    pub(crate) fn is_near(&self, date: NaiveDate) -> bool {
        (-100..400).contains(&(i64::from(date.to_epoch_days()) - self.start / 86_400))
    }

    /// The time of a written date. It is negative before the start.
    pub(crate) fn time(&self, text: &str, rounding: Rounding) -> Result<i64, String> {
        let date: NaiveDateTime = date::parse(text, self.order)?;
        let seconds = date.and_utc().timestamp() - self.start;
        let (time, is_whole) = (seconds.div_euclid(self.unit), seconds % self.unit == 0);
        match rounding {
            Rounding::Up if !is_whole => Ok(time + 1),
            Rounding::Refuse if !is_whole => {
                Err(format!("{} is not a whole number of time units after the start", quoted(text)))
            }
            _ => Ok(time),
        }
    }
}

/// The seconds in `hours` or `15 min`.
fn seconds_in(text: &str) -> Option<i64> {
    let text = text.trim().to_lowercase();
    let (count, word) = text.split_at(text.find(|c: char| !c.is_ascii_digit())?);
    let count =
        if count.is_empty() { 1 } else { count.parse::<u32>().ok().filter(|&count| count > 0)? };
    UNITS
        .iter()
        .find(|(words, _)| words.contains(&word.trim()))
        .map(|(_, seconds)| seconds * i64::from(count))
}
