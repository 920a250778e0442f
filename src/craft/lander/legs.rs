//! Where a stroke of its strut puts the parts of a leg that move.

use super::layout::{ANKLE, KNEE, MODEL_SIZE, SHOULDER, leg_turn};
use crate::craft::part::{Part, probe_fold, spanning};
use bevy::prelude::*;
use lowgate_sim::State;

/// In metres.
const PROBE_LENGTH: f32 = 1.72;

/// Where a part is in `state`, on a model that is drawn with this `stretch`.
pub fn place(part: Part, state: &State, stretch: Vec3) -> Transform {
    // Parts are stretched with the model, so a stroke is shrunk to come out true.
    let stroke = |leg: usize| state.parts.legs[leg].stroke as f32 / stretch.z;
    match part {
        Part::Piston(leg) => piston(leg, stroke(leg)),
        Part::Pad(leg) => pad(leg, stroke(leg)),
        Part::Probe(leg) => {
            let fold = probe_fold(PROBE_LENGTH, state.altitude as f32);
            pad(leg, stroke(leg)).with_rotation(leg_turn(leg) * fold)
        }
        _ => Transform::IDENTITY,
    }
}

/// The lower strut, from inside the upper one to a pad raised by `stroke`.
fn piston(leg: usize, stroke: f32) -> Transform {
    let top = leg_turn(leg) * SHOULDER.lerp(KNEE, 0.9);
    let foot = leg_turn(leg) * (ANKLE + Vec3::Z * stroke);
    spanning(top, foot)
}

fn pad(leg: usize, stroke: f32) -> Transform {
    let front_pad = Vec3::new(MODEL_SIZE.x, 0.0, stroke - MODEL_SIZE.z);
    Transform::from_translation(leg_turn(leg) * front_pad)
}
