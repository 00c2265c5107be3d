//! Half reification (Feydy, Somogyi and Stuckey 2011).
//!
//! If a Boolean is not shown, and making it true can break no call but the one that defines it, then
//! it need only imply that call. The shown variables keep their solutions, and there is less to
//! propagate and to explain. The solver library keeps MiniZinc from doing this, since it errs.

use crate::builtins::Kind;
use crate::program::{Annotation, Arguments, Expr, Program, Tie};

/// The arguments of a call that can only help it to hold by becoming true.
fn helpers(kind: Kind, arguments: Arguments<'_>) -> impl Iterator<Item = Expr> {
    let count = match kind {
        Kind::All | Kind::Any => usize::MAX,
        Kind::Clause => arguments.list(0).len(),
        _ => 0,
    };
    arguments.flat().take(count)
}

fn index(expr: Expr) -> Option<usize> {
    if let Expr::Var(var) = expr { Some(var as usize) } else { None }
}

impl Program {
    /// What is shown, optimised or named in an annotation.
    fn observed(&self) -> Vec<Expr> {
        let mut observed: Vec<Expr> = self.outputs.iter().map(|output| output.value).collect();
        observed.extend(self.objective.map(|objective| objective.value));
        let mut annotations: Vec<&Annotation> = self.annotations.iter().collect();
        while let Some(annotation) = annotations.pop() {
            match annotation {
                Annotation::Named(_, parts) | Annotation::List(parts) => annotations.extend(parts),
                Annotation::Value(value) => observed.push(*value),
                Annotation::Float(_) | Annotation::Text => {}
            }
        }
        observed
    }

    /// Turns equivalences into implications wherever that is safe, outermost first.
    pub(crate) fn half_reify(&mut self) {
        if self.calls.iter().all(|call| call.tie != Tie::Equivalent) {
            return;
        }
        // For each variable, its uses that may object to its becoming true.
        let mut objections = vec![0_usize; self.bounds.len()];
        let mut definitions = vec![None; self.bounds.len()];
        for value in self.observed() {
            let vars = self.entries(&value).iter().filter_map(|&entry| index(entry));
            vars.for_each(|var| objections[var] += 1);
        }
        for (position, call) in (0_u32..).zip(&self.calls) {
            let arguments = self.arguments(call);
            let uses = arguments.flat().chain(arguments.control).filter_map(index);
            uses.for_each(|var| objections[var] += 1);
            if call.tie != Tie::Equivalent || arguments.control == Some(Expr::Int(1)) {
                let vars = helpers(call.builtin.kind, arguments).filter_map(index);
                vars.for_each(|var| objections[var] -= 1);
            } else if let Some(control) = arguments.control.and_then(index) {
                definitions[control] = Some(position).filter(|_| self.bounds[control] == (0, 1));
            }
        }
        let mut free: Vec<usize> =
            (0..objections.len()).filter(|&var| objections[var] == 1).collect();
        while let Some(var) = free.pop() {
            let Some(position) = definitions[var] else { continue };
            self.calls[position as usize].tie = Tie::Implied;
            let call = &self.calls[position as usize];
            for helper in helpers(call.builtin.kind, self.arguments(call)).filter_map(index) {
                objections[helper] -= 1;
                free.extend((objections[helper] == 1).then_some(helper));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_hidden_booleans_that_are_wanted_true_are_half_reified() {
        let text = "var 0..9: x; var bool: inner; var bool: outer; var bool: negated;
            var bool: shown :: output_var; var bool: searched;
            constraint int_le_reif(x, 1, inner);
            constraint array_bool_and([inner, shown], outer);
            constraint int_le_reif(x, 2, negated);
            constraint int_le_reif(x, 3, shown);
            constraint int_le_reif(x, 4, searched);
            constraint array_bool_or([outer, searched], true);
            constraint bool_clause([inner], [negated]);
            solve :: bool_search([searched], input_order, indomain_min) satisfy;";
        let program = Program::read(text.as_bytes()).unwrap();
        let halved = program.calls.iter().filter(|call| call.tie == Tie::Implied);
        assert_eq!(halved.map(|call| call.line).collect::<Vec<_>>(), [3, 4]);
    }
}
