//! The limits of one run: its clock, its threads and Ctrl-C.

use std::panic::resume_unwind;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Once, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;
use cp_core::Cancel;

use crate::args::SolveArgs;
use crate::{output, signals};

/// Reading and writing may go on for so long after the end, so that a small file gets its answer or
/// its error under any time limit.
const GRACE: Duration = Duration::from_millis(100);

pub(crate) struct Run<'a> {
    pub(crate) args: &'a SolveArgs,
    /// Raised by Ctrl-C.
    pub(crate) cancel: Cancel,
    started: Instant,
    /// When reading first found the run to be over.
    over_since: OnceLock<Instant>,
}

impl<'a> Run<'a> {
    pub(crate) fn start(args: &'a SolveArgs) -> Self {
        Self { args, cancel: Cancel::new(), started: Instant::now(), over_since: OnceLock::new() }
    }

    /// From now on, the first Ctrl-C or termination request stops the search, and the second the process.
    /// So does a first one that finds the output waiting for its reader.
    pub(crate) fn catch_interrupts(&self) {
        const INTERRUPTED: i32 = 130;
        static CAUGHT: Once = Once::new();
        let cancel = self.cancel.clone();
        let handler = move || {
            let is_second = cancel.is_cancelled();
            cancel.cancel();
            if is_second || output::stays_blocked_for(GRACE) {
                std::process::exit(INTERRUPTED);
            }
        };
        CAUGHT.call_once(|| signals::on_request(handler));
    }

    /// The result of `work`, or `None` if the run is over first. The work cannot be stopped, and may
    /// hang on a pipe, so it is left behind on a thread that ends with the process.
    pub(crate) fn in_time<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Result<T> + Send + 'static,
    ) -> Result<Option<T>> {
        const POLL: Duration = Duration::from_millis(10);
        let (sender, receiver) = mpsc::channel();
        let worker = thread::Builder::new().spawn(move || drop(sender.send(work())))?;
        loop {
            match receiver.recv_timeout(POLL) {
                Ok(outcome) => return outcome.map(Some),
                Err(RecvTimeoutError::Disconnected) => {
                    resume_unwind(worker.join().expect_err("only a panic keeps it from sending"))
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
            if self.is_over() && self.over_since.get_or_init(Instant::now).elapsed() >= GRACE {
                return Ok(None);
            }
        }
    }

    /// Whether the time is up, or Ctrl-C was pressed.
    pub(crate) fn is_over(&self) -> bool {
        self.cancel.is_cancelled() || self.time_left() == Some(Duration::ZERO)
    }

    pub(crate) fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// What is left of the time limit, which includes reading the input.
    pub(crate) fn time_left(&self) -> Option<Duration> {
        self.args.time_limit.map(|limit| limit.saturating_sub(self.elapsed()))
    }

    /// The threads asked for, or else the machine's cores.
    pub(crate) fn threads(&self) -> usize {
        self.args
            .threads
            .or_else(|| std::thread::available_parallelism().ok())
            .map_or(1, usize::from)
    }
}
