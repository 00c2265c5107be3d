//! One step of tabu search: the best allowed move within a block of a critical path, or of a critical task
//! to another machine.
//!
//! The moves are those of Zhang, Li, Guan and Rao (2007), estimated as by Balas and Vazacopoulos
//! (1998). Restoring the order of a pair that a recent move reversed is tabu.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

use super::graph::{Graph, HEAD, Move, TAIL};
use super::thrift::Thrift;
use super::transfer::Sequences;

/// Tabu pairs live in a table of this size. A collision only forbids one move too many.
const TABLE_BITS: u32 = 16;
/// In a longer block, tasks move to its ends only from this near.
const LONGEST_SHIFT: usize = 30;

pub(super) struct Walk {
    random: Xoshiro256PlusPlus,
    steps: u64,
    tenure: u64,
    thrift: Thrift,
    tabu_until: Vec<u64>,
    path: Vec<usize>,
    sequence: Vec<usize>,
    heads: Vec<i64>,
    /// `None` if no task has a choice.
    sequences: Option<Sequences>,
}

/// The best move so far, with ties broken evenly.
struct Choice {
    best: Option<(Move, usize, usize)>,
    estimate: i64,
    ties: u32,
}

fn slot(before: usize, after: usize) -> usize {
    (((before as u64) << 32 | after as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        >> (64 - TABLE_BITS)) as usize
}

impl Walk {
    pub(super) fn new(random: Xoshiro256PlusPlus, tenure: u64, has_choices: bool) -> Self {
        let tabu_until = vec![0; 1 << TABLE_BITS];
        Self {
            random,
            steps: 0,
            tenure,
            thrift: Thrift::default(),
            tabu_until,
            path: Vec::new(),
            sequence: Vec::new(),
            heads: Vec::new(),
            sequences: has_choices.then(Sequences::default),
        }
    }

    pub(super) fn end_run(&mut self, makespan: i64) {
        if self.sequences.is_some() {
            self.thrift.learn(makespan, &mut self.random);
        }
    }

    /// Makes one move. A tabu move is allowed if it promises less than `record`. Returns false if
    /// the critical path offers none.
    pub(super) fn step(&mut self, graph: &mut Graph<'_>, record: i64) -> bool {
        self.steps += 1;
        self.trace_critical_path(graph);
        let mut choice = Choice { best: None, estimate: i64::MAX, ties: 0 };
        let mut first = 0;
        while first < self.path.len() {
            let on_machine = |pair: &[usize]| graph.sides[TAIL].machine[pair[0]] == pair[1];
            let last =
                first + self.path[first..].windows(2).take_while(|pair| on_machine(pair)).count();
            for inner in first + 1..=last.min(first + LONGEST_SHIFT) {
                self.consider_both(graph, first, inner, record, &mut choice);
            }
            for inner in (first + 1).max(last.saturating_sub(LONGEST_SHIFT))..last {
                self.consider_both(graph, inner, last, record, &mut choice);
            }
            first = last + 1;
        }
        let until = self.steps + self.tenure + self.random.random_range(0..=self.tenure);
        if self.transfer(graph, record, &choice, until) {
            return true;
        }
        let Some((change, from, to)) = choice.best else { return false };
        for place in from..to {
            let (before, after) = self.reversed_pair(change, place);
            self.tabu_until[slot(before, after)] = until;
        }
        graph.apply(change);
        true
    }

    /// Makes the best transfer if it is better than `choice`. The task's old mode is tabu `until` then.
    fn transfer(
        &mut self,
        graph: &mut Graph<'_>,
        record: i64,
        choice: &Choice,
        until: u64,
    ) -> bool {
        let Some(sequences) = &mut self.sequences else { return false };
        sequences.renew(graph);
        let mode_slot = |task: usize, mode: usize| slot(task, graph.none + mode);
        // Among equal paths, less work leaves more room.
        let (mut best, mut rank, mut ties) = (None, (choice.estimate, 0), choice.ties);
        for &task in &self.path {
            let modes = graph.problem.tasks()[task].modes();
            for mode in (0..modes.len()).filter(|&mode| mode != graph.modes[task]) {
                let is_tabu = self.tabu_until[mode_slot(task, mode)] > self.steps;
                let more = modes[mode].duration() - graph.duration[task];
                let fine = more * self.thrift.price();
                let limit = rank.0.saturating_sub(fine);
                let limit = if is_tabu { limit.min(record - 1) } else { limit };
                let Some((estimate, transfer)) = sequences.best_place(graph, task, mode, limit)
                else {
                    continue;
                };
                let own = (estimate + fine, more);
                if own <= rank {
                    ties = if own < rank { 1 } else { ties + 1 };
                    if self.random.random_range(0..ties) == 0 {
                        (best, rank) = (Some(transfer), own);
                    }
                }
            }
        }
        let Some(transfer) = best else { return false };
        self.tabu_until[mode_slot(transfer.task, graph.modes[transfer.task])] = until;
        graph.transfer(transfer);
        true
    }

    /// One of the pairs, in their present order, that `change` reverses.
    fn reversed_pair(&self, change: Move, place: usize) -> (usize, usize) {
        match change {
            Move::After(task, _) => (task, self.path[place + 1]),
            Move::Before(task, _) => (self.path[place], task),
        }
    }

    fn trace_critical_path(&mut self, graph: &Graph<'_>) {
        let (heads, makespan) = (&graph.sides[HEAD], graph.makespan());
        let mut critical_ends =
            graph.sinks.iter().copied().filter(|&task| heads.reach[task] == makespan);
        let skipped = self.random.random_range(0..critical_ends.clone().count().max(1));
        let mut next = critical_ends.nth(skipped);
        self.path.clear();
        while let Some(task) = next {
            self.path.push(task);
            let (start, neighbour) =
                (heads.reach[task] - graph.duration[task], heads.machine[task]);
            let by_job = graph
                .job_neighbours::<HEAD>(task)
                .find(|&other| other != graph.none && heads.reach[other] == start);
            let by_machine = neighbour != graph.none
                && heads.reach[neighbour] + graph.gap::<HEAD>(neighbour, task) == start;
            next = if by_machine && (by_job.is_none() || self.random.random()) {
                Some(neighbour)
            } else {
                by_job
            };
        }
        self.path.reverse();
    }

    /// Considers moving either end of `path[from..=to]` past the other.
    fn consider_both(
        &mut self,
        graph: &Graph<'_>,
        from: usize,
        to: usize,
        record: i64,
        choice: &mut Choice,
    ) {
        let (early, late) = (self.path[from], self.path[to]);
        if can_pass::<TAIL>(graph, early, late) {
            self.consider(graph, Move::After(early, late), (from, to), record, choice);
        }
        if to > from + 1 && can_pass::<HEAD>(graph, late, early) {
            self.consider(graph, Move::Before(late, early), (from, to), record, choice);
        }
    }

    fn consider(
        &mut self,
        graph: &Graph<'_>,
        change: Move,
        (from, to): (usize, usize),
        record: i64,
        choice: &mut Choice,
    ) {
        let mut estimate = self.estimate(graph, change, from, to);
        if estimate > choice.estimate {
            return;
        }
        let is_tabu = |place| {
            let (before, after) = self.reversed_pair(change, place);
            self.tabu_until[slot(after, before)] > self.steps
        };
        if estimate >= record && (from..to).any(is_tabu) {
            // If every move is tabu, a random one is made.
            estimate = i64::MAX;
        }
        if estimate <= choice.estimate {
            choice.ties = if estimate < choice.estimate { 1 } else { choice.ties + 1 };
            if choice.ties == 1 || self.random.random_range(0..choice.ties) == 0 {
                (choice.best, choice.estimate) = (Some((change, from, to)), estimate);
            }
        }
    }

    /// The longest path through the reordered tasks, if all other heads and tails stayed.
    fn estimate(&mut self, graph: &Graph<'_>, change: Move, from: usize, to: usize) -> i64 {
        self.sequence.clear();
        match change {
            Move::After(task, _) => {
                self.sequence.extend(self.path[from + 1..=to].iter().chain([&task]))
            }
            Move::Before(task, _) => {
                self.sequence.extend([&task].into_iter().chain(&self.path[from..to]))
            }
        }
        self.heads.clear();
        let mut neighbour = graph.sides[HEAD].machine[self.path[from]];
        let mut reach = graph.sides[HEAD].reach[neighbour];
        for &task in &self.sequence {
            let head =
                graph.job_reach::<HEAD>(task).max(reach + graph.gap::<HEAD>(neighbour, task));
            self.heads.push(head);
            (neighbour, reach) = (task, head + graph.duration[task]);
        }
        neighbour = graph.sides[TAIL].machine[self.path[to]];
        reach = graph.sides[TAIL].reach[neighbour];
        let mut longest = 0;
        for (&task, head) in self.sequence.iter().zip(&self.heads).rev() {
            reach = graph.job_reach::<TAIL>(task).max(reach + graph.gap::<TAIL>(neighbour, task))
                + graph.duration[task];
            neighbour = task;
            longest = longest.max(head + reach);
        }
        longest
    }
}

/// Whether moving `task` towards `SIDE`, past `anchor`, surely makes no cycle: the longest paths
/// leave no room for a path between the anchor and a neighbour of the task by precedence.
pub(super) fn can_pass<const SIDE: usize>(graph: &Graph<'_>, task: usize, anchor: usize) -> bool {
    let (near, far) = (&graph.sides[SIDE].reach, &graph.sides[1 - SIDE].reach);
    graph.job_neighbours::<SIDE>(task).all(|other| {
        other == graph.none
            || (other != anchor
                && (near[other] < near[anchor] + graph.duration[other]
                    || far[anchor] < far[other] + graph.duration[anchor]))
    })
}
