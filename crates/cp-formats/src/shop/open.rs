//! Open shops. Job `j` is a resource `j{j}` of capacity 1, which each of its operations uses.

use itertools::Itertools;

use super::job_shop;
use super::rows::instances;
use crate::limits::MAX_RESOURCES;
use crate::lines::{count, lines};
use crate::{Error, Plan, ResourceSpec};

pub(crate) fn read_open_shop(text: &str) -> Result<Vec<Plan>, Error> {
    instances(lines(text), &[2, 4, 6], |rows| {
        count((rows.jobs + rows.machines) as i64, "jobs and machines", MAX_RESOURCES)
            .map_err(|cause| rows.header.error(cause))?;
        let durations = rows.by_operation("the durations")?;
        // Taillard's files say in a second table which machine each duration belongs to.
        let has_machines =
            rows.ahead().next().is_some_and(|line| line.is_data() || line.is_caption("machines"));
        let jobs = if has_machines {
            rows.with_machines(durations)?
        } else {
            durations.into_iter().map(|(line, row)| (line, (1..).zip(row).collect())).collect()
        };
        if let Some((line, _)) =
            jobs.iter().find(|job| !job.1.iter().map(|step| step.0).all_unique())
        {
            return Err(line.error("a job of an open shop visits each machine once"));
        }
        let mut plan = job_shop(rows.machines, &jobs)?;
        for (job, operations) in (1..).zip(plan.tasks.chunks_mut(rows.machines)) {
            plan.resources.push(ResourceSpec::cumulative(format!("j{job}"), 1));
            for operation in operations {
                operation.after.clear();
                operation.uses.push((format!("j{job}"), 1));
            }
        }
        Ok(plan)
    })
}
