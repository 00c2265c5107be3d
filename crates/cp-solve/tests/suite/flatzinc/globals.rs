//! The global constraints on values, graphs and flows.

use itertools::Itertools;

use super::cases::{Draft, Meaning, array, span};

fn strength(draft: &mut Draft<'_>) -> &'static str {
    draft.random.pick(&["", ":: domain", ":: bounds"])
}

/// The entry at `index` of a list whose indices start at `first`.
fn entry(list: &[i64], first: i64, index: i64) -> Option<i64> {
    list.get(usize::try_from(index - first).ok()?).copied()
}

pub(super) fn alldifferent(draft: &mut Draft<'_>) -> (String, Meaning) {
    let (values, count) = (draft.random.universe(4), draft.random.count(0..=4));
    let (terms, some) = (draft.terms(count, &values), draft.random.subset(&values));
    let list = array(draft.first_index(), &terms);
    let (call, exempt) = draft.random.pick(&[
        (format!("alldifferent({list})"), vec![]),
        (format!("alldifferent_except_0({list})"), vec![0]),
        (format!("alldifferent_except({list}, {{{}}})", some.iter().join(",")), some),
    ]);
    (
        call + strength(draft),
        Box::new(move |at| at.all(&terms).iter().filter(|v| !exempt.contains(v)).all_unique()),
    )
}

pub(super) fn permutation(draft: &mut Draft<'_>) -> (String, Meaning) {
    let (first, count) = (draft.first_index(), draft.random.count(0..=5));
    let terms = draft.terms(count, &span(first - i64::from(count < 5), count.min(4) + 1));
    let name = draft.random.pick(&["symmetric_all_different", "circuit"]);
    (
        format!("{name}({}){}", array(first, &terms), strength(draft)),
        Box::new(move |at| {
            let next = at.all(&terms);
            let after = |node, steps| (0..steps).try_fold(node, |at, _| entry(&next, first, at));
            let returns = |node, steps| after(node, steps) == Some(node);
            span(first, count).into_iter().all(|node| match name {
                "circuit" => count > 1 && (1..=count).find(|&n| returns(node, n)) == Some(count),
                _ => returns(node, 2),
            })
        }),
    )
}

pub(super) fn inverse(draft: &mut Draft<'_>) -> (String, Meaning) {
    let (firsts, count) = ([draft.first_index(), draft.first_index()], draft.random.count(0..=3));
    let lists = [1, 0].map(|other| draft.terms(count, &span(firsts[other], count + 1)));
    let [forward, backward] = [0, 1].map(|side| array(firsts[side], &lists[side]));
    (
        format!("inverse({forward}, {backward}){}", strength(draft)),
        Box::new(move |at| {
            let mut steps = (firsts[0]..).zip(at.all(&lists[0]));
            steps.all(|(index, to)| entry(&at.all(&lists[1]), firsts[1], to) == Some(index))
        }),
    )
}

pub(super) fn cardinality(draft: &mut Draft<'_>) -> (String, Meaning) {
    let (values, closed) = (draft.random.universe(4), draft.random.pick(&["", "_closed"]));
    let has_vars = draft.random.chance(0.5);
    // MiniZinc itself refuses most empty arrays under constant limits.
    let [count, covered] = [(); 2].map(|()| draft.random.count(usize::from(!has_vars)..=3));
    let (terms, cover) = (draft.terms(count, &values), draft.ints(covered, &values));
    let counts = draft.terms(if has_vars { covered } else { 0 }, &[-1, 0, 1, 2, 3]);
    let (least, most) =
        (draft.ints(covered, &[-1, 0, 0, 1, 2]), draft.ints(covered, &[0, 1, 2, 9]));
    let limits =
        if has_vars { array(0, &counts) } else { array(0, &least) + "," + &array(0, &most) };
    let lists = format!("{}, {}, {limits}", array(1, &terms), array(0, &cover));
    (
        format!("global_cardinality{closed}({lists}){}", strength(draft)),
        Box::new(move |at| {
            let taken = at.all(&terms);
            (closed.is_empty() || taken.iter().all(|value| cover.contains(value)))
                && (0..covered).all(|i| {
                    let found = taken.iter().filter(|&&value| value == cover[i]).count() as i64;
                    if has_vars {
                        found == at.of(counts[i])
                    } else {
                        (least[i]..=most[i]).contains(&found)
                    }
                })
        }),
    )
}

pub(super) fn network_flow(draft: &mut Draft<'_>) -> (String, Meaning) {
    let (first, nodes, arcs) =
        (draft.first_index(), draft.random.count(1..=3), draft.random.count(1..=4));
    let ends = draft.ints(2 * arcs, &span(first, nodes));
    let mut balances = draft.ints(nodes, &[-1, 0, 0, 1, 2]);
    balances[0] -= if draft.random.chance(0.9) { balances.iter().sum() } else { 0 };
    let (flows, weights) =
        (draft.terms(arcs, &[-2, -1, 0, 1, 3]), draft.ints(arcs, &[-2, 0, 1, 3]));
    let cost = draft.random.chance(0.5).then(|| draft.term(&span(-4, 9)));
    let network = format!("array2d(1..{arcs}, 1..2, {ends:?}), {}", array(first, &balances));
    let call = match cost {
        None => format!("network_flow({network}, {})", array(1, &flows)),
        Some(cost) => {
            format!("network_flow_cost({network}, {weights:?}, {}, {cost})", array(1, &flows))
        }
    };
    (
        call,
        Box::new(move |at| {
            let total = |weight: &dyn Fn(usize) -> i64| {
                (0..arcs).map(|a| weight(a) * at.of(flows[a])).sum::<i64>()
            };
            let leaving = |node| {
                total(&|a| i64::from(ends[2 * a] == node) - i64::from(ends[2 * a + 1] == node))
            };
            span(first, nodes).into_iter().map(leaving).eq(balances.iter().copied())
                && cost.is_none_or(|cost| at.of(cost) == total(&|a| weights[a]))
        }),
    )
}

pub(super) fn table(draft: &mut Draft<'_>) -> (String, Meaning) {
    let test = draft.random.pick(&["", "", " = 1"]);
    let values = if test.is_empty() { draft.random.universe(3) } else { vec![0, 1] };
    let (width, height) = (draft.random.count(1..=3), draft.random.count(0..=8));
    let (terms, cells) = (draft.terms(width, &values), draft.ints(width * height, &values));
    let typed = |list: String| format!("[entry{test} | entry in {list}]");
    let rows = format!("array2d(1..{height}, 1..{width}, {})", typed(array(1, &cells)));
    (
        format!("table({}, {rows})", typed(array(1, &terms))),
        Box::new(move |at| cells.chunks(width).contains(&at.all(&terms)[..])),
    )
}
