//! The rows of the chart, from the top down.

use std::collections::BTreeSet;

use cp_formats::Kind;
use cp_schedule::Resource;
use svg::Node;
use svg::node::element::{Group, Polyline};

use super::legend::Mark;
use super::shapes::{Area, label, points, polygon, shortened, strips, tooltip};
use super::{Axis, Colours, MARGIN};
use crate::facts::{Facts, Level, Run, within};
use crate::layout::Row;

const PADDING: f64 = 5.0;

pub(super) struct Rows<'a> {
    facts: &'a Facts<'a>,
    axis: &'a Axis<'a>,
    colours: &'a Colours,
    /// What lies behind the grid.
    pub(super) bands: Group,
    pub(super) shapes: Group,
    /// What the legend must explain.
    pub(super) marks: BTreeSet<Mark>,
    pub(super) bottom: f64,
}

impl<'a> Rows<'a> {
    pub(super) fn new(facts: &'a Facts, axis: &'a Axis, colours: &'a Colours) -> Self {
        let (bands, shapes) = (Group::new(), Group::new());
        Self { facts, axis, colours, bands, shapes, marks: BTreeSet::new(), bottom: 0.0 }
    }

    pub(super) fn draw(&mut self, row: &Row) {
        let resource = row.resource.map(|resource| &self.facts.problem.resources()[resource]);
        let top = self.open(resource, row);
        if let Some((resource, level)) = resource.zip(row.level.as_ref()) {
            self.level(resource, level, top, row.height);
        } else if resource.is_some_and(Resource::is_sequenced) {
            row.resource.into_iter().for_each(|resource| self.loads(resource, top, row.height));
        }
        for bar in &row.bars {
            self.task(bar.task, top + bar.top, bar.bottom - bar.top);
        }
    }

    /// Opens a row with its name and downtime, and returns the top of its content.
    fn open(&mut self, resource: Option<&Resource>, row: &Row) -> f64 {
        let (facts, axis) = (self.facts, self.axis);
        let (top, outer) = (self.bottom, row.height + 2.0 * PADDING);
        let name = resource.map_or("tasks", Resource::name);
        let band = Area { left: MARGIN - 6.0, right: axis.right(), top, bottom: top + outer };
        let about = [name.into()].into_iter().chain(resource.map(|on| facts.description(on)));
        self.bands.append(band.rectangle("band").add(tooltip(about)));
        let title = shortened(name, axis.left - MARGIN - 10.0, 13.0);
        self.shapes
            .append(label(&title, MARGIN, top + PADDING + 14.0, 12.0).set("class", "strong"));
        if let Some(resource) =
            resource.filter(|on| on.kind() == Kind::Batch || row.level.is_some())
        {
            let word = if resource.kind() == Kind::Consumable { "stock" } else { "capacity" };
            let subtitle = format!("{word} {}", resource.capacity());
            self.shapes
                .append(label(&subtitle, MARGIN, top + PADDING + 28.0, 10.0).set("class", "faint"));
        }
        let downtime = within(resource.map_or(&[], Resource::downtime), (axis.first, axis.last));
        self.marks.extend(downtime.first().map(|_| Mark::Down));
        let (area, what) =
            (|&period| axis.area(period, top, outer), format!("{name} is unavailable"));
        if downtime.len() > 100 {
            self.shapes.append(strips(downtime.iter().map(area), "down").add(tooltip([what])));
        } else {
            for period in downtime {
                let note = tooltip([what.clone(), facts.period(*period)]);
                self.shapes.append(area(period).rectangle("down").add(note));
            }
        }
        self.bottom += outer + 3.0;
        top + PADDING
    }

    /// The setups of a machine or batch resource, and the frames of its batches.
    fn loads(&mut self, on: usize, top: f64, height: f64) {
        let (facts, resource) = (self.facts, &self.facts.problem.resources()[on]);
        for (place, load) in facts.loads[on].iter().enumerate() {
            let family = facts.family_name(load.family);
            let setup = (load.start - load.setup, load.start);
            if (load.setup > 0 || load.setup_cost > 0) && self.axis.shows(setup) {
                let before = facts.family_name(facts.family_before(on, place));
                let lines = [format!("setup from {before} to {family}"), facts.span(load.setup)];
                let note = tooltip(lines.into_iter().chain(facts.setup_needs(on, place)));
                self.shapes.append(self.axis.area(setup, top, height).rectangle("setup").add(note));
                self.marks.insert(Mark::Setup);
            }
            let period = (load.start, load.end);
            if resource.kind() == Kind::Batch && self.axis.shows(period) {
                let filled =
                    format!("batch of {family}, load {}/{}", load.size, resource.capacity());
                let note = tooltip([filled, facts.period(period)]);
                self.shapes
                    .append(self.axis.area(period, top, height).rectangle("batch").add(note));
            }
        }
    }

