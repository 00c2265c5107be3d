//! Watched clauses and tasks, under the oracles.

use cp_core::{Atom, Consistency, InputOrder, IntVar, Model};
use cp_testkit::{Case, Pool, Term, for_each_seed};

type Literal = (Term, i64, i64);

fn atom((term, kind, value): Literal, vars: &[IntVar]) -> Atom {
    [IntVar::at_least, IntVar::at_most, IntVar::equals, IntVar::differs][kind as usize](
        term.var(vars),
        value,
    )
}

fn holds((term, kind, value): Literal, values: &[i64]) -> bool {
    [i64::ge, i64::le, i64::eq, i64::ne][kind as usize](&term.value(values), &value)
}

#[test]
fn clauses_pass_the_oracles() {
    for_each_seed(1500, |random| {
        let (mut pool, values) = (Pool::new(), random.universe(5));
        let terms = pool.terms(random, 4, &values);
        let clauses: Vec<Vec<Literal>> = (0..random.pick(&[1, 4, 8]))
            .map(|_| {
                (0..random.count(2..=4))
                    .map(|_| (random.pick(&terms), random.int(0..=3), random.pick(&values)))
                    .collect()
            })
            .collect();
        let case = Case::new(
            random,
            &pool,
            |model, vars| {
                clauses
                    .iter()
                    .try_for_each(|clause| model.post_clause(clause.iter().map(|&l| atom(l, vars))))
            },
            |values| {
                clauses.iter().all(|clause| clause.iter().any(|&literal| holds(literal, values)))
            },
        )?;
        if clauses.len() == 1 && !Term::has_repeats(&Vec::from_iter(clauses[0].iter().map(|l| l.0)))
        {
            case.check_consistency(Consistency::Domain)?;
        }
        case.check_answers()?;
        case.check_explanations()
    });
}

#[test]
fn a_clause_posted_in_a_level_goes_with_it() {
    let mut model = Model::new();
    let vars = model.int_vars(2, 0..=1);
    model.push_level();
    model.post_clause([vars[0].equals(1), vars[1].equals(1)]).unwrap();
    assert_eq!(model.solutions(InputOrder::new(&vars)).count(), 3);
    model.post_clause([]).unwrap();
    assert_eq!(model.solutions(InputOrder::new(&vars)).count(), 0);
    model.pop_level();
    assert_eq!(model.solutions(InputOrder::new(&vars)).count(), 4);
}

#[test]
fn reasons_speak_of_values_only_when_asked_to() {
    for keeps_values in [false, true] {
        let mut model = Model::new();
        let [x, y] = [(); 2].map(|()| model.int_var(0..=9));
        model.post_clause([x.differs(4), x.equals(7), y.differs(5)]).unwrap();
        model.keep_values(keeps_values);
        model.record_reasons(true);
        model.push_level();
        model.fix(x, 4).unwrap();
        model.propagate().unwrap();
        let mut reason = Vec::new();
        model.explain(model.origin(y.differs(5)).unwrap(), &mut reason);
        let origins = reason.iter().map(|&atom| model.origin(atom).unwrap());
        let mut found: Vec<_> = origins.map(|origin| origin.atom).collect();
        let mut expected = match keeps_values {
            true => vec![x.equals(4), x.differs(7)],
            false => vec![x.at_least(4), x.at_most(4), x.at_most(6)],
        };
        found.sort();
        expected.sort();
        assert_eq!(found, expected);
    }
}

#[test]
fn a_task_ends_after_its_duration() {
    for_each_seed(300, |random| {
        let mut pool = Pool::new();
        let terms = pool.terms(random, 2, &[-2, -1, 0, 1, 2, 3, 4]);
        let (start, duration, limit) = (terms[0], terms[1], random.int(-1..=6));
        let case = Case::new(
            random,
            &pool,
            |model, vars| {
                let task = model.task(start.var(vars), duration.var(vars))?;
                model.post_clause([task.end().at_most(limit)])
            },
            |values| {
                duration.value(values) >= 0 && start.value(values) + duration.value(values) <= limit
            },
        )?;
        case.check_answers()?;
        case.check_explanations()
    });
}
