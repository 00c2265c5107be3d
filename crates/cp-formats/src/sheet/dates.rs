//! What whole columns of dates show, and dates that are spread over two cells.

use chrono::{Datelike, NaiveDate};

use super::cell::Cell;
use super::table::{Row, Table};
use super::title::plain_title;
use crate::calendar::{DateOrder, is_bare_date, order_shown_by, time_of_day};
use crate::error::quoted;
use crate::moment::Moment;
use crate::{Calendar, Error};

impl Table {
    /// The calendar, with the order of day and month that the columns `keys` show if it has none itself.
    pub(crate) fn calendar(
        &self,
        calendar: Option<&Calendar>,
        keys: &[&str],
    ) -> Result<Option<Calendar>, Error> {
        let Some(mut calendar) = calendar.cloned() else { return Ok(None) };
        for key in keys {
            let says_date =
                self.title(key).is_some_and(|title| plain_title(title).contains("date"));
            let years = if says_date { 5 } else { 1 };
            let is_day = |text: &str| {
                text.replace(',', ".")
                    .parse()
                    .is_ok_and(|number| calendar.is_day_number(number, years))
            };
            if let Some(cell) = self.first_if_all_numbers(key, is_day) {
                let cause = "looks like a spreadsheet's number for a date; format the column as dates and save it again";
                return Err(cell.error(format!("{} {cause}", quoted(cell.text))));
            }
        }
        if calendar.order.is_none() {
            let cells = self.rows().flat_map(|row| keys.iter().filter_map(move |key| row.get(key)));
            let mut clues = cells.filter_map(|cell| Some((order_shown_by(cell.text)?, cell)));
            if let Some((order, first)) = clues.next() {
                if let Some((_, other)) = clues.find(|clue| clue.0 != order) {
                    let (this, that) = (quoted(other.text), quoted(first.text));
                    return Err(other.error(format!(
                        "{this} and {that} in row {} have day and month in opposite orders",
                        first.row
                    )));
                }
                calendar.order = Some(order);
            }
        }
        let in_title = || keys.iter().find_map(|key| order_in_title(self.title(key)?));
        calendar.order = calendar.order.or_else(in_title);
        Ok(Some(calendar))
    }

    /// Refuses a column of numbers that all look like dates without separators, and could be times.
    pub(super) fn check_run_together(&self, key: &str, calendar: &Calendar) -> Result<(), Error> {
        let is_date = |text: &str| {
            let patterns: &[&str] = match text.len() {
                6 => &["%y%m%d", "%d%m%y", "%m%d%y"],
                7 | 8 => &["%Y%m%d", "%d%m%Y", "%m%d%Y"],
                _ => &[],
            };
            let digits = if text.len() == 7 { format!("0{text}") } else { text.into() };
            let mut dates =
                patterns.iter().flat_map(|form| NaiveDate::parse_from_str(&digits, form));
            compact_date(text, calendar).is_none() && dates.any(|date| calendar.is_near(date))
        };
        self.first_if_all_numbers(key, is_date).map_or(Ok(()), |cell| {
            let text = quoted(cell.text);
            Err(cell.error(format!("{text} could be a date or a number; write it like 2027-03-04")))
        })
    }

    /// A workbook's date in a column that also holds text such as `13/04/2027`, if every such date could
    /// come from a spreadsheet that expected day and month the other way round.
    pub(super) fn swapped_date(&self, key: &str) -> Option<Cell<'_>> {
        self.sheet.as_ref()?;
        self.cells(key).find_map(|cell| order_shown_by(cell.text))?;
        let dates = self.cells(key).filter_map(|cell| {
            Some((NaiveDate::parse_and_remainder(cell.text, "%Y-%m-%d").ok()?.0, cell))
        });
        let (_, cell) = dates.clone().find(|(date, _)| date.day() != date.month())?;
        dates.clone().all(|(date, _)| date.day() <= 12).then_some(cell)
    }

    /// The first number in the column `key`, if all its numbers pass `test`.
    fn first_if_all_numbers(&self, key: &str, test: impl Fn(&str) -> bool) -> Option<Cell<'_>> {
        let mut numbers =
            self.cells(key).filter(|cell| cell.text.replace(',', ".").parse::<f64>().is_ok());
        numbers.clone().next().filter(|_| numbers.all(|cell| test(cell.text)))
    }
}

