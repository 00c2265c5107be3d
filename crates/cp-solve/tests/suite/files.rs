//! Saved files, `check` and pipes.

use std::fs;
use std::io::Write;

use tempfile::TempDir;

use crate::schedules::SHOP;
use crate::{command, run};

pub(crate) fn folder_with<const N: usize>(names: [&str; N]) -> (TempDir, [String; N]) {
    let folder = TempDir::new().unwrap();
    let paths = names.map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    (folder, paths)
}

#[test]
fn saved_schedules_pass_the_check_and_edited_ones_fail_it() {
    let (folder, [shop, csv, svg]) = folder_with(["shop", "out.csv", "out.svg"]);
    fs::write(&shop, SHOP).unwrap();
    fs::write(&csv, "old").unwrap();
    let mut result = run(&[&shop, "--json", "--csv", &csv, "--gantt", &svg], "").json();
    assert!(fs::read_to_string(&svg).unwrap().ends_with("</svg>\n"));
    assert_eq!(folder.path().read_dir().unwrap().count(), 3);
    for checked in
        [run(&["check", &shop, &csv], ""), run(&["check", &shop, "-"], result.to_string())]
    {
        assert_eq!((checked.code, &*checked.out), (Some(0), "valid: makespan 6\n"));
    }

    result["tasks"][1]["start"] = 2.into();
    let checked = run(&["check", &shop, "-"], result.to_string());
    assert_eq!(checked.code, Some(1));
    for violation in ["so it ends at 4, not at 6", r#"before "j1-1" ends"#, r#"overlaps "j2-1""#] {
        assert!(checked.out.contains(violation), "{checked:?}");
    }
    run(&["check", &shop, "-"], "{").assert_refused("line 1");
}

#[test]
fn output_paths_are_checked_first_and_inputs_are_safe() {
    let (folder, [shop, nowhere, out]) = folder_with(["shop", "no/out.csv", "out"]);
    fs::write(&shop, SHOP).unwrap();
    run(&[&shop, "-v", "--csv", &nowhere], "").assert_refused("cannot write");
    run(&[&shop, "--gantt", folder.path().to_str().unwrap()], "").assert_refused("it is a folder");
    run(&[&shop, "--csv", &shop], "").assert_refused("already reads or writes");
    run(&[&shop, "--csv", &out, "--gantt", &out], "").assert_refused("already reads or writes");
    assert_eq!(fs::read_to_string(&shop).unwrap(), SHOP);
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn a_huge_file_is_refused_unread() {
    let (_folder, [huge]) = folder_with(["huge"]);
    fs::File::create(&huge)
        .unwrap()
        .set_len(cp_formats::limits::MAX_FILE_BYTES as u64 + 1)
        .unwrap();
    run(&[&huge], "").assert_refused("limit of 256 MiB");
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut child = command(&["-", "-v"]).spawn().unwrap();
    drop((child.stdout.take(), child.stderr.take()));
    child.stdin.take().unwrap().write_all(SHOP.as_bytes()).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn a_dash_gets_standard_output_to_itself() {
    let (_folder, [shop, csv]) = folder_with(["shop", "out.csv"]);
    fs::write(&shop, SHOP).unwrap();
    let piped = run(&[&shop, "--csv", "-"], "");
    assert!(piped.out.starts_with("name,") && piped.out.lines().count() == 5, "{piped:?}");
    assert!(piped.err.starts_with("optimal: makespan 6"), "{piped:?}");
    fs::write(&csv, piped.out).unwrap();
    let drawn = run(&["check", &shop, &csv, "--gantt", "-"], "");
    assert!(drawn.out.ends_with("</svg>\n") && drawn.err == "valid: makespan 6\n", "{drawn:?}");
    run(&[&shop, "--csv", "-", "--json"], "").assert_refused("both ask for standard output");
    run(&[&shop, "--csv", "-", "--gantt", "-"], "").assert_refused("only one of");
}

#[test]
fn a_wrong_format_is_refused_with_the_right_one() {
    let open_shop = include_str!("../../../cp-formats/tests/suite/samples/open.txt");
    run(&["-", "--format", "taillard"], open_shop)
        .assert_refused("(read as taillard, but it looks like openshop)");
    assert_eq!(run(&["-", "--json"], open_shop).json()["objective"], 6);
}

#[test]
fn a_tsplib_tour_file_is_checked() {
    let (_folder, [problem]) = folder_with(["t.tsp"]);
    let points = "TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4";
    fs::write(&problem, points).unwrap();
    let check =
        |nodes| run(&["check", &problem, "-"], format!("TYPE: TOUR\r\nTOUR_SECTION\r\n{nodes} -1"));
    assert_eq!(check("1 3 2").out, "valid: length 12\n");
    let short = check("1 3");
    assert!(short.code == Some(1) && short.out.contains("node 2 is not visited"), "{short:?}");
    run(&["check", &problem, "-"], "1 2 3").assert_refused("a TSPLIB file with a TOUR_SECTION");
}
