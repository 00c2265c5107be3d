use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::thread;

use cp_basic::Linear;
use cp_core::{IntVar, Model, PostError};
use cp_portfolio::{Clock, Goal, Portfolio, Role, Seat};
use itertools::Itertools;

use crate::{Sample, endless, optimisers};

/// Twenty pigeons in the fewest holes, which no search here proves.
fn pigeons(model: &mut Model, goal: &mut Goal<'_>) -> Result<Vec<IntVar>, PostError> {
    let (holes, most) = (model.int_vars(20, 1..=30), model.int_var(1..=30));
    for (&one, &other) in holes.iter().tuple_combinations() {
        for hole in 1..=30 {
            model.post_clause([one.differs(hole), other.differs(hole)])?;
        }
    }
    for &hole in &holes {
        model.post(Linear::new([(1, hole), (-1, most)]).at_most(0))?;
    }
    goal.objective = Some(most);
    Ok(holes)
}

#[test]
fn one_thread_runs_by_the_caller_s_clock_alone_and_repeats_itself() {
    const LOOKS: u64 = 300;
    let run = |role| {
        let (looks, caller) = (Arc::new(AtomicU64::new(0)), thread::current().id());
        let counter = looks.clone();
        let clock = Clock::up_when(move || {
            assert_eq!(thread::current().id(), caller);
            counter.fetch_add(1, SeqCst) >= LOOKS
        });
        let (sample, portfolio) = (Sample::new(&pigeons), Portfolio::new(&clock, 1, 5));
        portfolio.run(|_| vec![Seat::new(&sample, role)], &mut || {}).unwrap();
        assert!(!portfolio.is_proved() && portfolio.stats().nodes > 0, "{role:?}");
        assert!((LOOKS..LOOKS + 10).contains(&looks.load(SeqCst)), "{role:?}: {looks:?}");
        (portfolio.stats(), sample.found())
    };
    optimisers().for_each(|role| assert_eq!(run(role), run(role)));
}

/// No target without a clock is at hand in a test, so this reads the sources.
#[test]
fn only_a_time_limit_reads_the_system_s_clock() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src")).unwrap() {
        let text = std::fs::read_to_string(entry.unwrap().path()).unwrap();
        for line in text.lines().filter(|line| line.contains("::now") || line.contains(".time(")) {
            assert!(line.contains("time_limit.and_then") || line.contains("deadline.is_some_and"));
        }
    }
}

#[test]
fn no_model_is_built_and_no_thread_started_once_the_clock_is_up() {
    let (seated, post) = (Mutex::new(Vec::new()), |_: &mut Model, _: &mut Goal<'_>| panic!());
    let (sample, portfolio) = (Sample::new(&post), Portfolio::new(&Clock::up_when(|| true), 8, 0));
    let seats = |thread| {
        seated.lock().unwrap().push(thread);
        portfolio.line_up(&sample, thread, true)
    };
    portfolio.run(seats, &mut || {}).unwrap();
    assert_eq!((portfolio.is_proved(), seated.into_inner().unwrap()), (false, vec![0]));
}

#[test]
fn seats_share_a_thread_by_their_prices() {
    let (portfolio, log) = (Portfolio::new(&endless(), 1, 0), Mutex::new(String::new()));
    let seat = |name| {
        let log = &log;
        Seat::<()>::own(move |turn| {
            let mut log = log.lock().unwrap();
            log.push(name);
            turn.stats.restarts += 1;
            Ok((log.len() < 10).then_some(10))
        })
    };
    let seats = |_| vec![seat('a').price(|_, _| 3.0), seat('b'), seat('c').advance(1000.0)];
    portfolio.run(seats, &mut || {}).unwrap();
    assert_eq!((log.lock().unwrap().as_str(), portfolio.stats().restarts), ("abcbbabbbabc", 12));
}

#[test]
fn an_error_or_a_panic_on_one_thread_stops_the_others() {
    let run = |fail: fn() -> PostError| {
        let (sample, portfolio) = (Sample::new(&pigeons), Portfolio::new(&endless(), 3, 0));
        let seats = |thread| match thread {
            2 => vec![Seat::own(move |_| Err(fail()))],
            _ => vec![Seat::new(&sample, Role::DepthFirst)],
        };
        portfolio.run(seats, &mut || {})
    };
    assert_eq!(run(|| PostError::OutOfRange), Err(PostError::OutOfRange));
    assert!(std::panic::catch_unwind(|| run(|| panic!("on purpose"))).is_err());
}

#[test]
fn a_value_that_the_caller_holds_hides_no_better_one() {
    let post = |model: &mut Model, goal: &mut Goal<'_>| {
        let var = model.int_var(0..=100);
        goal.objective = Some(-var);
        Ok(vec![var])
    };
    for role in optimisers() {
        let (sample, portfolio) = (Sample::new(&post), Portfolio::new(&endless(), 1, 0));
        portfolio.record(-98);
        portfolio.run(|_| vec![Seat::new(&sample, role)], &mut || {}).unwrap();
        assert_eq!((portfolio.is_proved(), portfolio.best_value()), (true, Some(-100)));
    }
}
