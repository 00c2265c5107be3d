//! A colour for each family or, without families, for each job.

use cp_schedule::Problem;

/// Light enough for dark text, and with no strong red, which marks late tasks.
const PALETTE: [&str; 10] = [
    "#8ec1e8", "#f6b96b", "#94d19b", "#c9abe0", "#f0dd72", "#7fd4d0", "#f2b0cb", "#c7ab91",
    "#c3d66f", "#a9b2ee",
];
const NEUTRAL: &str = "#b7cdc8";
const LONGEST_LEGEND: usize = 60;

pub(super) struct Colours {
    group_of: Vec<Option<usize>>,
    names: Vec<String>,
}

impl Colours {
    pub(super) fn new(problem: &Problem) -> Self {
        let tasks = problem.tasks();
        let by_family = tasks.iter().any(|task| task.family().is_some());
        let is_chains =
            tasks.iter().all(|task| task.after().len() <= 1 && task.successors().len() <= 1);
        // A task's source is its family, or the first task of its chain.
        let mut sources = vec![None; tasks.len()];
        for &index in problem.topological_order() {
            let task = &tasks[index];
            sources[index] = match task.after().first() {
                _ if by_family => task.family(),
                Some(&earlier) => sources[earlier],
                None => (is_chains && !task.successors().is_empty()).then_some(index),
            };
        }
        let mut used: Vec<_> = sources.iter().flatten().copied().collect();
        used.sort_unstable();
        used.dedup();
        let name = |&source: &usize| match by_family {
            true => problem.families()[source].name().into(),
            false => tasks[source].name().strip_suffix("-1").unwrap_or(tasks[source].name()).into(),
        };
        let group_of =
            sources.iter().map(|source| used.binary_search(source.as_ref()?).ok()).collect();
        Self { group_of, names: used.iter().map(name).collect() }
    }

    pub(super) fn of(&self, task: usize) -> String {
        self.group_of[task].map_or_else(|| NEUTRAL.into(), colour)
    }

    /// Names and colours; nothing if there are too many to tell apart.
    pub(super) fn legend(&self) -> impl Iterator<Item = (&str, String)> {
        let shown = if self.names.len() <= LONGEST_LEGEND { &self.names[..] } else { &[] };
        shown.iter().enumerate().map(|(group, name)| (&**name, colour(group)))
    }
}

/// Past the palette, hues are a golden angle apart, in two shades.
fn colour(group: usize) -> String {
    match PALETTE.get(group) {
        Some(&colour) => colour.into(),
        None => format!("hsl({}, 55%, {}%)", 25 + group * 137 % 310, [60, 86][group % 2]),
    }
}
