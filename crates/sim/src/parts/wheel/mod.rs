//! A wheel, which may be driven, steered, both or neither.
//!
//! It is a ball on a sprung slider, so a tall rock meets it as a wall and a low one as a ramp.
//! Traction follows the shear built up under the wheel, which rolling carries away: that gives
//! slip on the move and no creep at rest.

mod settings;
mod soil;
mod suspension;

pub(crate) use settings::WheelOrder;
pub use settings::{Motor, Wheel};

use crate::physics::{Extent, Inertia, Loads, Physics, StableSupport};
use crate::state::{Body, WheelState};
use crate::{State, TICK};
use glam::{DQuat, DVec3};
use soil::{Footprint, SHEAR_MODULUS};
use suspension::Suspension;

/// A wheel feels for the ground this many metres beyond its rim, since its spring may extend.
const TOUCH_MARGIN: f64 = 0.05;
/// Rolling resistance fades out below this many m/s, so that it does not chatter at rest.
const CREEP_SPEED: f64 = 0.05;
/// The soil remembers a shear of at most this many metres, by which it has nearly all its grip.
const MOST_SHEAR: f64 = 4.0 * SHEAR_MODULUS;
/// Damping takes away at most this share of a wheel's slip in a tick, to stop it from ringing.
const SLIP_DAMPING: f64 = 0.4;
/// That damping is also held to this share of the strongest that is stable for the body.
const BODY_SLIP_DAMPING: f64 = 0.3;
/// It fades as the wheel rolls, being divided by 1 plus this for each m/s of the rim.
const SLIP_DAMPING_FADE: f64 = 4.0;

/// What a vehicle's wheels remember from tick to tick, besides their states.
pub(crate) struct Wheels {
    memories: Vec<Memory>,
    /// Of the hubs, with the springs extended.
    extent: Extent,
}

struct Memory {
    /// The spring's compression at rest.
    sag: f64,
    /// How far the soil under the wheel is sheared.
    shear: DVec3,
}

impl Wheels {
    /// `centre` is the dry centre of mass, and `sag` gives a wheel's compression at rest.
    pub fn new(wheels: &[Wheel], centre: DVec3, sag: impl Fn(&Wheel) -> f64) -> Self {
        let memory = |wheel| Memory {
            sag: sag(wheel),
            shear: DVec3::ZERO,
        };
        let hubs = wheels.iter().map(|wheel| wheel.hub(0.0, sag(wheel)));
        Self {
            memories: wheels.iter().map(memory).collect(),
            extent: Extent::of(hubs, centre),
        }
    }

    /// Adds the wheels' forces to `loads`, and moves their springs and rims in `state`.
    pub fn roll(
        &mut self,
        wheels: &[Wheel],
        orders: &[WheelOrder],
        inertia: &Inertia,
        state: &mut State,
        physics: &mut Physics,
        loads: &mut Loads,
    ) {
        let centre = state.parts.centre_of_mass;
        let feet = wheels.len() + state.parts.legs.len();
        let stable = StableSupport::new(state.mass, inertia, feet, self.extent.reach(state));
        let body = state.body();
        for (number, wheel) in wheels.iter().enumerate() {
            let memory = &mut self.memories[number];
            let own = &mut state.parts.wheels[number];
            own.angle = orders[number].angle;
            let corner = Corner {
                wheel,
                body: &body,
                hub: body.attitude * (wheel.hub(own.compression, memory.sag) - centre),
                suspension: Suspension::new(wheel, &stable),
            };
            let traction = match corner.press(own, physics) {
                Some(contact) => corner.grip(&contact, own, &mut memory.shear, loads),
                None => {
                    memory.shear = DVec3::ZERO;
                    0.0
                }
            };
            own.speed = wheel.spin(own.speed, traction, &orders[number]);
        }
    }
}

/// One wheel in one tick.
struct Corner<'a> {
    wheel: &'a Wheel,
    body: &'a Body,
    /// From the centre of mass.
    hub: DVec3,
    suspension: Suspension,
}

/// Where a wheel bears on the ground.
struct Contact {
    /// From the centre of mass.
    arm: DVec3,
    normal: DVec3,
    /// The force along the normal, in newtons.
    load: f64,
}

impl Corner<'_> {
    /// Settles the wheel on its spring, and gives its contact if it bears on the ground.
    fn press(&self, own: &mut WheelState, physics: &mut Physics) -> Option<Contact> {
        let radius = self.wheel.radius;
        let before = own.compression;
        let Some(touch) = physics.touch(self.body.position + self.hub, radius, TOUCH_MARGIN) else {
            own.compression = self.suspension.relaxed(before);
            own.contact = false;
            return None;
        };
        let axis = self.body.attitude * DVec3::Z;
        let velocity = self.body.velocity_at(self.hub);
        let settled = self.suspension.settle(&touch, axis, before, velocity);
        own.compression = settled.compression;
        own.contact = settled.load > 0.0;
        own.contact.then(|| Contact {
            arm: self.hub - touch.normal * radius,
            normal: touch.normal,
            load: settled.load,
        })
    }

    /// Adds the ground's forces on the wheel, and returns the soil's pull along it.
    fn grip(
        &self,
        contact: &Contact,
        own: &WheelState,
        remembered_shear: &mut DVec3,
        loads: &mut Loads,
    ) -> f64 {
        let Self { wheel, body, .. } = *self;
        let Contact { arm, normal, load } = *contact;
        let rim_speed = own.speed;
        let axle = body.attitude * DQuat::from_rotation_z(own.angle) * DVec3::Y;
        let ahead = axle.cross(normal).normalize_or_zero();
        let slip = body.velocity_at(arm).reject_from_normalized(normal) - ahead * rim_speed;
        let footprint = Footprint::new(load, wheel.radius, wheel.width);

        // Slip adds to the shear, and rolling on to fresh soil takes from it.
        let fresh_share = rim_speed.abs() * TICK / footprint.length;
        let built_up = (*remembered_shear + slip * TICK).reject_from_normalized(normal);
        let shear = built_up / (1.0 + fresh_share);
        *remembered_shear = shear.clamp_length_max(MOST_SHEAR);

        let shear_force = shear.normalize_or_zero() * footprint.shear(shear.length());
        let damping = (SLIP_DAMPING * wheel.mass / TICK)
            .min(BODY_SLIP_DAMPING * self.suspension.stable_damping);
        let damping_force = slip * damping / (1.0 + SLIP_DAMPING_FADE * rim_speed.abs());
        let traction = -(shear_force + damping_force).clamp_length_max(footprint.grip);
        let rolling = (rim_speed / CREEP_SPEED).clamp(-1.0, 1.0);
        let resistance = ahead * footprint.resistance * rolling;
        loads.push(arm, normal * load + traction - resistance);
        traction.dot(ahead)
    }
}
