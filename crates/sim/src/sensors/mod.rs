//! The sensors, which turn the true state into an [`Observation`].
//!
//! Each of the [`kinds`] is one file that says how it measures. A vehicle's [`equipment`] says which
//! it carries and where, and a scenario's [`settings`] say how good they are. A [`channel`] adds the
//! timing that all share. The [`Navigator`] then makes an estimate from the readings.

mod channel;
mod contradictions;
mod equipment;
mod errors;
mod kind;
mod kinds;
mod navigation;
mod observation;
mod radar;
mod raster;
mod sensor;
mod settings;

pub(crate) use equipment::{check_left_out, check_mount, is_carried};
pub(crate) use kinds::{LIMITS, SensorSettings};
pub use observation::{
    DepthImage, Estimate, HeightMap, Imu, Measurement, Observation, Radar, Reading,
};

use crate::physics::Physics;
use crate::vehicle::Vehicle;
use crate::{STEP, State};
use channel::Channel;
use errors::Errors;
use glam::{DQuat, DVec3};
use navigation::Navigator;
use sensor::{Instrument, Truth};

/// The filter's first velocity has this share of the error of one radar reading.
const AVERAGED_ERROR_SHARE: f64 = 0.2;

pub(crate) struct Sensors {
    vehicle: Vehicle,
    channels: Vec<Box<dyn Channel>>,
    navigator: Navigator,
    last_velocity: DVec3,
    /// The unit vector to the Sun, in the target frame.
    sun: DVec3,
    pub observation: Observation,
}

impl Sensors {
    pub fn new(
        vehicle: &Vehicle,
        settings: &SensorSettings,
        seed: u64,
        state: &State,
        sun: DVec3,
    ) -> Self {
        let mut channels = Vec::new();
        for (kind, &settings) in settings.by_kind() {
            for mount in kind.mounts_on(vehicle.design()) {
                let errors = Errors::new(&settings, seed, mount.label());
                channels.push((kind.open)(Instrument {
                    mount,
                    settings,
                    errors,
                }));
            }
        }
        let mut first_errors = FirstErrors {
            channels: &mut channels,
            settings,
            seed,
        };
        let observation = Observation {
            estimate: first_errors.estimate_of(state),
            ..Observation::default()
        };
        Self {
            vehicle: vehicle.clone(),
            channels,
            navigator: Navigator::default(),
            last_velocity: state.velocity,
            sun,
            observation,
        }
    }

    /// Replaces the observation with that of `state`. `scan` triggers the sensors that wait for it.
    pub fn observe(
        &mut self,
        state: &State,
        physics: &mut Physics,
        scan: bool,
        is_radar_lost: bool,
    ) {
        let frame = physics.frame;
        let seen = &mut self.observation;
        seen.forget_readings();
        seen.time = state.time();
        // The vehicle knows its nominal mass, and not the episode's dispersion.
        seen.mass = self.vehicle.design().dry_mass + state.propellant;
        seen.propellant = state.propellant;
        seen.target_radius = frame.radius;

        let mut truth = Truth {
            state,
            last_velocity: self.last_velocity,
            vehicle: &self.vehicle,
            physics,
            sun: self.sun,
            is_radar_lost,
        };
        for channel in &mut self.channels {
            channel.read(&mut truth, scan, seen);
        }
        self.last_velocity = state.velocity;
        let standing_height = self.vehicle.standing_height(state);
        seen.estimate = self.navigator.update(seen, &frame, standing_height);
    }
}

/// Draws the errors with which the filter starts.
struct FirstErrors<'a> {
    channels: &'a mut [Box<dyn Channel>],
    settings: &'a SensorSettings,
    seed: u64,
}

impl FirstErrors<'_> {
    /// The filter starts as if it had been running: from one reading of each quantity, but from many
    /// of the radar's velocity, which it averages.
    fn estimate_of(&mut self, state: &State) -> Estimate {
        let position_error = self.draw("fix", Errors::vector);
        let velocity_error = AVERAGED_ERROR_SHARE * self.draw("radar_velocity", Errors::vector);
        let attitude_error = self.draw("attitude", Errors::vector);
        let altitude_error = self.draw("radar_altitude", Errors::scalar);
        Estimate {
            // The first observation moves the position on by a step, so it begins a step back.
            position: state.position - state.velocity * STEP + position_error,
            velocity: state.velocity + velocity_error,
            attitude: state.attitude * DQuat::from_scaled_axis(attitude_error),
            rate: DVec3::ZERO,
            altitude: state.altitude + altitude_error,
        }
    }

    /// One error of the standard sensor with this `name`. A vehicle that has none starts as
    /// uncertain as one that has.
    fn draw<T: Default>(&mut self, name: &str, draw: fn(&mut Errors) -> T) -> T {
        let mut channels = self.channels.iter_mut();
        if let Some(errors) = channels.find_map(|channel| channel.errors_if_named(name)) {
            return draw(errors);
        }
        match self.settings.by_kind().find(|(kind, _)| kind.name == name) {
            Some((_, settings)) => draw(&mut Errors::new(settings, self.seed, name)),
            None => T::default(),
        }
    }
}
