//! Batches as long as their longest task, against enumeration.

use cp_batch::{LongestBatch, LongestTask};
use cp_core::{Consistency, IntVar, Model, PostError, SetupTimes};
use cp_testkit::{Case, Fault, Pool, Random, TaskTerms, Term, exercise, for_each_seed};
use itertools::Itertools;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub(crate) terms: TaskTerms,
    pub(crate) family: usize,
    pub(crate) size: i64,
    pub(crate) duration: i64,
}

#[derive(Clone, Debug)]
pub(crate) struct Oven {
    pub(crate) capacity: i64,
    pub(crate) setups: SetupTimes,
    pub(crate) repeats: Vec<i64>,
    pub(crate) initial: Option<usize>,
    pub(crate) pieces: Vec<Piece>,
}

impl Oven {
    fn setup(&self, from: usize, to: usize) -> i64 {
        if from == to { self.repeats[from] } else { self.setups.time(from, to) }
    }

    /// Windows around a schedule, now and then a little too crowded to hold it. A wild oven has
    /// any setups, holes, shared variables, optional tasks, durations of 0 and oversized tasks.
    pub(crate) fn random(
        random: &mut Random,
        pool: &mut Pool,
        (count, slack): (usize, i64),
        is_wild: bool,
    ) -> Self {
        let wild = |random: &mut Random, chance| is_wild && random.chance(chance);
        let (families, longest) = (random.pick(&[1, 1, 2, 3]), random.pick(&[0, 1, 2, 6]));
        let least = if wild(random, 0.5) { 0 } else { (longest + 1) / 2 };
        let time = |from, to| if from == to { 0 } else { random.int(least..=longest) };
        let setups = SetupTimes::from_fn(families, time).unwrap();
        let most_repeat = if wild(random, 0.3) { 5 } else { random.pick(&[0, 0, 1]) };
        let mut oven = Self {
            capacity: if wild(random, 0.02) { 0 } else { random.pick(&[1, 3, 4, 6, 12]) },
            setups,
            repeats: (0..families).map(|_| random.int(0..=most_repeat)).collect(),
            initial: wild(random, 0.3).then(|| random.count(0..=families - 1)),
            pieces: Vec::new(),
        };
        let optional = if is_wild { random.pick(&[0.0, 0.2, 0.4]) } else { 0.0 };
        let (tallest, rigid) = (random.pick(&[2, 4, 6]), random.pick(&[0.0, 0.5, 0.9]));
        let mut start = if oven.initial.is_some() { random.int(0..=4) } else { random.origin() };
        let (mut family, mut room, mut length) = (0, -1, 0);
        for _ in 0..count {
            let size = random.int(0..=oven.capacity) + i64::from(wild(random, 0.02));
            let mut duration = random.int(1..=length.max(1));
            if size > room || random.chance(0.3) {
                let next = random.count(0..=families - 1);
                start += length + oven.setup(family, next) + random.pick(&[0, 0, 0, 1, -1]);
                (family, room, length) = (next, oven.capacity, random.int(1..=tallest));
                duration = length;
            }
            room -= size;
            let mut lengths = vec![length];
            if wild(random, 0.04) {
                (duration, lengths) = (0, vec![0, 1]);
            } else if !random.chance(rigid) {
                let shortest = duration - i64::from(wild(random, 0.2));
                lengths = (shortest..=length + random.int(0..=slack.min(2))).collect();
            }
            let starts = start - random.int(0..=slack)..=start + random.int(0..=slack);
            let presences = if random.chance(optional) { vec![0, 1] } else { vec![1] };
            let earlier = oven.pieces.last().map(|piece| piece.terms);
            let mut term = |values: Vec<i64>, shared: Option<Term>| match shared {
                Some(term) if wild(random, 0.04) => term,
                _ if values.len() == 1 => Term::Constant(values[0]),
                _ if wild(random, 0.1) => pool.var(random.domain(&values)),
                _ => pool.var(values),
            };
            let terms = TaskTerms {
                start: term(starts.collect(), earlier.map(|terms| terms.start)),
                duration: term(lengths, earlier.map(|terms| terms.duration)),
                presence: term(presences, earlier.map(|terms| terms.presence)),
            };
            oven.pieces.push(Piece { terms, family, size, duration });
        }
        random.shuffle(&mut oven.pieces);
        oven
    }

