//! One rigid body under central gravity.
//!
//! The state is f64 and is integrated here in free flight, by velocity Verlet, which is exact for
//! constant acceleration and does not drain an orbit. Legs and wheels are springs that add forces.
//! Only while the hull itself is near the ground or a rock does Rapier take the step, in f32 about
//! a nearby origin; so f32 rounding never reaches a trajectory.

mod hull;
mod rapier;

use crate::ground::{Ground, Touch};
use crate::scenario::Frame;
use crate::vehicle::Block;
use crate::{State, TICK};
use glam::{DQuat, DVec3};
use hull::HullWorld;
use lowgate_terrain::Rock;

/// Faster than this, a hull ploughs in rather than bounces.
const PLOUGHING_SPEED: f64 = 14.0;
/// How deep a hull may be before it is put back on the surface.
const BURIAL: f64 = 0.2;

/// Forces other than gravity, gathered over a tick, in the target frame.
#[derive(Default)]
pub(crate) struct Loads {
    pub force: DVec3,
    pub torque: DVec3,
}

impl Loads {
    pub fn push(&mut self, arm: DVec3, force: DVec3) {
        self.force += force;
        self.torque += arm.cross(force);
    }
}

pub(crate) struct Physics {
    pub ground: Ground,
    pub frame: Frame,
    blocks: Vec<Block>,
    /// Corners and face centres of the hull.
    outline: Vec<DVec3>,
    reach: f64,
    world: Option<Box<HullWorld>>,
}

impl Physics {
    pub fn new(ground: Ground, frame: Frame, blocks: &[Block]) -> Self {
        let signs = (0..27)
            .map(|i| DVec3::new(f64::from(i % 3), f64::from(i / 3 % 3), f64::from(i / 9)) - 1.0)
            .filter(|sign| sign.abs().element_sum() % 2.0 == 1.0);
        let outline: Vec<_> = signs
            .flat_map(|sign| {
                blocks
                    .iter()
                    .map(move |block| block.centre + 0.5 * sign * block.size)
            })
            .collect();
        let reach = outline
            .iter()
            .fold(0.0, |reach, point| point.length().max(reach));
        Self {
            ground,
            frame,
            blocks: blocks.to_vec(),
            outline,
            reach,
            world: None,
        }
    }

    pub fn restart(&mut self, frame: Frame) {
        (self.frame, self.world) = (frame, None);
    }

    pub fn touch(&mut self, centre: DVec3, radius: f64, margin: f64) -> Option<Touch> {
        let touch = self
            .ground
            .touch(self.frame.to_moon(centre), radius, margin)?;
        Some(Touch {
            normal: self.frame.site.axes().transpose() * touch.normal,
            ..touch
        })
    }

    /// Whether the altitude is under `metres` more than the tallest rock around: a cheap first test.
    pub fn is_within(&mut self, state: &State, metres: f64) -> bool {
        let metres = metres + self.ground.steep_relief();
        state.altitude < metres + Rock::TALLEST
            && state.altitude
                < metres + self.ground.tallest_rock(self.frame.to_moon(state.position))
    }

    /// Advances one tick, and says whether the hull touched.
    pub fn advance(&mut self, state: &mut State, inertia: DVec3, loads: &Loads) -> bool {
        let margin =
            0.25 + 2.0 * TICK * (state.velocity.length() + self.reach * state.rate.length());
        let near = self.is_within(state, 1.5 * self.reach + margin)
            && state.velocity.length() < 100.0
            && self.is_near_contact(state, margin);
        let mut struck = false;
        if near {
            let world = self
                .world
                .get_or_insert_with(|| Box::new(HullWorld::new(&self.blocks)));
            struck = world.step(
                &mut self.ground,
                &self.frame,
                self.reach + margin,
                state,
                inertia,
                loads,
            );
        } else {
            self.world = None;
            self.coast(state, inertia, loads);
        }
        // The ground is a height, so nothing can pass through it unseen, however fast.
        let depth = if state.altitude < self.reach + margin {
            -self.hull_gap(state)
        } else {
            0.0
        };
        if depth > BURIAL {
            let up = self.frame.up(state.position);
            state.position += up * depth;
            state.velocity -= up * up.dot(state.velocity).min(0.0);
            struck = true;
        }
        if struck {
            state.velocity = state.velocity.clamp_length_max(PLOUGHING_SPEED);
            state.rate = state.rate.clamp_length_max(PLOUGHING_SPEED / self.reach);
        }
        struck
    }

