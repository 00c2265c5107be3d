//! The columns of a table of orders.

use itertools::Itertools;

use crate::error::quoted;
use crate::sheet::SheetOptions;
use crate::sheet::table::Table;
use crate::sheet::title::Content::{Amount, Length, Moment, Name, Words};
use crate::sheet::title::{Column, Vocabulary, plain_title};
use crate::{Error, Plan, did_you_mean};

/// A title can stand for two columns, as `order` does. The module `settle` then keeps one.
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
    Column::new(Name, &[
        "sequence", "seq", "seq no", "op seq", "operation no", "operation number", "op no",
        "op number", "step no", "step", "op",
    ]),
    Column::new(Name, &["id", "task id", "activity id", "no", "nr", "#"]),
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
    ("duration", &["dauer", "laufzeit", "bearbeitungszeit", "durée", "duración", "durata", "duration"]),
    ("due", &["liefertermin", "termin", "fällig", "échéance", "entrega", "consegna", "due", "delivery", "promised"]),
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

/// The titles that are not known, with a guess at each.
fn guesses(table: &Table) -> Vec<(&str, Option<&'static str>)> {
    let mut free = LIKELY.iter().filter(|likely| table.column(likely.0).is_none()).collect_vec();
    let mut guess = |title: &str| {
        let plain = plain_title(title);
        let fits = |starts: &[&str]| {
            plain.split(' ').cartesian_product(starts).any(|(word, start)| word.starts_with(start))
        };
        Some(free.remove(free.iter().position(|likely| fits(likely.1))?).0)
    };
    table.other_columns().take(30).map(|(_, title)| (title, guess(title))).collect()
}

/// An entry for a table in which no column of names is found.
pub(super) fn suggestion(table: &Table) -> Option<String> {
    let mut meanings = guesses(table);
    let has_operations = table.column("operation").is_some()
        || meanings.iter().any(|column| column.1 == Some("operation"));
    let order = meanings.iter().position(|column| column.1 == Some("order"));
    let name = order.or(meanings.iter().position(|column| column.1.is_none()))?;
    meanings[name].1 = Some(if has_operations { "order" } else { "name" });
    Some(entry(meanings))
}

/// An entry for the ignored columns that seem to matter.
pub(super) fn likely(table: &Table, vocabulary: &Vocabulary) -> Option<String> {
    let mut meanings = guesses(table);
    meanings.retain(|&(title, meaning)| {
        let is_new = vocabulary.own(title).is_none() && vocabulary.senses(title).is_empty();
        is_new && meaning.is_some_and(|meaning| meaning != "order")
    });
    (table.fault.is_none() && !meanings.is_empty()).then(|| entry(meanings))
}
