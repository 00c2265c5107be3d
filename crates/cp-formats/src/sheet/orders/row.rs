//! The task in one row.

use super::{DATES, Entry};
use crate::calendar::DateOrder;
use crate::error::quoted;
use crate::moment::Moment;
use crate::sheet::cell::Cell;
use crate::sheet::list::Names;
use crate::sheet::log::Log;
use crate::sheet::table::{Row, Table};
use crate::{Calendar, Error, ModeSpec, Plan, TaskSpec};

pub(super) struct RowReader<'a> {
    table: &'a Table,
    pub(super) calendar: Option<Calendar>,
    resources: Names,
    families: Names,
    orders: Names,
}

impl<'a> RowReader<'a> {
    pub(super) fn new(table: &'a Table, plan: &Plan, log: &mut Log) -> Self {
        // After a fault in the order of day and month, each date that depends on it would be another.
        let calendar =
            log.keep(table.calendar(plan.calendar.as_ref(), &DATES)).unwrap_or_else(|| {
                plan.calendar.clone().map(|calendar| calendar.or_order(DateOrder::DayFirst))
            });
        if let Some(calendar) = &calendar {
            log.faults.extend(
                DATES.iter().filter_map(|key| table.check_run_together(key, calendar).err()),
            );
        }
        for key in ["size", "cost", "skip_cost"] {
            log.keep(one_unit(table, key));
        }
        Self {
            table,
            calendar,
            resources: Names::new(plan.resources.iter().map(|resource| &resource.name)),
            families: Names::new(plan.families.iter().map(|family| &family.name)),
            orders: Names::new(plan.orders.iter().map(|order| &order.name)),
        }
    }

    /// The rows that have a name, without their links.
    pub(super) fn entries(&self, log: &mut Log) -> Vec<Entry<'a>> {
        let (mut entries, mut continued) = (Vec::<Entry>::new(), Vec::new());
        let mut orders = self.orders.clone();
        for row in self.table.rows() {
            if log.keep(row.check()).is_none() {
                continue;
            }
            let operation = log.read(row, "operation", Cell::name);
            let mut order = log.read(row, "order", Cell::name);
            order = order.map(|name| orders.first_spelling(name));
            if operation.is_some() && row.get("order").is_none() {
                let above = entries.last().filter(|above| above.operation.is_some());
                order = above.and_then(|above| above.task.order.clone());
                continued.extend(order.is_some().then_some(row.number()));
            }
            let name = match (&order, &operation) {
                (Some(order), Some(operation)) => Ok(format!("{order}/{operation}")),
                (_, None) if self.table.column("name").is_some() => {
                    row.required("name").and_then(Cell::name)
                }
                _ => row.required("order").and_then(Cell::name),
            };
            let name = log.keep(name);
            let task = TaskSpec { order, ..self.task(row, name.clone().unwrap_or_default(), log) };
            entries.extend(name.map(|_| Entry { row, task, operation }));
        }
        let text = "the order is empty, and is taken from the row above";
        log.note_rows(self.table, &continued, text);
        entries
    }

    fn task(&self, row: Row, name: String, log: &mut Log) -> TaskSpec {
        let (default, calendar) = (TaskSpec::new(name), self.calendar.as_ref());
        let [release, deadline, due] =
            [("release", Moment::Release), ("deadline", Moment::Deadline), ("due", Moment::Due)]
                .map(|(key, moment)| log.keep(row.moment(key, moment, calendar)).flatten());
        let (on, modes) = log
            .read(row, "on", |cell| self.choices(cell))
            .unwrap_or_else(|| (row.get("on").map(|_| Vec::new()), Vec::new()));
        // Stand-ins for faulty cells keep validation from missing a duration as well.
        let is_faulty = row.get("duration").is_some() || on.as_ref().is_some_and(Vec::is_empty);
        let duration = log.read(row, "duration", |cell| cell.length(calendar));
        TaskSpec {
            family: log.read(row, "family", Cell::name).map(|name| self.families.spelled(&name)),
            duration: duration.or(is_faulty.then_some(1)),
            size: log.read(row, "size", Cell::amount).unwrap_or(default.size),
            release: release.unwrap_or(default.release),
            deadline,
            due,
            weight: log.read(row, "weight", Cell::amount).unwrap_or(default.weight),
            on,
            modes,
            uses: self.uses(row, log),
            cost: log.read(row, "cost", Cell::amount).unwrap_or(default.cost),
            pause: log.read(row, "pause", Cell::flag).unwrap_or(default.pause),
            blocking: log.read(row, "blocking", Cell::flag).unwrap_or(default.blocking),
            max_duration: log.read(row, "max_duration", |cell| cell.length(calendar)),
            skip_cost: log.read(row, "skip_cost", Cell::amount),
            ..default
        }
    }

    /// The resources in `M1; M2`, or the modes in `M1: 30; M2: 45`, in the unit of the durations.
    fn choices(&self, cell: Cell) -> Result<(Option<Vec<String>>, Vec<ModeSpec>), Error> {
        let text = cell.name()?;
        let pairs: Vec<_> =
            self.resources.split(&text).into_iter().map(|item| self.resources.pair(item)).collect();
        if pairs.iter().all(|pair| pair.1.is_none()) {
            return Ok((Some(pairs.into_iter().map(|pair| pair.0).collect()), Vec::new()));
        }
        let cell =
            Cell { unit: self.table.column("duration").and_then(|found| found.unit), ..cell };
        let mode = |(name, length): (String, Option<&str>)| {
            let duration = length.map(|length| cell.part(length).length(self.calendar.as_ref()));
            Ok(ModeSpec { duration: duration.transpose()?, ..ModeSpec::new().on(name) })
        };
        Ok((None, pairs.into_iter().map(mode).collect::<Result<_, _>>()?))
    }

    /// `crew: 2; forklift` in the column `uses`, and the amounts in the columns of single resources.
    fn uses(&self, row: Row, log: &mut Log) -> Vec<(String, i64)> {
        let mut uses =
            log.read(row, "uses", |cell| self.resources.amounts(cell)).unwrap_or_default();
        for (found, cell) in row.cells() {
            if let Some(name) = found.key.strip_prefix("uses ") {
                uses.extend(log.keep(cell.amount()).map(|amount| (name.into(), amount)));
            }
        }
        uses
    }
}

/// Refuses a column whose amounts are in different units.
fn one_unit(table: &Table, key: &str) -> Result<(), Error> {
    let mut units = table.cells(key).filter_map(|cell| Some((cell.amount_unit()?, cell)));
    let Some((unit, first)) = units.clone().next() else { return Ok(()) };
    let unit = first.unit.unwrap_or(unit);
    units.find(|other| other.0 != unit).map_or(Ok(()), |(_, cell)| {
        let found = quoted(cell.text);
        Err(cell
            .error(format!("{found} is not in {unit}, as the column is; use one unit throughout")))
    })
}
