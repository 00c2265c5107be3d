use cp_formats::Calendar;
use rstest::rstest;

/// 1 March 2027 is a Monday.
fn off(start: &str, unit: &str, shifts: &[&str], until: i64) -> Result<Vec<(i64, i64)>, String> {
    let shifts: Vec<_> = shifts.iter().map(ToString::to_string).collect();
    Calendar::new(start, unit).unwrap().off_shift(&shifts, until)
}

#[rstest]
#[case(&["Mon-Fri 06:00-22:00"], 60, &[(0, 6), (22, 30), (46, 54)])]
#[case(&["monday \u{2013} FRIDAY 6:00 \u{2013} 10 pm"], 60, &[(0, 6), (22, 30), (46, 54)])]
#[case(&["Mon,Wed 8:00-16:00"], 180, &[(0, 8), (16, 56), (64, 176)])]
#[case(&["Sun 22:00-06:00"], 200, &[(6, 166), (174, 200)])]
#[case(&["Fri-Mon 00:00-24:00"], 200, &[(24, 96), (192, 200)])]
#[case(&["Mon 06:00-14:00", "Mon 14:00-22:00", "Mon 07:00-08:00"], 30, &[(0, 6), (22, 30)])]
#[case(&["Mon 08:00-12:00, 13:00-17:00"], 20, &[(0, 8), (12, 13), (17, 20)])]
#[case(&["Mon 06:30-09:30", "Mon 09:45-10:15"], 12, &[(0, 7), (9, 12)])]
#[case(&["Mon-Sun 06:00-06:00"], i64::MAX, &[])]
#[case(&["Mon 06:00-14:00"], 0, &[])]
#[case(&[], 500, &[(0, 500)])]
fn breaks_lie_between_the_shifts(
    #[case] shifts: &[&str],
    #[case] until: i64,
    #[case] expected: &[(i64, i64)],
) {
    assert_eq!(off("2027-03-01 00:00", "hours", shifts, until).unwrap(), expected);
}

#[test]
fn the_week_is_counted_from_the_start() {
    let saturday = |start| off(start, "30 minutes", &["Sat 22:00-06:00"], 400).unwrap();
    assert_eq!(saturday("2027-03-06 23:00"), [(14, 334), (350, 400)]);
    assert_eq!(saturday("1969-12-27 23:00"), [(14, 334), (350, 400)]);
}

#[rstest]
#[case("Mon-Fri", "the shift \"Mon-Fri\" has no hours; write it like")]
#[case("06:00-22:00", "names no days")]
#[case("Mo-Fr 06:00-22:00", "has \"Mo\" where a day")]
#[case("Mon 06:00", "needs a time to start and one to end")]
#[case("Mon 06:00-", "where a time of day belongs")]
#[case("Mon 06:00-25:00", "has \"25:00\" where a time")]
#[case("Mon 06:00-14:00", "more breaks before time")]
fn a_fault_is_named(#[case] shift: &str, #[case] cause: &str) {
    let message = off("2027-03-01", "hours", &[shift], i64::MAX).unwrap_err();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn a_moment_is_rounded_up() {
    let calendar = Calendar::new("2027-03-01 06:00", "hours").unwrap();
    assert_eq!(calendar.moment("2027-03-01 08:01"), Ok(3));
    assert_eq!(calendar.moment("2027-03-01 04:00"), Ok(-2));
}
