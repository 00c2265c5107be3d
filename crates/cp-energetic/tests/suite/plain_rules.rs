//! The plain functions against the naive rules.

use cp_core::{MAX_VALUE, Window};
use cp_energetic::Rule;
use cp_energetic::rules::{self, Error, Intervals};
use cp_testkit::{Random, for_each_seed};

use crate::naive;

type Filter = fn(&mut [Window], &[i64], i64) -> Result<bool, Error>;

const FILTERS: [(Rule, Filter); 5] = [
    (Rule::TimeTable, rules::time_table),
    (Rule::TimeTableEdgeFinding, rules::time_table_edge_finding),
    (Rule::FullyElastic, rules::fully_elastic),
    (Rule::PartiallyElastic, rules::partially_elastic),
    (Rule::EnergeticAdjustments, rules::energetic_adjustments),
];

/// Windows, demands and a capacity near the least that passes the energetic check.
fn tight_resource(random: &mut Random, most_tasks: usize) -> (Vec<Window>, Vec<i64>, i64) {
    let (origin, count) = (random.origin(), random.count(0..=most_tasks));
    let (longest, largest) = (random.pick(&[3, 6, 9]), random.pick(&[1, 3, 7]));
    let mut window = |_| {
        let (release, duration) = (origin + random.int(0..=9), random.int(0..=longest));
        Window::new(release, release + duration + random.int(0..=longest), duration)
    };
    let windows: Vec<Window> = (0..count).map(&mut window).collect();
    let demands: Vec<i64> = (0..count).map(|_| random.int(-1..=largest).abs()).collect();
    let passes = |&capacity: &i64| {
        rules::energetic_check(&windows, &demands, capacity, Intervals::Classic).is_ok()
    };
    let least = (0..).find(passes).unwrap();
    (windows, demands, (least + random.pick(&[-1, 0, 0, 0, 1])).max(0))
}

fn fixpoint(
    filter: Filter,
    windows: &[Window],
    demands: &[i64],
    capacity: i64,
) -> Option<Vec<Window>> {
    let mut current = windows.to_vec();
    loop {
        let before = current.clone();
        let result = filter(&mut current, demands, capacity);
        assert_eq!(result == Ok(true), current != before);
        match result {
            Ok(true) => {}
            Ok(false) => return Some(current),
            Err(Error::Overload(time)) => {
                assert!(naive::slack(&current, demands, capacity, time.start, time.end) < 0);
                return None;
            }
            Err(error) => {
                assert!(matches!(error, Error::NoRoom(_)));
                return None;
            }
        }
    }
}

#[test]
fn both_theorems_give_the_verdict_of_all_intervals() {
    let (mut overloads, mut examined) = (0, [0, 0]);
    for_each_seed(6000, |random| {
        let (windows, demands, capacity) = tight_resource(random, 7);
        let fits = naive::fixpoint(Rule::EnergeticCheck, &windows, &demands, capacity).is_some();
        overloads += usize::from(!fits);
        for (count, intervals) in examined.iter_mut().zip([Intervals::Reduced, Intervals::Classic])
        {
            let verdict = rules::energetic_check(&windows, &demands, capacity, intervals);
            assert_eq!(verdict.is_ok(), fits, "{intervals:?} {windows:?} {demands:?} {capacity}");
            match verdict {
                Ok(intervals) => *count += intervals,
                Err(Error::Overload(time)) => {
                    assert!(naive::slack(&windows, &demands, capacity, time.start, time.end) < 0);
                }
                Err(error) => panic!("{error}"),
            }
        }
        Ok(())
    });
    assert!(overloads > 500 && 0 < examined[0] && 2 * examined[0] < examined[1]);
}

#[test]
fn theorem_6_pairs_a_task_with_itself() {
    let windows = [Window::new(0, 5, 5), Window::new(0, 5, 3)];
    let verdict = rules::energetic_check(&windows, &[1, 3], 3, Intervals::Reduced);
    assert_eq!(verdict, Err(Error::Overload(2..3)));
}

#[test]
fn wider_windows_with_a_common_end_hide_no_overload() {
    let (tight, late, early) =
        (Window::new(0, 4, 2), Window::new(0, 99, 1), Window::new(-99, 4, 1));
    let windows = [late, early, tight, tight, tight, late, early];
    let verdict = rules::energetic_check(&windows, &[1; 7], 1, Intervals::Reduced);
    assert_eq!(verdict, Err(Error::Overload(0..4)));
}

