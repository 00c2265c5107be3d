//! The reader of TSPLIB files.

use itertools::Itertools;

use super::entries::{Entries, Entry};
use super::{Metric, TourKind, Tsplib, Weights};
use crate::Error;
use crate::error::quoted;
use crate::limits::{MAX_NUMBER, MAX_TASKS};
use crate::lines::{Line, count, integer, position};

pub(super) fn read(text: &str) -> Result<Tsplib, Error> {
    let entries = Entries::split(text)?;
    let declared = entries.required("TYPE")?;
    let mut kind = match &*declared.word() {
        "TSP" => TourKind::Symmetric,
        "ATSP" => TourKind::Asymmetric,
        "HCP" => TourKind::Hamiltonian,
        "TOUR" => {
            let cause =
                "this is a tour, not a problem; it can be checked against the file of its problem";
            return Err(declared.value.error(cause));
        }
        other => {
            return Err(declared
                .value
                .error(format!("the type {} is not one of TSP, ATSP and HCP", quoted(other))));
        }
    };
    let dimension = entries.required("DIMENSION")?;
    let nodes = integer(&dimension.word()).and_then(|value| count(value, "nodes", MAX_TASKS));
    let nodes = nodes.map_err(|cause| dimension.value.error(cause))?;
    if nodes == 0 {
        return Err(dimension.value.error("there are no nodes"));
    }

    let weights = if kind == TourKind::Hamiltonian {
        entries.required("EDGE_DATA_SECTION")?;
        Weights::None
    } else {
        weights(&entries, nodes)?
    };
    if let Weights::Matrix(matrix) = &weights
        && (0..nodes)
            .tuple_combinations()
            .any(|(a, b)| matrix[a * nodes + b] != matrix[b * nodes + a])
    {
        kind = TourKind::Asymmetric;
    }
    let is_adjacency = match entries.by_key.get("EDGE_DATA_FORMAT") {
        Some(layout) if layout.word() == "ADJ_LIST" => true,
        Some(layout)
            if layout.word() != "EDGE_LIST" && entries.by_key.contains_key("EDGE_DATA_SECTION") =>
        {
            return Err(layout.value.error("the layout of the edges is not EDGE_LIST or ADJ_LIST"));
        }
        _ => false,
    };
    let section = |key, is_adjacency| {
        entries.by_key.get(key).map(|entry| edges(entry, nodes, is_adjacency)).transpose()
    };
    Ok(Tsplib {
        name: entries.by_key.get("NAME").map_or("", |entry| entry.value.text).into(),
        kind,
        nodes,
        weights,
        edges: section("EDGE_DATA_SECTION", is_adjacency)?,
        fixed_edges: section("FIXED_EDGES_SECTION", false)?.unwrap_or_default(),
    })
}

fn weights(entries: &Entries, nodes: usize) -> Result<Weights, Error> {
    let weight_type = entries.required("EDGE_WEIGHT_TYPE")?;
    match (&*weight_type.word(), Metric::named(&weight_type.word())) {
        (name, Some(_)) if entries.by_key.contains_key("EDGE_WEIGHT_SECTION") => Err(weight_type.value.error(format!(
            "{name} takes distances from coordinates, but the file also lists weights; for those, write EXPLICIT"
        ))),
        (_, Some((metric, axes))) => Ok(Weights::Points(
            metric,
            points(entries.required("NODE_COORD_SECTION")?, nodes, axes)?,
        )),
        ("EXPLICIT", _) => matrix(
            entries.required("EDGE_WEIGHT_SECTION")?,
            entries.required("EDGE_WEIGHT_FORMAT")?,
            nodes,
        )
        .map(Weights::Matrix),
        (other, _) => Err(weight_type
            .value
            .error(format!("the weight type {} is not supported", quoted(other)))),
    }
}

