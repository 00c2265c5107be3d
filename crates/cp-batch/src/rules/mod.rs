//! The filtering rules as plain functions on windows, with no solver in sight.
//!
//! Each function makes one pass over the releases and one over the deadlines, and tells whether
//! it changed a window. Repeat until nothing changes to reach the rules' fixpoint.
//!
//! ```
//! use cp_batch::{BatchResource, rules};
//! use cp_core::SetupTimes;
//!
//! let oven = BatchResource::new(4, &[5, 3], &SetupTimes::new(&[[0, 2], [1, 0]])?)?;
//! let mut windows = rules::Windows::new(&oven);
//! windows.push(0, 3, 0..12)?;
//! windows.push(0, 3, 0..12)?;
//! let late = windows.push(1, 1, 0..30)?;
//! assert_eq!(rules::edge_finding(&mut windows), Ok(true));
//! assert_eq!(windows.get(late), Some(12..30));
//! # Ok::<(), cp_core::PostError>(())
//! ```

mod edge_finding;
mod joining;
mod not_before;
mod not_first;
mod overload;
pub(crate) mod pairs;
mod pass;
mod varying_edge_finding;
mod windows;

use cp_core::Conflict;

use crate::Rule;
pub(crate) use pass::{Cause, Deduction, Overloaded, Pass};
pub use windows::Windows;

/// Applies [`Rule::Pairs`].
///
/// # Errors
/// If the windows hold no schedule.
pub fn pairs(windows: &mut Windows) -> Result<bool, Conflict> {
    windows.apply(Rule::Pairs)
}

/// Applies [`Rule::Overload`], which changes no window.
///
/// # Errors
/// If the windows hold no schedule.
pub fn overload(windows: &mut Windows) -> Result<bool, Conflict> {
    windows.apply(Rule::Overload)
}

/// Applies [`Rule::EdgeFinding`].
///
/// # Errors
/// If the windows hold no schedule.
pub fn edge_finding(windows: &mut Windows) -> Result<bool, Conflict> {
    windows.apply(Rule::EdgeFinding)
}

/// Applies [`Rule::NotBeforeNotAfter`].
///
/// # Errors
/// If the windows hold no schedule.
pub fn not_before_not_after(windows: &mut Windows) -> Result<bool, Conflict> {
    windows.apply(Rule::NotBeforeNotAfter)
}

/// Applies [`Rule::NotFirstNotLast`].
///
/// # Errors
/// If the windows hold no schedule.
pub fn not_first_not_last(windows: &mut Windows) -> Result<bool, Conflict> {
    windows.apply(Rule::NotFirstNotLast)
}

/// Applies [`Rule::SequenceJoining`].
///
/// # Errors
/// If the windows hold no schedule.
pub fn sequence_joining(windows: &mut Windows) -> Result<bool, Conflict> {
    windows.apply(Rule::SequenceJoining)
}
