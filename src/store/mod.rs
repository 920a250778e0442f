//! Settings and scores, in the platform's usual folders.

mod scores;
mod settings;

pub use scores::Scores;
pub use settings::Settings;

use bevy::prelude::*;
use lowgate_terrain::files::{self, Format};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::path::PathBuf;

/// A value kept in a TOML file.
#[derive(Resource)]
pub struct Stored<T> {
    pub value: T,
    saved: T,
    /// `None` when saving could lose something.
    path: Option<PathBuf>,
}

pub trait Storable: Serialize + DeserializeOwned + Default + Clone + PartialEq + Send + Sync + 'static {
    const FORMAT: Format;
}

impl<T: Storable> Stored<T> {
    /// Reads `path`. A file that cannot be understood is set aside, and `problems` says so.
    pub fn open(mut path: Option<PathBuf>, problems: &mut Vec<String>) -> Self {
        let mut value = T::default();
        if let Some(file) = path.clone().filter(|file| file.exists()) {
            let text = files::read_text(&file);
            let newer = text
                .as_ref()
                .ok()
                .and_then(|text| text.parse::<toml::Table>().ok()?.get("version")?.as_integer())
                .is_some_and(|version| version > T::FORMAT.version.into());
            match text.and_then(|text| T::FORMAT.parse(&text, &file.display().to_string())) {
                Ok(stored) => value = stored,
                Err(error) => {
                    let aside = (1..)
                        .map(|copy| file.with_added_extension(format!("damaged-{copy}")))
                        .find(|name| !name.exists())
                        .unwrap_or_default();
                    if !newer && std::fs::rename(&file, &aside).is_ok() {
                        problems.push(format!("{error}\nIt has been set aside as {}.", aside.display()));
                    } else {
                        problems.push(format!("{error}\nIt is left as it is, and changes will not be saved."));
                        path = None;
                    }
                }
            }
        }
        Self { saved: value.clone(), value, path }
    }

    fn save(&mut self) -> anyhow::Result<()> {
        if let Some(path) = self.path.as_ref().filter(|_| self.value != self.saved) {
            self.saved = self.value.clone();
            std::fs::create_dir_all(files::folder_of(path))?;
            files::write_bytes(path, toml::to_string(&self.value)?)?;
        }
        Ok(())
    }
}

pub fn open(problems: &mut Vec<String>) -> (Stored<Settings>, Stored<Scores>) {
    let folders = directories::ProjectDirs::from("", "", "lowgate");
    let (settings, scores) = folders
        .map(|folders| (folders.config_dir().join("settings.toml"), folders.data_dir().join("scores.toml")))
        .unzip();
    (Stored::open(settings, problems), Stored::open(scores, problems))
}

pub enum Folder {
    Data,
    Pictures,
}

/// A name that is not taken, such as `lowgate-3.png`, in one of the user's folders.
pub fn fresh_path(folder: Folder, stem: &str, extension: &str) -> std::io::Result<PathBuf> {
    let data = || Some(directories::ProjectDirs::from("", "", "lowgate")?.data_dir().to_owned());
    let pictures = || Some(directories::UserDirs::new()?.picture_dir()?.to_owned());
    let folder =
        if matches!(folder, Folder::Pictures) { pictures().or_else(data) } else { data() }.unwrap_or(".".into());
    std::fs::create_dir_all(&folder)?;
    Ok((1..)
        .map(|number| folder.join(format!("{stem}-{number}.{extension}")))
        .find(|path| !path.exists())
        .unwrap_or_default())
}

pub fn plugin(app: &mut App) {
    app.add_systems(Last, (save::<Settings>, save::<Scores>));
}

fn save<T: Storable>(
    mut stored: ResMut<Stored<T>>,
    mouse: Res<ButtonInput<MouseButton>>,
    mut notices: ResMut<crate::ui::Notices>,
) {
    // Not at every step of a slider's drag.
    if !mouse.pressed(MouseButton::Left)
        && let Err(error) = stored.save()
    {
        notices.problem(format!("Not saved: {error}"));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn open<T: Storable>(folder: &tempfile::TempDir, text: &str) -> (Stored<T>, Vec<String>, PathBuf) {
        let (path, mut problems) = (folder.path().join("file.toml"), Vec::new());
        std::fs::write(&path, text).unwrap();
        (Stored::open(Some(path.clone()), &mut problems), problems, path)
    }

    #[test]
    fn a_damaged_file_is_set_aside_and_never_overwritten() {
        let folder = tempfile::tempdir().unwrap();
        for (copy, text) in [(1, "volume = [oops"), (2, "volume = 7.0")] {
            let (mut stored, problems, path) = open::<Settings>(&folder, text);
            stored.value.volume = 0.25;
            stored.save().unwrap();
            assert!(problems[0].contains("set aside"));
            assert_eq!(std::fs::read_to_string(path.with_added_extension(format!("damaged-{copy}"))).unwrap(), text);
            assert_eq!(Stored::<Settings>::open(Some(path), &mut Vec::new()).value.volume, 0.25);
        }
    }

    #[test]
    fn a_newer_file_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let (mut stored, problems, path) = open::<Scores>(&folder, "version = 2");
        stored.value.record("low-gate", 900);
        stored.save().unwrap();
        assert!(problems[0].contains("upgrade"));
        assert_eq!(std::fs::read_to_string(path).unwrap(), "version = 2");
    }

    #[test]
    fn version_1_files_open_whole() {
        let folder = tempfile::tempdir().unwrap();
        let settings = open::<Settings>(
            &folder,
            "version = 1\nvolume = 0.5\nquality = 'high'\nkey_help = false\n[keys]\nhover = 'KeyZ'",
        )
        .0
        .value;
        assert_eq!(
            (settings.volume, settings.key_help, settings.key(crate::input::Action::Hover)),
            (0.5, false, KeyCode::KeyZ)
        );
        let mut scores = open::<Scores>(&folder, "version = 1\n[best]\nlow-gate = [800, 640]").0.value;
        assert!(!scores.record("low-gate", 700) && scores.record("low-gate", 801));
        assert_eq!(scores.of("low-gate"), [801, 800, 700, 640]);
    }
}
