use cp_core::Consistency;
use cp_order::{Lex, ValuePrecede};
use cp_testkit::{Case, Pool, Term, for_each_seed};
use itertools::Itertools;

#[test]
fn lex() {
    for_each_seed(1200, |random| {
        let (count, width) = random.pick(&[(0, 3), (1, 3), (2, 3), (2, 3), (2, 3), (2, 4), (3, 2)]);
        let (mut pool, values) = (Pool::new(), random.universe(if width == 4 { 2 } else { 3 }));
        let terms = pool.terms(random, count * width, &values);
        let mut shorten = |row: &[Term]| {
            row[..if random.chance(0.2) { random.count(0..=width) } else { width }].to_vec()
        };
        let rows = terms.chunks(width).map(&mut shorten).collect_vec();
        let strict = random.chance(0.5);
        let are_ordered = |low: &[i64], high: &[i64]| low < high || (!strict && low == high);
        let case = Case::new(
            random,
            &pool,
            |model, vars| {
                let rows = rows.iter().map(|row| Term::vars(row, vars)).collect_vec();
                let lex = match &rows[..] {
                    [low, high] if strict => Lex::less(low, high),
                    [low, high] => Lex::less_or_equal(low, high),
                    _ if strict => Lex::chain(&rows).strict(),
                    _ => Lex::chain(&rows),
                };
                model.post(lex).map(drop)
            },
            |at| {
                rows.iter().map(|row| Term::values(row, at)).is_sorted_by(|a, b| are_ordered(a, b))
            },
        )?;
        case.check_answers()?;
        case.check_explanations()?;
        if Term::has_repeats(&terms) {
            return Ok(());
        }
        if count <= 2 {
            return case.check_consistency(Consistency::Domain);
        }
        // Each row's least word comes before the next row's greatest.
        case.check_strength(|domains| {
            let least = domains.iter().map(|values| values[0]).collect_vec();
            let most = domains.iter().map(|values| values[values.len() - 1]).collect_vec();
            let mut pairs = rows.iter().tuple_windows();
            pairs.all(|(a, b)| are_ordered(&Term::values(a, &least), &Term::values(b, &most)))
        })
    });
}

#[test]
fn lex_on_views_of_two_variables() {
    for_each_seed(600, |random| {
        let mut pool = Pool::new();
        pool.var(-2..=2);
        pool.var(-2..=2);
        let mut view = |_| (random.count(0..=1), random.chance(0.3), random.int(-1..=1));
        let (views, strict) = ((0..6).map(&mut view).collect_vec(), random.chance(0.5));
        let case = Case::new(
            random,
            &pool,
            |model, vars| {
                let all = views
                    .iter()
                    .map(|&(at, flip, by)| if flip { -vars[at] } else { vars[at] } + by);
                let all = all.collect_vec();
                let lex = Lex::chain(&[&all[..3], &all[3..]]);
                model.post(if strict { lex.strict() } else { lex }).map(drop)
            },
            |values| {
                let all =
                    views.iter().map(|&(at, flip, by)| by + values[at] * if flip { -1 } else { 1 });
                let all = all.collect_vec();
                all[..3] < all[3..] || (!strict && all[..3] == all[3..])
            },
        )?;
        case.check_answers()?;
        case.check_explanations()
    });
}

#[test]
fn value_precede() {
    for_each_seed(1500, |random| {
        let is_sequence = random.chance(0.3);
        let values =
            if is_sequence { vec![random.int(-2..=0), 1, 2, 3, 4] } else { random.universe(4) };
        let (mut pool, length) = (Pool::new(), random.count(0..=6));
        let terms = pool.terms(random, length, &values);
        let mut chain = if is_sequence { vec![1, 2, 3, 4] } else { values.clone() };
        if !is_sequence {
            if random.chance(0.5) {
                random.shuffle(&mut chain);
            }
            chain.drain(..random.pick(&[0, 0, 0, 1, 1, 2, 3, 4]));
            if random.chance(0.15) {
                let odd = random.pick(&[values[1], values[2], i64::MIN, i64::MAX]);
                chain.insert(random.count(0..=chain.len()), odd);
            }
        }
        let case = Case::new(
            random,
            &pool,
            |model, vars| {
                let vars = Term::vars(&terms, vars);
                let constraint = match chain[..] {
                    _ if is_sequence => ValuePrecede::sequence(&vars),
                    [before, after] => ValuePrecede::new(&vars, before, after),
                    _ => ValuePrecede::chain(&vars, &chain),
                };
                model.post(constraint).map(drop)
            },
            |at| {
                let first = |value| terms.iter().position(|term| term.value(at) == value);
                chain.windows(2).all(|pair| {
                    first(pair[1]).is_none_or(|after| first(pair[0]).is_some_and(|at| at < after))
                })
            },
        )?;
        case.check_answers()?;
        case.check_explanations()?;
        if Term::has_repeats(&terms) { Ok(()) } else { case.check_consistency(Consistency::Domain) }
    });
}
