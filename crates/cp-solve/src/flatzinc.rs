//! FlatZinc files, and the installation as a MiniZinc solver.

mod relay;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use cp_flatzinc::{Error, Options, Program};
use cp_formats::Format;

use crate::args::{ReadArgs, Search, SolveArgs};
use crate::output::{note, print};
use crate::run::Run;
use relay::Relay;

const CHUNK: usize = 1 << 16;

/// Opens a file that begins as FlatZinc does. Such files can be huge, so they are read as a stream.
/// Anything else, errors included, is left to the reader of whole files.
pub(crate) fn open(path: &Path, args: &ReadArgs) -> Option<impl Read> {
    if path == Path::new("-") || !path.is_file() || args.encoding.is_some() {
        return None;
    }
    let mut stream = BufReader::with_capacity(CHUNK, File::open(path).ok()?);
    let head = String::from_utf8_lossy(stream.fill_buf().ok()?);
    let format = args.format.or_else(|| Format::detect(&head).ok())?;
    (format == Format::FlatZinc && !head.contains('\0')).then_some(stream)
}

pub(crate) fn solve(name: &str, text: impl Read, read: &ReadArgs, run: &Run<'_>) -> Result<()> {
    let options = options(run.args, read).with_context(|| name.to_owned())?;
    let flags = &run.args.flatzinc;
    let prints_all = flags.all_solutions || flags.intermediate || flags.num_solutions.is_some();
    run.catch_interrupts();
    let tell = |what: &str| {
        if run.args.verbose {
            note(format_args!("{:8.2} s  {what}", run.elapsed().as_secs_f64()));
        }
    };
    let outcome = Relay::guard(run, prints_all, |out| -> Result<_, Error> {
        let program = Program::read(BufReader::with_capacity(CHUNK, text))?;
        tell("the file is read");
        let options = run.time_left().into_iter().fold(options, Options::time_limit);
        Ok(program.solve(&options.cancel(run.cancel.clone()), out))
    });
    let report = match outcome.with_context(|| name.to_owned())? {
        Err(Error::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => return Ok(()),
        Err(Error::Io(error)) => return Err(error).context("standard output"),
        outcome => outcome.with_context(|| name.to_owned())?,
    };
    report.warnings().iter().for_each(|warning| note(format_args!("note: {name}: {warning}")));
    let stats = report.stats();
    tell(&format!("{} solutions, {} failures", stats.solutions, stats.failures));
    Ok(())
}

fn options(args: &SolveArgs, read: &ReadArgs) -> Result<Options> {
    // Every field is named, so that no option can be ignored by oversight.
    let SolveArgs {
        threads,
        seed,
        count,
        search,
        shard,
        json,
        save,
        flatzinc,
        time_limit: _,
        verbose: _,
    } = args;
    let unfit = [
        (*count, "--count", "-a -s lists and counts the solutions"),
        (*json, "--json", "`minizinc --output-mode json` prints JSON"),
        (shard.is_some(), "--shard", "it divides plans, job shops and projects"),
        (save.gantt.is_some(), "--gantt", "it has no schedule"),
        (save.csv.is_some(), "--csv", "it has no schedule"),
        (read.tasks.is_some(), "--tasks", "it needs a plan file"),
        (read.instance.is_some(), "--instance", "it holds one model"),
    ];
    for (is_given, option, advice) in unfit {
        ensure!(!is_given, "{option} does not apply to a FlatZinc file: {advice}");
    }
    let options = Options::new()
        .all_solutions(flatzinc.all_solutions)
        // The relay holds back what is not to be printed.
        .intermediate(true)
        .free_search(flatzinc.free_search)
        .statistics(flatzinc.statistics)
        .threads(threads.map_or(1, usize::from))
        .seed(*seed);
    let options = flatzinc.num_solutions.into_iter().fold(options, Options::most_solutions);
    Ok(match search {
        Search::Auto => options,
        Search::DepthFirst => options.learning(false),
        Search::Learning => options.learning(true),
        Search::FailureDirected => {
            bail!("--search failure-directed does not apply to a FlatZinc file")
        }
    })
}

pub(crate) fn install(folder: Option<PathBuf>) -> Result<()> {
    let usual = || {
        let home = std::env::home_dir()?;
        Some(home.join(if cfg!(windows) { "AppData/Roaming/MiniZinc" } else { ".minizinc" }))
    };
    let is_chosen = folder.is_some();
    let folder = folder
        .or_else(|| Some(usual()?.join("solvers")))
        .context("there is no home folder: name the folder to install into")?;
    let executable = std::env::current_exe().context("cannot find this program's own file")?;
    let configuration = cp_flatzinc::install(&folder, &executable)
        .with_context(|| format!("cannot write into {}", folder.display()))?;
    print(format_args!("wrote {}\n", configuration.display()))?;
    if is_chosen {
        note("note: MiniZinc finds it if MZN_SOLVER_PATH names the folder, or --solver the file");
    }
    Ok(())
}
