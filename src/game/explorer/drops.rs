//! Opens a world file or an elevation model that is dropped on the window, in the explorer.

use super::lab::Lab;
use crate::game::launch::Launch;
use crate::game::notices::Notices;
use crate::game::screen::Screen;
use bevy::prelude::*;
use lowgate_terrain::ElevationFile;
use std::path::Path;

pub fn accept(
    mut drops: MessageReader<FileDragAndDrop>,
    mut lab: ResMut<Lab>,
    launch: Res<Launch>,
    mut notices: ResMut<Notices>,
    mut screen: ResMut<NextState<Screen>>,
) {
    for dropped in drops.read() {
        let FileDragAndDrop::DroppedFile { path_buf: path, .. } = dropped else {
            continue;
        };
        lab.adopt(&launch);
        if is_world_file(path) {
            lab.path = path.display().to_string();
            notices.report(lab.load().map(|()| format!("Loaded {}", path.display())));
        } else {
            lab.world.dem.push(ElevationFile::new(path));
        }
        screen.as_mut().set_if_neq(Screen::Explore);
    }
}

fn is_world_file(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}
