//! The rows of the chart, from the top down.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use cp_formats::Kind;
use itertools::Itertools;
use svg::Node;
use svg::node::element::Group;

use super::shapes::{Area, label, polygon, shortened, tooltip};
use super::{Axis, Colours, MARGIN};
use crate::{description, family_name, held, loose_tasks, moment, span};
use cp_schedule::{Load, Problem, Resource, Schedule};

const LANE: f64 = 18.0;
const PADDING: f64 = 5.0;

pub(super) struct Rows<'a> {
    problem: &'a Problem,
    schedule: &'a Schedule,
    axis: &'a Axis<'a>,
    colours: &'a Colours,
    /// What lies behind the grid.
    pub(super) bands: Group,
    pub(super) shapes: Group,
    pub(super) bottom: f64,
}

impl<'a> Rows<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        schedule: &'a Schedule,
        axis: &'a Axis,
        colours: &'a Colours,
        top: f64,
    ) -> Self {
        Self {
            problem,
            schedule,
            axis,
            colours,
            bands: Group::new(),
            shapes: Group::new(),
            bottom: top,
        }
    }

    pub(super) fn draw(&mut self, loads: &[Vec<Load>]) {
        let resources = self.problem.resources();
        for (resource, loads) in resources.iter().zip(loads) {
            if resource.kind() != Kind::Cumulative {
                self.sequence(resource, loads);
            } else if !loads.is_empty() {
                self.lanes(Some(resource), &loads.iter().map(|load| load.tasks[0]).collect_vec());
            }
        }
        let loose = loose_tasks(self.problem, self.schedule);
        if !loose.is_empty() {
            self.lanes(None, &loose);
        }
        let mut changes = vec![BTreeMap::new(); resources.len()];
        for (index, task) in self.problem.tasks().iter().enumerate() {
            let (start, end) = self.times(index);
            for &(resource, amount) in task
                .uses()
                .iter()
                .chain(&self.schedule.resource(index).map(|own| (own, task.size())))
            {
                *changes[resource].entry(start).or_insert(0) += amount;
                *changes[resource].entry(end).or_insert(0) -= amount;
            }
        }
        for (resource, changes) in
            resources.iter().zip(changes).filter(|(r, _)| r.kind() == Kind::Cumulative)
        {
            self.level(resource, changes);
        }
    }

    fn times(&self, task: usize) -> (i64, i64) {
        (self.schedule.start(task), self.schedule.end(self.problem, task))
    }

    fn period(&self, (from, to): (i64, i64)) -> String {
        format!("{} to {}", moment(self.problem, from), moment(self.problem, to))
    }

    /// Opens a row with its name and downtime, and returns the top of its content.
    fn open(&mut self, resource: Option<&Resource>, subtitle: &str, height: f64) -> f64 {
        let (top, outer) = (self.bottom, height + 2.0 * PADDING);
        let name = resource.map_or("tasks", Resource::name);
        let band = Area { left: MARGIN - 6.0, right: self.axis.right(), top, bottom: top + outer }
            .rectangle("band");
        self.bands
            .append(band.add(tooltip([name.into()].into_iter().chain(resource.map(description)))));
        let title = shortened(name, self.axis.left - MARGIN - 10.0, 13.0);
        self.shapes
            .append(label(&title, MARGIN, top + PADDING + 14.0, 12.0).set("class", "strong"));
        if !subtitle.is_empty() {
            self.shapes
                .append(label(subtitle, MARGIN, top + PADDING + 28.0, 10.0).set("class", "faint"));
        }
        let downtime = resource.map_or(&[][..], Resource::downtime);
        for &period in
            downtime.iter().filter(|period| period.0 < self.axis.last && period.1 > self.axis.first)
        {
            let note = tooltip([format!("{name} is unavailable"), self.period(period)]);
            self.shapes.append(self.axis.area(period, top, outer).rectangle("down").add(note));
        }
        self.bottom += outer + 3.0;
        top + PADDING
    }

    /// A machine, or a batch resource with each task as high as its share of the capacity.
    fn sequence(&mut self, resource: &Resource, loads: &[Load]) {
        let is_batch = resource.kind() == Kind::Batch;
        let fullest = loads.iter().map(|load| load.tasks.len()).max().unwrap_or(0);
        let height = if is_batch { (LANE * fullest as f64).clamp(72.0, 180.0) } else { 22.0 };
        let subtitle =
            if is_batch { format!("capacity {}", resource.capacity()) } else { String::new() };
        let top = self.open(Some(resource), &subtitle, height);
        let mut previous = resource.initial_family();
        for load in loads {
            let family = family_name(self.problem, load.family);
            if load.setup > 0 {
                let change =
                    format!("setup from {} to {family}", family_name(self.problem, previous));
                let area = self.axis.area((load.start - load.setup, load.start), top, height);
                self.shapes.append(
                    area.rectangle("setup").add(tooltip([change, span(self.problem, load.setup)])),
                );
            }
            previous = load.family;
            let area = self.axis.area((load.start, load.end), top, height);
            if !is_batch {
                self.task(load.tasks[0], area);
                continue;
            }
            let filled = format!("batch of {family}, load {}/{}", load.size, resource.capacity());
            self.shapes.append(
                area.rectangle("batch").add(tooltip([filled, self.period((load.start, load.end))])),
            );
            // Even a task of size 0 must be seen.
            let share = |&task: &usize| {
                (self.problem.tasks()[task].size() as f64 / resource.capacity().max(1) as f64)
                    .max(0.04)
            };
            let shares = load.tasks.iter().map(share).collect_vec();
            let scale = (height - 1.0) / shares.iter().sum::<f64>().max(1.0);
            let mut bottom = area.bottom - 0.5;
            for (&task, share) in load.tasks.iter().zip(shares) {
                let top = bottom - share * scale;
                self.task(
                    task,
                    Area { left: area.left + 0.5, right: area.right - 0.5, top, bottom },
                );
                bottom = top;
            }
        }
    }

    /// Tasks that may overlap, given by start time, each in the first lane that is free.
    fn lanes(&mut self, resource: Option<&Resource>, tasks: &[usize]) {
        let (mut busy, mut free, mut count) = (BinaryHeap::new(), BinaryHeap::new(), 0);
        let mut lanes = Vec::new();
        for &task in tasks {
            let (start, end) = self.times(task);
            while let Some(&Reverse((_, lane))) =
                busy.peek().filter(|Reverse((until, _))| *until <= start)
            {
                busy.pop();
                free.push(Reverse(lane));
            }
            let lane = free.pop().map_or(count, |Reverse(lane)| lane);
            count = count.max(lane + 1);
            busy.push(Reverse((end.max(start + 1), lane)));
            lanes.push(lane);
        }
        let top = self.open(resource, "", LANE * count as f64);
        for (&task, lane) in tasks.iter().zip(lanes) {
            self.task(task, self.axis.area(self.times(task), top + LANE * lane as f64, LANE - 1.0));
        }
    }

    /// How much of a cumulative resource is in use; the row's full height is its capacity.
    fn level(&mut self, resource: &Resource, changes: BTreeMap<i64, i64>) {
        const HEIGHT: f64 = 36.0;
        let floor = self.open(Some(resource), &format!("capacity {}", resource.capacity()), HEIGHT)
            + HEIGHT;
        let y = |level: i64| floor - HEIGHT * level as f64 / resource.capacity().max(1) as f64;
        let (mut level, mut peak, mut points) = (0, 0, Vec::new());
        for (time, change) in changes.into_iter().filter(|&(_, change)| change != 0) {
            points.extend([level, level + change].map(|level| (self.axis.x(time), y(level))));
            level += change;
            peak = peak.max(level);
        }
        let note = tooltip([format!(
            "{} in use: at most {peak} of {}",
            resource.name(),
            resource.capacity()
        )]);
        self.shapes.append(polygon(points).set("class", "level").add(note));
    }

    fn task(&mut self, index: usize, area: Area) {
        let (problem, task, (start, end)) =
            (self.problem, &self.problem.tasks()[index], self.times(index));
        let resource = self.schedule.resource(index).map(|resource| &problem.resources()[resource]);
        let lines = [
            Some(task.name().into()),
            Some(self.period((start, end))),
            resource.map(|resource| format!("on {}", resource.name())),
            task.family().map(|family| format!("family {}", family_name(problem, Some(family)))),
            resource
                .filter(|resource| resource.kind() != Kind::Machine)
                .map(|_| format!("size {}", task.size())),
            (!task.uses().is_empty()).then(|| format!("uses {}", held(problem, index))),
            task.due().map(|due| format!("due {}", moment(problem, due))),
            (task.lateness(end) > 0)
                .then(|| format!("late by {}", span(problem, task.lateness(end)))),
        ];
        let note = tooltip(lines.into_iter().flatten());
        if start == end {
            let (x, y) = (area.left, area.top + area.height() / 2.0);
            self.shapes.append(
                polygon([(x - 5.0, y), (x, y - 6.0), (x + 5.0, y), (x, y + 6.0)])
                    .set("class", "batch")
                    .add(note),
            );
        } else {
            self.shapes
                .append(area.rectangle("task").set("fill", self.colours.of(index)).add(note));
        }
        if task.lateness(end) > 0 {
            self.shapes.append(area.late_mark());
        }
        if let Some(caption) = area.caption(task.name()) {
            self.shapes.append(caption);
        }
    }
}
