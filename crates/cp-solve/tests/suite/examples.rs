//! The examples that come with the command.

use cp_formats::Plan;
use rstest::rstest;
use serde_json::json;

use crate::{Finished, Folder, run, verdict};

#[rstest]
#[case(&["plan.json"], 165)]
#[case(&["plant.json", "--tasks", "orders.csv"], 410)]
#[case(&["plant.json", "--tasks", "orders.xlsx"], 410)]
#[case(&["../flexible-shop/plan.json"], 12)]
#[case(&["../no-wait-line/plan.json"], 22)]
fn each_has_its_optimum_and_is_read_back(
    #[case] input: &[&str],
    #[case] optimum: i64,
    #[values("auto", "learning")] search: &str,
) {
    let folder = Folder::new();
    let table = folder.save("out.csv", "");
    let flags = ["--json", "-t", "60s", "--search", search, "--csv", &table];
    let result = run(&[input, &flags].concat(), "").json();
    assert_eq!(verdict(&result), json!(["optimal", optimum, optimum]));
    for saved in [&folder.save("out.json", result.to_string()), &table] {
        let checked = run(&[&["check"], input, &[saved]].concat(), "");
        assert!(checked.out.ends_with(&format!(" {optimum}\n")), "{checked:?}");
        assert_eq!(checked.code, Some(0));
    }
}

#[test]
fn the_heat_treatment_files_agree() {
    let convert =
        |args: &[&str]| run(&[&["convert"], args].concat(), "").out.parse::<Plan>().unwrap();
    let [text, workbook] =
        ["orders.csv", "orders.xlsx"].map(|sheet| convert(&["plant.json", "--tasks", sheet]));
    assert_eq!(text, workbook);
    let mut plant = convert(&["plan.json"]);
    assert_eq!(std::mem::take(&mut plant.tasks).len(), text.tasks.len());
    plant.orders.clear();
    assert_eq!(plant, convert(&["plant.json"]));
}

#[test]
fn the_rush_order_moves_one_task() {
    let args = ["../rush-order/plan.json", "--from", "../rush-order/old.csv", "--now", "4"];
    let Finished { out, err, .. } = run(&args, "");
    assert!(out.contains("terms: tardiness 0; then changes 1\noptimal: tardiness 0 ("), "{out}");
    assert!(err.ends_with("old.csv: 6 tasks matched, 1 new, 0 gone, 3 begun\n"), "{err}");
}
