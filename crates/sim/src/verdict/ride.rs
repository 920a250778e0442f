//! Watches how a rover rides, to say whether it has crashed, rolled over or is on its wheels.
//!
//! A crash is a blow: the ground or a rock stops more than a set speed within a moment. That is the
//! same test for a fall and for a wall, and it lets a wheel bump over a rock or the hull scrape one.

use crate::frame::Frame;
use crate::outcome::{Check, Verdict};
use crate::{Outcome, State, TICK};
use glam::DVec3;
use std::collections::VecDeque;

/// A blow that stops more than this many m/s wrecks the rover. A fall of 2.8 m gives as much.
const CRASH_SPEED: f64 = 3.0;
/// A blow lasts at most a quarter of a second.
const BLOW_TICKS: usize = 25;
const ROLLED_DEGREES: f64 = 80.0;
/// Higher than this, in metres, a rover that is upside down is still falling.
const NEAR_THE_GROUND: f64 = 2.0;
/// Seconds with no wheel down that make a flight rather than a bump.
const SHORTEST_FLIGHT: f64 = 1.0;
/// Seconds after a flight in which it may yet prove to have crashed.
const SETTLING: f64 = 1.0;

pub(crate) struct Ride {
    /// The velocity before each of the last ticks, oldest first.
    velocities: VecDeque<DVec3>,
    /// The speed at which it met the blow that wrecked it.
    crashed_at: Option<f64>,
    /// Seconds since a wheel last touched.
    airborne: f64,
    since_flight: f64,
}

impl Ride {
    /// `parked` says that it starts on the ground.
    pub fn new(parked: bool) -> Self {
        Self {
            velocities: VecDeque::with_capacity(BLOW_TICKS),
            crashed_at: None,
            airborne: if parked { 0.0 } else { SHORTEST_FLIGHT },
            since_flight: if parked { SETTLING } else { 0.0 },
        }
    }

    /// Takes in the tick that has just led to `state`.
    pub fn note(&mut self, velocity_before: DVec3, state: &State) {
        self.airborne = if state.is_touching() {
            0.0
        } else {
            self.airborne + TICK
        };
        self.since_flight = if self.airborne >= SHORTEST_FLIGHT {
            0.0
        } else {
            self.since_flight + TICK
        };
        if self.velocities.len() == BLOW_TICKS {
            self.velocities.pop_front();
        }
        self.velocities.push_back(velocity_before);
        if self.crashed_at.is_none() {
            self.crashed_at = self.wrecking_blow(state);
        }
    }

    /// The speed of approach, if the last ticks have held a blow that stopped too much of it.
    fn wrecking_blow(&self, state: &State) -> Option<f64> {
        let blow = state.velocity - *self.velocities.front()?;
        if blow.length() <= CRASH_SPEED {
            return None;
        }
        // In a fall the speed grows until the blow, and a rebound does not count.
        let against_the_blow = -blow.normalize();
        let approach = self
            .velocities
            .iter()
            .map(|velocity| velocity.dot(against_the_blow))
            .fold(0.0, f64::max);
        (approach > CRASH_SPEED).then_some(approach)
    }

    pub fn is_on_its_wheels(&self, state: &State) -> bool {
        state.is_touching() && self.since_flight >= SETTLING
    }

    pub fn verdict(&self, state: &State, frame: &Frame) -> Option<Verdict> {
        let blow = |value| {
            Check {
                name: "at",
                value,
                limit: CRASH_SPEED,
                unit: " m/s",
            }
            .breach()
        };
        if let Some(breach) = self.crashed_at.and_then(blow) {
            return Some((
                Outcome::Crashed,
                format!("The rover hit the ground or a rock {breach}."),
            ));
        }
        if state.altitude >= NEAR_THE_GROUND {
            return None;
        }
        let tilt = Check {
            name: "tilt",
            value: frame.motion(state).tilt,
            limit: ROLLED_DEGREES,
            unit: "°",
        };
        Some((
            Outcome::TippedOver,
            format!("The rover rolled over: {}.", tilt.breach()?),
        ))
    }
}