    pub(crate) fn post(&self, model: &mut Model, vars: &[IntVar]) -> Result<(), PostError> {
        let task = |piece: &Piece| {
            let task = piece.terms.task(model, vars)?;
            Ok(LongestTask::new(task, piece.family, piece.size, piece.duration))
        };
        let tasks: Vec<_> = self.pieces.iter().map(task).collect::<Result<_, PostError>>()?;
        let batch = LongestBatch::new(self.capacity, &self.setups, &tasks);
        let batch = self.initial.into_iter().fold(batch, LongestBatch::initial_family);
        model.post(batch.repeat_setups(&self.repeats)).map(drop)
    }

    /// The definition.
    pub(crate) fn holds(&self, values: &[i64]) -> bool {
        let present = self.pieces.iter().filter_map(|piece| {
            piece.terms.interval(values).map(|time| ((time.start, time.end, piece.family), piece))
        });
        let (mut placed, idle): (Vec<_>, Vec<_>) = present.partition(|(_, it)| it.duration > 0);
        placed.sort_by_key(|(batch, _)| *batch);
        let mut previous = self.initial.map(|family| (0, family));
        idle.iter().all(|((start, end, _), _)| start == end)
            && placed.chunk_by(|one, other| one.0 == other.0).all(|batch| {
                let (start, end, family) = batch[0].0;
                let is_ready = |(free, last)| start >= free + self.setup(last, family);
                previous.replace((end, family)).is_none_or(is_ready)
                    && batch.iter().map(|(_, piece)| piece.size).sum::<i64>() <= self.capacity
                    && batch.iter().map(|(_, piece)| piece.duration).max() == Some(end - start)
            })
    }

    pub(crate) fn case(self, random: &mut Random, pool: &Pool) -> Result<Case<'static>, Fault> {
        let posted = self.clone();
        let post = move |model: &mut Model, vars: &[IntVar]| posted.post(model, vars);
        Case::new(random, pool, post, move |values| self.holds(values))
    }
}

/// An oven that is quick to enumerate.
pub(crate) fn small_oven(random: &mut Random, is_wild: bool) -> (Oven, Pool) {
    loop {
        let shape = random.pick(&[(0, 0), (2, 6), (3, 5), (3, 3), (4, 4), (4, 2), (5, 2), (6, 1)]);
        let mut pool = Pool::new();
        let oven = Oven::random(random, &mut pool, shape, is_wild);
        if pool.domains().iter().map(Vec::len).product::<usize>() <= 20_000 {
            return (oven, pool);
        }
    }
}

#[test]
fn answers_and_explanations_match_enumeration() {
    for_each_seed(3000, |random| {
        let is_wild = random.chance(0.7);
        let (oven, pool) = small_oven(random, is_wild);
        let case = oven.case(random, &pool)?;
        case.check_answers()?;
        case.check_explanations()
    });
}

/// Six tasks in place, each as long as its batch.
pub(crate) fn fixed_oven(random: &mut Random) -> Oven {
    let mut pool = Pool::new();
    let mut oven = Oven::random(random, &mut pool, (6, 0), false);
    let values = pool.domains().iter().map(|lengths| lengths[lengths.len() - 1]).collect_vec();
    for piece in &mut oven.pieces {
        piece.terms.duration = Term::Constant(piece.terms.duration.value(&values));
        piece.duration = piece.terms.duration.value(&[]);
    }
    oven
}

#[test]
fn the_last_open_start_has_consistent_bounds() {
    for_each_seed(500, |random| {
        let mut oven = fixed_oven(random);
        let (start, mut pool) = (oven.pieces[0].terms.start.value(&[]), Pool::new());
        oven.pieces[0].terms.start = pool.var(start - 20..=start + 20);
        oven.case(random, &pool)?.check_consistency(Consistency::Bounds)
    });
}

#[test]
fn warm_propagation_allocates_nothing() {
    for_each_seed(12, |random| {
        let (mut pool, mut model) = (Pool::new(), Model::new());
        let oven = Oven::random(random, &mut pool, (15, 12), true);
        let create = |values: &Vec<i64>| model.int_var_from_values(values.iter().copied());
        let vars = pool.domains().iter().map(create).collect_vec();
        oven.post(&mut model, &vars)?;
        exercise(&mut model, &vars, 1, 100);
        exercise(&mut model, &vars, 1, 100);
        let counted = allocation_counter::measure(|| _ = exercise(&mut model, &vars, 1, 100));
        assert_eq!(counted.count_total, 0);
        Ok(())
    });
}