/// The order in a title such as `Due (dd/mm/yyyy)`.
fn order_in_title(title: &str) -> Option<DateOrder> {
    let title = plain_title(title);
    [("dd mm yy", DateOrder::DayFirst), ("mm dd yy", DateOrder::MonthFirst)]
        .into_iter()
        .find_map(|(pattern, order)| title.contains(pattern).then_some(order))
}

/// `20270301`, `20270301 14:00` or `202703011400` with separators, unless it could be a number of units.
fn compact_date(text: &str, calendar: &Calendar) -> Option<String> {
    let (digits, rest) = text.split_at_checked(8)?;
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let date = NaiveDate::parse_from_str(digits, "%Y%m%d").ok().filter(|_| is_digits(digits))?;
    // Twenty million seconds are less than a year.
    if !("1990".."2100").contains(&digits) || (rest.is_empty() && calendar.unit_seconds() < 10) {
        return None;
    }
    let clock = rest.trim_start_matches([' ', 'T']);
    match clock.len() {
        0 => Some(date.to_string()),
        4 if is_digits(clock) => Some(format!("{date} {}:{}", &clock[..2], &clock[2..])),
        6 if is_digits(clock) => {
            Some(format!("{date} {}:{}:{}", &clock[..2], &clock[2..4], &clock[4..]))
        }
        _ => clock.contains(':').then(|| format!("{date} {clock}")),
    }
}

/// The day of `27-03-04` with its year first, if only that reading is near the start.
fn with_year_first(text: &str, calendar: &Calendar) -> Option<NaiveDate> {
    let day = text.split([' ', 'T']).next().filter(|day| day.len() == 8)?.replace(['/', '.'], "-");
    let near =
        |form| NaiveDate::parse_from_str(&day, form).ok().filter(|&day| calendar.is_near(day));
    near("%y-%m-%d").filter(|_| near("%d-%m-%y").or(near("%m-%d-%y")).is_none())
}

impl Row<'_> {
    /// The text of the date in the column `key`, with the time of day from the column `key_time`.
    pub(super) fn date(
        self,
        key: &str,
        calendar: Option<&Calendar>,
    ) -> Result<Option<String>, Error> {
        let clock = self.get(&format!("{key}_time"));
        let Some(cell) = self.get(key) else {
            return clock.map_or(Ok(None), |clock| {
                Err(clock.error(format!("{} is a time without a date", quoted(clock.text))))
            });
        };
        let compact = calendar.and_then(|calendar| compact_date(cell.text, calendar));
        let date = compact.unwrap_or_else(|| cell.text.into());
        let Some(clock) = clock else { return Ok(Some(date)) };
        cell.sound("a date")?;
        clock.sound("a time of day")?;
        if time_of_day(clock.text).is_none() {
            let found = quoted(clock.text);
            return Err(clock.error(format!("expected a time of day like 14:30, found {found}")));
        }
        let day = date.trim_end_matches(" 00:00:00").trim_end_matches(" 00:00");
        if !is_bare_date(day) {
            return Err(cell.error(format!(
                "expected a date without a time, which is in the column {}, found {}",
                quoted(clock.title),
                quoted(cell.text)
            )));
        }
        Ok(Some(format!("{day} {}", clock.text)))
    }

    /// The time of [`Self::date`].
    pub(super) fn moment(
        self,
        key: &str,
        moment: Moment,
        calendar: Option<&Calendar>,
    ) -> Result<Option<i64>, Error> {
        let Some((date, cell)) = self.date(key, calendar)?.zip(self.get(key)) else {
            return Ok(None);
        };
        if let Some(other) = calendar.and_then(|calendar| with_year_first(&date, calendar)) {
            return Err(cell.error(format!(
                "{} may have its year first, and be {other}; write the year with four digits",
                quoted(cell.text)
            )));
        }
        if date == cell.text { cell } else { cell.part(&date) }.time(moment, calendar).map(Some)
    }
}
