//! Downtime, and tasks that stretch over it.

use cp_core::{Consistency, Direction, Downtime, IntVar, MAX_VALUE, Model, Stretch};
use cp_testkit::{Case, Fault, Pool, Random, TaskTerms, Term, for_each_seed};

type Periods = Vec<(i64, i64)>;

fn random_periods(random: &mut Random, origin: i64) -> Periods {
    let count = random.count(0..=6);
    let period = |_| {
        let from = origin + random.int(-2..=18);
        (from, from + random.int(-1..=4))
    };
    (0..count).map(period).collect()
}

fn is_up(periods: &Periods, time: i64) -> bool {
    periods.iter().all(|&(from, to)| !(from..to).contains(&time))
}

/// Alternatives that share their start and duration. A plain one is alone, with distinct variables.
fn random_case(random: &mut Random, is_plain: bool) -> Result<Case<'static>, Fault> {
    let (origin, mut pool) = (random.origin(), Pool::new());
    let mut term = |random: &mut Random, values: Vec<i64>| match random.count(0..=9) {
        0 => Term::Constant(random.pick(&values)),
        1..=4 if !is_plain => pool.var(random.domain(&values)),
        _ => pool.var(values),
    };
    let start = term(random, (origin..origin + 14).collect());
    let mut duration = term(random, (0..=12).collect());
    if !is_plain && origin == 0 && random.chance(0.2) {
        duration = start;
    }
    let mut modes = Vec::new();
    for _ in 0..if is_plain { 1 } else { random.count(1..=2) } {
        let presence = term(random, vec![0, 1]);
        let periods = random_periods(random, origin);
        modes.push((TaskTerms { start, duration, presence }, random.int(0..=6), periods));
    }
    let (posted, is_exact) = (modes.clone(), is_plain || random.chance(0.6));
    let post = move |model: &mut Model, vars: &[IntVar]| {
        let task = model.task(start.var(vars), duration.var(vars))?;
        posted.iter().try_for_each(|(terms, work, periods)| {
            let task = task.optional(terms.presence.var(vars));
            let stretch = Stretch::new(task, *work, &Downtime::new(periods));
            model.post(if is_exact { stretch } else { stretch.at_least() }).map(drop)
        })
    };
    Case::new(random, &pool, post, move |values| {
        modes.iter().all(|(terms, work, periods)| match terms.interval(values) {
            None => true,
            Some(time) if !is_exact => {
                time.filter(|&unit| is_up(periods, unit)).count() as i64 >= *work
            }
            Some(time) if *work == 0 => time.is_empty(),
            Some(time) => {
                is_up(periods, time.start)
                    && is_up(periods, time.end - 1)
                    && time.filter(|&unit| is_up(periods, unit)).count() as i64 == *work
            }
        })
    })
}

#[test]
fn answers_and_explanations_match_enumeration() {
    for_each_seed(1500, |random| {
        let case = random_case(random, false)?;
        case.check_answers()?;
        case.check_explanations()
    });
}

#[test]
fn bounds_are_consistent() {
    for_each_seed(1000, |random| random_case(random, true)?.check_consistency(Consistency::Bounds));
}

#[test]
fn the_clock_counts_the_available_units_in_both_directions() {
    for_each_seed(300, |random| {
        let periods = random_periods(random, 0);
        let forward = Downtime::new(&periods);
        let backward = forward.towards(Direction::Backward);
        for time in -5..25 {
            let worked = forward.worked(time);
            assert_eq!(forward.worked(time + 1) - worked, i64::from(is_up(&periods, time)));
            assert_eq!(forward.last_time(worked) == time, is_up(&periods, time));
            assert_eq!(forward.first_time(worked) == time, is_up(&periods, time - 1));
            assert_eq!(backward.worked(-time), -worked);
            assert_eq!(backward.first_time(-worked), -forward.last_time(worked));
        }
        Ok(())
    });
}

#[test]
fn a_task_that_may_not_pause_jumps_to_the_first_shift_that_is_long_enough() {
    let day = 1_000_000_000_000;
    let mut periods: Periods = (1..=5000).map(|night| (night * day - 1, night * day)).collect();
    periods.extend([(i64::MIN, 0), (6000 * day, i64::MAX)]);
    let mut model = Model::new();
    let (start, length) = (model.int_var(-MAX_VALUE..=MAX_VALUE / 2), model.int_var(0..=day));
    let task = model.task(start, length).unwrap();
    model.post(Stretch::new(task, day, &Downtime::new(&periods))).unwrap();
    model.propagate().unwrap();
    assert_eq!((model.min(start), model.max(start)), (5000 * day, 5999 * day));
    assert!(model.propagator_stats().all(|stats| stats.runs < 10));
}

#[test]
fn bad_work_is_refused() {
    let mut model = Model::new();
    let task = model.task(0.into(), 3.into()).unwrap();
    let mut cause = |work| model.post(Stretch::new(task, work, &Downtime::default())).unwrap_err();
    assert_eq!(cause(-1).to_string(), "stretch: the work -1 is negative");
    assert!(cause(i64::MAX).to_string().contains("overflow"));
}
