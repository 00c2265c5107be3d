//! The keywords of a TSPLIB file, each with its value and rows.

use std::collections::HashMap;

use itertools::Itertools;

use crate::error::quoted;
use crate::lines::{Line, check_end, is_number, lines};
use crate::{Error, did_you_mean};

const KEYS: &[&str] = &[
    "NAME",
    "TYPE",
    "DIMENSION",
    "CAPACITY",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "EDGE_DATA_FORMAT",
    "NODE_COORD_TYPE",
    "DISPLAY_DATA_TYPE",
    "NODE_COORD_SECTION",
    "EDGE_WEIGHT_SECTION",
    "EDGE_DATA_SECTION",
    "FIXED_EDGES_SECTION",
    "DISPLAY_DATA_SECTION",
    "DEMAND_SECTION",
    "DEPOT_SECTION",
    "TOUR_SECTION",
];

/// A keyword's line, cut down to its value, and the rows of numbers under it.
pub(super) struct Entry<'a> {
    pub(super) value: Line<'a>,
    pub(super) rows: Vec<Line<'a>>,
}

impl<'a> Entry<'a> {
    /// The first word of the value; a remark may follow it.
    pub(super) fn word(&self) -> String {
        self.value.text.split_whitespace().next().unwrap_or("").to_uppercase()
    }

    pub(super) fn words(&self) -> impl Iterator<Item = (Line<'a>, &'a str)> {
        let rows = std::iter::once(&self.value).chain(&self.rows);
        rows.flat_map(|&line| line.text.split_whitespace().map(move |word| (line, word)))
    }

    pub(super) fn last_line(&self) -> Line<'a> {
        *self.rows.last().unwrap_or(&self.value)
    }
}

pub(super) struct Entries<'a> {
    pub(super) by_key: HashMap<&'static str, Entry<'a>>,
    last_line: usize,
}

impl<'a> Entries<'a> {
    pub(super) fn split(text: &'a str) -> Result<Self, Error> {
        let mut entries = Self { by_key: HashMap::new(), last_line: 1 };
        let mut lines = lines(text).peekable();
        while let Some(line) = lines.next() {
            let (key, value) = line
                .text
                .split_once(|c: char| c == ':' || c.is_whitespace())
                .unwrap_or((line.text, ""));
            let value = Line {
                text: value.trim_start_matches(|c: char| c == ':' || c.is_whitespace()),
                ..line
            };
            let rows = lines.peeking_take_while(|line| line.is_data()).collect_vec();
            entries.last_line = rows.last().unwrap_or(&line).number;
            let key = match &*key.to_uppercase() {
                "EOF" => {
                    check_end(rows.into_iter().chain(lines))?;
                    break;
                }
                // A comment may run on, but rows of numbers under it would be lost.
                "COMMENT" => {
                    match rows.iter().find(|row| row.text.split_whitespace().all(is_number)) {
                        Some(row) => return Err(row.left_over()),
                        None => continue,
                    }
                }
                "FIXED_EDGES" => "FIXED_EDGES_SECTION",
                upper => KEYS.iter().find(|&&known| known == upper).ok_or_else(|| {
                    line.error(format!(
                        "unknown keyword {}{}",
                        quoted(key),
                        did_you_mean(key, KEYS.iter().copied())
                    ))
                })?,
            };
            if let Some(row) = rows.first().filter(|_| !key.ends_with("_SECTION")) {
                return Err(row.left_over());
            }
            if entries.by_key.insert(key, Entry { value, rows }).is_some() {
                return Err(line.error(format!("{key} is given twice")));
            }
        }
        Ok(entries)
    }

    pub(super) fn required(&self, key: &str) -> Result<&Entry<'a>, Error> {
        self.by_key
            .get(key)
            .ok_or_else(|| Error::on_line(self.last_line, format!("the file ends with no {key}")))
    }
}
