//! Optional batch tasks, batches as long as their longest task, and tasks that stretch.

use itertools::Itertools;

use super::cases::{Draft, Meaning, Term, Values, array, check, includes, span};
use super::compilers::{Compiler, both};

/// A start that may be optional.
#[derive(Clone, Copy)]
struct Start(Term, Option<Term>);

impl Start {
    fn new(draft: &mut Draft<'_>, width: usize, optional: f64) -> Self {
        let start = draft.term(&span(-1, width));
        Self(start, draft.random.chance(optional).then(|| draft.term(&[0, 1])))
    }

    fn text(&self) -> String {
        let Self(start, presence) = self;
        presence.map_or(start.to_string(), |it| format!("if {it} = 1 then {start} else <> endif"))
    }

    fn at(self, at: &Values<'_>) -> Option<i64> {
        self.1.is_none_or(|presence| at.of(presence) == 1).then(|| at.of(self.0))
    }
}

/// `longest_batch`, or `batch` with optional tasks, which is the same with fixed lengths.
pub(super) fn longest_batch(draft: &mut Draft<'_>) -> (String, Meaning) {
    let (count, is_plain) = (draft.random.count(1..=3), draft.random.chance(0.3));
    let (first, base) = (draft.first_index(), draft.first_index());
    let (sizes, families) = (draft.ints(count, &[0, 1, 2]), draft.ints(count, &span(first, 2)));
    let (by_family, mut durations) = (draft.ints(2, &[0, 1, 2]), draft.ints(count, &[0, 1, 1, 2]));
    let (mut setups, capacity) = (draft.ints(4, &[0, 0, 1, 4]), draft.random.int(1..=3));
    if is_plain {
        (setups[0], setups[3]) = (0, 0);
        durations = families.iter().map(|family| by_family[(family - first) as usize]).collect();
    }
    let task = |&duration: &i64| {
        let start = Start::new(draft, 5, if is_plain { 0.7 } else { 0.3 });
        let is_fixed = is_plain || draft.random.chance(0.4);
        (start, if is_fixed { Term::Constant(duration) } else { draft.term(&[-1, 0, 1, 2]) })
    };
    let (starts, lengths): (Vec<_>, Vec<_>) = durations.iter().map(task).unzip();
    let range = format!("{first}..{}", first + 1);
    let resource = format!("array2d({range}, {range}, {setups:?}), {capacity}");
    let start = array(base, &starts.iter().map(Start::text).collect_vec());
    let [family, size, duration] = [&families, &sizes, &durations].map(|list| array(base, list));
    let text = if is_plain {
        format!("batch({start}, {family}, {size}, {}, {resource})", array(first, &by_family))
    } else {
        let length = array(base, &lengths);
        format!("longest_batch({start}, {length}, {family}, {size}, {duration}, {resource})")
    };
    let holds =
        move |at: &Values<'_>| {
            let batch =
                |i: usize| Some(((starts[i].at(at)?, at.of(lengths[i]), families[i] - first), i));
            let (placed, idle): (Vec<_>, Vec<_>) =
                (0..count).filter_map(batch).partition(|task| durations[task.1] > 0);
            let batches = placed.into_iter().into_group_map();
            at.all(&lengths).iter().all(|&length| length >= 0)
                && idle.iter().all(|((_, length, _), _)| *length == 0)
                && batches.iter().all(|(&(_, length, _), tasks)| {
                    tasks.iter().map(|&i| sizes[i]).sum::<i64>() <= capacity
                        && tasks.iter().map(|&i| durations[i]).max() == Some(length)
                })
                && batches.keys().sorted().tuple_windows().all(|(one, next)| {
                    one.0 + one.1 + setups[(2 * one.2 + next.2) as usize] <= next.0
                })
        };
    (text, Box::new(holds))
}

pub(super) fn stretched(draft: &mut Draft<'_>) -> (String, Meaning) {
    let (count, rows) = (draft.random.count(1..=2), draft.random.count(0..=3));
    let opens = draft.ints(rows, &span(-2, 8));
    let periods = opens.iter().map(|&from| [from, from + draft.random.int(-1..=3)]).collect_vec();
    let task = |_| (Start::new(draft, 6, 0.3), draft.term(&span(-1, 8)));
    let (starts, lengths): (Vec<_>, Vec<_>) = (0..count).map(task).unzip();
    let (works, first) = (draft.ints(count, &[0, 1, 2, 3]), draft.first_index());
    let tasks = if count == 1 {
        format!("{}, {}, {}", starts[0].text(), lengths[0], works[0])
    } else {
        let starts = array(first, &starts.iter().map(Start::text).collect_vec());
        format!("{starts}, {}, {}", array(first, &lengths), array(first, &works))
    };
    let downtime = format!("array2d(1..{rows}, {first}..{}, {:?})", first + 1, periods.concat());
    let holds = move |at: &Values<'_>| {
        let is_up = |time: &i64| periods.iter().all(|&[from, to]| !(from..to).contains(time));
        (0..count).all(|i| match (starts[i].at(at), at.of(lengths[i])) {
            (None, length) => length >= 0,
            (Some(_), length) if works[i] == 0 => length == 0,
            (Some(start), length) => {
                [start, start + length - 1].iter().all(is_up)
                    && (start..start + length).filter(is_up).count() as i64 == works[i]
            }
        })
    };
    (format!("stretched({tasks}, {downtime})"), Box::new(holds))
}

#[test]
fn decomposed_on_gecode() {
    let Some(minizinc) = Compiler::Gecode.open() else { return };
    check(&minizinc, &includes(&["batch", "longest_batch"]), 2, longest_batch);
    check(&minizinc, &includes(&["stretched"]), 1, stretched);
}

#[test]
fn lengths_need_no_bounds() {
    let model = includes(&["longest_batch", "stretched"])
        + "array[1..3] of var int: length;
        constraint longest_batch([0, 0], length[1..2], [1, 1], [1, 1], [2, 5], [| 0 |], 2);
        constraint stretched(6, length[3], 4, [| 8, 24 |]);";
    for minizinc in both() {
        let output = minizinc.solve(&model, &["-a"]);
        assert!(output.ends_with("[5, 5, 20]);\n----------\n==========\n"), "{output}");
    }
}
