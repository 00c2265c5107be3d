//! Rows that are no orders: totals, and headings across the table.

use std::collections::HashSet;

use itertools::Itertools;

use crate::Calendar;
use crate::sheet::grid::Origin;
use crate::sheet::log::Log;
use crate::sheet::table::{Row, Table};
use crate::sheet::title::{Content, plain_title};

#[rustfmt::skip]
const LABELS: &[&str] = &[
    "total", "totals", "sum", "subtotal", "summe", "gesamt", "insgesamt", "gesamtsumme",
    "zwischensumme", "ergebnis", "gesamtergebnis", "totale", "totaal", "totalt", "somme", "suma",
    "summa", "celkem", "razem", "итого", "合计", "合計", "average", "mittelwert",
];
const SUMMED: [&str; 4] = ["duration", "size", "weight", "cost"];

/// How many rows were added up, and their sums in the columns of [`SUMMED`].
#[derive(Clone, Copy, Default)]
struct Sums(usize, [i128; SUMMED.len()]);

/// What a row shows of being a total.
struct Signs {
    number: usize,
    values: [Option<i64>; SUMMED.len()],
    is_nameless: bool,
    is_hidden: bool,
    /// Its name has a word such as `Total`, or it has no name and another cell has the word.
    has_label: bool,
    /// The word comes last, as in `1001 Total` and not in `Total Oil`.
    ends_in_label: bool,
    /// Some cell is that word. The name may then be a count of the orders.
    has_label_beside: bool,
    /// It has a family, a date, a resource or the like.
    has_details: bool,
    has_unsaved_sum: bool,
}

impl Signs {
    fn of(row: Row, calendar: Option<&Calendar>) -> Self {
        let is_label = |text: &str| {
            let plain = plain_title(text);
            let mut words = plain.split(' ');
            words.next().into_iter().chain(words.next_back()).any(|word| LABELS.contains(&word))
        };
        let is_name = |key: &str| ["name", "order", "id", "operation"].contains(&key);
        let names =
            row.cells().filter(|cell| is_name(&cell.0.key)).map(|cell| cell.1.text).collect_vec();
        let is_nameless = names.is_empty();
        let labelled = match is_nameless {
            true => row.record.texts().map(|cell| cell.1).collect(),
            false => names,
        };
        let ends_in_label = |text: &&str| {
            plain_title(text).rsplit(' ').next().is_some_and(|word| LABELS.contains(&word))
        };
        let value = |key| match (key, row.get(key)?) {
            ("duration", cell) => cell.length(calendar).ok(),
            (_, cell) => cell.amount().ok(),
        };
        let mut details = row.cells().filter(|(found, _)| {
            !is_name(&found.key) && !matches!(found.content, Content::Length | Content::Amount)
        });
        let has_details = details.any(|(_, cell)| !is_label(cell.text));
        Self {
            number: row.number(),
            values: SUMMED.map(value),
            is_nameless,
            has_label: labelled.iter().any(|text| is_label(text)),
            ends_in_label: labelled.iter().any(ends_in_label),
            has_label_beside: !has_details
                && row.record.texts().any(|cell| LABELS.contains(&&*plain_title(cell.1))),
            is_hidden: row.record.is_hidden,
            has_details,
            has_unsaved_sum: SUMMED
                .iter()
                .flat_map(|key| row.get(key))
                .any(|cell| cell.origin == Origin::Unsaved),
        }
    }

    fn is_suspect(&self) -> bool {
        self.has_label || self.is_nameless
    }

    /// The duration decides if there is one: a small weight can be a sum by chance.
    fn adds_up(&self, Sums(rows, sums): Sums, least_rows: usize) -> bool {
        let deciding = if self.values[0].is_some() { 1 } else { SUMMED.len() };
        let mut pairs = self.values.iter().zip(sums).take(deciding);
        rows >= least_rows
            && pairs.any(|(value, sum)| sum != 0 && value.map(i128::from) == Some(sum))
    }
}

impl Sums {
    fn plus(self, row: &Signs) -> Self {
        Self(
            self.0 + 1,
            std::array::from_fn(|i| self.1[i] + i128::from(row.values[i].unwrap_or(0))),
        )
    }
}

/// A total has a label or no name, none of an order's details, and the sum of the rows since the last
/// total or of all others. Any other row stays, so an order can be called `Total`.
pub(super) fn remove(table: &mut Table, calendar: Option<&Calendar>, log: &mut Log) {
    let is_heading = |row: &Row| row.record.is_banner;
    let headings = table.rows().filter(is_heading).map(Row::number).collect_vec();
    let rows = table.rows().filter(|row| !is_heading(row) && row.record.fault.is_none());
    let rows = rows.map(|row| Signs::of(row, calendar)).collect_vec();
    let plain = rows.iter().filter(|row| !row.is_suspect());
    let all = plain.clone().fold(Sums::default(), Sums::plus);
    // Under a filter, a total leaves the hidden rows out.
    let shown = plain.filter(|row| !row.is_hidden).fold(Sums::default(), Sums::plus);
    let (mut above, mut group) = (Sums::default(), Sums::default());
    let (mut totals, mut doubtful) = (Vec::new(), Vec::new());
    // In the midst of a list without a total at its end, one equal number is no sum.
    let ends_with_total = rows.last().is_some_and(Signs::is_suspect);
    for row in &rows {
        let least_rows = if row.ends_in_label && ends_with_total { 1 } else { 2 };
        let adds_up =
            |least| [group, above, all, shown].into_iter().any(|sums| row.adds_up(sums, least));
        let has_no_number = row.values.iter().all(Option::is_none);
        let is_total =
            adds_up(least_rows) || row.has_unsaved_sum || (row.has_label && has_no_number);
        if !row.has_details
            && (row.is_suspect() && is_total || row.has_label_beside && row.adds_up(above, 2))
        {
            totals.push(row.number);
            group = Sums::default();
            continue;
        }
        let is_last_sum = rows.last().is_some_and(|last| last.number == row.number)
            && !row.has_details
            && row.values[0].is_some()
            && row.adds_up(above, 3);
        if !row.is_nameless && (is_last_sum || row.has_label && (!row.has_details || adds_up(2))) {
            doubtful.push(row.number);
        }
        (above, group) = (above.plus(row), group.plus(row));
    }
    log.note_rows(
        table,
        &headings,
        "skipped as a heading, since it is one cell merged across the table",
    );
    log.note_rows(
        table,
        &totals,
        "skipped as a total of other rows; if it is an order, give it a resource or a date",
    );
    log.note_rows(
        table,
        &doubtful,
        "read as an order, although it looks like a total; delete it if it is one",
    );
    let skipped: HashSet<_> = headings.into_iter().chain(totals).collect();
    table.body.retain(|record| !skipped.contains(&record.number));
}
