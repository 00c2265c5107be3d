//! Setup times between families. This propagator runs beside the plain rules, which ignore setups.

mod gaps;
mod pairs;
mod proof;
mod sets;

use cp_core::{
    Conflict, Direction, Explanation, Model, PostError, Priority, Propagator, Setup, SetupTimes,
    Store, Task,
};

use crate::groups::{Group, Groups};
use crate::line::{Item, Line};
use crate::machine::Machine;
use crate::snapshot::{ONE_GROUP, Snapshot};
use crate::{NAME, ZeroDuration};
use gaps::Gaps;
use proof::Proof;

/// The quadratic rules leave longer groups alone.
const MOST_TASKS_FOR_SETS: usize = 64;

/// One group in one direction.
struct Pass<'a> {
    machine: &'a Machine,
    snapshot: &'a Snapshot,
    line: &'a Line,
    direction: Direction,
    gaps: &'a Gaps,
    families: &'a [usize],
}

impl<'a> Pass<'a> {
    #[inline]
    fn items(&self) -> &'a [Item] {
        &self.line.items
    }

    #[inline]
    fn family(&self, item: &Item) -> usize {
        self.families[item.task as usize]
    }
}

struct Setups {
    groups: Groups,
    families: Vec<usize>,
    /// Forwards and backwards, like `gaps`.
    lines: [Line; 2],
    gaps: [Gaps; 2],
    has_initial: bool,
    is_exact: bool,
    use_sets: bool,
    pairs: pairs::Scratch,
    suffixes: Vec<sets::Suffix>,
    proof: Proof,
}

pub(crate) fn post(
    model: &mut Model,
    tasks: &[Task],
    times: &SetupTimes,
    families: &[Option<usize>],
    initial: Option<usize>,
    use_sets: bool,
) -> Result<(), PostError> {
    if families.len() != tasks.len() {
        let cause = format!("{} tasks have {} families", tasks.len(), families.len());
        return Err(PostError::invalid(NAME, cause));
    }
    if let Some(family) =
        families.iter().flatten().chain(&initial).find(|&&f| f >= times.families())
    {
        let cause =
            format!("family {family} is not among the {} with setup times", times.families());
        return Err(PostError::invalid(NAME, cause));
    }
    let machine = Machine::new(model, tasks, ZeroDuration::Exempt);
    let users = tasks.iter().zip(families).filter(|(task, _)| Machine::can_use(model, **task, 1));
    let given: Vec<Option<usize>> = users.map(|(_, &family)| family).collect();
    let mut used = given.clone();
    used.sort_unstable();
    used.dedup();
    let families: Vec<usize> =
        given.iter().map(|f| used.partition_point(|other| other < f)).collect();
    let mut durations = vec![i64::MAX; used.len()];
    for (task, &family) in machine.tasks.iter().zip(&families) {
        durations[family] = durations[family].min(model.min(task.duration()).max(1));
    }
    let time = |from: Option<usize>, to| from.zip(to).map_or(0, |(from, to)| times.time(from, to));
    let between = |from: usize, to: usize| time(used[from], used[to]);
    let gaps = Gaps::both_ways(&durations, between, |to| time(initial, used[to]))?;
    if gaps[0].longest == 0 && initial.is_none() {
        return Ok(());
    }
    let setups = Setups {
        groups: Groups::new(machine),
        families,
        lines: Default::default(),
        has_initial: initial.is_some(),
        is_exact: gaps[0].is_exact(),
        gaps,
        use_sets,
        pairs: pairs::Scratch::default(),
        suffixes: Vec::new(),
        proof: Proof::default(),
    };
    model.post(setups).map(drop)
}

impl Propagator for Setups {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        self.groups.machine.watch(setup);
        setup.priority(Priority::Quadratic);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let Self { groups, families, lines, gaps, proof, .. } = self;
        let mut distance = gaps[0].longest;
        if !self.is_exact {
            // A task that leaves a group can take a detour away from the others.
            groups.unsettled.fill(true);
            distance = ONE_GROUP;
        }
        groups.filter_changed(store, distance, 1, |store, group| {
            let Group { machine, snapshot, positions } = group;
            for (line, direction) in lines.iter_mut().zip(Direction::BOTH) {
                line.load(snapshot, positions.clone(), direction);
            }
            let passes = Direction::BOTH.map(|direction| {
                let (line, gaps) = (&lines[direction as usize], &gaps[direction as usize]);
                Pass { machine, snapshot, line, direction, gaps, families }
            });
            let count = positions.len();
            let users = machine.tasks.iter().filter(|&&task| Machine::can_use(store, task, 1));
            let options = (self.has_initial, !self.is_exact && users.count() == count);
            let mut changed = false;
            for pass in &passes {
                changed |= pairs::filter(store, pass, options, &mut self.pairs, proof)?;
            }
            if self.use_sets && (2..=MOST_TASKS_FOR_SETS).contains(&count) && !changed {
                for pass in &passes {
                    changed |= sets::detectable(store, pass, proof)?
                        || sets::edge_finding(store, pass, &mut self.suffixes, proof)?;
                }
            }
            Ok(changed)
        })
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let tasks = &self.groups.machine.tasks;
        if let Some(claim) =
            proof::explain(tasks, &self.families, why).filter(|claim| claim.needs_neighbours)
        {
            let gaps = &self.gaps[claim.direction as usize];
            pairs::explain_neighbours(why, tasks, &self.families, gaps, &claim);
        }
    }

    fn name(&self) -> &'static str {
        "DisjunctiveSetups"
    }
}
