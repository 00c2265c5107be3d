//! The shape of JSON FlatZinc. Its items stay text until their turn, and know their lines.

use std::fmt;

use serde::de::{DeserializeOwned, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::Error;

#[derive(Deserialize)]
#[serde(expecting = "FlatZinc")]
pub(super) struct Document<'a> {
    #[serde(borrow, deserialize_with = "in_order")]
    pub(super) variables: Vec<(String, &'a RawValue)>,
    #[serde(borrow, default, deserialize_with = "in_order")]
    pub(super) arrays: Vec<(String, &'a RawValue)>,
    #[serde(borrow)]
    pub(super) constraints: Vec<&'a RawValue>,
    #[serde(borrow, default)]
    pub(super) output: Vec<&'a RawValue>,
    #[serde(borrow)]
    pub(super) solve: &'a RawValue,
}

#[derive(Clone, Copy, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub(super) enum Type {
    Bool,
    Int,
    Float,
    #[serde(rename = "set of int")]
    Set,
}

#[derive(Deserialize)]
#[serde(expecting = "a variable")]
pub(super) struct Variable {
    #[serde(rename = "type")]
    pub(super) kind: Type,
    pub(super) domain: Option<Value>,
    pub(super) rhs: Option<Value>,
}

#[derive(Deserialize)]
#[serde(expecting = "an array")]
pub(super) struct Array {
    #[serde(rename = "a")]
    pub(super) entries: Vec<Value>,
}

#[derive(Deserialize)]
#[serde(expecting = "a constraint")]
pub(super) struct Constraint {
    pub(super) id: String,
    pub(super) args: Vec<Value>,
    #[serde(default)]
    pub(super) ann: Vec<Value>,
}

#[derive(Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub(super) enum Method {
    Satisfy,
    Minimize,
    Maximize,
}

#[derive(Deserialize)]
#[serde(expecting = "a solve item")]
pub(super) struct Solve {
    pub(super) method: Method,
    #[serde(default)]
    pub(super) objective: Value,
    #[serde(default)]
    pub(super) ann: Vec<Value>,
}

/// The members of an object as they are written, repeated names included.
fn in_order<'a, D: Deserializer<'a>>(object: D) -> Result<Vec<(String, &'a RawValue)>, D::Error> {
    struct Members;
    impl<'a> Visitor<'a> for Members {
        type Value = Vec<(String, &'a RawValue)>;

        fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
            out.write_str("an object")
        }

        fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Self::Value, M::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }
    object.deserialize_map(Members)
}

/// An error in a piece of JSON that begins on `line`.
fn located(error: &serde_json::Error, line: usize) -> Error {
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |parts| parts.0);
    Error::at(line + error.line().saturating_sub(1), cause)
}

/// The whole text, with a position in it whose line is known.
pub(super) struct Source<'a> {
    text: &'a [u8],
    position: usize,
    /// The line of the latest item.
    pub(super) line: usize,
}

impl<'a> Source<'a> {
    pub(super) fn open(text: &'a [u8]) -> Result<(Self, Document<'a>), Error> {
        let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text);
        let document = serde_json::from_slice(text).map_err(|error| located(&error, 1))?;
        Ok((Self { text, position: 0, line: 1 }, document))
    }

    /// Parses an item of this text's document.
    pub(super) fn item<T: DeserializeOwned>(&mut self, item: &'a RawValue) -> Result<T, Error> {
        let position = item.get().as_ptr().addr() - self.text.as_ptr().addr();
        if position < self.position {
            (self.position, self.line) = (0, 1);
        }
        self.line +=
            self.text[self.position..position].iter().filter(|&&byte| byte == b'\n').count();
        self.position = position;
        serde_json::from_str(item.get()).map_err(|error| located(&error, self.line))
    }
}
