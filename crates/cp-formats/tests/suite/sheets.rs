//! Order lists as offices keep them.

use cp_formats::{
    Error, Import, LagSpec, ModeSpec, OrderSpec, Orders, Plan, Point, SheetOptions, TaskSpec,
};
use itertools::Itertools;
use rstest::rstest;

use crate::{assert_refused, changed};

const SAW: &str = include_str!("samples/sheets/saw.json");
const OVEN: &str = include_str!("samples/sheets/oven.json");

pub(crate) fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/suite/samples/sheets/{name}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

/// `source` is the name of a sample, or the text of a table.
fn import(plan: &str, source: &str) -> Result<Import, Error> {
    let bytes = if source.contains('\n') { source.into() } else { sample(source) };
    let mut import = Import::new(plan.parse()?);
    import.add_orders(&bytes, &SheetOptions::new())?;
    import.check().map(|()| import)
}

fn with(plan: &str, keys: &str) -> String {
    changed(plan, "{", &format!("{{{keys}, "))
}

fn tasks(plan: &str, source: &str) -> Vec<TaskSpec> {
    import(plan, source).unwrap().plan().tasks.clone()
}

/// Each task as its name, duration, `@` release, `!` due time and `<` predecessors.
#[track_caller]
fn assert_read(plan: &str, source: &str, expected: &str, notes: &[&str]) {
    let import = import(plan, source).unwrap();
    let brief = |task: &TaskSpec| {
        let release = (task.release > 0).then(|| format!("@{}", task.release));
        let parts =
            [task.duration.map(|d| d.to_string()), release, task.due.map(|due| format!("!{due}"))];
        let after = task.after.iter().map(|name| format!("<{name}"));
        [task.name.clone()].into_iter().chain(parts.into_iter().flatten()).chain(after).join(" ")
    };
    assert_eq!(import.plan().tasks.iter().map(brief).join(", "), expected);
    let told = import.notes();
    let is_as_told =
        told.len() == notes.len() && told.iter().zip(notes).all(|(a, b)| a.contains(b));
    assert!(is_as_told, "{told:#?}");
}

