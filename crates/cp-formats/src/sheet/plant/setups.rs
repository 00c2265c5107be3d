//! The sheet `Families`, and the sheets of setups.

use std::collections::{HashMap, HashSet};

use itertools::Itertools;

use super::{each_row, matrix, name};
use crate::error::quoted;
use crate::limits::MAX_FAMILIES;
use crate::sheet::cell::Cell;
use crate::sheet::grid::Sheet;
use crate::sheet::header::Header;
use crate::sheet::list::Names;
use crate::sheet::title::Content::{Amount, Length, Name, Words};
use crate::sheet::title::{Column, Vocabulary, plain_title};
use crate::sheet::{Import, unit};
use crate::{Error, FamilySpec, SetupSpec};

const LIST: &[Column] = &[
    Column::required(Name, &["from", "from family"]),
    Column::required(Name, &["to", "to family"]),
    Column::new(Length, &["time", "duration", "setup time"]),
    Column::new(Amount, &["cost"]),
    Column::new(Words, &["resource", "machine"]),
    Column::new(Words, &["uses"]),
];

pub(super) fn families(sheet: Sheet, import: &mut Import) -> Result<(), Error> {
    const COLUMNS: &[Column] =
        &[Column::required(Name, &["name", "family"]), Column::new(Length, &["duration"])];
    each_row(sheet, COLUMNS, import, |_, row, Import { plan, log, makes_families }| {
        *makes_families = false;
        let name = row.required("name")?.name()?;
        let length = |cell: Cell| log.keep(cell.length(plan.calendar.as_ref())).unwrap_or(1);
        let duration = row.get("duration").map(length);
        if log.place("family", &name, row, "name") {
            plan.families.push(FamilySpec { name, duration });
        }
        Ok(())
    })
}

/// Takes the sheets called `Setups` or `Setup costs`, perhaps with a resource or a unit after that.
pub(super) fn read(sheets: &mut Vec<Sheet>, import: &mut Import) -> Result<(), Error> {
    let is_setups = |sheet: &mut Sheet| {
        let plain = plain_title(name(sheet));
        ["setups", "setup", "changeovers", "changeover"]
            .contains(&plain.split(' ').next().unwrap_or(""))
    };
    let mut known = Known {
        families: Names::new(import.plan.families.iter().map(|family| &family.name)),
        resources: Names::new(import.plan.resources.iter().map(|resource| &resource.name)),
        places: HashMap::new(),
        given: HashSet::new(),
    };
    for sheet in sheets.extract_if(.., is_setups) {
        let scope = Scope::of(name(&sheet), import)?;
        let records = sheet.records.as_ref().map_err(Error::clone)?;
        match Header::find(records, &Vocabulary::new(LIST)) {
            Some(_) => list(sheet, &scope, &mut known, import)?,
            None => matrix::read(name(&sheet), records, &scope, &mut known, import)?,
        }
    }
    // A matrix for one resource gives only times or only costs. The other comes from the general one.
    for ((from, to, _), &own) in known.places.iter().filter(|place| place.0.2.is_some()) {
        let Some(&general) = known.places.get(&(from.clone(), to.clone(), None)) else { continue };
        let setups = &mut import.plan.setups;
        if !known.given.contains(&(own, false)) {
            setups[own].time = setups[general].time;
        }
        if !known.given.contains(&(own, true)) {
            setups[own].cost = setups[general].cost;
        }
    }
    Ok(())
}

/// What the name of a sheet says about its setups.
pub(super) struct Scope {
    pub(super) is_cost: bool,
    pub(super) resource: Option<String>,
    pub(super) unit: Option<&'static str>,
}

