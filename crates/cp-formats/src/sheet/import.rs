//! A plan that is put together from spreadsheets.

use super::layout::Layout;
use super::log::{Log, summary, verdict};
use super::{SheetOptions, grid, orders, plant};
use crate::{Error, Plan};

/// A plan that comes from spreadsheets, wholly or in part, and remembers the row of each thing in it.
///
/// Reading goes on past a faulty cell, so that all faults can be told at once. [`check`](Self::check)
/// gives them, and `Problem::from_import` in `cp-schedule` gives them together with those that
/// validation finds. Until one of the two has passed, the plan may lack rows or hold stand-in values.
///
/// ```
/// use cp_formats::{Import, Plan, ResourceSpec, SheetOptions};
///
/// let mut import = Import::new(Plan::new().resource(ResourceSpec::machine("saw")));
/// let options = SheetOptions::new().column("Dauer", Some("duration"));
/// import.add_orders(b"Order;Operation;Dauer\n1001;10;5\n1001;20;3", &options)?;
/// import.check()?;
/// assert_eq!(import.layouts()[0].orders, Some(1));
/// assert_eq!(import.plan().tasks[1].after, ["1001/10"]);
/// # Ok::<(), cp_formats::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Import {
    pub(super) plan: Plan,
    pub(super) log: Log,
    /// Whether naming a family creates it, as in a workbook with no sheet of families.
    pub(super) makes_families: bool,
}

impl Import {
    /// Starts from `plan`.
    pub fn new(plan: Plan) -> Self {
        Self { plan, log: Log::default(), makes_families: false }
    }

    /// Reads a workbook that is a whole plan, with sheets for its resources, setups, shifts and orders.
    /// This needs the feature `xlsx`.
    ///
    /// # Errors
    /// If the workbook is damaged, or has no sheet of resources.
    pub fn from_workbook(bytes: &[u8], options: &SheetOptions) -> Result<Self, Error> {
        plant::read(grid::workbook(bytes)?, options)
    }

    /// Adds the orders in a CSV file or a workbook.
    ///
    /// # Errors
    /// If the file is damaged or empty, or it is not clear which sheet is meant.
    pub fn add_orders(&mut self, bytes: &[u8], options: &SheetOptions) -> Result<(), Error> {
        let vocabulary = orders::vocabulary(&self.plan, options)?;
        let sheets = grid::sheets(bytes, &vocabulary, options)?;
        orders::import(self, sheets, options)
    }

    /// The plan so far.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// What the user should know although it is no error.
    pub fn notes(&self) -> &[String] {
        &self.log.notes
    }

    /// How each table was understood, in the order of reading. A table with unknown titles is among them.
    pub fn layouts(&self) -> &[Layout] {
        &self.log.layouts
    }

    /// Whether all cells could be read, and name things that there are.
    ///
    /// # Errors
    /// The faults, each with its sheet, row and column, cut to a screenful.
    pub fn check(&self) -> Result<(), Error> {
        verdict(self.log.faults.clone())
    }

    /// Those faults and the ones that validation has found, which are at least one: the sort and name of a thing, and a message.
    #[doc(hidden)]
    pub fn error_with<'a>(
        &self,
        found: impl IntoIterator<Item = (&'a str, &'a str, String)>,
    ) -> Error {
        let locate = |(sort, name, message): (&str, &str, String)| {
            let sort = ["task", "order", "resource", "family"].into_iter().find(|&s| s == sort);
            let Some(place) = sort.and_then(|sort| self.log.places.get(&(sort, name.into())))
            else {
                return Some(Error::new(message));
            };
            let layout = self.log.layouts.get(place.layout).filter(|_| !place.is_told)?;
            let column = column_meant(&message).and_then(|key| {
                layout.columns.iter().find(|column| column.meaning.as_deref() == Some(key))
            });
            let title = column.map(|column| &*column.title);
            Some(Error::in_sheet(layout.sheet.as_deref(), place.row, title, message))
        };
        summary(
            self.log.faults.iter().cloned().chain(found.into_iter().filter_map(locate)).collect(),
        )
    }
}

/// The key of the first column that a message speaks of, outside the names that it quotes.
fn column_meant(message: &str) -> Option<&'static str> {
    const WORDS: [(&str, &str); 6] = [
        ("precedences", "after"),
        ("lag", "after"),
        ("use", "uses"),
        ("whose", "uses"),
        ("resources", "on"),
        ("consumable", "on"),
    ];
    let unquoted = message.split('"').step_by(2).skip(1);
    let mut words = unquoted.flat_map(|text| text.split(|c: char| !c.is_alphabetic() && c != '_'));
    words.find_map(|word| {
        let other = WORDS.iter().find(|other| other.0 == word).map(|other| other.1);
        let mut keys = orders::Orders::meanings().chain(["capacity"]);
        other.or_else(|| keys.find(|&key| key == word && key != "name" && key != "on"))
    })
}
