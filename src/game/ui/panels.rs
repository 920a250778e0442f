//! Which of the optional panels are open.

use bevy::prelude::*;

#[derive(Resource, Default)]
pub struct Panels {
    pub debug: bool,
    pub settings: bool,
    pub map_hidden: bool,
    pub screenshot_wanted: bool,
    /// Whether the player has hidden the panels and marks that lie over the picture.
    pub hidden: bool,
    pub photo: bool,
    pub normal_arrows: bool,
}

pub fn is_photo_mode(panels: Res<Panels>) -> bool {
    panels.photo
}

pub fn shows_panels(panels: Res<Panels>) -> bool {
    !panels.hidden
}
