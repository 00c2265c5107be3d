//! The calls that the solver library declares.

use cp_alldiff::AllDifferent;
use cp_basic::{Inverse, Table};
use cp_batch::{Batch, BatchResource, BatchTask};
use cp_core::{Consistency, IntVar, PostError, SetupTimes, Task};
use cp_disjunctive::{Disjunctive, ZeroDuration};
use cp_energetic::Cumulative;
use cp_flow::NetworkFlow;
use cp_gcc::GlobalCardinality;
use cp_hamilton::Circuit;
use cp_matching::SymmetricAllDifferent;

use super::Builder;
use crate::builtins::Kind;
use crate::program::{Arguments, Call};

impl Builder {
    pub(super) fn global(
        &mut self,
        call: &Call,
        arguments: Arguments<'_>,
    ) -> Result<(), PostError> {
        let vars = |position| self.views.all(arguments.list(position));
        let int = |position| arguments.at(position).int();
        let consistency = |usual| call.consistency.unwrap_or(usual);
        match call.builtin.kind {
            Kind::Table => {
                let vars = vars(0);
                self.post(Table::new(&vars, arguments.ints(1).chunks(vars.len().max(1))))
            }
            Kind::Inverse => {
                let shifted =
                    |at, offset| vars(at).into_iter().map(|var| var - offset).collect::<Vec<_>>();
                let (forward, backward) = (shifted(0, int(3)), shifted(2, int(1)));
                self.post(Inverse::new(&forward, &backward))?;
                self.strengthen(&forward, call.consistency)
            }
            Kind::AllDifferent => {
                let distinct = AllDifferent::new(&vars(0)).except(&arguments.ints(1));
                self.post(distinct.consistency(consistency(Consistency::Domain)))
            }
            Kind::Symmetric => {
                self.post(SymmetricAllDifferent::new(&vars(0)).offset(int(1)).allow_fixed_points())
            }
            Kind::Circuit => {
                let successors = vars(0);
                self.post(Circuit::new(&successors).offset(int(1)))?;
                self.strengthen(&successors, call.consistency)
            }
            Kind::Cardinality => {
                let counted = GlobalCardinality::new(&vars(0), &arguments.ints(1), &vars(2));
                let counted = counted.consistency(consistency(Consistency::Domain));
                self.post(if int(3) == 1 { counted.closed() } else { counted })
            }
            Kind::CardinalityBounds => {
                let limits = arguments.ints(2).into_iter().zip(arguments.ints(3));
                let limits: Vec<_> = limits.map(|(least, most)| least..=most).collect();
                let counted = GlobalCardinality::bounded(&vars(0), &arguments.ints(1), &limits);
                let counted = counted.consistency(consistency(Consistency::Domain));
                self.post(if int(4) == 1 { counted.closed() } else { counted })
            }
            Kind::Flow | Kind::FlowCost => {
                let arcs: Vec<_> = arguments.ints(0).into_iter().zip(arguments.ints(1)).collect();
                let network =
                    |at| NetworkFlow::new(&arcs, &arguments.ints(at), &vars(2)).offset(int(at + 1));
                self.post(match call.builtin.kind {
                    Kind::Flow => network(3),
                    _ => network(4).cost(&arguments.ints(3), self.views.of(arguments.at(6))),
                })
            }
            Kind::Disjunctive => {
                let zero = if int(3) == 1 { ZeroDuration::Strict } else { ZeroDuration::Exempt };
                let tasks = self.tasks(arguments)?;
                self.post(Disjunctive::new(&tasks).zero_duration(zero))?;
                self.order_pairs(tasks)
            }
            Kind::Cumulative => {
                let (demands, capacity) = (vars(3), self.views.of(arguments.at(4)));
                let tasks = self.tasks(arguments)?;
                self.post(Cumulative::new(&tasks, &demands, capacity))
            }
            Kind::LongestBatch => self.longest_batch(arguments),
            Kind::Stretch => self.stretched(arguments),
            Kind::Family(family) => self.family(family, call, arguments),
            _ => self.batch(arguments),
        }
    }

    /// Adds the alldifferent that an annotation asks of a permutation.
    pub(super) fn strengthen(
        &mut self,
        vars: &[IntVar],
        asked: Option<Consistency>,
    ) -> Result<(), PostError> {
        asked.map_or(Ok(()), |consistency| {
            self.post(AllDifferent::new(vars).consistency(consistency))
        })
    }

    /// The [tasks](Self::lone_tasks) of a resource, which the search is told of.
    pub(super) fn tasks(&mut self, arguments: Arguments<'_>) -> Result<Vec<Task>, PostError> {
        self.lone_tasks(arguments).inspect(|tasks| self.views.resources.push(tasks.clone()))
    }

    /// The tasks whose starts, durations and presences are the first three arguments.
    pub(super) fn lone_tasks(&mut self, arguments: Arguments<'_>) -> Result<Vec<Task>, PostError> {
        let [starts, durations, presences] = [0, 1, 2].map(|at| self.views.all(arguments.list(at)));
        let task =
            |at: usize| Ok(self.model.task(starts[at], durations[at])?.optional(presences[at]));
        (0..starts.len()).map(task).collect()
    }

    /// Gives learning a Boolean for the order of each two tasks that are sure to use a machine.
    fn order_pairs(&mut self, mut tasks: Vec<Task>) -> Result<(), PostError> {
        tasks.retain(|task| task.is_present(&self.model) && self.model.min(task.duration()) > 0);
        let pairs = tasks.len() * tasks.len().saturating_sub(1) / 2;
        if !(1..=self.pairs_left).contains(&pairs) {
            return Ok(());
        }
        self.pairs_left -= pairs;
        let network = self.orders.get_or_insert_default();
        for (position, one) in tasks.iter().enumerate() {
            for other in &tasks[..position] {
                let first = self.model.bool_var().at_least(1);
                network.add_if(first, one.end(), other.start());
                network.add_if(!first, other.end(), one.start());
            }
        }
        Ok(())
    }

    fn batch(&mut self, arguments: Arguments<'_>) -> Result<(), PostError> {
        let [families, sizes, durations, setups] = [1, 2, 3, 4].map(|at| arguments.ints(at));
        let rows: Vec<&[i64]> = setups.chunks(durations.len().max(1)).collect();
        let resource =
            BatchResource::new(arguments.at(5).int(), &durations, &SetupTimes::new(&rows)?)?;
        let starts = self.views.all(arguments.list(0));
        let task = |at: usize| BatchTask::new(starts[at], families[at] as usize, sizes[at]);
        self.post(Batch::new(&resource, &(0..starts.len()).map(task).collect::<Vec<_>>()))
    }
}
