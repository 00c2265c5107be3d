//! Setup times against enumeration.

use cp_core::{IntVar, Model, SetupTimes, Task};
use cp_disjunctive::{Disjunctive, Rule};
use cp_testkit::{Case, Fault, Random, for_each_seed, reason_after};

use crate::instance::Instance;

struct Plant {
    instance: Instance,
    times: SetupTimes,
    families: Vec<Option<usize>>,
    initial: Option<usize>,
}

impl Plant {
    fn new(random: &mut Random) -> Self {
        let instance = if random.chance(0.3) {
            Instance::awkward(random)
        } else {
            Instance::spaced(random, 2)
        };
        let count = random.count(2..=4);
        let choices = random.pick(&[&[0, 1, 2][..], &[1, 2], &[0, 0, 1, 6], &[0, 1, 4, 9]]);
        let time = |from, to| if from == to { 0 } else { random.pick(choices) };
        let times = SetupTimes::from_fn(count, time).unwrap();
        let mut family = |chance| random.chance(chance).then(|| random.count(0..=count - 1));
        let families = instance.tasks.iter().map(|_| family(0.92)).collect();
        Self { instance, times, families, initial: family(0.3) }
    }

    fn holds(&self, values: &[i64]) -> bool {
        let tasks = self.instance.tasks.iter().zip(&self.families);
        let mut sequence: Vec<_> = tasks
            .filter_map(|(task, &family)| Some((task.interval(values)?, family)))
            .filter(|(interval, _)| !interval.is_empty())
            .collect();
        sequence.sort_by_key(|(interval, _)| interval.start);
        let mut state = (self.initial.map_or(i64::MIN, |_| 0), self.initial);
        self.instance.holds(values)
            && sequence.into_iter().all(|(interval, to)| {
                let (end, from) = std::mem::replace(&mut state, (interval.end, to));
                end + from.zip(to).map_or(0, |(from, to)| self.times.time(from, to))
                    <= interval.start
            })
    }

    fn check(&self, random: &mut Random, rules: &[Rule]) -> Result<(), Fault> {
        let post = |model: &mut Model, vars: &[IntVar]| {
            let plain = self.instance.constraint(model, vars)?.rules(rules);
            let constraint = plain.setups(&self.times, &self.families);
            model
                .post(self.initial.into_iter().fold(constraint, Disjunctive::initial_family))
                .map(drop)
        };
        let case = Case::new(random, &self.instance.pool, post, |values| self.holds(values))?;
        case.check_answers()?;
        case.check_explanations()
    }
}

#[test]
fn answers_and_explanations_are_right() {
    for_each_seed(2500, |random| {
        let rules = random.pick(&[Rule::DEFAULT, &[Rule::SetupSets], &[Rule::SetupSets], &[]]);
        Plant::new(random).check(random, rules)
    });
}

/// The windows of `(release, deadline, duration, family)` after propagation, or `None` on a conflict.
pub(crate) fn narrowed(
    tasks: &[(i64, i64, i64, usize)],
    times: &SetupTimes,
    rules: &[Rule],
) -> Option<Vec<(i64, i64)>> {
    let mut model = Model::new();
    let families: Vec<usize> = tasks.iter().map(|task| task.3).collect();
    let tasks: Vec<Task> = tasks
        .iter()
        .map(|&(release, deadline, length, _)| {
            Task::new(model.int_var(release..=deadline - length), length)
        })
        .collect();
    model.post(Disjunctive::new(&tasks).setups(times, &families).rules(rules)).unwrap();
    model.propagate().ok()?;
    Some(tasks.iter().map(|task| (model.min(task.start()), model.max(task.end()))).collect())
}

fn uniform(families: usize, time: i64) -> SetupTimes {
    SetupTimes::from_fn(families, |from, to| if from == to { 0 } else { time }).unwrap()
}

#[test]
fn overload_counts_the_setups_with_and_without_the_table() {
    for count in [3, 10, 11, 64] {
        let needed = 3 * count as i64 + 2 * (count as i64 - 1);
        let fits = |deadline, rules| {
            let tasks: Vec<_> = (0..count).map(|family| (0, deadline, 3, family)).collect();
            narrowed(&tasks, &uniform(count, 2), rules).is_some()
        };
        assert!(fits(needed, Rule::DEFAULT) && !fits(needed - 1, Rule::DEFAULT));
        assert!(fits(needed - 1, &[Rule::EdgeFinding]));
    }
}

#[test]
fn a_task_follows_a_set_and_its_setups() {
    let times = uniform(3, 2);
    let release = |tasks: &[_], rules| narrowed(tasks, &times, rules).unwrap()[2].0;
    let detectable = [(0, 14, 3, 0), (0, 14, 3, 1), (8, 40, 2, 2)];
    assert_eq!((release(&detectable, Rule::DEFAULT), release(&detectable, &[])), (10, 8));
    let edge = [(0, 12, 3, 0), (0, 12, 3, 1), (0, 40, 3, 2)];
    assert_eq!((release(&edge, Rule::DEFAULT), release(&edge, &[])), (10, 0));
    let mirrored =
        edge.map(|(release, deadline, length, family)| (-deadline, -release, length, family));
    assert_eq!(narrowed(&mirrored, &times, Rule::DEFAULT).unwrap()[2].1, -10);
}

#[test]
fn a_detour_counts_only_while_a_task_can_make_it() {
    let times = SetupTimes::new(&[[0, 1, 20], [1, 0, 1], [1, 1, 0]]).unwrap();
    let release = |via| narrowed(&[(0, 2, 2, 0), via, (0, 90, 2, 2)], &times, &[]).unwrap()[2].0;
    assert_eq!(release((0, 90, 3, 1)), 7);
    assert_eq!(release((9, 90, 3, 1)), 13);
    assert_eq!(release((9, 12, 3, 1)), 13);
    assert_eq!(release((40, 90, 3, 1)), 22);
    assert_eq!(release((-9, -1, 3, 1)), 22);
}

#[test]
fn edge_finding_moves_a_task_that_is_released_within_a_setup_of_the_set_s_end() {
    let times = [[0, 1, 10, 10], [10, 0, 10, 20], [20, 10, 0, 10], [10, 1, 1, 0]];
    let tasks = [(0, 24, 1, 0), (0, 24, 1, 1), (0, 24, 1, 2), (14, 99, 1, 3)];
    let bounds = narrowed(&tasks, &SetupTimes::new(&times).unwrap(), &[Rule::SetupSets]).unwrap();
    assert_eq!(bounds[3].0, 24);
}

#[test]
fn a_weaker_bound_names_fewer_tasks_of_a_family() {
    for (bound, named) in [(30, 4), (25, 3), (20, 2)] {
        let mut model = Model::new();
        let starts = model.int_vars(5, 0..=200);
        let tasks: Vec<_> =
            starts.iter().zip([5, 5, 5, 5, 40]).map(|(&start, p)| Task::new(start, p)).collect();
        let times = SetupTimes::from_fn(3, |from, to| if from == to { 0 } else { 5 }).unwrap();
        let machine = Disjunctive::new(&tasks).rules(&[Rule::SetupSets]);
        model.post(machine.setups(&times, &[0, 0, 0, 1, 2].map(Some))).unwrap();
        // The long task follows the others, which take 20 and two setups.
        let decisions: Vec<_> = starts[..4].iter().map(|start| start.at_most(39)).collect();
        let reason = reason_after(&mut model, &decisions, starts[4].at_least(bound));
        let others = reason.iter().filter(|atom| atom.var().index() != starts[4].index());
        assert_eq!(others.count(), named, "{reason:?}");
    }
}
