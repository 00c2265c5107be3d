//! Telling JSON FlatZinc from a plan file.

use std::fmt;

use serde::de::{Deserializer, IgnoredAny, MapAccess, Visitor};

use super::plan::KEYS;

/// Whether a key of FlatZinc's comes before any of a plan's. The text may be cut short after it.
pub(crate) fn is_flatzinc(text: &str) -> bool {
    let mut answer = false;
    // Leaving the object early is an error, and faults in it are for its reader to report.
    let _ = serde_json::Deserializer::from_str(text).deserialize_map(FirstKnownKey(&mut answer));
    answer
}

struct FirstKnownKey<'a>(&'a mut bool);

impl<'de> Visitor<'de> for FirstKnownKey<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<(), A::Error> {
        while let Some(key) = object.next_key::<String>()? {
            *self.0 = ["variables", "arrays", "solve"].contains(&&*key);
            if *self.0 || key != "$schema" && KEYS.contains(&&*key) {
                break;
            }
            object.next_value::<IgnoredAny>()?;
        }
        Ok(())
    }
}
