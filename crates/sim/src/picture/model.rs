//! A vehicle as a few coloured boxes in its body frame, for rays to hit.

use crate::State;
use crate::vehicle::Vehicle;
use glam::{DQuat, DVec3};

const GOLD: DVec3 = DVec3::new(0.9, 0.6, 0.15);
const GREY: DVec3 = DVec3::splat(0.7);
const DARK_GREY: DVec3 = DVec3::splat(0.25);
/// Brighter than white, so that the flame shows even on its shaded side.
const FLAME_BLUE: DVec3 = DVec3::new(2.0, 2.5, 4.0);

/// A leg meets the body at this share of its pad's place, along each axis.
const HIP: DVec3 = DVec3::new(0.4, 0.4, 0.2);
/// In metres.
const LEG_THICKNESS: f64 = 0.25;
/// A wheel is drawn as a square whose side is this many times its radius.
const WHEEL_SIDE: f64 = 1.8;
/// The flame starts this share of the standing height below the centre of mass.
const NOZZLE_DEPTH: f64 = 0.7;
/// In metres, at the engine's rated thrust.
const FLAME_LENGTH: f64 = 5.0;
/// In metres.
const FLAME_THICKNESS: f64 = 0.5;

pub(super) struct Model {
    parts: Vec<Part>,
}

/// Where a ray meets the model.
pub(super) struct Hit {
    distance: f64,
    pub normal: DVec3,
    pub colour: DVec3,
}

impl Model {
    pub fn new(vehicle: &Vehicle, state: &State) -> Self {
        let hull = vehicle.hull().iter().map(|block| Part {
            centre: block.centre,
            rotation: DQuat::IDENTITY,
            half_size: 0.5 * block.size,
            colour: if block.centre.z < 0.0 { GOLD } else { GREY },
        });
        let gear = (0..4).map(|index| leg_or_wheel(vehicle, index, state.stroke[index]));
        let flame = (state.throttle > 0.0).then(|| flame(vehicle, state.throttle));
        Self {
            parts: hull.chain(gear).chain(flame).collect(),
        }
    }

    /// The nearest hit of a ray.
    pub fn cast(&self, origin: DVec3, direction: DVec3) -> Option<Hit> {
        self.parts
            .iter()
            .filter_map(|part| part.cast(origin, direction))
            .min_by(|a, b| a.distance.total_cmp(&b.distance))
    }
}

fn leg_or_wheel(vehicle: &Vehicle, index: usize, stroke: f64) -> Part {
    match vehicle {
        Vehicle::Lander(spec) => {
            let hip = spec.pad(index, 0.0) * HIP;
            Part::bar(hip, spec.pad(index, stroke), LEG_THICKNESS, GOLD)
        }
        Vehicle::Rover(spec) => {
            let hub = spec.hub(index, stroke);
            let half_width = DVec3::Y * 0.5 * spec.wheel_width;
            let side = WHEEL_SIDE * spec.wheel_radius;
            Part::bar(hub - half_width, hub + half_width, side, DARK_GREY)
        }
    }
}

fn flame(vehicle: &Vehicle, throttle: f64) -> Part {
    let nozzle = DVec3::NEG_Z * NOZZLE_DEPTH * vehicle.standing_height();
    let tip = nozzle - DVec3::Z * FLAME_LENGTH * throttle;
    Part::bar(nozzle, tip, FLAME_THICKNESS, FLAME_BLUE)
}

/// One box.
struct Part {
    centre: DVec3,
    rotation: DQuat,
    half_size: DVec3,
    colour: DVec3,
}

impl Part {
    /// A box of square section between two points.
    fn bar(from: DVec3, to: DVec3, thickness: f64, colour: DVec3) -> Self {
        let direction = (to - from).normalize_or(DVec3::Z);
        Self {
            centre: from.midpoint(to),
            rotation: DQuat::from_rotation_arc(DVec3::Z, direction),
            half_size: 0.5 * DVec3::new(thickness, thickness, from.distance(to)),
            colour,
        }
    }

    /// The slab test: a ray is inside the box once it has entered between all three pairs of
    /// faces, and until it leaves any of them.
    fn cast(&self, origin: DVec3, direction: DVec3) -> Option<Hit> {
        let origin = self.rotation.inverse() * (origin - self.centre);
        let direction = self.rotation.inverse() * direction;
        let far_corner = self.half_size * direction.signum();
        let entries = (-far_corner - origin) / direction;
        let exits = (far_corner - origin) / direction;
        let distance = entries.max_element();
        let is_hit = distance > 0.0 && distance <= exits.min_element();
        is_hit.then(|| {
            let normal = DVec3::AXES[entries.max_position()] * -direction.signum();
            Hit {
                distance,
                normal: self.rotation * normal,
                colour: self.colour,
            }
        })
    }
}
