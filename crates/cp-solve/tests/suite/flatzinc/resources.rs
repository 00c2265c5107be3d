//! The global constraints on tasks.

use itertools::Itertools;

use super::cases::{Draft, Meaning, Term, Values, array, span};

/// Tasks that are all required, or all optional.
struct Tasks {
    starts: Vec<Term>,
    durations: Vec<Term>,
    presences: Option<Vec<Term>>,
}

impl Tasks {
    fn new(draft: &mut Draft<'_>) -> Self {
        let (count, origin) = (draft.random.count(1..=3), draft.random.origin());
        let starts = draft.terms(count, &span(origin, 4));
        let presences = draft.random.chance(0.5).then(|| draft.terms(count, &[0, 1]));
        Self { starts, durations: draft.terms(count, &[0, 1, 2, 3]), presences }
    }

    fn arguments(&self) -> String {
        let start = |(at, start): (usize, &Term)| match &self.presences {
            Some(presences) => format!("if {} = 1 then {start} else <> endif", presences[at]),
            None => start.to_string(),
        };
        let starts = self.starts.iter().enumerate().map(start).collect_vec();
        format!("{}, {}", array(0, &starts), array(0, &self.durations))
    }

    /// The start, end and position of each task that is present.
    fn present(&self, at: &Values<'_>) -> Vec<(i64, i64, usize)> {
        let is_present = |&i: &usize| self.presences.as_ref().is_none_or(|all| at.of(all[i]) == 1);
        let task = |i| (at.of(self.starts[i]), at.of(self.starts[i]) + at.of(self.durations[i]), i);
        (0..self.starts.len()).filter(is_present).map(task).collect()
    }
}

pub(super) fn disjunctive(draft: &mut Draft<'_>) -> (String, Meaning) {
    let (tasks, strict) = (Tasks::new(draft), draft.random.pick(&["", "_strict"]));
    (
        format!("disjunctive{strict}({})", tasks.arguments()),
        Box::new(move |at| {
            let counted =
                tasks.present(at).into_iter().filter(|task| task.0 < task.1 || !strict.is_empty());
            counted.tuple_combinations().all(|(one, other)| one.1 <= other.0 || other.1 <= one.0)
        }),
    )
}

pub(super) fn cumulative(draft: &mut Draft<'_>) -> (String, Meaning) {
    let tasks = Tasks::new(draft);
    let (demands, capacity) =
        (draft.terms(tasks.starts.len(), &[0, 1, 2, 5]), draft.term(&[0, 2, 3, 4]));
    (
        format!("cumulative({}, {}, {capacity})", tasks.arguments(), array(0, &demands)),
        Box::new(move |at| {
            let present = tasks.present(at);
            present.iter().all(|&(time, ..)| {
                let running = present.iter().filter(|task| (task.0..task.1).contains(&time));
                running.map(|task| at.of(demands[task.2])).sum::<i64>() <= at.of(capacity)
            })
        }),
    )
}

pub(super) fn batch(draft: &mut Draft<'_>) -> (String, Meaning) {
    let (count, first) = (draft.random.count(0..=3), draft.first_index());
    let (starts, sizes) = (draft.terms(count, &span(-1, 6)), draft.ints(count, &[0, 1, 2]));
    let families = draft.ints(count, &span(first, 3));
    let (durations, capacity) = (draft.ints(3, &[0, 1, 1, 2]), draft.random.int(1..=3));
    let mut setups = draft.ints(9, &[0, 0, 1, 4]);
    (0..3).for_each(|family| setups[4 * family] = 0);
    let (range, tasks) = (format!("{first}..{}", first + 2), array(1, &starts));
    let resource =
        format!("{}, array2d({range}, {range}, {setups:?}), {capacity}", array(first, &durations));
    (
        format!("batch({tasks}, {families:?}, {sizes:?}, {resource})"),
        Box::new(move |at| {
            let tasks =
                (0..count).map(|i| ((at.of(starts[i]), (families[i] - first) as usize), sizes[i]));
            let loads = tasks.filter(|task| durations[task.0.1] > 0).into_grouping_map().sum();
            loads.values().all(|&load| load <= capacity)
                && loads.keys().sorted().tuple_windows().all(|(&(start, from), &(next, to))| {
                    start + durations[from] + setups[3 * from + to] <= next
                })
        }),
    )
}