impl Scope {
    fn of(sheet: &str, import: &Import) -> Result<Self, Error> {
        let plain = plain_title(sheet);
        let mut words = plain.split(' ').skip(1).peekable();
        let is_cost = words.next_if(|word| ["cost", "costs"].contains(word)).is_some();
        words.next_if(|word| ["time", "times", "matrix"].contains(word));
        let mut words = words.collect_vec();
        let names = import.plan.resources.iter().map(|resource| &resource.name);
        let find = |words: &[&str]| names.clone().find(|name| plain_title(name) == words.join(" "));
        let unit =
            words.last().and_then(|word| unit::of_time(word)).filter(|_| find(&words).is_none());
        words.truncate(words.len() - usize::from(unit.is_some()));
        let resource = find(&words).filter(|_| !words.is_empty()).cloned();
        if resource.is_none() && !words.is_empty() {
            let cause = import.log.unknown("resource", &words.join(" "), names);
            let rule = "a sheet of setups is called \"Setups\", or that and a resource";
            return Err(Error::at(
                format_args!("sheet {}", quoted(sheet)),
                format!("{rule}: {cause}"),
            ));
        }
        Ok(Self { is_cost, resource, unit })
    }
}

pub(super) struct Known {
    families: Names,
    resources: Names,
    /// Where in the plan the setup for two families and a resource is.
    places: HashMap<(String, String, Option<String>), usize>,
    /// The places whose cost (`true`) or time (`false`) is given.
    given: HashSet<(usize, bool)>,
}

impl Known {
    pub(super) fn family(
        &mut self,
        cell: Cell,
        Import { plan, log, makes_families }: &mut Import,
    ) -> Result<String, Error> {
        let name = cell.name()?;
        if let Some(known) = self.families.find(&name) {
            return Ok(known.clone());
        }
        if !*makes_families || plan.families.len() > MAX_FAMILIES {
            return Err(cell.error(log.unknown(
                "family",
                &name,
                plan.families.iter().map(|f| &f.name),
            )));
        }
        self.families.add(&name);
        plan.families.push(FamilySpec { name: name.clone(), duration: None });
        Ok(name)
    }

    /// Enters the time or the cost in `cell`, and returns the place of its setup.
    pub(super) fn enter(
        &mut self,
        setup: &SetupSpec,
        is_cost: bool,
        cell: Cell,
        import: &mut Import,
    ) -> Result<usize, Error> {
        let value =
            if is_cost { cell.amount() } else { cell.length(import.plan.calendar.as_ref()) }?;
        if value < 0 {
            return Err(cell.error(format!("{} is negative", quoted(cell.text))));
        }
        let setups = &mut import.plan.setups;
        let key = (setup.from.clone(), setup.to.clone(), setup.resource.clone());
        let place = *self.places.entry(key).or_insert_with(|| {
            setups.push(setup.clone());
            setups.len() - 1
        });
        let slot = if is_cost { &mut setups[place].cost } else { &mut setups[place].time };
        if !self.given.insert((place, is_cost)) && *slot != value {
            return Err(cell.error("this setup is given twice, with different values"));
        }
        *slot = value;
        Ok(place)
    }
}

fn list(sheet: Sheet, scope: &Scope, known: &mut Known, import: &mut Import) -> Result<(), Error> {
    each_row(sheet, LIST, import, |_, row, import| {
        let find = |cell: Cell| {
            let (name, all) = (cell.name()?, import.plan.resources.iter().map(|r| &r.name));
            let found = known.resources.find(&name).cloned();
            found.ok_or_else(|| cell.error(import.log.unknown("resource", &name, all)))
        };
        let resource = row.get("resource").map(find).transpose()?;
        let setup = SetupSpec {
            resource: resource.or(scope.resource.clone()),
            uses: row
                .get("uses")
                .map(|cell| known.resources.amounts(cell))
                .transpose()?
                .unwrap_or_default(),
            ..SetupSpec::new(
                known.family(row.required("from")?, import)?,
                known.family(row.required("to")?, import)?,
            )
        };
        row.get("cost").map_or_else(|| row.required("time"), Ok)?;
        for (key, cell) in ["time", "cost"].into_iter().filter_map(|key| Some((key, row.get(key)?)))
        {
            let cell = Cell { unit: cell.unit.or(scope.unit), ..cell };
            let place = known.enter(&setup, key == "cost", cell, import)?;
            import.plan.setups[place].uses.clone_from(&setup.uses);
        }
        Ok(())
    })
}
