//! What the title of a column means.

use std::collections::HashMap;

use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;

use super::unit;

/// What the cells of a column hold, which decides the units that its title may give.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    /// Any text, even a dash, which elsewhere stands for an empty cell.
    Name,
    Words,
    Length,
    Moment,
    Amount,
}

/// A column that a reader looks for.
pub(crate) struct Column {
    /// In order of preference; the first is the column's key.
    pub(super) titles: &'static [&'static str],
    pub(super) content: Content,
    pub(super) is_required: bool,
}

impl Column {
    pub(crate) const fn new(content: Content, titles: &'static [&'static str]) -> Self {
        Self { titles, content, is_required: false }
    }

    pub(crate) const fn required(content: Content, titles: &'static [&'static str]) -> Self {
        Self { titles, content, is_required: true }
    }

    pub(super) fn key(&self) -> &'static str {
        self.titles[0]
    }

    pub(super) fn unit(&self, word: &str) -> Option<&'static str> {
        match self.content {
            Content::Length | Content::Moment => unit::of_time(word),
            Content::Amount => unit::of_amount(word),
            Content::Name | Content::Words => None,
        }
    }
}

/// A title in lower case, with single spaces and no punctuation: `Due_Date:` gives `due date`.
pub(super) fn plain_title(title: &str) -> String {
    let title: String = if title.is_ascii() { title.into() } else { title.nfc().collect() };
    title
        .to_lowercase()
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .join(" ")
}

/// What two spellings of a title have in common. One of signs alone, such as `#`, stays as it is.
fn squeezed(title: &str) -> String {
    Some(plain_title(title).replace(' ', ""))
        .filter(|letters| !letters.is_empty())
        .unwrap_or_else(|| title.trim().into())
}

/// The ways to read a title as a name and what follows it, the longest name first.
fn readings(title: &str) -> Vec<(String, String)> {
    const LONGEST_REMARK: usize = 6;
    let plain = plain_title(title);
    let words = plain.split(' ').collect_vec();
    let cuts = (1..words.len()).rev().take(LONGEST_REMARK).map(|cut| {
        let rest = words[cut..].join(" ");
        (words[..cut].concat(), rest.strip_prefix("in ").unwrap_or(&rest).into())
    });
    std::iter::once((squeezed(title), String::new())).chain(cuts).collect()
}

/// Whether the end of a title, such as `optional` or `dd mm yyyy`, leaves its meaning as it is.
pub(super) fn is_remark(rest: &str) -> bool {
    const WORDS: [&str; 10] =
        ["optional", "required", "yes", "no", "dd", "mm", "yy", "yyyy", "hh", "ss"];
    rest != "no" && rest != "mm" && rest.split(' ').all(|word| WORDS.contains(&word))
}

/// A column that a title could be.
#[derive(Clone, Copy)]
pub(super) struct Sense {
    /// Its place among the columns that the reader looks for.
    pub(super) column: usize,
    /// Of several titles for a column, the lowest wins.
    pub(super) rank: usize,
    pub(super) unit: Option<&'static str>,
}

/// The built-in titles of some columns, and the user's own.
pub(super) struct Vocabulary {
    pub(super) columns: &'static [Column],
    /// The columns that a title can be, and its rank there, from 1.
    built_in: HashMap<String, Vec<(usize, usize)>>,
    own: HashMap<String, Option<String>>,
}

impl Vocabulary {
    pub(super) fn new(columns: &'static [Column]) -> Self {
        let titles = columns.iter().enumerate().flat_map(|(index, column)| {
            column.titles.iter().zip(1..).map(move |(title, rank)| (squeezed(title), (index, rank)))
        });
        Self { columns, built_in: titles.into_group_map(), own: HashMap::new() }
    }

    /// Adds the user's titles and their meanings. The last for a title wins.
    pub(super) fn with<'a>(
        mut self,
        own: impl IntoIterator<Item = &'a (String, Option<String>)>,
    ) -> Self {
        self.own.extend(own.into_iter().map(|(title, meaning)| (squeezed(title), meaning.clone())));
        self
    }

    /// What the user says about `title`, which may have a unit that the user's entry leaves out.
    pub(super) fn own(&self, title: &str) -> Option<Option<&str>> {
        if self.own.is_empty() {
            return None;
        }
        let is_unit = |word: &str| unit::of_time(word).or(unit::of_amount(word)).is_some();
        let names =
            readings(title).into_iter().filter(|(_, rest)| rest.is_empty() || is_unit(rest));
        names.filter_map(|(name, _)| self.own.get(&name)).map(Option::as_deref).next()
    }

    pub(super) fn senses(&self, title: &str) -> Vec<Sense> {
        let Some(meaning) = self.own(title) else { return self.built_in_senses(title) };
        let (plain, key) = (plain_title(title), meaning.map(plain_title).unwrap_or_default());
        let adopt = |sense: Sense| {
            let column = &self.columns[sense.column];
            let is_meant = key.starts_with(&plain_title(column.key()));
            let in_title = column.unit(plain.rsplit(' ').next().unwrap_or(""));
            Sense {
                rank: if is_meant { 0 } else { sense.rank },
                unit: sense.unit.or(in_title.filter(|_| may_have_unit(column, title))),
                ..sense
            }
        };
        meaning.into_iter().flat_map(|meaning| self.built_in_senses(meaning)).map(adopt).collect()
    }

    pub(super) fn built_in_senses(&self, title: &str) -> Vec<Sense> {
        /// A title that is known as it stands wins over one with an addition.
        const ADDITION: usize = 1000;
        let senses = |(name, rest): (String, String)| {
            let known = self.built_in.get(&name).into_iter().flatten();
            let sense = |&(index, rank): &(usize, usize)| {
                let column = &self.columns[index];
                let (rank, unit) = match column.unit(&rest) {
                    _ if rest.is_empty() => (rank, column.unit(&name)),
                    Some(unit) if may_have_unit(column, title) => (rank + ADDITION, Some(unit)),
                    _ if is_remark(&rest) => (rank + ADDITION, None),
                    _ => return None,
                };
                Some(Sense { column: index, rank, unit })
            };
            known.filter_map(sense).collect_vec()
        };
        readings(title).into_iter().map(senses).find(|found| !found.is_empty()).unwrap_or_default()
    }
}

/// `Due (days)` counts days from the start, but `Due day` does not say that.
fn may_have_unit(column: &Column, title: &str) -> bool {
    column.content != Content::Moment || title.contains(['(', '['])
}
