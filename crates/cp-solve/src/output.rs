//! Standard output, standard error, and other streams.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::{Context, Result};

static IS_WRITING: AtomicBool = AtomicBool::new(false);

/// Writes to standard output and flushes.
pub(crate) fn print(text: impl Display) -> Result<()> {
    send(|| Ok(io::stdout().lock()), text.to_string().as_bytes()).context("standard output")
}

/// Writes a line to standard error, if that is possible.
pub(crate) fn note(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Opens a stream and writes to it, either of which may wait for a reader. One that has gone away is
/// no error.
pub(crate) fn send<W: Write>(open: impl FnOnce() -> io::Result<W>, bytes: &[u8]) -> io::Result<()> {
    IS_WRITING.store(true, Ordering::Relaxed);
    let outcome =
        open().and_then(|mut stream| stream.write_all(bytes).and_then(|()| stream.flush()));
    IS_WRITING.store(false, Ordering::Relaxed);
    outcome.or_else(
        |error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) },
    )
}

/// Whether a stream is being written to now, and still is after `patience`.
pub(crate) fn stays_blocked_for(patience: Duration) -> bool {
    IS_WRITING.load(Ordering::Relaxed) && {
        std::thread::sleep(patience);
        IS_WRITING.load(Ordering::Relaxed)
    }
}
