//! Names, numbers and times in a cell.

use std::fmt::Display;

use super::grid::Origin;
use super::number::{as_number, decimal};
use super::title::plain_title;
use super::unit;
use crate::error::quoted;
use crate::lines::{integer, whole};
use crate::moment::Moment;
use crate::{Calendar, Error, did_you_mean};

/// What spreadsheets show for a formula that failed, and so write into a CSV file.
const ERRORS: &[&str] = &[
    "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!",
    "#ERROR!", "#NV", "#WERT!", "#BEZUG!", "#ZAHL!", "#VALEUR!", "#NOM?", "#N/D", "#¡REF!",
];

/// A cell that is not empty.
#[derive(Clone, Copy)]
pub(crate) struct Cell<'a> {
    pub(super) sheet: Option<&'a str>,
    pub(super) row: usize,
    pub(super) title: &'a str,
    /// The unit that its column's title gives.
    pub(super) unit: Option<&'static str>,
    pub(super) text: &'a str,
    pub(super) origin: Origin,
}

impl<'a> Cell<'a> {
    pub(crate) fn error(self, cause: impl Display) -> Error {
        Error::in_sheet(self.sheet, self.row, Some(self.title), cause)
    }

    /// A piece of its text, to be read like a cell.
    pub(super) fn part(self, text: &'a str) -> Self {
        Self { text: text.trim(), origin: Origin::Typed, ..self }
    }

    fn expected(self, what: &str) -> Error {
        self.error(format!("expected {what}, found {}", quoted(self.text)))
    }

    /// Refuses a formula that gave no value in place of `what`.
    pub(super) fn sound(self, what: &str) -> Result<(), Error> {
        if self.origin == Origin::Unsaved {
            return Err(self.error(
                "the formula has no saved value; open the workbook in a spreadsheet program, recalculate and save it",
            ));
        }
        let is_overflow = self.text.len() > 3 && self.text.bytes().all(|byte| byte == b'#');
        if self.origin == Origin::Error || ERRORS.contains(&self.text) || is_overflow {
            return Err(self.error(format!(
                "expected {what}, found {}, which is a spreadsheet's error; mend the formula, or type the value",
                quoted(self.text)
            )));
        }
        Ok(())
    }

    /// Its text, without the apostrophe that keeps a spreadsheet from taking it for a formula.
    pub(crate) fn text(self) -> String {
        let guarded =
            self.text.strip_prefix('\'').filter(|rest| rest.starts_with(crate::FORMULA_STARTS));
        guarded.unwrap_or(self.text).into()
    }

    pub(super) fn name(self) -> Result<String, Error> {
        self.sound("a name").map(|()| self.text())
    }

    pub(crate) fn flag(self) -> Result<bool, Error> {
        self.sound("yes or no")?;
        match &*self.text.to_lowercase() {
            "yes" | "y" | "true" | "1" | "x" | "ja" | "wahr" | "✓" => Ok(true),
            "no" | "n" | "false" | "0" | "nein" | "falsch" => Ok(false),
            _ => Err(self.expected("yes or no")),
        }
    }

    /// The one of `options` that it names, in any case.
    pub(super) fn choice<T: Copy>(self, options: &[(&str, T)]) -> Result<T, Error> {
        let word = plain_title(&self.name()?);
        let found = options.iter().find(|option| plain_title(option.0) == word);
        found.map(|option| option.1).ok_or_else(|| {
            let names: Vec<_> = options.iter().map(|option| option.0).collect();
            let (found, hint) = (quoted(self.text), did_you_mean(self.text, names.iter().copied()));
            self.error(format!("{found} is none of {}{hint}", names.join(", ")))
        })
    }

    fn whole_number(self) -> Option<Result<i64, Error>> {
        let number = match self.origin {
            Origin::Number => integer(self.text),
            _ => as_number(self.text)?,
        };
        Some(number.map_err(|cause| self.error(cause)))
    }

    pub(crate) fn integer(self) -> Result<i64, Error> {
        self.sound("a whole number")?;
        self.whole_number().unwrap_or_else(|| Err(self.expected("a whole number")))
    }

    /// A whole number, perhaps with a unit such as `kg`.
    pub(super) fn amount(self) -> Result<i64, Error> {
        unit::split_amount(self.text).map_or(self, |(number, _)| self.part(number)).integer()
    }

    /// The unit of [`Self::amount`].
    pub(super) fn amount_unit(self) -> Option<&'static str> {
        unit::split_amount(self.text).map(|(_, unit)| unit).or(self.unit)
    }

    /// The seconds in it, if it or its title has a unit of time.
    fn seconds(self) -> Option<Result<f64, String>> {
        let per_unit = self.unit.and_then(unit::seconds_per);
        let is_short_clock =
            self.text.split(':').count() == 2 && !self.text.contains(char::is_alphabetic);
        if is_short_clock && per_unit.is_some_and(|seconds| seconds < 3600.0) {
            let text = quoted(self.text);
            return Some(Err(format!("{text} is ambiguous here; put \"h\" or \"min\" after it")));
        }
        unit::seconds(self.text).or_else(|| {
            let per_unit = per_unit?;
            let count = match self.origin {
                Origin::Number => Ok(self.text.parse().ok()?),
                _ => decimal(self.text)?,
            };
            Some(count.map(|count| count * per_unit))
        })
    }

    /// A number of time units or, with a calendar, a length such as `1.5 h`.
    pub(super) fn length(self, calendar: Option<&Calendar>) -> Result<i64, Error> {
        self.sound("a whole number")?;
        let found = quoted(self.text);
        match (calendar, self.seconds()) {
            (Some(calendar), Some(seconds)) => {
                let units =
                    seconds.map_err(|cause| self.error(cause))? / calendar.unit_seconds() as f64;
                // A third of an hour is stored with a few digits only.
                let is_whole = (units - units.round()).abs() < 1e-4 && (units == 0.0 || units.abs() > 0.5);
                if !is_whole {
                    return Err(self.error(format!(
                        "{found} is not a whole number of time units ({}); round it, or give the plan a finer \"time_unit\"",
                        calendar.span(1)
                    )));
                }
                whole(units.round()).map_err(|cause| self.error(format!("{found} {cause}")))
            }
            (None, Some(_)) if self.whole_number().is_none() => Err(self.error(format!(
                "expected a whole number, found {found}; for units, the plan needs a \"start\" and a \"time_unit\""
            ))),
            (Some(_), None) if self.whole_number().is_none() => {
                Err(self.expected("a whole number, or a length like \"1.5 h\""))
            }
            _ => self.integer(),
        }
    }

    /// A number of time units, or a date.
    pub(crate) fn time(self, moment: Moment, calendar: Option<&Calendar>) -> Result<i64, Error> {
        self.sound("a date or a whole number")?;
        match self.whole_number() {
            Some(_) if self.unit.is_some() => self.length(calendar),
            Some(number) => number,
            None => moment.of_date(self.text, calendar).map_err(|cause| self.error(cause)),
        }
    }
}
