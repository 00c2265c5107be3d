//! OpenDocument workbooks. The workbook library gives neither their merged cells nor their hidden
//! rows, and fills in the whole rectangle of a sheet, so their one part with cells is read here.

use std::collections::HashSet;

use super::cells::{Budget, Cells, UNSAVED, sheet};
use super::value::{clock_text, iso_text, number_text};
use super::xml::{Node, Tag, walk};
use crate::Error;
use crate::sheet::grid::{Origin, Sheet};
use crate::sheet::unit;

/// The cell that is being read.
#[derive(Default)]
struct Open {
    /// Its value, if that is no text.
    value: Option<(String, Origin)>,
    paragraphs: Vec<String>,
    is_error: bool,
    has_formula: bool,
    is_struck: bool,
    repeats: usize,
}

#[derive(Default)]
struct Reader {
    sheets: Vec<Sheet>,
    budget: Budget,
    /// The style that is being defined, and those that strike out text or hide a sheet.
    style: String,
    striking: HashSet<String>,
    hiding: HashSet<String>,
    /// The name of the sheet, and whether it is visible.
    about: (String, bool),
    cells: Cells,
    row: usize,
    column: usize,
    row_repeats: usize,
    is_row_hidden: bool,
    cell: Open,
    in_paragraph: bool,
    /// How deep the walk is inside a comment or a drawing.
    aside: usize,
}

pub(super) fn sheets(content: &str) -> Result<Vec<Sheet>, Error> {
    let mut reader = Reader::default();
    walk(content, |node| reader.visit(node))?;
    Ok(reader.sheets)
}

impl Reader {
    fn visit(&mut self, node: Node) -> Result<(), Error> {
        match node {
            Node::Open(..) if self.aside > 0 => self.aside += 1,
            Node::Close(_) if self.aside > 0 => self.aside -= 1,
            Node::Open("annotation" | "frame" | "custom-shape" | "shapes" | "dde-links", _) => {
                self.aside = 1
            }
            Node::Open(name, tag) => self.open(name, tag)?,
            Node::Text(text) if self.aside == 0 => self.write(text),
            Node::Close("p") => self.in_paragraph = false,
            Node::Close("table-cell") => self.close_cell()?,
            Node::Close("covered-table-cell") => self.column += self.cell.repeats,
            Node::Close("table-row") => self.row += self.row_repeats,
            Node::Close("table") => {
                let cells = Ok(std::mem::take(&mut self.cells));
                self.sheets.push(sheet(&self.about.0, self.about.1, cells, &mut self.budget));
            }
            _ => {}
        }
        Ok(())
    }

    fn open(&mut self, name: &str, tag: Tag) -> Result<(), Error> {
        let has_style =
            |styles: &HashSet<String>| tag.get("style-name").is_some_and(|s| styles.contains(&s));
        match name {
            "style" => self.style = tag.get("name").unwrap_or_default(),
            "text-properties"
                if tag.get("text-line-through-style").is_some_and(|s| s != "none") =>
            {
                self.striking.insert(self.style.clone());
            }
            "table-properties" if tag.is("display", &["false"]) => {
                self.hiding.insert(self.style.clone());
            }
            "table" => {
                self.about = (tag.get("name").unwrap_or_default(), !has_style(&self.hiding));
                self.row = 0;
            }
            "table-row" => {
                (self.column, self.row_repeats) =
                    (0, tag.count("number-rows-repeated").unwrap_or(1));
                self.is_row_hidden = tag.is("visibility", &["collapse", "filter"]);
            }
            "table-cell" | "covered-table-cell" => {
                self.cell = Open {
                    value: value(tag),
                    paragraphs: Vec::new(),
                    is_error: tag.is("value-type", &["error"]),
                    has_formula: tag.get("formula").is_some(),
                    is_struck: has_style(&self.striking),
                    repeats: tag.count("number-columns-repeated").unwrap_or(1),
                };
                let [rows, columns] = ["number-rows-spanned", "number-columns-spanned"]
                    .map(|name| tag.count(name).unwrap_or(1).saturating_sub(1));
                if rows + columns > 0 {
                    let last = (self.row + rows, self.column + columns);
                    self.cells.merged.push(((self.row, self.column), last));
                }
            }
            "p" => {
                self.cell.paragraphs.push(String::new());
                self.in_paragraph = true;
            }
            "span" => self.cell.is_struck |= has_style(&self.striking),
            "s" => {
                let spaces = tag.count("c").unwrap_or(1);
                self.budget.spend(spaces)?;
                self.write(&" ".repeat(spaces));
            }
            "tab" => self.write("\t"),
            "line-break" => self.write("\n"),
            _ => {}
        }
        Ok(())
    }

    fn write(&mut self, text: &str) {
        if let Some(paragraph) = self.cell.paragraphs.last_mut().filter(|_| self.in_paragraph) {
            paragraph.push_str(text);
        }
    }

    fn close_cell(&mut self) -> Result<(), Error> {
        let (cell, shown) = (&self.cell, self.cell.paragraphs.join("\n"));
        let value = match &cell.value {
            _ if cell.is_error => (&*shown, Origin::Error),
            Some((text, origin)) => (&**text, *origin),
            None if cell.has_formula && cell.paragraphs.is_empty() => UNSAVED,
            None => (&*shown, Origin::Typed),
        };
        let columns = self.column..self.column + cell.repeats;
        self.column = columns.end;
        if value.0.trim().is_empty() || columns.is_empty() {
            return Ok(());
        }
        self.budget.copy(self.row_repeats.saturating_mul(cell.repeats).saturating_sub(1))?;
        for row in self.row..self.row + self.row_repeats {
            for column in columns.clone() {
                self.cells.put((row, column), value, &mut self.budget)?;
                if cell.is_struck {
                    self.cells.strike((row, column));
                }
            }
            if self.is_row_hidden {
                self.cells.hide(row);
            }
        }
        Ok(())
    }
}

fn value(tag: Tag) -> Option<(String, Origin)> {
    let number = || Some((number_text(tag.get("value")?.parse().ok()?), Origin::Number));
    let time = || Some(clock_text(unit::seconds(&tag.get("time-value")?)?.ok()?));
    let text = || {
        (tag.get("date-value").map(|date| iso_text(&date)).or_else(time))
            .or_else(|| tag.get("boolean-value").or(tag.get("string-value")))
    };
    number().or_else(|| Some((text()?, Origin::Typed)))
}
