//! Between the player's keys and the actuators.
//!
//! Assisted, keys lean the lander and set a sink rate, and it levels itself on release. The sink
//! rate eases off near the ground unless the player holds it. In manual, keys are the thrusters
//! and the throttle.

use super::flight_control::{FlightControl, heading_of, weight};
use crate::lander::LanderSpec;
use crate::{Command, Observation, STEP};
use glam::{DQuat, DVec2, DVec3};

/// The player's inputs for one step. Axes run from −1 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stick {
    /// Lean forward.
    pub forward: f64,
    /// Lean left.
    pub left: f64,
    /// Turn left.
    pub turn: f64,
    /// Sink less, or throttle up.
    pub lift: f64,
    /// Pressed in this step: stop and hold the height, or stop holding.
    pub hover: bool,
}

/// The assist's memory.
pub struct Assist {
    control: FlightControl,
    /// Whether keys drive the actuators directly.
    pub manual: bool,
    /// The sink rate being flown, in m/s.
    pub sink: f64,
    /// Whether drift is being stopped.
    pub braking: bool,
    /// The height above the target's level being held.
    pub holding: Option<f64>,
    /// Radians forward and left.
    lean: DVec2,
    heading: DVec3,
    throttle: f64,
}

const LEAN_RATE: f64 = 0.3;
const TURN_RATE: f64 = 0.3;

impl Assist {
    /// Takes over smoothly from whatever the lander is doing.
    pub fn new(spec: &LanderSpec, seen: &Observation, throttle: f64) -> Self {
        let (estimate, heading) = (&seen.estimate, heading_of(seen));
        let (up, axis) = (
            seen.frame().up(estimate.position),
            estimate.attitude * DVec3::Z,
        );
        let lean = DVec2::new(axis.dot(heading), axis.dot(up.cross(heading)))
            .map(|part| part.atan2(axis.dot(up)));
        Self {
            control: FlightControl::new(spec),
            manual: false,
            sink: -estimate.velocity.dot(up),
            braking: false,
            holding: None,
            lean,
            heading,
            throttle,
        }
    }

    /// The most sink that is flown at an altitude unless the player asks for more.
    pub fn eased_sink(altitude: f64) -> f64 {
        (0.7 + 0.09 * altitude.max(0.0)).min((1.3 * altitude.max(1.0)).sqrt())
    }

    /// The command for one step.
    pub fn command(&mut self, stick: &Stick, seen: &Observation) -> Command {
        if self.manual {
            self.throttle = (self.throttle + 0.25 * stick.lift * STEP).clamp(0.0, 1.0);
            return Command::fly(
                self.throttle,
                DVec3::new(-stick.left, stick.forward, stick.turn),
            );
        }
        let (estimate, frame) = (&seen.estimate, seen.frame());
        let (up, height) = (frame.up(estimate.position), frame.height(estimate.position));
        if (seen.contacts.contains(&true) || (self.throttle == 0.0 && seen.probe))
            && stick.lift <= 0.0
            && self.sink > -0.2
        {
            (self.sink, self.throttle, self.holding, self.lean) = (0.0, 0.0, None, DVec2::ZERO);
            return Command::default();
        }
        let (climb, drift) = (
            estimate.velocity.dot(up),
            estimate.velocity.reject_from_normalized(up),
        );
        if stick.hover {
            self.braking = self.holding.is_none();
            self.holding = self.braking.then(|| height + climb * climb.abs() / 2.4);
        }
        self.braking &= stick.forward == 0.0 && stick.left == 0.0;
        self.holding = self.holding.filter(|_| stick.lift == 0.0);
        self.sink = match self.holding {
            // A hover that drifts over rising ground climbs with it.
            Some(held) => (0.4 * (height - held))
                .clamp(-2.0, 2.0)
                .min(estimate.altitude - 0.7),
            None if stick.lift < 0.0 => {
                self.sink - stick.lift * (1.2 + 0.1 * self.sink.abs()) * STEP
            }
            None => (self.sink - stick.lift * (1.6 + 0.2 * self.sink.abs()) * STEP)
                .min(Self::eased_sink(estimate.altitude)),
        };
        // Asking for far more than the lander is doing would only wind up.
        self.sink = self.sink.clamp(-climb - 4.0, -climb + 2.5);

        self.heading = (DQuat::from_axis_angle(up, stick.turn * TURN_RATE * STEP) * self.heading)
            .reject_from_normalized(up)
            .normalize_or(heading_of(seen));
        let left = up.cross(self.heading);
        let steepest = (0.35 + 0.008 * drift.length())
            .min(1.45)
            .min(0.07 + 0.03 * estimate.altitude.max(0.0) + 0.03 * drift.length());
        let wanted = if self.braking {
            DVec2::new(drift.dot(self.heading), drift.dot(left)) * -0.25
        } else {
            DVec2::new(stick.forward, stick.left) * steepest
        };
        self.lean +=
            (wanted.clamp_length_max(steepest) - self.lean).clamp_length_max(LEAN_RATE * STEP);
        let lift = (weight(seen) + (1.2 * (-self.sink - climb)).clamp(-1.0, 2.0)).max(0.3);
        let thrust = (up
            + (self.heading * self.lean.x + left * self.lean.y).normalize_or_zero()
                * self.lean.length().tan())
            * lift;
        let command = self.control.follow(seen, thrust, self.heading, false);
        self.throttle = command.throttle;
        command
    }
}
