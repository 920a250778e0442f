//! Notes what the verdict on a landing needs: how the lander touched down, whether its hull
//! struck, and how long it has been still.

use crate::frame::Frame;
use crate::parts::Envelope;
use crate::state::Body;
use crate::{State, TICK, Touchdown};
use glam::{DQuat, DVec3};

/// A gap of this many seconds between contacts makes the next one a new touchdown.
const BOUNCE_SECONDS: f64 = 0.5;
/// A lander that began on the ground has left it at this altitude, in metres.
const LIFT_OFF_ALTITUDE: f64 = 2.0;
/// A lander is still while it stays within this many metres of one place.
const STILL_DISTANCE: f64 = 0.03;
/// It must also stay within this many radians of one attitude.
const STILL_ANGLE: f64 = 0.008;
/// It has settled once it has been still for this many seconds.
const SETTLED_SECONDS: f64 = 1.0;

pub(crate) struct TouchdownLog {
    pub envelope: Envelope,
    /// The touchdown that is to be judged.
    pub touchdown: Option<Touchdown>,
    /// The speed at which the hull first struck.
    pub struck: Option<f64>,
    /// Seconds since it last touched the ground.
    airborne: f64,
    /// Seconds for which it has stayed at the resting position and attitude.
    still: f64,
    resting_position: DVec3,
    resting_attitude: DQuat,
    /// Whether it began on the ground and has yet to leave it.
    parked: bool,
}

impl TouchdownLog {
    pub fn new(envelope: Envelope, parked: bool) -> Self {
        Self {
            envelope,
            touchdown: None,
            struck: None,
            airborne: if parked { 0.0 } else { f64::INFINITY },
            still: 0.0,
            resting_position: DVec3::ZERO,
            resting_attitude: DQuat::IDENTITY,
            parked,
        }
    }

    /// Whether it has come to rest after a flight.
    pub fn has_settled(&self) -> bool {
        self.still >= SETTLED_SECONDS && !self.parked
    }

    pub fn note(&mut self, before: &Body, state: &State, hull_touched: bool, frame: &Frame) {
        let touching = hull_touched || state.is_touching();
        self.parked &= state.altitude < LIFT_OFF_ALTITUDE;
        if touching && self.airborne > BOUNCE_SECONDS && !self.parked && self.struck.is_none() {
            self.note_touchdown(frame.motion_of(before));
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
        let envelope = &self.envelope;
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
}
