//! Points and commas in the numbers of a column.

use itertools::Itertools;

use super::grid::Origin;
use super::number::{decimal_mark, is_ambiguous};
use super::table::Table;
use super::title::Content;
use crate::error::quoted;

impl Table {
    /// Rewrites numbers such as `1,500` in a column whose other numbers show what the mark is.
    pub(super) fn settle_marks(&mut self) {
        let numeric = |content| matches!(content, Content::Length | Content::Amount);
        for found in self.found.clone().iter().filter(|found| numeric(found.content)) {
            let typed = self.cells(&found.key).filter(|cell| cell.origin == Origin::Typed);
            let clues = typed.filter_map(|cell| Some((decimal_mark(cell.text)?, cell.text)));
            let Ok((mark, clue)) = clues.unique_by(|clue| clue.0).exactly_one() else { continue };
            let note = format!(
                "in the column {}, \"{mark}\" starts the decimals, as in {}",
                quoted(self.title_at(found.position)),
                quoted(clue)
            );
            let cells = self.body.iter_mut().flat_map(|record| &mut record.cells);
            let mut is_needed = false;
            for cell in cells.filter(|cell| cell.position == found.position) {
                if cell.origin == Origin::Typed && is_ambiguous(&cell.text) {
                    let digits = cell.text.chars().filter(|&c| c == mark || !".,".contains(c));
                    cell.text = digits.map(|c| if c == mark { '.' } else { c }).collect();
                    (cell.origin, is_needed) = (Origin::Number, true);
                }
            }
            self.notes.extend(is_needed.then_some(note));
        }
    }
}
