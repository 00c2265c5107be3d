//! Optional tasks, as on parallel ovens.

use cp_core::{Consistency, IntVar, Model};
use cp_testkit::{Case, Pool, Term, for_each_seed};
use itertools::Itertools;

use crate::instance::{Instance, Shape};
use crate::longest::fixed_oven;

#[test]
fn an_optional_task_among_fixed_batches_is_absent_exactly_if_it_has_no_place() {
    for_each_seed(1000, |random| {
        let shape = Shape { most_tasks: 7, slack: 0, is_wild: false };
        let (instance, mut pool) = (Instance::random(random, shape), Pool::new());
        let Some(open) = instance.items.first() else { return Ok(()) };
        let first = open.release + random.int(-12..=6);
        let (start, presence) = (pool.var(first..=first + random.int(0..=14)), pool.var([0, 1]));
        let others = || instance.items[1..].iter().map(|item| item.release);
        let post = |model: &mut Model, vars: &[IntVar]| {
            let starts = [start.var(vars)].into_iter().chain(others().map_into()).collect_vec();
            let mut tasks = instance.tasks(&starts);
            tasks[0] = tasks[0].optional(presence.var(vars));
            model.post(instance.batch(&tasks)).map(drop)
        };
        let holds = |values: &[i64]| {
            let start = (presence.value(values) == 1).then(|| start.value(values));
            instance.holds([start].into_iter().chain(others().map(Some)))
        };
        let case = Case::new(random, &pool, post, holds)?;
        case.check_consistency(Consistency::Bounds)?;
        case.check_explanations()
    });
}

#[test]
fn so_is_one_among_batches_as_long_as_their_longest_task() {
    for_each_seed(1000, |random| {
        let (mut oven, mut pool) = (fixed_oven(random), Pool::new());
        let open = &mut oven.pieces[0];
        let first = open.terms.start.value(&[]) + random.int(-12..=6);
        open.terms.start = pool.var(first..=first + random.int(0..=14));
        open.terms.presence = pool.var([0, 1]);
        open.duration = random.int(1..=4);
        open.terms.duration = Term::Constant(open.duration);
        let case = oven.case(random, &pool)?;
        case.check_consistency(Consistency::Bounds)?;
        case.check_explanations()
    });
}
