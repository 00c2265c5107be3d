//! `cp-solve convert`.

use std::path::Path;

use anyhow::{Context, Result};
use cp_plan::Problem;

use crate::args::ReadArgs;
use crate::input::Input;
use crate::output::print;

pub(crate) fn run(file: &Path, args: &ReadArgs) -> Result<()> {
    let (import, name) = Input::read(file, args)?.into_import(args)?;
    Problem::from_import(&import).context(name)?;
    print(import.plan().to_json())
}