#[test]
fn each_rule_reaches_the_naive_fixpoint() {
    let mut narrowed = [0; FILTERS.len()];
    for_each_seed(4000, |random| {
        let most_tasks = random.pick(&[4, 6, 6, 12]);
        let (windows, demands, capacity) = tight_resource(random, most_tasks);
        let strongest = fixpoint(rules::energetic_adjustments, &windows, &demands, capacity);
        for ((rule, filter), count) in FILTERS.into_iter().zip(&mut narrowed) {
            let found = fixpoint(filter, &windows, &demands, capacity);
            let expected = naive::fixpoint(rule, &windows, &demands, capacity);
            let context = format!("{rule:?} on {windows:?} {demands:?} {capacity}");
            // Edge finding weighs the intervals of the moment, so its end depends on its path.
            if matches!(rule, Rule::TimeTable | Rule::EnergeticAdjustments) {
                assert_eq!(found, expected, "{context}");
            } else if let Some(found) = &found {
                assert_eq!(
                    naive::fixpoint(rule, found, &demands, capacity).as_ref(),
                    Some(found),
                    "{context}"
                );
            }
            if let Some(strongest) = &strongest {
                let holds = |(wide, narrow): (&Window, &Window)| {
                    wide.release <= narrow.release && narrow.deadline <= wide.deadline
                };
                assert!(
                    found.as_ref().is_some_and(|found| found.iter().zip(strongest).all(holds)),
                    "{context}"
                );
            }
            *count += usize::from(found.is_some_and(|found| found != windows));
        }
        Ok(())
    });
    assert!(narrowed.iter().all(|&count| count > 200), "{narrowed:?}");
}

#[test]
fn larger_units_of_demand_change_no_deduction() {
    for_each_seed(1500, |random| {
        let (windows, demands, capacity) = tight_resource(random, 20);
        let factor = random.pick(&[20_001, 1_000_003, 16_777_217, 999_999_999_989]);
        let scaled: Vec<i64> = demands.iter().map(|demand| demand * factor).collect();
        let (mut small, mut large) = (windows.clone(), windows);
        let result = rules::energetic_adjustments(&mut small, &demands, capacity);
        assert_eq!(result, rules::energetic_adjustments(&mut large, &scaled, capacity * factor));
        assert_eq!(small, large);
        Ok(())
    });
}

#[test]
fn one_unit_of_energy_counts_among_billions() {
    // Only the whole of 0..10 is tight, and the last task misses it by one unit.
    let big = 1 << 30;
    let mut windows = [
        Window::new(0, 10, 5),
        Window::new(0, 10, 4),
        Window::new(0, 10, 1),
        Window::new(0, 20, 1),
    ];
    let demands = [big, big, big, 1];
    assert_eq!(rules::energetic_adjustments(&mut windows, &demands, big), Ok(true));
    assert_eq!(windows[3].release, 10);
}

#[test]
fn energies_that_are_equal_as_floats_are_told_apart() {
    // The others leave 2³⁰ in 0..10, and the last task needs one more.
    let (big, third) = ((1 << 30) + 1, Window::new(0, 10, 3));
    let mut windows = [third, third, third, Window::new(0, 10, 1), Window::new(5, 20, 1)];
    assert_eq!(rules::energetic_adjustments(&mut windows, &[big, big, big, 1, big], big), Ok(true));
    assert_eq!(windows[4].release, 10);
}

#[test]
fn bad_arguments_are_named() {
    let window = Window::new(0, 9, 3);
    for (_, filter) in FILTERS {
        let cause = |mut windows: Vec<Window>, demands: &[i64], capacity| {
            filter(&mut windows, demands, capacity).unwrap_err().to_string()
        };
        assert!(cause(vec![window], &[], 1).contains("one demand for each"));
        assert!(cause(vec![window], &[-1], 1).contains("negative"));
        assert!(cause(vec![window], &[1], -1).contains("capacity is negative"));
        assert!(cause(vec![Window::new(0, 9, -1)], &[1], 1).contains("negative"));
        assert!(cause(vec![Window::new(i64::MIN, 9, 1)], &[1], 1).contains("outside"));
        assert!(cause(vec![window; 2], &[i64::MAX; 2], 1).contains("overflow"));
        assert!(cause(vec![window, Window::new(0, 2, 3)], &[1, 1], 1).contains("task 1"));
        assert_eq!(filter(&mut [window; 2], &[1, 1], i64::MAX), Ok(false));
    }
    let mut wide = [Window::new(0, MAX_VALUE, 1); 2];
    assert!(matches!(rules::fully_elastic(&mut wide, &[1, 1], 1), Err(Error::Invalid(_))));
    assert_eq!(rules::time_table(&mut wide, &[1, 1], 1), Ok(false));
    assert_eq!(rules::time_table(&mut wide, &[1, 2], 1), Err(Error::NoRoom(1)));
}
