//! The readers of FlatZinc as text and as JSON.

mod cursor;
mod document;
mod items;
mod json;
mod text;
mod values;

use std::io::BufRead;

use crate::{Error, Program};
use cursor::Cursor;
use items::Reader;

impl Program {
    /// Reads FlatZinc: as JSON if it begins with `{`, and else as text.
    ///
    /// # Errors
    /// On a syntax or type error, an unknown constraint, a float or a set variable.
    pub fn read(mut input: impl BufRead) -> Result<Self, Error> {
        let (mut reader, mut head) = (Reader::new(), Vec::new());
        text::next_item(&mut input, &mut head)?;
        if Cursor::new(&head, 1).peek() == Some(b'{') {
            input.read_to_end(&mut head)?;
            reader.json(&head)?;
        } else {
            reader.text(head, input)?;
        }
        reader.program.half_reify();
        Ok(reader.program)
    }
}
