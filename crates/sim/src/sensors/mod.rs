//! The sensors, which turn the true state into an [`Observation`].
//!
//! Each is a [`Channel`] with a random stream of its own, so that changing one leaves the others'
//! errors as they were. The [`Navigator`] then makes an estimate from their readings.

mod channel;
mod contradictions;
mod imaging;
mod navigation;
mod observation;

pub(crate) use channel::LIMITS;
pub use observation::{DepthImage, Estimate, HeightMap, Imu, Observation, Radar};

use crate::frame::Frame;
use crate::physics::Physics;
use crate::vehicle::Vehicle;
use crate::{STEP, State, TICKS_PER_STEP};
use channel::{Channel, Settings};
use glam::{DQuat, DVec3};
use lowgate_terrain::Site;
use navigation::Navigator;
use serde::{Deserialize, Serialize};
use std::sync::LazyLock;

/// The radar's beams leave the ground when the cosine of the tilt falls to this, at about 80°.
const RADAR_TILT_COSINE: f64 = 0.17;
/// The filter's first velocity has this share of the error of one radar reading.
const AVERAGED_ERROR_SHARE: f64 = 0.2;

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
        // The first observation moves the position on by a step, so it begins a step back.
        sensors.observation.estimate = Estimate {
            position: state.position - state.velocity * STEP + sensors.fix.errors.vector(),
            velocity: state.velocity
                + AVERAGED_ERROR_SHARE * sensors.radar_velocity.errors.vector(),
            attitude: state.attitude * DQuat::from_scaled_axis(sensors.attitude.errors.vector()),
            rate: DVec3::ZERO,
            altitude: state.altitude + sensors.radar_altitude.errors.scalar(),
        };
        sensors
    }

    /// Replaces the observation with that of `state`. `scan` triggers the sensors that wait for it.
    pub fn observe(
        &mut self,
        state: &State,
        vehicle: &Vehicle,
        physics: &mut Physics,
        scan: bool,
        radar_lost: bool,
    ) {
        let moment = Moment {
            state,
            vehicle,
            step: state.tick / TICKS_PER_STEP,
            scan,
        };
        let frame = physics.frame;
        let (contacts, probe) = self.read_contacts(moment);
        let mut seen = Observation {
            time: state.time(),
            estimate: self.observation.estimate,
            imu: self.read_imu(moment, &frame),
            attitude: self.read_attitude(moment),
            fix: self.read_fix(moment),
            radar: self.read_radar(moment, physics, radar_lost),
            lidar: self.read_lidar(moment, physics),
            depth: self.read_depth(moment, physics),
            height_map: self.read_height_map(moment, physics),
            contacts,
            probe,
            odometry: self.read_odometry(moment),
            mass: nominal_mass(vehicle, state),
            propellant: state.propellant,
            target_radius: frame.radius,
        };
        seen.estimate = self
            .navigator
            .update(&seen, &frame, vehicle.standing_height());
        self.observation = seen;
    }

    /// The contacts and the probe. They keep their last values while no reading arrives.
    fn read_contacts(&mut self, now: Moment) -> ([bool; 4], bool) {
        let truth = (now.state.contacts, now.state.probe);
        let last = (self.observation.contacts, self.observation.probe);
        self.contacts
            .read(now.step, now.scan, |_, _| Some(truth))
            .unwrap_or(last)
    }

    fn read_imu(&mut self, now: Moment, frame: &Frame) -> Imu {
        let state = now.state;
        let mean_acceleration = (state.velocity - self.last_velocity) / STEP;
        self.last_velocity = state.velocity;
        let felt = state.attitude.inverse() * (mean_acceleration - frame.gravity(state.position));
        let acceleration = self
            .accelerometer
            .read(now.step, now.scan, |_, errors| Some(felt + errors.vector()));
        let rate = self.gyro.read(now.step, now.scan, |_, errors| {
            Some(state.rate + errors.vector())
        });
        Imu { acceleration, rate }
    }

    fn read_attitude(&mut self, now: Moment) -> Option<DQuat> {
        self.attitude.read(now.step, now.scan, |_, errors| {
            Some(now.state.attitude * DQuat::from_scaled_axis(errors.vector()))
        })
    }

    fn read_fix(&mut self, now: Moment) -> Option<DVec3> {
        self.fix.read(now.step, now.scan, |_, errors| {
            Some(now.state.position + errors.vector())
        })
    }

    fn read_radar(&mut self, now: Moment, physics: &mut Physics, is_lost: bool) -> Radar {
        let Moment {
            state,
            vehicle,
            step,
            scan,
        } = now;
        let frame = physics.frame;
        let to_body = state.attitude.inverse();
        let sees_the_ground = |settings: &Settings| {
            vehicle.lander().is_some()
                && !is_lost
                && state.altitude < settings.range
                && (to_body * frame.up(state.position)).z > RADAR_TILT_COSINE
        };
        let altitude = self.radar_altitude.read(step, scan, |settings, errors| {
            sees_the_ground(settings).then(|| altitude_over_rocks(now, physics) + errors.scalar())
        });
        let velocity = self.radar_velocity.read(step, scan, |settings, errors| {
            sees_the_ground(settings).then(|| to_body * state.velocity + errors.vector())
        });
        Radar { altitude, velocity }
    }

    fn read_lidar(&mut self, now: Moment, physics: &mut Physics) -> Option<Vec<DVec3>> {
        self.lidar.read(now.step, now.scan, |settings, errors| {
            // Only a lander can steer its lidar at the target.
            let can_aim = now.vehicle.lander().is_some() || settings.span == 0.0;
            (settings.size > 0 && can_aim)
                .then(|| imaging::lidar(settings, errors, now.state, physics))
        })
    }

    fn read_depth(&mut self, now: Moment, physics: &mut Physics) -> Option<DepthImage> {
        self.depth.read(now.step, now.scan, |settings, errors| {
            (settings.size > 0).then(|| imaging::depth(settings, errors, now.state, physics))
        })
    }

    fn read_height_map(&mut self, now: Moment, physics: &mut Physics) -> Option<HeightMap> {
        self.height_map
            .read(now.step, now.scan, |settings, errors| {
                (settings.size > 0)
                    .then(|| imaging::height_map(settings, errors, now.state, physics))
            })
    }

    fn read_odometry(&mut self, now: Moment) -> Option<f64> {
        self.odometry.read(now.step, now.scan, |_, errors| {
            let has_wheels = now.vehicle.lander().is_none();
            let mean_speed = 0.25 * now.state.wheel_speeds.iter().sum::<f64>();
            has_wheels.then(|| mean_speed + errors.scalar())
        })
    }
}

/// What every sensor is told at one step.
#[derive(Clone, Copy)]
struct Moment<'a> {
    state: &'a State,
    vehicle: &'a Vehicle,
    step: u64,
    scan: bool,
}

/// The height of the footpads above the soil or the rock that is straight beneath the vehicle.
fn altitude_over_rocks(now: Moment, physics: &mut Physics) -> f64 {
    let standing_height = now.vehicle.standing_height();
    let centre = physics.frame.to_moon(now.state.position);
    let guess = now.state.altitude + standing_height;
    physics.ground.drop_height_about(centre, guess) - standing_height
}

/// The mass that the vehicle believes it has, which leaves out the episode's dispersion.
fn nominal_mass(vehicle: &Vehicle, state: &State) -> f64 {
    match vehicle {
        Vehicle::Lander(lander) => lander.dry_mass + state.propellant,
        Vehicle::Rover(rover) => rover.mass,
    }
}

impl Observation {
    /// The target frame's geometry, without its place on the Moon, which guidance does not need.
    pub(crate) fn frame(&self) -> Frame {
        static ANYWHERE: LazyLock<Site> = LazyLock::new(Site::default);
        Frame {
            site: *ANYWHERE,
            radius: self.target_radius,
        }
    }
}
