//! Finds the glTF file that a vehicle's `model` names. Only the game reads it.

use crate::refusal::{Checked, refuse_key};
use lowgate_terrain::files::{self, MistakeKind, Source};
use std::path::Path;
use toml::{Table, Value};

const KEY: &str = "model";
const EXTENSIONS: [&str; 2] = ["glb", "gltf"];

/// Makes the path whole, so that it holds in a file that has this one as its base, and in a recording.
pub(super) fn locate(keys: &mut Table, source: &Source) -> Checked {
    // Anything but text is left for the reader to explain.
    let Some(Value::String(name)) = keys.get_mut(KEY) else {
        return Ok(());
    };
    let beside = files::folder_of(Path::new(source.origin())).join(&*name);
    let extension = beside.extension().unwrap_or_default();
    let is_it = |known: &&str| extension.eq_ignore_ascii_case(known);
    if !EXTENSIONS.iter().any(is_it) {
        let words = format!("is `{name}`; name a glTF file, which ends in .glb or .gltf");
        return refuse_key(source, KEY, MistakeKind::BadValue, &words);
    }
    let Some(whole) = beside.canonicalize().ok().filter(|path| path.is_file()) else {
        let words = format!(
            "names {}, which is not there; give its path from the vehicle's file",
            beside.display()
        );
        return refuse_key(source, KEY, MistakeKind::BadValue, &words);
    };
    *name = whole.to_string_lossy().into_owned();
    Ok(())
}
