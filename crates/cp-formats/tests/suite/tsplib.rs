use cp_formats::{TourKind, Tsplib};
use rstest::rstest;

use crate::{assert_refused, changed};

pub(crate) const SQUARE: &str = include_str!("samples/square.tsp");

fn matrix(file: &Tsplib) -> Vec<i64> {
    (0..file.nodes())
        .flat_map(|from| (0..file.nodes()).map(move |to| file.distance(from, to)))
        .collect()
}

fn explicit(layout: &str, weights: &str) -> Tsplib {
    let head = "TYPE: TSP (a remark)\nDIMENSION:4\nEDGE_WEIGHT_TYPE: EXPLICIT";
    format!("{head}\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{weights}").parse().unwrap()
}

#[rstest]
#[case(&["FULL_MATRIX"], "99 1 2 3\n1 99 4 5\n2 4 99 6 3 5 6 100000000000000000000")]
#[case(&["UPPER_ROW", "LOWER_COL"], "1 2 3 4 5 6")]
#[case(&["LOWER_ROW", "UPPER_COL"], "1 2 4 3 5 6")]
#[case(&["UPPER_DIAG_ROW", "LOWER_DIAG_COL"], "0 1 2 3 0 4 5 0 6 0")]
#[case(&["LOWER_DIAG_ROW", "UPPER_DIAG_COL"], "0 1 0 2 4 0 3 5 6 0")]
fn every_layout_gives_the_same_matrix(#[case] layouts: &[&str], #[case] weights: &str) {
    for layout in layouts {
        let file = explicit(layout, weights);
        assert_eq!(matrix(&file), [0, 1, 2, 3, 1, 0, 4, 5, 2, 4, 0, 6, 3, 5, 6, 0]);
        assert_eq!(file.kind(), TourKind::Symmetric);
    }
}

#[test]
fn a_lopsided_matrix_is_asymmetric() {
    let file = explicit("FULL_MATRIX", "0 1 2 3 7 0 4 5 2 4 0 6 3 5 6 0");
    assert_eq!(
        (file.kind(), file.distance(0, 1), file.distance(1, 0)),
        (TourKind::Asymmetric, 1, 7)
    );
}

#[rstest]
#[case("EUC_2D", "0 0", "10 10", 14)]
#[case("CEIL_2D", "0 0", "10 10", 15)]
#[case("MAN_2D", "0 0", "1.0e1 -7.6", 18)]
#[case("MAX_2D", "0 0", "10 -7", 10)]
#[case("ATT", "0 0", "10 10", 5)]
#[case("EUC_3D", "0 0 0", "2 3 6", 7)]
#[case("MAN_3D", "0 0 0", "2 3 6", 11)]
#[case("MAX_3D", "0 0 0", "2 3 6", 6)]
#[case("GEO", "0 0", "0 -1.30", 167)]
fn each_metric_rounds_as_prescribed(
    #[case] metric: &str,
    #[case] a: &str,
    #[case] b: &str,
    #[case] distance: i64,
) {
    let text = format!(
        "TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: {metric}\nNODE_COORD_SECTION\n2 {b}\n1 {a}"
    );
    assert_eq!(matrix(&text.parse().unwrap()), [0, distance, distance, 0]);
}

#[rstest]
#[case("EDGE_LIST", "1 2\n1 3\n2 3\n-1")]
#[case("ADJ_LIST", "1 2 3 -1\n2 3 -1\n-1")]
fn edges_are_listed(#[case] layout: &str, #[case] data: &str) {
    let text = format!(
        "TYPE: HCP\nDIMENSION: 3\nEDGE_DATA_FORMAT: {layout}\nEDGE_DATA_SECTION\n{data}\nFIXED_EDGES :\n3 1\n-1"
    );
    let file: Tsplib = text.parse().unwrap();
    assert_eq!(file.edges(), Some(&[(0, 1), (0, 2), (1, 2)][..]));
    assert_eq!(file.fixed_edges(), [(2, 0)]);
}

#[rstest]
#[case(": 4", ": 1000000000", "line 3: 1000000000 nodes are claimed")]
#[case(": 4", ": 5", "line 9: DIMENSION is 5")]
#[case("TSP", "CVRP", "line 2: the type \"CVRP\"")]
#[case("EUC_2D", "XRAY1", "not supported")]
#[case("4 0 4", "3 0 4", "line 9: node 3 is given twice")]
#[case("4 0 4", "4 0 NaN", "line 9: \"NaN\" is not a number")]
#[case("DIMENSION", "DIMENSON", "did you mean \"DIMENSION\"")]
fn a_fault_is_located(#[case] from: &str, #[case] to: &str, #[case] cause: &str) {
    assert_refused(changed(SQUARE, from, to).parse::<Tsplib>(), cause);
}

#[rstest]
#[case("EOF", "EOF\n5 1 1", "\"5 1 1\" is left over")]
#[case("EOF", "EOF\nNAME: second", "is left over")]
#[case("EOF", "COMMENT: one more\n5 1 1", "is left over")]
#[case("NODE_COORD_SECTION", "1 2\nNODE_COORD_SECTION", "\"1 2\" is left over")]
#[case("EOF", "EDGE_WEIGHT_SECTION\n1 2 3 4 5 6", "the file also lists weights")]
#[case("EOF", "EDGE_DATA_SECTION\n1 2 3 4 -1\n2 3 -1", "lists of neighbours need")]
#[case("EOF", "EDGE_DATA_FORMAT: ADJACENT\nEDGE_DATA_SECTION\n1 2", "not EDGE_LIST or ADJ_LIST")]
fn nothing_is_passed_over(#[case] from: &str, #[case] to: &str, #[case] cause: &str) {
    assert_refused(changed(SQUARE, from, to).parse::<Tsplib>(), cause);
}

#[test]
fn a_tour_file_is_read() {
    const TOUR: &str = "NAME: best\nTYPE: TOUR\nDIMENSION: 4\nTOUR_SECTION\n1\n3 2\n4\n-1\nEOF\n";
    let read = |text: &str| SQUARE.parse::<Tsplib>().unwrap().read_tour(text);
    for text in [TOUR, "TOUR_SECTION\n1 3 2 4", &changed(TOUR, "-1", "-1\n-1")] {
        assert_eq!(read(text), Ok(vec![1, 3, 2, 4]));
    }
    assert_refused(read(&changed(TOUR, ": 4", ": 5")), "line 3: the tour is for 5 nodes");
    assert_refused(read(&changed(TOUR, "-1", "-1\n1 2 3 4 -1")), "line 9: a second tour");
    assert_refused(read(SQUARE), "no TOUR_SECTION");
    assert_refused(TOUR.parse::<Tsplib>(), "this is a tour, not a problem");
}
