//! Tests of the public interface.

mod check;
mod problem;
mod refusals;
mod replan;
mod rules;
mod terms;

use cp_formats::{Listing, SheetOptions};
use cp_schedule::{Problem, check_listing};

/// The problem of a plan file with these keys.
fn read(keys: &str) -> Result<Problem, String> {
    Problem::new(&format!("{{{keys}}}").parse().unwrap()).map_err(|error| error.to_string())
}

/// A saved schedule from rows of `name,start,resource,mode,end,skipped`, with spaces between them.
fn listing(rows: &str) -> Listing {
    let table = format!("name,start,resource,mode,end,skipped\n{}", rows.replace(' ', "\n"));
    Listing::read(table.as_bytes(), None, &SheetOptions::new()).unwrap()
}

/// The violations in those rows, one on a line.
fn violations(problem: &Problem, rows: &str) -> String {
    let found = check_listing(problem, &listing(rows)).err().unwrap_or_default();
    found.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n")
}
