//! The gauges that show a vehicle's parts one by one, from left to right in the order of its file.
//! A gauge is left out where it would only repeat that of the whole vehicle.

use super::gauges::{bar, row};
use crate::craft::Pose;
use crate::game::ui::theme::{CYAN, DIM, GOLD};
use bevy_egui::egui::{Color32, Ui};
use lowgate_sim::Driving;

/// A leg or a wheel that is doing nothing fills this share of its track, so that its colour shows.
const LEAST_SHARE: f64 = 0.12;

/// Each engine's throttle, and the gimbal that is furthest over.
pub fn engines(ui: &mut Ui, pose: &Pose) {
    let states = &pose.state.parts.engines;
    if states.len() > 1 {
        let throttles: Vec<_> = states
            .iter()
            .map(|engine| (engine.throttle, CYAN))
            .collect();
        row(ui, "ENGINES", &throttles);
    }
    let engines = pose
        .setup
        .vehicle()
        .design()
        .engines
        .iter()
        .zip(states.iter());
    let swings = engines.filter_map(|(engine, now)| {
        let degrees = now.gimbal.length().to_degrees();
        Some((degrees, degrees / engine.gimbal?.angle))
    });
    if let Some((degrees, share)) = swings.max_by(|(_, a), (_, b)| a.total_cmp(b)) {
        bar(ui, "GIMBAL", format!("{degrees:.1}°"), share, CYAN);
    }
}

/// How full each tank is.
pub fn tanks(ui: &mut Ui, pose: &Pose) {
    let tanks = &pose.setup.vehicle().design().tanks;
    if tanks.len() > 1 {
        let contents = tanks.iter().zip(pose.state.parts.tanks.iter());
        let levels = contents.map(|(tank, kilograms)| (share_of(*kilograms, tank.capacity), GOLD));
        row(ui, "TANKS", &levels.collect::<Vec<_>>());
    }
}

/// The stroke that each leg has left, lit while its pad touches.
pub fn legs(ui: &mut Ui, pose: &Pose) {
    let legs = &pose.setup.vehicle().design().legs;
    if !legs.is_empty() {
        let strokes = legs
            .iter()
            .zip(pose.state.parts.legs.iter())
            .map(|(leg, now)| {
                let left = 1.0 - share_of(now.stroke, leg.stroke);
                (left.max(LEAST_SHARE), contact_colour(now.contact))
            });
        row(ui, "LEGS", &strokes.collect::<Vec<_>>());
    }
}

/// Each wheel's speed, lit while it touches.
pub fn wheels(ui: &mut Ui, pose: &Pose, driving: &Driving) {
    let speeds = pose.state.parts.wheels.iter().map(|wheel| {
        let share = wheel.speed.abs() / driving.top_speed;
        (share.max(LEAST_SHARE), contact_colour(wheel.contact))
    });
    row(ui, "WHEELS", &speeds.collect::<Vec<_>>());
}

fn contact_colour(touches: bool) -> Color32 {
    if touches { CYAN } else { DIM }
}

fn share_of(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
}
