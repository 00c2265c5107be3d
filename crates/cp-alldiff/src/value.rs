//! Value elimination: the value of a fixed variable leaves all other domains, in O(n).

use cp_core::{
    Conflict, Consistency, Event, Explanation, IntVar, Priority, Propagator, Saved, Setup, Store,
};

use crate::scope::Scope;

pub(crate) struct Elimination {
    scope: Scope,
    /// The level of the whole constraint, which tells growth what else was posted.
    consistency: Consistency,
    /// The variables with their indices. Those whose values were eliminated come first.
    order: Vec<(IntVar, usize)>,
    position: Vec<usize>,
    /// Variables from this index on have yet to lose the values eliminated before they joined.
    informed: Saved,
}

impl Elimination {
    pub(crate) fn new(scope: Scope, consistency: Consistency) -> Self {
        Self {
            order: scope.vars.iter().copied().zip(0..).collect(),
            position: (0..scope.vars.len()).collect(),
            scope,
            consistency,
            informed: Saved::default(),
        }
    }

    pub(crate) fn consistency(&self) -> Consistency {
        self.consistency
    }

    pub(crate) fn grow(&mut self, setup: &mut Setup<'_>, var: IntVar) {
        self.shrink(setup);
        let index = self.scope.push(setup, var);
        self.order.push((var, index));
        self.position.push(index);
        setup.watch_tagged(var, Event::Fixed, index);
    }

    #[inline]
    fn shrink(&mut self, store: &Store) {
        if self.scope.shrink(store) {
            let length = self.scope.vars.len();
            self.order.retain(|entry| entry.1 < length);
            self.position.truncate(length);
            for (position, entry) in self.order.iter().enumerate() {
                self.position[entry.1] = position;
            }
        }
    }

    /// Takes the values of the first `done` variables from a newcomer, those near its bound at once.
    fn inform(&self, store: &mut Store, newcomer: IntVar, done: usize) -> Result<(), Conflict> {
        let (first, mut near) = (store.min(newcomer), 0);
        for &fixed in &self.order[..done] {
            let value = store.min(fixed.0);
            match value - first {
                ..0 => {}
                bit @ ..64 if !store.is_explaining() => {
                    near |= u64::from(!self.scope.is_exempt(value)) << bit
                }
                _ => self.eliminate(store, fixed, [newcomer].into_iter())?,
            }
        }
        store.remove_word(newcomer, first, near)
    }

    #[inline]
    fn eliminate(
        &self,
        store: &mut Store,
        (fixed, index): (IntVar, usize),
        mut others: impl Iterator<Item = IntVar>,
    ) -> Result<(), Conflict> {
        let value = store.min(fixed);
        if self.scope.is_exempt(value) {
            return Ok(());
        }
        store.note(&[index as i64]);
        others.try_for_each(|other| store.remove(other, value))
    }
}

impl Propagator for Elimination {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        self.scope.attach(setup);
        self.informed = setup.new_saved(self.order.len() as i64);
        for &(var, index) in &self.order {
            setup.watch_tagged(var, Event::Fixed, index);
        }
        setup.priority(Priority::Constant);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        self.shrink(store);
        let mut done = store.get(self.scope.eliminated) as usize;
        let newcomers = &self.scope.vars[store.get(self.informed) as usize..];
        // One variable may have been fixed while the filter slept.
        let mut missed = None;
        if !newcomers.is_empty() {
            missed = Some(self.order[done].1);
            store.set(self.informed, self.order.len() as i64);
            newcomers.iter().try_for_each(|&newcomer| self.inform(store, newcomer, done))?;
        }
        while let Some(index) = missed.take().or_else(|| store.next_changed()) {
            let position = self.position[index];
            if position >= done && store.is_fixed(self.order[position].0) {
                self.position.swap(index, self.order[done].1);
                self.order.swap(position, done);
                let others = self.order[done + 1..].iter().map(|entry| entry.0);
                self.eliminate(store, self.order[done], others)?;
                done += 1;
            }
        }
        store.set(self.scope.eliminated, done as i64);
        if self.order.len() - done <= 1 {
            store.sleep();
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let fixed = self.scope.vars[why.note()[0] as usize];
        why.add(fixed.equals(why.min(fixed)));
    }

    fn name(&self) -> &'static str {
        "alldifferent values"
    }
}
