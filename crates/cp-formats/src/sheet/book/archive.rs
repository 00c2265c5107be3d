//! The zip archive of a workbook, checked before anything in it is trusted.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::damaged;
use crate::Error;
use crate::limits::{MAX_FILE_BYTES, MAX_TASKS};
use crate::text::check_size;

pub(super) struct Archive<'a> {
    parts: ZipArchive<Cursor<&'a [u8]>>,
    /// In lower case, each after a slash.
    names: Vec<String>,
}

impl<'a> Archive<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut parts = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let names = check_sizes(&mut parts)?;
        Ok(Self { parts, names })
    }

    /// The part with the shortest of the paths that end in `path`.
    pub(super) fn text(&mut self, path: &str) -> Result<Option<String>, Error> {
        let end = format!("/{}", path.trim_start_matches(['/', '.']).to_lowercase());
        let found = self.names.iter().enumerate().filter(|(_, name)| name.ends_with(&end));
        let Some((index, _)) = found.min_by_key(|(_, name)| name.len()) else { return Ok(None) };
        let mut bytes = Vec::new();
        self.parts.by_index(index).map_err(damaged)?.read_to_end(&mut bytes).map_err(damaged)?;
        Ok(Some(encoding_rs::UTF_8.decode(&bytes).0.into_owned()))
    }
}

/// Unpacks every part, since the sizes that an archive states can be false. Returns their names.
fn check_sizes(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Result<Vec<String>, Error> {
    let (mut total, mut names) = (0, Vec::new());
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        check_size(part.size().saturating_add(total))?;
        let name = format!("/{}", part.name().map_err(damaged)?.to_lowercase().replace('\\', "/"));
        let has_strings = name.ends_with("sharedstrings.xml");
        names.push(name);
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
    Ok(names)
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
