//! The expressions that MiniZinc compiles to builtins: plain, reified and half reified.

use rstest::rstest;

use super::cases::{check, span};
use super::compilers::Compiler;

/// `A`, `B` and `C` are integers, and `P`, `Q` and `R` Booleans: entries 0 to 2 and 3 to 5.
type Expression = (&'static str, fn(&[i64]) -> bool);

const EXPRESSIONS: &[Expression] = &[
    ("A = B", |v| v[0] == v[1]),
    ("A != B", |v| v[0] != v[1]),
    ("A <= B", |v| v[0] <= v[1]),
    ("A < B", |v| v[0] < v[1]),
    ("A = B + 2", |v| v[0] == v[1] + 2),
    ("2 * A - 3 * B = C", |v| 2 * v[0] - 3 * v[1] == v[2]),
    ("(2 * A + B = C) :: domain", |v| 2 * v[0] + v[1] == v[2]),
    ("2 * A - B != C", |v| 2 * v[0] - v[1] != v[2]),
    ("2 * A - 3 * B <= C", |v| 2 * v[0] - 3 * v[1] <= v[2]),
    ("A in {-2, 0, 1}", |v| [-2, 0, 1].contains(&v[0])),
    ("abs(A) = B", |v| v[0].abs() == v[1]),
    ("A * B = C", |v| v[0] * v[1] == v[2]),
    ("A div B = C", |v| v[0].checked_div(v[1]) == Some(v[2])),
    ("A mod B = C", |v| v[0].checked_rem(v[1]) == Some(v[2])),
    ("pow(A, 3) >= B", |v| v[0].pow(3) >= v[1]),
    ("pow(abs(A) + 1, abs(B)) > C", |v| (v[0].abs() + 1).pow(v[1].unsigned_abs() as u32) > v[2]),
    ("min(A, B) = C", |v| v[0].min(v[1]) == v[2]),
    ("max(A, B) = C", |v| v[0].max(v[1]) == v[2]),
    ("min([A, B, C]) = -1", |v| v[0].min(v[1]).min(v[2]) == -1),
    ("max([A, B, C]) = 1", |v| v[0].max(v[1]).max(v[2]) == 1),
    ("[2, -1][A] = B", |v| [(1, 2), (2, -1)].contains(&(v[0], v[1]))),
    ("[B, C][A] = 1", |v| (1..=2).contains(&v[0]) && v[v[0] as usize] == 1),
    ("[false, true][A]", |v| v[0] == 2),
    ("[P, Q][A]", |v| (1..=2).contains(&v[0]) && v[2 + v[0] as usize] == 1),
    ("P = Q", |v| v[3] == v[4]),
    ("P < Q", |v| v[3] < v[4]),
    ("P <= Q", |v| v[3] <= v[4]),
    ("P xor Q", |v| v[3] != v[4]),
    ("P /\\ Q /\\ R", |v| v[3] + v[4] + v[5] == 3),
    ("P \\/ Q \\/ R", |v| v[3] + v[4] + v[5] > 0),
    ("P \\/ not Q \\/ not R", |v| v[3] >= v[4] * v[5]),
    ("xorall([P, Q, R])", |v| (v[3] + v[4] + v[5]) % 2 == 1),
    ("P + 2 * Q = A", |v| v[3] + 2 * v[4] == v[0]),
    ("if P then A else B endif = C", |v| v[1 - v[3] as usize] == v[2]),
];

#[rstest]
fn expressions_have_the_solutions_of_enumeration(
    #[values(Compiler::System, Compiler::Current)] compiler: Compiler,
) {
    let Some(minizinc) = compiler.open() else { return };
    let turn = std::cell::Cell::new(0);
    check(&minizinc, "", 6, |draft| {
        let (text, meaning) = EXPRESSIONS[turn.replace(turn.get() + 1) % EXPRESSIONS.len()];
        let (mut text, mut terms) = (text.to_owned(), [None; 6]);
        for (at, letter) in "ABCPQR".char_indices() {
            if text.contains(letter) {
                let term = draft.term(&if at < 3 { span(-2, 6) } else { span(0, 2) });
                let test = if at < 3 { "" } else { " = 1" };
                (text, terms[at]) = (text.replace(letter, &format!("({term}{test})")), Some(term));
            }
        }
        let tie = draft.random.pick(&["", "<->", "->"]);
        let control = (!tie.is_empty()).then(|| draft.term(&[0, 1]));
        (
            control.map_or(text.clone(), |control| format!("{control} = 1 {tie} ({text})")),
            Box::new(move |at| {
                let holds = meaning(&terms.map(|term| term.map_or(0, |term| at.of(term))));
                let is_asked = control.is_none_or(|control| at.of(control) == 1);
                holds == is_asked || (tie == "->" && !is_asked)
            }),
        )
    });
}
