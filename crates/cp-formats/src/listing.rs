//! A schedule that someone saved, and perhaps edited: the JSON result, or a table in CSV or a workbook.

use crate::json::{Field, Value, check_version};
use crate::limits::MAX_TASKS;
use crate::moment::Moment;
use crate::sheet::{Cell, Column, Content, Table, is_workbook};
use crate::text::decode_as;
use crate::{Calendar, Error, SheetOptions};

/// A saved schedule as plain data, by names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Listing {
    /// Its tasks, in the file's order.
    pub entries: Vec<ListingEntry>,
    /// The objective value that it claims.
    pub objective: Option<i64>,
}

/// One task of a [`Listing`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListingEntry {
    /// The task's name.
    pub name: String,
    /// When it starts; 0, which then means nothing, if it is skipped.
    pub start: i64,
    /// When it ends, if that is stated.
    pub end: Option<i64>,
    /// What it runs on, if that is stated.
    pub resource: Option<String>,
    /// Which of its modes it runs in, from 1, if that is stated.
    pub mode: Option<usize>,
    /// Whether it is left out. It then has no end, resource or mode.
    pub skipped: bool,
}

impl ListingEntry {
    fn left_out(name: String) -> Self {
        Self { name, start: 0, end: None, resource: None, mode: None, skipped: true }
    }
}

fn mode_number(number: i64) -> Result<usize, String> {
    let mode = usize::try_from(number).ok().filter(|&mode| mode > 0);
    mode.ok_or_else(|| format!("there is no mode {number}: they are numbered from 1"))
}

const COLUMNS: &[Column] = &[
    Column::required(Content::Name, &["name", "task"]),
    Column::required(Content::Name, &["start"]),
    Column::new(Content::Name, &["end"]),
    Column::new(Content::Name, &["resource"]),
    Column::new(Content::Name, &["mode"]),
    Column::new(Content::Name, &["skipped"]),
];

impl Listing {
    /// Reads a JSON result, or a table with the columns `name` and `start` and perhaps `end`,
    /// `resource`, `mode` and `skipped`. With a calendar, times may be dates. Of a workbook, the sheet
    /// `Schedule` is read, or else the one with the most of these columns.
    ///
    /// # Errors
    /// If the file is neither, or holds no schedule.
    pub fn read(
        bytes: &[u8],
        calendar: Option<&Calendar>,
        options: &SheetOptions,
    ) -> Result<Self, Error> {
        if !is_workbook(bytes) {
            let text = decode_as(bytes, options.encoding.as_deref())?;
            if text.trim_start().starts_with(['{', '[']) {
                return from_json(&text, calendar);
            }
        }
        let table = Table::read(bytes, "Schedule", COLUMNS, options)?;
        let calendar = table.calendar(calendar, &["start", "end"])?;
        let entries = table.rows().map(|row| {
            row.check()?;
            let name = row.required("name")?.text();
            if row.get("skipped").map(Cell::flag).transpose()? == Some(true) {
                return Ok(ListingEntry::left_out(name));
            }
            let mode = |cell: Cell| mode_number(cell.integer()?).map_err(|cause| cell.error(cause));
            Ok(ListingEntry {
                name,
                start: row.required("start")?.time(Moment::Exact, calendar.as_ref())?,
                end: row
                    .get("end")
                    .map(|cell| cell.time(Moment::Exact, calendar.as_ref()))
                    .transpose()?,
                resource: row.get("resource").map(|cell| cell.text()),
                mode: row.get("mode").map(mode).transpose()?,
                skipped: false,
            })
        });
        Ok(Self { entries: entries.collect::<Result<_, Error>>()?, objective: None })
    }
}

fn from_json(text: &str, calendar: Option<&Calendar>) -> Result<Listing, Error> {
    let tree = Value::parse(text)?;
    let root = Field::root(&tree);
    check_version(&root)?;
    let entry = |field: &Field| {
        field.allow(&[
            "name",
            "start",
            "end",
            "resource",
            "start_date",
            "end_date",
            "mode",
            "skipped",
        ])?;
        let name = field.required("name")?.text()?;
        if field.optional("skipped", |f| f.flag())? == Some(true) {
            return Ok(ListingEntry::left_out(name));
        }
        let time = |key: &str| {
            let time = field.optional(key, |f| f.time(Moment::Exact, calendar))?;
            let Some(date) = field.get(&format!("{key}_date")) else { return Ok(time) };
            match (time, date.time(Moment::Exact, calendar)?) {
                (Some(time), dated) if time != dated => Err(date.error(format!(
                    "this is time {dated}, but {key:?} says {time}; change both, or remove one"
                ))),
                (_, dated) => Ok(Some(dated)),
            }
        };
        Ok(ListingEntry {
            name,
            start: time("start")?.ok_or_else(|| field.error("the key \"start\" is missing"))?,
            end: time("end")?,
            resource: field.optional("resource", |f| f.text())?,
            mode: field
                .optional("mode", |f| mode_number(f.integer()?).map_err(|cause| f.error(cause)))?,
            skipped: false,
        })
    };
    Ok(Listing {
        entries: root.required("tasks")?.list(MAX_TASKS, entry)?,
        objective: root.optional("objective", |f| f.integer())?,
    })
}
