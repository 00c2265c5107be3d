use cp_formats::{LagSpec, ModeSpec, Plan, Point, ResourceSpec, TaskSpec};
use rstest::rstest;

use crate::{assert_refused, changed, plan};

pub(crate) const MODES: &str = include_str!("samples/modes.mm");
pub(crate) const LAGS: &str = include_str!("samples/lags.sch");

#[test]
fn modes_have_durations_and_demands() {
    let project = plan(MODES);
    assert_eq!(
        project.resources,
        [ResourceSpec::cumulative("R1", 4), ResourceSpec::consumable("N1", 7)]
    );
    let modes = [
        ModeSpec::new().duration(2).uses("R1", 3).uses("N1", 8),
        ModeSpec::new().duration(5).uses("R1", 1),
    ];
    assert_eq!(project.tasks[1].modes, modes);
    assert_eq!(project.tasks[1].after, ["1"]);
    assert_eq!(project.tasks[2].modes.len(), 1);
    assert_eq!(plan(&changed(MODES, "\n\t2\t5", "\n2\t2\t5")), project);
}

#[test]
fn lags_run_from_start_to_start() {
    let lag = |task, min| LagSpec::new(task).points(Point::Start, Point::Start).min(min);
    let project = plan(LAGS);
    let first = TaskSpec::new("1").duration(4).on([""; 0]).uses("R1", 2);
    assert_eq!(project.tasks[1], first.lag(lag("0", 0)).lag(lag("2", -6)));
    assert_eq!(project.resources, [ResourceSpec::cumulative("R1", 2)]);
    assert_eq!((project.tasks.len(), project.tasks[0].deadline), (4, None));
    let limited = plan(&changed(LAGS, "3\t1\t0\n", "3 1 1 0 [-9]\n"));
    assert_eq!(limited.tasks[0].deadline, Some(0));
}

#[rstest]
#[case(MODES, "\t2\t5\t1\t0", "\t3\t5\t1\t0", "line 18: expected mode 2, found mode 3")]
#[case(MODES, "\t2\t5\t1\t0", "\t2\t5\t1", "line 18: expected 4 numbers")]
#[case(MODES, "2\t2\t1\t", "2\t0\t1\t", "line 10: job 2 has no mode")]
#[case(MODES, "2\t2\t1\t", "2\t99999999\t1\t", "line 10: 99999999 modes are claimed")]
#[case(MODES, "\t4\t7", "\t4", "line 23: expected 2 numbers (a capacity")]
#[case(LAGS, "\t[4]", "", "line 3: 2 successors are announced, and 2 listed with 1 lags")]
#[case(LAGS, "1\t3\t[-6]", "1\t4\t[-6]", "line 4: there is no activity 4")]
#[case(LAGS, "3\t1\t0\n", "3\t2\t0\n", "line 5: activity 3 has 2 modes")]
#[case(LAGS, "2\t1\t0\t0", "2\t1\t1\t0", "line 1: only renewable resources")]
#[case(LAGS, "2\t1\t0\t0", "2000000\t1\t0\t0", "2000000 activities are claimed")]
#[case(LAGS, "0\n2\n", "0\n", "line 9: the file ends before the capacities")]
fn a_fault_is_located(
    #[case] text: &str,
    #[case] from: &str,
    #[case] to: &str,
    #[case] cause: &str,
) {
    assert_refused(changed(text, from, to).parse::<Plan>(), cause);
}
