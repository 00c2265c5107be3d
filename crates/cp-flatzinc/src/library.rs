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
    "decomposed_batch",
    "fzn_all_different_int",
    "fzn_alldifferent_except",
    "fzn_alldifferent_except_0",
    "fzn_batch",
    "fzn_circuit",
    "fzn_circuit_reif",
    "fzn_count_eq_float",
    "fzn_cumulative",
    "fzn_cumulative_opt",
    "fzn_cumulative_opt_reif",
    "fzn_cumulative_reif",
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
    "fzn_network_flow",
    "fzn_network_flow_cost",
    "fzn_symmetric_all_different",
    "fzn_symmetric_all_different_reif",
    "fzn_table_bool",
    "fzn_table_bool_reif",
    "fzn_table_int",
    "fzn_table_int_reif",
    "redefinitions",
    "redefinitions-2.0",
    "redefinitions-2.2.1",
];

/// Writes `cp-solve.msc` and the solver library into `folder`, and returns the path of the former.
/// MiniZinc will run `executable`, which should be an absolute path. The subfolder
/// `cp-solve/portable` gives other solvers the `batch` predicate.
///
/// # Errors
/// If the files cannot be written.
pub fn install(folder: &Path, executable: &Path) -> io::Result<PathBuf> {
    let (library, portable) = (folder.join("cp-solve"), folder.join("cp-solve/portable"));
    fs::create_dir_all(&portable)?;
    FILES.iter().try_for_each(|(name, text)| fs::write(library.join(name), text))?;
    for name in ["batch.mzn", "decomposed_batch.mzn"] {
        fs::copy(library.join(name), portable.join(name))?;
    }
    fs::write(portable.join("fzn_batch.mzn"), include_str!("../portable/fzn_batch.mzn"))?;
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
