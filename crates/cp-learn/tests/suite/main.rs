//! Learning changes the effort, never the answers.

mod effort;

use cp_basic::Precedences;
use cp_core::restarts::Exchange;
use cp_core::{DomWdeg, FirstFail, InputOrder, IntVar, Limits, Model, Status, ValueOrder};
use cp_learn::Learning;
use cp_testkit::{Random, check_strategy, for_each_seed};

fn conditional_precedences(random: &mut Random, model: &mut Model, vars: &[IntVar]) {
    let mut network = Precedences::new();
    for _ in 0..vars.len() {
        let switch = random.pick(vars);
        let condition = switch.at_least(model.min(switch) + 2);
        network.add_if(condition, random.pick(vars) + random.int(-2..=1), random.pick(vars));
    }
    model.post(network).unwrap();
}

#[test]
fn solutions_and_optima_are_those_of_depth_first_search() {
    for_each_seed(400, |random| {
        check_strategy(random, conditional_precedences, |vars| Learning::new(DomWdeg::new(vars)))?;
        check_strategy(
            random,
            |_, _, _| {},
            |vars| {
                Learning::new(FirstFail::new(vars).values(ValueOrder::Split)).decide_on(&vars[..1])
            },
        )
    });
}

/// Values 64 apart share their lists of watches, and those 3,000 apart have no place in a table.
#[test]
fn many_clauses_on_values_keep_their_optimum_however_far_apart_the_values_lie() {
    let mut failures = 0;
    for_each_seed(30, |random| {
        let (mut model, stride) = (Model::new(), random.pick(&[1, 64, 3000]));
        let values = [-2, -1, 0, 1, 2, 3].map(|step| step * stride);
        let vars: Vec<_> = (0..10).map(|_| model.int_var_from_values(values)).collect();
        for _ in 0..random.count(1200..=2200) {
            let literals = (0..3).map(|_| {
                let (var, value) = (random.pick(&vars), random.pick(&values));
                let rare = [var.equals(value), var.at_least(value), var.at_most(value)];
                if random.chance(0.85) { var.differs(value) } else { random.pick(&rare) }
            });
            model.post_clause(literals.collect::<Vec<_>>())?;
        }
        let plain = model.minimize(vars[0], FirstFail::new(&vars)).solve();
        let learnt = model.search(Learning::new(FirstFail::new(&vars))).minimize(vars[0]).solve();
        failures += learnt.stats.failures;
        let [plain, learnt] = [plain, learnt]
            .map(|outcome| (outcome.status, outcome.solution.map(|best| best.value(vars[0]))));
        assert_eq!(learnt, plain);
        Ok(())
    });
    assert!(failures > 500, "{failures}");
}

/// Jobs on one machine by pairwise orders alone, which takes many conflicts. Returns the makespan.
fn one_machine(jobs: i64) -> (Model, IntVar) {
    let (mut model, mut network) = (Model::new(), Precedences::new());
    let makespan = model.int_var(0..=1000);
    let starts = model.int_vars(jobs as usize, 0..=1000);
    for (duration, &start) in (1..).zip(&starts) {
        network.add(start + duration, makespan);
        for (other_duration, &other) in (1..duration).zip(&starts) {
            let order = model.bool_var().at_least(1);
            network.add_if(order, start + duration, other).add_if(
                !order,
                other + other_duration,
                start,
            );
        }
    }
    model.post(network).unwrap();
    (model, makespan)
}

#[test]
fn a_long_proof_survives_clause_deletion_and_leaves_the_model_as_it_was() {
    let (mut model, makespan) = one_machine(9);
    let mut run = || model.search(Learning::new(InputOrder::new(&[]))).minimize(makespan).solve();
    let (first, second) = (run(), run());
    assert_eq!((first.status, first.solution.unwrap().value(makespan)), (Status::Optimal, 45));
    assert!(first.stats.failures > 2500, "too easy to reach a deletion: {:?}", first.stats);
    assert_eq!((second.status, second.solution.unwrap().value(makespan)), (Status::Optimal, 45));
}

#[test]
fn a_limit_yields_no_proof_and_a_true_bound() {
    let (mut model, makespan) = one_machine(9);
    let limits = Limits::new().failures(100);
    let mut search =
        model.search(Learning::new(InputOrder::new(&[]))).minimize(makespan).limits(&limits);
    assert!(search.by_ref().count() > 0);
    assert_eq!(search.status(), Status::Feasible);
    assert!((9..=45).contains(&search.bound().unwrap()));
}

#[test]
fn searches_that_take_turns_share_one_proof() {
    let (mut models, exchange) = ([one_machine(7), one_machine(7)], Exchange::new());
    let mut seeds = 0..;
    let mut searches = models.each_mut().map(|(model, makespan)| {
        let search = model.search(Learning::new(InputOrder::new(&[]))).minimize(*makespan);
        search.seed(seeds.next().unwrap()).exchange(&exchange)
    });
    while searches.iter().any(|search| !search.is_over()) {
        searches.iter_mut().for_each(|search| _ = search.step());
    }
    assert!(exchange.is_closed());
    assert_eq!((exchange.best_value(), exchange.bound()), (Some(28), Some(28)));
    assert!(searches.iter().all(|search| search.status() == Status::Optimal));
}

#[test]
fn the_bound_of_a_maximum_is_an_upper_bound() {
    let (mut model, makespan) = one_machine(4);
    let mut search = model.search(Learning::new(InputOrder::new(&[]))).maximize(-makespan + 30);
    assert_eq!(search.objective_bound(), None);
    search.next();
    assert!((20..=26).contains(&search.objective_bound().unwrap()));
    search.by_ref().count();
    assert_eq!((search.objective_bound(), search.bound()), (Some(20), Some(-20)));
}
