//! Smaller and looser versions of a problem.

use cp_formats::Objective;
use cp_formats::limits::MAX_NUMBER;

use super::{Problem, Task, order, resolve};

impl Problem {
    /// The problem of only the tasks `kept`, which are sorted, with no objective.
    #[doc(hidden)]
    pub fn restricted(&self, kept: &[usize]) -> Self {
        let task = |&index: &usize| {
            let after = self.tasks[index]
                .after
                .iter()
                .filter_map(|earlier| kept.binary_search(earlier).ok());
            Task { after: after.collect(), successors: Vec::new(), ..self.tasks[index].clone() }
        };
        let mut part = Self {
            families: self.families.clone(),
            setups: self.setups.clone(),
            resources: self.resources.clone(),
            tasks: kept.iter().map(task).collect(),
            objective: Objective::None,
            calendar: self.calendar.clone(),
            order: Vec::new(),
            horizon: 0,
        };
        part.order =
            order::link(&mut part.tasks).expect("a part of a graph without cycles has none");
        part.horizon = resolve::horizon(&part).unwrap_or(MAX_NUMBER);
        part
    }

    /// The same problem with other setup times, none of them longer.
    #[doc(hidden)]
    pub fn with_setups(&self, time: impl Fn(usize, usize) -> i64) -> Self {
        let count = self.families.len();
        let setups: Vec<_> =
            (0..count * count).map(|cell| time(cell / count, cell % count)).collect();
        Self {
            setups: if setups.iter().any(|&time| time > 0) { setups } else { Vec::new() },
            ..self.clone()
        }
    }
}
