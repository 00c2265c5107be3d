//! Solving a program: the options, the searches and the verdict.

mod annotations;
mod goal;
mod options;
mod run;
mod stage;

use std::io::Write;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Instant;

use cp_core::SearchStats;
use cp_portfolio::{Clock, Portfolio};

use crate::output::Printer;
use crate::{Error, Program};
pub use options::Options;
use run::Run;

/// How a run went.
#[derive(Clone, Debug)]
pub struct Report {
    is_proved: bool,
    objective: Option<i64>,
    stats: SearchStats,
    warnings: Vec<String>,
}

impl Report {
    /// Whether the search was complete: the list is whole, the last solution best, or there is none.
    pub fn is_proved(&self) -> bool {
        self.is_proved
    }

    /// The objective of the last solution.
    pub fn objective(&self) -> Option<i64> {
        self.objective
    }

    /// The effort of all threads, and the number of solutions.
    pub fn stats(&self) -> SearchStats {
        self.stats
    }

    /// What the user should know, such as an annotation that was ignored.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl Program {
    /// Searches, and writes the standard FlatZinc output to `out`.
    ///
    /// # Errors
    /// If a constraint's numbers are too large or make no sense, or writing fails.
    pub fn solve(&self, options: &Options, out: impl Write + Send) -> Result<Report, Error> {
        let is_optimising = self.objective.is_some();
        let lists = options.all_solutions || options.most_solutions.is_some();
        let prints_all = lists || options.intermediate || !is_optimising;
        let started = Instant::now();
        let clock = Clock::new(options.time_limit, options.cancel.clone());
        let run = Run {
            program: self,
            options,
            bounds: self.search_bounds(),
            most_solutions: options.most_solutions.or((!lists && !is_optimising).then_some(1)),
            printer: Mutex::new(Printer::new(self, out, prints_all)),
            first: OnceLock::new(),
        };
        let portfolio = Portfolio::new(&clock, options.threads, options.seed);
        portfolio.run(|thread| run.seats(&portfolio, thread), &mut || {})?;

        let printer = run.printer.into_inner().unwrap_or_else(PoisonError::into_inner);
        let first = run.first.into_inner().map(|brief| (brief.ignored, brief.built));
        let (ignored, built) = first.unwrap_or_else(|| (Vec::new(), Instant::now()));
        let ignored = ignored.iter().map(|name| format!("the annotation `{name}` is ignored"));
        let mut stats = portfolio.stats();
        stats.solutions = printer.count;
        let mut report = Report {
            // At the limit on solutions, another thread may have proved one that was not printed.
            is_proved: portfolio.is_proved()
                && run.most_solutions.is_none_or(|most| printer.count < most),
            objective: printer.objective(),
            stats,
            warnings: ignored.collect(),
        };
        if report.is_proved && !self.is_covered_by(&run.bounds, report.objective) {
            report.is_proved = false;
            report.warnings.push(
                "unbounded variables were searched in a limited range only: give them bounds for a proof".into(),
            );
        }
        let mut statistics = vec![
            ("nodes", stats.nodes.to_string()),
            ("failures", stats.failures.to_string()),
            ("restarts", stats.restarts.to_string()),
            ("solutions", stats.solutions.to_string()),
            ("initTime", format!("{:.6}", (built - started).as_secs_f64())),
            ("solveTime", format!("{:.6}", built.elapsed().as_secs_f64())),
        ];
        statistics.extend(report.objective.map(|objective| ("objective", objective.to_string())));
        printer.finish(report.is_proved, if options.statistics { &statistics } else { &[] })?;
        Ok(report)
    }
}
