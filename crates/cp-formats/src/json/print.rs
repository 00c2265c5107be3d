//! Pieces of JSON, laid out for people to read and edit.

use itertools::Itertools;

/// A key and its value as JSON, or `None` where the default holds.
pub(super) type Entry<'a> = (&'a str, Option<String>);

pub(super) fn text(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

pub(super) fn texts(items: &[String]) -> String {
    list(items.iter().map(|item| text(item)))
}

pub(super) fn number(value: Option<i64>) -> Option<String> {
    value.map(|value| value.to_string())
}

/// A number or a truth value, unless it is the `default`.
pub(super) fn unless<T: PartialEq + ToString>(value: T, default: T) -> Option<String> {
    (value != default).then(|| value.to_string())
}

/// The word that stands for `value` among `names`.
pub(super) fn name_of<T: PartialEq>(names: &[(&str, T)], value: T) -> Option<String> {
    names.iter().find(|(_, named)| *named == value).map(|(name, _)| text(name))
}

pub(super) fn filled<T>(items: &[T], write: impl FnOnce(&[T]) -> String) -> Option<String> {
    (!items.is_empty()).then(|| write(items))
}

pub(super) fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().format(", "))
}

/// A list at the top level, with a line for each item.
pub(super) fn section<T>(items: &[T], write: impl Fn(&T) -> String) -> Option<String> {
    filled(items, |items| format!("[\n    {}\n  ]", items.iter().map(write).format(",\n    ")))
}

pub(super) fn members<'a>(entries: impl IntoIterator<Item = Entry<'a>>, separator: &str) -> String {
    entries
        .into_iter()
        .filter_map(|(key, value)| value.map(|value| text(key) + ": " + &value))
        .join(separator)
}

pub(super) fn object<'a>(entries: impl IntoIterator<Item = Entry<'a>>) -> String {
    format!("{{{}}}", members(entries, ", "))
}

pub(super) fn amounts(amounts: &[(String, i64)]) -> String {
    object(amounts.iter().map(|(name, amount)| (&**name, Some(amount.to_string()))))
}