#[rstest]
#[case("total.csv", "A 60, B 30", &["row 4: skipped as a total"])]
#[case("ymd.csv", "A 60 !-360", &["date_only"])]
#[case("dateonly.csv", "A 60 !-360", &["date_only"])]
#[case("dur.csv", "A 90", &[])]
#[case("machine.csv", "A 60", &[])]
#[case("inch.csv", "pipe 5\" 10, b 20", &["\"note\" is ignored"])]
#[case("space-quote.csv", "a 10, b 5, c 5 <a <b", &[])]
#[case("name,duration\nA,60\nB,30\nTotal,45", "A 60, B 30, Total 45", &["looks like a total"])]
#[case("name,duration\nA,60\nTotal,60\nB,5", "A 60, Total 60, B 5", &["looks like a total"])]
#[case("name,duration,on\nA,60,Saw\nTotal,60,Saw", "A 60, Total 60", &[])]
#[case("name,duration\nA,1 h\nB,30\nSubtotal,90\nC,5\nSubtotal,5\nGRAND TOTAL:,95", "A 60, B 30, C 5", &["rows 4, 6, 7"])]
#[case("name,duration\nSum,90\nA,60\nB,30", "A 60, B 30", &["row 2: skipped"])]
#[case("name,duration\nA,60\nB,30\n,90", "A 60, B 30", &["row 4: skipped"])]
#[case("name,duration,qty\nA,60,2\nTotal,,2", "A 60", &["row 3: skipped", "\"qty\""])]
#[case("name,duration,note\na,1,\"5 inch\nb,2,x\nc,3,6\"", "a 1", &["look like rows", "\"note\""])]
#[case("name,duration,\na,1,urgent", "a 1", &["row 2: a cell with no title"])]
#[case("name;Due date;Due time;duration\na;1.3.2027;2 pm;1\nb;1.3.2027 7:00;-;1", "a 1 !480, b 1 !60", &[])]
#[case("name,Due (dd/mm/yyyy),Release (h)\na,02/03/2027 6:00,1.5", "a @90 !1440", &[])]
#[case("name,due\na,202703011400\nb,20270301 14:00\nc,2 Sept 2027 6:00", "a !480, b !480, c !266400", &[])]
#[case("OrderNo,ProcessingTime,Cost\na,5,12.50", "a 5", &["\"Cost\" is ignored"])]
#[case("name,Duration (min/pc)\na,5", "a", &["is ignored; did you mean \"duration\"", "could say"])]
#[case("ID,Order No.,duration\n1,x,5", "1 5", &[])]
#[case("Job,Op,duration\nA,Op 100,1\nA,Op 20,2\n,Op 30,3", "A/Op 100 1 <A/Op 30, A/Op 20 2, A/Op 30 3 <A/Op 20", &["taken from the row above"])]
#[case("Order,Operation\nA,saw\nA,drill 8", "A/saw, A/drill 8 <A/saw", &["order of their rows"])]
#[case("Order,Operation,skip cost\nA,1,\nA,2,5\nA,3,", "A/1, A/2 <A/1, A/3 <A/1 <A/2", &[])]
#[case("Order,Operation,After\nA,1,\nB,1,A", "A/1, B/1 <A/1", &[])]
#[case("name,duration\nA,60\nTotal Oil,60", "A 60, Total Oil 60", &["looks like a total"])]
#[case("name,duration,weight\nA,60,1\nB,30,1\nTotal,45,2", "A 60, B 30, Total 45", &["looks like a total"])]
#[case("customer,order,duration\nAcme,A,60\nBolt,B,30\nTotal,2,90", "A 60, B 30", &["row 4: skipped", "customer"])]
#[case("order,op,duration\nA,1,60\nA,2,30\nA,Total,90\nB,1,5\nB Total,,5", "A/1 60, A/2 30 <A/1, B/1 5", &["rows 4, 6: skipped"])]
#[case("name,duration\nA,1\nB,2\nC,4\nYhteensä,7", "A 1, B 2, C 4, Yhteensä 7", &["row 5: read as an order"])]
#[case("name,duration,due\n-,[h],yyyy-mm-dd\na,1.5,", "a 90", &[])]
#[case("name,duration\nh,5", "h 5", &[])]
#[case("name;Duration (h)\na;1,500\nb;0,250", "a 90, b 15", &["\",\" starts the decimals"])]
#[case("name;duration\na;1,500\nb;2.0", "a 1500, b 2", &["\".\" starts the decimals"])]
#[case("name,duration,due\na,1,5,\nb,2,", "a 1 !5, b 2", &["row 2 has more separators"])]
#[case("name,after\nMu\u{308}ller\u{a0}1,\nb,müller 1", "Mu\u{308}ller\u{a0}1, b <Mu\u{308}ller\u{a0}1", &[])]
#[case("name,after\na,\nA,a\nb,A", "a, A <a, b <A", &[])]
#[case("No.,Task,Predecessors\n1,a,\n2,b,1.0", "a, b <a", &[])]
#[case("Order,Operation\nwo 1,1\nWO 1,2", "wo 1/1, wo 1/2 <wo 1/1", &[])]
#[case("Order,Seq,Operation\nA,20,drill\nA,10,saw", "A/drill <A/saw, A/saw", &[])]
#[case("Order,Operation\nA,1\nA,", "A/1, A", &["row 3: there is no operation"])]
#[case("name,job,step,after\na,J,1,\nb,J,2,\nc,J,3,a", "a, b, c <a", &["\"step\" is ignored"])]
#[case("name,due,Delivery time,Pause,Recipe,Weight (kg)\na,5,3 weeks,30,R1,2.5", "a !5", &["Delivery time", "Pause", "Recipe", "Weight"])]
#[case("name,Liefertermin\na,5", "a", &["is ignored", r#"{"Liefertermin": "due"}"#])]
#[case("name,release\na,2017-03-01", "a", &["row 2: a date is years away"])]
#[case("name,Due (week)\na,1", "a !10080", &["not weeks of the year"])]
#[case("name,duration,on\na,60,Saw (2)", "a 60", &["the duration is not used"])]
#[case("customer,order,duration\nAcme,A,60\nTotal,B,60", "A 60, B 60", &["customer"])]
#[case("name,Ship date\na,open", "a", &["\"Ship date\" is ignored"])]
fn a_text_is_read(#[case] source: &str, #[case] expected: &str, #[case] notes: &[&str]) {
    assert_read(SAW, source, expected, notes);
}

