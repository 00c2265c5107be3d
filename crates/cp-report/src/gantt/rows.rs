//! The rows of the chart, from the top down.

use std::collections::BTreeSet;

use cp_formats::Kind;
use cp_schedule::Resource;
use svg::Node;
use svg::node::element::{Group, Polyline};

use super::legend::Mark;
use super::shapes::{Area, Tooltips, label, points, polygon, shortened, strips};
use super::{Axis, MARGIN};
use crate::colours::Colours;
use crate::facts::{Facts, Level, Run, within};
use crate::labels::Labels;
use crate::layout::Row;

const PADDING: f64 = 4.0;

/// From the top of a row to the top of the next.
pub(super) fn pitch(row: &Row) -> f64 {
    row.height + 2.0 * PADDING + 3.0
}

/// What all panels share.
pub(super) struct Look<'a> {
    pub(super) colours: Colours,
    pub(super) labels: Labels<'a>,
    pub(super) tooltips: Tooltips,
}

pub(super) struct Rows<'a> {
    facts: &'a Facts<'a>,
    axis: &'a Axis<'a>,
    look: &'a Look<'a>,
    /// What the legend must explain.
    marks: &'a mut BTreeSet<Mark>,
    /// What lies behind the grid.
    pub(super) bands: Group,
    pub(super) shapes: Group,
    pub(super) bottom: f64,
}

impl<'a> Rows<'a> {
    pub(super) fn new(
        facts: &'a Facts,
        axis: &'a Axis,
        look: &'a Look,
        marks: &'a mut BTreeSet<Mark>,
    ) -> Self {
        Self { facts, axis, look, marks, bands: Group::new(), shapes: Group::new(), bottom: 0.0 }
    }

    fn add<Lines: IntoIterator<Item = String>>(
        &mut self,
        shape: impl Node,
        tooltip: impl FnOnce() -> Lines,
    ) {
        self.shapes.append(self.look.tooltips.on(shape, tooltip));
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
        let about = || [name.into()].into_iter().chain(resource.map(|on| facts.description(on)));
        self.bands.append(self.look.tooltips.on(band.rectangle("band"), about));
        let title = shortened(name, axis.left - MARGIN - 10.0, 13.0);
        self.shapes.append(label(&title, MARGIN, top + 16.0, 12.0).set("class", "strong"));
        for (text, line) in row.usage.iter().zip(0..) {
            let y = top + 29.0 + 12.0 * f64::from(line);
            self.shapes.append(label(text, MARGIN, y, 10.0).set("class", "faint"));
        }
        let downtime = within(resource.map_or(&[], Resource::downtime), (axis.first, axis.last));
        self.marks.extend(downtime.first().map(|_| Mark::Down));
        let (area, what) =
            (|&period| axis.area(period, top, outer), || format!("{name} is unavailable"));
        if downtime.len() > 50 {
            self.add(strips(downtime.iter().map(area), "down"), || [what()]);
        } else {
            for period in downtime {
                self.add(area(period).rectangle("down"), || [what(), facts.period(*period)]);
            }
        }
        self.bottom += pitch(row);
        top + PADDING
    }

    /// The setups of a machine or batch resource, and the frames of its batches.
    fn loads(&mut self, on: usize, top: f64, height: f64) {
        let (facts, axis, resource) = (self.facts, self.axis, &self.facts.problem.resources()[on]);
        for (place, load) in facts.loads[on].iter().enumerate() {
            let (setup, period) = ((load.start - load.setup, load.start), (load.start, load.end));
            if let Some(name) = axis.shows(setup).then(|| facts.setup_name(on, place)).flatten() {
                self.add(axis.area(setup, top, height).rectangle("setup"), || {
                    [name, facts.span(load.setup)].into_iter().chain(facts.setup_needs(on, place))
                });
                self.marks.insert(Mark::Setup);
            }
            if resource.kind() == Kind::Batch && axis.shows(period) {
                let (family, capacity) = (facts.family_name(load.family), resource.capacity());
                self.add(axis.area(period, top, height).rectangle("batch"), || {
                    [
                        format!("batch of {family}, load {}/{capacity}", load.size),
                        facts.period(period),
                    ]
                });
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
        let note = match resource.kind() {
            Kind::Consumable => format!("{name} used up: {peak} of {most}"),
            _ => format!("{name} in use: at most {peak} of {most}"),
        };
        let floor = [(axis.right(), top + height), (axis.left, top + height)];
        self.add(polygon(outline(level).chain(floor)).set("class", "level"), || [note]);
        let limit = points(outline(&Level::of_capacity(resource)));
        self.shapes.append(Polyline::new().set("class", "limit").set("points", limit));
        self.marks.extend([Mark::Level, Mark::Limit]);
    }

    fn task(&mut self, index: usize, top: f64, height: f64) {
        let (facts, axis, run) = (self.facts, self.axis, &self.facts.runs[index]);
        if run.leaves > run.end && axis.shows((run.end, run.leaves)) {
            let blocked = axis.area((run.end, run.leaves), top + height / 3.0, height / 3.0);
            self.add(blocked.rectangle("blocked"), || about(facts, run));
            self.marks.insert(Mark::Blocked);
        }
        if !axis.shows((run.start, run.end)) {
            return;
        }
        let area = axis.area((run.start, run.end), top, height);
        if run.start == run.end {
            let (x, y) = (area.left, top + height / 2.0);
            let corners = [(x - 5.0, y), (x, y - 6.0), (x + 5.0, y), (x, y + 6.0)];
            self.add(polygon(corners).set("class", "batch"), || about(facts, run));
        } else {
            // An outline would swallow a thin bar.
            let class = if area.width().min(height) < 2.5 { "thin" } else { "task" };
            self.add(area.rectangle(class).set("fill", self.look.colours.of(index)), || {
                about(facts, run)
            });
        }
        let pauses = within(run.pauses(), (axis.first, axis.last));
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
        if let Some(caption) = area.caption(run.task.name(), || self.look.labels.shorter(index)) {
            self.shapes.append(caption);
        }
    }
}

fn about(facts: &Facts, run: &Run) -> Vec<String> {
    let lines = [
        Some(run.task.name().into()),
        Some(facts.period((run.start, run.end))),
        run.on.map(|resource| format!("on {}", resource.name())),
        run.task.order().map(|_| format!("order {}", facts.order_name(run))),
        run.task.family().map(|family| format!("family {}", facts.family_name(Some(family)))),
        run.share().map(|size| format!("size {size}")),
        run.due.map(|due| format!("due {}", facts.moment(due))),
        (run.lateness() > 0).then(|| format!("late by {}", facts.span(run.lateness()))),
    ];
    lines.into_iter().flatten().chain(facts.notes(run)).collect()
}
