//! The SVG and the PNG.

use cp_report::{Proof, Report};
use cp_schedule::{Problem, Schedule};
use itertools::Itertools;
use roxmltree::{Document, Node};
use rstest::rstest;
use serde_json::{Value, json};

use crate::{AWKWARD, named, plant, scheduled};

fn texts(svg: &str) -> Vec<String> {
    let image = Document::parse(svg).unwrap();
    let texts = image.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap().trim().into()).collect()
}

/// Orders of one task each, of 4 to 12 units, one after the other on five machines.
fn orders(count: usize, name: fn(usize) -> String) -> (Problem, Schedule) {
    let (mut free, mut tasks, mut placed) = ([0; 5], Vec::new(), Vec::new());
    for order in 0..count {
        let (task, on, duration) = (format!("{} grinding", name(order)), order % 5, 4 + order % 9);
        tasks.push(json!({"name": task, "order": name(order), "on": format!("m{on}"), "duration": duration}));
        placed.push(json!({"name": task, "start": free[on]}));
        free[on] += duration;
    }
    let resources: Value =
        (0..5).map(|on| json!({"name": format!("m{on}"), "kind": "machine"})).collect();
    let orders: Value = (0..count).map(|order| json!({"name": name(order)})).collect();
    scheduled(&json!({"resources": resources, "orders": orders, "tasks": tasks}), &placed.into())
}

#[rstest]
#[case(|order| format!("SO-2027-0{}", 100 + order))]
#[case(|order| format!("{}2027000{}", ["SO", "REWORK"][order % 2], 100 + order))]
#[case(|order| format!("{} Gearbox housings, cast", 100 + order))]
fn each_of_300_bars_shows_its_order_number(#[case] name: fn(usize) -> String) {
    let (problem, schedule) = orders(300, name);
    let svg = cp_report::gantt(&problem, &schedule);
    let image = Document::parse(&svg).unwrap();
    let captions = image.descendants().filter(|node| node.attribute("class") == Some("middle"));
    let captions = captions.map(|node| node.text().unwrap().trim()).collect_vec();
    for number in (100..400).map(|number| number.to_string()) {
        let shows = |text: &&str| text.split([' ', ',']).any(|word| word.ends_with(&number));
        assert!(captions.iter().any(shows), "{number}");
    }
    assert!(image.root_element().attribute("width").unwrap().parse::<f64>().unwrap() < 1600.0);
    assert!(
        texts(&svg).iter().filter(|text| *text == "m0").count() > 1,
        "each panel has the names"
    );
}

#[rstest]
fn every_colour_is_in_the_legend(#[values(1, 8, 9, 30, 31, 100)] count: usize) {
    let (problem, schedule) = orders(count, |order| format!("order {order}"));
    let svg = cp_report::gantt(&problem, &schedule);
    let image = Document::parse(&svg).unwrap();
    let boxes = image.descendants().filter(|node| node.attribute("class") == Some("task"));
    let (bars, samples): (Vec<_>, Vec<_>) = boxes.partition(Node::has_children);
    let colours = |nodes: Vec<Node>| {
        nodes.iter().map(|node| node.attribute("fill").unwrap().to_owned()).sorted().collect_vec()
    };
    let used = colours(bars).into_iter().dedup().collect_vec();
    assert_eq!(used.len(), if count > 30 { 8 } else { count });
    assert_eq!(used, colours(samples));
}

#[rstest]
#[case(Proof::Valid, "week 9: Valid schedule")]
#[case(Proof::Optimal, "week 9: Best possible schedule")]
#[case(
    Proof::Bound(7),
    "week 9: Valid schedule, not proved best: setup + 10 tardiness is 122, and cannot be below 7"
)]
fn the_title_gives_the_status(#[case] proof: Proof, #[case] title: &str) {
    let (problem, schedule) = plant();
    let svg = Report::new(&problem, &schedule).title("week 9").proof(proof).svg();
    assert_eq!(texts(&svg)[0], title);
}

#[rstest]
#[case(None, None, [true, true])]
#[case(None, Some(24), [true, false])]
#[case(Some(66), None, [false, true])]
#[case(Some(30), Some(30), [false, false])]
#[case(Some(i64::MAX), Some(i64::MIN), [false, false])]
#[case(Some(i64::MIN), Some(i64::MAX), [true, true])]
fn a_range_shows_its_own_tasks(
    #[case] from: Option<i64>,
    #[case] to: Option<i64>,
    #[case] shown: [bool; 2],
) {
    let (problem, schedule) = plant();
    let svg = Report::new(&problem, &schedule).range(from, to).svg();
    assert_eq!(["mill A", "mill B"].map(|name| svg.contains(name)), shown);
    let says_so = texts(&svg).iter().any(|text| text.starts_with("shown: only"));
    assert_eq!(says_so, from.or(to).is_some());
    assert!(!svg.contains("NaN") && !svg.contains("inf"));
}

#[test]
fn names_stay_text() {
    let (problem, schedule) = named(&AWKWARD);
    let texts = texts(&Report::new(&problem, &schedule).title("<b>").svg());
    assert_eq!(texts[0], "<b>: Valid schedule");
    for name in AWKWARD {
        // In the legend, before its row, and on its bar.
        assert_eq!(texts.iter().filter(|text| *text == name).count(), 3, "{name}");
    }
}

#[cfg(feature = "png")]
#[test]
fn the_png_has_the_bars_and_the_text() {
    let (problem, schedule) = named(&["</svg>"]);
    let png = Report::new(&problem, &schedule).png().unwrap();
    let image = resvg::tiny_skia::Pixmap::decode_png(&png).unwrap();
    let count = |rows: usize, colour: [u8; 3]| {
        let pixels = image.pixels().iter().take(rows * image.width() as usize);
        pixels.filter(|pixel| [pixel.red(), pixel.green(), pixel.blue()] == colour).count()
    };
    assert!(count(image.height() as usize, [0x77, 0xaa, 0xdd]) > 100_000, "the bar");
    assert!(count(45, [0x1f, 0x23, 0x28]) > 200, "the title");
}