#[cfg(feature = "xlsx")]
#[rstest]
#[case("mergedrelease.xlsx", "A 60 @480, B 60 @480", &[])]
#[case("duesplit.xlsx", "A 60 !480", &[])]
#[case("hidden.xlsx", "A 60 !480, hiddenB 30 !480, struckC 30 !480", &["row 3: hidden", "row 4: struck out"])]
#[case("twosheets.xlsx", "archived 1", &["it is read because it has the most known columns"])]
#[case("unit_h.xlsx", "A 120 !480, B 90 !480", &[])]
#[case("eng.xlsx", "A 60 !480", &[])]
#[case("ops.xlsx", "1001/10 60, 1001/20 30 <1001/10", &[])]
#[case("id_name.xlsx", "cut 60, drill 30 <cut", &[])]
#[case("spill.xlsx", "a 10 @5", &[])]
fn a_workbook_is_read(#[case] source: &str, #[case] expected: &str, #[case] notes: &[&str]) {
    assert_read(SAW, source, expected, notes);
}

#[cfg(feature = "xlsx")]
#[rstest]
fn other_workbooks_are_read_with_their_marks(#[values("marks.ods", "marks.xls")] source: &str) {
    let notes = ["\"Note\" is ignored", "row 4: hidden", "sheet \"Week 9\": row 5: struck out"];
    assert_read(SAW, source, "pins & bolts 90 @480, hidden 45 @480, struck 120 @1080", &notes);
}

#[rstest]
#[case("weight.csv", "A, B", &[r#""Weight" was read as a priority; if it is the load, add "columns": {"Weight": "size"}"#])]
#[case("ovendur.csv", "A 600", &["batch_length"])]
#[case("name,family,size,on\nA,HARDEN,5,oven\nB,harden,,Oven", "A, B", &["row 3: there is no size"])]
#[case("name,on,Recipe,Load\nA,Saw,R7,high", "A", &["\"Recipe\" is ignored", "\"Load\" is ignored"])]
fn doubts_about_an_oven_are_noted(
    #[case] source: &str,
    #[case] expected: &str,
    #[case] notes: &[&str],
) {
    assert_read(OVEN, source, expected, notes);
}

#[rstest]
#[case("two-quotes.csv", "row 2: a quote is opened here and not closed")]
#[case("month-prefix.csv", "\"4 marraskuuta 2027\" is not a date")]
#[case("name,due\na,01032027", "could be a date or a number")]
#[case("name,due\na,270301", "could be a date or a number")]
#[case("name,due date,due time\na,,14:00", "a time without a date")]
#[case("name,due date,due time\na,2027-03-01 9:00,14:00", "a date without a time")]
#[case("name,Duration (min)\na,1:30", "ambiguous")]
#[case("name,duration\na,0.33 h", "finer \"time_unit\"")]
#[case("name,size\na,600 kg\nb,1 t", "row 3, column \"size\": \"1 t\" is not in kg")]
#[case("name,family\na,#REF!", "a spreadsheet's error")]
#[case("name,duration\nA,60\nB,30\n,45", "row 4, column \"name\": the cell is empty")]
#[case(
    "order,operation,due\nA,1,5\nA,2,6",
    "row 3, column \"due\": this holds for all of order \"A\""
)]
#[case("id,name,after\n1,a,\n1,b,\n2,c,1", "could be the task \"a\" or \"b\"")]
#[case("name,after\ncut,\nb,cut-2", "unknown task \"cut-2\"")]
#[case("<html><table>\n", "a web page")]
#[cfg_attr(
    feature = "xlsx",
    case("formula_due_nocache.xlsx", "row 3, column \"Due date\": the formula has no saved value")
)]
#[cfg_attr(
    feature = "xlsx",
    case("name_err.xlsx", "found \"#N/A\", which is a spreadsheet's error")
)]
#[cfg_attr(feature = "xlsx", case("duetimeonly.xlsx", "a time without a date"))]
#[cfg_attr(feature = "xlsx", case("book.ods", "the workbook has no sheet"))]
#[cfg_attr(feature = "xlsx", case("count.xlsx", "claims 4000000000 texts"))]
#[case("name,release\na,27-03-04", "may have its year first, and be 2027-03-04")]
#[case("name,due date\na,46450\nb,46990", "a spreadsheet's number for a date")]
#[case("name;duration\na;1,500\nb;2.0\nc;2,0", "\"1,500\" is ambiguous")]
#[case("name,pause\na,maybe", "expected yes or no")]
#[case(
    "Write the number of the order here,Say how long it takes here\nLos,Dauer\n1,2",
    r#"{"Los": "name", "Dauer": "duration"}"#
)]
#[case("name,Due date\na,open", "\"open\" is not a date")]
fn what_is_unclear_is_refused(#[case] source: &str, #[case] cause: &str) {
    assert_refused(import(SAW, source), cause);
}

