//! Seeded sensors. Each has a random stream of its own, so changing one leaves the others' errors
//! as they were.

mod channel;
mod contradictions;
mod imaging;
mod navigation;
mod observation;

pub(crate) use channel::LIMITS;
pub use observation::{DepthImage, Estimate, HeightMap, Imu, Observation, Radar};

use crate::physics::Physics;
use crate::vehicle::Vehicle;
use crate::{STEP, State};
use channel::{Channel, Settings};
use glam::{DQuat, DVec3};
use navigation::Navigator;
use serde::{Deserialize, Serialize};

/// The radar's beams leave the ground beyond this tilt.
const RADAR_TILT_COSINE: f64 = 0.17;

/// The `[sensors]` of a scenario.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct SensorSettings {
    accelerometer: Settings,
    gyro: Settings,
    attitude: Settings,
    fix: Settings,
    radar_altitude: Settings,
    radar_velocity: Settings,
    odometry: Settings,
    contacts: Settings,
    lidar: Settings,
    depth: Settings,
    height_map: Settings,
}

impl Default for SensorSettings {
    fn default() -> Self {
        let plain = |noise, bias, period| Settings {
            noise,
            bias,
            period,
            ..Settings::default()
        };
        let imaging = |size, span, range| Settings {
            size,
            span,
            range,
            on_demand: true,
            field_of_view: 60.0,
            pitch: -45.0,
            ..plain(0.02, 0.0, 0.2)
        };
        Self {
            accelerometer: plain(0.005, 0.001, 0.0),
            gyro: plain(2e-4, 2e-5, 0.0),
            attitude: plain(5e-4, 2e-4, 0.1),
            fix: plain(0.5, 0.3, 0.5),
            // Ranges and velocity error are those of Apollo's landing radar (NASA TN D-6846).
            radar_altitude: Settings {
                range: 11_900.0,
                ..plain(0.1, 0.03, 0.0)
            },
            radar_velocity: Settings {
                range: 6_900.0,
                ..plain(0.15, 0.02, 0.0)
            },
            odometry: plain(0.01, 0.0, 0.0),
            contacts: plain(0.0, 0.0, 0.0),
            lidar: imaging(128, 64.0, 1000.0),
            depth: imaging(0, 0.0, 1000.0),
            height_map: imaging(96, 28.8, 0.0),
        }
    }
}

pub(crate) struct Sensors {
    accelerometer: Channel<DVec3>,
    gyro: Channel<DVec3>,
    attitude: Channel<DQuat>,
    fix: Channel<DVec3>,
    radar_altitude: Channel<f64>,
    radar_velocity: Channel<DVec3>,
    odometry: Channel<f64>,
    contacts: Channel<([bool; 4], bool)>,
    lidar: Channel<Vec<DVec3>>,
    depth: Channel<DepthImage>,
    height_map: Channel<HeightMap>,
    navigator: Navigator,
    last_velocity: DVec3,
    pub observation: Observation,
}

impl Sensors {
    /// The filter starts as if it had been running: from one reading of each quantity, but from many
    /// of the radar's velocity, which it averages.
    pub fn new(settings: &SensorSettings, seed: u64, state: &State) -> Self {
        let mut sensors = Self {
            accelerometer: Channel::new(settings.accelerometer, seed, "accelerometer"),
            gyro: Channel::new(settings.gyro, seed, "gyro"),
            attitude: Channel::new(settings.attitude, seed, "attitude"),
            fix: Channel::new(settings.fix, seed, "fix"),
            radar_altitude: Channel::new(settings.radar_altitude, seed, "radar altitude"),
            radar_velocity: Channel::new(settings.radar_velocity, seed, "radar velocity"),
            odometry: Channel::new(settings.odometry, seed, "odometry"),
            contacts: Channel::new(settings.contacts, seed, "contacts"),
            lidar: Channel::new(settings.lidar, seed, "lidar"),
            depth: Channel::new(settings.depth, seed, "depth"),
            height_map: Channel::new(settings.height_map, seed, "height map"),
            navigator: Navigator::default(),
            last_velocity: state.velocity,
            observation: Observation::default(),
        };
        sensors.observation.estimate = Estimate {
            position: state.position - state.velocity * STEP + sensors.fix.errors.vector(),
            velocity: state.velocity + 0.2 * sensors.radar_velocity.errors.vector(),
            attitude: state.attitude * DQuat::from_scaled_axis(sensors.attitude.errors.vector()),
            rate: DVec3::ZERO,
            altitude: state.altitude + sensors.radar_altitude.errors.scalar(),
        };
        sensors
    }

