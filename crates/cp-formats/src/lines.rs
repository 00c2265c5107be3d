//! Lines and numbers of the benchmark formats, with line numbers for messages.

use std::fmt::Display;
use std::iter::Peekable;
use std::str::SplitWhitespace;

use itertools::Itertools;

use crate::Error;
use crate::error::quoted;

/// A line that is neither blank nor a comment, trimmed.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    pub(crate) number: usize,
    pub(crate) text: &'a str,
}

/// The lines of `text` that hold something. A `#` starts a comment.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    (text.lines().zip(1..))
        .map(|(text, number)| Line { number, text: text.split('#').next().unwrap_or(text).trim() })
        .filter(|line| !line.text.is_empty())
}

/// The lines from the first one that starts with a number.
pub(crate) fn after_captions(text: &str) -> Result<impl Iterator<Item = Line<'_>> + Clone, Error> {
    let mut lines = lines(text).peekable();
    skip_captions(&mut lines).map(|()| lines)
}

/// Passes over titles and rules, but not over data with a label, such as `release 10 20`.
pub(crate) fn skip_captions<'a>(
    lines: &mut Peekable<impl Iterator<Item = Line<'a>>>,
) -> Result<(), Error> {
    let labelled =
        lines.peeking_take_while(|line| !line.is_data()).find(|line| line.is_labelled_data());
    labelled.map_or(Ok(()), |line| Err(line.left_over()))
}

/// Checks that `rest` holds nothing but remarks, rules and marks like `EOF`.
pub(crate) fn check_end<'a>(mut rest: impl Iterator<Item = Line<'a>>) -> Result<(), Error> {
    let marks = ["", "eof", "end", "end of data", "end of file"];
    let extra =
        rest.find(|line| !line.is_remark() && !marks.iter().any(|mark| line.is_caption(mark)));
    extra.map_or(Ok(()), |line| Err(line.left_over()))
}

impl Line<'_> {
    pub(crate) fn error(self, cause: impl Display) -> Error {
        Error::on_line(self.number, cause)
    }

    /// Whether it starts with a number, as opposed to being a title or a rule.
    pub(crate) fn is_data(self) -> bool {
        self.text.split_whitespace().next().is_some_and(is_number)
    }

    /// Whether it is a comment in the style of MiniZinc or of C.
    pub(crate) fn is_remark(self) -> bool {
        self.text.starts_with('%') || self.text.starts_with("//")
    }

    /// Whether it is these words, in any case and between any punctuation.
    pub(crate) fn is_caption(self, words: &str) -> bool {
        self.text.trim_matches(|c: char| !c.is_alphanumeric()).eq_ignore_ascii_case(words)
    }

    /// Whether it is a word or two, and then several numbers.
    fn is_labelled_data(self) -> bool {
        let mut words = self.text.split([' ', '\t', ':', '=', ',']).filter(|word| !word.is_empty());
        let label =
            words.take_while_ref(|word| word.chars().all(|c| c.is_alphabetic() || c == '_'));
        (1..=2).contains(&label.count()) && words.clone().nth(1).is_some() && words.all(is_number)
    }

    pub(crate) fn left_over(self) -> Error {
        self.error(format!(
            "{} is left over: this format has no place for it; if it is a remark, put # in front",
            quoted(self.text)
        ))
    }

    pub(crate) fn width(self) -> usize {
        self.text.split_whitespace().count()
    }

    /// All its words as numbers that are not negative.
    pub(crate) fn numbers(self) -> Result<Vec<i64>, Error> {
        self.text
            .split_whitespace()
            .map(|word| natural(word).map_err(|cause| self.error(cause)))
            .collect()
    }

    /// Exactly `count` numbers, which are `what`.
    pub(crate) fn exactly(self, count: usize, what: impl Display) -> Result<Vec<i64>, Error> {
        let numbers = self.numbers()?;
        if numbers.len() != count {
            return Err(
                self.error(format!("expected {count} numbers ({what}), found {}", numbers.len()))
            );
        }
        Ok(numbers)
    }
}

pub(crate) fn is_number(word: &str) -> bool {
    !word.starts_with(char::is_alphabetic) && word.parse::<f64>().is_ok()
}

