//! Turns drive and steer into a speed and an angle for each wheel.
//!
//! If any wheel steers, all are made to roll about one centre, which is Ackermann's geometry. That
//! centre lies abreast of the fixed wheels, or midway along the vehicle if all of them steer. If
//! none steers, the two sides are driven at different speeds, and the vehicle skids round.

use crate::each::{Each, MOST_WHEELS};
use crate::parts::{Design, Wheel, WheelOrder};
use crate::{Command, State, TICK};
use glam::DVec2;

/// Full steering of a vehicle that skids changes each side's speed by this share of the top speed.
const SKID_SHARE: f64 = 0.5;

/// How a vehicle's wheels are laid out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    /// Metres from the rearmost wheel to the foremost.
    pub wheelbase: f64,
    /// Metres from the rightmost wheel to the leftmost.
    pub track: f64,
    /// That of the slowest motor, in m/s.
    pub top_speed: f64,
    pub turning: Turning,
    /// The point of the body that moves straight ahead in a turn.
    pivot: DVec2,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Turning {
    Steered {
        /// Metres along the body from the pivot to the furthest wheel that steers.
        lever: f64,
        /// Degrees at full steering.
        angle: f64,
        /// Degrees a second.
        rate: f64,
    },
    Skid,
}

impl Layout {
    pub fn new(design: &Design) -> Self {
        let places = design.wheels.iter().map(|wheel| wheel.foot.truncate());
        let least = places.clone().reduce(DVec2::min).unwrap_or_default();
        let most = places.reduce(DVec2::max).unwrap_or_default();
        let middle = 0.5 * (least + most);
        let pivot = middle.with_x(fixed_axle(&design.wheels).unwrap_or(middle.x));
        let motors = design.wheels.iter().filter_map(|wheel| wheel.motor);
        let top_speed = motors.map(|motor| motor.top_speed).reduce(f64::min);
        Self {
            wheelbase: most.x - least.x,
            track: most.y - least.y,
            top_speed: top_speed.unwrap_or(0.0),
            turning: Turning::new(design, pivot),
            pivot,
        }
    }

    /// A wheel's angle at a `steering` angle, and its speed as a share of the pivot's.
    #[inline]
    pub fn ackermann(&self, wheel: &Wheel, steering: f64) -> (f64, f64) {
        let Turning::Steered { lever, .. } = self.turning else {
            return (0.0, 1.0);
        };
        let place = wheel.foot.truncate() - self.pivot;
        let curvature = steering.tan() / lever;
        // The wheel moves this far ahead and to the left for each metre that the pivot moves.
        let ahead = 1.0 - curvature * place.y;
        let left = curvature * place.x;
        if wheel.is_steered() {
            (wheel.within_lock(left.atan2(ahead)), ahead.hypot(left))
        } else {
            (0.0, ahead)
        }
    }

    /// The `steer` at which a vehicle that skids would have this `curvature`, if it did not slip.
    pub fn skid_steer(&self, curvature: f64, drive: f64) -> f64 {
        drive * curvature * 0.5 * self.track / SKID_SHARE
    }

    /// The rim speed of a wheel that skids. If a side would pass the top speed, both are cut back.
    fn skid_speed(&self, wheel: &Wheel, drive: f64, steer: f64) -> f64 {
        let leftness = (wheel.foot.y - self.pivot.y) / (0.5 * self.track);
        let difference = SKID_SHARE * steer;
        let fastest = (drive.abs() + difference.abs()).max(1.0);
        (drive - difference * leftness) / fastest * self.top_speed
    }
}

/// The mean x of the wheels that do not steer, if there are any.
fn fixed_axle(wheels: &[Wheel]) -> Option<f64> {
    let fixed = wheels.iter().filter(|wheel| !wheel.is_steered());
    let count = fixed.clone().count();
    (count > 0).then(|| fixed.map(|wheel| wheel.foot.x).sum::<f64>() / count as f64)
}

impl Turning {
    fn new(design: &Design, pivot: DVec2) -> Self {
        let steered = design.wheels.iter().filter(|wheel| wheel.is_steered());
        let levers = steered.map(|wheel| (wheel.foot.x - pivot.x).abs());
        let lever = levers.reduce(f64::max);
        let angle = design.driving.and_then(|limits| limits.steering_angle);
        let rate = design.driving.and_then(|limits| limits.steering_rate);
        match (lever, angle, rate) {
            (Some(lever), Some(angle), Some(rate)) => Self::Steered { lever, angle, rate },
            _ => Self::Skid,
        }
    }
}

/// What the steering remembers from tick to tick.
pub(crate) struct Steering {
    layout: Layout,
    /// Radians by which each wheel is turned from its place in the geometry, because a command
    /// named it. It goes back at the steering's rate.
    offsets: [f64; MOST_WHEELS],
}

impl Steering {
    pub fn new(design: &Design) -> Self {
        Self {
            layout: Layout::new(design),
            offsets: [0.0; MOST_WHEELS],
        }
    }

    /// Moves the steering for one tick, and says what each wheel is to do.
    pub fn orders(
        &mut self,
        wheels: &[Wheel],
        command: &Command,
        state: &mut State,
    ) -> Each<WheelOrder, MOST_WHEELS> {
        let layout = &self.layout;
        let drive = command.drive.clamp(-1.0, 1.0);
        let steer = command.steer.clamp(-1.0, 1.0);
        let mut most_turn = 0.0;
        if let Turning::Steered { angle, rate, .. } = layout.turning {
            most_turn = rate.to_radians() * TICK;
            state.steering += step_towards(steer * angle.to_radians(), state.steering, most_turn);
        }
        let order = |(number, wheel): (usize, &Wheel)| {
            let (angle, speed_share) = layout.ackermann(wheel, state.steering);
            let named_angle = command.steering.get(number);
            let wanted_offset = named_angle.map_or(0.0, |&named| wheel.within_lock(named) - angle);
            let offset = &mut self.offsets[number];
            *offset += step_towards(wanted_offset, *offset, most_turn);

            let speed = match (command.wheels.get(number), layout.turning) {
                (Some(share), _) => wheel
                    .motor
                    .map(|motor| share.clamp(-1.0, 1.0) * motor.top_speed),
                (None, Turning::Steered { .. }) => {
                    (drive != 0.0).then_some(drive * layout.top_speed * speed_share)
                }
                (None, Turning::Skid) => {
                    (drive != 0.0 || steer != 0.0).then(|| layout.skid_speed(wheel, drive, steer))
                }
            };
            WheelOrder {
                speed,
                angle: wheel.within_lock(angle + *offset),
                brake: command.brake.clamp(0.0, 1.0),
            }
        };
        wheels.iter().enumerate().map(order).collect()
    }
}

/// The change that takes `now` towards `wanted`, by no more than `most`.
#[inline]
fn step_towards(wanted: f64, now: f64, most: f64) -> f64 {
    (wanted - now).clamp(-most, most)
}
