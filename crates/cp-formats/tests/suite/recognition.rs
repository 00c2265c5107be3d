//! What holds for every format.

use cp_formats::{Format, Plan, Tsplib, decode};
use rstest::rstest;

use crate::benchmarks::{PATTERSON, PSPLIB, SETUPS, SHOP, TAILLARD};
use crate::ovens::{DASTE, OVEN};
use crate::plan_file::PLAN;
use crate::plant::PLANT;
use crate::projects::{LAGS, MODES};
use crate::shops::{FLEXIBLE, FLOW, OPEN, RAGGED};
use crate::tsplib::SQUARE;
use crate::{assert_refused, changed, plan, saved_forms};

const BENCHMARKS: [(&str, Format); 13] = [
    (SHOP, Format::JobShop),
    (RAGGED, Format::JobShop),
    (TAILLARD, Format::Taillard),
    (SETUPS, Format::BruckerThiele),
    (PATTERSON, Format::Patterson),
    (PSPLIB, Format::Psplib),
    (MODES, Format::Psplib),
    (LAGS, Format::ProgenMax),
    (OVEN, Format::Oven),
    (DASTE, Format::Daste),
    (FLEXIBLE, Format::Flexible),
    (OPEN, Format::OpenShop),
    (FLOW, Format::FlowShop),
];

#[test]
fn every_saved_form_is_recognised_and_read_alike() {
    let others = [
        (PLAN, Format::Plan),
        (SQUARE, Format::Tsplib),
        ("% a model\nvar 1..3: x;\nsolve satisfy;\n", Format::FlatZinc),
    ];
    for (clean, format) in BENCHMARKS.into_iter().chain(others) {
        for bytes in saved_forms(clean) {
            let text = decode(&bytes).unwrap();
            assert_eq!(Format::detect(&text), Ok(format));
            assert_eq!(format.read_plans(&text), format.read_plans(clean));
            assert_eq!(text.parse::<Tsplib>().ok(), clean.parse().ok());
        }
        assert_eq!(format.name().parse(), Ok(format));
    }
}

#[test]
fn every_plan_is_written_and_read_back_unchanged() {
    for text in BENCHMARKS.map(|(text, _)| text).into_iter().chain([PLAN, PLANT]) {
        assert_eq!(plan(&plan(text).to_json()), plan(text));
    }
}

#[test]
fn no_reader_takes_another_format() {
    for (text, own) in BENCHMARKS {
        for format in Format::ALL.iter().filter(|&&format| format != own) {
            assert!(format.read_plans(text).is_err(), "{own} is read as {format}");
        }
    }
}

#[test]
fn no_reader_passes_over_lines() {
    for (text, format) in BENCHMARKS {
        let place = format!("line {}: ", text.lines().count() + 1);
        for extra in ["release 10 20\ndue 15 30\n", "setup 5\n", "no-wait\n", "7 7 7\n"] {
            let outcome = format.read_plans(&format!("{text}{extra}"));
            assert_refused(outcome, &place);
        }
        assert_refused(format.read_plans(&format!("due dates: 15 30\n{text}")), "line 1: ");
        assert_ne!(format.read_plans(&text.repeat(2)), format.read_plans(text), "{format}");
        assert_eq!(plan(&format!("{text}# optimum 55\n% by us\n")), plan(text));
        if format != Format::Oven {
            assert_eq!(plan(&format!("{text}+++++\nEOF\n")), plan(text));
        }
    }
}

#[rstest]
#[case(SHOP, SHOP, &format!("{SHOP}release 10 20\n{SHOP}"), "line 6: \"release 10 20\" is left over")]
#[case(TAILLARD, "Machines\n", "due 9 9 9\nMachines\n", "is left over")]
#[case(PSPLIB, "RESOURCEAV", "DUE DATES\n1 5\n***\nRESOURCEAV", "\"1 5\" is left over")]
#[case(SHOP, SHOP, "3 3\n1 2 3\n4 5 6\n7 8 9", "with --format openshop or --format flowshop")]
#[case(
    SHOP,
    SHOP,
    "3 2\n1 2\n4 5\n7 8",
    "a bare matrix does not say which problem it is; it could be read with --format openshop"
)]
#[case(SHOP, SHOP, "4 2\n0 2 1 4\n0 6 1 8", "it could be read with --format flowshop")]
#[case(OPEN, "number of jobs", "Sizes", "--format taillard or --format openshop")]
#[case(SHOP, SHOP, "n = 3;\nd = [1, 2, 3];", "looks like data for a MiniZinc model")]
#[case(SHOP, SHOP, "name,duration\na,3", "if this is a table of orders")]
#[case(SHOP, SHOP, "sizes, and more\n1\t2\t3\t4\t5\t6\t7", "not recognised as any of: plan")]
fn a_doubtful_file_is_refused(
    #[case] text: &str,
    #[case] from: &str,
    #[case] to: &str,
    #[case] cause: &str,
) {
    assert_refused(changed(text, from, to).parse::<Plan>(), cause);
}

#[rstest]
#[case(r#"{"variables": {"x": {"type": "in"#, Format::FlatZinc)]
#[case(r#"{"version": "1.0", "constraints": [{"tasks": 1}], "solve": {}}"#, Format::FlatZinc)]
#[case(r#"{"tasks": [{"name": "variables"}], "variables": {}}"#, Format::Plan)]
#[case(r#"{"version": 1, "constraints": []}"#, Format::Plan)]
#[case("[", Format::Plan)]
fn json_is_told_apart_by_its_keys(#[case] text: &str, #[case] format: Format) {
    assert_eq!(Format::detect(text), Ok(format));
}

#[test]
fn no_cut_or_changed_file_panics() {
    let mut refused = 0;
    for text in BENCHMARKS.map(|(text, _)| text).into_iter().chain([PLAN, SQUARE]) {
        // Within a word or a rule, one place is as good as the next.
        let edges = text.char_indices().zip(text.chars().skip(1));
        for ((cut, _), _) in
            edges.filter(|&((_, this), next)| this != next && !next.is_alphabetic())
        {
            for middle in ["\n", "9999999999999999999", "999999", "0", "-", "é"] {
                for broken in [
                    format!("{}{middle}", &text[..cut]),
                    format!("{}{middle}{}", &text[..cut], &text[cut..]),
                ] {
                    refused += usize::from(
                        broken.parse::<Plan>().is_err() && broken.parse::<Tsplib>().is_err(),
                    );
                }
            }
        }
    }
    assert!(refused > 10_000);
}
