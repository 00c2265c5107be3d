//! What `--gantt` and `--csv` ask for.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use cp_plan::{Problem, Schedule};
use cp_report::{Proof, Report};

use crate::args::{SaveArgs, is_dash};
use crate::output::{note, print};
use crate::range::range;
use crate::target::Target;

#[derive(Clone, Copy)]
enum Form {
    Svg,
    Png,
    Html,
    Csv,
    Xlsx,
}

/// The forms of each option by their extensions. Any other extension gets the first.
const CHARTS: &[(&str, Form)] =
    &[("svg", Form::Svg), ("png", Form::Png), ("html", Form::Html), ("htm", Form::Html)];
const TABLES: &[(&str, Form)] = &[("csv", Form::Csv), ("xlsx", Form::Xlsx)];

struct Save {
    path: PathBuf,
    target: Target,
    form: Form,
}

#[derive(Default)]
pub(crate) struct Saves {
    saves: Vec<Save>,
    title: String,
    range: [Option<i64>; 2],
}

impl Saves {
    /// Checks that each file could be written now, and that none is an input or another output.
    pub(crate) fn prepare<'a>(
        args: &SaveArgs,
        inputs: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<Self> {
        let source = |path: &'a PathBuf| if is_dash(path) { Path::new("/dev/stdin") } else { path };
        let mut taken: Vec<_> =
            inputs.into_iter().filter_map(|path| source(path).canonicalize().ok()).collect();
        let mut saves = Self::default();
        for (path, forms) in [(&args.gantt, CHARTS), (&args.csv, TABLES)] {
            let Some(path) = path else { continue };
            ensure!(
                !(is_dash(path) && saves.take_output()),
                "only one of --gantt and --csv can be -"
            );
            let target = Target::of(path, &mut taken).with_context(|| cannot_write(path))?;
            let extension = path.extension().unwrap_or_default();
            let named = forms.iter().find(|form| extension.eq_ignore_ascii_case(form.0));
            saves.saves.push(Save {
                path: path.clone(),
                target,
                form: named.unwrap_or(&forms[0]).1,
            });
        }
        Ok(saves)
    }

    /// Takes the heading from the name of the plan's `file`, and reads `--range` by the plan's calendar.
    pub(crate) fn of_plan(self, args: &SaveArgs, file: &Path, problem: &Problem) -> Result<Self> {
        let name = file.file_name().filter(|_| !is_dash(file)).unwrap_or_default();
        let range = args
            .range
            .as_deref()
            .map(|text| range(text, problem))
            .transpose()
            .context("--range")?;
        Ok(Self { title: name.to_string_lossy().into(), range: range.unwrap_or_default(), ..self })
    }

    fn render(
        &self,
        form: Form,
        problem: &Problem,
        schedule: &Schedule,
        proof: Proof,
    ) -> Result<Vec<u8>> {
        let [from, to] = self.range;
        let report =
            || Report::new(problem, schedule).title(&self.title).proof(proof).range(from, to);
        Ok(match form {
            Form::Svg => report().svg().into(),
            Form::Png => report().png()?,
            Form::Html => report().html().into(),
            Form::Csv => cp_report::csv(problem, schedule).into(),
            Form::Xlsx => report().workbook()?,
        })
    }

    /// Whether one goes to `-`. Standard output then holds nothing else.
    pub(crate) fn take_output(&self) -> bool {
        self.saves.iter().any(|save| is_dash(&save.path))
    }

    /// Saves the schedule and prints the `result`. It tries everything, and then reports the first
    /// failure. Without a schedule, old files stay.
    pub(crate) fn deliver(
        &self,
        problem: &Problem,
        schedule: Option<&Schedule>,
        proof: Proof,
        result: &str,
    ) -> Result<()> {
        let write = |Save { path, target, form }: &Save| {
            let Some(schedule) = schedule else {
                note(format_args!(
                    "note: {} is not written, since there is no valid schedule",
                    path.display()
                ));
                return Ok(());
            };
            self.render(*form, problem, schedule, proof)
                .and_then(|bytes| Ok(target.write(&bytes)?))
                .with_context(|| cannot_write(path))
        };
        // What may wait for a reader comes last, so that it holds nothing else up.
        let all = |is_due: fn(&Target) -> bool| {
            self.saves.iter().filter(move |save| is_due(&save.target)).map(write)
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
