//! Tasks on a resource with downtime.

use cp_core::{Downtime, IntVar, Model, PostError, Stretch, Task};

use crate::{Pool, Random, TaskTerms, Term};

/// Random tasks around random downtime. Some avoid it, some stretch over it, some also pause for
/// another resource, and some merely last longer than their work.
#[derive(Clone, Debug)]
pub struct Calendar {
    periods: Vec<(i64, i64)>,
    tasks: Vec<TaskTerms>,
    works: Vec<i64>,
    /// For each task that stretches, the periods in which it pauses.
    pauses: Vec<Option<Vec<(i64, i64)>>>,
}

fn is_up(periods: &[(i64, i64)], time: i64) -> bool {
    periods.iter().all(|&(from, to)| !(from..to).contains(&time))
}

impl Calendar {
    /// Two to four tasks that nearly fill the time available, if `lanes` of them run at once.
    pub fn random(random: &mut Random, pool: &mut Pool, lanes: i64) -> Self {
        let (origin, count) = (random.origin(), random.pick(&[2, 3, 3, 3, 4]));
        let period = |random: &mut Random| {
            let from = origin + random.int(0..=9);
            (from, from + random.int(1..=3))
        };
        let periods: Vec<_> = (0..random.count(1..=3)).map(|_| period(random)).collect();
        let works: Vec<_> = (0..count).map(|_| random.pick(&[0, 1, 1, 2, 2, 2, 3, 3, 4])).collect();
        let available = works.iter().sum::<i64>() / lanes + random.int(0..=3);
        let horizon = (origin..).filter(|&time| is_up(&periods, time)).nth(available as usize);
        let (horizon, optional) = (horizon.unwrap_or(origin), random.count(0..=2 * count));
        let (mut tasks, mut pauses) = (Vec::new(), Vec::new());
        for (index, &work) in works.iter().enumerate() {
            let first = origin + random.int(-4..=4).max(0);
            let last = (horizon - work).clamp(first, first + [12, 9, 5][count - 2]);
            let mut own = periods.clone();
            own.extend(random.chance(0.3).then(|| period(random)));
            let length = |start: i64| {
                let mut units = (start..).filter(|&time| is_up(&own, time));
                units.nth(work.max(1) as usize - 1).map_or(0, |last| last + 1 - start) * work.min(1)
            };
            let (duration, stretches) = match random.count(0..=5) {
                0 | 1 => (Term::Constant(work), false),
                2 => (pool.var([work, work + random.int(1..=3)]), false),
                _ => (
                    pool.var(
                        (first..=last).filter(|&at| is_up(&own, at)).map(length).chain([work]),
                    ),
                    true,
                ),
            };
            let presence = if index == optional { pool.var([0, 1]) } else { Term::Constant(1) };
            tasks.push(TaskTerms { start: pool.var(first..=last), duration, presence });
            pauses.push(stretches.then_some(own));
        }
        Self { periods, tasks, works, pauses }
    }

    /// The resource's downtime.
    pub fn downtime(&self) -> Downtime {
        Downtime::new(&self.periods)
    }

    /// The tasks.
    pub fn tasks(&self) -> &[TaskTerms] {
        &self.tasks
    }

    /// The work of each task.
    pub fn works(&self) -> &[i64] {
        &self.works
    }

    /// Creates the tasks, and posts the [`Stretch`] of those that have one.
    ///
    /// # Errors
    /// As [`Model::post`].
    pub fn post(&self, model: &mut Model, vars: &[IntVar]) -> Result<Vec<Task>, PostError> {
        let create = |(index, terms): (usize, &TaskTerms)| {
            let task = terms.task(model, vars)?;
            if let Some(pauses) = &self.pauses[index] {
                model.post(Stretch::new(task, self.works[index], &Downtime::new(pauses)))?;
            }
            Ok(task)
        };
        self.tasks.iter().enumerate().map(create).collect()
    }

    /// Whether each present task spans its work outside the downtime, and stretches as it should.
    pub fn holds(&self, values: &[i64]) -> bool {
        self.tasks.iter().zip(&self.works).zip(&self.pauses).all(|((task, &work), pauses)| {
            let Some(time) = task.interval(values) else { return true };
            let worked = |periods| time.clone().filter(|&unit| is_up(periods, unit)).count() as i64;
            match pauses {
                None => worked(&self.periods) >= work,
                Some(_) if work == 0 => time.is_empty(),
                Some(own) => {
                    is_up(own, time.start) && is_up(own, time.end - 1) && worked(own) == work
                }
            }
        })
    }
}
