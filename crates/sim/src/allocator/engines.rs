//! Turns a vehicle with its engines: by their gimbals, and by throttling one against another.
//!
//! Each engine offers up to three actuators, which are its throttle and its two gimbal angles. Their
//! effects are taken as linear about an even throttle and centred gimbals. What is added to one
//! engine is taken from another, so the lift stays as the throttle sets it.

use super::least_effort::{self, Actuator, Settings};
use crate::each::{Each, MOST_ENGINES};
use crate::frame::SURFACE_GRAVITY;
use crate::parts::{Engine, EngineOrder};
use glam::{DVec2, DVec3};

const ACTUATORS_PER_ENGINE: usize = 3;
/// An engine's throttle actuator at a setting of 1 adds this share of its rated thrust.
const THROTTLE_UNIT: f64 = 0.1;
/// As shares of the engines' thrust. A sideways push is free, and a change of lift is all but
/// forbidden: otherwise it would be used as a lever on any off-centre mass.
const FORCE_SLACK: DVec3 = DVec3::new(10.0, 10.0, 1e-7);
/// Only the swing that a gimbal makes in this many seconds counts towards the authority. A
/// controller that counted on more would outrun the gimbal, and oscillate.
const GIMBAL_RESPONSE: f64 = 0.25;

/// Orders that give `torque` about `centre`, or the nearest to it, with a mean `throttle`.
pub(super) fn orders(
    engines: &[Engine],
    throttle: f64,
    torque: DVec3,
    centre: DVec3,
) -> Each<EngineOrder, MOST_ENGINES> {
    let mut actuators = Vec::with_capacity(ACTUATORS_PER_ENGINE * engines.len());
    let mut unwanted_torque = DVec3::ZERO;
    let mut rated_thrust = 0.0;
    for engine in engines {
        let setting = engine.setting(throttle);
        let force = engine.axis(DVec2::ZERO) * engine.thrust * setting;
        unwanted_torque += (engine.place - centre).cross(force);
        rated_thrust += engine.thrust;
        actuators.push(throttle_actuator(engine, setting, centre, engines.len()));
        actuators.extend(gimbal_actuators(engine, setting, centre));
    }
    let force_slack = FORCE_SLACK * rated_thrust;
    let mut settings = least_effort::settings(&actuators, torque - unwanted_torque, force_slack);
    keep_the_lift(&actuators, &mut settings);

    let order = |(engine, own): (&Engine, &[f64])| EngineOrder {
        throttle: engine.setting(throttle) + THROTTLE_UNIT * own[0],
        gimbal: DVec2::new(own[1], own[2]) * swing(engine),
    };
    let by_engine = settings.chunks(ACTUATORS_PER_ENGINE);
    engines.iter().zip(by_engine).map(order).collect()
}

/// Engines that are at their limits can leave more lift added than taken away, or the reverse.
/// The side that is in excess is cut back.
fn keep_the_lift(actuators: &[Actuator], settings: &mut Settings) {
    let lifts = actuators
        .iter()
        .zip(settings.iter())
        .map(|(actuator, setting)| actuator.force.z * setting);
    let added: f64 = lifts.clone().map(|lift| lift.max(0.0)).sum();
    let taken: f64 = lifts.map(|lift| (-lift).max(0.0)).sum();
    for (actuator, setting) in actuators.iter().zip(settings.iter_mut()) {
        let lift = actuator.force.z * *setting;
        if lift > 0.0 && added > taken {
            *setting *= taken / added;
        } else if lift < 0.0 && taken > added {
            *setting *= added / taken;
        }
    }
}

/// The torque about each axis that the engines give promptly, while they hold up `mass`.
pub(super) fn authority(engines: &[Engine], mass: f64, centre: DVec3) -> DVec3 {
    let rated_thrust: f64 = engines.iter().map(|engine| engine.thrust).sum();
    let hover = mass * SURFACE_GRAVITY / rated_thrust;
    let mut authority = DVec3::ZERO;
    for engine in engines {
        let [low, high] = engine.throttle_range;
        let setting = hover.clamp(low, high);
        let throttle = throttle_actuator(engine, setting, centre, engines.len());
        let either_way = throttle.highest.min(-throttle.lowest).min(1.0);
        authority += throttle.torque.abs() * either_way;
        if let Some(gimbal) = engine.gimbal {
            let prompt_share = (GIMBAL_RESPONSE * gimbal.rate / gimbal.angle).min(1.0);
            for actuator in gimbal_actuators(engine, setting, centre) {
                authority += actuator.torque.abs() * prompt_share;
            }
        }
    }
    authority
}

/// It does nothing for a lone engine, or for one that is off or at its fixed full throttle.
fn throttle_actuator(engine: &Engine, setting: f64, centre: DVec3, engines: usize) -> Actuator {
    let [low, high] = engine.throttle_range;
    if engines == 1 || setting == 0.0 || setting > high {
        return Actuator::default();
    }
    let force = engine.axis(DVec2::ZERO) * engine.thrust * THROTTLE_UNIT;
    Actuator {
        torque: (engine.place - centre).cross(force),
        force,
        lowest: (low - setting) / THROTTLE_UNIT,
        highest: (high - setting) / THROTTLE_UNIT,
    }
}

/// A setting of 1 is the full swing, about x and about y. They do nothing for a fixed engine.
fn gimbal_actuators(engine: &Engine, setting: f64, centre: DVec3) -> [Actuator; 2] {
    let cant = engine.orientation(DVec2::ZERO);
    [DVec3::X, DVec3::Y].map(|axis| {
        let sideways = cant * axis.cross(DVec3::Z);
        let force = sideways * engine.thrust * setting * swing(engine);
        Actuator {
            torque: (engine.place - centre).cross(force),
            // The push of a swung engine cannot be helped, so it is not held against the swing.
            force: DVec3::ZERO,
            lowest: -1.0,
            highest: 1.0,
        }
    })
}

/// In radians.
fn swing(engine: &Engine) -> f64 {
    engine
        .gimbal
        .map_or(0.0, |gimbal| gimbal.angle.to_radians())
}
