//! Reasons as cuts of the diagram (Gange, Stuckey and Szymanek 2011; with Van Hentenryck 2013).
//!
//! Each deduction says that no path is short enough. A backward pass finds each node's distance to
//! the end within the domains. A forward pass then gives back every removed label that opens no
//! such path, and the others are the reason. Without costs, a few layers around the deduction are
//! tried first, and more only if they do not prove it.

use std::ops::Range;

use cp_core::{Explanation, IntVar};

use crate::diagram::{Diagram, FAR, Layer};
use crate::losses::Losses;

/// How many layers to each side the first attempt takes.
const FIRST_REACH: usize = 4;

/// No path has a cost of at most `limit`, once multiplied by `sign`.
#[derive(Clone, Copy)]
pub(crate) struct Claim {
    /// 0 if costs play no part, and there is no path at all.
    sign: i64,
    limit: i64,
    /// The [time](Losses::time) of the deduction.
    time: i64,
    /// The layer and the label that the paths go through, if the claim is about those only.
    through: Option<(usize, usize)>,
}

impl Claim {
    /// The note of a removal. That of a bound on the total is its first two words.
    pub(crate) fn label_note(sign: i64, time: i64, layer: usize, label: usize) -> [i64; 4] {
        [sign, time, layer as i64, label as i64]
    }

    /// Reads the note, and adds the bound of the total that a removal rests on.
    pub(crate) fn read(why: &mut Explanation<'_>, total: Option<IntVar>) -> Self {
        let (note, sign) = (why.note(), why.note()[0]);
        let through = (note.len() == 4).then(|| (note[2] as usize, note[3] as usize));
        let total = total.filter(|_| sign != 0).map(|total| if sign < 0 { -total } else { total });
        let limit = match total {
            None => 0,
            Some(total) if through.is_some() => {
                why.add_max(total);
                why.max(total)
            }
            Some(total) => why.concluded_min(total).map_or(why.max(total), |bound| bound - 1),
        };
        Self { sign, limit, time: note[1], through }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Label {
    Present,
    /// Removed, and the reason need not say so.
    Restored,
    /// Removed, and the reason says so.
    Needed,
    /// Another label of the layer that the claim is about.
    Irrelevant,
}

#[derive(Default)]
pub(crate) struct Explainer {
    pub(crate) losses: Losses,
    /// Buffers by item, which stay empty unless the search learns.
    labels: Vec<Label>,
    before: Vec<i64>,
    after: Vec<i64>,
}

impl Explainer {
    pub(crate) fn explain(&mut self, why: &mut Explanation<'_>, diagram: &Diagram, claim: Claim) {
        self.labels.resize(diagram.items, Label::Present);
        self.before.resize(diagram.items, 0);
        self.after.resize(diagram.items, 0);
        let count = diagram.layers.len();
        let centre = claim.through.map_or(0, |through| through.0);
        let mut reach = if claim.sign == 0 { FIRST_REACH } else { count };
        let window = loop {
            let window = centre.saturating_sub(reach)..count.min(centre + reach + 1);
            if self.proves(diagram, claim, window.clone()) || window.len() == count {
                break window;
            }
            reach *= 4;
        };
        self.cut(why, diagram, claim, window);
        if let Some((index, label)) = claim.through {
            let layer = &diagram.layers[index];
            let (first, last) = layer.values[label - layer.first_label];
            if why.concluded_min(layer.var).is_some() {
                why.add(layer.var.at_least(first));
            } else if why.concluded_min(-layer.var).is_some() {
                why.add(layer.var.at_most(last));
            }
        }
    }

    /// The backward pass. Returns whether the layers of `window` alone prove the claim.
    fn proves(&mut self, diagram: &Diagram, claim: Claim, window: Range<usize>) -> bool {
        let Some(last) = window.clone().last() else { return true };
        self.after[diagram.layers[last].targets.clone()].fill(0);
        for index in window.clone().rev() {
            let layer = &diagram.layers[index];
            for (label, _) in layer.labels() {
                self.labels[label] = match claim.through {
                    Some(through) if through == (index, label) => Label::Present,
                    Some(through) if through.0 == index => Label::Irrelevant,
                    _ if self.losses.has(label, claim.time) => Label::Restored,
                    _ => Label::Present,
                };
            }
            self.after[layer.sources.clone()].fill(FAR);
            for edge in &layer.edges {
                let [from, label, to] = edge.items();
                if self.labels[label] == Label::Present && self.after[to] < FAR {
                    let rest = claim.sign * diagram.costs[edge.cost as usize] + self.after[to];
                    self.after[from] = self.after[from].min(rest);
                }
            }
        }
        diagram.layers[window.start].sources.clone().all(|node| self.after[node] > claim.limit)
    }

    /// The forward pass.
    fn cut(
        &mut self,
        why: &mut Explanation<'_>,
        diagram: &Diagram,
        claim: Claim,
        window: Range<usize>,
    ) {
        let layers = &diagram.layers[window];
        layers.iter().take(1).for_each(|layer| self.before[layer.sources.clone()].fill(0));
        for layer in layers {
            let cost = |index: u32| claim.sign * diagram.costs[index as usize];
            for edge in &layer.edges {
                let [from, label, to] = edge.items();
                if self.labels[label] == Label::Restored
                    && self.before[from].max(self.after[to]) < FAR
                    && self.before[from] + cost(edge.cost) + self.after[to] <= claim.limit
                {
                    self.labels[label] = Label::Needed;
                }
            }
            self.add_needed(why, layer);
            self.before[layer.targets.clone()].fill(FAR);
            let mut is_open = false;
            for edge in &layer.edges {
                let [from, label, to] = edge.items();
                if self.before[from] < FAR
                    && matches!(self.labels[label], Label::Present | Label::Restored)
                {
                    self.before[to] = self.before[to].min(self.before[from] + cost(edge.cost));
                    is_open = true;
                }
            }
            if !is_open {
                return;
            }
        }
    }

    /// Adds the removals that are needed: as one equality if there are several and that is true.
    fn add_needed(&mut self, why: &mut Explanation<'_>, layer: &Layer) {
        let labels = &mut self.labels[layer.first_label..layer.targets.start];
        let needed = labels.iter().filter(|&&label| label == Label::Needed).count();
        if needed == 0 {
            return;
        }
        let (var, min, max) = (layer.var, why.min(layer.var), why.max(layer.var));
        if needed > 1 && min == max {
            why.add(var.equals(min));
            labels
                .iter_mut()
                .filter(|it| **it == Label::Restored)
                .for_each(|it| *it = Label::Needed);
            return;
        }
        for (_, &(first, last)) in
            labels.iter().zip(&layer.values).filter(|it| *it.0 == Label::Needed)
        {
            if first == last {
                why.add(var.differs(first));
            } else if last < min {
                why.add(var.at_least(last + 1));
            } else if first > max {
                why.add(var.at_most(first - 1));
            } else {
                why.add_holes(var, first, last);
            }
        }
    }
}
