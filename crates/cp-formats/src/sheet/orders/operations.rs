//! Rows that are the operations of an order.

use std::collections::{HashMap, HashSet};

use itertools::Itertools;

use super::Entry;
use crate::error::quoted;
use crate::sheet::log::Log;
use crate::sheet::table::Table;
use crate::{OrderSpec, Plan, TaskSpec};

/// Chains the operations of each order, and moves what belongs to the order from the tasks to it.
pub(super) fn form(
    table: &Table,
    entries: &mut [Entry],
    plan: &Plan,
    log: &mut Log,
) -> Vec<OrderSpec> {
    if table.column("operation").is_none() {
        return Vec::new();
    }
    let order_of = |index: usize| {
        let entry = &entries[index];
        entry.operation.as_ref().and(entry.task.order.clone()).map(|order| (order, index))
    };
    let groups = (0..entries.len()).filter_map(order_of).into_group_map();
    let is_loose = |entry: &&Entry| {
        entry.operation.is_none()
            && entry.task.order.as_ref().is_some_and(|o| groups.contains_key(o))
    };
    let loose = entries.iter().filter(is_loose).map(|entry| entry.row.number()).collect_vec();
    log.note_rows(
        table,
        &loose,
        "there is no operation, so it does not wait for the order's other rows",
    );
    let known: HashMap<_, _> = plan.orders.iter().map(|order| (&order.name, order)).collect();
    let (mut orders, mut unnumbered) = (Vec::new(), Vec::new());
    for (name, mut steps) in groups.into_iter().sorted_by_key(|group| group.1[0]) {
        let number = |key: &str, step: usize| {
            let text = entries[step].row.get(key)?.text;
            Some((numbers(text)?, text))
        };
        let is_numbered = |&key: &&str| steps.iter().all(|&step| number(key, step).is_some());
        if let Some(key) = ["operation", "sequence"].into_iter().find(is_numbered) {
            steps.sort_by_cached_key(|&step| number(key, step));
        } else if steps.len() > 1 {
            unnumbered.push(entries[steps[0]].row.number());
        }
        chain(entries, &steps);
        let order = known.get(&name).map_or_else(|| OrderSpec::new(&name), |&order| order.clone());
        orders.push(take_promises(order, entries, &steps, log));
    }
    let text = "the order's operations are not numbered, so they run in the order of their rows";
    log.note_rows(table, &unnumbered, text);
    if let Some(title) = table.title("name") {
        let text = "rows with an operation are named ORDER/OPERATION, not by the column";
        log.note(table, format_args!("{text} {}", quoted(title)));
    }
    orders
}

/// The numbers in `0010`, `Op 10`, `10a` or `2.1`; `None` for an operation such as `drill 8 mm`.
fn numbers(operation: &str) -> Option<Vec<u64>> {
    let is_digit = |c: char| c.is_ascii_digit();
    let (word, rest) = operation.split_at(operation.find(is_digit)?);
    let word = word.trim_matches(|c: char| !c.is_alphabetic()).to_lowercase();
    let digits = rest.split(|c| !is_digit(c) && c != '.').next()?;
    ["", "o", "op", "operation", "step", "ag"]
        .contains(&&*word)
        .then(|| digits.split('.').flat_map(str::parse).collect())
}

/// The links of a task that is left out fall away, so the next one also follows those before it.
fn chain(entries: &mut [Entry], steps: &[usize]) {
    let mut before: Vec<String> = Vec::new();
    for &step in steps {
        let task = &mut entries[step].task;
        task.after.extend(before.iter().filter(|name| **name != task.name).cloned());
        if task.skip_cost.is_none() {
            before.clear();
        }
        before.push(task.name.clone());
    }
}

fn take_promises(
    mut order: OrderSpec,
    entries: &mut [Entry],
    steps: &[usize],
    log: &mut Log,
) -> OrderSpec {
    let mut agreed = |key, in_plan: Option<i64>, take: fn(&mut TaskSpec) -> Option<i64>| {
        let mut first = in_plan.map(|value| (value, "the plan".to_string()));
        for &step in steps {
            let Entry { row, task, .. } = &mut entries[step];
            let Some(value) = take(task).filter(|_| row.get(key).is_some()) else { continue };
            let (agreed, place) =
                first.get_or_insert_with(|| (value, format!("row {}", row.number())));
            if *agreed != value {
                let name = quoted(&order.name);
                let cause = format!(
                    "this holds for all of order {name}, and {place} says otherwise; keep one value"
                );
                log.faults.push(row.error(key, cause));
            }
        }
        first.map(|first| first.0)
    };
    let due = agreed("due", order.due, |task| task.due.take());
    let weight = agreed("weight", Some(order.weight).filter(|&weight| weight != 1), |task| {
        Some(std::mem::replace(&mut task.weight, 1))
    });
    (order.due, order.weight) = (due, weight.unwrap_or(1));
    // A window that starts in the first row is the order's. Any other belongs to its operation.
    let first = &entries[steps[0]].task;
    order.release = order.release.max(first.release);
    let mut deadlines = steps.iter().filter_map(|&step| entries[step].task.deadline);
    if let Some(deadline) = first.deadline.filter(|_| deadlines.all_equal()) {
        order.deadline = Some(order.deadline.map_or(deadline, |other| other.min(deadline)));
    }
    order
}

/// Gives the promises of new orders back to their tasks, each of which is the only one of its order.
pub(super) fn dissolve(orders: &mut Vec<OrderSpec>, entries: &mut [Entry], plan: &Plan) {
    let known: HashSet<_> = plan.orders.iter().map(|order| &order.name).collect();
    let new = orders.extract_if(.., |order| !known.contains(&order.name));
    let new: HashMap<_, _> = new.map(|order| (order.name.clone(), order)).collect();
    for Entry { task, .. } in entries {
        if let Some(order) = task.order.as_ref().and_then(|name| new.get(name)) {
            (task.due, task.weight) = (order.due, order.weight);
        }
    }
}
