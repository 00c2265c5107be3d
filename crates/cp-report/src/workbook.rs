//! The schedule as an Excel workbook.

use cp_formats::{FORMULA_STARTS, Kind};
use itertools::Itertools;
use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};
use unicode_width::UnicodeWidthStr;

use crate::csv::{self, Cell};
use crate::facts::Facts;
use crate::{Error, Report};

const DAY: f64 = 86_400.0;
const DAY_NUMBER_OF_1970: f64 = 25_569.0;
/// Spreadsheets agree on the days from 1900-03-01 to 9999-12-31.
const DAY_NUMBERS: std::ops::Range<f64> = 61.0..2_958_466.0;

impl Report<'_> {
    /// An Excel workbook. Its first sheet has the rows of [`csv`](crate::csv()), with dates and lengths
    /// of time as such. Sheets for the orders and the oven loads follow if there are any, and a summary.
    /// [`cp_formats::Listing`] reads it back.
    ///
    /// # Errors
    /// If a name or the number of tasks is beyond Excel's limits.
    pub fn workbook(&self) -> Result<Vec<u8>, Error> {
        self.sheets().map_err(|error| Error(error.to_string()))
    }

    fn sheets(&self) -> Result<Vec<u8>, XlsxError> {
        let facts = &self.facts;
        let mut book = Book::new(facts);
        book.add("Schedule", csv::rows(facts))?;
        if !facts.problem.orders().is_empty() {
            book.add("Orders", titled(["order", "done", "due", "late", "weight"], orders(facts)))?;
        }
        let loads = loads(facts);
        if !loads.is_empty() {
            let titles = [
                "oven", "batch", "from", "to", "family", "load", "capacity", "fill", "setup",
                "contents",
            ];
            let rows =
                loads.iter().map(|(cells, names)| [&cells[..], &[Cell::Text(names)]].concat());
            book.add("Oven loads", titled(titles, rows))?;
        }
        let (status, totals, goals) = (self.status(), facts.totals(), facts.goals());
        let lines = [("plan", &self.title), ("status", &status), ("totals", &totals)];
        let lines = lines.into_iter().chain(goals.iter().map(|goal| (goal.meaning, &goal.value)));
        let rows = lines.map(|(what, text)| vec![Cell::Text(what), Cell::Text(text)]);
        book.add("Summary", titled(["figure", "value"], rows))?;
        book.workbook.save_to_buffer()
    }
}

/// No other sheet may have the titles `name` and `start`, by which a renamed schedule is found.
fn titled<'a, const N: usize>(
    titles: [&'a str; N],
    rows: impl Iterator<Item = Vec<Cell<'a>>>,
) -> impl Iterator<Item = Vec<Cell<'a>>> {
    std::iter::once(titles.map(Cell::Text).to_vec()).chain(rows)
}

fn orders<'a>(facts: &'a Facts) -> impl Iterator<Item = Vec<Cell<'a>>> {
    facts.problem.orders().iter().enumerate().map(|(index, order)| {
        vec![
            Cell::Text(order.name()),
            facts.order_end(index).map_or(Cell::Text("not run"), Cell::Moment),
            order.due().map_or(Cell::Empty, Cell::Moment),
            Cell::Length(facts.order_lateness(index)),
            Cell::Number(order.weight()),
        ]
    })
}

/// Each batch, and the names in it.
fn loads<'a>(facts: &'a Facts) -> Vec<([Cell<'a>; 9], String)> {
    const LONGEST_LIST: usize = 2000;
    let resources = facts.problem.resources().iter().zip(&facts.loads);
    let ovens = resources.filter(|(resource, _)| resource.kind() == Kind::Batch);
    let loads = ovens.flat_map(|(oven, loads)| loads.iter().zip(1..).map(move |load| (oven, load)));
    let rows = loads.map(|(oven, (load, number))| {
        let mut names = load.tasks.iter().map(|&task| facts.runs[task].task.name()).join(", ");
        if let Some((cut, _)) = names.char_indices().nth(LONGEST_LIST) {
            names.replace_range(cut.., "…");
        }
        let cells = [
            Cell::Text(oven.name()),
            Cell::Number(number),
            Cell::Moment(load.start),
            Cell::Moment(load.end),
            Cell::Text(facts.family_name(load.family)),
            Cell::Number(load.size),
            Cell::Number(oven.capacity()),
            Cell::Share(load.size as f64 / oven.capacity().max(1) as f64),
            Cell::Length(load.setup),
        ];
        (cells, names)
    });
    rows.collect()
}

struct Book<'a> {
    facts: &'a Facts<'a>,
    workbook: Workbook,
    date: Format,
    length: Format,
    share: Format,
    /// Keeps a cell text even when it is edited.
    text: Format,
}

