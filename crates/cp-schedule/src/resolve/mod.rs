//! From a plan's names to a problem's numbers, with every check on the way.

mod faults;
mod graph;
mod names;
mod range;
mod resource;
mod setups;
mod task;

use cp_formats::limits::{MAX_FAMILIES, MAX_RESOURCES, MAX_TASKS};
use cp_formats::{Kind, OrderSpec, Plan, Term};
use itertools::Itertools;

use crate::problem::{Family, Order, Problem, ProblemError, Resource};
use faults::Faults;
pub(crate) use graph::link;
use names::{Names, in_range, optional_in_range, signed_in_range};
pub(crate) use range::horizon;
use resource::Timelines;

/// What the parts of a plan can refer to.
struct Scope<'a> {
    plan: &'a Plan,
    family_names: Names<'a>,
    resource_names: Names<'a>,
    order_names: Names<'a>,
    task_names: Names<'a>,
}

/// Goes on past a faulty resource or task to the others of its sort, up to `most_faults`.
pub(crate) fn problem(plan: &Plan, most_faults: usize) -> Result<Problem, Faults> {
    let scope = Scope {
        plan,
        family_names: Names::new(
            "family",
            plan.families.iter().map(|f| &*f.name).collect(),
            MAX_FAMILIES,
        )?,
        resource_names: Names::new(
            "resource",
            plan.resources.iter().map(|r| &*r.name).collect(),
            MAX_RESOURCES,
        )?,
        order_names: Names::new(
            "order",
            plan.orders.iter().map(|o| &*o.name).collect(),
            MAX_TASKS,
        )?,
        task_names: Names::new("task", plan.tasks.iter().map(|t| &*t.name).collect(), MAX_TASKS)?,
    };
    let mut families = Vec::new();
    for spec in &plan.families {
        let duration = optional_in_range("duration", spec.duration)
            .map_err(|cause| ProblemError::of("family", &spec.name, cause))?;
        families.push(Family { name: spec.name.clone(), duration });
    }
    let mut timelines = Timelines::default();
    let resources = resource::all(&scope, &mut timelines, most_faults)?;
    let order = |spec: &OrderSpec| {
        order(spec, &scope).map_err(|cause| ProblemError::of("order", &spec.name, cause))
    };
    let mut problem = Problem {
        families,
        setups: setups::table(&scope, &resources)?,
        resources,
        tasks: Vec::new(),
        orders: plan.orders.iter().map(order).try_collect()?,
        levels: levels(plan).map_err(ProblemError::of_plan)?,
        calendar: plan.calendar.clone(),
        topological_order: Vec::new(),
        horizon: 0,
    };
    let tasks = plan.tasks.iter().map(|spec| {
        task::task(spec, &scope, &problem, &mut timelines)
            .map_err(|cause| ProblemError::of("task", &spec.name, cause))
    });
    problem.tasks = faults::collect(tasks, most_faults)?;
    for (number, task) in problem.tasks.iter().enumerate() {
        task.order.into_iter().for_each(|order| problem.orders[order].tasks.push(number));
    }
    Ok(complete(problem)?)
}

/// Works out what follows from the tasks.
pub(crate) fn complete(mut problem: Problem) -> Result<Problem, ProblemError> {
    problem.topological_order = link(&mut problem.tasks)?;
    problem.horizon = horizon(&problem)?;
    range::check_objective(&problem)?;
    Ok(problem)
}

fn order(spec: &OrderSpec, scope: &Scope) -> Result<Order, String> {
    Ok(Order {
        name: spec.name.clone(),
        release: in_range("release", spec.release)?,
        deadline: optional_in_range("deadline", spec.deadline)?,
        due: scope.due(spec.due)?,
        weight: in_range("weight", spec.weight)?,
        tasks: Vec::new(),
    })
}

fn levels(plan: &Plan) -> Result<Vec<Vec<(Term, i64)>>, String> {
    let plain = [vec![(plan.objective, 1)]];
    let mut levels = Vec::new();
    for level in if plan.levels.is_empty() { &plain[..] } else { &plan.levels } {
        let mut terms: Vec<(Term, i64)> = Vec::new();
        for (objective, weight) in level {
            let name = objective.name();
            let Some(term) = objective.term() else { continue };
            if terms.iter().any(|other| other.0 == term) {
                return Err(format!("one sum of its objective has {name:?} twice"));
            }
            terms.push((term, in_range(&format!("weight of {name:?}"), *weight)?));
        }
        levels.extend((!terms.is_empty()).then_some(terms));
    }
    Ok(levels)
}

impl Scope<'_> {
    /// In a plan with dates, work can be overdue when the plan starts.
    fn due(&self, due: Option<i64>) -> Result<Option<i64>, String> {
        let check = if self.plan.calendar.is_some() { signed_in_range } else { in_range };
        due.map(|due| check("due time", due)).transpose()
    }

    /// The positive amounts, sorted by resource. Only tasks can use up a resource.
    fn uses(&self, named: &[(String, i64)], is_task: bool) -> Result<Vec<(usize, i64)>, String> {
        let mut uses = Vec::new();
        for (name, amount) in named {
            let resource = self.resource_names.find(name)?;
            let kind = self.plan.resources[resource].kind;
            if kind != Kind::Cumulative && !(is_task && kind == Kind::Consumable) {
                let cure = if is_task { "; name that resource under \"on\"" } else { "" };
                return Err(format!("it uses {name:?}, which is not cumulative{cure}"));
            }
            uses.push((resource, in_range(&format!("use of {name:?}"), *amount)?));
        }
        uses.sort_unstable();
        if let Some(pair) = uses.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(format!("it uses {:?} twice", self.plan.resources[pair[0].0].name));
        }
        uses.retain(|&(_, amount)| amount > 0);
        Ok(uses)
    }
}

/// Why these shares of cumulative resources never fit.
fn excess(holds: &[(usize, i64)], resources: &[Resource]) -> Option<String> {
    let mut shares = holds.iter().map(|&(used, amount)| (&resources[used], amount));
    let (used, amount) = shares.find(|(used, amount)| *amount > used.peak_capacity)?;
    Some(format!("it needs {amount} of {:?}, whose capacity is {}", used.name, used.peak_capacity))
}
