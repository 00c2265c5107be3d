//! How well the resources are used.

use cp_formats::Kind;
use itertools::Itertools;

use super::{Facts, Level, Period, within};

/// Measures time outside a resource's downtime.
struct OpenTime<'a> {
    downtime: &'a [Period],
    /// The downtime before each period.
    lost: Vec<i64>,
    extent: Period,
}

impl<'a> OpenTime<'a> {
    fn new(downtime: &'a [Period], extent: Period) -> Self {
        let downtime = within(downtime, extent);
        let add =
            |sum: &mut i64, &(from, to): &Period| Some(std::mem::replace(sum, *sum + to - from));
        Self { downtime, lost: downtime.iter().scan(0, add).collect(), extent }
    }

    fn until(&self, time: i64) -> i64 {
        let time = time.clamp(self.extent.0, self.extent.1);
        let Some(last) = self.downtime.partition_point(|period| period.0 < time).checked_sub(1)
        else {
            return time;
        };
        let (from, to) = self.downtime[last];
        time - self.lost[last] - (to.min(time) - from)
    }

    fn area_under(&self, level: &Level) -> f64 {
        let steps = level.0.iter().copied().chain([(self.extent.1, 0)]).tuple_windows();
        steps
            .map(|((from, amount), (to, _))| {
                amount as f64 * (self.until(to) - self.until(from)) as f64
            })
            .sum()
    }
}

impl Facts<'_> {
    /// The share of its available time or capacity that a resource works during the schedule; of a
    /// consumable one, the share of its stock that is used. Setups and blocking are no work of a machine.
    pub(crate) fn utilisation(&self, index: usize, level: Option<&Level>) -> Option<f64> {
        let resource = &self.problem.resources()[index];
        let open = OpenTime::new(resource.downtime(), self.extent());
        let (used, all) = match resource.kind() {
            Kind::Consumable => (level?.peak() as f64, resource.capacity() as f64),
            Kind::Cumulative => {
                (open.area_under(level?), open.area_under(&Level::of_capacity(resource)))
            }
            _ => {
                let worked = self.loads[index].iter().map(|load| match resource.kind() {
                    Kind::Batch => load.end - load.start,
                    _ => self.runs[load.tasks[0]].duration,
                });
                let all = open.until(open.extent.1) - open.until(open.extent.0);
                (worked.sum::<i64>() as f64, all as f64)
            }
        };
        (all > 0.0).then(|| used / all)
    }

    /// The short lines under a resource's name: its capacity, and how well it is used.
    pub(crate) fn usage(&self, index: usize, level: Option<&Level>) -> Vec<String> {
        let (resource, loads) = (&self.problem.resources()[index], &self.loads[index]);
        let (kind, capacity) = (resource.kind(), resource.capacity());
        let percent = |share: f64, word: &str| format!("{:.0}% {word}", 100.0 * share);
        let word = if resource.is_sequenced() { "busy" } else { "used" };
        let filled = loads.iter().map(|load| load.size as f64).sum::<f64>();
        let lines = [
            match kind {
                Kind::Machine => None,
                Kind::Consumable => Some(format!("stock {capacity}")),
                _ => Some(format!("capacity {capacity}")),
            },
            self.utilisation(index, level).map(|share| percent(share, word)),
            (kind == Kind::Batch && capacity > 0 && !loads.is_empty())
                .then(|| percent(filled / capacity as f64 / loads.len() as f64, "full")),
        ];
        lines.into_iter().flatten().collect()
    }
}
