//! The keys of the plan file that describe a whole plant.

use cp_formats::{
    BatchLength, Calendar, LagSpec, ModeSpec, Objective, OrderSpec, Plan, Point, ResourceSpec,
    SetupSpec, TaskSpec, Term,
};
use rstest::rstest;

use crate::{assert_refused, changed, plan};

pub(crate) const PLANT: &str = include_str!("samples/plant.json");

#[test]
fn the_file_and_the_builder_agree() {
    let furnace = ResourceSpec::batch("furnace", 900).batch_length(BatchLength::Longest);
    let mut by_machine = ModeSpec::new().on("mill");
    by_machine.uses = Some(Vec::new());
    let by_hand = ModeSpec::new().on("crew").duration(6).size(2).uses("budget", 1).cost(5);
    let cut = TaskSpec::new("cut").order("1001").duration(9).pause(true).blocking(true);
    let heat = TaskSpec::new("heat").order("1001").family("harden").duration(4).max_duration(6);
    let inspect = TaskSpec::new("inspect").duration(1).cost(3).skip_cost(20).on([""; 0]);
    let built = Plan::new()
        .calendar(Calendar::new("2027-03-01 06:00", "30 min").unwrap())
        .family("harden", None)
        .family("temper \"B\"", 4)
        .setup_spec(
            SetupSpec::new("harden", "harden").time(3).cost(40).resource("furnace").uses("crew", 1),
        )
        .resource(furnace.uses("crew", 1).setup_in_downtime(false))
        .resource(
            ResourceSpec::machine("mill")
                .shifts(["Mon-Fri 06:00-22:00"])
                .shifts(["Sat 22:00-06:00"]),
        )
        .resource(
            ResourceSpec::cumulative("crew", 2).capacity_change(4, 8, 1).capacity_change(12, 16, 3),
        )
        .resource(ResourceSpec::consumable("budget", 1))
        .order(OrderSpec::new("1001").release(2).deadline(96).due(48).weight(2))
        .task(cut.mode(by_machine).mode(by_hand))
        .task(heat.size(400).on(["furnace"]).after("cut").lag(LagSpec::new("cut").max(2)))
        .task(inspect.lag(LagSpec::new("heat").points(Point::Start, Point::End).min(-2)))
        .level([(Objective::Tardiness, 10), (Objective::Cost, 1)])
        .level([(Objective::SetupCost, 1)]);
    assert_eq!(plan(&changed(PLANT, "\"day-first\"", "null")), built);
}

#[test]
fn a_plan_is_written_with_a_line_for_each_part() {
    assert_eq!(plan(PLANT).to_json(), PLANT);
    let far = plan(PLANT).task(TaskSpec::new("far").deadline(1 << 39).due(-(1 << 30)));
    assert_eq!(plan(&far.to_json()), far);
}

#[test]
fn a_single_name_makes_no_level() {
    for objective in Term::ALL.map(Term::objective).into_iter().chain([Objective::None]) {
        let read = plan(&format!(r#"{{"objective": "{}"}}"#, objective.name()));
        assert_eq!(read, Plan::new().level([(Objective::Cost, 2)]).objective(objective));
        assert!(read.levels.is_empty());
    }
    assert_eq!(plan(r#"{"objective": {"late": 3}}"#).levels, [[(Objective::Late, 3)]]);
}

#[test]
fn rounding_makes_up_no_capacity() {
    let uneven = changed(
        &changed(PLANT, "08:00\", \"2027-03-01 10:00", "08:10\", \"2027-03-01 10:10"),
        "12:00\", \"2027-03-01 14:00",
        "12:10\", \"2027-03-01 14:10",
    );
    assert_eq!(plan(&uneven).resources[2].capacity_changes, [(4, 9, 1), (13, 16, 3)]);
}

#[rstest]
#[case(
    r#""tardiness": 10"#,
    r#""tardines": 10"#,
    r#"objective[0]: unknown key "tardines"; did you mean"#
)]
#[case(r#""cost": 1}"#, r#""cost": 0.5}"#, "objective[0].cost: 0.5 is not a whole number")]
#[case(r#""setup_cost"]"#, "{}]", "objective[1]: there is no term")]
#[case(r#""setup_cost"]"#, "[]]", "objective[1]: expected the name of a term")]
#[case(r#""longest""#, r#""long""#, r#"resources[0] ("furnace").batch_length: unknown value"#)]
#[case(
    r#""pause": true"#,
    r#""pause": 1"#,
    r#"tasks[0] ("cut").pause: expected true or false, found 1"#
)]
#[case(r#""on": "mill""#, r#""on": ["mill", "crew"]"#, "modes[0].on: a mode runs on one resource")]
#[case(r#""cost": 5"#, r#""price": 5"#, r#"tasks[0] ("cut").modes[1]: unknown key "price""#)]
#[case(r#""on": []"#, r#""modes": []"#, "modes: there is no mode to choose")]
#[case(
    r#""start-end""#,
    r#""start_end""#,
    r#"after[0].type: unknown value "start_end"; did you mean"#
)]
#[case(r#""task": "cut", "#, "", r#"tasks[1] ("heat").after[1]: the key "task" is missing"#)]
#[case(r#"["cut", "#, "[7, ", "after[0]: expected a task's name in quotes, or an object")]
#[case(r#"10:00", 1]"#, r#"10:00"]"#, "capacity_changes[0]: expected three values")]
#[case(r#""weight": 2"#, r#""weight": "2""#, r#"orders[0] ("1001").weight: expected a whole"#)]
fn a_fault_is_located(#[case] from: &str, #[case] to: &str, #[case] cause: &str) {
    assert_refused(changed(PLANT, from, to).parse::<Plan>(), cause);
}
