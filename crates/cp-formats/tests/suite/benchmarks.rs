use cp_formats::{Format, Plan, ResourceSpec, TaskSpec, decode, decode_as};
use rstest::rstest;

use crate::{assert_refused, changed, plan};

pub(crate) const SHOP: &str = include_str!("samples/shop.txt");
pub(crate) const TAILLARD: &str = include_str!("samples/taillard.txt");
pub(crate) const SETUPS: &str = include_str!("samples/setups.dat");
pub(crate) const PATTERSON: &str = include_str!("samples/project.rcp");
pub(crate) const PSPLIB: &str = include_str!("samples/project.sm");

#[test]
fn job_shop_layouts_agree() {
    assert_eq!(plan(SHOP).tasks[3], TaskSpec::new("j2-2").duration(1).on(["m0"]).after("j2-1"));
    let from_one = plan("3 2\n1 3 2 2\n2 4 1 1\n1 2 2 0");
    assert_eq!(plan(TAILLARD), from_one);
    assert_eq!(plan("3 2\n3 2\n4 1\n2 0\n1 2\n2 1\n1 2"), from_one);
    assert_eq!(
        Format::Taillard.read_plans(&TAILLARD.repeat(2)).unwrap(),
        [from_one.clone(), from_one]
    );
    assert_eq!(plan(&format!("instance tiny\n++++\n3x2, our own\n{SHOP}++++\n")), plan(SHOP));
}

#[test]
fn first_setups_come_from_an_initial_family() {
    let plan = plan(SETUPS);
    let setups: Vec<_> =
        plan.setups.iter().map(|setup| (&*setup.from, &*setup.to, setup.time)).collect();
    assert_eq!(
        setups,
        [("initial", "f1", 5), ("initial", "f2", 6), ("f1", "f2", 7), ("f2", "f1", 8)]
    );
    assert_eq!(plan.resources[1], ResourceSpec::machine("m2").initial_family("initial"));
    assert_eq!(
        plan.tasks[3],
        TaskSpec::new("j2-2").duration(1).on(["m1"]).family("f2").after("j2-1")
    );
}

#[test]
fn project_layouts_agree() {
    assert_eq!(plan(PSPLIB), plan(PATTERSON));
    let expected =
        TaskSpec::new("3").duration(4).on([""; 0]).uses("R1", 2).uses("R2", 1).after("1");
    assert_eq!(plan(PSPLIB).tasks[2], expected);
}

#[rstest]
#[case(SHOP, "3 2\n", "1000000000 2\n", "line 2: 1000000000 jobs are claimed")]
#[case(SHOP, "3 2\n", "900000 9000\n", "operations are claimed")]
#[case(SHOP, "3 2\n", "4 2\n", "line 5: the file ends before job 4")]
#[case(SHOP, "3 2\n", "2 2\n", "line 5: there are more rows")]
#[case(SHOP, "0 3  1 2", "0 3", "line 3: expected 4 numbers")]
#[case(SHOP, "1 4", "1 x", r#"line 4: expected a number, found "x""#)]
#[case(SHOP, "1 4", "1 -4", "line 4: -4 is negative")]
#[case(SHOP, "1 4", "1 4.5", "not a whole number")]
#[case(SHOP, "1 4", "2 4", "line 4: there is no machine 2")]
#[case(TAILLARD, " 4 1\n", " 4\n", "line 5: expected 2 numbers")]
#[case(SETUPS, "2 4 2 2", "2 4 2 3", "line 3: there is no family 3")]
#[case(PATTERSON, "1 4\n", "1 5\n", "line 4: there is no activity 5")]
#[case(PATTERSON, "0 0 0 0\n", "0 0\n", "line 6: the file ends before a demand of activity 4")]
#[case(PATTERSON, "0 0 0 0\n", "0 0 0 0 7\n", "left over")]
#[case(
    PSPLIB,
    "   2        1",
    "   2        3",
    "line 27: REQUESTS/DURATIONS has 4 rows, and should have 6"
)]
#[case(PSPLIB, "0   D", "2   D", "line 8: doubly constrained resources are not")]
#[case(PSPLIB, "):  4", "):  5", "has 4 rows, and should have 5")]
#[case(PSPLIB, "RESOURCEAVAILABILITIES", "", "ends with no line for")]
#[case(SHOP, SHOP, " \n", "empty")]
#[case(SHOP, SHOP, "hello", "not recognised")]
fn a_broken_file_gives_line_and_cause(
    #[case] text: &str,
    #[case] from: &str,
    #[case] to: &str,
    #[case] cause: &str,
) {
    assert_refused(changed(text, from, to).parse::<Plan>(), cause);
}

#[test]
fn encodings_are_honoured_and_binary_is_refused() {
    assert_eq!(decode_as(b"\xe8\xf8", Some("windows-1250")).unwrap(), "čř");
    assert_refused(decode(b"\x1f\x8b\x08"), "gzip");
    assert_refused(decode(b"one two three\nfour\0five"), "line 2: there is a zero byte");
    assert_refused(decode(b"\xef\xbb\xbfa\n\xff"), "line 2: the text is not valid UTF-8");
}
