//! The zip archive of a workbook, checked before anything in it is trusted.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use crate::Error;
use crate::limits::{MAX_FILE_BYTES, MAX_TASKS};
use crate::text::check_size;

pub(super) fn damaged(cause: impl Display) -> Error {
    Error::new(format!("this is not a readable .xlsx workbook: {cause}"))
}

/// Unpacks every part, since the sizes that an archive states can be false.
pub(super) fn check_sizes(bytes: &[u8]) -> Result<(), Error> {
    check_size(bytes.len() as u64)?;
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut total = 0;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        check_size(part.size().saturating_add(total))?;
        let has_strings =
            part.name().map_err(damaged)?.to_lowercase().ends_with("sharedstrings.xml");
        let (mut part, mut strings) = (part.take(MAX_FILE_BYTES as u64 + 1 - total), Vec::new());
        let unpacked = if has_strings {
            io::copy(&mut part, &mut strings)
        } else {
            io::copy(&mut part, &mut io::sink())
        };
        total += unpacked.map_err(damaged)?;
        check_size(total)?;
        check_string_count(&String::from_utf8_lossy(&strings))?;
    }
    Ok(())
}

/// The workbook library sets memory aside for as many strings as their table claims, and a failure to do
/// so ends the process. Some programs miscount, so a claim that does no harm is let through.
fn check_string_count(xml: &str) -> Result<(), Error> {
    let most = (xml.len() / "<si/>".len()).max(MAX_TASKS);
    for rest in xml.split("uniqueCount").skip(1) {
        let value = rest.trim_start_matches(|c: char| c.is_whitespace() || "=\"'+".contains(c));
        let digits = value.split(|c: char| !c.is_ascii_digit()).next().unwrap_or("");
        if let Ok(claimed) = digits.parse::<u64>()
            && claimed > most as u64
        {
            return Err(damaged(format!("it claims {claimed} texts, far more than it holds")));
        }
    }
    Ok(())
}
