use cp_core::{Consistency, Halt, InputOrder, IntVar, MAX_VALUE, Model, PostError};
use cp_flow::{NetworkFlow, Rule};
use cp_testkit::{Case, Fault, Pool, Random, Term, exercise, for_each_seed};
use itertools::Itertools;

use crate::{net_outflow, random_arcs};

const ALL: [Rule; 4] = [Rule::Cycles, Rule::Bounds, Rule::LeastCost, Rule::GreatestCost];

struct Instance {
    pool: Pool,
    arcs: Vec<(usize, usize)>,
    balances: Vec<i64>,
    flows: Vec<Term>,
    cost: Option<(Vec<i64>, Term)>,
}

impl Instance {
    /// A network around the flow that takes a random value of each term.
    fn around(random: &mut Random, pool: Pool, flows: Vec<Term>) -> Self {
        let nodes = random.count(1..=5);
        let arcs = random_arcs(random, nodes, flows.len());
        let hidden = pool.domains().iter().map(|domain| random.pick(domain)).collect_vec();
        let mut balances = net_outflow(nodes, &arcs, &Term::values(&flows, &hidden));
        balances[0] += i64::from(random.chance(0.1));
        balances[nodes - 1] -= i64::from(random.chance(0.1));
        Self { pool, arcs, balances, flows, cost: None }
    }

    fn with_ranges(random: &mut Random, count: usize, width: i64) -> Self {
        let mut pool = Pool::new();
        let lowers = (0..count).map(|_| random.int(-1..=1)).collect_vec();
        let flows = lowers.iter().map(|&lower| pool.var(lower..=lower + width)).collect();
        Self::around(random, pool, flows)
    }

    fn case(&self, random: &mut Random, rules: &[Rule]) -> Result<Case<'_>, Fault> {
        let (offset, rules) = (random.origin(), rules.to_vec());
        let post = move |model: &mut Model, vars: &[IntVar]| {
            let arcs = self.arcs.iter().map(|arc| (arc.0 as i64 + offset, arc.1 as i64 + offset));
            let flows = Term::vars(&self.flows, vars);
            let mut flow = NetworkFlow::new(&arcs.collect_vec(), &self.balances, &flows);
            if let Some((weights, total)) = &self.cost {
                flow = flow.cost(weights, total.var(vars));
            }
            model.post(flow.offset(offset).rules(&rules)).map(drop)
        };
        Case::new(random, &self.pool, post, |values| {
            let flows = Term::values(&self.flows, values);
            self.is_balanced(&flows)
                && self
                    .cost
                    .as_ref()
                    .is_none_or(|(weights, total)| dot(weights, &flows) == total.value(values))
        })
    }

    fn is_balanced(&self, flows: &[i64]) -> bool {
        net_outflow(self.balances.len(), &self.arcs, flows) == self.balances
    }

    /// The balanced flows within the bounds of `domains`, holes ignored.
    fn flows_within(&self, domains: &[Vec<i64>]) -> Vec<Vec<i64>> {
        let hulls =
            domains[..self.flows.len()].iter().map(|domain| domain[0]..=domain[domain.len() - 1]);
        hulls.multi_cartesian_product().filter(|flows| self.is_balanced(flows)).collect()
    }
}

fn dot(weights: &[i64], flows: &[i64]) -> i64 {
    weights.iter().zip(flows).map(|(weight, flow)| weight * flow).sum()
}

#[test]
fn answers_on_awkward_inputs() {
    for_each_seed(2500, |random| {
        let (mut pool, count) = (Pool::new(), random.count(0..=5));
        let values = if random.chance(0.7) { vec![-1, 0, 1, 2] } else { random.universe(4) };
        let flows = pool.terms(random, count, &values);
        let mut instance = Instance::around(random, pool, flows);
        let mut rules = random.subset(&ALL);
        if values[3] - values[0] > 1000 {
            rules.push(Rule::Cycles);
        } else if random.chance(0.6) {
            let weights = (0..count).map(|_| random.int(-3..=4)).collect_vec();
            let middle = values[1] * weights.iter().sum::<i64>();
            let total = match instance.flows.first() {
                Some(&flow) if random.chance(0.1) => flow,
                _ => instance.pool.var(random.domain(&(middle - 8..=middle + 8).collect_vec())),
            };
            instance.cost = Some((weights, total));
        }
        let case = instance.case(random, &rules)?;
        case.check_answers()?;
        case.check_explanations()
    });
}

#[test]
fn reasons_hold_in_larger_networks() {
    for_each_seed(200, |random| {
        let mut instance = Instance::with_ranges(random, 6, 2);
        let weights = (0..6).map(|_| random.int(-3..=5)).collect_vec();
        instance.cost = Some((weights, instance.pool.var(-8..=12)));
        let rules = random.subset(&ALL);
        instance.case(random, &rules)?.check_explanations()
    });
}

#[test]
fn cycles_are_domain_consistent_on_two_values() {
    for_each_seed(400, |random| {
        let instance = Instance::with_ranges(random, 10, 1);
        instance.case(random, &[Rule::Cycles])?.check_consistency(Consistency::Domain)
    });
}

