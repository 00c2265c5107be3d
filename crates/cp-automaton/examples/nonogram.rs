//! Solves a nonogram: the clues give the lengths of the runs of ink in each row and column.

use cp_automaton::Regular;
use cp_core::{FirstFail, IntVar, Model, PostError};

const ROWS: [&[usize]; 5] = [&[1, 1], &[5], &[5], &[3], &[1]];
const COLUMNS: [&[usize]; 5] = [&[2], &[4], &[4], &[4], &[2]];

/// A state for each cell of the shortest line with these runs, and one before it.
fn line(cells: &[IntVar], runs: &[usize]) -> Regular {
    let (mut transitions, mut state) = (vec![(0, 0, 0)], 0);
    for &run in runs {
        transitions.extend((state..state + run).map(|from| (from, 1, from + 1)));
        state += run + 1;
        transitions.extend([(state - 1, 0, state), (state, 0, state)]);
    }
    Regular::new(cells, 0, &[state.saturating_sub(1), state], transitions)
}

fn main() -> Result<(), PostError> {
    let mut model = Model::new();
    let grid = ROWS.map(|_| model.int_vars(COLUMNS.len(), 0..=1));
    for (row, runs) in grid.iter().zip(ROWS) {
        model.post(line(row, runs))?;
    }
    for (column, runs) in COLUMNS.into_iter().enumerate() {
        model.post(line(&grid.each_ref().map(|row| row[column]), runs))?;
    }
    for solution in model.solutions(FirstFail::new(&grid.concat())) {
        for row in &grid {
            let ink = |cell| if cell == 1 { '#' } else { '.' };
            println!("{}", solution.values(row).into_iter().map(ink).collect::<String>());
        }
    }
    Ok(())
}
