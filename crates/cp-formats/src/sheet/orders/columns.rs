//! The columns of a table of orders.

use itertools::Itertools;

use crate::error::quoted;
use crate::sheet::SheetOptions;
use crate::sheet::table::{Found, Table};
use crate::sheet::title::Content::{Amount, Length, Moment, Name, Words};
use crate::sheet::title::{Column, Vocabulary, plain_title};
use crate::sheet::unit::is_mass;
use crate::{Error, Objective, Plan, did_you_mean};

/// A title can stand for two columns, as `order` does. [`settle`] then keeps one.
#[rustfmt::skip]
pub(super) const COLUMNS: &[Column] = &[
    Column::required(Name, &[
        "name", "task", "task name", "order", "job", "id", "job name", "activity", "activity name",
        "order no", "order number", "order nr", "order id", "work order", "work order no",
        "work order number", "wo", "production order", "job no", "job number", "job id", "task id",
        "order name",
    ]),
    Column::new(Name, &[
        "order", "job", "order no", "order number", "order nr", "order id", "work order",
        "work order no", "work order number", "wo", "production order", "job no", "job number",
        "job id", "order name", "job name",
    ]),
    Column::new(Name, &[
        "operation", "operation no", "operation number", "op", "op no", "op number", "step",
        "step no",
    ]),
    Column::new(Name, &["id", "task id", "activity id"]),
    Column::new(Words, &["family", "product family", "setup family", "setup group", "recipe"]),
    Column::new(Length, &[
        "duration", "run time", "processing time", "process time", "operation time",
        "machine time", "production time", "hours", "minutes",
    ]),
    Column::new(Amount, &["size", "load", "load size"]),
    Column::new(Moment, &[
        "release", "release date", "release time", "earliest start", "earliest start date",
        "ready date", "available from", "not before",
    ]),
    Column::new(Words, &["release_time"]),
    Column::new(Moment, &["deadline", "deadline date", "latest end", "latest finish"]),
    Column::new(Words, &["deadline_time"]),
    Column::new(Moment, &[
        "due", "due date", "due time", "date due", "due by", "delivery date", "promised date",
        "promise date", "required date", "need date", "ship date",
    ]),
    Column::new(Words, &["due_time", "delivery time"]),
    Column::new(Amount, &["weight"]),
    Column::new(Words, &[
        "on", "resources", "resource", "machine", "machines", "work center", "work centre",
        "workstation", "resource name", "resource names", "equipment", "modes",
    ]),
    Column::new(Words, &["uses"]),
    Column::new(Words, &["after", "predecessors", "predecessor", "depends on"]),
    Column::new(Length, &["min_lag", "lag", "min wait"]),
    Column::new(Length, &["max_lag", "max wait"]),
    Column::new(Length, &["max_duration", "maximum duration"]),
    Column::new(Words, &["pause", "can pause", "may pause"]),
    Column::new(Words, &["blocking"]),
    Column::new(Amount, &["cost"]),
    Column::new(Amount, &["skip_cost"]),
];

/// Titles that are only suggested, because they can mean something else or are in another language.
#[rustfmt::skip]
const LIKELY: [(&str, &[&str]); 7] = [
    ("order", &["auftrag", "commande", "pedido", "orden", "ordine", "part", "item", "product"]),
    ("operation", &["arbeitsgang", "vorgang", "opération", "operación"]),
    ("duration", &["dauer", "laufzeit", "bearbeitungszeit", "durée", "duración", "durata"]),
    ("due", &["liefertermin", "termin", "fällig", "échéance", "entrega", "consegna"]),
    ("on", &["maschine", "arbeitsplatz", "anlage", "máquina", "macchina"]),
    ("size", &["gewicht", "größe", "poids", "peso"]),
    ("family", &["famili", "famille", "famiglia"]),
];

/// Refuses what no column can mean.
pub(crate) fn check_meaning(meaning: &str) -> Result<(), String> {
    let is_known = !Vocabulary::new(COLUMNS).built_in_senses(meaning).is_empty();
    if is_known || plain_title(meaning).starts_with("uses ") {
        return Ok(());
    }
    let keys = || COLUMNS.iter().map(Column::key);
    let hint = Some(did_you_mean(meaning, keys())).filter(|hint| !hint.is_empty());
    let hint = hint.unwrap_or_else(|| format!("; the choices are {}", keys().join(", ")));
    Err(format!("no column can mean {}{hint}", quoted(meaning)))
}

pub(in crate::sheet) fn vocabulary(
    plan: &Plan,
    options: &SheetOptions,
) -> Result<Vocabulary, Error> {
    let own = plan.columns.iter().chain(&options.columns);
    for meaning in own.clone().filter_map(|column| column.1.as_deref()).unique() {
        check_meaning(meaning).map_err(|cause| Error::at("columns", cause))?;
    }
    Ok(Vocabulary::new(COLUMNS).with(own))
}

/// An entry for the plan that gives these titles their meanings.
pub(super) fn entry<'a>(meanings: impl IntoIterator<Item = (&'a str, Option<&'a str>)>) -> String {
    let member = |(title, meaning): (&str, Option<&str>)| {
        format!("{}: {}", serde_json::Value::from(title), serde_json::Value::from(meaning))
    };
    format!("\"columns\": {{{}}}", meanings.into_iter().map(member).join(", "))
}

/// The entry for the titles that are not known, with a guess at each.
pub(super) fn suggestion(table: &Table) -> String {
    let mut free = LIKELY.iter().filter(|likely| table.column(likely.0).is_none()).collect_vec();
    let mut guess = |title: &str| {
        let plain = plain_title(title);
        let fits = |words: &[&str]| words.iter().any(|word| plain.starts_with(word));
        Some(free.remove(free.iter().position(|likely| fits(likely.1))?).0)
    };
    let mut meanings =
        table.other_columns().take(30).map(|(_, title)| (title, guess(title))).collect_vec();
    if !meanings.iter().any(|column| column.1 == Some("operation")) {
        let name = meanings.iter().position(|column| column.1 == Some("order"));
        if let Some(name) = name.or(meanings.iter().position(|column| column.1.is_none())) {
            meanings[name].1 = Some("name");
        }
    }
    entry(meanings)
}

/// Gives each column one meaning, in the light of the others and of the plan.
pub(super) fn settle(table: &mut Table, plan: &Plan, vocabulary: &Vocabulary) {
    let position = |table: &Table, key| table.column(key).map(|found| found.position);
    let is_own = |table: &Table, key| table.title(key).and_then(|t| vocabulary.own(t)).is_some();
    if table.column("order").is_none() {
        table.forget("operation");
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
    let is_load = |cell: crate::sheet::Cell| cell.amount_unit().is_some_and(is_mass);
    if !is_own(table, "weight") && table.cells("weight").any(is_load) {
        let size = table.column("weight").cloned().filter(|_| table.column("size").is_none());
        table.forget("weight");
        table.found.extend(size.map(|found| Found { key: "size".into(), ..found }));
    }
    // Prices with cents are no reason to refuse a plan that does not count them.
    let terms = plan.levels.iter().flatten().map(|term| term.0);
    let counts_cost = terms.chain([plan.objective]).contains(&Objective::Cost);
    if !counts_cost
        && !is_own(table, "cost")
        && table.cells("cost").any(|c| !matches!(c.amount(), Ok(0..)))
    {
        table.forget("cost");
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
