//! Writing a plan file.

use itertools::Itertools;

use super::print::{
    Entry, amounts, filled, list, members, name_of, number, object, section, text, texts, unless,
};
use super::task::LAG_TYPES;
use crate::calendar::{DATE_ONLY, DATE_ORDERS};
use crate::moment::Moment;
use crate::{
    BatchLength, Calendar, FORMAT_VERSION, FamilySpec, Kind, LagSpec, ModeSpec, Objective,
    OrderSpec, Plan, ResourceSpec, SetupSpec, TaskSpec,
};

impl Plan {
    /// This plan as a plan file, with a line for each task, resource and so on. Defaults are left out, and
    /// with a calendar times are dates. Reading the file gives an equal plan, if the plan is a valid one.
    ///
    /// ```
    /// use cp_formats::Plan;
    ///
    /// let shop: Plan = "1 2\n0 3 1 2".parse()?;
    /// assert!(shop.to_json().contains(r#"{"name": "j1-1", "duration": 3, "on": "m0"}"#));
    /// assert_eq!(shop.to_json().parse(), Ok(shop));
    /// # Ok::<(), cp_formats::Error>(())
    /// ```
    pub fn to_json(&self) -> String {
        let calendar = self.calendar.as_ref();
        let date_order = calendar.and_then(|calendar| name_of(&DATE_ORDERS, calendar.order?));
        let entries = [
            ("format_version", Some(FORMAT_VERSION.to_string())),
            ("start", calendar.map(|calendar| text(&calendar.date(0)))),
            ("time_unit", calendar.map(|calendar| text(&calendar.unit_name()))),
            ("date_order", date_order),
            ("date_only", calendar.and_then(|calendar| name_of(&DATE_ONLY, calendar.date_only?))),
            ("columns", filled(&self.columns, columns)),
            ("objective", Some(objective(self))),
            ("families", section(&self.families, family)),
            ("setups", section(&self.setups, setup)),
            ("resources", section(&self.resources, |spec| resource(spec, Times(calendar)))),
            ("orders", section(&self.orders, |spec| order(spec, Times(calendar)))),
            ("tasks", section(&self.tasks, |spec| task(spec, Times(calendar)))),
        ];
        format!("{{\n  {}\n}}\n", members(entries, ",\n  "))
    }
}

#[derive(Clone, Copy)]
struct Times<'a>(Option<&'a Calendar>);

impl Times<'_> {
    /// A date if that reads back as this time, and else a number.
    fn of(self, time: i64) -> String {
        let date = self.0.map(|calendar| calendar.date(time));
        let is_exact = |date: &String| Moment::Exact.of_date(date, self.0) == Ok(time);
        date.filter(is_exact).map_or_else(|| time.to_string(), |date| text(&date))
    }

    fn window(self, release: i64, deadline: Option<i64>, due: Option<i64>) -> [Entry<'static>; 3] {
        let release = Some(release).filter(|&time| time != 0);
        [("release", release), ("deadline", deadline), ("due", due)]
            .map(|(key, time)| (key, time.map(|time| self.of(time))))
    }
}

fn columns(columns: &[(String, Option<String>)]) -> String {
    let meaning = |meaning: &Option<String>| meaning.as_deref().map_or_else(|| "null".into(), text);
    object(columns.iter().map(|column| (&*column.0, Some(meaning(&column.1)))))
}

fn objective(plan: &Plan) -> String {
    let sum = |terms: &[(Objective, i64)]| {
        object(terms.iter().map(|&(term, weight)| (term.name(), number(Some(weight)))))
    };
    match &plan.levels[..] {
        [] => text(plan.objective.name()),
        [terms] => sum(terms),
        levels => list(levels.iter().map(|terms| match terms[..] {
            [(term, 1)] => text(term.name()),
            _ => sum(terms),
        })),
    }
}

fn family(spec: &FamilySpec) -> String {
    object([("name", Some(text(&spec.name))), ("duration", number(spec.duration))])
}

