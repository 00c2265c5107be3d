use cp_basic::Linear;
use cp_core::{IntVar, Model, PostError, Task};
use cp_portfolio::{Goal, Portfolio, Resource, Role};
use cp_testkit::{Random, for_each_seed};
use itertools::Itertools;

use crate::{LISTERS, PARTS, Sample, endless, optimisers};

const VARS: usize = 4;

/// Random inequalities, an objective, and a hint that may be partial, wrong or out of range.
struct Rows {
    rows: Vec<(Vec<i64>, i64)>,
    costs: Vec<i64>,
    hint: Vec<(usize, i64)>,
}

fn dot(weights: &[i64], values: &[i64]) -> i64 {
    weights.iter().zip(values).map(|(weight, value)| weight * value).sum()
}

impl Rows {
    fn new(random: &mut Random) -> Self {
        let weights = |random: &mut Random| (0..VARS).map(|_| random.int(-4..=4)).collect_vec();
        let (rows, hints) = (random.count(0..=5), random.count(0..=VARS));
        Self {
            rows: (0..rows).map(|_| (weights(random), random.int(-8..=4))).collect(),
            costs: weights(random),
            hint: (0..hints).map(|_| (random.count(0..=VARS - 1), random.int(-3..=3))).collect(),
        }
    }

    fn solutions(&self) -> Vec<Vec<i64>> {
        let all = (0..VARS).map(|_| -2..=2).multi_cartesian_product();
        all.filter(|values| self.rows.iter().all(|row| dot(&row.0, values) <= row.1)).collect()
    }

    fn post(&self, model: &mut Model, goal: &mut Goal<'_>) -> Result<Vec<IntVar>, PostError> {
        let vars = model.int_vars(VARS, -2..=2);
        // It tells no solutions apart.
        model.bool_var();
        for (weights, most) in &self.rows {
            model.post(Linear::new(weights.iter().copied().zip(vars.clone())).at_most(*most))?;
        }
        goal.hint = self.hint.iter().map(|&(var, value)| (vars[var], value)).collect();
        Ok(vars)
    }

    fn minimise(&self, model: &mut Model, goal: &mut Goal<'_>) -> Result<Vec<IntVar>, PostError> {
        let (vars, cost) = (self.post(model, goal)?, model.int_var(-100_000..=100_000));
        let terms = self.costs.iter().map(|cost| 1000 * cost).zip(vars.clone());
        model.post(Linear::new(terms.chain([(-1, cost)])).at_most(0))?;
        goal.objective = Some(cost);
        Ok(vars)
    }
}

#[test]
fn every_role_lists_each_solution_once_whatever_the_hint() {
    for_each_seed(150, |random| {
        let rows = Rows::new(random);
        let post = |model: &mut Model, goal: &mut Goal<'_>| rows.post(model, goal);
        for (role, threads) in LISTERS.map(|role| (role, 1)).into_iter().chain([(PARTS, 3)]) {
            let sample = Sample::new(&post);
            let portfolio = sample.run(role, threads);
            let (found, expected) = (sample.found(), rows.solutions());
            assert!(portfolio.is_proved(), "{role:?}");
            assert_eq!(portfolio.stats().solutions, expected.len() as u64, "{role:?}");
            assert_eq!(found.into_iter().sorted().collect_vec(), expected, "{role:?}");
        }
        Ok(())
    });
}

#[test]
fn shards_hold_each_solution_once() {
    for_each_seed(100, |random| {
        let rows = Rows::new(random);
        let post = |model: &mut Model, goal: &mut Goal<'_>| rows.post(model, goal);
        let sample = Sample::new(&post);
        for index in 0..3 {
            assert!(sample.run(Role::Parts { parts: 16, shard: (index, 3) }, 2).is_proved());
        }
        assert_eq!(sample.found().into_iter().sorted().collect_vec(), rows.solutions());
        Ok(())
    });
}

#[test]
fn every_role_and_the_line_up_prove_the_optimum_whatever_the_hint() {
    for_each_seed(100, |random| {
        let rows = Rows::new(random);
        let (solutions, threads) = (rows.solutions(), random.count(1..=3));
        let least = solutions.iter().map(|values| 1000 * dot(&rows.costs, values)).min();
        let post = |model: &mut Model, goal: &mut Goal<'_>| rows.minimise(model, goal);
        let sample = Sample::new(&post);
        let usual = Portfolio::new(&endless(), threads, 7);
        usual.run(|thread| usual.line_up(&sample, thread, true), &mut || {}).unwrap();
        for portfolio in optimisers().map(|role| sample.run(role, threads)).chain([usual]) {
            assert_eq!((portfolio.is_proved(), portfolio.best_value()), (true, least));
        }
        assert!(sample.found().iter().all(|found| solutions.contains(found)));
        Ok(())
    });
}

#[test]
fn a_hint_that_is_a_solution_comes_first() {
    for_each_seed(60, |random| {
        let mut rows = Rows::new(random);
        let Some(hint) = rows.solutions().pop() else { return Ok(()) };
        rows.hint = hint.iter().copied().enumerate().collect();
        let list = |model: &mut Model, goal: &mut Goal<'_>| rows.post(model, goal);
        let minimise = |model: &mut Model, goal: &mut Goal<'_>| rows.minimise(model, goal);
        for role in LISTERS {
            for sample in [Sample::new(&list), Sample::new(&minimise)] {
                sample.run(role, 1);
                assert_eq!(sample.found()[0], hint, "{role:?}");
            }
        }
        Ok(())
    });
}

#[test]
fn neighbourhoods_that_keep_an_order_reach_the_optimum() {
    for_each_seed(20, |random| {
        let jobs = (0..5).map(|_| (random.int(1..=4), random.int(1..=5))).collect_vec();
        let cost = |order: Vec<&(i64, i64)>| {
            let add = |(time, sum), job: &(i64, i64)| (time + job.0, sum + job.1 * time);
            order.into_iter().fold((0, 0), add).1
        };
        let least = jobs.iter().permutations(jobs.len()).map(cost).min();
        let unit = |tasks: Vec<Task>| {
            Resource::Cumulative(tasks.into_iter().map(|task| (task, 1)).collect(), 1)
        };
        for resource in [Resource::Sequence, Resource::Other, unit] {
            let post = |model: &mut Model, goal: &mut Goal<'_>| {
                let (starts, sum) = (model.int_vars(jobs.len(), 0..=20), model.int_var(0..=500));
                let tasks = starts.iter().zip(&jobs).map(|(&start, job)| Task::new(start, job.0));
                goal.tasks = tasks.collect();
                for (one, other) in goal.tasks.iter().tuple_combinations() {
                    let is_first = model.bool_var().at_least(1);
                    for (one, other, holds) in [(one, other, is_first), (other, one, !is_first)] {
                        let gap = Linear::new([(1, one.end()), (-1, other.start())]);
                        model.post(gap.at_most(0).only_if(holds))?;
                    }
                }
                let terms = jobs.iter().map(|job| job.1).zip(starts.clone());
                model.post(Linear::new(terms.chain([(-1, sum)])).at_most(0))?;
                (goal.objective, goal.resources) = (Some(sum), vec![resource(goal.tasks.clone())]);
                Ok(starts)
            };
            let portfolio = Sample::new(&post).run(Role::Neighbourhoods, 1);
            assert_eq!((portfolio.is_proved(), portfolio.best_value()), (true, least));
        }
        Ok(())
    });
}