    /// The row's full height is the resource's highest capacity.
    fn level(&mut self, resource: &Resource, level: &Level, top: f64, height: f64) {
        let (axis, scale) = (self.axis, height / resource.peak_capacity().max(1) as f64);
        let outline = |level: &Level| {
            let (mut corners, mut y) = (vec![(axis.left, top + height)], top + height);
            for &(time, amount) in level.0.iter().take_while(|step| step.0 < axis.last) {
                let (x, next) = (axis.x(time), top + height - scale * amount as f64);
                if time <= axis.first {
                    corners.clear();
                } else {
                    corners.push((x, y));
                }
                corners.push((x, next));
                y = next;
            }
            corners.into_iter().chain([(axis.right(), y)])
        };
        let (name, peak, most) = (resource.name(), level.peak(), resource.peak_capacity());
        let note = tooltip([match resource.kind() {
            Kind::Consumable => format!("{name} used up: {peak} of {most}"),
            _ => format!("{name} in use: at most {peak} of {most}"),
        }]);
        let floor = [(axis.right(), top + height), (axis.left, top + height)];
        self.shapes.append(polygon(outline(level).chain(floor)).set("class", "level").add(note));
        let limit = points(outline(&Level::of_capacity(resource)));
        self.shapes.append(Polyline::new().set("class", "limit").set("points", limit));
        self.marks.extend([Mark::Level, Mark::Limit]);
    }

    fn task(&mut self, index: usize, top: f64, height: f64) {
        let (axis, run) = (self.axis, &self.facts.runs[index]);
        if !axis.shows((run.start, run.leaves)) {
            return;
        }
        let (area, note) = (axis.area((run.start, run.end), top, height), tooltip(self.about(run)));
        let colour = self.colours.of(index);
        if run.leaves > run.end && run.end < axis.last {
            let blocked = axis.area((run.end, run.leaves), top + height / 4.0, height / 2.0);
            self.shapes.append(blocked.rectangle("blocked").add(note.clone()));
            self.marks.insert(Mark::Blocked);
        }
        if run.start == run.end {
            let (x, y) = (area.left, top + height / 2.0);
            let corners = [(x - 5.0, y), (x, y - 6.0), (x + 5.0, y), (x, y + 6.0)];
            self.shapes.append(polygon(corners).set("class", "batch").add(note));
        } else if axis.shows((run.start, run.end)) {
            self.shapes.append(area.rectangle("task").set("fill", colour).add(note));
        }
        let pauses = within(run.pauses, (axis.first, axis.last));
        if !pauses.is_empty() {
            self.shapes.append(strips(
                pauses.iter().map(|&pause| axis.area(pause, top, height)),
                "paused",
            ));
            self.marks.insert(Mark::Paused);
        }
        if run.lateness() > 0 {
            self.shapes.append(area.late_mark());
            self.marks.insert(Mark::Late);
        }
        if let Some(caption) = area.caption(run.task.name()) {
            self.shapes.append(caption);
        }
    }

    fn about(&self, run: &Run) -> impl Iterator<Item = String> {
        let facts = self.facts;
        let lines = [
            Some(run.task.name().into()),
            Some(facts.period((run.start, run.end))),
            run.on.map(|resource| format!("on {}", resource.name())),
            run.task.order().map(|_| format!("order {}", facts.order_name(run))),
            run.mode.map(|mode| format!("mode {mode}")),
            run.task.family().map(|family| format!("family {}", facts.family_name(Some(family)))),
            run.share().map(|size| format!("size {size}")),
            (!run.uses.is_empty()).then(|| format!("uses {}", facts.uses(run))),
            (run.cost != 0).then(|| format!("costs {}", run.cost)),
            run.due.map(|due| format!("due {}", facts.moment(due))),
            (run.lateness() > 0).then(|| format!("late by {}", facts.span(run.lateness()))),
        ];
        lines.into_iter().flatten().chain(facts.delays(run).collect::<Vec<_>>())
    }
}
