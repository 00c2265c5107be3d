//! `cp-solve template`.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use crate::output::note;

pub(crate) fn run(path: &Path) -> Result<()> {
    let name = path.display();
    create(path).with_context(|| name.to_string())?;
    note(format_args!("{name} holds an example to fill in; `cp-solve {name} -t 30s` solves it"));
    Ok(())
}

fn create(path: &Path) -> Result<()> {
    let is_workbook = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("xlsx"));
    ensure!(is_workbook, "the template is a workbook, so its name must end in .xlsx");
    let bytes = cp_formats::template()?;
    let mut file = match File::create_new(path) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            bail!("it exists already, and is left as it is; choose another name, or delete it")
        }
        file => file?,
    };
    Ok(file.write_all(&bytes).inspect_err(|_| drop(fs::remove_file(path)))?)
}
