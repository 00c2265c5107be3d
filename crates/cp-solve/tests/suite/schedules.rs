use rstest::rstest;
use serde_json::json;

use crate::run;

pub(crate) const SHOP: &str = "2 2\n0 3 1 2\n1 4 0 1\n";

fn two_tasks(deadline: i64) -> String {
    let tasks = ["a", "b"].map(|name| json!({"name": name, "duration": 2, "deadline": deadline}));
    json!({"resources": [{"name": "mill", "kind": "machine"}], "tasks": tasks}).to_string()
}

#[rstest]
fn a_job_shop_is_solved(
    #[values("auto", "depth-first", "failure-directed", "learning")] search: &str,
) {
    let result =
        run(&["-", "--json", "--search", search, "-t", "5m", "-p", "1", "-r", "-3"], SHOP).json();
    assert_eq!(
        [&result["status"], &result["objective"], &result["bound"]],
        [&json!("optimal"), &json!(6), &json!(6)]
    );
    assert_eq!(result["tasks"][1], json!({"name": "j1-2", "start": 4, "end": 6, "resource": "m1"}));
    assert!(["nodes", "failures", "seconds"].iter().all(|key| result["stats"][key].is_number()));
}

#[test]
fn text_goes_to_standard_output_and_progress_only_with_verbose() {
    let quiet = run(&["-"], SHOP);
    assert!(
        quiet.out.contains("m1 (machine)")
            && quiet.out.contains("\noptimal: makespan 6 (")
            && quiet.err.is_empty(),
        "{quiet:?}"
    );
    let progress = run(&["-", "-v"], SHOP).err;
    assert!(progress.contains("best 6") && progress.contains("Ctrl-C stops"), "{progress}");
}

#[test]
fn schedules_are_counted() {
    let result = run(&["-", "--json", "--count"], two_tasks(5)).json();
    assert_eq!((&result["status"], &result["solutions"]), (&json!("complete"), &json!(6)));
    run(&["-", "--count"], SHOP).assert_refused("no deadline");
}

#[test]
fn an_infeasible_plan_gets_a_reason() {
    let result = run(&["-", "--json"], two_tasks(3)).json();
    assert_eq!(
        (&result["status"], &result["reason"]["tasks"]),
        (&json!("infeasible"), &json!(["a", "b"]))
    );
    assert!(run(&["-"], two_tasks(3)).out.contains("cannot all fit on mill between 0 and 3"));
}

#[rstest]
#[case(&["-"], "2 2\n0 3 1 2\n1 x 0 1\n", "standard input (read as jobshop): line 3: expected a number")]
#[case(&["-"], "1000000000 10\n", "the limit is 1000000")]
#[case(&["-"], r#"{"tasks": [{"name": "a", "duration": -1}]}"#, r#"task "a": the duration is negative"#)]
#[case(&["-", "--format", "psplib"], SHOP, "read as psplib")]
#[case(&["-", "--format", "jobshp"], SHOP, r#"did you mean "jobshop""#)]
#[case(&["-", "-t", "soon"], SHOP, "a time like 30s")]
#[case(&["-", "--tasks", "orders.csv"], SHOP, "--tasks needs a plan file")]
#[case(&["-"], &format!("{SHOP}next\n{SHOP}"), "--instance 1 to --instance 2")]
#[case(&["missing.json"], "", "missing.json: ")]
#[case(&["orders.csv"], "", "needs a plan file")]
#[case(&["orders.xlsx"], "", "can only add orders to a plan file")]
#[case(&["plant.json", "--tasks", "-"], "name,size\na,x", "standard input: 2 errors:\n  row 2, column \"size\"")]
#[case(&["plant.json", "--tasks", "-"], "PK\x03\x04broken", "not a readable .xlsx")]
#[case(&["plant.json", "--tasks", "orders.xlsx", "--sheet", "Order"], "", r#"did you mean "Orders""#)]
fn bad_input_gets_status_2_and_a_cause(
    #[case] args: &[&str],
    #[case] input: &str,
    #[case] cause: &str,
) {
    run(args, input).assert_refused(cause);
}

/// The schema is written by hand, so its keys are compared with those that the reader lists.
#[rstest]
#[case("/properties", r#"{"?": 1}"#)]
#[case("/$defs/family/properties", r#"{"families": [{"?": 1}]}"#)]
#[case("/$defs/setup/properties", r#"{"setups": [{"?": 1}]}"#)]
#[case("/$defs/resource/properties", r#"{"resources": [{"?": 1}]}"#)]
#[case("/$defs/task/properties", r#"{"tasks": [{"?": 1}]}"#)]
#[case("/$defs/order/properties", r#"{"orders": [{"?": 1}]}"#)]
#[case("/$defs/mode/properties", r#"{"tasks": [{"name": "a", "modes": [{"?": 1}]}]}"#)]
#[case("/$defs/lag/properties", r#"{"tasks": [{"name": "a", "after": {"?": 1}}]}"#)]
fn the_schema_has_the_reader_s_keys(#[case] pointer: &str, #[case] plan: &str) {
    let schema: serde_json::Value =
        serde_json::from_str(include_str!("../../../../docs/plan.schema.json")).unwrap();
    let message = run(&["-"], plan).err;
    let mut known: Vec<_> =
        message.trim().split_once("the choices are ").unwrap().1.split(", ").collect();
    known.sort_unstable();
    assert_eq!(
        schema.pointer(pointer).unwrap().as_object().unwrap().keys().collect::<Vec<_>>(),
        known
    );
}
