//! The solver library and configuration that MiniZinc reads.

use std::path::{Path, PathBuf};
use std::{fs, io};

use serde_json::json;

macro_rules! embed {
    ($($name:literal),* $(,)?) => {
        &[$((concat!($name, ".mzn"), include_str!(concat!("../mznlib/", $name, ".mzn")))),*]
    };
}

const FILES: &[(&str, &str)] = embed![
    "batch",
    "cp_decompositions",
    "cp_solve",
    "cp_start",
    "decomposed_batch",
    "decomposed_longest_batch",
    "decomposed_stretched",
    "fzn_all_different_int",
    "fzn_alldifferent_except",
    "fzn_alldifferent_except_0",
    "fzn_among",
    "fzn_batch",
    "fzn_bin_packing",
    "fzn_bin_packing_capa",
    "fzn_bin_packing_load",
    "fzn_bin_packing_reif",
    "fzn_circuit",
    "fzn_circuit_reif",
    "fzn_cost_regular",
    "fzn_cost_regular_reif",
    "fzn_count_eq",
    "fzn_count_eq_float",
    "fzn_count_geq",
    "fzn_count_gt",
    "fzn_count_leq",
    "fzn_count_lt",
    "fzn_cumulative",
    "fzn_cumulative_opt",
    "fzn_cumulative_opt_reif",
    "fzn_cumulative_reif",
    "fzn_diffn",
    "fzn_diffn_nonstrict",
    "fzn_disjunctive",
    "fzn_disjunctive_opt",
    "fzn_disjunctive_opt_reif",
    "fzn_disjunctive_strict",
    "fzn_disjunctive_strict_opt",
    "fzn_disjunctive_strict_opt_reif",
    "fzn_global_cardinality",
    "fzn_global_cardinality_closed",
    "fzn_global_cardinality_low_up",
    "fzn_global_cardinality_low_up_closed",
    "fzn_global_cardinality_low_up_closed_reif",
    "fzn_global_cardinality_reif",
    "fzn_inverse",
    "fzn_knapsack",
    "fzn_lex_less_bool",
    "fzn_lex_less_int",
    "fzn_lex_lesseq_bool",
    "fzn_lex_lesseq_int",
    "fzn_longest_batch",
    "fzn_mdd",
    "fzn_mdd_reif",
    "fzn_network_flow",
    "fzn_network_flow_cost",
    "fzn_nvalue",
    "fzn_nvalue_reif",
    "fzn_regular",
    "fzn_regular_reif",
    "fzn_regular_set",
    "fzn_regular_set_reif",
    "fzn_seq_precede_chain_int",
    "fzn_seq_precede_chain_int_reif",
    "fzn_stretched",
    "fzn_subcircuit",
    "fzn_subcircuit_reif",
    "fzn_symmetric_all_different",
    "fzn_symmetric_all_different_reif",
    "fzn_table_bool",
    "fzn_table_bool_reif",
    "fzn_table_int",
    "fzn_table_int_reif",
    "fzn_value_precede_chain_int",
    "fzn_value_precede_chain_int_reif",
    "fzn_value_precede_int",
    "fzn_value_precede_int_reif",
    "longest_batch",
    "redefinitions",
    "redefinitions-2.0",
    "redefinitions-2.2.1",
    "stretched",
];

/// The predicates that other solvers get too, each with its `fzn_` file for them.
const PORTABLE: [(&str, &str); 3] = [
    ("batch", include_str!("../portable/fzn_batch.mzn")),
    ("longest_batch", include_str!("../portable/fzn_longest_batch.mzn")),
    ("stretched", include_str!("../portable/fzn_stretched.mzn")),
];

/// Writes `cp-solve.msc` and the solver library into `folder`, and returns the path of the former.
/// MiniZinc will run `executable`, which should be an absolute path. The subfolder
/// `cp-solve/portable` gives other solvers the predicates `batch`, `longest_batch` and `stretched`.
///
/// # Errors
/// If the files cannot be written.
pub fn install(folder: &Path, executable: &Path) -> io::Result<PathBuf> {
    let (library, portable) = (folder.join("cp-solve"), folder.join("cp-solve/portable"));
    fs::create_dir_all(&portable)?;
    FILES.iter().try_for_each(|(name, text)| fs::write(library.join(name), text))?;
    let share = |name: &str| fs::copy(library.join(name), portable.join(name));
    share("cp_start.mzn")?;
    for (name, text) in PORTABLE {
        share(&format!("{name}.mzn"))?;
        share(&format!("decomposed_{name}.mzn"))?;
        fs::write(portable.join(format!("fzn_{name}.mzn")), text)?;
    }
    let configuration = json!({
        "id": "local.cp-solve",
        "name": "cp-solve",
        "version": env!("CARGO_PKG_VERSION"),
        "description": "Global constraints for matching, flows, tours and scheduling",
        "executable": executable.to_string_lossy(),
        "mznlib": "cp-solve",
        "tags": ["cp", "lcg", "int"],
        "stdFlags": ["-a", "-n", "-i", "-f", "-s", "-v", "-p", "-r", "-t"],
        "supportsFzn": true,
        "needsSolns2Out": true,
    });
    let path = folder.join("cp-solve.msc");
    fs::write(&path, format!("{configuration:#}\n"))?;
    Ok(path)
}
