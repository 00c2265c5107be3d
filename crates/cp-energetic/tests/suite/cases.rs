//! Random small resources, and what the constraint means.

use cp_core::{IntVar, MAX_VALUE, Model, PostError};
use cp_energetic::{Cumulative, Rule};
use cp_testkit::{Case, Fault, Pool, Random, TaskTerms, Term};

pub(crate) struct Instance {
    pub(crate) pool: Pool,
    pub(crate) tasks: Vec<TaskTerms>,
    pub(crate) demands: Vec<Term>,
    pub(crate) capacity: Term,
}

impl Instance {
    /// Up to four tasks of any kind, with holes, constants, aliases, zeros and distant times.
    pub(crate) fn awkward(random: &mut Random) -> Self {
        let mut pool = Pool::new();
        let (count, width) = (random.count(0..=4), random.count(2..=5));
        let times = random.universe(width);
        let starts = pool.terms(random, count, &times);
        let mut unknowns = 4;
        let mut small = Vec::new();
        let mut term = |random: &mut Random, values: &[i64], usual: i64| {
            if unknowns == 0 || random.chance(0.7) {
                return Term::Constant(usual);
            }
            if values.len() > 2 && !small.is_empty() && random.chance(0.15) {
                return random.pick(&small);
            }
            unknowns -= 1;
            let var = pool.var(if values.len() > 2 { random.domain(values) } else { vec![0, 1] });
            small.extend((values[0] >= 0).then_some(var));
            var
        };
        let (mut tasks, mut demands) = (Vec::new(), Vec::new());
        for start in starts {
            let (duration, demand) = (random.int(0..=4), random.pick(&[0, 1, 1, 1, 2, 2, 2, 3, 5]));
            let presence = i64::from(random.chance(0.95));
            let duration = term(random, &[0, 1, 2, 3], duration);
            tasks.push(TaskTerms { start, duration, presence: term(random, &[0, 1], presence) });
            demands.push(term(random, &[0, 1, 2, 4], demand));
        }
        let capacity = random.pick(&[-1, 0, 1, 2, 2, 3, 3, 3, 4, 4]);
        let capacity = term(random, &[-1, 1, 2, 3, 4], capacity);
        Self { pool, tasks, demands, capacity }
    }

    /// Four or five tasks that nearly fill a short horizon, so that energy counts. If `is_plain`,
    /// only the starts are unknown.
    pub(crate) fn crowded(random: &mut Random, is_plain: bool) -> Self {
        let mut pool = Pool::new();
        let (origin, capacity, count) = (random.origin(), random.int(1..=4), random.count(4..=5));
        let sizes: Vec<_> =
            (0..count).map(|_| (random.int(1..=4), random.int(1..=capacity))).collect();
        let energy: i64 = sizes.iter().map(|(duration, demand)| duration * demand).sum();
        let horizon = (energy / capacity + random.int(0..=3)).max(4);
        let mut unknowns = if is_plain { 0 } else { 3 };
        let mut term = |pool: &mut Pool, random: &mut Random, usual: i64, other: i64| {
            if unknowns == 0 || random.chance(0.8) {
                return Term::Constant(usual);
            }
            unknowns -= 1;
            pool.var([usual, other])
        };
        let capacity = term(&mut pool, random, capacity, capacity + 1);
        let (mut tasks, mut demands) = (Vec::new(), Vec::new());
        for (duration, demand) in sizes {
            let first = random.int(-3..=horizon - duration).max(0);
            let last = (first + random.int(2..=6)).min(horizon - duration);
            let start = pool.var(origin + first..=origin + last);
            let duration = term(&mut pool, random, duration, duration + 1);
            tasks.push(TaskTerms { start, duration, presence: term(&mut pool, random, 1, 0) });
            demands.push(term(&mut pool, random, demand, demand - 1));
        }
        Self { pool, tasks, demands, capacity }
    }

    /// Makes the demands and the capacity huge, and not quite multiples of one number.
    pub(crate) fn inflate(&mut self, random: &mut Random) {
        let mut domains = std::mem::take(&mut self.pool).domains().to_vec();
        let mut inflate = |value: &mut i64| *value = *value * (MAX_VALUE / 8) + random.int(0..=1);
        for term in self.demands.iter_mut().chain([&mut self.capacity]) {
            match term {
                Term::Constant(value) => inflate(value),
                Term::Var(index) => domains[*index].iter_mut().for_each(&mut inflate),
            }
        }
        domains.into_iter().for_each(|domain| _ = self.pool.var(domain));
    }

    /// Fixes all variables but one to random values.
    pub(crate) fn leave_one_unknown(&mut self, random: &mut Random) {
        let domains = std::mem::take(&mut self.pool).domains().to_vec();
        let kept = random.count(0..=domains.len() - 1);
        for (index, domain) in domains.into_iter().enumerate() {
            self.pool.var(if index == kept { domain } else { vec![random.pick(&domain)] });
        }
    }

    pub(crate) fn holds(&self, values: &[i64]) -> bool {
        let load = |time: i64| -> i64 {
            let runs =
                |task: &TaskTerms| task.interval(values).is_some_and(|run| run.contains(&time));
            let users = self.tasks.iter().zip(&self.demands);
            users.filter(|(task, _)| runs(task)).map(|(_, demand)| demand.value(values)).sum()
        };
        let capacity = self.capacity.value(values);
        capacity >= 0 && self.tasks.iter().all(|task| load(task.start.value(values)) <= capacity)
    }

    /// The case with these rules, or with the default.
    pub(crate) fn case<'a>(
        &'a self,
        random: &mut Random,
        rules: Option<&'a [Rule]>,
    ) -> Result<Case<'a>, Fault> {
        let post = move |model: &mut Model, vars: &[IntVar]| -> Result<(), PostError> {
            let tasks = self.tasks.iter().map(|task| task.task(model, vars));
            let tasks = tasks.collect::<Result<Vec<_>, _>>()?;
            let mut constraint =
                Cumulative::new(&tasks, &Term::vars(&self.demands, vars), self.capacity.var(vars));
            if let Some(rules) = rules {
                constraint = constraint.rules(rules);
            }
            model.post(constraint).map(drop)
        };
        Case::new(random, &self.pool, post, |values| self.holds(values))
    }
}
