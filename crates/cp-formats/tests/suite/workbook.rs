//! Damaged workbooks.

use std::io::{Cursor, Write};

use cp_formats::{Error, Orders, Plan, SheetOptions};
use rstest::rstest;

use crate::{assert_refused, changed};

/// The parts of a workbook, each under a line with `== ` and its name.
const PARTS: &str = include_str!("samples/workbook.parts");

fn packed(parts: &str) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts.split("== ").filter_map(|part| part.split_once('\n')) {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn read(bytes: &[u8]) -> Result<Orders, Error> {
    let plan = Plan::new().calendar(cp_formats::Calendar::new("2027-03-01", "hours")?);
    Orders::read(bytes, &plan, &SheetOptions::new())
}

#[test]
fn a_harmless_miscount_is_let_through() {
    let orders = read(&packed(PARTS)).unwrap();
    assert_eq!((&*orders.tasks[0].name, orders.tasks[0].due), ("gears", Some(36)));
    assert_eq!(read(&packed(&changed(PARTS, "uniqueCount=\"3", "uniqueCount=\"300"))), Ok(orders));
}

#[rstest]
#[case("uniqueCount=\"3\"", "uniqueCount=\"4000000000\"", "claims 4000000000 texts")]
#[case("uniqueCount=\"3\"", "uniqueCount = '018446744073709551615'", "claims 18446744073709551615")]
#[case("<v>2</v>", "<v>7</v>", "not a readable .xlsx workbook")]
#[case("</sheetData>", "", "not a readable .xlsx workbook")]
fn a_false_number_or_a_missing_tag_is_refused(
    #[case] from: &str,
    #[case] to: &str,
    #[case] cause: &str,
) {
    assert_refused(read(&packed(&changed(PARTS, from, to))), cause);
}

#[test]
fn no_number_and_no_cut_gives_a_panic() {
    let digits = PARTS.match_indices(|c: char| c.is_ascii_digit());
    let long =
        digits.map(|(at, _)| packed(&format!("{}99999999999{}", &PARTS[..at], &PARTS[at..])));
    let whole = packed(PARTS);
    let cut = (4..whole.len()).step_by(7).map(|length| whole[..length].to_vec());
    assert!(long.chain(cut).filter(|bytes| read(bytes).is_err()).count() > 100);
}

#[test]
fn a_newer_error_in_a_cell_is_located() {
    let parts = changed(PARTS, "B2\"><f>2+3</f><v>5", "B2\" t=\"e\"><f>2+3</f><v>#SPILL!");
    assert_refused(read(&packed(&parts)), r#"sheet "Orders", row 2, column "duration""#);
}

#[test]
fn a_cell_that_is_repeated_without_end_is_refused() {
    let content = r#"== content.xml
<table name="a"><table-row number-rows-repeated="999999"><table-cell number-columns-repeated="9999" value="1"/></table-row></table>"#;
    assert_refused(read(&packed(content)), "more than the limit");
}

#[test]
fn no_damaged_byte_of_an_old_workbook_gives_a_panic() {
    let whole = crate::sheets::sample("marks.xls");
    let damaged = (8..whole.len()).filter(|&at| at < 2200 || whole[at] != 0).step_by(3).map(|at| {
        let mut bytes = whole.clone();
        bytes[at] ^= 0xf0;
        bytes
    });
    let is_unreadable = |error: Error| error.to_string().contains("not a readable");
    assert!(damaged.filter(|bytes| read(bytes).is_err_and(is_unreadable)).count() > 20);
}
