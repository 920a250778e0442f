//! The platform's usual folders for what the game keeps.

use directories::{ProjectDirs, UserDirs};
use lowgate_terrain::files;
use std::path::PathBuf;

pub enum Folder {
    Data,
    Pictures,
}

fn project() -> Option<ProjectDirs> {
    ProjectDirs::from("", "", "lowgate")
}

pub fn config() -> Option<PathBuf> {
    Some(project()?.config_dir().to_owned())
}

pub fn data() -> Option<PathBuf> {
    Some(project()?.data_dir().to_owned())
}

fn pictures() -> Option<PathBuf> {
    Some(UserDirs::new()?.picture_dir()?.to_owned())
}

/// A name that is not taken, such as `lowgate-3.png`, in one of the user's folders.
pub fn fresh_path(folder: Folder, stem: &str, extension: &str) -> std::io::Result<PathBuf> {
    let usual = match folder {
        Folder::Data => data(),
        Folder::Pictures => pictures().or_else(data),
    };
    let folder = usual.unwrap_or(".".into());
    std::fs::create_dir_all(&folder)?;
    let numbered = |number| folder.join(format!("{stem}-{number}.{extension}"));
    Ok(files::first_free(numbered))
}
