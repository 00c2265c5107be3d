//! Dates as people write them.

use chrono::{NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Weekday};
use itertools::Itertools;

use super::month;
use crate::error::quoted;

/// How to read `03/04/2027`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// A date's three fields in their written order, and what follows them.
struct Written<'a> {
    fields: [&'a str; 3],
    has_dots: bool,
    rest: &'a str,
}

fn split(text: &str) -> Option<Written<'_>> {
    let is_separator = |c: char| c.is_whitespace() || "./-,".contains(c);
    let mut rest = text.trim();
    if let Some((_, date)) =
        rest.split_once(is_separator).filter(|(word, _)| word.parse::<Weekday>().is_ok())
    {
        rest = date;
    }
    let whole = rest;
    let mut fields = [""; 3];
    for field in &mut fields {
        rest = rest.trim_start_matches(is_separator);
        let is_number = rest.chars().next()?.is_ascii_digit();
        let end =
            rest.find(|c: char| if is_number { !c.is_ascii_digit() } else { !c.is_alphabetic() });
        (*field, rest) = rest.split_at(end.unwrap_or(rest.len()));
        if is_number {
            rest = ["st", "nd", "rd", "th"]
                .iter()
                .find_map(|suffix| rest.strip_prefix(suffix))
                .unwrap_or(rest);
        }
    }
    let has_dots = whole[..whole.len() - rest.len()].contains('.');
    Some(Written {
        fields,
        has_dots,
        rest: rest.trim_start_matches(|c: char| c.is_whitespace() || ".,T".contains(c)),
    })
}

/// The order that `text` proves, as `13/04/2027` does.
pub(crate) fn order_shown_by(text: &str) -> Option<DateOrder> {
    let Written { fields: [first, second, _], .. } = split(text)?;
    match (first.parse().ok()?, second.parse().ok()?) {
        (13..=31, 1..=12) => Some(DateOrder::DayFirst),
        (1..=12, 13..=31) => Some(DateOrder::MonthFirst),
        _ => None,
    }
}

/// Whether `text` is laid out as a date with no time after it.
pub(crate) fn is_bare_date(text: &str) -> bool {
    split(text).is_some_and(|written| written.rest.is_empty())
}

pub(super) fn parse(text: &str, order: Option<DateOrder>) -> Result<NaiveDateTime, String> {
    let not_a_date = || format!("{} is not a date like 2027-03-04 14:30", quoted(text));
    if !text.is_empty() && time_of_day(text).is_some() {
        return Err(format!(
            "{} is a time without a date; write it like 2027-03-04 14:30",
            quoted(text)
        ));
    }
    let Written { fields: [first, second, third], has_dots, rest } =
        split(text).ok_or_else(not_a_date)?;
    let is_word = |field: &str| field.starts_with(char::is_alphabetic);
    let (year, month, day) = if first.len() == 4 && !is_word(first) {
        (first, second, third)
    } else if is_word(first) {
        (third, first, second)
    } else if is_word(second) || first == second {
        (third, second, first)
    } else {
        // Dates with dots are day first wherever they are in use.
        match order.or(order_shown_by(text)).or(has_dots.then_some(DateOrder::DayFirst)) {
            Some(DateOrder::DayFirst) => (third, second, first),
            Some(DateOrder::MonthFirst) => (third, first, second),
            None if first.len().max(second.len()) > 2 => return Err(not_a_date()),
            None => {
                return Err(format!(
                    "{} is ambiguous: the day or the month may come first; write it as year-month-day, \
                     or set \"date_order\" in the plan to \"day-first\" or \"month-first\"",
                    quoted(text)
                ));
            }
        }
    };
    let date = calendar_date(year, month, day).ok_or_else(not_a_date)?;
    if rest.contains(['+', '-']) || rest.ends_with(['Z', 'z']) || rest.ends_with("UTC") {
        return Err(format!(
            "{} has a time zone; write the time on the plant's clock without one",
            quoted(text)
        ));
    }
    Ok(date.and_time(NaiveTime::MIN)
        + TimeDelta::seconds(time_of_day(rest).ok_or_else(not_a_date)?))
}

fn calendar_date(year: &str, month: &str, day: &str) -> Option<NaiveDate> {
    let century = match year.len() {
        2 => 2000,
        4 => 0,
        _ => return None,
    };
    let month = month.parse().ok().or_else(|| month::number(month))?;
    NaiveDate::from_ymd_opt(century + year.parse::<i32>().ok()?, month, day.parse().ok()?)
}

/// The seconds since midnight; 0 for an empty text.
pub(crate) fn time_of_day(text: &str) -> Option<i64> {
    const HOUR: i64 = 3600;
    let text = text.to_lowercase().replace("a.m.", "am").replace("p.m.", "pm");
    let half_day = [("am", 0), ("pm", 12 * HOUR)]
        .into_iter()
        .find_map(|(mark, offset)| Some((text.strip_suffix(mark)?.trim(), offset)));
    match half_day {
        Some((clock, offset)) => {
            let seconds = clock_seconds(clock)
                .or_else(|| Some(i64::from(clock.parse::<u8>().ok()?) * HOUR))?;
            (HOUR..13 * HOUR).contains(&seconds).then_some(seconds % (12 * HOUR) + offset)
        }
        None if text.is_empty() => Some(0),
        None => clock_seconds(&text).filter(|&seconds| seconds <= 24 * HOUR),
    }
}

/// The seconds in `hours:minutes` or `hours:minutes:seconds`, which may end in `.000`.
pub(crate) fn clock_seconds(text: &str) -> Option<i64> {
    let text = text.trim_end_matches('0').strip_suffix('.').unwrap_or(text);
    let parts: Vec<u32> = text.split(':').map(str::parse).try_collect().ok()?;
    let [hours, minutes, seconds] = match parts[..] {
        [hours, minutes @ ..60] => [hours, minutes, 0],
        [hours, minutes @ ..60, seconds @ ..60] => [hours, minutes, seconds],
        _ => return None,
    }
    .map(i64::from);
    Some((hours * 60 + minutes) * 60 + seconds)
}
