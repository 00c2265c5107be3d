//! The facts as people read them.

use cp_formats::Kind;
use cp_schedule::words::{amounts, moment, span};
use cp_schedule::{FOREVER, Resource};

use super::{Facts, Period, Run};

impl<'a> Facts<'a> {
    pub(crate) fn moment(&self, time: i64) -> String {
        moment(self.problem, time)
    }

    pub(crate) fn span(&self, length: i64) -> String {
        span(self.problem, length)
    }

    pub(crate) fn period(&self, (from, to): Period) -> String {
        match to {
            FOREVER => format!("from {} on", self.moment(from)),
            _ => format!("{} to {}", self.moment(from), self.moment(to)),
        }
    }

    pub(crate) fn family_name(&self, family: Option<usize>) -> &'a str {
        family.map_or("", |family| self.problem.families()[family].name())
    }

    pub(crate) fn order_name(&self, run: &Run) -> &'a str {
        run.task.order().map_or("", |order| self.problem.orders()[order].name())
    }

    pub(crate) fn uses(&self, run: &Run) -> String {
        amounts(self.problem, run.uses)
    }

    pub(crate) fn description(&self, resource: &Resource) -> String {
        let kind = match resource.kind() {
            Kind::Machine => "machine".into(),
            kind => format!("{}, capacity {}", kind.name(), resource.capacity()),
        };
        match resource.uses() {
            [] => kind,
            uses => format!("{kind}, uses {}", amounts(self.problem, uses)),
        }
    }

    /// Why a task takes up more time than it works.
    pub(crate) fn delays(&self, run: &Run) -> impl Iterator<Item = String> {
        let idle = run.end - run.start - run.duration;
        let stretch = (idle > 0).then(|| match run.pauses() {
            [] => format!("needs only {}", self.span(run.duration)),
            _ => format!("pauses for {}", self.span(idle)),
        });
        let blocking =
            (run.leaves > run.end).then(|| format!("blocks until {}", self.moment(run.leaves)));
        stretch.into_iter().chain(blocking)
    }

    /// Its mode, what it uses and costs, and its [delays](Self::delays).
    pub(crate) fn notes(&self, run: &Run) -> impl Iterator<Item = String> {
        let notes = [
            run.mode.map(|mode| format!("mode {mode}")),
            (!run.uses.is_empty()).then(|| format!("uses {}", self.uses(run))),
            (run.cost != 0).then(|| format!("costs {}", run.cost)),
        ];
        notes.into_iter().flatten().chain(self.delays(run))
    }

    /// The setup before a load, if it takes time or costs something.
    pub(crate) fn setup_name(&self, resource: usize, place: usize) -> Option<String> {
        let load = &self.loads[resource][place];
        let [from, to] = [self.family_before(resource, place), load.family]
            .map(|family| self.family_name(family));
        (load.setup > 0 || load.setup_cost > 0).then(|| format!("setup from {from} to {to}"))
    }

    /// What the setup before a load takes besides time.
    pub(crate) fn setup_needs(
        &self,
        resource: usize,
        place: usize,
    ) -> impl Iterator<Item = String> {
        let setup = self.setup_before(resource, place);
        let cost = (setup.cost() > 0).then(|| format!("setup costs {}", setup.cost()));
        let uses = (!setup.uses().is_empty())
            .then(|| format!("setup uses {}", amounts(self.problem, setup.uses())));
        cost.into_iter().chain(uses)
    }

    /// The figures that the plan has a use for.
    pub(crate) fn totals(&self) -> String {
        let (problem, count) = (self.problem, self.runs.len());
        let skipped = match self.skipped().count() {
            0 => String::new(),
            skipped => format!(" ({skipped} skipped)"),
        };
        let plural = if count == 1 { "" } else { "s" };
        let mut parts =
            vec![format!("{count} task{plural}{skipped}, done at {}", self.moment(self.makespan))];
        if problem.has_setups() {
            let time = self.loads.iter().flatten().map(|load| load.setup).sum();
            parts.push(format!("setups take {}", self.span(time)));
        }
        let mut late = Vec::new();
        let orders = problem.orders().iter().any(|order| order.due().is_some());
        if orders {
            let all = problem.orders().len();
            let count = (0..all).filter(|&order| self.order_lateness(order) > 0).count();
            late.push(format!("{count} of {all} orders late"));
        }
        if problem.tasks().iter().any(|task| task.due().is_some()) {
            let is_late = |run: &&Run| !run.is_skipped && run.task.lateness(run.end) > 0;
            let count = self.runs.iter().filter(is_late).count();
            late.push(format!("{count} {}late", if orders { "of the tasks " } else { "" }));
        }
        if !late.is_empty() {
            let tardiness = self.schedule.tardiness(problem);
            parts.push(format!("{}, weighted tardiness {tardiness}", late.join(", ")));
        }
        parts.join("; ")
    }
}
