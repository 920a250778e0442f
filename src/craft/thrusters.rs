//! Where a vehicle's thrusters are drawn, for its model and for their puffs alike.

use super::lander::{self, DIAGONALS};
use bevy::prelude::*;
use lowgate_sim::Vehicle;
use lowgate_sim::parts::Design;

/// A nozzle's area grows with its thrust. It is this many metres long for each root of a newton.
const LENGTH_PER_ROOT_NEWTON: f32 = 0.013;
/// A cluster's nozzles start this share of their length from its middle.
const CLUSTER_RADIUS: f32 = 0.53;

/// One thruster's nozzle, in the frame of the vehicle's parts.
#[derive(Clone, Copy)]
pub struct Nozzle {
    pub root: Vec3,
    /// The unit vector along which its exhaust leaves.
    pub exhaust: Vec3,
    /// In metres.
    pub length: f32,
    /// The axis about which it turns the vehicle.
    pub turns_about: Vec3,
}

impl Nozzle {
    pub fn mouth(&self) -> Vec3 {
        self.root + self.exhaust * self.length
    }
}

/// One for each placed thruster, in their order.
pub fn placed(design: &Design) -> impl Iterator<Item = Nozzle> {
    design.thrusters.iter().map(|thruster| {
        let exhaust = -thruster.direction.normalize().as_vec3();
        let arm = (thruster.place - design.centre_of_mass).as_vec3();
        Nozzle {
            root: thruster.place.as_vec3(),
            exhaust,
            length: length_for(thruster.thrust),
            turns_about: exhaust.cross(arm).normalize_or_zero(),
        }
    })
}

/// Four for each cluster, if the vehicle has ideal thrusters: up, down, and outwards both ways.
pub fn ideal(vehicle: &Vehicle) -> Vec<Nozzle> {
    let design = vehicle.design();
    let Some(ideal) = &design.ideal_thrusters else {
        return Vec::new();
    };
    let length = length_for(ideal.thrust);
    let mut nozzles = Vec::new();
    for diagonal in DIAGONALS {
        let middle = match lander::stretch(vehicle) {
            Some(stretch) => lander::thruster_cluster(diagonal) * stretch,
            None => {
                let arm = diagonal * Vec2::new(ideal.arms.y as f32, ideal.arms.x as f32);
                design.centre_of_mass.as_vec3() + arm.extend(0.0)
            }
        };
        for exhaust in [
            Vec3::Z,
            Vec3::NEG_Z,
            Vec3::X * diagonal.x,
            Vec3::Y * diagonal.y,
        ] {
            nozzles.push(Nozzle {
                root: middle + exhaust * CLUSTER_RADIUS * length,
                exhaust,
                length,
                turns_about: exhaust.cross(diagonal.extend(0.0)).normalize(),
            });
        }
    }
    nozzles
}

fn length_for(thrust: f64) -> f32 {
    LENGTH_PER_ROOT_NEWTON * (thrust as f32).sqrt()
}
