//! The Gantt chart.

mod axis;
mod colours;
mod legend;
mod rows;
mod shapes;

use cp_schedule::{Problem, Schedule};
use itertools::Itertools;
use svg::node::element::{Group, Pattern, Style};
use svg::{Document, Node};

use crate::facts::Facts;
use crate::layout;
use axis::Axis;
use colours::Colours;
use legend::legend;
use rows::Rows;
use shapes::{Area, label, shortened, text_width};

const MARGIN: f64 = 16.0;
const STYLE: &str = "\
text{font-family:'DejaVu Sans',Verdana,sans-serif;fill:#1f2328;pointer-events:none}\
.faint{fill:#59636e}.strong{font-weight:bold}.middle{text-anchor:middle}\
.band{fill:#f3f5f7}.grid{fill:#d8dee4}.task{stroke:#fff;stroke-width:.6}\
.batch{fill:#fff;stroke:#59636e;stroke-width:.8}.late{fill:none;stroke:#c4001a;stroke-width:1.6;pointer-events:none}\
.flag{fill:#c4001a;pointer-events:none}.setup{fill:url(#setup)}.down{fill:url(#down)}.level{fill:#8ea9c7}\
.limit{fill:none;stroke:#1f2328;stroke-width:.8;stroke-dasharray:4 3}.paused{fill:#fff;fill-opacity:.72;pointer-events:none}\
.blocked{fill:#6e7781}";

/// A self-contained SVG image with a row for each resource. Tasks are coloured by family, or by job
/// if there are no families, and stacked in their batches. Setups and downtime are hatched, late
/// tasks are marked, and everything has a tooltip. The image widens with the number of tasks.
pub fn gantt(problem: &Problem, schedule: &Schedule) -> String {
    let facts = Facts::new(problem, schedule);
    let names = problem.resources().iter().map(|resource| text_width(resource.name(), 13.0));
    let left = MARGIN + names.fold(70.0, f64::max).min(220.0) + 12.0;
    let axis = Axis::new(&facts, left);
    let colours = Colours::new(problem);
    let width = axis.right() + 2.0 * MARGIN;
    let mut rows = Rows::new(&facts, &axis, &colours);
    layout::rows(&facts).iter().for_each(|row| rows.draw(row));

    let (heading, heading_end) = heading(&facts, width);
    let (legend, legend_end) = legend(colours.legend(), rows.marks, heading_end + 12.0, width);
    let top = legend_end + 46.0;
    let height = (top + rows.bottom + 44.0).ceil();
    let chart = Group::new()
        .set("transform", format!("translate(0 {top})"))
        .add(rows.bands)
        .add(axis.draw(0.0, rows.bottom))
        .add(rows.shapes);
    let background = Area { left: 0.0, right: width, top: 0.0, bottom: height }
        .rectangle("page")
        .set("fill", "#fff");
    let document = Document::new()
        .set("width", width)
        .set("height", height)
        .set("viewBox", (0, 0, width, height))
        .add(Style::new(STYLE))
        .add(hatching("setup", "#fff", "#59636e", 45))
        .add(hatching("down", "#c9d0d7", "#8c959f", -45))
        .add(background)
        .add(heading)
        .add(legend)
        .add(chart);
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{document}\n")
}

/// The totals, the objective and what has no bar, and the last baseline.
fn heading(facts: &Facts, width: f64) -> (Group, f64) {
    let (mut group, mut y) = (Group::new(), 26.0);
    group.append(label(&facts.totals(), MARGIN, y, 14.0).set("class", "strong"));
    let skipped = facts.skipped().map(|run| run.task.name()).join(", ");
    let lines = [
        facts.objective().map(|objective| format!("objective: {objective}")),
        (!skipped.is_empty()).then(|| format!("skipped: {skipped}")),
    ];
    for line in lines.into_iter().flatten() {
        y += 18.0;
        group.append(label(&shortened(&line, width - 2.0 * MARGIN, 12.0), MARGIN, y, 12.0));
    }
    (group, y)
}

fn hatching(id: &str, ground: &str, ink: &str, angle: i32) -> Pattern {
    let stripe = |right, fill| {
        Area { left: 0.0, right, top: 0.0, bottom: 5.0 }.rectangle("hatch").set("fill", fill)
    };
    Pattern::new()
        .set("id", id)
        .set("width", 5)
        .set("height", 5)
        .set("patternUnits", "userSpaceOnUse")
        .set("patternTransform", format!("rotate({angle})"))
        .add(stripe(5.0, ground))
        .add(stripe(1.4, ink))
}
