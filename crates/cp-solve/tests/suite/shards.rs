//! `--shard` and `merge`.

use std::process::Command;

use cp_formats::Listing;
use cp_plan::{Problem, check_listing};
use rstest::rstest;
use serde_json::{Value, json};

use crate::{Finished, Folder, run, verdict};

/// Six tasks on one machine, which take 15 in all.
fn plan(deadline: i64, objective: &str) -> String {
    let task = |(number, duration): (i64, i64)| json!({"name": format!("t{number}"), "duration": duration, "release": number % 3, "deadline": deadline, "due": 8 - number});
    let tasks: Vec<_> = (0..).zip([3, 1, 4, 2, 3, 2]).map(task).collect();
    json!({"resources": [{"name": "m", "kind": "machine"}], "tasks": tasks, "objective": objective})
        .to_string()
}

impl Folder {
    /// Runs a shard, on a number of threads and with a seed of its own, and saves its result.
    fn shard(&self, plan: &str, index: usize, count: usize, flags: &[&str]) -> String {
        let (shard, number) = (format!("{index}/{count}"), index.to_string());
        let args = ["-", "--json", "-t", "60s", "--shard", &shard, "-p", &number, "-r", &number];
        let result = run(&[&args, flags].concat(), plan).json();
        assert!(
            result["status"] != "optimal"
                && result["status"] != "infeasible"
                && result["bound"].is_null()
        );
        self.save(
            &format!("{}.json", self.0.path().read_dir().unwrap().count()),
            result.to_string(),
        )
    }
}

fn merge(paths: &[&String]) -> Finished {
    run(
        &["merge"].into_iter().chain(paths.iter().map(|path| path.as_str())).collect::<Vec<_>>(),
        "",
    )
}

#[rstest]
fn merged_shards_give_the_result_of_the_whole(
    #[values(14, 17)] deadline: i64,
    #[values("tardiness", "none")] objective: &str,
    #[values(&[][..], &["--count"][..])] flags: &[&str],
) {
    let (folder, plan) = (Folder::new(), plan(deadline, objective));
    let whole = run(&[&["-", "--json", "-t", "60s"], flags].concat(), &plan).json();
    let paths = [3, 1, 2].map(|index| folder.shard(&plan, index, 3, flags));
    let merged = merge(&paths.each_ref()).json();
    assert_eq!(verdict(&merged), verdict(&whole));
    assert!(flags.is_empty() || merged["solutions"] == whole["solutions"]);
    if whole["status"] != "infeasible" {
        let checked = run(&["check", "-", &folder.save("merged.json", merged.to_string())], &plan);
        assert_eq!(checked.code, Some(0), "{checked:?}");
    }
}

/// Modes, a lag, a pause, an order and a task that may be left out, with many ties in each first level.
fn plant(objective: &Value) -> String {
    let modes = json!([{"on": "m", "duration": 3}, {"on": "n", "duration": 2, "cost": 2}]);
    json!({
        "resources": [{"name": "m", "kind": "machine", "unavailable": [[4, 5]]}, {"name": "n", "kind": "machine"}],
        "orders": [{"name": "o", "due": 20}],
        "tasks": [{"name": "a", "modes": modes, "pause": true, "order": "o"},
                  {"name": "b", "modes": modes, "order": "o", "after": {"task": "a", "max": 1}},
                  {"name": "c", "modes": modes, "due": 18, "weight": 3},
                  {"name": "d", "on": "n", "duration": 4, "due": 25, "skip_cost": 3},
                  {"name": "e", "on": "m", "duration": 1, "due": 15, "weight": 5}],
        "objective": objective
    })
    .to_string()
}

#[rstest]
#[case(json!(["tardiness", "cost", "flow_time"]))]
#[case(json!(["max_lateness", "cost", "makespan"]))]
#[case(json!([{"makespan": 2, "cost": 1}, "flow_time"]))]
fn merged_shards_agree_with_the_whole_in_every_level(#[case] objective: Value) {
    let (folder, plan) = (Folder::new(), plant(&objective));
    let levels = |result: &Value| {
        let listing = Listing::read(result.to_string().as_bytes(), None, &Default::default());
        let problem = Problem::new(&plan.parse().unwrap()).unwrap();
        check_listing(&problem, &listing.unwrap()).unwrap().levels(&problem)
    };
    let whole = run(&["-", "--json", "-t", "60s"], &plan).json();
    let paths = [4, 3, 1, 2].map(|index| folder.shard(&plan, index, 4, &[]));
    let merged = merge(&paths.each_ref()).json();
    assert_eq!((verdict(&merged), levels(&merged)), (verdict(&whole), levels(&whole)));
    assert_eq!((&merged["status"], &merged["orders"][0]["name"]), (&json!("optimal"), &json!("o")));
    let names =
        |result: &Value| Vec::from_iter(result["terms"].as_object().unwrap().keys().cloned());
    assert_eq!(names(&merged), names(&whole));
}

