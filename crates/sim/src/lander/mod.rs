//! A lander: engine, thrusters and legs.
//!
//! Each tick gathers their forces, lets the physics move the body, and then notes what the verdict
//! needs: how it touched down, whether the hull struck, and how long it has been still.

mod gear;
mod spec;
mod verdict;

pub(crate) use spec::LIMITS;
pub use spec::{Envelope, LanderSpec};

use crate::faults::Faults;
use crate::physics::{Loads, Physics};
use crate::{Command, State, TICK, Touchdown};
use gear::Legs;
use glam::{DQuat, DVec3};

/// A gap of this many seconds between contacts makes the next one a new touchdown.
const BOUNCE_SECONDS: f64 = 0.5;
/// A lander that began on the ground has left it at this altitude, in metres.
const LIFT_OFF_ALTITUDE: f64 = 2.0;
/// A lander is still while it stays within this many metres of one place.
const STILL_DISTANCE: f64 = 0.03;
/// It must also stay within this many radians of one attitude.
const STILL_ANGLE: f64 = 0.008;
/// An engine that is shutting down goes out below this throttle.
const FLAME_OUT_THROTTLE: f64 = 1e-3;

pub(crate) struct Lander {
    pub spec: LanderSpec,
    pub touchdown: Option<Touchdown>,
    pub delta_v: f64,
    legs: Legs,
    /// Seconds of full torque that have been asked for, and do not yet add up to a pulse.
    owed: DVec3,
    /// Seconds of full torque in pulses that have yet to be fired.
    scheduled: DVec3,
    /// Seconds since it last touched the ground.
    airborne: f64,
    /// Seconds for which it has stayed at the resting position and attitude.
    still: f64,
    resting_position: DVec3,
    resting_attitude: DQuat,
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
            resting_position: DVec3::ZERO,
            resting_attitude: DQuat::IDENTITY,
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
        let before = *state;
        let mut loads = Loads::default();
        let responds = self.struck.is_none() && state.propellant > 0.0;
        let throttle = if responds { command.throttle } else { 0.0 };
        let torque = command.torque * f64::from(responds);
        let burnt_by_engine = self.fire_engine(state, throttle, faults, &mut loads);
        let burnt_by_thrusters = self.fire_thrusters(state, torque, faults, &mut loads);
        let burnt = (burnt_by_engine + burnt_by_thrusters).min(state.propellant);

        // Using the mass halfway through the tick makes the rocket equation hold to second order.
        state.mass -= 0.5 * burnt;
        self.delta_v += loads.force.length() / state.mass * TICK;
        self.legs.support(&self.spec, state, physics, &mut loads);
        let hull_touched = physics.advance(state, self.spec.inertia_at(state.mass), &loads);
        state.mass -= 0.5 * burnt;
        state.propellant -= burnt;

        let touching = hull_touched || state.contacts.contains(&true);
        self.parked &= state.altitude < LIFT_OFF_ALTITUDE;
        if touching && self.airborne > BOUNCE_SECONDS && !self.parked && self.struck.is_none() {
            self.note_touchdown(physics.frame.motion(&before));
        }
        if hull_touched && self.struck.is_none() {
            self.struck = Some(before.velocity.length());
        }
        self.airborne = if touching { 0.0 } else { self.airborne + TICK };
        self.note_stillness(state, touching);
    }

    /// The first touchdown is the one that is judged, unless a later one is both worse and outside
    /// the envelope.
    fn note_touchdown(&mut self, latest: Touchdown) {
        let envelope = &self.spec.envelope;
        let earlier_stands = self.touchdown.is_some_and(|earlier| {
            envelope.severity(&latest) <= envelope.severity(&earlier).max(1.0)
        });
        if !earlier_stands {
            self.touchdown = Some(latest);
        }
    }

    /// Stillness is judged by distance and not speed, because a pad against a rock can tremble.
    fn note_stillness(&mut self, state: &State, touching: bool) {
        let is_still = touching
            && state.position.distance(self.resting_position) < STILL_DISTANCE
            && state.attitude.angle_between(self.resting_attitude) < STILL_ANGLE;
        if is_still {
            self.still += TICK;
        } else {
            self.still = 0.0;
            self.resting_position = state.position;
            self.resting_attitude = state.attitude;
        }
    }

    /// Moves the throttle towards `asked` with the engine's lag, and returns the kilograms burnt.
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
        if state.propellant <= 0.0 || (wanted == 0.0 && state.throttle < FLAME_OUT_THROTTLE) {
            state.throttle = 0.0;
        }
        let thrust = state.throttle * engine.thrust;
        loads.force += state.attitude * DVec3::Z * thrust;
        thrust / engine.exhaust_speed * TICK
    }

    /// Thrusters are on or off, so a share of their torque becomes a train of the shortest pulses.
    /// Returns the kilograms burnt.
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
        self.owed -= pulses;
        self.scheduled += pulses;
        let fired = (self.scheduled / TICK).clamp(DVec3::NEG_ONE, DVec3::ONE);
        self.scheduled -= fired * TICK;
        let stuck = faults.torque * f64::from(state.propellant > 0.0);
        state.thrusters = fired + stuck;
        loads.torque += state.attitude * (state.thrusters * self.spec.authority());
        let axes_firing = (fired.abs() + stuck.abs()).element_sum();
        let thrust = axes_firing * f64::from(thrusters.per_axis) * thrusters.thrust;
        thrust / thrusters.exhaust_speed * TICK
    }
}
