//! Problems that start from an earlier schedule.

use cp_formats::Objective::{Changes, Makespan};
use cp_schedule::{Problem, check_listing};
use rstest::rstest;

use crate::{listing, read, violations};

const OLD: &str = "a,0,m b,4,m spare,,,,,true gone,0,n";

fn plan(objective: &str) -> Problem {
    read(&format!(
        r#""resources": [{{"name": "m", "kind": "machine"}}, {{"name": "n", "kind": "machine"}}],
        "tasks": [{{"name": "a", "duration": 2, "on": ["m", "n"]}}, {{"name": "b", "duration": 2, "on": ["m", "n"]}},
                  {{"name": "spare", "duration": 1, "on": [], "skip_cost": 1}}, {{"name": "new", "duration": 1, "on": []}}],
        "objective": {objective}"#
    ))
    .unwrap()
}

fn replanned(old: &str, now: Option<i64>) -> Result<Problem, String> {
    plan("\"makespan\"").replanned(Some(&listing(old)), now).map_err(|error| error.to_string())
}

#[rstest]
#[case("a,0,m b,4,m spare,,,,,true new,0", [6, 0])]
#[case("a,0,m b,2,m spare,,,,,true new,0", [4, 1])]
#[case("a,0,n b,4,m spare,,,,,true new,0", [6, 1])]
#[case("a,1,n b,0,m spare,0 new,0", [3, 3])]
fn each_old_task_that_moves_is_one_change(#[case] rows: &str, #[case] levels: [i64; 2]) {
    let problem = replanned(OLD, None).unwrap();
    assert_eq!(check_listing(&problem, &listing(rows)).unwrap().levels(&problem), levels);
}

#[test]
fn changes_come_last_unless_the_plan_places_them() {
    let levels = |objective, old| plan(objective).replanned(old, Some(1)).unwrap().levels();
    let old = listing(OLD);
    assert_eq!(levels("\"makespan\"", Some(&old)), [[(Makespan, 1)], [(Changes, 1)]]);
    assert_eq!(levels("\"makespan\"", None), [[(Makespan, 1)]]);
    assert_eq!(levels("\"none\"", Some(&old)), [[(Changes, 1)]]);
    assert_eq!(
        levels(r#"{"changes": 5, "makespan": 1}"#, Some(&old)),
        [[(Changes, 5), (Makespan, 1)]]
    );
}

#[rstest]
#[case("a,0,m b,4,n spare,4 new,4", "")]
#[case("a,4,m b,4,n spare,4 new,4", r#""a" starts at 4, but has begun at 0"#)]
#[case("a,0,n b,4,n spare,4 new,4", r#""a" is on "n", but must be on "m""#)]
#[case("a,0,m b,3,n spare,4 new,4", r#""b" starts at 3, before its release at 4"#)]
#[case("a,0,m b,4,n spare,4 new,3", r#""new" starts at 3, before its release at 4"#)]
fn the_past_stays_as_it_was(#[case] rows: &str, #[case] expected: &str) {
    assert_eq!(violations(&replanned(OLD, Some(4)).unwrap(), rows), expected);
}

#[rstest]
#[case("a,0,m a,2,m", 0, r#"task "a": the old schedule lists it twice"#)]
#[case(
    "a,0,lathe",
    1,
    r#"task "a": it has begun on "lathe", where the plan no longer lets it run"#
)]
#[case("a,1000000000001,m", 0, r#"task "a": its old start 1000000000001 is beyond the limit"#)]
#[case(OLD, i64::MAX, "the present time 9223372036854775807 is above the limit")]
fn a_bad_old_schedule_is_refused(#[case] old: &str, #[case] now: i64, #[case] cause: &str) {
    let message = replanned(old, Some(now)).unwrap_err();
    assert!(message.contains(cause), "{message}");
}
