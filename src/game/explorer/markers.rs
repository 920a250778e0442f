//! The profile's line and its ends, drawn over the ground.

use super::probe::Explorer;
use crate::game::ui::Overlay;
use crate::game::ui::theme::{CYAN, GOLD};
use crate::main_camera::OfMainCamera;
use bevy::prelude::*;
use bevy_egui::EguiContexts;
use lowgate::moon::Viewpoint;

pub fn show(
    mut contexts: EguiContexts,
    explorer: Res<Explorer>,
    viewpoint: OfMainCamera<&Viewpoint>,
) -> Result {
    let overlay = Overlay::new(contexts.ctx_mut()?, &viewpoint);
    let line = explorer
        .profile
        .iter()
        .filter_map(|&point| overlay.place(point))
        .collect();
    overlay.stroke(line, CYAN);
    for (&end, name) in explorer.ends.iter().zip(["A", "B"]) {
        overlay.pointer(end, name, GOLD);
    }
    Ok(())
}
