//! The web page: the data of [`data`], and the scripts in the crate's folder `page` that draw it.

mod data;

use itertools::Itertools;

use crate::Report;

const STYLE: &str = include_str!("../../page/report.css");
/// Each module after those that it imports.
const MODULES: [&str; 10] = [
    include_str!("../../page/dom.js"),
    include_str!("../../page/clock.js"),
    include_str!("../../page/plan.js"),
    include_str!("../../page/view.js"),
    include_str!("../../page/bars.js"),
    include_str!("../../page/paint.js"),
    include_str!("../../page/chart.js"),
    include_str!("../../page/panels.js"),
    include_str!("../../page/lists.js"),
    include_str!("../../page/report.js"),
];

impl Report<'_> {
    /// One web page that needs no network: the status, a chart to zoom and search, and a work list for
    /// each resource.
    pub fn html(&self) -> String {
        // Without any `<`, no name can end the element that holds the data.
        let data = self.page_data().replace('<', "\\u003c");
        let lines = MODULES.iter().flat_map(|module| module.lines());
        let script = lines.filter(|line| !line.starts_with("import ")).join("\n");
        format!(
            r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Schedule</title>
<style>
{STYLE}</style>
<main><noscript>This page needs JavaScript to show the schedule.</noscript></main>
<script type="application/json" id="data">{data}</script>
<script type="module">
{script}
const data = JSON.parse(document.getElementById("data").textContent);
document.title = data.title || document.title;
showReport(document.querySelector("main"), data);
</script>
</html>
"#
        )
    }

    /// All that the page shows, as the JSON that `showReport` of `page/report.js` takes. The two change
    /// together, so its shape is no part of the stable API.
    #[doc(hidden)]
    pub fn page_data(&self) -> String {
        serde_json::to_string(&data::Data::new(self)).expect("plain data can be written as JSON")
    }
}
