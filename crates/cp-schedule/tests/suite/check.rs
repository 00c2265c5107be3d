use cp_formats::TaskSpec;
use cp_schedule::ViolationKind::{self, *};
use cp_schedule::{Problem, Schedule, check};
use rstest::rstest;

use crate::problem::plant;

const KILN: Option<usize> = Some(0);
const WHEEL: Option<usize> = Some(1);
const VALID: [(i64, Option<usize>); 7] =
    [(3, KILN), (3, KILN), (10, KILN), (0, WHEEL), (8, None), (1, WHEEL), (18, KILN)];

fn problem() -> Problem {
    let plan = plant()
        .task(
            TaskSpec::new("mugs")
                .family("glaze")
                .size(2)
                .on(["kiln"])
                .uses("crew", 2)
                .due(6)
                .weight(10),
        )
        .task(TaskSpec::new("cups").family("glaze").size(2).on(["kiln", "wheel"]))
        .task(TaskSpec::new("pots").family("bisque").size(3).on(["kiln"]).release(9))
        .task(TaskSpec::new("turn").duration(3).on(["wheel"]).deadline(40))
        .task(TaskSpec::new("pack").duration(2).uses("crew", 2).after("turn"))
        .task(TaskSpec::new("sign").family("glaze").duration(0).on(["wheel"]))
        .task(TaskSpec::new("jugs").family("bisque").size(2).on(["kiln"]).due(25));
    Problem::new(&plan).unwrap()
}

#[test]
fn a_valid_schedule_has_its_values() {
    let (problem, schedule) = (problem(), Schedule::new(VALID));
    assert_eq!(check(&problem, &schedule), []);
    assert_eq!(schedule.objective(&problem), Some(26));
    assert_eq!(schedule.tardiness(&problem), 21);
    assert_eq!(schedule.setup_time(&problem), 5);
}

#[rstest]
#[case(1, (3, WHEEL), &[])]
#[case(5, (25, WHEEL), &[])]
#[case(1, (15, WHEEL), &[])]
#[case(1, (16, WHEEL), &[Downtime])]
#[case(4, (49, None), &[Downtime])]
#[case(1, (2, WHEEL), &[Overlap])]
#[case(1, (4, KILN), &[Overlap, Setup])]
#[case(6, (10, KILN), &[Capacity])]
#[case(4, (7, None), &[Capacity])]
#[case(2, (9, KILN), &[Setup])]
#[case(2, (8, KILN), &[Release, Setup])]
#[case(0, (2, KILN), &[Setup, Overlap])]
#[case(3, (38, WHEEL), &[Deadline, Precedence])]
#[case(3, (0, None), &[Resource])]
#[case(3, (0, Some(99)), &[Resource])]
#[case(6, (i64::MIN, KILN), &[Release])]
fn each_fault_is_found(
    #[case] task: usize,
    #[case] moved: (i64, Option<usize>),
    #[case] expected: &[ViolationKind],
) {
    let mut placements = VALID;
    placements[task] = moved;
    let found = check(&problem(), &Schedule::new(placements));
    assert_eq!(
        found.iter().map(|violation| violation.kind()).collect::<Vec<_>>(),
        expected,
        "{found:?}"
    );
}

#[test]
fn a_short_schedule_is_a_violation() {
    assert_eq!(check(&problem(), &Schedule::new([]))[0].kind(), Listing);
}
