//! The terrain lab's choice of geology and of landmarks, and the settings that landmarks rule out.

use super::lab_tooltips::explained;
use crate::game::ui::theme::{choice, noted};
use bevy_egui::egui::Ui;
use lowgate_terrain::World;
use toml::{Table, Value};

const GEOLOGIES: [u32; 2] = [1, 2];
/// The only geology that can have landmarks.
const LANDMARK_GEOLOGY: u32 = 2;
/// The keys of `relief` that the real basins and maria decide.
const DECIDED_BY_LANDMARKS: [&str; 2] = ["basins", "mare_cover"];

/// Edits `table`, which holds the settings of `world`, and says whether it was changed.
pub fn show(ui: &mut Ui, world: &World, table: &mut Table) -> bool {
    let mut geology = world.geology;
    let mut landmarks = world.landmarks;
    let is_all_lava = table.get("ground").and_then(Value::as_str) == Some("mare");
    ui.horizontal(|ui| {
        for option in GEOLOGIES {
            let name = format!("geology {option}");
            explained(ui, "geology", |ui| choice(ui, &mut geology, option, &name));
        }
        if geology == LANDMARK_GEOLOGY && !is_all_lava {
            let switch = |ui: &mut Ui| ui.checkbox(&mut landmarks, "landmarks");
            noted("landmarks", explained(ui, "landmarks", switch));
        }
    });
    landmarks &= geology == LANDMARK_GEOLOGY;
    table.insert("geology".into(), geology.into());
    table.insert("landmarks".into(), landmarks.into());
    if landmarks && let Some(Value::Table(relief)) = table.get_mut("relief") {
        // A key that is left out gets no control, and goes back to its default.
        relief.retain(|key, _| !DECIDED_BY_LANDMARKS.contains(&key));
    }
    geology != world.geology || landmarks != world.landmarks
}

/// The kinds of ground that the world may have.
pub fn grounds(world: &World) -> &'static [&'static str] {
    if world.landmarks {
        &["mixed", "highland"]
    } else {
        &["mixed", "mare", "highland"]
    }
}
