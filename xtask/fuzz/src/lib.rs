//! What the targets do with input that a reader has accepted.

use std::sync::LazyLock;
use std::time::Duration;

use cp_formats::{Import, Listing, Orders, SheetOptions};
use cp_plan::{Options, Plan, Problem, SolveError, check_listing, report, solve};

/// The heat-treatment example without its tasks.
static PLANT: LazyLock<Plan> = LazyLock::new(|| {
    include_str!("../../../crates/cp-solve/examples/heat-treatment/plant.json").parse().unwrap()
});

static EXAMPLE: LazyLock<Problem> = LazyLock::new(|| {
    let text = include_str!("../../../crates/cp-solve/examples/heat-treatment/plan.json");
    Problem::new(&text.parse().unwrap()).unwrap()
});

/// Validates a plan, which must then survive being written and read. A small one also gets a first
/// schedule, which must pass the checker, and reports.
pub fn use_plan(plan: &Plan) {
    let Ok(problem) = Problem::new(plan) else { return };
    if plan.setups.len() < 1000 {
        assert_eq!(plan.to_json().parse().as_ref(), Ok(plan));
    }
    if problem.tasks().len() > 50 || problem.resources().len() > 50 {
        return;
    }
    match solve(&problem, &Options::new().time_limit(Duration::ZERO), |_| {}) {
        Ok(outcome) => {
            if let Some(schedule) = outcome.schedule() {
                for render in [report::table, report::csv, report::gantt] {
                    render(&problem, schedule);
                }
            }
        }
        Err(error) => assert!(!matches!(error, SolveError::Internal(_)), "{error}"),
    }
}

/// Reads a table as orders for the heat-treatment example, as a whole plan, and as a saved schedule.
pub fn use_table(bytes: &[u8]) {
    if let Ok(orders) = Orders::read(bytes, &PLANT, &SheetOptions::new()) {
        let mut plan = PLANT.clone();
        plan.tasks = orders.tasks;
        use_plan(&plan);
    }
    let mut added = Import::new(PLANT.clone());
    let added = added.add_orders(bytes, &SheetOptions::new()).map(|()| added);
    for import in [added, Import::from_workbook(bytes, &SheetOptions::new())].iter().flatten() {
        if Problem::from_import(import).is_ok() {
            use_plan(import.plan());
        }
    }
    use_listing(bytes);
}

/// Reads and checks a saved schedule of the heat-treatment example.
pub fn use_listing(bytes: &[u8]) {
    if let Ok(listing) = Listing::read(bytes, EXAMPLE.calendar(), &SheetOptions::new()) {
        let _ = check_listing(&EXAMPLE, &listing);
    }
}
