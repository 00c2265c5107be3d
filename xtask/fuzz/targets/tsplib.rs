//! The TSPLIB reader, and what it promises about distances and edges.
#![no_main]

use cp_formats::limits::MAX_NUMBER;
use cp_formats::{TourKind, Tsplib};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(file) = text.parse::<Tsplib>() else { return };
    let _ = file.read_tour(text);
    let nodes = 0..file.nodes().min(20);
    for (from, to) in nodes.clone().flat_map(|from| nodes.clone().map(move |to| (from, to))) {
        let distance = file.distance(from, to);
        assert!(distance.abs() <= MAX_NUMBER);
        assert!(file.kind() == TourKind::Asymmetric || distance == file.distance(to, from));
    }
    let mut edges = file.edges().unwrap_or_default().iter().chain(file.fixed_edges());
    assert!(edges.all(|&(from, to)| from.max(to) < file.nodes()));
});
