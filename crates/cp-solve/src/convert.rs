//! `cp-solve convert`.

use std::path::Path;

use anyhow::{Context, Result};
use cp_plan::Problem;

use crate::args::ReadArgs;
use crate::input::Input;
use crate::output::print;

pub(crate) fn run(file: &Path, args: &ReadArgs) -> Result<()> {
    let (plan, name) = Input::read(file, args)?.into_plan(args)?;
    Problem::new(&plan).context(name)?;
    print(plan.to_json())
}
