//! Declarations, calls and the objective, checked and stored alike for text and JSON.

use cp_core::Consistency;
use rustc_hash::FxHashMap;

use super::cursor::text;
use crate::Error;
use crate::builtins::{BUILTINS, Builtin};
use crate::program::{Call, Expr, Form, Objective, Output, Program, Slice, Tie};

/// Counts and lines stay below this, so that they fit 32 bits even when doubled.
const MOST_ENTRIES: usize = 1 << 30;
/// Annotations may nest this deep.
const DEEPEST: usize = 100;

pub(super) const NO_FLOATS: &str =
    "floats are not supported: this solver has integers and Booleans only";
pub(super) const NO_SET_VARIABLES: &str = "set variables are not supported: compile with this solver's library, which makes Booleans of them";
pub(super) const TOO_LONG: &str = "an integer does not fit 64 bits";

pub(super) struct Reader {
    pub(super) program: Program,
    pub(super) names: FxHashMap<Box<[u8]>, Expr>,
    builtins: FxHashMap<&'static [u8], &'static Builtin>,
    /// Those of the call that is being read.
    pub(super) arguments: Vec<Expr>,
}

/// The type in a declaration.
pub(super) struct Declared {
    /// A small letter of a signature.
    pub(super) letter: u8,
    /// Given for an array.
    pub(super) length: Option<usize>,
    /// The ranges that were stored last.
    pub(super) domain: Option<Slice>,
}

/// A call whose arguments are being read.
pub(super) struct OpenCall<'a> {
    name: &'a [u8],
    line: usize,
    builtin: &'static Builtin,
    tie: Tie,
    pub(super) consistency: Option<Consistency>,
    pub(super) form: Option<Form>,
}

/// The form that an annotation of a constraint asks for, if it is about that.
pub(super) fn form(annotation: &[u8]) -> Option<Form> {
    match annotation {
        b"cp_propagator" => Some(Form::Propagator),
        b"cp_decomposition" => Some(Form::Decomposition),
        _ => None,
    }
}

/// The strength that an annotation of a constraint asks for, if it is about strength.
pub(super) fn consistency(annotation: &[u8]) -> Option<Consistency> {
    match annotation {
        b"domain" | b"domain_propagation" => Some(Consistency::Domain),
        b"bounds" | b"bounds_propagation" => Some(Consistency::Bounds),
        b"value_propagation" => Some(Consistency::Value),
        _ => None,
    }
}

pub(super) fn check_depth(depth: usize, line: usize) -> Result<(), Error> {
    if depth > DEEPEST { Err(Error::at(line, "annotations are nested too deeply")) } else { Ok(()) }
}

impl Reader {
    pub(super) fn new() -> Self {
        let truth = |(name, value): (&str, i64)| (name.as_bytes().into(), Expr::Int(value));
        Self {
            program: Program::default(),
            names: [("false", 0), ("true", 1)].into_iter().map(truth).collect(),
            builtins: BUILTINS.iter().map(|builtin| (builtin.name.as_bytes(), builtin)).collect(),
            arguments: Vec::new(),
        }
    }

    pub(super) fn check_size(&self, line: usize) -> Result<(), Error> {
        let Program { bounds, cells, ranges, .. } = &self.program;
        if line.max(bounds.len()).max(cells.len()).max(ranges.len()) > MOST_ENTRIES {
            return Err(Error::at(line, "the program is too large"));
        }
        Ok(())
    }

    #[inline]
    pub(super) fn named(&self, name: &[u8], line: usize) -> Result<Expr, Error> {
        let unknown = || Error::at(line, format!("`{}` is not declared", text(name)));
        self.names.get(name).copied().ok_or_else(unknown)
    }

    /// Gives a name to `value`, or without one to a new variable.
    pub(super) fn declare(
        &mut self,
        name: &[u8],
        Declared { letter, length, domain }: Declared,
        value: Option<Expr>,
        line: usize,
    ) -> Result<Expr, Error> {
        if let Some(value) = value {
            let letter = if length.is_some() { letter.to_ascii_uppercase() } else { letter };
            let count = self.program.entries(&value).len();
            if !self.fits(value, letter) || length.is_some_and(|length| length != count) {
                let cause = format!("the value of `{}` does not have its type", text(name));
                return Err(Error::at(line, cause));
            }
            for (set, at) in domain.into_iter().flat_map(|set| (0..count).map(move |at| (set, at)))
            {
                self.confine(self.program.entries(&value)[at], set, line);
            }
        }
        let value = value.unwrap_or_else(|| self.new_var(letter == b'b', domain, line));
        match self.names.insert(name.into(), value) {
            Some(_) => Err(Error::at(line, format!("`{}` is declared twice", text(name)))),
            None => Ok(value),
        }
    }

    pub(super) fn show(
        &mut self,
        name: &[u8],
        value: Expr,
        is_bool: bool,
        index_sets: Vec<(i64, i64)>,
    ) {
        self.program.outputs.push(Output { name: text(name), value, is_bool, index_sets });
    }

