//! Apollo's three phases: braking (P63), approach (P64) and terminal descent (P66).
//!
//! Guidance is Klumpp's polynomial law, worked in range and height over the curved Moon. The
//! approach ends at a gate above the target, from where the lidar picks the spot.

use super::flight_control::{heading_of, weight};
use super::landing_site;
use crate::lander::LanderSpec;
use crate::scenario::Goal;
use crate::{Observation, Setup};
use glam::DVec3;

/// Where braking hands over: range, height, speed and sink (NASA TN D-6846).
const HIGH_GATE: [f64; 4] = [8300.0, 2291.0, 148.0, 44.0];
/// Height and sink at the end of the approach, and the braking there.
const SCAN_GATE: [f64; 3] = [36.0, 1.3, 0.3];
/// The engine leaves full thrust once the demand falls to this share of its top setting.
const THROTTLE_DOWN: f64 = 0.9;
const TOUCHDOWN_SINK: f64 = 0.6;

/// What guidance wants at one moment.
pub(super) struct Demand {
    /// The engine's acceleration.
    pub thrust: DVec3,
    pub heading: DVec3,
    pub full_throttle: bool,
    pub scan: bool,
}

pub(super) struct Descent {
    pub aim: DVec3,
    spec: LanderSpec,
    hover_at: Option<f64>,
    heading: Option<DVec3>,
    wants_scan: bool,
    throttled_down: bool,
    terminal: bool,
    flown: bool,
    landed: bool,
}

/// The acceleration that reaches a position `distance` ahead in `time`, with a final velocity and
/// acceleration.
fn polynomial(
    distance: f64,
    velocity: f64,
    time: f64,
    final_velocity: f64,
    final_acceleration: f64,
) -> f64 {
    final_acceleration - 6.0 * (final_velocity + velocity) / time + 12.0 * distance / (time * time)
}

/// The motion towards the aim point, split along the way there.
struct Course {
    up: DVec3,
    ahead: DVec3,
    range: f64,
    height: f64,
    speed: f64,
    climb: f64,
    drift: DVec3,
}

impl Descent {
    pub fn new(setup: &Setup, spec: &LanderSpec) -> Self {
        let scenario = setup.scenario();
        let hover_at = (scenario.goal == Goal::Hover).then_some(scenario.start.height);
        Self {
            aim: DVec3::ZERO,
            spec: spec.clone(),
            hover_at,
            heading: None,
            wants_scan: scenario.avoid_hazards && hover_at.is_none(),
            throttled_down: false,
            terminal: false,
            flown: false,
            landed: false,
        }
    }

    pub fn redesignate(&mut self, spot: DVec3) {
        (self.aim, self.wants_scan, self.terminal) = (spot, false, false);
    }

