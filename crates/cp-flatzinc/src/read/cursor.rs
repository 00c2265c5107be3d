//! The tokens of one item.

use super::items::{NO_FLOATS, TOO_LONG};
use crate::Error;

pub(super) struct Cursor<'a> {
    text: &'a [u8],
    position: usize,
    /// The line at the position.
    pub(super) line: usize,
}

/// A number as it is written.
pub(super) enum Number {
    Int(i64),
    Float(f64),
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a [u8], line: usize) -> Self {
        Self { text: text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text), position: 0, line }
    }

    /// The first byte of the next token.
    #[inline]
    pub(super) fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.get(self.position)? {
                b'\n' => self.line += 1,
                b' ' | b'\t' | b'\r' => {}
                b'%' => {
                    self.take_while(|byte| byte != b'\n');
                    continue;
                }
                byte => return Some(byte),
            }
            self.position += 1;
        }
    }

    #[inline]
    fn take_while(&mut self, belongs: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = &self.text[self.position..];
        let length = rest.iter().position(|&byte| !belongs(byte)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    /// Takes `symbol` if it comes next.
    #[inline]
    pub(super) fn eat(&mut self, symbol: &str) -> bool {
        self.peek();
        let found = self.text[self.position..].starts_with(symbol.as_bytes());
        self.position += if found { symbol.len() } else { 0 };
        found
    }

    #[inline]
    pub(super) fn expect(&mut self, symbol: &str) -> Result<(), Error> {
        if self.eat(symbol) { Ok(()) } else { Err(self.unexpected(&format!("`{symbol}`"))) }
    }

    /// Takes the identifier that comes next, if one does.
    #[inline]
    pub(super) fn word(&mut self) -> Option<&'a [u8]> {
        let starts = self.peek().is_some_and(|byte| byte.is_ascii_alphabetic() || byte == b'_');
        starts.then(|| self.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_'))
    }

    pub(super) fn name(&mut self) -> Result<&'a [u8], Error> {
        self.word().ok_or_else(|| self.unexpected("a name"))
    }

    /// Takes the identifier `keyword` if it comes next.
    pub(super) fn keyword(&mut self, keyword: &str) -> bool {
        self.peek();
        let start = self.position;
        let found = self.word() == Some(keyword.as_bytes());
        self.position = if found { self.position } else { start };
        found
    }

    pub(super) fn number(&mut self) -> Result<Number, Error> {
        self.peek();
        let start = self.position;
        let sign: i64 = if self.eat("-") { -1 } else { 1 };
        if self.peek() == Some(b'i') && self.keyword("infinity") {
            return Ok(Number::Int(sign * i64::MAX));
        }
        let radix = if self.eat("0x") {
            16
        } else if self.eat("0o") {
            8
        } else {
            10
        };
        let digits = self.take_while(|byte| char::from(byte).is_digit(radix));
        if digits.is_empty() {
            return Err(self.unexpected("a value"));
        }
        if let [b'.', b'0'..=b'9', ..] | [b'e' | b'E', ..] = self.text[self.position..] {
            self.position += 1;
            self.take_while(|byte| byte.is_ascii_digit() || b"eE+-".contains(&byte));
            let float = text(&self.text[start..self.position]).parse();
            return float.map(Number::Float).map_err(|_| self.error("a number is malformed"));
        }
        let value = digits.iter().try_fold(0_i64, |value, &digit| {
            let digit = i64::from(char::from(digit).to_digit(radix)?);
            value.checked_mul(radix.into())?.checked_add(sign * digit)
        });
        value.map(Number::Int).ok_or_else(|| self.error(TOO_LONG))
    }

    pub(super) fn int(&mut self) -> Result<i64, Error> {
        match self.number()? {
            Number::Int(value) => Ok(value),
            Number::Float(_) => Err(self.no_floats()),
        }
    }

    /// Skips a string, or a parenthesis with all that is in it.
    pub(super) fn skip_group(&mut self) -> Result<(), Error> {
        let mut depth = 0_usize;
        loop {
            let Some(byte) = self.peek() else { return Err(self.unexpected("`)`")) };
            self.position += 1;
            match byte {
                b'(' => depth += 1,
                b')' => depth = depth.saturating_sub(1),
                b'"' => self.position += string_length(&self.text[self.position..]).unwrap_or(0),
                _ => {}
            }
            if depth == 0 {
                return Ok(());
            }
        }
    }

    pub(super) fn error(&self, cause: impl Into<String>) -> Error {
        Error::at(self.line, cause)
    }

    pub(super) fn no_floats(&self) -> Error {
        self.error(NO_FLOATS)
    }

    #[cold]
    pub(super) fn unexpected(&mut self, wanted: &str) -> Error {
        self.peek();
        let found = self.take_while(|byte| !byte.is_ascii_whitespace());
        self.error(match found.len() {
            0 => format!("expected {wanted}, but the file ends"),
            length => format!("expected {wanted}, found `{}`", text(&found[..length.min(24)])),
        })
    }
}

pub(super) fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// The length of the rest of a string, with its closing quote. A string stays on its line.
fn string_length(rest: &[u8]) -> Option<usize> {
    let mut position = 0;
    loop {
        match rest.get(position)? {
            b'"' => return Some(position + 1),
            b'\n' => return Some(position),
            b'\\' => position += 2,
            _ => position += 1,
        }
    }
}

/// Whether the end of `item` lies outside comments and strings. `scanned` is how far an earlier
/// call on the same item got.
pub(super) fn ends_in_code(item: &[u8], scanned: &mut usize) -> bool {
    if !item[*scanned..].contains(&b'%') && !item[*scanned..].contains(&b'"') {
        return true;
    }
    while let Some((&byte, rest)) = item[*scanned..].split_first() {
        let skipped = match byte {
            b'%' => rest.iter().position(|&byte| byte == b'\n'),
            b'"' => string_length(rest),
            _ => Some(0),
        };
        let Some(skipped) = skipped else { return false };
        *scanned += 1 + skipped;
    }
    true
}