    fn coast(&self, state: &mut State, inertia: DVec3, loads: &Loads) {
        let thrust = loads.force / state.mass;
        let midway = state.velocity + 0.5 * TICK * (self.frame.gravity(state.position) + thrust);
        state.position += midway * TICK;
        state.velocity = midway + 0.5 * TICK * (self.frame.gravity(state.position) + thrust);
        // Carrying angular momentum through the turn gives the gyroscopic terms without their drift.
        let momentum = inertia * state.rate + state.attitude.inverse() * loads.torque * TICK;
        let halfway =
            DQuat::from_scaled_axis(momentum / inertia * (0.5 * TICK)).inverse() * momentum;
        let turn = DQuat::from_scaled_axis(halfway / inertia * TICK);
        (state.attitude, state.rate) = (
            (state.attitude * turn).normalize(),
            turn.inverse() * momentum / inertia,
        );
    }

    /// Height of the hull's lowest point above the ground.
    pub fn hull_gap(&mut self, state: &State) -> f64 {
        let (up, centre) = (
            self.frame.up(state.position),
            self.ground.gap(self.frame.to_moon(state.position), 0.4),
        );
        // Points well above where a 45° slope could reach need no lookup.
        let low = self
            .outline
            .iter()
            .map(|point| state.attitude * *point)
            .filter(|arm| centre + arm.dot(up) - arm.cross(up).length() < 1.0);
        low.fold(centre, |least, arm| {
            least.min(
                self.ground
                    .gap(self.frame.to_moon(state.position + arm), 0.4),
            )
        })
    }

    fn is_near_contact(&mut self, state: &State, margin: f64) -> bool {
        if state.altitude < self.reach + margin && self.hull_gap(state) < margin {
            return true;
        }
        let (frame, blocks, mut near) = (self.frame, &self.blocks, false);
        let (centre, up) = (
            frame.to_moon(state.position),
            state.attitude.inverse() * frame.up(state.position),
        );
        let lowest = blocks
            .iter()
            .map(|block| block.centre.dot(up) - 0.5 * block.size.dot(up.abs()));
        if centre.length() + lowest.fold(0.0, f64::min) - margin
            > self.ground.ceiling_within(centre, self.reach + margin)
        {
            return false;
        }
        self.ground
            .stones_within(centre, self.reach + margin, |stone| {
                let centre =
                    state.attitude.inverse() * (frame.to_local(stone.centre) - state.position);
                near |= blocks.iter().any(|block| {
                    ((centre - block.centre).abs() - 0.5 * block.size)
                        .max(DVec3::ZERO)
                        .length()
                        < stone.radius + margin - 0.2
                });
            });
        near
    }
}

impl State {
    /// The velocity of the point at `arm` from the centre of mass.
    pub(crate) fn velocity_at(&self, arm: DVec3) -> DVec3 {
        self.velocity + (self.attitude * self.rate).cross(arm)
    }
}

/// The stiffest spring and strongest damper that stay stable on four supports at `arm`.
pub(crate) fn stable_support(mass: f64, inertia: DVec3, arm: f64) -> (f64, f64) {
    let mobility = 4.0 * (1.0 / mass + arm * arm / inertia.min_element());
    (1.0 / (mobility * TICK * TICK), 0.7 / (mobility * TICK))
}
