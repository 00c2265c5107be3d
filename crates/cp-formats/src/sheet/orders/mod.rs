//! A table of orders: one task in each row.

mod advice;
mod columns;
mod heads;
mod links;
mod operations;
mod references;
mod row;
mod settle;
mod totals;

use std::collections::{HashMap, HashSet};

use itertools::Itertools;

use super::grid::{self, Sheet};
use super::header::best_sheet;
use super::layout::Layout;
use super::log::{Log, verdict};
use super::table::{Row, Table};
use super::title::{Column, Vocabulary};
use super::{Import, SheetOptions};
use crate::{Calendar, Error, OrderSpec, Plan, TaskSpec};
pub(crate) use columns::check_meaning;
pub(super) use columns::vocabulary;
pub(super) use heads::{has_no_work, import_heads};
use row::RowReader;

/// The keys of the columns that hold dates.
const DATES: [&str; 3] = ["release", "deadline", "due"];

/// The tasks in a CSV file or, with the feature `xlsx`, in a workbook.
///
/// [`Import`] reads the same tables into a plan, and also checks the names in them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Orders {
    /// One task for each row.
    pub tasks: Vec<TaskSpec>,
    /// What the user should know although it is no error, such as the columns that were ignored.
    pub notes: Vec<String>,
    /// The orders that rows with an operation form. One that the plan has already takes its place.
    /// If no order has a second row, no new one is formed, and the tasks keep their due dates.
    pub orders: Vec<OrderSpec>,
    /// How the table was understood.
    pub layout: Layout,
}

impl Orders {
    /// Reads orders for `plan`, which supplies the calendar, the meanings of titles, and the names of
    /// the resources. A row without an operation joins its order only if the plan has that order.
    ///
    /// # Errors
    /// All cells that cannot be read or could be read in two ways, each with its row and column.
    pub fn read(bytes: &[u8], plan: &Plan, options: &SheetOptions) -> Result<Self, Error> {
        let (vocabulary, mut log) = (vocabulary(plan, options)?, Log::default());
        let sheets = grid::sheets(bytes, &vocabulary, options)?;
        let table = open(sheets, (plan, false), &vocabulary, options, &mut log)?;
        let Content { mut entries, mut orders, layout } =
            content(&table, plan, &vocabulary, &mut log);
        verdict(log.faults)?;
        if entries.iter().flat_map(|entry| &entry.task.order).all_unique() {
            operations::dissolve(&mut orders, &mut entries, plan);
        }
        let known: HashSet<_> =
            plan.orders.iter().chain(&orders).map(|order| &order.name).collect();
        let task = |Entry { mut task, .. }| {
            task.order.take_if(|order| !known.contains(order));
            task
        };
        Ok(Self {
            tasks: entries.into_iter().map(task).collect(),
            notes: log.notes,
            orders,
            layout,
        })
    }

    /// What a column can mean. It can also be `uses` and the name of a resource.
    pub fn meanings() -> impl Iterator<Item = &'static str> {
        columns::COLUMNS.iter().map(Column::key)
    }
}

/// A row and its task.
struct Entry<'a> {
    row: Row<'a>,
    task: TaskSpec,
    operation: Option<String>,
}

struct Content<'a> {
    entries: Vec<Entry<'a>>,
    orders: Vec<OrderSpec>,
    layout: Layout,
}

/// Adds the orders in the best of `sheets` to the plan.
pub(super) fn import(
    import: &mut Import,
    sheets: Vec<Sheet>,
    options: &SheetOptions,
) -> Result<(), Error> {
    let vocabulary = vocabulary(&import.plan, options)?;
    let table =
        open(sheets, (&import.plan, import.makes_families), &vocabulary, options, &mut import.log)?;
    let Content { mut entries, orders, layout } =
        content(&table, &import.plan, &vocabulary, &mut import.log);
    references::check(&table, &mut entries, import);
    let Import { plan, log, .. } = import;
    let mut places: HashMap<_, _> = plan.orders.iter().map(|o| o.name.clone()).zip(0..).collect();
    let mut formed: HashMap<_, _> = orders.into_iter().map(|o| (o.name.clone(), o)).collect();
    for Entry { row, task, .. } in entries {
        if let Some(name) = &task.order {
            let place = *places.entry(name.clone()).or_insert_with(|| {
                log.place("order", name, row, "order");
                plan.orders.push(OrderSpec::new(name));
                plan.orders.len() - 1
            });
            if let Some(order) = formed.remove(name) {
                plan.orders[place] = order;
            }
        }
        plan.tasks.push(task);
    }
    log.layouts.push(layout);
    Ok(())
}

/// The table of orders, without the rows that are none.
fn open(
    sheets: Vec<Sheet>,
    (plan, makes_families): (&Plan, bool),
    vocabulary: &Vocabulary,
    options: &SheetOptions,
    log: &mut Log,
) -> Result<Table, Error> {
    let mut table =
        Table::new(best_sheet(sheets, vocabulary, options.sheet.as_deref())?, vocabulary)?;
    if let Some(entry) = columns::suggestion(&table).filter(|_| table.column("name").is_none()) {
        let cure = format!("\n  rename the columns, or say in the plan what they mean:\n  {entry}");
        table.fault = table.fault.map(|fault| fault.followed_by(&cure));
    }
    settle::meanings(&mut table, plan, vocabulary);
    settle::drop_misfits(&mut table, plan, makes_families, vocabulary);
    totals::remove(&mut table, plan.calendar.as_ref(), log);
    Ok(table)
}

fn content<'a>(
    table: &'a Table,
    plan: &Plan,
    vocabulary: &Vocabulary,
    log: &mut Log,
) -> Content<'a> {
    log.survey(table, vocabulary);
    if let Some(entry) = columns::likely(table, vocabulary) {
        log.note(table, format_args!("to read more columns, the plan could say {entry}"));
    }
    let reader = RowReader::new(table, plan, log);
    let mut entries = reader.entries(log);
    let calendar = reader.calendar.as_ref();
    let dates = calendar.and_then(|calendar| first_and_last(&entries, calendar));
    advice::dates(table, &entries, calendar, log);
    advice::give(table, &entries, plan, vocabulary, log);
    let orders = operations::form(table, &mut entries, plan, log);
    links::add(table, &mut entries, plan, log);
    let (joined, alone): (Vec<_>, Vec<_>) = entries.iter().partition(|e| e.task.order.is_some());
    let count = alone.len() + joined.iter().unique_by(|entry| &entry.task.order).count();
    let layout = Layout { orders: Some(count), dates, ..table.layout(entries.len()) };
    Content { entries, orders, layout }
}

fn first_and_last(entries: &[Entry], calendar: &Calendar) -> Option<(String, String)> {
    let times = entries.iter().flat_map(|Entry { row, task, .. }| {
        [row.get("release").map(|_| task.release), task.deadline, task.due]
    });
    let (first, last) = times.flatten().minmax().into_option()?;
    Some((calendar.date(first), calendar.date(last)))
}
