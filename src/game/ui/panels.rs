//! Which of the optional panels are open.

use bevy::prelude::*;

#[derive(Resource, Default)]
pub struct Panels {
    pub debug: bool,
    pub settings: bool,
    pub map_hidden: bool,
    pub screenshot_wanted: bool,
}
