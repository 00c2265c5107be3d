#![doc = include_str!("../README.md")]

mod colours;
mod csv;
mod facts;
mod gantt;
mod labels;
mod layout;
mod page;
#[cfg(feature = "png")]
mod png;
mod report;
mod table;
#[cfg(feature = "xlsx")]
mod workbook;

pub use self::csv::csv;
pub use gantt::gantt;
pub use report::{Error, Proof, Report};
pub use table::{table, terms_line};