    pub fn observe(
        &mut self,
        state: &State,
        vehicle: &Vehicle,
        physics: &mut Physics,
        scan: bool,
        radar_lost: bool,
    ) {
        let (step, frame, to_body, lander) = (
            state.tick / 2,
            physics.frame,
            state.attitude.inverse(),
            vehicle.lander(),
        );
        let felt = (state.velocity - std::mem::replace(&mut self.last_velocity, state.velocity))
            / STEP
            - frame.gravity(state.position);
        let radar_sees = |settings: &Settings| {
            lander.is_some()
                && !radar_lost
                && state.altitude < settings.range
                && (to_body * frame.up(state.position)).z > RADAR_TILT_COSINE
        };
        let beneath = |physics: &mut Physics| {
            let standing = vehicle.standing_height();
            physics
                .ground
                .drop_height_about(frame.to_moon(state.position), state.altitude + standing)
                - standing
        };
        let last = &self.observation;
        let (contacts, probe) = self
            .contacts
            .read(step, scan, |_, _| Some((state.contacts, state.probe)))
            .unwrap_or((last.contacts, last.probe));
        let mut seen = Observation {
            time: state.time(),
            estimate: last.estimate,
            imu: Imu {
                acceleration: self.accelerometer.read(step, scan, |_, errors| {
                    Some(to_body * felt + errors.vector())
                }),
                rate: self
                    .gyro
                    .read(step, scan, |_, errors| Some(state.rate + errors.vector())),
            },
            attitude: self.attitude.read(step, scan, |_, errors| {
                Some(state.attitude * DQuat::from_scaled_axis(errors.vector()))
            }),
            fix: self.fix.read(step, scan, |_, errors| {
                Some(state.position + errors.vector())
            }),
            radar: Radar {
                altitude: self.radar_altitude.read(step, scan, |settings, errors| {
                    radar_sees(settings).then(|| beneath(physics) + errors.scalar())
                }),
                velocity: self.radar_velocity.read(step, scan, |settings, errors| {
                    radar_sees(settings).then(|| to_body * state.velocity + errors.vector())
                }),
            },
            lidar: self.lidar.read(step, scan, |settings, errors| {
                (settings.size > 0 && (lander.is_some() || settings.span == 0.0))
                    .then(|| imaging::lidar(settings, errors, state, physics))
            }),
            depth: self.depth.read(step, scan, |settings, errors| {
                (settings.size > 0).then(|| imaging::depth(settings, errors, state, physics))
            }),
            height_map: self.height_map.read(step, scan, |settings, errors| {
                (settings.size > 0).then(|| imaging::height_map(settings, errors, state, physics))
            }),
            contacts,
            probe,
            odometry: self.odometry.read(step, scan, |_, errors| {
                lander
                    .is_none()
                    .then(|| 0.25 * state.wheel_speeds.iter().sum::<f64>() + errors.scalar())
            }),
            mass: match vehicle {
                Vehicle::Lander(lander) => lander.dry_mass + state.propellant,
                Vehicle::Rover(rover) => rover.mass,
            },
            propellant: state.propellant,
            target_radius: frame.radius,
        };
        let mut estimate = seen.estimate;
        self.navigator
            .update(&mut estimate, &seen, &frame, vehicle.standing_height());
        seen.estimate = estimate;
        self.observation = seen;
    }
}

impl Observation {
    /// The target frame's geometry, without its place on the Moon, which guidance does not need.
    pub(crate) fn frame(&self) -> crate::scenario::Frame {
        static ANYWHERE: std::sync::LazyLock<lowgate_terrain::Site> =
            std::sync::LazyLock::new(Default::default);
        crate::scenario::Frame {
            site: *ANYWHERE,
            radius: self.target_radius,
        }
    }
}