    fn new_var(&mut self, is_bool: bool, domain: Option<Slice>, line: usize) -> Expr {
        let var = Expr::Var(self.program.bounds.len() as u32);
        let ranges = domain.map(|domain| domain.of(&self.program.ranges));
        self.program.bounds.push(match ranges {
            None if is_bool => (0, 1),
            None => (i64::MIN, i64::MAX),
            Some([]) => (1, 0),
            Some(ranges) => (ranges[0].0, ranges[ranges.len() - 1].1),
        });
        match (domain, ranges) {
            (Some(_), Some([_])) => drop(self.program.ranges.pop()),
            (Some(domain), _) => self.confine(var, domain, line),
            (None, _) => {}
        }
        var
    }

    /// Adds a `set_in`, the first of the builtins.
    fn confine(&mut self, value: Expr, set: Slice, line: usize) {
        self.arguments.clear();
        self.arguments.extend([value, Expr::Set(set)]);
        self.push_call(&BUILTINS[0], line, Tie::Plain, None, None);
    }

    fn push_call(
        &mut self,
        builtin: &'static Builtin,
        line: usize,
        tie: Tie,
        consistency: Option<Consistency>,
        form: Option<Form>,
    ) {
        let first = self.program.cells.len();
        self.program.cells.extend(&self.arguments);
        let arguments = Slice::since(first, &self.program.cells);
        self.program.calls.push(Call {
            builtin,
            arguments,
            line: line as u32,
            tie,
            consistency,
            form,
        });
    }

    /// Whether `value` has the type of a letter of a signature.
    fn fits(&self, value: Expr, letter: u8) -> bool {
        let fits_entry = |entry: &Expr| match (letter.to_ascii_lowercase(), *entry) {
            (b'i' | b'v', Expr::Int(_)) | (b'v', Expr::Var(_)) | (b's', Expr::Set(_)) => true,
            (b'b', Expr::Int(value)) => value == 0 || value == 1,
            (b'b', Expr::Var(var)) => matches!(self.program.bounds[var as usize], (0.., ..=1)),
            _ => false,
        };
        matches!(value, Expr::Array(_)) == letter.is_ascii_uppercase()
            && self.program.entries(&value).iter().all(fits_entry)
    }

    pub(super) fn begin_call<'a>(
        &mut self,
        name: &'a [u8],
        line: usize,
    ) -> Result<OpenCall<'a>, Error> {
        let (stem, tie) = match (name.strip_suffix(b"_reif"), name.strip_suffix(b"_imp")) {
            (Some(stem), _) => (stem, Tie::Equivalent),
            (_, Some(stem)) => (stem, Tie::Implied),
            _ => (name, Tie::Plain),
        };
        let known =
            self.builtins.get(stem).filter(|builtin| tie == Tie::Plain || builtin.is_reifiable());
        let Some(&builtin) = known else {
            return Err(Error::at(line, format!("unknown constraint `{}`", text(name))));
        };
        self.arguments.clear();
        Ok(OpenCall { name, line, builtin, tie, consistency: None, form: None })
    }

    pub(super) fn end_call(&mut self, call: OpenCall<'_>) -> Result<(), Error> {
        let OpenCall { name, line, builtin, mut tie, consistency, form } = call;
        // `bool_and` and its like are reified without a suffix.
        let own = builtin.signature.bytes().filter(|&letter| letter != b'=').count();
        if tie == Tie::Plain && builtin.is_reifiable() && self.arguments.len() == own + 1 {
            tie = Tie::Equivalent;
        }
        let wanted = own + usize::from(tie != Tie::Plain);
        let checked = if self.arguments.len() == wanted {
            self.check_types(builtin.signature)
        } else {
            Err(format!("expected {wanted} arguments, found {}", self.arguments.len()))
        };
        checked.map_err(|cause| Error::at(line, format!("{}: {cause}", text(name))))?;
        self.push_call(builtin, line, tie, consistency, form);
        Ok(())
    }

    fn check_types(&self, signature: &str) -> Result<(), String> {
        let mut letters = signature.bytes().chain([b'b']).peekable();
        let mut previous = 0;
        for (number, value) in (1..).zip(&self.arguments) {
            let length = self.program.entries(value).len();
            let must_match = letters.next_if_eq(&b'=').is_some();
            if !letters.next().is_some_and(|letter| self.fits(*value, letter)) {
                return Err(format!("argument {number} has the wrong type"));
            }
            if std::mem::replace(&mut previous, length) != length && must_match {
                return Err(format!("arguments {} and {number} differ in length", number - 1));
            }
        }
        Ok(())
    }

    pub(super) fn optimise(
        &mut self,
        value: Expr,
        maximize: bool,
        line: usize,
    ) -> Result<(), Error> {
        if !self.fits(value, b'v') {
            return Err(Error::at(line, "the objective is not an integer"));
        }
        self.program.objective = Some(Objective { value, maximize });
        Ok(())
    }
}
