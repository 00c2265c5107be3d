use cp_formats::{Objective, Plan, ResourceSpec, TaskSpec};
use cp_schedule::Problem;
use rstest::rstest;

pub(crate) fn plant() -> Plan {
    Plan::new()
        .family("glaze", 5)
        .family("bisque", 8)
        .family("loose", None)
        .setup("glaze", "bisque", 2)
        .setup("bisque", "glaze", 3)
        .resource(ResourceSpec::batch("kiln", 4).initial_family("bisque"))
        .resource(
            ResourceSpec::machine("wheel")
                .unavailable(30, 35)
                .unavailable(20, 30)
                .unavailable(7, 7),
        )
        .resource(ResourceSpec::cumulative("crew", 3).unavailable(50, 60))
}

fn mugs() -> TaskSpec {
    TaskSpec::new("mugs").family("glaze").on(["kiln"])
}

#[rstest]
#[case(mugs().size(5), r#"its size 5 is above the capacity 4 of "kiln""#)]
#[case(mugs().release(-1), "the release is negative (-1)")]
#[case(mugs().deadline(i64::MAX), "above the limit")]
#[case(mugs().family("glace"), r#"unknown family "glace"; did you mean "glaze"?"#)]
#[case(mugs().on(["oven"]), r#"unknown resource "oven""#)]
#[case(mugs().after("cups"), r#"unknown task "cups""#)]
#[case(mugs().after("mugs"), r#"cycle: "mugs" after "mugs""#)]
#[case(mugs().uses("crew", 4), r#"it needs 4 of "crew", whose capacity is 3"#)]
#[case(mugs().uses("crew", 2).on(["crew"]).size(2), r#"it needs 4 of "crew""#)]
#[case(mugs().uses("crew", 1).uses("crew", 1), "twice")]
#[case(mugs().uses("wheel", 1), "not cumulative")]
#[case(mugs().family("loose").duration(3), r#"its family "loose" needs a duration"#)]
#[case(TaskSpec::new("mugs").duration(3).on(["kiln"]), "needs a family")]
#[case(TaskSpec::new("mugs").on(["wheel"]), "needs a duration")]
#[case(TaskSpec::new("mugs").duration(3), "several resources")]
fn a_bad_task_is_named(#[case] task: TaskSpec, #[case] cause: &str) {
    let message = Problem::new(&plant().task(task)).unwrap_err().to_string();
    assert!(message.starts_with(r#"task "mugs": "#) && message.contains(cause), "{message}");
}

#[rstest]
#[case(plant().task(mugs()).task(mugs()), r#"task "mugs": the name is used twice"#)]
#[case(plant().family(" ", 1), "family number 4 has an empty name")]
#[case(plant().setup("glaze", "bisque", 9), "given twice, as 2 and as 9")]
#[case(plant().resource(ResourceSpec::machine("saw").unavailable(5, 2)), "ends before it starts")]
#[case(plant().task(mugs().release(1_000_000_000_000)), "coarser unit")]
#[case(plant().objective(Objective::Tardiness).task(mugs().release(9999).due(0).weight(1_000_000_000_000)), "smaller weights")]
#[case(
    plant().task(mugs().after("b")).task(TaskSpec::new("b").duration(0).after("c")).task(TaskSpec::new("c").duration(0).after("b")),
    r#"cycle: "b" after "c" after "b""#
)]
fn a_bad_plan_is_refused(#[case] plan: Plan, #[case] cause: &str) {
    let message = Problem::new(&plan).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn a_plan_is_normalised() {
    let last =
        TaskSpec::new("pack").duration(4).uses("crew", 1).after("mugs").after("mugs").deadline(30);
    let first = mugs().duration(2).size(4).on(["kiln", "crew", "wheel", "kiln"]);
    let problem = Problem::new(&plant().task(last).task(first)).unwrap();
    let modes = |task: usize| -> Vec<_> {
        problem.tasks()[task].modes().iter().map(|m| (m.resource(), m.duration())).collect()
    };
    assert_eq!(modes(0), [(None, 4)]);
    assert_eq!(modes(1), [(Some(0), 5), (Some(1), 2)]);
    assert_eq!(problem.resources()[1].downtime(), [(20, 35)]);
    assert_eq!(problem.topological_order(), [1, 0]);
    assert_eq!(problem.tasks()[1].successors(), [0]);
    assert_eq!(problem.tasks()[1].latest_end(), Some(26));
    assert_eq!(problem.horizon(), 30);
    assert_eq!(Problem::new(&plant().task(mugs())).unwrap().horizon(), 60 + 3 + 5);
}
