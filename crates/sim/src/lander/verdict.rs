//! Judges a landing once it has settled.

use super::Lander;
use crate::outcome::{Check, Verdict};
use crate::physics::Physics;
use crate::{Outcome, State, Touchdown};
use glam::DVec3;

const SETTLED_SECONDS: f64 = 1.0;
const TOPPLED_DEGREES: f64 = 45.0;
/// A hull that strikes faster than this, in m/s, has crashed, whichever way up it is.
const FASTEST_TOPPLE: f64 = 8.0;
/// Rocks are looked for out to this share of the way to the pads.
const UNDER_THE_HULL: f64 = 0.8;

impl Lander {
    pub fn verdict(&self, state: &State, physics: &mut Physics) -> Option<Verdict> {
        if self.legs.broken.contains(&true) {
            let reason = format!(
                "A leg broke after it came in {}.",
                self.describe_arrival(state)
            );
            return Some((Outcome::Crashed, reason));
        }
        if let Some(speed) = self.struck {
            return Some(self.judge_strike(speed, state, physics));
        }
        let has_settled = self.still >= SETTLED_SECONDS && !self.parked;
        has_settled.then(|| self.judge_landing(state, physics))
    }

    /// `speed` is that of the hull when it struck.
    fn judge_strike(&self, speed: f64, state: &State, physics: &Physics) -> Verdict {
        let arrival = self.describe_arrival(state);
        let came_in_upright = self.touchdown.unwrap_or_default().tilt < TOPPLED_DEGREES;
        let lies_on_its_side = physics.frame.motion(state).tilt > TOPPLED_DEGREES;
        if speed < FASTEST_TOPPLE && came_in_upright && lies_on_its_side {
            (
                Outcome::TippedOver,
                format!("It tipped over after it came in {arrival}."),
            )
        } else {
            (
                Outcome::Crashed,
                format!("The hull struck the ground or a rock after it came in {arrival}."),
            )
        }
    }

    fn judge_landing(&self, state: &State, physics: &mut Physics) -> Verdict {
        let envelope = &self.spec.envelope;
        let touchdown = self.touchdown.unwrap_or_default();
        let dry = note_on_tanks(state);
        let breaches = envelope.breaches(&touchdown);
        if !breaches.is_empty() {
            return (
                Outcome::HardLanding,
                format!("Outside the envelope: {}{dry}.", breaches.join(", ")),
            );
        }
        let lean = Check {
            name: "leaning",
            value: physics.frame.motion(state).tilt,
            limit: envelope.slope,
            unit: "°",
        };
        if let Some(breach) = lean.breach() {
            return (Outcome::UnsafeGround, format!("It came to rest {breach}."));
        }
        let tallest = tallest_rock(state, physics, UNDER_THE_HULL * self.spec.gear.radius);
        let rock = Check {
            name: "a rock of",
            value: tallest,
            limit: envelope.relief,
            unit: " m",
        };
        if let Some(breach) = rock.breach() {
            return (
                Outcome::UnsafeGround,
                format!("Between the legs stands {breach}."),
            );
        }
        let Touchdown {
            sink_speed,
            lateral_speed,
            ..
        } = touchdown;
        let speeds = format!("{sink_speed:.1} m/s down and {lateral_speed:.1} m/s sideways");
        (
            Outcome::Landed,
            format!("Touched down at {speeds}{dry}, inside the envelope."),
        )
    }

    /// Goes on from "it came in", with the limits that the touchdown broke, if it broke any.
    fn describe_arrival(&self, state: &State) -> String {
        let touchdown = self.touchdown.unwrap_or_default();
        let dry = note_on_tanks(state);
        let breaches = self.spec.envelope.breaches(&touchdown);
        if breaches.is_empty() {
            let Touchdown {
                sink_speed,
                lateral_speed,
                ..
            } = touchdown;
            format!(
                "inside the envelope, at {sink_speed:.2} m/s down and {lateral_speed:.2} m/s sideways{dry}"
            )
        } else {
            format!("outside the envelope: {}{dry}", breaches.join(", "))
        }
    }
}

fn note_on_tanks(state: &State) -> &'static str {
    if state.propellant <= 0.0 {
        ", with the tanks dry"
    } else {
        ""
    }
}

/// The greatest height of rock above the soil, within `radius` of the lander's axis.
fn tallest_rock(state: &State, physics: &mut Physics, radius: f64) -> f64 {
    const STEPS: i32 = 20;
    let disc = (-STEPS..=STEPS).flat_map(|i| {
        (-STEPS..=STEPS).map(move |j| DVec3::new(i.into(), j.into(), 0.0) / f64::from(STEPS))
    });
    disc.filter(|place| place.length() <= 1.0)
        .fold(0.0, |tallest, place| {
            let spot = physics
                .frame
                .to_moon(state.position + state.attitude * place * radius);
            (physics.ground.top(spot, 0.4) - physics.ground.height(spot, 0.4)).max(tallest)
        })
}
