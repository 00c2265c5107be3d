//! The largest inputs that are accepted. Anything larger is refused before memory is set aside for it.

/// Bytes in a file, and in the unpacked parts of a workbook.
pub const MAX_FILE_BYTES: usize = 256 << 20;
/// Tasks in a plan, and nodes in a TSPLIB file.
pub const MAX_TASKS: usize = 1_000_000;
/// Modes of all tasks of a benchmark file together.
pub const MAX_MODES: usize = 10_000_000;
/// Resources in a plan.
pub const MAX_RESOURCES: usize = 10_000;
/// Families in a plan.
pub const MAX_FAMILIES: usize = 2_000;
/// Any time, size, capacity or weight, and the length of a whole schedule.
pub const MAX_NUMBER: i64 = 1_000_000_000_000;
/// The weighted tardiness that a plan could reach.
pub const MAX_OBJECTIVE: i64 = 1_000_000_000_000_000;
/// Lists and objects inside each other in a JSON file.
pub const MAX_NESTING: usize = 32;
