//! The lander's lower half: an eight-sided box in foil, with the engine, the legs' fixed struts and
//! the ladder.

use super::layout::{ANKLE, KNEE, LEGS, NOZZLE, SHOULDER, leg_turn, octagon};
use crate::craft::builder::*;
use bevy::prelude::*;

pub fn build(model: &mut Builder) {
    hull(model);
    engine_bell(model);
    for leg in 0..LEGS {
        let turn = leg_turn(leg);
        upper_strut(model, turn);
        leg_braces(model, turn);
        plume_deflector(model, turn);
    }
    porch(model);
    ladder(model);
}

fn hull(model: &mut Builder) {
    let deck = |size: f32, z: f32| octagon(size, size, 0.58 * size, |x, y| Vec3::new(x, y, z));
    let walls = [deck(2.1, -2.0), deck(2.1, -0.45)];
    let roof = [deck(2.13, -0.45), deck(2.05, -0.33)];
    let heat_shield = [deck(1.3, -2.22), deck(1.95, -2.0)];
    let wall_finishes = [
        GOLD_FOIL, BLACK_FOIL, AMBER_FOIL, GOLD_FOIL, GOLD_FOIL, BLACK_FOIL, GOLD_FOIL, AMBER_FOIL,
    ];
    model.loft(&walls, &wall_finishes);
    model.loft(&roof, &[SILVER_FOIL]);
    model.loft(&heat_shield, &[BLACK_FOIL]);
}

fn engine_bell(model: &mut Builder) {
    let profile = [
        (0.6, 0.0),
        (0.55, 0.42),
        (0.0, 0.72),
        (0.0, 0.76),
        (0.3, 0.64),
        (0.7, 0.4),
    ];
    model.lathe(NOZZLE, Vec3::Z, &profile, DARK_METAL);
}

fn upper_strut(model: &mut Builder, turn: Quat) {
    let seam = turn * SHOULDER.lerp(KNEE, 0.35);
    model.tube(turn * SHOULDER, seam, 0.115, BLACK_FOIL);
    model.tube(seam, turn * KNEE, 0.125, GOLD_FOIL);
}

fn leg_braces(model: &mut Builder, turn: Quat) {
    let at = |x: f32, y: f32, z: f32| turn * Vec3::new(x, y, z);
    let shoulder = turn * SHOULDER;
    let above_knee = turn * SHOULDER.lerp(KNEE, 0.93);
    for side in [-0.82, 0.82] {
        let elbow = at(2.75, 0.8 * side, -2.05);
        model.tube(at(2.1, side, -0.45), shoulder, 0.05, GOLD_FOIL);
        model.tube(at(2.1, side, -1.9), shoulder, 0.04, BLACK_FOIL);
        model.tube(at(2.1, side, -1.95), elbow, 0.04, GOLD_FOIL);
        model.tube(elbow, above_knee, 0.055, AMBER_FOIL);
    }
    let crossbar = [at(2.75, -0.66, -2.05), at(2.75, 0.66, -2.05)];
    model.tube(crossbar[0], crossbar[1], 0.035, GOLD_FOIL);
}

/// The chute that keeps a thruster's plume off the stage.
fn plume_deflector(model: &mut Builder, turn: Quat) {
    let chevron = [(0.24, -0.24), (0.05, 0.05), (-0.24, 0.24), (0.01, 0.01)];
    let section = |out: f32, z: f32| {
        chevron
            .map(|(x, y)| turn * Vec3::new(out + x - 0.12, out + y - 0.12, z))
            .to_vec()
    };
    model.loft(&[section(1.95, -0.6), section(1.66, 0.5)], &[BLACK]);
}

fn porch(model: &mut Builder) {
    let centre = Vec3::new(2.35, 0.0, -0.27);
    model.block(centre, Vec3::new(1.15, 0.8, 0.05), ALUMINIUM);
}

/// The ladder down the front leg, and the handrails that lead to it.
fn ladder(model: &mut Builder) {
    let half_width = 0.26;
    let rail = |side: f32, share: f32| SHOULDER.lerp(ANKLE, share) + Vec3::new(0.2, side, 0.1);
    for side in [-half_width, half_width] {
        model.tube(rail(side, -0.1), rail(side, 0.72), 0.02, ALUMINIUM);
        let handrail_top = Vec3::new(1.8, 1.5 * side, 0.25);
        let handrail_foot = Vec3::new(2.9, 1.5 * side, -0.25);
        model.tube(handrail_top, handrail_foot, 0.018, ALUMINIUM);
    }
    for rung in 0..9 {
        let share = 0.09 * rung as f32 - 0.03;
        let right = rail(-half_width, share);
        let left = rail(half_width, share);
        model.tube(right, left, 0.016, ALUMINIUM);
    }
}
