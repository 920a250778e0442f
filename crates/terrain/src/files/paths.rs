//! Paths that are spelt in different ways, or that were stored before their folder moved.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

/// A moved file is looked for in a folder and in this many of the folders above it.
const FOLDERS_ABOVE: usize = 3;

/// The folder that holds `path`.
pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// Whether two paths name one entry of one folder. Two links to a file are not the same: they may be the
/// interpreters of two virtual environments.
pub fn is_same_entry(first: &Path, second: &Path) -> bool {
    let entry = |path: &Path| Some(folder_of(path).canonicalize().ok()?.join(path.file_name()?));
    entry(first).is_some_and(|first| Some(first) == entry(second))
}

/// Whether two paths lead to one file, or to a file and its copy.
pub fn has_same_content(first: &Path, second: &Path) -> bool {
    compare(first, second).unwrap_or(false)
}

fn compare(first: &Path, second: &Path) -> io::Result<bool> {
    if first.canonicalize()? == second.canonicalize()? {
        return Ok(true);
    }
    if first.metadata()?.len() != second.metadata()?.len() {
        return Ok(false);
    }
    let mut first = BufReader::new(File::open(first)?);
    let mut second = File::open(second)?;
    loop {
        let piece = first.fill_buf()?;
        let mut other_piece = vec![0; piece.len()];
        second.read_exact(&mut other_piece)?;
        if piece.is_empty() || piece != other_piece {
            return Ok(piece.is_empty());
        }
        first.consume(other_piece.len());
    }
}

/// The first of `name(1)`, `name(2)` and so on that nothing has yet.
pub fn first_free(name: impl Fn(u32) -> PathBuf) -> PathBuf {
    (1..)
        .map(name)
        .find(|path| !path.exists())
        .unwrap_or_default()
}

/// The way from `folder` to `path`, if both exist.
pub fn relative_to(folder: &Path, path: &Path) -> Option<PathBuf> {
    let folder = folder.canonicalize().ok()?;
    let path = path.canonicalize().ok()?;
    let mut climb = PathBuf::from(".");
    for ancestor in folder.ancestors() {
        if let Ok(descent) = path.strip_prefix(ancestor) {
            return Some(climb.join(descent));
        }
        climb.push("..");
    }
    None
}

/// Finds the file that was at `stored`, after a folder that holds it and `near` has been moved.
///
/// Such a move changes the start of a path and keeps its end. So ever shorter ends of the stored
/// path are tried in `near` and in the folders above it.
pub fn find_moved(stored: &Path, near: &Path) -> Option<PathBuf> {
    if stored.is_file() {
        return Some(stored.to_owned());
    }
    let near = near.canonicalize().ok()?;
    let names = names_along(stored);
    for first in 0..names.len() {
        let end: PathBuf = names[first..].iter().collect();
        let mut candidates = near
            .ancestors()
            .take(1 + FOLDERS_ABOVE)
            .map(|folder| folder.join(&end));
        if let Some(found) = candidates.find(|candidate| candidate.is_file()) {
            return Some(found);
        }
    }
    None
}

/// The folders and the file that a path names, which may have been stored on another system.
fn names_along(path: &Path) -> Vec<String> {
    let mut names = Vec::new();
    for name in path.to_string_lossy().split(['/', '\\']) {
        match name {
            "" | "." => {}
            ".." => drop(names.pop()),
            _ => names.push(name.to_owned()),
        }
    }
    names
}
