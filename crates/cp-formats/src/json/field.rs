//! Typed access to a JSON tree. Errors give the path, such as `tasks[3] ("mugs").size`.

use std::fmt::{self, Display};

use itertools::Itertools;

use super::Value;
use crate::error::quoted;
use crate::lines::whole;
use crate::moment::Moment;
use crate::{Calendar, Error, did_you_mean};

/// A value and the way to it.
#[derive(Clone, Copy)]
pub(crate) struct Field<'a> {
    value: &'a Value,
    way: Option<(&'a Field<'a>, Step<'a>)>,
}

#[derive(Clone, Copy)]
enum Step<'a> {
    Key(&'a str),
    Index(usize),
}

impl Display for Field<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.way {
            None => f.write_str("the top level"),
            Some((Field { way: None, .. }, Step::Key(key))) => f.write_str(key),
            Some((parent, Step::Key(key))) => write!(f, "{parent}.{}", key.escape_debug()),
            Some((parent, Step::Index(index))) => match self.get("name").map(|name| name.value) {
                Some(Value::Text(name)) => write!(f, "{parent}[{index}] ({})", quoted(name)),
                _ => write!(f, "{parent}[{index}]"),
            },
        }
    }
}

impl<'a> Field<'a> {
    pub(crate) fn root(value: &'a Value) -> Self {
        Self { value, way: None }
    }

    pub(crate) fn value(&self) -> &'a Value {
        self.value
    }

    pub(crate) fn error(&self, cause: impl Display) -> Error {
        Error::at(self, cause)
    }

    pub(crate) fn expected(&self, what: &str) -> Error {
        let found = match self.value {
            Value::Null => "null".into(),
            Value::Bool(value) => value.to_string(),
            Value::Integer(value) => value.to_string(),
            Value::Float(value) => value.to_string(),
            Value::Text(text) => format!("the text {}", quoted(text)),
            Value::List(_) => "a list".into(),
            Value::Object(_) => "an object".into(),
        };
        self.error(format!("expected {what}, found {found}"))
    }

    /// The keys and values of an object in which no key is repeated.
    pub(crate) fn entries(&self) -> Result<impl Iterator<Item = (&str, Field<'_>)>, Error> {
        let Value::Object(entries) = self.value else { return Err(self.expected("an object")) };
        if let Some(key) = entries.iter().map(|(key, _)| key).duplicates().next() {
            return Err(self.error(format!("the key {} is given twice", quoted(key))));
        }
        Ok(entries
            .iter()
            .map(|(key, value)| (&**key, Field { value, way: Some((self, Step::Key(key))) })))
    }

    /// Checks that this is an object with no keys but the `known` ones.
    pub(crate) fn allow(&self, known: &[&str]) -> Result<(), Error> {
        match self.entries()?.find(|(key, _)| !known.contains(key)) {
            Some((key, _)) => {
                Err(self.error(format!("unknown key {}{}", quoted(key), hint(key, known))))
            }
            None => Ok(()),
        }
    }

    /// The value of `key`, unless it is missing or null.
    pub(crate) fn get(&self, key: &str) -> Option<Field<'_>> {
        let Value::Object(entries) = self.value else { return None };
        let (key, value) =
            entries.iter().find(|(other, value)| other == key && !matches!(value, Value::Null))?;
        Some(Field { value, way: Some((self, Step::Key(key))) })
    }

    pub(crate) fn required(&self, key: &str) -> Result<Field<'_>, Error> {
        self.get(key).ok_or_else(|| self.error(format!("the key {key:?} is missing")))
    }

    pub(crate) fn optional<T>(
        &self,
        key: &str,
        read: impl FnOnce(&Field) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        self.get(key).map(|field| read(&field)).transpose()
    }

    pub(crate) fn list<T>(
        &self,
        limit: usize,
        read: impl Fn(&Field) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let Value::List(items) = self.value else { return Err(self.expected("a list")) };
        if items.len() > limit {
            return Err(
                self.error(format!("there are {} entries, and the limit is {limit}", items.len()))
            );
        }
        (items.iter().enumerate())
            .map(|(index, value)| read(&Field { value, way: Some((self, Step::Index(index))) }))
            .collect()
    }

    pub(crate) fn text(&self) -> Result<String, Error> {
        match self.value {
            Value::Text(text) => Ok(text.clone()),
            _ => Err(self.expected("text in quotes")),
        }
    }

    pub(crate) fn flag(&self) -> Result<bool, Error> {
        match *self.value {
            Value::Bool(value) => Ok(value),
            _ => Err(self.expected("true or false")),
        }
    }

    /// A list, or one entry alone.
    pub(crate) fn one_or_more<T>(
        &self,
        read: impl Fn(&Field) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        match self.value {
            Value::List(_) => self.list(usize::MAX, read),
            _ => Ok(vec![read(self)?]),
        }
    }

    /// The list under `key`, which is empty if the key is missing.
    pub(crate) fn section<T>(
        &self,
        key: &str,
        limit: usize,
        read: impl Fn(&Field) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        Ok(self.optional(key, |field| field.list(limit, read))?.unwrap_or_default())
    }

    /// The entries of a list that must be laid out as `shape`.
    pub(crate) fn tuple<const N: usize>(&self, shape: &str) -> Result<[Field<'_>; N], Error> {
        match self.value {
            Value::List(items) if items.len() == N => Ok(std::array::from_fn(|index| Field {
                value: &items[index],
                way: Some((self, Step::Index(index))),
            })),
            _ => Err(self.error(format!("expected {shape}"))),
        }
    }

    /// An object of names and whole numbers.
    pub(crate) fn amounts(&self) -> Result<Vec<(String, i64)>, Error> {
        self.entries()?.map(|(name, amount)| Ok((name.into(), amount.integer()?))).collect()
    }

    /// The one of `options` that this text names.
    pub(crate) fn choice<T: Copy>(&self, options: &[(&str, T)]) -> Result<T, Error> {
        let word = self.text()?;
        let found = options.iter().find(|(name, _)| *name == word).map(|&(_, option)| option);
        found.ok_or_else(|| {
            let names = options.iter().map(|&(name, _)| name).collect_vec();
            self.error(format!("unknown value {}{}", quoted(&word), hint(&word, &names)))
        })
    }

    pub(crate) fn integer(&self) -> Result<i64, Error> {
        match *self.value {
            Value::Integer(value) => Ok(value),
            Value::Float(value) => {
                whole(value).map_err(|cause| self.error(format!("{value:?} {cause}")))
            }
            _ => Err(self.expected("a whole number")),
        }
    }

    /// A whole number of time units, or a date.
    pub(crate) fn time(&self, moment: Moment, calendar: Option<&Calendar>) -> Result<i64, Error> {
        match self.value {
            Value::Text(text) if text.parse::<f64>().is_err() => {
                moment.of_date(text, calendar).map_err(|cause| self.error(cause))
            }
            _ => self.integer(),
        }
    }
}

fn hint(word: &str, known: &[&str]) -> String {
    let nearest = did_you_mean(word, known.iter().copied());
    if nearest.is_empty() { format!("; the choices are {}", known.join(", ")) } else { nearest }
}
