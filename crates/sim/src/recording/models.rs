//! Finds and opens the elevation models and the albedo map that a recording was flown on.

use crate::Result;
use lowgate_terrain::files::find_moved;
use lowgate_terrain::{ElevationFile, ElevationModel, Moon, World, refuse};
use std::path::Path;

/// Each takes one hint out of a model's description.
const FORGETTINGS: [fn(&mut ElevationFile); 5] = [
    |model| model.center = None,
    |model| model.width = None,
    |model| model.range = None,
    |model| model.band = None,
    |model| model.nodata = None,
];

/// Points each file that is no longer at its path to where it has moved along with `folder`.
pub(super) fn follow_move(world: &mut World, folder: &Path) {
    let models = world.dem.iter_mut().map(|model| &mut model.file);
    for file in models.chain(&mut world.albedo) {
        if let Some(found) = find_moved(file, folder) {
            *file = found;
        }
    }
}

pub(super) fn open_moon(world: &World) -> Result<Moon> {
    if let Some(lost) = world.dem.iter().find(|model| !model.file.exists()) {
        refuse!(
            "the recording was flown on {}, which is not there now; put it beside the recording, or name it with `lowgate replay --dem FILE`",
            lost.file.display()
        );
    }
    if let Some(lost) = world.albedo.as_ref().filter(|map| !map.exists()) {
        refuse!(
            "the recording was flown on the albedo map {}, which is not there now; put it beside the recording",
            lost.display()
        );
    }
    Moon::new(world.clone()).or_else(|error| {
        let models: Option<_> = world.dem.iter().map(without_idle_hints).collect();
        let mut world = world.clone();
        world.dem = models.ok_or(error)?;
        Moon::new(world)
    })
}

/// A recording may hold hints that do not apply to their file, and were ignored when it was flown.
/// This gives the description that opens with the fewest of them taken out.
fn without_idle_hints(model: &ElevationFile) -> Option<ElevationFile> {
    let mut variants = vec![(0, model.clone())];
    for forget in FORGETTINGS {
        for (forgotten, variant) in variants.clone() {
            let mut shorter = variant.clone();
            forget(&mut shorter);
            if shorter != variant {
                variants.push((forgotten + 1, shorter));
            }
        }
    }
    variants.sort_by_key(|(forgotten, _)| *forgotten);
    variants
        .into_iter()
        .map(|(_, variant)| variant)
        .find(|variant| ElevationModel::open(variant).is_ok())
}
