//! A colour for each family or, without families, for each order or job.

use cp_schedule::Problem;
use itertools::Itertools;

/// Paul Tol's light scheme, which is made for dark text and for the colour-blind.
const PALETTE: [&str; 8] =
    ["#77aadd", "#ee8866", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#bbcc33", "#aaaa00"];
const NEUTRAL: &str = "#bda6e6";
/// With more groups than this, several share a colour.
const MOST_COLOURS: usize = 30;

pub(crate) struct Colours {
    /// For each task, its place in the legend.
    pub(crate) entry_of: Vec<usize>,
    /// Each colour in use, after what it stands for.
    pub(crate) legend: Vec<(String, String)>,
}

impl Colours {
    pub(crate) fn new(problem: &Problem) -> Self {
        let (groups, rest) = groups(problem);
        let used = groups.iter().flatten().copied().sorted_unstable().dedup().collect_vec();
        let count = if used.len() <= MOST_COLOURS { used.len() } else { PALETTE.len() };
        let entry = |place: usize| {
            let mut names = used[place..].iter().step_by(count).map(|group| group.1);
            let shown = names.by_ref().take(2).join(", ");
            let more =
                if names.len() > 0 { format!(" and {} more", names.len()) } else { String::new() };
            (shown + &more, colour(place))
        };
        let mut legend = (0..count).map(entry).collect_vec();
        legend.extend(groups.contains(&None).then(|| (rest.into(), NEUTRAL.into())));
        let place = |group: &Option<_>| Some(used.binary_search(group.as_ref()?).ok()? % count);
        Self {
            entry_of: groups.iter().map(|group| place(group).unwrap_or(count)).collect(),
            legend,
        }
    }

    pub(crate) fn of(&self, task: usize) -> &str {
        &self.legend[self.entry_of[task]].1
    }
}

/// Each task's family, order or chain, by number and name, and the name for the tasks in none.
fn groups(problem: &Problem) -> (Vec<Option<(usize, &str)>>, &'static str) {
    let tasks = problem.tasks();
    if tasks.iter().any(|task| task.family().is_some()) {
        let named = |family: usize| (family, problem.families()[family].name());
        return (tasks.iter().map(|task| task.family().map(named)).collect(), "no family");
    }
    if tasks.iter().any(|task| task.order().is_some()) {
        let named = |order: usize| (order, problem.orders()[order].name());
        return (tasks.iter().map(|task| task.order().map(named)).collect(), "no order");
    }
    let mut chains = vec![None; tasks.len()];
    if tasks.iter().all(|task| task.after().len() <= 1 && task.successors().len() <= 1) {
        for &index in problem.topological_order() {
            let (task, name) = (&tasks[index], tasks[index].name());
            chains[index] = match (task.after(), task.successors()) {
                (&[earlier], _) => chains[earlier],
                (_, []) => None,
                _ => Some((index, name.strip_suffix("-1").unwrap_or(name))),
            };
        }
    }
    (chains, "task")
}

/// Past the palette, hues are a golden angle apart, in two shades.
fn colour(place: usize) -> String {
    match PALETTE.get(place) {
        Some(&colour) => colour.into(),
        None => format!("hsl({}, 55%, {}%)", 25 + place * 137 % 310, [70, 86][place % 2]),
    }
}
