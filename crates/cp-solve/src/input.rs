//! Reading the files that the command line names.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use cp_formats::limits::MAX_FILE_BYTES;
use cp_formats::{
    Format, Import, Layout, Listing, Plan, SheetOptions, decode_as, is_workbook, needs_code_page,
};
use cp_plan::Problem;

use crate::args::{ReadArgs, is_dash};
use crate::output::note;

/// The problem file, decoded.
pub(crate) struct Input {
    /// What to call it in messages.
    pub(crate) name: String,
    pub(crate) text: String,
    pub(crate) format: Format,
    /// A plan that is a workbook, which has no `text`.
    workbook: Option<Vec<u8>>,
}

impl Input {
    pub(crate) fn read(path: &Path, args: &ReadArgs) -> Result<Self> {
        let read = || -> Result<_> {
            let (name, bytes) = (name_of(path), read_bytes(path, args)?);
            if is_workbook(&bytes) && args.format.is_none_or(|format| format == Format::Plan) {
                return Ok(Self {
                    name,
                    text: String::new(),
                    format: Format::Plan,
                    workbook: Some(bytes),
                });
            }
            let text = decode_as(&bytes, args.encoding.as_deref())?;
            let format = args.format.map_or_else(|| Format::detect(&text), Ok)?;
            ensure!(
                args.tasks.is_none() || format == Format::Plan,
                "--tasks needs a plan file, and this is a {format} file"
            );
            ensure!(
                args.sheet.is_none() || args.tasks.is_some(),
                "--sheet needs a workbook, as the plan or after --tasks"
            );
            Ok(Self { name, text, format, workbook: None })
        };
        read().with_context(|| name_of(path))
    }

    /// The scheduling problem in this file, with the orders of `--tasks`.
    pub(crate) fn into_problem(self, args: &ReadArgs) -> Result<Problem> {
        let (import, name) = self.into_import(args)?;
        Problem::from_import(&import).context(name)
    }

    /// The same before it is validated, and what to call it in messages.
    pub(crate) fn into_import(mut self, args: &ReadArgs) -> Result<(Import, String)> {
        let mut name = self.name.clone();
        let options = args.sheet.iter().fold(sheet_options(args), SheetOptions::sheet);
        let mut import = match self.workbook.take() {
            Some(bytes) => {
                let options = if args.tasks.is_some() { &SheetOptions::new() } else { &options };
                Import::from_workbook(&bytes, options).with_context(|| name.clone())?
            }
            None => Import::new(self.into_plan(args)?),
        };
        tell(&name, import.plan().notes(), &[], args);
        tell(&name, import.notes(), import.layouts(), args);
        if let Some(path) = &args.tasks {
            let (notes, layouts, tasks) =
                (import.notes().len(), import.layouts().len(), import.plan().tasks.len());
            let add = |bytes: Vec<u8>| Ok(import.add_orders(&bytes, &options)?);
            read_bytes(path, args).and_then(add).with_context(|| name_of(path))?;
            tell(&name_of(path), &import.notes()[notes..], &import.layouts()[layouts..], args);
            if import.plan().tasks.len() == tasks && import.check().is_ok() {
                bail!("{}: there are no orders under the header", name_of(path));
            }
            name = format!("{name} with {}", name_of(path));
        } else if import.plan().tasks.is_empty() && import.check().is_ok() {
            note(format_args!("note: {name} has no tasks; --tasks adds them from a spreadsheet"));
        }
        Ok((import, name))
    }

    fn into_plan(self, args: &ReadArgs) -> Result<Plan> {
        let Self { name, text, format, .. } = self;
        let mut plans = format.read_plans(&text).with_context(|| match Format::detect(&text) {
            Ok(other) if other != format => {
                format!("{name} (read as {format}, but it looks like {other})")
            }
            _ if format == Format::Plan => name.clone(),
            _ => format!("{name} (read as {format})"),
        })?;
        match (args.instance.map(usize::from), plans.len()) {
            (None, 1) => Ok(plans.swap_remove(0)),
            (Some(number), count) if number <= count => Ok(plans.swap_remove(number - 1)),
            (_, count) => {
                bail!("{name}: choose one of its instances with --instance 1 to --instance {count}")
            }
        }
    }
}

/// Prints the notes on a file and, after any or with `-v`, how its tables were understood.
fn tell(name: &str, notes: &[String], layouts: &[Layout], args: &ReadArgs) {
    notes.iter().for_each(|remark| note(format_args!("note: {name}: {remark}")));
    if args.verbose || !notes.is_empty() {
        layouts.iter().for_each(|layout| note(format_args!("read {name}: {layout}")));
    }
}

/// A saved schedule, whose dates are those of `problem`.
pub(crate) fn read_listing(path: &Path, problem: &Problem, args: &ReadArgs) -> Result<Listing> {
    let read =
        |bytes: Vec<u8>| Ok(Listing::read(&bytes, problem.calendar(), &sheet_options(args))?);
    read_bytes(path, args).and_then(read).with_context(|| name_of(path))
}

fn sheet_options(args: &ReadArgs) -> SheetOptions {
    args.encoding.iter().fold(SheetOptions::new(), SheetOptions::encoding)
}

pub(crate) fn name_of(path: &Path) -> String {
    if is_dash(path) { "standard input".into() } else { path.display().to_string() }
}

/// A file that is too large is refused unread, and a stream as soon as it passes the limit.
pub(crate) fn read_bytes(path: &Path, args: &ReadArgs) -> Result<Vec<u8>> {
    const LIMIT: u64 = MAX_FILE_BYTES as u64;
    let check_size = |bytes: u64| {
        ensure!(bytes <= LIMIT, "the file holds more than the limit of {} MiB", LIMIT >> 20);
        Ok(())
    };
    let source: Box<dyn Read> = if is_dash(path) {
        Box::new(io::stdin())
    } else {
        let file = File::open(path)?;
        check_size(file.metadata()?.len())?;
        Box::new(file)
    };
    let mut bytes = Vec::new();
    check_size(source.take(LIMIT + 1).read_to_end(&mut bytes)? as u64)?;
    if args.encoding.is_none() && needs_code_page(&bytes) {
        let advice = "if names look wrong, give its code page with --encoding";
        note(format_args!(
            "note: {} is not Unicode and is read as Windows-1252; {advice}",
            name_of(path)
        ));
    }
    Ok(bytes)
}
