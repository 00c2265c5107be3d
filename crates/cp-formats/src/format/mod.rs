//! The file formats, and how to tell them apart.

mod detect;
mod shape;

use std::fmt;
use std::str::FromStr;

use itertools::Itertools;

use crate::{Error, Plan, batch, did_you_mean, json, project, shop};

/// A kind of problem file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// This project's JSON plan file.
    Plan,
    /// A job shop in the OR-Library layout: a row of machine and duration pairs for each job.
    JobShop,
    /// A job shop in Taillard's layout: a table of durations, then a table of machines.
    Taillard,
    /// A job shop with setup times in Brucker and Thiele's layout.
    BruckerThiele,
    /// A project of PSPLIB or MMLIB, single-mode (`.sm`) or multi-mode (`.mm`).
    Psplib,
    /// A project in Patterson's layout (`.rcp`).
    Patterson,
    /// A TSPLIB file, which [`Tsplib`](crate::Tsplib) reads.
    Tsplib,
    /// A FlatZinc model, as text or as JSON, which this crate only recognises.
    FlatZinc,
    /// An instance of the Oven Scheduling Problem, as MiniZinc data (`.dzn`).
    Oven,
    /// One oven and jobs with due times, in the layout of Daste, Guéret and Lahlou.
    Daste,
    /// A flexible job shop (`.fjs`): each operation has a choice of machines.
    Flexible,
    /// A project with time lags, in the layout of ProGen/max (`.sch`).
    ProgenMax,
    /// An open shop: a row of durations for each job, and perhaps a table of machines.
    OpenShop,
    /// A flow shop: a row of durations for each machine, or rows like those of [`Format::JobShop`].
    FlowShop,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Plan,
        Self::JobShop,
        Self::Taillard,
        Self::BruckerThiele,
        Self::Psplib,
        Self::Patterson,
        Self::Tsplib,
        Self::FlatZinc,
        Self::Oven,
        Self::Daste,
        Self::Flexible,
        Self::ProgenMax,
        Self::OpenShop,
        Self::FlowShop,
    ];

    /// Its name, which [`str::parse`] accepts.
    pub fn name(self) -> &'static str {
        match self {
            Self::Plan => "plan",
            Self::JobShop => "jobshop",
            Self::Taillard => "taillard",
            Self::BruckerThiele => "brucker-thiele",
            Self::Psplib => "psplib",
            Self::Patterson => "patterson",
            Self::Tsplib => "tsplib",
            Self::FlatZinc => "flatzinc",
            Self::Oven => "oven",
            Self::Daste => "daste",
            Self::Flexible => "flexible",
            Self::ProgenMax => "progen-max",
            Self::OpenShop => "openshop",
            Self::FlowShop => "flowshop",
        }
    }

    /// Recognises the format from the first lines. A damaged file is still recognised where possible,
    /// so that its reader can say what is wrong.
    ///
    /// # Errors
    /// If the text is empty, looks like none of the formats, or could be several, as a bare matrix could.
    pub fn detect(text: &str) -> Result<Self, Error> {
        detect::detect(text)
    }

    /// Reads a scheduling file. The files of the OR-Library and of Taillard can hold several
    /// instances; all others hold one.
    ///
    /// # Errors
    /// If the text is not a file of this format, or the format is not one of scheduling.
    pub fn read_plans(self, text: &str) -> Result<Vec<Plan>, Error> {
        detect::check_captions(self, text)?;
        let plan = match self {
            Self::JobShop => return shop::read_or_library(text),
            Self::Taillard => return shop::read_taillard(text),
            Self::OpenShop => return shop::read_open_shop(text),
            Self::FlowShop => return shop::read_flow_shop(text),
            Self::Flexible => shop::read_flexible(text),
            Self::Oven => batch::read_oven(text),
            Self::Daste => batch::read_daste(text),
            Self::ProgenMax => project::read_progen_max(text),
            Self::Plan => json::read_plan(text),
            Self::BruckerThiele => shop::read_brucker_thiele(text),
            Self::Psplib => project::read_psplib(text),
            Self::Patterson => project::read_patterson(text),
            Self::Tsplib | Self::FlatZinc => {
                Err(Error::new(format!("a {self} file is not a scheduling problem")))
            }
        };
        Ok(vec![plan?])
    }
}

/// Reads a scheduling file of any format that holds one instance.
impl FromStr for Plan {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let plans = Format::detect(text)?.read_plans(text)?;
        plans
            .into_iter()
            .exactly_one()
            .map_err(|plans| Error::new(format!("the file holds {} instances", plans.count())))
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL
            .iter()
            .copied()
            .find(|format| format.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| {
                let hint = did_you_mean(name, Self::ALL.iter().map(|format| format.name()));
                Error::new(format!("the formats are {}{hint}", Self::ALL.iter().join(", ")))
            })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

pub(crate) fn starts_with_word(text: &str, word: &str) -> bool {
    text.split_at_checked(word.len()).is_some_and(|(head, rest)| {
        head.eq_ignore_ascii_case(word)
            && !rest.starts_with(|next: char| next.is_alphanumeric() || next == '_')
    })
}
