//! Numbers as people write them.

use itertools::Itertools;

use crate::error::quoted;
use crate::lines::integer;

/// Reads `12`, `12.0`, `12,0`, `1 200` and `1,200.00`; `None` if the text is no number at all.
pub(super) fn as_number(text: &str) -> Option<Result<i64, String>> {
    let whole = |number: String| integer(&number).map_err(|cause| cause.replacen(&number, text, 1));
    Some(plain(text)?.and_then(whole))
}

/// The same for a number that need not be whole.
pub(super) fn decimal(text: &str) -> Option<Result<f64, String>> {
    Some(plain(text)?.map(|number| number.parse().unwrap_or(f64::NAN)))
}

/// Whether the one mark in `text` may group thousands or start decimals.
pub(super) fn is_ambiguous(text: &str) -> bool {
    matches!(plain(text), Some(Err(_)))
}

/// The mark before the decimals of a number that leaves no doubt about it, as `0,500` and `1.5` do.
pub(super) fn decimal_mark(text: &str) -> Option<char> {
    plain(text)?.ok().filter(|number| number.contains('.'))?;
    text.chars().rfind(|&c| c == '.' || c == ',')
}

/// The number with a point before its decimals, and no other mark.
fn plain(text: &str) -> Option<Result<String, String>> {
    let plain = text.replace('\u{2212}', "-");
    let plain = plain.trim_start_matches('\'');
    let (sign, digits) = plain.split_at(usize::from(plain.starts_with(['-', '+'])));
    let is_mark = |c: char| ".,'\u{2019}".contains(c) || c.is_whitespace();
    let groups = digits.split(is_mark).collect_vec();
    let marks = digits.chars().filter(|&c| is_mark(c)).collect_vec();
    let is_grouped = |count: usize| {
        let (first, rest) = (groups[0], &groups[1..=count]);
        (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && rest.iter().all(|group| group.len() == 3)
            && marks[..count].iter().all_equal()
    };
    let as_written = |count: usize| {
        let number =
            format!("{sign}{}.{}", groups[..=count].concat(), groups.get(count + 1).unwrap_or(&""));
        let number = number.trim_end_matches('.');
        number.parse::<f64>().ok().map(|_| Ok(number.into()))
    };
    if !digits.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    match marks[..] {
        [] => as_written(0),
        ['.' | ','] if is_grouped(1) => Some(Err(format!(
            "{} is ambiguous: the mark may group thousands or start decimals; write the number without it",
            quoted(text)
        ))),
        ['.' | ','] => as_written(0),
        _ if is_grouped(marks.len()) => as_written(marks.len()),
        [first, .., last @ ('.' | ',')] if first != last && is_grouped(marks.len() - 1) => {
            as_written(marks.len() - 1)
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::as_number;

    #[test]
    fn numbers_are_read_as_people_write_them() {
        for text in [
            "1200",
            "1200.0",
            "1200,00",
            "1200.000",
            "1 200",
            "1\u{a0}200",
            "1'200",
            "1,200.00",
            "1.200,0",
            "1.2E+03",
            "+1200",
        ] {
            assert_eq!(as_number(text), Some(Ok(1200)), "{text}");
        }
        assert_eq!(as_number("1,000,000"), Some(Ok(1_000_000)));
        assert_eq!(as_number("0.000"), Some(Ok(0)));
        for (text, cause) in [
            ("1,200", "ambiguous"),
            ("12.000", "ambiguous"),
            ("12,5", "\"12,5\" is not a whole"),
            ("1e99", "too large"),
        ] {
            assert!(as_number(text).unwrap().unwrap_err().contains(cause), "{text}");
        }
        for text in ["4.3.2027", "2027-03-04", "1 2", "12 kg", "NaN", "-"] {
            assert_eq!(as_number(text), None, "{text}");
        }
    }
}
