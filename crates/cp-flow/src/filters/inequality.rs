//! Every reason here is one inequality that the constraint implies, and that the bounds break: a
//! node's balance, a cut, or the cost in reduced weights. Its terms are a positive price times a
//! view, and their sum has an upper limit.

use cp_core::{Explanation, IntVar};

/// Sums saturate at this, which only makes a reason less general.
const MOST_SURPLUS: i128 = i128::MAX / 2;

/// Explains a bound or a conflict. With each view at its least value, the sum is `excess` above its
/// limit; the negated conclusion adds to that.
pub(super) fn explain(
    why: &mut Explanation<'_>,
    terms: impl Iterator<Item = (i128, IntVar)> + Clone,
    mut excess: i128,
) {
    let conclusion = why.conclusion().map(|atom| atom.var());
    let is_supposed = |view: IntVar| conclusion == Some(-view + view.offset());
    for (price, view) in terms.clone().filter(|term| is_supposed(term.1)) {
        let rise = why.concluded_min(-view).map_or(0, |bound| 1 - bound - why.min(view));
        excess = excess.saturating_add(price.saturating_mul(rise.into()));
    }
    if excess <= 0 {
        // A variable that occurs twice has changed since the sum was taken.
        return why.whole_domains();
    }
    add_least_values(why, terms.filter(|term| !is_supposed(term.1)), excess - 1);
}

/// Adds the lower bounds of the views. They may give up `surplus` in all, which goes first to
/// leaving terms out, then to weakening the cheapest that stays.
pub(super) fn add_least_values(
    why: &mut Explanation<'_>,
    terms: impl Iterator<Item = (i128, IntVar)>,
    surplus: i128,
) {
    let (mut surplus, mut cheapest) = (surplus.min(MOST_SURPLUS), None::<(i128, IntVar)>);
    for term @ (price, view) in terms {
        let gain = price.saturating_mul((why.min(view) - why.given_min(view)).into());
        if gain <= surplus {
            surplus -= gain;
            continue;
        }
        let is_cheaper = cheapest.is_none_or(|other| price <= other.0);
        if let Some((_, view)) = if is_cheaper { cheapest.replace(term) } else { Some(term) } {
            why.add_min(view);
        }
    }
    if let Some((price, view)) = cheapest {
        why.add(view.at_least(why.min(view) - (surplus / price) as i64));
    }
}
