//! A lander's legs and footpads.
//!
//! A leg is a damped spring in series with honeycomb, which crushes for good under more than a set
//! force. Its pad is a ball with Coulomb friction. Until the pad slips, friction acts as a spring
//! too, so that a parked lander does not creep.

use super::LanderSpec;
use super::spec::Gear;
use crate::ground::Touch;
use crate::physics::{Loads, Physics, StableSupport};
use crate::{State, TICK};
use glam::DVec3;

/// The front leg carries the ladder, and has no contact probe.
const LADDER_LEG: usize = 0;
/// A pad that is this many of its radii above the ground is too high to touch it.
const CLEAR_RADII: f64 = 3.0;

#[derive(Default)]
pub(super) struct Legs {
    /// How far each pad has been dragged from where it stuck.
    drag: [DVec3; 4],
    pub broken: [bool; 4],
}

impl Legs {
    /// Adds the legs' forces to `loads`, and notes their contacts and strokes in `state`.
    pub fn support(
        &mut self,
        spec: &LanderSpec,
        state: &mut State,
        physics: &mut Physics,
        loads: &mut Loads,
    ) {
        state.contacts = [false; 4];
        state.probe = false;
        let gear = &spec.gear;
        // The leg's whole length allows for any tilt, or for a slope of 45°.
        let length = gear.radius.hypot(gear.height);
        if !physics.is_within(state, length + gear.probe) {
            return;
        }
        let stable = StableSupport::new(state.mass, spec.inertia_at(state.mass), length);
        let strut = Strut {
            gear,
            axis: state.attitude * DVec3::Z,
            stiffness: gear.stiffness.min(stable.stiffness),
            damping: stable.damping,
        };
        for leg in 0..4 {
            if self.broken[leg] {
                continue;
            }
            let arm = state.attitude * spec.pad(leg, state.stroke[leg]);
            let Some(touch) = strut.feel(leg, arm, state, physics) else {
                self.drag[leg] = DVec3::ZERO;
                continue;
            };
            let velocity = state.velocity_at(arm);
            let push = strut.push(&touch, velocity, &mut state.stroke[leg]);
            self.broken[leg] = push > gear.strength;
            let push = push.min(gear.strength);
            let friction = strut.friction(&touch, velocity, push, &mut self.drag[leg]);
            loads.push(arm, touch.normal * push + friction);
            state.contacts[leg] = true;
        }
    }
}

/// What is the same for every leg in one tick.
struct Strut<'a> {
    gear: &'a Gear,
    /// The direction in which a leg shortens.
    axis: DVec3,
    stiffness: f64,
    damping: f64,
}

impl Strut<'_> {
    /// How the pad at `arm` presses on the ground, if it does. This also works the leg's probe.
    fn feel(
        &self,
        leg: usize,
        arm: DVec3,
        state: &mut State,
        physics: &mut Physics,
    ) -> Option<Touch> {
        let radius = 0.5 * self.gear.pad_diameter;
        let sole = state.position + arm;
        let sole_on_moon = physics.frame.to_moon(sole);
        let reach = self.gear.probe.max(CLEAR_RADII * radius);
        if physics.ground.is_clear(sole_on_moon, reach) {
            return None;
        }
        let height = physics.ground.drop_height_about(sole_on_moon, 0.0);
        state.probe |= leg != LADDER_LEG && height < self.gear.probe;
        let touch = physics.touch(sole + self.axis * radius, radius, 0.0)?;
        (touch.depth > 0.0).then_some(touch)
    }

    /// The ground's force along its normal. If the spring would give more than the honeycomb
    /// bears, the honeycomb crushes and `stroke` grows.
    fn push(&self, touch: &Touch, velocity: DVec3, stroke: &mut f64) -> f64 {
        let gear = self.gear;
        let rising = velocity.dot(touch.normal);
        let elastic = (self.stiffness * touch.depth - self.damping * rising).max(0.0);
        let alignment = touch.normal.dot(self.axis);
        let stage = usize::from(*stroke >= gear.first_stage);
        let crushing_force = gear.crush[stage];
        let crushes = elastic * alignment > crushing_force && *stroke < gear.stroke;
        if !crushes {
            return elastic;
        }
        let push = crushing_force / alignment;
        let excess_depth = (touch.depth - push / self.stiffness).max(0.0);
        *stroke = (*stroke + excess_depth / alignment).min(gear.stroke);
        push
    }

    /// The ground's force along its surface, which pulls the pad back against its `drag`.
    fn friction(&self, touch: &Touch, velocity: DVec3, push: f64, drag: &mut DVec3) -> DVec3 {
        let sliding = velocity.reject_from_normalized(touch.normal);
        let grip = self.gear.friction * push;
        *drag = (*drag + sliding * TICK)
            .reject_from_normalized(touch.normal)
            .clamp_length_max(grip / self.stiffness);
        (-self.stiffness * *drag - self.damping * sliding).clamp_length_max(grip)
    }
}
