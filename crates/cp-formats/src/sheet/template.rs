//! A filled workbook to start a plan from.

use rust_xlsxwriter::{ExcelDateTime, Format, FormatAlign, Workbook, Worksheet, XlsxError};

use crate::Error;

/// A sheet: its name, the title and help of each column, and its rows with `|` between the cells.
type Example = (&'static str, &'static [(&'static str, &'static str)], &'static str);

#[rustfmt::skip]
const SHEETS: [Example; 6] = [
    ("Orders", &[
        ("Order", "The order's number or name."),
        ("Operation", "Operations run from the lowest number to the highest."),
        ("Resource", "Where it may run: A; B. With a time for each: A: 30; B: 45."),
        ("Duration", "In the plan's time unit, or like 1.5 h."),
        ("Family", "Decides the setups, and what may share an oven."),
        ("Size", "How much of an oven it fills."),
        ("Uses", "What else it needs meanwhile, like Crew: 1."),
        ("Release", "It cannot start earlier."),
        ("Due", "When the order should be finished. One row is enough."),
        ("Weight", "How much the order's lateness counts; 1 if empty."),
        ("After", "Other work that must end first, like 1001/20."),
        ("Pause", "yes if it may stop between shifts and go on."),
    ], "1001|10|Saw|45||||||||
        1001|20|Old mill: 120; New mill: 80||||Crew: 1|||||yes
        1001|30|Furnace|4 h|harden|400|||2027-03-01 16:00|2||
        1002|10|Saw|30||||2027-03-01 07:00||||
        1002|20|New mill|1.5 h|||Crew: 1|||||yes
        1002|30|Furnace|3 h|harden|450|||2027-03-01 18:00|||
        1003|10|Furnace|2 h|temper|600|||2027-03-01 12:00|||
        1003|20|Old mill; New mill|60|||Crew: 1||||1001/20|"),
    ("Resources", &[
        ("Name", "As the other sheets call it."),
        ("Kind", "machine: one task at a time. batch: loads, as in an oven. cumulative: shared, as a crew. consumable: used up."),
        ("Capacity", "The total size that it holds. Empty for a machine."),
        ("Initial family", "What it is set up for at the start."),
        ("Batch length", "longest: a load lasts as long as its longest task."),
    ], "Saw|machine
        Old mill|machine
        New mill|machine
        Furnace|batch|900|temper|longest
        Crew|cumulative|2"),
    ("Setups", &[
        ("From \\ to", "The family that ran before. Add a row and a column for each family."),
        ("harden", "The time to change to this family."),
        ("temper", "The time to change to this family. Empty means none."),
    ], "harden||60
        temper|30|"),
    ("Shifts", &[
        ("Resource", "One, several or all. Those that are not listed work round the clock."),
        ("Days", "Like Mon-Fri, or Sat, Sun."),
        ("From", "When the shift begins."),
        ("To", "When it ends, perhaps on the next day."),
    ], "Saw; Old mill; New mill|Mon-Fri|06:00|14:00
        New mill|Mon-Fri|14:00|22:00"),
    ("Downtime", &[
        ("Resource", "One or several. Empty means all."),
        ("From", "When it stops."),
        ("To", "When it works again. A date without a time includes that day."),
        ("Reason", "For your own use."),
    ], "Old mill|2027-03-01 11:00|2027-03-01 12:00|maintenance"),
    ("Plan", &[
        ("Setting", "Keep these names."),
        ("Value", "Change these."),
        ("Help", "What each one means."),
    ], "Start|2027-03-01 06:00|Nothing is scheduled earlier.
        Time unit|minutes|What a plain number counts: minutes, 15 minutes, hours or days.
        Objective|tardiness, then makespan|What to minimise. Also late, setup, cost, flow time, or a sum: 10 * tardiness + setup.
        Date only|end-of-day|What a due date without a time means: end-of-day or start-of-day.
        Date order||How to read a text like 03/04/2027: day-first or month-first."),
];

/// An `.xlsx` workbook that is a small plan, with a line of help over each column.
/// [`Import::from_workbook`](crate::Import::from_workbook) reads it.
///
/// # Errors
/// If the workbook cannot be put together.
pub fn template() -> Result<Vec<u8>, Error> {
    let mut workbook = Workbook::new();
    let written = SHEETS.iter().try_for_each(|example| fill(workbook.add_worksheet(), example));
    written.and_then(|()| workbook.save_to_buffer()).map_err(Error::new)
}

fn fill(sheet: &mut Worksheet, &(name, columns, rows): &Example) -> Result<(), XlsxError> {
    let help = Format::new()
        .set_italic()
        .set_font_color(0x59_59_59)
        .set_text_wrap()
        .set_align(FormatAlign::Top);
    let heading = Format::new().set_bold().set_background_color(0xdd_e6_f0);
    let date = Format::new().set_num_format("yyyy-mm-dd hh:mm").set_align(FormatAlign::Left);
    let number = Format::new().set_align(FormatAlign::Left);
    let rows: Vec<Vec<_>> = rows.lines().map(|row| row.trim().split('|').collect()).collect();
    sheet.set_name(name)?.set_freeze_panes(2, 0)?.set_row_height(0, 64)?;
    for (column, &(title, advice)) in (0u16..).zip(columns) {
        let cells = rows.iter().map(|row| row.get(usize::from(column)).copied().unwrap_or(""));
        let width = cells.clone().map(str::len).chain([advice.len() / 3, title.len(), 10]).max();
        sheet.set_column_width(column, width.unwrap_or(0) as f64 + 2.0)?;
        sheet.write_with_format(0, column, advice, &help)?;
        sheet.write_with_format(1, column, title, &heading)?;
        for (row, text) in (2..).zip(cells).filter(|cell| !cell.1.is_empty()) {
            match text.parse::<u32>() {
                Ok(value) => sheet.write_with_format(row, column, value, &number),
                _ if text.starts_with("2027-") => sheet.write_with_format(
                    row,
                    column,
                    &ExcelDateTime::parse_from_str(text)?,
                    &date,
                ),
                _ => sheet.write(row, column, text),
            }?;
        }
    }
    Ok(())
}
