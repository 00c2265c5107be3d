//! The queue, extension during search, and components.

use std::cell::RefCell;
use std::rc::Rc;

use cp_core::{
    Conflict, Event, InputOrder, IntVar, Model, PostError, Priority, Propagator, Setup, Status,
    Store, StrongComponents,
};
use cp_testkit::for_each_seed;

type Log = Rc<RefCell<Vec<(Priority, Vec<usize>)>>>;

/// Logs its runs and the tags that each was told of.
struct Spy(Vec<(IntVar, Event)>, Priority, Log);

impl Propagator for Spy {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.priority(self.1);
        for (tag, &(var, event)) in self.0.iter().enumerate() {
            setup.watch_tagged(var, event, tag);
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        self.2.borrow_mut().push((self.1, std::iter::from_fn(|| store.next_changed()).collect()));
        Ok(())
    }
}

#[test]
fn events_wake_their_watchers_cheapest_first() {
    let (mut model, log) = (Model::new(), Log::default());
    let x = model.int_var(0..=9);
    let events = [Event::Min, Event::Max, Event::Bounds, Event::Fixed, Event::Any, Event::Never];
    model.post(Spy(events.map(|event| (x, event)).into(), Priority::Cubic, log.clone())).unwrap();
    model.post(Spy(vec![(-x, Event::Min)], Priority::Constant, log.clone())).unwrap();
    let mut runs_after = |atom| {
        model.enforce(atom).unwrap();
        model.propagate().unwrap();
        log.take()
    };
    let (cheap, costly) = (Priority::Constant, Priority::Cubic);
    assert_eq!(runs_after(x.at_least(0)), [(cheap, vec![0]), (costly, vec![0, 1, 2, 3, 4, 5])]);
    assert_eq!(runs_after(x.differs(5)), [(costly, vec![4])]);
    assert_eq!(runs_after(x.at_least(2)), [(costly, vec![0, 2, 4])]);
    assert_eq!(runs_after(x.at_most(2)), [(cheap, vec![0]), (costly, vec![1, 2, 4, 3])]);
    let runs: Vec<_> = model.propagator_stats().map(|stats| (stats.name, stats.runs)).collect();
    assert_eq!(runs, [("Spy", 4), ("Spy", 2)]);
}

/// Sleeps after each run.
struct Sleeper(IntVar);

impl Propagator for Sleeper {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.watch(self.0, Event::Min);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        store.sleep();
        Ok(())
    }
}

#[test]
fn a_sleeper_wakes_by_an_edit_or_by_backtracking_unless_it_is_deactivated() {
    let mut model = Model::new();
    let x = model.int_var(0..=9);
    let posted = model.post(Sleeper(x)).unwrap();
    let edit = |model: &mut Model| model.modify(posted, |_: &mut Sleeper, _| {}).unwrap();
    let runs_after = |model: &mut Model, min| {
        model.set_min(x, min).unwrap();
        model.propagate().unwrap();
        model.propagator_stats().map(|stats| stats.runs).sum::<u64>()
    };
    model.push_level();
    assert_eq!([1, 2].map(|min| runs_after(&mut model, min)), [1, 1]);
    model.push_level();
    edit(&mut model);
    assert_eq!(runs_after(&mut model, 3), 2);
    model.deactivate(posted);
    edit(&mut model);
    assert_eq!(runs_after(&mut model, 4), 2);
    model.pop_level();
    assert_eq!(runs_after(&mut model, 5), 2);
    model.pop_level();
    assert_eq!(runs_after(&mut model, 6), 3);
}

/// When its variable is 1, adds a variable with the given greatest value.
struct Spawn(IntVar, i64);

impl Propagator for Spawn {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.watch(self.0, Event::Fixed);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        if store.value(self.0) == Some(1) {
            store.retire();
            store.request_extension();
        }
        Ok(())
    }

    fn extend(&mut self, model: &mut Model) -> Result<(), PostError> {
        let var = model.int_var(0..=self.1);
        if self.1 > 1 {
            model.post(Spawn(var, self.1 - 1))?;
        }
        Ok(())
    }
}

#[test]
fn what_search_creates_vanishes_on_backtracking() {
    let mut model = Model::new();
    let vars = model.int_vars(2, 0..=1);
    for &var in &vars {
        model.post(Spawn(var, 2)).unwrap();
    }
    // Each variable is 0, or 1 with a child that is 0, 2, or 1 with a child of two values.
    for _ in 0..2 {
        assert_eq!(model.solutions(InputOrder::new(&vars)).count(), 5 * 5);
        assert_eq!((model.vars().len(), model.propagator_stats().count()), (2, 2));
    }
}

#[test]
fn an_error_during_search_proves_nothing() {
    let mut model = Model::new();
    let x = model.int_var(1..=1);
    model.post(Spawn(x, i64::MAX)).unwrap();
    assert_eq!(model.solutions(InputOrder::new(&[x])).solve().status, Status::Unknown);
    assert_eq!(model.error(), Some(&PostError::OutOfRange));
}

#[test]
fn components_are_the_classes_of_mutual_reachability() {
    let mut components = StrongComponents::new();
    for_each_seed(300, |random| {
        let count = random.count(0..=8);
        let arcs: Vec<Vec<usize>> =
            (0..count).map(|_| (0..count).filter(|_| random.chance(0.2)).collect()).collect();
        components.compute(count, |vertex, cursor| {
            *cursor += 1;
            arcs[vertex].get(*cursor - 1).copied()
        });
        let mut reach: Vec<u32> = (0..count).map(|vertex| 1 << vertex).collect();
        for vertex in (0..count).cycle().take(count * count) {
            reach[vertex] = arcs[vertex].iter().fold(reach[vertex], |set, &next| set | reach[next]);
        }
        for (one, other) in (0..count).flat_map(|one| (0..count).map(move |other| (one, other))) {
            assert_eq!(
                components.component(one) == components.component(other),
                reach[one] == reach[other]
            );
            assert!(
                reach[one] >> other & 1 == 0
                    || components.component(one) >= components.component(other)
            );
        }
        Ok(())
    });
}
