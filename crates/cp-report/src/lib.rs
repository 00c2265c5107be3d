#![doc = include_str!("../README.md")]

mod csv;
mod facts;
mod gantt;
mod layout;
mod table;

pub use self::csv::csv;
pub use gantt::gantt;
pub use table::table;
