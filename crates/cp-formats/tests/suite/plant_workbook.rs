//! A workbook that is a whole plan.

use cp_formats::{
    Calendar, Error, Import, Listing, Objective, OrderSpec, Plan, SetupSpec, SheetOptions,
    TaskSpec, template,
};
use rstest::rstest;

use crate::{assert_refused, changed};

/// The template's plan, each sheet under a line with `== ` and its name.
const SHEETS: &str = "\
== Orders
Order|Operation|Resource|Duration|Family|Size|Uses|Release|Due|Weight|After|Pause
1001|10|Saw|45
1001|20|Old mill: 120; New mill: 80||||Crew: 1|||||yes
1001|30|Furnace|240|harden|400|||2027-03-01 16:00|2
1002|10|Saw|30||||2027-03-01 07:00
1002|20|New mill|90|||Crew: 1|||||yes
1002|30|Furnace|180|harden|450|||2027-03-01 18:00
1003|10|Furnace|120|temper|600|||2027-03-01 12:00
1003|20|Old mill; New mill|60|||Crew: 1||||1001/20
== Resources
Name|Kind|Capacity|Initial family
Saw
Old mill|machine
New mill|machine
Furnace|batch|900|temper
Crew|cumulative|2
== Setups
|harden|temper
harden||60
temper|30
== Shifts
Resource|Days|From|To
Saw; Old mill; New mill|Mon-Fri|06:00|14:00
New mill|Mon-Fri|14:00|22:00
== Downtime
Resource|From|To
Old mill|2027-03-01 11:00|2027-03-01 12:00
== Plan
Start|2027-03-01 06:00
Time unit|minutes
Objective|tardiness, then makespan
Date only|end-of-day
";

fn workbook(sheets: &str) -> Vec<u8> {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for (name, rows) in sheets.split("== ").filter_map(|sheet| sheet.split_once('\n')) {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        for (row, line) in (0..).zip(rows.lines()) {
            for (column, text) in (0..).zip(line.split('|')) {
                match text.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number),
                    _ if text.starts_with('=') => sheet.write_formula(row, column, text),
                    _ if text.starts_with("* ") => {
                        sheet.merge_range(row, 0, row, 4, text, &Default::default())
                    }
                    _ => sheet.write(row, column, text),
                }
                .unwrap();
            }
        }
    }
    workbook.save_to_buffer().unwrap()
}

fn read(sheets: &str) -> Result<Plan, Error> {
    let import = Import::from_workbook(&workbook(sheets), &SheetOptions::new())?;
    import.check().map(|()| import.plan().clone())
}

#[test]
fn the_template_is_read_without_a_note() {
    let import = Import::from_workbook(&template().unwrap(), &SheetOptions::new()).unwrap();
    assert_eq!((import.check(), import.notes()), (Ok(()), &[][..]));
    let plan = import.plan();
    assert_eq!(
        plan.setups,
        [SetupSpec::new("harden", "temper").time(60), SetupSpec::new("temper", "harden").time(30)]
    );
    assert_eq!(plan.levels, [[(Objective::Tardiness, 1)], [(Objective::Makespan, 1)]]);
    assert_eq!(plan.resources[1].unavailable, [(300, 360)]);
    assert_eq!(
        plan.resources[2].shifts.as_ref().unwrap(),
        &["Mon-Fri 06:00-14:00", "Mon-Fri 14:00-22:00"]
    );
    assert_eq!((plan.tasks.len(), plan.orders[0].due), (8, Some(600)));
    assert_eq!(plan.to_json().parse().as_ref(), Ok(plan));
}

