//! Takes the free camera to a site.

use crate::game::camera::{FreeCamera, STANDING_HEIGHT};
use lowgate::moon::{Ground, Sun};
use lowgate_terrain::Site;

/// The sun's elevations, in degrees.
const TOO_DARK_BELOW: f64 = 4.0;
const MORNING: f64 = 12.0;

/// Flies to standing height, bringing the morning along if it is night there.
pub fn go_to(site: &Site, camera: &mut FreeCamera, ground: &Ground, sun: &mut Sun) {
    let (azimuth, elevation) = site.bearing(sun.0);
    if elevation < TOO_DARK_BELOW {
        sun.0 = site.toward(azimuth, MORNING);
    }
    camera.travel(ground, site, STANDING_HEIGHT);
}
