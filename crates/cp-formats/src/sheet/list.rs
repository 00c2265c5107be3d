//! Several names in one cell.

use std::collections::HashMap;

use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;

use super::cell::Cell;
use crate::Error;

const SEPARATORS: [char; 4] = [';', '|', '\n', ','];

/// What the spellings of a name have in common, whatever their case, spaces and way to encode accents.
/// Some exports write the number 7 as `7.0`.
fn folded(name: &str) -> String {
    let name: String = if name.is_ascii() { name.into() } else { name.nfkc().collect() };
    let name = name.to_lowercase().split_whitespace().join(" ");
    let whole = name.strip_suffix(".0").filter(|whole| whole.bytes().all(|b| b.is_ascii_digit()));
    whole.unwrap_or(&name).into()
}

/// The names of the things of one sort.
#[derive(Clone)]
pub(super) struct Names {
    /// By their [`folded`] form.
    spellings: HashMap<String, Vec<String>>,
}

impl Names {
    pub(super) fn new<'a>(names: impl IntoIterator<Item = &'a String>) -> Self {
        let mut all = Self { spellings: HashMap::new() };
        names.into_iter().for_each(|name| all.add(name));
        all
    }

    pub(super) fn add(&mut self, name: &String) {
        let alike = self.spellings.entry(folded(name)).or_default();
        if !alike.contains(name) {
            alike.push(name.clone());
        }
    }

    /// The name as it is, or the only one that is spelled [alike](folded).
    pub(super) fn find(&self, name: &str) -> Option<&String> {
        match &self.spellings.get(&folded(name))?[..] {
            [only] => Some(only),
            several => several.iter().find(|other| *other == name),
        }
    }

    /// The known spelling of `name`, if there is one.
    pub(super) fn spelled(&self, name: &str) -> String {
        self.find(name).map_or_else(|| name.into(), String::clone)
    }

    /// The same, but a new name is known from now on.
    pub(super) fn first_spelling(&mut self, name: String) -> String {
        self.find(&name).cloned().unwrap_or_else(|| {
            self.add(&name);
            name
        })
    }

    /// Splits `crew: 2` or `crew (2)` into the name and the value, but never a known name.
    pub(super) fn pair<'a>(&self, item: &'a str) -> (String, Option<&'a str>) {
        let name_before = |cut: usize| item[..cut].trim().trim_matches('"');
        let is_mark = |c: char| c == ':' || c == '=' || (c == '(' && item.ends_with(')'));
        let mut cuts = item.match_indices(is_mark).map(|found| found.0).take(20);
        let known = cuts.clone().filter(|&cut| self.find(name_before(cut)).is_some()).last();
        let cut = known.or_else(|| cuts.find(|&cut| !item[cut..].starts_with('(')));
        match cut.filter(|_| self.find(item).is_none()) {
            Some(cut) => {
                (self.spelled(name_before(cut)), Some(item[cut + 1..].trim_end_matches(')')))
            }
            None => (self.spelled(item), None),
        }
    }

    /// The names and amounts in `crew: 2; forklift`.
    pub(super) fn amounts(&self, cell: Cell) -> Result<Vec<(String, i64)>, Error> {
        cell.sound("a name")?;
        let text = cell.text.trim_start_matches('{').trim_end_matches('}');
        let amount = |item| {
            let (name, amount) = self.pair(item);
            Ok((name, amount.map_or(Ok(1), |amount| cell.part(amount).amount())?))
        };
        self.split(text).into_iter().map(amount).collect()
    }

    /// The items of a list. A known name may hold separators, with a value after it or without.
    pub(super) fn split<'a>(&self, text: &'a str) -> Vec<&'a str> {
        split(text, |item| {
            let (name, value) = self.pair(item);
            self.find(&name).is_some() && !value.is_some_and(|value| value.contains(SEPARATORS))
        })
    }
}

/// Splits at each separator in turn, but never what `is_whole`, nor at the comma of `mill: 1,5 h`.
pub(super) fn split(text: &str, is_whole: impl Fn(&str) -> bool) -> Vec<&str> {
    let mut items = vec![text];
    for separator in SEPARATORS {
        let mut pieces = Vec::new();
        for item in items {
            let mut from = 0;
            if item.contains(separator) && !is_whole(item) {
                for (cut, _) in item.match_indices(separator) {
                    if separator != ',' || !is_decimal_comma(&item[from..cut], &item[cut + 1..]) {
                        pieces.push(item[from..cut].trim());
                        from = cut + 1;
                    }
                }
            }
            pieces.push(item[from..].trim());
        }
        items = pieces;
    }
    items.retain(|item| !item.is_empty());
    items
}

fn is_decimal_comma(before: &str, after: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let next = after.split(',').next().unwrap_or("");
    let is_value = before.contains([':', '=', '('])
        || (before.contains('+') && super::unit::seconds(next).is_some());
    before.ends_with(is_digit)
        && next.starts_with(is_digit)
        && !before.contains(',')
        && is_value
        && !next.contains([':', '=', '('])
}
