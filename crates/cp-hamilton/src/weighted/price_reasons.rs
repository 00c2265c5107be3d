//! The reasons of the sum and of the assignment bound.
//!
//! A circuit enters each node once. So with any price on entering each node, it weighs at least all
//! prices, and for each node the least that an arc out of it weighs beyond its price. The reason is
//! the lost arcs that would weigh less. For the sum, all prices are 0.

use cp_core::{Explanation, IntVar, Relation};

use super::Matrix;

impl Matrix {
    /// Explains by an upper bound of `sign` times `total`. Adds nothing and returns false if that
    /// is not enough.
    pub(super) fn explain_by_prices(
        &self,
        why: &mut Explanation<'_>,
        (sign, total): (i64, IntVar),
        price: impl Fn(usize) -> i128,
    ) -> bool {
        let total = if sign < 0 { -total } else { total };
        let removal = why.conclusion().filter(|atom| atom.relation() == Relation::NotEqual);
        let is_supposed =
            |node: usize, target: usize| removal == Some(self.next[node].differs(target as i64));
        let offer =
            |node: usize, target: usize| i128::from(sign * self.rows[node][target]) - price(target);
        // The least offer of a node, and whether it needs no reason.
        let least = |why: &Explanation<'_>, node: usize| {
            let (var, targets) = (self.next[node], || self.posted[node].ones());
            let is_concluded = removal.is_some_and(|atom| atom.var().index() == var.index());
            match targets().take_while(|_| is_concluded).find(|&to| is_supposed(node, to)) {
                Some(target) => (offer(node, target), true),
                None => {
                    let left = targets().filter(|&target| why.contains(var, target as i64));
                    (left.map(|target| offer(node, target)).min().unwrap_or(0), false)
                }
            }
        };
        let nodes = 0..self.next.len();
        let bound: i128 = nodes.clone().map(|node| least(why, node).0 + price(node)).sum();
        let concluded = why.concluded_min(total);
        let ceiling = concluded.map_or(why.max(total), |min| min - 1);
        let mut surplus = bound - i128::from(ceiling) - 1;
        if surplus < 0 {
            return false;
        }
        for node in nodes {
            let (least, false) = least(why, node) else { continue };
            let offers = || self.posted[node].ones().map(|target| (target, offer(node, target)));
            let gain = offers().map(|(_, offer)| least - offer).max().unwrap_or(0);
            if gain <= surplus {
                surplus -= gain;
                continue;
            }
            for (target, _) in offers().filter(|&(_, offer)| offer < least) {
                why.add(self.next[node].differs(target as i64));
            }
        }
        if concluded.is_none() {
            why.add(total.at_most(ceiling.saturating_add(surplus.try_into().unwrap_or(i64::MAX))));
        }
        true
    }

    /// Adds that `nodes` had no arcs but to the targets that `is_inside`.
    pub(super) fn explain_confinement(
        &self,
        why: &mut Explanation<'_>,
        nodes: impl Iterator<Item = usize>,
        is_inside: impl Fn(usize) -> bool,
    ) {
        for node in nodes {
            for target in self.posted[node].ones().filter(|&target| !is_inside(target)) {
                why.add(self.next[node].differs(target as i64));
            }
        }
    }
}