#[rstest]
#[case::as_it_is("", "")]
#[case::commas("; ", ", ")]
#[case::empty_rows("\n", "\n\n\n")]
#[case::empty_column("\n", "\n|")]
#[case::spaces("|", " | ")]
#[case::dots("2027-03-01", "1.3.2027")]
#[case::month_names("2027-03-01", "March 1st, 2027")]
#[case::title_rows("Order|", "Week 9\nPrinted on|Monday\nOrder|")]
#[case::heading("1002|10", "* Second customer\n1002|10")]
#[case::total("== Resources", "Total|||=SUM(D2:D9)\n== Resources")]
#[case::titles("Order|Operation|Resource|Duration", "WORK ORDER|Op. no.|Machine|run_time (min)")]
#[case::own_titles(
    "Orders\nOrder|Operation",
    "Columns\nTitle|Meaning\nLos|order\nAG|operation\n== Jobs\nLos|AG"
)]
#[case::sheet_names("== Resources", "== MACHINES")]
#[case::other_sheet("== Plan", "== Notes\nName|Due\n== Plan")]
#[case::name_case("|Furnace|", "|FURNACE|")]
#[case::units(
    "|harden|temper\nharden||60\ntemper|30",
    "Setup times (h)\n|Harden|temper\nharden|-|1\ntemper|0.5"
)]
#[case::list(
    "|harden|temper\nharden||60\ntemper|30",
    "From|To|Time\nharden|temper|1 h\ntemper|harden|30"
)]
#[case::units_row("Pause\n", "Pause\n|||min\n")]
#[case::days_in_words("Mon-Fri", "Mon to Fri")]
#[case::shift_titles("Resource|Days|From|To", "Work centre|Weekdays|Start time|End time")]
#[case::other_spaces("|New mill|", "|New\u{a0} mill|")]
fn a_mutated_form_reads_like_the_template(#[case] from: &str, #[case] to: &str) {
    assert!(SHEETS.contains(from));
    let mut plan = read(&SHEETS.replace(from, to).replace("|== ", "== ")).unwrap();
    // A family is spelled as it is first written.
    if to.contains("Harden") {
        plan = plan.to_json().replace("Harden", "harden").parse().unwrap();
    }
    plan.columns.clear();
    let expected = Import::from_workbook(&template().unwrap(), &SheetOptions::new()).unwrap();
    assert_eq!(&plan, expected.plan());
}

#[test]
fn costs_resources_and_whole_days_have_their_sheets() {
    let more = "== Setup costs\n|temper\nharden|40\n== Setups Furnace\n|temper\nharden|5\n\
                == Holidays\nDate|Resource|Capacity\n2027-03-02|Saw\n2027-03-02|Crew|1\n\
                == Families\nName|Duration\nharden|4 h\ntemper|2 h\n";
    let plan =
        read(&(changed(SHEETS, "tardiness, then", "10 * Tardiness + setup cost;") + more)).unwrap();
    let setup = SetupSpec::new("harden", "temper").cost(40);
    assert_eq!(
        [&plan.setups[0], &plan.setups[2]],
        [&setup.clone().time(60), &setup.time(5).resource("Furnace")]
    );
    assert_eq!(plan.levels[0], [(Objective::Tardiness, 10), (Objective::SetupCost, 1)]);
    assert_eq!(plan.resources[0].unavailable, [(1080, 2520)]);
    assert_eq!(plan.resources[4].capacity_changes, [(1080, 2520, 1)]);
    assert_eq!(
        (plan.families[0].duration, plan.resources[3].batch_length.name()),
        (Some(240), "family")
    );
}

#[rstest]
#[case("== Resources", "== Stuff", "no sheet \"Resources\"")]
#[case("batch|900", "bach|900", r#"sheet "Resources", row 5, column "Kind": "bach" is none of"#)]
#[case("batch|900", "|900", r#"row 5, column "Kind": the cell is empty"#)]
#[case("temper|30", "temper|soon", r#"sheet "Setups", row 3, column "harden": expected"#)]
#[case(
    "New mill|Mon-Fri|14",
    "New mil|Mon-Fri|14",
    r#"row 3, column "Resource": unknown resource"#
)]
#[case("Mon-Fri|14", "Mo-Fr|14", r#"sheet "Shifts", row 3: the shift"#)]
#[case("Date only", "Dates only", "none of the settings")]
#[case("then makespan", "then speed", r#"sheet "Plan", row 3, column "value": "speed""#)]
#[case("Saw|45", "Saw|=40+5", "the formula has no saved value")]
#[case("== Setups", "== Setups Oven", "unknown resource")]
#[case(
    "|harden|temper",
    "To / from|harden|temper",
    "the earlier families must stand in the first column"
)]
#[case(
    "== Shifts",
    "== Setup costs\nFrom|To|Cost|Resource\nharden|temper|5|Oven\n== Shifts",
    r#"row 2, column "Resource": unknown"#
)]
fn a_fault_is_located(#[case] from: &str, #[case] to: &str, #[case] cause: &str) {
    assert_refused(read(&changed(SHEETS, from, to)), cause);
}