/// A whole number, which a spreadsheet or NumPy may have written as `12.0` or `1.2e+01`.
pub(crate) fn integer(word: &str) -> Result<i64, String> {
    word.parse().or_else(|_| match word.parse::<f64>() {
        Ok(value) if value.is_finite() => {
            whole(value).map_err(|cause| format!("{} {cause}", quoted(word)))
        }
        _ => Err(format!("expected a number, found {}", quoted(word))),
    })
}

/// The error is the end of a sentence about the value.
pub(crate) fn whole(value: f64) -> Result<i64, &'static str> {
    const EXACT_BELOW: f64 = (1u64 << 53) as f64;
    if value.abs() >= EXACT_BELOW {
        Err("is too large")
    } else if value.fract() != 0.0 {
        Err("is not a whole number")
    } else {
        Ok(value as i64)
    }
}

pub(crate) fn natural(word: &str) -> Result<i64, String> {
    match integer(word)? {
        ..0 => Err(format!("{word} is negative")),
        value => Ok(value),
    }
}

/// A count from a header, if it is within `limit`.
pub(crate) fn count(value: i64, what: &str, limit: usize) -> Result<usize, String> {
    usize::try_from(value)
        .ok()
        .filter(|&count| count <= limit)
        .ok_or_else(|| format!("{value} {what} are claimed, and the limit is {limit}"))
}

/// The position of the thing with the 1-based `number`, among `count`.
pub(crate) fn position(number: i64, what: &str, count: usize) -> Result<usize, String> {
    (usize::try_from(number).ok())
        .filter(|number| (1..=count).contains(number))
        .map(|number| number - 1)
        .ok_or_else(|| format!("there is no {what} {number}: they are numbered from 1 to {count}"))
}

/// A stream of numbers in which line ends mean nothing.
pub(crate) struct Numbers<'a, L> {
    lines: L,
    words: SplitWhitespace<'a>,
    line: usize,
}

impl<'a, L: Iterator<Item = Line<'a>> + Clone> Numbers<'a, L> {
    pub(crate) fn new(lines: L) -> Self {
        Self { lines, words: "".split_whitespace(), line: 1 }
    }

    /// An error on the line of the last number read.
    pub(crate) fn error(&self, cause: impl Display) -> Error {
        Error::on_line(self.line, cause)
    }

    fn word(&mut self) -> Option<&'a str> {
        self.words.next().or_else(|| {
            let line = self.lines.next()?;
            (self.line, self.words) = (line.number, line.text.split_whitespace());
            self.words.next()
        })
    }

    pub(crate) fn is_at_end(&self) -> bool {
        self.words.clone().next().is_none() && check_end(self.lines.clone()).is_ok()
    }

    pub(crate) fn next(&mut self, what: impl Display) -> Result<i64, Error> {
        let word = self.word().ok_or_else(|| self.error(format!("the file ends before {what}")))?;
        natural(word).map_err(|cause| self.error(format!("{what}: {cause}")))
    }

    pub(crate) fn count(&mut self, what: &str, limit: usize) -> Result<usize, Error> {
        count(self.next(format_args!("the number of {what}"))?, what, limit)
            .map_err(|cause| self.error(cause))
    }

    pub(crate) fn position(&mut self, what: &str, count: usize) -> Result<usize, Error> {
        position(self.next(format_args!("the next {what} number"))?, what, count)
            .map_err(|cause| self.error(cause))
    }

    /// Passes over the next word if it is on the same line and is `unwanted`.
    pub(crate) fn skip_in_line(&mut self, unwanted: impl Fn(&str) -> bool) {
        if self.words.clone().next().is_some_and(unwanted) {
            self.words.next();
        }
    }

    /// Checks that the line ends after `what`.
    pub(crate) fn end_line(&mut self, what: impl Display) -> Result<(), Error> {
        match self.words.next() {
            Some(word) => Err(self.error(format!("{} is left over after {what}", quoted(word)))),
            None => Ok(()),
        }
    }

    pub(crate) fn finish(mut self) -> Result<(), Error> {
        self.end_line("all that the header announces")?;
        check_end(self.lines)
    }
}
