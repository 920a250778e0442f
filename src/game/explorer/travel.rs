//! Takes the free camera to a site, or to where a whole place is in view.

use super::destination::Destination;
use crate::game::camera::{FreeCamera, STANDING_HEIGHT};
use crate::game::clock::Clock;
use lowgate::moon::{Ground, Sun};
use lowgate_terrain::Site;

/// The sun's elevations, in degrees.
const TOO_DARK_BELOW: f64 = 4.0;
const MORNING: f64 = 12.0;
/// A place is looked at from this many times its size above the ground...
const HEIGHT_PER_SIZE: f64 = 1.4;
/// ...or from this many metres, where the whole Moon is in view.
const HIGHEST_VISIT: f64 = 3e6;
/// Most of a world's settings show best from this many metres up, and hardly at all from this many.
const TUNING_HEIGHT: f64 = 12.0;
const TOO_HIGH_TO_TUNE: f64 = 2000.0;

/// Flies to standing height.
pub fn go_to(site: &Site, camera: &mut FreeCamera, ground: &Ground, sun: &mut Sun, clock: &Clock) {
    bring_morning(site, sun, clock);
    camera.travel(ground, site, STANDING_HEIGHT);
}

/// Flies to a height that suits the destination's size.
pub fn visit(
    destination: &Destination,
    camera: &mut FreeCamera,
    ground: &Ground,
    sun: &mut Sun,
    clock: &Clock,
) {
    let Destination { site, size } = destination;
    if *size == 0.0 {
        return go_to(site, camera, ground, sun, clock);
    }
    bring_morning(site, sun, clock);
    let height = (HEIGHT_PER_SIZE * size).min(HIGHEST_VISIT);
    camera.travel_to_see(ground, site, height);
}

/// Flies down to where a change in the world's settings can be seen, unless it can be from here.
pub fn come_near_the_ground(
    site: &Site,
    camera: &mut FreeCamera,
    ground: &Ground,
    sun: &mut Sun,
    clock: &Clock,
) {
    if ground.clearance(camera.position) > TOO_HIGH_TO_TUNE {
        bring_morning(site, sun, clock);
        camera.travel(ground, site, TUNING_HEIGHT);
    }
}

/// Raises the sun if it is night at the site, unless a date says where the sun is.
fn bring_morning(site: &Site, sun: &mut Sun, clock: &Clock) {
    let (azimuth, elevation) = site.bearing(sun.0);
    if elevation < TOO_DARK_BELOW && clock.date.is_none() {
        sun.0 = site.toward(azimuth, MORNING);
    }
}
