//! A lander: engine, thrusters and legs.

mod gear;
mod spec;
mod verdict;

pub(crate) use spec::LIMITS;
pub use spec::{Envelope, LanderSpec};

use crate::physics::{Loads, Physics};
use crate::scenario::Faults;
use crate::{Command, State, TICK, Touchdown};
use gear::Legs;
use glam::{DQuat, DVec3};

/// A gap this long between contacts makes the next one a new touchdown.
const BOUNCE_SECONDS: f64 = 0.5;

pub(crate) struct Lander {
    pub spec: LanderSpec,
    pub touchdown: Option<Touchdown>,
    pub delta_v: f64,
    legs: Legs,
    /// Seconds of full torque asked for and not yet scheduled, and scheduled but not yet fired.
    owed: DVec3,
    scheduled: DVec3,
    airborne: f64,
    /// Seconds for which it has stayed at the `resting` position and attitude.
    still: f64,
    resting: (DVec3, DQuat),
    /// The speed at which the hull first struck.
    struck: Option<f64>,
    /// Whether it began on the ground and has yet to leave it.
    parked: bool,
}

impl Lander {
    pub fn new(spec: LanderSpec, parked: bool) -> Self {
        let airborne = if parked { 0.0 } else { f64::INFINITY };
        Self {
            spec,
            touchdown: None,
            delta_v: 0.0,
            legs: Legs::default(),
            owed: DVec3::ZERO,
            scheduled: DVec3::ZERO,
            airborne,
            still: 0.0,
            resting: Default::default(),
            struck: None,
            parked,
        }
    }

    pub fn tick(
        &mut self,
        state: &mut State,
        command: &Command,
        faults: &Faults,
        physics: &mut Physics,
    ) {
        let (mut loads, before) = (Loads::default(), *state);
        let alive = self.struck.is_none() && state.propellant > 0.0;
        let burnt =
            self.fire_engine(
                state,
                if alive { command.throttle } else { 0.0 },
                faults,
                &mut loads,
            ) + self.fire_thrusters(state, command.torque * f64::from(alive), faults, &mut loads);
        let burnt = burnt.min(state.propellant);
        // The mass halfway through the tick makes the rocket equation hold to second order.
        state.mass -= 0.5 * burnt;
        self.delta_v += loads.force.length() / state.mass * TICK;
        self.legs.support(&self.spec, state, physics, &mut loads);
        let struck = physics.advance(state, self.spec.inertia_at(state.mass), &loads);
        (state.mass, state.propellant) = (state.mass - 0.5 * burnt, state.propellant - burnt);

        let touching = struck || state.contacts.contains(&true);
        self.parked &= state.altitude < 2.0;
        if touching && self.airborne > BOUNCE_SECONDS && !self.parked && self.struck.is_none() {
            let (now, envelope) = (physics.frame.motion(&before), &self.spec.envelope);
            self.touchdown = self
                .touchdown
                .filter(|first| envelope.severity(&now) <= envelope.severity(first).max(1.0))
                .or(Some(now));
        }
        self.struck = self.struck.or(struck.then(|| before.velocity.length()));
        self.airborne = if touching { 0.0 } else { self.airborne + TICK };
        // Judged by distance and not speed, because a pad wedged against a rock can tremble.
        let at_rest = touching
            && state.position.distance(self.resting.0) < 0.03
            && state.attitude.angle_between(self.resting.1) < 0.008;
        (self.still, self.resting) = if at_rest {
            (self.still + TICK, self.resting)
        } else {
            (0.0, (state.position, state.attitude))
        };
    }

    /// Returns the propellant burnt.
    fn fire_engine(
        &self,
        state: &mut State,
        asked: f64,
        faults: &Faults,
        loads: &mut Loads,
    ) -> f64 {
        let engine = &self.spec.engine;
        let wanted = engine.setting(asked) * faults.thrust;
        state.throttle += (wanted - state.throttle) * (TICK / engine.lag).min(1.0);
        if state.propellant <= 0.0 || (wanted == 0.0 && state.throttle < 1e-3) {
            state.throttle = 0.0;
        }
        loads.force += state.attitude * DVec3::Z * (state.throttle * engine.thrust);
        state.throttle * engine.thrust / engine.exhaust_speed * TICK
    }

    /// Thrusters are on or off, so a share of their torque becomes a train of the shortest pulses.
    fn fire_thrusters(
        &mut self,
        state: &mut State,
        asked: DVec3,
        faults: &Faults,
        loads: &mut Loads,
    ) -> f64 {
        let thrusters = &self.spec.thrusters;
        self.owed += asked.clamp(DVec3::NEG_ONE, DVec3::ONE) * TICK;
        let pulses = (self.owed / thrusters.minimum_pulse).round() * thrusters.minimum_pulse;
        (self.owed, self.scheduled) = (self.owed - pulses, self.scheduled + pulses);
        let fired = (self.scheduled / TICK).clamp(DVec3::NEG_ONE, DVec3::ONE);
        self.scheduled -= fired * TICK;
        let stuck = faults.torque * f64::from(state.propellant > 0.0);
        state.thrusters = fired + stuck;
        loads.torque += state.attitude * (state.thrusters * self.spec.authority());
        (fired.abs() + stuck.abs()).element_sum() * f64::from(thrusters.per_axis) * thrusters.thrust
            / thrusters.exhaust_speed
            * TICK
    }
}