/// The least length of the batches and setups of some pieces: for each family, its tasks by falling
/// duration fill batches even if that splits them, and the families take their best order.
fn least_span(oven: &Oven, pieces: &[&Piece]) -> i64 {
    let families = pieces.iter().map(|piece| piece.family).unique().collect_vec();
    let mut span = 0;
    for &family in &families {
        let (mut room, kin) = (None, pieces.iter().filter(|piece| piece.family == family));
        for piece in kin.sorted_by_key(|piece| -piece.duration) {
            if room.is_none_or(|room| piece.size > room) {
                (span, room) = (span + piece.duration, Some(room.unwrap_or(0) + oven.capacity));
            }
            room = room.map(|room| room - piece.size);
        }
    }
    let setups = |order: Vec<&usize>| -> i64 {
        order.into_iter().tuple_windows().map(|(&a, &b)| oven.setups.shortest(a, b)).sum()
    };
    span + families.iter().permutations(families.len()).map(setups).min().unwrap_or(0)
}

/// The set rules rest while they find nothing, so only a first run is sure to try them all.
#[test]
fn the_first_fixpoint_leaves_no_subset_overloaded_and_no_edge_to_find() {
    let (mut narrowed, mut missed) = (0, 0);
    for_each_seed(1500, |random| {
        let (mut pool, mut model) = (Pool::new(), Model::new());
        let oven = Oven::random(random, &mut pool, (6, 5), false);
        let create = |values: &Vec<i64>| model.int_var_from_values(values.iter().copied());
        let vars = pool.domains().iter().map(create).collect_vec();
        let window = |model: &Model, piece: &Piece| {
            let [start, length] = [piece.terms.start, piece.terms.duration].map(|it| it.var(&vars));
            (model.min(start), model.max(start) + model.max(length))
        };
        let given = oven.pieces.iter().map(|piece| window(&model, piece)).collect_vec();
        oven.post(&mut model, &vars)?;
        if model.propagate().is_err() {
            return Ok(());
        }
        for set in (0..6).powerset().filter(|set| set.len() > 1) {
            let pieces = set.iter().map(|&index| &oven.pieces[index]).collect_vec();
            let from = set.iter().map(|&index| given[index].0).min().unwrap();
            let to = set.iter().map(|&index| given[index].1).max().unwrap();
            assert!(least_span(&oven, &pieces) <= to - from, "{set:?} of {oven:?}");
            for other in (0..6).filter(|other| !set.contains(other)) {
                let all = [&pieces[..], &[&oven.pieces[other]]].concat();
                let after = from + least_span(&oven, &pieces);
                if from.min(given[other].0) + least_span(&oven, &all) > to && after > given[other].0
                {
                    narrowed += 1;
                    missed += i32::from(window(&model, &oven.pieces[other]).0 < after);
                }
            }
        }
        Ok(())
    });
    assert!(narrowed > 100, "only {narrowed} cases had an edge");
    assert_eq!(missed, 0);
}

#[test]
fn bad_arguments_name_their_cause() {
    let (mut model, setups) = (Model::new(), SetupTimes::zero(2));
    let task = model.task(0.into(), 3.into()).unwrap();
    let one = |family, size, duration| {
        LongestBatch::new(4, &setups, &[LongestTask::new(task, family, size, duration)])
    };
    for (constraint, cause) in [
        (one(2, 1, 3), "task 0 has family 2"),
        (one(0, -1, 3), "the size of task 0 is negative"),
        (one(0, 1, -3), "the duration of task 0 is negative"),
        (one(0, 1, i64::MAX), "overflow"),
        (one(0, 1, 3).repeat_setups(&[1]), "1 repeat setups are given for 2 families"),
        (one(0, 1, 3).repeat_setups(&[1, -1]), "repeat setup of family 1 is negative"),
        (one(0, 1, 3).initial_family(7), "initial setup has family 7"),
        (one(0, 1, 3).initial_family(0).initial_family(1), "both 0 and 1"),
        (LongestBatch::new(-1, &setups, &[]), "capacity -1"),
    ] {
        let message = model.post(constraint).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