#[test]
fn sizes_and_capacities_need_one_unit() {
    assert_refused(
        read(&changed(SHEETS, "Size", "Size (t)").replace("|900", "|900 kg")),
        "sizes are in t and capacities in kg",
    );
}

#[test]
fn a_schedule_is_found_among_other_sheets() {
    let bytes = workbook(&format!(
        "{SHEETS}== Schedule\nName|Start|Order\n#N/A|5|1\nTotal|5\n== Last week\nName|Start|End\nold|1|2\n"
    ));
    let entries = Listing::read(&bytes, None, &SheetOptions::new()).unwrap().entries;
    assert_eq!((&*entries[0].name, &*entries[1].name, entries[1].start), ("#N/A", "Total", 5));
}

fn notes(sheets: &str) -> String {
    let import = Import::from_workbook(&workbook(sheets), &SheetOptions::new()).unwrap();
    import.check().map(|()| import.notes().join("\n")).unwrap()
}

#[rstest]
#[case("|harden|temper", "|hardn|temper", r#""harden" has a row and no column, and "hardn""#)]
#[case("900|temper", "900|tempr", r#"initial family "tempr"; did you mean "temper""#)]
#[case("180|harden", "180|hardn", r#"so they need none: "hardn""#)]
#[case("Objective|tardiness, then makespan\n", "", "the due dates do not count")]
#[case("New mill|Mon-Fri|14", "|Mon-Fri|14", "row 3: a shift without a resource holds for all")]
#[case("== Downtime", "== Downtme", r#"the sheet "Downtme" is ignored; did you mean "downtime""#)]
#[case("2027-03-01 18:00", "13/03/2027 18:00", "row 4: the column \"Due\" mixes dates and text")]
fn a_likely_slip_is_noted(#[case] from: &str, #[case] to: &str, #[case] note: &str) {
    let notes = notes(&changed(SHEETS, from, to));
    assert!(notes.contains(note) && notes.lines().count() == 1, "{notes}");
}

#[test]
fn orders_and_their_operations_can_have_a_sheet_each() {
    let sheets = "== Resources\nName\nSaw\n== Plan\nObjective|tardiness\n\
                  == Operations\nOrder|Operation|Duration\n7|10|2\n7|20|3\n9|10|1\n\
                  == Orders\nName|Order no.|Release|Due|Weight\nshafts|7|1|4|2\ngears|8||9\n";
    let plan = read(sheets).unwrap();
    assert_eq!(plan.orders[0], OrderSpec::new("7").release(1).due(4).weight(2));
    assert_eq!(plan.tasks[1], TaskSpec::new("7/20").duration(3).order("7").after("7/10"));
    let notes = notes(sheets);
    assert!(
        notes.contains("scheduled for them: \"8\"") && notes.contains("orders: \"9\""),
        "{notes}"
    );
}

#[test]
fn sheets_that_are_emptied_of_their_examples_say_nothing() {
    let sheets = "== Resources\nName|Kind\nSaw\n== Orders\nOrder|Operation|Duration|Family\nA||5|Red\nB||5|RED\n\
                  == Setups\nFrom \\ to\n== Shifts\nResource|Days|From|To\n== Downtime\nResource|From|To\n";
    let plan = read(sheets).unwrap();
    assert_eq!((plan.tasks.len(), plan.families.len(), &*notes(sheets)), (2, 1, ""));
}

#[test]
fn a_schedule_s_date_cells_are_exact_even_at_midnight() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet().set_name("Schedule").unwrap();
    let format = rust_xlsxwriter::Format::new().set_num_format("yyyy-mm-dd hh:mm");
    sheet.write_row(0, 0, ["name", "start", "end"]).unwrap().write(1, 0, "a").unwrap();
    sheet.write_with_format(1, 1, 46447.0 + 427.0 / 1440.0, &format).unwrap();
    sheet.write_with_format(1, 2, 46448, &format).unwrap();
    let calendar = Calendar::new("2027-03-01 06:00", "minutes").unwrap().due_at_end_of_day();
    let bytes = workbook.save_to_buffer().unwrap();
    let entries = Listing::read(&bytes, Some(&calendar), &SheetOptions::new()).unwrap().entries;
    assert_eq!((entries[0].start, entries[0].end), (67, Some(1080)));
}
