//! The global constraints of counting, ordering, automata and packing, and subcircuits.

use itertools::Itertools;

use super::cases::{Draft, Meaning, Term, array, span};

fn form(draft: &mut Draft<'_>) -> &'static str {
    draft.random.pick(&[":: cp_propagator", ":: cp_decomposition"])
}

/// An array that MiniZinc takes for one of variables, even if it is empty or holds only numbers.
fn list(draft: &mut Draft<'_>, terms: &[Term]) -> String {
    variables(draft.first_index(), terms)
}

fn variables(first: i64, terms: &[Term]) -> String {
    format!("(let {{ array[int] of var int: all = {} }} in all)", array(first, terms))
}

fn set(values: &[i64]) -> String {
    format!("{{{}}}", values.iter().join(","))
}

pub(super) fn counting(draft: &mut Draft<'_>) -> (String, Meaning) {
    let (values, length) = (draft.random.universe(3), draft.random.count(0..=3));
    let (terms, count) = (draft.terms(length, &values), draft.term(&span(-1, 5)));
    let (all, some) = (list(draft, &terms), draft.random.subset(&values));
    let (call, holds): (_, Meaning) = match draft.random.int(0..=3) {
        0 => (
            format!("nvalue({count}, {all})"),
            Box::new(move |at| at.all(&terms).iter().unique().count() as i64 == at.of(count)),
        ),
        1 => (
            format!("among({count}, {all}, {})", set(&some)),
            Box::new(move |at| {
                at.all(&terms).iter().filter(|it| some.contains(it)).count() as i64 == at.of(count)
            }),
        ),
        _ => {
            let value = if draft.random.chance(0.5) {
                draft.term(&values)
            } else {
                Term::Constant(values[1])
            };
            let which = draft.random.count(0..=5);
            let name =
                ["count", "count_geq", "count_gt", "count_leq", "count_lt", "count_neq"][which];
            let compare = [i64::eq, i64::ge, i64::gt, i64::le, i64::lt, i64::ne][which];
            let holds: Meaning = Box::new(move |at| {
                let found = at.all(&terms).iter().filter(|&&it| it == at.of(value)).count();
                compare(&at.of(count), &(found as i64))
            });
            (format!("{name}({all}, {value}, {count})"), holds)
        }
    };
    (call + form(draft), holds)
}

pub(super) fn lex(draft: &mut Draft<'_>) -> (String, Meaning) {
    let test = draft.random.pick(&["", "", " = 1"]);
    let values = if test.is_empty() { draft.random.universe(3) } else { vec![0, 1] };
    let (strict, is_chain) = (draft.random.chance(0.5), draft.random.chance(0.3));
    let lengths = if is_chain {
        vec![2; 3]
    } else {
        vec![draft.random.count(1..=3), draft.random.count(2..=3)]
    };
    let rows = lengths.into_iter().map(|length| draft.terms(length, &values)).collect_vec();
    let typed = |terms: &[Term]| format!("[entry{test} | entry in {}]", variables(1, terms));
    let name = if strict { "less" } else { "lesseq" };
    let call = if is_chain {
        let cells = (0..6).map(|at| rows[at % 3][at / 3]).collect_vec();
        format!("lex_chain_{name}(array2d(0..1, 2..4, {}))", typed(&cells))
    } else {
        format!("lex_{name}({}, {})", typed(&rows[0]), typed(&rows[1]))
    };
    (
        call + form(draft),
        Box::new(move |at| {
            rows.iter().map(|row| at.all(row)).is_sorted_by(|a, b| a < b || (!strict && a == b))
        }),
    )
}

pub(super) fn precedence(draft: &mut Draft<'_>) -> (String, Meaning) {
    let which = draft.random.int(0..=2);
    let values = if which == 0 { vec![-1, 1, 2, 3] } else { draft.random.universe(4) };
    // MiniZinc 2.6 takes an empty array here for one of sets.
    let (length, links) = (draft.random.count(1..=4), draft.random.count(0..=3));
    let terms = draft.terms(length, &values);
    let chain = match which {
        0 => vec![1, 2, 3],
        1 => draft.ints(2, &values),
        _ if draft.random.chance(0.5) => values[values.len() - links..].to_vec(),
        _ => draft.ints(links, &values),
    };
    let all = list(draft, &terms);
    let call = match which {
        0 => format!("seq_precede_chain({all})"),
        1 => format!("value_precede({}, {}, {all})", chain[0], chain[1]),
        _ => format!("value_precede_chain({}, {all})", array(draft.first_index(), &chain)),
    };
    (
        call + form(draft),
        Box::new(move |at| {
            let word = at.all(&terms);
            let is_preceded = |index: usize, pair: &[i64]| {
                word[index] != pair[1] || word[..index].contains(&pair[0])
            };
            (0..length).all(|index| chain.windows(2).all(|pair| is_preceded(index, pair)))
        }),
    )
}

pub(super) fn regular(draft: &mut Draft<'_>) -> (String, Meaning) {
    let (states, symbols, which) =
        (draft.random.count(1..=3), draft.random.count(1..=3), draft.random.int(0..=2));
    let (first, length) =
        (if which == 0 { draft.first_index() } else { 1 }, draft.random.count(0..=4));
    let total = (which == 2).then(|| draft.term(&span(-2, 7)));
    let terms = draft.terms(length, &span(first - 1, symbols + 2));
    let next = draft.ints(states * symbols, &[span(0, states + 1), span(1, states)].concat());
    let costs = draft.ints(states * symbols, &[-1, 0, 1, 2]);
    let (start, accepting) =
        (draft.random.int(1..=states as i64), draft.random.subset(&span(1, states)));
    let alphabet = format!("{first}..{}", first + symbols as i64 - 1);
    let table = |cells: &[i64]| format!("array2d(1..{states}, {alphabet}, {cells:?})");
    let size = if which == 0 { alphabet.clone() } else { symbols.to_string() };
    let automaton = format!(
        "{}, {states}, {size}, {}, {start}, {}",
        list(draft, &terms),
        table(&next),
        set(&accepting)
    );
    let call = match total {
        None => format!("regular({automaton})"),
        Some(total) => format!("cost_regular({automaton}, {}, {total})", table(&costs)),
    };
    (
        call + form(draft),
        Box::new(move |at| {
            let end = at.all(&terms).into_iter().try_fold((start, 0), |(state, cost), symbol| {
                let column = usize::try_from(symbol - first).ok().filter(|&it| it < symbols)?;
                let cell = (state as usize - 1) * symbols + column;
                (next[cell] > 0).then(|| (next[cell], cost + costs[cell]))
            });
            end.is_some_and(|(state, cost)| {
                accepting.contains(&state) && total.is_none_or(|it| at.of(it) == cost)
            })
        }),
    )
}

pub(super) fn mdd(draft: &mut Draft<'_>) -> (String, Meaning) {
    let (values, length) = (draft.random.universe(4), draft.random.count(1..=3));
    let terms = draft.terms(length, &values);
    // The root, then two nodes on each level.
    let levels = (1..2 * length).map(|node| node / 2 + 1).collect_vec();
    let mut edges = Vec::new();
    for (node, &level) in (1..).zip(&levels) {
        let one = draft.random.subset(&values);
        let other = values
            .iter()
            .copied()
            .filter(|it| !one.contains(it) && draft.random.chance(0.7))
            .collect_vec();
        let targets = if level == length { [0, 0] } else { [2 * level, 2 * level + 1] };
        edges.extend([(node, one, targets[0]), (node, other, targets[1])]);
    }
    let (from, to): (Vec<_>, Vec<_>) = edges.iter().map(|edge| (edge.0, edge.2)).unzip();
    let labels = edges.iter().map(|edge| set(&edge.1)).join(",");
    let (nodes, count) = (levels.len(), edges.len());
    (
        format!(
            "mdd({}, {nodes}, {levels:?}, {count}, {from:?}, [{labels}], {to:?})",
            variables(1, &terms)
        ),
        Box::new(move |at| {
            let step = |node, value| {
                edges.iter().find(|it| it.0 == node && it.1.contains(&value)).map(|it| it.2)
            };
            at.all(&terms).into_iter().try_fold(1, step).is_some()
        }),
    )
}

pub(super) fn diffn(draft: &mut Draft<'_>) -> (String, Meaning) {
    let (count, first, strict) =
        (draft.random.count(0..=3), draft.first_index(), draft.random.chance(0.5));
    let values = [span(draft.random.origin(), 3), span(-1, 3), vec![0, 1, 2], vec![-1, 0, 1, 2]];
    let mut order = (0..4 * count).collect_vec();
    draft.random.shuffle(&mut order);
    let mut parts = [(); 4].map(|()| vec![Term::Constant(0); count]);
    order.into_iter().for_each(|at| parts[at % 4][at / 4] = draft.term(&values[at % 4]));
    let lists = parts.iter().map(|terms| variables(first, terms)).join(", ");
    (
        format!("diffn{}({lists}){}", if strict { "" } else { "_nonstrict" }, form(draft)),
        Box::new(move |at| {
            let [x, y, dx, dy] = parts.each_ref().map(|terms| at.all(terms));
            let counted = (0..count).filter(|&i| strict || (dx[i] != 0 && dy[i] != 0));
            let is_before = |i: usize, j: usize| x[i] + dx[i] <= x[j] || y[i] + dy[i] <= y[j];
            counted.tuple_combinations().all(|(i, j)| is_before(i, j) || is_before(j, i))
        }),
    )
}

pub(super) fn bin_packing(draft: &mut Draft<'_>) -> (String, Meaning) {
    let (which, first, count) =
        (draft.random.int(0..=2), draft.first_index(), draft.random.count(1..=2));
    let numbers = if which == 0 { draft.random.universe(3) } else { span(first, count + 1) };
    let (length, item_first) = (draft.random.count(1..=3), draft.first_index());
    let (bins, weights) = (draft.terms(length, &numbers), draft.ints(length, &[0, 1, 2, 3]));
    let capacities = draft.ints(count, &[0, 2, 3, 4]);
    let loads = draft.terms(if which == 2 { count } else { 0 }, &span(-1, 6));
    let items = format!("{}, {}", variables(item_first, &bins), array(item_first, &weights));
    let call = match which {
        0 => format!("bin_packing({}, {items})", capacities[0]),
        1 => format!("bin_packing_capa({}, {items})", array(first, &capacities)),
        _ => format!("bin_packing_load({}, {items})", variables(first, &loads)),
    };
    (
        call + form(draft),
        Box::new(move |at| {
            let places = at.all(&bins);
            let load = |bin| {
                places.iter().zip(&weights).filter(|it| *it.0 == bin).map(|it| it.1).sum::<i64>()
            };
            let mut all = span(first, count).into_iter().map(load);
            match which {
                0 => places.iter().all(|&bin| load(bin) <= capacities[0]),
                _ if places.contains(&numbers[count]) => false,
                1 => capacities.iter().all(|&most| all.next() <= Some(most)),
                _ => all.eq(at.all(&loads)),
            }
        }),
    )
}

pub(super) fn knapsack(draft: &mut Draft<'_>) -> (String, Meaning) {
    let (first, length) = (draft.first_index(), draft.random.count(1..=3));
    let totals = draft.terms(2, &span(-1, 6));
    let amounts = draft.terms(length, &[-1, 0, 1, 2]);
    let factors = [(); 2].map(|()| draft.ints(length, &[0, 1, 2, 3]));
    let lists = [array(first, &factors[0]), array(first, &factors[1]), variables(first, &amounts)];
    (
        format!("knapsack({}, {}, {}){}", lists.join(", "), totals[0], totals[1], form(draft)),
        Box::new(move |at| {
            let taken = at.all(&amounts);
            let sum = |row: &Vec<i64>| taken.iter().zip(row).map(|(a, b)| a * b).sum::<i64>();
            taken.iter().all(|&amount| amount >= 0) && factors.iter().map(sum).eq(at.all(&totals))
        }),
    )
}

pub(super) fn subcircuit(draft: &mut Draft<'_>) -> (String, Meaning) {
    let (first, count) = (draft.first_index(), draft.random.count(0..=4));
    let terms = draft.terms(count, &span(first - i64::from(count < 4), count.min(3) + 1));
    let strength = draft.random.pick(&["", ":: domain"]);
    (
        format!("subcircuit({}){strength}", variables(first, &terms)),
        Box::new(move |at| {
            let next = at.all(&terms).iter().map(|node| node - first).collect_vec();
            let visited = (0..count).filter(|&node| next[node] != node as i64).collect_vec();
            next.iter().copied().sorted().eq(0..count as i64)
                && visited.iter().all(|&start| {
                    let walk =
                        std::iter::successors(Some(start), |&node| Some(next[node] as usize));
                    walk.take(visited.len()).all_unique()
                })
        }),
    )
}
