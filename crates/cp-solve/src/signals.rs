//! Ctrl-C and other requests to stop.

/// Calls `handler` on a thread of its own for each request. If the system refuses that, a request ends
/// the process as it would any other.
#[cfg(unix)]
pub(crate) fn on_request(handler: impl Fn() + Send + 'static) {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    // Under `nohup` a hang-up must stay ignored, so it is caught only where it is known not to be.
    let hang_up = (is_ignored(SIGHUP) == Some(false)).then_some(SIGHUP);
    let caught = [SIGINT, SIGTERM].into_iter().chain(hang_up);
    if let Ok(mut signals) = signal_hook::iterator::Signals::new(caught) {
        std::thread::spawn(move || signals.forever().for_each(|_| handler()));
    }
}

#[cfg(not(unix))]
pub(crate) fn on_request(handler: impl Fn() + Send + 'static) {
    let _ = ctrlc::set_handler(handler);
}

/// Only Linux tells this without unsafe code.
#[cfg(unix)]
fn is_ignored(signal: i32) -> Option<bool> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    Some(u128::from_str_radix(mask.trim(), 16).ok()? >> (signal - 1) & 1 == 1)
}
