//! The landing point designator: a scale on the window, of degrees below the lander's nose.

use crate::game::ui::Overlay;
use bevy::math::{DQuat, DVec3};
use bevy_egui::egui::Color32;

const LOWEST_DEGREES: i32 = 60;
const DEGREES_PER_TICK: usize = 2;
const DEGREES_PER_LABEL: i32 = 10;
/// A bar crosses the top of the scale, with ticks out to this many degrees each way.
const WIDEST_DEGREES: i32 = 10;
const DEGREES_PER_SIDE_TICK: usize = 5;
/// Half the length of a tick and of a labelled one, and the way to a label, in degrees.
const SHORT_TICK: f64 = 0.35;
const LONG_TICK: f64 = 0.9;
const LABEL_OFFSET: f64 = 2.3;
/// Metres from the eye to the points that stand for the scale's directions.
const DISTANCE: f64 = 0.45;
const PAINT: Color32 = Color32::from_rgb(255, 176, 96);

pub fn draw(overlay: &Overlay, eye: DVec3, body: DQuat) {
    let point = |below: f64, left: f64| {
        let look =
            DQuat::from_rotation_y(below.to_radians()) * DQuat::from_rotation_z(left.to_radians());
        eye + body * look * DVec3::X * DISTANCE
    };
    let line = |from, to| overlay.etch(from, to, PAINT);
    line(point(0.0, 0.0), point(LOWEST_DEGREES.into(), 0.0));
    for degrees in (0..=LOWEST_DEGREES).step_by(DEGREES_PER_TICK) {
        let below = f64::from(degrees);
        let is_labelled = degrees % DEGREES_PER_LABEL == 0;
        let half = if is_labelled { LONG_TICK } else { SHORT_TICK };
        line(point(below, -half), point(below, half));
        if is_labelled && degrees > 0 {
            overlay.etch_text(point(below, LABEL_OFFSET), &degrees.to_string(), PAINT);
        }
    }
    let widest = f64::from(WIDEST_DEGREES);
    line(point(0.0, -widest), point(0.0, widest));
    for degrees in (-WIDEST_DEGREES..=WIDEST_DEGREES).step_by(DEGREES_PER_SIDE_TICK) {
        let left = f64::from(degrees);
        line(point(-LONG_TICK, left), point(0.0, left));
    }
}
