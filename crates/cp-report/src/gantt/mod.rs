//! The Gantt chart.

mod axis;
mod colours;
mod rows;
mod shapes;

use itertools::Itertools;
use svg::node::element::{Group, Pattern, Style};
use svg::{Document, Node};

use super::table::totals;
use axis::Axis;
use colours::Colours;
use cp_schedule::{Problem, Schedule};
use rows::Rows;
use shapes::{Area, label, text_width};

const MARGIN: f64 = 16.0;
const STYLE: &str = "\
text{font-family:'DejaVu Sans',Verdana,sans-serif;fill:#1f2328;pointer-events:none}\
.faint{fill:#59636e}.strong{font-weight:bold}.middle{text-anchor:middle}\
.band{fill:#f3f5f7}.grid{fill:#d8dee4}.task{stroke:#fff;stroke-width:.6}\
.batch{fill:#fff;stroke:#59636e;stroke-width:.8}.late{fill:none;stroke:#c4001a;stroke-width:1.6;pointer-events:none}\
.flag{fill:#c4001a;pointer-events:none}.setup{fill:url(#setup)}.down{fill:url(#down)}.level{fill:#8ea9c7}";

/// A self-contained SVG image with a row for each resource. Tasks are coloured by family, or by job
/// if there are no families, and stacked in their batches. Setups and downtime are hatched, late
/// tasks are marked, and everything has a tooltip. The image widens with the number of tasks.
pub fn gantt(problem: &Problem, schedule: &Schedule) -> String {
    let loads = schedule.loads(problem);
    let names = problem.resources().iter().map(|resource| text_width(resource.name(), 13.0));
    let left = MARGIN + names.fold(70.0, f64::max).min(220.0) + 12.0;
    let axis = Axis::new(problem, schedule, left);
    let colours = Colours::new(problem);
    let width = axis.right() + 2.0 * MARGIN;

    let (legend, legend_end) = legend(problem, schedule, &colours, width);
    let top = legend_end + 46.0;
    let mut rows = Rows::new(problem, schedule, &axis, &colours, top);
    rows.draw(&loads);
    let height = (rows.bottom + 44.0).ceil();

    let title = totals(problem, schedule).unwrap_or_default();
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
        .add(label(title.trim_end(), MARGIN, 26.0, 14.0).set("class", "strong"))
        .add(legend)
        .add(rows.bands)
        .add(axis.draw(top, rows.bottom))
        .add(rows.shapes);
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{document}\n")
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

/// The legend, wrapped to `width`, and its lower edge.
fn legend(problem: &Problem, schedule: &Schedule, colours: &Colours, width: f64) -> (Group, f64) {
    let is_late = |(index, task): (usize, &cp_schedule::Task)| {
        task.lateness(schedule.end(problem, index)) > 0
    };
    let marks = [
        ("setup", "setup", schedule.setup_time(problem) > 0),
        (
            "unavailable",
            "down",
            problem.resources().iter().any(|resource| !resource.downtime().is_empty()),
        ),
        ("late", "late", problem.tasks().iter().enumerate().any(is_late)),
    ];
    let marks = marks.into_iter().filter(|mark| mark.2).map(|(name, class, _)| (name, class, None));
    let entries = colours
        .legend()
        .map(|(name, colour)| (name, "task", Some(colour)))
        .chain(marks)
        .collect_vec();
    let (mut group, mut left, mut top) = (Group::new(), MARGIN, 38.0);
    for (name, class, colour) in entries {
        let name = shapes::shortened(name, 220.0, 12.0);
        let needed = 38.0 + text_width(&name, 12.0);
        if left + needed > width {
            (left, top) = (MARGIN, top + 20.0);
        }
        let swatch = Area { left, right: left + 18.0, top, bottom: top + 13.0 };
        match colour {
            Some(colour) => group.append(swatch.rectangle(class).set("fill", colour)),
            None if class == "late" => group.append(swatch.late_mark()),
            None => group.append(swatch.rectangle(class)),
        }
        group.append(label(&name, left + 23.0, top + 11.0, 12.0));
        left += needed;
    }
    (group, top + 13.0)
}
