//! Takes the free camera to a site.

use crate::game::camera::{FreeCamera, STANDING_HEIGHT};
use crate::moon::stage::Stage;
use lowgate_terrain::Site;

/// The sun's elevations, in degrees.
const TOO_DARK_BELOW: f64 = 4.0;
const MORNING: f64 = 12.0;

/// Flies to standing height, bringing the morning along if it is night there.
pub fn go_to(site: &Site, camera: &mut FreeCamera, stage: &mut Stage) {
    let (azimuth, elevation) = site.bearing(stage.sun);
    if elevation < TOO_DARK_BELOW {
        stage.sun = site.toward(azimuth, MORNING);
    }
    camera.travel(stage, site, STANDING_HEIGHT);
}
