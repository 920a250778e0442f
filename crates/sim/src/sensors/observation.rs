//! What a controller is told.

use glam::{DQuat, DVec3};
use serde::Serialize;

/// The readings that arrived in one step. A sensor that has nothing new is `None`.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Observation {
    /// Seconds since the start.
    pub time: f64,
    /// The onboard filter's best guess, made from the readings below and nothing else.
    pub estimate: Estimate,
    /// Accelerometer and gyro.
    pub imu: Imu,
    /// The attitude as the star tracker has it.
    pub attitude: Option<DQuat>,
    /// The position as terrain-relative navigation has it.
    pub fix: Option<DVec3>,
    /// The landing radar.
    pub radar: Radar,
    /// Where each lidar beam struck, from the vehicle, along east, north and up.
    pub lidar: Option<Vec<DVec3>>,
    /// The depth camera's picture.
    pub depth: Option<DepthImage>,
    /// The ground around the vehicle.
    pub height_map: Option<HeightMap>,
    /// Which footpads or wheels touched, when last heard from.
    pub contacts: [bool; 4],
    /// The contact light.
    pub probe: bool,
    /// The mean speed of the wheels' rims.
    pub odometry: Option<f64>,
    /// The vehicle's nominal dry mass plus its propellant.
    pub mass: f64,
    /// Usable kg left.
    pub propellant: f64,
    /// From the Moon's centre to the target: gravity points at (0, 0, −`target_radius`).
    pub target_radius: f64,
}

/// Where the vehicle believes it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Estimate {
    /// Of the centre of mass.
    pub position: DVec3,
    /// In m/s.
    pub velocity: DVec3,
    /// Turns body vectors into the target frame.
    pub attitude: DQuat,
    /// In the body frame, in rad/s.
    pub rate: DVec3,
    /// Of the footpads above the ground.
    pub altitude: f64,
}

/// Inertial readings, in the body frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Imu {
    /// Acceleration less gravity over the last step, in m/s².
    pub acceleration: Option<DVec3>,
    /// In rad/s.
    pub rate: Option<DVec3>,
}

/// Landing radar readings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Radar {
    /// Of the footpads above the ground or rock beneath.
    pub altitude: Option<f64>,
    /// Over the ground, in the body frame.
    pub velocity: Option<DVec3>,
}

/// A square pinhole picture, first row on top.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct DepthImage {
    /// Pixels on a side.
    pub size: usize,
    /// Metres along the camera's axis; 0 where nothing is in range.
    pub depths: Vec<f32>,
}

/// A square of heights centred on the vehicle, first row north, rocks included.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct HeightMap {
    /// Samples on a side.
    pub size: usize,
    /// Metres between samples.
    pub spacing: f64,
    /// Metres above the vehicle's centre of mass.
    pub heights: Vec<f32>,
}
