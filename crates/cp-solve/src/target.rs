//! Where an output path leads, and how to write there without losing anything.

use std::fs::{File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use tempfile::NamedTempFile;

use crate::args::is_dash;
use crate::output::send;

pub(crate) enum Target {
    /// A file that is replaced whole or not at all, behind any symbolic links.
    File(PathBuf),
    /// Standard output, by any of its names.
    Output,
    /// Standard error, by any of its names.
    Errors,
    /// A device, a pipe or another open descriptor, which is added to.
    Stream(PathBuf),
}

impl Target {
    /// Checks that `path` could be written now. A file must not be among those `taken`, and joins them.
    pub(crate) fn of(path: &Path, taken: &mut Vec<PathBuf>) -> Result<Self> {
        if is_dash(path) {
            return Ok(Self::Output);
        }
        ensure!(
            !path.is_dir() && !path.to_string_lossy().ends_with(std::path::is_separator),
            "it is a folder"
        );
        if path.is_file() {
            ensure!(!taken.contains(&path.canonicalize().unwrap_or_default()), TAKEN);
        }
        if let Some(standard) = standard_stream(path) {
            return Ok(standard);
        }
        let is_device = path.exists() && !path.is_file();
        let Some(file) = behind_links(path)?.filter(|_| !is_device) else {
            path.metadata()?;
            return Ok(Self::Stream(path.into()));
        };
        ensure!(!taken.contains(&file), TAKEN);
        if file.exists() {
            append_to(&file)?;
        }
        draft_for(&file)?;
        taken.push(file.canonicalize().unwrap_or_else(|_| file.clone()));
        Ok(Self::File(file))
    }

    pub(crate) fn write(&self, content: &[u8]) -> io::Result<()> {
        match self {
            Self::File(file) => replace(file, content),
            Self::Output => send(|| Ok(io::stdout().lock()), content),
            Self::Errors => send(|| Ok(io::stderr().lock()), content),
            Self::Stream(path) => send(|| append_to(path), content),
        }
    }
}

const TAKEN: &str = "this run already reads or writes that file";

/// Replacing the file that a standard stream is redirected to would lose all else that is in it.
#[cfg(unix)]
fn standard_stream(path: &Path) -> Option<Target> {
    use std::os::fd::{AsFd, BorrowedFd};
    use std::os::unix::fs::MetadataExt;

    let named = path.metadata().ok()?;
    let is_open_as = |stream: BorrowedFd| {
        let open = stream.try_clone_to_owned().and_then(|stream| File::from(stream).metadata());
        open.is_ok_and(|open| (open.dev(), open.ino()) == (named.dev(), named.ino()))
    };
    let errors = || is_open_as(io::stderr().as_fd()).then_some(Target::Errors);
    is_open_as(io::stdout().as_fd()).then_some(Target::Output).or_else(errors)
}

#[cfg(not(unix))]
fn standard_stream(_: &Path) -> Option<Target> {
    None
}

/// The file that `path` names, which need not exist yet; `None` for a descriptor, such as `/dev/fd/3`.
fn behind_links(path: &Path) -> Result<Option<PathBuf>> {
    const MOST_LINKS: usize = 40;
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let (folder, name) = path.parent().zip(path.file_name()).context("it names no file")?;
        let folder = folder.canonicalize()?;
        if folder.ends_with("fd") && (folder.starts_with("/proc") || folder == Path::new("/dev/fd"))
        {
            return Ok(None);
        }
        let file = folder.join(name);
        match file.read_link() {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(Some(file)),
        }
    }
    bail!("its symbolic links form a loop")
}

fn append_to(path: &Path) -> io::Result<File> {
    OpenOptions::new().append(true).open(path)
}

/// A temporary file in the same folder, so that renaming it is atomic.
fn draft_for(file: &Path) -> io::Result<NamedTempFile> {
    let folder = file.parent().unwrap_or(Path::new("."));
    // Unlike the library's own way of creating it, this gives the permissions of any new file.
    tempfile::Builder::new().prefix(".cp-solve-").make_in(folder, |path| File::create_new(path))
}

fn replace(file: &Path, content: &[u8]) -> io::Result<()> {
    let mut draft = draft_for(file)?;
    if let Ok(old) = file.metadata() {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.write_all(content)?;
    draft.as_file().sync_all()?;
    draft.persist(file)?;
    Ok(())
}
