//! The names of the months.

use itertools::Itertools;

/// English first, and then the names in other languages that start like the English one.
const NAMES: [&str; 12] = [
    "january januar januari janvier janeiro január",
    "february februar februari febrero febbraio február februarie",
    "march mars marzo março marts marzec marca marec martie",
    "april aprile aprilie apríl",
    "may mayo",
    "june juni junio junho junij",
    "july juli julio julho julij",
    "august augustus augusti augusztus",
    "september septembre septiembre septembrie",
    "october octobre octubre octombrie",
    "november novembre noviembre novembro",
    "december decembre decembrie",
];

/// The number of the month that `word` names or abbreviates. A word that only starts like a month can
/// be another: `marraskuu` is November.
pub(super) fn number(word: &str) -> Option<u32> {
    let word = word.to_lowercase();
    let is_meant =
        |names: &&str| word.len() >= 3 && names.split(' ').any(|name| name.starts_with(&word));
    NAMES.iter().positions(is_meant).exactly_one().ok().map(|index| index as u32 + 1)
}
