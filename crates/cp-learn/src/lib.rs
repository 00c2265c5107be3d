#![doc = include_str!("../README.md")]

mod activity;
mod analysis;
mod database;
mod minimise;
mod pace;

use std::fmt;

use cp_core::restarts::{Dive, Fallback, Step, Strategy};
use cp_core::{Atom, Brancher, Halt, IntVar, Model, PostError, Solution};

use activity::Activity;
use analysis::Analysis;
use database::Database;
use pace::Pace;

/// Search that learns a clause from each conflict. Give it to [`Model::search`].
///
/// It branches on the atoms that took part in recent conflicts, towards the best solution so far.
/// When all of those are decided, it asks the brancher that it was made with.
pub struct Learning<B> {
    fallback: Fallback<B>,
    decided_vars: Option<Vec<IntVar>>,
    activity: Activity,
    analysis: Analysis,
    database: Database,
    decisions: Vec<Atom>,
    pace: Pace,
}

impl<B: Brancher> Learning<B> {
    /// A learning search that falls back on `brancher`, which must only try atoms.
    pub fn new(brancher: B) -> Self {
        Self {
            fallback: Fallback::new(brancher),
            decided_vars: None,
            activity: Activity::default(),
            analysis: Analysis::default(),
            database: Database::default(),
            decisions: Vec::new(),
            pace: Pace::default(),
        }
    }

    /// Branches by activity on `vars` and those given before only, not on all variables. With none,
    /// the brancher makes every decision.
    #[must_use]
    pub fn decide_on(mut self, vars: &[IntVar]) -> Self {
        self.decided_vars.get_or_insert_default().extend(vars);
        self
    }

    /// Learns from the current conflict, and jumps back to where the new clause propagates.
    fn resolve(&mut self, model: &mut Model, dive: &mut Dive) -> Result<(), Halt> {
        let root = dive.root;
        if model.level() == root {
            return Err(Halt::Conflict);
        }
        self.fallback.on_conflict(model);
        let lesson =
            self.analysis.run(model, &mut self.activity, &mut self.database, &mut dive.budget)?;
        let level = lesson.level.max(root);
        self.pace.on_conflict(lesson.glue);
        model.backtrack_to(level);
        self.decisions.truncate(level - root);
        self.activity.after_conflict(level);
        self.database.learn(model, lesson.clause, lesson.glue);
        Ok(())
    }
}

impl<B: Brancher> Strategy for Learning<B> {
    fn start(&mut self, model: &mut Model, dive: &Dive) -> Result<(), PostError> {
        let vars = self.decided_vars.clone().unwrap_or_else(|| model.vars().collect());
        model.check(&vars)?;
        self.activity = Activity::new(model, &vars, dive.seed);
        self.database = Database::default();

        self.fallback.start(model)
    }

    fn dive(&mut self, model: &mut Model, dive: &mut Dive) -> Result<Step, Halt> {
        model.keep_values(true);
        model.record_reasons(true);
        self.decisions.clear();
        self.database.tidy(model, dive);
        self.activity.restart(model, dive.objective.and(dive.exchange.best()));
        self.pace.begin();
        loop {
            match model.propagate_within(&mut dive.budget) {
                Err(Halt::Interrupted) => return Err(Halt::Interrupted),
                Err(Halt::Conflict) => {
                    dive.budget.stats.failures += 1;
                    self.resolve(model, dive)?;
                }
                Ok(()) if dive.budget.is_exhausted() => return Err(Halt::Interrupted),
                Ok(()) if self.pace.is_due() => return Ok(Step::Restart),
                Ok(()) => {
                    let atom = match self.activity.decide(model) {
                        Some(atom) => Some(atom),
                        None => self.fallback.decide(model)?,
                    };
                    let Some(atom) = atom else {
                        return Ok(Step::Found(Solution::capture(model), self.decisions.clone()));
                    };
                    dive.budget.stats.nodes += 1;
                    self.decisions.push(atom);
                    model.push_level();
                    // The atom is undecided, so this cannot fail.
                    let _ = model.enforce(atom);
                }
            }
        }
    }

    fn finish(&mut self, model: &mut Model) {
        self.database.clear(model);
        model.record_reasons(false);
        model.keep_values(false);
    }
}

impl<B> fmt::Debug for Learning<B> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Learning").finish_non_exhaustive()
    }
}