fn points(section: &Entry, nodes: usize, axes: usize) -> Result<Vec<[f64; 3]>, Error> {
    // Three axes of twice this length keep every distance within the limit.
    const LARGEST: f64 = MAX_NUMBER as f64 / 10.0;
    if section.rows.len() != nodes {
        let cause = format!(
            "DIMENSION is {nodes}, but there are coordinates for {} nodes",
            section.rows.len()
        );
        return Err(section.last_line().error(cause));
    }
    let mut points = vec![None; nodes];
    for line in &section.rows {
        let words = line.text.split_whitespace().collect_vec();
        if words.len() != 1 + axes {
            return Err(line.error(format!(
                "expected a node and {axes} coordinates, found {} values",
                words.len()
            )));
        }
        let node = node(*line, words[0], nodes)?;
        let mut point = [0.0; 3];
        for (coordinate, word) in point.iter_mut().zip(&words[1..]) {
            let value = word.parse().ok().filter(|value: &f64| value.abs() <= LARGEST);
            *coordinate = value.ok_or_else(|| {
                line.error(format!("{} is not a number within ±{LARGEST}", quoted(word)))
            })?;
        }
        if points[node].replace(point).is_some() {
            return Err(line.error(format!("node {} is given twice", node + 1)));
        }
    }
    Ok(points.into_iter().flatten().collect())
}

fn matrix(section: &Entry, layout: &Entry, nodes: usize) -> Result<Vec<i64>, Error> {
    // In a symmetric matrix, an upper triangle by columns is a lower triangle by rows.
    let columns: fn(usize, usize) -> std::ops::Range<usize> = match &*layout.word() {
        "FULL_MATRIX" => |_, nodes| 0..nodes,
        "UPPER_ROW" | "LOWER_COL" => |row, nodes| row + 1..nodes,
        "LOWER_ROW" | "UPPER_COL" => |row, _| 0..row,
        "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => |row, nodes| row..nodes,
        "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => |row, _| 0..row + 1,
        other => {
            return Err(layout
                .value
                .error(format!("the matrix layout {} is not known", quoted(other))));
        }
    };
    let expected: u64 = (0..nodes).map(|row| columns(row, nodes).len() as u64).sum();
    let found = section.words().count() as u64;
    if found != expected {
        let cause = format!(
            "a {} of {nodes} nodes has {expected} weights, but there are {found}",
            layout.word()
        );
        return Err(section.last_line().error(cause));
    }
    let is_triangle = layout.word() != "FULL_MATRIX";
    let cells = (0..nodes).flat_map(|row| columns(row, nodes).map(move |column| (row, column)));
    let mut matrix = vec![0; nodes * nodes];
    for ((row, column), (line, word)) in
        cells.zip(section.words()).filter(|((row, column), _)| row != column)
    {
        let weight = integer(word).map_err(|cause| line.error(cause))?;
        if !(-MAX_NUMBER..=MAX_NUMBER).contains(&weight) {
            return Err(
                line.error(format!("the weight {weight} is beyond the limit of {MAX_NUMBER}"))
            );
        }
        matrix[row * nodes + column] = weight;
        if is_triangle {
            matrix[column * nodes + row] = weight;
        }
    }
    Ok(matrix)
}

fn node(line: Line, word: &str, nodes: usize) -> Result<usize, Error> {
    integer(word)
        .and_then(|number| position(number, "node", nodes))
        .map_err(|cause| line.error(cause))
}

/// Pairs of nodes, or lists of a node and its neighbours. A `-1` ends a list, and the section.
fn edges(section: &Entry, nodes: usize, is_adjacency: bool) -> Result<Vec<(usize, usize)>, Error> {
    let (mut edges, mut tail) = (Vec::new(), None);
    let mut words = section.words();
    for (line, word) in &mut words {
        tail = match (tail, word) {
            (_, "-1") if !is_adjacency => break,
            (_, "-1") => None,
            (None, _) => Some(node(line, word, nodes)?),
            (Some(from), _) => {
                edges.push((from, node(line, word, nodes)?));
                is_adjacency.then_some(from)
            }
        };
    }
    if tail.is_some() && !is_adjacency {
        return Err(section.last_line().error("the last edge has only one end"));
    }
    if let Some((line, _)) = words.find(|&(_, word)| word != "-1") {
        return Err(line.error("edges are left over after the -1 that ends the list; lists of neighbours need EDGE_DATA_FORMAT: ADJ_LIST"));
    }
    Ok(edges)
}
