//! The flames of the engine and the thrusters.
//!
//! The simulation gives only the torque that the thrusters make together, so each nozzle glows as
//! much as it would help to make that torque.

use super::cones;
use super::jet::Jet;
use crate::craft::lander;
use crate::craft::pose::Pose;
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate::moon::Effect;

pub const CLUSTERS: usize = 4;
pub const NOZZLES_PER_CLUSTER: usize = 4;

/// Radius and height, in flame lengths.
const RINGS: [(f32, f32); 3] = [(0.16, 0.0), (0.3, 0.3), (0.5, 1.0)];
/// In metres.
const ENGINE_LENGTH: f32 = 4.4;
/// At full throttle.
const ENGINE_STRENGTH: f64 = 0.22;
/// In metres.
const PUFF_LENGTH: f32 = 1.1;
/// Metres from a cluster's centre to the mouth of a nozzle.
const NOZZLE_REACH: f32 = 0.42;
/// The time in which a puff fades by a factor of e.
const PUFF_SECONDS: f64 = 0.05;
/// A nozzle that is asked for less than this share of full torque stays dark.
const LEAST_EFFORT: f64 = 0.12;
const STRENGTH_PER_EFFORT: f64 = 0.6;
const STRONGEST_PUFF: f64 = 0.5;

pub fn mesh() -> Mesh {
    cones::mesh(&[RINGS.to_vec()], default())
}

/// The thrusters' torque, smoothed: a pulse lasts less than a frame, so its puff lingers.
pub fn linger(puffs: DVec3, pose: &Pose) -> DVec3 {
    let kept = (-pose.elapsed / PUFF_SECONDS).exp();
    pose.state.thrusters.lerp(puffs, kept)
}

pub fn engine(pose: &Pose) -> Jet {
    let strength = ENGINE_STRENGTH * pose.state.throttle;
    flame(pose, lander::NOZZLE, Vec3::NEG_Z, ENGINE_LENGTH, strength)
}

pub fn thruster(pose: &Pose, cluster: usize, nozzle: usize, puffs: DVec3) -> Jet {
    let centre = lander::thruster_cluster(cluster);
    let axes = [
        Vec3::Z,
        Vec3::NEG_Z,
        Vec3::X * centre.x.signum(),
        Vec3::Y * centre.y.signum(),
    ];
    let axis = axes[nozzle];
    let torque = axis.cross(centre.with_z(0.0)).normalize().as_dvec3();
    let effort = torque.dot(puffs);
    let strength = (STRENGTH_PER_EFFORT * (effort - LEAST_EFFORT)).min(STRONGEST_PUFF);
    let mouth = centre + NOZZLE_REACH * axis;
    flame(pose, mouth, axis, PUFF_LENGTH, strength)
}

/// `mouth`, `axis` and `length` are those on the model before it is stretched.
fn flame(pose: &Pose, mouth: Vec3, axis: Vec3, length: f32, strength: f64) -> Jet {
    let stretch = lander::stretch(pose.setup.vehicle());
    Jet {
        origin: pose.position() + pose.rotation() * (mouth * stretch).as_dvec3(),
        axis: pose.rotation() * axis.as_dvec3(),
        size: length * stretch.z,
        effect: Effect::Flame,
        strength,
    }
}
