//! Saving through symbolic links, to redirected streams and to pipes.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::Command;

use rstest::rstest;

use crate::files::folder_with;
use crate::run;
use crate::schedules::SHOP;

/// Runs a shell script in which `$0` is the command, and gives its exit status.
fn shell(folder: &Path, script: &str) -> Option<i32> {
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_cp-solve")]).current_dir(folder);
    shell.output().unwrap().status.code()
}

#[rstest]
#[case("$0 shop --csv /dev/stdout >> log", "optimal")]
#[case("$0 shop --csv /dev/fd/1 --gantt /dev/stdout >> log", "</svg>")]
#[case("$0 shop --csv log >> log", "optimal")]
#[case("$0 shop --csv /dev/stderr 2>> log", "")]
#[case("$0 shop --csv /dev/fd/3 3>> log", "")]
#[case("{ echo old; $0 shop --csv /dev/stdout; echo last; } > log", "s)\nlast")]
#[case("$0 shop --csv /dev/stdout | cat >> log", "optimal")]
#[case("mkfifo pipe; cat pipe >> log & $0 shop --csv pipe; wait; test -p pipe", "")]
fn an_open_stream_is_added_to(#[case] script: &str, #[case] also: &str) {
    let (folder, [shop, log]) = folder_with(["shop", "log"]);
    fs::write(&shop, SHOP).unwrap();
    fs::write(&log, "old\n").unwrap();
    assert_eq!(shell(folder.path(), script), Some(0));
    let log = fs::read_to_string(&log).unwrap();
    assert!(log.starts_with("old\n") && log.contains("\nj2-2,m0,") && log.contains(also), "{log}");
}

#[rstest]
#[case("$0 - --csv shop < shop")]
#[case("$0 shop --csv /dev/stdout >> shop")]
#[case("ln -s shop link; $0 shop --csv link")]
#[case("ln -s out link; $0 shop --csv link --gantt out")]
#[case("ln -s loop loop; $0 shop --csv loop")]
#[case("$0 shop --csv /dev/fd/99")]
fn no_name_leads_to_an_input_or_to_nowhere(#[case] script: &str) {
    let (folder, [shop]) = folder_with(["shop"]);
    fs::write(&shop, SHOP).unwrap();
    assert_eq!(shell(folder.path(), script), Some(2));
    assert_eq!(fs::read_to_string(&shop).unwrap(), SHOP);
}

#[test]
fn a_link_is_written_through_whether_or_not_its_file_exists() {
    let (_folder, [link, inner, file]) = folder_with(["link", "inner", "file"]);
    symlink("inner", &link).unwrap();
    symlink("file", &inner).unwrap();
    for (option, start) in [("--csv", "name,"), ("--gantt", "<svg")] {
        run(&["-", "--json", option, &link], SHOP).json();
        assert!(Path::new(&link).is_symlink() && Path::new(&inner).is_symlink());
        assert!(fs::read_to_string(&file).unwrap().contains(start));
    }
}
