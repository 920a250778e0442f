//! Legs: a spring in series with honeycomb that crushes for good, on a pad with Coulomb friction.
//! Friction is a spring too until it slips, so a parked lander does not creep.

use super::LanderSpec;
use crate::physics::{Loads, Physics, stable_support};
use crate::{State, TICK};
use glam::DVec3;

#[derive(Default)]
pub(super) struct Legs {
    /// How far each pad has been dragged from where it stuck.
    drag: [DVec3; 4],
    pub broken: [bool; 4],
}

impl Legs {
    pub fn support(
        &mut self,
        spec: &LanderSpec,
        state: &mut State,
        physics: &mut Physics,
        loads: &mut Loads,
    ) {
        (state.contacts, state.probe) = ([false; 4], false);
        // A leg's length allows for any tilt, or for a slope of 45°.
        if !physics.is_within(
            state,
            spec.gear.radius.hypot(spec.gear.height) + spec.gear.probe,
        ) {
            return;
        }
        let (gear, radius, axis) = (
            &spec.gear,
            0.5 * spec.gear.pad_diameter,
            state.attitude * DVec3::Z,
        );
        let (stiffest, damping) = stable_support(
            state.mass,
            spec.inertia_at(state.mass),
            gear.radius.hypot(gear.height),
        );
        let stiffness = gear.stiffness.min(stiffest);
        let broken = self.broken;
        for leg in (0..4).filter(|&leg| !broken[leg]) {
            let arm = state.attitude * spec.pad(leg, state.stroke[leg]);
            let pad = physics.frame.to_moon(state.position + arm);
            if physics.ground.is_clear(pad, gear.probe.max(3.0 * radius)) {
                self.drag[leg] = DVec3::ZERO;
                continue;
            }
            let height = physics.ground.drop_height_about(pad, 0.0);
            // The leg with the ladder has no probe.
            state.probe |= leg > 0 && height < gear.probe;
            let touch = physics.touch(state.position + arm + axis * radius, radius, 0.0);
            let Some(touch) = touch.filter(|touch| touch.depth > 0.0) else {
                self.drag[leg] = DVec3::ZERO;
                continue;
            };
            let (velocity, along) = (state.velocity_at(arm), touch.normal.dot(axis));
            let mut push =
                (stiffness * touch.depth - damping * velocity.dot(touch.normal)).max(0.0);
            let crush = gear.crush[usize::from(state.stroke[leg] >= gear.first_stage)];
            if push * along > crush && state.stroke[leg] < gear.stroke {
                push = crush / along;
                state.stroke[leg] = (state.stroke[leg]
                    + (touch.depth - push / stiffness).max(0.0) / along)
                    .min(gear.stroke);
            }
            self.broken[leg] = push > gear.strength;
            push = push.min(gear.strength);

            let sliding = velocity.reject_from_normalized(touch.normal);
            let grip = gear.friction * push;
            self.drag[leg] = (self.drag[leg] + sliding * TICK)
                .reject_from_normalized(touch.normal)
                .clamp_length_max(grip / stiffness);
            let friction = (-stiffness * self.drag[leg] - damping * sliding).clamp_length_max(grip);
            loads.push(arm, touch.normal * push + friction);
            state.contacts[leg] = true;
        }
    }
}
