//! Which model and data file stand for each problem.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

#[derive(Clone, Debug)]
pub(super) struct Instance {
    pub(super) year: u32,
    /// `year/problem`.
    pub(super) name: String,
    /// The model, and its data unless it holds them itself.
    pub(super) files: Vec<PathBuf>,
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = folder.read_dir().with_context(|| format!("reading {}", folder.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

/// All files in `folder` and below it, in order.
pub(super) fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in entries(folder)? {
        files.extend(if path.is_dir() { files_under(&path)? } else { vec![path] });
    }
    Ok(files)
}

/// The file of the middle size; of an even number, the larger of the two.
fn middle(files: &[&PathBuf]) -> Result<PathBuf> {
    let sized = files.iter().map(|&file| Ok((file.metadata()?.len(), file)));
    let mut sized = sized.collect::<Result<Vec<_>>>()?;
    sized.sort();
    Ok(sized[sized.len() / 2].1.clone())
}

/// One instance of each problem of `years` whose name has one of the `filters`, if there are any.
pub(super) fn list(root: &Path, years: &[u32], filters: &[String]) -> Result<Vec<Instance>> {
    let mut instances = Vec::new();
    for year in std::collections::BTreeSet::from_iter(years.iter().copied()) {
        for folder in entries(&root.join(year.to_string()))?.iter().filter(|path| path.is_dir()) {
            let name = format!("{year}/{}", folder.file_name().unwrap_or_default().display());
            if !filters.is_empty() && !filters.iter().any(|filter| name.contains(filter)) {
                continue;
            }
            let all = files_under(folder)?;
            let with = |endings: &[&str]| {
                let fits = |file: &&PathBuf| {
                    endings.iter().any(|end| file.extension() == Some(end.as_ref()))
                };
                all.iter().filter(fits).collect::<Vec<_>>()
            };
            let files = match (&with(&["mzn"])[..], &with(&["dzn", "json"])[..]) {
                (models @ [_, ..], []) => vec![middle(models)?],
                (&[model], data) => vec![model.clone(), middle(data)?],
                (models, _) => {
                    bail!("{name} has {} models; it needs one for its data", models.len())
                }
            };
            instances.push(Instance { year, name, files });
        }
    }
    ensure!(!instances.is_empty(), "no model under {} fits --years and --models", root.display());
    Ok(instances)
}

#[cfg(test)]
mod tests {
    use super::list;

    #[test]
    fn the_middle_data_file_or_the_middle_model_is_taken() {
        let root = tempfile::tempdir().unwrap();
        let files = [
            ("a/m.mzn", 1),
            ("a/LICENSE", 4),
            ("a/1.dzn", 9),
            ("a/2.dzn", 1),
            ("a/data/3.json", 5),
            ("b/1.mzn", 5),
            ("b/2.mzn", 1),
            ("b/3.mzn", 9),
        ];
        let year = root.path().join("2018");
        for (name, size) in files {
            std::fs::create_dir_all(year.join(name).parent().unwrap()).unwrap();
            std::fs::write(year.join(name), " ".repeat(size)).unwrap();
        }
        let found = list(root.path(), &[2018, 2018], &[]).unwrap();
        let taken: Vec<_> = found.into_iter().flat_map(|instance| instance.files).collect();
        assert_eq!(taken, ["a/m.mzn", "a/data/3.json", "b/1.mzn"].map(|name| year.join(name)));
        assert_eq!(list(root.path(), &[2018], &["8/b".into()]).unwrap()[0].name, "2018/b");
        assert!(list(root.path(), &[2018], &["c".into()]).is_err());
        assert!(list(root.path(), &[2019], &[]).unwrap_err().to_string().contains("2019"));
    }
}