#[test]
fn cycles_fix_every_arc_that_cannot_change() {
    for_each_seed(300, |random| {
        let instance = Instance::with_ranges(random, 6, 2);
        instance.case(random, &[Rule::Cycles])?.check_strength(|domains| {
            let flows = instance.flows_within(domains);
            for (arc, domain) in domains.iter_mut().enumerate() {
                if let Ok(only) = flows.iter().map(|flow| flow[arc]).all_equal_value() {
                    *domain = vec![only];
                }
            }
            !flows.is_empty()
        })
    });
}

#[test]
fn a_bridge_between_two_cycles_is_fixed() {
    let mut model = Model::new();
    let flows = model.int_vars(5, -9..=9);
    let arcs = [(0, 1), (1, 0), (1, 2), (2, 3), (3, 2)];
    model.post(NetworkFlow::new(&arcs, &[1, 2, -2, -1], &flows)).unwrap();
    model.propagate().unwrap();
    assert_eq!(model.value(flows[2]), Some(3));
}

#[test]
fn the_bounds_rule_is_bounds_consistent() {
    for_each_seed(200, |random| {
        let instance = Instance::with_ranges(random, 6, 3);
        instance.case(random, &[Rule::Bounds])?.check_consistency(Consistency::Bounds)
    });
}

#[test]
fn the_cost_lies_between_the_cheapest_and_the_dearest_flow() {
    for_each_seed(150, |random| {
        let mut instance = Instance::with_ranges(random, 6, 2);
        let weights = (0..6).map(|_| random.int(-3..=5)).collect_vec();
        instance.cost = Some((weights.clone(), instance.pool.var(-25..=35)));
        instance.case(random, &[Rule::LeastCost, Rule::GreatestCost])?.check_strength(|domains| {
            let costs =
                instance.flows_within(domains).into_iter().map(|flows| dot(&weights, &flows));
            let Some((least, most)) = costs.minmax().into_option() else { return false };
            domains[6].retain(|cost| (least..=most).contains(cost));
            true
        })
    });
}

#[test]
fn reduced_costs_narrow_a_dear_arc() {
    let mut model = Model::new();
    let (flows, total) = (model.int_vars(3, 0..=10), model.int_var(0..=107));
    let flow = NetworkFlow::new(&[(0, 1); 3], &[10, -10], &flows).cost(&[10, 10, 13], total);
    model.post(flow).unwrap();
    model.propagate().unwrap();
    assert_eq!((model.min(total), model.max(flows[2])), (100, 2));
}

#[test]
fn the_widest_domains_are_refuted_at_once() {
    let mut model = Model::new();
    let flows = model.int_vars(4, -MAX_VALUE..=MAX_VALUE);
    let arcs = [(0, 1), (1, 0), (2, 3), (3, 2)];
    model.post(NetworkFlow::new(&arcs, &[1, 0, 0, -1], &flows)).unwrap();
    assert_eq!(model.propagate(), Err(Halt::Conflict));
}

#[test]
fn misuse_is_named() {
    let mut model = Model::new();
    let wide = model.int_vars(2, 0..=MAX_VALUE);
    let flow = NetworkFlow::new(&[(0, 1), (1, 0)], &[0, 0], &wide);
    assert_eq!(Model::new().post(flow.clone()), Err(PostError::UnknownVariable));
    for (misuse, cause) in [
        (NetworkFlow::new(&[(0, 1)], &[0, 0], &wide), "1 arcs but 2 flows"),
        (flow.clone().offset(1), "ends at 0"),
        (flow.clone().offset(i64::MIN), "ends at 0"),
        (flow.clone().cost(&[1], wide[0]), "2 arcs but 1 weights"),
        (flow.clone().cost(&[1, i64::MIN], wide[0]), "overflow"),
        (flow.cost(&[MAX_VALUE; 2], wide[0]), "overflow"),
    ] {
        let error = model.post(misuse).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn warm_propagation_allocates_nothing() {
    let (mut model, mut random) = (Model::new(), Random::new(1));
    let arcs = random_arcs(&mut random, 8, 30)
        .iter()
        .map(|arc| (arc.0 as i64, arc.1 as i64))
        .collect_vec();
    let (flows, total) = (model.int_vars(30, 0..=3), model.int_var(0..=150));
    let weights = (0..30).map(|_| random.int(1..=9)).collect_vec();
    model.post(NetworkFlow::new(&arcs, &[0; 8], &flows).cost(&weights, total).rules(&ALL)).unwrap();
    for _ in 0..3 {
        exercise(&mut model, &flows, 1, 300);
    }
    let warm = allocation_counter::measure(|| _ = exercise(&mut model, &flows, 1, 300));
    assert_eq!(warm.count_total, 0);
}

#[test]
fn each_of_two_costs_holds() {
    let mut model = Model::new();
    let (flows, money, time) =
        (model.int_vars(2, 0..=4), model.int_var(0..=10), model.int_var(0..=10));
    let network = NetworkFlow::new(&[(0, 1), (0, 1)], &[4, -4], &flows);
    model.post(network.cost(&[1, 3], money).cost(&[3, 1], time)).unwrap();
    let found = model.solutions(InputOrder::new(&flows)).map(|found| found.values(&[money, time]));
    assert_eq!(found.collect::<Vec<_>>(), [[10, 6], [8, 8], [6, 10]]);
}
