//! Weekly working hours, such as `Mon-Fri 06:00-22:00`.

use chrono::Weekday;
use itertools::Itertools;

use super::Calendar;
use super::date::time_of_day;
use crate::error::quoted;
use crate::limits::MAX_TASKS;

const DAY: i64 = 86_400;
const WEEK: i64 = 7 * DAY;
const DASHES: [char; 5] = ['-', '\u{2011}', '\u{2013}', '\u{2014}', '\u{2212}'];

/// From and to, half-open.
type Period = (i64, i64);

impl Calendar {
    /// The sorted, merged, half-open periods in `0..until` that lie outside the weekly `shifts`, rounded
    /// outwards to whole units.
    ///
    /// # Errors
    /// If a shift cannot be read, or there are more breaks before `until` than a resource may have.
    #[doc(hidden)]
    pub fn off_shift(&self, shifts: &[String], until: i64) -> Result<Vec<(i64, i64)>, String> {
        let mut worked = Vec::new();
        for shift in shifts {
            worked.extend(hours(shift).map_err(|cause| {
                format!(
                    "the shift {} {cause}; write it like \"Mon-Fri 06:00-22:00\"",
                    quoted(shift)
                )
            })?);
        }
        let breaks = breaks(worked);
        if breaks.is_empty() || until <= 0 {
            return Ok(Vec::new());
        }
        // 1 January 1970 was a Thursday.
        let since_monday = (self.start + 3 * DAY).rem_euclid(WEEK);
        let weeks = until.saturating_mul(self.unit).saturating_add(since_monday) / WEEK + 1;
        if weeks.saturating_mul(breaks.len() as i64) > MAX_TASKS as i64 {
            return Err(format!(
                "the shifts have more breaks before time {until} than the limit of {MAX_TASKS}"
            ));
        }
        let periods = (0..weeks).cartesian_product(&breaks).map(|(week, &(from, to))| {
            let monday = week * WEEK - since_monday;
            let from = (monday + from).div_euclid(self.unit);
            let to = (monday + to + self.unit - 1).div_euclid(self.unit);
            (from.max(0), to.min(until))
        });
        Ok(merged(periods.filter(|(from, to)| from < to)))
    }
}

/// Joins periods, sorted by their starts, that touch or overlap.
fn merged(periods: impl Iterator<Item = Period>) -> Vec<Period> {
    periods
        .coalesce(|a, b| if b.0 <= a.1 { Ok((a.0, a.1.max(b.1))) } else { Err((a, b)) })
        .collect()
}

/// What is left of a week. Work that runs past Sunday midnight continues on Monday.
fn breaks(worked: Vec<Period>) -> Vec<Period> {
    let wrapped = worked.iter().flat_map(|&(from, to)| [(from, to), (from - WEEK, to - WEEK)]);
    let worked = merged(wrapped.chain([(-WEEK, 0), (WEEK, WEEK)]).sorted_unstable());
    worked.iter().tuple_windows().map(|(before, after)| (before.1, after.0)).collect()
}

/// The seconds after Monday 00:00 in which a shift works. The error is the end of a sentence about it.
fn hours(shift: &str) -> Result<Vec<Period>, String> {
    let (days, times) =
        shift.split_at(shift.find(|c: char| c.is_ascii_digit()).ok_or("has no hours")?);
    let days: Vec<_> = items(days.trim_end().trim_end_matches(':')).map(days_in).try_collect()?;
    let times: Vec<_> = items(times).map(clock_period).try_collect()?;
    if days.is_empty() {
        return Err("names no days".into());
    }
    let pairs = days.into_iter().flatten().unique().cartesian_product(times);
    Ok(pairs.map(|(day, (from, to))| (day * DAY + from, day * DAY + to)).collect())
}

fn items(list: &str) -> impl Iterator<Item = &str> {
    list.split(',').map(str::trim).filter(|item| !item.is_empty())
}

/// The days of `Wed` or `Fri-Mon`, with 0 for Monday.
fn days_in(text: &str) -> Result<impl Iterator<Item = i64>, String> {
    let day = |word: &str| match word.trim().trim_end_matches('.').parse::<Weekday>() {
        Ok(day) => Ok(i64::from(day.num_days_from_monday())),
        Err(_) => Err(format!("has {} where a day from Mon to Sun belongs", quoted(word.trim()))),
    };
    let (first, last) = text.split_once(DASHES).unwrap_or((text, text));
    let (first, last) = (day(first)?, day(last)?);
    Ok((first..=first + (last - first).rem_euclid(7)).map(|day| day % 7))
}

/// The seconds of `06:00-14:00`. An end that is not after the start lies in the next day.
fn clock_period(text: &str) -> Result<Period, String> {
    let time = |word: &str| {
        (time_of_day(word.trim()).filter(|_| !word.trim().is_empty()))
            .ok_or_else(|| format!("has {} where a time of day belongs", quoted(word.trim())))
    };
    let (from, to) = text.split_once(DASHES).ok_or("needs a time to start and one to end")?;
    let (from, to) = (time(from)?, time(to)?);
    Ok((from, if to <= from { to + DAY } else { to }))
}
