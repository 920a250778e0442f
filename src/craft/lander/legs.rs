//! The parts of a leg that move: their shapes, and where a stroke of the strut puts them.

use super::layout::{ANKLE, KNEE, MODEL_SIZE, SHOULDER, leg_turn};
use crate::craft::builder::{Builder, GOLD_FOIL};
use bevy::prelude::*;

/// In metres.
const PROBE_LENGTH: f32 = 1.72;

/// One metre long, so that [`piston`] can stretch it to any length.
pub fn build_piston(model: &mut Builder) {
    model.tube(Vec3::ZERO, Vec3::Z, 0.075, GOLD_FOIL);
}

pub fn build_pad(model: &mut Builder) {
    let profile = [
        (0.0, 0.0),
        (0.03, 0.3),
        (0.17, 0.47),
        (0.19, 0.44),
        (0.11, 0.14),
        (0.26, 0.08),
        (0.26, 0.0),
    ];
    model.lathe(Vec3::ZERO, Vec3::Z, &profile, GOLD_FOIL);
}

pub fn build_probe(model: &mut Builder) {
    model.tube(Vec3::ZERO, Vec3::NEG_Z * PROBE_LENGTH, 0.016, GOLD_FOIL);
}

/// The lower strut, from inside the upper one to a pad raised by `stroke`.
pub fn piston(leg: usize, stroke: f32) -> Transform {
    let top = leg_turn(leg) * SHOULDER.lerp(KNEE, 0.9);
    let foot = leg_turn(leg) * (ANKLE + Vec3::Z * stroke);
    Transform {
        translation: top,
        rotation: Quat::from_rotation_arc(Vec3::Z, (foot - top).normalize()),
        scale: Vec3::new(1.0, 1.0, top.distance(foot)),
    }
}

pub fn pad(leg: usize, stroke: f32) -> Transform {
    let front_pad = Vec3::new(MODEL_SIZE.x, 0.0, stroke - MODEL_SIZE.z);
    Transform::from_translation(leg_turn(leg) * front_pad)
}

/// A probe folds sideways as the ground comes up to its pad.
pub fn probe(leg: usize, stroke: f32, altitude: f32) -> Transform {
    let fold = (altitude / PROBE_LENGTH).clamp(0.0, 1.0).acos();
    pad(leg, stroke).with_rotation(leg_turn(leg) * Quat::from_rotation_x(fold))
}
