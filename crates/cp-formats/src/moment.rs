//! Dates in the fields of a task, for the plan file and the spreadsheet alike.

use crate::Calendar;
use crate::calendar::{DateOnly, Rounding, is_bare_date};
use crate::error::quoted;

/// What a point in time is for. A date between two whole times is rounded to the side that keeps the promise.
#[derive(Clone, Copy)]
pub(crate) enum Moment {
    Release,
    Deadline,
    Due,
    DowntimeStart,
    DowntimeEnd,
    Exact,
}

impl Moment {
    pub(crate) fn of_date(self, text: &str, calendar: Option<&Calendar>) -> Result<i64, String> {
        let calendar = calendar.ok_or_else(|| {
            format!("{} is not a whole number; for dates, the plan needs a \"start\" and a \"time_unit\"", quoted(text))
        })?;
        let promised = || match calendar.date_only {
            Some(DateOnly::EndOfDay) if is_bare_date(text) => {
                calendar.time(text, Rounding::Down)?;
                calendar.time(&format!("{text} 24:00"), Rounding::Down)
            }
            _ => calendar.time(text, Rounding::Down),
        };
        match self {
            Self::Release | Self::DowntimeEnd => Ok(calendar.time(text, Rounding::Up)?.max(0)),
            Self::DowntimeStart => Ok(calendar.time(text, Rounding::Down)?.max(0)),
            Self::Due => promised(),
            Self::Exact => calendar.time(text, Rounding::Refuse),
            Self::Deadline => match promised()? {
                ..0 => Err(format!(
                    "{} is before the plan's start, {}",
                    quoted(text),
                    calendar.date(0)
                )),
                time => Ok(time),
            },
        }
    }
}

/// The note for a due date or deadline without a time, in a plan that does not say what that means.
pub(crate) fn bare_date_note(text: &str, calendar: &Calendar) -> Option<String> {
    (calendar.date_only.is_none() && is_bare_date(text)).then(|| {
        format!(
            "a due date or deadline without a time, such as {}, means the start of that day; for its end, \
             set \"date_only\" in the plan to \"end-of-day\" (\"start-of-day\" ends this note)",
            quoted(text)
        )
    })
}
