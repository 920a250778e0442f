//! Judges a landing once it has settled.

use super::touchdowns::TouchdownLog;
use crate::outcome::{Check, Verdict};
use crate::physics::Physics;
use crate::vehicle::Flight;
use crate::{Outcome, State, Touchdown};
use glam::DVec3;

const TOPPLED_DEGREES: f64 = 45.0;
/// A hull that strikes faster than this, in m/s, has crashed, whichever way up it is.
const FASTEST_TOPPLE: f64 = 8.0;
/// Rocks are looked for out to this share of the way to the pads.
const UNDER_THE_HULL: f64 = 0.8;

pub(crate) struct Landing {
    pub log: TouchdownLog,
    flight: Flight,
}

impl Landing {
    pub fn new(flight: &Flight, parked: bool) -> Self {
        Self {
            log: TouchdownLog::new(flight.envelope, parked),
            flight: flight.clone(),
        }
    }

    pub fn verdict(
        &self,
        leg_broke: bool,
        state: &State,
        physics: &mut Physics,
    ) -> Option<Verdict> {
        if leg_broke {
            let reason = format!(
                "A leg broke after it came in {}.",
                self.describe_arrival(state)
            );
            return Some((Outcome::Crashed, reason));
        }
        if let Some(speed) = self.log.struck {
            return Some(self.judge_strike(speed, state, physics));
        }
        self.log
            .has_settled()
            .then(|| self.judge_landing(state, physics))
    }

    /// `speed` is that of the hull when it struck.
    fn judge_strike(&self, speed: f64, state: &State, physics: &Physics) -> Verdict {
        let arrival = self.describe_arrival(state);
        let came_in_upright = self.log.touchdown.unwrap_or_default().tilt < TOPPLED_DEGREES;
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
        let envelope = &self.flight.envelope;
        let touchdown = self.log.touchdown.unwrap_or_default();
        let dry = self.note_on_tanks(state);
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
        let tallest = tallest_rock(state, physics, UNDER_THE_HULL * self.flight.radius);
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
        let touchdown = self.log.touchdown.unwrap_or_default();
        let dry = self.note_on_tanks(state);
        let breaches = self.flight.envelope.breaches(&touchdown);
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

    fn note_on_tanks(&self, state: &State) -> &'static str {
        if self.flight.engine_propellant(state) <= 0.0 {
            ", with the tanks dry"
        } else {
            ""
        }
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
