//! Smaller and looser versions of a problem.

use cp_formats::limits::MAX_NUMBER;

use super::{Lag, Problem, Setup, SetupTable, Task};
use crate::resolve;

#[doc(hidden)]
impl Problem {
    /// The problem of only the tasks `kept`, which are sorted, with no objective.
    pub fn restricted(&self, kept: &[usize]) -> Self {
        let number = |task: &usize| kept.binary_search(task).ok();
        let task = |&index: &usize| {
            let task = &self.tasks[index];
            let lag = |lag: &Lag| Some(Lag { task: number(&lag.task)?, ..*lag });
            Task {
                after: task.after.iter().filter_map(number).collect(),
                lags: task.lags.iter().filter_map(lag).collect(),
                // Its order's window is its own already.
                order: None,
                ..task.clone()
            }
        };
        let mut part = Self {
            families: self.families.clone(),
            setups: self.setups.clone(),
            resources: self.resources.clone(),
            tasks: kept.iter().map(task).collect(),
            orders: Vec::new(),
            levels: Vec::new(),
            calendar: self.calendar.clone(),
            topological_order: Vec::new(),
            horizon: 0,
        };
        part.topological_order =
            resolve::link(&mut part.tasks).expect("a part of a graph without cycles has none");
        part.horizon = resolve::horizon(&part).unwrap_or(MAX_NUMBER);
        part
    }

    /// The same problem with setups that only take these times, none of them longer than before.
    pub fn with_setups(&self, time: impl Fn(usize, usize) -> i64) -> Self {
        let count = self.families.len();
        let setup = |cell| Setup { time: time(cell / count, cell % count), ..Setup::default() };
        let setups: Vec<_> = (0..count * count).map(setup).collect();
        let setups = SetupTable {
            takes_time: setups.iter().any(|setup| setup.time > 0),
            general: (0..setups.len() as u32).collect(),
            own: vec![Vec::new(); self.resources.len()],
            setups,
        };
        Self { setups, ..self.clone() }
    }
}
