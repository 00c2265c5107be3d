//! The Gantt chart.

mod axis;
mod legend;
mod rows;
mod shapes;

use std::collections::BTreeSet;

use cp_schedule::{Problem, Schedule};
use itertools::Itertools;
use svg::node::element::{Group, Pattern, Style};
use svg::{Document, Node};

use crate::Report;
use crate::colours::Colours;
use crate::labels::Labels;
use crate::layout::{self, Row};
use axis::Axis;
use legend::{Mark, legend};
use rows::{Look, Rows};
pub(crate) use shapes::Tooltips;
use shapes::{Area, label, shortened, text_width};

const MARGIN: f64 = 16.0;
const RIGHT_MARGIN: f64 = 56.0;
const AXIS_WIDTH: f64 = 1300.0;
/// The room for the axis above the rows, and below them.
const AXIS_HEIGHT: f64 = 44.0;
const STYLE: &str = "\
text{font-family:'DejaVu Sans',Verdana,sans-serif;fill:#1f2328;pointer-events:none}\
.faint{fill:#59636e}.strong{font-weight:bold}.middle{text-anchor:middle}\
.band{fill:#f3f5f7}.weekend{fill:#f7ebcf}.grid{fill:#d8dee4}.task{stroke:#fff;stroke-width:.6}\
.batch{fill:#fff;stroke:#59636e;stroke-width:.8}\
.late{fill:none;stroke:#c4001a;stroke-width:1.6;pointer-events:none}.flag{fill:#c4001a;pointer-events:none}\
.setup{fill:url(#setup)}.down{fill:#8c959f;fill-opacity:.32}.level{fill:#8ea9c7}\
.limit{fill:none;stroke:#1f2328;stroke-width:.8;stroke-dasharray:4 3}\
.paused{fill:#fff;fill-opacity:.72;pointer-events:none}.blocked{fill:#57606a}";

/// The [chart](Report::svg) of the whole schedule, with no title.
pub fn gantt(problem: &Problem, schedule: &Schedule) -> String {
    Report::new(problem, schedule).svg()
}

impl Report<'_> {
    /// A self-contained SVG image with a row for each resource. Tasks are coloured by family, or else by
    /// order or job, and stacked in their batches. Setups are hatched, downtime is grey, late tasks are
    /// marked, and everything has a tooltip. A long schedule is folded into panels, one under the other.
    pub fn svg(&self) -> String {
        picture(self, Tooltips::With)
    }
}

pub(crate) fn picture(report: &Report, tooltips: Tooltips) -> String {
    let (facts, problem) = (&report.facts, report.facts.problem);
    let look = Look { colours: Colours::new(problem), labels: Labels::new(problem), tooltips };
    let rows = layout::rows(facts);
    let names = problem.resources().iter().map(|resource| text_width(resource.name(), 13.0));
    let left = MARGIN + names.fold(80.0, f64::max).min(220.0) + 12.0;
    let width = (left + AXIS_WIDTH + RIGHT_MARGIN).ceil();
    let whole = Axis::new(problem.calendar(), report.view(), left, AXIS_WIDTH);

    let (mut panels, mut marks, mut bottom) = (Group::new(), BTreeSet::new(), 0.0);
    for axis in whole.folded(panels_needed(report, &look.labels, &rows)) {
        let mut panel = Rows::new(facts, &axis, &look, &mut marks);
        rows.iter().for_each(|row| panel.draw(row));
        let group = below(bottom + AXIS_HEIGHT).add(panel.bands).add(axis.draw(panel.bottom));
        panels.append(group.add(panel.shapes));
        bottom += panel.bottom + 2.0 * AXIS_HEIGHT;
        marks.extend(axis.weekends(0.0, 0.0).first().map(|_| Mark::Weekend));
    }
    let (heading, heading_end) = heading(report, width);
    let (legend, top) = legend(&look.colours.legend, marks, heading_end + 12.0, width);
    let height = (top + bottom).ceil();
    let page = Area { left: 0.0, right: width, top: 0.0, bottom: height };
    let document = Document::new()
        .set("width", width)
        .set("height", height)
        .set("viewBox", (0, 0, width, height))
        .add(Style::new(STYLE))
        .add(hatching())
        .add(page.rectangle("page").set("fill", "#fff"))
        .add(heading)
        .add(legend)
        .add(below(top).add(panels));
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{document}\n")
}

fn below(top: f64) -> Group {
    Group::new().set("transform", format!("translate(0 {top})"))
}

/// Enough, within reason, for nine in ten of the tasks in view to bear their labels.
fn panels_needed(report: &Report, labels: &Labels, rows: &[Row]) -> usize {
    const TALLEST: f64 = 3600.0;
    let (from, to) = report.view();
    let runs = report.facts.runs.iter().enumerate();
    let shown = runs.filter(|(_, run)| run.start.max(from) < run.end.min(to));
    let scales = shown.map(|(task, run)| {
        let widths = labels.shorter(task).into_iter().map(|label| text_width(&label, 9.5));
        (widths.fold(60.0, f64::min) + 3.0) / (run.end - run.start) as f64
    });
    let scales = scales.sorted_unstable_by(f64::total_cmp).collect_vec();
    let wanted = scales.get(scales.len() * 9 / 10).map_or(0.0, |scale| scale * (to - from) as f64);
    let height = rows.iter().map(rows::pitch).sum::<f64>() + 2.0 * AXIS_HEIGHT;
    let most = ((TALLEST / height) as usize).min(scales.len() / 25).clamp(1, 8);
    ((wanted / AXIS_WIDTH).ceil() as usize).clamp(1, most)
}

/// The status, the totals, the objective and what has no bar, and the last baseline.
fn heading(report: &Report, width: f64) -> (Group, f64) {
    let (facts, mut y) = (&report.facts, 26.0);
    let room = width - 2.0 * MARGIN;
    let title =
        [report.title.clone(), report.status()].iter().filter(|part| !part.is_empty()).join(": ");
    let mut group = Group::new()
        .add(label(&shortened(&title, room, 15.0), MARGIN, y, 14.0).set("class", "strong"));
    let skipped = facts.skipped().map(|run| run.task.name()).join(", ");
    let lines = [
        Some(facts.totals()),
        facts.objective().map(|objective| format!("objective: {objective}")),
        (!skipped.is_empty()).then(|| format!("skipped: {skipped}")),
        (report.range != [None; 2]).then(|| format!("shown: only {}", facts.period(report.view()))),
    ];
    for line in lines.into_iter().flatten() {
        y += 18.0;
        group.append(label(&shortened(&line, room, 12.0), MARGIN, y, 12.0));
    }
    (group, y)
}

fn hatching() -> Pattern {
    let stripe = |right, fill| {
        Area { left: 0.0, right, top: 0.0, bottom: 5.0 }.rectangle("hatch").set("fill", fill)
    };
    Pattern::new()
        .set("id", "setup")
        .set("width", 5)
        .set("height", 5)
        .set("patternUnits", "userSpaceOnUse")
        .set("patternTransform", "rotate(45)")
        .add(stripe(5.0, "#fff"))
        .add(stripe(1.4, "#32383f"))
}
