//! Cumulative resources: the two theorems, and the rule sets.

use std::time::Duration;

use anyhow::{Result, ensure};
use cp_basic::Precedences;
use cp_core::{FirstFail, IntVar, Limits, Model, Outcome, Task, ValueOrder, Window};
use cp_energetic::rules::{self, Intervals};
use cp_energetic::{Cumulative, Rule};
use cp_learn::Learning;
use cp_testkit::Random;

use crate::bench::{Bench, agree, timed};
use crate::table::{Table, row};

const SIZES: [usize; 3] = [10, 100, 1000];
const CAPACITY: i64 = 12;

pub(crate) fn tables(_: &Bench) -> Result<Vec<Table>> {
    Ok(vec![theorems()?, rule_sets()?])
}

/// Windows and demands of tasks that have a dense schedule. Each window reaches up to `freedom`
/// beyond that schedule on either side.
fn packed(count: usize, longest: i64, freedom: i64, seed: u64) -> (Vec<Window>, Vec<i64>) {
    let (mut random, mut free_from) = (Random::new(seed), [0; CAPACITY as usize]);
    let mut place = |_| {
        let (duration, demand) = (random.int(1..=longest), random.count(1..=4));
        free_from.sort_unstable();
        let start = free_from[demand - 1];
        free_from[..demand].fill(start + duration);
        let [before, after] = [(); 2].map(|()| random.int(0..=freedom));
        (Window::new((start - before).max(0), start + duration + after, duration), demand as i64)
    };
    (0..count).map(&mut place).unzip()
}

/// The least time of one call, among the calls of about 100 ms.
fn least_time<T>(mut work: impl FnMut() -> T) -> Duration {
    let (mut least, mut total) = (Duration::MAX, Duration::ZERO);
    while total < Duration::from_millis(100) {
        let time = timed(|| std::hint::black_box(work())).1;
        (least, total) = (least.min(time), total + time);
    }
    least
}

fn theorems() -> Result<Table> {
    let mut table = Table::new(
        "Energetic check: theorem 5 against theorem 6",
        &["tasks", "intervals, 5", "intervals, 6", "time, 5", "time, 6", "time saved, %"],
    );
    for count in SIZES {
        let (windows, demands) = packed(count, 100, 60, 1);
        let check = |intervals| rules::energetic_check(&windows, &demands, CAPACITY, intervals);
        let both = [Intervals::Classic, Intervals::Reduced];
        let [classic, reduced] = both.map(|intervals| least_time(|| check(intervals)));
        let saved = 100.0 * (1.0 - reduced.div_duration_f64(classic));
        table.push(row![count, check(both[0])?, check(both[1])?, classic, reduced, saved]);
    }
    table.note(
        "One call of the plain function on a feasible resource, so that no sweep ends early. Both use \
         the same sweep, and count an interval only if the slack bends there. Vilím 2001 predicts a \
         third less time.",
    );
    Ok(table)
}

/// Minimises the makespan of small tasks with releases and tails on one wide resource.
fn solve(seed: u64, rules: Option<&[Rule]>, learns: bool) -> Result<(Outcome, Option<i64>)> {
    let (mut model, mut random) = (Model::new(), Random::new(seed));
    let makespan = model.int_var(0..=HORIZON);
    let (mut tasks, mut demands, mut network) = (Vec::new(), Vec::new(), Precedences::new());
    for _ in 0..TASKS {
        let [release, tail] = [(); 2].map(|()| random.int(0..=LONGEST_WAIT));
        let task = Task::new(model.int_var(release..=HORIZON), random.int(1..=5));
        network.add(task.end() + tail, makespan);
        tasks.push(task);
        demands.push(IntVar::from(random.int(2..=4)));
    }
    model.post(network)?;
    let resource = Cumulative::new(&tasks, &demands, CAPACITY.into());
    model.post(rules.into_iter().fold(resource, Cumulative::rules))?;
    let starts: Vec<IntVar> = tasks.iter().map(|task| task.start()).collect();
    let brancher = FirstFail::new(&starts).values(ValueOrder::Split);
    let limits = Limits::new().nodes(MOST_NODES);
    let outcome = if learns {
        model.search(Learning::new(brancher)).minimize(makespan).limits(&limits).solve()
    } else {
        model.minimize(makespan, brancher).limits(&limits).solve()
    };
    let best = outcome.solution.as_ref().map(|solution| solution.value(makespan));
    Ok((outcome, best))
}

const INSTANCES: u64 = 20;
const TASKS: usize = 18;
const LONGEST_WAIT: i64 = 5;
/// Long enough for one task after the other.
const HORIZON: i64 = 200;
const MOST_NODES: u64 = 10_000;

fn rule_sets() -> Result<Table> {
    let with = |rule| Some(vec![Rule::TimeTable, rule]);
    let sets = [
        ("time-table", with(Rule::TimeTable)),
        ("+ fully elastic", with(Rule::FullyElastic)),
        ("+ partially elastic", with(Rule::PartiallyElastic)),
        ("+ time-table edge finding", with(Rule::TimeTableEdgeFinding)),
        ("+ energetic check, theorem 5", with(Rule::ClassicEnergeticCheck)),
        ("+ energetic check, theorem 6", with(Rule::EnergeticCheck)),
        ("+ energetic adjustments", with(Rule::EnergeticAdjustments)),
        ("default", None),
    ];
    let mut table = Table::new(
        "Cumulative rule sets on highly cumulative instances",
        &["rules", "search", "proved", "nodes", "time"],
    );
    let mut optima = vec![Vec::new(); INSTANCES as usize];
    for (search, learns) in [("depth-first", false), ("learning", true)] {
        for (name, rules) in &sets {
            let (mut proved, mut nodes, mut time) = (0_usize, 0, Duration::ZERO);
            for (seed, optima) in (0..).zip(&mut optima) {
                let (result, spent) = timed(|| solve(seed, rules.as_deref(), learns));
                let (outcome, best) = result?;
                if outcome.status.is_proved() {
                    ensure!(best.is_some(), "{name} refuted instance {seed}, which has a schedule");
                    optima.push(best);
                    proved += 1;
                }
                (nodes, time) = (nodes + outcome.stats.nodes, time + spent);
            }
            table.push(row![*name, search, proved, nodes, time]);
        }
    }
    optima.iter().try_for_each(|optima| agree("a cumulative instance", optima))?;
    table.note(format!(
        "Totals over {INSTANCES} instances of {TASKS} tasks, of which any three fit at once, with at most \
         {MOST_NODES} nodes each. Each `+` row is time-tabling and that one rule."
    ));
    Ok(table)
}
