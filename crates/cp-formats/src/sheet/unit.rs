//! Units of measure, and lengths of time as people write them.

use super::number::decimal;
use crate::calendar::clock_seconds;

const MINUTE: f64 = 60.0;
const HOUR: f64 = 3600.0;

const TIMES: [(&[&str], f64); 5] = [
    (&["w", "wk", "wks", "week", "weeks", "wochen"], 168.0 * HOUR),
    (&["d", "day", "days", "tag", "tage", "jours"], 24.0 * HOUR),
    (&["h", "hr", "hrs", "hour", "hours", "std", "stunden", "heures", "horas"], HOUR),
    (&["min", "m", "mins", "minute", "minutes", "minuten", "minutos"], MINUTE),
    (&["s", "sec", "secs", "second", "seconds", "sek", "sekunden"], 1.0),
];

const MASSES: [&[&str]; 4] = [
    &["kg", "kgs", "kilo", "kilos", "kilograms"],
    &["t", "ton", "tons", "tonne", "tonnes"],
    &["g", "grams"],
    &["lb", "lbs", "pounds"],
];

const OTHERS: [&[&str]; 10] = [
    &["pcs", "pc", "piece", "pieces", "units", "ea", "stk"],
    &["l", "litres", "liters"],
    &["m"],
    &["m2", "m²"],
    &["m3", "m³"],
    &["pallets", "pallet"],
    &["people", "persons", "person"],
    &["EUR", "eur", "€", "euro", "euros"],
    &["USD", "usd", "$"],
    &["GBP", "gbp", "£"],
];

/// The seconds in a unit of time that is written in lower case.
pub(super) fn seconds_per(word: &str) -> Option<f64> {
    TIMES.iter().find(|unit| unit.0.contains(&word)).map(|unit| unit.1)
}

/// The usual spelling of a unit of time.
pub(super) fn of_time(word: &str) -> Option<&'static str> {
    TIMES.iter().find(|unit| unit.0.contains(&word)).map(|unit| unit.0[0])
}

/// The usual spelling of a unit of size or money.
pub(super) fn of_amount(word: &str) -> Option<&'static str> {
    MASSES.iter().chain(&OTHERS).find(|words| words.contains(&word)).map(|words| words[0])
}

pub(super) fn is_mass(unit: &str) -> bool {
    MASSES.iter().any(|words| words[0] == unit)
}

/// Splits `600 kg` or `$5` into its number and its unit.
pub(super) fn split_amount(text: &str) -> Option<(&str, &'static str)> {
    let is_sign = |c: char| "€$£".contains(c);
    let (number, unit) = match text.strip_prefix(is_sign) {
        Some(number) => (number, &text[..text.len() - number.len()]),
        None => text.split_at(text.find(|c: char| c.is_alphabetic() || is_sign(c))?),
    };
    Some((number.trim(), of_amount(unit.to_lowercase().trim_end_matches('.'))?))
}

/// The seconds in `1.5 h`, `1h 30m`, `1h30`, `1:30` or `1:30 h`; `None` if the text is none of these.
pub(super) fn seconds(text: &str) -> Option<Result<f64, String>> {
    let text = text.to_lowercase();
    let mut rest = text.strip_prefix("pt").unwrap_or(&text);
    let (mut total, mut last_unit) = (0.0, f64::INFINITY);
    while !rest.is_empty() {
        let (number, after) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
        let (word, after) =
            after.split_at(after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len()));
        let (number, clock) = (number.trim(), clock_seconds(number.trim()));
        let unit = match word {
            "" if clock.is_some() => HOUR,
            "" if last_unit == HOUR => MINUTE,
            _ => seconds_per(word)?,
        };
        let count = match clock {
            Some(clock) if unit == HOUR || (unit == MINUTE && number.matches(':').count() == 1) => {
                clock as f64 / HOUR
            }
            _ => match decimal(number)? {
                Ok(count) => count,
                Err(cause) => return Some(Err(cause)),
            },
        };
        if unit >= last_unit || count < 0.0 {
            return None;
        }
        (total, last_unit) = (total + count * unit, unit);
        rest = after.trim_start_matches(|c: char| c.is_whitespace() || ".,".contains(c));
    }
    last_unit.is_finite().then_some(Ok(total))
}
