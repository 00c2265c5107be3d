//! What the columns of a table of orders mean, where their titles leave a doubt.

use itertools::Itertools;

use crate::calendar::time_of_day;
use crate::sheet::cell::Cell;
use crate::sheet::list::Names;
use crate::sheet::table::{Found, Table};
use crate::sheet::title::Content::{Amount, Length, Moment};
use crate::sheet::title::{Vocabulary, plain_title};
use crate::sheet::unit::is_mass;
use crate::{Kind, Objective, Plan};

/// Gives each column one meaning, in the light of the others and of the plan.
pub(super) fn meanings(table: &mut Table, plan: &Plan, vocabulary: &Vocabulary) {
    let position = |table: &Table, key| table.column(key).map(|found| found.position);
    let is_own = |table: &Table, key| table.title(key).and_then(|t| vocabulary.own(t)).is_some();
    if table.column("order").is_none() || (!is_own(table, "operation") && is_self_contained(table))
    {
        table.forget("operation");
    }
    if [None, position(table, "sequence")].contains(&position(table, "operation")) {
        table.forget("sequence");
    }
    let order = match table.column("operation") {
        Some(_) => ("name", "order"),
        None => ("order", "name"),
    };
    for (weak, strong) in [order, ("id", "name"), ("release_time", "release"), ("due_time", "due")]
    {
        if position(table, weak) == position(table, strong) {
            table.forget(weak);
        }
    }
    for (clock, date) in [("deadline_time", "deadline"), ("due_time", "due")] {
        if table.column(date).is_none() {
            table.forget(clock);
        }
    }
    let is_load = |cell: Cell| cell.amount_unit().is_some_and(is_mass);
    if !is_own(table, "weight") && table.cells("weight").any(is_load) {
        let size = table.column("weight").cloned().filter(|_| table.column("size").is_none());
        table.forget("weight");
        table.found.extend(size.map(|found| Found { key: "size".into(), ..found }));
    }
    let used = |(position, title): (usize, &str)| {
        let meaning = plain_title(vocabulary.own(title).unwrap_or(Some(title))?);
        let name = meaning.strip_prefix("uses ")?;
        let resource =
            plan.resources.iter().find(|resource| plain_title(&resource.name) == name)?;
        Some(Found {
            key: format!("uses {}", resource.name),
            position,
            content: Amount,
            unit: None,
        })
    };
    let use_columns = table.other_columns().filter_map(used).collect_vec();
    table.found.extend(use_columns);
}

/// Whether the rows have names and predecessors of their own, beside which a column such as `Step` is
/// a remark.
fn is_self_contained(table: &Table) -> bool {
    let is_titled = |key| table.title(key).is_some_and(|title| plain_title(title) == key);
    let has_own_names = table.title("name") != table.title("order")
        && table.cells("name").map(|cell| cell.text).all_unique();
    has_own_names
        && table.column("after").is_some()
        && !(is_titled("order") && is_titled("operation"))
}

/// Ignores the columns whose cells show that the title means something else here, or that the plan has
/// no use for: a `Pause` of 30 minutes, or prices with cents in a plan that counts no cost.
pub(super) fn drop_misfits(
    table: &mut Table,
    plan: &Plan,
    makes_families: bool,
    vocabulary: &Vocabulary,
) {
    let terms = plan.levels.iter().flatten().map(|term| term.0);
    let counts_cost = terms.chain([plan.objective]).contains(&Objective::Cost);
    let has_room = plan.resources.iter().any(|resource| resource.kind != Kind::Machine);
    let families = Names::new(plan.families.iter().map(|family| &family.name));
    let may_be_number =
        |cell: Cell| cell.sound("").is_err() || cell.text.contains(char::is_numeric);
    let is_misfit = |found: &&Found| {
        let (title, mut cells) =
            (table.title_at(found.position), table.cells(&found.key).peekable());
        let is_other_title = plain_title(title) != plain_title(&found.key);
        let is_no_amount = |cell: Cell| !matches!(cell.amount(), Ok(0..));
        vocabulary.own(title).is_none()
            && cells.peek().is_some()
            && match &*found.key {
                "cost" => !counts_cost && cells.any(is_no_amount),
                "size" => {
                    is_other_title
                        && (!has_room && cells.clone().any(is_no_amount)
                            || !cells.any(may_be_number))
                }
                "family" => {
                    is_other_title
                        && !makes_families
                        && cells.all(|cell| families.find(cell.text).is_none())
                }
                "due_time" => is_other_title && cells.all(|cell| time_of_day(cell.text).is_none()),
                "pause" => cells
                    .all(|cell| cell.flag().is_err() && cell.text.starts_with(char::is_numeric)),
                key if matches!(found.content, Length | Moment) => {
                    !plain_title(title).contains(&plain_title(key)) && !cells.any(may_be_number)
                }
                _ => false,
            }
    };
    let misfits = table.found.iter().filter(is_misfit).map(|found| found.key.clone()).collect_vec();
    misfits.iter().for_each(|key| table.forget(key));
}
