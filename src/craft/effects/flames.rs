//! The flames of the engines and the thrusters.
//!
//! Of ideal thrusters, the simulation gives only the torque that they make together. Each of their
//! nozzles glows as much as it would help to make that torque.

use super::cones;
use super::jet::Jet;
use crate::craft::pose::Pose;
use crate::craft::thrusters::{self, Nozzle};
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate::moon::Effect;
use lowgate_sim::parts::{Engine, EngineState, MOST_ENGINES, MOST_THRUSTERS};

const IDEAL_NOZZLES: usize = 16;
/// No vehicle has more flames than this.
pub const MOST_FLAMES: usize = MOST_ENGINES + MOST_THRUSTERS + IDEAL_NOZZLES;

/// Radius and height, in flame lengths.
const RINGS: [(f32, f32); 3] = [(0.16, 0.0), (0.3, 0.3), (0.5, 1.0)];
/// In lengths of the nozzle.
const FLAME_LENGTH: f32 = 3.7;
/// At full throttle.
const ENGINE_STRENGTH: f64 = 0.22;
/// The time in which a puff fades by a factor of e.
const PUFF_SECONDS: f64 = 0.05;
/// A nozzle that is asked for less than this share of its thrust stays dark.
const LEAST_EFFORT: f64 = 0.12;
const STRENGTH_PER_EFFORT: f64 = 0.6;
const STRONGEST_PUFF: f64 = 0.5;

pub fn mesh() -> Mesh {
    cones::mesh(&[RINGS.to_vec()], default())
}

/// What the thrusters have fired, smoothed: a pulse lasts less than a frame, so its puff lingers.
#[derive(Default)]
pub struct Puffs {
    torque: DVec3,
    placed: [f64; MOST_THRUSTERS],
}

impl Puffs {
    pub fn linger(&mut self, pose: &Pose) {
        let kept = (-pose.elapsed / PUFF_SECONDS).exp();
        self.torque = pose.state.thrusters.lerp(self.torque, kept);
        for (puff, fired) in self
            .placed
            .iter_mut()
            .zip(pose.state.parts.thrusters.iter())
        {
            *puff = fired + (*puff - fired) * kept;
        }
    }
}

/// A flame for every engine and thruster, however faint.
pub fn all(pose: &Pose, puffs: &Puffs) -> Vec<Jet> {
    let vehicle = pose.setup.vehicle();
    let design = vehicle.design();
    let mut jets = Vec::new();
    for (own, now) in design.engines.iter().zip(pose.state.parts.engines.iter()) {
        jets.push(engine(pose, own, now));
    }
    for (nozzle, effort) in thrusters::placed(design).zip(puffs.placed) {
        jets.push(puff(pose, &nozzle, effort));
    }
    for nozzle in thrusters::ideal(vehicle) {
        let effort = nozzle.turns_about.as_dvec3().dot(puffs.torque);
        jets.push(puff(pose, &nozzle, effort));
    }
    jets
}

fn engine(pose: &Pose, engine: &Engine, now: &EngineState) -> Jet {
    let exhaust = engine.orientation(now.gimbal) * DVec3::NEG_Z;
    Jet {
        origin: pose.point(engine.place + exhaust * engine.nozzle()),
        axis: pose.rotation() * exhaust,
        size: FLAME_LENGTH * engine.nozzle() as f32,
        effect: Effect::Flame,
        strength: ENGINE_STRENGTH * now.throttle,
    }
}

fn puff(pose: &Pose, nozzle: &Nozzle, effort: f64) -> Jet {
    Jet {
        origin: pose.point(nozzle.mouth().as_dvec3()),
        axis: pose.rotation() * nozzle.exhaust.as_dvec3(),
        size: FLAME_LENGTH * nozzle.length,
        effect: Effect::Flame,
        strength: (STRENGTH_PER_EFFORT * (effort - LEAST_EFFORT)).min(STRONGEST_PUFF),
    }
}
