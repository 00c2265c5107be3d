//! Every global of the solver library: alone, and nested in Boolean operators.

use itertools::Itertools;
use rstest::rstest;

use super::cases::{Draft, Maker, Meaning, check, includes};
use super::compilers::Compiler;
use super::{families, globals, plant, resources};

/// The files that a global needs, and how many models of it are worth running.
type Global = (&'static [&'static str], u64, Maker);

const GLOBALS: &[Global] = &[
    (&["alldifferent", "alldifferent_except", "alldifferent_except_0"], 2, globals::alldifferent),
    (&["symmetric_all_different", "circuit"], 2, globals::permutation),
    (&["inverse"], 1, globals::inverse),
    (&["global_cardinality", "global_cardinality_closed"], 3, globals::cardinality),
    (&["network_flow"], 2, globals::network_flow),
    (&["table"], 1, globals::table),
    (&["disjunctive", "disjunctive_opt"], 2, resources::disjunctive),
    (&["cumulative", "cumulative_opt"], 2, resources::cumulative),
    (&["batch"], 1, resources::batch),
    (&["batch", "longest_batch"], 2, plant::longest_batch),
    (&["stretched"], 1, plant::stretched),
    (
        &[
            "count",
            "count_geq",
            "count_gt",
            "count_leq",
            "count_lt",
            "count_neq",
            "among",
            "nvalue",
        ],
        2,
        families::counting,
    ),
    (&["lex_less", "lex_lesseq", "lex_chain_less", "lex_chain_lesseq"], 1, families::lex),
    (&["value_precede", "value_precede_chain", "seq_precede_chain"], 1, families::precedence),
    (&["regular", "cost_regular"], 1, families::regular),
    (&["mdd"], 1, families::mdd),
    (&["diffn", "diffn_nonstrict"], 1, families::diffn),
    (&["bin_packing", "bin_packing_capa", "bin_packing_load"], 1, families::bin_packing),
    (&["knapsack"], 1, families::knapsack),
    (&["subcircuit"], 1, families::subcircuit),
];

/// `F` and `G` stand for two formulas.
type Operator = (&'static str, fn(bool, bool) -> bool);

const OWN_PREDICATES: &str = "
include \"table.mzn\";
include \"alldifferent.mzn\";
predicate one_of(array[int] of var bool: all) = sum(all) = 1;
predicate only_second(array[int] of var bool: all) = not all[1] /\\ all[2];
predicate is_zero(var int: number) = number = 0;
";

const OPERATORS: &[Operator] = &[
    ("not F", |f, _| !f),
    ("F /\\ G", |f, g| f & g),
    ("F \\/ G", |f, g| f | g),
    ("F -> G", |f, g| f <= g),
    ("F <- G", |f, g| f >= g),
    ("F <-> G", |f, g| f == g),
    ("F xor G", |f, g| f != g),
    ("F = G", |f, g| f == g),
    ("F != G", |f, g| f != g),
    ("F < G", |f, g| !f & g),
    ("F <= G", |f, g| f <= g),
    ("forall([F, G])", |f, g| f & g),
    ("exists([F, G])", |f, g| f | g),
    ("clause([F], [G])", |f, g| f >= g),
    ("xorall([F, G])", |f, g| f != g),
    ("iffall([F, G])", |f, g| f == g),
    ("if F then G else false endif", |f, g| f & g),
    ("let { var bool: named = F } in named xor G", |f, g| f != g),
    ("sum([F, G]) >= 1", |f, g| f | g),
    ("bool2int(F) - bool2int(G) >= 0", |f, g| f >= g),
    ("abs(bool2int(F) - bool2int(G)) >= 1", |f, g| f != g),
    ("max(bool2int(F), bool2int(G)) <= 0", |f, g| !f & !g),
    ("is_zero(bool2int(F))", |f, _| !f),
    ("one_of([F, G])", |f, g| f != g),
    ("only_second([F, G])", |f, g| !f & g),
    ("alldifferent([bool2int(F), bool2int(G)])", |f, g| f != g),
    ("table([F, G], [| false, false | true, true |])", |f, g| f == g),
];

/// Old compilers half-reify a disjunction in these, wrongly, and no library can keep them from it.
const OPERATORS_OF_CURRENT: &[Operator] = &[
    ("bool2int(F) * (2 * bool2int(G) - 1) >= 0", |f, g| f <= g),
    ("[7, 3][1 + bool2int(F)] >= 5 + 2 * bool2int(G)", |f, _| !f),
];

fn comparison(draft: &mut Draft<'_>) -> (String, Meaning) {
    let (term, value) =
        if draft.random.chance(0.3) { (draft.term(&[0, 1]), 1) } else { draft.earlier() };
    let (sign, holds): (_, fn(&i64, &i64) -> bool) =
        draft.random.pick(&[("=", i64::eq as _), ("!=", i64::ne as _), ("<", i64::lt as _)]);
    (format!("{term} {sign} {value}"), Box::new(move |at| holds(&at.of(term), &value)))
}

/// Puts `depth` operators around a formula, whose other operands are small formulas.
fn nest(
    draft: &mut Draft<'_>,
    operators: &[Operator],
    formula: (String, Meaning),
    depth: usize,
) -> (String, Meaning) {
    (0..depth).fold(formula, |inner, level| {
        let other = comparison(draft);
        let mut operands = [inner, nest(draft, operators, other, level.min(1))];
        draft.random.shuffle(&mut operands);
        let (pattern, holds) = draft.random.pick(operators);
        let [(one, one_holds), (other, other_holds)] = operands;
        (
            pattern.replace('F', &format!("({one})")).replace('G', &format!("({other})")),
            Box::new(move |at| holds(one_holds(at), other_holds(at))),
        )
    })
}

fn check_nested(compiler: Compiler, (files, runs, make): Global) {
    let Some(minizinc) = compiler.open() else { return };
    let more = if compiler.is_current() { OPERATORS_OF_CURRENT } else { &[] };
    let operators = OPERATORS.iter().chain(more).copied().collect_vec();
    check(&minizinc, &(includes(files) + OWN_PREDICATES), runs, |draft| {
        let (formula, depth) = (make(draft), draft.random.count(1..=3));
        nest(draft, &operators, formula, depth)
    });
}

#[rstest]
fn each_global_alone(#[values(Compiler::System, Compiler::CurrentJson)] compiler: Compiler) {
    let Some(minizinc) = compiler.open() else { return };
    GLOBALS.iter().for_each(|&(files, runs, make)| check(&minizinc, &includes(files), runs, make));
}

#[rstest]
fn each_global_in_every_context(#[values(Compiler::System, Compiler::Current)] compiler: Compiler) {
    GLOBALS.iter().for_each(|&global| check_nested(compiler, global));
}

#[rstest]
fn each_operator_in_every_context(
    #[values(Compiler::System, Compiler::Current)] compiler: Compiler,
) {
    check_nested(
        compiler,
        (&[], 8, |draft| {
            draft.terms(3, &[0, 1, 2]);
            comparison(draft)
        }),
    );
}

#[test]
fn batch_decomposed_on_gecode() {
    let Some(minizinc) = Compiler::Gecode.open() else { return };
    check(&minizinc, &includes(&["batch"]), 1, resources::batch);
}
