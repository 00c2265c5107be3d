//! The column `after`, and the lags that go with it.

use std::collections::{HashMap, HashSet};

use itertools::Itertools;

use super::Entry;
use crate::error::quoted;
use crate::sheet::cell::Cell;
use crate::sheet::list::{Names, split};
use crate::sheet::log::Log;
use crate::sheet::table::Table;
use crate::{Calendar, Error, LagSpec, Plan, Point};

/// The types of link as project planners write them: finish to start, and so on.
const TYPES: [(&str, Point, Point); 4] = [
    ("FS", Point::End, Point::Start),
    ("SS", Point::Start, Point::Start),
    ("FF", Point::End, Point::End),
    ("SF", Point::Start, Point::End),
];

/// Gives each task the predecessors that its row names, and turns them into lags where it has any.
pub(super) fn add(table: &Table, entries: &mut [Entry], plan: &Plan, log: &mut Log) {
    if ["after", "min_lag", "max_lag"].iter().all(|key| table.column(key).is_none()) {
        return;
    }
    let (targets, calendar) = (Targets::new(entries, plan), plan.calendar.as_ref());
    let mut idle = Vec::new();
    for Entry { row, task, .. } in entries {
        let text = log.read(*row, "after", Cell::name).unwrap_or_default();
        for item in split(&text, |item| targets.knows(item)) {
            let read = |cell| targets.links(item, task.order.as_deref(), cell, calendar);
            for link in log.read(*row, "after", read).into_iter().flatten() {
                if link == LagSpec::new(&link.task) {
                    task.after.push(link.task);
                } else {
                    task.lags.push(link);
                }
            }
        }
        let [min, max] =
            ["min_lag", "max_lag"].map(|key| log.read(*row, key, |cell| cell.length(calendar)));
        let min = min.unwrap_or(0);
        if min != 0 || max.is_some() {
            idle.extend(task.after.is_empty().then_some(row.number()));
            let lag = |name| LagSpec { min, max, ..LagSpec::new(name) };
            task.lags.extend(task.after.drain(..).unique().map(lag));
        }
    }
    log.note_rows(table, &idle, "the lag is ignored, because the row has no plain predecessor");
}

/// All that a predecessor can be called.
struct Targets {
    tasks: HashSet<String>,
    /// The tasks that bear an ID, or a name beside their order and operation.
    aliases: HashMap<String, Vec<String>>,
    orders: HashMap<String, Vec<String>>,
    /// All of the above, for a word that is none of them as it stands.
    spellings: Names,
}

impl Targets {
    fn new(entries: &[Entry], plan: &Plan) -> Self {
        let tasks = entries.iter().map(|entry| &entry.task).chain(&plan.tasks);
        let aliases = entries.iter().flat_map(|Entry { row, task, operation }| {
            let cells = row.get("id").into_iter().chain(operation.as_ref().and(row.get("name")));
            cells.map(|cell| (cell.text(), task.name.clone()))
        });
        let members =
            tasks.clone().filter_map(|task| Some((task.order.clone()?, task.name.clone())));
        let tasks: HashSet<_> = tasks.map(|task| task.name.clone()).collect();
        let (aliases, orders) = (aliases.into_group_map(), members.into_group_map());
        let spellings = Names::new(tasks.iter().chain(aliases.keys()).chain(orders.keys()));
        Self { tasks, aliases, orders, spellings }
    }

    fn knows(&self, word: &str) -> bool {
        self.spellings.find(word).is_some()
    }

    /// The tasks that `word` stands for in a row of `order`: by name, by ID, by operation, or by order.
    fn find(&self, word: &str, order: Option<&str>, cell: Cell) -> Result<Vec<String>, Error> {
        let word = self.spellings.find(word).map_or(word, String::as_str);
        if self.tasks.contains(word) {
            return Ok(vec![word.into()]);
        }
        let operation = order.and_then(|order| self.tasks.get(&format!("{order}/{word}")));
        let named = self.aliases.get(word).into_iter().flatten().chain(operation);
        match named.unique().take(2).collect_vec()[..] {
            [] => Ok(self.orders.get(word).cloned().unwrap_or_default()),
            [only] => Ok(vec![only.clone()]),
            [first, second, ..] => Err(cell.error(format!(
                "{} could be the task {} or {}; write the task's name",
                quoted(word),
                quoted(first),
                quoted(second)
            ))),
        }
    }

    /// The links in `cut`, `3`, `cut + 2 h` or `3SS-10`. An unknown name stays as it is.
    fn links(
        &self,
        item: &str,
        order: Option<&str>,
        cell: Cell,
        calendar: Option<&Calendar>,
    ) -> Result<Vec<LagSpec>, Error> {
        let cuts = [item.len()].into_iter().chain(item.rfind(['+', '-']));
        for (head, offset) in cuts.map(|cut| item.split_at(cut)) {
            let typed = TYPES.iter().filter_map(|&(suffix, from, to)| {
                Some((head.trim_end().strip_suffix(suffix)?, Some((from, to))))
            });
            for (word, points) in [(head, None)].into_iter().chain(typed) {
                // `cut-2` is more likely a misspelt name than a negative lag.
                let is_name = offset.starts_with('-') && points.is_none() && !head.ends_with(' ');
                let tasks = self.find(word.trim(), order, cell)?;
                if tasks.is_empty() || is_name {
                    continue;
                }
                let length = offset.get(1..).map(|length| cell.part(length).length(calendar));
                let min =
                    length.transpose()?.unwrap_or(0) * if offset.starts_with('-') { -1 } else { 1 };
                let (from, to) = points.unwrap_or((Point::End, Point::Start));
                return Ok(tasks
                    .into_iter()
                    .map(|task| LagSpec::new(task).points(from, to).min(min))
                    .collect());
            }
        }
        Ok(vec![LagSpec::new(item)])
    }
}
