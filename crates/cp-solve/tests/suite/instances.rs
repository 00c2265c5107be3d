//! The public instances in the folder that `CP_INSTANCES` names.

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use cp_formats::{Format, Plan, Tsplib, decode};
use cp_plan::{Objective, Options, Outcome, Problem, Status, solve};
use itertools::Itertools;
use rstest::rstest;

/// Each file of a family, with its text and its two published bounds as they are written.
fn published(name: &str) -> Vec<(String, String, [String; 2])> {
    let Some(root) = std::env::var_os("CP_INSTANCES") else {
        crate::skip("CP_INSTANCES is not set");
        return Vec::new();
    };
    let folder = PathBuf::from(root).join(name);
    let list = fs::read_to_string(folder.join("expected.csv")).unwrap();
    let instance = |row: &str| {
        let [file, lower, upper] = row.split(',').map(String::from).collect_array().unwrap();
        let text = decode(&fs::read(folder.join(&file)).unwrap()).unwrap();
        (file, text, [lower, upper])
    };
    let instances: Vec<_> = list.lines().skip(1).map(instance).collect();
    assert!(!instances.is_empty());
    instances
}

/// The same with the lower bound alone.
pub(crate) fn family(name: &str) -> Vec<(String, String, Option<i64>)> {
    let files = published(name).into_iter();
    files.map(|(file, text, [lower, _])| (file, text, lower.parse().ok())).collect()
}

fn solved(name: &str, text: &str, folder: &str, limit: Duration) -> Outcome {
    let problem = Problem::new(&crate::convert::read(name, text, folder)).unwrap();
    solve(&problem, &Options::new().time_limit(limit), |_| {})
        .unwrap_or_else(|error| panic!("{name}: {error}"))
}

#[rstest]
fn no_result_contradicts_a_published_bound(
    #[values("batch", "flexible", "openshop", "flowshop", "multimode", "lags")] folder: &str,
) {
    for (name, text, bounds) in published(folder) {
        let outcome = solved(&name, &text, folder, Duration::from_millis(150));
        // No schedule counts as one of endless length.
        let [lower, upper] = bounds.map(|bound| match bound.as_str() {
            "infeasible" => Some(i64::MAX),
            "" => None,
            number => Some(number.parse().unwrap()),
        });
        let (lower, upper) = (lower.unwrap_or(i64::MIN), upper.unwrap_or(i64::MAX));
        let (found, proved) = match outcome.status() {
            Status::Infeasible => (i64::MAX, i64::MAX),
            _ => (outcome.objective().unwrap_or(i64::MAX), outcome.bound().unwrap_or(i64::MIN)),
        };
        assert!(lower <= found && proved <= upper, "{name}: {proved} to {found}");
        assert!(outcome.status() != Status::Optimal || proved == found, "{name}");
    }
}

#[test]
fn every_oven_of_ten_jobs_is_proved_at_its_published_value() {
    let is_small = |name: &str| name.contains("-n10-") || name.contains("bp10-");
    for (name, text, optimum) in family("batch").into_iter().filter(|file| is_small(&file.0)) {
        let outcome = solved(&name, &text, "batch", Duration::from_secs(120));
        assert_eq!((outcome.status(), outcome.objective()), (Status::Optimal, optimum), "{name}");
    }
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