#[test]
fn all_faults_come_at_once_up_to_a_screenful() {
    let expected = r#"3 errors:
  row 2, column "on": unknown resource "Sav"; did you mean "Saw"?
  row 3, column "on": unknown resource "Ovn"; did you mean "Oven"?
  row 4, column "name": the name "a" is used twice, first in row 2"#;
    assert_eq!(import(OVEN, "norow.csv").unwrap_err().to_string(), expected);
    let rows = (0..50).map(|number| format!("t{number},soon,big")).join("\n");
    let message = import(OVEN, &format!("name,due,size\n{rows}")).unwrap_err().to_string();
    assert!(message.lines().count() == 22 && message.ends_with("at least 80 more"), "{message}");
}

#[cfg(feature = "xlsx")]
#[test]
fn unknown_titles_get_an_entry_that_works() {
    let message = import(SAW, "german.xlsx").unwrap_err().to_string();
    assert!(message.contains("found: \"Auftrag\", \"Dauer\"") && message.contains("known: name,"));
    assert_eq!(
        tasks(&with(SAW, message.lines().last().unwrap()), "german.xlsx"),
        tasks(SAW, "eng.xlsx")
    );
}

#[test]
fn the_plan_s_titles_win_and_the_options_win_over_them() {
    let plan = with(
        OVEN,
        r#""columns": {"Weight": "size", "Name": null, "Los": "name", "Dauer": "duration"}"#,
    );
    let table = "Name;LOS;weight;Dauer (Std.);Machine\nMüller;7;600;1,5;Saw";
    let task = TaskSpec::new("7").duration(90).on(["Saw"]);
    assert_eq!(tasks(&plan, table), [task.clone().size(600)]);
    assert!(import(&plan, table).unwrap().notes().is_empty());
    let plan: Plan = plan.parse().unwrap();
    assert_eq!(plan.to_json().parse().as_ref(), Ok(&plan));
    let options = SheetOptions::new().column("Weight", Some("weight"));
    assert_eq!(Orders::read(table.as_bytes(), &plan, &options).unwrap().tasks, [task.weight(600)]);
    assert_refused(
        with(SAW, r#""columns": {"Dauer": "duraton"}"#).parse::<Plan>(),
        "did you mean \"duration\"",
    );
}

#[rstest]
fn lengths_are_read_in_any_unit(
    #[values(
        "duration\na;1,5 h",
        "duration\na;1h 30m",
        "duration\na;1:30 h",
        "duration\na;1h30",
        "duration\na;90 Mins.",
        "duration\na;1 hour, 30 minutes",
        "Hours\na;1.5",
        "duration_s\na;5400",
        "Run time [hrs]\na;1:30",
        "Duration in days\na;0,0625",
        "Duration (h)\na;90 min"
    )]
    rest: &str,
) {
    assert_eq!(tasks(SAW, &format!("name;{rest}"))[0].duration, Some(90));
}

#[rstest]
fn a_weight_with_a_mass_is_a_size(
    #[values("Weight (kg)\na,600", "Weight\na,600 kg", "Load [KG]\na,600kg")] rest: &str,
) {
    assert_eq!(tasks(SAW, &format!("name,{rest}")), [TaskSpec::new("a").size(600)]);
}

