//! Recognising a format by its words.

use itertools::Itertools;

use super::shape::{by_shape, could_be};
use super::{Format, starts_with_word};
use crate::lines::{Line, lines};
use crate::{Error, json};

/// Words are looked for in this many lines.
const HEAD: usize = 500;

fn content(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    lines(text).filter(|line| !line.is_remark())
}

pub(super) fn detect(text: &str) -> Result<Format, Error> {
    let head = content(text).take(HEAD).collect_vec();
    let first = head.first().ok_or_else(|| Error::new("the file is empty"))?;
    let has = |words: &[&str]| {
        head.iter().any(|line| words.iter().any(|word| starts_with_word(line.text, word)))
    };
    let flatzinc =
        ["var", "array", "predicate", "constraint", "solve", "int", "bool", "float", "set"];
    if first.text.starts_with(['{', '[']) {
        Ok(if json::is_flatzinc(text) { Format::FlatZinc } else { Format::Plan })
    } else if flatzinc.iter().any(|word| starts_with_word(first.text, word)) && text.contains(';') {
        Ok(Format::FlatZinc)
    } else if has(&[
        "DIMENSION",
        "EDGE_WEIGHT_TYPE",
        "NODE_COORD_SECTION",
        "EDGE_DATA_SECTION",
        "TOUR_SECTION",
    ]) {
        Ok(Format::Tsplib)
    } else if has(&["PRECEDENCE RELATIONS", "jobs (incl", "jobs  (incl", "file with basedata"]) {
        Ok(Format::Psplib)
    } else if is_assignment(*first) && text.contains(';') {
        let is_oven =
            ["eligible_machine", "m_a_s", "max_cap"].iter().any(|name| text.contains(name));
        is_oven.then_some(Format::Oven).ok_or_else(|| {
            first.error("this looks like data for a MiniZinc model; give both to `minizinc --solver cp-solve`")
        })
    } else if let Some((format, _)) = by_captions(text) {
        Ok(format)
    } else if let Some(line) = head.iter().find(|line| line.is_caption("processing times"))
        && head.iter().any(|line| line.is_caption("machines"))
    {
        Err(could_be(
            *line,
            "a table of times and one of machines",
            &[Format::Taillard, Format::OpenShop],
        ))
    } else if head.iter().any(|line| line.is_caption("Times")) {
        Ok(Format::Taillard)
    } else {
        by_shape(content(text).filter(|line| line.is_data())).unwrap_or_else(|| Err(unknown(&head)))
    }
}

fn is_assignment(line: Line) -> bool {
    let is_name = |name: &str| name.chars().all(|c| c.is_alphanumeric() || c == '_');
    line.text.split_once('=').is_some_and(|(name, _)| !name.is_empty() && is_name(name.trim()))
}

/// Taillard's three kinds of shop have like tables, and differ in the caption above the header.
fn by_captions(text: &str) -> Option<(Format, Line<'_>)> {
    content(text).take_while(|line| !line.is_data()).take(HEAD).find_map(|line| {
        let says = |words| line.text.to_lowercase().contains(words);
        let format = if starts_with_word(line.text, "Nb of jobs") {
            Format::Taillard
        } else if !starts_with_word(line.text, "number of jobs") {
            return None;
        } else if says("initial seed") {
            Format::FlowShop
        } else if says("machine seed")
            && !content(text).take(HEAD).any(|line| line.is_caption("Times"))
        {
            Format::OpenShop
        } else {
            return None;
        };
        Some((format, line))
    })
}

/// Refuses to read one kind of shop as another, which could succeed and solve the wrong problem.
pub(super) fn check_captions(format: Format, text: &str) -> Result<(), Error> {
    if matches!(format, Format::Taillard | Format::OpenShop | Format::FlowShop)
        && let Some((other, line)) = by_captions(text).filter(|found| found.0 != format)
    {
        return Err(line.error(format!("this caption belongs to the format {other}, not {format}")));
    }
    Ok(())
}

fn unknown(head: &[Line]) -> Error {
    let top = &head[..head.len().min(9)];
    let is_table = top.iter().any(|line| line.text.contains([',', ';', '\t']))
        && !top.iter().any(|line| line.width() > 1 && line.numbers().is_ok());
    head[0].error(if is_table {
        "the format is not recognised; if this is a table of orders, it needs a plan file beside it"
            .into()
    } else {
        format!("the format is not recognised as any of: {}", Format::ALL.iter().join(", "))
    })
}
