use cp_formats::{Format, ModeSpec, Plan, ResourceSpec, TaskSpec};
use rstest::rstest;

use crate::benchmarks::{SHOP, TAILLARD};
use crate::{assert_refused, changed, plan};

pub(crate) const FLEXIBLE: &str = include_str!("samples/flexible.fjs");
pub(crate) const OPEN: &str = include_str!("samples/open.txt");
pub(crate) const FLOW: &str = include_str!("samples/flow.txt");
pub(crate) const RAGGED: &str = include_str!("samples/ragged.txt");

#[track_caller]
fn read(format: Format, text: &str) -> Plan {
    format.read_plans(text).unwrap().remove(0)
}

#[test]
fn a_flexible_operation_has_a_mode_for_each_machine() {
    let mode = |machine, duration| ModeSpec::new().on(machine).duration(duration);
    let shop = plan(FLEXIBLE);
    assert_eq!(shop.resources, ["m1", "m2", "m3"].map(ResourceSpec::machine));
    assert_eq!(
        shop.tasks[3],
        TaskSpec::new("j2-2").mode(mode("m2", 7)).mode(mode("m1", 0)).after("j2-1")
    );
    for (from, to) in [(" 1.5", ""), ("1.5", "2"), ("6  1", "6\n1")] {
        assert_eq!(plan(&changed(FLEXIBLE, from, to)), shop);
    }
    let from_zero = plan("1 3 2\n1 2 2 4 0 6");
    assert_eq!(from_zero.resources, ["m0", "m1", "m2"].map(ResourceSpec::machine));
    assert_eq!(from_zero.tasks[0].modes, [mode("m2", 4), mode("m0", 6)]);
}

#[test]
fn an_open_job_is_a_resource_and_has_no_order() {
    let operation = |name, machine, duration| {
        TaskSpec::new(name).duration(duration).on([machine]).uses("j2", 1)
    };
    let shop = plan(OPEN);
    assert_eq!(
        shop.resources[1..3],
        [ResourceSpec::machine("m2"), ResourceSpec::cumulative("j1", 1)]
    );
    assert_eq!(shop.tasks[2..4], [operation("j2-1", "m2", 4), operation("j2-2", "m1", 1)]);
    let bare = read(Format::OpenShop, "3 2\n3 2\n4 1\n2 0");
    assert_eq!(bare.resources, shop.resources);
    assert_eq!(bare.tasks[2..4], [operation("j2-1", "m1", 4), operation("j2-2", "m2", 1)]);
    assert_eq!(Format::OpenShop.read_plans(&OPEN.repeat(2)).unwrap(), [shop.clone(), shop]);
}

#[test]
fn flow_shop_layouts_agree() {
    let pairs = "3 2\n1 1 2 6\n1 2 2 5\n1 3 2 4";
    assert_eq!(plan(FLOW), plan(pairs));
    assert_eq!(read(Format::FlowShop, pairs), plan(pairs));
    assert_eq!(read(Format::FlowShop, "3 2\n1 2 3\n6 5 4"), plan(pairs));
    // Twice as many jobs as machines: the rows of both layouts have four numbers.
    let pairs = "4 2\n1 1 2 5\n1 2 2 6\n1 3 2 7\n1 4 2 8";
    assert_eq!(read(Format::FlowShop, pairs), plan(pairs));
    assert_eq!(read(Format::FlowShop, "4 2\n1 2 3 4\n5 6 7 8"), plan(pairs));
}

#[test]
fn jobs_may_differ_in_length() {
    let shop = plan(RAGGED);
    let third = TaskSpec::new("j1-3").duration(4).on(["m0"]).after("j1-2");
    assert_eq!(shop.tasks[2..], [third, TaskSpec::new("j2-1").duration(4).on(["m1"])]);
    assert_eq!(plan(&changed(RAGGED, "1 4  -1 -1", "1 4  -1 -1  -1 -1")), shop);
}

#[rstest]
#[case(Format::Taillard, OPEN, "line 1: this caption belongs to the format openshop, not taillard")]
#[case(Format::Taillard, FLOW, "belongs to the format flowshop")]
#[case(Format::OpenShop, TAILLARD, "belongs to the format taillard")]
#[case(Format::FlowShop, SHOP, "line 4: this job takes another route")]
#[case(Format::FlowShop, "3 2\n1 2\n3 4\n5 6", "expected 3 numbers (the duration of each job")]
#[case(Format::OpenShop, "10000 2\n1 2", "10002 jobs and machines are claimed")]
fn one_kind_of_shop_is_not_read_as_another(
    #[case] format: Format,
    #[case] text: &str,
    #[case] cause: &str,
) {
    assert_refused(format.read_plans(text), cause);
}

#[rstest]
#[case(
    FLEXIBLE,
    "2 3 1.5",
    "3 3 1.5",
    "line 3: the file ends before the number of operations of job 3"
)]
#[case(FLEXIBLE, "2 3 1.5", "2 30000 1.5", "30000 machines are claimed")]
#[case(FLEXIBLE, "1 2 5", "1 2 5 9", "line 2: \"9\" is left over after the operations of job 1")]
#[case(FLEXIBLE, "1 2 5", "1 0 5", "line 2: there is no machine 0: they are numbered from 1 to 3")]
#[case(FLEXIBLE, "1 2 5", "0", "line 2: j1-2 has no machine")]
#[case(FLEXIBLE, "1 2 5", "99999999 2 5", "99999999 machines for an operation are claimed")]
#[case(OPEN, " 2 1\n", " 2 2\n", "line 9: a job of an open shop visits each machine once")]
#[case(FLOW, " 6 5 4\n", "", "line 4: the file ends before machine 2 of 2")]
#[case(
    RAGGED,
    "1 4  -1 -1",
    "1 4",
    "line 3: expected pairs of a machine and a duration, and then -1 -1"
)]
#[case(RAGGED, "1 4  -1", "1 4 0 -1", "line 3: expected pairs")]
fn a_fault_is_located(
    #[case] text: &str,
    #[case] from: &str,
    #[case] to: &str,
    #[case] cause: &str,
) {
    assert_refused(changed(text, from, to).parse::<Plan>(), cause);
}