#[test]
fn a_date_without_a_time_can_be_the_end_of_its_day() {
    let plan = with(SAW, r#""date_only": "end-of-day""#);
    let table = "name,release,due\na,2027-03-02,2027-03-02\nb,,2027-03-02 00:00";
    assert_read(&plan, table, "a @1080 !2520, b !1080", &[]);
    assert_read(&with(SAW, r#""date_only": "start-of-day""#), "dateonly.csv", "A 60 !-360", &[]);
    let task = r#""tasks": [{"name": "a", "duration": 1200, "deadline": "2027-03-02"}]"#;
    let [told, untold] = [&*plan, SAW].map(|plan| crate::plan(&with(plan, task)));
    assert_eq!((told.tasks[0].deadline, untold.tasks[0].deadline), (Some(2520), Some(1080)));
    assert!(told.notes().is_empty() && untold.notes()[0].contains("date_only"));
    assert_eq!(told.to_json().parse(), Ok(told));
    assert!(crate::plan(&with(SAW, &changed(task, "1200", "60"))).notes().is_empty());
}

#[test]
fn every_key_of_a_task_has_a_column() {
    let table = "Task\tOrder\tOn\tPause\tBlocking\tCost\tSkip cost\tMax duration\tAfter\tMax wait\n\
                 a\tX\tSaw: 1,5 h, Oven (45)\tyes\tx\t$5\t7\t2 h\t\t\n\
                 b\t\tSaw; Oven: 1:30\t\t\t\t\t\ta; aSS-10; a + 1 h\t0";
    let mode = |name, duration| ModeSpec::new().on(name).duration(duration);
    let a =
        TaskSpec::new("a").mode(mode("Saw", 90)).mode(mode("Oven", 45)).pause(true).blocking(true);
    let a = a.cost(5).skip_cost(7).max_duration(120);
    let b = (TaskSpec::new("b").mode(ModeSpec::new().on("Saw")).mode(mode("Oven", 90)))
        .lag(LagSpec::new("a").points(Point::Start, Point::Start).min(-10))
        .lag(LagSpec::new("a").min(60))
        .lag(LagSpec::new("a").max(0));
    let plan = import(OVEN, table).unwrap().plan().clone();
    assert_eq!(
        (plan.tasks, plan.orders),
        (vec![a.clone().order("X"), b], vec![OrderSpec::new("X")])
    );
    // A caller that takes only the tasks gets none that names an unknown order.
    assert_eq!(
        Orders::read(table.as_bytes(), &crate::plan(OVEN), &SheetOptions::new()).unwrap().tasks[0],
        a
    );
}

#[test]
fn operations_form_an_order_and_the_layout_says_so() {
    let table = "Week 9\nOrder,Operation,Hours,Release,Due,Weight,Customer\n7,20,1,,2027-03-02 6:00,,\n7,10,2,60,,3,\n8,10,1,,,,";
    let import = import(SAW, table).unwrap();
    let plan = import.plan();
    assert_eq!(
        plan.orders,
        [OrderSpec::new("7").release(60).due(1440).weight(3), OrderSpec::new("8")]
    );
    assert_eq!(plan.tasks[0], TaskSpec::new("7/20").duration(60).order("7").after("7/10"));
    let expected = r#"2 orders in 3 rows below row 2, with dates from 2027-03-01 07:00 to 2027-03-02 06:00
  "Order": order, "Operation": operation, "Hours": duration in h, "Release": release
  "Due": due, "Weight": weight, "Customer": ignored"#;
    assert_eq!(import.layouts()[0].to_string(), expected);
}

#[test]
fn a_plan_without_dates_has_one_unit_of_time() {
    assert_read("{}", "name,Duration (h),Due (h)\na,2,8", "a 2 !8", &["taken to be in h"]);
    assert_refused(import("{}", "name,Duration (min),Due (h)\na,2,8"), "in different units");
}

#[test]
fn names_that_repeat_in_each_order_get_an_entry_that_works() {
    let table = "Order,Task\nA,cut\nA,drill\nB,cut";
    let mut import = Import::new(crate::plan(SAW));
    import.add_orders(table.as_bytes(), &SheetOptions::new()).unwrap();
    let entry = r#""columns": {"Task": "operation"}"#;
    assert!(import.check().is_err() && import.notes()[0].contains(entry));
    assert_read(&with(SAW, entry), table, "A/cut, A/drill <A/cut, B/cut", &["order of their rows"]);
}

#[test]
fn orders_of_one_operation_need_only_their_tasks() {
    let table = b"Order,Operation,Duration,Due,Weight\n7,10,5,60,2";
    let read = Orders::read(table, &crate::plan(SAW), &SheetOptions::new()).unwrap();
    let task = TaskSpec::new("7/10").duration(5).due(60).weight(2);
    assert_eq!((read.tasks, read.orders), (vec![task], vec![]));
}
