//! The standard choices of variables and values.

use cp_core::{Atom, Brancher, Decision, IntVar, Model, PostError, Saved, Store, ValueOrder};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum VarChoice {
    InputOrder,
    FirstFail,
    AntiFirstFail,
    Smallest,
    Largest,
    Occurrence,
    MostConstrained,
    MaxRegret,
    DomWDeg,
    Random,
}

/// A value of a domain.
#[derive(Clone, Copy, Debug)]
pub(super) enum Pick {
    Min,
    Max,
    Middle,
    Median,
    Random,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum ValueChoice {
    Order(ValueOrder),
    Take(Pick),
    Exclude(Pick),
    RandomHalf,
    FirstInterval,
}

/// One `int_search` or `bool_search`.
#[derive(Clone, Debug)]
pub(super) struct Stage {
    pub(super) vars: Vec<IntVar>,
    pub(super) var_choice: VarChoice,
    pub(super) value_choice: ValueChoice,
}

impl Stage {
    /// Makes it halve domains, which gives parts of more equal size.
    pub(super) fn halve(&mut self) {
        use ValueOrder::{Max, ReverseSplit, Split};
        let falls = matches!(self.value_choice, ValueChoice::Order(Max | ReverseSplit));
        self.value_choice = ValueChoice::Order(if falls { ReverseSplit } else { Split });
    }
}

/// Stages, one after the other.
pub(super) struct Stages {
    stages: Vec<Stage>,
    /// The first stage with a variable that is not fixed, and that variable's position.
    current: [Saved; 2],
    /// For each variable, the conflicts of its constraints. Empty if no stage asks.
    conflicts: Vec<u64>,
    random: Xoshiro256PlusPlus,
}

/// The first variable with the least key, among those that are not fixed.
#[inline]
fn least<K: Ord>(store: &Store, vars: &[IntVar], key: impl FnMut(&IntVar) -> K) -> Option<IntVar> {
    vars.iter().copied().filter(|&var| !store.is_fixed(var)).min_by_key(key)
}

fn nth_value(store: &Store, var: IntVar, mut rank: i64) -> i64 {
    for range in store.ranges(var) {
        if rank <= range.end() - range.start() {
            return range.start() + rank;
        }
        rank -= range.end() - range.start() + 1;
    }
    store.max(var)
}

impl Stages {
    pub(super) fn new(stages: Vec<Stage>, seed: u64) -> Self {
        let random = Xoshiro256PlusPlus::seed_from_u64(seed);
        Self { stages, current: Default::default(), conflicts: Vec::new(), random }
    }

    fn choose_var(&mut self, store: &Store, stage: usize, first: usize) -> Option<IntVar> {
        let vars = &self.stages[stage].vars[first..];
        let degree = |var| store.degree(var) as i64;
        match self.stages[stage].var_choice {
            VarChoice::InputOrder => vars.first().copied(),
            VarChoice::FirstFail => {
                let mut best = (u64::MAX, None);
                for &var in vars {
                    let size = store.size(var);
                    if 1 < size && size < best.0 {
                        best = (size, Some(var));
                        if size == 2 {
                            break;
                        }
                    }
                }
                best.1
            }
            VarChoice::AntiFirstFail => least(store, vars, |&var| !store.size(var)),
            VarChoice::Smallest => least(store, vars, |&var| store.min(var)),
            VarChoice::Largest => least(store, vars, |&var| -store.max(var)),
            VarChoice::Occurrence => least(store, vars, |&var| -degree(var)),
            VarChoice::MostConstrained => {
                least(store, vars, |&var| (store.size(var), -degree(var)))
            }
            VarChoice::MaxRegret => least(store, vars, |&var| {
                store.next_value(var, store.min(var) + 1).map(|second| store.min(var) - second)
            }),
            VarChoice::DomWDeg => least(store, vars, |&var| {
                let weight = 1 + degree(var) as u64 + self.conflicts[var.index()];
                // Positive floats are ordered as their bits are.
                (store.size(var) as f64 / weight as f64).to_bits()
            }),
            VarChoice::Random => least(store, vars, |_| self.random.random::<u64>()),
        }
    }

    fn pick(&mut self, store: &Store, var: IntVar, pick: Pick) -> i64 {
        let (min, max, last) = (store.min(var), store.max(var), store.size(var) as i64 - 1);
        match pick {
            Pick::Min => min,
            Pick::Max => max,
            Pick::Median => nth_value(store, var, last / 2),
            Pick::Random => nth_value(store, var, self.random.random_range(0..=last)),
            Pick::Middle => {
                let middle = (min + max).div_euclid(2);
                let below = store.next_value(-var, -middle).map_or(min, |value| -value);
                let above = store.next_value(var, middle + 1).unwrap_or(max);
                if below + above >= min + max { below } else { above }
            }
        }
    }

    fn first_branch(&mut self, store: &Store, var: IntVar, choice: ValueChoice) -> Atom {
        match choice {
            ValueChoice::Order(order) => order.first_branch(store, var),
            ValueChoice::Take(pick) => var.equals(self.pick(store, var, pick)),
            ValueChoice::Exclude(pick) => var.differs(self.pick(store, var, pick)),
            ValueChoice::RandomHalf => {
                let lower = ValueOrder::Split.first_branch(store, var);
                if self.random.random() { lower } else { !lower }
            }
            ValueChoice::FirstInterval => match store.ranges(var).next() {
                Some(range) if *range.end() < store.max(var) => var.at_most(*range.end()),
                _ => ValueOrder::Split.first_branch(store, var),
            },
        }
    }
}

impl Brancher for Stages {
    fn start(&mut self, model: &mut Model) -> Result<(), PostError> {
        self.current = [model.new_saved(0), model.new_saved(0)];
        if self.stages.iter().any(|stage| stage.var_choice == VarChoice::DomWDeg) {
            self.conflicts.resize(model.vars().len() + 1, 0);
        }
        self.stages.iter().try_for_each(|stage| model.check(&stage.vars))
    }

    fn decide(&mut self, model: &mut Model) -> Decision {
        let [mut stage, mut first] = self.current.map(|saved| model.get(saved) as usize);
        loop {
            let Some(Stage { vars, .. }) = self.stages.get(stage) else { return Decision::Done };
            first += vars[first..].iter().take_while(|&&var| model.is_fixed(var)).count();
            if first < vars.len() {
                break;
            }
            (stage, first) = (stage + 1, 0);
        }
        model.set(self.current[0], stage as i64);
        model.set(self.current[1], first as i64);
        let choice = self.stages[stage].value_choice;
        let var = self.choose_var(model, stage, first);
        var.map_or(Decision::Done, |var| Decision::Try(self.first_branch(model, var, choice)))
    }

    fn on_conflict(&mut self, model: &Model) {
        if !self.conflicts.is_empty() {
            model.conflict_vars().for_each(|var| self.conflicts[var.index()] += 1);
        }
    }
}
