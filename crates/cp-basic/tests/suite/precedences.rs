use cp_basic::Precedences;
use cp_core::{Atom, Budget, Consistency, Halt, Limits, Model};
use cp_testkit::{Case, Pool, Term, exercise, for_each_seed};

#[test]
fn networks_pass_the_oracles() {
    for_each_seed(1500, |random| {
        let (mut pool, origin) = (Pool::new(), random.origin());
        let times = pool.terms(random, 3, &Vec::from_iter(origin..origin + 6));
        let switches = [pool.var(0..=1), pool.var(0..=2), Term::Constant(1), times[0]];
        let arcs: Vec<_> = (0..random.count(0..=5))
            .map(|_| {
                (
                    random.pick(&switches),
                    random.pick(&[1, -1]),
                    random.pick(&times),
                    random.int(-2..=3),
                    random.pick(&times),
                )
            })
            .collect();
        let case = Case::new(
            random,
            &pool,
            |model, vars| {
                let mut network = Precedences::new();
                for &(switch, sign, before, delay, after) in &arcs {
                    let on = switch.var(vars).at_least(1);
                    network.add_if(
                        if sign > 0 { on } else { !on },
                        before.var(vars) + delay,
                        after.var(vars),
                    );
                }
                model.post(network).map(drop)
            },
            |values| {
                arcs.iter().all(|&(switch, sign, before, delay, after)| {
                    (switch.value(values) >= 1) != (sign > 0)
                        || before.value(values) + delay <= after.value(values)
                })
            },
        )?;
        if let [(switch, _, before, _, after)] = arcs[..]
            && !Term::has_repeats(&[switch, before, after])
        {
            case.check_consistency(Consistency::Bounds)?;
        }
        case.check_answers()?;
        case.check_explanations()
    });
}

#[test]
fn a_positive_cycle_fails_however_wide_the_domains() {
    let mut model = Model::new();
    let vars = model.int_vars(3, 0..=1_000_000_000_000_000);
    let mut network = Precedences::new();
    network.add(vars[0] + 1, vars[1]).add(vars[1], vars[2]).add(vars[2], vars[0]);
    model.post(network).unwrap();
    assert_eq!(model.propagate(), Err(Halt::Conflict));
}

#[test]
fn a_positive_cycle_names_only_its_own_arcs() {
    let mut model = Model::new();
    let vars = model.int_vars(5, 0..=1_000_000_000_000_000);
    let (mut network, mut switches) = (Precedences::new(), Vec::new());
    for (before, after) in [(1, 2), (2, 3), (3, 1), (0, 1), (3, 4), (0, 4)] {
        switches.push(model.bool_var().at_least(1));
        network.add_if(switches[switches.len() - 1], vars[before] + 1, vars[after]);
    }
    model.post(network).unwrap();
    model.record_reasons(true);
    model.push_level();
    switches.iter().for_each(|&switch| model.enforce(switch).unwrap());
    assert_eq!(model.propagate(), Err(Halt::Conflict));
    let mut reason = Vec::new();
    model.explain_conflict(&mut reason);
    reason.sort_unstable();
    assert_eq!(reason, switches[..3]);
}

#[test]
fn a_cycle_in_a_large_network_is_found_early_and_can_be_interrupted() {
    let mut model = Model::new();
    let (vars, mut network) = (model.int_vars(20_000, 0..=1 << 50), Precedences::new());
    for pair in vars.windows(2) {
        network.add(pair[0] + 1, pair[1]);
    }
    network.add(vars[1], vars[0]);
    model.post(network).unwrap();
    let mut budget = Budget::new(&Limits::new().stop_when(|| true));
    assert!(model.propagate_within(&mut budget).is_err());
    assert!(model.change_count() < 50_000);
    assert_eq!(model.propagate(), Err(Halt::Conflict));
    assert!(model.change_count() < 500_000, "{}", model.change_count());
}

#[test]
fn a_condition_must_be_a_bound() {
    let mut model = Model::new();
    let x = model.int_var(0..=3);
    let mut network = Precedences::new();
    network.add_if(Atom::TRUE, x, x).add_if(x.equals(1), x, x);
    assert!(model.post(network).is_err());
}

#[test]
fn warm_propagation_does_not_allocate() {
    let mut model = Model::new();
    let starts = model.int_vars(8, 0..=30);
    let mut network = Precedences::new();
    for (index, &one) in starts.iter().enumerate() {
        for &other in &starts[..index] {
            let order = model.bool_var().at_least(1);
            network.add_if(order, one + 4, other).add_if(!order, other + 4, one);
        }
    }
    model.post(network).unwrap();
    let vars: Vec<_> = model.vars().collect();
    assert!(exercise(&mut model, &vars, 1, 500) > 0);
    assert_eq!(
        allocation_counter::measure(|| _ = exercise(&mut model, &vars, 1, 500)).count_total,
        0
    );
}

#[test]
fn a_long_chain_settles_in_one_pass() {
    let mut model = Model::new();
    let (vars, mut network) = (model.int_vars(1000, 0..=5000), Precedences::new());
    for pair in vars.windows(2) {
        network.add(pair[0] + 3, pair[1]);
    }
    model.post(network).unwrap();
    // The second time, the work is what backtracking has undone.
    for passes in 1..=2 {
        model.push_level();
        model.propagate().unwrap();
        assert_eq!((model.max(vars[0]), model.min(vars[999])), (2003, 2997));
        assert_eq!(model.change_count(), passes * 2 * 999);
        model.pop_level();
    }
}
