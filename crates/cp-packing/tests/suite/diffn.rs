use cp_packing::{Diffn, Rectangle};
use cp_testkit::{Case, Fault, Pool, Random, Term, for_each_seed};
use itertools::{Itertools, iproduct};

use crate::{bounds, domain};

/// x, y, width and height.
type Shape = [Term; 4];

/// Whether each pair has two ways to lie apart, or one that is bounds consistent.
fn pairs_are_settled(shapes: &[Shape], strict: bool, domains: &[Vec<i64>]) -> bool {
    shapes.iter().tuple_combinations().all(|(one, other)| {
        let mut ways = Vec::new();
        for ((before, after), axis) in iproduct!([(one, other), (other, one)], 0..2) {
            let [start, size, limit] =
                [before[axis], before[axis + 2], after[axis]].map(|term| bounds(term, domains));
            if start.0 + size.0 <= limit.1 {
                ways.push(
                    start.0 + size.0 <= limit.0
                        && (start.1 + size.0).max(start.0 + size.1) <= limit.1,
                );
            }
            if !strict && domain(before[axis + 2], domains).contains(&0) {
                ways.push(size == (0, 0));
            }
        }
        ways.len() > 1 || ways == [true]
    })
}

/// Whether each rectangle fits at both its bounds beside the sure parts of the others.
fn profile_is_settled(shapes: &[Shape], axis: usize, first: &[Vec<i64>], now: &[Vec<i64>]) -> bool {
    let solid = shapes.iter().filter(|it| it[2..].iter().all(|&size| bounds(size, first).1 > 0));
    let top = solid.clone().map(|it| bounds(it[1 - axis], first).1 + bounds(it[3 - axis], first).1);
    let bottom = solid.clone().map(|it| bounds(it[1 - axis], first).0);
    let room = top.max().unwrap_or(0) - bottom.min().unwrap_or(0);
    let bar = |it: &Shape| {
        (bounds(it[axis], now), bounds(it[axis + 2], now).0, bounds(it[3 - axis], now).0)
    };
    let bars = solid.map(bar).filter(|bar| bar.2 > 0).collect_vec();
    bars.len() < 3
        || bars.iter().enumerate().all(|(index, &(start, length, breadth))| {
            (start.0..start.0 + length).chain(start.1..start.1 + length).all(|line| {
                let others = bars.iter().enumerate().filter(|it| it.0 != index).map(|it| it.1);
                let crossing = others.filter(|bar| (bar.0.1..bar.0.0 + bar.1).contains(&line));
                breadth + crossing.map(|bar| bar.2).sum::<i64>() <= room
            })
        })
}

fn check(random: &mut Random, pool: &Pool, shapes: &[Shape]) -> Result<(), Fault> {
    let strict = random.chance(0.5);
    let case = Case::new(
        random,
        pool,
        |model, vars| {
            let all = shapes.iter().map(|shape| shape.map(|term| term.var(vars)));
            let diffn =
                Diffn::new(&all.map(|[x, y, w, h]| Rectangle::new(x, y, w, h)).collect_vec());
            model.post(if strict { diffn } else { diffn.nonstrict() }).map(drop)
        },
        |at| {
            let all = shapes.iter().map(|shape| shape.map(|term| term.value(at)));
            let present = all.filter(|shape| strict || !shape[2..].contains(&0));
            present.tuple_combinations().all(|(a, b)| {
                (0..2).any(|axis| {
                    a[axis] + a[axis + 2] <= b[axis] || b[axis] + b[axis + 2] <= a[axis]
                })
            })
        },
    )?;
    case.check_answers()?;
    case.check_explanations()?;
    case.check_strength(|domains| {
        pairs_are_settled(shapes, strict, domains)
            && (0..2).all(|axis| profile_is_settled(shapes, axis, pool.domains(), domains))
    })
}

/// Fixes variables until there are few enough assignments.
fn thin(random: &mut Random, pool: &Pool, terms: &mut [Term]) -> Pool {
    let (mut thinned, mut assignments) = (Pool::new(), 1);
    let mut order = (0..pool.domains().len()).collect_vec();
    random.shuffle(&mut order);
    let mut replaced = vec![Term::Constant(0); order.len()];
    for index in order {
        let values = &pool.domains()[index];
        replaced[index] = if assignments * values.len() > 1500 {
            Term::Constant(random.pick(values))
        } else {
            assignments *= values.len();
            thinned.var(values.clone())
        };
    }
    for term in terms {
        if let Term::Var(index) = *term {
            *term = replaced[index];
        }
    }
    thinned
}

fn check_random(random: &mut Random, count: usize, values: [Vec<i64>; 4]) -> Result<(), Fault> {
    let mut pool = Pool::new();
    let mut terms = values.map(|values| pool.terms(random, count, &values)).concat();
    if count > 0 && random.chance(0.1) {
        terms[2 * count] = random.pick(&terms[3 * count..]);
    }
    let pool = thin(random, &pool, &mut terms);
    let shapes = (0..count).map(|at| [0, 1, 2, 3].map(|part| terms[part * count + at]));
    check(random, &pool, &shapes.collect_vec())
}

#[test]
fn awkward_rectangles() {
    for_each_seed(300, |random| {
        let sizes = random.pick(&[vec![0, 1, 2], vec![-1, 0, 2], vec![1, 2, 3], vec![0, 3]]);
        let values = [random.universe(4), random.universe(3), sizes.clone(), sizes];
        let count = random.count(0..=3);
        check_random(random, count, values)
    });
}

#[test]
fn rectangles_in_a_narrow_strip() {
    for_each_seed(300, |random| {
        let (origin, count) = (random.origin(), random.count(3..=4));
        let mut values = [
            (origin..origin + 6).collect(),
            vec![0, 1],
            random.pick(&[vec![2, 3], vec![0, 1, 3]]),
            random.pick(&[vec![1], vec![1], vec![0, 1], vec![1, 2]]),
        ];
        if random.chance(0.5) {
            values.swap(0, 1);
            values.swap(2, 3);
        }
        check_random(random, count, values)
    });
}
