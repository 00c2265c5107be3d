//! Workbooks as plans, and what the command says about the tables that it reads.

use serde_json::json;

use crate::{Folder, run, verdict};

const SHOP: &str = r#"{"start": "2027-03-01 06:00", "time_unit": "minutes", "resources": [
    {"name": "Saw", "kind": "machine"}, {"name": "Crew", "kind": "cumulative", "capacity": 2}]}"#;

#[test]
fn the_template_solves_and_is_never_overwritten() {
    let folder = Folder::new();
    let path = folder.0.path().join("plant.xlsx");
    let plant = path.to_str().unwrap();
    assert_eq!(run(&["template", plant], "").code, Some(0));
    let result = run(&[plant, "--json", "-t", "60s"], "");
    assert_eq!(verdict(&result.json()), json!(["optimal", 0, 0]));
    assert_eq!(result.json()["terms"], json!({"tardiness": 0, "makespan": 420}));
    assert_eq!(run(&["check", plant, &folder.save("out.json", &result.out)], "").code, Some(0));
    let converted = run(&["convert", plant], "").out;
    assert_eq!(run(&["-", "--json", "-t", "60s"], converted).json()["terms"]["makespan"], 420);

    let own = folder.save("own.xlsx", "mine");
    run(&["template", &own], "").assert_refused("exists already");
    assert_eq!(std::fs::read(own).unwrap(), b"mine");
    run(&["template", &plant.replace(".xlsx", ".csv")], "").assert_refused("must end in .xlsx");
}

#[test]
fn the_layout_is_told_with_verbose_and_after_a_note() {
    let folder = Folder::new();
    let plan = folder.save("shop.json", SHOP);
    let told = |table: &str, flag| run(&[&plan, "--tasks", "-", "-t", "60s", flag], table).err;
    let table = "Job,Hours,Machine,Due\nA,1.5,Saw,2027-03-01 14:00\n";
    let layout = "read standard input: 1 order in 1 row below row 1, with dates from 2027-03-01 14:00 to \
                  2027-03-01 14:00\n  \"Job\": name, \"Hours\": duration in h, \"Machine\": on, \"Due\": due\n";
    assert_eq!(told(table, "--json"), "");
    assert!(told(table, "-v").starts_with(layout));
    let noted = told(&format!("{table}Total,1.5,,\n"), "--json");
    assert!(noted.starts_with("note: standard input: row 3: skipped") && noted.ends_with(layout));
}

#[test]
fn faults_of_reading_and_of_validation_come_together() {
    let folder = Folder::new();
    let table = "name,duration,on,uses\na,soon,Saw,\nb,,Saw,\nc,5,Saw,Crew: 3\nd,5,Sav,\n";
    let refused = run(&[&folder.save("shop.json", SHOP), "--tasks", "-"], table);
    refused.assert_refused("4 errors:");
    let places = refused.err.lines().skip(1).map(|line| line.split(':').next().unwrap().trim());
    let expected = [(2, "duration"), (3, "duration"), (4, "uses"), (5, "on")]
        .map(|(row, title)| format!("row {row}, column {title:?}"));
    assert_eq!(places.collect::<Vec<_>>(), expected);
}
