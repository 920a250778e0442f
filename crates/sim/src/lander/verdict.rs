//! Judges a landing once it has settled.

use super::Lander;
use crate::outcome::Verdict;
use crate::physics::Physics;
use crate::{Outcome, State};
use glam::DVec3;

const SETTLED_SECONDS: f64 = 1.0;
const TOPPLED_DEGREES: f64 = 45.0;

impl Lander {
    pub fn verdict(&self, state: &State, physics: &mut Physics) -> Option<Verdict> {
        let (envelope, tilt) = (&self.spec.envelope, || physics.frame.motion(state).tilt);
        let dry = if state.propellant <= 0.0 { ", with the tanks dry" } else { "" };
        let touchdown = self.touchdown.unwrap_or_default();
        let arrival =
            || format!("{:.1} m/s down and {:.1} m/s sideways{dry}", touchdown.sink_speed, touchdown.lateral_speed);
        if self.legs.broken.contains(&true) {
            return Some((Outcome::Crashed, format!("A leg broke: it came in at {}.", arrival())));
        }
        match self.struck {
            Some(speed) if speed < 8.0 && tilt() > TOPPLED_DEGREES && touchdown.tilt < TOPPLED_DEGREES => {
                return Some((Outcome::TippedOver, format!("It tipped over after touching at {}.", arrival())));
            }
            Some(speed) => return Some((Outcome::Crashed, format!("The hull struck at {speed:.1} m/s{dry}."))),
            None if self.still < SETTLED_SECONDS || self.parked => return None,
            None => {}
        }
        let broken = envelope.checks(&touchdown).into_iter().filter(|check| check.1 > check.2);
        let broken: Vec<_> =
            broken.map(|(name, value, limit, unit)| format!("{name} {value:.2}{unit} (limit {limit:.2})")).collect();
        let (resting, tallest) = (tilt(), tallest_rock(state, physics, 0.8 * self.spec.gear.radius));
        Some(if !broken.is_empty() {
            (Outcome::HardLanding, format!("Outside the envelope: {}{dry}.", broken.join(", ")))
        } else if resting > envelope.slope {
            (Outcome::UnsafeGround, format!("It came to rest leaning {resting:.1}° (limit {}°).", envelope.slope))
        } else if tallest > envelope.relief {
            (
                Outcome::UnsafeGround,
                format!("A rock {tallest:.2} m tall is between the legs (limit {} m).", envelope.relief),
            )
        } else {
            (Outcome::Landed, format!("Touched down at {}, inside the envelope.", arrival()))
        })
    }
}

/// The greatest height of rock above the soil, within `radius` of the lander's axis.
fn tallest_rock(state: &State, physics: &mut Physics, radius: f64) -> f64 {
    const STEPS: i32 = 20;
    let disc = (-STEPS..=STEPS)
        .flat_map(|i| (-STEPS..=STEPS).map(move |j| DVec3::new(i.into(), j.into(), 0.0) / f64::from(STEPS)));
    disc.filter(|place| place.length() <= 1.0).fold(0.0, |tallest, place| {
        let spot = physics.frame.to_moon(state.position + state.attitude * place * radius);
        (physics.ground.top(spot, 0.4) - physics.ground.height(spot, 0.4)).max(tallest)
    })
}
