//! The rules of the workspace.

use std::process::Command;

use serde_json::Value;

/// The crates that stand on top of the library crates, and may depend on them.
const ON_TOP: [&str; 7] =
    ["cp-portfolio", "cp-plan", "cp-flatzinc", "cp-solve", "xtask", "cp-benches", "cp-formats"];

/// Each member's name, with the members that it needs outside its tests.
fn members() -> Vec<(String, Vec<String>)> {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--no-deps", "--format-version", "1"])
        .output()
        .unwrap();
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let name = |value: &Value| value["name"].as_str().unwrap().to_owned();
    let packages = metadata["packages"].as_array().unwrap().iter();
    packages
        .map(|package| {
            let dependencies = package["dependencies"].as_array().unwrap().iter();
            let inside = dependencies
                .filter(|dependency| dependency["path"].is_string() && dependency["kind"] != "dev");
            (name(package), inside.map(name).collect())
        })
        .collect()
}

#[test]
fn a_library_crate_depends_on_the_core_alone() {
    let members = members();
    assert!(members.len() > ON_TOP.len() + 10);
    for (name, dependencies) in members {
        match name.as_str() {
            "cp-core" | "cp-formats" => assert_eq!(dependencies, [""; 0], "{name}"),
            // No solver lies beneath the checker.
            "cp-schedule" => assert_eq!(dependencies, ["cp-formats"]),
            "cp-report" => assert_eq!(dependencies, ["cp-formats", "cp-schedule"]),
            _ if ON_TOP.contains(&name.as_str()) => {}
            _ => assert_eq!(dependencies, ["cp-core"], "{name}"),
        }
    }
}
