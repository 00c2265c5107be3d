//! Reading the files that the command line names.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use cp_formats::limits::MAX_FILE_BYTES;
use cp_formats::{Format, Listing, Orders, Plan, SheetOptions, decode_as, needs_code_page};
use cp_plan::Problem;

use crate::args::{ReadArgs, is_dash};
use crate::output::note;

/// The problem file, decoded.
pub(crate) struct Input {
    /// What to call it in messages.
    pub(crate) name: String,
    pub(crate) text: String,
    pub(crate) format: Format,
}

impl Input {
    pub(crate) fn read(path: &Path, args: &ReadArgs) -> Result<Self> {
        let read = || -> Result<_> {
            let text = decode_as(&read_bytes(path, args)?, args.encoding.as_deref())?;
            let format = args.format.map_or_else(|| Format::detect(&text), Ok)?;
            ensure!(
                args.tasks.is_none() || format == Format::Plan,
                "--tasks needs a plan file, and this is a {format} file"
            );
            Ok(Self { name: name_of(path), text, format })
        };
        read().with_context(|| name_of(path))
    }

    /// The scheduling problem in this file, with the orders of `--tasks`.
    pub(crate) fn into_problem(self, args: &ReadArgs) -> Result<Problem> {
        let (plan, name) = self.into_plan(args)?;
        Problem::new(&plan).context(name)
    }

    /// The same before it is validated, and what to call it in messages.
    pub(crate) fn into_plan(self, args: &ReadArgs) -> Result<(Plan, String)> {
        let Self { mut name, text, format } = self;
        let mut plans = format.read_plans(&text).with_context(|| match Format::detect(&text) {
            Ok(other) if other != format => {
                format!("{name} (read as {format}, but it looks like {other})")
            }
            _ if format == Format::Plan => name.clone(),
            _ => format!("{name} (read as {format})"),
        })?;
        drop(text);
        let mut plan = match (args.instance.map(usize::from), plans.len()) {
            (None, 1) => plans.swap_remove(0),
            (Some(number), count) if number <= count => plans.swap_remove(number - 1),
            (_, count) => {
                bail!("{name}: choose one of its instances with --instance 1 to --instance {count}")
            }
        };
        if let Some(path) = &args.tasks {
            let options = args.sheet.iter().fold(sheet_options(args), SheetOptions::sheet);
            let read = || -> Result<_> {
                let bytes = read_bytes(path, args)?;
                let orders = Orders::read(&bytes, &plan, &options)?;
                ensure!(!orders.tasks.is_empty(), "there are no orders under the header");
                Ok(orders)
            };
            let orders = read().with_context(|| name_of(path))?;
            for remark in orders.notes {
                note(format_args!("note: {}: {remark}", name_of(path)));
            }
            plan.tasks.extend(orders.tasks);
            name = format!("{name} with {}", name_of(path));
        } else if plan.tasks.is_empty() {
            note(format_args!("note: {name} has no tasks; --tasks adds them from a spreadsheet"));
        }
        Ok((plan, name))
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
