//! A FlatZinc program as plain data, in a few flat arrays.

use cp_core::Consistency;

use crate::builtins::Builtin;

/// A stretch of one of the program's arrays.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Slice {
    first: u32,
    end: u32,
}

impl Slice {
    /// The entries of `all` from `first` on. The reader keeps all lengths within 32 bits.
    pub(crate) fn since<T>(first: usize, all: &[T]) -> Self {
        Self { first: first as u32, end: all.len() as u32 }
    }

    pub(crate) fn of<T>(self, all: &[T]) -> &[T] {
        &all[self.first as usize..self.end as usize]
    }
}

/// A value or a variable. Booleans are 0 and 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Expr {
    Int(i64),
    Var(u32),
    /// In [`Program::cells`].
    Array(Slice),
    /// In [`Program::ranges`], sorted.
    Set(Slice),
}

impl Expr {
    /// The number of an expression that is known to be one.
    pub(crate) fn int(self) -> i64 {
        if let Self::Int(value) = self { value } else { 0 }
    }
}

/// How a constraint is tied to its last argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tie {
    Plain,
    Implied,
    Equivalent,
}

/// How a global is posted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Propagator,
    Decomposition,
}

/// A constraint item, whose arguments have the types of its builtin.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Call {
    pub(crate) builtin: &'static Builtin,
    pub(crate) arguments: Slice,
    pub(crate) line: u32,
    pub(crate) tie: Tie,
    pub(crate) consistency: Option<Consistency>,
    pub(crate) form: Option<Form>,
}

#[derive(Debug)]
pub(crate) struct Output {
    pub(crate) name: String,
    pub(crate) value: Expr,
    pub(crate) is_bool: bool,
    pub(crate) index_sets: Vec<(i64, i64)>,
}

/// An annotation of the solve item, or a part of one.
#[derive(Debug)]
pub(crate) enum Annotation {
    /// A name with its arguments, if any.
    Named(String, Vec<Annotation>),
    List(Vec<Annotation>),
    Value(Expr),
    Float(f64),
    Text,
}

/// What to optimise.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Objective {
    pub(crate) value: Expr,
    pub(crate) maximize: bool,
}

/// A FlatZinc program that has been read and type-checked.
#[derive(Debug, Default)]
pub struct Program {
    /// The declared bounds of each variable. Holes are `set_in` calls.
    pub(crate) bounds: Vec<(i64, i64)>,
    pub(crate) cells: Vec<Expr>,
    pub(crate) ranges: Vec<(i64, i64)>,
    pub(crate) calls: Vec<Call>,
    pub(crate) outputs: Vec<Output>,
    pub(crate) objective: Option<Objective>,
    pub(crate) annotations: Vec<Annotation>,
    pub(crate) solve_line: usize,
}

impl Program {
    /// The entries of an array, or a scalar alone.
    pub(crate) fn entries<'a>(&'a self, expr: &'a Expr) -> &'a [Expr] {
        match expr {
            Expr::Array(slice) => slice.of(&self.cells),
            scalar => std::slice::from_ref(scalar),
        }
    }

    pub(crate) fn arguments(&self, call: &Call) -> Arguments<'_> {
        let all = call.arguments.of(&self.cells);
        let (own, control) = all.split_at(all.len() - usize::from(call.tie != Tie::Plain));
        Arguments { program: self, own, control: control.first().copied() }
    }
}

/// The arguments of one call.
#[derive(Clone, Copy)]
pub(crate) struct Arguments<'a> {
    program: &'a Program,
    own: &'a [Expr],
    /// The Boolean of a reified call.
    pub(crate) control: Option<Expr>,
}

impl<'a> Arguments<'a> {
    pub(crate) fn at(self, position: usize) -> Expr {
        self.own[position]
    }

    pub(crate) fn list(self, position: usize) -> &'a [Expr] {
        self.program.entries(&self.own[position])
    }

    pub(crate) fn ints(self, position: usize) -> Vec<i64> {
        self.list(position).iter().map(|entry| entry.int()).collect()
    }

    pub(crate) fn set(self, position: usize) -> &'a [(i64, i64)] {
        if let Expr::Set(slice) = self.own[position] { slice.of(&self.program.ranges) } else { &[] }
    }

    /// The entries of all arguments, in order.
    pub(crate) fn flat(self) -> impl Iterator<Item = Expr> + Clone {
        self.own.iter().flat_map(move |expr| self.program.entries(expr)).copied()
    }

    /// The result and the operands of a minimum or maximum.
    pub(crate) fn extremum(self) -> (Expr, &'a [Expr]) {
        if let [_, _, result] = self.own {
            (*result, &self.own[..2])
        } else {
            (self.at(0), self.list(1))
        }
    }

    /// The terms of a linear call, all moved to the left of its comparison with zero.
    pub(crate) fn terms(self) -> impl Iterator<Item = (i64, Expr)> + Clone {
        let last = self.own.len() - 1;
        let (weights, vars) = match self.own[0] {
            Expr::Array(_) => (self.list(0), self.list(1)),
            _ => (&[Expr::Int(1); 2][..], &self.own[..last]),
        };
        let left = weights.iter().zip(vars).map(|(weight, &var)| (weight.int(), var));
        left.chain([(-1, self.own[last])])
    }
}
