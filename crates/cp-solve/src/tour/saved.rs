//! A saved tour: the JSON result, or TSPLIB's tour file.

use anyhow::{Result, ensure};
use cp_formats::{Format, Tsplib, decode_as};

use super::Body;
use crate::args::CheckArgs;
use crate::input::read_bytes;

/// The nodes, numbered as in the `problem`'s file.
pub(super) fn read(problem: &Tsplib, args: &CheckArgs) -> Result<Vec<i64>> {
    let text = decode_as(&read_bytes(&args.result, &args.read)?, args.read.encoding.as_deref())?;
    if text.trim_start().starts_with(['{', '[']) {
        return Ok(serde_json::from_str::<Body>(&text)?.tour);
    }
    ensure!(
        Format::detect(&text) == Ok(Format::Tsplib),
        "expected what --json prints, or a TSPLIB file with a TOUR_SECTION"
    );
    Ok(problem.read_tour(&text)?)
}
