//! Finding the header of a table, and the sheet that has the best one.

use std::cmp::Reverse;

use itertools::Itertools;

use super::grid::{HEADER_WITHIN, Record, Sheet};
use super::title::{Sense, Vocabulary};
use crate::{Error, did_you_mean};

/// A row, taken as the titles of the columns.
pub(super) struct Header {
    /// Its place among the records.
    pub(super) index: usize,
    /// For each column that is looked for, the positions that bear the best of its titles.
    pub(super) matches: Vec<Vec<(usize, Sense)>>,
}

impl Header {
    fn of(index: usize, record: &Record, vocabulary: &Vocabulary) -> Self {
        let mut matches = vec![Vec::new(); vocabulary.columns.len()];
        for (position, title) in record.texts() {
            for sense in vocabulary.senses(title) {
                matches[sense.column].push((position, sense));
            }
        }
        let best = |all: Vec<(usize, Sense)>| all.into_iter().min_set_by_key(|found| found.1.rank);
        Self { index, matches: matches.into_iter().map(best).collect() }
    }

    /// The first row with the most known columns among those with every required one.
    pub(super) fn find(records: &[Record], vocabulary: &Vocabulary) -> Option<Self> {
        let rows = records.iter().take(HEADER_WITHIN).enumerate();
        rows.map(|(index, record)| Self::of(index, record, vocabulary))
            .filter(|header| header.is_complete(vocabulary))
            .min_by_key(|header| Reverse(header.known()))
    }

    /// The likeliest row, for a table in which no header is found: one that is no line of help, with the
    /// most known titles, and then the widest.
    pub(super) fn guess(records: &[Record], vocabulary: &Vocabulary) -> Option<Self> {
        let rows = records.iter().take(HEADER_WITHIN).enumerate();
        rows.map(|(index, record)| Self::of(index, record, vocabulary)).min_by_key(|header| {
            let record = &records[header.index];
            let sentences = record.texts().filter(|cell| cell.1.split(' ').count() > 4).count();
            (2 * sentences > record.cells.len(), Reverse((header.known(), record.cells.len())))
        })
    }

    pub(super) fn is_complete(&self, vocabulary: &Vocabulary) -> bool {
        let mut columns = vocabulary.columns.iter().zip(&self.matches);
        columns.all(|(column, found)| !column.is_required || !found.is_empty())
    }

    /// How many of its titles are known.
    pub(super) fn known(&self) -> usize {
        self.matches.iter().filter_map(|found| Some(found.first()?.0)).unique().count()
    }
}

/// The sheet called `wanted`, or the visible one whose header has the most known columns.
pub(super) fn best_sheet(
    mut sheets: Vec<Sheet>,
    vocabulary: &Vocabulary,
    wanted: Option<&str>,
) -> Result<Sheet, Error> {
    let name = |sheet: &Sheet| format!("{:?}", sheet.name.as_deref().unwrap_or_default());
    if let Some(wanted) = wanted.filter(|_| sheets.iter().all(|sheet| sheet.name.is_some())) {
        let hint = did_you_mean(wanted, sheets.iter().filter_map(|sheet| sheet.name.as_deref()));
        let found = sheets.into_iter().find(|sheet| sheet.name.as_deref() == Some(wanted));
        return found.ok_or_else(|| Error::new(format!("there is no sheet {wanted:?}{hint}")));
    }
    sheets.retain(|sheet| sheet.is_visible);
    let known =
        |sheet: &Sheet| Some(Header::find(sheet.records.as_ref().ok()?, vocabulary)?.known());
    let scores = sheets.iter().map(known).collect_vec();
    let best = (0..sheets.len()).filter(|&i| scores[i].is_some()).max_set_by_key(|&i| scores[i]);
    let chosen = match best[..] {
        [only] => only,
        // Damage explains best why nothing is found.
        [] => (0..sheets.len())
            .min_by_key(|&i| sheets[i].records.as_ref().ok().map(|rows| Reverse(rows.len())))
            .ok_or_else(|| Error::new("the workbook has no visible sheet"))?,
        _ => {
            let names = best.iter().map(|&index| name(&sheets[index])).join(" and ");
            return Err(Error::new(format!(
                "the sheets {names} could each be meant; name the sheet to read"
            )));
        }
    };
    let is_rival = |&i: &usize| i != chosen && (scores[i].is_some() || sheets[i].records.is_err());
    let rivals = (0..sheets.len()).filter(is_rival).map(|i| name(&sheets[i])).join(" or ");
    let mut sheet = sheets.swap_remove(chosen);
    if !rivals.is_empty() {
        sheet.notes.push(format!(
            "it is read because it has the most known columns, and not {rivals}; --sheet names another"
        ));
    }
    Ok(sheet)
}
