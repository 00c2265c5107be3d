//! The kinds of search on each kind of problem, and counting on threads.

use std::time::Duration;

use anyhow::{Result, ensure};
use cp_plan::{Objective, Options, Problem, Status, Strategy, solve};

use crate::bench::{Bench, agree, timed};
use crate::generate::{job_shop, loose_machine, ovens, project};
use crate::table::{Cell, Table, row};

const LIMIT: Duration = Duration::from_secs(2);
const REPEATS: usize = 5;

pub(crate) fn tables(_: &Bench) -> Result<Vec<Table>> {
    Ok(vec![strategies()?, counting()?])
}

fn strategies() -> Result<Table> {
    let mut table = Table::new(
        "Kinds of search, one thread",
        &["problem", "search", "result", "nodes", "failures"],
    );
    let plans = [
        ("job shop, 10 × 10", job_shop(1, 10, 10, 0)),
        ("job shop with setups, 9 × 6", job_shop(2, 9, 6, 4)),
        ("project, 26 tasks", project(3, 26)),
        ("one oven, 24 tasks, makespan", ovens(4, 24, 1, Objective::Makespan)),
        ("two ovens, 30 tasks, tardiness", ovens(5, 30, 2, Objective::Tardiness)),
    ];
    let strategies = [
        ("depth-first", Strategy::DepthFirst),
        ("failure-directed", Strategy::FailureDirected),
        ("learning", Strategy::Learning),
        ("default", Strategy::Auto),
    ];
    for (name, plan) in plans {
        let (problem, mut outcomes) = (Problem::new(&plan)?, Vec::new());
        for (search, strategy) in strategies {
            let (outcome, time) = timed(|| {
                solve(&problem, &Options::new().strategy(strategy).time_limit(LIMIT), |_| {})
            });
            let outcome = outcome?;
            let run = crate::runs::Run {
                bound: outcome.bound(),
                is_proved: outcome.status().is_proved(),
                objective: outcome.objective(),
                time,
            };
            table.push(row![
                name,
                search,
                run.cell(),
                outcome.stats().nodes,
                outcome.stats().failures
            ]);
            outcomes.push(outcome);
        }
        let highest_bound = outcomes.iter().filter_map(|outcome| outcome.bound()).max();
        let least_value = outcomes.iter().filter_map(|outcome| outcome.objective()).min();
        ensure!(highest_bound <= least_value, "the searches disagree on {name}");
    }
    table.note(format!("A time is that of a proof. Each run has {}.", Cell::from(LIMIT)));
    Ok(table)
}

fn counting() -> Result<Table> {
    let mut table = Table::new(
        "Counting on threads",
        &["tasks", "schedules", "one thread", "two threads", "speed-up"],
    );
    for tasks in [9, 10] {
        let problem = Problem::new(&loose_machine(6, tasks))?;
        let count = |threads| -> Result<_> {
            let options =
                Options::new().count(true).threads(threads).time_limit(Duration::from_secs(60));
            let (outcome, time) = timed(|| solve(&problem, &options, |_| {}));
            let outcome = outcome?;
            ensure!(outcome.status() == Status::Complete, "counting ran out of time");
            Ok((outcome.solutions(), time))
        };
        let (mut counts, mut best) = (Vec::new(), [Duration::MAX; 2]);
        for threads in [1, 2].repeat(REPEATS) {
            let (solutions, time) = count(threads)?;
            counts.push(solutions);
            best[threads - 1] = time.min(best[threads - 1]);
        }
        agree("the count", &counts)?;
        table.push(row![tasks, counts[0], best[0], best[1], best[0].div_duration_f64(best[1])]);
    }
    table.note(format!(
        "Tasks on one machine, with loose windows. The best of {REPEATS} runs each, in turns."
    ));
    Ok(table)
}
