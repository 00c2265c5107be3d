//! The names that the rows give and refer to.

use std::collections::HashSet;

use itertools::Itertools;

use super::Entry;
use super::columns::entry;
use crate::FamilySpec;
use crate::error::quoted;
use crate::sheet::Import;
use crate::sheet::list::Names;
use crate::sheet::table::Table;

/// Finds every unknown name, where validation would stop at a task's first. Drops rows whose name is taken.
pub(super) fn check(table: &Table, entries: &mut Vec<Entry>, import: &mut Import) {
    if import.makes_families {
        make_families(table, entries, import);
    }
    let Import { plan, log, .. } = import;
    let families = plan.families.iter().map(|family| &family.name).collect_vec();
    let resources = plan.resources.iter().map(|resource| &resource.name).collect_vec();
    let earlier: HashSet<_> = plan.tasks.iter().map(|task| &task.name).collect();
    let tasks = plan.tasks.iter().chain(entries.iter().map(|entry| &entry.task));
    let tasks = tasks.map(|task| &task.name).collect_vec();
    let sorts = [("family", families), ("resource", resources), ("task", tasks)]
        .map(|(sort, names)| (sort, names.iter().copied().collect::<HashSet<_>>(), names));
    let [family, resource, task_sort] = &sorts;
    let mut is_kept = Vec::new();
    for Entry { row, task, operation } in entries.iter() {
        let on = task.on.iter().flatten().chain(task.modes.iter().flat_map(|mode| &mode.on));
        let after = task.after.iter().chain(task.lags.iter().map(|lag| &lag.task));
        let named = (task.family.iter().map(|name| ("family", family, name)))
            .chain(on.map(|name| ("on", resource, name)))
            .chain(task.uses.iter().map(|used| ("uses", resource, &used.0)))
            .chain(after.map(|name| ("after", task_sort, name)));
        let mut is_told = false;
        for (key, (sort, _, known), name) in named.filter(|(_, sort, name)| !sort.1.contains(name))
        {
            log.faults.push(row.error(key, log.unknown(sort, name, known.iter().copied())));
            is_told = true;
        }
        let key = if operation.is_some() { "operation" } else { "name" };
        if earlier.contains(&task.name) {
            let cause = format!("the name {} is used twice, first in the plan", quoted(&task.name));
            log.faults.push(row.error(key, cause));
        }
        let is_new = !earlier.contains(&task.name) && log.place("task", &task.name, *row, key);
        if is_new && is_told {
            log.places.entry(("task", task.name.clone())).and_modify(|place| place.is_told = true);
        }
        is_kept.push(is_new);
    }
    if is_kept.contains(&false)
        && table.column("operation").is_none()
        && let Some(name) = table.title("order").and(table.title("name"))
    {
        let entry = entry([(name, Some("operation"))]);
        log.note(
            table,
            format_args!(
                "if names repeat because they are the steps of an order, add {entry} to the plan"
            ),
        );
    }
    let mut is_kept = is_kept.into_iter();
    entries.retain(|_| is_kept.next() == Some(true));
}

fn make_families(table: &Table, entries: &mut [Entry], Import { plan, log, .. }: &mut Import) {
    let mut spellings = Names::new(plan.families.iter().map(|family| &family.name));
    for task in entries.iter_mut().map(|entry| &mut entry.task) {
        task.family = task.family.take().map(|name| spellings.first_spelling(name));
    }
    let mut known: HashSet<_> = plan.families.iter().map(|family| family.name.clone()).collect();
    let named = entries.iter().filter_map(|entry| entry.task.family.as_ref());
    let new = named.filter(|&name| known.insert(name.clone())).collect_vec();
    if !plan.setups.is_empty() && !new.is_empty() {
        let names = new.iter().take(10).map(|name| quoted(name)).join(", ");
        log.note(
            table,
            format_args!("no setups are given for these families, so they need none: {names}"),
        );
    }
    plan.families
        .extend(new.into_iter().map(|name| FamilySpec { name: name.clone(), duration: None }));
}
