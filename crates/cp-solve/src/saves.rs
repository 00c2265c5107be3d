//! What `--gantt` and `--csv` ask for.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use cp_plan::{Problem, Schedule, report};

use crate::args::{SaveArgs, is_dash};
use crate::output::{note, print};
use crate::target::Target;

type Render = fn(&Problem, &Schedule) -> String;

struct Save {
    path: PathBuf,
    target: Target,
    render: Render,
}

pub(crate) struct Saves(Vec<Save>);

impl Saves {
    /// Checks that each file could be written now, and that none is an input or another output.
    pub(crate) fn prepare<'a>(
        args: &SaveArgs,
        inputs: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<Self> {
        let source = |path: &'a PathBuf| if is_dash(path) { Path::new("/dev/stdin") } else { path };
        let mut taken: Vec<_> =
            inputs.into_iter().filter_map(|path| source(path).canonicalize().ok()).collect();
        let mut saves = Self(Vec::new());
        for (path, render) in [(&args.gantt, report::gantt as Render), (&args.csv, report::csv)] {
            let Some(path) = path else { continue };
            ensure!(
                !(is_dash(path) && saves.take_output()),
                "only one of --gantt and --csv can be -"
            );
            let target = Target::of(path, &mut taken).with_context(|| cannot_write(path))?;
            saves.0.push(Save { path: path.clone(), target, render });
        }
        Ok(saves)
    }

    /// Whether one goes to `-`. Standard output then holds nothing else.
    pub(crate) fn take_output(&self) -> bool {
        self.0.iter().any(|save| is_dash(&save.path))
    }

    /// Saves the schedule and prints the `result`. It tries everything, and then reports the first
    /// failure. Without a schedule, old files stay.
    pub(crate) fn deliver(
        &self,
        problem: &Problem,
        schedule: Option<&Schedule>,
        result: &str,
    ) -> Result<()> {
        let write = |Save { path, target, render }: &Save| {
            let Some(schedule) = schedule else {
                note(format_args!(
                    "note: {} is not written, since there is no valid schedule",
                    path.display()
                ));
                return Ok(());
            };
            target.write(&render(problem, schedule)).with_context(|| cannot_write(path))
        };
        // What may wait for a reader comes last, so that it holds nothing else up.
        let all = |is_due: fn(&Target) -> bool| {
            self.0.iter().filter(move |save| is_due(&save.target)).map(write)
        };
        let mut outcomes: Vec<_> = all(|target| matches!(target, Target::File(_))).collect();
        outcomes.extend(all(|target| matches!(target, Target::Output | Target::Errors)));
        if self.take_output() {
            note(result.trim_end());
        } else {
            outcomes.push(print(result));
        }
        outcomes.extend(all(|target| matches!(target, Target::Stream(_))));
        outcomes.into_iter().collect()
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}
