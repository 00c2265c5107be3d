//! Mistakes that must not pass for answers.

use cp_core::{InputOrder, MAX_VALUE, Model, PostError, Status, Task};

#[test]
fn a_variable_of_another_model_is_refused_at_posting() {
    let [mut model, mut twin] = [(); 2].map(|()| Model::new());
    let [own, foreign] = [&mut model, &mut twin].map(|model| model.int_var(0..=9));
    let listed = twin.vars().next().unwrap();
    for var in [foreign, -foreign + 3, listed] {
        assert_eq!(model.task(own, var), Err(PostError::UnknownVariable));
        for atom in [var.at_least(1), !var.at_most(1), !var.equals(1)] {
            assert_eq!(model.post_clause([atom]), Err(PostError::UnknownVariable));
        }
    }
    assert_eq!(model.size(own), 10);
    model.post_clause([foreign.at_least(4).portable()]).unwrap();
    assert_eq!(model.min(own), 4);
}

#[test]
fn a_search_takes_the_variables_of_a_twin_but_not_of_a_stranger() {
    let [mut model, mut twin, mut stranger] = [(); 3].map(|()| Model::new());
    let own = model.int_var(0..=9);
    let outcome = model.maximize(twin.int_var(0..=9), InputOrder::new(&[])).solve();
    assert_eq!(outcome.solution.unwrap().value(own), 9);
    let outcome = model.maximize(stranger.int_var(0..=5), InputOrder::new(&[])).solve();
    assert_eq!(
        (outcome.status, outcome.error),
        (Status::Unknown, Some(PostError::UnknownVariable))
    );
}

#[test]
fn a_range_too_wide_does_not_look_infeasible() {
    let mut model = Model::new();
    let x = model.int_var(MAX_VALUE - 1..=i64::MAX);
    let mut search = model.solutions(InputOrder::new(&[x]));
    let values: Vec<_> = search.by_ref().map(|solution| solution.value(x)).collect();
    assert_eq!((values, search.status()), (vec![MAX_VALUE - 1, MAX_VALUE], Status::Feasible));
    drop(search);
    let outcome = model.maximize(x, InputOrder::new(&[x])).solve();
    assert_eq!((outcome.status, outcome.error), (Status::Unknown, Some(PostError::OutOfRange)));

    for range in [0..=i64::MAX, i64::MIN..=0, i64::MAX..=i64::MAX] {
        let mut model = Model::new();
        let x = model.int_var(range);
        assert_eq!(model.post_clause([x.differs(0)]), Err(PostError::OutOfRange));
        let outcome = model.solutions(InputOrder::new(&[x])).count_solutions();
        assert_eq!((outcome.status, outcome.error), (Status::Unknown, Some(PostError::OutOfRange)));
    }
}

#[test]
fn a_second_presence_never_silently_replaces_the_first() {
    let mut model = Model::new();
    let [start, one, other] = [(); 3].map(|()| model.bool_var());
    let task = Task::new(start, 2).optional(one);
    assert_eq!([task.optional(one), task.optional(1.into())], [task; 2]);
    assert!(task.optional(0.into()).is_absent(&model));
    let error = task.optional(other).check(&model, "machine").unwrap_err();
    assert_eq!(error.to_string(), "machine: a task is optional on two variables");
}
