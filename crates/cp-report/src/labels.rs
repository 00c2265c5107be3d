//! The part of a task's name that tells it from others, for bars that are too small for all of it.

use std::collections::HashMap;

use cp_schedule::{Problem, Task};
use itertools::Itertools;

/// Of a neighbour's name, only so many words are compared.
const MOST_WORDS: usize = 20;

pub(crate) struct Labels<'a> {
    of_task: Vec<&'a str>,
    /// For each label, ever shorter parts of it that no other label has.
    parts: HashMap<&'a str, Vec<String>>,
}

fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

fn has_digit(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}

impl<'a> Labels<'a> {
    /// A task's label is its order's name. Without an order it is its rarest word, and by preference one
    /// that the next or previous task has too: `gears` of `temper gears`, and `j7` of `j7-2`.
    pub(crate) fn new(problem: &'a Problem) -> Self {
        let tasks = problem.tasks();
        let loose = tasks.iter().filter(|task| task.order().is_none());
        let counts = loose.flat_map(|task| words(task.name())).counts();
        let label = |task: &'a Task| {
            if let Some(order) = task.order() {
                return problem.orders()[order].name();
            }
            let neighbour = task.after().first().or(task.successors().first());
            let shared = neighbour.map_or("", |&other| tasks[other].name());
            let shared = words(shared).take(MOST_WORDS).collect_vec();
            let rank = |word: &&str| {
                let names_job = shared.contains(word) && 2 * counts[word] <= tasks.len();
                (!names_job, counts[word], !has_digit(word))
            };
            words(task.name()).min_by_key(rank).unwrap_or(task.name())
        };
        let of_task = tasks.iter().map(label).collect_vec();
        Self { parts: parts(of_task.iter().copied().unique().collect()), of_task }
    }

    /// The label and ever shorter ones, as `SO-2027-0017`, `0017` and `…17`.
    pub(crate) fn shorter(&self, task: usize) -> Vec<String> {
        let label = self.of_task[task];
        std::iter::once(label.into()).chain(self.parts[label].iter().cloned()).collect()
    }
}

/// A word that only this label has, and the shortest end that no other has, if there is a digit in it.
fn parts(mut labels: Vec<&str>) -> HashMap<&str, Vec<String>> {
    let counts = labels.iter().flat_map(|label| words(label)).counts();
    labels.sort_unstable_by(|a, b| a.chars().rev().cmp(b.chars().rev()));
    // Consecutive numbers then all keep the same digits.
    let least = labels.len().to_string().len().max(2);
    let parts = |place: usize| {
        let label = labels[place];
        let own = words(label).filter(|word| counts[word] == 1 && word.len() < label.len());
        let word = own.min_by_key(|word| !has_digit(word));
        let common = |other: &&str| {
            label.chars().rev().zip(other.chars().rev()).take_while(|(a, b)| a == b).count()
        };
        let neighbours = labels[..place].last().into_iter().chain(labels.get(place + 1));
        let length = neighbours.map(common).fold(least, |length, common| length.max(common + 1));
        let end = label.char_indices().nth_back(length - 1).map(|(cut, _)| &label[cut..]);
        let saves_room = length + 1 < word.unwrap_or(label).chars().count();
        let end = end.filter(|end| saves_room && has_digit(end)).map(|end| format!("…{end}"));
        (label, word.map(String::from).into_iter().chain(end).collect())
    };
    (0..labels.len()).map(parts).collect()
}
