//! The public instances in the folder that `CP_INSTANCES` names.

use std::fs;
use std::path::PathBuf;

use cp_formats::{Format, Plan, Tsplib, decode};
use cp_plan::{Objective, Options, Problem, solve};

/// Each file of a family, with its text and the published lower bound.
pub(crate) fn family(name: &str) -> Vec<(String, String, Option<i64>)> {
    let Some(root) = std::env::var_os("CP_INSTANCES") else {
        crate::skip("CP_INSTANCES is not set");
        return Vec::new();
    };
    let folder = PathBuf::from(root).join(name);
    let list = fs::read_to_string(folder.join("expected.csv")).unwrap();
    let instance = |row: &str| {
        let fields: Vec<_> = row.split(',').collect();
        (
            fields[0].to_owned(),
            decode(&fs::read(folder.join(fields[0])).unwrap()).unwrap(),
            fields[1].parse().ok(),
        )
    };
    let instances: Vec<_> = list.lines().skip(1).map(instance).collect();
    assert!(!instances.is_empty());
    instances
}

#[test]
fn every_scheduling_file_is_read_and_gets_a_schedule_above_its_published_bound() {
    for (name, text, lower) in ["jobshop", "rcpsp", "setups"].into_iter().flat_map(family) {
        let plan: Plan = text.parse().unwrap_or_else(|error| panic!("{name}: {error}"));
        let problem = Problem::new(&plan.objective(Objective::None)).unwrap();
        let outcome = solve(&problem, &Options::new(), |_| {}).unwrap();
        let (makespan, lower) = (outcome.schedule().unwrap().makespan(&problem), lower.unwrap());
        assert!((lower..=2 * lower).contains(&makespan), "{name}: {makespan} against {lower}");
    }
}

#[test]
fn every_tsplib_file_is_read_and_agrees_with_its_published_bound() {
    for (name, text, optimum) in family("tsplib") {
        assert_eq!(Format::detect(&text), Ok(Format::Tsplib), "{name}");
        let file: Tsplib = text.parse().unwrap_or_else(|error| panic!("{name}: {error}"));
        let Some(optimum) = optimum else {
            assert!(file.edges().unwrap().len() >= file.nodes(), "{name}");
            continue;
        };
        let nodes = 0..file.nodes();
        let nearest = |from| {
            nodes.clone().filter(|&to| to != from).map(|to| file.distance(from, to)).min().unwrap()
        };
        let in_file_order =
            nodes.clone().map(|from| file.distance(from, (from + 1) % file.nodes()));
        assert!(
            (nodes.clone().map(nearest).sum()..=in_file_order.sum()).contains(&optimum),
            "{name}"
        );
    }
}