/// The first shard has finished with the levels -5 and 7, or with -5 alone in the released form.
#[rstest]
#[case(&[-5, 6], true, -5, ("optimal", -5, "2"))]
#[case(&[-5, 8], true, -5, ("optimal", -5, "1"))]
#[case(&[-5, 6], false, -5, ("feasible", -5, "2"))]
#[case(&[-3, 0], false, -4, ("optimal", -5, "1"))]
#[case(&[-3, 0], false, -9, ("feasible", -9, "1"))]
#[case(&[-3], false, -5, ("optimal", -5, "1"))]
#[case(&[-3], false, -6, ("feasible", -6, "1"))]
fn only_a_proof_of_every_level_merges_to_optimal(
    #[case] levels: &[i64],
    #[case] finished: bool,
    #[case] bound: i64,
    #[case] expected: (&str, i64, &str),
) {
    let folder = Folder::new();
    let save = |index: usize, levels: &[i64], finished: bool, bound: i64| {
        let mut result = json!({"objective": levels[0], "solutions": 1, "tasks": [{"name": index.to_string()}],
            "shard": {"index": index, "of": 2, "fingerprint": "0", "goal": "minimize", "finished": finished, "bound": bound},
            "stats": {"nodes": 0, "failures": 0, "seconds": 0}, "format_version": 1});
        if levels.len() > 1 {
            result["shard"]["levels"] = json!(levels);
        }
        folder.save(&format!("{index}.json"), result.to_string())
    };
    let first = save(1, &[-5, 7][..levels.len()], true, -5);
    let merged = merge(&[&first, &save(2, levels, finished, bound)]).json();
    assert_eq!(verdict(&merged), json!([expected.0, -5, expected.1]));
    assert_eq!(merged["tasks"][0]["name"], expected.2);
}

#[test]
fn a_shard_that_ran_out_of_time_proves_nothing() {
    let (folder, plan) = (Folder::new(), plan(17, "tardiness"));
    for flags in [&[][..], &["--count"]] {
        let args = [&["-", "--json", "--shard", "2/2", "-t", "0"], flags].concat();
        let stopped = folder.save("stopped.json", run(&args, &plan).out);
        let merged = merge(&[&folder.shard(&plan, 1, 2, flags), &stopped]).json();
        assert_eq!(merged["status"], "feasible");
    }
}

#[test]
fn merge_refuses_all_but_each_shard_of_one_search_once() {
    let (folder, plan, other_plan) = (Folder::new(), plan(16, "makespan"), plan(17, "makespan"));
    let [first, second] = [1, 2].map(|index| folder.shard(&plan, index, 2, &[]));
    merge(&[&first]).assert_refused("missing shards (1 in all): 2/2");
    merge(&[&first, &second, &first]).assert_refused("shard 1/2 is repeated");
    merge(&[&first, &folder.shard(&plan, 2, 3, &[])]).assert_refused("into 2 and 3 shards");
    merge(&[&first, &folder.shard(&other_plan, 2, 2, &[])])
        .assert_refused("differ in their problem");
    merge(&[&first, &folder.shard(&plan, 2, 2, &["--count"])]).assert_refused("in --count");
    merge(&[&first, &folder.save("empty.json", "")]).assert_refused("empty.json");
    merge(&[&folder.save("whole.json", run(&["-", "--json"], &plan).out)])
        .assert_refused("without --shard");
    for shard in ["0/2", "3/2", "2", "1/0", "1/10001"] {
        run(&["-", "--shard", shard], &plan).assert_refused("I from 1 to N");
    }
}

#[test]
fn gnu_parallel_distributes_a_count() {
    let version = Command::new("parallel").arg("--version").output();
    if !version.is_ok_and(|output| output.stdout.starts_with(b"GNU parallel")) {
        return crate::skip("GNU parallel is not installed");
    }
    let (folder, plan) = (Folder::new(), plan(18, "none"));
    folder.save("plan.json", &plan);
    let job = "\"$SOLVER\" plan.json --count -p 1 -t 60s --json --shard {}/4 > part-{}.json";
    let mut parallel = Command::new("parallel");
    parallel.env("SOLVER", env!("CARGO_BIN_EXE_cp-solve")).env("PARALLEL_HOME", folder.0.path());
    parallel.current_dir(folder.0.path()).args([job, ":::", "1", "2", "3", "4"]);
    assert!(parallel.output().unwrap().status.success());
    let paths =
        [1, 2, 3, 4].map(|index| format!("{}/part-{index}.json", folder.0.path().display()));
    let (merged, whole) =
        (merge(&paths.each_ref()).json(), run(&["-", "--count", "--json"], &plan).json());
    assert_eq!(
        (&merged["status"], &merged["solutions"]),
        (&json!("complete"), &whole["solutions"])
    );
    for path in paths {
        let part: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        assert!(part["solutions"].as_u64().unwrap() * 8 > whole["solutions"].as_u64().unwrap());
    }
}
