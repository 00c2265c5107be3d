//! What is searched for, in the terms of the model.

use std::time::Instant;

use cp_core::{IntVar, ValueOrder};
use cp_portfolio::{Goal, Resource};

use super::annotations::Wishes;
use super::stage::{Stage, ValueChoice, VarChoice};
use crate::Program;
use crate::build::Views;

pub(super) struct Brief {
    pub(super) views: Views,
    /// To be minimised.
    objective: Option<IntVar>,
    /// The variables by which solutions differ.
    shown: Vec<IntVar>,
    /// The variables that the annotations name, or else those shown.
    decided: Vec<IntVar>,
    hint: Vec<(IntVar, i64)>,
    pub(super) ignored: Vec<String>,
    /// The annotated stages, then the variables shown, then the objective.
    pub(super) stages: Vec<Stage>,
    pub(super) built: Instant,
}

fn rising(vars: impl IntoIterator<Item = IntVar>, var_choice: VarChoice) -> Stage {
    let value_choice = ValueChoice::Order(ValueOrder::Min);
    Stage { vars: vars.into_iter().collect(), var_choice, value_choice }
}

impl Brief {
    pub(super) fn new(program: &Program, views: Views) -> Self {
        let mut wishes = Wishes::default();
        wishes.read(program, &views, &program.annotations);
        let Wishes { mut stages, hint, ignored } = wishes;
        let objective = program.objective.map(|objective| {
            let var = views.of(objective.value);
            if objective.maximize { -var } else { var }
        });
        let outputs = program.outputs.iter();
        let shown: Vec<_> =
            outputs.flat_map(|out| views.all(program.entries(&out.value))).collect();
        let is_other = |var: &IntVar| objective.is_none_or(|own| own.index() != var.index());
        let annotated = stages.len();
        let choice = if annotated == 0 { VarChoice::DomWDeg } else { VarChoice::FirstFail };
        stages.push(rising(shown.iter().copied().filter(is_other), choice));
        let deciding = stages[..annotated.max(1)].iter().flat_map(|stage| &stage.vars);
        let decided = deciding.copied().filter(is_other).collect();
        stages.push(rising(objective, VarChoice::InputOrder));
        Self { views, objective, shown, decided, hint, ignored, stages, built: Instant::now() }
    }

    pub(super) fn goal(&self) -> Goal<'static> {
        let (mut goal, resources) = (Goal::default(), &self.views.resources);
        goal.objective = self.objective;
        goal.shown = self.shown.clone();
        goal.hint = self.hint.clone();
        goal.kept = self.decided.clone();
        goal.tasks = resources.concat();
        goal.tasks.sort_by_key(|task| task.start());
        goal.tasks.dedup_by_key(|task| task.start());
        goal.resources = resources.iter().cloned().map(Resource::Other).collect();
        goal
    }
}
