//! The checks on setups, and their table.

use std::collections::{BTreeMap, HashMap};

use cp_formats::SetupSpec;

use super::names::in_range;
use super::{Scope, excess};
use crate::problem::{ProblemError, Resource, Setup, SetupTable};

/// A cell for which no setup is listed.
const UNLISTED: u32 = u32::MAX;

pub(super) fn table(scope: &Scope, resources: &[Resource]) -> Result<SetupTable, ProblemError> {
    if scope.plan.setups.is_empty() {
        return Ok(SetupTable::default());
    }
    let count = scope.plan.families.len();
    let (mut setups, mut places) = (vec![Setup::default()], HashMap::from([(Setup::default(), 0)]));
    let (mut general, mut own) =
        (vec![UNLISTED; count * count], vec![BTreeMap::new(); resources.len()]);
    let mut enter = |spec: &SetupSpec| {
        let cell =
            scope.family_names.find(&spec.from)? * count + scope.family_names.find(&spec.to)?;
        let place = *places.entry(setup(spec, scope, resources)?).or_insert_with_key(|setup| {
            setups.push(setup.clone());
            setups.len() as u32 - 1
        });
        let slot = match spec
            .resource
            .as_deref()
            .map(|name| scope.resource_names.find(name))
            .transpose()?
        {
            Some(on) if resources[on].is_sequenced() => {
                own[on].entry(cell as u32).or_insert(UNLISTED)
            }
            Some(on) => {
                return Err(format!(
                    "{:?} is no machine or batch resource, so it has no setups",
                    resources[on].name
                ));
            }
            None => &mut general[cell],
        };
        let other = std::mem::replace(slot, place);
        match setups.get(other as usize).filter(|_| other != place).map(Setup::time) {
            Some(time) if time != spec.time => {
                Err(format!("it is given twice, as {time} and as {}", spec.time))
            }
            Some(_) => Err("it is given twice, with different costs or uses".into()),
            None => Ok(()),
        }
    };
    for spec in &scope.plan.setups {
        enter(spec).map_err(|cause| {
            ProblemError::of(&format!("setup from {:?} to", spec.from), &spec.to, cause)
        })?;
    }
    if setups.len() == 1 {
        return Ok(SetupTable::default());
    }
    general.iter_mut().filter(|place| **place == UNLISTED).for_each(|place| *place = 0);
    Ok(SetupTable {
        takes_time: setups.iter().any(|setup| setup.time > 0),
        setups,
        general,
        own: own.into_iter().map(|cells| cells.into_iter().collect()).collect(),
    })
}

fn setup(spec: &SetupSpec, scope: &Scope, resources: &[Resource]) -> Result<Setup, String> {
    let (time, cost) = (in_range("time", spec.time)?, in_range("cost", spec.cost)?);
    let mut uses = scope.uses(&spec.uses, false)?;
    uses.retain(|_| time > 0);
    excess(&uses, resources).map_or(Ok(()), Err)?;
    Ok(Setup { time, cost, uses })
}
