use cp_formats::{BatchLength, Objective, Plan, ResourceSpec, SetupSpec, TaskSpec};
use rstest::rstest;

use crate::{assert_refused, changed, plan};

pub(crate) const OVEN: &str = include_str!("samples/oven.dzn");
pub(crate) const DASTE: &str = include_str!("samples/daste.txt");

fn oven(name: &str, capacity: i64) -> ResourceSpec {
    ResourceSpec::batch(name, capacity).batch_length(BatchLength::Longest)
}

#[test]
fn an_oven_file_keeps_all_its_rules() {
    let oven = |name, capacity, family| {
        oven(name, capacity).setup_in_downtime(false).initial_family(family)
    };
    let job = |name, family, size| TaskSpec::new(name).family(family).size(size).deadline(40);
    let first = oven("m1", 6, "f1").unavailable(0, 3).unavailable(16, 16);
    let built = Plan::new()
        .family("f1", None)
        .family("f2", None)
        .setup_spec(SetupSpec::new("f1", "f1").time(2).cost(3))
        .setup_spec(SetupSpec::new("f2", "f1").time(5).cost(4))
        .setup_spec(SetupSpec::new("f2", "f2").cost(1))
        .resource(first.unavailable(20, 25).unavailable(38, 40))
        .resource(oven("m2", 9, "f2").unavailable(0, 7))
        .task(job("j1", "f1", 5).duration(7).max_duration(10).release(1).due(12).on(["m2"]))
        .task(job("j2", "f1", 3).duration(2).max_duration(8).release(4).due(6).on(["m2", "m1"]))
        .task(job("j3", "f2", 1).duration(3).max_duration(3).due(30).on(["m1"]))
        .level([(Objective::RunTime, 4), (Objective::Late, 100), (Objective::SetupCost, 2)]);
    assert_eq!(plan(OVEN), built);
    assert_eq!(
        plan(&changed(OVEN, "|0,0,40|", "|0,0,0|").replace("|0,0,7|", "|0,0,0|")).resources[1]
            .unavailable,
        [(0, 40)]
    );
}

#[test]
fn a_daste_file_is_one_oven_with_one_family() {
    let read = plan(DASTE);
    assert_eq!((read.objective, read.families.len()), (Objective::MaxLateness, 1));
    assert_eq!(read.resources, [oven("m1", 10)]);
    assert_eq!(
        read.tasks[1],
        TaskSpec::new("j2").family("f1").duration(7).size(5).weight(2).due(6)
    );
}

#[rstest]
#[case(OVEN, "size=[5,3,1]", "size=[5,3]", "line 27: size: expected 3 numbers, found 2")]
#[case(OVEN, "size=", "sizes=", "line 27: unknown field \"sizes\"; did you mean \"size\"?")]
#[case(OVEN, "size=[5,3,1];", "", "the file ends with no field \"size\"")]
#[case(OVEN, "n=3;", "n=3", "line 19: the semicolon after n is missing")]
#[case(OVEN, "n=3;", "n=3000000;", "3000000 jobs are claimed")]
#[case(OVEN, "{2,1}", "{3,1}", "line 20: eligible_machine: there is no oven 3")]
#[case(OVEN, "{2,1}", "{}", "job 2 has no oven")]
#[case(OVEN, "attribute=[1", "attribute=[0", "there is no attribute 0")]
#[case(OVEN, "min_time=[7", "min_time=[0", "job 1 takes no time")]
#[case(OVEN, "min_cap=[0", "min_cap=[2", "a least load of an oven is not supported")]
#[case(OVEN, "|3,16,25", "|3,15,25", "oven 1 has two intervals that overlap at 15")]
#[case(OVEN, "|3,16,25", "|3,21,25", "starts at 21 and ends at 20")]
#[case(OVEN, "|4,1,", "|4,1,|4,1,", "line 4: setup_costs: expected 2 rows, found 4")]
#[case(DASTE, "7 5 2 6", "7 5 2 6 1", "line 5: \"1\" is left over after the duration, size")]
#[case(DASTE, "\n3\n", "\n4\n", "line 6: the file ends before the duration of job 4")]
fn a_fault_is_located(
    #[case] text: &str,
    #[case] from: &str,
    #[case] to: &str,
    #[case] cause: &str,
) {
    assert_refused(changed(text, from, to).parse::<Plan>(), cause);
}
