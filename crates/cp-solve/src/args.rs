//! The command line.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};
use cp_formats::Format;
use cp_plan::{Shard, Strategy};

/// Solves plans, job shops, projects, tours and FlatZinc models.
#[derive(Parser)]
#[command(
    version,
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    arg_required_else_help = true
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Option<Command>,
    /// The problem, in any known format; `-` is standard input
    #[arg(required = true)]
    pub(crate) file: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) solve: SolveArgs,
    #[command(flatten)]
    pub(crate) replan: ReplanArgs,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Lists every violation in a saved or edited schedule
    Check(CheckArgs),
    /// Prints any scheduling input as a plan file
    Convert {
        /// A plan, shop, project or oven file; `-` is standard input
        file: PathBuf,
        #[command(flatten)]
        read: ReadArgs,
    },
    /// Writes a filled example of a workbook that is a whole plan
    Template {
        /// A file that does not exist yet
        #[arg(value_name = "PLANT.xlsx")]
        file: PathBuf,
    },
    /// Joins the --json results of all shards of a search
    Merge {
        /// One result for each shard, in any order
        #[arg(required = true, value_name = "RESULT.json")]
        results: Vec<PathBuf>,
        /// Print JSON, as it always does
        #[arg(long)]
        json: bool,
    },
    /// Makes `minizinc --solver cp-solve` work
    InstallMinizinc {
        /// Where to write the configuration and library [default: the user's MiniZinc solver folder]
        #[arg(value_name = "DIR")]
        folder: Option<PathBuf>,
    },
}

#[derive(Args)]
pub(crate) struct SolveArgs {
    /// Stop after this many milliseconds, or after a time like 30s, 5m or 1h
    #[arg(short, long, value_name = "MS", value_parser = time_limit)]
    pub(crate) time_limit: Option<Duration>,
    /// Threads to use [default: all cores, or 1 for FlatZinc]
    #[arg(short = 'p', long, value_name = "N")]
    pub(crate) threads: Option<NonZeroUsize>,
    /// Seed for random choices; one thread and one seed always give the same run
    #[arg(short = 'r', long, value_name = "N", default_value = "0", value_parser = seed, allow_negative_numbers = true)]
    pub(crate) seed: u64,
    /// Ignore the objective, and count all solutions
    #[arg(long)]
    pub(crate) count: bool,
    /// The kind of search, for scheduling and FlatZinc
    #[arg(long, value_enum, value_name = "KIND", default_value = "auto")]
    pub(crate) search: Search,
    /// Search only part I of N disjoint parts, counted from 1; see `cp-solve merge`
    #[arg(long, value_name = "I/N")]
    pub(crate) shard: Option<Shard>,
    /// Print the result as one JSON object
    #[arg(long)]
    pub(crate) json: bool,
    /// Print how spreadsheets were understood, and each improvement, to standard error
    #[arg(short, long)]
    pub(crate) verbose: bool,
    #[command(flatten)]
    pub(crate) save: SaveArgs,
    #[command(flatten)]
    pub(crate) flatzinc: FlatZincArgs,
}

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "FlatZinc")]
pub(crate) struct FlatZincArgs {
    /// Print all solutions, or all improving ones
    #[arg(short, long)]
    pub(crate) all_solutions: bool,
    /// Stop after this many solutions
    #[arg(short, long, value_name = "N")]
    pub(crate) num_solutions: Option<u64>,
    /// Print each improving solution, not only the last
    #[arg(short, long)]
    pub(crate) intermediate: bool,
    /// Search with clause learning, and take the search annotations as a hint only
    #[arg(short, long)]
    pub(crate) free_search: bool,
    /// Print statistics
    #[arg(short, long)]
    pub(crate) statistics: bool,
}

#[derive(Args, Clone)]
pub(crate) struct SaveArgs {
    /// Save the schedule as a Gantt chart: .html, .png, or else SVG; `-` is standard output
    #[arg(long, value_name = "OUT.html")]
    pub(crate) gantt: Option<PathBuf>,
    /// Chart only these dates or times, such as 2027-03-01..2027-03-05; either may be left out
    #[arg(long, value_name = "FROM..TO", requires = "gantt")]
    pub(crate) range: Option<String>,
    /// Save the schedule as a table: .xlsx, or else CSV; `-` is standard output
    #[arg(long, value_name = "OUT.csv")]
    pub(crate) csv: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Planning again")]
pub(crate) struct ReplanArgs {
    /// Keep close to this earlier schedule: a JSON result, a CSV table or a workbook
    #[arg(long, value_name = "OLD")]
    pub(crate) from: Option<PathBuf>,
    /// The present, as a number or a date: what has begun stays, and nothing else starts earlier
    #[arg(long, value_name = "TIME", allow_negative_numbers = true)]
    pub(crate) now: Option<String>,
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Input")]
pub(crate) struct ReadArgs {
    /// Add the tasks in this .csv, .xlsx, .ods or .xls file to the plan
    #[arg(long, value_name = "ORDERS")]
    pub(crate) tasks: Option<PathBuf>,
    /// The sheet of the workbook that holds the orders
    #[arg(long, value_name = "NAME")]
    pub(crate) sheet: Option<String>,
    /// plan, jobshop, taillard, brucker-thiele, flexible, openshop, flowshop, psplib, patterson,
    /// progen-max, oven, daste, tsplib or flatzinc [default: by content]
    #[arg(long, value_name = "NAME")]
    pub(crate) format: Option<Format>,
    /// The code page of files that are not Unicode, such as windows-1250 [default: windows-1252]
    #[arg(long, value_name = "NAME")]
    pub(crate) encoding: Option<String>,
    /// Which shop to read from a file of several, counted from 1
    #[arg(long, value_name = "N")]
    pub(crate) instance: Option<NonZeroUsize>,
    /// Whether to say how tables were understood even if there is no note.
    #[arg(skip)]
    pub(crate) verbose: bool,
}

#[derive(Args)]
pub(crate) struct CheckArgs {
    /// The problem
    pub(crate) file: PathBuf,
    /// The schedule, as --json or --csv wrote it, or a TSPLIB tour file
    pub(crate) result: PathBuf,
    #[command(flatten)]
    pub(crate) save: SaveArgs,
    #[command(flatten)]
    pub(crate) replan: ReplanArgs,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Search {
    Auto,
    DepthFirst,
    FailureDirected,
    Learning,
}

impl From<Search> for Strategy {
    fn from(search: Search) -> Self {
        match search {
            Search::Auto => Self::Auto,
            Search::DepthFirst => Self::DepthFirst,
            Search::FailureDirected => Self::FailureDirected,
            Search::Learning => Self::Learning,
        }
    }
}

/// Whether `path` stands for standard input or output.
pub(crate) fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}

fn time_limit(text: &str) -> Result<Duration, &'static str> {
    const UNITS: [(&str, f64); 6] =
        [("ms", 1e-3), ("s", 1.0), ("min", 60.0), ("m", 60.0), ("h", 3600.0), ("", 1e-3)];
    let seconds = UNITS.iter().find_map(|(unit, seconds)| {
        Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * seconds)
    });
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected milliseconds, or a time like 30s, 5m or 1h")
}

/// MiniZinc passes seeds with a sign.
fn seed(text: &str) -> Result<u64, std::num::ParseIntError> {
    text.parse().or_else(|_| text.parse().map(i64::cast_unsigned))
}