impl<'a> Book<'a> {
    fn new(facts: &'a Facts) -> Self {
        let has_seconds = (facts.problem.calendar())
            .is_some_and(|dates| dates.start_seconds() % 60 != 0 || dates.unit_seconds() % 60 != 0);
        let seconds = if has_seconds { ":ss" } else { "" };
        let [date, length, share] =
            [format!("yyyy-mm-dd hh:mm{seconds}"), format!("[h]:mm{seconds}"), "0%".into()]
                .map(|pattern| Format::new().set_num_format(pattern));
        Self {
            facts,
            workbook: Workbook::new(),
            date,
            length,
            share,
            text: Format::new().set_quote_prefix(),
        }
    }

    /// A sheet whose first row holds the titles, and stays in view and on each printed page.
    fn add<'b>(
        &mut self,
        name: &str,
        rows: impl Iterator<Item = Vec<Cell<'b>>>,
    ) -> Result<(), XlsxError> {
        let (mut sheet, mut widths, mut last) = (Worksheet::new(), Vec::new(), 0);
        for (cells, row) in rows.zip(0..) {
            widths.resize(cells.len(), 0);
            for ((cell, widest), column) in cells.into_iter().zip(&mut widths).zip(0..) {
                *widest = self.write(&mut sheet, row, column, cell)?.max(*widest);
            }
            last = row;
        }
        for (&width, column) in widths.iter().zip(0..) {
            sheet.set_column_width(column, width.min(90) as f64 + 4.0)?;
        }
        sheet
            .set_name(name)?
            .set_row_format(0, &Format::new().set_bold())?
            .set_freeze_panes(1, 0)?;
        sheet.autofilter(0, 0, last, widths.len() as u16 - 1)?.set_repeat_rows(0, 0)?;
        sheet.set_landscape().set_print_fit_to_pages(1, 0);
        self.workbook.push_worksheet(sheet);
        Ok(())
    }

    /// Returns the cell's width in characters.
    fn write(
        &self,
        sheet: &mut Worksheet,
        row: u32,
        column: u16,
        cell: Cell,
    ) -> Result<usize, XlsxError> {
        let mut formatted = |number: f64, format, width| {
            sheet.write_number_with_format(row, column, number, format).map(|_| width)
        };
        match (cell, self.facts.problem.calendar()) {
            (Cell::Empty | Cell::Text(""), _) => Ok(0),
            (Cell::Text(text), _) if text.starts_with(FORMULA_STARTS) => {
                // Our readers drop an apostrophe that stands before such a character.
                let is_guarded = text.starts_with('\'') && text[1..].starts_with(FORMULA_STARTS);
                let text = format!("{}{text}", if is_guarded { "'" } else { "" });
                sheet.write_string_with_format(row, column, &text, &self.text).map(|_| text.width())
            }
            (Cell::Text(text), _) => sheet.write_string(row, column, text).map(|_| text.width()),
            (Cell::Share(share), _) => formatted(share, &self.share, 4),
            (Cell::Length(length), Some(dates)) => {
                formatted(length as f64 * dates.unit_seconds() as f64 / DAY, &self.length, 6)
            }
            (Cell::Moment(time), Some(dates)) => {
                let seconds =
                    dates.start_seconds() as f64 + time as f64 * dates.unit_seconds() as f64;
                match DAY_NUMBER_OF_1970 + seconds / DAY {
                    days if DAY_NUMBERS.contains(&days) => formatted(days, &self.date, 16),
                    _ => self.write(sheet, row, column, Cell::Text(&self.facts.moment(time))),
                }
            }
            (Cell::Number(number) | Cell::Length(number) | Cell::Moment(number), _) => {
                let digits = number.unsigned_abs().checked_ilog10().unwrap_or(0) as usize + 1;
                sheet.write_number(row, column, number as f64).map(|_| digits)
            }
        }
    }
}
