//! The rules on sets of tasks: on all tasks, or around those that changed.

use std::rc::Rc;

use cp_core::{Conflict, Direction, Explanation, Priority, Propagator, Setup, Store};

use super::tasks::Tasks;
use crate::Rule;
use crate::rules::{Cause, Pass};

/// The most tasks in one pass of the tuned loop, which keeps a pass within about a millisecond.
/// Where the lengths of batches vary, it is half as many.
const MOST_TASKS: usize = 128;
/// A run of the tuned loop skips the later changes once it has taken about so many steps.
const STEPS_PER_RUN: usize = 1_000_000;
/// A rule rests for one wake-up more after every so many runs in a row that found nothing.
const MISSES_PER_REST: u32 = 2;
/// The most wake-ups that a rule sits out between two runs.
const LONGEST_REST: u32 = 64;

pub(super) struct SetRules {
    tasks: Rc<Tasks>,
    rules: Vec<Rule>,
    priority: Priority,
    pass: Pass,
    /// The tasks of the next pass.
    chosen: Vec<usize>,
    /// `None` if every run looks at all tasks.
    focus: Option<Focus>,
}

/// The state of the tuned loop. Skipping a run is always sound, so backtracking leaves it alone.
struct Focus {
    /// The windows of changed tasks, with their numbers.
    changed: Vec<(i64, i64, usize)>,
    misses: u32,
    rest: u32,
}

impl SetRules {
    pub(super) fn on_all(tasks: Rc<Tasks>, rules: Vec<Rule>, priority: Priority) -> Self {
        let (pass, chosen) =
            (Pass::new(&tasks.resource, tasks.len()), Vec::with_capacity(tasks.len()));
        Self { tasks, rules, priority, pass, chosen, focus: None }
    }

    pub(super) fn on_changes(tasks: Rc<Tasks>, rule: Rule) -> Self {
        let priority = match rule {
            Rule::Overload | Rule::EdgeFinding => Priority::Quadratic,
            _ => Priority::Cubic,
        };
        let focus = Focus { changed: Vec::with_capacity(tasks.len()), misses: 0, rest: 0 };
        Self { focus: Some(focus), ..Self::on_all(tasks, vec![rule], priority) }
    }

    /// Runs each rule once in both directions on the chosen tasks. Tells whether a domain changed.
    fn filter(&mut self, store: &mut Store, first: usize, end: usize) -> Result<bool, Conflict> {
        let (tasks, chosen) = (&*self.tasks, &self.chosen[first..end]);
        let mut changed = false;
        for &rule in &self.rules {
            let directions = if rule == Rule::Overload { 1 } else { 2 };
            for direction in Direction::BOTH.into_iter().take(directions) {
                let jobs = chosen.iter().map(|&index| tasks.job(store, index).towards(direction));
                let found = (self.pass.run(rule, direction, jobs))
                    .map_err(|window| Tasks::refute(store, direction, window))?;
                for (&index, &found) in chosen.iter().zip(found) {
                    let Some(mut deduction) = found else { continue };
                    if let Cause::Pair { other, .. } = &mut deduction.cause {
                        *other = chosen[*other];
                    }
                    changed |= tasks.raise(store, direction, index, deduction)?;
                }
            }
        }
        Ok(changed)
    }

    /// Filters the tasks that overlap each stretch of time in which windows changed.
    fn filter_around(
        &mut self,
        store: &mut Store,
        changed: &[(i64, i64, usize)],
    ) -> Result<bool, Conflict> {
        let (mut found, mut rest) = (false, changed.iter().peekable());
        let mut steps = 0;
        while steps < STEPS_PER_RUN
            && let Some(&(from, mut to, index)) = rest.next()
        {
            let tasks = &*self.tasks;
            let longest = tasks.resource.longest_setup();
            let mut nearby = tasks.nearby[index].clone();
            while let Some(&(_, deadline, index)) = rest.next_if(|next| next.0 < to + longest) {
                to = to.max(deadline);
                let more = &tasks.nearby[index];
                nearby = nearby.start.min(more.start)..nearby.end.max(more.end);
            }
            steps += nearby.len();
            self.chosen.clear();
            self.chosen.extend(nearby.filter(|&index| {
                let job = tasks.job(store, index);
                job.release < to + longest
                    && from < job.deadline + longest
                    && !tasks.is_absent(store, index)
            }));
            // With at most one task open, the cheaper propagators leave nothing to find.
            let open = self.chosen.iter().filter(|&&index| tasks.placed_at(store, index).is_none());
            if open.count() > 1 {
                let most = MOST_TASKS / if tasks.resource.varying.is_some() { 2 } else { 1 };
                for first in (0..self.chosen.len()).step_by(most) {
                    let end = self.chosen.len().min(first + most);
                    found |= self.filter(store, first, end)?;
                    steps += self.tasks.pass_cost(end - first);
                    if steps >= STEPS_PER_RUN {
                        break;
                    }
                }
            }
        }
        Ok(found)
    }

    fn run_focused(&mut self, store: &mut Store, focus: &mut Focus) -> Result<(), Conflict> {
        focus.changed.clear();
        while let Some(index) = store.next_changed() {
            if focus.rest == 0 && !self.tasks.is_absent(store, index) {
                let job = self.tasks.job(store, index);
                focus.changed.push((job.release, job.deadline, index));
            }
        }
        if focus.rest > 0 {
            focus.rest -= 1;
            return Ok(());
        }
        focus.changed.sort_unstable();
        let outcome = self.filter_around(store, &focus.changed);
        focus.misses = match outcome {
            Ok(false) => focus.misses.saturating_add(1),
            Ok(true) => focus.misses / 2,
            Err(Conflict) => 0,
        }
        .min(LONGEST_REST * MISSES_PER_REST);
        focus.rest = focus.misses / MISSES_PER_REST;
        outcome.map(drop)
    }
}

impl Propagator for SetRules {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        self.tasks.watch(setup);
        setup.priority(self.priority);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        if let Some(mut focus) = self.focus.take() {
            let outcome = self.run_focused(store, &mut focus);
            self.focus = Some(focus);
            return outcome;
        }
        while store.next_changed().is_some() {}
        self.chosen.clear();
        self.chosen
            .extend((0..self.tasks.len()).filter(|&task| !self.tasks.is_absent(store, task)));
        self.filter(store, 0, self.chosen.len()).map(drop)
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        self.tasks.explain(why);
    }

    fn name(&self) -> &'static str {
        match self.rules[..] {
            [rule] => rule.name(),
            _ => "batch rules",
        }
    }
}
