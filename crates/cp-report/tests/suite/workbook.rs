//! The workbook, as another program and our own reader see it.

use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};
use cp_formats::{Listing, SheetOptions};
use cp_report::Report;
use cp_schedule::{Problem, Schedule, check_listing};
use itertools::Itertools;
use rstest::rstest;
use serde_json::json;

use crate::{AWKWARD, named, plant, scheduled};

/// Saves a schedule, checks that it is read back unchanged, and opens it.
fn saved((problem, schedule): &(Problem, Schedule)) -> Xlsx<Cursor<Vec<u8>>> {
    let bytes = Report::new(problem, schedule).workbook().unwrap();
    let listing = Listing::read(&bytes, problem.calendar(), &SheetOptions::new()).unwrap();
    assert_eq!(check_listing(problem, &listing).as_ref(), Ok(schedule));
    Xlsx::new(Cursor::new(bytes)).unwrap()
}

/// Dates and lengths of time are in angle brackets, and text is in quotes.
fn rows(book: &mut Xlsx<Cursor<Vec<u8>>>, sheet: &str) -> Vec<String> {
    let show = |cell: &Data| match cell {
        Data::DateTime(length) if length.is_duration() => {
            format!("<{:.1} h>", length.as_f64() * 24.0)
        }
        Data::DateTime(date) => {
            let (year, month, day, hour, minute, ..) = date.to_ymd_hms_milli();
            format!("<{year}-{month}-{day} {hour}:{minute:02}>")
        }
        Data::String(text) => format!("'{text}'"),
        other => other.to_string(),
    };
    let range = book.worksheet_range(sheet).unwrap();
    range.rows().skip(1).map(|row| row.iter().map(show).join(",")).collect()
}

#[test]
fn dates_are_date_cells_on_every_sheet() {
    let mut book = saved(&plant());
    assert_eq!(book.sheet_names(), ["Schedule", "Orders", "Oven loads", "Summary"]);
    assert_eq!(
        rows(&mut book, "Schedule")[3],
        "'mill B','mill',<2027-3-8 6:00>,<2027-3-8 10:00>,,1,,<0.0 h>,<2027-3-8 6:00>,<4.0 h>,'B'"
    );
    let orders = [
        "'A',<2027-3-5 14:00>,<2027-3-6 2:00>,<0.0 h>,1",
        "'B',<2027-3-8 10:00>,<2027-3-8 6:00>,<4.0 h>,3",
    ];
    assert_eq!(rows(&mut book, "Orders"), orders);
    let load =
        "'oven',1,<2027-3-5 8:00>,<2027-3-5 12:00>,'hot',675,900,0.75,<2.0 h>,'heat A, heat B'";
    assert_eq!(rows(&mut book, "Oven loads"), [load]);
}

#[test]
fn names_stay_text() {
    let others = [
        "'tis",
        "007",
        "1.50",
        "2027-03-01",
        "TRUE",
        "#N/A",
        "_x0041_",
        "a\nb",
        "a\u{1b}b",
        "name",
        "Total",
    ];
    let names = [&AWKWARD[..], &others].concat();
    let mut book = saved(&named(&names));
    for sheet in ["Schedule", "Orders", "Oven loads"] {
        assert!(book.worksheet_formula(sheet).unwrap().is_empty());
        let range = book.worksheet_range(sheet).unwrap();
        let first = range.rows().skip(1).map(|row| row[0].clone()).collect_vec();
        assert_eq!(first, names.iter().map(|&name| Data::String(name.into())).collect_vec());
    }
}

#[test]
fn names_like_guarded_ones_are_read_back() {
    let mut book = saved(&named(&["=1+1", "'=1+1", "''"]));
    assert_eq!(rows(&mut book, "Schedule").len(), 3);
}

#[rstest]
fn any_calendar_is_read_back(
    #[values("1899-12-25 00:00", "2027-03-01 06:10:07", "9990-01-01 23:59")] start: &str,
    #[values("seconds", "7 s", "minutes", "hours", "days", "weeks")] unit: &str,
) {
    let times = || (0..40).map(|step| step * step / 4 + step);
    let tasks = times().map(|time| json!({"name": format!("t{time}"), "duration": 1}));
    let placed = times().map(|time| json!({"name": format!("t{time}"), "start": time}));
    let plan = json!({"start": start, "time_unit": unit, "tasks": tasks.collect_vec()});
    assert_eq!(saved(&scheduled(&plan, &placed.collect())).sheet_names(), ["Schedule", "Summary"]);
}

#[test]
fn modes_and_skipped_tasks_are_read_back() {
    let plan = json!({"tasks": [
        {"name": "a", "modes": [{"duration": 1}, {"duration": 1, "cost": 2}]},
        {"name": "b", "duration": 1, "skip_cost": 1}]});
    let placed = json!([{"name": "a", "start": 45_000, "mode": 2}, {"name": "b", "skipped": true}]);
    let mut book = saved(&scheduled(&plan, &placed));
    assert_eq!(
        rows(&mut book, "Schedule"),
        ["'a',,45000,45001,,1,,0,,0,2,", "'b',,,,,,,,,,,'yes'"]
    );
}
