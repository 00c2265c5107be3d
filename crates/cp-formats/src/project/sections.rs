//! The sections of a PSPLIB file, which lines of asterisks separate.

use crate::Error;
use crate::format::starts_with_word;
use crate::lines::{Line, check_end, count, integer, skip_captions};

pub(super) struct Sections<'a> {
    lines: Vec<Line<'a>>,
    /// For each line, whether it was handed out as a row.
    is_read: Vec<bool>,
}

impl<'a> Sections<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        // Captions hold "#jobs", so only a whole line can be a comment here.
        let lines =
            (text.lines().zip(1..)).map(|(text, number)| Line { number, text: text.trim() });
        let lines: Vec<_> =
            lines.filter(|line| !line.text.is_empty() && !line.text.starts_with('#')).collect();
        Self { is_read: vec![false; lines.len()], lines }
    }

    /// The position of the first line that starts with `key`, which may be written without its spaces.
    fn find(&self, key: &str) -> Option<usize> {
        let joined = key.replace(' ', "");
        self.lines.iter().position(|line| {
            let text = line.text.trim_start_matches(['-', ' ', '\t']);
            starts_with_word(text, key) || starts_with_word(text, &joined)
        })
    }

    fn required(&self, key: &str) -> Result<usize, Error> {
        self.find(key).ok_or_else(|| {
            let last = self.lines.last().map_or(1, |line| line.number);
            Error::on_line(last, format!("the file ends with no line for {key:?}"))
        })
    }

    pub(super) fn heading(&self, key: &str) -> Option<Line<'a>> {
        self.find(key).map(|index| self.lines[index])
    }

    /// The number after the colon of the line that starts with `key`.
    pub(super) fn count(&self, key: &str, limit: usize) -> Result<usize, Error> {
        let line = self.lines[self.required(key)?];
        let word = line.text.split_once(':').and_then(|(_, rest)| rest.split_whitespace().next());
        integer(word.unwrap_or(""))
            .and_then(|value| count(value, key, limit))
            .map_err(|cause| line.error(cause))
    }

    /// The `expected` rows between the captions of the section `key` and its closing asterisks.
    pub(super) fn rows(&mut self, key: &str, expected: usize) -> Result<Vec<Line<'a>>, Error> {
        let heading = self.required(key)?;
        let length =
            self.lines[heading..].iter().take_while(|line| !line.text.starts_with('*')).count();
        let end = heading + length;
        let mut section = self.lines[heading + 1..end].iter().copied().peekable();
        skip_captions(&mut section)?;
        let rows: Vec<_> = section.collect();
        if rows.len() != expected {
            let last = rows.get(expected).or(rows.last()).unwrap_or(&self.lines[heading]);
            return Err(
                last.error(format!("{key} has {} rows, and should have {expected}", rows.len()))
            );
        }
        self.is_read[end - expected..end].fill(true);
        Ok(rows)
    }

    /// Checks that no row was passed over, and that nothing follows the last one.
    pub(super) fn finish(self) -> Result<(), Error> {
        let end = self.is_read.iter().rposition(|&is_read| is_read).map_or(0, |last| last + 1);
        let unread = self.lines[..end].iter().zip(&self.is_read).filter(|&(_, &is_read)| !is_read);
        let mut unread = unread.map(|(&line, _)| line).peekable();
        skip_captions(&mut unread)?;
        match unread.next() {
            Some(row) => Err(row.left_over()),
            None => check_end(self.lines[end..].iter().copied()),
        }
    }
}
