//! The time axis, which is folded into panels if it is long.

use cp_formats::Calendar;
use svg::Node;
use svg::node::element::Group;

use super::shapes::{Area, label, strips, text_width};
use super::{AXIS_WIDTH, RIGHT_MARGIN};
use crate::facts::Period;

const PIXELS_PER_TICK: f64 = 70.0;
const HOUR: i64 = 3600;
const DAY: i64 = 24 * HOUR;
const WEEK: i64 = 7 * DAY;
/// The first Monday of 1970, in seconds.
const MONDAY: i64 = 4 * DAY;
const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
#[rustfmt::skip]
const CLOCK_STEPS: [i64; 16] = [
    60, 300, 900, 1800, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR,
    DAY, 2 * DAY, WEEK, 2 * WEEK, 4 * WEEK, 13 * WEEK, 52 * WEEK,
];

/// The axis of one panel.
#[derive(Clone, Copy)]
pub(super) struct Axis<'a> {
    calendar: Option<&'a Calendar>,
    pub(super) first: i64,
    pub(super) last: i64,
    pub(super) left: f64,
    /// Pixels for each unit of time.
    scale: f64,
}

impl<'a> Axis<'a> {
    pub(super) fn new(
        calendar: Option<&'a Calendar>,
        (first, last): Period,
        left: f64,
        width: f64,
    ) -> Self {
        Self { calendar, first, last, left, scale: width / (last - first) as f64 }
    }

    /// At most `count` panels of this width and of one scale, each a round time long.
    pub(super) fn folded(self, count: usize) -> Vec<Self> {
        let (total, width) = (self.last - self.first, self.right() - self.left);
        let share = (total as u64).div_ceil(count as u64);
        let (step, _) = Self { scale: width / share as f64, ..self }.step();
        // Panels of whole days have their shifts one under the other.
        let unit = self.calendar.map(Calendar::unit_seconds).filter(|unit| DAY % unit == 0);
        let day = unit.map(|unit| DAY / unit).filter(|&day| 3 * share as i64 >= 2 * day);
        let length = (share.next_multiple_of(day.unwrap_or(step) as u64) as i64).min(total);
        let firsts =
            (0..).map(|panel| self.first + panel * length).take_while(|&first| first < self.last);
        let scale = width / length as f64;
        firsts
            .map(|first| Self { first, last: self.last.min(first + length), scale, ..self })
            .collect()
    }

    pub(super) fn right(&self) -> f64 {
        self.x(self.last)
    }

    /// Whether part of a period is in view. An empty one may lie on the edge.
    pub(super) fn shows(&self, (from, to): Period) -> bool {
        from < self.last && to > self.first
            || from == to && (self.first..=self.last).contains(&from)
    }

    pub(super) fn x(&self, time: i64) -> f64 {
        self.left + self.scale * (time.clamp(self.first, self.last) - self.first) as f64
    }

    pub(super) fn area(&self, (from, to): Period, top: f64, height: f64) -> Area {
        Area { left: self.x(from), right: self.x(to), top, bottom: top + height }
    }

    /// The distance of round times, and one of them: on the clock if the calendar's unit allows it, and
    /// in decimal otherwise.
    fn step(&self) -> (i64, i64) {
        let least = (PIXELS_PER_TICK / self.scale).ceil() as i64;
        let on_the_clock = self.calendar.and_then(|calendar| {
            let unit = calendar.unit_seconds();
            let step =
                CLOCK_STEPS.into_iter().find(|step| step % unit == 0 && step / unit >= least)?;
            Some((step / unit, (MONDAY - calendar.start_seconds()).rem_euclid(step) / unit))
        });
        let mut decimal = (0..16).flat_map(|power| [1, 2, 5].map(|digit| digit * 10i64.pow(power)));
        on_the_clock.unwrap_or_else(|| (decimal.find(|&step| step >= least).unwrap_or(least), 0))
    }

    /// The seconds from Monday morning to `time`.
    fn time_of_week(calendar: &Calendar, time: i64) -> i64 {
        (calendar.start_seconds() - MONDAY + time % WEEK * (calendar.unit_seconds() % WEEK))
            .rem_euclid(WEEK)
    }

    /// Saturdays and Sundays, where they are wide enough to be seen.
    pub(super) fn weekends(&self, top: f64, bottom: f64) -> Vec<Area> {
        let Some(calendar) = self.calendar else { return Vec::new() };
        let second = self.scale / calendar.unit_seconds() as f64;
        let (day, right) = (DAY as f64 * second, self.right());
        let monday = self.left - Self::time_of_week(calendar, self.first) as f64 * second;
        let saturdays = (0..).map(|week| monday + f64::from(7 * week + 5) * day);
        let area =
            |x: f64| Area { left: x.max(self.left), right: right.min(x + 2.0 * day), top, bottom };
        saturdays.take_while(|&x| day >= 3.0 && x < right).map(area).collect()
    }

    /// Grid lines from 0 to `bottom`, labelled at both ends. A date is shown where it changes.
    pub(super) fn draw(&self, bottom: f64) -> Group {
        let mut group = Group::new().add(strips(self.weekends(0.0, bottom).into_iter(), "weekend"));
        let (step, offset) = self.step();
        let first = self.first + (offset - self.first).rem_euclid(step);
        let ticks = (0..).map(|tick| first + tick * step).take_while(|&time| time <= self.last);
        let (mut shown_day, mut free) = (String::new(), f64::MIN);
        for time in ticks {
            let x = self.x(time);
            let line = Area { left: x - 0.5, right: x + 0.5, top: -4.0, bottom: bottom + 4.0 };
            group.append(line.rectangle("grid"));
            let (near, day) = self.words(time, step);
            // A day's name stands to the right of the line at which it begins.
            let class = if WEEKDAYS.contains(&&*near) { "faint" } else { "middle faint" };
            let mut lines = vec![(&*near, class, [-8.0, bottom + 16.0])];
            let end = x + text_width(&day, 11.0);
            if day != shown_day && x >= free && end <= self.left + AXIS_WIDTH + RIGHT_MARGIN {
                (free, shown_day) = (end - 2.0, day);
                lines.push((&shown_day, "day", [-22.0, bottom + 30.0]));
            }
            for (text, class, heights) in lines {
                heights
                    .into_iter()
                    .for_each(|y| group.append(label(text, x, y, 11.0).set("class", class)));
            }
        }
        group
    }

    /// A tick's two lines: the time under the day or, for steps of days, the weekday under the date.
    fn words(&self, time: i64, step: i64) -> (String, String) {
        let Some(calendar) = self.calendar else { return (time.to_string(), String::new()) };
        let date = calendar.date(time);
        let weekday = WEEKDAYS[(Self::time_of_week(calendar, time) / DAY) as usize];
        match date.split_once(' ') {
            Some((day, "00:00")) if step.saturating_mul(calendar.unit_seconds()) >= DAY => {
                (weekday.into(), day.into())
            }
            Some((day, clock)) => (clock.into(), format!("{weekday} {day}")),
            None => (date, String::new()),
        }
    }
}
