//! Takes the free camera to a site.

use crate::game::camera::{FreeCamera, STANDING_HEIGHT};
use crate::moon::stage::Stage;
use lowgate_terrain::Site;

/// Flies to standing height, bringing the morning along if it is night there.
pub fn go_to(site: &Site, camera: &mut FreeCamera, stage: &mut Stage) {
    if site.bearing(stage.sun).1 < 4.0 {
        stage.sun = site.toward(site.bearing(stage.sun).0, 12.0);
    }
    camera.travel(stage, site, STANDING_HEIGHT);
}