    /// `None` once it is down.
    pub fn demand(&mut self, seen: &Observation) -> Option<Demand> {
        let (frame, estimate) = (seen.frame(), &seen.estimate);
        self.flown |= estimate.altitude > 2.0;
        self.landed |= self.flown && seen.contacts.contains(&true);
        if self.landed {
            return None;
        }
        if let Some(points) = seen.lidar.as_ref().filter(|_| self.wants_scan) {
            (self.aim, self.wants_scan) = (
                landing_site::choose(points, estimate.position, self.aim, &self.spec),
                false,
            );
        }
        let (up, heading) = (
            frame.up(estimate.position),
            *self.heading.get_or_insert(heading_of(seen)),
        );
        let ahead = (self.aim - estimate.position)
            .reject_from_normalized(up)
            .try_normalize()
            .unwrap_or(heading);
        let (speed, climb) = (estimate.velocity.dot(ahead), estimate.velocity.dot(up));
        let height =
            frame.height(estimate.position) - frame.height(self.aim) - self.spec.gear.height;
        let course = Course {
            up,
            ahead,
            range: frame.range(estimate.position, self.aim),
            height,
            speed,
            climb,
            drift: estimate.velocity - ahead * speed - up * climb,
        };

        self.terminal |= course.range < 22.0 || (course.speed < 3.0 && course.range < 150.0);
        let braking =
            !self.terminal && course.range > HIGH_GATE[0] + 1500.0 && course.speed > HIGH_GATE[2];
        let wanted = if braking {
            course.braking()
        } else if self.terminal || course.speed < 3.0 {
            self.terminal_descent(seen, &course)
        } else {
            course.approach()
        };
        // Whatever the plan, rising ground is not flown into.
        let safest_sink =
            (0.9 * (estimate.altitude - (0.1 * course.range).min(25.0)).max(0.0)).sqrt() + 0.8
                - (1.0 - estimate.altitude / (0.1 * course.range).clamp(0.1, 25.0)).max(0.0)
                    * 3.0
                    * f64::from(!self.terminal);
        let floor = if estimate.altitude < 400.0 {
            0.6 * (-safest_sink - course.climb)
        } else {
            f64::NEG_INFINITY
        };
        let (lift, level) = (
            (wanted.dot(up).max(floor) + weight(seen)).max(if braking { -0.5 } else { 0.75 }),
            wanted.reject_from_normalized(up),
        );

        let top = self.spec.engine.throttle_range[1] * self.spec.engine.thrust / seen.mass;
        self.throttled_down |= !braking || lift.hypot(level.length()) < THROTTLE_DOWN * top;
        let full = self.spec.engine.setting(1.0) * self.spec.engine.thrust / seen.mass;
        let room = |most: f64| (most * most - lift * lift).max(0.0).sqrt();
        let level = if self.throttled_down {
            level.clamp_length_max(room(top).max(0.2 * lift))
        } else {
            level.normalize_or_zero() * room(full)
        };
        let scan = self.wants_scan
            && course.range < 0.9 * course.height.max(10.0)
            && course.height < 150.0;
        Some(Demand {
            thrust: up * lift + level,
            heading,
            full_throttle: !self.throttled_down,
            scan,
        })
    }

    /// Closes on the spot, and comes down only as it gets there.
    fn terminal_descent(&self, seen: &Observation, course: &Course) -> DVec3 {
        let altitude = seen.estimate.altitude;
        let closing = (0.17 * course.range)
            .min((0.45 * course.range).sqrt())
            .min(20.0);
        let velocity = course.ahead * course.speed + course.drift;
        let steepest = (0.06 + 0.035 * (altitude - 1.0).max(0.0)).min(0.55);
        let gain = if altitude < 1.5 { 0.0 } else { 1.0 };
        let level = ((course.ahead * closing * gain - velocity) * 0.5).clamp_length_max(steepest);
        let hurry = self
            .spec
            .hover_time(seen.mass, seen.propellant, weight(seen).max(0.1))
            < 4.0 + altitude / 1.2;
        let floor = if hurry {
            0.0
        } else {
            (1.5 * (course.range - 1.5) + 4.0 * (velocity.length() - 0.6)).min(30.0)
        };
        let climb = match self.hover_at {
            Some(height) => (0.3 * (height - course.height)).clamp(-2.0, 2.0),
            None if !self.flown => 1.5,
            None => -(TOUCHDOWN_SINK + 0.085 * altitude.max(0.0)).min(if floor > 0.0 {
                (0.25 * (altitude - floor)).max(-1.0)
            } else {
                f64::INFINITY
            }),
        };
        level + course.up * (0.9 * (climb - course.climb)).clamp(-0.6, 1.2)
    }
}

impl Course {
    /// Steady braking to high gate.
    fn braking(&self) -> DVec3 {
        let [range, height, speed, sink] = HIGH_GATE;
        let time = 2.0 * (self.range - range) / (self.speed + speed);
        let climb = polynomial(height - self.height, self.climb, time.max(25.0), -sink, 0.3);
        self.ahead * ((speed - self.speed) / time) + self.up * climb.clamp(-1.0, 1.0)
            - self.drift * (6.0 / time.max(20.0))
    }

    /// To rest over the target, with the time to go at which the final jerk is zero.
    fn approach(&self) -> DVec3 {
        let [height, sink, braking] = SCAN_GATE;
        let time = ((self.speed * self.speed + 16.0 * braking * self.range).sqrt() - self.speed)
            / (2.0 * braking);
        let climb = polynomial(height - self.height, self.climb, time.max(12.0), -sink, 0.0);
        self.ahead * polynomial(self.range, self.speed, time, 0.0, -braking)
            + self.up * climb.clamp(-0.6, 1.5)
            - self.drift * (6.0 / time.max(15.0))
    }
}
