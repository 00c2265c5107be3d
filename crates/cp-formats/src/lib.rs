#![doc = include_str!("../README.md")]

mod batch;
mod calendar;
mod error;
mod format;
mod json;
pub mod limits;
mod lines;
mod listing;
mod moment;
mod plan;
mod project;
mod sheet;
mod shop;
mod suggest;
mod text;
mod tsplib;

pub use calendar::Calendar;
pub use error::Error;
pub use format::Format;
pub use listing::{Listing, ListingEntry};
#[doc(hidden)]
pub use plan::Term;
pub use plan::{
    BatchLength, FamilySpec, Kind, LagSpec, ModeSpec, Objective, OrderSpec, Plan, Point,
    ResourceSpec, SetupSpec, TaskSpec,
};
#[cfg(feature = "template")]
pub use sheet::template;
pub use sheet::{Import, Layout, LayoutColumn, Orders, SheetOptions, is_workbook};
pub use suggest::did_you_mean;
pub use text::{decode, decode_as, needs_code_page};
pub use tsplib::{TourKind, Tsplib};

/// The version of the plan file and of the JSON result that this release reads and writes.
pub const FORMAT_VERSION: i64 = 1;

/// The characters that make a spreadsheet take a cell for a formula, and the apostrophe that prevents
/// it. The readers drop an apostrophe in front of any of them.
pub const FORMULA_STARTS: &[char] = &['=', '+', '-', '@', '\t', '\r', '\''];
