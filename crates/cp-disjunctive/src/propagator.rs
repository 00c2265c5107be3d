//! Which rules run, on which tasks, in which order.

use cp_core::{Conflict, Direction, Explanation, Priority, Propagator, Setup, Store};

use crate::Rule;
use crate::findings::Findings;
use crate::groups::{Group, Groups};
use crate::machine::{Machine, are_heavy};
use crate::rules::Kernels;
use crate::snapshot::ONE_GROUP;

/// A quadratic rule gives way to its fast twin once its group's length times the machine's exceeds
/// this, so that a run stays short.
const MOST_PAIRS: usize = 2_000_000;

/// Runs the rules on each group of overlapping tasks in which something changed.
pub(crate) struct Windows {
    groups: Groups,
    /// Cheapest first.
    rules: Vec<Rule>,
    /// The least distance between two groups.
    distance: i64,
    needs_clash_check: bool,
    kernels: Kernels,
    findings: Findings,
}

impl Windows {
    pub(crate) fn new(machine: Machine, rules: &[Rule], trees_only: bool) -> Self {
        let distance =
            if reach_across_groups(rules) { ONE_GROUP } else { machine.has_points.into() };
        let mut rules = rules.to_vec();
        rules.sort_unstable();
        rules.dedup();
        rules.retain(|rule| ![Rule::TaskIntervals, Rule::SetupSets].contains(rule));
        if rules.contains(&Rule::EdgeFinding) {
            rules.retain(|&rule| rule != Rule::Overload);
        }
        Self {
            distance,
            needs_clash_check: !rules.contains(&Rule::DetectablePrecedences),
            rules,
            kernels: Kernels::new(trees_only),
            findings: Findings::new(machine.len()),
            groups: Groups::new(machine),
        }
    }
}

/// Whether `rules` can deduce something from the tasks of two groups. A group only pushes its
/// neighbours if it is overloaded, so this takes rules that never check for that.
fn reach_across_groups(rules: &[Rule]) -> bool {
    let ignores_overload = |rule: &Rule| {
        use Rule::{DetectablePrecedences, NotFirstNotLast, QuadraticNotFirstNotLast};
        matches!(rule, DetectablePrecedences | NotFirstNotLast | QuadraticNotFirstNotLast)
    };
    let others = || rules.iter().filter(|&&rule| rule != Rule::SetupSets);
    others().next().is_some() && others().all(ignores_overload)
}

impl Propagator for Windows {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        self.groups.machine.watch(setup);
        let is_quadratic = self.rules.iter().any(|rule| !Rule::DEFAULT.contains(rule));
        setup.priority(if is_quadratic { Priority::Quadratic } else { Priority::LogLinear });
    }

    /// Stops on a group once a rule has changed something, so that cheaper propagators get their
    /// turn before the costlier rules.
    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let findings = &mut self.findings;
        self.groups.filter_changed(store, self.distance, 2, |store, group| {
            let Group { machine, snapshot, positions } = group;
            let entries = snapshot.by_release[positions.clone()].iter();
            let is_heavy = machine.is_heavy
                && are_heavy(entries.map(|entry| snapshot.windows[entry.task as usize].duration));
            let is_long = positions.len().saturating_mul(machine.len()) > MOST_PAIRS;
            self.kernels.load(snapshot, positions);
            if self.needs_clash_check || is_heavy {
                self.kernels.find_clash(snapshot, findings);
                machine.apply(store, snapshot, Direction::Forward, findings)?;
            }
            if is_heavy {
                return Ok(false);
            }
            for &rule in &self.rules {
                let rule = if is_long { rule.fast_twin() } else { rule };
                let mut changed = false;
                for &direction in rule.directions() {
                    if let Err(overload) = self.kernels.run(rule, snapshot, direction, findings) {
                        findings.list.clear();
                        return Err(Machine::fail(store, direction, overload));
                    }
                    changed |= machine.apply(store, snapshot, direction, findings)?;
                }
                if changed {
                    return Ok(true);
                }
            }
            Ok(false)
        })
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        self.groups.machine.explain(why);
    }

    fn name(&self) -> &'static str {
        "Disjunctive"
    }
}
