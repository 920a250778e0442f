//! A vehicle as a few coloured boxes about its centre of mass, for rays to hit.

use crate::State;
use crate::parts::{Design, Engine, EngineState, Finish, Leg, Wheel};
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
    pub fn new(design: &Design, state: &State) -> Self {
        let mut parts = Vec::new();
        for piece in &design.hull {
            parts.push(Part {
                centre: piece.centre,
                rotation: DQuat::IDENTITY,
                half_size: 0.5 * piece.size,
                colour: if piece.finish == Finish::Gold {
                    GOLD
                } else {
                    GREY
                },
            });
        }
        for (own, now) in design.legs.iter().zip(state.parts.legs.iter()) {
            parts.push(leg(own, now.stroke, design.centre_of_mass));
        }
        for (own, now) in design.wheels.iter().zip(state.parts.wheels.iter()) {
            parts.push(wheel(own, own.hub(now.compression, design.sag(own))));
        }
        let engines = design.engines.iter().zip(state.parts.engines.iter());
        parts.extend(engines.filter_map(|(engine, now)| flame(engine, now)));
        for part in &mut parts {
            part.centre -= state.parts.centre_of_mass;
        }
        Self { parts }
    }

    /// The nearest hit of a ray.
    pub fn cast(&self, origin: DVec3, direction: DVec3) -> Option<Hit> {
        self.parts
            .iter()
            .filter_map(|part| part.cast(origin, direction))
            .min_by(|a, b| a.distance.total_cmp(&b.distance))
    }
}

fn leg(leg: &Leg, stroke: f64, centre: DVec3) -> Part {
    let hip = leg.hip.unwrap_or(centre + (leg.foot - centre) * HIP);
    Part::bar(hip, leg.sole(stroke), LEG_THICKNESS, GOLD)
}

fn wheel(wheel: &Wheel, hub: DVec3) -> Part {
    let half_width = DVec3::Y * 0.5 * wheel.width;
    let side = WHEEL_SIDE * wheel.radius;
    Part::bar(hub - half_width, hub + half_width, side, DARK_GREY)
}

fn flame(engine: &Engine, now: &EngineState) -> Option<Part> {
    let exhaust = -engine.axis(now.gimbal);
    let mouth = engine.place + exhaust * engine.nozzle();
    let tip = mouth + exhaust * FLAME_LENGTH * now.throttle;
    (now.throttle > 0.0).then(|| Part::bar(mouth, tip, FLAME_THICKNESS, FLAME_BLUE))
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
