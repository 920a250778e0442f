//! Grades a finished attempt, and records its score.
//!
//! Each thing that is judged earns a share of its points. The grade goes by the percentage earned.

use super::catalogue::score_name;
use crate::game::flight::{Debrief, Line, Session};
use crate::game::store::{Scores, Stored};
use bevy::prelude::*;
use lowgate_sim::parts::Envelope;
use lowgate_sim::{EpisodeResult, Flight, Goal, SURFACE_GRAVITY, State, TICK, Touchdown};

/// The player must have flown at least this many of the last seconds for an attempt to count.
const LEAST_FLOWN: f64 = 8.0;

const SINK_POINTS: u32 = 200;
const DRIFT_POINTS: u32 = 150;
const TILT_POINTS: u32 = 100;
const ACCURACY_POINTS: u32 = 350;
const FUEL_POINTS: u32 = 200;
const MANUAL_POINTS: u32 = 200;
const PACE_POINTS: u32 = 1000;
/// A percentage is of this many points at most, which makes those for full manual a bonus.
const FULL_MARKS: u32 = 1000;

/// Sink, drift and tilt earn all their points with this share of the limit to spare.
const FULL_MARGIN: f64 = 0.8;
/// The share of the accuracy points for no miss. It is over 1, so that a near miss earns them all.
const BULLSEYE_SHARE: f64 = 1.1;
/// A miss of this many metres halves that share.
const HALVING_MISS: f64 = 25.0;
/// The share of the fuel points for each share of the load that is left: half of it earns them all.
const FUEL_GAIN: f64 = 2.0;
/// A load counts as this many kilograms at most, since a long descent must burn most of its own.
const LARGEST_LOAD: f64 = 1500.0;
/// The points for full manual need more than this share of the player's time to be flown so.
const MANUAL_SHARE: f64 = 0.8;
/// The mean speed that earns all of a drive's points, in m/s.
const FULL_PACE: f64 = 2.8;

/// Gives the session its debrief, once, when it has a verdict.
pub fn judge(mut session: ResMut<Session>, mut scores: ResMut<Stored<Scores>>) {
    if session.debrief.is_some() {
        return;
    }
    let Some(mut debrief) = debrief(&session) else {
        return;
    };
    if let Some(name) = score_name(&session.mission)
        && debrief.score > 0
    {
        let earlier_rounds = session.mission.series.map_or(0, |series| series.points);
        debrief.new_best = scores.value.record(name, earlier_rounds + debrief.score);
    }
    session.debrief = Some(debrief);
}

/// `None` until the attempt has a verdict.
fn debrief(session: &Session) -> Option<Debrief> {
    let result = session.simulation.result()?;
    let lines = lines(session, result);
    let earned: u32 = lines.iter().map(|line| line.points).sum();
    let possible: u32 = lines.iter().map(|line| line.out_of).sum();

    let won = result.outcome.is_success();
    // Only a failure gets 0%, and with it an F.
    let percent = if won {
        (100 * earned / possible.min(FULL_MARKS)).max(1)
    } else {
        0
    };
    let player_flew = session.is_players() && session.flown.total >= LEAST_FLOWN;
    let player_failed = session.is_players() && !won;
    Some(Debrief {
        score: if player_flew && won { earned } else { 0 },
        grade: (player_flew || player_failed).then_some(grade(percent)),
        lines,
        new_best: false,
    })
}

fn grade(percent: u32) -> char {
    match percent {
        93.. => 'S',
        80..93 => 'A',
        65..80 => 'B',
        50..65 => 'C',
        1..50 => 'D',
        0 => 'F',
    }
}

fn lines(session: &Session, result: &EpisodeResult) -> Vec<Line> {
    let setup = session.simulation.setup();
    // A lander's result always has a touchdown: if it never touched, that is its last motion.
    let Some((flight, touchdown)) = setup.flight().zip(result.touchdown) else {
        return vec![pace(setup.scenario().start.range, result)];
    };
    let limits = &flight.envelope;
    let mut lines = vec![
        sink(&touchdown, limits),
        drift(&touchdown, limits),
        tilt(&touchdown, limits),
    ];
    if setup.scenario().goal != Goal::Roam {
        lines.push(accuracy(result));
        lines.push(fuel(flight, session.simulation.state(), result));
    }
    let flown = session.flown;
    if flown.in_manual > MANUAL_SHARE * flown.total.max(LEAST_FLOWN) {
        lines.push(line("Full manual", "no assist".into(), 1.0, MANUAL_POINTS));
    }
    lines
}

fn sink(touchdown: &Touchdown, limits: &Envelope) -> Line {
    let why = format!("{:.2} m/s, limit {}", touchdown.sink_speed, limits.sink);
    let share = margin_share(touchdown.sink_speed, limits.sink);
    line("Sink", why, share, SINK_POINTS)
}

fn drift(touchdown: &Touchdown, limits: &Envelope) -> Line {
    let speed = touchdown.lateral_speed;
    let why = format!("{speed:.2} m/s, limit {}", limits.lateral);
    let share = margin_share(speed, limits.lateral);
    line("Drift", why, share, DRIFT_POINTS)
}

fn tilt(touchdown: &Touchdown, limits: &Envelope) -> Line {
    let why = format!("{:.1}°, limit {}°", touchdown.tilt, limits.tilt);
    let share = margin_share(touchdown.tilt, limits.tilt);
    line("Tilt", why, share, TILT_POINTS)
}

fn accuracy(result: &EpisodeResult) -> Line {
    let why = format!("{:.1} m from the target", result.miss_distance);
    let share = BULLSEYE_SHARE / (1.0 + result.miss_distance / HALVING_MISS);
    line("Accuracy", why, share, ACCURACY_POINTS)
}

fn fuel(flight: &Flight, state: &State, result: &EpisodeResult) -> Line {
    let hover = flight.hover_left(state, SURFACE_GRAVITY);
    let why = format!("{hover:.0} s of hover left");
    let load = (state.propellant + result.fuel_used).min(LARGEST_LOAD);
    let share = FUEL_GAIN * state.propellant / load;
    line("Fuel", why, share, FUEL_POINTS)
}

/// `range` is the metres from the start to the target.
fn pace(range: f64, result: &EpisodeResult) -> Line {
    let seconds = result.ticks as f64 * TICK;
    let why = format!("{seconds:.0} s for {range:.0} m");
    let par_seconds = range / FULL_PACE;
    line("Pace", why, par_seconds / seconds, PACE_POINTS)
}

/// The share of its points that a value earns by keeping under its limit.
fn margin_share(value: f64, limit: f64) -> f64 {
    (1.0 - value / limit) / FULL_MARGIN
}

fn line(what: &'static str, why: String, share: f64, out_of: u32) -> Line {
    let points = (share.clamp(0.0, 1.0) * f64::from(out_of)).round() as u32;
    Line {
        what,
        why,
        points,
        out_of,
    }
}
