//! A workbook's values as text.

use calamine::{Data, ExcelDateTime};
use chrono::{NaiveDate, TimeDelta};

use crate::sheet::grid::Origin;

pub(super) fn text_of(value: Data) -> (String, Origin) {
    let text = match value {
        Data::Int(value) => return (value.to_string(), Origin::Number),
        Data::Float(value) => return (number_text(value), Origin::Number),
        Data::Error(error) => return (error.to_string(), Origin::Error),
        Data::String(text) | Data::DurationIso(text) => text,
        Data::DateTimeIso(text) => iso_text(&text),
        Data::Bool(value) => value.to_string(),
        Data::DateTime(date) => date_text(&date),
        Data::Empty => String::new(),
    };
    (text, Origin::Typed)
}

/// A formula's result can be off in its last bit, which the spreadsheet does not show.
pub(super) fn number_text(value: f64) -> String {
    if (value - value.round()).abs() < 1e-9 { value.round() } else { value }.to_string()
}

/// A workbook stores a date without a time as its midnight.
pub(super) fn iso_text(date: &str) -> String {
    date.replace('T', " ").trim_end_matches(" 00:00:00").into()
}

pub(super) fn clock_text(seconds: f64) -> String {
    let seconds = seconds.round() as i64;
    format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

fn date_text(date: &ExcelDateTime) -> String {
    const LAST_DAY: f64 = 2_958_465.0;
    let days = date.as_f64();
    if !(0.0..LAST_DAY).contains(&days) {
        return format!("{days} days");
    }
    if date.is_duration() || days < 1.0 {
        return clock_text(days * 86_400.0);
    }
    let (year, month, day, hour, minute, second, milli) = date.to_ymd_hms_milli();
    let seconds = (i64::from(hour) * 60 + i64::from(minute)) * 60
        + i64::from(second)
        + i64::from(milli >= 500);
    let midnight = NaiveDate::from_ymd_opt(year.into(), month.into(), day.into())
        .and_then(|day| day.and_hms_opt(0, 0, 0));
    midnight.map_or_else(
        || format!("{days} days"),
        |midnight| iso_text(&(midnight + TimeDelta::seconds(seconds)).to_string()),
    )
}
