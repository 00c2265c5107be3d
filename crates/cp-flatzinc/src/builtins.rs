//! The constraints that a program may call.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Equal,
    NotEqual,
    AtMost,
    Less,
    AtLeast,
    Greater,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Linear(Comparison),
    All,
    Any,
    Clause,
    Xor,
    Member,
    Absolute,
    Product,
    Quotient,
    Remainder,
    Power,
    Maximum,
    Minimum,
    Element,
    Table,
    Inverse,
    AllDifferent,
    Symmetric,
    Circuit,
    Cardinality,
    CardinalityBounds,
    Flow,
    FlowCost,
    Disjunctive,
    Cumulative,
    Batch,
    LongestBatch,
    Stretch,
    Family(Family),
}

/// The globals of counting, ordering, automata and packing, and subcircuits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    Count,
    Among,
    NValue,
    Lex,
    ValuePrecede,
    SeqPrecede,
    Regular,
    CostRegular,
    Mdd,
    Diffn,
    BinPacking,
    Knapsack,
    Subcircuit,
}

#[derive(Debug)]
pub(crate) struct Builtin {
    pub(crate) name: &'static str,
    /// A letter for each argument: `i` an integer, `v` a variable or integer, `b` the same within
    /// `0..1`, `s` a set. A capital is an array of those, and `=` before it gives it the length of
    /// the array before.
    pub(crate) signature: &'static str,
    pub(crate) kind: Kind,
}

impl Builtin {
    /// Whether a further Boolean argument may say if the constraint holds.
    pub(crate) fn is_reifiable(&self) -> bool {
        use Kind::*;
        matches!(self.kind, Linear(_) | All | Any | Clause | Xor | Member)
    }
}

const fn builtin(name: &'static str, signature: &'static str, kind: Kind) -> Builtin {
    Builtin { name, signature, kind }
}

/// Without the suffixes `_reif` and `_imp`. The calls named `cp_` are declared in the library.
pub(crate) static BUILTINS: &[Builtin] = {
    use self::Family::*;
    use {Comparison::*, Kind::*};
    &[
        builtin("set_in", "vs", Member),
        builtin("int_eq", "vv", Linear(Equal)),
        builtin("int_ne", "vv", Linear(NotEqual)),
        builtin("int_le", "vv", Linear(AtMost)),
        builtin("int_lt", "vv", Linear(Less)),
        builtin("int_ge", "vv", Linear(AtLeast)),
        builtin("int_gt", "vv", Linear(Greater)),
        builtin("int_plus", "vvv", Linear(Equal)),
        builtin("int_lin_eq", "I=Vv", Linear(Equal)),
        builtin("int_lin_ne", "I=Vv", Linear(NotEqual)),
        builtin("int_lin_le", "I=Vv", Linear(AtMost)),
        builtin("int_lin_lt", "I=Vv", Linear(Less)),
        builtin("int_lin_ge", "I=Vv", Linear(AtLeast)),
        builtin("int_lin_gt", "I=Vv", Linear(Greater)),
        builtin("bool2int", "bv", Linear(Equal)),
        builtin("bool_eq", "bb", Linear(Equal)),
        builtin("bool_ne", "bb", Linear(NotEqual)),
        builtin("bool_not", "bb", Linear(NotEqual)),
        builtin("bool_le", "bb", Linear(AtMost)),
        builtin("bool_lt", "bb", Linear(Less)),
        builtin("bool_ge", "bb", Linear(AtLeast)),
        builtin("bool_gt", "bb", Linear(Greater)),
        builtin("bool_lin_eq", "I=Bv", Linear(Equal)),
        builtin("bool_lin_ne", "I=Bv", Linear(NotEqual)),
        builtin("bool_lin_le", "I=Bv", Linear(AtMost)),
        builtin("bool_lin_lt", "I=Bv", Linear(Less)),
        builtin("bool_and", "bb", All),
        builtin("bool_or", "bb", Any),
        builtin("bool_xor", "bb", Xor),
        builtin("bool_clause", "BB", Clause),
        builtin("array_bool_and", "B", All),
        builtin("array_bool_or", "B", Any),
        builtin("array_bool_xor", "B", Xor),
        builtin("int_abs", "vv", Absolute),
        builtin("int_times", "vvv", Product),
        builtin("int_div", "vvv", Quotient),
        builtin("int_mod", "vvv", Remainder),
        builtin("int_pow", "vvv", Power),
        builtin("int_pow_fixed", "viv", Power),
        builtin("int_max", "vvv", Maximum),
        builtin("int_min", "vvv", Minimum),
        builtin("array_int_maximum", "vV", Maximum),
        builtin("array_int_minimum", "vV", Minimum),
        builtin("array_int_element", "vIv", Element),
        builtin("array_var_int_element", "vVv", Element),
        builtin("array_bool_element", "vBb", Element),
        builtin("array_var_bool_element", "vBb", Element),
        builtin("cp_table", "VI", Table),
        builtin("cp_inverse", "ViVi", Inverse),
        builtin("cp_all_different", "VI", AllDifferent),
        builtin("cp_symmetric_all_different", "Vi", Symmetric),
        builtin("cp_circuit", "Vi", Circuit),
        builtin("cp_cardinality", "VI=Vi", Cardinality),
        builtin("cp_cardinality_bounds", "VI=I=Ii", CardinalityBounds),
        builtin("cp_network_flow", "I=I=VIi", Flow),
        builtin("cp_network_flow_cost", "I=I=V=IIiv", FlowCost),
        builtin("cp_disjunctive", "V=V=Bi", Disjunctive),
        builtin("cp_cumulative", "V=V=B=Vv", Cumulative),
        builtin("cp_batch", "V=I=IIIi", Batch),
        builtin("cp_longest_batch", "V=V=B=I=I=IIi", LongestBatch),
        builtin("cp_stretched", "V=V=B=II=I", Stretch),
        builtin("cp_count_eq", "Vvv", Kind::Family(Count)),
        builtin("cp_among", "Vsv", Kind::Family(Among)),
        builtin("cp_nvalue", "Vv", Kind::Family(NValue)),
        builtin("cp_lex", "VVi", Kind::Family(Lex)),
        builtin("cp_value_precede", "VI", Kind::Family(ValuePrecede)),
        builtin("cp_seq_precede", "V", Kind::Family(SeqPrecede)),
        builtin("cp_regular", "ViiisI", Kind::Family(Regular)),
        builtin("cp_cost_regular", "ViiisI=Iv", Kind::Family(CostRegular)),
        builtin("cp_mdd", "VI=I=I=I", Kind::Family(Mdd)),
        builtin("cp_diffn", "V=V=V=Vi", Kind::Family(Diffn)),
        builtin("cp_bin_packing", "V=IVi", Kind::Family(BinPacking)),
        builtin("cp_knapsack", "V=I=Ivv", Kind::Family(Knapsack)),
        builtin("cp_subcircuit", "Vi", Kind::Family(Subcircuit)),
    ]
};
