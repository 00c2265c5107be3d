//! FlatZinc output that ends in time, whatever the solver is busy with.
//!
//! Reading, posting a huge constraint or freeing a model cannot be stopped halfway. So solutions
//! pass through a relay as they are found, and a guard ends the process if the solver is late.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{process, thread};

use crate::output::note;
use crate::run::Run;

const POLL: Duration = Duration::from_millis(10);
/// How long the solver has to end by itself, with its statistics; and then a reader, after Ctrl-C.
const GRACE: Duration = Duration::from_millis(50);
const INTERRUPTED: i32 = 130;

const UNKNOWN: &[u8] = b"=====UNKNOWN=====\n";
const END_OF_SOLUTION: &[u8] = b"----------\n";

pub(super) struct Relay {
    /// Whether to print each solution, or only the last.
    prints_all: bool,
    /// What must still be printed if the run ends now.
    owed: Mutex<Vec<u8>>,
    is_late: AtomicBool,
}

/// The solver's end of the relay. It flushes after each solution, and after its verdict.
pub(super) struct Inlet<'a> {
    relay: &'a Relay,
    text: Vec<u8>,
}

fn send(text: &[u8]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(text).and_then(|()| out.flush())
}

fn end_with(owed: &[u8]) -> ! {
    match send(owed) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            note(format_args!("error: standard output: {error}"));
            process::exit(crate::BAD_INPUT.into())
        }
        _ => process::exit(0),
    }
}

impl Relay {
    /// Runs `work`, unless the run is over first: then the process ends with what was found.
    pub(super) fn guard<T>(
        run: &Run<'_>,
        prints_all: bool,
        work: impl FnOnce(Inlet<'_>) -> T,
    ) -> T {
        let relay = &Self { prints_all, owed: Mutex::new(UNKNOWN.into()), is_late: false.into() };
        thread::scope(|scope| {
            let (_working, done) = mpsc::channel();
            // If the system refuses a thread, the solver's own checks of the limits remain.
            let _ = thread::Builder::new().spawn_scoped(scope, move || {
                if relay.outlasts(run, &done) {
                    let _ = thread::Builder::new().spawn_scoped(scope, || wait_for_reader(run));
                    end_with(&relay.owed());
                }
            });
            work(Inlet { relay, text: Vec::new() })
        })
    }

    /// Waits until the work is done, or else until the run and its grace are over.
    fn outlasts(&self, run: &Run<'_>, done: &Receiver<()>) -> bool {
        let goes_on = |time| done.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
        while !run.is_over() && goes_on(POLL) {}
        let is_late = goes_on(GRACE);
        self.is_late.store(is_late, Ordering::Relaxed);
        is_late
    }

    fn owed(&self) -> MutexGuard<'_, Vec<u8>> {
        self.owed.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A slow reader gets its last solution whole, unless Ctrl-C is pressed.
fn wait_for_reader(run: &Run<'_>) -> ! {
    while !run.cancel.is_cancelled() {
        thread::sleep(POLL);
    }
    thread::sleep(GRACE);
    process::exit(INTERRUPTED)
}

impl Write for Inlet<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.text.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        let (is_solution, mut owed) = (self.text.ends_with(END_OF_SOLUTION), self.relay.owed());
        if is_solution && !self.relay.prints_all {
            std::mem::swap(&mut *owed, &mut self.text);
        } else {
            let held = std::mem::take(&mut *owed);
            if held.ends_with(END_OF_SOLUTION) {
                send(&held)?;
            }
            send(&self.text)?;
        }
        self.text.clear();
        // The guard might wait long for its turn between two solutions.
        if self.relay.is_late.load(Ordering::Relaxed) { end_with(&owed) } else { Ok(()) }
    }
}
