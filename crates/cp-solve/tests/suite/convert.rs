//! `cp-solve convert`, and the plans that the public files become.

use cp_formats::{Format, Kind, Orders, Plan, SheetOptions};
use cp_plan::Problem;
use rstest::rstest;

use crate::instances::family;
use crate::schedules::SHOP;
use crate::{run, verdict};

#[test]
fn a_converted_shop_has_the_same_plan_and_optimum() {
    let converted = run(&["convert", "-"], SHOP).out;
    assert_eq!(Format::detect(&converted), Ok(Format::Plan));
    assert_eq!(converted.parse::<Plan>(), SHOP.parse());
    assert_eq!(run(&["-", "--json"], converted).json()["objective"], 6);
    let second = run(&["convert", "-", "--instance", "2"], format!("1 1\n0 9\nnext\n{SHOP}"));
    assert_eq!(second.out.parse::<Plan>(), SHOP.parse());
}

#[rstest]
fn every_format_converts_to_an_equal_plan_with_the_same_optimum(
    #[values(
        "taillard.txt",
        "ragged.txt",
        "setups.dat",
        "flexible.fjs",
        "open.txt",
        "flow.txt",
        "project.rcp",
        "project.sm",
        "modes.mm",
        "lags.sch",
        "oven.dzn",
        "daste.txt",
        "plant.json"
    )]
    name: &str,
) {
    let path = format!("{}/../cp-formats/tests/suite/samples/{name}", env!("CARGO_MANIFEST_DIR"));
    let plan: Plan = std::fs::read_to_string(&path).unwrap().parse().unwrap();
    let converted = run(&["convert", &path], "");
    assert_eq!(converted.out.parse(), Ok(plan), "{}", converted.err);
    let solve = |file: &str| run(&[file, "--json", "-t", "60s"], &converted.out).json();
    let direct = solve(&path);
    assert_eq!(direct["status"], "optimal");
    assert_eq!(verdict(&solve("-")), verdict(&direct));
}

#[test]
fn orders_become_tasks() {
    let mut plan: Plan = include_str!("../../examples/heat-treatment/plant.json").parse().unwrap();
    let sheet = include_bytes!("../../examples/heat-treatment/orders.csv");
    plan.tasks.extend(Orders::read(sheet, &plan, &SheetOptions::new()).unwrap().tasks);
    assert_eq!(run(&["convert", "plant.json", "--tasks", "orders.csv"], "").out.parse(), Ok(plan));
}

#[test]
fn only_a_valid_scheduling_problem_is_converted() {
    run(&["convert", "-"], "var 1..2: x; solve satisfy;")
        .assert_refused("not a scheduling problem");
    let broken = r#"{"tasks": [{"name": "a", "duration": 1, "on": "nothing"}]}"#;
    run(&["convert", "-"], broken).assert_refused("\"nothing\"");
}

/// A bare matrix must be refused with its format among those offered. All else must be recognised.
pub(crate) fn read(name: &str, text: &str, folder: &str) -> Plan {
    let format = match (folder, name.split('/').next().unwrap()) {
        ("openshop", _) | ("flowshop", "Taillard") => {
            let message = Format::detect(text).unwrap_err().to_string();
            assert!(message.contains(&format!("--format {folder}")), "{name}: {message}");
            folder.parse().unwrap()
        }
        _ => Format::detect(text).unwrap_or_else(|error| panic!("{name}: {error}")),
    };
    format.read_plans(text).unwrap_or_else(|error| panic!("{name}: {error}")).remove(0)
}

#[test]
fn every_public_file_is_valid_and_is_written_and_read_back_unchanged() {
    for folder in [
        "jobshop",
        "rcpsp",
        "setups",
        "batch",
        "flexible",
        "openshop",
        "flowshop",
        "multimode",
        "lags",
    ] {
        for (name, text, _) in family(folder) {
            let plan = read(&name, &text, folder);
            Problem::new(&plan).unwrap_or_else(|error| panic!("{name}: {error}"));
            assert!(plan.to_json().parse() == Ok(plan), "{name}");
        }
    }
}

#[test]
fn the_work_of_every_public_shop_fits_its_published_bound() {
    for folder in ["flexible", "openshop", "flowshop"] {
        for (name, text, lower) in family(folder) {
            let plan = read(&name, &text, folder);
            let shortest = plan.tasks.iter().map(|task| {
                task.modes.iter().map(|mode| mode.duration).min().unwrap_or(task.duration).unwrap()
            });
            let work: i64 = shortest.sum();
            let machines = plan.resources.iter().filter(|r| r.kind == Kind::Machine).count() as i64;
            assert!((work / machines..=work).contains(&lower.unwrap()), "{name}");
        }
    }
}

#[test]
fn a_public_flow_shop_of_pairs_is_read_alike_by_both_readers() {
    for (name, text, _) in family("flowshop").into_iter().filter(|file| file.0.starts_with("OR-")) {
        assert_eq!(Format::FlowShop.read_plans(&text), Format::JobShop.read_plans(&text), "{name}");
    }
}
