//! The objective's levels. Each is only bounded from below: the searches give it its least value last.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use cp_core::{IntVar, PostError};
use cp_formats::{Kind, Term};
use itertools::Itertools;

use super::Builder;
use super::sequence::{EveryFamily, Measure, Sequence};
use crate::features::Feature;

/// A weighted sum of variables.
pub(super) type Sum = Vec<(i64, IntVar)>;

/// A task or an order whose end counts.
#[derive(Clone, Copy)]
struct Delivery {
    end: IntVar,
    /// Whether it runs at all.
    runs: IntVar,
    due: Option<i64>,
    weight: i64,
    /// From when its flow time counts, unless its order answers for it.
    arrival: Option<i64>,
}

impl Builder<'_> {
    pub(super) fn objective(&mut self, sequences: Vec<Sequence>) -> Result<(), PostError> {
        let (aim, mut terms, mut deliveries) = (self.aim, HashMap::new(), None);
        let packs = [Term::Batches, Term::RunTime].iter().any(|&term| aim.has(Feature::Term(term)));
        let (ovens, sequences): (Vec<_>, Vec<_>) = sequences.into_iter().partition(|sequence| {
            packs && self.problem.resources()[sequence.resource].kind() == Kind::Batch
        });
        let mut levels = Vec::new();
        for (level, cap) in aim.capped().map(|(sum, cap)| (sum, Some(cap))).chain([(aim.sum, None)])
        {
            let mut sum = self.family_subtotals(level, &ovens)?;
            let mut exact = sum.clone();
            for &(term, weight) in level.iter().filter(|part| part.1 > 0) {
                if let Entry::Vacant(entry) = terms.entry(term) {
                    entry.insert(self.term(term, &sequences, &mut deliveries)?);
                }
                let weighted = |&(factor, var): &(i64, _)| (factor.saturating_mul(weight), var);
                let part = terms[&term].iter().map(weighted).collect_vec();
                exact.extend(&part);
                sum.extend(if term == Term::Earliness { self.damped(&part)? } else { part });
            }
            exact.extend(cap.map(|cap| (1, IntVar::constant(-cap))));
            levels.push(exact);
            let value = if level.is_empty() { 0.into() } else { self.at_least_sum(sum)? };
            match cap {
                Some(cap) => self.model.post_clause([value.at_most(cap)])?,
                None => self.layout.objective = value,
            }
        }
        if terms.contains_key(&Term::Earliness) {
            self.balance(&levels)?;
        }
        self.loads(terms.get(&Term::Makespan).map_or(self.horizon.into(), |sum| sum[0].1))
    }

    /// Leaves out what is in the subtotals of the families.
    fn term(
        &mut self,
        term: Term,
        sequences: &[Sequence],
        known: &mut Option<Vec<Delivery>>,
    ) -> Result<Sum, PostError> {
        let tasks = 0..self.problem.tasks().len();
        let mut each = |builder: &mut Self, part: fn(&mut Self, Delivery) -> Option<IntVar>| {
            let deliveries = known.take().map_or_else(|| builder.deliveries(), Ok)?;
            let weighted = known.insert(deliveries).iter().filter(|delivery| delivery.weight > 0);
            Ok(weighted
                .filter_map(|&delivery| Some((delivery.weight, part(builder, delivery)?)))
                .collect())
        };
        match term {
            Term::Makespan => Ok(vec![(1, self.makespan())]),
            Term::Tardiness => {
                each(self, |builder, one| builder.excess(one.end - one.due?, one.runs))
            }
            Term::Earliness => {
                each(self, |builder, one| builder.excess(-one.end + one.due?, one.runs))
            }
            Term::FlowTime => {
                each(self, |builder, one| builder.excess(one.end - one.arrival?, one.runs))
            }
            Term::Late => each(self, Self::is_late),
            Term::MaxLateness => {
                let deliveries = known.take().map_or_else(|| self.deliveries(), Ok)?;
                Ok(vec![(1, self.max_lateness(known.insert(deliveries))?)])
            }
            Term::Setup => {
                sequences.iter().map(|sequence| self.setups(sequence, Measure::Time)).collect()
            }
            Term::SetupCost => {
                sequences.iter().map(|sequence| self.setups(sequence, Measure::Cost)).collect()
            }
            Term::Batches | Term::RunTime => Ok(Sum::new()),
            Term::Cost => {
                let tasks = self.problem.tasks().iter().enumerate();
                tasks
                    .map(|(task, data)| Ok((1, self.by_mode(task, |mode| data.cost_in(mode))?)))
                    .collect()
            }
            Term::Changes => tasks
                .filter_map(|task| self.has_changed(task).transpose())
                .map_ok(|changed| (1, changed))
                .collect(),
        }
    }

    fn deliveries(&mut self) -> Result<Vec<Delivery>, PostError> {
        let task = |(data, vars): (&crate::Task, &super::layout::TaskVars)| Delivery {
            end: vars.whole.end(),
            runs: vars.runs,
            due: data.due(),
            weight: data.weight(),
            arrival: data.order().is_none().then_some(data.arrival()),
        };
        let mut deliveries =
            self.problem.tasks().iter().zip(&self.layout.tasks).map(task).collect_vec();
        for order in self.problem.orders().iter().filter(|order| !order.tasks().is_empty()) {
            let ends = order
                .tasks()
                .iter()
                .map(|&task| (deliveries[task].end, deliveries[task].runs))
                .collect_vec();
            let runs = self.any(&ends.iter().map(|end| end.1).collect_vec())?;
            let end = if let [(only, _)] = ends[..] { only } else { self.latest(&ends)? };
            deliveries.push(Delivery {
                end,
                runs,
                due: order.due(),
                weight: order.weight(),
                arrival: Some(order.release()),
            });
        }
        Ok(deliveries)
    }

    /// A Boolean that is 1 exactly if one of these is.
    fn any(&mut self, booleans: &[IntVar]) -> Result<IntVar, PostError> {
        if booleans.iter().any(|&boolean| self.model.min(boolean) == 1) {
            return Ok(1.into());
        }
        let any = self.model.bool_var();
        self.model.post_clause(
            booleans.iter().map(|boolean| boolean.at_least(1)).chain([any.at_most(0)]),
        )?;
        booleans.iter().try_for_each(|boolean| {
            self.model.post_clause([boolean.at_most(0), any.at_least(1)])
        })?;
        Ok(any)
    }

    fn makespan(&mut self) -> IntVar {
        let (tasks, makespan) = (self.problem.tasks(), self.model.int_var(0..=self.horizon));
        for (task, vars) in tasks.iter().zip(&self.layout.tasks) {
            if task.successors().iter().all(|&later| tasks[later].is_optional()) {
                self.network.add_if(vars.runs.at_least(1), vars.whole.end(), makespan);
            }
        }
        makespan
    }

    /// A variable that is at least 0 and, if `counts` is 1, at least `value`. `None` if 0 always is.
    fn excess(&mut self, value: IntVar, counts: IntVar) -> Option<IntVar> {
        let most = Some(self.model.max(value)).filter(|&most| most > 0)?;
        // Negated like `value`, so that the two differ as plain times do.
        let excess = match value.is_negated() {
            true => -self.model.int_var(-most..=0),
            false => self.model.int_var(0..=most),
        };
        self.network.add_if(counts.at_least(1), value, excess);
        Some(excess)
    }

    fn is_late(&mut self, Delivery { end, runs, due, .. }: Delivery) -> Option<IntVar> {
        let due = due.filter(|&due| self.model.max(end) > due)?;
        let is_late = self.model.bool_var();
        self.layout.choices.push(-is_late + 1);
        // The variables are the model's own, so this cannot be refused.
        self.model.post_clause([is_late.at_least(1), runs.at_most(0), end.at_most(due)]).ok()?;
        Some(is_late)
    }

    /// It is 0 if nothing with a due time runs.
    fn max_lateness(&mut self, deliveries: &[Delivery]) -> Result<IntVar, PostError> {
        let latenesses =
            deliveries.iter().filter_map(|one| Some((one.end - one.due?, one.runs))).collect_vec();
        let least = latenesses.iter().map(|late| self.model.min(late.0)).fold(0, i64::min);
        let most = latenesses.iter().map(|late| self.model.max(late.0)).fold(0, i64::max);
        let largest = self.model.int_var(least..=most);
        self.model.post_clause(
            latenesses.iter().map(|late| late.1.at_least(1)).chain([largest.at_least(0)]),
        )?;
        latenesses.into_iter().for_each(|(lateness, runs)| {
            _ = self.network.add_if(runs.at_least(1), lateness, largest)
        });
        Ok(largest)
    }

    fn setups(
        &mut self,
        sequence: &Sequence,
        measure: Measure,
    ) -> Result<(i64, IntVar), PostError> {
        let total =
            self.at_least_sum(sequence.vars(measure).iter().map(|&var| (1, var)).collect())?;
        self.model.post(EveryFamily::new(sequence, measure, total))?;
        Ok((1, total))
    }

    /// A Boolean that is 1 unless the task is where the earlier schedule had it.
    fn has_changed(&mut self, task: usize) -> Result<Option<IntVar>, PostError> {
        let (data, vars) = (&self.problem.tasks()[task], &self.layout.tasks[task]);
        let Some(previous) = data.previous().filter(|previous| !previous.is_pinned) else {
            return Ok(None);
        };
        let changed = self.model.bool_var();
        let same = data
            .modes()
            .iter()
            .zip(&vars.modes)
            .filter(|&(&mode, _)| previous.is_kept(mode, previous.start));
        self.model.post_clause(
            same.map(|(_, run)| run.presence().at_least(1)).chain([changed.at_least(1)]),
        )?;
        for kept in [
            vars.whole.start().at_least(previous.start),
            vars.whole.start().at_most(previous.start),
        ] {
            self.model.post_clause([changed.at_least(1), vars.runs.at_most(0), kept])?;
        }
        self.layout.choices.push(-changed + 1);
        Ok(Some(changed))
    }
}
