//! The time axis.

use itertools::Itertools;
use svg::Node;
use svg::node::element::Group;

use super::shapes::{Area, label, text_width};
use crate::facts::{Facts, Period};
use cp_formats::Calendar;

const PIXELS_PER_TICK: f64 = 90.0;
const HOUR: i64 = 3600;
const DAY: i64 = 24 * HOUR;
const CLOCK_STEPS: [i64; 13] = [
    60,
    300,
    900,
    1800,
    HOUR,
    2 * HOUR,
    3 * HOUR,
    6 * HOUR,
    12 * HOUR,
    DAY,
    2 * DAY,
    7 * DAY,
    14 * DAY,
];

pub(super) struct Axis<'a> {
    calendar: Option<&'a Calendar>,
    pub(super) first: i64,
    pub(super) last: i64,
    pub(super) left: f64,
    width: f64,
}

impl<'a> Axis<'a> {
    /// Wide enough, within reason, for a task of median length to bear its name.
    pub(super) fn new(facts: &Facts<'a>, left: f64) -> Self {
        let (problem, last) = (facts.problem, facts.makespan.max(1));
        let runs = facts.runs.iter().filter(|run| !run.is_skipped);
        let first = runs.clone().map(|run| run.start).min();
        let first = first.filter(|&start| start > last / 2 && start < last).unwrap_or(0);
        let durations = runs.map(|run| run.end - run.start).sorted_unstable().collect_vec();
        let median = durations.get(durations.len() / 2).map_or(last, |&median| median.max(1));
        let names: f64 = problem.tasks().iter().map(|task| text_width(task.name(), 11.0)).sum();
        let name = names / durations.len().max(1) as f64;
        let width =
            ((name + 14.0) * (last - first) as f64 / median as f64).clamp(1100.0, 3600.0).round();
        Self { calendar: problem.calendar(), first, last, left, width }
    }

    pub(super) fn right(&self) -> f64 {
        self.left + self.width
    }

    /// Whether part of a period is in view. An empty one may lie on the edge.
    pub(super) fn shows(&self, (from, to): Period) -> bool {
        from < self.last && to > self.first
            || from == to && (self.first..=self.last).contains(&from)
    }

    pub(super) fn x(&self, time: i64) -> f64 {
        self.left
            + self.width * (time.clamp(self.first, self.last) - self.first) as f64
                / (self.last - self.first) as f64
    }

    pub(super) fn area(&self, (from, to): (i64, i64), top: f64, height: f64) -> Area {
        Area { left: self.x(from), right: self.x(to), top, bottom: top + height }
    }

    /// Round times: on the clock if the calendar's unit allows it, and in decimal otherwise.
    fn ticks(&self) -> impl Iterator<Item = i64> {
        let least = ((self.last - self.first) as f64 * PIXELS_PER_TICK / self.width).ceil() as i64;
        let on_the_clock = self.calendar.and_then(|calendar| {
            let unit = calendar.unit_seconds();
            let step =
                CLOCK_STEPS.into_iter().find(|step| step % unit == 0 && step / unit >= least)?;
            Some((step / unit, (-calendar.start_seconds()).rem_euclid(step.min(DAY)) / unit))
        });
        let mut decimal = (0..16).flat_map(|power| [1, 2, 5].map(|digit| digit * 10i64.pow(power)));
        let (step, offset) = on_the_clock
            .unwrap_or_else(|| (decimal.find(|&step| step >= least).unwrap_or(least), 0));
        let (first, last) = (self.first + (offset - self.first).rem_euclid(step), self.last);
        std::iter::successors(Some(first), move |time| Some(time + step))
            .take_while(move |&time| time <= last)
    }

    /// Grid lines from `top` to `bottom`, labelled at both ends. A date is shown where it changes.
    pub(super) fn draw(&self, top: f64, bottom: f64) -> Group {
        let (mut group, mut shown_day) = (Group::new(), String::new());
        for time in self.ticks() {
            let x = self.x(time);
            group.append(
                Area { left: x - 0.5, right: x + 0.5, top: top - 4.0, bottom: bottom + 4.0 }
                    .rectangle("grid"),
            );
            let text =
                self.calendar.map_or_else(|| time.to_string(), |calendar| calendar.date(time));
            let (day, clock) = text.split_once(' ').unwrap_or(("", &text));
            let mut lines = vec![(clock, "middle faint", [top - 8.0, bottom + 16.0])];
            if day != shown_day {
                shown_day = day.into();
                lines.push((day, "middle", [top - 22.0, bottom + 30.0]));
            }
            for (text, class, heights) in lines {
                heights
                    .into_iter()
                    .for_each(|y| group.append(label(text, x, y, 11.0).set("class", class)));
            }
        }
        group
    }
}