fn setup(spec: &SetupSpec) -> String {
    let SetupSpec { from, to, time, resource, cost, uses } = spec;
    object([
        ("from", Some(text(from))),
        ("to", Some(text(to))),
        ("time", unless(*time, 0)),
        ("cost", unless(*cost, 0)),
        ("resource", resource.as_deref().map(text)),
        ("uses", filled(uses, amounts)),
    ])
}

fn resource(spec: &ResourceSpec, times: Times) -> String {
    let ResourceSpec {
        name,
        kind,
        capacity,
        initial_family,
        unavailable,
        batch_length,
        uses,
        setup_in_downtime,
        shifts,
        capacity_changes,
    } = spec;
    let period = |&(from, to): &_| list([times.of(from), times.of(to)]);
    let change = |&(from, to, capacity): &(_, _, i64)| {
        list([times.of(from), times.of(to), capacity.to_string()])
    };
    object([
        ("name", Some(text(name))),
        ("kind", Some(text(kind.name()))),
        ("capacity", unless(*capacity, 1).or(number((*kind != Kind::Machine).then_some(1)))),
        ("batch_length", (*batch_length != BatchLength::Family).then(|| text(batch_length.name()))),
        ("initial_family", initial_family.as_deref().map(text)),
        ("uses", filled(uses, amounts)),
        ("setup_in_downtime", unless(*setup_in_downtime, true)),
        ("shifts", shifts.as_deref().map(texts)),
        ("unavailable", filled(unavailable, |periods| list(periods.iter().map(period)))),
        ("capacity_changes", filled(capacity_changes, |changes| list(changes.iter().map(change)))),
    ])
}

fn order(spec: &OrderSpec, times: Times) -> String {
    let OrderSpec { name, release, deadline, due, weight } = spec;
    let [release, deadline, due] = times.window(*release, *deadline, *due);
    object([("name", Some(text(name))), release, deadline, due, ("weight", unless(*weight, 1))])
}

fn task(spec: &TaskSpec, times: Times) -> String {
    // Every field is named, so that a new one cannot be forgotten here.
    let TaskSpec {
        name,
        family,
        duration,
        size,
        release,
        deadline,
        due,
        weight,
        on,
        uses,
        after,
        lags,
        modes,
        cost,
        pause,
        blocking,
        max_duration,
        order,
        skip_cost,
    } = spec;
    let [release, deadline, due] = times.window(*release, *deadline, *due);
    let links = after.iter().map(|name| text(name)).chain(lags.iter().map(lag)).collect_vec();
    let choice = |names: &[String]| if let [name] = names { text(name) } else { texts(names) };
    object([
        ("name", Some(text(name))),
        ("order", order.as_deref().map(text)),
        ("family", family.as_deref().map(text)),
        ("duration", number(*duration)),
        ("max_duration", number(*max_duration)),
        ("size", unless(*size, 1)),
        release,
        deadline,
        due,
        ("weight", unless(*weight, 1)),
        ("cost", unless(*cost, 0)),
        ("skip_cost", number(*skip_cost)),
        ("pause", unless(*pause, false)),
        ("blocking", unless(*blocking, false)),
        ("on", on.as_deref().map(choice)),
        ("uses", filled(uses, amounts)),
        ("modes", filled(modes, |modes| list(modes.iter().map(mode)))),
        ("after", filled(&links, |links| list(links.iter().cloned()))),
    ])
}

fn mode(spec: &ModeSpec) -> String {
    let ModeSpec { on, duration, size, uses, cost } = spec;
    object([
        ("on", on.as_deref().map(text)),
        ("duration", number(*duration)),
        ("size", number(*size)),
        ("uses", uses.as_deref().map(amounts)),
        ("cost", number(*cost)),
    ])
}

fn lag(spec: &LagSpec) -> String {
    let LagSpec { task, from, to, min, max } = spec;
    object([
        ("task", Some(text(task))),
        ("type", name_of(&LAG_TYPES[1..], (*from, *to))),
        ("min", unless(*min, 0)),
        ("max", number(*max)),
    ])
}
